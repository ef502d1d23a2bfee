"""Starting the program, and ending it cleanly."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent, QFontDatabase
from PySide6.QtWidgets import QApplication

from wdmgui.gui.shell import preferences, system
from wdmgui.gui.widgets.icons import icon
from wdmgui.logs import log_to_file
from wdmgui.network.checks import InputError
from wdmgui.version import __version__

_NO_DISPLAY = (
    "There is no display to open the window on; start wdmgui from a desktop (or over ssh -X), "
    "or use a command that needs none, such as: wdmgui solve FILE"
)


def run(file: Path | None) -> int:
    """Show the window until it is closed. Raises InputError, saying what to do, where no window can open."""
    app = create_application()
    from wdmgui.gui.shell.window import MainWindow  # slow, so not before we know that there is a display

    log_to_file(preferences.log_file())
    window = MainWindow()
    tune_interpreter(window)
    if sys.platform == "darwin":
        app.installEventFilter(_FinderRequests(window.files.open, window))
    sys.excepthook = lambda _kind, error, _trace: window.errors.report(error)
    app.commitDataRequest.connect(window.autosave.write_now)
    for number in (signal.SIGINT, signal.SIGTERM):  # nobody is there to answer a question; the autosave stays
        signal.signal(number, lambda caught, _frame: app.exit(128 + caught))
    window.show()
    QTimer.singleShot(0, window, lambda: window.start(file))
    try:
        return app.exec()
    finally:
        sys.excepthook = sys.__excepthook__
        window.shut_down()
        # Widgets must go while the application and the interpreter are still whole.
        window.deleteLater()
        app.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def create_application() -> QApplication:
    QApplication.setOrganizationName("wdmgui")
    QApplication.setApplicationName("wdmgui")
    QApplication.setApplicationVersion(__version__)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("wdmgui")  # else the taskbar shows Python's icon
    app = QApplication(["wdmgui"]) if sys.platform in ("win32", "darwin") else _application_on_x11_or_wayland()
    app.setWindowIcon(icon("wdmgui"))
    return app


def _application_on_x11_or_wayland() -> QApplication:
    """Qt aborts when no platform loads, so its last resort is "minimal", which always does."""
    wanted = os.environ.get("QT_QPA_PLATFORM") or ("wayland;xcb" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    qInstallMessageHandler(lambda *_cryptic: None)
    app = QApplication(["wdmgui", "-platform", f"{wanted};minimal"])
    qInstallMessageHandler(None)
    if app.platformName() == "minimal":
        needs = system.missing() if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY") else []
        raise InputError(system.advice(needs) if needs else _NO_DISPLAY)
    needs = [] if QFontDatabase.families() else system.missing()
    if needs:
        raise InputError(system.advice(needs))
    return app


def tune_interpreter(window: QObject) -> None:
    """Keep background jobs from crashing the window or slowing it down."""
    # Python collects cycles in whichever thread is running, and destroying a widget in a job's thread is a crash.
    gc.disable()
    gc.freeze()  # what is loaded by now stays, so no collection need examine it
    timer = QTimer(window, interval=250)
    timer.timeout.connect(_collect_garbage)  # this also gives Python's signal handlers their turn
    timer.start()
    sys.setswitchinterval(0.0005)  # each of a repaint's many calls into Python waits this long for a busy job


def _collect_garbage() -> None:
    """Collect the oldest generation that is due, as Python would have."""
    if due := [age for age, count in enumerate(gc.get_count()) if count > gc.get_threshold()[age] > 0]:
        gc.collect(due[-1])


class _FinderRequests(QObject):
    """macOS hands over a file that is dropped on the Dock icon as an event, not as an argument."""

    def __init__(self, open_file: Callable[[Path], None], parent: QObject) -> None:
        super().__init__(parent)
        self._open_file = open_file

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # It also sends the arguments of the process, of which the first is the launcher itself.
        if isinstance(event, QFileOpenEvent) and event.file() not in map(os.path.abspath, sys.argv):
            self._open_file(Path(event.file()))
        return False
