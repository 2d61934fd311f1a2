"""Each command once, each in another format and with its spectra in another form."""

import json

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr

import unmix


def assert_placed(maps, scene):
    for axis in "xy":
        np.testing.assert_allclose(maps[axis], scene.cube[axis], rtol=0, atol=1e-6)
    assert rasterio.CRS.from_wkt(maps.spatial_ref.attrs["crs_wkt"]).to_epsg() == 32633


def assert_true(maps, scene):
    assert_placed(maps, scene)
    assert list(maps.material) == list(scene.truth.material)
    np.testing.assert_allclose(maps, scene.truth, atol=0.01)
    part = {"material": [3, 0], "y": slice(None, None, -3), "x": 3}
    np.testing.assert_allclose(maps[part], scene.truth[part], atol=0.01)


@pytest.fixture(scope="module")
def known(scene):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(scene.file.parent)
        return unmix.run(scene.file.name, output="-out [1] *?#!%20 é", format="geotiff",
                         endmembers=[scene.spectra.iloc[::-1, :3], scene.spectra["NA"]],
                         sum_to_one=True, uncertainty=True, shared_endmembers=False,
                         max_materials=np.int64(4), mask=None, conf={"spark.app.name": "a b"})


def test_run_to_geotiff_under_awkward_names(known, scene):
    assert known.path == scene.file.parent / "-out [1] *?#!%20 é"
    assert_true(known.abundances, scene)
    assert_placed(known.residual, scene)
    assert known.residual.dims == ("y", "x") and known.residual.max() < 1e-3
    assert list(known.uncertainty.material) == list(scene.spectra)
    pd.testing.assert_frame_equal(known.endmembers, scene.spectra, check_names=False)
    assert list(known.areas.material) == list(scene.spectra)
    assert known.verdict == "sound"


def test_apply_to_zarr(known, scene):
    result = unmix.apply(known, scene.file, format="zarr", output=known.path / "[z]*",
                         sum_to_one=False, bands=range(3, 23))
    assert_true(result.abundances, scene)
    assert_placed(result.residual, scene)
    assert result.summary["bands"] == 20 and not result.summary["options"]["sumToOne"]


def test_evaluate_against_arrays(known, scene):
    wrong = (scene.truth + xr.DataArray([0.1, 0, 0, 0], dims="material")).transpose("x", ...)
    figures = unmix.evaluate(known, reference=wrong.sortby("y").isel(material=[2, 0, 3, 1]))
    assert figures["pixels"] == 599
    assert {one["name"]: one["bias"] for one in figures["materials"]} == pytest.approx(
        dict(zip(scene.spectra, [-0.1, 0, 0, 0])), abs=1e-3)


def test_a_random_sample_corrects_the_areas(scene):
    result = unmix.run(scene.file, endmembers=scene.spectra, fractions=True)
    assert result.accuracy is None
    plots = scene.truth.where(np.random.default_rng(0).random(scene.truth.shape[1:]) < 0.1)
    areas = unmix.evaluate(result, reference=plots, random_sample=True)["areas"]
    assert [one["fraction"]["estimate"] for one in areas] == pytest.approx(
        scene.truth.mean(("y", "x")).values, abs=1e-3)


def test_mesma_to_cog_in_an_area_of_a_masked_array(scene, tmp_path):
    library = xr.DataArray(scene.spectra.T, dims=("spectrum", "wavelength")).assign_coords(
        kind=("spectrum", ["roof", "soil, bare", "soil, bare", "water"]))
    cube = scene.cube.sortby("y")
    inside = cube[2:12, 5:25]
    x, y = inside.x.values[[0, -1]] + [-0.3, 0.3], inside.y.values[[0, -1]] + [-0.3, 0.3]
    (tmp_path / "aoi.json").write_text(json.dumps({
        "type": "Polygon", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}},
        "coordinates": [[[x[i], y[j]] for i, j in [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]]]}))
    keep = scene.truth.max("material") > 0.99
    result = unmix.mesma(cube, library=library, classes="kind", levels=[2, 3], format="cog",
                         min_shade=-0.05, mask=keep.T, aoi=tmp_path / "aoi.json")
    maps = result.abundances
    assert list(maps.material) == ["roof", "soil, bare", "water", "shade"]
    assert list(result.models.material) == ["roof", "soil, bare", "water"]
    xr.align(maps, inside, join="exact")
    roof = scene.truth[0].where(keep).sel(x=maps.x, y=maps.y)
    assert roof.count() > 5
    np.testing.assert_allclose(maps.sel(material="roof"), roof, atol=0.02)


def test_nmf_to_parquet(scene):
    result = unmix.nmf(scene.file, method="min-volume", rank=4, format="parquet")
    maps = result.abundances
    assert_placed(maps, scene)
    np.testing.assert_allclose(np.einsum("bm,myx->yxb", result.endmembers, maps), scene.cube,
                               atol=0.01)


def test_detect_gives_places_in_the_array_as_it_runs(scene):
    wavelengths = scene.spectra.index
    target = pd.Series(0.3 + 0.2 * np.sin(wavelengths / 40), wavelengths, name="007")
    cube = scene.cube.sortby("y").copy()
    cube[4, 7] = 0.8 * cube[4, 7] + 0.2 * target.values
    series = xr.concat([scene.cube.sortby("y"), cube], pd.date_range(
        "2021-04-01 10:30", periods=2, name="time"))
    result = unmix.detect(series, time=series.time[1], targets=target)
    best = result.detections.iloc[0]
    assert (best.target, best.line, best["sample"]) == ("007", 4, 7)
    assert (best.x, best.y) == pytest.approx((cube.x.values[7], cube.y.values[4]), abs=0.01)
    assert best.fraction == pytest.approx(0.2, abs=0.01)
    assert result.scores.sel(material="007").values[4, 7] == pytest.approx(best.score)
    assert result.verdict == "sound" and not hasattr(result, "abundances")


def test_a_poor_result_raises_unless_it_is_accepted(scene):
    spectra = scene.spectra.iloc[:, :2]
    with pytest.warns(unmix.VerdictWarning, match="verdict is poor"):
        assert not unmix.run(scene.cube, endmembers=spectra, accept_poor=True).rejected
    with pytest.raises(unmix.RejectedError, match="(?s)'poor'.*Finding: ") as error:
        unmix.run(scene.cube, endmembers=spectra)
    with pytest.warns(unmix.VerdictWarning, match="was rejected"):
        result = unmix.open(error.value.path)
    assert result.rejected and result.areas.mean_abundance.isna().all()


def test_extract_has_no_maps(scene, capsys):
    result = unmix.extract(scene.cube.values.transpose(2, 0, 1), axes=("bands", "lines", "samples"),
                           rank=4, wavelengths=list(scene.spectra.index), refine=False,
                           identify=scene.spectra.values.T)
    assert "Choosing endmembers" in capsys.readouterr().err
    assert result.summary["options"]["refine"] is False
    np.testing.assert_array_equal(result.endmembers.index, scene.spectra.index)
    np.testing.assert_allclose(result.endmembers.sort_index(axis=1), scene.spectra, atol=0.03)
    assert result.verdict is None
    with pytest.raises(AttributeError, match="no abundances"):
        result.abundances


def test_bad_input_raises_with_the_message_of_unmix(scene):
    with pytest.raises(unmix.BadInputError, match="^Unknown option: '--rnak=3'"):
        unmix.run(scene.file, rnak=3)
    with pytest.raises(ValueError, match="absent.tif: no such file"):
        unmix.run("absent.tif")
    with pytest.raises(unmix.BadInputError, match="only in a local directory"):
        unmix.run(scene.file, output="hdfs:///result")
    with pytest.raises(unmix.BadInputError, match="aoi cannot be a set"):
        unmix.run(scene.file, aoi={1})
