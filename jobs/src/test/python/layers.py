"""Writes layers and tables as people save them, and what GDAL reads in those that it can."""

import json
import os
import struct
import sys
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
UTM = osr.SpatialReference()
UTM.ImportFromEPSG(32633)
CRS = {"type": "name", "properties": {"name": "EPSG:32633"}}
SQUARE = "(500000 5800000,500300 5800000,500300 5799700,500000 5799700,500000 5800000)"
CURVED = [
    f"MULTISURFACE(({SQUARE}))",
    f"MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE({SQUARE})))",
    "CURVEPOLYGON(CIRCULARSTRING(500000 5800000,500200 5800000,500000 5800000))",
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,-30 50,40 10),(40 10,0 0)))",
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(40 10,-30 50,0 0,20 -4,40 10)))",
    "CURVEPOLYGON(CIRCULARSTRING(0 0,5 0,10 0,10 5,10 10,5 5,0 0))",
    f"CURVEPOLYGON({SQUARE},CIRCULARSTRING(500100 5799800,500150 5799800,500100 5799800))",
    "POLYGON ZM ((0 0 1 2,9 0 1 2,9 9 1 2,0 0 1 2))",
    "GEOMETRYCOLLECTION M (POLYGON M ((0 0 1,9 0 1,9 9 1,0 0 1)))",
]


def layer(name: str, shapes: list[str], label: str = "zone") -> None:
    driver = "GPKG" if name.endswith("gpkg") else "ESRI Shapefile"
    source = ogr.GetDriverByName(driver).CreateDataSource(name)
    made = source.CreateLayer("zones", UTM)
    made.CreateField(ogr.FieldDefn("name"))
    for shape in shapes:
        feature = ogr.Feature(made.GetLayerDefn())
        feature["name"] = label
        feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        made.CreateFeature(feature)


def polygon(ring: list[Any], **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": "Polygon", "coordinates": [ring]}}


def square(x: float, y: float, side: float) -> list[Any]:
    return [[x, y], [x + side, y], [x + side, y - side], [x, y - side], [x, y]]


def collection(name: str, features: list[Any]) -> None:
    Path(name).write_text(
        json.dumps({"type": "FeatureCollection", "crs": CRS, "features": features}))


def image(name: str, cube: Any) -> None:
    """Takes lines, samples and bands, and puts them at 500000, 5800000 in pixels of 30 m."""
    cube.astype("<f4").tofile(f"{name}.img")
    Path(f"{name}.hdr").write_text(
        "ENVI\nlines = {}\nsamples = {}\nbands = {}\n".format(*cube.shape)
        + "data type = 4\ninterleave = bip\nbyte order = 0\n"
        + "map info = {UTM,1,1,500000,5800000,30,30,33,North,WGS-84}\n")


def patch(name: str, at: int, form: str, *values: Any) -> None:
    data = bytearray(Path(name).read_bytes())
    struct.pack_into(form, data, at, *values)
    Path(name).write_bytes(data)


def code_pages() -> dict[str, str]:
    """By language driver, the name that GDAL reads."""
    layer("page.shp", [f"POLYGON({SQUARE})"], "abcd")
    patch("page.dbf", Path("page.dbf").read_bytes().index(b"abcd"), "4s", b"\xc8\xd3\xc4\xc5")
    names = {}
    for driver in range(1, 256):
        patch("page.dbf", 29, "B", driver)
        source = ogr.Open("page.shp")
        if source[0].TestCapability(ogr.OLCStringsAsUTF8):
            names[str(driver)] = source[0].GetNextFeature()["name"]
    return names


def main() -> None:
    layer("curved.gpkg", CURVED)
    areas = [ogr.CreateGeometryFromWkt(text).GetLinearGeometry(0.01).GetArea() for text in CURVED]
    Path("expected.json").write_text(json.dumps({"areas": areas, "names": code_pages()}))
    layer("oem.shp", [f"POLYGON({SQUARE})"])
    Path("oem.cpg").write_text("OEM")
    Path("points.csv").write_text("Survey,,\nx,y,name\nm,m,-\n500015.5,5799985,a\n7,8,b\n")
    gdal.VectorTranslate("points.xlsx", "points.csv", format="XLSX")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    main()
