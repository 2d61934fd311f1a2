"""The build backend of the repository's root: setuptools, run in this directory."""

import os

from setuptools.build_meta import *  # noqa: F401, F403

os.chdir(os.path.dirname(os.path.abspath(__file__)))
