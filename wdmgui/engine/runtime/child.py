"""The child's side of `process.ChildProcess`.

Standard input brings the pickled work, and later perhaps a byte that asks to stop. It stays open for as long as the
parent lives. Standard output takes pickled messages back, and standard error goes to the parent's log.
"""

import logging
import os
import pickle
import shutil
import threading
import traceback
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from typing import IO

from wdmgui.engine.runtime.request import NoDesignError, SolverError, StoppedError
from wdmgui.network.checks import InputError


class Message(Enum):
    """The kinds of message that a child sends. A result or an error is its last."""

    REPORT = auto()
    NEEDS_TIME_TO_STOP = auto()
    RESULT = auto()
    ERROR = auto()


class _Parent:
    """The pipes to the process that started this one."""

    def __init__(self) -> None:
        self.commands: IO[bytes] = os.fdopen(os.dup(0), "rb")
        self._messages = os.fdopen(os.dup(1), "wb")
        self._lock = threading.Lock()
        self.wants_stop = False
        with open(os.devnull, "r+b") as nowhere:  # solvers print, and read
            os.dup2(nowhere.fileno(), 0)
            os.dup2(nowhere.fileno(), 1)

    def send(self, kind: Message, content: object = None) -> None:
        with self._lock:
            self._messages.write(pickle.dumps((kind, content)))
            self._messages.flush()

    def listen(self, scratch_folder: str) -> None:
        """Note a request to stop. When the parent is gone, end this process and all that it started."""
        while self.commands.read(1):
            self.wants_stop = True
        shutil.rmtree(scratch_folder, ignore_errors=True)
        kill_with_descendants(os.getpid())


_parent: _Parent | None = None


def is_child() -> bool:
    """Whether this process was started as a `ChildProcess`."""
    return _parent is not None


def ask_for_time_to_stop() -> None:
    """From now on a stop does not kill this process at once: `stop_requested` turns true, and it has a few seconds."""
    if _parent:
        _parent.send(Message.NEEDS_TIME_TO_STOP)


def stop_requested() -> bool:
    return _parent is not None and _parent.wants_stop


def serve(scratch_folder: str, log_level: str) -> None:
    """Run the work that the parent sends, and then wait to be ended."""
    global _parent
    _parent = parent = _Parent()
    logging.basicConfig(format="%(name)s: %(message)s")
    logging.getLogger("wdmgui").setLevel(int(log_level))
    listener = threading.Thread(target=parent.listen, args=(scratch_folder,), daemon=True)
    try:
        work, arguments = pickle.load(parent.commands)
        listener.start()
        report = partial(parent.send, Message.REPORT)
        parent.send(Message.RESULT, work(report, *arguments))
    except (InputError, NoDesignError, SolverError, StoppedError) as error:
        parent.send(Message.ERROR, error)
    except Exception as error:
        traceback.print_exc()
        failure = SolverError(f"The calculation failed: {type(error).__name__}: {error}")
        failure.add_note(traceback.format_exc())
        parent.send(Message.ERROR, failure)
    finally:
        if listener.is_alive():
            listener.join()


def kill_with_descendants(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if pid != os.getpid():
            process.suspend()  # so that it starts nothing between the listing and the kill
        for member in [*process.children(recursive=True), process]:
            with suppress(psutil.Error):
                member.kill()


def lower_priority() -> None:
    """Let the window come first, since a search takes every core."""
    import psutil

    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15))
