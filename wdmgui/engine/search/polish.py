"""The last touches, which never raise the congestion: more direct lightpaths, then few channels."""

import random
from collections.abc import Iterator
from dataclasses import replace

from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.engine.rwa.first_fit import fill
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.solution import Solution, topology_of

_ASSIGNMENTS_IN_REBUILDS = 400
_MOST_GROUPS, _GROUPS_PER_LIGHTPATH = 1000, 4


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


def with_few_channels(routes: CandidateRoutes, solution: Solution, deadline: Deadline) -> Solution:
    """Drop idle lightpaths. Then reassign some at a time, each where it adds least, so that backups share."""
    instance, rng, rwa = routes.instance, random.Random(0), solution.needed()
    movable = [i for i, assignment in enumerate(rwa) if not _has_pinned_wavelengths(instance, assignment)]
    if movable and not deadline.expired:
        occupancy = Occupancy(instance, rwa)
        for group in _groups(rwa, movable, rng):
            if deadline.expired:
                break
            _reassign(routes, occupancy, rwa, group, rng)
    return replace(solution, rwa=_on_lowest_wavelengths(instance, rwa) if len(movable) == len(rwa) else rwa)


def _has_pinned_wavelengths(instance: Instance, assignment: Assignment) -> bool:
    return (pin := assignment.route_pair.pin) is not None and any(instance.pins[pin].wavelengths)


def _groups(rwa: RwaSolution, movable: list[int], rng: random.Random) -> Iterator[list[int]]:
    """Places in `rwa` to reassign together: all of them; then one by one; then those that share a spare channel."""
    for _ in range(min(40, _ASSIGNMENTS_IN_REBUILDS // len(movable))):
        yield sorted(movable, key=lambda i: rwa[i].route_pair.size * (1 + rng.random()))
    for _ in range(2):
        yield from ([i] for i in rng.sample(movable, len(movable)))
    for _ in range(min(_MOST_GROUPS, _GROUPS_PER_LIGHTPATH * (len(movable) + 10))):
        route_pair, _, ks = rwa[rng.choice(movable)]
        if route_pair.backup:
            fibre, k = rng.choice(list(zip(route_pair.backup, ks, strict=True)))
            sharers = [i for i in movable if k in rwa[i].backup_ks and fibre in rwa[i].route_pair.backup]
            group = list(dict.fromkeys([*sharers, rng.choice(movable)]))
            rng.shuffle(group)
            yield group


def _reassign(
    routes: CandidateRoutes, occupancy: Occupancy, rwa: RwaSolution, group: list[int], rng: random.Random
) -> None:
    before, added = occupancy.channels, []
    for i in group:
        occupancy.remove(rwa[i])
    for old in (rwa[i].route_pair for i in group):
        choices = [each for each in routes.route_pairs(old.pair) if each.pin == old.pin]
        if not (assignment := occupancy.best_assignment(choices if old in choices else [*choices, old], rng)):
            break
        occupancy.add(assignment)
        added.append(assignment)
    if len(added) == len(group) and occupancy.channels <= before:
        for i, assignment in zip(group, added, strict=True):
            rwa[i] = assignment
        return
    for assignment in added:
        occupancy.remove(assignment)
    for i in group:
        occupancy.add(rwa[i])


def _on_lowest_wavelengths(instance: Instance, rwa: RwaSolution) -> RwaSolution:
    """Close the gaps in the numbering, where the wavelengths are alike."""
    used = sorted({k for assignment in rwa for k in assignment.wavelengths})
    if any(len(set(row)) > 1 for row in instance.transceivers) or used[-1:] == [len(used) - 1]:
        return rwa
    number = {k: i for i, k in enumerate(used)}.__getitem__
    return [Assignment(routes, tuple(map(number, first)), tuple(map(number, second))) for routes, first, second in rwa]
