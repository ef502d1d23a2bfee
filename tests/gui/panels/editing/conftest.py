import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.viewing import error_beside
from wdmgui.design.model import Project
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.network import patterns


class Bench:
    """A document with a ring of four nodes, and a user at the keyboard."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.document = Document(Project(patterns.ring(4)))
        self.state = ViewState(self.document)
        self.panel = None

    @property
    def network(self):
        return self.document.network

    @property
    def steps(self):
        return [self.document.undo_stack.text(n) for n in range(self.document.undo_stack.index())]

    @property
    def error(self):
        return error_beside(self.panel)

    def show(self, kind):
        self.panel = kind(self.document, self.state)
        self.qtbot.addWidget(self.panel)
        self.panel.resize(900, 600)
        with self.qtbot.waitActive(self.panel):
            self.panel.show()
        return self.panel

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)

    def type(self, text):
        for character in text:
            self.press({"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character))

    def fill(self, field, text):
        field.setFocus()
        field.selectAll()
        self.press(Qt.Key.Key_Delete)
        self.type(text + "\n")

    def click(self, table, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        table.setFocus()
        point = table.visualRect(table.model().index(row, column)).center()
        self.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, modifier, point)

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


@pytest.fixture
def bench(qtbot):
    yield Bench(qtbot)
    QApplication.clipboard().clear()
