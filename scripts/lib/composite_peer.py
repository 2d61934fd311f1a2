"""The peer of `composite`, in rasterio and NumPy; and the copies of a result that both join.

    composite_peer.py copy RESULT DIRECTORY COUNT PLACES
    composite_peer.py medoid DIRECTORY OUTPUT
"""

import json
import os
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import numpy as np
import rasterio
from rasterio import Affine, warp
from rasterio.vrt import WarpedVRT
from rasterio.windows import Window

NO_DATA = -9999
# Lines that are read at once, and those of them that stay in the processor's cache.
STRIP, RUN = 256, 4


def copy(result: Path, directory: Path, count: int, places: int) -> None:
    """Each copy is an overpass of its own, some pixels off. Every fourth is in the next zone."""
    summary = json.loads((result / "summary.json").read_text())
    for number in range(count):
        made = directory / f"{number:04}"
        shutil.copytree(result, made, ignore=shutil.ignore_patterns("residual.*"))
        files = [name for name in summary["files"] if not name.startswith("residual")]
        (made / "summary.json").write_text(json.dumps(
            summary | {"files": files, "image": summary["image"] | {"overpass": str(number)}}))
        with rasterio.open(made / files[0], "r+", IGNORE_COG_LAYOUT_BREAK="YES") as maps:
            row, column = divmod(number % places, 10)
            shift = Affine.translation(maps.width * column + number * 7 % 23,
                                       maps.height * row + number * 11 % 19)
            place, half = maps.transform * shift, (maps.width // 2, maps.height // 2)
            if number % 4 == 3:
                x, y = place * half
                zone = rasterio.CRS.from_epsg(maps.crs.to_epsg() + 1)
                (x,), (y,) = warp.transform(maps.crs, zone, [x], [y])
                place = Affine(place.a, 0, x, 0, place.e, y) * ~Affine.translation(*half)
                maps.crs = zone
            maps.transform = place


def central(stack: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The medoids and the counts of values by observation, material, line and sample."""
    valid = stack[:, 0] != NO_DATA
    count = valid.sum(0, dtype="u2")
    sums = np.where(valid, np.float32(0), np.float32(np.inf))
    for one, other in combinations(range(len(stack)), 2):
        step = stack[one] - stack[other]
        distance = np.sqrt(np.einsum("ijk,ijk->jk", step, step)) * (valid[one] & valid[other])
        sums[one] += distance
        sums[other] += distance
    chosen = np.take_along_axis(stack, sums.argmin(0)[None, None], 0)[0]
    two = count == 2
    chosen[:, two] = (stack[:, :, two] * valid[:, None, two]).sum(0) / 2
    return chosen, count


def medoid(directory: Path, output: Path) -> None:
    """On all cores. Of tiled maps it writes tiled ones, though without overviews."""
    files = sorted([*directory.glob("*/abundances.img"), *directory.glob("*/abundances.tif")])
    sources = [rasterio.open(file) for file in files]
    first = sources[0]
    boxes = np.array([warp.transform_bounds(one.crs, first.crs, *one.bounds) for one in sources])
    left, top = np.floor(~first.transform * (boxes[:, 0].min(), boxes[:, 3].max()))
    right, bottom = np.ceil(~first.transform * (boxes[:, 2].max(), boxes[:, 1].min()))
    grid = {"crs": first.crs, "transform": first.transform * Affine.translation(left, top),
            "width": int(right - left), "height": int(bottom - top)}
    tiled = {"driver": "GTiff", "tiled": True, "compress": "deflate", "zlevel": 1}
    layout = tiled | {"predictor": 3} if first.driver == "GTiff" else {"driver": "ENVI"}
    own, writing = threading.local(), threading.Lock()

    def read(source: rasterio.DatasetReader, window: Window, out: np.ndarray) -> None:
        if isinstance(source, WarpedVRT):
            source.read(window=window, out=out)
            return
        corner = ~grid["transform"] * (source.transform.c, source.transform.f)
        sample, line = int(round(corner[0])), int(round(corner[1]))
        start, end = max(line, window.row_off), min(line + source.height,
                                                    window.row_off + window.height)
        if start < end:
            source.read(window=Window(0, start - line, source.width, end - start), out=out[
                :, start - window.row_off:end - window.row_off, sample:sample + source.width])

    def strip(line: int) -> None:
        if not hasattr(own, "sources"):
            own.sources = [one if one.crs == first.crs else WarpedVRT(one, **grid)
                           for one in map(rasterio.open, files)]
        window = Window(0, line, grid["width"], min(STRIP, grid["height"] - line))
        stack = np.full((len(files), first.count, window.height, window.width), NO_DATA, "f4")
        for source, layer in zip(own.sources, stack):
            read(source, window, layer)
        values, counts = zip(*(central(stack[:, :, at:at + RUN])
                               for at in range(0, window.height, RUN)))
        with writing:
            maps.write(np.concatenate(values, 1), window=window)
            count.write(np.concatenate(counts), 1, window=window)

    output.mkdir(exist_ok=True)
    with (rasterio.open(output / files[0].name, "w", count=first.count, dtype="float32",
                        nodata=NO_DATA, **layout, **grid) as maps,
          rasterio.open(output / "count.tif", "w", count=1, dtype="uint16", **tiled,
                        **grid) as count,
          ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool):
        list(pool.map(strip, range(0, grid["height"], STRIP)))


if __name__ == "__main__":
    if sys.argv[1] == "copy":
        copy(Path(sys.argv[2]), Path(sys.argv[3]), int(sys.argv[4]), int(sys.argv[5]))
    else:
        medoid(Path(sys.argv[2]), Path(sys.argv[3]))
