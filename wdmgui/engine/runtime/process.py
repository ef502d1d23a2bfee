"""Running a function in a process of its own, which can be ended at any moment and never outlives its parent.

Not `multiprocessing`: that runs the user's main script again in the child, and leaves the child's own children (CBC).
"""

import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Self

from wdmgui.engine.runtime.request import NoDesignError, SolverError
from wdmgui.network.checks import InputError

Send = Callable[[Any], None]
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_PACKAGE_PARENT = str(Path(__file__).resolve().parents[3])
_START = "import sys; sys.path.append(sys.argv[1]); from wdmgui.engine.runtime.process import serve; serve(sys.argv[2])"


class ChildProcess:
    """Runs `function(send, *arguments)`. What it sends arrives through `receive`, and so do its errors."""

    def __init__(self, function: Callable[..., None], *arguments: object) -> None:
        self.finished = False
        job = pickle.dumps((function, arguments))
        self._inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        try:
            self._scratch = tempfile.mkdtemp(prefix="wdmgui-")
            environment = os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), self._scratch)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, _PACKAGE_PARENT, self._scratch],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=environment | {"OPENBLAS_NUM_THREADS": "1"},
                creationflags=NO_WINDOW,
            )
        except OSError as error:
            raise SolverError(f"The solver's process could not start: {error.strerror}.") from error
        self._reader = threading.Thread(target=self._converse, args=(job,), daemon=True)
        self._reader.start()

    def receive(self, wait_seconds: float = 0.0) -> Any:
        """The next message, or None if there is none yet or the function has returned."""
        try:
            kind, content = self._inbox.get(timeout=wait_seconds) if wait_seconds > 0 else self._inbox.get_nowait()
        except queue.Empty:
            return None
        self.finished = kind != "message"
        if kind == "error":
            raise content
        return content

    def close(self) -> None:
        if self._process.poll() is None:
            _kill_with_descendants(self._process.pid)
        self._process.wait()
        self._reader.join()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close() if pipe else None
        shutil.rmtree(self._scratch, ignore_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _converse(self, job: bytes) -> None:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(job)
            self._process.stdin.flush()
            while True:
                message = pickle.load(self._process.stdout)
                self._inbox.put(message)
                if message[0] != "message":
                    return
        except (EOFError, OSError, pickle.UnpicklingError):
            self._inbox.put(("error", SolverError("The solver's process ended unexpectedly.")))


def _kill_with_descendants(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if pid != os.getpid():
            process.suspend()  # so that it starts nothing between the listing and the kill
        for member in [*process.children(recursive=True), process]:
            with suppress(psutil.Error):
                member.kill()


def serve(scratch: str) -> None:
    """The child's side. Standard input stays open for as long as the parent lives."""
    commands, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "r+b") as nowhere:  # solvers print, and read
        os.dup2(nowhere.fileno(), 0)
        os.dup2(nowhere.fileno(), 1)
    lock = threading.Lock()

    def reply(kind: str, content: object = None) -> None:
        with lock:
            replies.write(pickle.dumps((kind, content)))
            replies.flush()

    watcher = threading.Thread(target=_end_with_parent, args=(commands, scratch), daemon=True)
    try:
        function, arguments = pickle.load(commands)
        watcher.start()
        function(lambda message: reply("message", message), *arguments)
        reply("done")
    except (InputError, NoDesignError, SolverError) as error:
        reply("error", error)
    except Exception as error:
        failure = SolverError(f"The solver failed: {type(error).__name__}: {error}")
        failure.add_note(traceback.format_exc())
        reply("error", failure)
    finally:
        if watcher.is_alive():
            watcher.join()


def _end_with_parent(commands: IO[bytes], scratch: str) -> None:
    commands.read()
    shutil.rmtree(scratch, ignore_errors=True)
    _kill_with_descendants(os.getpid())
