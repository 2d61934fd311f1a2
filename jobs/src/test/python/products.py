"""Write a scene as EMIT delivers it and as one file per band, or check its placed maps.

Usage: products.py write DIRECTORY, or products.py check DIRECTORY MAP RESIDUAL.
"""

import os
import sys
from typing import Any

import netCDF4
import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
RANDOM = np.random.default_rng(4)
CENTRES = np.arange(400, 1600, 100)
SPECTRA = RANDOM.integers(500, 6000, (3, 12)) / 1e4
TRUTH = RANDOM.integers(1, 5, (40, 30, 3)).astype(float)
CLOUD = RANDOM.random((40, 30)) < 0.1
# More places than are read at once, some empty and some filled by the same pixel.
GLT = {"glt_x": RANDOM.integers(0, 31, (50, 47)), "glt_y": RANDOM.integers(1, 41, (50, 47))}
PLACE = (10.0, 5e-4, 0.0, 30.0, 0.0, -5e-4)


def granule(name: str, variable: str, cube: Any) -> Any:
    file = netCDF4.Dataset(name, "w")
    for axis, length in zip(("downtrack", "crosstrack", "bands"), cube.shape):
        file.createDimension(axis, length)
    file.createVariable(variable, "f4", tuple(file.dimensions), fill_value=-9999)[:] = cube
    return file


def write() -> None:
    np.savetxt("library.csv", np.c_[CENTRES, SPECTRA.T], "%g", ",", comments="",
               header="wavelength,a,b,c")
    np.savetxt("truth.csv", np.c_[np.arange(1200), TRUTH.reshape(-1, 3)], "%g", ",",
               header="pixel,a,b,c")
    granule("MASK.nc", "mask", np.dstack([CLOUD, np.zeros((40, 30, 6)), CLOUD])).close()
    for name, shift in (("RFL.nc", 0), ("cropped.nc", 5)):
        with granule(name, "reflectance", TRUTH @ SPECTRA) as file:
            file.geotransform, file.spatial_ref = PLACE, osr.SRS_WKT_WGS84_LAT_LONG
            file.createVariable("sensor_band_parameters/wavelengths", "f4", "bands")[:] = CENTRES
            axes = (file.createDimension("ortho_y", 50), file.createDimension("ortho_x", 47))
            for axis, places in GLT.items():
                file.createVariable("location/" + axis, "i4", axes, fill_value=0)[:] = \
                    places + shift
    np.savetxt("wavelengths.txt", CENTRES, "%d")
    for band in range(12):
        gdal_array.SaveArray(np.rint(TRUTH @ SPECTRA[:, band] * 1e4).astype("i4"),
                             f"B{band + 1}.TIF")


def check(abundances: str, residual: str) -> None:
    seen = np.where(CLOUD[:, :, None], -9999, TRUTH)[GLT["glt_y"] - 1, GLT["glt_x"] - 1]
    seen[GLT["glt_x"] == 0] = -9999
    for name, expected in ((abundances, seen.transpose(2, 0, 1)),
                           (residual, np.minimum(seen[:, :, 0], 0))):
        image = gdal.Open(name)
        np.testing.assert_allclose(image.ReadAsArray(), expected, atol=1e-4)
        np.testing.assert_allclose(image.GetGeoTransform(), PLACE, atol=1e-12)
        print(image.GetSpatialRef().ExportToProj4())


os.chdir(sys.argv[2])
if sys.argv[1] == "write":
    write()
else:
    check(*sys.argv[3:])
