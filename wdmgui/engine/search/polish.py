"""The last touches, which never raise the congestion: the fewest hops, then few channels."""

import random
from collections.abc import Iterator

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import Assignment, Occupancy, RwaSolution
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution

_ASSIGNMENTS_IN_REBUILDS = 400
_MOST_GROUPS, _GROUPS_PER_LIGHTPATH = 1000, 4


def polished(
    routes: CandidateRoutes, counting: CountingBounds, solution: Solution, proved: bool, seed: int, deadline: Deadline
) -> Solution:
    if not routes.instance.small:
        if not proved:
            solution = _rerouted(routes.instance, solution.rwa, solution, Deadline(deadline.remaining * 0.7))
    elif proved:
        solution = SmallSearch(routes, counting, seed, Deadline(deadline.remaining * 0.7)).with_fewer_hops(solution)
    return with_few_channels(routes, solution, deadline)


def filled(routes: CandidateRoutes, solution: Solution, deadline: Deadline) -> Solution:
    """Add the lightpaths that still fit, since a solver has no reason to save hops."""
    rng, occupancy = random.Random(0), Occupancy(routes.instance, solution.rwa.values())
    traffic = routes.instance.traffic.ravel()
    for pair in sorted(routes.pairs, key=lambda pair: -traffic[pair]):
        wanted = pair not in occupancy.rwa and not deadline.expired
        if wanted and (assignment := occupancy.best_assignment(routes.route_pairs(pair), rng)):
            occupancy.add(assignment)
    grown = len(occupancy.rwa) > len(solution.rwa)
    return _rerouted(routes.instance, occupancy.rwa, solution, deadline) if grown else solution


def _rerouted(instance: Instance, rwa: RwaSolution, solution: Solution, deadline: Deadline) -> Solution:
    routing = route_exactly(LogicalTopology(instance, rwa), 0.0, deadline, solution.routing)
    return Solution(rwa, routing) if routing and routing.congestion <= solution.congestion * (1 + 1e-7) else solution


def with_few_channels(routes: CandidateRoutes, solution: Solution, deadline: Deadline) -> Solution:
    """Drop idle lightpaths. Then reassign some at a time, each where it adds least, so that backups share."""
    rng = random.Random(0)
    pairs = sorted(solution.routing.used_pairs)
    occupancy = Occupancy(routes.instance, (solution.rwa[pair] for pair in pairs))
    for group in _groups(occupancy, pairs, rng):
        if deadline.expired:
            break
        _reassign(routes, occupancy, group, rng)
    return Solution(_on_lowest_wavelengths(routes.instance, occupancy.rwa), solution.routing)


def _groups(occupancy: Occupancy, pairs: list[int], rng: random.Random) -> Iterator[list[int]]:
    """Lightpaths to reassign together: all of them; then one by one; then those that share a spare channel."""
    for _ in range(min(40, _ASSIGNMENTS_IN_REBUILDS // len(pairs))):
        yield sorted(pairs, key=lambda pair: occupancy.rwa[pair].route_pair.size * (1 + rng.random()))
    for _ in range(2):
        yield from ([pair] for pair in rng.sample(pairs, len(pairs)))
    for _ in range(min(_MOST_GROUPS, _GROUPS_PER_LIGHTPATH * (len(pairs) + 10))):
        route_pair, _, k = occupancy.rwa[rng.choice(pairs)]
        if not route_pair.backup:
            continue
        fibre = rng.choice(route_pair.backup)
        sharers = [p for p, each in occupancy.rwa.items() if each.backup_k == k and fibre in each.route_pair.backup]
        group = list(dict.fromkeys([*sharers, rng.choice(pairs)]))
        rng.shuffle(group)
        yield group


def _reassign(routes: CandidateRoutes, occupancy: Occupancy, pairs: list[int], rng: random.Random) -> None:
    before = occupancy.channels
    lifted = [occupancy.remove(pair) for pair in pairs]
    for old in lifted:
        route_pairs = list(dict.fromkeys([*routes.route_pairs(old.route_pair.pair), old.route_pair]))
        assignment = occupancy.best_assignment(route_pairs, rng)
        if assignment is None:
            break
        occupancy.add(assignment)
    else:
        if occupancy.channels <= before:
            return
    for pair in pairs:
        if pair in occupancy.rwa:
            occupancy.remove(pair)
    for old in lifted:
        occupancy.add(old)


def _on_lowest_wavelengths(instance: Instance, rwa: RwaSolution) -> RwaSolution:
    """Close the gaps in the numbering, where the wavelengths are alike."""
    if any(len(set(row)) > 1 for row in instance.transceivers):
        return rwa
    used = sorted({k for assignment in rwa.values() for k in (assignment.primary_k, assignment.backup_k)})
    number = {k: i for i, k in enumerate(used)}
    return {
        pair: Assignment(route_pair, number[first], number[second]) for pair, (route_pair, first, second) in rwa.items()
    }
