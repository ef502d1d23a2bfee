"""The widgets round the views: the caption above, the legend beside, and the hint line below."""

from dataclasses import replace

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.painting import from_qt, paint_shapes
from wdmgui.gui.drawing.shapes import Label, Shape
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.captions import Caption, caption_height, caption_of, caption_shapes
from wdmgui.gui.scenes.legend import legend_shapes, wavelengths_in_use
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.widgets import plain


class _Margin(QWidget):
    """Paints `shapes()`, on the canvas's own colour."""

    def __init__(self, state: ViewState) -> None:
        super().__init__()
        self._state = state
        state.appearance_changed.connect(self.update)

    @property
    def canvas_style(self) -> CanvasStyle:
        return CanvasStyle.of(self._state)

    def shapes(self) -> list[Shape]:
        raise NotImplementedError

    def tip(self, event: QHelpEvent) -> str:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._state.theme.canvas))
            paint_shapes(painter, self.shapes())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain.tooltip(self.tip(event)), self)
            return True
        return super().event(event)


class Banner(_Margin):
    """Shows the caption. It keeps one height, so that a cut does not move the link under the pointer."""

    def __init__(self, state: ViewState) -> None:
        super().__init__(state)
        state.changed.connect(self._fit_height)
        self._fit_height()

    @property
    def caption(self) -> Caption:
        return caption_of(RenderState.of(self._state))

    def shapes(self) -> list[Shape]:
        return caption_shapes(self.canvas_style, self.caption, self.width(), self.height())

    def tip(self, event: QHelpEvent) -> str:
        return f"{self.caption.headline}\n{self.caption.detail}".strip()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def _fit_height(self) -> None:
        document = self._state.document
        description = document.network.description
        needed = description or document.solved or document.out_of_date
        self.setFixedHeight(caption_height(self.canvas_style, description, self.width()) if needed else 0)
        self.update()


class Legend(_Margin):
    """The legend. A click on a wavelength shows it alone, and a second shows all; Ctrl or right-click hides it."""

    def __init__(self, state: ViewState, views: list[NetworkView]) -> None:
        super().__init__(state)
        self._views = views
        self._current = 0
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Legend: arrows choose a wavelength, Enter shows it alone, Space hides it")
        for view in views:
            view.changed.connect(self.update)

    @property
    def chips(self) -> dict[int, Label]:
        return {s.about: s for s in self._laid_out() if isinstance(s, Label) and isinstance(s.about, int)}

    def shapes(self) -> list[Shape]:
        shapes = self._laid_out()
        if self.hasFocus() and (chips := list(self.chips.values())):
            chip = chips[self._current % len(chips)]
            shapes.append(Label("", chip.size + 3 + 3j, outline=self.canvas_style.theme.text, centre=chip.centre))
        return shapes

    def tip(self, event: QHelpEvent) -> str:
        k = self._chip_at(from_qt(event.pos()))
        return f"Click to show λ{k} alone, and again to show all.\nRight-click or Ctrl+click to hide it." if k else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if k := self._chip_at(from_qt(event.position())):
            self._choose(k, alone=event.button() == Qt.MouseButton.LeftButton and not event.modifiers())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        wavelengths, keys = list(self.chips), Qt.Key
        steps: dict[int, int] = {keys.Key_Left: -1, keys.Key_Up: -1, keys.Key_Right: 1, keys.Key_Down: 1}
        if event.key() in steps:
            self._current += steps[event.key()]
            self.update()
        elif wavelengths and event.key() in (keys.Key_Return, keys.Key_Enter, keys.Key_Space):
            self._choose(wavelengths[self._current % len(wavelengths)], alone=event.key() != keys.Key_Space)
        else:
            super().keyPressEvent(event)

    def _laid_out(self) -> list[Shape]:
        key = set().union(*(view.scene.key for view in self._views if not view.isHidden()))
        shapes, height = legend_shapes(RenderState.of(self._state), key)
        self.setMinimumHeight(round(height))
        return shapes

    def _chip_at(self, point: complex) -> int | None:
        return next((k for k, chip in self.chips.items() if chip.rect.grown(1).holds(point)), None)

    def _choose(self, k: int, alone: bool) -> None:
        solved, filters = self._state.document.solved, self._state.filters
        others = frozenset(wavelengths_in_use(solved) if solved else ()) - {k}
        hidden = filters.hidden_wavelengths ^ {k}
        if alone:
            hidden = frozenset() if filters.hidden_wavelengths == others else others
        self._state.set_filters(replace(filters, hidden_wavelengths=hidden))


class HintLine(_Margin):
    """One line that says what the pointer can do where it is."""

    def __init__(self, state: ViewState) -> None:
        super().__init__(state)
        self.text = ""
        self.setFixedHeight(round(CanvasStyle().text("λ").size.imag) + 2)

    def show_hint(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.update()

    def shapes(self) -> list[Shape]:
        label = self.canvas_style.text(self.text, self.canvas_style.theme.muted, NORMAL, widest=self.width() - 24)
        label.centre = complex(10 + label.size.real / 2, self.height() / 2 - 1)
        return [label]

    def tip(self, event: QHelpEvent) -> str:
        return self.text
