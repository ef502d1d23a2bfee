"""The list of weak points, kept up to date while the user draws, with a one-click remedy where there is one."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout

from wdmgui.design.wording import single_failure_text
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.hand_checks import HandChecks
from wdmgui.gui.widgets.inputs import ENTER_KEYS
from wdmgui.gui.widgets.layouts import heading, hint, scrolling_column
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.health import Finding, findings
from wdmgui.network.model import Link, Network
from wdmgui.network.phrases import counted, listed, quantity

_SETTLE_MS = 120  # a held key changes the network many times a second; check once it pauses


class Remedy(NamedTuple):
    """A one-click fix for a weak point."""

    text: str
    button: str
    apply: Callable[[Network], Network]


def remedy_for(finding: Finding, network: Network) -> Remedy | None:
    if finding.kind not in ("lengths", "islands", "bridges"):
        return None
    from wdmgui.network import remedies  # brings networkx, which a sound network never needs

    if finding.kind == "lengths":
        text = "They can be estimated from longitude and latitude, or else from the drawing."
        return Remedy(text, "Estimate lengths", remedies.with_estimated_lengths)
    suggest = remedies.links_to_join_islands if finding.kind == "islands" else remedies.links_to_remove_bridges
    pairs = suggest(network)
    added = remedies.with_links(network, pairs).links[len(network.links) :]
    return Remedy(
        f"Suggested: {listed([_suggestion_text(link) for link in added])}.",
        f"Add {counted(len(pairs), 'link')}",
        lambda current: remedies.with_links(current, pairs if current is network else suggest(current)),
    )


def _suggestion_text(link: Link) -> str:
    if link.km is None:
        return f"{link.a}-{link.b}"
    return f"{link.a}-{link.b} (an estimated {quantity(link.km)} km)"


class ChecksPanel(LazyPanel):
    """A card for each weak point. `count` is kept up while the panel is hidden, for the title of its tab."""

    immediate = True
    count_changed = Signal(int)

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.count = 0
        self.cards: list[Card] = []
        self._findings: list[Finding] = []
        self._checked = document.network
        self._shown: object = None
        self.verdict = heading()
        self._explanation = hint()
        self._column = scrolling_column(self.body)
        self.by_hand = HandChecks(state)
        self._column.addWidget(self.by_hand)
        self._column.addWidget(self.verdict)
        self._column.addWidget(self._explanation)
        self._column.addStretch()
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self.refresh)
        document.network_changed.connect(self._timer.start)
        document.replaced.connect(self.refresh)
        self.refresh_on(self._rebuild)
        signals = (document.network_changed, document.design_changed, document.assessed, state.appearance_changed)
        self.refresh_on(self.by_hand.refresh, *signals)
        self.refresh_on(self._restyle, state.appearance_changed, state.selection_changed)
        self.refresh()

    def refresh(self) -> None:
        self._checked = network = self.document.network
        self._findings = findings(network)
        unsolved_pins = self.document.unsolved_pins
        broken = unsolved_pins.broken if unsolved_pins else []
        count = len(self._findings) + len(broken)
        if count != self.count:
            self.count = count
            self.count_changed.emit(self.count)
        shown = (self._findings, network.nodes, network.links, single_failure_text(network), network.exercise)
        if self._shown != shown:
            self._shown = shown
            self.invalidate(self._rebuild)

    def _rebuild(self) -> None:
        network = self._checked
        for card in self.cards:
            if card.isAncestorOf(self.window().focusWidget() or self):
                self.setFocus()
            card.hide()
            card.deleteLater()
        self.cards = [Card(found, remedy_for(found, network), self.document, self.state) for found in self._findings]
        for card in self.cards:
            self._column.insertWidget(self._column.count() - 1, card)
        self.verdict.setText("No weak points")
        self.verdict.setVisible(not self.cards and len(network.nodes) > 1 and not network.exercise)
        self._explanation.setVisible(bool(self.cards or not network.exercise))
        if self.cards:
            text = "Click a check to see it on the canvas."
        elif len(network.nodes) > 1:
            text = (
                f"The network stays in one piece after any {single_failure_text(network)}, "
                "and every node has transceivers for its traffic."
            )
        else:
            text = "As you draw, bridges, islands and other weak points are listed here."
        self._explanation.setText(text)
        self._restyle()

    def _restyle(self) -> None:
        for card in self.cards:
            card.restyle()


class Card(QFrame):
    """One finding. A click, Space or Enter selects what it speaks of."""

    def __init__(self, finding: Finding, remedy: Remedy | None, document: Document, state: ViewState) -> None:
        super().__init__()
        self.finding = finding
        self._remedy = remedy
        self._document = document
        self._state = state
        self._selection = Selection(frozenset(finding.nodes), frozenset(finding.links))
        self.setObjectName("check")
        self.setAccessibleName(finding.title)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        layout = QVBoxLayout(self)
        layout.addWidget(heading(finding.title))
        layout.addWidget(plain_label(finding.detail))
        if remedy:
            self.button = QPushButton(remedy.button)
            self.button.clicked.connect(self._apply)
            layout.addWidget(hint(remedy.text))
            layout.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignLeft)

    def restyle(self) -> None:
        theme = self._state.theme
        tone = theme.danger if self.finding.serious else theme.warning
        edge = tone if self._state.selection == self._selection else theme.line
        style_sheet = (
            f"#check {{ background: {theme.canvas}; border: 1px solid {edge}; border-left: 4px solid {tone} }}"
            f"#check:hover, #check:focus {{ border-color: {tone} }}"
        )
        if style_sheet != self.styleSheet():
            self.setStyleSheet(style_sheet)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._state.select(self._selection)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER_KEYS, Qt.Key.Key_Space):
            self._state.select(self._selection)
        else:
            super().keyPressEvent(event)

    def _apply(self) -> None:
        if self._remedy:
            before = self._document.network
            after = self._remedy.apply(before)
            self._document.edit(self._remedy.button, after)
            if added := after.links[len(before.links) :]:
                self._state.select(Selection(links=frozenset(link.id for link in added)))
