"""How fast the canvas answers: python -m benchmarks.canvas

Each figure runs from the change, or the mouse event, until the whole area has repainted at 1920×1080. It is the main
thread's processor time, which other programs do not inflate. The ratio is the time allowed over the worst time seen,
so above 1 is good.
"""

import gc
import os
import random
import statistics
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from wdmgui.bundled import SAMPLES
from wdmgui.design.cross_connects import most_telling_node
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.formats.opening import load
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.views import prepare
from wdmgui.network import generators, patterns
from wdmgui.network.failures import link_failure
from wdmgui.network.geography.map_edits import with_its_map
from wdmgui.network.model import Network

FRAME_MS = 1000 / 30
TRIES = 20


class Bench:
    def __init__(self, project: Project) -> None:
        self.document = Document(project)
        self.state = ViewState(self.document)
        self.area = CanvasArea(self.document, self.state)
        self.area.resize(1920, 1080)
        self.area.show()
        QApplication.processEvents()

    def time(self, name: str, allowed_ms: float, changes: Iterable[Callable[[], object]], join: Callable = sum) -> None:
        """A change and its repaint are two turns of the event loop; `join` makes one figure of them."""
        times = []
        for change in changes:
            gc.collect(0)
            start = time.thread_time()
            change()
            for view in self.area.views:
                view.animation.stop()  # its last frame has the most to draw
            changed = time.thread_time()
            QApplication.processEvents()
            times.append(1000 * join((changed - start, time.thread_time() - changed)))
        figures = f"{statistics.median(times):8.1f} {max(times):8.1f} {allowed_ms:8.0f}"
        print(f"  {name:<28}{figures} {allowed_ms / max(times):7.1f}")

    def drag(self, name: str, allowed_ms: float, button: Qt.MouseButton, start: QPoint) -> None:
        viewport = self.area.physical.viewport()
        points = [start + QPoint(9, 5) * step for step in range(1, 2 * TRIES)]
        QTest.mousePress(viewport, button, pos=start)
        self.time(name, allowed_ms, (partial(QTest.mouseMove, viewport, point) for point in points))
        QTest.keyClick(self.area.physical, Qt.Key.Key_Escape)
        QTest.mouseRelease(viewport, button, pos=points[-1])
        QApplication.processEvents()


def overlay(network: Network, allowed_ms: float, frame_ms: float) -> None:
    design = solve(network, time_limit=5)
    print(f"{len(network.nodes)} nodes, {len(design.lightpaths):,} lightpaths")
    bench, pick = Bench(Project(network)), random.Random(0).sample
    state, document = bench.state, bench.document
    orders = (design.lightpaths[n:] + design.lightpaths[:n] for n in range(5))  # the same order would not be redrawn
    arrivals = [Solved(network, replace(design, lightpaths=order)) for order in orders]
    for solved in arrivals:
        prepare(solved)  # as the solve's own thread does
    adoptions = (partial(document.adopt, Run(1, network, solved.design), solved) for solved in arrivals)
    bench.time("new design: longest turn", 100, adoptions, max)
    selections = {
        "a lightpath": [Selection(lightpaths=frozenset({p.id})) for p in pick(design.lightpaths, TRIES)],
        "a node": [Selection(nodes=frozenset({node.id})) for node in pick(network.nodes, 14)],
        "a link": [Selection(links=frozenset({link.id})) for link in pick(network.links, TRIES)],
        "a demand": [Selection(demand=pair) for pair in pick(list(network.traffic), TRIES)],
    }
    cuts = [(link_failure(link),) for link in pick(network.links, TRIES)]
    for view in ("physical", "both", "planes"):
        state.set_view(view)
        QApplication.processEvents()
        for name, choices in selections.items():
            bench.time(f"{view}: select {name}", allowed_ms, (partial(state.select, choice) for choice in choices))
        state.reset()
        bench.time(f"{view}: cut a link", allowed_ms, (partial(state.set_cuts, cut) for cut in cuts))
        state.reset()
        QApplication.processEvents()
    nodes = [node.id for node in pick(network.nodes, 14)]
    bench.time("node: open one", allowed_ms, (partial(state.open_node, node) for node in nodes))
    state.open_node(most_telling_node(document.solved.use))
    bench.time("node: cut a link", allowed_ms, (partial(state.set_cuts, cut) for cut in cuts))
    state.reset()
    state.set_view("physical")
    QApplication.processEvents()
    bench.drag("pan", frame_ms, Qt.MouseButton.MiddleButton, QPoint(300, 300))
    bench.time("zoom in", 200, [partial(bench.area.physical.zoom, 1.25)] * 8)
    bench.drag("pan, zoomed in", frame_ms, Qt.MouseButton.MiddleButton, QPoint(300, 300))
    bench.area.close()


def editing() -> None:
    network = patterns.random_mesh(200)
    named = replace(network, nodes=[replace(node, id=f"Site {node.id}") for node in network.nodes], links=())
    named = replace(named, links=[replace(link, a=f"Site {link.a}", b=f"Site {link.b}") for link in network.links])
    print("200 nodes with names")
    bench = Bench(Project(named))
    start = to_qt(bench.area.physical.scene.geometry.points[named.nodes[0].id]).toPoint()
    bench.drag("drag a node", FRAME_MS, Qt.MouseButton.LeftButton, start)
    print("2,000 nodes")
    bench.time("open", 1000, [partial(bench.document.open, Project(patterns.grid(40, 50)))])
    bench.drag("pan", 200, Qt.MouseButton.MiddleButton, QPoint(300, 300))
    bench.area.close()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    gc.disable()  # as in the program, which collects between events
    print(f"{'milliseconds':<30}{'median':>8} {'worst':>8} {'allowed':>8} {'ratio':>7}")
    nsfnet = load(SAMPLES / "nsfnet.wdm").network
    overlay(nsfnet, 50, FRAME_MS)
    print("On its map:")
    overlay(with_its_map(nsfnet), 50, FRAME_MS)
    large = patterns.random_mesh(75, mean_degree=3.2).with_settings(wavelengths=128)
    overlay(replace(large, traffic=generators.generate(large, "gravity")), 200, 200)
    editing()
    application.shutdown()


if __name__ == "__main__":
    main()
