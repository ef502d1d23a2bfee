"""What the pages of the Compare place have in common: a question, and buttons beside it."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QWidget

from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.layouts import hbox, heading, placeholder, vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network.checks import InputError

_QUESTION_PIXELS = 16


class ComparePage(LazyPanel):
    """Subclasses add buttons to the top row, and lay out `content`. `say` puts a message in its place."""

    def __init__(self, document: Document, state: ViewState, question: str) -> None:
        super().__init__(document, state)
        self.question = heading(question)
        self.content = QWidget()
        self.message = placeholder()
        top = QWidget()
        self._top_row = hbox(top, self.question, stretch=self.question, margins=(12, 6, 10, 6), spacing=6)
        column = vbox(self.body, top, self.content, spacing=0, stretch=self.content)
        column.addWidget(self.message, 1)
        self.say("")
        self.refresh_on(self._restyle, state.appearance_changed)

    def add_button(self, text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
        button = QPushButton(text)
        button.setToolTip(tip)
        button.clicked.connect(lambda: run())
        self._top_row.addWidget(button)
        return button

    def say(self, message: str) -> None:
        """Show `message` in place of the content; or, if it is empty, the content again."""
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self.content.setVisible(not message)

    def picture(self, ending: str) -> bytes:
        raise InputError("This page has no chart. Its tables can be exported.")

    def shut_down(self) -> None:
        self.stop_refreshing()

    def _restyle(self) -> None:
        self.question.setStyleSheet(f"font-size: {CanvasStyle.of(self.state).font_size(_QUESTION_PIXELS)}px")
