"""Take the manual's pictures from the real window: python docs/screenshots.py [FOLDER]. It needs no display."""

import os
import sys
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from wdmgui import bundled
from wdmgui.design.model import Project
from wdmgui.engine.milp.families import SHARING
from wdmgui.formats.opening import load
from wdmgui.gui.app import create_application
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import Place
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.window import MainWindow
from wdmgui.gui.theme import LIGHT
from wdmgui.network.failures import link_failure
from wdmgui.network.geography import atlas
from wdmgui.network.geography.map_edits import cities_to_offer, with_cities
from wdmgui.network.model import Link, Network, Node
from wdmgui.simulation.outcome import CONTINUITY

_SIZE = 1280, 720
_ANIMATION_MS, _COMPARISON_MS, _LONGEST_SOLVE_MS = 900, 5000, 60_000


def open_solved(window: MainWindow, sample: str) -> None:
    """Samples solve themselves on opening."""
    window.files.show(Project(Network()), Origin())  # or opening would ask about saving the last picture's edits
    loop = QEventLoop()
    window.solve_commands.runner.ended.connect(loop.quit)
    QTimer.singleShot(_LONGEST_SOLVE_MS, loop, loop.quit)
    window.files.open(bundled.SAMPLES / f"{sample}.wdm")
    loop.exec()
    if not window.document.design:
        sys.exit(f"{sample} was not solved")


def pause(ms: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(ms, loop.quit)
    loop.exec()


def save(widget: QWidget, path: Path, wait_ms: int = _ANIMATION_MS) -> None:
    pause(wait_ms)
    picture = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    if not picture.save(str(path), quality=0):  # for a PNG, that is the tightest compression
        sys.exit(f"Cannot write {path}")
    print(path)


def show_a_clash(window: MainWindow) -> None:
    window.files.show(load(bundled.SAMPLES / "exercise-5-sharing.wdm"), Origin())
    for node in "ABBCDB" + "CDDEFD":
        window.canvas.editor.lightpaths.visit_node(node)


def show_family_19(window: MainWindow) -> None:
    window.classroom.present_action.trigger()
    window.showNormal()  # without a display, the full screen is small
    window.resize(*_SIZE)
    QApplication.processEvents()
    window.places.go_to(Place.MODEL)
    window.places.model.show_family(SHARING)


def wait_for_jobs(window: MainWindow) -> None:
    pause(_ANIMATION_MS)
    while window.document.jobs.running:
        pause(_ANIMATION_MS)


def show_a_blocked_request(window: MainWindow) -> None:
    player = window.places.live.map.player
    player.set_load(38)
    window.places.go_to(Place.LIVE)
    player.seek([CONTINUITY])
    while player.running:
        pause(50)


def show_ten_cities(window: MainWindow) -> None:
    """As a user would draw them."""
    document = window.document
    window.files.show(Project(Network(map=atlas.regions()["Spain"])), Origin())
    routes = ["A Coruña,Bilbao,Zaragoza,Barcelona,Valencia,Murcia,Málaga,Sevilla,Madrid,Valladolid,A Coruña"]
    routes += ["Valladolid,Bilbao", "Zaragoza,Madrid,Valencia"]
    ends = [pair for route in routes for pair in pairwise(route.split(","))]
    nodes = tuple(Node(name) for name in dict.fromkeys(a for a, _ in ends))
    links = tuple(Link(f"{a}-{b}", a, b) for a, b in ends)
    document.edit("Draw", replace(document.network, nodes=nodes, links=links))
    document.edit("Place the cities", with_cities(document.network, cities_to_offer(document.network)))


def take_pictures(window: MainWindow, folder: Path) -> None:
    document, state = window.document, window.state
    open_solved(window, "four-medium")
    save(window, folder / "first-start.png")

    show_a_clash(window)
    save(window, folder / "by-hand.png")

    open_solved(window, "lesson-sharing")
    show_family_19(window)
    save(window, folder / "model.png", _COMPARISON_MS)
    window.classroom.present_action.trigger()
    window.resize(*_SIZE)

    open_solved(window, "lesson-blocking")
    show_a_blocked_request(window)
    save(window, folder / "live.png")
    window.places.go_to(Place.DESIGN)

    show_ten_cities(window)
    save(window.canvas, folder / "map.png")

    open_solved(window, "six-medium")
    assert document.design
    longest = max(document.design.lightpaths, key=lambda lightpath: len(lightpath.primary.links))
    state.select(Selection(lightpaths=frozenset({longest.id})))
    save(window.canvas, folder / "lightpath.png")

    state.select(Selection())
    state.set_cuts((link_failure(document.network.link_by_id[longest.primary.links[-1]]),))
    window.places.compare.same_lightpaths.show_side_by_side()
    save(window.places.side_by_side, folder / "side-by-side.png", _COMPARISON_MS)

    open_solved(window, "nsfnet")
    window.places.go_to(Place.COMPARE)
    wait_for_jobs(window)
    save(window.places.compare, folder / "compare.png")

    window.places.go_to(Place.DESIGN)
    state.open_node("Houston")
    save(window.canvas, folder / "inside-a-node.png")

    state.set_view("planes")
    window.panels.bottom.hide()
    window.resize(1280, 640)
    save(window.canvas, folder / "planes.png")

    state.set_view("physical")
    window.panels.side.hide()
    window.canvas.commands.cut_tool.trigger()
    state.set_cuts((link_failure(document.network.link_by_id["Houston-College Park"]),))
    assert document.design and state.outage
    hit = (document.design.lightpath_by_id[i] for i in sorted(state.outage.switched))
    state.select(Selection(lightpaths=frozenset({max(hit, key=lambda p: len(p.primary.links) == 3).id})))
    save(window, folder / "fibre-cut.png")


def main(folder: Path) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    folder.mkdir(exist_ok=True)
    create_application()
    with tempfile.TemporaryDirectory() as preferences:  # neither use nor change those of whoever runs this
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, preferences)
        window = MainWindow()
        window.state.set_appearance(LIGHT, presenting=False)
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(*_SIZE)
        window.show()
        window.panels.reset_layout()
        try:
            take_pictures(window, folder)
        finally:
            window.shut_down(keep_work=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("images"))
