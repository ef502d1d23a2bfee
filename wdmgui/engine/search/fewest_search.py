"""The search for the fewest lightpaths: drop the least useful, then swap one for another until the traffic fits."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.overload_lp import Overload, OverloadLp
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.instance import Ints
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution

_REMOVALS_TRIED, _TENURE = 3, 7
_TEMPERATURE, _GAIN_NOISE, _LOSS_NOISE = 0.02, 0.3, 0.5
_OVERLOAD_COST = 6.0

_SWAPS_PER_ROUND = 5
_DEMANDS_WEIGHED = 300
_ADDITIONS_TRIED = 6
_POLISHING_SWAPS, _POLISHING_GAIN = 120, 0.99


class FewestSearch(Search):
    """Starts from any design within max_load, which the search for the least congestion finds."""

    name = "dropping and swapping lightpaths"

    def rounds(self) -> Iterator[str]:
        instance = self.instance
        if len(self.start) > len(instance.pins):
            self._groom(self.start)
        first = (SmallSearch if instance.small else LargeSearch)(
            self.routes, self.counting, self.start, self._rng.getrandbits(32), self.deadline
        )
        for stage in first.rounds() if self.best is None else ():
            self._keep_if_better(first.best)
            yield stage
            if self.best:
                break
        yield from self._drop_in_batches()
        while instance.small and self.best:
            yield from self._swap(self.best, instance.max_load, fewer=True)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With the same number of lightpaths, the least congestion."""
        self.best, deadline, rounds = solution, self.deadline, 0
        self._groom(solution.needed())
        while self.instance.small and rounds < _POLISHING_SWAPS / _SWAPS_PER_ROUND and not deadline.expired:
            if self.best.congestion * _POLISHING_GAIN < self.floor:
                break
            for _ in self._swap(self.best, self.best.congestion * _POLISHING_GAIN, fewer=False):
                rounds += 1
                if rounds >= _POLISHING_SWAPS / _SWAPS_PER_ROUND or deadline.expired:
                    break
        return self.best

    def _keep_if_better(self, solution: Solution | None) -> None:
        def rank(each: Solution | None) -> tuple[float, float]:
            return (each.value(self.instance), each.congestion) if each else (math.inf, 0.0)

        if rank(solution) < rank(self.best):
            self.best = solution

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(self._rng.getrandbits(32))

    def _drop_in_batches(self) -> Iterator[str]:
        """Drop those that carry least, many at a time. A batch that fails is halved, and its lightpaths tried later."""
        instance, limit = self.instance, self.instance.max_load
        share, needed, bound = 0.4, np.ones(instance.n**2), fewest_lightpaths_bound(instance).value
        while self.best and len(droppable := np.flatnonzero(self.best.routing.counts > instance.pinned)):
            routing = self.best.routing
            size = round(share * (routing.counts.sum() - bound))
            if size < 2 and instance.small:
                return
            others = limit * (routing.counts - 1)
            carried = np.clip(instance.traffic.ravel() - others, 0, limit) + np.maximum(routing.loads - others, 0)
            order = np.argsort((carried * needed * self._random.lognormal(0, 0.1, len(needed)))[droppable])
            batch, before = droppable[order[: max(size, 1)]], self.best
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
    def _lp(self) -> OverloadLp:
        return OverloadLp(self.instance, _OVERLOAD_COST)

    def _swap(self, solution: Solution, limit: float, *, fewer: bool) -> Iterator[str]:
        """Simulated annealing on hops plus overload, until there is a better design with no load above `limit`."""
        instance, occupancy = self.instance, Occupancy(self.instance, solution.needed())
        counts = solution.routing.counts.copy()
        state = self._lp.solve(LogicalTopology(instance, counts), limit, self.deadline)
        self._held_until, swaps = np.zeros(len(counts)), 0
        while self.best is solution:
            swaps += 1
            if swaps % _SWAPS_PER_ROUND == 0 or state is None:
                yield "Swapping lightpaths"
            if state is None:
                continue
            surplus = fewer and state.topology.counts.sum() == solution.routing.counts.sum()
            before = occupancy.rwa
            if (topology := self._move(occupancy, state, limit, swaps, add=not surplus or swaps % 2 == 0)) is None:
                continue
            after = self._lp.solve(topology, limit, self.deadline)
            allowed = _TEMPERATURE * limit * self._rng.expovariate(1)
            if after and (topology.counts.sum() < state.topology.counts.sum() or after.cost <= state.cost + allowed):
                state = after
                if state.excess < 1e-7 * limit:
                    self._groom(occupancy.rwa)
            else:
                occupancy.restore(before)

    def _move(
        self, occupancy: Occupancy, state: Overload, limit: float, time: int, *, add: bool
    ) -> LogicalTopology | None:
        """Take a lightpath away and `add` another, as the LP's prices suggest. None if nothing was changed."""
        instance, counts = self.instance, state.topology.counts
        loss = state.losses(limit) * self._random.lognormal(
            0, _LOSS_NOISE, len(counts)
        ) + 0.05 * limit * self._random.random(len(counts))
        loss[(counts <= instance.pinned) | (self._held_until > time)] = np.inf
        moves = []
        for out in np.argsort(loss)[:_REMOVALS_TRIED].tolist():
            if loss[out] < np.inf or counts[out] > instance.pinned[out]:
                change = state.changes(out, limit, self._weighed_demands)
                lost, gains = change
                gains = gains * self._random.lognormal(0, _GAIN_NOISE, len(counts))
                gains[(counts >= instance.most) | (self._held_until > time)] = gains[out] = -np.inf
                moves.append((lost - (gains.max() if add else 0), out, gains))
        if not moves:
            return None
        _, out, gains = min(moves, key=lambda move: move[0])
        before = occupancy.rwa
        occupancy.remove(next(each for each in before if each.pair == out and each.route_pair.pin is None))
        self._held_until[out] = time + self._rng.randint(1, _TENURE)
        changed = counts - instance.counts([out])
        for pair in np.argsort(-gains)[:_ADDITIONS_TRIED].tolist() if add else ():
            if gains[pair] > -np.inf and occupancy.add_first_fit(self.routes, pair, self._rng):
                changed[pair] += 1
                self._held_until[pair] = time + self._rng.randint(1, _TENURE)
                break
        topology = LogicalTopology(instance, changed)
        if topology.stranded.any() or (add and changed.sum() < counts.sum()):
            occupancy.restore(before)
            return None
        return topology

    @cached_property
    def _weighed_demands(self) -> Ints:
        return np.argsort(-self.instance.demands, kind="stable")[: 3_000_000 // 10 // self.instance.n**2]
