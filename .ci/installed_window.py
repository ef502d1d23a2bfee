"""Start the installed program through its launcher, and check that it shows its sample and icons, and solves."""

import sys
from importlib.metadata import entry_points
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import wdmgui
from wdmgui.gui.shell.window import MainWindow


def colours(image):
    return {image.pixel(x, y) for x in range(0, image.width(), 2) for y in range(0, image.height(), 2)}


def faults(window):
    drawn = colours(window.canvas.grab().toImage())
    commands = (window.solve_commands.solve_action, window.solve_commands.stop_action, window.classroom.present_action)
    icons = [window.windowIcon(), *(command.icon() for command in commands)]
    window.show_manual()
    checks = {
        "it runs from the wheel": Path(sys.prefix) in Path(wdmgui.__file__).parents,
        "it is on a real display": QApplication.platformName() == "xcb",
        "it opened a sample": window.files.origin.kind == "sample",
        "it solved the sample": window.document.design is not None,
        "it draws lightpaths": window.state.theme.wavelength(1).rgb() in drawn,
        "it has its icons": all(len(colours(icon.pixmap(24).toImage())) > 1 for icon in icons),
        "it has its manual": len(window.manual.page.toPlainText()) > 200,
        "it reports no trouble": not window.notice_bar.notices,
    }
    for claim, holds in checks.items():
        print("ok    " if holds else "FAILED", claim)
    return not all(checks.values())


def start_and_inspect(window, file, start=MainWindow.start):
    def inspect():
        status = 1
        try:
            status = int(faults(window))
        finally:
            QApplication.exit(status)

    window.solve_commands.runner.ended.connect(lambda: QTimer.singleShot(500, inspect))
    start(window, file)


if __name__ == "__main__":
    MainWindow.start = start_and_inspect
    entry_points(group="gui_scripts")["wdmgui-window"].load()()
