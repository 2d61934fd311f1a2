"""A finished result directory."""

import html
import json
import re
import tempfile
import warnings
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from . import _engine, _maps, _models
from ._errors import BadInputError, UnmixError, VerdictWarning
from ._frame import Frame, has_system

_FORMAT_VERSION = 2
_MARKERS = ["_REJECTED", "_SUCCESS"]
_VERDICTS = ["sound", "doubtful", "poor"]
_TEXT_COLUMNS = ["image", "date", "since", "zone", "material", "target", "verdict"]


class Result:
    """The output of a job. Asking for a part that the job did not write raises AttributeError.

    Maps are DataArrays with NaN for invalid pixels, and are read when their values are used.
    """

    def __init__(self, path: Path, frames: Mapping[str, Frame]) -> None:
        """Not for users: see `unmix.open`."""
        #: The directory.
        self.path = path
        #: In a batch, the result of each image by its name. Otherwise empty.
        self.images: dict[str, Result] = {}
        if self._finished() is None:
            raise BadInputError(f"{path} holds no finished result: it has no file _SUCCESS.")
        self._stamp = self._finished()
        #: Whether its verdict, or in a batch that of an image, was not accepted.
        self.rejected = (path / "_REJECTED").is_file()
        self._summary: dict[str, Any] = {}
        self._frame: Frame | None = None
        if (path / "summary.json").is_file():
            self._summary = json.loads((path / "summary.json").read_bytes())
            if self._summary["formatVersion"] > _FORMAT_VERSION:
                raise BadInputError(f"A later version of Unmix wrote {path}. Upgrade to read it.")
            self._frame = frames.get(Path(self._summary["image"]["path"]).name)
            return
        # Unlike the directory, the table holds no results of batches that have been replaced.
        names = self.areas["image"].unique() if (path / "areas.csv").is_file() else \
            sorted(file.parent.name for marker in _MARKERS for file in path.glob("*/" + marker))
        self.images = {name: Result(path / name, frames) for name in names}
        if not self.images:
            raise BadInputError(f"{path} holds no result of Unmix: it has no summary.json.")

    @property
    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        if self.images:
            raise self._lacks("summary")
        return self._summary

    @property
    def verdict(self) -> str | None:
        """`sound`, `doubtful` or `poor`; the worst of a batch; None without maps."""
        levels = [image.verdict for image in self.images.values()] or \
            [self._summary.get("verdict", {}).get("level")]
        return max(filter(None, levels), key=_VERDICTS.index, default=None)

    @property
    def accuracy(self) -> dict[str, Any] | None:
        """The RMSE to expect beside a constant's, also by class; None where nothing tells it."""
        return self.summary.get("accuracy")

    @cached_property
    def abundances(self) -> xr.DataArray:
        """How much of each material is in each pixel, by material, y and x; in a batch by time."""
        return self._stacked() if self.images else self._map("abundances")

    @cached_property
    def residual(self) -> xr.DataArray:
        """Each pixel's root-mean-square error, or in a learned map its unlikeness, by y and x."""
        return self._map("residual").isel(material=0, drop=True)

    @cached_property
    def count(self) -> xr.DataArray:
        """From `composite`: each pixel's number of clear observations, by y and x."""
        return self._map("count").isel(material=0, drop=True).fillna(0)

    @cached_property
    def uncertainty(self) -> xr.DataArray:
        """With `uncertainty=True`: the standard deviation of each abundance."""
        return self._map("uncertainty")

    @cached_property
    def models(self) -> xr.DataArray:
        """From `mesma`: the number of each class's spectrum, counted from 1, or 0."""
        return self._map("models")

    @cached_property
    def scores(self) -> xr.DataArray:
        """From `detect`: each pixel's score, with the targets as the materials."""
        return self._map("scores")

    @cached_property
    def endmembers(self) -> pd.DataFrame:
        """A column for each spectrum, by wavelength or band number."""
        table = self._table("endmembers", header=None, dtype=str)
        axis, *names = map(_text, table.iloc[0])
        values = table.iloc[1:].to_numpy(float)
        index = pd.Index(values[:, 0], name=axis).astype(int if axis == "band" else float)
        return pd.DataFrame(values[:, 1:], index, pd.Index(names, name="material"))

    @cached_property
    def areas(self) -> pd.DataFrame:
        """Each material's mean fraction and area in each zone."""
        return self._table("areas", converters=dict.fromkeys(_TEXT_COLUMNS, _text))

    @cached_property
    def detections(self) -> pd.DataFrame:
        """From `detect`: the highest peaks of the scores."""
        table = self._table("detections", converters=dict.fromkeys(_TEXT_COLUMNS, _text))
        if self._is_reversed("scores"):
            table["line"] = self.scores.shape[1] - 1 - table["line"]
        return table

    def named(self, names: Mapping[str, str]) -> Path:
        """A model for `apply` whose maps have other names. Those that share a name are summed.

        `names` has the new name for each material that gets one. The file lasts as long as Python.
        """
        model = json.loads(self._file("model", ".json").read_bytes())
        if self.rejected:
            warnings.warn(f"{self.path} was rejected, and its model may be wrong.",
                          VerdictWarning, stacklevel=2)
        file = Path(tempfile.mkdtemp(dir=_engine.workspace()), "model.json")
        file.write_text(json.dumps(_models.named(model, names), indent=2))
        return file

    def _stacked(self) -> xr.DataArray:
        maps = {name: image.abundances for name, image in self.images.items()}
        head = next(iter(self.images.values()))
        first = head.abundances
        # Since version 2, the table has a name of its own for what one image found for itself.
        if any(set(one.abundances.material.values) != set(self.areas.material)
               or (one.summary["formatVersion"] < 2 and not one.endmembers.equals(head.endmembers))
               for one in self.images.values()):
            raise self._lacks("abundances", "its images have different materials. Run it with "
                              "shared_endmembers=True")
        if not all(_maps.share_grid(first, one) for one in maps.values()):
            raise self._lacks("abundances", "its images lie on different grids")
        days = [image.summary["image"].get("date") for image in self.images.values()]
        time = pd.to_datetime(days, errors="coerce", format="ISO8601").rename("time")
        layers = [one.sel(material=first.material).reset_coords(drop=True) for one in maps.values()]
        places = {name: coord.variable for name, coord in first.coords.items()
                  if name == "spatial_ref" or (coord.dims and name not in first.dims)}
        return xr.concat(layers, time, join="exact") \
            .assign_coords(places | {"image": ("time", list(maps))}).sortby("time")

    def _is_reversed(self, name: str) -> bool:
        return self._frame is not None and self._frame.is_reversed(self._stored(name))

    def _as_reference(self, value: Any, name: str) -> Any:
        """Lets Unmix pair an array that matches the image with the maps as they are stored."""
        if not self._frame or name not in ("reference", "reference_abundances"):
            return value
        maps = self._stored("abundances")
        if isinstance(value, np.ndarray) and self._frame.is_reversed(maps):
            raise BadInputError(f"The image runs from south to north, so give {name} as a "
                                "DataArray, whose coordinates say which way it runs.")
        if not isinstance(value, xr.DataArray) or not set(self._frame.dims) <= set(value.dims):
            return value
        if "spatial_ref" not in maps.coords or not set(self._frame.dims) <= set(value.indexes):
            value = self._frame.align(value, name).transpose(..., *self._frame.dims)
            value = value[..., ::-1, :] if self._frame.is_reversed(maps) else value
        elif not has_system(value):
            value = value.assign_coords(spatial_ref=maps.spatial_ref)
        return value.rename({old: new for old, new in self._frame.names.items() if old != new})

    def _finished(self) -> int | None:
        markers = (self.path / name for name in _MARKERS)
        return next((marker.stat().st_mtime_ns for marker in markers if marker.is_file()), None)

    def _file(self, stem: str, *suffixes: str) -> Path:
        if self._finished() != self._stamp:
            raise UnmixError(f"{self.path} has been replaced since it was opened. Open it again.")
        for file in (self.path / (stem + suffix) for suffix in suffixes):
            if file.name in self._summary["files"] if self._summary else file.is_file():
                return file
        raise self._lacks(stem)

    def _lacks(self, part: str, cause: str = "") -> AttributeError:
        return AttributeError(
            f"A batch has no {part} of its own{cause and ' if ' + cause}. "
            f"Choose one of its .images: {list(self.images)}"
            if self.images else
            f"This result has no {part}. Its files are {', '.join(self._summary['files'])}.")

    def _stored(self, name: str) -> xr.DataArray:
        return _maps.open_map(self._file(name, *_maps.FORMATS), self._summary["materials"])

    def _map(self, name: str) -> xr.DataArray:
        maps = self._stored(name)
        return self._frame.restore(maps) if self._frame else maps

    def _table(self, name: str, **options: Any) -> pd.DataFrame:
        # A material may be named NA.
        return pd.read_csv(self._file(name, ".csv"), keep_default_na=False, na_values=[""],
                           float_precision="round_trip", **options)

    def __repr__(self) -> str:
        parts = f"images={list(self.images)}" if self.images else \
            f"materials={self._summary['materials']}"
        return f"<unmix.Result {self.path}: verdict={self.verdict!r}, {parts}>"

    def _repr_html_(self) -> str:
        """The report, in a frame that keeps its styles apart from the notebook's."""
        page = html.escape(self._file("report", ".html").read_text(encoding="utf-8"))
        return (f'<iframe sandbox srcdoc="{page}" title="Unmix report" '
                'style="width:100%;height:40em;border:0;background:white"></iframe>')


def _text(cell: str) -> str:
    """Takes off the mark that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?='*[=+\-@])", "", cell)
