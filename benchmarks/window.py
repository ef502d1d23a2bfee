"""The whole window, for the benchmarks that drive it."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QSettings

from wdmgui.gui.app import create_application, tune_interpreter
from wdmgui.gui.shell.window import MainWindow


@contextmanager
def open_window() -> Iterator[MainWindow]:
    """At 1920×1080, offscreen unless a platform is set, and with preferences of its own."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        _application = create_application()
        window = MainWindow()
        tune_interpreter(window)
        window.showNormal()
        window.resize(1920, 1080)
        try:
            yield window
        finally:
            window.shut_down(keep_work=False)
