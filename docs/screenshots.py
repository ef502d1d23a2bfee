"""Take the manual's pictures from the real window: python docs/screenshots.py [FOLDER]. It needs no display."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from wdmgui import bundled
from wdmgui.design.model import Project
from wdmgui.engine.milp.families import SHARING
from wdmgui.formats.opening import load
from wdmgui.gui.app import create_application
from wdmgui.gui.model.view_state import Selection
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.window import MainWindow
from wdmgui.gui.theme import LIGHT
from wdmgui.network.failures import link_failure
from wdmgui.network.model import Network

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


def save(widget: QWidget, path: Path, wait_ms: int = _ANIMATION_MS) -> None:
    loop = QEventLoop()
    QTimer.singleShot(wait_ms, loop.quit)
    loop.exec()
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
    window.classroom.model_wanted.emit()
    window.panels.model.show_family(SHARING)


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

    open_solved(window, "six-medium")
    assert document.design
    longest = max(document.design.lightpaths, key=lambda lightpath: len(lightpath.primary.links))
    state.select(Selection(lightpaths=frozenset({longest.id})))
    save(window.canvas, folder / "lightpath.png")

    state.select(Selection())
    state.set_cuts((link_failure(document.network.link_by_id[longest.primary.links[-1]]),))
    window.classroom.schemes_action.trigger()
    save(window.side_by_side, folder / "side-by-side.png", _COMPARISON_MS)

    open_solved(window, "nsfnet")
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
