"""The single keys that drive a presentation, a tour or two maps side by side."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.inside_node import node_to_open
from wdmgui.gui.model.scope import steppable_lightpaths, stepped
from wdmgui.gui.model.tour import SECONDS_PER_CUT, Tour
from wdmgui.gui.model.view_state import VIEWS, Place, ViewState
from wdmgui.gui.theme import DARK, LIGHT

_ON_THE_MAP = {
    "← →": "step",
    "W": "walk-through",
    "C": "cut",
    "P": "play cuts",
    "L": "lightpath",
    "R": "repair",
    "D": "protection",
    "+ −": "wavelengths",
    "F3": "compare",
    "V": "view",
    "I": "inside a node",
    "M": "model",
    "T": "theme",
}
_IN_COMPARE = {"F3": "same lightpaths", "F4": "same wavelengths", "+ −": "wavelengths", "T": "theme"}
_IN_LIVE = {"→": "next request", "Space": "play or pause", "+ −": "wavelengths", "T": "theme"}
_ON_TWO_MAPS = {"C": "next cut", "Shift+click": "second cut", "← →": "lightpath", "Space": "replay", "R": "repair"}
LEAST_NEEDED_FIRST = ("T", "V", "I", "L", "P", "+ −", "D", "M", "W", "F3", "Shift+click", "Space")
"""The keys that go unnamed, in this order, where the line is too short for all."""


class ClassroomKeys(QObject):
    """They work anywhere in a presentation, and otherwise while `owner` has the focus."""

    solve_wanted = Signal()
    replay_wanted = Signal()
    next_request_wanted = Signal()
    play_traffic_wanted = Signal()

    def __init__(self, state: ViewState, owner: QWidget) -> None:
        super().__init__(owner)
        self._state = state
        self._document = state.document
        self._tour = Tour.of(state)
        self._comparison = Comparison.of(state)
        slots: dict[str, Callable[[], None]] = {
            "Right Down PgDown": self._next,
            "Left Up PgUp": self._back,
            "Space": self._space,
            "W": self._tour.walk,
            "C": self._next_cut,
            "P": self.play_or_pause,
            "S": self._next_speed,
            "L": self._next_lightpath,
            "R": self._reset,
            "D": self._switch_protection,
            "+ =": partial(self._add_wavelengths, 1),
            "-": partial(self._add_wavelengths, -1),
            "V": self._next_view,
            "I": self._switch_inside_node,
            "M": self._switch_model,
            "T": self._switch_theme,
            "1": partial(self._comparison.choose_next, 0),
            "2": partial(self._comparison.choose_next, 1),
            "Escape": self.go_back_one_step,
        }
        self._shortcuts = [_shortcut(owner, keys, slot) for keys, slot in slots.items()]
        state.appearance_changed.connect(self._set_context)
        self._set_context()

    @property
    def explores_two_maps(self) -> bool:
        """Within the walk-through, the keys still lead through its steps."""
        return self._comparison.pair is not None and not self._tour.is_walking

    def named(self) -> dict[str, str]:
        """The keys that matter now, with what each does."""
        if self.explores_two_maps:
            keys = dict(_ON_TWO_MAPS)
            if self._comparison.of_protections:
                keys["+ −"] = "wavelengths"
            else:
                keys["1 2"] = "other scheme" if self._comparison.of_schemes else "other run"
        elif self._state.place is Place.COMPARE and not self._tour.step:
            keys = dict(_IN_COMPARE)
        elif self._state.place is Place.LIVE:
            keys = dict(_IN_LIVE)
        else:
            keys = dict(_ON_THE_MAP)
            if self._tour.is_cutting:
                del keys["W"]
                keys["S"] = "speed"
        keys["Esc"] = "back"
        if self._state.presenting:
            keys["F11"] = "leave"
        return keys

    def play_or_pause(self) -> None:
        if self._tour.is_cutting:
            self._tour.set_playing(not self._tour.playing)
        else:
            self._tour.play_cuts()

    def go_back_one_step(self) -> None:
        """From a tour; from what is selected, cut or filtered; from two maps; and from a place to the design.

        Never out of a presentation, where one press too many would drop the class back to the desktop.
        """
        shows_a_map = self._state.place in (Place.DESIGN, Place.MODEL) or self._comparison.pair
        if self._tour.step:
            self._tour.end()
        elif shows_a_map and self._state.back_out():
            return
        elif self._comparison.pair:
            self._comparison.close()
        else:
            self._state.set_place(Place.DESIGN)

    def _set_context(self) -> None:
        context = Qt.ShortcutContext.WidgetWithChildrenShortcut
        if self._state.presenting:
            context = Qt.ShortcutContext.WindowShortcut
        for shortcut in self._shortcuts:
            shortcut.setContext(context)

    def _next(self) -> None:
        if self._state.place is Place.LIVE:
            self.next_request_wanted.emit()
        elif self.explores_two_maps:
            self._next_lightpath()
        elif self._tour.step:
            self._tour.forward()
        else:
            self._tour.walk()

    def _back(self) -> None:
        if self.explores_two_maps:
            self._state.select(self._comparison.stepped(-1))
        else:
            self._tour.back()

    def _space(self) -> None:
        if self._state.place is Place.LIVE:
            self.play_traffic_wanted.emit()
        elif self.explores_two_maps and not self._tour.playing:
            self.replay_wanted.emit()
        elif self._tour.is_cutting:
            self.play_or_pause()
        else:
            self._next()

    def _next_cut(self) -> None:
        if self._tour.is_cutting and self._tour.index + 1 < self._tour.length:
            self._tour.forward()
        else:
            self._tour.play_cuts(paused=True)

    def _next_lightpath(self) -> None:
        state = self._state
        if self.explores_two_maps:
            state.select(self._comparison.stepped(1))
            return
        if not self._tour.of_cuts:
            self._tour.end()
        if solved := self._document.solved:
            state.select(stepped(steppable_lightpaths(solved, state.outage, state.filters), state.selection, 1))

    def _next_speed(self) -> None:
        index = SECONDS_PER_CUT.index(self._tour.seconds_per_cut) + 1
        self._tour.set_seconds_per_cut(SECONDS_PER_CUT[index % len(SECONDS_PER_CUT)])

    def _reset(self) -> None:
        self._tour.end()
        self._state.reset()

    def _switch_protection(self) -> None:
        shared = self._document.network.settings.protection == "shared"
        self._try("Change protection", protection="dedicated" if shared else "shared")

    def _add_wavelengths(self, more: int) -> None:
        count = self._document.network.settings.wavelengths + more
        if 1 <= count <= MAX_WAVELENGTHS:
            self._try("Change wavelengths", wavelengths=count)

    def _try(self, name: str, **settings: object) -> None:
        document = self._document
        if document.network.exercise:  # its settings are part of the task
            return
        self._tour.end()
        only_trying = self._state.presenting and document.path is None and not document.edited
        document.edit(name, document.network.with_settings(**settings))
        if only_trying:  # on a sample, this is no work to be asked about when the next is opened
            document.undo_stack.setClean()
        self.solve_wanted.emit()

    def _next_view(self) -> None:
        self._state.set_view(VIEWS[(VIEWS.index(self._state.view) + 1) % len(VIEWS)])

    def _switch_inside_node(self) -> None:
        self._state.open_node("" if self._state.opened_node else node_to_open(self._state))

    def _switch_model(self) -> None:
        if not self._document.network.exercise:
            self._state.set_place(Place.DESIGN if self._state.place is Place.MODEL else Place.MODEL)

    def _switch_theme(self) -> None:
        self._state.set_appearance(LIGHT if self._state.theme == DARK else DARK, self._state.presenting)


def _shortcut(owner: QWidget, keys: str, slot: Callable[[], None]) -> QShortcut:
    shortcut = QShortcut(owner)
    shortcut.setKeys([QKeySequence(key) for key in keys.split()])
    shortcut.activated.connect(slot)
    return shortcut
