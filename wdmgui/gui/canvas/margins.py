"""The widgets round the views: the caption above, the legend beside, and the hint line below."""

from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.shape_buttons import ShapeButtons
from wdmgui.gui.drawing.painting import from_qt, paint_shapes
from wdmgui.gui.drawing.shapes import Label, Point, Rect, Shape
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.gui.model.scope import showing_alone
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.margins.banner import Caption, banner_height, banner_shapes
from wdmgui.gui.scenes.margins.captions import caption_of
from wdmgui.gui.scenes.margins.legend import legend_shapes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.widgets import plain

_MOST_BANNER_BUTTONS = 6


class _Margin(QWidget):
    """Paints `shapes()` on the canvas's own colour. A shape that is about a ViewAction is a button."""

    def __init__(self, state: ViewState, tab_stops: int = 0) -> None:
        super().__init__()
        self._state = state
        self._painted_buttons: list[Label] = []
        self.buttons = ShapeButtons(self, state, tab_stops)
        self.buttons.pressed.connect(self._press)
        self._after_painting = QTimer(self, singleShot=True, interval=0)  # widgets must not move during a paint
        self._after_painting.timeout.connect(self._cover_buttons)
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
        shapes = self.shapes()
        area = event.rect()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._state.theme.canvas))
            paint_shapes(painter, shapes, Rect(area.left(), area.top(), area.right(), area.bottom()))
        buttons = _buttons_among(shapes)
        if buttons != self._painted_buttons:
            self._painted_buttons = buttons
            self._after_painting.start()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = any(button.rect.holds(from_qt(event.position())) for button in self._painted_buttons)
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        about = self._about_button_at(from_qt(event.position()))
        if event.button() == Qt.MouseButton.LeftButton or not isinstance(about, ViewAction):
            self._press(about, not is_plain_click)

    def _about_button_at(self, point: Point) -> object:
        for button in _buttons_among(self.shapes()):
            if button.rect.grown(1).holds(point):
                return button.about
        return None

    def _press(self, about: object, with_ctrl: bool) -> None:
        if isinstance(about, ViewAction):
            self._state.accept(about)

    def _cover_buttons(self) -> None:
        self.buttons.cover(self._painted_buttons)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain.tooltip(self.tip(event)), self)
            return True
        return super().event(event)


def _buttons_among(shapes: list[Shape]) -> list[Label]:
    return [shape for shape in shapes if isinstance(shape, Label) and shape.kind in ("button", "chip")]


class Banner(_Margin):
    """Shows the caption. It keeps one height, so that a cut does not move the link under the pointer."""

    def __init__(self, state: ViewState) -> None:
        super().__init__(state, tab_stops=_MOST_BANNER_BUTTONS)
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
        self.setAccessibleName(caption.headline)
        self.setAccessibleDescription(caption.detail)
        if not needed:
            self._painted_buttons = []
            self._cover_buttons()
        self.update()


class Legend(_Margin):
    """The legend. A click on a wavelength shows it alone, and a second shows all; Ctrl or right-click hides it."""

    current_row_moved = Signal(int)
    """To this height."""

    def __init__(self, state: ViewState, views: list[NetworkView]) -> None:
        super().__init__(state, tab_stops=1)
        self._views = views
        self._current_row = 0
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Legend")
        self.setAccessibleDescription("The arrows move. Enter shows a wavelength alone, and Ctrl+Enter hides it.")
        self.buttons.focused.connect(self._keep_in_sight)
        for view in views:
            view.changed.connect(self.update)
        state.lightpath_tool_on_changed.connect(self.update)

    def shapes(self) -> list[Shape]:
        scenes = [view.scene for view in self._views if not view.isHidden()]
        shapes, height = legend_shapes(RenderState.of(self._state), scenes)
        self.setMinimumHeight(round(height))
        # The current row of a list is marked by an empty frame.
        frames = [button for button in _buttons_among(shapes) if button.outline and not button.text]
        row = round(frames[0].centre.imag) if frames else 0
        if row != self._current_row:
            self._current_row = row
            self.current_row_moved.emit(row)
        return shapes

    def tip(self, event: QHelpEvent) -> str:
        k = self._about_button_at(from_qt(event.pos()))
        if not isinstance(k, int):
            return ""
        return f"Click to show λ{k} alone, and again to show all.\nRight-click or Ctrl+click to hide it."

    def _press(self, about: object, with_ctrl: bool) -> None:
        """A chip is about its wavelength."""
        solved = self._state.document.solved
        filters = self._state.filters
        if not isinstance(about, int) or not solved:
            super()._press(about, with_ctrl)
        elif with_ctrl:
            self._state.set_filters(replace(filters, hidden_wavelengths=filters.hidden_wavelengths ^ {about}))
        else:
            wanted = showing_alone(solved, filters, about)
            if wanted == filters:
                wanted = replace(filters, hidden_wavelengths=frozenset())
            self._state.accept(ViewAction(selection=Selection(), filters=wanted))

    def _keep_in_sight(self, button: QWidget) -> None:
        self.current_row_moved.emit(button.geometry().center().y())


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
