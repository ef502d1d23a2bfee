"""Which of two searches wins, in a way that does not depend on their speed."""

import math
from typing import NamedTuple

from wdmgui.engine.runtime.process import ChildProcess
from wdmgui.engine.runtime.request import SolverError
from wdmgui.engine.search.incumbent import Incumbent, News, Note
from wdmgui.engine.solution import Solution

MAIN, HELPER = 0, 1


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
        self._incumbent, self._instance = incumbent, incumbent.instance
        self._now = {MAIN: (0.0, MAIN)}
        """For each search that has started, the stamp of the turn that it is working on."""
        self._designs: dict[tuple[float, int], Solution] = {}

    def record(self, search: int, turn: Turn) -> None:
        for news in turn.found:
            self._incumbent.offer(news)
            if (
                isinstance(news, Solution)
                and math.isfinite(news.value(self._instance))
                and all(news is not known for known in self._designs.values())
            ):
                # A design that is clearly beaten cannot be optimal.
                self._designs = {
                    at: s
                    for at, s in self._designs.items()
                    if s.value(self._instance) < news.value(self._instance) * 1.001
                }
                self._designs[self._now[search]] = news
        self._now[search] = turn.next_number, search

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
        first = min(
            (at for at, design in self._designs.items() if bound.proves(design.value(self._instance))), default=None
        )
        return self._designs[first] if first and first < min(self._now.values()) else None
