"""How long the result panels hold the event loop on a large design: `python -m benchmarks.results [SOLVED.wdm]`.

Times are the window thread's CPU time, so that other load on the machine does not count.
"""

import gc
import os
import sys
from dataclasses import replace
from time import sleep, thread_time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.formats.opening import load
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.model.walkthrough import walk_through
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.loads import LoadsPanel
from wdmgui.gui.panels.compare.runs import RunsPanel
from wdmgui.gui.panels.results.failures import FailuresPanel
from wdmgui.gui.panels.results.flows import FlowsPanel
from wdmgui.gui.panels.results.lightpaths import LightpathsPanel
from wdmgui.gui.panels.results.summary import SummaryPanel
from wdmgui.network.failures import single_failures
from wdmgui.network.generators import generate
from wdmgui.network.patterns import random_mesh

PANELS = (SummaryPanel, LightpathsPanel, FlowsPanel, FailuresPanel, RunsPanel, ChannelsPanel, LoadsPanel)
BUDGET_MS = 100


def large_project():
    network = random_mesh(75).with_settings(wavelengths=80)
    network = replace(network, traffic=generate(network, "gravity"))
    return Project(network, solve(network, time_limit=10))


def milliseconds(work):
    start = thread_time()
    work()
    return 1000 * (thread_time() - start)


def longest_turn(change):
    turns = [milliseconds(change)]
    for _ in range(10):  # with a large design, a panel refreshes some milliseconds after the change
        turns.append(milliseconds(QApplication.processEvents))
        sleep(0.005)
    return max(turns)


def measure(kind, network, design):
    document = Document(Project(network, replace(design, lower_bound=0, status="feasible")))
    state = ViewState(document)
    panel = kind(document, state)
    panel.resize(*((340, 700) if kind is SummaryPanel else (1000, 220)))
    panel.show()
    longest_turn(QApplication.processEvents)
    fresh = replace(design, flows=design.flows[::-1])  # with the same flows, only its bounds would be taken
    times = [
        longest_turn(lambda: document.adopt(Run(2, network, fresh))),
        longest_turn(lambda: state.select(Selection(lightpaths=frozenset({design.lightpaths[-1].id})))),
        longest_turn(lambda: state.select(Selection(links=frozenset({network.links[0].id})))),
        longest_turn(lambda: (state.reset(), state.set_cuts((single_failures(network)[0],)))),
    ]
    print(f"{kind.__name__:16}" + "".join(f"{ms:12.0f}" for ms in times) + f"{max(times) / BUDGET_MS:12.2f}")
    if kind is FailuresPanel:
        turns = []
        while not panel.finished:
            turns.append(milliseconds(QApplication.processEvents))
        print(f"  its matrix: {sum(turns) / 1000:.1f} s in all, longest turn {max(turns, default=0):.0f} ms")
    if kind is SummaryPanel:
        walk_through(document.solved)
        print(f"  the walk-through: {milliseconds(lambda: walk_through(document.solved)):.0f} ms")
    getattr(panel, "shut_down", panel.close)()
    panel.close()


def main():
    app = QApplication([])
    network, design = load(sys.argv[1]) if len(sys.argv) > 1 else large_project()
    gc.disable()  # as in the program, which collects on a timer
    print(f"{len(network.nodes)} nodes, {len(design.lightpaths):,} lightpaths, {len(design.flows):,} flows")
    print(
        f"indexing the design, which a new design includes: {milliseconds(lambda: ChannelUse(network, design)):.0f} ms"
    )
    titles = ("new design", "lightpath", "link", "cut", f"/ {BUDGET_MS} ms")
    print(f"{'longest turn, ms':16}" + "".join(f"{title:>12}" for title in titles))
    for kind in PANELS:
        measure(kind, network, design)
    app.quit()


if __name__ == "__main__":
    main()
