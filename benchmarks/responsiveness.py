"""How live the whole window stays while it solves and opens files: python -m benchmarks.responsiveness

A timer asks for a turn every 5 ms, and a stall is the wall-clock time between two turns. The ratio is the time allowed
over the longest stall, so above 1 is good. Other busy programs inflate stalls; the window's own processor time in the
longest such gap is shown beside it.
"""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from benchmarks.window import open_window
from wdmgui.bundled import SAMPLES
from wdmgui.design.model import Project
from wdmgui.engine.runtime.request import Options
from wdmgui.formats import wdm
from wdmgui.formats.opening import load
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.window import MainWindow
from wdmgui.network import generators, patterns
from wdmgui.network.model import Network

ALLOWED_STALL_MS, ALLOWED_STOP_MS = 100, 1000
SETTLE_SECONDS = 0.3


def stalls(until: Callable[[], bool]) -> tuple[float, float]:
    """Run the event loop until a little after `until()`. The longest gap in ms: by the clock, and by the processor."""
    loop, timer = QEventLoop(), QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    last, longest, done = (time.perf_counter(), time.thread_time()), (0.0, 0.0), 0.0

    def turn() -> None:
        nonlocal last, longest, done
        now = time.perf_counter(), time.thread_time()
        longest, last = (max(longest[0], now[0] - last[0]), max(longest[1], now[1] - last[1])), now
        done = done or (now[0] if until() else 0)
        if done and now[0] > done + SETTLE_SECONDS:
            loop.quit()

    timer.timeout.connect(turn)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * longest[0], 1000 * longest[1]


def row(name: str, longest: tuple[float, float], remark: str) -> None:
    print(f"{name:<34}{longest[0]:7.0f}{longest[1]:7.0f}{ALLOWED_STALL_MS / longest[0]:7.1f}   {remark}", flush=True)


def mesh(nodes: int, wavelengths: int) -> Network:
    network = patterns.random_mesh(nodes).with_settings(wavelengths=wavelengths)
    return replace(network, traffic=generators.generate(network, "gravity"))


def time_solve(window: MainWindow, name: str, network: Network, tab: str, seconds: float = 5) -> None:
    """It is stopped once it has had its time and has a design, unless it ends first."""
    runner, document = window.solve_commands.runner, window.document
    window.files.show(Project(network), Origin())
    window.panels.turn_to(window.panels.by_name[tab])
    stalls(lambda: True)
    started, stopped, ended = time.perf_counter(), 0.0, 0.0

    def over() -> bool:
        nonlocal stopped, ended
        ended = time.perf_counter()
        if runner.running and not stopped and document.design and ended > started + seconds:
            stopped = ended
            runner.stop()
        return not runner.running

    QTimer.singleShot(0, lambda: runner.start(Options(time_limit=120)))
    longest = stalls(lambda: time.perf_counter() > started + 0.05 and over())
    remark = f"{len(document.design.lightpaths):,} lightpaths" if document.design else "no design"
    if stopped:
        stop_ms = 1000 * (ended - stopped)
        remark += f"; Stop took {stop_ms:.0f} ms (ratio {ALLOWED_STOP_MS / stop_ms:.1f})"
    row(f"solve {name}, {tab} tab", longest, remark)


def time_opening(window: MainWindow, network: Network, path: Path) -> None:
    wdm.save(path, network)
    window.files.show(Project(Network()), Origin())
    started = time.perf_counter()
    window.files.open(path)
    longest = stalls(lambda: window.document.path == path)
    seconds = time.perf_counter() - started - SETTLE_SECONDS
    row(f"open {len(network.nodes):,} nodes", longest, f"{path.stat().st_size / 1e6:.1f} MB in {seconds:.1f} s")


def main() -> None:
    with open_window() as window, tempfile.TemporaryDirectory() as folder:
        nsfnet, large = load(SAMPLES / "nsfnet.wdm").network, mesh(75, 96)
        print(f"{'longest stall, ms':<34}{'clock':>7}{'own':>7}{'ratio':>7}")
        time_solve(window, "8 nodes", load(SAMPLES / "eight-high.wdm").network, "Traffic")
        for tab in ("Traffic", "Lightpaths", "Failures", "Channels", "Loads"):
            time_solve(window, "NSFNET K=8", nsfnet.with_settings(wavelengths=8), tab)
        for tab in ("Traffic", "Flows", "Channels"):
            time_solve(window, "75 nodes", large, tab, seconds=20)
        window.panels.turn_to(window.panels.traffic)
        for nodes in (200, 1000):
            time_opening(window, mesh(nodes, 8), Path(folder, f"{nodes}.wdm"))


if __name__ == "__main__":
    main()
