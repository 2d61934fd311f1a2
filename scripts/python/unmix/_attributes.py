"""Brings an xarray image's attributes in line with its coordinates and its values.

xarray keeps attributes as they are when an array is scaled, cut, reordered or resampled.
"""

import os
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import rasterio
import xarray as xr

from ._errors import BadInputError
from ._frame import WAVELENGTHS, band_dim

#: rioxarray's names where the bands differ in them, and those of CF.
_PACKING = {"scales": "scale_factor", "offsets": "add_offset"}
_BY_BAND = ("long_name", "band_names", "wavelength", "wavelengths", "fwhm", "bbl",
            *_PACKING.values())
_FILLS = ("_FillValue", "missing_value", "nodata")
_LIMITS = ("valid_range", "valid_min", "valid_max")
#: The brightest values of an image of reflectance lie between these.
_DARKEST, _BRIGHTEST = 0.02, 2.0
_SAMPLED = 64


def refreshed(image: Any, told: bool) -> Any:
    """`told` says that the user gives both scale and offset. Other objects stay as they are."""
    if isinstance(image, xr.DataArray):
        return _values(_grid(_bands(image)), told)
    if isinstance(image, xr.Dataset):
        return _variables(image, told)
    return image


def unpacked(spectra: xr.DataArray, dim: Hashable) -> xr.DataArray:
    """Spectra that were taken from an image, in its units and with its bands' names."""
    spectra = _values(_bands(spectra), told=False).transpose(..., dim)
    names = spectra.attrs.get("long_name", "")
    if np.shape(names) == spectra.shape[-1:] and spectra[dim].dtype.kind in "iu":
        spectra = spectra.assign_coords({dim: list(names)})
    values = np.where(np.isin(spectra, _fills(spectra)), np.nan, spectra)
    return spectra.copy(data=values * np.asarray(spectra.attrs.get("scale_factor", 1))
                        + np.asarray(spectra.attrs.get("add_offset", 0)))


def _variables(image: xr.Dataset, told: bool) -> xr.Dataset:
    arrays = {name: _grid(_bands(array)) for name, array in image.data_vars.items()
              if array.ndim >= 2}
    planes = [name for name, array in arrays.items()
              if band_dim(array) is None and _lost_fill(array)]
    flat = _is_flat(image[planes].to_array("band"), "band") if len(planes) > 2 else None
    for name, array in arrays.items():
        array = _values(array, told)
        if flat is not None and name in planes:
            array = array.copy(data=array.where(~flat).data)
        image = image.assign_coords(array.coords).assign({name: array})
    return image


def _bands(array: xr.DataArray) -> xr.DataArray:
    """Attributes that list a value for each band follow the bands' coordinate."""
    array = array.copy(deep=False)
    array.attrs = {_PACKING.get(key, key): value for key, value in array.attrs.items()}
    dim = band_dim(array)
    lists = {key: np.asarray(array.attrs[key]) for key in _BY_BAND
             if np.ndim(array.attrs.get(key, 0)) == 1 and len(array.attrs[key]) > 1}
    if dim not in array.coords or not lists:
        return array
    longest = max(map(len, lists.values()))
    labels = array[dim].values
    numbered = labels.dtype.kind in "iu" and 1 <= labels.min() and labels.max() <= longest
    # A list that holds the labels themselves has not been cut or reordered either.
    places = labels - 1 if numbered else next(
        ([list(values).index(label) for label in labels] for values in lists.values()
         if len(values) == longest and set(labels) <= set(values)), None)
    for key, values in lists.items():
        if key in array.coords or (WAVELENGTHS.fullmatch(key) and WAVELENGTHS.fullmatch(str(dim))):
            del array.attrs[key]
        elif places is not None and len(values) == longest and not (
                numbered and _is_updated(array, dim, key, values)):
            array.attrs[key] = values[places].tolist()
    return array.assign_coords({dim: np.arange(1, len(labels) + 1)}) if numbered else array


def _is_updated(array: xr.DataArray, dim: Hashable, key: str, values: Any) -> bool:
    """Whether the user has put a list in the order of the bands, which only its file can tell."""
    if len(values) > array.sizes[dim] or (np.diff(array[dim]) > 0).all():
        return False
    source = str(array.encoding.get("source"))
    if "rasterio_dtype" in array.encoding and os.path.isfile(source):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(source) as file:
                stored = {"long_name": file.descriptions, "scale_factor": file.scales,
                          "add_offset": file.offsets}
        return key in stored and tuple(values) != stored[key]
    raise BadInputError(
        f"The bands have been reordered, and nothing says whether the attribute {key} was too. "
        f"Make it a coordinate of '{dim}' before you reorder them, or delete it.")


def _grid(array: xr.DataArray) -> xr.DataArray:
    """rioxarray gives the pixels of a rotated grid their places in xc and yc."""
    if "transform" in array.attrs and np.iterable(array.attrs["transform"]):
        array = array.assign_attrs(transform=list(array.attrs["transform"]))
    if not {"xc", "yc", "spatial_ref"} <= set(array.coords) \
            or set(array.xc.dims) != {"y", "x"} or min(array.xc.shape) < 2:
        return array
    terms = []
    for centres in (array[name].transpose("y", "x").values for name in ("xc", "yc")):
        across, down = centres[0, 1] - centres[0, 0], centres[1, 0] - centres[0, 0]
        terms += [centres[0, 0] - (across + down) / 2, across, down]
    return array.drop_vars(["x", "y"], errors="ignore").assign_coords(
        spatial_ref=array.spatial_ref.assign_attrs(GeoTransform=" ".join(map(str, terms))))


def _values(array: xr.DataArray, told: bool) -> xr.DataArray:
    """Without the scale, the fill value and the limits of the numbers that it was computed from."""
    if array.dtype == bool:
        return _without(array, [*_PACKING.values(), *_FILLS, *_LIMITS])
    scale, offset = array.attrs.get("scale_factor", 1), array.attrs.get("add_offset", 0)
    packed = np.any(np.not_equal(scale, 1)) or np.any(offset)
    if not (packed or array.attrs.keys() & {*_FILLS, *_LIMITS}) or not _is_computed(array):
        return array
    values, dim, fills = array, band_dim(array), _fills(array)
    if fills and dim is not None and array.sizes[dim] > 2:
        values = values.where(~_is_flat(array, dim))
    stale = [key for key in _LIMITS if np.asarray(array.attrs.get(key)).dtype.kind in "iu"]
    if packed and not told:
        high = float(np.nanpercentile(np.append(_sample(values), 0), 99))
        if _DARKEST <= high * np.max(scale) + np.max(offset) <= _BRIGHTEST < high:
            return array.copy(data=values.data)
        if high > _BRIGHTEST or high * np.max(scale) > _DARKEST:
            raise BadInputError(
                "The values are not whole numbers, so nothing says whether the attributes "
                "scale_factor and add_offset have been applied. Delete them, or give scale and "
                "offset.")
    if packed:
        stale = [*_LIMITS, *_FILLS, *_PACKING.values()]
        for fill in fills:
            values = values.where((array != fill) & (
                abs(array - fill * np.max(scale) - np.max(offset)) > np.max(scale) / 10))
    return _without(array.copy(data=values.data), stale)


def _without(array: xr.DataArray, keys: list[str]) -> xr.DataArray:
    array = array.copy(deep=False)
    array.attrs = {key: value for key, value in array.attrs.items() if key not in keys}
    return array


def _fills(array: xr.DataArray) -> list[float]:
    return [float(fill) for key in _FILLS for fill in np.ravel(array.attrs.get(key, []))
            if isinstance(fill, np.number) and np.isfinite(fill)]


def _lost_fill(array: xr.DataArray) -> bool:
    return bool(_fills(array)) and _is_computed(array)


def _is_flat(array: xr.DataArray, dim: Hashable) -> xr.DataArray:
    """Whatever was done to all bands alike, their fill value is still one value."""
    return array.max([dim], skipna=False) == array.min([dim], skipna=False)


def _is_computed(array: xr.DataArray) -> bool:
    """Whether its values may be other numbers than those that its attributes came with."""
    return array.dtype.kind == "f" and array.encoding.get("rasterio_dtype") != array.dtype.name \
        and bool((_sample(array) % 1).any())


def _sample(array: xr.DataArray) -> Any:
    values = array.isel({dim: slice(None, None, -(-size // _SAMPLED) or 1)
                         for dim, size in array.sizes.items()}).values
    return values[np.isfinite(values)]
