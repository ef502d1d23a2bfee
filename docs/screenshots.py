"""Take the manual's pictures from the real window: python docs/screenshots.py [FOLDER]. It needs no display."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from wdmgui import bundled
from wdmgui.gui.app import create_application
from wdmgui.gui.shell.window import MainWindow
from wdmgui.gui.theme import LIGHT
from wdmgui.gui.view_state import Selection
from wdmgui.network.failures import link_failure

_ANIMATION_MS = 1200


def open_solved(window: MainWindow, sample: str) -> None:
    """Samples solve themselves on opening."""
    window.files.open(bundled.SAMPLES / f"{sample}.wdm")
    while window.solve_commands.solving.running or not window.document.design:
        if window.strip.notices:
            sys.exit(f"{sample} was not solved")
        QTest.qWait(50)


def save(widget: QWidget, path: Path) -> None:
    QTest.qWait(_ANIMATION_MS)
    picture = widget.grab().toImage()
    if not picture.save(str(path)):
        sys.exit(f"Cannot write {path}")
    print(path)


def take_pictures(window: MainWindow, folder: Path) -> None:
    document, state = window.document, window.state
    open_solved(window, "four-medium")
    save(window, folder / "first-start.png")

    open_solved(window, "six-medium")
    assert document.design
    longest = max(document.design.lightpaths, key=lambda lightpath: len(lightpath.primary.links))
    state.select(Selection(lightpaths=frozenset({longest.id})))
    save(window.canvas, folder / "lightpath.png")

    state.select(Selection())
    window.panels.turn_to(window.panels.by_name["Failures"])
    state.set_cuts((link_failure(document.network.link_by_id["2-5"]),))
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
        window.resize(1280, 780)
        window.show()
        window.panels.reset_layout()
        try:
            take_pictures(window, folder)
        finally:
            window.shut_down(keep_work=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("images"))
