"""What all searches have in common."""

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace

from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.search.parameters import Parameters
from wdmgui.engine.solution import Solution, groomed

BETTER = 1 + 1e-5
"""A design must be better by this factor to count as a gain."""
_REPACKING_MOVES_PER_ROUND = 50


@dataclass(frozen=True)
class Problem:
    """What a search is given."""

    routes: CandidateRoutes
    counting: CountingBounds
    parameters: Parameters
    start: RwaSolution
    """Lightpaths to begin with, all the pins among them."""


class Search(ABC):
    """An anytime search: `rounds()` works for as long as it is iterated, and keeps the best design in `best`.

    Nothing but the deadline depends on the time, so a seed always gives the same sequence of designs.
    """

    name: str

    def __init__(self, problem: Problem, seed: int, deadline: Deadline) -> None:
        self.problem = problem
        self.routes = problem.routes
        self.instance = problem.routes.instance
        self.deadline = deadline
        self.best: Solution | None = None
        self.floor = problem.counting.best.value
        """A congestion that cannot be beaten."""
        self._bounds: list[Bound] = []
        self._reported: Solution | None = None
        self._rng = random.Random(seed)

    @abstractmethod
    def rounds(self) -> Iterator[str]:
        """Yields the name of the stage after each piece of work. It may end when it has nothing more to try."""

    def findings(self) -> tuple[Bound | Solution, ...]:
        """The bounds that it came upon, and any better design, since the last call."""
        found: list[Bound | Solution] = [*self._bounds]
        if self.best and self.best is not self._reported:
            found.append(self.best)
        self._bounds = []
        self._reported = self.best
        return tuple(found)

    def catch_up(self, deadline: Deadline) -> None:  # noqa: B027 - only some searches put work off
        """Finish any work that was put off, so that `best` is the best seen."""

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """A design that is no worse, and if possible better by the secondary objectives."""
        return solution

    def _groom(self, rwa: RwaSolution) -> None:
        self._keep_if_better(groomed(self.instance, rwa, self.floor, self.deadline, self.name))

    def _rank(self, solution: Solution) -> tuple[float, float]:
        """The lower the better. Where the objective is a count, the congestion decides between equals."""
        return solution.value(self.instance), solution.congestion

    def _keep_if_better(self, solution: Solution | None) -> None:
        if solution is None or math.isinf(self._rank(solution)[0]):
            return
        if self.best is None or self._rank(solution) < self._rank(self.best):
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
