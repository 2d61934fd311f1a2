"""Composites from Python, and item.json as STAC's own tools read it."""

import json

import numpy as np
import odc.stac
import pystac
import pytest
import rasterio
from pystac.validation import JsonSchemaSTACValidator
from rasterio.warp import transform_bounds

import unmix


@pytest.fixture(scope="module")
def dates(scene, tmp_path_factory):
    """The scene on two dates, and upside down on the second."""
    directory = tmp_path_factory.mktemp("dates")
    with rasterio.open(scene.file) as tiff:
        for date, step in ("2021-12-05", 1), ("2022-03-05", -1):
            with rasterio.open(directory / f"site_{date}.tif", "w", **tiff.profile) as copy:
                copy.write(tiff.read()[:, ::step])
    return unmix.run(directory / "*.tif", endmembers=scene.spectra.to_numpy().T, sum_to_one=True,
                     format="geotiff")


def test_a_batch_of_composites_has_the_maps_counts_and_changes(dates):
    seasons = unmix.open(unmix.composite(dates, period="season").path)
    assert list(seasons.images) == ["2021-12_2022-02", "2022-03_2022-05"]
    for season, single in zip(seasons.images.values(), dates.images.values()):
        np.testing.assert_array_equal(season.abundances, single.abundances)
        np.testing.assert_array_equal(season.count, single.abundances[0].notnull())
    later = seasons.areas[seasons.areas["since"] == "2021-12_2022-02"]
    before, after = (one.abundances.mean(["x", "y"]) for one in dates.images.values())
    np.testing.assert_allclose(later["change_fraction"], after - before, atol=1e-6)


@pytest.mark.parametrize("kind", ["dated", "undated", "composite"])
def test_pystac_validates_the_item_and_odc_stac_loads_its_maps(kind, dates, scene):
    result = (dates.images["site_2021-12-05"] if kind == "dated" else
              unmix.composite(dates, format="cog") if kind == "composite" else
              unmix.run(scene.file, endmembers=scene.spectra, sum_to_one=True, format="cog"))
    file = result.path / "item.json"
    # pystac brings only the newest core schema, and would download any other.
    stated = json.loads(file.read_text()) | {"stac_version": pystac.get_stac_version()}
    JsonSchemaSTACValidator().validate_core(stated, pystac.STACObjectType.ITEM,
                                            pystac.get_stac_version())

    item = pystac.Item.from_file(file)
    names = list(result.abundances.material.values)
    loaded = odc.stac.load([item], bands=[*names, "dominant"])
    with rasterio.open(result.path / "abundances.tif") as maps:
        assert loaded.odc.geobox.crs.epsg == maps.crs.to_epsg()
        assert loaded.odc.geobox.transform.almost_equals(maps.transform)
        np.testing.assert_array_equal([loaded[name][0] for name in names], maps.read())
        np.testing.assert_allclose(item.bbox, transform_bounds(maps.crs, 4326, *maps.bounds),
                                   rtol=0, atol=1e-7)
    assert loaded[names[0]].nodata == -9999
    assert item.datetime is None if kind == "undated" else \
        loaded.time.values[0] == np.datetime64("2021-12-05")
