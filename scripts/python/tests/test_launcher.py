"""Installing the package, and finding the launcher."""

import os
import re
import shutil
import subprocess
import sys

import pytest

import unmix.spark


@pytest.fixture
def tree(home, tmp_path):
    """What the archive holds, but for Spark's jars."""
    root = tmp_path / "un packed"
    assembly = (home / "jobs/src/assembly/dist.xml").read_text().replace("/**", "/*")
    for pattern in ["scripts/unmix", *re.findall("<include>((?:scripts|conf).*)</", assembly)]:
        for file in home.glob(pattern):
            copy = root / file.relative_to(home)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
    (root / "unmix.jar").symlink_to(unmix.spark.jar())
    return root


def test_a_package_from_a_git_url_needs_no_checkout(home, tree, tmp_path):
    for name in "pyproject.toml", "scripts/python/from_root.py":
        shutil.copy(home / name, tree / name)
    for words in "init -q", "add .", "-c user.name=test -c user.email= commit -qm test":
        subprocess.run(["git", *words.split()], cwd=tree, check=True)
    site = tmp_path / "si te"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps",
                    "--no-build-isolation", "--target", site, f"git+{tree.as_uri()}"], check=True)
    shutil.rmtree(tree)
    assert (site / "unmix/py.typed").is_file()

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env=os.environ
                              | {"PYTHONPATH": str(site), "UNMIX_CACHE": "", "UNMIX_LAUNCHER": ""})

    refused = run(site / "bin/unmix", "info", "absent.tif")
    assert refused.returncode == 2
    assert re.fullmatch("unmix: .*absent.tif: no such file.*\n", refused.stderr)
    assert run(sys.executable, "-c", "import sys, unmix.spark; print(unmix.spark.jar(), 'rasterio' "
               "in sys.modules)").stdout == f"{site}/unmix/engine/unmix.jar False\n"


def test_a_named_launcher_comes_first(tmp_path, monkeypatch):
    launcher = tmp_path / "unmix"
    monkeypatch.setenv("UNMIX_LAUNCHER", str(launcher))
    with pytest.raises(unmix.UnmixError, match="unmix' is not an executable file"):
        unmix.run("scene")
    launcher.write_text("#!/bin/sh\necho no heap >&2; exit 1\n")
    launcher.chmod(0o755)
    with pytest.raises(unmix.UnmixError, match="status 1.\nno heap") as failure:
        unmix.detect("scene", targets="targets")
    assert not isinstance(failure.value, ValueError)
