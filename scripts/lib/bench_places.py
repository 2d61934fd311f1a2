"""What zones, an area of interest and cloud-optimized maps cost on ten million pixels."""

import json
from functools import partial
from pathlib import Path

import numpy as np

from bench_jobs import in_turn
from workbench import DATA, REPEATS, run, scene, table, unmix

WEST, NORTH, CELL = 400000, 5900000, 30


def write_polygons(path: Path, rings: list[np.ndarray]) -> Path:
    """From the samples and lines of the scene, to longitude and latitude."""
    draft = path.with_name("draft.geojson")
    draft.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": f"zone {number}"}, "geometry": {
            "type": "Polygon", "coordinates": [(ring * [CELL, -CELL] + [WEST, NORTH]).tolist()]}}
        for number, ring in enumerate(rings)]}))
    path.unlink(missing_ok=True)
    run("ogr2ogr", "-s_srs", "EPSG:32633", "-t_srs", "EPSG:4326", path, draft)
    return path


def bytes_read() -> int:
    """By this process and its children that have ended."""
    return int(Path("/proc/self/io").read_text().split()[1])


def places(work: Path) -> None:
    """Known endmembers on a tiled GeoTIFF. The zones overlap, and have 32 corners each."""
    image = work / "placed.tif"
    if not image.exists():
        run("gdal_translate", "-co", "TILED=YES", "-a_srs", "EPSG:32633", "-a_ullr", WEST, NORTH,
            WEST + 1000 * CELL, NORTH - 10000 * CELL, scene(work, "urban6x10"), image)
    turns = 2 * np.pi * (np.arange(33) % 32) / 32
    circle = np.stack([np.cos(turns), np.sin(turns)], axis=1)
    zones = write_polygons(work / "zones.gpkg", [20 * circle + [20 + 40 * (n % 25), 25 * (n // 25)]
                                                 for n in range(10000)])
    square = np.array([[0, 0], [316, 0], [316, 316], [0, 316], [0, 0]]) + [300, 4000]
    variants: dict[str, list[object]] = {
        "Plain": [], "10,000 zones": ["--zones", zones, "--zone-field", "name"],
        "An area of interest of 1%": ["--aoi", write_polygons(work / "aoi.gpkg", [square])],
        "`--format cog`": ["--format", "cog"]}
    read: dict[str, int] = {}

    def seconds(name: str) -> float:
        before = bytes_read()
        summary = unmix(work, "run", image, "--endmembers", DATA / "urban_endmembers.csv",
                        "--scale", 0.0001, "--sum-to-one", *variants[name])
        read[name] = bytes_read() - before
        return summary["process"]

    times = in_turn({name: partial(seconds, name) for name in variants}, REPEATS)
    table("Ten million pixels on a map", ["Job", "Seconds", "Over plain", "Reads over the file"],
          [[name, times[name], times[name] / times["Plain"], read[name] / image.stat().st_size]
           for name in variants])
