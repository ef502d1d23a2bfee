"""The search for the least congestion: Benders decomposition, with a tabu search for RWA as the master problem.

The master looks for lightpaths that satisfy every inequality in a pool, at a target congestion below the record.
Grooming, the subproblem, then either confirms a new record or yields an inequality that those lightpaths violate.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import count

from wdmgui.engine.grooming.benders_cuts import BendersCuts
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import ThroughputLp
from wdmgui.engine.instance import Fibres, Floats
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.rwa.tabu_search import TabuSearch
from wdmgui.engine.search.base import BETTER
from wdmgui.engine.search.congestion_search import NEAR_BOUND, CongestionSearch
from wdmgui.engine.search.inequality_pool import InequalityPool
from wdmgui.engine.search.parameters import BendersParameters, Grooming
from wdmgui.engine.solution import Solution, groomed, topology_of

_LEAST_IMPROVEMENT = 0.004
"""A target nearer to the record than this share becomes the record itself: any gain will do."""
_ESTIMATE_ITERATIONS = 60
"""More give stronger inequalities, and fewer rounds."""
_ROUNDS_BETWEEN_ROUTINGS = 30
_ROUTE_PAIRS_IF_UNFILLABLE = 3
"""For a pair that little traffic may use, as between two spurs. A smaller table makes quicker steps."""
_POLISHING_ROUNDS = 16
"""In a row without a clear gain in hops."""


class BendersSearch(CongestionSearch):
    """Tabu search over all route pairs, judged by grooming whenever no inequality rules a topology out."""

    name = "tabu search"
    _tabu: TabuSearch
    _pool: InequalityPool

    def rounds(self) -> Iterator[str]:
        start = self.problem.start
        if len(start) > len(self.instance.pins):
            self._route(start, self.deadline)
        rwa = first_fit(self.routes, start, short_and_busy_first(self.instance), None, self._rng, self.deadline)
        self._route(rwa, self.deadline)
        yield "Placing lightpaths"
        self._set_up_master(rwa, self._to_beat)
        yield from self._improve(rwa)

    @property
    def _parameters(self) -> BendersParameters:
        return self.problem.parameters.benders

    def _improve(self, restart_point: RwaSolution) -> Iterator[str]:
        """Master and subproblem by turns. After a few poor rounds the master goes back to a good recent RWA."""
        parameters = self._parameters
        improvement = parameters.first_improvement * (1 - self.floor / self._to_beat)
        restart_congestion = math.inf
        poor_rounds = 0
        for number in count(1):
            self._aim(improvement)
            poor_rounds += 1
            if rwa := self._solve_master():
                congestion = self._solve_subproblem(topology_of(self.instance, rwa))
                if congestion < self._to_beat:
                    self._set_record(rwa, congestion)
                tolerated = parameters.temperature / len(rwa) * self._rng.expovariate(1)
                if congestion < restart_congestion * (1 + tolerated):
                    restart_point = rwa
                    restart_congestion = congestion
                    poor_rounds = 0
            elif self.best:
                improvement *= parameters.easing
            if number % _ROUNDS_BETWEEN_ROUTINGS == 0:
                self.catch_up(self.deadline)
            yield "Searching"
            if poor_rounds >= parameters.rounds_before_return and restart_congestion < math.inf:
                self._tabu.go_to(restart_point)
                restart_congestion *= 1 + 0.3 * parameters.temperature / len(
                    restart_point
                )  # so that it is left in time
                poor_rounds = 0

    @property
    def _to_beat(self) -> float:
        """Just below the record. Without one, any congestion will do, and none is above the whole traffic."""
        return min(self._record / BETTER, float(self.instance.demands.sum()) * BETTER)

    def _aim(self, improvement: float) -> None:
        """A new target means working out the whole pool again, so a small change waits."""
        if improvement < _LEAST_IMPROVEMENT or not self.best:
            improvement = 0.0
        wanted = max(self._to_beat * (1 - improvement), self.floor * (1 + 1e-6))
        if self._pool.target > self._to_beat or abs(wanted / self._pool.target - 1) > 0.2 * improvement + 1e-9:
            self._pool.aim_at(min(wanted, self._to_beat))

    def _set_record(self, rwa: RwaSolution, congestion: float) -> None:
        self._unrouted = rwa
        if not self.instance.min_load:
            self._record = congestion
        near = 1.001 if self.problem.parameters.grooming is Grooming.LP else NEAR_BOUND
        if not self.best or congestion < near * self.floor or self.instance.min_load:
            self.catch_up(self.deadline)

    def _set_up_master(self, rwa: RwaSolution, target: float) -> None:
        instance = self.instance
        route_pairs = self._route_pairs()
        self._tabu = TabuSearch(instance, route_pairs, range(instance.wavelengths), self._rng, self._parameters.tabu)
        self._pool = InequalityPool(self.problem.counting, target, self._parameters)
        self._tabu.go_to(rwa)

    def _route_pairs(self) -> list[RoutePair]:
        """Those that are worth a place in the tabu search's table."""
        instance = self.instance
        chosen: list[RoutePair] = []
        for pair, every in self.routes.searched_route_pairs.items():
            kept = every
            if instance.dedicated and not instance.pinned[pair]:  # mirror images take the same channels
                by_routes: dict[frozenset[Fibres], RoutePair] = {}
                for each in every:
                    by_routes.setdefault(frozenset(each.routes), each)
                kept = list(by_routes.values())
            if instance.traffic_over[pair] <= self.floor / 2 and not instance.pinned[pair]:
                kept = kept[:_ROUTE_PAIRS_IF_UNFILLABLE]
            chosen += kept
        return chosen

    def _master_steps(self, bonus: Floats | float = 0.0) -> Iterator[float]:
        """One round. Yields the least left side in the pool after each step. `bonus` adds to the pairs' weights."""
        self._pool.move_to(self._tabu.counts)
        for step in range(self._parameters.steps_per_round):
            if step % self._parameters.steps_per_weighting == 0:
                self._tabu.reweigh(self._pool.pair_weights() + bonus)
            self._tabu.step()
            yield self._pool.move_to(self._tabu.counts)

    def _solve_master(self) -> RwaSolution:
        """The RWA that satisfies the pool by the widest margin, if a round meets any that satisfies it."""
        rwa: RwaSolution = []
        widest = 1.0
        for step, left_side in enumerate(self._master_steps(), 1):
            promising = left_side > widest and self._tabu.keeps_pins
            if promising and not (self._parameters.network_cuts and self._pool.add_violated_network_cuts()):
                rwa = self._tabu.rwa
                widest = left_side
            if rwa and step >= self._parameters.least_steps:
                break
        return rwa

    def _solve_subproblem(self, topology: LogicalTopology) -> float:
        """The topology's congestion, or an estimate a little above it. The inequality that limits it joins the pool."""
        if topology.stranded.any():
            for gap in topology.gaps():
                self._pool.add_cover(gap)
            return math.inf
        grooming = self.problem.parameters.grooming
        if grooming is not Grooming.LP:
            estimate = FlowEstimate(topology, self.deadline, _ESTIMATE_ITERATIONS)
            cut = self._cuts.cut(topology, estimate.prices, min(self._pool.target, estimate.congestion))
            decided = estimate.congestion < self._to_beat or not cut.allows(topology.counts, self._to_beat)
            if decided or grooming is Grooming.ESTIMATE:
                self._pool.add(cut)
                return estimate.congestion
        prices = self._lp.prices(topology, self.deadline)
        if prices is None:
            return math.inf
        congestion = topology.congestion_bound(prices)
        self._pool.add(self._cuts.cut(topology, prices, min(self._pool.target, congestion / BETTER)))
        return congestion

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _cuts(self) -> BendersCuts:
        return BendersCuts(self.instance, by_demand=self._parameters.cuts_by_demand)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        """With time left after a proof, look for lightpaths that give more of the traffic a direct one."""
        if not proved or not self.problem.parameters.lp_is_quick or self._is_as_direct_as_can_be(solution):
            return super().polished(solution, proved)
        limit = solution.congestion * (1 + 1e-7)
        self._set_up_master(solution.rwa, limit)
        rounds_without_gain = 0
        while rounds_without_gain < _POLISHING_ROUNDS and not self.deadline.expired:
            rounds_without_gain += 1
            rwa = self._more_direct_than(solution)
            if not rwa or self._solve_subproblem(topology_of(self.instance, rwa)) > limit * NEAR_BOUND:
                continue
            other = groomed(self.instance, rwa, self.floor, self.deadline, solution.by)
            if other and other.congestion <= limit and other.routing.hops <= solution.routing.hops * (1 + 1e-9):
                if other.routing.hops * 1.002 < solution.routing.hops:
                    rounds_without_gain = 0
                solution = other
                if self._is_as_direct_as_can_be(solution):
                    break
        return solution

    def _more_direct_than(self, solution: Solution) -> RwaSolution:
        """Of a round's RWAs that satisfy the pool, the one with the most direct traffic, if it has more."""
        direct = self.instance.traffic.ravel() + 0.05 * self.instance.demands.mean()
        most = direct[topology_of(self.instance, solution.rwa).pairs].sum() * BETTER
        rwa: RwaSolution = []
        for left_side in self._master_steps(bonus=direct / direct.mean()):
            served = direct[self._tabu.counts > 0].sum()
            if left_side >= 1 and served > most and self._tabu.keeps_pins:
                rwa = self._tabu.rwa
                most = served
        return rwa

    def _is_as_direct_as_can_be(self, solution: Solution) -> bool:
        one_hop_each = solution.routing.hops <= self.instance.demands.sum() * (1 + 1e-9)
        return one_hop_each or len(solution.rwa) == self.instance.most.sum()
