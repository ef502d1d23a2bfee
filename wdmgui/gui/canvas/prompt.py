"""A line to type in, on the canvas itself: for a new name, or for a node to find."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.network.checks import InputError

_WIDTH = 170


class Prompt(QLineEdit):
    """A line edit over a view. Enter passes its text to `accept`; an InputError keeps it open. Esc cancels."""

    def __init__(self, view: NetworkView, centre: Point, text: str, accept: Callable[[str], None]) -> None:
        super().__init__(text, view.viewport())
        self._view = view
        self._accept = accept
        self._open = True
        size = complex(_WIDTH, self.sizeHint().height())
        self.resize(_WIDTH, self.sizeHint().height())
        self.move(to_qt(view.camera.viewport.clamped(centre, size) - size / 2).toPoint())
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        view.document.network_changed.connect(self._finish)
        self.selectAll()
        self.show()
        self.setFocus()

    def offer(self, choices: Sequence[str]) -> None:
        """Complete from `choices`. They are not accepted by a click elsewhere, as a new name is."""
        completer = QCompleter(choices, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        completer.activated.connect(self._submit)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            event.setAccepted(event.key() == Qt.Key.Key_Escape)
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._finish()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._submit()
        else:
            super().keyPressEvent(event)
        event.accept()  # or the view behind would take an arrow key for a nudge

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            if not self.completer():
                self._submit()
            self._finish()

    def _submit(self) -> None:
        if not self._open:
            return
        try:
            self._accept(self.text().strip())
        except InputError as error:
            show_error(self, error)
        else:
            self._finish()

    def _finish(self) -> None:
        if self._open:
            self._open = False
            if self.hasFocus():
                self._view.setFocus()
            self.hide()
            self.deleteLater()
