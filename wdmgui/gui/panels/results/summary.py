"""The Summary panel: the design in plain words, led by whatever is selected."""

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFrame, QProgressBar, QTextBrowser, QWidget

from wdmgui.design import details
from wdmgui.design.carry_over import same_question
from wdmgui.design.wording import value_text
from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Selection, ViewState
from wdmgui.gui.panels.results import summary_page as page
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.phrases import capitalized, duration, quantity

_MOST_CARDS = 4
PROVING = "Proving"
"""The engine's stage once the design has stopped improving."""


class SummaryPanel(LazyPanel):
    """Shows the design's figures, the selection's details and the progress of a solve."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._progress: Progress | None = None
        self._notes: tuple[str, ...] = ()
        self._problem = ""
        self._asked = document.network
        """The network that the problem and the notes are about."""
        self._shown: tuple[str, Selection] = ("", Selection())
        self.stage = plain_label()
        busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        busy.setFixedHeight(6)
        self._working = QWidget()
        vbox(self._working, self.stage, busy).unsetContentsMargins()
        self._working.hide()
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Summary")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.document().setDocumentMargin(12)
        self.text.anchorClicked.connect(self._open)
        vbox(self.body, self._working, self.text, stretch=self.text, spacing=0)
        document.network_changed.connect(self._forget_remarks_if_edited)
        document.replaced.connect(self._forget_remarks)
        self.refresh_on(
            self._write,
            document.design_changed,
            document.claims_changed,
            document.network_changed,
            state.selection_changed,
            state.appearance_changed,
        )

    def show_progress(self, progress: Progress | None) -> None:
        """Where the solve stands, or None once it has ended. Its notes stay until the network is edited."""
        if progress:
            if not self._progress:
                self._forget_remarks()
            self._notes = progress.notes
            stage, *figures = progress_text(progress, self.document.network.settings.objective)
            if not progress.design:
                figures.insert(0, "no design yet")
            elif progress.stage == PROVING:
                stage = "The design is ready to use. What is left is to prove that none is better, or to find one."
            self.stage.setText(f"{stage}\n{', '.join([duration(progress.seconds), *figures])}")
        self._progress = progress
        self._working.setVisible(progress is not None)
        self.invalidate(self._write)

    def show_problem(self, text: str) -> None:
        """Why the solve gave no design. It stays until the network is edited or solved again."""
        self._problem, self._asked = text, self.document.network
        self.invalidate(self._write)

    def _forget_remarks_if_edited(self) -> None:
        if (self._problem or self._notes) and not same_question(self._asked, self.document.network):
            self._forget_remarks()

    def _forget_remarks(self) -> None:
        self._problem, self._notes, self._asked = "", (), self.document.network
        self.invalidate(self._write)

    def _write(self) -> None:
        theme, solved, selection = self.state.theme, self.document.solved, self.state.selection
        html = ""
        if self._problem:
            html += page.notice(theme, theme.danger, "No new design" if solved else "No design", self._problem)
        if solved:
            if self.document.needs_solving and not (self._progress or self._problem):
                text = "It obeys the new rules too, but a better one may exist now. Press Solve."
                html += page.notice(theme, theme.warning, "The design from before the change", text)
            html += "".join(page.details_card(theme, card) for card in _cards(solved, selection))
            html += page.headline(theme, solved.network, solved.design, self.fontInfo().pointSizeF())
            html += page.facts(theme, self.document.network, solved.design, solved.summary)
        elif not (self._problem or self._progress):
            html += self._invitation()
        if self._notes:
            html += page.heading(theme, "Notes") + "".join(map(page.paragraph, self._notes))
        if html != self._shown[0]:
            scrolled = self.text.verticalScrollBar().value() if selection == self._shown[1] else 0
            self.text.setHtml(html)
            self.text.verticalScrollBar().setValue(scrolled)
        self._shown = (html, selection)

    def _invitation(self) -> str:
        theme, network = self.state.theme, self.document.network
        if self.document.out_of_date:
            text = f"The network has changed since its last design ({value_text(self.document.runs[-1].design)}). "
            return page.notice(theme, theme.warning, "Out of date", text + "Press Solve, or undo to bring it back.")
        if (unsolved_pins := self.document.unsolved_pins) and unsolved_pins.broken:
            text = f"{unsolved_pins.broken[0].sentence} There is no design until that is mended or undone."
            return page.notice(theme, theme.danger, "A rule is broken", text)
        if network.exercise or network.pinned:
            text = "The Checks tab says what is left to do." + " Solve keeps the pins." * (not network.exercise)
            return page.notice(theme, theme.accent, "No design yet", text)
        if len(network.nodes) < 2:
            text = "Double-click the canvas to add nodes, or open a sample."
        elif not network.links:
            text = "Drag from one node to another to lay a link."
        elif not network.traffic:
            text = "Fill in the traffic below, or generate it. Then press Solve."
        else:
            text = "Press Solve to choose the lightpaths, with their routes, wavelengths and backups."
        return page.notice(theme, theme.accent, "Not solved yet", text)

    def _open(self, url: QUrl) -> None:
        target = url.toString()
        if target == page.BOTTLENECK:
            self.state.select(Selection(bottleneck=not self.state.selection.bottleneck))
        elif target == page.CLEAR:
            self.state.select(Selection())
        elif design := self.document.design:
            ids = map(int, target.removeprefix(page.LIGHTPATHS).split(","))
            self.state.select(Selection(lightpaths=frozenset(design.lightpath_by_id.keys() & ids)))


def standing(progress: Progress, objective: str) -> tuple[float | None, float]:
    """The objective's best value and its bound. The progress's own bound is on congestion, whatever the objective."""
    design = progress.design
    if objective == "congestion":
        return design.congestion if design else None, progress.lower_bound
    return (design.value, design.bound) if design else (None, 0)


def progress_text(progress: Progress, objective: str) -> list[str]:
    """The stage, and then the figures that are known."""
    stage = "Ready; proving" if progress.stage == PROVING and progress.design else capitalized(progress.stage)
    figures = zip(("best", "bound"), standing(progress, objective), strict=True)
    return [stage, *(f"{name} {quantity(value)}" for name, value in figures if value)]


def _cards(solved: Solved, selection: Selection) -> list[details.Details]:
    use, cards = solved.use, []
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
