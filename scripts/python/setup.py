"""Puts unmix.jar and its launcher into the package. In a checkout, Maven builds the jar."""

import shutil
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
PARTS = ["scripts/unmix", "scripts/lib/*.sh", "conf/jvm.options", "conf/log4j2.properties",
         "conf/spark-local.conf"]


class BuildWithEngine(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        sys.path.insert(0, str(HERE))
        from unmix import _launcher
        launcher = (HERE.parent / "unmix").resolve()
        if not launcher.is_file():
            sys.exit("Build the wheel in a whole checkout or archive of Unmix, with 'pip wheel'.")
        home, engine = launcher.parents[1], Path(self.build_lib, "unmix", "engine")
        for file in (file for pattern in PARTS for file in home.glob(pattern)):
            copy = engine / file.relative_to(home)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
        shutil.copy(_launcher.jar(launcher), engine)


setup(cmdclass={"build_py": BuildWithEngine})
