"""The search of a small network: tabu search for RWA, steered by metric inequalities from the grooming LP.

Nothing here depends on the time except when it stops, so a seed always gives the same sequence of designs.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.rwa.tabu_search import TabuSearch
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.engine.search.metric_inequalities import MetricInequalities
from wdmgui.engine.solution import Solution, groomed, topology_of

_NOISE, _TEMPERATURE = 0.04, 0.006
_STEPS_PER_ROUND, _STEPS_PER_WEIGHTING = 100, 5
_PATIENCE = 0
_ROUNDS_BEFORE_RETURN = 5
_FRUITLESS_SHORTENINGS = 8


class SmallSearch(Search):
    """Tabu search over all route pairs, judged by the grooming LP whenever no inequality rules a topology out."""

    name = "tabu search"

    @cached_property
    def _inequalities(self) -> MetricInequalities:
        return MetricInequalities(self.counting, self._target)

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _tabu(self) -> TabuSearch:
        route_pairs = [route_pair for choices in self.routes.searched_route_pairs.values() for route_pair in choices]
        return TabuSearch(self.instance, route_pairs, range(self.instance.wavelengths), self._rng, _NOISE)

    @property
    def _target(self) -> float:
        return self.best.congestion / BETTER if self.best else float(self.instance.demands.sum())

    def rounds(self) -> Iterator[str]:
        """Search on from each round's end, but return to `anchor`, a good recent RWA, after several poor rounds."""
        if len(self.start) > len(self.instance.pins):
            self._groom(self.start)
        rwa = first_fit(self.routes, self.start, short_and_busy_first(self.instance), None, self._rng, self.deadline)
        self._keep_if_better(groomed(self.instance, rwa, self.floor, self.deadline, self.name))
        yield "Placing lightpaths"
        tabu, inequalities = self._tabu, self._inequalities
        self._restart(rwa)
        anchor, anchor_congestion, away = rwa, np.inf, 0
        while True:
            promising, merit, patience = [], 0.0, 10**9
            for step in range(_STEPS_PER_ROUND):
                if step % _STEPS_PER_WEIGHTING == 0:
                    tabu.reweigh(*inequalities.weights(_STEPS_PER_WEIGHTING))
                if move := tabu.step():
                    inequalities.move(move)
                if inequalities.hold() and tabu.keeps_pins and (estimate := inequalities.throughput()) > merit:
                    promising, merit, patience = tabu.rwa, estimate, _PATIENCE
                if (patience := patience - 1) < 0:
                    break
            if promising:
                congestion = self._judge(topology_of(self.instance, promising))
                if congestion < self._target:
                    self._keep_if_better(groomed(self.instance, promising, self.floor, self.deadline, self.name))
                    inequalities.aim_at(self._target)
                if congestion < anchor_congestion * (1 + _TEMPERATURE * self._rng.expovariate(1)):
                    anchor, anchor_congestion, away = promising, congestion, 0
            away += 1
            if away >= _ROUNDS_BEFORE_RETURN and anchor_congestion < np.inf:
                self._restart(anchor)
                anchor_congestion, away = anchor_congestion * (1 + _TEMPERATURE / 3), 0
            yield "Searching"

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With time left after a proof, look for lightpaths that give more of the traffic a direct one."""
        instance, fruitless = self.instance, 0
        if not proved or self._is_as_direct_as_can_be(solution):
            return solution
        direct = instance.traffic.ravel() + 0.05 * instance.demands.mean()
        tabu, inequalities, limit = self._tabu, self._inequalities, solution.congestion * (1 + 1e-7)
        inequalities.aim_at(limit)
        self._restart(solution.rwa)
        while (
            fruitless < _FRUITLESS_SHORTENINGS
            and not self.deadline.expired
            and not self._is_as_direct_as_can_be(solution)
        ):
            promising, merit = [], direct @ (topology_of(instance, solution.rwa).counts > 0) * BETTER
            for step in range(_STEPS_PER_ROUND):
                if step % 10 == 0:
                    tabu.reweigh(*(weights + direct / direct.mean() for weights in inequalities.weights(10)))
                if move := tabu.step():
                    inequalities.move(move)
                if inequalities.hold() and tabu.keeps_pins and (value := direct @ (tabu.counts > 0)) > merit:
                    promising, merit = tabu.rwa, value
            fruitless += 1
            if promising and self._judge(topology_of(instance, promising)) <= limit:
                other = groomed(instance, promising, self.floor, self.deadline, solution.by)
                if other and other.congestion <= limit and other.routing.hops <= solution.routing.hops * (1 + 1e-9):
                    fruitless *= other.routing.hops * 1.002 > solution.routing.hops
                    solution = other
        return solution

    def _is_as_direct_as_can_be(self, solution: Solution) -> bool:
        one_hop_each = solution.routing.hops <= self.instance.demands.sum() * (1 + 1e-9)
        return one_hop_each or len(solution.rwa) == self.instance.most.sum()

    def _restart(self, rwa: RwaSolution) -> None:
        self._inequalities.start_from(self.instance.counts(assignment.pair for assignment in rwa))
        self._tabu.restart(rwa, self._inequalities.weights(1)[1])

    def _judge(self, topology: LogicalTopology) -> float:
        """The topology's congestion. The inequalities that limit it join the pool."""
        for gap in topology.gaps():
            self._inequalities.add_cover(gap)
        prices = None if topology.stranded.any() else self._lp.prices(topology, self.deadline)
        if prices is None:
            return np.inf
        inequality = metric_inequality(topology, prices)
        self._inequalities.add(inequality)
        return 1 / float(inequality.rate @ topology.counts)
