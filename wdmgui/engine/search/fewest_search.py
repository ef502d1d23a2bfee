"""The search for the fewest lightpaths or channels: drop the least useful, then swap until the traffic fits."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import cycle

import numpy as np

from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.overload_lp import OverloadLp
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.instance import Ints
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.swaps import Swaps, lightpath_costs
from wdmgui.engine.solution import Solution
from wdmgui.network.objectives import CHANNELS

_LARGEST_BATCH = 0.4
"""Of the lightpaths above the bound, to drop at once."""
_SWAPS_PER_ROUND = 5
_ROUNDS_PER_LP = 30
_REPACKING_MOVES = 30
"""In a round, where channels are counted: what the backups save can be spent on lightpaths."""
_POLISHING_SWAPS = 120
_POLISHING_GAIN = 0.99


class FewestSearch(Search):
    """Starts from any design within max_load, which `first`, a search for the least congestion, finds."""

    name = "dropping and swapping lightpaths"

    def __init__(self, first: Search, seed: int) -> None:
        super().__init__(first.problem, seed, first.deadline)
        self._first = first
        self._quick = self.problem.parameters.lp_is_quick

    def rounds(self) -> Iterator[str]:
        if len(self.problem.start) > len(self.instance.pins):
            self._groom(self.problem.start)
        first_rounds = self._first.rounds()
        while self.best is None:
            stage = next(first_rounds)
            self._keep_if_better(self._first.best)
            yield stage
        yield from self._drop_in_batches()
        while self._quick:
            yield from self._swap_until_smaller(self.best)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With no higher a count, the least congestion."""
        self.best = solution
        self._groom(solution.needed())
        steps = _POLISHING_SWAPS if self._quick else 0
        while steps and not self.deadline.expired and self.best.congestion * _POLISHING_GAIN > self.floor:
            best = self.best
            limit = best.congestion * _POLISHING_GAIN
            swaps = Swaps(self.routes, self._lps[0], best.needed(), limit, self._rng, self.deadline)
            while steps and self.best is best and not self.deadline.expired:
                steps -= 1
                if swaps.step(best.value(self.instance)):
                    self._groom(swaps.occupancy.rwa)
        return replace(self.best, by=solution.by)

    def _drop_in_batches(self) -> Iterator[str]:
        """Drop those that carry least, many at a time. A batch that fails is halved, and its lightpaths tried later."""
        instance = self.instance
        noise = np.random.default_rng(self._rng.getrandbits(32))
        share = _LARGEST_BATCH
        reluctance = 1 / lightpath_costs(instance)
        bound = fewest_lightpaths_bound(instance).value
        while self.best and (self.best.routing.counts > instance.pinned).any():
            routing = self.best.routing
            size = round(share * (routing.counts.sum() - bound))
            if size < 2 and instance.objective == CHANNELS:
                yield from self._repack(self.best, len(self.best.rwa))
            if size < 2 and self._quick:
                return
            # What the pair's other lightpaths could not take over. Direct traffic counts twice, as it gains a hop.
            others = instance.max_load * (routing.counts - 1)
            direct = np.clip(instance.traffic.ravel() - others, 0, instance.max_load)
            worth = (direct + np.maximum(routing.loads - others, 0)) * reluctance * noise.lognormal(0, 0.1, len(others))
            droppable = np.flatnonzero(routing.counts > instance.pinned)
            batch = droppable[np.argsort(worth[droppable])[: max(size, 1)]]
            before = self.best
            self._keep_if_better(self._without(before, batch))
            if self.best is before:
                reluctance[batch] *= 1.2 if size > 1 else 3
                share /= 2
            else:
                share = min(share * 1.2, _LARGEST_BATCH)
            yield "Dropping lightpaths"

    def _without(self, solution: Solution, pairs: Ints) -> Solution | None:
        instance = self.instance
        topology = LogicalTopology(instance, solution.routing.counts - instance.counts(pairs))
        if topology.stranded.any():
            return None
        if self._quick or instance.min_load:
            routing = route_exactly(topology, instance.max_load / (1 + 2e-7), self.deadline, solution.routing)
        else:
            estimate = FlowEstimate(topology, self.deadline)
            routing = route_smoothly(estimate, self.deadline) if estimate.congestion < 1.1 * instance.max_load else None
        return Solution(solution.rwa, routing, self.name) if routing else None

    def _swap_until_smaller(self, best: Solution) -> Iterator[str]:
        budget = best.value(self.instance) - 1
        rwa = best.needed()
        for lp in cycle(self._lps):
            swaps = Swaps(self.routes, lp, rwa, self.instance.max_load, self._rng, self.deadline)
            for _ in range(_ROUNDS_PER_LP):
                for _ in range(_SWAPS_PER_ROUND):
                    if swaps.step(budget):
                        self._groom(swaps.occupancy.rwa)
                if self.instance.objective == CHANNELS:
                    repacking = Repacking(self.routes, swaps.occupancy, self.routes.searched, self._rng)
                    repacking.anneal(_REPACKING_MOVES, self.deadline)
                yield "Swapping lightpaths"
                if self.best and self.best.value(self.instance) <= budget:
                    return
            rwa = swaps.occupancy.rwa

    @cached_property
    def _lps(self) -> list[OverloadLp]:
        """They take turns: a high cost of overload steers toward even loads, and a low one toward few hops."""
        return [
            OverloadLp(self.instance, cost=7.0, price_share=0.8),
            OverloadLp(self.instance, cost=2.2, price_share=0.25),
        ]
