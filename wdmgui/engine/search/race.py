"""Which of two searches wins, in a way that does not depend on their speed."""

import math
from typing import NamedTuple

from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess
from wdmgui.engine.runtime.request import SolverError
from wdmgui.engine.search.incumbent import Incumbent, News, Note
from wdmgui.engine.solution import Solution

MAIN = 0
HELPER = 1
_LONGEST_WAIT_SECONDS = 1.5
"""For the slower search to catch up. Beyond that, an answer is worth more than the same answer on every run."""


class Turn(NamedTuple):
    """What a search found in one piece of work, and the number of its next; infinite if it has ended."""

    found: tuple[News, ...]
    next_number: float


class Race:
    """Picks the same optimal design on every run, however the two processes happen to be scheduled.

    Each search counts turns of work, not seconds, and a design is stamped (turn, search). The optimal design with the
    lowest stamp wins, as soon as both searches are past that stamp and so can bring no lower one.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._now = {MAIN: (0.0, MAIN)}
        """For each search that has started, the stamp of the turn that it is working on."""
        self._designs: dict[tuple[float, int], tuple[float, Solution]] = {}
        """By stamp, each design that may yet prove optimal, with its value."""
        self._wait: Deadline | None = None

    def record(self, search: int, turn: Turn) -> None:
        for news in turn.found:
            self._incumbent.offer(news)
            if isinstance(news, Solution):
                value = news.value(self._incumbent.instance)
                self._designs = {at: kept for at, kept in self._designs.items() if kept[0] < value * 1.001}
                self._designs[self._now[search]] = value, news
        self._now[search] = turn.next_number, search
        if self._wait is None and self._incumbent.proved:
            self._wait = Deadline(_LONGEST_WAIT_SECONDS)

    def listen(self, helper: ChildProcess, wait_seconds: float = 0.0) -> None:
        """Record the turns that the helper has sent."""
        try:
            for turn in helper.reports(wait_seconds):
                self.record(HELPER, turn)
        except SolverError as error:
            self._incumbent.offer(Note(f"The search went on with one core. {error}"))
        if helper.finished:
            self.record(HELPER, Turn((), math.inf))

    @property
    def winner(self) -> Solution | None:
        bound = self._incumbent.bound
        optimal = [at for at, (value, _) in self._designs.items() if math.isfinite(value) and bound.proves(value)]
        if not optimal:
            return None
        if min(optimal) < min(self._now.values()) or (self._wait and self._wait.expired):
            return self._designs[min(optimal)][1]
        return None
