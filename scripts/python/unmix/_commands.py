"""One function for each command."""

import json
import os
import re
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import _engine
from ._arguments import Arguments
from ._errors import BadInputError, RejectedError, VerdictWarning
from ._result import Result

_Path = str | os.PathLike[str]


def run(*images: Any, output: _Path | None = None, **options: Any) -> Result:
    """Finds the materials of an image, or takes `endmembers`, and maps their abundances.

    An image is a path, a NumPy array or an xarray object. Several make a batch. Without
    `output`, the result's directory is removed when Python exits. The other keywords are the
    flags of `unmix run --help-all`, and an array or a DataFrame can stand for any file.
    """
    return _job("run", [], images, output, options)


def extract(*images: Any, output: _Path | None = None, **options: Any) -> Result:
    """Finds the endmembers only. Arguments are as for `run`."""
    return _job("extract", [], images, output, options)


def nmf(*images: Any, output: _Path | None = None, **options: Any) -> Result:
    """Finds endmembers and abundances together, by a `method`. Arguments are as for `run`."""
    return _job("nmf", [], images, output, options)


def mesma(*images: Any, output: _Path | None = None, **options: Any) -> Result:
    """Runs MESMA with a `library` and its `classes`. Arguments are as for `run`."""
    return _job("mesma", [], images, output, options)


def detect(*images: Any, output: _Path | None = None, **options: Any) -> Result:
    """Scores each pixel for the spectra in `targets`. Arguments are as for `run`."""
    return _job("detect", [], images, output, options)


def apply(result: Result | _Path, *images: Any, output: _Path | None = None,
          **options: Any) -> Result:
    """Maps images with the model of an earlier result. Arguments are as for `run`."""
    return _job("apply", [result], images, output, options)


def composite(*results: Result | _Path, output: _Path | None = None, **options: Any) -> Result:
    """Joins results, or batches, on one grid. With a `period`, it returns a batch of them."""
    return _job("composite", results, [], output, options)


def evaluate(result: Result | _Path, **options: Any) -> dict[str, Any]:
    """Compares a result with a `reference` or with `reference_endmembers`; returns the figures."""
    with tempfile.TemporaryDirectory(dir=_engine.workspace()) as scratch:
        words = Arguments("evaluate", Path(scratch))
        if isinstance(result, Result):
            options = {name: result._as_reference(value, name) for name, value in options.items()}
        flags = words.flags(options | {"json": True})
        return dict(json.loads(_engine.call(["evaluate", *flags, "--", words.word(result)])))


def open(path: _Path) -> Result:
    """Opens the finished result in a local directory."""
    result = Result(_local(path), {})
    if result.rejected:
        warnings.warn(f"{result.path} was rejected: its verdict is {result.verdict}.",
                      VerdictWarning, stacklevel=2)
    return result


def _job(command: str, models: Sequence[Any], images: Sequence[Any], output: _Path | None,
         options: dict[str, Any]) -> Result:
    directory = _local(output if output is not None else
                       Path(tempfile.mkdtemp(dir=_engine.workspace()), "result"))
    with tempfile.TemporaryDirectory(dir=_engine.workspace()) as scratch:
        words = Arguments(command, Path(scratch))
        paths = [*map(words.word, models), *words.images(images, options)]
        try:
            _engine.call(
                [command, f"--output=file:{directory}", *words.flags(options), "--", *paths])
        except RejectedError as error:
            error.path = directory
            raise
    result = Result(directory, words.frames)
    if options.get("calibration") is not None and result._is_reversed("abundances"):
        raise BadInputError("The image runs from south to north, but the lines of calibration "
                            "count from the north. Reverse the image, and count them there.")
    for name, one in (result.images or {"": result}).items():
        if one.verdict not in ("sound", None):
            findings = " ".join(finding["text"] for finding in one.summary["verdict"]["findings"])
            warnings.warn(f"The verdict{name and ' on ' + name} is {one.verdict}. {findings}",
                          VerdictWarning, stacklevel=3)
    return result


def _local(path: _Path) -> Path:
    text = re.sub(r"^file:(//)?(?=/)", "", os.fspath(path))
    if not text or re.match(r"[A-Za-z][\w+.-]+://", text):
        raise BadInputError(f"Python opens results only in a local directory, not in '{text}'.")
    return Path(os.path.abspath(os.path.expanduser(text)))
