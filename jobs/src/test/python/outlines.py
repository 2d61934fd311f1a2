"""Writes large seeded polygons around awkward grids, and the pixels that they hold.

PROJ takes each pixel's centre to the polygon's system, so no edge is converted.
"""

import json
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

SIDE = 41
MODIS = "+proj=sinu +R=6371007.181"
# Name: the image's system, its corner, its pixel; the polygons' system, their centre and radius.
PAIRS = {
    "parallel": (32632, 4e5, 5.6e6, 300, 4326, 7.6, 50.5, 3),
    "fiji": (32760, 7.5e5, 8.2e6, 4e3, 4326, 180, -17, 2),
    "fiji-west": (32760, 7.5e5, 8.2e6, 4e3, 4326, -180, -17, 2),
    "fiji-web": (32760, 7.5e5, 8.2e6, 4e3, 3857, -1.99e7, -1.9e6, 1.3e5),
    "pacific": (3832, 2e6, 2e6, 1e5, 4326, -170, 0, 40),
    "north-pole": (3413, -2.05e6, 2.05e6, 1e5, 4326, 135, 80, 120),
    "round-the-pole": (3031, -2.05e6, 2.05e6, 1e5, 3976, 0, 0, 2e6),
    "pole-in-degrees": (4326, -184.5, 89, 9, 3413, 1e5, 0, 4e6),
    "past-180": (4326, 150, 30, 2, 4326, -170, -10, 40),
    "past-180-projected": (4326, 170, 0, 0.5, 32701, 3e5, 8.8e6, 6e5),
    "utm-on-the-world": (4326, -60, 80, 3, 32633, 5e5, 5e6, 1.5e6),
    "edge-of-modis": (MODIS, -8e6, 7.8e6, 3e4, 4326, -175, 65, 25),
    "world-on-web": (3857, -2.0037e7, 2.0037e7, 977414, 4326, 170, -60, 100),
    "past-the-edge-of-web": (3857, 1.99e7, -1.8e6, 8e3, 4326, -179.8, -17.5, 1.5),
    "paris": (27572, 5e5, 2.5e6, 5e3, 4326, 2.5, 48.5, 2),
    "british": (4326, -6, 58, 0.15, 27700, 3e5, 6e5, 3e5),
}


def system(name: object) -> osr.SpatialReference:
    found = osr.SpatialReference()
    found.SetFromUserInput(f"EPSG:{name}" if isinstance(name, int) else name)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def holds(ring: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    inside = np.zeros(len(x), bool)
    for (x0, y0), (x1, y1) in zip(ring, ring[1:]):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


gdal.PushErrorHandler("CPLQuietErrorHandler")
np.seterr(all="ignore")
chance, cases = np.random.default_rng(5), {}
for name, (own, left, top, size, code, east, north, radius) in PAIRS.items():
    line, sample = np.divmod(np.arange(SIDE * SIDE), SIDE)
    centres = np.c_[left + (sample + 0.5) * size, top - (line + 0.5) * size]
    there = np.array(osr.CoordinateTransformation(system(own), system(code)).TransformPoints(
        centres))[:, :2]
    back = np.array(osr.CoordinateTransformation(system(code), system(own)).TransformPoints(
        there))[:, :2]
    on_globe = abs(centres[:, 1]) < 90 if own == 4326 else np.hypot(*(back - centres).T) < 10
    on_globe |= own == 3857
    rings = []
    for _ in range(8):
        angles = (np.arange(5) + chance.uniform(0, 0.9, 5)) * 2 * np.pi / 5
        ring = [east, north] + radius * chance.uniform(0.02, 1, (5, 1)) * np.c_[
            np.cos(angles), np.sin(angles) * (0.08 if name == "north-pole" else 1)]
        if code == 4326:
            ring[:, 1] = np.maximum(ring[:, 1], -90)
        rings.append(np.r_[ring, ring[:1]])
    if code == 4326:
        rings.append(np.array([[-180, -90], [180, -90], [180, 90], [-180, 90], [-180, -90]]))
    masks = [on_globe & np.any([holds(ring, there[:, 0] + turn, there[:, 1])
                                for turn in ((-360, 0, 360) if code == 4326 else (0,))], 0)
             for ring in rings]
    Path(sys.argv[1], f"{name}.geojson").write_text(json.dumps({
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": f"EPSG:{code}"}},
        "features": [{"type": "Feature", "properties": {}, "geometry": {
            "type": "Polygon", "coordinates": [ring.tolist()]}} for ring in rings]}))
    cases[name] = {"system": system(own).ExportToWkt(), "transform": [left, size, 0, top, 0, -size],
                   "pixels": [np.flatnonzero(mask).tolist() for mask in masks]}
Path(sys.argv[1], "outlines.json").write_text(json.dumps(cases))
