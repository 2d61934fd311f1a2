"""Turns Python values into the words of a command line."""

import functools
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from . import _attributes, _engine, _files
from ._errors import BadInputError
from ._frame import Frame, has_system
from ._result import Result

_ARRAYS = (np.ndarray, pd.DataFrame, pd.Series, xr.DataArray, xr.Dataset)


class Arguments:
    """The words of one command. Its arrays are written to files in `scratch`."""

    def __init__(self, command: str, scratch: Path) -> None:
        self._command = command
        self._scratch = scratch
        # That of the latest image, with which a mask is aligned.
        self._frame: Frame | None = None
        #: The coordinates of each image that is an xarray object, by the name of its file.
        self.frames: dict[str, Frame] = {}

    def images(self, values: Sequence[Any], options: Mapping[str, Any]) -> Iterator[str]:
        """Paths and arrays, or lists of them."""
        images = [one for value in values
                  for one in (value if isinstance(value, (list, tuple)) else [value])]
        for number, image in enumerate(images, 1):
            stem = "image" if len(images) == 1 else f"image_{number}"
            if isinstance(image, (np.ndarray, xr.DataArray)) and image.ndim == 1:
                image = image[None] if isinstance(image, np.ndarray) else image.expand_dims("pixel")
            self._frame = Frame.of(image, options.get("axes"), options.get("variable"))
            told = all(options.get(name) is not None for name in ("scale", "offset"))
            text = self.word(image, stem, told)
            if self._frame:
                self.frames[Path(text).name] = self._frame
            yield text

    def flags(self, options: Mapping[str, Any]) -> Iterator[str]:
        """Each flag is one word with its value, so a value may start with a hyphen."""
        for name, value in options.items():
            flag = "--" + name.replace("_", "-")
            if isinstance(value, (bool, np.bool_)):
                yield from [flag] if value else self._off(flag, bool(options.get("config")))
            elif isinstance(value, Mapping):
                yield from (f"{flag}={key}={item}" for key, item in value.items())
            elif isinstance(value, (list, tuple, range, pd.Index, *_ARRAYS)):
                yield from (f"{flag}={text}" for text in self._several(flag, name, value))
            elif value is not None:
                yield f"{flag}={self.word(value, name)}"

    def _off(self, flag: str, configured: bool) -> list[str]:
        """A switch is off already, unless it has an opposite, or a model or a file turns it on."""
        known, opposite = _labels(self._command), "--no" + flag[1:]
        if opposite in known:
            return [opposite]
        needed = configured or self._command == "apply" or flag not in known
        return [f"{flag}=false"] if needed else []

    def _several(self, flag: str, name: str, value: Any) -> list[str]:
        """One file, one list with commas, or a value for each repetition of the flag."""
        label = _labels(self._command).get(flag)
        if label in ("FILE", "IMAGE"):
            if isinstance(value, _ARRAYS) or all(map(_is_numeric, value)):
                value = [value if isinstance(value, _ARRAYS) else np.ma.asarray(value)]
            if label == "FILE":
                value = [_files.as_table(one) for one in value]
            if self._frame and name == "mask":
                value = [self._mask(self._frame, one) for one in value]
            if self._frame and name == "training":
                value = [self._training(self._frame, one) for one in value]
            return [self.word(one, name if len(value) == 1 else f"{name}_{number}")
                    for number, one in enumerate(value, 1)]
        items = [self.word(item, name) for item in np.ravel(value)]
        if not items:
            raise BadInputError(f"{name} is empty. Give it a value, or leave it out.")
        return items if label == "F" else [",".join(items)]

    def _mask(self, frame: Frame, layer: Any) -> Any:
        if isinstance(layer, xr.DataArray) and not all(map(frame.is_like, self.frames.values())):
            raise BadInputError("The images lie on different grids, so one mask cannot be "
                                "aligned with them all. Give each image a call of its own.")
        return frame.align(layer, "mask")

    def _training(self, frame: Frame, known: Any) -> Any:
        """Fractions that are on no map get the image's coordinates, which Unmix may turn."""
        if isinstance(known, np.ndarray) and frame.coords.indexes:
            raise BadInputError("The image has coordinates, so give training as a DataArray, "
                                "whose own say which way it runs.")
        if not isinstance(known, xr.DataArray) or has_system(known):
            return known
        aligned = frame.align(known, "training")
        return known if aligned is known else aligned.assign_coords(frame.coords.coords)

    def word(self, value: Any, stem: str = "result", told: bool = False) -> str:
        """One value as text. An array is written to a file with that stem.

        `told` says that the user gives the array's scale and offset.
        """
        if isinstance(value, _ARRAYS):
            names = self._frame.names if self._frame else {}
            value = _attributes.refreshed(value, told)
            # The scheme keeps it local where Hadoop's default file system is another.
            return f"file:{_files.write(value, self._scratch / stem, names)}"
        if isinstance(value, Result):
            return f"file:{value.path}"
        if isinstance(value, (str, os.PathLike)):
            return str(os.path.expanduser(value))
        if isinstance(value, np.datetime64) or hasattr(value, "isoformat"):
            return _files.as_text(value)
        if isinstance(value, (int, float, np.generic)):
            return str(value)
        raise BadInputError(f"{stem} cannot be a {type(value).__name__}. "
                            "Give a path, or an object of NumPy, pandas or xarray.")


def _is_numeric(value: Any) -> bool:
    """Whether this is a number or a row of numbers, and so part of a larger array."""
    return (isinstance(value, (int, float, np.number, list, tuple, np.ndarray))
            and np.ndim(value) < 2 and np.asarray(value).dtype.kind in "biuf")


@functools.cache
def _labels(command: str) -> dict[str, str]:
    """What each flag takes according to the command's help, such as FILE or LIST."""
    return dict(re.findall(r"(?m)^ {2,6}(--[\w-]+)=?(\S*)", _engine.call([command, "--help-all"])))
