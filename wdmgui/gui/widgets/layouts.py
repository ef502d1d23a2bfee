"""Layouts and labels that the panels share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QFrame, QLabel, QScrollArea, QToolButton, QVBoxLayout, QWidget

from wdmgui.gui.widgets.plain import plain_label

Margins = tuple[int, int, int, int]


def hbox(
    owner: QWidget,
    *widgets: QWidget,
    stretch: QWidget | None = None,
    margins: Margins = (0, 0, 0, 0),
    spacing: int = -1,
) -> QBoxLayout:
    """Lay `widgets` out in a row in `owner`; `stretch` takes the spare room. The default spacing is the style's."""
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, owner)
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretch))
    return layout


def vbox(owner: QWidget, *widgets: QWidget, stretch: QWidget | None = None, spacing: int = -1) -> QBoxLayout:
    """The same as `hbox`, in a column."""
    layout = hbox(owner, *widgets, stretch=stretch, spacing=spacing)
    layout.setDirection(QBoxLayout.Direction.TopToBottom)
    return layout


def with_footer(view: QWidget, footer: QWidget) -> QWidget:
    whole = QWidget()
    vbox(whole, view, footer, stretch=view, spacing=0)
    return whole


def scrolling_column(owner: QWidget, margin: int = 12, spacing: int = 8) -> QVBoxLayout:
    """Fill `owner` with a column that scrolls rather than clips."""
    area, content = QScrollArea(), QWidget()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidgetResizable(True)
    column = QVBoxLayout(content)
    column.setContentsMargins(margin, margin, margin, margin)
    column.setSpacing(spacing)
    area.setWidget(content)
    vbox(owner, area)
    return column


def form(owner: QWidget | None = None) -> QFormLayout:
    layout = QFormLayout(owner)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(6)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def heading(text: str = "") -> QLabel:
    label = plain_label(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def hint(text: str = "") -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def placeholder() -> QLabel:
    """A label that stands in the middle of an empty panel."""
    label = plain_label()
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setMargin(12)
    return label


class Collapsible(QWidget):
    """A title that opens and closes `body`."""

    def __init__(self, title: str, body: QWidget) -> None:
        super().__init__()
        self._body = body
        self.button = QToolButton(autoRaise=True)
        self.button.setText(title)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.clicked.connect(self._toggle)
        vbox(self, self.button, body)
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._body.setVisible(is_open)

    def _toggle(self) -> None:
        self.set_open(self._body.isHidden())
