"""The widgets round the views: the caption above, the legend beside, and the hint line below."""

from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.painting import from_qt, paint_shapes
from wdmgui.gui.drawing.shapes import Label, Rect, Shape
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.gui.model.scope import showing_alone
from wdmgui.gui.model.view_state import Selection, ViewAction, ViewState
from wdmgui.gui.scenes.margins.banner import Caption, banner_height, banner_shapes
from wdmgui.gui.scenes.margins.captions import caption_of
from wdmgui.gui.scenes.margins.legend import legend_shapes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.widgets import plain


class _Margin(QWidget):
    """Paints `shapes()`, on the canvas's own colour. A click on a shape that is about an Offer accepts it."""

    def __init__(self, state: ViewState) -> None:
        super().__init__()
        self._state = state
        self._buttons: list[Label] = []
        self.setMouseTracking(True)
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
            shapes, area = self.shapes(), event.rect()
            self._buttons = [shape for shape in shapes if isinstance(shape, Label) and shape.kind in ("button", "chip")]
            paint_shapes(painter, shapes, Rect(area.left(), area.top(), area.right(), area.bottom()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = any(button.rect.holds(from_qt(event.position())) for button in self._buttons)
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = from_qt(event.position())
        for shape in self.shapes() if event.button() == Qt.MouseButton.LeftButton else ():
            if isinstance(shape, Label) and isinstance(shape.about, ViewAction) and shape.rect.grown(1).holds(point):
                self._state.accept(shape.about)
                return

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
        return banner_shapes(self.canvas_style, self.caption, self.width(), self.height())

    def tip(self, event: QHelpEvent) -> str:
        return f"{self.caption.headline}\n{self.caption.detail}".strip()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def _fit_height(self) -> None:
        caption, document = self.caption, self._state.document
        needed = any(caption) or document.out_of_date
        steady = bool(
            document.solved or document.out_of_date or document.unsolved_pins or self._state.lightpath_tool_on
        )
        lesson = RenderState.of(self._state).description if self._state.presenting else ""  # a class has no tooltip
        height = banner_height(self.canvas_style, caption, self.width(), fixed=steady, also=lesson)
        self.setFixedHeight(height if needed else 0)
        self.update()


class Legend(_Margin):
    """The legend. A click on a wavelength shows it alone, and a second shows all; Ctrl or right-click hides it."""

    current_row_moved = Signal(int)
    """To this height."""

    def __init__(self, state: ViewState, views: list[NetworkView]) -> None:
        super().__init__(state)
        self._views = views
        self._current = 0
        self._current_row = 0
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Legend: arrows choose a wavelength, Enter shows it alone, Space hides it")
        for view in views:
            view.changed.connect(self.update)
        state.lightpath_tool_on_changed.connect(self.update)

    @property
    def chips(self) -> dict[int, Label]:
        return {s.about: s for s in self._laid_out() if isinstance(s, Label) and isinstance(s.about, int)}

    def shapes(self) -> list[Shape]:
        shapes = self._laid_out()
        if self.hasFocus() and (
            chips := [shape for shape in shapes if isinstance(shape, Label) and shape.kind == "chip"]
        ):
            chip = chips[self._current % len(chips)]
            shapes.append(Label("", chip.size + 3 + 3j, outline=self.canvas_style.theme.text, centre=chip.centre))
        return shapes

    def tip(self, event: QHelpEvent) -> str:
        k = self._chip_at(from_qt(event.pos()))
        return f"Click to show λ{k} alone, and again to show all.\nRight-click or Ctrl+click to hide it." if k else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if k := self._chip_at(from_qt(event.position())):
            self._choose(k, alone=event.button() == Qt.MouseButton.LeftButton and not event.modifiers())
        else:
            super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chips = [shape.about for shape in self._laid_out() if shape.kind == "chip"]
        keys = Qt.Key
        steps: dict[int, int] = {keys.Key_Left: -1, keys.Key_Up: -1, keys.Key_Right: 1, keys.Key_Down: 1}
        if event.key() in steps:
            self._current += steps[event.key()]
            self.update()
        elif chips and event.key() in (keys.Key_Return, keys.Key_Enter, keys.Key_Space):
            if isinstance(chip := chips[self._current % len(chips)], ViewAction):
                self._state.accept(chip)
            elif isinstance(chip, int):
                self._choose(chip, alone=event.key() != keys.Key_Space)
        else:
            super().keyPressEvent(event)

    def _laid_out(self) -> list[Shape]:
        scenes = [view.scene for view in self._views if not view.isHidden()]
        shapes, height = legend_shapes(RenderState.of(self._state), scenes)
        self.setMinimumHeight(round(height))
        rows = (s for s in shapes if isinstance(s, Label) and s.kind == "button" and s.outline and not s.text)
        if (row := next((round(s.centre.imag) for s in rows), 0)) != self._current_row:
            self._current_row = row
            self.current_row_moved.emit(row)
        return shapes

    def _chip_at(self, point: complex) -> int | None:
        return next((k for k, chip in self.chips.items() if chip.rect.grown(1).holds(point)), None)

    def _choose(self, k: int, alone: bool) -> None:
        solved, filters = self._state.document.solved, self._state.filters
        wanted = replace(filters, hidden_wavelengths=filters.hidden_wavelengths ^ {k})
        if alone and solved:
            wanted = showing_alone(solved, filters, k)
            wanted = replace(filters, hidden_wavelengths=frozenset()) if wanted == filters else wanted
        self._state.accept(ViewAction(selection=Selection() if alone else None, filters=wanted))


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
