"""Running the CBC program: its log line by line, a deadline that it cannot overrun, and a stop that loses nothing."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, STDOUT, Popen
from typing import IO

import pulp

from wdmgui.engine.milp.cbc_log import main_search
from wdmgui.engine.runtime.child import ask_for_time_to_stop, is_child, stop_requested
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import NO_WINDOW, POLL_SECONDS
from wdmgui.engine.runtime.request import SolverError


def cbc_log(arguments: list[str], folder: Path | None, deadline: Deadline, live: bool = False) -> Iterator[str]:
    """Run CBC in `folder`, and yield its log. With `live`, each line comes as soon as it is written."""
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, *arguments]
    # On Windows a child of ours has a hidden console, which CBC must share in order to be interrupted.
    flags = 0 if is_child() else NO_WINDOW
    if is_child():
        _ignore_ctrl_c(False)  # CBC would inherit the ignoring, from an earlier stop or from whatever started wdmgui
    reading, writing = _log_channel(live)
    try:
        cbc = Popen(command, cwd=folder, stdin=DEVNULL, stdout=writing, stderr=STDOUT, creationflags=flags)
    except OSError as error:
        os.close(reading)
        raise SolverError(f"CBC could not start: {error.strerror}.") from error
    finally:
        os.close(writing)
    if "-solve" in arguments:
        ask_for_time_to_stop()
    ended = threading.Event()
    watcher = threading.Thread(target=_watch, args=(cbc, deadline, ended))
    with cbc, open(reading, "rb") as log:
        watcher.start()
        try:
            yield from main_search(_lines(log))
            if cbc.wait() and not deadline.expired and not stop_requested():
                raise SolverError(f"CBC failed with exit status {cbc.returncode}.")
        finally:
            ended.set()
            watcher.join()
            cbc.kill()


def _watch(cbc: "Popen[bytes]", deadline: Deadline, ended: threading.Event) -> None:
    """Interrupt CBC on a stop. Kill it at the deadline, since it can overrun its own limit."""
    interrupted = False
    while not ended.wait(POLL_SECONDS):
        if deadline.expired:
            cbc.kill()
        elif stop_requested() and not interrupted:
            _interrupt(cbc)
            interrupted = True


def _interrupt(cbc: "Popen[bytes]") -> None:
    """Do as Ctrl+C would: CBC then ends its search, and writes its best solution."""
    with suppress(OSError):
        if sys.platform == "win32":
            _ignore_ctrl_c(True)  # the event goes to every process on the console, this one included
            os.kill(0, signal.CTRL_C_EVENT)
        else:
            cbc.send_signal(signal.SIGINT)


def _ignore_ctrl_c(ignore: bool) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, ignore)


def _log_channel(live: bool) -> tuple[int, int]:
    """The ends to read and to write. CBC buffers what it writes to a pipe, but not what it writes to a terminal."""
    if live and sys.platform != "win32":
        with suppress(OSError):
            return os.openpty()
    return os.pipe()


def _lines(log: IO[bytes]) -> Iterator[str]:
    with suppress(OSError):  # which is how a terminal ends on Linux
        for line in log:
            yield line.decode(errors="replace")
