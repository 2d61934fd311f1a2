"""Runs Unmix on files and arrays, and opens its results with xarray and pandas.

    result = unmix.run("scene.tif", rank=4, avg_materials=1.8)
    result.abundances.sel(material="material_1").plot()

Keyword arguments are the command's flags, with underscores for hyphens.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import _engine  # noqa: F401 (it must see every fork)
from ._errors import BadInputError, RejectedError, UnmixError, VerdictWarning

if TYPE_CHECKING:
    from ._commands import apply, composite, detect, evaluate, extract, mesma, nmf, open, run
    from ._result import Result

__all__ = [
    "BadInputError", "RejectedError", "Result", "UnmixError", "VerdictWarning",
    "apply", "composite", "detect", "evaluate", "extract", "mesma", "nmf", "open", "run",
]

if not TYPE_CHECKING:
    def __getattr__(name: str) -> object:
        """The command and `unmix.spark` neither need xarray and rasterio nor wait for them."""
        if name not in __all__:
            raise AttributeError(f"module 'unmix' has no attribute '{name}'")
        return getattr(import_module("._commands", __name__), name)

    def __dir__() -> list[str]:
        return __all__
