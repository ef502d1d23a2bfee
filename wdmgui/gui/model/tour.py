"""Leads the view through a list of steps: the walk-through, or every cut in turn."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.step import Step, cut_step
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.model.walkthrough import walk_through
from wdmgui.network.failures import single_failures

SECONDS_PER_CUT = (1, 2, 4, 8)


class Tour(QObject):
    """The tour in progress. `of` gives the one for a view state, which the classroom bar and Failures panel share."""

    changed = Signal()

    def __init__(self, state: ViewState) -> None:
        super().__init__(state)
        self._state = state
        self._comparison = Comparison.of(state)
        self._step_at: Callable[[int], Step]
        self._before = Step("", "")
        self.step: Step | None = None
        self.index = 0
        self.length = 0
        self.of_cuts = False
        self._is_showing_a_step = False
        self.timer = QTimer(self, interval=1000 * SECONDS_PER_CUT[1])
        self.timer.timeout.connect(self._tick)
        state.document.design_changed.connect(self.end)
        state.cuts_changed.connect(self._stop_on_manual_cut)
        self._comparison.chosen.connect(self._stop_if_led_away)
        state.place_changed.connect(self._stop_if_led_away)

    @classmethod
    def of(cls, state: ViewState) -> "Tour":
        return state.findChild(cls) or cls(state)

    @property
    def playing(self) -> bool:
        return self.timer.isActive()

    @property
    def is_walking(self) -> bool:
        return self.step is not None and not self.of_cuts

    @property
    def is_cutting(self) -> bool:
        return self.step is not None and self.of_cuts

    @property
    def seconds_per_cut(self) -> int:
        return self.timer.interval() // 1000

    def set_seconds_per_cut(self, seconds: int) -> None:
        self.timer.setInterval(1000 * seconds)
        self.changed.emit()

    def walk(self) -> None:
        solved = self._state.document.solved
        steps = walk_through(solved) if solved else []
        self._begin(len(steps), steps.__getitem__, of_cuts=False)

    def play_cuts(self, *, paused: bool = False) -> None:
        if self._state.place in (Place.COMPARE, Place.LIVE) and not self._comparison.pair:
            self._state.set_place(Place.DESIGN)  # or the cuts would not be seen
        if solved := self._state.document.solved:
            failures = single_failures(solved.network)
            self._begin(len(failures), lambda i: cut_step(solved, f"Cut {failures[i]}", failures[i]), of_cuts=True)
            self.set_playing(not paused)

    def set_playing(self, playing: bool) -> None:
        if playing and self.is_cutting:
            if self.index == self.length - 1:
                self._go(0)
            self.timer.start()
        else:
            self.timer.stop()
        self.changed.emit()

    def forward(self) -> None:
        self._step_by(+1)

    def back(self) -> None:
        self._step_by(-1)

    def end(self) -> None:
        """Repair the cuts, and go back to the view from before."""
        if not self.step:
            return
        self._leave()
        if self.of_cuts:
            self._state.set_cuts(())
        else:
            self._show(self._before)

    def _begin(self, length: int, step_at: Callable[[int], Step], *, of_cuts: bool) -> None:
        self.end()
        if length:
            self._before = Step("", "", self._state.view, display=self._state.display)
            self.length = length
            self._step_at = step_at
            self.of_cuts = of_cuts
            self._go(0)

    def _step_by(self, by: int) -> None:
        if self.step:
            self.timer.stop()
            self._go(min(max(self.index + by, 0), self.length - 1))

    def _tick(self) -> None:
        if self.index + 1 < self.length:
            self._go(self.index + 1)
        else:
            self.end()

    def _go(self, index: int) -> None:
        self.index = index
        self.step = self._step_at(index)
        if self.of_cuts:  # the user's own view, filters and selection stay, to follow one lightpath through every cut
            self._state.set_cuts(self.step.cuts)
        else:
            self._show(self.step)
        self.changed.emit()

    def _show(self, step: Step) -> None:
        state = self._state
        self._is_showing_a_step = True
        if not step.side_by_side:
            state.set_view(step.view)
        state.set_display(step.display)
        state.set_overlay(step.overlay)
        state.set_filters(step.filters)
        state.select(step.selection)
        state.set_cuts(step.cuts)
        state.open_node(step.opened_node)
        self._comparison.show(step.side_by_side)
        self._is_showing_a_step = False

    def _stop_on_manual_cut(self) -> None:
        """Cuts made by hand would make the caption untrue, so the tour stops and leaves them."""
        if self.step and self._state.cuts != self.step.cuts:
            self._leave()
            self._state.set_overlay(None)
            if not self.of_cuts:
                self._state.set_filters(Filters())

    def _stop_if_led_away(self) -> None:
        """The caption would be about something that is no longer on show."""
        if not self.step or self._is_showing_a_step:
            return
        sees_no_map = self._state.place in (Place.COMPARE, Place.LIVE) and not self._comparison.pair
        if self.of_cuts and sees_no_map:
            self.end()
        elif not self.of_cuts and (sees_no_map or self._comparison.pair != self.step.side_by_side):
            self._leave()
            self._state.set_overlay(None)
            self._state.set_filters(Filters())

    def _leave(self) -> None:
        self.timer.stop()
        self.step = None
        self.changed.emit()
