"""What happens on an error that no code expected: the work is kept, and the user is told."""

import logging
import sys
import traceback
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from wdmgui.gui.shell.help.dialogs import show_log
from wdmgui.gui.shell.messages.notices import NoticeBar

_log = logging.getLogger(__name__)


class ErrorReporter(QObject):
    """Saves the work and posts a notice when an exception goes uncaught."""

    _caught = Signal(str)

    def __init__(self, notice_bar: NoticeBar, save_work: Callable[[], None], parent: QObject) -> None:
        super().__init__(parent)
        self._notice_bar = notice_bar
        self._save_work = save_work
        # Queued, since the error may come from the middle of a repaint, or from another thread.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        trace = "".join(traceback.format_exception(error))
        print(trace, file=sys.stderr)
        _log.error("Uncaught:\n%s", trace)
        self._caught.emit(f"{type(error).__name__}: {error}")

    def _show(self, summary: str) -> None:
        if "error" in self._notice_bar.notices:
            return  # the first is the cause; and a new notice repaints, which may be what fails
        text = f"Something went wrong, but your work is still here and can be saved. {summary}"
        self._notice_bar.post("error", text, "danger", {"Show the Log": partial(show_log, self._notice_bar.window())})
        self._save_work()
