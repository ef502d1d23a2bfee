"""The top of the Checks tab: an exercise's task and checklist, the rules that pins break, and forbidden pairs."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from wdmgui.by_hand.assessment import PASSED
from wdmgui.engine.milp.families import textbook_row
from wdmgui.gui.model.scope import only, pinned_lightpaths, showing
from wdmgui.gui.model.selection import Command, Selection, ViewAction
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.layouts import hbox, heading, hint, vbox
from wdmgui.gui.widgets.plain import menu_text, plain_label, tooltip
from wdmgui.network.phrases import arrowed, counted, listed

_MOST_LISTED = 6
_UNBROKEN_ARROW = "\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}"
_BROKEN_RULES = {
    1: "Too many lightpaths between two nodes",
    2: "One failure would lose a lightpath",
    3: "A channel is taken",
    4: "These backups may not share",
    5: "Too few transceivers",
    6: "Too few transceivers after a cut",
    9: "Too many lightpaths at a node",
    10: "A path is too long",
    11: "A node cannot do that",
    12: "A forbidden pair",
}
"""By the rule's number in the manual."""


class Entry(NamedTuple):
    """One card. `tone` names a colour of the theme."""

    tone: str
    title: str
    text: str = ""
    view_actions: tuple[ViewAction, ...] = ()
    footnote: str = ""
    footnote_tip: str = ""
    ticks: tuple[tuple[str, bool], ...] = ()


class HandChecks(QWidget):
    """A card for each of `entries`. It is hidden where there is none."""

    def __init__(self, state: ViewState) -> None:
        super().__init__()
        self._state = state
        self._theme = state.theme
        self.entries: list[Entry] = []
        self._cards: list[QWidget] = []
        self._ticks: tuple[tuple[str, bool], ...] = ()
        self._column = vbox(self, spacing=8)
        self.hide()

    def refresh(self) -> None:
        entries = [*self._exercise(), *self._pins(), *self._forbidden()]
        if (entries, self._state.theme) == (self.entries, self._theme):
            return
        self.entries = entries
        self._theme = self._state.theme
        for card in self._cards:
            card.hide()
            card.deleteLater()
        self._cards = [self._card(entry) for entry in entries]
        for card in self._cards:
            self._column.addWidget(card)
            card.show()
        self.setVisible(bool(entries))

    def _exercise(self) -> Iterator[Entry]:
        exercise = self._state.document.network.exercise
        pins = self._state.document.pins
        if not (exercise and pins):
            self._ticks = ()
            return
        passed = pins.assessed and pins.assessment.verdict == PASSED and not self._state.document.exercise_altered
        if pins.assessed:  # until then the old ticks stay, so that the list does not flicker
            self._ticks = tuple(pins.assessment.checklist)
        title = "Exercise passed" if passed else "Exercise"
        yield Entry("good" if passed else "accent", title, exercise.task, ticks=self._ticks)
        if self._state.document.exercise_altered:
            text = "The network, traffic or settings have changed. Marking uses the teacher's, so undo that."
            yield Entry("warning", "Not the exercise that was set", text)
        if pins.broken:
            yield from _violations(pins)
        elif pins.assessment.violations:
            first = pins.assessment.violations[0]
            yield Entry("warning", "Next", first.sentence, (showing(first),))
        elif (pins.assessed or pins.assessment.stranded) and pins.assessment.hint:
            yield Entry("warning", "Next", pins.assessment.hint)
        view_actions = []
        if exercise.offers_solution:
            view_actions.append(ViewAction("Show a Solution", command=Command.SHOW_SOLUTION))
        if pins.pins:
            view_actions.append(ViewAction("Start Again", command=Command.UNPIN_ALL))
        if view_actions:
            yield Entry("line", "", "", tuple(view_actions))

    def _pins(self) -> Iterator[Entry]:
        document = self._state.document
        pins = document.pins
        if not pins or document.network.exercise:
            return
        if not document.solved:
            yield from _violations(pins)
            if stranded := pins.assessment.stranded:
                title = f"No lightpaths lead to the destination of {counted(len(stranded), 'demand')} yet"
                yield Entry("warning", title, listed([arrowed(pair) for pair in stranded], most=12) + ".")
        ids = pinned_lightpaths(document.solved) if document.solved else pins.pins
        advice = "Solve keeps what is pinned, and does the rest."
        if document.network.settings.pinned_only:
            advice = "Solve keeps what is pinned, and adds no other lightpaths."
        text = f"{listed(list(pins.names.values()), most=8)}. {advice}"
        clear = ViewAction("Unpin All" if document.solved else "Delete All", command=Command.UNPIN_ALL)
        yield Entry(
            "accent", counted(len(pins.pins), "pinned lightpath"), text, (ViewAction("Select", only(*ids)), clear)
        )

    def _forbidden(self) -> Iterator[Entry]:
        pairs = self._state.document.network.forbidden
        for pair in pairs[:_MOST_LISTED]:
            view_actions = (
                ViewAction("Select", Selection(demand=pair)),
                ViewAction("Allow", command=Command.ALLOW_PAIR, arguments=(pair,)),
            )
            yield Entry("accent", f"Forbidden: {arrowed(pair)}", "", view_actions)
        if rest := pairs[_MOST_LISTED:]:
            yield Entry("accent", counted(len(rest), "more forbidden pair"), listed([arrowed(pair) for pair in rest]))

    def _card(self, entry: Entry) -> QWidget:
        theme = self._theme
        card = QFrame()
        card.setObjectName("hand")
        edges = f"border: 1px solid {theme.line}; border-left: 4px solid {getattr(theme, entry.tone)}"
        card.setStyleSheet(f"#hand {{ background: {theme.canvas}; {edges} }}")
        labels: list[QLabel] = [heading(entry.title), plain_label(entry.text.replace(" → ", _UNBROKEN_ARROW))]
        labels += [self._tick(text, done) for text, done in entry.ticks]
        labels.append(hint(entry.footnote))
        labels[-1].setToolTip(tooltip(entry.footnote_tip))
        column = vbox(card, *(label for label in labels if label.text()), spacing=4)
        column.unsetContentsMargins()
        if entry.view_actions:
            row = QWidget()
            hbox(row, *map(self._button, entry.view_actions)).addStretch()
            column.addWidget(row)
        return card

    def _tick(self, text: str, done: bool) -> QLabel:
        label = heading(f"✓  {text}") if done else plain_label(f"○  {text}")
        label.setAccessibleName(f"{text}: done" if done else f"{text}: not yet")
        colour = self._theme.good if done else self._theme.text
        label.setStyleSheet(f"color: {colour}")
        return label

    def _button(self, view_action: ViewAction) -> QPushButton:
        button = QPushButton(menu_text(view_action.text))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # the keys stay with the canvas
        button.clicked.connect(lambda: self._state.accept(view_action))
        return button


def _violations(pins: UnsolvedPins) -> Iterator[Entry]:
    violations = pins.broken
    names_the_model = not pins.network.exercise  # an exercise shows only what answering needs
    for violation in violations[:_MOST_LISTED]:
        row = textbook_row(violation, pins.pins) if names_the_model else None
        footnote = f"In the integer program, this is constraint ({row.number})." if row else ""
        title = _BROKEN_RULES.get(violation.rule or 0, "A path is not whole")
        yield Entry("danger", title, violation.sentence, (showing(violation),), footnote, row.sentence if row else "")
    if rest := violations[_MOST_LISTED:]:
        yield Entry("danger", f"And {len(rest):,} more")
