"""Finds the axes of an xarray image, and gives its coordinates back to the maps."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from ._errors import BadInputError

_LINES = re.compile(r"(?i)y|y_?dim.*|lat.*|lines?|rows?|downtrack|northing")
_SAMPLES = re.compile(r"(?i)x|x_?dim.*|lon.*|samples?|col(umn)?s?|crosstrack|easting")
WAVELENGTHS = re.compile(r"(?i).*wave.*|wvls?|wl|lambda")
_BANDS = re.compile(r"(?i).*(band|chan).*|spectral.*")


def band_dim(array: xr.DataArray) -> Hashable | None:
    """The dimension along which wavelengths run, or else the one that is named for bands."""
    named = [(name, coord.dims[0]) for name, coord in array.coords.items() if coord.ndim == 1]
    return next((dim for pattern in (WAVELENGTHS, _BANDS)
                 for name, dim in [*zip(array.dims, array.dims), *named]
                 if pattern.fullmatch(str(name))), None)


def _pixel_dims(array: xr.DataArray, axes: str | None) -> list[Hashable]:
    """Those of the lines and of the samples, or the one of a list of pixels; none if unknown."""
    dims = [dim for dim in array.dims if array.ndim <= 3
            or not (array.sizes[dim] == 1 or dim == "time" or array[dim].dtype.kind == "M")]
    if isinstance(axes, str):
        roles = dict(zip(re.findall(r"\w+", axes.lower()), dims))
        return [roles[role] for role in ("lines", "samples", "pixels") if role in roles]
    lines, samples = ([dim for dim in array.dims if pattern.fullmatch(str(dim))]
                      for pattern in (_LINES, _SAMPLES))
    if len(lines) == len(samples) == 1:
        return lines + samples
    others = [dim for dim in dims if dim != band_dim(array)]
    if len(others) == len(dims) or len(others) > 2:
        return []
    return others[::-1] if lines == others[1:] or samples == others[:1] else others


@dataclass
class Frame:
    """The dimensions of an image's pixels, and the coordinates along them."""

    dims: list[Hashable]
    coords: xr.Dataset

    @staticmethod
    def of(image: Any, axes: str | None, variable: Any) -> "Frame | None":
        """Nothing for a path, or for an array that has no coordinates to keep."""
        if isinstance(image, xr.Dataset) and image.data_vars:
            largest = max(image.data_vars.values(), key=lambda array: int(array.size))
            image = image.data_vars.get(str(variable), largest)
        if not isinstance(image, xr.DataArray):
            return None
        dims = _pixel_dims(image, axes)
        if not dims and image.indexes:
            raise BadInputError(
                f"Nothing says which of the dimensions {image.dims} holds the bands. Name it "
                "'band' or 'wavelength', or give axes, as in axes='lines,samples,bands'.")
        others = [dim for dim in image.dims if dim not in dims]
        return Frame(dims, image.coords.to_dataset().drop_dims(others, errors="ignore")) \
            if dims else None

    @property
    def names(self) -> dict[Hashable, str]:
        """The names under which Unmix cannot mistake these dimensions."""
        return dict(zip(self.dims, ["y", "x"] if len(self.dims) == 2 else ["pixel"]))

    def restore(self, maps: xr.DataArray) -> xr.DataArray:
        """Unmix turns a map north up and cuts it to an area of interest. It may know no map."""
        coords = self.coords
        if len(self.dims) == 1:
            maps = maps.isel(x=0, drop=True)
        for axis, dim in zip("yx", self.dims):
            if axis in maps.indexes and dim in coords.indexes:
                own, mapped = coords.indexes[dim], maps.indexes[axis]
                if (own[0] < own[-1]) != (mapped[0] < mapped[-1]) and len(mapped) > 1:
                    maps = maps.isel({axis: slice(None, None, -1)})
                    maps.coords["spatial_ref"].attrs.pop("GeoTransform")
                if len(mapped) < len(own):
                    places = np.unique(own.get_indexer(mapped, method="nearest"))
                    if len(places) < len(mapped):
                        return maps
                    coords = coords.isel({dim: places})
        if any(coords.sizes.get(dim, maps.sizes[axis]) != maps.sizes[axis]
               for axis, dim in zip("yx", self.dims)):
            return maps
        maps = maps.rename({axis: dim for axis, dim in zip("yx", self.dims) if axis != dim})
        stated = [name for name in maps.coords if name not in self.dims]
        return maps.assign_coords(coords.drop_vars(stated, errors="ignore").coords)
