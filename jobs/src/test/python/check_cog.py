"""Fails unless GDAL reads the maps of a COG result as those of an ENVI one."""

import json
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate

gdal.UseExceptions()
COG, ENVI = map(Path, sys.argv[1:3])
for file in ENVI.glob("*.img"):
    name = str(COG / f"{file.stem}.tif")
    assert validate(name, full_check=True)[:2] == ([], []), validate(name)
    tiled, flat = gdal.Open(name), gdal.Open(str(file))
    assert np.array_equal(tiled.ReadAsArray(), flat.ReadAsArray())
    assert np.allclose(tiled.GetGeoTransform(), flat.GetGeoTransform())
    for number in range(1, flat.RasterCount + 1):
        band = tiled.GetRasterBand(number)
        assert band.GetDescription().replace("=", "-") == (
            flat.GetRasterBand(number).GetDescription())
        values = np.ma.masked_equal(band.ReadAsArray(), -9999).astype(float)
        assert np.allclose(band.GetStatistics(False, False),
                           [values.min(), values.max(), values.mean(), values.std()])
        for level in range(band.GetOverviewCount()):
            lines, samples = (-(-length // 2) for length in values.shape)
            padded = np.ma.masked_all((2 * lines, 2 * samples))
            padded[:values.shape[0], :values.shape[1]] = values
            values = padded.reshape(lines, 2, samples, 2).mean((1, 3))
            assert np.allclose(band.GetOverview(level).ReadAsArray(), values.filled(-9999))

assert validate(str(COG / "dominant.tif"), full_check=True)[:2] == ([], [])
dominant = gdal.Open(str(COG / "dominant.tif"))
dominant.GetGeoTransform()  # Only this makes GDAL read the file beside it.
abundances = gdal.Open(str(ENVI / "abundances.img")).ReadAsArray()
assert np.array_equal(dominant.ReadAsArray(), (abundances.argmax(0) + 1) * (abundances.max(0) > 0))
names = json.loads((COG / "summary.json").read_text())["materials"]
assert dominant.GetRasterBand(1).GetCategoryNames() == ["", *names]
table = dominant.GetRasterBand(1).GetColorTable()
(COG.parent / "colours.json").write_text(json.dumps(
    {name: table.GetColorEntry(j + 1)[:3] for j, name in enumerate(names)}))
