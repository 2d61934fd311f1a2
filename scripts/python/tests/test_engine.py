"""One engine answers all calls, forgets each, and ends with Python."""

import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr

import unmix
from unmix import _engine

# Its engine and its sweeper inherit the descriptor in argv[2], which tells when all have ended.
WAITING = """
import subprocess, sys, unmix
start = subprocess.Popen
subprocess.Popen = lambda *words, pass_fds=(), **more: start(
    *words, pass_fds=[*pass_fds, int(sys.argv[2])], **more)
result = unmix.extract(sys.argv[1], rank=4, extractor="spa")
print(result.path, flush=True)
input()
"""


def engine():
    return _engine._running.process


def known(scene, image=None, **options):
    return unmix.run(scene.file if image is None else image, endmembers=scene.spectra, **options)


def test_one_engine_serves_threads_and_outlasts_bad_input(scene, capsys):
    first, process = known(scene), engine()
    capsys.readouterr()
    with pytest.raises(unmix.BadInputError):
        known(scene, rnak=3)
    with ThreadPoolExecutor(3) as pool:
        parts = list(pool.map(lambda lines: known(scene, scene.cube[:lines]), [8, 9, 10]))
    for lines, part in zip([8, 9, 10], parts):
        np.testing.assert_allclose(part.abundances, first.abundances[:, :lines], atol=0.01)
    assert engine() is process and "Starting Spark" not in capsys.readouterr().err
    assert os.getpgid(process.pid) != os.getpgrp()


def test_paths_follow_the_directory_and_files_are_read_anew(scene, tmp_path, monkeypatch):
    pure = scene.spectra.round(2)
    engines = set()
    for folder, order in ("a", [0, 1, 2, 3]), ("b", [3, 2, 1, 0]), ("b", [1, 0, 3, 2]):
        (tmp_path / folder).mkdir(exist_ok=True)
        monkeypatch.chdir(tmp_path / folder)
        # Such a file is decoded whole, and neither its length nor its time tells of the change.
        pure.iloc[:, order].to_csv("image.csv", float_format="%.2f")
        os.utime("image.csv", (0, 0))
        maps = unmix.run("image.csv", endmembers=pure, dense=True, accept_poor=True).abundances
        np.testing.assert_allclose(maps.isel(x=0).T, np.eye(4)[order], atol=1e-4)
        engines.add(engine())
    assert len(engines) == 1


def test_other_settings_get_another_spark(scene, tmp_path):
    def logs():
        return len(list(tmp_path.glob("*local-*")))

    known(scene)
    before = engine()
    (tmp_path / "job.conf").write_text(
        f"spark.eventLog.enabled = true\nspark.eventLog.dir = {tmp_path}\n")
    known(scene, config=tmp_path / "job.conf")
    assert logs() == 1
    with pytest.raises(unmix.BadInputError, match="heap size must look like"):
        known(scene, conf={"spark.driver.memory": "much"})
    assert before.poll() == 0


def test_a_crash_fails_one_call_at_most(scene, monkeypatch):
    class Crashing:
        def write(self, text):
            engine().kill()

        def flush(self):
            pass

    first = known(scene)
    with monkeypatch.context() as patch, pytest.raises(unmix.UnmixError, match="status -9"):
        patch.setattr("sys.stderr", Crashing())
        known(scene)
    with pytest.raises(unmix.BadInputError):
        known(scene, rnak=3)
    engine().kill()
    engine().wait()
    xr.testing.assert_identical(known(scene).abundances, first.abundances)


def test_an_interrupt_cancels_the_job(scene, tmp_path, monkeypatch):
    class Interrupting:
        def write(self, text):
            if list(tmp_path.glob("result/_unmix-*")):
                raise KeyboardInterrupt

        def flush(self):
            pass

    known(scene)
    process = engine()
    monkeypatch.setattr("sys.stderr", Interrupting())
    with pytest.raises(KeyboardInterrupt):
        unmix.run(np.tile(scene.cube.values, (9, 9, 1)), rank=4, output=tmp_path / "result")
    assert process.poll() == 0 and not (tmp_path / "result/_SUCCESS").exists()


def in_a_fork(file, spectra):
    return unmix.run(file, endmembers=spectra), engine().pid


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_has_its_own_engine_and_hands_back_its_result(scene):
    own, process = known(scene), engine()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        result, pid = pool.apply(in_a_fork, (scene.file, scene.spectra))
        assert pid != process.pid and known(scene).verdict and engine() is process
        _engine._stop()
        assert process.returncode == 0
    xr.testing.assert_identical(result.abundances, own.abundances)


@pytest.mark.parametrize("killed", [False, True])
def test_nothing_is_left_after_python(scene, tmp_path, killed):
    ended, alive = os.pipe()
    with subprocess.Popen([sys.executable, "-c", WAITING, scene.file, str(alive)], text=True,
                          env=os.environ | {"TMPDIR": str(tmp_path)}, pass_fds=[alive],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        os.close(alive)
        assert python.stdout.readline().startswith(str(tmp_path))
        assert list(tmp_path.glob("*/*/blockmgr-*"))
        python.kill() if killed else python.communicate("\n")
    with open(ended) as pipe:
        assert pipe.read() == ""
    assert not list(tmp_path.iterdir())
