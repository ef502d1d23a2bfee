"""The search of all but the largest networks: tabu search for RWA, guided by metric inequalities.

It looks for lightpaths that satisfy every inequality in the pool at a congestion below the record. Grooming then either
confirms a new record, or yields an inequality that they violate: Benders decomposition, with a local search as master.
"""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wdmgui.engine.grooming.benders_cuts import BendersCuts
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.engine.search.master import Master
from wdmgui.engine.search.metric_inequalities import MetricInequalities
from wdmgui.engine.search.polish import rerouted
from wdmgui.engine.solution import Solution, groomed, topology_of

_LEAST_AMBITION, _AMBITION, _MOST_AMBITION = 0.004, 0.12, 0.4  # how far below the record it aims, as a share
_RETREAT = 0.8  # the factor on the ambition after a round in which no RWA satisfied the pool
_PATIENCE = 1.5  # times the square of the lightpaths: the steps without a record, after which it starts afresh
_TEMPERATURE, _ANCHOR_DECAY = 0.8, 0.25  # in lightpaths: how much worse a new anchor may be, and each return adds
_ROUNDS_BETWEEN_ROUTINGS = 40
_LP_ALWAYS_UP_TO_FLOWS, _ESTIMATE_ITERATIONS, _ESTIMATE_ERROR = 2200, 50, 1.02
_FRUITLESS_SHORTENINGS = 8


class GuidedSearch(Search):
    """Tabu search over all route pairs, judged by grooming whenever no inequality rules a topology out."""

    name = "tabu search"
    _record = math.inf
    """The least congestion of any RWA so far. Its flows are worked out later, as that takes longer than judging it."""
    _unrouted: RwaSolution | None = None

    def rounds(self) -> Iterator[str]:
        instance = self.instance
        if len(self.start) > len(instance.pins):
            self._route(self.start, self.deadline)
        rwa = first_fit(self.routes, self.start, short_and_busy_first(instance), None, self._rng, self.deadline)
        self._route(rwa, self.deadline)
        self._record = self.best.congestion if self.best else math.inf
        yield "Placing lightpaths"
        yield from self._improve(rwa)

    def _improve(self, anchor: RwaSolution) -> Iterator[str]:
        """Search on from each round's end, but return to `anchor`, a good recent RWA, after poor rounds."""
        master = Master(self.routes, self.counting, anchor, self.floor, self._target, self._rng)
        pool, regime = master.pool, master.regime
        anchor_congestion, away, ambition, fruitful = math.inf, 0, _AMBITION, 0
        if not self.instance.small:  # there is time for few rounds, so each must gain much
            ambition = max(ambition, _MOST_AMBITION * (1 - self.floor / self._target))
        patience, fresh_starts = _PATIENCE * len(anchor) ** 2 + 200, self._fresh_starts()
        for count in itertools.count(1):
            self._aim(pool, ambition if self.best else 0.0)
            away += 1
            if rwa := master.promising_rwa():
                congestion = self._judge(topology_of(self.instance, rwa), pool, exactly=ambition < _ESTIMATE_ERROR - 1)
                if congestion < self._target:
                    self._set_record(rwa, congestion)
                    fruitful = master.steps
                elif self.best:
                    ambition *= regime.retreat_on_miss
                if congestion < anchor_congestion * (1 + _TEMPERATURE / len(rwa) * self._rng.expovariate(1)):
                    anchor, anchor_congestion, away = rwa, congestion, 0
            elif self.best:
                ambition *= _RETREAT
            if count % _ROUNDS_BETWEEN_ROUTINGS == 0:
                self.catch_up(self.deadline)
            if master.steps > fruitful + patience:
                anchor, anchor_congestion = next(fresh_starts)
                master.tabu.restart(anchor)
                fruitful = master.steps
            elif away >= regime.rounds_before_return and anchor_congestion < math.inf:
                master.return_to(anchor)
                anchor_congestion, away = anchor_congestion * (1 + _ANCHOR_DECAY / len(anchor)), 0
            yield "Searching"

    def _fresh_starts(self) -> Iterator[tuple[RwaSolution, float]]:
        """Where to go when the search is stuck, with the congestion there: by turns the pins alone, and the record."""
        while True:
            yield [assignment for assignment in self.start if assignment.route_pair.pin is not None], math.inf
            self.catch_up(self.deadline)
            if self.best:
                yield self.best.rwa, self.best.congestion

    def _aim(self, pool: MetricInequalities, ambition: float) -> None:
        """A new target means working out the whole pool again, so a small change waits."""
        wanted = max(self._target * (1 - ambition * (ambition > _LEAST_AMBITION)), self.floor * (1 + 1e-6))
        if pool.target > self._target or abs(wanted / pool.target - 1) > 0.2 * ambition + 1e-9:
            pool.aim_at(min(wanted, self._target))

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
        master = Master(self.routes, self.counting, solution.rwa, self.floor, limit, self._rng)
        while fruitless < _FRUITLESS_SHORTENINGS and not self.deadline.expired:
            promising, merit = [], direct @ (topology_of(instance, solution.rwa).counts > 0) * BETTER
            for least in master.round(direct / direct.mean()):
                values = np.where(least >= 1, (master.tabu.counts > 0) @ direct, 0)
                if values[best := int(values.argmax())] > merit and master.tabu.keeps_pins(best):
                    promising, merit = master.tabu.rwa(best), values[best]
            fruitless += 1
            if promising and self._judge(topology_of(instance, promising), master.pool, exactly=True) <= limit:
                other = groomed(instance, promising, self.floor, self.deadline, solution.by)
                if other and other.congestion <= limit and other.routing.hops <= solution.routing.hops * (1 + 1e-9):
                    fruitless *= other.routing.hops * 1.002 > solution.routing.hops
                    solution = other
                    if self._is_as_direct_as_can_be(solution):
                        break
        return solution

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _benders(self) -> BendersCuts:
        return BendersCuts(self.instance)

    @property
    def _target(self) -> float:
        return min(self._record / BETTER, float(self.instance.demands.sum()) * BETTER)

    def _judge(self, topology: LogicalTopology, pool: MetricInequalities, *, exactly: bool) -> float:
        """The topology's congestion, or an estimate a little above it. The inequality that limits it joins the pool."""
        instance = self.instance
        if topology.stranded.any():
            for gap in topology.gaps():
                pool.add_cover(gap)
            return math.inf
        if not instance.small or not (exactly or instance.flows <= _LP_ALWAYS_UP_TO_FLOWS):
            estimate = FlowEstimate(topology, _ESTIMATE_ITERATIONS, self.deadline)
            pool.add(self._benders.cut(topology, estimate.prices, min(pool.target, estimate.congestion)))
            if estimate.congestion > _ESTIMATE_ERROR * self.floor:
                return estimate.congestion
        if (prices := self._lp.prices(topology, self.deadline)) is None:
            return math.inf
        congestion = 1 / float(metric_inequality(topology, prices).rate @ topology.counts)
        pool.add(self._benders.cut(topology, prices, min(pool.target, congestion / BETTER)))
        return congestion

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

    def _keep_if_better(self, solution: Solution | None) -> None:
        if solution and (self.best is None or solution.congestion * BETTER < self.best.congestion):
            self.best = solution
