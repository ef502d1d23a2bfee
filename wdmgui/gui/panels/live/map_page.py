"""The page on which requests come and go: the controls, the map, and the request and the counts beside it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLabel, QPushButton, QScrollArea, QWidget

from wdmgui.formats.exports.catalogue import Export
from wdmgui.formats.wdm import dumps
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.live.captions import ASSIGNMENT_LABELS, REASON_TITLES, ROUTING_LABELS
from wdmgui.gui.panels.live.limit_notice import LimitNotice
from wdmgui.gui.panels.live.live_canvas import live_canvas, picture_with_caption
from wdmgui.gui.panels.live.player import SPEEDS, Player
from wdmgui.gui.panels.live.request_grid import RequestGrid
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.inputs import ChoiceField, TextField
from wdmgui.gui.widgets.layouts import hbox, heading, hint, vbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import menu_text, tooltip
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import capitalized, counted
from wdmgui.simulation.outcome import CONTINUITY, REASONS
from wdmgui.simulation.tables import parse_loads, unserved_text

DUPLEX_TIP = "A request takes its wavelength on both fibres of each link, as most papers assume."
_SIDE_WIDTH = 350
_LOAD_TIP = "How many lightpaths would be up on average if none were blocked. Empty it to have a load chosen."
_ROUTING_TIP = (
    "Fixed: the shortest route.\nAlternate: the first with room among a few of the shortest.\n"
    "Adaptive: the shortest of all routes with room."
)


def push_button(text: str, run: Callable[[], object], tip: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tooltip(tip))
    button.clicked.connect(lambda: run())
    return button


class MapPage(LazyPanel):
    """Follows the open network while it is in sight, and pauses when it is not."""

    gain_wanted = Signal()
    export_wanted = Signal(object)

    def __init__(self, state: ViewState) -> None:
        super().__init__(state.document, state)
        self.player = Player(state, self)
        self.canvas = live_canvas(self.player)
        self.grid = RequestGrid(self.player)
        middle = QWidget()
        hbox(middle, self.canvas, self._side_column(), stretch=self.canvas, spacing=0)
        vbox(self.body, self._controls(), middle, stretch=middle, spacing=0)
        self.setFocusProxy(self.play)
        self.player.changed.connect(self._show_player)
        self.refresh_on(self.player.follow_network, self.document.network_changed, self.document.replaced)

    def picture(self, ending: str) -> bytes:
        if self.player.problem:
            raise InputError(self.player.problem)
        return self.canvas.picture(ending) if self.player.is_inspected else picture_with_caption(self.canvas, ending)

    def shut_down(self) -> None:
        self.stop_refreshing()
        self.player.shut_down()

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.pause()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc clears what is inspected, and then the request. After that it is the window's."""
        if event.key() != Qt.Key.Key_Escape:
            event.ignore()
        elif self.player.state.back_out():
            event.accept()
        elif self.player.outcome:
            self.player.show_all_lightpaths()
        else:
            event.ignore()

    def _controls(self) -> QWidget:
        player = self.player
        self.play = push_button("Pause", player.play_or_pause, "Let requests come and go")
        self.play.setIcon(icon("pause"))
        self.play.setMinimumWidth(self.play.sizeHint().width())  # so that its neighbours stay where they are
        self.step = push_button("Step", player.step, "Place one request, and show how")
        self.next_blocked = push_button("Next Blocked", partial(player.seek, REASONS), "Run until a request is blocked")
        self.restart = push_button("Restart", player.restart, "Empty the network, and play the same requests again")
        self.speed = ChoiceField({speed: f"{speed:,} a second" for speed in SPEEDS}, player.set_speed)
        self.speed.show_value(player.speed)
        self.load = TextField(self._set_load)
        self.load.setFixedWidth(64)
        self.routing = ChoiceField(ROUTING_LABELS, partial(self._set_policy, "routing"))
        self.assignment = ChoiceField(ASSIGNMENT_LABELS, partial(self._set_policy, "assignment"))
        self.duplex = QCheckBox("Duplex")
        self.duplex.clicked.connect(lambda: self._set_policy("duplex", self.duplex.isChecked()))
        for field, name, tip in (
            (self.speed, "Speed", "How many requests arrive in a second. At the slowest each is explained."),
            (self.load, "Load in Erlangs", _LOAD_TIP),
            (self.routing, "Routing", _ROUTING_TIP),
            (self.assignment, "Assignment", "Which of the usable wavelengths a request takes."),
            (self.duplex, "Duplex", DUPLEX_TIP),
        ):
            field.setAccessibleName(name)
            field.setToolTip(tooltip(tip))
        for choice in (self.speed, self.routing, self.assignment):
            choice.setSizeAdjustPolicy(ChoiceField.SizeAdjustPolicy.AdjustToContents)
        self.save = push_button("Save as a Design…", self._save_moment, "Save the lightpaths that are up now in a file")
        controls = QFrame()
        controls.setObjectName("tabRow")
        row = hbox(controls, self.play, self.step, self.next_blocked, self.restart, self.speed, margins=(8, 5, 8, 5))
        row.addSpacing(14)
        for widget in (QLabel("Load"), self.load, QLabel("Erlangs")):
            row.addWidget(widget)
        row.addSpacing(14)
        for field in (self.routing, self.assignment, self.duplex):
            row.addWidget(field)
        row.addStretch()
        row.addWidget(self.save)
        return controls

    def _side_column(self) -> QWidget:
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setWidget(self.grid)
        self.add_converter = push_button("", self._add_converter, "Change your network, and try this request again")
        self.show_gain = push_button("Show the Gain", self.gain_wanted.emit, "Blocking with and without converters")
        self.show_all = push_button("All Lightpaths", self.player.show_all_lightpaths, "Put the request away (Esc)")
        self._offers = QWidget()
        hbox(self._offers, self.add_converter, self.show_gain, self.show_all, margins=(8, 6, 8, 6))
        self.limit = LimitNotice(self.player)
        side = QWidget()
        side.setFixedWidth(_SIDE_WIDTH)
        vbox(side, self._offers, scroller, self.limit, self._counts(), stretch=scroller, spacing=0)
        return side

    def _counts(self) -> QWidget:
        counts = QWidget()
        table = QGridLayout(counts)
        table.setContentsMargins(12, 6, 8, 6)
        table.setVerticalSpacing(2)
        table.setColumnStretch(0, 1)
        self.total = heading()
        table.addWidget(self.total, 0, 0, 1, 3)
        self.counts: dict[str, QLabel] = {}
        self.find_next: dict[str, QPushButton] = {}
        for row, reason in enumerate(REASONS, 1):
            tip = f"Run until a request is blocked by {REASON_TITLES[reason]}"
            if reason == CONTINUITY:
                tip += ", and one more converter would carry it"
            self.counts[reason] = QLabel()
            self.counts[reason].setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.counts[reason].setFixedWidth(self.fontMetrics().horizontalAdvance("0,000,000"))
            self.find_next[reason] = push_button("Next", partial(self.player.seek, [reason]), tip)
            self.find_next[reason].setAccessibleName(tip)
            title = "Continuity: no λ in common" if reason == CONTINUITY else capitalized(REASON_TITLES[reason])
            table.addWidget(QLabel(title), row, 0)
            table.addWidget(self.counts[reason], row, 1)
            table.addWidget(self.find_next[reason], row, 2)
        self.remark = hint()
        table.addWidget(self.remark, len(REASONS) + 1, 0, 1, 3)
        return counts

    def _show_player(self) -> None:
        player = self.player
        self.show_notice(player.problem)
        text = "Pause" if player.running else "Play"
        if self.play.text() != text or not player.simulator:
            self.play.setText(text)
            self.play.setIcon(icon(text.lower()))
        for button in (self.step, self.next_blocked, self.save, *self.find_next.values()):
            button.setEnabled(player.simulator is not None)
        if not self.load.hasFocus() or not self.load.isModified():
            self.load.show_value(f"{player.erlangs:g}" if player.erlangs else "")
        self.routing.show_value(player.policy.routing)
        self.assignment.show_value(player.policy.assignment)
        self.duplex.setChecked(player.policy.duplex)
        self._show_offers()
        self._show_counts()

    def _show_offers(self) -> None:
        player = self.player
        node = "" if player.running else player.helpful_converter
        if node:
            name = self.fontMetrics().elidedText(node, Qt.TextElideMode.ElideRight, _SIDE_WIDTH // 4)
            self.add_converter.setText(f"Add a Converter at {menu_text(name)}")
        self.add_converter.setVisible(bool(node))
        self.show_gain.setVisible(bool(player.added_converter))
        self._offers.setVisible(player.outcome is not None and not player.running)

    def _show_counts(self) -> None:
        simulator = self.player.simulator
        self.limit.show_for(self.document.network.settings, simulator.blocked if simulator else Counter())
        for reason, label in self.counts.items():
            label.setText(f"{simulator.blocked[reason]:,}" if simulator else "0")
        if simulator is None:
            self.total.setText("No requests yet")
            return
        requests = counted(simulator.arrived - self.player.counted_from, "request")
        since = " since the change" if self.player.counted_from else ""
        self.total.setText(f"{simulator.blocked.total():,} blocked, of {requests}{since}")
        remark = "A short run is no measure of blocking: see the curve."
        self.remark.setText(f"{remark} {unserved_text(simulator.routes.unserved)}".strip())

    def _add_converter(self) -> None:
        self.player.add_converter(self.player.helpful_converter)

    def _set_load(self, text: str) -> None:
        loads = parse_loads(text)
        if len(loads) > 1:
            raise InputError("give one load, such as 12.5; the blocking curve takes several")
        self.load.setModified(False)
        self.player.set_load(loads[0] if loads else None)

    def _set_policy(self, name: str, value: object) -> None:
        self.player.set_policy(replace(self.player.policy, **{name: value}))  # type: ignore[arg-type]

    def _save_moment(self) -> None:
        self.player.pause()
        moment = self.player.document.project
        self.export_wanted.emit(Export("moment", "", "moment", ("wdm",), lambda _: dumps(*moment).encode()))
