"""Ways to drive the widgets that show a design."""

from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from tests.ladder import ladder
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.error_bubble import ErrorBubble


def shown(qtbot, kind, project=None, size=(1000, 420)):
    """(widget, document, state), with the widget on screen."""
    document = Document(project or ladder())
    state = ViewState(document, document)
    widget = kind(document, state)
    qtbot.addWidget(widget, before_close_func=lambda closing: getattr(closing, "shut_down", lambda: None)())
    widget.resize(*size)
    widget.show()
    settle()
    return widget, document, state


def settle():
    for _ in range(3):
        QApplication.processEvents()


def raise_traffic(document):
    network = document.network
    document.edit("More traffic", replace(network, traffic={pair: 2 * t for pair, t in network.traffic.items()}))
    settle()


def click_cell(qtbot, view, row, column=0, modifier=Qt.KeyboardModifier.NoModifier):
    index = view.model().index(row, column)
    view.scrollTo(index)
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center())
    settle()


def click_title(qtbot, table, title):
    header = table.horizontalHeader()
    point = QPoint(header.sectionViewportPosition(place_of(table, title)) + 12, header.height() // 2)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=point)


def place_of(table, title):
    return [column.title for column in table.columns].index(title)


def column(table, title, role=Qt.ItemDataRole.DisplayRole):
    model = table.model()
    return [model.data(model.index(row, place_of(table, title)), role) for row in range(model.rowCount())]


def error_beside(widget):
    """The text of the error bubble on show in the widget's window, if there is one."""
    bubble = widget.window().findChild(ErrorBubble)
    return bubble.text() if bubble and bubble.isVisible() else ""
