"""Real buttons over painted ones, so that the keyboard and screen readers can reach them."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.inputs import ENTER_KEYS

_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
_RING = 3


class ShapeButtons(QObject):
    """The buttons of one widget. Tab reaches the first `tab_stops` of them, and the arrow keys go on from there."""

    pressed = Signal(object, bool)
    """What the shape is about, and whether Ctrl was held."""
    focused = Signal(QWidget)

    def __init__(self, owner: QWidget, state: ViewState, tab_stops: int) -> None:
        super().__init__(owner)
        self._owner = owner
        self.state = state
        self._pool: list[_ShapeButton] = []
        self.shown: list[_ShapeButton] = []
        for _ in range(tab_stops):  # made now, so that they follow their owner in the window's tab order
            self._add(Qt.FocusPolicy.TabFocus)

    def cover(self, labels: Sequence[Label]) -> None:
        """Put a button on each of `labels`. The focus stays in this widget for as long as it has any."""
        while len(self._pool) < len(labels):
            self._add(Qt.FocusPolicy.ClickFocus)
        self.shown = self._pool[: len(labels)]
        for button, label in zip(self.shown, labels, strict=True):
            button.stand_for(label)
        for button in self._pool[len(labels) :]:
            if button.hasFocus():
                heir = self.shown[-1] if self.shown else self._owner.parentWidget()
                (heir or self._owner).setFocus()
            button.hide()

    def step(self, button: "_ShapeButton", by: int) -> None:
        self.shown[(self.shown.index(button) + by) % len(self.shown)].setFocus(Qt.FocusReason.TabFocusReason)

    def _add(self, policy: Qt.FocusPolicy) -> None:
        button = _ShapeButton(self._owner, self)
        button.setFocusPolicy(policy)
        button.hide()
        if self._pool:
            QWidget.setTabOrder(self._pool[-1], button)
        self._pool.append(button)


class _ShapeButton(QAbstractButton):
    """It paints only its focus ring, and leaves the mouse to the widget under it."""

    def __init__(self, owner: QWidget, group: ShapeButtons) -> None:
        super().__init__(owner)
        self._group = group
        self._about: object = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.clicked.connect(self._report_click)

    def stand_for(self, label: Label) -> None:
        self._about = label.about
        self.setAccessibleName(label.spoken or label.text.strip(" ‹›"))
        rect = label.rect.grown(_RING)
        self.setGeometry(QRect(round(rect.left), round(rect.top), round(rect.size.real), round(rect.size.imag)))
        self.show()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._uses(event):
            event.accept()  # in a presentation these keys are shortcuts too
            return True
        if event.type() == QEvent.Type.FocusIn:
            self._group.focused.emit(self)
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._uses(event):
            event.ignore()
        elif event.key() in _STEPS:
            self._group.step(self, _STEPS[event.key()])
        else:
            self._group.pressed.emit(self._about, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(self._group.state.theme.text), 2))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)

    def _uses(self, event: QKeyEvent) -> bool:
        return event.key() in (*_STEPS, *ENTER_KEYS, Qt.Key.Key_Space)

    def _report_click(self) -> None:
        self._group.pressed.emit(self._about, False)
