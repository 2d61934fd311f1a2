"""Installing the package, finding the launcher, and ending a job."""

import os
import re
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest

import unmix


@pytest.fixture
def tree(home, tmp_path):
    """What the archive holds of the package, with a launcher that says where it is."""
    root = tmp_path / "un packed"
    assembly = (home / "jobs/src/assembly/dist.xml").read_text()
    for pattern in re.findall(r"<include>(scripts/python/.*)</include>", assembly):
        for file in home.glob(pattern):
            copy = root / file.relative_to(home)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
    (root / "scripts/unmix").write_text('#!/bin/sh\necho "{\\"launcher\\": \\"$0\\"}"\n')
    (root / "scripts/unmix").chmod(0o755)
    return root


@pytest.mark.parametrize("source", ["directory", "git"])
def test_an_installed_package_finds_the_launcher_or_says_how(tree, tmp_path, source):
    wanted = str(tree / "scripts/python")
    if source == "git":
        for words in "init -q", "add .", "-c user.name=test -c user.email= commit -qm test":
            subprocess.run(["git", *words.split()], cwd=tree, check=True)
        wanted = f"git+{tree.as_uri()}#subdirectory=scripts/python"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps",
                    "--no-build-isolation", "--target", tmp_path / "site", wanted], check=True)
    assert (tmp_path / "site/unmix/py.typed").is_file()
    done = subprocess.run(
        [sys.executable, "-c", "import os, unmix; path = unmix.evaluate('r')['launcher'];"
         "print(path); os.remove(path); unmix.evaluate('r')"],
        cwd=tmp_path, env={"PYTHONPATH": str(tmp_path / "site"), "PATH": ""},
        capture_output=True, text=True)
    assert done.stdout.strip() == str(tree / "scripts/unmix")
    assert "launcher was not found. Set the environment variable UNMIX_LAUNCHER" in done.stderr


def test_a_named_launcher_comes_first(tree, monkeypatch):
    launcher = tree / "scripts/unmix"
    monkeypatch.setenv("UNMIX_LAUNCHER", str(launcher))
    assert unmix.evaluate("result") == {"launcher": str(launcher)}
    launcher.write_text("#!/bin/sh\necho no heap >&2; exit 1\n")
    with pytest.raises(unmix.UnmixError, match="status 1.\nno heap") as failure:
        unmix.detect("scene", targets="targets")
    assert not isinstance(failure.value, ValueError)
    launcher.unlink()
    with pytest.raises(unmix.UnmixError, match="scripts/unmix' is not an executable file"):
        unmix.evaluate("result")


def test_an_interrupt_ends_the_job(scene, tmp_path, monkeypatch):
    class InterruptingConsole:
        def write(self, text):
            if text.rstrip().endswith("...") and "faster start" not in text:
                signal.raise_signal(signal.SIGINT)

        def flush(self):
            pass

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("sys.stderr", InterruptingConsole())
    with pytest.raises(KeyboardInterrupt):
        unmix.run(np.tile(scene.cube.values, (9, 9, 1)), rank=4, output=tmp_path / "result")
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
    assert not list(tmp_path.glob("unmix-*")) and not (tmp_path / "result/_SUCCESS").exists()
