"""What all searches have in common."""

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace

from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.solution import Solution, groomed

BETTER = 1 + 1e-5
_REPACKING_MOVES_PER_ROUND = 50


class Search(ABC):
    """An anytime search: `rounds()` works for as long as it is iterated, and keeps the best design in `best`.

    Nothing but the deadline depends on the time, so a seed always gives the same sequence of designs.
    """

    name: str

    def __init__(
        self, routes: CandidateRoutes, counting: CountingBounds, start: RwaSolution, seed: int, deadline: Deadline
    ) -> None:
        self.routes, self.counting, self.instance, self.deadline = routes, counting, routes.instance, deadline
        self.start = start
        """Lightpaths to begin with, all the pins among them."""
        self.best: Solution | None = None
        self._bounds: list[Bound] = []
        self._reported: Solution | None = None
        self.floor = counting.best.value
        """A congestion that cannot be beaten."""
        self._rng = random.Random(seed)

    @abstractmethod
    def rounds(self) -> Iterator[str]:
        """Yields the name of the stage after each piece of work. It may end when it has nothing more to try."""

    def findings(self) -> tuple[Bound | Solution, ...]:
        """The bounds that it came upon, and any better design, since the last call."""
        found: list[Bound | Solution] = [*self._bounds]
        if self.best and self.best is not self._reported:
            found.append(self.best)
        self._bounds, self._reported = [], self.best
        return tuple(found)

    def catch_up(self, deadline: Deadline) -> None:  # noqa: B027 - only some searches put work off
        """Finish any work that was put off, so that `best` is the best seen."""

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """A design that is no worse, and if possible better by the secondary objectives."""
        return solution

    def _groom(self, rwa: RwaSolution) -> None:
        self._keep_if_better(groomed(self.instance, rwa, self.floor, self.deadline, self.name))

    def _keep_if_better(self, solution: Solution | None) -> None:
        """Where the objective is a count, the lower congestion decides between equals."""
        if solution is None or math.isinf(solution.value(self.instance)):
            return
        value = solution.value(self.instance)
        best = self.best.value(self.instance) if self.best else math.inf
        if value * BETTER < best or (self.best and value == best and solution.congestion < self.best.congestion):
            self.best = solution

    def _repack(self, solution: Solution, moves: int) -> Iterator[str]:
        """One run of annealing for fewer channels, with the same lightpaths and flows."""
        occupancy = Occupancy(self.instance, solution.needed())
        repacking = Repacking(self.routes, occupancy, self.routes.searched, self._rng)
        offered = None
        for move in repacking.annealing(moves):
            if move % _REPACKING_MOVES_PER_ROUND == 0 or move == moves - 1:
                if repacking.best is not offered:
                    offered = repacking.best
                    self._keep_if_better(replace(solution, rwa=offered))
                yield "Sharing spare channels"
