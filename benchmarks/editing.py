"""How long an edit takes in the whole window, with 200 nodes and a full traffic matrix.

Each time runs from the key press to the end of the repaint. Run it as `python -m benchmarks.editing`.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median
from time import perf_counter, thread_time
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.window import open_window
from wdmgui.design.model import Project
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.window import MainWindow
from wdmgui.network import patterns
from wdmgui.network.generators import generate
from wdmgui.network.geometry import layouts

NODES, REPEATS, TARGET_MS = 200, 30, 50


class Time(NamedTuple):
    wall_ms: float
    cpu_ms: float
    """Of the window's thread, so other work on the machine counts for little."""


def timed(work: Callable[[], object]) -> Time:
    start, cpu_start = perf_counter(), thread_time()
    work()
    for _ in range(3):  # an edit posts a refresh, which posts a repaint
        QApplication.processEvents()
    return Time(1000 * (perf_counter() - start), 1000 * (thread_time() - cpu_start))


def press(key: Qt.Key, modifier: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def edit_in(window: MainWindow) -> None:
    network = patterns.random_mesh(NODES)
    window.files.show(Project(replace(network, traffic=generate(network, "random"))), Origin())
    table, stack = window.panels.traffic.table, window.document.undo_stack
    window.panels.show(window.panels.traffic)
    table.setFocus()
    table.go_to(0, 1)
    QTest.qWait(500)

    times: dict[str, list[Time]] = {"repaint the window": [timed(window.repaint) for _ in range(REPEATS)]}
    for _ in range(REPEATS):
        times.setdefault("start typing in a cell", []).append(timed(lambda: press(Qt.Key.Key_7)))
        times.setdefault("enter the cell", []).append(timed(lambda: press(Qt.Key.Key_Tab)))
    if stack.index() != REPEATS:
        raise SystemExit("the keys did not reach the table")
    times["undo"] = [timed(stack.undo) for _ in range(REPEATS)]
    times["redo"] = [timed(stack.redo) for _ in range(REPEATS)]
    times["select all cells"] = [timed(table.selectAll)]
    for name, key in (
        ("copy all cells", Qt.Key.Key_C),
        ("cut all cells", Qt.Key.Key_X),
        ("paste them", Qt.Key.Key_V),
    ):
        times[name] = [timed(partial(press, key, Qt.KeyboardModifier.ControlModifier))]
    QApplication.clipboard().clear()
    if stack.undoText() != "Paste traffic":
        raise SystemExit("the paste was refused")

    print(f"{NODES} nodes, {len(window.document.network.traffic):,} demands; target for a cell: {TARGET_MS} ms")
    print(f"{'':26}{'median ms':>10}{'worst ms':>10}{'CPU ms':>10}{'× repaint':>11}")
    repaint = median(time.cpu_ms for time in times["repaint the window"])
    for name, samples in times.items():
        wall, cpu = zip(*samples, strict=True)
        print(f"{name:26}{median(wall):10.1f}{max(wall):10.1f}{median(cpu):10.1f}{median(cpu) / repaint:11.1f}")


def lay_out() -> None:
    layouts.force_directed(patterns.ring(3))  # leaves the imports out of the times
    for rows, columns in ((10, 20), (40, 50)):
        time = timed(partial(layouts.force_directed, patterns.grid(rows, columns)))
        print(f"force-directed layout, {rows * columns:,} nodes: {time.wall_ms:.0f} ms")


def main() -> None:
    with open_window() as window:
        edit_in(window)
    lay_out()


if __name__ == "__main__":
    main()
