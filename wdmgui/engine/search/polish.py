"""The last touches, which never raise the congestion: more direct lightpaths, then few channels."""

import random
from dataclasses import replace

from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePairsOf
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.engine.rwa.first_fit import fill
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.solution import Solution, topology_of

_REBUILDS = 8
_REBUILD_UP_TO_LIGHTPATHS = 60
"""With more, a fresh assignment seldom fits them all."""
_MOVES_PER_LIGHTPATH = 12
_MOST_MOVES = 1200
"""Of repacking. They take about half a second, and ten times as many save one or two channels in a hundred."""


def filled(routes: CandidateRoutes, solution: Solution, deadline: Deadline) -> Solution:
    """Add the lightpaths that still fit, since a solver has no reason to save hops."""
    instance = routes.instance
    rwa = fill(routes, Occupancy(instance, solution.rwa), instance.traffic.ravel(), None, random.Random(0), deadline)
    return rerouted(instance, rwa, solution, deadline) if len(rwa) > len(solution.rwa) else solution


def rerouted(instance: Instance, rwa: RwaSolution, solution: Solution, deadline: Deadline) -> Solution:
    """The best flows over `rwa`, if they are found in time and are no worse than the solution's."""
    routing = route_exactly(topology_of(instance, rwa), 0.0, deadline, solution.routing)
    better = routing and routing.congestion <= solution.congestion * (1 + 1e-7)
    return replace(solution, rwa=rwa, routing=routing) if routing and better else solution


def with_few_channels(
    routes: CandidateRoutes, solution: Solution, deadline: Deadline, route_pairs: RoutePairsOf | None = None
) -> Solution:
    """Drop idle lightpaths, and give the rest few channels and short paths: on `route_pairs`, or on the candidates."""
    instance = routes.instance
    rwa = solution.needed()
    if rwa and not deadline.expired:
        repacking = Repacking(routes, Occupancy(instance, rwa), route_pairs or routes.route_pairs, random.Random(0))
        if len(rwa) <= _REBUILD_UP_TO_LIGHTPATHS:
            repacking.rebuild(_REBUILDS, deadline)
        repacking.descend(deadline)
        repacking.anneal(min(_MOVES_PER_LIGHTPATH * len(rwa), _MOST_MOVES), deadline)
        rwa = repacking.descend(deadline)
    return replace(solution, rwa=_on_lowest_wavelengths(instance, rwa))


def _on_lowest_wavelengths(instance: Instance, rwa: RwaSolution) -> RwaSolution:
    """Close the gaps in the numbering, where the wavelengths are alike."""
    if any(len(set(row)) > 1 for row in instance.transceivers) or any(any(pin.wavelengths) for pin in instance.pins):
        return rwa
    used = sorted({k for assignment in rwa for k in assignment.wavelengths})
    number = {k: i for i, k in enumerate(used)}
    return [
        Assignment(route_pair, tuple(number[k] for k in primary_ks), tuple(number[k] for k in backup_ks))
        for route_pair, primary_ks, backup_ks in rwa
    ]
