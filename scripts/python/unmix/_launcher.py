"""Finds the launcher `scripts/unmix`, which alone knows how to start Java."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from ._errors import UnmixError

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "engine" / "scripts" / "unmix"


def find() -> Path:
    """The one that UNMIX_LAUNCHER names, or else the package's own, or that of its checkout."""
    path = Path(os.environ.get("UNMIX_LAUNCHER")
                or (_BUNDLED if _BUNDLED.is_file() else _PACKAGE.parents[1] / "unmix")).expanduser()
    if not (path.is_file() and os.access(path, os.X_OK)):
        raise UnmixError(f"'{path}' is not an executable file. Install the package again, or set "
                         "the environment variable UNMIX_LAUNCHER to the path of scripts/unmix.")
    return path.resolve()


def environment(launcher: Path) -> dict[str, str]:
    """That of this process. The package's own launcher is told where PySpark has its jars."""
    if launcher != _BUNDLED:
        return dict(os.environ)
    pyspark = find_spec("pyspark")
    jars = Path(pyspark.origin).with_name("jars") if pyspark and pyspark.origin else None
    if "UNMIX_SPARK_JARS" not in os.environ and not (jars and jars.is_dir()):
        raise UnmixError("Unmix runs on the jars of PySpark, which were not found. Install "
                         "pyspark, or set UNMIX_SPARK_JARS to the directory 'jars' of a Spark.")
    return {"UNMIX_SPARK_JARS": str(jars), **os.environ}


def jar(launcher: Path) -> Path:
    """A launcher's unmix.jar. In a checkout, it is built if it is stale."""
    home = launcher.parents[1]
    if (home / "unmix.jar").is_file():
        return home / "unmix.jar"
    if subprocess.run([launcher, "--version"], stdout=subprocess.DEVNULL).returncode:
        raise UnmixError(f"Unmix could not be built. '{launcher} --version' says why.")
    return home / "jobs" / "target" / "unmix.jar"


def main() -> None:
    """The command `unmix`."""
    try:
        launcher = find()
        os.execve(launcher, [str(launcher), *sys.argv[1:]], environment(launcher))
    except UnmixError as error:
        sys.exit(f"unmix: {error}")
