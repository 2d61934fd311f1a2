"""Writes scenes for composites, and checks a composite against gdalwarp with NumPy's medoid.

    composites.py scenes DIRECTORY NAME,EPSG,LONGITUDE,LATITUDE,CELL,SIDE...
    composites.py check COMPOSITE RESULT[+RESULT of the same overpass]...
"""

import json
import sys
import zlib
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
NO_DATA = -9999
NAMES = ["grass", "litter", "soil"]
SPECTRA = np.array([[.04, .08, .05, .45, .22, .1], [.1, .14, .2, .3, .42, .25],
                    [.12, .2, .33, .36, .4, .5]])


def system(text: str) -> osr.SpatialReference:
    made = osr.SpatialReference()
    made.SetFromUserInput(text)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def scenes(directory: Path, specs: list[str]) -> None:
    """Each pixel has fractions of its own, so that one from the wrong place shows."""
    directory.mkdir(exist_ok=True)
    for name, order in ("spectra.csv", [0, 1, 2]), ("reordered.csv", [2, 0, 1]):
        np.savetxt(directory / name, np.c_[1:7, SPECTRA[order].T], "%g", ",", comments="",
                   header=",".join(["band"] + [NAMES[j] for j in order]))
    for spec in specs:
        name, code, *numbers = spec.split(",")
        longitude, latitude, cell, side = *map(float, numbers[:3]), int(numbers[3])
        random = np.random.default_rng(zlib.crc32(name.encode()))
        pixels = random.dirichlet(random.uniform(1, 4, 3), (side, side)) @ SPECTRA
        pixels += random.normal(0, 0.001, pixels.shape)
        top, left = random.integers(0, side - side // 5, 2)
        pixels[top:top + side // 5, left:left + side // 5] = NO_DATA

        target = system("EPSG:" + code)
        x, y, _ = osr.CoordinateTransformation(system("EPSG:4326"), target).TransformPoint(
            longitude, latitude)
        image = gdal.GetDriverByName("GTiff").Create(
            str(directory / f"{name}.tif"), side, side, 6, gdal.GDT_Float32)
        image.SetSpatialRef(target)
        image.SetGeoTransform([cell * (x // cell - side // 2), cell, 0,
                               cell * (y // cell + side // 2), 0, -cell])
        image.WriteArray(pixels.transpose(2, 0, 1))
        for band in range(6):
            image.GetRasterBand(band + 1).SetNoDataValue(NO_DATA)
        image = None


def opened(result: Path) -> tuple[gdal.Dataset, list[str]]:
    summary = json.loads((result / "summary.json").read_text())
    return gdal.Open(str(result / summary["files"][0])), summary["materials"]


def warped(result: Path, grid: gdal.Dataset, names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """A result on the grid, and the pixels whose converted centres lie near an edge of its own."""
    maps, own = opened(result)
    target = gdal.GetDriverByName("MEM").CreateCopy("", grid)
    target.WriteArray(np.full((len(names), grid.RasterYSize, grid.RasterXSize), NO_DATA, "f4"))
    gdal.Warp(target, maps, errorThreshold=0, warpOptions=["SAMPLE_GRID=YES", "SOURCE_EXTRA=9"])
    values = target.ReadAsArray()[[own.index(name) for name in names]]

    lines, samples = np.indices(values.shape[1:]) + 0.5
    places = np.array(gdal.Transformer(grid, maps, []).TransformPoints(
        0, np.c_[samples.ravel(), lines.ravel()].tolist())[0])[:, :2].reshape(*lines.shape, 2)
    inside = ((places > -1) & (places < [maps.RasterXSize + 1, maps.RasterYSize + 1])).all(2)
    near = inside & (abs(places - np.rint(places)) < 1 / 8).any(2)
    return (np.where(values == NO_DATA, np.nan, values),
            near & (not maps.GetSpatialRef().IsSame(grid.GetSpatialRef())))


def check(composite: Path, overpasses: list[str]) -> None:
    """Prints how many pixels are compared, how many of those differ, and the largest count."""
    grid, names = opened(composite)
    layers, unsure = [], np.zeros((grid.RasterYSize, grid.RasterXSize), bool)
    for overpass in overpasses:
        layers.append(np.nan)
        for result in overpass.split("+"):
            values, near = warped(Path(result), grid, names)
            layers[-1] = np.where(np.isnan(layers[-1]), values, layers[-1])
            unsure |= near

    stack = np.array(layers, "f8")
    valid = ~np.isnan(stack[:, 0])
    count = valid.sum(0)
    sums = np.nansum(np.linalg.norm(stack[:, None] - stack[None], axis=2), axis=1)
    sums[~valid] = np.inf
    made = grid.ReadAsArray()
    # Where two observations are equally central but for rounding, either is right.
    central = ((stack == made).all(1) & (sums <= sums.min(0) * (1 + 1e-6))).any(0)
    mean = (abs(np.nansum(stack, 0) / 2 - made) < 1e-7).all(0)
    right = np.select([count == 0, count == 2], [(made == NO_DATA).all(0), mean], central)
    right &= gdal.Open(str(composite / "count.tif")).ReadAsArray() == count
    print((~unsure & (count > 0)).sum(), (~unsure & ~right).sum(), count.max())


if __name__ == "__main__":
    {"scenes": scenes, "check": check}[sys.argv[1]](Path(sys.argv[2]), sys.argv[3:])
