"""What happens on an error that no code expected: the work is kept, and the user is told."""

import sys
import traceback
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.version import __version__


class ErrorReporter(QObject):
    """Saves the work and posts a notice when an exception goes uncaught."""

    _caught = Signal(str, str)

    def __init__(self, notice_bar: NoticeBar, save_work: Callable[[], None], parent: QObject) -> None:
        super().__init__(parent)
        self._notice_bar, self._save_work = notice_bar, save_work
        # Queued, since the error may come from the middle of a repaint, or from another thread.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        trace = "".join(traceback.format_exception(error))
        print(trace, file=sys.stderr)
        self._caught.emit(f"{type(error).__name__}: {error}", trace)

    def _show(self, summary: str, trace: str) -> None:
        if "error" in self._notice_bar.notices:
            return  # the first is the cause; and a new notice repaints, which may be what fails
        text = f"Something went wrong, but your work is still here and can be saved. {summary}"
        self._notice_bar.post("error", text, "danger", details=f"wdmgui {__version__} on {sys.platform}\n\n{trace}")
        self._save_work()
