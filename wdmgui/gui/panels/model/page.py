"""The base of the pages of rich text, and the pieces of HTML that they share."""

from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QTextBrowser

from wdmgui.engine.milp.families import COMPACT, TEXTBOOK
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.model.shown_model import ShownModel
from wdmgui.gui.panels.results.summary_page import card, link, paragraph
from wdmgui.gui.widgets.lazy_panel import LazyPanel

_WIDE_EMS = 72
"""From this width on, what belongs together stands side by side."""


class TextPage(LazyPanel):
    """A page about the shown model. A link's target is a verb and a number, such as "row/3"."""

    def __init__(self, document: Document, state: ViewState, model: ShownModel, name: str) -> None:
        super().__init__(document, state)
        self.model = model
        self.wide = False
        self._html = ""
        self.text = QTextBrowser(openLinks=False)
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.setAccessibleName(name)
        self.text.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the text would jump
        self.text.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text.document().setDocumentMargin(8)
        self.text.anchorClicked.connect(self.open_link)
        self.refresh_on(self.draw, model.changed, state.appearance_changed)

    @property
    def pixels(self) -> int:
        return self.text.fontInfo().pixelSize()

    def html(self) -> str:
        raise NotImplementedError

    def follow(self, verb: str, number: int) -> None:
        if verb == "compact":
            self.model.choose(COMPACT)

    def draw(self) -> None:
        self.wide = self.width() > _WIDE_EMS * self.pixels
        html = self.html()
        if html != self._html:
            self._html = html
            scrolled = self.text.verticalScrollBar().value()
            self.text.setHtml(html)
            self.text.verticalScrollBar().setValue(scrolled)

    def open_link(self, target: QUrl | str) -> None:
        verb, _, number = (target if isinstance(target, str) else target.toString()).partition("/")
        self.follow(verb, int(number or 0))
        self.invalidate(self.draw, after_canvas=False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.invalidate(self.draw, after_canvas=False)

    def muted(self, text: str) -> str:
        return paragraph(text, f"color: {self.state.theme.muted}")

    def problem(self, text: str) -> str:
        """Why there is no model; with an offer of the compact one, where that could help."""
        theme = self.state.theme
        helps = self.model.formulation == TEXTBOOK and self.document.network.traffic
        offer = link("compact", "Show the compact model.", theme.accent) if helps else ""
        return card(theme, theme.warning, f"{escape(text)} {offer}")
