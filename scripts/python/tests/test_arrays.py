"""However an image is held, it gives the command line's abundances at its own coordinates."""

import subprocess

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import unmix

DATES = pd.to_datetime(["2021-04-01", "2021-05-01"])


def unplaced(array):
    return array.drop_vars("spatial_ref")


def uneven(array):
    return unplaced(array).rename(y="depth", x="offset").assign_coords(
        depth=np.arange(array.sizes["y"]) ** 2.0, offset=-np.arange(array.sizes["x"]))


def from_a_file(array):
    array = array.assign_attrs(valid_range=[1, 10000], history={"a": 1}, flag=True, none=None)
    array.encoding = {"dtype": "int16", "scale_factor": 0.1, "chunksizes": (999, 999, 999)}
    return array.assign_coords(lat=array.x * array.y, tags=xr.Variable((), np.array({"a"})))


# Each changes the image, and the same change to the command line's maps gives those expected.
FORMS = {
    "as stored": lambda array: array,
    "transposed": lambda array: array.transpose("x", ..., "y"),
    "south up": lambda array: array.sortby("y"),
    "west right": lambda array: array.sortby("x", ascending=False),
    "other names": lambda array: array.rename(x="easting", y="northing").transpose("easting", ...),
    "no system": lambda array: unplaced(array).sortby("y"),
    "uneven": uneven,
    "from a file": from_a_file,
    "list of pixels": lambda array: unplaced(array).stack(spot=("y", "x")),
}


@pytest.fixture(scope="module")
def expected(scene, home, tmp_path_factory):
    output = tmp_path_factory.mktemp("command") / "result"
    scene.spectra.to_csv(output.parent / "spectra.csv")
    subprocess.run([home / "scripts/unmix", "run", scene.file, "--endmembers",
                    output.parent / "spectra.csv", "--cover", "--output", output], check=True)
    values = np.fromfile(output / "abundances.img", "<f4").reshape(*scene.truth.shape[1:], -1)
    return scene.truth.copy(data=np.where(values == -9999, np.nan, values).transpose(2, 0, 1))


@pytest.fixture(scope="module")
def batch(scene):
    """One job for all forms, since each job starts Spark."""
    series = xr.concat([scene.cube, scene.cube.roll(x=1)], pd.Index(DATES, name="time"))
    images = {name: change(scene.cube) for name, change in FORMS.items()} | {
        "numpy": np.ma.masked_array(np.nan_to_num(scene.cube.values, nan=1), np.isnan(scene.cube)),
        "dataset": xr.Dataset({"reflectance": scene.cube, "height": scene.cube[..., 0].variable}),
        "micrometres": scene.cube.drop_vars("wavelength").assign_coords(
            band=scene.cube.wavelength.values / 1000)[..., ::-1],
        "one spectrum": scene.cube.values[5, 6].astype(np.longdouble),
        "crs attribute": unplaced(scene.cube).assign_attrs(crs="EPSG:32633"),
        "series": series.transpose("y", "time", ...)}
    result = unmix.run(*images.values(), scene.file, endmembers=scene.spectra, cover=True)
    numbers = {name: f"image_{number}" for number, name in enumerate(images, 1)}
    return result, lambda name, end="": result.images[numbers[name] + end]


def assert_same(maps, expected):
    np.testing.assert_array_equal(maps.values, expected.transpose(*maps.dims).values)


@pytest.mark.parametrize("form", FORMS)
def test_an_xarray_keeps_its_coordinates(batch, expected, form):
    maps, wanted = batch[1](form).abundances, FORMS[form](expected)
    assert maps.dims[0] == "material"
    xr.align(maps, wanted, join="exact")
    assert set(wanted.coords) <= set(maps.coords)
    assert_same(maps, wanted)


def test_numpy_a_dataset_and_the_file_agree(batch, expected, scene):
    result, image = batch
    for one in image("numpy"), image("dataset"), result.images[scene.file.stem]:
        assert one.abundances.dims == ("material", "y", "x")
        assert_same(one.abundances, expected)
    np.testing.assert_allclose(expected, scene.truth, atol=0.01)


def test_wavelengths_and_the_system_reach_unmix(batch, scene):
    for form in "transposed", "south up", "other names", "crs attribute":
        result = batch[1](form)
        np.testing.assert_array_equal(result.endmembers.index, scene.cube.wavelength)
        assert "UTM" in result.abundances.spatial_ref.attrs["crs_wkt"]
        assert result.areas.area_m2.sum() == pytest.approx(599 * 0.49, rel=1e-3)


def test_bands_labelled_by_wavelength_are_paired_by_it(batch, expected):
    np.testing.assert_allclose(batch[1]("micrometres").abundances, expected, atol=1e-5)


def test_one_spectrum_is_one_pixel(batch, expected):
    np.testing.assert_allclose(batch[1]("one spectrum").abundances.squeeze(), expected[:, 5, 6],
                               atol=1e-5)


@pytest.mark.parametrize("change", [unplaced, lambda array: array], ids=["no map", "map"])
def test_a_mask_and_a_reference_are_paired_by_their_coordinates(scene, change):
    # On a square, a transposed layer would not be refused for its size.
    cube, truth = scene.cube[:, :20], unplaced(scene.truth[..., :20])
    keep = (truth.y > truth.y[15]) | (truth.x > truth.x[3])
    result = unmix.run(change(cube).sortby("y").transpose("x", ...), endmembers=scene.spectra,
                       mask=keep.assign_coords(x=keep.x + 0.01))
    np.testing.assert_allclose(result.abundances[:, ::-1], truth.where(keep), atol=0.01)
    figures = unmix.evaluate(result, reference=truth.sortby("x", ascending=False))
    assert figures["pixels"] == keep.sum() - 1 and figures["rmse"] < 0.01
    with pytest.raises(unmix.BadInputError, match="coordinate 'x' of mask is not that of"):
        unmix.run(change(cube), mask=keep.assign_coords(x=keep.x + 0.7))


def test_a_map_is_learned_from_fractions_that_run_the_other_way(scene):
    known = unplaced(scene.truth.where(scene.truth.x < scene.truth.x[15]))
    result = unmix.run(scene.cube.sortby("y"), training=known.sortby("x", ascending=False))
    np.testing.assert_allclose(result.abundances[:, ::-1], scene.truth, atol=0.02)
    assert result.summary["accuracy"]["rmse"] < 0.01
    with pytest.raises(unmix.BadInputError, match="give training as a DataArray"):
        unmix.run(scene.cube.sortby("y"), training=known.values)


def test_what_cannot_be_paired_is_refused(batch, scene):
    with pytest.raises(unmix.BadInputError, match="different grids"):
        unmix.run(scene.cube, scene.cube.sortby("y"), mask=scene.truth[0] > 0)
    with pytest.raises(unmix.BadInputError, match="south to north, so give reference as"):
        unmix.evaluate(batch[1]("south up"), reference=scene.truth.values)


def test_calibration_is_refused_where_lines_would_be_miscounted(scene):
    table = pd.DataFrame({"line": [1], "sample": 2} | dict.fromkeys(scene.spectra, 0.25))
    cube = scene.cube.copy()
    cube[1, 2] = scene.spectra.mean(axis=1).values
    with pytest.raises(unmix.BadInputError, match="lines of calibration count from the north"):
        unmix.run(cube.sortby("y"), endmembers=scene.spectra, calibration=table)


def test_a_time_axis_is_a_batch(batch, expected):
    result, image = batch
    assert_same(image("series", "_2021-04-01").abundances, expected)
    assert_same(image("series", "_2021-05-01").abundances, expected.roll(x=1))
    assert set(result.areas.date) == {"", "2021-04-01", "2021-05-01"}
    assert result.verdict == "sound"
    assert list(unmix.open(result.path).images) == list(result.images)
    with pytest.raises(AttributeError, match="A batch has no abundances.*different.*image_1"):
        result.abundances


def test_coordinates_without_a_band_axis_are_refused(scene):
    cube = uneven(scene.cube).drop_vars("wavelength").rename(band="third")
    with pytest.raises(unmix.BadInputError, match="which of the dimensions"):
        unmix.run(cube)
