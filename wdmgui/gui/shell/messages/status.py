"""The line in the toolbar that says what the program is doing. It stands in for a status bar, which costs a row."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import plain_label, tooltip


class Status(QWidget):
    """The status line: the tip for the command under the pointer; else work in progress; else the last thing said."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._tip, self._said = "", ""
        self._busy: dict[str, str] = {}
        self._activity = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._activity.setObjectName("activity")
        self._activity.setFixedWidth(44)
        self._label = plain_label()
        self._label.setWordWrap(False)
        self._label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        hbox(self, self._activity, self._label, stretch=self._label, margins=(8, 0, 0, 0))
        self._refresh()

    @property
    def text(self) -> str:
        return self._tip or next(reversed(self._busy.values()), self._said)

    def say(self, text: str) -> None:
        self._said = text
        self._refresh()

    def show_tip(self, text: str) -> None:
        self._tip = text
        self._refresh()

    def set_busy(self, task: str, text: str) -> None:
        """Empty text ends the task."""
        self._busy = {name: words for name, words in (self._busy | {task: text}).items() if words}
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        self._activity.setVisible(bool(self._busy))
        room = self.width() - 10 - (self._activity.width() + 8 if self._busy else 0)
        self._label.setText(self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, room))
        self._label.setToolTip(tooltip(self.text))
