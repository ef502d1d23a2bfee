"""The Summary panel: the design in plain words, led by whatever is selected."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFrame, QTextBrowser

from wdmgui.design.carry_over import same_question
from wdmgui.design.text import details
from wdmgui.design.wording import gap_text, value_text
from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.results import summary_page as page
from wdmgui.gui.panels.results.downtime_card import downtime_card
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network.health import missing_for_a_solve
from wdmgui.network.phrases import capitalized, duration

_MOST_CARDS = 4


class SummaryPanel(LazyPanel):
    """Shows the design's figures, the selection's details and what became of the last solve."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._solving = False
        self._notes: tuple[str, ...] = ()
        self._problem = ""
        self._waiting: tuple[str, Callable[[], None]] | None = None
        self._check_text = ""
        self._open_check_log: Callable[[], None] | None = None
        self._asked = document.network
        """The network that the problem and the notes are about."""
        self._links = page.Links()
        self._shown: tuple[str, Selection] = ("", Selection())
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Summary")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.document().setDocumentMargin(12)
        self.text.anchorClicked.connect(self._open)
        vbox(self.body, self.text)
        document.network_changed.connect(self._forget_remarks_if_edited)
        document.replaced.connect(self._forget_remarks)
        self.refresh_on(
            self._write,
            document.design_changed,
            document.claims_changed,
            document.network_changed,
            state.selection_changed,
            state.appearance_changed,
            state.availability.changed,
        )

    def show_progress(self, progress: Progress | None) -> None:
        """Where the solve stands, or None once it has ended. Its notes stay until the network is edited."""
        if progress and not self._solving:
            self._forget_remarks()
        if progress:
            self._notes = progress.notes
        self._solving = progress is not None
        self.invalidate(self._write)

    def show_problem(self, text: str) -> None:
        """Why the solve gave no design. It stays until the network is edited or solved again."""
        self._problem = text
        self._asked = self.document.network
        self.invalidate(self._write)

    def show_waiting(self, value: str | None, show: Callable[[], None]) -> None:
        """Offer a better design, of this value, that waits while the user inspects the present one."""
        self._waiting = (value, show) if value else None
        self.invalidate(self._write)

    def show_check(self, text: str, open_log: Callable[[], None] | None) -> None:
        """What CBC makes of the bound. `open_log` is None until it has finished."""
        self._check_text = text
        self._open_check_log = open_log
        self.invalidate(self._write)

    def _forget_remarks_if_edited(self) -> None:
        if (self._problem or self._notes) and not same_question(self._asked, self.document.network):
            self._forget_remarks()

    def _forget_remarks(self) -> None:
        self._problem = ""
        self._notes = ()
        self._asked = self.document.network
        self.invalidate(self._write)

    def _write(self) -> None:
        theme = self.state.theme
        solved = self.document.solved
        selection = self.state.selection
        self._links = page.Links()
        html = ""
        if self._problem:
            html += page.notice(theme, theme.danger, "No new design" if solved else "No design", self._problem)
        if solved:
            html += self._about_design(solved)
        elif self._solving:
            html += page.notice(theme, theme.accent, "Solving…", "The first design will appear here.")
        elif not self._problem:
            html += self._invitation()
        if self._notes:
            html += page.heading(theme, "Notes") + "".join(map(page.paragraph, self._notes))
        shown_html, shown_selection = self._shown
        if html != shown_html:
            scrolled = self.text.verticalScrollBar().value() if selection == shown_selection else 0
            self.text.setHtml(html)
            self.text.verticalScrollBar().setValue(scrolled)
        self._shown = (html, selection)

    def _about_design(self, solved: Solved) -> str:
        state = self.state
        theme = state.theme
        html = ""
        if self._waiting:
            value, show = self._waiting
            text = page.paragraph(f"It has {value}. This one stays while you look at it.")
            offer = self._links.to(show, "Show it now", theme.accent)
            html += page.card(
                theme, theme.good, page.paragraph("A newer design is ready", "font-weight: bold") + text + offer
            )
        if self.document.needs_solving and not (self._solving or self._problem):
            text = "It obeys the new rules too, but a better one may exist now. Press Solve."
            html += page.notice(theme, theme.warning, "The design from before the change", text)
        cards = [page.details_card(state, card, self._links) for card in _cards(solved, state.selection)]
        cards.insert(0, downtime_card(state, solved, self._links))
        html += "".join(cards)
        points = self.fontInfo().pointSizeF()
        html += page.headline(theme, solved.network, solved.design, points, solving=self._solving)
        html += self._check()
        html += page.facts(state, solved, self._links)
        if solved.design.lightpaths:
            question = self._links.to(
                lambda: state.set_place(Place.COMPARE), "What does protection cost?", theme.accent
            )
            html += f"<p>{question}</p>"
        return html

    def _check(self) -> str:
        if not self._check_text:
            return ""
        theme = self.state.theme
        html = escape(self._check_text)
        if self._open_check_log:
            html += " " + self._links.to(self._open_check_log, "Open CBC's log", theme.accent)
        return f'<p style="margin: 4px 0 0 0; color: {theme.muted}">{html}</p>'

    def _invitation(self) -> str:
        theme = self.state.theme
        network = self.document.network
        pins = self.document.unsolved_pins
        if self.document.out_of_date:
            value = value_text(self.document.runs[-1].design)
            text = f"The network has changed since its last design ({value}). Press Solve, or undo to bring it back."
            return page.notice(theme, theme.warning, "Out of date", text)
        if pins and pins.broken:
            text = f"{pins.broken[0].sentence} There is no design until that is mended or undone."
            return page.notice(theme, theme.danger, "A rule is broken", text)
        if network.pinned:
            text = "The Checks tab says what is left to do. Solve keeps the lightpaths that you have drawn."
            return page.notice(theme, theme.accent, "No design yet", text)
        text = "Press Solve to choose the lightpaths, with their routes, wavelengths and backups."
        return page.notice(theme, theme.accent, "Not solved yet", missing_for_a_solve(network) or text)

    def _open(self, url: QUrl) -> None:
        self._links.follow(url.toString())


def progress_text(progress: Progress) -> str:
    """For the status bar."""
    stage = f"{capitalized(progress.stage)}, {duration(progress.seconds)}"
    design = progress.design
    if design is None:
        return f"{stage} · no design yet"
    return f"{stage} · best so far: {value_text(design)} · {gap_text(design)}"


def _cards(solved: Solved, selection: Selection) -> list[details.Details]:
    use = solved.use
    cards = []
    if selection.demand:
        cards.append(details.demand_details(use, selection.demand))
    if len(selection.lightpaths) == 1:
        cards.append(details.lightpath_details(use, min(selection.lightpaths)))
    elif selection.lightpaths:
        cards.append(details.lightpaths_details(use, selection.lightpaths))
    # Many nodes and links are selected to move or copy them, not to read about each.
    if len(selection.nodes) + len(selection.links) <= _MOST_CARDS:
        cards += [details.node_details(use, node) for node in sorted(use.network.node_by_id.keys() & selection.nodes)]
        cards += [details.link_details(use, link) for link in sorted(use.network.link_by_id.keys() & selection.links)]
    return cards
