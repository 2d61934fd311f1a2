"""What the package raises and warns of."""

from pathlib import Path


class UnmixError(RuntimeError):
    """Unmix could not be started, or it failed."""


class BadInputError(UnmixError, ValueError):
    """An input or an option was refused. The message names the cause."""


class RejectedError(UnmixError):
    """A result was written, but its verdict is not accepted. `unmix.open(error.path)` opens it."""

    #: The result's directory.
    path: Path


class VerdictWarning(UserWarning):
    """A map was made, but its verdict is not `sound`."""
