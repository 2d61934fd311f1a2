"""Writes images in many coordinate systems, notations and units."""

from typing import Any, Optional

import netCDF4
import numpy as np
from osgeo import gdal, osr

from expectations import expect, finish, start, write

gdal.UseExceptions()
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
VALUES = np.arange(24, dtype="f4").reshape(2, 3, 4)
CODES = [4326, 32611, 32733, 3857, 4269, 4258, 4230, 7844, 26912, 25832, 28355, 7855, 6339, 31983,
         3035, 5070, 2263, 2056, 27700, 28992, 2154, 31467, 3413, 3031, 32661, 6933, 3395, 3078,
         2193, 27200, 3067, 3577, 5880, 4087, 24200, 3376, 4277, 22032]
CUSTOM = {
    "albers": "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +x_0=70 +datum=WGS84",
    "lambert": "+proj=lcc +lat_0=38 +lon_0=-95 +lat_1=33 +lat_2=45 +x_0=2000 +datum=WGS84",
    "tangent": "+proj=lcc +lat_0=38 +lon_0=-95 +lat_1=38 +R=6371229",
    "modis": "+proj=sinu +R=6371007.181",
    "polar": "+proj=stere +lat_0=-90 +lat_ts=-65 +lon_0=20 +datum=WGS84",
    "mercator": "+proj=merc +lat_ts=20 +lon_0=20 +datum=WGS84",
    "azimuthal": "+proj=laea +lat_0=40 +lon_0=20 +y_0=900 +ellps=GRS80",
    "transverse": "+proj=tmerc +lat_0=9 +lon_0=20 +k=0.9999 +x_0=9 +ellps=intl",
    "mars": "+proj=longlat +R=3396190",
}
TIFF_ONLY = {
    "feet": "+proj=utm +zone=15 +south +datum=NAD83 +units=us-ft",
    "moon": "+proj=eqc +lat_ts=10 +lon_0=180 +R=1737400",
    "shifted": "+proj=tmerc +lon_0=9 +ellps=bessel +towgs84=598.1,73.7,418.2,0.2,0.04,-2.4,6.7",
}


def system(text: str) -> Any:
    found = osr.SpatialReference()
    found.SetFromUserInput(text)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def grid_in(crs: Any) -> list[float]:
    area = crs.GetAreaOfUse()
    if crs.IsGeographic():
        x, y = (area.west_lon_degree + 9, area.north_lat_degree - 9) if area else (10, 50)
        return [x, 0.01, 0, y, 0, -0.01]
    x, y = crs.GetProjParm("false_easting"), crs.GetProjParm("false_northing")
    if area:
        x, y, _ = osr.CoordinateTransformation(system("EPSG:4326"), crs).TransformPoint(
            area.west_lon_degree + 1, (area.south_lat_degree + area.north_lat_degree) / 2)
    return [x + 15000, 30, 0, y - 20000, 0, -30]


def with_gdal(name: str, crs: Any, transform: Optional[list[float]] = None, **facts: Any) -> None:
    driver = gdal.GetDriverByName("GTiff" if name.endswith("tif") else "ENVI")
    image = driver.Create(name, 4, 3, 2, gdal.GDT_Float32)
    image.SetSpatialRef(crs)
    image.SetGeoTransform(transform or grid_in(crs))
    expect(name, **facts)


def envi(name: str, info: str, wkt: str = "", **facts: Any) -> None:
    VALUES.tofile(name + ".img")
    write(name + ".hdr", "ENVI\nsamples = 4\nlines = 3\nbands = 2\ndata type = 4\n"
          f"interleave = bsq\nmap info = {{{info}}}\ncoordinate system string = {{{wkt}}}\n")
    expect(name + ".img", **facts)


def netcdf(name: str, crs: Any, mapping: dict[str, Any], axes: str = "y x",
           rising: bool = False, **facts: Any) -> None:
    t = grid_in(crs)
    rows = np.arange(3)[::-1] if rising else np.arange(3)
    kinds = (("latitude", "degrees_north"), ("longitude", "degrees_east")) if crs.IsGeographic() \
        else (("projection_y_coordinate", "m"), ("projection_x_coordinate", "m"))
    with netCDF4.Dataset(name, "w") as file:
        file.Conventions = "CF-1.8"
        file.createDimension("layer", 2)
        file.createVariable("layer", "i4", "layer")[:] = [1, 2]
        for axis, (standard, unit), centres in zip(axes.split(), kinds, (
                t[3] + t[5] * (rows + 0.5), t[0] + t[1] * (np.arange(4) + 0.5))):
            file.createDimension(axis, len(centres))
            variable = file.createVariable(axis, "f8", axis)
            variable[:] = centres
            variable.setncatts({"standard_name": standard, "units": unit})
        file.createVariable("crs", "i4").setncatts(mapping)
        cube = file.createVariable("r", "f4", ("layer", *axes.split()))
        cube[:] = VALUES[:, rows]
        cube.grid_mapping = "crs"
    expect(name, VALUES.transpose(1, 2, 0), **facts)


def cf_parameters(crs: Any) -> dict[str, Any]:
    """As GDAL states a system, without the well-known text."""
    image = gdal.GetDriverByName("MEM").Create("", 4, 3)
    image.SetSpatialRef(crs)
    image.SetGeoTransform(grid_in(crs))
    gdal.Translate("gdal.nc", image, format="netCDF")
    with netCDF4.Dataset("gdal.nc") as file:
        stated = vars(file[file["Band1"].grid_mapping])
    return {key: stated[key] for key in stated.keys() - {"spatial_ref", "crs_wkt", "GeoTransform"}}


start()
UTM = system("EPSG:32611")
for code in CODES:
    with_gdal(f"{code}.tif", system(f"EPSG:{code}"))
for code in (4269, 32733, 25832, 28355, 5070, 2263, 27700):
    with_gdal(f"{code}.img", system(f"EPSG:{code}"))
for label, text in {**CUSTOM, **TIFF_ONLY}.items():
    with_gdal(label + ".tif", system(text))
for label, text in CUSTOM.items():
    # GDAL writes CF's sinusoidal projection, but not every version reads it.
    netcdf(label + "-cf.nc", system(text), cf_parameters(system(text)),
           like="modis.tif" if label == "modis" else label + "-cf.nc")
    netcdf(label + "-wkt2.nc", system(text), {"crs_wkt": system(text).ExportToWkt(["FORMAT=WKT2"])})
netcdf("coded-wkt2.nc", system("EPSG:3035"),
       {"crs_wkt": system("EPSG:3035").ExportToWkt(["FORMAT=WKT2_2019"])})
netcdf("ydim.nc", UTM, {"crs_wkt": UTM.ExportToWkt()}, "YDim XDim", epsg=32611, quiet=True)
netcdf("rising.nc", UTM, {"crs_wkt": UTM.ExportToWkt()}, "n e", True, notices=["north is up"])
netcdf("satellite.nc", UTM, {"grid_mapping_name": "geostationary"},
       notices=["will lack its coordinate system, 'geostationary'"], unchecked=True)
for label, shape in {"turned": [24, 18, 18, -24], "south-up": [30, 0, 0, 30],
                     "mirrored": [-30, 0, 0, -30], "oblong": [30, 0, 0, -10]}.items():
    with_gdal(label + ".tif", UTM, [5e5, *shape[:2], 4e6, *shape[2:]])
with_gdal("sheared.tif", UTM, [5e5, 30, 9, 4e6, 0, -30], lost={"envi": "sheared grid"})
with_gdal("krovak.tif", system("EPSG:5514"))
for unit in ("Meters", "Feet", "Km", "Yards", "Miles", "Nautical Miles"):
    info = f"UTM, 1.5, 2, 300, 2000, 3, 3, 15, North, North America 1983, units={unit}"
    envi(unit, info)
    envi(unit + "-wkt", info, system("EPSG:26915").ExportToWkt(["FORMAT=WKT1_ESRI"]))
for unit, size in (("Degrees", 1), ("Minutes", 60), ("Seconds", 3600)):
    envi(unit, f"Geographic Lat/Lon, 1, 1, {10 * size}, {50 * size}, 1, 1, WGS-84, units={unit}")
envi("no-datum", "UTM, 1, 1, 500000, 4000000, 30, 30, 11, North")
envi("plane", "State Plane (NAD 83), 1, 1, 500000, 400000, 30, 30, 404, units=Meters",
     lost={"geotiff": "coordinate system"})
finish()
