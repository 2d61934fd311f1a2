"""Results that earlier releases wrote, opened without starting Unmix."""

import html
import json
import re
import shutil

import numpy as np
import pytest

import unmix


@pytest.fixture
def copy(home, tmp_path):
    stored = home / "jobs/src/test/resources"
    return lambda name: shutil.copytree(stored / name, tmp_path / "result")


@pytest.mark.parametrize("name", ["release-d2b66fc/finished", "release-3d36e86/classes"])
def test_an_earlier_result_opens(copy, name):
    result = unmix.open(copy(name))
    stored = np.fromfile(result.path / "abundances.img", "<f4").reshape(12, 12, 3)
    np.testing.assert_array_equal(result.abundances.fillna(-9999), stored.transpose(2, 0, 1))
    assert list(result.abundances.coords) == ["material"]
    assert result.verdict is None


def test_a_batch_of_version_one_opens(copy):
    batch = unmix.open(copy("release-b94b385/batch"))
    maps = batch.images["site_2021-06-01"].abundances
    assert batch.areas.mean_fraction[0] == pytest.approx(float(maps[0].mean()))
    assert batch.verdict == "sound" and not batch.rejected


def test_maps_are_lazy_and_never_those_of_a_later_run(copy):
    result = unmix.open(copy("release-3d36e86/finished"))
    maps = result.abundances
    for name in "abundances.img", "_SUCCESS":
        shutil.copy(result.path / name, result.path / "new")
        (result.path / "new").replace(result.path / name)
    with pytest.raises(unmix.UnmixError, match="replaced"):
        maps.values
    with pytest.raises(unmix.UnmixError, match="replaced"):
        result.endmembers


def test_a_notebook_shows_the_report(copy):
    result = unmix.open(copy("release-3d36e86/spectra"))
    page = re.fullmatch(r'<iframe sandbox srcdoc="([^"<]*)"[^<]*></iframe>', result._repr_html_())
    assert html.unescape(page[1]) == (result.path / "report.html").read_text()
    assert list(result.endmembers) == ["=sand", "oak", "tile, red"]


def test_what_is_no_finished_result_is_refused(copy):
    path = copy("release-3d36e86/finished")
    summary = json.loads((path / "summary.json").read_text())
    (path / "summary.json").write_text(json.dumps(summary | {"formatVersion": 3}))
    with pytest.raises(unmix.BadInputError, match="later version"):
        unmix.open(path)
    (path / "summary.json").unlink()
    with pytest.raises(unmix.BadInputError, match="no result of Unmix"):
        unmix.open(path)
    (path / "_SUCCESS").unlink()
    with pytest.raises(unmix.BadInputError, match="no finished result"):
        unmix.open(path)
