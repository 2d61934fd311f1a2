"""Runs the tutorial word for word in a new environment, and checks the output that it shows."""

import os
import re
import shutil
import subprocess
import sys
import venv

import pytest

NUMBER = re.compile(r"-?\d+\.\d+")
BREAK = "--next block--"


def assert_shows(printed, shown):
    """Each line that is shown was printed, to within its last digit."""
    def shape(line):
        return NUMBER.sub("#", line).split()

    def agrees(line, wanted):
        return shape(line) == shape(wanted) and all(
            float(found) == pytest.approx(float(figure), abs=1.5 / 10 ** len(figure.split(".")[1]))
            for found, figure in zip(NUMBER.findall(line), NUMBER.findall(wanted)))

    for wanted in shown.splitlines():
        assert any(agrees(line, wanted) for line in printed.splitlines()), f"{wanted}\n{printed}"


def test_the_tutorial(home, tmp_path):
    page = (home / "docs/tutorial.md").read_text()
    steps = re.findall(r"(?s)```(sh|python)\n(.*?)```(?:\s*```text\n(.*?)```)?", page)
    assert page.count("```text") == sum(bool(shown) for _, _, shown in steps) > 0
    venv.create(tmp_path / "venv", system_site_packages=True)
    shutil.copytree(home / "scripts/python", tmp_path / "clone/scripts/python")
    (tmp_path / "clone/scripts/unmix").symlink_to(home / "scripts/unmix")
    # The dependencies are there already, so pip needs no index. It reads the second setting as
    # whether to isolate the build.
    environment = os.environ | {
        "PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "false", "PYTHONPATH": "",
        "MPLBACKEND": "agg", "PATH": f"{tmp_path}/venv/bin:{os.environ['PATH']}"}
    # The installed package would leave a start-up archive in the user's cache.
    environment["XDG_CACHE_HOME"] = os.devnull
    for language, program, between in [("sh", ["bash", "-ec"], f"echo {BREAK}\n"),
                                       ("python", ["python", "-c"], f"print('{BREAK}')\n")]:
        own = [(code, shown) for kind, code, shown in steps if kind == language]
        done = subprocess.run([*program, between.join(code for code, _ in own)], env=environment,
                              cwd=tmp_path / "clone", text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        sys.stdout.write(done.stdout)
        assert done.returncode == 0
        for printed, (_, shown) in zip(done.stdout.split(BREAK), own, strict=True):
            assert_shows(printed, shown)
    assert all((home / "docs" / name).is_file() for name in re.findall(r"!\[.*\]\((.*)\)", page))
