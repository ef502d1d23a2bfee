"""The search for the fewest lightpaths: drop the least useful, then swap one for another until the traffic fits."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import count

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.overload_lp import OverloadLp
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.instance import Ints
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.swaps import Swaps, lightpath_costs
from wdmgui.engine.solution import Solution
from wdmgui.network.objectives import CHANNELS

_SWAPS_PER_ROUND, _SWAPS_PER_COST = 5, 150
_OVERLOAD_COSTS_AND_PRICE_SHARES = (7.0, 0.8), (2.2, 0.25)
_REPACKING_MOVES = 30
_POLISHING_SWAPS, _POLISHING_GAIN = 120, 0.99


class FewestSearch(Search):
    """Starts from any design within max_load, which `first`, a search for the least congestion, finds."""

    name = "dropping and swapping lightpaths"

    def __init__(
        self,
        routes: CandidateRoutes,
        counting: CountingBounds,
        start: RwaSolution,
        seed: int,
        deadline: Deadline,
        first: type[Search],
    ) -> None:
        super().__init__(routes, counting, start, seed, deadline)
        self._first = first(routes, counting, start, self._rng.getrandbits(32), deadline)

    def rounds(self) -> Iterator[str]:
        instance = self.instance
        if len(self.start) > len(instance.pins):
            self._groom(self.start)
        for stage in self._first.rounds() if self.best is None else ():
            self._keep_if_better(self._first.best)
            yield stage
            if self.best:
                break
        yield from self._drop_in_batches()
        while instance.small and self.best:
            yield from self._swap_until_smaller(self.best)

    def _swap_until_smaller(self, best: Solution) -> Iterator[str]:
        budget = best.value(self.instance) - 1
        rwa = best.needed()
        for turn in count():
            swaps = self._swaps(rwa, self.instance.max_load, turn)
            for step in range(_SWAPS_PER_COST):
                if swaps.step(budget):
                    self._groom(swaps.occupancy.rwa)
                if self.best is not best:
                    yield "Swapping lightpaths"
                    return
                if step % _SWAPS_PER_ROUND == 0:
                    self._share_more(swaps.occupancy)
                    yield "Swapping lightpaths"
            rwa = swaps.occupancy.rwa

    def _share_more(self, occupancy: Occupancy) -> None:
        """Where channels are counted, what the backups save can be spent on lightpaths."""
        if self.instance.objective == CHANNELS:
            Repacking(self.routes, occupancy, self.routes.searched, self._rng).anneal(_REPACKING_MOVES, self.deadline)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With no higher a count, the least congestion."""
        self.best = solution
        self._groom(solution.needed())
        steps = _POLISHING_SWAPS if self.instance.small else 0
        while steps and not self.deadline.expired and self.best.congestion * _POLISHING_GAIN > self.floor:
            best = self.best
            swaps = self._swaps(best.needed(), best.congestion * _POLISHING_GAIN)
            while steps and self.best is best and not self.deadline.expired:
                steps -= 1
                if swaps.step(best.value(self.instance)):
                    self._groom(swaps.occupancy.rwa)
        return replace(self.best, by=solution.by)

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(self._rng.getrandbits(32))

    def _drop_in_batches(self) -> Iterator[str]:
        """Drop those that carry least, many at a time. A batch that fails is halved, and its lightpaths tried later."""
        instance, limit = self.instance, self.instance.max_load
        share = 0.4
        needed = 1 / lightpath_costs(instance)
        bound = fewest_lightpaths_bound(instance).value
        while self.best and (self.best.routing.counts > instance.pinned).any():
            routing = self.best.routing
            droppable = np.flatnonzero(routing.counts > instance.pinned)
            size = round(share * (routing.counts.sum() - bound))
            if size < 2 and instance.objective == CHANNELS:
                yield from self._repack(self.best, _REPACKING_MOVES)
            if size < 2 and instance.small:
                return
            others = limit * (routing.counts - 1)
            carried = np.clip(instance.traffic.ravel() - others, 0, limit) + np.maximum(routing.loads - others, 0)
            order = np.argsort((carried * needed * self._random.lognormal(0, 0.1, len(needed)))[droppable])
            batch = droppable[order[: max(size, 1)]]
            before = self.best
            self._keep_if_better(self._without(before, batch))
            if self.best is before:
                needed[batch] *= 1.2 if size > 1 else 3
                share /= 2
            else:
                share = min(share * 1.2, 0.4)
            yield "Dropping lightpaths"

    def _without(self, solution: Solution, pairs: Ints) -> Solution | None:
        instance = self.instance
        topology = LogicalTopology(instance, solution.routing.counts - instance.counts(pairs))
        if topology.stranded.any():
            return None
        if instance.small or instance.min_load:
            routing = route_exactly(topology, instance.max_load / (1 + 2e-7), self.deadline, solution.routing)
        elif (estimate := FlowEstimate(topology, 70, self.deadline)).congestion < 1.1 * instance.max_load:
            routing = route_smoothly(estimate, 3, self.deadline)
        else:
            return None
        return Solution(solution.rwa, routing, self.name) if routing else None

    @cached_property
    def _lps(self) -> list[OverloadLp]:
        """They take turns: a low cost of overload steers toward few hops, and a high one toward even loads."""
        return [OverloadLp(self.instance, *each) for each in _OVERLOAD_COSTS_AND_PRICE_SHARES]

    def _swaps(self, rwa: RwaSolution, limit: float, turn: int = 0) -> Swaps:
        return Swaps(self.routes, self._lps[turn % len(self._lps)], rwa, limit, self._rng, self.deadline)
