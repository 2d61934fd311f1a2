"""Writes small files that once took time or memory out of all proportion."""

import json
import os
import shutil
import sqlite3
import struct
import sys
import zipfile
from pathlib import Path

import numpy as np
import xarray
from osgeo import gdal
from scipy.optimize import nnls

from layers import SQUARE, collection, image, layer, patch, polygon, square

os.chdir(sys.argv[1])
RANDOM = np.random.default_rng(1)
SPECTRA = RANDOM.uniform(0.1, 0.9, (3, 12))
DEEP = 20_000


def mixture(*shape: int) -> np.ndarray:
    return RANDOM.dirichlet([0.5] * 3, shape) @ SPECTRA + RANDOM.normal(0, 0.002, shape + (12,))


def library(name: str, spectra: np.ndarray) -> None:
    np.savetxt(name, np.c_[1:13, spectra.T], "%.17g", ",", comments="",
               header="band," + ",".join(f"m{j}" for j in range(len(spectra))))


def points(name: str, header: str, cells: list[str], lines: int = 32) -> None:
    Path(name).write_text(f"x,y,{header}\n" + "".join(
        f"{500015 + i % 32 * 30},{5799985 - i // 32 % lines * 30},{cell}\n"
        for i, cell in enumerate(cells)))


def workbook(name: str, old: bytes, new: bytes) -> None:
    with zipfile.ZipFile("library.xlsx") as plain, \
            zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as changed:
        for part in plain.namelist():
            changed.writestr(part, plain.read(part).replace(old, new))


def many_spectra(cube: np.ndarray) -> None:
    """With the fractions of ground cover that SciPy finds in the first and the last pixel."""
    many = np.r_[SPECTRA, RANDOM.uniform(0.1, 0.9, (1097, 12))]
    library("many.csv", many)
    weight = 0.01 * np.sort(np.linalg.norm(many, axis=1))[550]
    posed = np.r_[many.T, weight * np.ones((1, 1100)), weight * np.eye(1100)]
    found = [nnls(posed, np.r_[pixel, weight, np.zeros(1100)])[0]
             for pixel in cube.astype("f4")[[0, -1], [0, -1]]]
    Path("many.json").write_text(json.dumps([list(each / each.sum()) for each in found]))


def nested() -> None:
    Path("deep.csv").write_text(
        'name,wkt\na,"' + "GEOMETRYCOLLECTION(" * DEEP + "POINT(1 1)" + ")" * DEEP + '"\n')
    Path("deep.geojson").write_text(
        '{"type": "Polygon", "coordinates": ' + "[" * DEEP + "]" * DEEP + "}")
    Path("deep-tag.geojson").write_text(
        '{"type": "Feature", "properties": {"a": ' + "[" * DEEP + "]" * DEEP + "}}")
    layer("deep.gpkg", [f"POLYGON({SQUARE})"])
    shutil.copy("deep.gpkg", "counts.gpkg")
    for name, shape in (("deep", struct.pack("<BII", 1, 7, 1) * DEEP),
                        ("counts", struct.pack("<BIII", 1, 3, 1, 2 ** 31 - 1))):
        with sqlite3.connect(f"{name}.gpkg") as database:
            triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
            for trigger, in triggers.fetchall():
                database.execute(f'DROP TRIGGER "{trigger}"')
            database.execute("UPDATE zones SET geom = ?", [b"GP\0\1\0\0\0\0" + shape])
    system = 'COMPD_CS["a",' * DEEP + 'LOCAL_CS["b"]' + "]" * DEEP
    layer("deep.shp", [f"POLYGON({SQUARE})"])
    Path("deep.prj").write_text(system)
    for name, field in (("system", f"coordinate system string = {{{system}}}"),
                        ("braces", "wavelength = " + "{" * DEEP + "}" * DEEP)):
        image(name, mixture(4, 4))
        with open(f"{name}.hdr", "a") as header:
            header.write(field + "\n")
    gdal.Translate("deep.tif", "a1.img")
    Path("deep.tif.aux.xml").write_text(
        "<PAMDataset><SRS>" + "<a>" * DEEP + "</a>" * DEEP + "</SRS></PAMDataset>")
    shutil.copytree("steps.zarr", "deep.zarr")
    Path("deep.zarr/.zmetadata").unlink()
    Path("deep.zarr/r/.zattrs").write_text('{"a": ' + "[" * DEEP + "]" * DEEP + "}")


def counts() -> None:
    for name in "rows", "parts", "record":
        layer(f"{name}.shp", [f"POLYGON({SQUARE})"])
    patch("rows.dbf", 4, "<i", 2 ** 31 - 1)
    patch("rows.dbf", 10, "<H", 0)
    patch("parts.shp", 148, "<i", 2 ** 28)
    patch("record.shp", 104, ">i", 2 ** 30 - 1)
    points("ids.csv", "id", [str(i) for i in range(20_000)])
    points("wide.csv", "m0," + ",".join(f"f{c}" for c in range(30_000)), ["0.5"] * 20_000)
    collection("tags.geojson", [
        polygon(square(500000 + i % 8 * 120, 5800000 - i // 8 % 8 * 120, 120),
                name=f"z{i % 64}", m0=0.5, **{f"tag{i // 3}": "x"}) for i in range(30_000)])
    ring = RANDOM.uniform((500000, 5799100), (500900, 5800000), (20_000, 2)).tolist()
    collection("ring.geojson", [polygon(ring + ring[:1])])
    gdal.VectorTranslate("library.xlsx", gdal.OpenEx(
        "CSV:library.csv", open_options=["AUTODETECT_TYPE=YES"]), format="XLSX")
    workbook("cell.xlsx", b">m0<", b">" + b"m" * 100_000_000 + b"<")
    workbook("far.xlsx", b"</sheetData>", b"".join(
        b'<row r="%d"><c r="XFD%d" t="inlineStr"><is><t>note</t></is></c></row>' % (row, row)
        for row in range(20, 5020)) + b"</sheetData>")


def main() -> None:
    library("library.csv", SPECTRA)
    cube = mixture(32, 32)
    image("a1", cube)
    many_spectra(cube)
    for number in range(3):
        image(f"b{number}", RANDOM.uniform(0.1, 0.9, (128, 32, 12)))
    points("training.csv", "cover", [f"c{i % 3}" for i in range(4096)], 128)
    collection("part.geojson", [polygon(square(500000, 5800000, 300))])
    steps = xarray.Dataset({"r": (("time", "y", "x", "band"), mixture(5, 12, 12).astype("f4"))})
    steps.to_zarr("steps.zarr", encoding={"r": {"chunks": (1, 8, 8, 12)}})
    steps.to_zarr("shared.zarr", encoding={"r": {"chunks": (3, 8, 8, 5)}})
    nested()
    counts()


main()
