"""The bar of notices under the canvas, where it moves no button. It informs and offers, and never blocks."""

from collections.abc import Callable, Mapping
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QToolButton, QWidget

from wdmgui.gui.shell.help.dialogs import show_text
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import hbox, vbox
from wdmgui.gui.widgets.plain import menu_text, plain_label

Tone = Literal["info", "warning", "danger"]
_MOST_LINES = 2
_LONGEST = 1000  # characters; more than two lines hold on any screen


class Notice(QFrame):
    """One message. What does not fit in two lines is behind Details."""

    def __init__(self, text: str, tone: Tone, offers: Mapping[str, Callable[[], object]], details: str) -> None:
        super().__init__()
        self.text = text
        self.tone = tone
        self._has_details = bool(details)
        self.setObjectName("notice")
        self.setProperty("tone", tone)
        self.label = plain_label()
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = hbox(self, self.label, stretch=self.label, margins=(10, 3, 4, 3))
        self.buttons: dict[str, QPushButton] = {}
        for name, run in {**offers, "Details…": lambda: show_text(self.window(), "Details", details or text)}.items():
            self.buttons[name] = QPushButton(menu_text(name))
            self.buttons[name].setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.buttons[name].clicked.connect(lambda _checked=False, run=run: run())
            row.addWidget(self.buttons[name])
        self.close_button = QToolButton()
        self.close_button.setIcon(icon("close"))
        self.close_button.setToolTip("Dismiss")
        self.close_button.setAccessibleName("Dismiss")
        row.addWidget(self.close_button)

    def resizeEvent(self, event: QResizeEvent) -> None:
        whole = " ".join(self.text[:_LONGEST].split())
        others = sum(button.sizeHint().width() + 6 for button in self.buttons.values())
        room = max(self.width() - others - 50, 60) * (_MOST_LINES - 0.2)  # wrapping wastes part of a line
        shown = self.label.fontMetrics().elidedText(whole, Qt.TextElideMode.ElideRight, int(room))
        self.label.setText(shown)
        self.buttons["Details…"].setVisible(self._has_details or shown != whole)


class NoticeBar(QWidget):
    """Holds one notice for each topic."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.notices: dict[str, Notice] = {}
        self._urgent_only = False
        self._column = vbox(self, spacing=0)

    def post(
        self,
        topic: str,
        text: str,
        tone: Tone = "info",
        offers: Mapping[str, Callable[[], object]] | None = None,
        details: str = "",
    ) -> None:
        """`offers` are buttons, by their text."""
        self.dismiss(topic)
        notice = self.notices[topic] = Notice(text, tone, offers or {}, details)
        notice.close_button.clicked.connect(lambda: self.dismiss(topic))
        self._column.addWidget(notice)
        self.show_urgent_only(self._urgent_only)

    def dismiss(self, *topics: str) -> None:
        for topic in topics:
            if notice := self.notices.pop(topic, None):
                notice.hide()
                notice.deleteLater()

    def show_urgent_only(self, urgent_only: bool) -> None:
        self._urgent_only = urgent_only
        for notice in self.notices.values():
            notice.setVisible(notice.tone == "danger" or not urgent_only)
