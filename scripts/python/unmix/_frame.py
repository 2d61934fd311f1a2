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
_LEAST_NANOMETRES = 300


def band_dim(array: xr.DataArray) -> Hashable | None:
    """The dimension along which wavelengths run, or else the one that is named for bands."""
    named = [(name, coord.dims[0]) for name, coord in array.coords.items() if coord.ndim == 1]
    return next((dim for pattern in (WAVELENGTHS, _BANDS)
                 for name, dim in [*zip(array.dims, array.dims), *named]
                 if pattern.fullmatch(str(name))), None)


def with_wavelengths(array: xr.DataArray) -> xr.DataArray:
    """Declares the bands' labels as wavelengths, if they cannot be the numbers of bands."""
    bands = band_dim(array)
    if (bands not in array.indexes or array[bands].dtype.kind not in "iuf"
            or any(WAVELENGTHS.fullmatch(str(name)) for name in array.coords)):
        return array
    labels = array[bands].values.astype(float)
    counts = (labels == labels.round()).all() and (
        labels.min(initial=np.inf) < _LEAST_NANOMETRES or 1 in abs(np.diff(labels)))
    return array if counts else array.assign_coords(wavelength=(bands, labels, array[bands].attrs))


def has_system(array: xr.DataArray) -> bool:
    """Whether it states a coordinate system."""
    return "crs" in array.attrs or any(
        {"crs_wkt", "grid_mapping_name"} & coord.attrs.keys() for coord in array.coords.values())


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


def _same_places(own: Any, other: Any) -> bool:
    """Numbers may differ by a tenth of a pixel, as after rounding to float32."""
    if own.dtype.kind in "iuf" and other.dtype.kind in "iuf" and len(own) > 1:
        step = abs(np.diff(own.to_numpy(float))).min()
        return bool(np.allclose(own, other, rtol=0, atol=step / 10))
    return bool(own.equals(other))


@dataclass
class Frame:
    """The dimensions of an image's pixels, and the coordinates along them."""

    #: Those of the lines and of the samples, or the one of a list of pixels.
    dims: list[Hashable]
    coords: xr.Dataset
    #: Whether the image has the samples' dimension before that of the lines.
    transposed: bool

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
        if not dims:
            return None
        others = [dim for dim in image.dims if dim not in dims]
        return Frame(dims, image.coords.to_dataset().drop_dims(others, errors="ignore"),
                     image.dims.index(dims[0]) > image.dims.index(dims[-1]))

    @property
    def names(self) -> dict[Hashable, str]:
        """The names under which Unmix cannot mistake these dimensions."""
        return dict(zip(self.dims, ["y", "x"] if len(self.dims) == 2 else ["pixel"]))

    def align(self, layer: Any, name: str) -> Any:
        """Puts a DataArray of the image's size in the image's order, and takes off its places.

        Unmix pairs pixels by position unless both sides are on a map.
        """
        if not isinstance(layer, xr.DataArray) or any(
                layer.sizes.get(dim) != self.coords.sizes.get(dim, layer.sizes.get(dim, 0))
                for dim in self.dims):
            return layer
        for dim in self.dims:
            own, other = self.coords.indexes.get(dim), layer.indexes.get(dim)
            if own is None or other is None or own.equals(other):
                continue
            order = other.argsort()[own.argsort().argsort()]
            if not _same_places(own, other[order]):
                raise BadInputError(f"The coordinate '{dim}' of {name} is not that of the image. "
                                    "Resample it to the image's, or drop it to pair by position.")
            layer = layer.isel({dim: order})
        kept = {key: coord.variable for key, coord in layer.coords.items()
                if coord.dims and not set(coord.dims) & set(self.dims)}
        attributes = {key: item for key, item in layer.attrs.items()
                      if key not in ("crs", "grid_mapping", "transform") and ":" not in str(key)}
        return xr.DataArray(layer.data, kept, layer.dims, layer.name, attributes) \
            .transpose(..., *self.dims[::-1 if self.transposed else 1])

    def is_like(self, other: "Frame") -> bool:
        """Whether two images have the same places in the same order."""
        return (self.dims, self.transposed) == (other.dims, other.transposed) and all(
            dim not in self.coords.indexes or dim not in other.coords.indexes
            or self.coords.indexes[dim].equals(other.coords.indexes[dim]) for dim in self.dims)

    def is_reversed(self, maps: xr.DataArray) -> bool:
        """Whether Unmix has reversed the image's lines, to have north up in these maps."""
        own, mapped = self.coords.indexes.get(self.dims[0]), maps.indexes.get("y")
        return own is not None and mapped is not None and len(mapped) > 1 \
            and bool((own[0] < own[-1]) != (mapped[0] < mapped[-1]))

    def restore(self, maps: xr.DataArray) -> xr.DataArray:
        """Unmix turns a map north up and cuts it to an area of interest. It may know no map."""
        coords = self.coords
        if len(self.dims) == 1:
            maps = maps.isel(x=0, drop=True)
        if self.is_reversed(maps):
            maps = maps.isel(y=slice(None, None, -1))
            maps.coords["spatial_ref"].attrs.pop("GeoTransform")
        for axis, dim in zip("yx", self.dims):
            if axis in maps.indexes and dim in coords.indexes:
                own, mapped = coords.indexes[dim], maps.indexes[axis]
                if len(mapped) < len(own):
                    # Towards the upper left corners, which stackstac's coordinates are.
                    nudge = abs(own[1] - own[0]) / (4 if axis == "y" else -4)
                    places = np.unique(own.get_indexer(mapped + nudge, method="nearest"))
                    if len(places) < len(mapped):
                        return maps
                    coords = coords.isel({dim: places})
        if any(coords.sizes.get(dim, maps.sizes[axis]) != maps.sizes[axis]
               for axis, dim in zip("yx", self.dims)):
            return maps
        maps = maps.rename({axis: dim for axis, dim in zip("yx", self.dims) if axis != dim})
        stated = [name for name in maps.coords if name not in self.dims]
        return maps.assign_coords(coords.drop_vars(stated, errors="ignore").coords)
