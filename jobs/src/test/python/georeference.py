"""Usage: 'make FILE SYSTEM ROTATION' writes an image; 'same A B' compares two as GDAL sees them."""

import math
import sys

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
if sys.argv[1] == "make":
    values = np.random.default_rng(0).random((5, 6, 7), "f4")
    values[:, 0, 2] = -1
    image = gdal_array.OpenArray(values)
    system = osr.SpatialReference()
    system.SetFromUserInput(sys.argv[3])
    x, y, size = (-117.5, 34.25, 0.001) if system.IsGeographic() else (500010.5, 4100020, 30)
    turn = math.radians(float(sys.argv[4]))
    cos, sin = size * math.cos(turn), size * math.sin(turn)
    image.SetGeoTransform([x, cos, sin, y, sin, -cos])
    image.SetSpatialRef(system)
    gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
    driver, options = {"tif": ("GTiff", []), "img": ("ENVI", []),
                       "nc": ("netCDF", ["FORMAT=NC4"])}[sys.argv[2].split(".")[-1]]
    gdal.Translate(sys.argv[2], image, format=driver, creationOptions=options, noData=-1)
else:
    given, written = gdal.Open(sys.argv[2]), gdal.Open(sys.argv[3])
    if given.GetSubDatasets():  # In netCDF, GDAL keeps each band as a variable.
        given = gdal.Open(given.GetSubDatasets()[0][0])
    np.testing.assert_allclose(written.GetGeoTransform(), given.GetGeoTransform(), 1e-12, 1e-12)
    options = ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
               "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS"]
    assert written.GetSpatialRef().IsSame(given.GetSpatialRef(), options), written.GetProjection()
    valid = written.GetRasterBand(1).GetMaskBand().ReadAsArray()
    assert np.argwhere(valid == 0).tolist() == [[0, 2]]
    print(written.GetRasterBand(2).GetDescription(), written.ReadAsArray().sum(dtype="f8"))
