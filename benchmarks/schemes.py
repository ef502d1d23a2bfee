"""How long the four schemes take in the window: `python -m benchmarks.schemes [SOLVED.wdm]`, by default on NSFNET.

The wait is given by the clock, and as the CPU time of the window and the process that does the work, which other load
on the machine does not change. Turns are the window thread's CPU time.
"""

import gc
import os
import sys
from dataclasses import replace
from functools import partial
from statistics import median
from time import perf_counter, sleep

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication, QWidget
from wdmgui.gui.panels.classroom.side_by_side import SideBySide

from benchmarks.results import BUDGET_MS, milliseconds
from wdmgui import bundled
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.formats.opening import load
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.comparison import PATH_AND_LINK, Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.classroom.bar import ClassroomBar
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.network.failures import single_failures

BUDGET_SECONDS = 2


def main():
    app = QApplication([])
    network, design = load(sys.argv[1] if len(sys.argv) > 1 else bundled.SAMPLES / "nsfnet.wdm")
    document = Document(Project(network, design or solve(network, time_limit=5)))
    state = ViewState(document)
    window, canvas, bar = QWidget(), CanvasArea(document, state), ClassroomBar(document, state)
    vbox(window, SideBySide(state, canvas, bar), canvas, bar)
    window.resize(1366, 700)
    window.show()
    app.processEvents()
    comparison = Comparison.of(state)
    gc.disable()  # as in the program, which collects on a timer

    def painted(change):
        return milliseconds(lambda: (change(), app.processEvents()))

    def new_constant():
        comparison.schemes.set_constants(replace(comparison.schemes.constants, switch_ms=1))
        return comparison.schemes.figures

    start, cpu = perf_counter(), sum(os.times()[:4])
    turns = [painted(partial(comparison.show, PATH_AND_LINK))]
    while document.jobs.running:
        sleep(0.005)
        turns.append(milliseconds(app.processEvents))
    waits = {"by the clock": perf_counter() - start, "in CPU time": sum(os.times()[:4]) - cpu}
    if comparison.schemes.problem:
        sys.exit(comparison.schemes.problem)
    cuts = [painted(partial(state.set_cuts, (cut,))) for cut in single_failures(network)[:20]]
    print(f"{len(network.nodes)} nodes, {len(document.design.lightpaths):,} lightpaths")
    for how, seconds in waits.items():
        print(
            f"until both maps are drawn, {how}: {seconds:.2f} s, {seconds / BUDGET_SECONDS:.2f} of {BUDGET_SECONDS} s"
        )
    for what, ms in (
        ("longest turn meanwhile", max(turns)),
        ("a cut, median", median(cuts)),
        ("a new constant", painted(new_constant)),
    ):
        print(f"{what}: {ms:.0f} ms, {ms / BUDGET_MS:.2f} of {BUDGET_MS} ms")


if __name__ == "__main__":
    main()
