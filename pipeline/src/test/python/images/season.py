"""Writes two seasons of Landsat and Sentinel-2 as a STAC search result, with the truth.

    season.py DIR          search.json and its assets, library.csv, paddocks.geojson and truth.csv
    season.py DIR large    large.json, one Item of many tiles, and field.geojson, 1% of it

Three spectra are mixed, in fractions that change with the season. Each of six overpasses has a
cloud of its own, and two tiles that overlap, in the UTM zones 54 and 55. Each has the layout of
another catalogue.
"""

import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array, ogr, osr

Array = Any
Json = dict[str, Any]

gdal.UseExceptions()
RANDOM = np.random.default_rng(35)
LONGITUDE, LATITUDE = 144.0, -25.0
# The ground's own coordinates are metres east and north of that place.
GROUND = f"+proj=laea +lon_0={LONGITUDE} +lat_0={LATITUDE} +datum=WGS84"
NANOMETRES = np.arange(400, 2501, 5)
KNOTS = [400, 500, 555, 675, 760, 1100, 1450, 1650, 1950, 2200, 2500]
SPECTRA = {
    name: np.interp(NANOMETRES, KNOTS, values)
    for name, values in {
        "green": [.02, .03, .09, .03, .48, .50, .14, .24, .05, .10, .03],
        "dry": [.04, .09, .13, .20, .27, .42, .36, .40, .24, .22, .15],
        "soil": [.04, .07, .12, .26, .31, .35, .40, .45, .42, .47, .40]}.items()}
# By band: its name in Earth Search, its centre and its width in nanometres, and its pixel size.
MSI = {"B01": ("coastal", 442.7, 21, 60), "B02": ("blue", 492.4, 66, 10),
       "B03": ("green", 559.8, 36, 10), "B04": ("red", 664.6, 31, 10),
       "B05": ("rededge1", 704.1, 15, 20), "B06": ("rededge2", 740.5, 15, 20),
       "B07": ("rededge3", 782.8, 20, 20), "B08": ("nir", 832.8, 106, 10),
       "B8A": ("nir08", 864.7, 21, 20), "B09": ("nir09", 945.1, 20, 60),
       "B11": ("swir16", 1613.7, 91, 20), "B12": ("swir22", 2202.4, 175, 20)}
OLI = {"SR_B1": ("coastal", 443.0, 16, 30), "SR_B2": ("blue", 482.0, 60, 30),
       "SR_B3": ("green", 561.4, 57, 30), "SR_B4": ("red", 654.6, 37, 30),
       "SR_B5": ("nir08", 864.7, 28, 30), "SR_B6": ("swir16", 1608.9, 85, 30),
       "SR_B7": ("swir22", 2200.7, 187, 30)}
# West, south, east and north on the ground. The middle one lies in both tiles.
PADDOCKS = {"Creek": (-1500, -700, -600, 600), "Middle": (-450, -650, 450, 700),
            "Ridge": (600, -600, 1500, 650)}
COG = "image/tiff; application=geotiff; profile=cloud-optimized"


@dataclass(frozen=True)
class Overpass:
    """`added` is the 1000 that Sentinel-2's numbers may hold, and `cloud` is a centre."""

    layout: str
    platform: str
    time: str
    cloud: tuple[int, int]
    baseline: str = ""
    added: int = 0


OVERPASSES = [
    Overpass("planetary", "Sentinel-2A", "2021-12-10T00:31:09", (-1000, 200), "03.01"),
    Overpass("raster", "landsat-8", "2022-01-05T00:14:40", (0, -200)),
    Overpass("planetary", "Sentinel-2B", "2022-02-08T00:31:05", (1000, 100), "04.00", 1000),
    Overpass("earthsearch", "sentinel-2a", "2022-03-10T00:31:12", (900, -300), "04.00"),
    Overpass("usgs", "LANDSAT_9", "2022-04-03T00:14:31", (-900, -100)),
    Overpass("1.1", "sentinel-2b", "2022-05-09T00:31:07", (100, 300), "04.00", 1000)]


def converted(source: str, target: str, x: Array, y: Array) -> tuple[Array, Array]:
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, text in zip(systems, (source, target)):
        system.SetFromUserInput(text)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.array(osr.CoordinateTransformation(*systems).TransformPoints(
        np.column_stack([np.ravel(x), np.ravel(y)]).astype(float)))
    return points[:, 0].reshape(np.shape(x)), points[:, 1].reshape(np.shape(x))


def polygon(system: str, west: float, south: float, east: float, north: float) -> Json:
    ring = converted(system, "EPSG:4326", np.array([west, east, east, west, west]),
                     np.array([south, south, north, north, south]))
    return {"type": "Polygon", "coordinates": [np.column_stack(ring).tolist()]}


def fractions(x: Array, y: Array, summer: bool) -> Array:
    green = (0.5 if summer else 0.22) + 0.15 * np.sin(x / 500) * np.cos(y / 400)
    dry = (1 - green) * ((0.4 if summer else 0.6) + 0.2 * np.cos(x / 700 + y / 300))
    return np.array([green, dry, 1 - green - dry])


@dataclass(frozen=True)
class Tile:
    """A square of `size` metres."""

    system: str
    west: float
    north: float
    size: int

    def ground(self, pixel: int) -> tuple[Array, Array]:
        """Of the pixels' centres. So small a tile is affine on the ground."""
        x, y = converted(self.system, GROUND, self.west + np.array([0, self.size, 0]),
                         self.north - np.array([0, 0, self.size]))
        across, down = np.meshgrid(*[np.arange(pixel / 2, self.size, pixel) / self.size] * 2)
        return (x[0] + across * (x[1] - x[0]) + down * (x[2] - x[0]),
                y[0] + across * (y[1] - y[0]) + down * (y[2] - y[0]))

    def write(self, path: str, values: Array, pixel: int, nodata: int) -> None:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        image = gdal_array.OpenArray(values)
        image.SetGeoTransform([self.west, pixel, 0, self.north, 0, -pixel])
        image.SetProjection(self.system)
        image.GetRasterBand(1).SetNoDataValue(nodata)
        gdal.GetDriverByName("COG").CreateCopy(path, image, options=[
            "COMPRESS=DEFLATE", "LEVEL=1", "PREDICTOR=YES", "RESAMPLING=NEAREST",
            f"BLOCKSIZE={256 if pixel == 10 else 128}"])


def tile_at(epsg: int, east: float, size: int) -> Tile:
    x, y = converted(GROUND, f"EPSG:{epsg}", np.array([east]), np.array([0]))
    return Tile(f"EPSG:{epsg}", (x[0] - size / 2) // 60 * 60, (y[0] + size / 2) // 60 * 60, size)


def described(overpass: Overpass, band: str, common: str, centre: float, width: int) -> Json:
    """What an asset says of its band in each layout."""
    scale, offset = (1e-4, -0.1) if overpass.baseline else (2.75e-5, -0.2)
    rounded = round(centre / 1000, 3 if overpass.baseline else 2)
    light = {"common_name": common, "center_wavelength": rounded,
             "full_width_half_max": width / 1000}
    if overpass.layout == "1.1":
        return {"bands": [{"name": band, **{"eo:" + key: each for key, each in light.items()}}],
                "nodata": 0, "raster:scale": scale, "raster:offset": offset}
    if overpass.layout == "usgs":
        return {"eo:bands": [{"name": band[3:], "common_name": common,
                              "center_wavelength": rounded}]}
    if overpass.layout == "planetary":
        return {"eo:bands": [{"name": band, **light}]}
    return {"eo:bands": [{"name": common if overpass.baseline else "OLI_" + band[3:], **light}],
            "raster:bands": [{"nodata": 0, "scale": scale, "offset": offset}]}


def item(overpass: Overpass, tile: Tile, number: int) -> Json:
    day, msi = overpass.time[:10].replace("-", ""), bool(overpass.baseline)
    start = day + "T" + overpass.time[11:].replace(":", "")
    square = ["T54JZT", "T55JBN"][number]
    name = (f"S2{overpass.platform[-1].upper()}_MSIL2A_{start}_R016_{square}" if msi
            else f"LC0{overpass.platform[-1]}_L2SP_09507{7 + number}_{day}_{day}_02_T1")
    summer = overpass.time < "2022-03"
    assets: Json = {}

    def add(key: str, band: str, values: Array, pixel: int, nodata: int, more: Json) -> None:
        file = (f"{band}.tif" if overpass.layout == "earthsearch"
                else f"{square}_{start}_{band}_{pixel}m.tif" if msi else f"{name}_{band}.TIF")
        tile.write(f"assets/{name}/{file}", values, pixel, nodata)
        assets[key] = {"href": f"./assets/{name}/{file}", "type": COG, "gsd": pixel, **more}

    grounds = {pixel: tile.ground(pixel) for pixel in ((10, 20, 60) if msi else (30,))}
    mixtures = {pixel: fractions(x, y, summer) for pixel, (x, y) in grounds.items()}
    distances = {pixel: np.hypot(x - overpass.cloud[0], y - overpass.cloud[1])
                 for pixel, (x, y) in grounds.items()}
    for band, (common, centre, width, pixel) in (MSI if msi else OLI).items():
        inside = centre + width * np.arange(-0.495, 0.5, 0.01)
        seen = [np.interp(inside, NANOMETRES, each).mean() for each in SPECTRA.values()]
        clear = np.tensordot(seen, mixtures[pixel], 1)
        values = np.where(distances[pixel] < 300, 0.7, clear) + RANDOM.normal(0, 5e-4, clear.shape)
        numbers = values * 1e4 + overpass.added if msi else (values + 0.2) / 2.75e-5
        add(band if overpass.layout in ("planetary", "1.1") else common, band,
            np.rint(numbers).astype("u2"), pixel, 0,
            described(overpass, band, common, centre, width))
    if msi:
        add("scl" if overpass.layout == "earthsearch" else "SCL", "SCL",
            np.where(distances[20] < 320, 9, 5).astype("u1"), 20, 0, {})
    else:
        add("qa_pixel", "QA_PIXEL",
            np.where(distances[30] < 320, 22280, 21824).astype("u2"), 30, 1, {})
    second = int(overpass.time[-2:]) + 9 * number
    properties: Json = {"datetime": f"{overpass.time[:-2]}{second:02}.024Z",
                        "platform": overpass.platform}
    if msi:
        properties["s2:processing_baseline"] = overpass.baseline
    if overpass.layout == "earthsearch":
        properties["earthsearch:boa_offset_applied"] = True
    outline = polygon(tile.system, tile.west, tile.north - tile.size,
                      tile.west + tile.size, tile.north)
    west, east, south, north = ogr.CreateGeometryFromJson(json.dumps(outline)).GetEnvelope()
    return {"type": "Feature", "stac_version": "1.1.0" if overpass.layout == "1.1" else "1.0.0",
            "id": name, "geometry": outline, "bbox": [west, south, east, north],
            "properties": properties, "links": [], "assets": assets}


def collection(name: str, features: list[Json]) -> None:
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def places(name: str, boxes: dict[str, tuple[int, int, int, int]]) -> None:
    collection(name, [{"type": "Feature", "properties": {"name": label},
                       "geometry": polygon(GROUND, *box)} for label, box in boxes.items()])


def seasons() -> None:
    collection("search.json", [
        # Landsat has northern zones, with negative northings, in the south too.
        item(overpass, tile_at((32754 if overpass.baseline else 32654) + number, east, 2400),
             number)
        for overpass in OVERPASSES for number, east in enumerate((-750, 750))])
    places("paddocks.geojson", PADDOCKS)
    rows = ["season,zone,material,hectares"]
    for season in ("summer", "autumn"):
        for zone, (west, south, east, north) in PADDOCKS.items():
            x, y = np.meshgrid(np.arange(west + 5, east, 10), np.arange(south + 5, north, 10))
            rows += [f"{season},{zone},{material},{cover.sum() / 100:.4f}"
                     for material, cover in zip(SPECTRA, fractions(x, y, season == "summer"))]
    Path("truth.csv").write_text("\n".join(rows) + "\n")


def large() -> None:
    """As many tiles across as a real one has, whose offset only its pixels settle."""
    overpass = Overpass("earthsearch", "sentinel-2a", "2022-03-11T00:31:12", (0, 9000), "04.00")
    feature = item(overpass, tile_at(32754, 0, 27480), 0)
    feature["properties"]["earthsearch:boa_offset_applied"] = False
    Path("large.json").write_text(json.dumps(feature))
    places("field.geojson", {"Field": (-10700, 2000, -7952, 4748)})


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    os.chdir(sys.argv[1])
    np.savetxt("library.csv", np.column_stack([NANOMETRES, *SPECTRA.values()]), "%.6g", ",",
               header=",".join(["wavelength", *SPECTRA]), comments="")
    if sys.argv[2:] == ["large"]:
        large()
    else:
        seasons()
