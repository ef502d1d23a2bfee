"""Grooming over lightpaths that are already fixed: those drawn by hand, or those that survive a failure."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wdmgui.design.keeping import unproved
from wdmgui.design.model import Design
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.solve import solve_from
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair, Traffic


def demands_without_a_way(network: Network, ends: Iterable[Pair]) -> list[Pair]:
    """The demands that no allowed chain of these lightpaths serves, apart from those between islands."""
    return _stranded(_topology(network, ends))


def least_congestion(network: Network, ends: Iterable[Pair]) -> float:
    """The congestion of the best routing over these lightpaths, for the demands that have a way. min_load is waived."""
    network, ends = network.with_settings(min_load=0), list(ends)
    topology = _topology(network, ends)
    if lost := set(_stranded(topology)):
        served = Traffic((pair, amount) for pair, amount in network.traffic.items() if pair not in lost)
        topology = _topology(replace(network, traffic=served), ends)
    routing = route_exactly(topology, 0.0, Deadline(math.inf))
    return routing.congestion * topology.instance.to_congestion if routing else math.inf


def design_of_pins(network: Network) -> Design:
    """The pins, which must be complete, with their best flows. Raises NoDesignError if they make no design.

    It claims nothing about other designs, unless `pinned_only` is set: its bounds are 0.
    """
    design = solve_from(network.with_settings(pinned_only=True), Options(time_limit=60), None, None)
    if network.settings.pinned_only:
        return replace(design, found_by="hand")
    return replace(unproved(design), found_by="hand")


def _topology(network: Network, ends: Iterable[Pair]) -> LogicalTopology:
    instance = Instance(replace(network, pinned=(), forbidden=()).with_settings(pinned_only=False))
    return LogicalTopology.of(instance, (instance.pair(*pair) for pair in ends))


def _stranded(topology: LogicalTopology) -> list[Pair]:
    instance, stranded = topology.instance, np.flatnonzero(topology.stranded)
    return [(instance.names[instance.sources[i]], instance.names[instance.targets[i]]) for i in stranded]
