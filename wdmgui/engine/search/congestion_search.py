"""What the two searches for the least congestion share: a record, whose flows are worked out later."""

import math

from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing
from wdmgui.engine.grooming.path_flow_lp import route_exactly, too_light
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.polish import rerouted
from wdmgui.engine.solution import Solution, topology_of

NEAR_BOUND = 1.02
"""Estimates and smooth flows are at most about this far above the best flows, so a design this near may be optimal."""


class CongestionSearch(Search):
    """Judging an RWA takes a tenth as long as routing its traffic, so only some of the records are routed."""

    _record = math.inf
    """The least congestion of any RWA so far."""
    _unrouted: RwaSolution | None = None

    def catch_up(self, deadline: Deadline) -> None:
        if self._unrouted:
            rwa = self._unrouted
            self._unrouted = None
            self._route(rwa, deadline)

    def polished(self, solution: Solution, proved: bool) -> Solution:
        if proved or self.problem.parameters.lp_is_quick:
            return solution
        return rerouted(self.instance, solution.rwa, solution, self.deadline)

    def _rank(self, solution: Solution) -> tuple[float, float]:
        """By congestion whatever the objective, as the searches for a count start from this one's design."""
        return solution.congestion, 0.0

    def _route(self, rwa: RwaSolution, deadline: Deadline) -> None:
        """Work out the flows, and keep the design if it is the best."""
        topology = topology_of(self.instance, rwa)
        if topology.stranded.any():
            return
        routing = None
        if not self.problem.parameters.lp_is_quick:
            routing = self._smooth_routing(topology, deadline)
        if routing:
            self._keep_if_better(Solution(rwa, routing, self.name))
        if routing is None or self._may_be_optimal(topology, routing):
            exact = route_exactly(topology, self.floor, deadline, routing)
            self._keep_if_better(Solution(rwa, exact, self.name) if exact else None)
        if self.best:
            # Judging ignores min_load, so with it only routed designs count.
            self._record = self.best.congestion if self.instance.min_load else min(self._record, self.best.congestion)

    def _smooth_routing(self, topology: LogicalTopology, deadline: Deadline) -> Routing | None:
        """Lightpaths below min_load are given up. None if some demand cannot do without them."""
        while not topology.stranded.any():
            routing = route_smoothly(FlowEstimate(topology, deadline), deadline)
            light = too_light(self.instance, routing)
            if not light:
                return routing
            if deadline.expired:
                break
            topology = LogicalTopology(self.instance, routing.counts - self.instance.counts(light))
        return None

    def _may_be_optimal(self, topology: LogicalTopology, routing: Routing) -> bool:
        """Whether exact flows, which can take seconds, stand a chance of meeting a bound."""
        return routing.congestion < NEAR_BOUND * self.floor
