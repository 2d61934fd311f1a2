"""Writes what PROJ makes of one seeded place in each current projected EPSG system.

Usage: systems.py DIRECTORY [COUNT]. With a count it takes a sample, and the rarer projections.
A row of systems.tsv holds the code, the longitude and latitude on WGS 84, the x and y, the metres
in their unit, the ground that a square unit covers there, and Esri's text.
"""

import math
import random
import sys
from pathlib import Path
from typing import Any

from osgeo import gdal, osr

RARE = [2039, 2048, 2056, 3031, 3035, 3078, 3375, 3857, 3994, 4547, 5070, 5514, 5880, 5938, 6933,
        8857, 24200, 27200, 27572, 28992, 31251]


def system(code: int) -> Any:
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def ground(own: Any, x: float, y: float) -> float:
    """From the ellipsoid's radii of curvature."""
    base = own.CloneGeogCS()
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    to, radians = osr.CoordinateTransformation(own, base), base.GetAngularUnits()
    here, east, north = (to.TransformPoint(x + i, y + j) for i, j in ((0, 0), (50, 0), (0, 50)))
    (a, b), (c, d) = ([math.remainder((p[i] - here[i]) * radians, math.tau) / 50 for i in (0, 1)]
                      for p in (east, north))
    squared = 1 - (own.GetSemiMinor() / own.GetSemiMajor()) ** 2
    latitude = here[1] * radians
    return float(abs(a * d - b * c) * own.GetSemiMinor() ** 2 * math.cos(latitude)
                 / (1 - squared * math.sin(latitude) ** 2) ** 2)


def row(code: int) -> str:
    """Empty if PROJ cannot convert the system."""
    own, chance = system(code), random.Random(code)
    area = own.GetAreaOfUse()
    west, south = area.west_lon_degree, area.south_lat_degree
    width = (area.east_lon_degree - west) % 360 or 360
    longitude = math.remainder(west + chance.uniform(0.25, 0.75) * width, 360)
    latitude = south + chance.uniform(0.25, 0.75) * (area.north_lat_degree - south)
    try:
        x, y, _ = osr.CoordinateTransformation(system(4326), own).TransformPoint(
            longitude, latitude)
        cells = [code, longitude, latitude, x, y, own.GetLinearUnits(), ground(own, x, y),
                 own.ExportToWkt(["FORMAT=WKT1_ESRI"])]
    except (RuntimeError, TypeError, ValueError):
        return ""
    return "\t".join(map(str, cells)) + "\n"


if __name__ == "__main__":
    gdal.UseExceptions()
    osr.UseExceptions()
    codes = sorted({int(info.code) for info in osr.GetCRSInfoListFromDatabase("EPSG")
                    if info.type == osr.OSR_CRS_TYPE_PROJECTED and not info.deprecated})
    if len(sys.argv) > 2:
        codes = sorted({*random.Random(1).sample(codes, int(sys.argv[2])), *RARE})
    Path(sys.argv[1], "systems.tsv").write_text("".join(map(row, codes)))
