"""Finds the launcher `scripts/unmix`, and runs it."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from urllib.parse import unquote, urlparse

from ._errors import BadInputError, RejectedError, UnmixError

_BAD_INPUT = 2
_REJECTED = 3
_SECONDS_TO_STOP = 10


def find() -> Path:
    """The launcher that UNMIX_LAUNCHER names, or else the first that is found."""
    named = os.environ.get("UNMIX_LAUNCHER")
    for path in [Path(named).expanduser()] if named else _candidates():
        if path.is_file() and os.access(path, os.X_OK):
            return path.resolve()
    cause = f"'{named}' is not an executable file" if named else "Unmix's launcher was not found"
    raise UnmixError(f"{cause}. Set the environment variable UNMIX_LAUNCHER to the path of "
                     "scripts/unmix in a checkout or an unpacked archive of Unmix.")


def _candidates() -> Iterator[Path]:
    """The launcher beside this source, beside the source that pip installed, and on the PATH."""
    project = Path(__file__).resolve().parents[1]
    yield project.parent / "unmix"
    for installed in metadata.distributions(name="unmix", path=[str(project)]):
        origin = json.loads(installed.read_text("direct_url.json") or "{}")
        url = urlparse(origin.get("url", ""))
        if url.scheme == "file":
            yield Path(unquote(url.path), origin.get("subdirectory", "")).parent / "unmix"
    if on_path := shutil.which("unmix"):
        yield Path(on_path)


def call(arguments: Sequence[str]) -> str:
    """Returns a command's standard output, and shows its progress as it comes."""
    errors: list[str] = []
    last: deque[str] = deque(maxlen=10)
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        # It stays in this process group, so whatever ends a notebook's kernel ends it too.
        with subprocess.Popen([str(find()), *arguments], stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as job:
            try:
                for line in job.stderr or ():
                    if line.startswith("WARNING: Using incubator modules"):
                        continue
                    print(line, end="", file=sys.stderr, flush=True)
                    last.append(line)
                    if line.startswith("unmix: "):
                        errors.append(line.removeprefix("unmix: "))
                job.wait()
            finally:
                _stop(job)
        output.seek(0)
        printed = output.read()
    if job.returncode == 0:
        return printed
    message = "".join(errors or [f"Unmix ended with status {job.returncode}.\n", *last])
    if job.returncode == _REJECTED:
        raise RejectedError((message + printed).strip())
    raise (BadInputError if job.returncode == _BAD_INPUT else UnmixError)(message.strip())


def _stop(job: "subprocess.Popen[str]") -> None:
    """Gives a job that still runs some time to remove its temporary files."""
    job.terminate()
    try:
        job.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        job.kill()
