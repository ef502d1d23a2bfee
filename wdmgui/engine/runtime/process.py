"""Running a function in a process of its own, which can be ended at any moment and never outlives its parent.

Not `multiprocessing`: that runs the user's main script again in the child, and leaves the child's own children (CBC).
"""

import logging
import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

from wdmgui.engine.runtime.child import Message, ask_for_time_to_stop, kill_with_descendants, stop_requested
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import SolverError, StoppedError

Report = Callable[[Any], None]
"""Passes news from work that is under way to whoever started it."""
ShouldStop = Callable[[], bool]
_Result = TypeVar("_Result")

POLL_SECONDS = 0.03
SECONDS_TO_STOP = 3.0
"""How long a child that has asked for time, such as one that runs CBC, may take to hand over what it has."""
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_PACKAGE_PARENT = str(Path(__file__).resolve().parents[3])
_START = "import sys; sys.path.append(sys.argv[1]); from wdmgui.engine.runtime.child import serve; serve(*sys.argv[2:])"

_log = logging.getLogger(__name__)


def run_in_child(
    work: Callable[..., _Result],
    *arguments: object,
    on_report: Report = lambda news: None,
    should_stop: ShouldStop = stop_requested,
) -> _Result:
    """Return `work(report, *arguments)`, computed in another process. What it reports reaches `on_report`.

    Raises what the work raises, or StoppedError once `should_stop()`. After a stop or Ctrl+C, a child that has asked
    for time may still report its last findings.
    """
    with ChildProcess(work, *arguments) as child:
        try:
            _pass_on_reports(child, on_report, should_stop)
        except KeyboardInterrupt:
            _let_hand_over(child, on_report)
            raise
        if child.finished:
            return child.result
        _let_hand_over(child, on_report)
    raise StoppedError


def _pass_on_reports(child: "ChildProcess", on_report: Report, should_stop: ShouldStop) -> None:
    told_parent = False
    while not child.finished and not should_stop():
        for news in child.reports(POLL_SECONDS):
            on_report(news)
        if child.needs_time_to_stop and not told_parent:
            ask_for_time_to_stop()  # this process may be a child too, and must outlast its own
            told_parent = True


def _let_hand_over(child: "ChildProcess", on_report: Report) -> None:
    if not child.needs_time_to_stop:
        return
    child.ask_to_stop()
    deadline = Deadline(SECONDS_TO_STOP)
    try:
        _pass_on_reports(child, on_report, lambda: deadline.expired)
    except Exception as error:  # work that is cut short may well end with nothing to show
        _log.info("While stopping: %r", error)


class ChildProcess:
    """Runs `work(report, *arguments)` beside the caller's own work. A caller that only waits uses `run_in_child`."""

    def __init__(self, work: Callable[..., object], *arguments: object) -> None:
        self.finished = False
        self.result: Any = None
        self.needs_time_to_stop = False
        self._inbox: queue.SimpleQueue[tuple[Message, Any]] = queue.SimpleQueue()
        pickled_work = pickle.dumps((work, arguments))
        try:
            self._scratch_folder = tempfile.mkdtemp(prefix="wdmgui-")
            self._process = _start_python(self._scratch_folder)
        except OSError as error:
            raise SolverError(f"The calculation's process could not start: {error.strerror}.") from error
        _log.debug("Process %d runs %s", self._process.pid, work.__qualname__)
        self._readers = [
            threading.Thread(target=self._exchange_messages, args=(pickled_work,), daemon=True),
            threading.Thread(target=self._log_standard_error, daemon=True),
        ]
        for reader in self._readers:
            reader.start()

    def reports(self, wait_seconds: float = 0.0) -> Iterator[Any]:
        """The reports that have arrived, after waiting this long for the first. Raises what the work raised."""
        while not self.finished:
            try:
                kind, content = self._inbox.get(timeout=wait_seconds)
            except queue.Empty:
                return
            wait_seconds = 0.0
            if kind is Message.REPORT:
                yield content
            elif kind is Message.NEEDS_TIME_TO_STOP:
                self.needs_time_to_stop = True
            elif kind is Message.RESULT:
                self.finished = True
                self.result = content
            else:
                self.finished = True
                raise content

    def ask_to_stop(self) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has ended by itself
            self._process.stdin.write(b"s")
            self._process.stdin.flush()

    def close(self) -> None:
        if self._process.poll() is None:
            kill_with_descendants(self._process.pid)
        self._process.wait()
        for reader in self._readers:
            reader.join()
        for pipe in (self._process.stdin, self._process.stdout, self._process.stderr):
            assert pipe
            with suppress(OSError):
                pipe.close()
        shutil.rmtree(self._scratch_folder, ignore_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _exchange_messages(self, pickled_work: bytes) -> None:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(pickled_work)
            self._process.stdin.flush()
            while True:
                kind, content = pickle.load(self._process.stdout)
                self._inbox.put((kind, content))
                if kind in (Message.RESULT, Message.ERROR):
                    return
        except (EOFError, OSError, pickle.UnpicklingError):
            self._inbox.put((Message.ERROR, SolverError("The calculation's process ended unexpectedly.")))

    def _log_standard_error(self) -> None:
        assert self._process.stderr
        for line in self._process.stderr:
            _log.info("Process %d: %s", self._process.pid, line.decode(errors="replace").rstrip())


def _python() -> str:
    """Never Windows's pythonw.exe. It gets no hidden console to share, so CBC would open one and miss a stop."""
    program = Path(sys.executable)
    if program.name.lower() == "pythonw.exe":
        return str(program.with_name("python.exe"))
    return sys.executable


def _start_python(scratch_folder: str) -> "subprocess.Popen[bytes]":
    environment = dict(os.environ)
    environment.update(TMPDIR=scratch_folder, TMP=scratch_folder, TEMP=scratch_folder)
    environment.update(OPENBLAS_NUM_THREADS="1", PYTHONIOENCODING="utf-8")
    return subprocess.Popen(
        [_python(), "-P", "-c", _START, _PACKAGE_PARENT, scratch_folder, str(_log.getEffectiveLevel())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment,
        creationflags=NO_WINDOW,
        process_group=None if sys.platform == "win32" else 0,  # Ctrl+C is for the parent, which stops the child
    )
