"""What the searches of small and large networks have in common."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterator

from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.solution import Solution

BETTER = 1 + 1e-5


class Search(ABC):
    """An anytime search: `rounds()` works for as long as it is iterated, and keeps the best design in `best`."""

    def __init__(self, routes: CandidateRoutes, counting: CountingBounds, seed: int, deadline: Deadline) -> None:
        self.routes, self.counting, self.instance, self.deadline = routes, counting, routes.instance, deadline
        self.best: Solution | None = None
        self.floor = counting.best.value
        """A congestion that cannot be beaten."""
        self._rng = random.Random(seed)

    @abstractmethod
    def rounds(self) -> Iterator[str]:
        """Yields the name of the stage after each piece of work."""

    def catch_up(self, deadline: Deadline) -> None:  # noqa: B027 - only some searches put work off
        """Finish any work that was put off, so that `best` is the best seen."""

    def sharpen(self, bound: Bound) -> Bound:
        """Raise `floor` to the bound, and pass the bound on."""
        self.floor = max(self.floor, bound.value)
        return bound

    def _keep_if_better(self, solution: Solution | None) -> None:
        if solution and (self.best is None or solution.congestion * BETTER < self.best.congestion):
            self.best = solution
