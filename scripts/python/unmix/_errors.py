"""What the package raises and warns of."""


class UnmixError(RuntimeError):
    """Unmix could not be started, or it failed."""


class BadInputError(UnmixError, ValueError):
    """An input or an option was refused. The message names the cause."""


class VerdictWarning(UserWarning):
    """A map was made, but its verdict is not `sound`."""
