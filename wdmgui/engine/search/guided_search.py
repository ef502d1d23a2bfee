"""The search of all but the largest networks: tabu search for RWA, guided by metric inequalities.

It looks for lightpaths that satisfy every inequality in the pool at a congestion below the record. Grooming then either
confirms a new record, or yields an inequality that they violate: Benders decomposition, with a local search as master.
"""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.instance import Floats
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.rwa.tabu_search import TabuSearch, Tuning
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.engine.search.metric_inequalities import MetricInequalities, Weighting
from wdmgui.engine.search.polish import rerouted
from wdmgui.engine.solution import Solution, groomed, topology_of


class _Regime(NamedTuple):
    tuning: Tuning
    weighting: Weighting
    steps_per_round: int
    steps_per_weighting: int


# Where each lightpath matters, weights must follow every move. Among many that are alike, steady ones pack better.
_COARSE = _Regime(Tuning(0.025, 0.05, 50), Weighting(8, 0.5, 1, 1, 0.9, 0.03, 0.5), 100, 4)
_FINE = _Regime(Tuning(0.04, 0.08, 10), Weighting(30, 3, 0.01, 0, 0, 0.003, 0.3), 200, 50)
_FINE_FROM_LIGHTPATHS_PER_NODE = 4.5
_AMBITION, _RETREAT, _LEAST_AMBITION = 0.2, 0.8, 0.004  # how far below the record it aims, as a share
_ROUNDS_BEFORE_RETURN = 6
_PATIENCE = 0.1  # times the square of the lightpaths: the rounds without a record, after which it starts afresh
_TEMPERATURE, _ANCHOR_DECAY = 0.4, 0.25  # in lightpaths: how much worse a new anchor may be, and each return adds
_ROUNDS_BETWEEN_ROUTINGS = 20
_LP_ALWAYS_UP_TO_FLOWS, _ESTIMATE_ITERATIONS, _ESTIMATE_ERROR = 2200, 50, 1.02
_FRUITLESS_SHORTENINGS = 8


class GuidedSearch(Search):
    """Tabu search over all route pairs, judged by grooming whenever no inequality rules a topology out."""

    name = "tabu search"
    _record = math.inf
    """The least congestion of any RWA so far. Its flows are worked out later, as that takes longer than judging it."""
    _unrouted: RwaSolution | None = None
    _regime = _COARSE

    def rounds(self) -> Iterator[str]:
        """Search on from each round's end, but return to `anchor`, a good recent RWA, after several poor rounds."""
        instance = self.instance
        if len(self.start) > len(instance.pins):
            self._route(self.start, self.deadline)
        rwa = first_fit(self.routes, self.start, short_and_busy_first(instance), None, self._rng, self.deadline)
        self._route(rwa, self.deadline)
        self._record = self.best.congestion if self.best else math.inf
        yield "Placing lightpaths"
        self._choose_regime(rwa)
        self._restart(rwa)
        anchor, anchor_congestion, away, ambition, aim = rwa, math.inf, 0, _AMBITION, math.inf
        fruitful = 0
        for count in itertools.count(1):
            wanted = max(self._target * (1 - ambition * (ambition > _LEAST_AMBITION)), self.floor * (1 + 1e-6))
            if aim > self._target or abs(wanted / aim - 1) > 0.2 * ambition:
                self._inequalities.aim_at(aim := min(wanted, self._target))
            away += 1
            if rwa := self._promising_rwa():
                congestion = self._judge(topology_of(instance, rwa), exactly=ambition < _ESTIMATE_ERROR - 1)
                if congestion < self._target:
                    self._set_record(rwa, congestion)
                    fruitful = count
                elif self.best and (self._regime is _FINE or not self._judging_is_quick):
                    ambition *= _RETREAT**0.25
                if congestion < anchor_congestion * (1 + _TEMPERATURE / len(rwa) * self._rng.expovariate(1)):
                    anchor, anchor_congestion, away = rwa, congestion, 0
            elif self.best:
                ambition *= _RETREAT
            if count % _ROUNDS_BETWEEN_ROUTINGS == 0:
                self.catch_up(self.deadline)
            if count > fruitful + _PATIENCE * len(anchor) ** 2 + 20:
                self._restart([assignment for assignment in anchor if assignment.route_pair.pin is not None])
                anchor_congestion, fruitful = math.inf, count
            elif away >= _ROUNDS_BEFORE_RETURN and anchor_congestion < math.inf:
                self._restart(anchor)
                anchor_congestion, away = anchor_congestion * (1 + _ANCHOR_DECAY / len(anchor)), 0
            yield "Searching"

    def catch_up(self, deadline: Deadline) -> None:
        if self._unrouted:
            rwa, self._unrouted = self._unrouted, None
            self._route(rwa, deadline)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With time left after a proof, look for lightpaths that give more of the traffic a direct one."""
        instance, fruitless, limit = self.instance, 0, solution.congestion * (1 + 1e-7)
        if not instance.small:
            return solution if proved else rerouted(instance, solution.rwa, solution, self.deadline)
        if not proved or self._is_as_direct_as_can_be(solution):
            return solution
        direct = instance.traffic.ravel() + 0.05 * instance.demands.mean()
        self._choose_regime(solution.rwa)
        self._inequalities.aim_at(limit)
        self._restart(solution.rwa)
        while fruitless < _FRUITLESS_SHORTENINGS and not self.deadline.expired:
            promising, merit = [], direct @ (topology_of(instance, solution.rwa).counts > 0) * BETTER
            for holds in self._steps(direct / direct.mean()):
                if holds and (value := direct @ (self._tabu.counts > 0)) > merit:
                    promising, merit = self._tabu.rwa, value
            fruitless += 1
            if promising and self._judge(topology_of(instance, promising), exactly=True) <= limit:
                other = groomed(instance, promising, self.floor, self.deadline, solution.by)
                if other and other.congestion <= limit and other.routing.hops <= solution.routing.hops * (1 + 1e-9):
                    fruitless *= other.routing.hops * 1.002 > solution.routing.hops
                    solution = other
                    if self._is_as_direct_as_can_be(solution):
                        break
        return solution

    @cached_property
    def _inequalities(self) -> MetricInequalities:
        return MetricInequalities(self.counting, self._target, self._regime.weighting)

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _tabu(self) -> TabuSearch:
        route_pairs = [route_pair for choices in self.routes.searched_route_pairs.values() for route_pair in choices]
        return TabuSearch(self.instance, route_pairs, range(self.instance.wavelengths), self._rng, self._regime.tuning)

    @property
    def _judging_is_quick(self) -> bool:
        return self.instance.flows <= _LP_ALWAYS_UP_TO_FLOWS

    @property
    def _target(self) -> float:
        return min(self._record / BETTER, float(self.instance.demands.sum()) * BETTER)

    def _choose_regime(self, rwa: RwaSolution) -> None:
        instance = self.instance
        unfillable = instance.traffic_over[instance.most > 0] < self.floor
        if len(rwa) >= _FINE_FROM_LIGHTPATHS_PER_NODE * instance.n and unfillable.mean() < 0.1:
            self._regime = _FINE

    def _restart(self, rwa: RwaSolution) -> None:
        self._inequalities.start_from(self.instance.counts(assignment.pair for assignment in rwa))
        self._tabu.restart(rwa, self._inequalities.weights(1)[1])

    def _steps(self, bias: Floats | float = 0.0) -> Iterator[bool]:
        """One round of tabu steps. After each, whether the RWA keeps the pins and satisfies the whole pool."""
        tabu, inequalities = self._tabu, self._inequalities
        # Beyond a bridge, one lightpath can make another essential or useless, so weights go stale at once.
        hasty = self._regime is _COARSE and self.instance.small and self.instance.forbidden_transit is not None
        interval = 1 if hasty else self._regime.steps_per_weighting
        for step in range(self._regime.steps_per_round):
            if step % interval == 0:
                tabu.reweigh(*(weights + bias for weights in inequalities.weights(interval)))
            if move := tabu.step():
                inequalities.move(move)
            yield inequalities.hold() and tabu.keeps_pins

    def _promising_rwa(self) -> RwaSolution:
        """One that satisfies the pool, if the round meets any: the first if judging is quick, else the best of them."""
        if self._judging_is_quick and self._regime is _COARSE:
            return self._tabu.rwa if any(self._steps()) else []
        rwa, merit = [], 0.0
        for holds in self._steps():
            if holds and (throughput := self._inequalities.throughput()) > merit:
                rwa, merit = self._tabu.rwa, throughput
        return rwa

    def _judge(self, topology: LogicalTopology, *, exactly: bool) -> float:
        """The topology's congestion, or an estimate a little above it. The inequality that limits it joins the pool."""
        instance = self.instance
        if topology.stranded.any():
            for gap in topology.gaps():
                self._inequalities.add_cover(gap)
            return math.inf
        if not instance.small or not (exactly or self._judging_is_quick):
            estimate = FlowEstimate(topology, _ESTIMATE_ITERATIONS, self.deadline)
            self._inequalities.add(metric_inequality(topology, estimate.prices))
            if estimate.congestion > _ESTIMATE_ERROR * self.floor:
                return estimate.congestion
        if (prices := self._lp.prices(topology, self.deadline)) is None:
            return math.inf
        inequality = metric_inequality(topology, prices)
        self._inequalities.add(inequality)
        return 1 / float(inequality.rate @ topology.counts)

    def _set_record(self, rwa: RwaSolution, congestion: float) -> None:
        self._record, self._unrouted = congestion, rwa
        if not self.best or congestion < 1.001 * self.floor or self.instance.min_load:
            self.catch_up(self.deadline)
        if self.instance.min_load:  # judging ignores it, so only routed designs count
            self._record = self.best.congestion if self.best else math.inf

    def _route(self, rwa: RwaSolution, deadline: Deadline) -> None:
        instance, topology = self.instance, topology_of(self.instance, rwa)
        if not instance.small and not instance.min_load and not topology.stranded.any():
            routing = route_smoothly(FlowEstimate(topology, _ESTIMATE_ITERATIONS, deadline), 3, deadline)
            self._keep_if_better(Solution(rwa, routing, self.name))
            if routing.congestion > _ESTIMATE_ERROR * self.floor:
                return
        self._keep_if_better(groomed(instance, rwa, self.floor, deadline, self.name))

    def _is_as_direct_as_can_be(self, solution: Solution) -> bool:
        one_hop_each = solution.routing.hops <= self.instance.demands.sum() * (1 + 1e-9)
        return one_hop_each or len(solution.rwa) == self.instance.most.sum()
