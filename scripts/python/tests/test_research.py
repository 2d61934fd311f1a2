"""Layers of GeoPandas, cubes of odc-stac, named materials and stacked maps."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr

import unmix

DAYS = pd.to_datetime(["2021-07-01 10:20", "2021-06-01 10:20"]).rename("time")


def test_polygons_and_points_keep_their_coordinate_system(scene):
    x, y = scene.cube.x.values, scene.cube.y.values
    boxes = [shapely.box(x[left] - 0.3, y[9] - 0.3, x[left + 9] + 0.3, y[0] + 0.3)
             for left in (5, 15)]
    zones = geopandas.GeoDataFrame({"fid": 1, "plot": pd.Categorical(["west", "=east é"])},
                                   geometry=boxes, crs=32633).to_crs(3857)
    result = unmix.run(scene.file, endmembers=scene.spectra, sum_to_one=True, zones=zones,
                       zone_field="plot", aoi=zones.geometry.to_crs(4326))
    assert result.abundances.shape == (4, 10, 20)
    np.testing.assert_allclose(result.areas.query("zone == '=east é'").mean_fraction,
                               scene.truth[:, :10, 15:25].mean(["x", "y"]), atol=1e-3)
    plots = geopandas.GeoDataFrame(
        scene.truth[:, 4, 5:25].T.to_pandas().reset_index(drop=True),
        geometry=shapely.points(x[5:25], y[4]), crs=32633).to_crs(4326)
    figures = unmix.evaluate(result, reference=plots)
    assert figures["pixels"] == 20 and figures["rmse"] < 1e-3
    with pytest.raises(unmix.BadInputError, match="aoi has no coordinate system"):
        unmix.run(scene.file, aoi=geopandas.GeoSeries(boxes))


def test_a_cube_of_odc_stac_meets_a_library_and_is_stacked_by_time(scene):
    # ESA's centres for Sentinel-2A. Any average over a band of a straight line is its value there.
    centres = {"blue": 492.4, "green": 559.8, "red": 664.6, "rededge1": 704.1, "nir": 832.8,
               "nir08": 864.7, "swir16": 1613.7, "swir22": 2202.4}
    fine = np.arange(400.0, 2500)

    def spectra(nanometres):
        rising = (np.asarray(nanometres) - 400) / 4000
        return np.array([0.02 + rising, 0.6 - rising])

    share = xr.concat([scene.truth[0], scene.truth[1]], DAYS).drop_vars("material").fillna(0)
    cube = xr.Dataset({name: (1e4 * (share * first + (1 - share) * second)).round().astype("uint16")
                       .assign_attrs(nodata=0)
                       for name, (first, second) in zip(centres, spectra([*centres.values()]).T)})
    cube["scl"] = xr.where(cube.y < cube.y[2], 4, 9).broadcast_like(share).astype("uint8")
    library = pd.DataFrame(spectra(fine).T, pd.Index(fine, name="wavelength"), ["a", "b"])
    batch = unmix.run(cube, endmembers=library, sum_to_one=True, scale=1e-4, offset=0)
    assert list(next(iter(batch.images.values())).endmembers.index) == list(centres.values())
    maps = batch.abundances
    assert maps.dims == ("time", "material", "y", "x") and "crs_wkt" in maps.spatial_ref.attrs
    assert list(maps.time.values) == list(DAYS[::-1].normalize())
    np.testing.assert_allclose(maps.sel(material="a"), share[::-1].where(cube.y < cube.y[2]),
                               atol=1e-3)


def test_only_the_same_materials_on_one_grid_are_stacked(scene):
    found = unmix.run(scene.cube, scene.cube * 0.9, rank=4, extractor="spa")
    with pytest.raises(AttributeError, match="different materials.*shared_endmembers"):
        found.abundances
    moved = scene.cube.assign_coords(x=scene.cube.x + 0.7)
    with pytest.raises(AttributeError, match="different grids"):
        unmix.run(scene.cube, moved, endmembers=scene.spectra).abundances


@pytest.mark.parametrize("kind", ["fractions", "cover"])
def test_named_materials_are_summed_and_can_be_named_again(scene, kind):
    found = unmix.run(scene.file, rank=4, extractor="spa", **{kind: True})
    merged = unmix.apply(found.named({"material_1": "é, a", "material_3": "é, a"}), scene.file)
    assert list(merged.abundances.material) == ["é, a", "material_2", "material_4"]
    parts = found.abundances.values
    np.testing.assert_allclose(merged.abundances, [parts[0] + parts[2], parts[1], parts[3]],
                               atol=1e-5)
    again = unmix.apply(merged.named({"material_4": "material_2"}), scene.file)
    np.testing.assert_allclose(again.abundances, parts[:2] + parts[2:], atol=1e-5)
    with pytest.raises(unmix.BadInputError, match="no material 'material_1'. It has"):
        merged.named({"material_1": "b"})
    with pytest.raises(unmix.BadInputError, match="must be a text"):
        found.named({"material_1": ""})
