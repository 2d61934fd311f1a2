"""Zarr stores as zarr-python, xarray and GDAL write them, and version 3 by its specification."""

import itertools
import json
import os
import struct
from typing import Any

import numcodecs
import numpy as np
import xarray
import zarr
from osgeo import gdal, osr

from expectations import expect, finish, start, write

CUBE = np.random.default_rng(1).integers(1, 300, (21, 34, 9))
AXES = "lines,samples,bands"
PLACE = [500000, 30, 0, 4100000, 0, -30]


def plain() -> None:
    blosc = [numcodecs.Blosc(name, 5, shuffle, size)
             for name in ("lz4", "lz4hc", "zlib", "zstd") for shuffle in (0, 1, 2)
             for size in (0, 1000)]
    others = [None, numcodecs.Zlib(), numcodecs.GZip(), numcodecs.Zstd(), numcodecs.LZ4(),
              numcodecs.Blosc(clevel=0)]
    forms = zip(blosc + others, itertools.cycle(["<f4", ">i2", "<u2", ">f8", "<i8"]),
                itertools.cycle([(16, 16, 4), (21, 34, 9), (5, 40, 1), (1, 1, 9), (8, 32, 9),
                                 (7, 11, 3), (21, 1, 1)]))
    for i, (compressor, kind, chunks) in enumerate(forms):
        zarr.array(CUBE.astype(kind), store=f"plain{i}.zarr", compressor=compressor, chunks=chunks,
                   order="CF"[i // 2 % 2], dimension_separator="./"[i % 2])
        expect(f"plain{i}.zarr", CUBE, axes=AXES, format="Zarr 2", quiet=True)
    for fill, value in ((0, 0), (-1, np.nan)):
        array = zarr.create(CUBE.shape, chunks=(7, 34, 9), dtype="i2", fill_value=fill,
                            store=f"unwritten{fill}.zarr")
        array[7:] = CUBE[7:]
        expect(f"unwritten{fill}.zarr", np.where(np.arange(21)[:, None, None] < 7, value, CUBE),
               axes=AXES, notices=["lacks 1 chunk"] if fill == 0 else [])


def refused() -> None:
    zarr.array(CUBE, store="delta.zarr", filters=[numcodecs.Delta("i8")])
    expect("delta.zarr", axes=AXES, refusal="'delta' is not supported")
    zarr.array(CUBE, store="blosclz.zarr", compressor=numcodecs.Blosc("blosclz"))
    expect("blosclz.zarr", axes=AXES, refusal="only lz4")
    for i, codec in enumerate([None, numcodecs.Blosc(), numcodecs.Zstd(), numcodecs.GZip()]):
        zarr.array(CUBE, store=f"cut{i}.zarr", compressor=codec)
        os.truncate(f"cut{i}.zarr/0.0.0", 900)
        expect(f"cut{i}.zarr", axes=AXES, refusal="cannot be decoded")
    zarr.array(CUBE, store="attributes.zarr")
    write("attributes.zarr/.zattrs", '{"scale_factor": 0.0')
    expect("attributes.zarr", axes=AXES, refusal="metadata cannot be read")


def by_xarray() -> None:
    system = osr.SpatialReference()
    system.ImportFromEPSG(32611)
    values = CUBE / 1000
    values[3, 4] = np.nan
    waves = 400.0 + 50 * np.arange(9)
    cube = xarray.DataArray(
        values, dims=("y", "x", "band"), attrs={"grid_mapping": "crs"},
        coords={"x": 500015.0 + 30 * np.arange(34), "y": 4099985.0 - 30 * np.arange(21),
                "band": ("band", waves / 1000, {"units": "um"}),
                "crs": ((), 0, {"crs_wkt": system.ExportToWkt()})})
    packed = {"dtype": "i2", "scale_factor": 0.001, "add_offset": 0.1, "_FillValue": -9999}
    for name, form in {"usual": cube, "turned": cube.transpose("x", "band", "y"),
                       "southern": cube[::-1].expand_dims("time")}.items():
        form.to_dataset(name="r").to_zarr(f"{name}.zarr", encoding={"r": packed})
        for path in (f"{name}.zarr", f"{name}.zarr/r"):
            expect(path, values, transform=PLACE, epsg=32611, wavelengths=waves)
    limits = {"packed": [-100, 190], "unpacked": [0.0, 0.29]}
    for name, valid in limits.items():
        cube.assign_attrs(valid_range=valid).to_dataset(name="r").to_zarr(
            f"{name}.zarr", encoding={"r": packed})
        expect(f"{name}.zarr", np.where(CUBE > 290, np.nan, values))
    bare = cube.drop_vars("crs").copy()
    bare.attrs = {}
    bare.to_dataset(name="r").to_zarr("bare.zarr")
    expect("bare.zarr", values, notices=["will lack its coordinates"])
    bare.assign_coords(x=np.arange(34), y=np.arange(21)).to_dataset(name="r").to_zarr("count.zarr")
    expect("count.zarr", values, quiet=True)
    xarray.Dataset({"a": cube, "b": 2 * cube}).to_zarr("two.zarr", group="g")
    expect("two.zarr", refusal="Choose one with --variable")
    expect("two.zarr", 2 * values, variable="g/b")


def by_gdal() -> None:
    image = gdal.GetDriverByName("MEM").Create("", 34, 21, 9, gdal.GDT_Int16)
    image.SetGeoTransform(PLACE)
    image.SetProjection("EPSG:32611")
    for band in range(9):
        image.GetRasterBand(band + 1).WriteArray(CUBE[:, :, band])
        image.GetRasterBand(band + 1).SetNoDataValue(7)
    gdal.Translate("gdal.zarr", image, format="Zarr", creationOptions=["COMPRESS=ZLIB"])
    expect("gdal.zarr", np.ma.masked_equal(CUBE, 7), transform=PLACE, epsg=32611)


def crc32c(data: bytes) -> bytes:
    value = 0xFFFFFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = (value >> 1) ^ (0x82F63B78 * (value & 1))
    return struct.pack("<I", value ^ 0xFFFFFFFF)


def third_version() -> None:
    """One shard of four transposed chunks, of which the second is absent."""
    def step(name: str, **configuration: Any) -> dict[str, Any]:
        return {"name": name, "configuration": configuration}

    os.makedirs("third.zarr/c/0/0")
    write("third.zarr/zarr.json", json.dumps({
        "zarr_format": 3, "node_type": "array", "shape": CUBE.shape, "data_type": "float32",
        "fill_value": "NaN", "dimension_names": ["y", "x", "band"],
        "attributes": {"_FillValue": "AAAAAAAAHEA="},
        "chunk_grid": step("regular", chunk_shape=[24, 34, 9]),
        "chunk_key_encoding": step("default", separator="/"),
        "codecs": [step(
            "sharding_indexed", chunk_shape=[12, 17, 9],
            codecs=[step("transpose", order=[2, 0, 1]), step("bytes", endian="big"), step("zstd")],
            index_codecs=[step("bytes", endian="little"), step("crc32c")])]}))
    padded = np.pad(CUBE, ((0, 3), (0, 0), (0, 0))).astype(">f4")
    body = index = b""
    for row, column in itertools.product((0, 12), (0, 17)):
        box = padded[row:row + 12, column:column + 17].transpose(2, 0, 1)
        chunk = numcodecs.Zstd().encode(box.tobytes())
        absent = (row, column) == (0, 17)
        index += b"\xff" * 16 if absent else struct.pack("<2Q", len(body), len(chunk))
        body += chunk
    with open("third.zarr/c/0/0/0", "wb") as file:
        file.write(body + index + crc32c(index))
    values = np.where(CUBE == 7, np.nan, CUBE)
    values[:12, 17:] = np.nan
    expect("third.zarr", values, format="Zarr 3")


start()
plain()
refused()
by_xarray()
by_gdal()
third_version()
finish()
