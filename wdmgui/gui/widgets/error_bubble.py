"""The error in an entry, shown where it was typed."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from wdmgui.gui.theme import DARK, LIGHT
from wdmgui.network.phrases import capitalized

_WIDEST = 380
_SHOWN_MS = 12_000


def show_error(widget: QWidget, reason: object, place: QRect | None = None) -> None:
    """Show `reason` next to `place` in `widget`, until the next key or click."""
    window = widget.window()
    bubble = window.findChild(ErrorBubble, options=Qt.FindChildOption.FindDirectChildrenOnly) or ErrorBubble(window)
    place = widget.rect() if place is None else place
    bubble.appear(capitalized(str(reason)), QRect(widget.mapTo(window, place.topLeft()), place.size()))


class ErrorBubble(QLabel):
    """A label for an input error. It lies over the window, not the panel, so that a low dock cannot clip it."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMargin(6)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._expiry = QTimer(self, singleShot=True)
        self._arming = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(self._vanish)
        self._arming.timeout.connect(self._watch_input)

    def appear(self, text: str, beside: QRect) -> None:
        window = self.window()
        theme = DARK if window.palette().window().color().lightness() < 128 else LIGHT
        self.setStyleSheet(f"background: {theme.danger}; color: {theme.canvas}; border-radius: 4px")
        self.setText(text)
        width = min(self.fontMetrics().horizontalAdvance(text) + 28, _WIDEST, window.width())
        self.resize(width, self.heightForWidth(width))
        below = beside.bottom() + 3
        top = below if below + self.height() <= window.height() else beside.top() - self.height() - 2
        self.move(QPoint(max(0, min(beside.left(), window.width() - width - 4)), max(0, top)))
        self.show()
        self.raise_()
        self._expiry.start(_SHOWN_MS)
        if QApplication.mouseButtons():
            self._arming.start(0)  # not yet: the click that ended the entry is still on its way
        else:
            self._watch_input()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.Shortcut):
            self._vanish()
        return False

    def _watch_input(self) -> None:
        if application := QApplication.instance():
            application.installEventFilter(self)

    def _vanish(self) -> None:
        self.hide()
        if application := QApplication.instance():
            application.removeEventFilter(self)
