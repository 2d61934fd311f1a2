"""Writes one mixture on several map grids, polygons in several formats, and GDAL's areas."""

import json
import os
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
os.chdir(sys.argv[1])
LINES, SAMPLES = 60, 70
MARGIN, SIDE = 10, 172
IMAGE = np.s_[MARGIN:MARGIN + LINES, MARGIN:MARGIN + SAMPLES]
RANDOM = np.random.default_rng(3)
NAMES = ["grass", "water", "=Bäume"]
SPECTRA = RANDOM.uniform(0.05, 0.6, (3, 8))
TRUTH = RANDOM.dirichlet([1, 1, 1], (LINES, SAMPLES))
for material in range(3):
    TRUTH[4:12, 4 + 12 * material:12 + 12 * material] = np.eye(3)[material]
VALID = np.ones((LINES, SAMPLES), bool)
VALID[30:33, 10:50] = False
# Name: system, transform, whether a cell's area on the map is that on the ground, zones' system.
GRIDS = {
    "utm": (32633, (383000, 30, 0, 5818000, 0, -30), True, 4326),
    "rotated": (32633, (383000, 26, 15, 5818000, 15, -26), True, 3035),
    "degrees": (4326, (5, 0.2, 0, 62, 0, -0.2), False, 3857),
    "pacific": (4326, (200, 0.01, 0, 22, 0, -0.01), False, 32604),
    "mercator": (3857, (1.2e6, 3000, 0, 8e6, 0, -3000), False, 25832),
    "feet": (2263, (1e6, 100, 0, 2e5, 0, -100), True, 4269),
    "british": (32630, (6e5, 200, 0, 5.8e6, 0, -200), True, 27700),
    "polar": (3413, (-3e5, 1e4, 0, -1e6, 0, -1e4), False, 3995),
}


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


ZONES = {"Süd, <b>": [[box(3.2, 20.3, 50.7, 55.1), box(10.4, 25.2, 20.6, 40.8)]],
         "=1+1": [[[(-9.1, 3.3), (80.2, 30.4), (20.3, 70.6), (-9.1, 3.3)]]],
         "twin": [[box(55.2, 2.2, 60.9, 9.7)], [box(62.1, 40.3, 69.2, 58.8)[::-1]]],
         "away": [[box(150, 150, 160, 160)]]}


def system(code):
    result = osr.SpatialReference()
    result.SetFromUserInput(f"EPSG:{code}" if isinstance(code, int) else code)
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


def raster(name, values, grid="utm", names=(), kind=gdal.GDT_Float32, transform=None):
    code, own = GRIDS[grid][:2]
    file = gdal.GetDriverByName("GTiff").Create(name, *values.shape[1::-1], values.shape[2], kind)
    file.SetGeoTransform(transform or own)
    file.SetSpatialRef(system(code))
    for band in range(values.shape[2]):
        file.GetRasterBand(band + 1).WriteArray(values[:, :, band])
        file.GetRasterBand(band + 1).SetDescription(names[band] if names else "")
    return file


def shape(parts, grid="utm"):
    """A multipolygon, or a point, from the samples and lines of a grid."""
    def place(corner):
        return gdal.ApplyGeoTransform(GRIDS[grid][1], *corner)
    return ogr.CreateGeometryFromJson(json.dumps(
        {"type": "Point", "coordinates": place(parts)} if isinstance(parts, tuple) else
        {"type": "MultiPolygon",
         "coordinates": [[list(map(place, ring)) for ring in part] for part in parts]}))


def layer(name, features, grid="utm", code=4326, title="layer", options=()):
    driver = {"shp": "ESRI Shapefile", "gpkg": "GPKG", "geojson": "GeoJSON"}[name.split(".")[1]]
    file = ogr.Open(name, 1) if Path(name).exists() else (
        ogr.GetDriverByName(driver).CreateDataSource(name))
    kind = ogr.wkbPoint if isinstance(features[0][0], tuple) else ogr.wkbMultiPolygon
    out = file.CreateLayer(title, system(code), kind, options=list(options))
    for field in features[0][1]:
        out.CreateField(ogr.FieldDefn(field))
    for parts, fields in features:
        feature = ogr.Feature(out.GetLayerDefn())
        geometry = shape(parts, grid)
        if kind != ogr.wkbPoint:
            # Edges are straight in the layer's system, and the expected pixels in the image's.
            geometry.Segmentize(abs(GRIDS[grid][1][1]) / 2)
        geometry.Transform(osr.CoordinateTransformation(system(GRIDS[grid][0]), system(code)))
        feature.SetGeometry(geometry)
        for field, value in fields.items():
            feature[field] = value
        out.CreateFeature(feature)


def continued(grid):
    """The transform of a grid that reaches past the image on all sides."""
    t = GRIDS[grid][1]
    x, y = gdal.ApplyGeoTransform(t, -MARGIN, -MARGIN)
    return x, t[1], t[2], y, t[4], t[5]


def ground(grid):
    code, _, faithful = GRIDS[grid][:3]
    t = continued(grid)
    if faithful:
        cell = abs(t[1] * t[5] - t[2] * t[4]) * system(code).GetLinearUnits() ** 2
        return np.full((SIDE, SIDE), cell)
    equal = osr.CoordinateTransformation(system(code), system(6931))
    corners = np.array([equal.TransformPoints([gdal.ApplyGeoTransform(t, s, n) for s in range(
        SIDE + 1)]) for n in range(SIDE + 1)])[:, :, :2]
    one, other = corners[1:, 1:] - corners[:-1, :-1], corners[1:, :-1] - corners[:-1, 1:]
    return abs(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]) / 2


def inside(parts, grid):
    mask = raster("/vsimem/mask.tif", np.zeros((SIDE, SIDE, 1)), grid, transform=continued(grid))
    file = ogr.GetDriverByName("Memory").CreateDataSource("")
    polygons = file.CreateLayer("", system(GRIDS[grid][0]))
    feature = ogr.Feature(polygons.GetLayerDefn())
    feature.SetGeometry(shape(parts, grid))
    polygons.CreateFeature(feature)
    gdal.RasterizeLayer(mask, [1], polygons, burn_values=[1])
    return mask.ReadAsArray() > 0


def zones():
    features = [(parts, {"district": name}) for name, parts in ZONES.items()]
    expected = {}
    for grid in GRIDS:
        raster(f"{grid}.tif", np.where(VALID[..., None], TRUTH @ SPECTRA, np.nan), grid)
        layer(f"{grid}.geojson", features, grid, GRIDS[grid][3])
        layer(f"{grid}.shp", features, grid, GRIDS[grid][3], options=["ENCODING=CP850"])
        layer(f"{grid}.gpkg", [((1, 1), {"district": "seat"}), ((2, 2), {"district": "mill"})],
              grid, title="seats")
        layer(f"{grid}.gpkg", features, grid, GRIDS[grid][3], "districts")
        valid, cells = np.zeros((SIDE, SIDE), bool), ground(grid)
        valid[IMAGE] = VALID
        masks = {"all": valid, **{name: inside(parts, grid) for name, parts in ZONES.items()}}
        expected[grid] = {name: [int((mask & valid).sum()),
                                 *np.einsum("ls,lsm", (mask * valid * cells)[IMAGE], TRUTH),
                                 cells[mask].sum()] for name, mask in masks.items()}
    Path("expected.json").write_text(json.dumps(expected))
    layer("aoi.geojson", features[:1])
    layer("away.geojson", features[-1:])
    layer("bow.geojson", [features[0], ([[[(0, 0), (9, 9), (9, 0), (0, 9), (0, 0)]]], {})])
    layer("bare.shp", features)
    Path("bare.prj").unlink()
    for name, driver, options in (("tiled.tif", "GTiff", ["TILED=YES", "BLOCKXSIZE=16"]),
                                  ("bsq.img", "ENVI", []),
                                  ("bip.img", "ENVI", ["INTERLEAVE=BIP"]), ("z.zarr", "Zarr", [])):
        gdal.Translate(name, "utm.tif", format=driver, creationOptions=options)
    gdal.Translate("large.tif", "utm.tif", width=301, height=555)
    for date in ("2021-06-01", "2020-05-01"):
        gdal.Translate(f"scene_{date}.tif", "utm.tif")


def training():
    Path("library.csv").write_text("name," + ",".join(f"band {b}" for b in range(1, 9)) + "".join(
        f"\n{name}," + ",".join(map(str, row)) for name, row in zip(NAMES, SPECTRA)))
    Path("water.csv").write_text("name,cover," + ",".join(f"band {b}" for b in range(1, 9))
                                 + "\npond,water," + ",".join(map(str, 1e4 * SPECTRA[1])))
    # Each reaches most of a pixel into the mixtures around its pure patch.
    plots = [([[box(3.2 + 12 * j, 3.2, 12.8 + 12 * j, 12.8)]], {"cover": name, "colour": colour})
             for j, (name, colour) in enumerate(zip(NAMES, ["", "", "#102030"]))]
    sliver = ([[box(50.2, 20.2, 50.8, 20.8)]], {"cover": NAMES[0], "colour": ""})
    layer("train.gpkg", [*plots, sliver], code=25833)
    layer("land.shp", plots[::2])
    layer("points.geojson", [((6.5 + 12 * j, 7.5), {"cover": n}) for j, n in enumerate(NAMES)])
    for name, code, header in (("lonlat.csv", 4326, "Longitude;Lat"), ("xy.csv", 32633, "x;y")):
        points = osr.CoordinateTransformation(system(32633), system(code)).TransformPoints(
            [shape((6.5 + 12 * j, 7.5)).GetPoint() for j in range(3)])
        Path(name).write_text(f"cover;{header}\n" + "".join(
            f"{n};{x};{y}\n".replace(".", ",") for n, (x, y, _) in zip(NAMES, points)))


def references():
    t = GRIDS["utm"][1]
    wide = np.pad(TRUTH, ((5, 2), (3, 9), (0, 0)), constant_values=0.3)[:, :, ::-1]
    raster("wide.tif", wide, names=[name.upper() for name in NAMES[::-1]],
           transform=(t[0] - 90, 30, 0, t[3] + 150, 0, -30))
    raster("far.tif", TRUTH, names=NAMES, transform=(t[0] + 30000, *t[1:]))
    raster("fine.tif", 100 * TRUTH.repeat(3, 0).repeat(3, 1), names=NAMES,
           transform=(t[0], 10, 0, t[3], 0, -10))
    noisy = TRUTH + RANDOM.normal(0.02, 0.05, TRUTH.shape)
    raster("noisy.tif", noisy[:, :, :1], names=NAMES[:1])
    truth, mapped = noisy[VALID][:, 0], TRUTH[VALID][:, 0]
    Path("noisy.json").write_text(json.dumps({
        "rmse": np.sqrt(np.mean((mapped - truth) ** 2)), "bias": np.mean(mapped - truth),
        "r2": np.corrcoef(truth, mapped)[0, 1] ** 2, "constantRmse": truth.std()}))
    classes = raster("classes.tif", np.where(TRUTH.max(2) == 1, TRUTH.argmax(2) + 1, 0)[..., None],
                     kind=gdal.GDT_Byte)
    classes.GetRasterBand(1).SetCategoryNames(["Unclassified", *NAMES])
    layer("pure.shp", [([[box(4 + 12 * j, 4, 12 + 12 * j, 12)]], {"cover": name})
                       for j, name in enumerate(NAMES)])
    layer("plots.geojson", [
        ([[box(s, 40, s + 2, 42)]], {"grass": str(TRUTH[40:42, s:s + 2, 0].mean())})
        for s in range(0, 20, 4)])


if __name__ == "__main__":
    zones()
    training()
    references()
