"""The status bar, which says what the program is doing."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QToolButton, QWidget

from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import plain_label, tooltip


class Status(QWidget):
    """Shows the tip for the command under the pointer; else work in progress; else the last thing said."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._tip = ""
        self._said = ""
        self._busy: dict[str, str] = {}
        self._activity = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._activity.setObjectName("activity")
        self._activity.setFixedWidth(44)
        self.label = plain_label()
        self.label.setWordWrap(False)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.button = QToolButton()
        """For the one command that follows from what was said. It is hidden until it is given one."""
        self.button.setObjectName("link")
        self.button.hide()
        hbox(self, self._activity, self.label, self.button, stretch=self.label, margins=(6, 0, 0, 0))
        self.setFixedHeight(self.fontMetrics().height() + 4)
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
        if text:
            self._busy[task] = text
        else:
            self._busy.pop(task, None)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        self._activity.setVisible(bool(self._busy))
        beside = [part.sizeHint().width() + 8 for part in (self._activity, self.button) if not part.isHidden()]
        room = self.width() - 10 - sum(beside)
        self.label.setText(self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideMiddle, room))
        self.label.setToolTip(tooltip(self.text))
