"""Keeps one Java process for all calls. The class io.unmix.cli.Engine describes the protocol."""

import atexit
import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Sequence
from pathlib import Path

from . import _launcher
from ._errors import BadInputError, RejectedError, UnmixError

_BAD_INPUT = 2
_REJECTED = 3
_SECONDS_TO_STOP = 10
_OF_SPARK = ("--conf=", "--master=", "--verbose")


class _Workspace:
    """A temporary directory that goes when the last process that may use it has ended.

    Python, its forks and their engines hold one end of a pipe, and a shell waits at the other.
    So it does not matter how they end, or in which order.
    """

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="unmix-")).resolve()
        waiting, self.hold = os.pipe()
        self._sweeper = subprocess.Popen(
            ["/bin/sh", "-c", 'trap "" HUP INT TERM; read -r _; command -p rm -rf "$0"', self.path],
            stdin=waiting, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd="/",
            start_new_session=True)
        os.close(waiting)

    def leave(self) -> None:
        os.close(self.hold)
        # It waits on if a fork is still running.
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._sweeper.wait(1)


class _Engine:
    def __init__(self, launcher: Path, settings: Sequence[str], key: object) -> None:
        #: All that it was started with, and cannot change.
        self.key = key
        environment, shared = _launcher.environment(launcher), _shared()
        self._scratch = tempfile.mkdtemp(dir=workspace())
        # In a session of its own, it is not ended by an interrupt that is meant for other work.
        self.process = subprocess.Popen(
            [launcher, "engine", *(word for word in settings if "spark.driver.memory=" in word)],
            bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            env=environment | {"TMPDIR": self._scratch}, pass_fds=[shared.hold],
            start_new_session=True)
        assert self.process.stdin and self.process.stdout
        self.requests, self._output = self.process.stdin, self.process.stdout
        self._lines = io.BufferedReader(io.FileIO(self._output.fileno(), closefd=False))

    def run(self, arguments: Sequence[str]) -> tuple[int, str, str]:
        """Returns the command's exit status, its standard output, and what went wrong."""
        mark = os.urandom(16).hex()
        request = json.dumps(
            {"mark": mark, "directory": os.getcwd(), "arguments": arguments}).encode() + b"\n"
        # If it has ended, its output says why.
        with contextlib.suppress(BrokenPipeError):
            while request:
                request = request[self.requests.write(request):]
        errors: list[str] = []
        last: deque[str] = deque(maxlen=10)
        for raw in self._lines:
            line, _, reply = raw.decode(errors="replace").partition(mark)
            if reply:
                status, printed = (json.loads(reply)[name] for name in ("status", "printed"))
                break
            print(line, end="", file=sys.stderr, flush=True)
            last.append(line)
            if line.startswith("unmix: "):
                errors.append(line.removeprefix("unmix: "))
        else:
            status, printed = self.process.wait() or 1, ""
        return status, printed, "".join(errors or [f"Unmix ended with status {status}.\n", *last])

    def stop(self) -> None:
        """Gives a job that still runs some time to remove what it has staged."""
        self.requests.close()
        self._output.close()
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(_SECONDS_TO_STOP)
        finally:
            self.process.kill()
            self.process.wait()
            shutil.rmtree(self._scratch, ignore_errors=True)


_workspace: _Workspace | None = None
_running: _Engine | None = None
#: Held for a whole call.
_turn = threading.Lock()
#: Held while pipes are made, so that no fork gets one that it does not know of.
_piping = threading.RLock()


def _shared() -> _Workspace:
    global _workspace
    with _piping:
        _workspace = _workspace or _Workspace()
        return _workspace


def workspace() -> Path:
    """For temporary files. It lasts as long as Python, since a lazy map may outlive its Result."""
    path = _shared().path
    # The system may have cleared it out under a notebook that lay idle.
    path.mkdir(0o700, exist_ok=True)
    return path


def call(arguments: Sequence[str]) -> str:
    """Returns a command's standard output, and shows its progress as it comes."""
    with _turn:
        try:
            status, printed, message = _engine_for(arguments).run(arguments)
        except BaseException:
            # Only the end of the process is sure to stop every loop of a job.
            _stop()
            raise
        if status not in (0, _BAD_INPUT, _REJECTED):
            _stop()
    if status == 0:
        return printed
    if status == _REJECTED:
        raise RejectedError((message + printed).strip())
    raise (BadInputError if status == _BAD_INPUT else UnmixError)(message.strip())


def _engine_for(arguments: Sequence[str]) -> _Engine:
    """The one that runs, unless a new process would start differently."""
    global _running
    launcher = _launcher.find()
    settings = sorted(word for word in arguments if word.startswith(_OF_SPARK))
    # Spark takes the paths in its settings from where it started. One variable is set anew
    # for each test that pytest runs.
    key = (launcher, settings, settings and os.getcwd(),
           {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"})
    if _running and (_running.process.poll() is not None
                     or (_running.key != key and "--help-all" not in arguments)):
        _stop()
    with _piping:
        _running = _running or _Engine(launcher, settings, key)
        return _running


def _stop() -> None:
    global _running
    try:
        if _running:
            _running.stop()
    finally:
        _running = None


def _before_fork() -> None:
    """A fork shares the workspace, so that a Result which it hands back outlives it."""
    _piping.acquire()
    _shared()


def _in_fork() -> None:
    """The engine stays the parent's, and must end with it."""
    global _running, _turn
    if _running:
        _running.requests.close()
        _running.process.returncode = 0
    _running, _turn = None, threading.Lock()
    _piping.release()


@atexit.register
def _leave() -> None:
    global _workspace
    _stop()
    if _workspace:
        _workspace.leave()
        _workspace = None


os.register_at_fork(before=_before_fork, after_in_parent=_piping.release, after_in_child=_in_fork)
