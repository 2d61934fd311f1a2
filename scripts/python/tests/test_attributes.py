"""An array's coordinates and values count, not the attributes that it has outgrown."""

import cftime
import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr

import unmix

NAMES = ["coastal", "blue", "green", "red", "nir", "swir1", "swir2"]
RANDOM = np.random.default_rng(0)
SPECTRA = pd.DataFrame(RANDOM.uniform(0.02, 0.5, (7, 3)) * [0.1, 1, 1],
                       pd.Index(NAMES, name="band"), ["water", "soil", "roof"])
TRUTH = xr.DataArray(RANDOM.dirichlet([0.3] * 3, (12, 16)), dims=("y", "x", "material"), coords={
    "y": 4_200_000 - 30.0 * np.arange(12), "x": 500_010 + 30.0 * np.arange(16)})
TRUTH[:2, :2] = np.nan
VALUES = (TRUTH.values @ SPECTRA.values.T).transpose(2, 0, 1)
SCALE, OFFSET = 2.75e-5, -0.2
GAINS = np.array([1, 1, 1, 2, 1, 1, 1])
ORDER = [1, 4, 3, 2, 5, 6, 7]
TIMES = pd.to_datetime(["2021-04-01T09:00:00.024", "2022-04-01T09:00:00.7",
                        "2022-04-01T15:00:00.0"])


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """As rioxarray.open_rasterio gives it."""
    counts = np.nan_to_num(np.rint((VALUES - OFFSET) / SCALE)).astype("uint16")
    file = tmp_path_factory.mktemp("opened") / "scene.tif"
    with rasterio.open(file, "w", "GTiff", 16, 12, 7, "EPSG:32611",
                       rasterio.Affine(30, 0, 499_995, 0, -30, 4_200_015), "uint16") as tiff:
        tiff.write(counts)
        tiff.descriptions, tiff.scales, tiff.offsets = NAMES, [SCALE] * 7, [OFFSET] * 7
    cube = xr.DataArray(counts, {"band": np.arange(1, 8), "y": TRUTH.y, "x": TRUTH.x}, attrs={
        "scale_factor": SCALE, "add_offset": OFFSET, "_FillValue": np.uint16(0),
        "long_name": tuple(NAMES), "valid_range": [1, 65455]})
    cube.encoding = {"source": str(file), "rasterio_dtype": "uint16"}
    return cube


def scaled(cube):
    return (cube * SCALE + OFFSET).assign_attrs(cube.attrs)


def stacked(times=TIMES):
    """As stackstac.stack gives it."""
    counts = np.rint(VALUES * 1e4) + np.reshape([0, 1000, 1000], (3, 1, 1, 1))
    return xr.DataArray(
        counts, {"time": times, "band": NAMES, "y": TRUTH.y, "x": TRUTH.x, "epsg": 32611,
                 "s2:processing_baseline": ("time", np.array(["03.00", "04.00", "04.00"], object)),
                 "note": ("time", [None, {"a": 1}, "b"])},
        ("time", "band", "y", "x"), "stackstac-0a",
        {"crs": "epsg:32611", "transform": rasterio.Affine(30, 0, 500_010, 0, -30, 4_200_000)})


FORMS = {
    "as opened": lambda cube: cube,
    "masked": lambda cube: cube.where(cube > 0).assign_attrs(cube.attrs),
    "smoothed": lambda cube: (cube + 0.25).where(cube > 0).assign_attrs(cube.attrs),
    "scaled": scaled,
    "scaled without a stated scale": lambda cube: scaled(cube).assign_attrs(
        scale_factor=1.0, add_offset=0.0),
    "reordered": lambda cube: cube.sel(band=ORDER),
    "reordered and renamed": lambda cube: cube.sel(band=ORDER).assign_attrs(
        long_name=[NAMES[band - 1] for band in ORDER]),
    "chosen": lambda cube: scaled(cube).sel(band=[7, 2, 3, 5, 4]),
    "variables": lambda cube: xr.Dataset(
        {name: band.drop_vars("band").drop_attrs().assign_attrs(nodata=0)
         for name, band in zip(NAMES, scaled(cube))}),
    "scales by band": lambda cube: (cube * GAINS[:, None, None]).drop_attrs().assign_attrs(
        long_name=NAMES, _FillValue=0, add_offset=OFFSET, scales=SCALE / GAINS)[[1, 2, 3, 5]],
    "one date": lambda cube: stacked().isel(time=1),
}


@pytest.fixture(scope="module")
def batch(opened):
    calendar = [cftime.Datetime360Day(2021, 2, day) for day in (28, 29, 30)]
    return unmix.run(*(change(opened) for change in FORMS.values()), stacked(), stacked(calendar),
                     endmembers=SPECTRA, fractions=True).images


def assert_true(result, truth=TRUTH):
    np.testing.assert_allclose(result.abundances.transpose(*truth.dims), truth, atol=0.01)


@pytest.mark.parametrize("form", FORMS)
def test_a_changed_array_gives_the_same_fractions(batch, form):
    assert_true(batch[f"image_{list(FORMS).index(form) + 1}"])


def test_each_date_has_its_own_offset_and_its_label(batch):
    labels = {f"image_{len(FORMS) + 1}_{time}"
              for time in ("2021-04-01T090000", "2022-04-01T090001", "2022-04-01T150000")} \
        | {f"image_{len(FORMS) + 2}_2021-02-{day}" for day in (28, 29, 30)}
    assert {name for name in batch if "-" in name} == labels
    assert batch[f"image_{len(FORMS)}"].summary["image"]["date"] == "2022-04-01"
    for name in labels:
        assert_true(batch[name])


def test_a_mask_and_spectra_from_the_image_are_read_for_what_they_are(opened):
    counts = np.rint((SPECTRA.values - OFFSET) / SCALE).astype("uint16")
    spectra = xr.DataArray(counts, {"band": opened.band, "material": list(SPECTRA)},
                           attrs=opened.attrs)
    keep = (opened[0].x > 500_100) & (opened[0] > 0)
    result = unmix.run(opened, endmembers=spectra.sel(band=[7, 5, 4, 3, 2]), fractions=True,
                       mask=keep.assign_attrs(opened.attrs, _FillValue=1))
    assert_true(result, TRUTH.where(keep))


def test_a_time_of_day_and_corners_survive_an_area_of_interest(tmp_path):
    ring = [[500_100, 4_199_940], [500_310, 4_199_940], [500_310, 4_199_790], [500_100, 4_199_790]]
    (tmp_path / "part.json").write_text(
        '{"type": "FeatureCollection", "crs": {"properties": {"name": "EPSG:32611"}}, "features": '
        '[{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": '
        f"[{ring + ring[:1]}]" + "}}]}")
    cube = stacked()
    result = unmix.run(cube, endmembers=SPECTRA, fractions=True, time=cube.time[1],
                       aoi=tmp_path / "part.json")
    assert result.summary["image"]["date"] == "2022-04-01T09:00:01"
    assert_true(result, TRUTH[2:7, 3:10])
    xr.align(result.abundances, TRUTH[2:7, 3:10], join="exact", exclude=["material"])
    corner = result.abundances.spatial_ref.attrs["GeoTransform"].split()[::3]
    assert list(map(float, corner)) == ring[0]


def test_what_may_or_may_not_be_stale_is_refused(opened):
    with pytest.raises(unmix.BadInputError, match="whether the attribute long_name was too"):
        unmix.run(scaled(opened).sel(band=ORDER))
    with pytest.raises(unmix.BadInputError, match="give scale and offset"):
        unmix.run((scaled(opened) * 100).assign_attrs(opened.attrs))
