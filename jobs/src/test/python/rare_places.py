"""Writes the mixture of places.py in rarer systems, with references of many forms."""

import json
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

from places import (GRIDS, IMAGE, NAMES, SPECTRA, TRUTH, ZONES, box, inside, layer, raster, shape,
                    system, training)

RECENT = system("+proj=tmerc +lon_0=14.2 +x_0=7e4 +ellps=GRS80").ExportToWkt()[:-1] + (
    ',AUTHORITY["EPSG","10999"]]')
UTM = GRIDS["utm"][1]
# As in places.py, with the file of zones in place of the third item.
GRIDS.update({
    "modis": ("+proj=sinu +R=6371007.181", (9e5, 463, 0, 5.8e6, 0, -463), "geojson", 4326),
    "fiji": (32760, (790000, 1000, 0, 8150000, 0, -1000), "geojson", 4326),
    "upward": (32633, (383000, 30, 0, 5818000, 0, 30), "shp", 4326),
    "heights": (32633, UTM, "shp", "EPSG:25833+7837"),
    "compound": (32633, UTM, "gpkg", 5556),
    "solid": (32633, UTM, "geojson", 4979),
    "recent": (32633, UTM, "gpkg", RECENT),
    "mars": ("+proj=longlat +R=3396190", (70, 0.1, 0, 40, 0, -0.1), "shp", None),
    "mollweide": ("ESRI:54009", (9e5, 100, 0, 5.8e6, 0, -100), "shp", None),
    "polyconic": (5880, (5.5e6, 100, 0, 8e6, 0, -100), "shp", 4674),
    "links": (3140, (5.4e5, 150, 0, 7.1e5, 0, -150), "shp", 4752),
    "israel": (6991, (2e5, 30, 0, 6e5, 0, -30), "geojson", 4326),
    "krovak": (32633, (458000, 30, 0, 5549000, 0, -30), "gpkg", 5513),
})


def zones():
    parts, expected = ZONES["Süd, <b>"], {}
    for grid, (code, t, form, other) in list(GRIDS.items())[8:]:
        raster(f"{grid}.tif", TRUTH @ SPECTRA, grid)
        layer(f"{grid}.{form}", [(parts, {"name": "zone"})], grid, other or code)
        cell = abs(t[1] * t[5]) * system(code).GetLinearUnits() ** 2
        if grid == "mars":
            sines = np.sin(np.radians(t[3] + t[5] * np.arange(len(TRUTH) + 1)))
            cell = 3396190 ** 2 * np.radians(t[1]) * -np.diff(sines)[:, None]
        mask = inside(parts, grid)[IMAGE]
        expected[grid] = [int(mask.sum()), (mask * cell * TRUTH[..., 0]).sum()]
    Path("expected.json").write_text(json.dumps(expected))
    raster("utm.tif", TRUTH @ SPECTRA)


def table(name, header, row, code=4326):
    """Three pure pixels, then three mixed ones."""
    to = osr.CoordinateTransformation(system(32633), system(code))
    Path(name).write_text(header + "\n" + "".join(
        row.format(*to.TransformPoint(*shape((s + 0.5, n + 0.5)).GetPoint()), id=s,
                   name=NAMES[TRUTH[n, s].argmax()], grass=TRUTH[n, s, 0]) + "\n"
        for n in ((7, 40) if "{grass" in row else (7,)) for s in (6, 18, 30)))


def tables():
    table("gbif.csv", "cover,decimalLatitude,decimalLongitude", "{name},{1},{0}")
    table("errors.csv", "cover,lat_error,lon_error,lat,lon", "{name},3,4,{1},{0}")
    table("years.csv", "cover,lat,lon,cover2018,cover2019,cover2020", "{name},{1},{0},a,b,c")
    table("datum.csv", "cover,lat,lon,epsg", "{name},{1},{0},4314", 4314)
    table("both.csv", "cover,lat,lon,x,y,epsg", "{name},{1},{0},1,2,32633")
    table("grouped.csv", "cover;x;y", "{name};{0:,.1f};{1:,.1f}", 32633)
    table("percent.csv", "lat,lon,grass", "{1},{0},{grass:.6%}")
    table("spectra.csv", "lat,lon,grass,B2,B3,B4", "{1},{0},{grass},1,2,3")
    for name, missing in (("blank.csv", ""), ("marked.csv", "-1")):
        table(name, "lat,lon,grass", "{1},{0},{grass}")
        with open(name, "a") as file:
            file.write(Path(name).read_text().split()[1].rsplit(",", 1)[0] + f",{missing}\n")
    points = ",".join("({} {})".format(*shape((s + 0.5, 7.5)).GetPoint()) for s in (5, 6, 7))
    Path("several.csv").write_text(f'cover,wkt\ngrass,"MULTIPOINT({points})"\n')
    layer("twice.gpkg", [([[box(4, 4, 11.6, 12)]], {"cover": "grass"})] * 2, code=32633)


def rasters():
    pure = np.where(TRUTH.max(2) == 1, TRUTH.argmax(2) + 1, 0)[..., None]
    raster("floats.tif", pure)
    raster("codes.tif", 10 * pure, kind=gdal.GDT_Byte)
    raster("one.tif", TRUTH[..., :1])
    raster("filled.tif", np.where(pure > 0, -5000, TRUTH), names=NAMES)
    raster("cloudy.tif", np.where(pure == 1, np.nan, TRUTH @ SPECTRA))
    raster("nowhere.tif", TRUTH, names=NAMES).SetSpatialRef(None)
    raster("unplaced.tif", TRUTH @ SPECTRA).SetSpatialRef(None)
    for name, values in (("zeros.tif", TRUTH * (pure > 0)), ("zero.tif", TRUTH[..., :1])):
        file = raster(name, values, names=NAMES)
        file.GetRasterBand(1).SetNoDataValue(0)
    raster("strips.tif", np.tile(TRUTH @ SPECTRA, (5, 1, 8)))
    gdal.Translate("tiles.tif", "strips.tif", creationOptions=["TILED=YES", "BLOCKYSIZE=240"])
    rows = gdal.RasterAttributeTable()
    rows.CreateColumn("Value", gdal.GFT_Integer, gdal.GFU_MinMax)
    rows.CreateColumn("Class", gdal.GFT_String, gdal.GFU_Name)
    for row, name in enumerate(NAMES):
        rows.SetValueAsInt(row, 0, 90 - 10 * row)
        rows.SetValueAsString(row, 1, name)
    file = raster("attributes.tif", 100 - 10 * pure, kind=gdal.GDT_Byte)
    file.GetRasterBand(1).SetDefaultRAT(rows)


for part in (training, zones, tables, rasters):
    part()
