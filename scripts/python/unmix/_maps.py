"""Opens a result's map, in any of its formats, as an array that is read when it is used."""

import json
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import xarray as xr
from rasterio.crs import CRS
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ._errors import UnmixError


class _Map(BackendArray):
    """The values of a file by band, line and sample, with NaN for invalid pixels."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.stamp = self._stamp()
        self.dtype = np.dtype("float32")
        self.shape: tuple[int, ...] = ()
        self.names: Sequence[str] = ()
        #: As GDAL states them; empty if the image had no map.
        self.transform: Sequence[float] = ()
        self.wkt = ""

    def _stamp(self) -> tuple[int, int]:
        status = self.file.stat()
        return status.st_ino, status.st_mtime_ns

    def read(self, bands: range, lines: slice, samples: slice) -> Any:
        raise NotImplementedError

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.BASIC, self._basic)

    def _basic(self, key: tuple[Any, ...]) -> Any:
        if self._stamp() != self.stamp:
            raise UnmixError(f"{self.file} has been replaced since it was opened. Open it again.")
        bands, *sides = (range(size)[part if isinstance(part, slice) else slice(part, part + 1)]
                         for size, part in zip(self.shape, key))
        values = np.empty([len(part) for part in (bands, *sides)], self.dtype)
        if values.size:
            window = self.read(bands, *(slice(side[0], side[-1] + 1) for side in sides))
            values[:] = window[:, ::sides[0].step, ::sides[1].step]
        return values[tuple(slice(None) if isinstance(part, slice) else 0 for part in key)]


class _Raster(_Map):
    def __init__(self, file: Path) -> None:
        super().__init__(file)
        with self._open() as raster:
            self.shape, self.names = (raster.count, *raster.shape), raster.descriptions
            if raster.crs or not raster.transform.is_identity:
                self.transform = raster.transform.to_gdal()
                self.wkt = raster.crs.to_wkt() if raster.crs else ""

    def _open(self) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            return rasterio.open(self.file)

    def read(self, bands: range, lines: slice, samples: slice) -> Any:
        with self._open() as raster:
            values = raster.read([band + 1 for band in bands],
                                 window=rasterio.windows.Window.from_slices(lines, samples))
            return np.where(values == raster.nodata, np.nan, values)


class _Zarr(_Map):
    def __init__(self, file: Path) -> None:
        super().__init__(file)
        import zarr
        # Through xarray, a path that holds ? or # would be taken for a URL.
        group: Any = zarr.open_group(file, mode="r")
        self.array = group[file.stem]
        self.shape, self.names = self.array.shape, list(group["band"][:])
        if "spatial_ref" in group:
            place = group["spatial_ref"].attrs
            self.transform = [float(number) for number in place["GeoTransform"].split()]
            self.wkt = _wkt(place.get("crs_wkt") or place.get("epsg_code"))

    def read(self, bands: range, lines: slice, samples: slice) -> Any:
        values = self.array.oindex[list(bands), lines, samples]
        return np.where(values == self.array.fill_value, np.nan, values)


class _Parquet(_Map):
    def __init__(self, file: Path) -> None:
        super().__init__(file)
        with self._open() as table:
            footer = table.metadata.metadata or {}
            self.transform = json.loads(footer.get(b"unmix.geotransform", "[]"))
            self.wkt = _wkt(footer.get(b"unmix.crs", b"").decode())
            self.names = table.schema_arrow.names[4 if self.transform else 2:]
            last = table.read_row_group(table.num_row_groups - 1, ["line", "sample"])
            self.shape = (len(self.names), *(column[-1].as_py() + 1 for column in last.columns))

    def _open(self) -> Any:
        import pyarrow.parquet
        return pyarrow.parquet.ParquetFile(self.file)

    def read(self, bands: range, lines: slice, samples: slice) -> Any:
        names = [self.names[band] for band in bands]
        with self._open() as file:
            table = file.read(names)
        return np.stack([table[name].to_numpy().reshape(self.shape[1:])[lines, samples]
                         for name in names])


def _wkt(system: str | None) -> str:
    return str(CRS.from_user_input(system).to_wkt()) if system else ""


FORMATS: dict[str, Callable[[Path], _Map]] = {
    ".img": _Raster, ".tif": _Raster, ".zarr": _Zarr, ".parquet": _Parquet}


class _Backend(BackendEntrypoint):
    def open_dataset(self, filename_or_obj: Any, *, drop_variables: Any = None,
                     materials: Sequence[str] = ()) -> xr.Dataset:
        file = Path(filename_or_obj)
        source = FORMATS[file.suffix](file)
        bands, lines, samples = source.shape
        # Headers and columns cannot hold every name, so the summary's come first.
        coords: dict[str, Any] = {
            "material": list(materials[:bands] if len(materials) >= bands else source.names)}
        variable = xr.Variable(("material", "y", "x"), indexing.LazilyIndexedArray(source))
        if source.transform:
            left, width, row_turn, top, column_turn, height = source.transform
            if row_turn == column_turn == 0:
                coords["x"] = left + width * (np.arange(samples) + 0.5)
                coords["y"] = top + height * (np.arange(lines) + 0.5)
            place = {"GeoTransform": " ".join(map(str, source.transform))}
            coords["spatial_ref"] = ((), 0, place | ({"crs_wkt": source.wkt} if source.wkt else {}))
            variable.encoding["grid_mapping"] = "spatial_ref"
        return xr.Dataset({file.stem: variable}, coords)


def share_grid(one: xr.DataArray, other: xr.DataArray) -> bool:
    """Whether two maps have the same pixels in the same coordinate system."""
    def place(maps: xr.DataArray) -> tuple[Any, ...]:
        stated = maps.coords["spatial_ref"].attrs if "spatial_ref" in maps.coords else {}
        return (maps.dims, maps.shape, stated.get("GeoTransform"),
                stated.get("crs_wkt") and CRS.from_wkt(stated["crs_wkt"]),
                [list(maps[dim].values) for dim in maps.dims[1:]])

    return place(one) == place(other)


def open_map(file: Path, materials: Sequence[str]) -> xr.DataArray:
    """The map by material, y and x."""
    return xr.open_dataarray(file, engine=_Backend, materials=materials)
