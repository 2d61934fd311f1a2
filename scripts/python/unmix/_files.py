"""Writes arrays and tables to files that Unmix reads."""

from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from rasterio.crs import CRS

from ._attributes import unpacked
from ._errors import BadInputError
from ._frame import WAVELENGTHS, band_dim, with_wavelengths


def write(value: Any, stem: Path, names: Mapping[Hashable, str]) -> Path:
    """Returns the file, whose format follows the type. `names` renames xarray dimensions."""
    if isinstance(value, (xr.DataArray, xr.Dataset)):
        file = stem.with_suffix(".nc")
        _dataset(value, names).to_netcdf(file, engine="netcdf4")
    elif hasattr(type(value), "to_file"):  # GeoPandas
        if value.crs is None:
            raise BadInputError(f"{stem.name} has no coordinate system. Give it one with set_crs.")
        file = stem.with_suffix(".gpkg")
        # A column named fid would have to hold the features' numbers.
        value.to_file(file, layer=stem.name, layer_options={"FID": "unmix_fid"})
    elif isinstance(value, np.ndarray) and value.ndim != 1:
        file = stem.with_suffix(".npy")
        np.save(file, _plain(value))
    else:
        file = stem.with_suffix(".csv")
        table = pd.DataFrame({stem.name: _plain(value)} if isinstance(value, np.ndarray) else value)
        if _only_counts(table.columns) and table.shape[1] == 1:
            table.columns = [stem.name]
        # Written as float32, a number would read back as another.
        table.astype({name: float for name, kind in table.dtypes.items() if kind == "float32"}) \
            .to_csv(file, index=not _only_counts(table.index))
    return file


def as_table(value: Any) -> Any:
    """A DataArray of spectra as a table with a column for each. Anything else stays as it is."""
    bands = band_dim(value) if isinstance(value, xr.DataArray) and value.ndim <= 2 else None
    if bands is None:
        return value
    value = unpacked(value, bands)
    if value.ndim == 1:
        label = value.coords.get("material", value.name or "spectrum")
        value = value.drop_vars("material", errors="ignore") \
            .expand_dims(material=np.ravel(label))
    spectra = with_wavelengths(value).transpose(bands, ...)
    along = [{str(name): coord for name, coord in spectra.coords.items() if coord.dims == (dim,)}
             for dim in spectra.dims]
    rows = next((pd.Index(coord.values, name=_title(name, coord))
                 for name, coord in along[0].items() if WAVELENGTHS.fullmatch(name)), None)
    if rows is None and spectra[bands].dtype.kind in "OU":
        rows = pd.Index(spectra[bands].values, name="band")
    labels = along[1].pop(str(spectra.dims[1]), None)
    titles = labels.values if labels is not None and labels.dtype.kind in "OU" else \
        [f"material_{number}" for number in range(1, spectra.shape[1] + 1)]
    columns = pd.MultiIndex.from_arrays([titles, *(coord.values for coord in along[1].values())],
                                        names=["name", *along[1]])
    return pd.DataFrame(spectra.values.astype(float), rows, columns if along[1] else titles)


def as_text(value: Any) -> str:
    """A label as Unmix reads it: a time of any library in ISO 8601, and nothing for None."""
    if isinstance(value, pd.Period):
        value = value.start_time
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    return "" if value is None else str(value.isoformat() if hasattr(value, "isoformat") else value)


def _title(name: str, axis: xr.DataArray) -> str:
    quantity = "wavenumber" if "number" in name.lower() else "wavelength"
    return f"{quantity} ({axis.attrs['units']})" if axis.attrs.get("units") else quantity


def _only_counts(index: Any) -> bool:
    """Whether these are the labels that pandas makes up."""
    return index.name is None and index.dtype.kind == "i" and 0 in index


def _plain(array: Any) -> Any:
    """The same numbers in a type that every format holds, with NaN where they are masked."""
    if np.ma.is_masked(array):
        return array.astype(np.result_type(array.dtype, np.float32)).filled(np.nan)
    array = array.data if isinstance(array, np.ma.MaskedArray) else array
    if array.dtype == np.longdouble:
        return array.astype(float)
    return array.astype(np.float32) if array.dtype in (np.float16, bool) else array


def _dataset(image: xr.DataArray | xr.Dataset, names: Mapping[Hashable, str]) -> xr.Dataset:
    """What Unmix needs of an image, without what netCDF cannot hold."""
    if isinstance(image, xr.DataArray):
        usable = str(image.name).isidentifier() and image.name not in (None, *image.coords)
        image = with_wavelengths(image).to_dataset(name=image.name if usable else "image")
    variables = {
        name: _variable(variable) for name, variable in image.variables.items()
        if name in image.data_vars
        or (variable.ndim <= 1 and name in names and variable.dtype.kind in "iuf")
        or (variable.ndim <= 1 and not names.keys() & set(variable.dims))}
    for name, array in image.data_vars.items():
        system = array.attrs.get("crs", image.attrs.get("crs"))
        mapping = array.encoding.get("grid_mapping", array.attrs.get("grid_mapping"))
        if mapping:
            variables[name].attrs["grid_mapping"] = mapping
        elif system and "spatial_ref" not in variables:
            variables["spatial_ref"] = xr.Variable(
                (), 0, {"crs_wkt": CRS.from_user_input(system).to_wkt()})
    dataset = xr.Dataset(variables, attrs=_storable(image.attrs))
    return dataset.rename({old: new for old, new in names.items()
                           if old != new and old in dataset.dims})


def _variable(variable: xr.Variable) -> xr.Variable:
    """Without the encoding of the file that it came from, which would round its values anew."""
    attributes = _storable(variable.attrs)
    if {"scale_factor", "add_offset"} & variable.encoding.keys():
        # xarray has unpacked the values, but not their limits.
        attributes = {key: item for key, item in attributes.items() if "valid_" not in key}
    if variable.dtype == object or not isinstance(variable.dtype, np.dtype):
        items = np.asarray(variable.data, object)
        labels = np.array([as_text(item) for item in items.flat], str).reshape(items.shape)
        calendar = {"calendar": item.calendar for item in items.flat if hasattr(item, "calendar")}
        return xr.Variable(variable.dims, labels, attributes | calendar)
    return xr.Variable(variable.dims, _plain(variable.data), attributes)


def _storable(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    def storable(value: Any) -> bool:
        items = value if isinstance(value, (list, tuple, np.ndarray)) and np.size(
            np.asarray(value, object)) > 1 else [value]
        return all(isinstance(item, str) for item in items) or all(
            isinstance(item, (int, float, np.number)) and not isinstance(item, bool)
            for item in items)

    return {key: value for key, value in attributes.items()
            if str(key).replace(":", "_").isidentifier() and key != "coordinates"
            and storable(value)}
