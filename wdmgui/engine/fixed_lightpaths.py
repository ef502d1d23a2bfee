"""Grooming over lightpaths that are already fixed: those drawn by hand, or those that survive a failure.

Nothing here looks at the clock, so a mark is the same on every machine.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.keeping import unproved
from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES, full_mesh_bound
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import smooth_routings
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options, SolverError, check_size
from wdmgui.engine.search.start import starting_rwa
from wdmgui.engine.solution import Solution, assemble, topology_of, with_bounds
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair, Traffic

_EXACT_UP_TO_DEMANDS = 2_500
"""Up to here the linear program takes seconds. With ten times as many demands it takes many minutes."""
_LEAST_ROUNDS = 12
"""Of the quick method, which then comes within about half a percent of the best routing."""
_MOST_ROUNDS = 200
"""Where the rounds before leave it open whether a limit can be met."""


class CongestionRange(NamedTuple):
    """The congestion of the best routing that was found, and one that no routing can go below."""

    reached: float
    lower_bound: float

    @property
    def is_exact(self) -> bool:
        return self.lower_bound >= self.reached * (1 - OPTIMAL_GAP)


class RoutedPins(NamedTuple):
    """Complete pins with their traffic routed. There is no design where a load is above the objective's `max_load`."""

    congestion: CongestionRange
    design: Design | None


def demands_without_a_way(network: Network, ends: Iterable[Pair]) -> list[Pair]:
    """The demands that no allowed chain of these lightpaths serves, apart from those between islands."""
    return _stranded(_topology(network, ends))


def least_congestion(network: Network, ends: Iterable[Pair], limit: float | None = None) -> CongestionRange:
    """The congestion over these lightpaths, of the demands that have a way. `min_load` is waived.

    More work goes into a range that has `limit` inside it.
    """
    network = network.with_settings(min_load=0)
    ends = list(ends)
    topology = _topology(network, ends)
    stranded = set(_stranded(topology))
    if stranded:
        served = Traffic((pair, amount) for pair, amount in network.traffic.items() if pair not in stranded)
        topology = _topology(replace(network, traffic=served), ends)
    return _best_routing(topology, limit)[1]


def route_pins(network: Network, limit: float | None = None) -> RoutedPins:
    """Route the traffic over the pins, which must be complete, break no rule, and give every demand a way.

    `limit` is as for `least_congestion`. The design claims nothing about other designs, unless `pinned_only` is set.
    """
    check_size(network)
    instance = Instance(network.with_settings(pinned_only=True))
    rwa = starting_rwa(CandidateRoutes(instance), None, Options(), Deadline())
    routing, congestion = _best_routing(topology_of(instance, rwa), limit)
    if routing.congestion > instance.max_load:
        return RoutedPins(congestion, None)
    design = replace(assemble(instance, Solution(rwa, routing, "pinning each lightpath by hand")), by_hand=True)
    if network.settings.pinned_only:
        least = congestion.lower_bound / instance.to_congestion
        design = with_bounds(instance, design, _bound_for_these_pins(instance, design, least), least)
    else:
        design = unproved(design)
    return RoutedPins(congestion, design)


def _bound_for_these_pins(instance: Instance, design: Design, least_congestion: float) -> Bound:
    """The strongest bound; among equals, the one with the plainest reason."""
    if instance.objective.is_count:
        return Bound(design.value, Bottleneck(kind="pins", lightpaths=len(design.lightpaths)))
    bounds = []
    if len(instance.demands) and instance.n <= FULL_MESH_LP_UP_TO_NODES:
        counting = CountingBounds(instance, Deadline())
        bounds = [counting.best, full_mesh_bound(counting, Deadline())]
    for bound in bounds:
        if bound.proves(least_congestion):
            return bound
    return Bound(least_congestion, Bottleneck(kind="routing"), by="the prices of the routing")


def _best_routing(topology: LogicalTopology, limit: float | None) -> tuple[Routing, CongestionRange]:
    instance = topology.instance
    if len(instance.demands) > _EXACT_UP_TO_DEMANDS and instance.settings.multi_hop:
        return _nearly_best_routing(topology, limit)
    routing = route_exactly(topology, 0.0, Deadline())
    if routing is None:
        raise SolverError("HiGHS could not route the traffic.")
    congestion = routing.congestion * instance.to_congestion
    return routing, CongestionRange(congestion, congestion)


def _nearly_best_routing(topology: LogicalTopology, limit: float | None) -> tuple[Routing, CongestionRange]:
    to_congestion = topology.instance.to_congestion
    rounds = smooth_routings(FlowEstimate(topology, Deadline()))
    best = next(rounds)[0]
    lower_bound = 0.0
    for number, (routing, prices) in enumerate(islice(rounds, _MOST_ROUNDS), 2):
        if routing.congestion < best.congestion:
            best = routing
        lower_bound = max(lower_bound, topology.congestion_bound(prices) * to_congestion)
        congestion = CongestionRange(best.congestion * to_congestion, lower_bound)
        undecided = limit is not None and congestion.lower_bound <= limit < congestion.reached
        if number >= _LEAST_ROUNDS and not undecided:
            break
    return best, congestion


def _topology(network: Network, ends: Iterable[Pair]) -> LogicalTopology:
    instance = Instance(replace(network, pinned=(), forbidden=()).with_settings(pinned_only=False))
    return LogicalTopology.of(instance, (instance.pair(*pair) for pair in ends))


def _stranded(topology: LogicalTopology) -> list[Pair]:
    instance = topology.instance
    stranded = np.flatnonzero(topology.stranded)
    return [(instance.names[instance.sources[i]], instance.names[instance.targets[i]]) for i in stranded]
