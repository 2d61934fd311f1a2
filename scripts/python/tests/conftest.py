"""A small scene of known composition, made without Unmix."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr

NAMES = ["tile, red", "土壤 {a=b}", "=sand", "NA"]
LINES, SAMPLES, BANDS = 20, 30, 24
CORNER = (390_010.3, 5_820_000.7)


@pytest.fixture(scope="session")
def home():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def scene(tmp_path_factory):
    random = np.random.default_rng(0)
    wavelengths = np.linspace(400, 2470, BANDS)
    spectra = 0.1 + 0.5 * np.exp(-((wavelengths - np.c_[[600, 1100, 1600, 2200]]) / 300) ** 2)
    truth = random.dirichlet([0.2] * len(NAMES), (LINES, SAMPLES))
    values = (truth @ spectra + random.normal(0, 1e-4, (LINES, SAMPLES, BANDS))).astype("float32")
    values[2, 3] = truth[2, 3] = np.nan
    crs = rasterio.CRS.from_epsg(32633)
    coords = {"x": CORNER[0] + 0.7 * (np.arange(SAMPLES) + 0.5),
              "y": CORNER[1] - 0.7 * (np.arange(LINES) + 0.5),
              "spatial_ref": ((), 0, {"crs_wkt": crs.to_wkt()})}
    file = tmp_path_factory.mktemp("scene") / "-a [1] *; $HOME é.tif"
    with rasterio.open(file, "w", "GTiff", SAMPLES, LINES, BANDS, crs,
                       rasterio.Affine(0.7, 0, CORNER[0], 0, -0.7, CORNER[1]), "float32") as tiff:
        tiff.write(values.transpose(2, 0, 1))
        for band, wavelength in enumerate(wavelengths, 1):
            tiff.update_tags(band, wavelength=wavelength, wavelength_units="Nanometers")
    return SimpleNamespace(
        file=file,
        cube=xr.DataArray(values, coords | {"wavelength": ("band", wavelengths)},
                          ("y", "x", "band")),
        spectra=pd.DataFrame(spectra.T, pd.Index(wavelengths, name="wavelength"), NAMES),
        truth=xr.DataArray(truth, coords | {"material": NAMES}, ("y", "x", "material"))
        .transpose("material", ...))
