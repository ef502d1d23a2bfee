"""The search of a large network: repack a few wavelengths at a time, weighing each pair by the load it would draw."""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly, too_light
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.grooming.throughput_lp import metric_inequality
from wdmgui.engine.instance import Floats
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit
from wdmgui.engine.rwa.tabu_search import TabuSearch, Tuning
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.engine.search.polish import rerouted
from wdmgui.engine.solution import Solution, topology_of

_FIRST_PAIRS_PER_NODE = 16
_PAIRS_PER_PASS = 6_000, 15_000, 40_000  # a further pass is made only while most of them fit
_WAVELENGTHS_AT_ONCE = 14
_MISSING_PAIRS_AT_ONCE = 400
_FIRST_STEPS, _MOST_STEPS, _TUNING = 140, 350, Tuning(noise=0.015, size_cost=0.08, tenure=12)
_LEARNING_RATE = 0.1
_ESTIMATE_ITERATIONS, _ROUTING_ROUNDS = 70, 3
_NEAR_PROOF, _CLEAR_GAIN, _CLEAR_LOSS = 1.015, 1.03, 1.05


class LargeSearch(Search):
    """Large-neighbourhood search: tabu search on a few wavelengths, judged by `FlowEstimate`."""

    name = "large-neighbourhood search"

    def __init__(
        self, routes: CandidateRoutes, counting: CountingBounds, start: RwaSolution, seed: int, deadline: Deadline
    ) -> None:
        super().__init__(routes, counting, start, seed, deadline)
        self._noise = np.random.default_rng(seed)
        self._hops = np.clip(self.instance.shortest_hops.ravel(), 1, self.instance.n)
        self._record = self._routed_record = math.inf
        self._unrouted: tuple[RwaSolution, FlowEstimate] | None = None
        fullness = np.minimum(self.instance.traffic_over / (2 * self.floor), 1)
        self._attraction = np.sqrt(self._hops / self._hops.mean()) * fullness

    def rounds(self) -> Iterator[str]:
        # Mostly short lightpaths, but some of every length, or distant traffic needs too many hops.
        priority = self._weights() / self._hops * np.exp(0.5 * self._noise.standard_normal(len(self._hops)))
        few = min(_FIRST_PAIRS_PER_NODE * self.instance.n, _PAIRS_PER_PASS[0] // 3)
        rwa = first_fit(
            self.routes, self.start, priority, few, self._rng, Deadline(self.deadline.remaining / 2), cautious=True
        )
        congestion = self._judge(rwa, rate=0, iterations=30)  # something to show at once
        yield "Placing lightpaths"
        for tried in _PAIRS_PER_PASS:
            other = first_fit(self.routes, self.start, priority, tried, self._rng, self.deadline)
            if (estimate := self._judge(other)) <= congestion:
                rwa, congestion = other, estimate
            yield "Placing lightpaths"
            if len(other) < 0.8 * tried:
                break
        for count in itertools.count():
            # At first the weights are far off, so short rounds that learn quickly gain the most.
            other = self._repack_band(rwa, self._weights(), min(_FIRST_STEPS + 8 * count, _MOST_STEPS))
            if (estimate := self._judge(other, rate=max(1 / (count + 4), _LEARNING_RATE))) <= congestion * _CLEAR_LOSS:
                rwa, congestion = other, estimate
            yield "Searching"

    def catch_up(self, deadline: Deadline) -> None:
        if self._unrouted:
            (rwa, estimate), self._unrouted, self._routed_record = self._unrouted, None, self._record
            routing = route_smoothly(estimate, _ROUTING_ROUNDS, deadline)
            while (light := too_light(self.instance, routing)) and not deadline.expired:
                thinner = LogicalTopology(self.instance, routing.counts - self.instance.counts(light))
                if thinner.stranded.any():
                    break
                estimate = FlowEstimate(thinner, _ESTIMATE_ITERATIONS, deadline)
                routing = route_smoothly(estimate, _ROUTING_ROUNDS, deadline)
            if not light:
                self._keep_if_better(Solution(rwa, routing, self.name))
            if light or self._may_be_optimal(estimate, routing.congestion):
                exact = route_exactly(estimate.topology, self.floor, deadline, routing)
                self._keep_if_better(Solution(rwa, exact, self.name) if exact else None)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        return solution if proved else rerouted(self.instance, solution.rwa, solution, self.deadline)

    def _may_be_optimal(self, estimate: FlowEstimate, congestion: float) -> bool:
        """Whether exact flows, which can take seconds, stand a chance of meeting a bound."""
        if congestion > self._goal * _NEAR_PROOF:
            return False
        topology = estimate.topology
        return bool(metric_inequality(topology, estimate.prices).rate @ topology.counts * self._goal > 1 - OPTIMAL_GAP)

    @cached_property
    def _goal(self) -> float:
        """About the least congestion that can be proved."""
        if not self.counting.full_mesh_may_bind or self.instance.n > FULL_MESH_LP_UP_TO_NODES:
            return self.floor
        full_mesh = LogicalTopology(self.instance, self.instance.most)
        return max(self.floor, FlowEstimate(full_mesh, 150, self.deadline).congestion)

    def _weights(self) -> Floats:
        """A weight per pair. Its own demand counts extra, since a direct lightpath saves that a hop."""
        own_share = np.minimum(self.instance.traffic.ravel() / min(self._record, 2 * self.floor), 1)
        return (self._attraction + 1e-6) * (1 + 1.2 * own_share)

    def _repack_band(self, rwa: RwaSolution, weights: Floats, steps: int) -> RwaSolution:
        instance = self.instance
        ks = self._rng.sample(range(instance.wavelengths), min(instance.wavelengths, _WAVELENGTHS_AT_ONCE))
        pairs = np.flatnonzero(instance.counts(assignment.pair for assignment in rwa) < instance.most)
        appeal = np.log(weights[pairs] / self._hops[pairs]) + 0.3 * self._noise.gumbel(size=len(pairs))
        chosen = pairs[np.argsort(-appeal)[:_MISSING_PAIRS_AT_ONCE]].tolist()
        chosen += [assignment.pair for assignment in rwa if not assignment.wavelengths.isdisjoint(ks)]
        in_time = (pair for pair in dict.fromkeys(chosen) if not self.deadline.expired)
        route_pairs = [route_pair for pair in in_time for route_pair in self.routes.richer_route_pairs(pair)]
        if not route_pairs:
            return rwa
        tabu = TabuSearch(instance, route_pairs, ks, self._rng, _TUNING)
        weights = weights / weights[[assignment.pair for assignment in rwa] or chosen].mean()
        tabu.reweigh(weights, weights)
        tabu.restart(rwa)
        most = weights @ tabu.counts[0]
        for _ in range(steps):
            tabu.step()
            if (weight := weights @ tabu.counts[0]) >= most and tabu.keeps_pins():
                rwa, most = tabu.rwa(), weight
        return rwa

    def _judge(self, rwa: RwaSolution, rate: float = _LEARNING_RATE, iterations: int = _ESTIMATE_ITERATIONS) -> float:
        """The estimated congestion. Flows take ten times longer, so they are worked out only for a clear gain."""
        topology = topology_of(self.instance, rwa)
        if topology.stranded.any():
            for gap in topology.gaps():
                self._attraction += rate * 10 * gap
            return math.inf
        estimate = FlowEstimate(topology, iterations, self.deadline)
        attraction = estimate.attraction()
        self._attraction += rate * (attraction / max(attraction[topology.pairs].mean(), 1e-300) - self._attraction)
        if estimate.congestion < self._record:
            self._record, self._unrouted = estimate.congestion, (rwa, estimate)
            if self._record * _CLEAR_GAIN < self._routed_record or self._record < self._goal * _CLEAR_GAIN:
                self.catch_up(self.deadline)
        return estimate.congestion

    def _keep_if_better(self, solution: Solution | None) -> None:
        if solution and (self.best is None or solution.congestion * BETTER < self.best.congestion):
            self.best = solution
