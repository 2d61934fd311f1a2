"""Runs Unmix on files and arrays, and opens its results with xarray and pandas.

    result = unmix.run("scene.tif", rank=4, avg_materials=1.8)
    result.abundances.sel(material="material_1").plot()

Keyword arguments are the command's flags, with underscores for hyphens.
"""

from ._commands import apply, detect, evaluate, extract, mesma, nmf, open, run
from ._errors import BadInputError, RejectedError, UnmixError, VerdictWarning
from ._result import Result

__all__ = [
    "BadInputError", "RejectedError", "Result", "UnmixError", "VerdictWarning",
    "apply", "detect", "evaluate", "extract", "mesma", "nmf", "open", "run",
]
