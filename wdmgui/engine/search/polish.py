"""The last touches, which never raise the congestion: the fewest hops, then few channels."""

import random
from collections.abc import Iterator

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import Topology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import Routes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import Assignment, Occupancy, RwaSolution
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution

_SEATINGS_IN_REBUILDS = 400
_MOST_GROUPS, _GROUPS_PER_LIGHTPATH = 1000, 4


def polished(
    routes: Routes, counting: CountingBounds, draft: Solution, proved: bool, seed: int, deadline: Deadline
) -> Solution:
    if not routes.instance.small:
        if not proved:
            draft = _rerouted(routes.instance, draft.plan, draft, Deadline(deadline.remaining * 0.7))
    elif proved:
        draft = SmallSearch(routes, counting, seed, Deadline(deadline.remaining * 0.7)).with_fewer_hops(draft)
    return with_few_channels(routes, draft, deadline)


def filled(routes: Routes, draft: Solution, deadline: Deadline) -> Solution:
    """Add the lightpaths that still fit, since a solver has no reason to save hops."""
    rng, occupancy = random.Random(0), Occupancy(routes.instance, draft.plan.values())
    traffic = routes.instance.traffic.ravel()
    for pair in sorted(routes.pairs, key=lambda pair: -traffic[pair]):
        if (
            pair not in occupancy.plan
            and not deadline.expired
            and (assignment := occupancy.best_assignment(routes.options(pair), rng))
        ):
            occupancy.add(assignment)
    return (
        _rerouted(routes.instance, occupancy.plan, draft, deadline) if len(occupancy.plan) > len(draft.plan) else draft
    )


def _rerouted(instance: Instance, plan: RwaSolution, draft: Solution, deadline: Deadline) -> Solution:
    routing = route_exactly(Topology(instance, plan), 0.0, deadline, draft.routing)
    return Solution(plan, routing) if routing and routing.congestion <= draft.congestion * (1 + 1e-7) else draft


def with_few_channels(routes: Routes, draft: Solution, deadline: Deadline) -> Solution:
    """Drop idle lightpaths. Then lift some at a time and seat each where it adds least, so that backups share."""
    rng = random.Random(0)
    pairs = sorted(draft.routing.used_pairs)
    occupancy = Occupancy(routes.instance, (draft.plan[pair] for pair in pairs))
    for group in _groups(occupancy, pairs, rng):
        if deadline.expired:
            break
        _reseat(routes, occupancy, group, rng)
    return Solution(_on_lowest_wavelengths(routes.instance, occupancy.plan), draft.routing)


def _groups(occupancy: Occupancy, pairs: list[int], rng: random.Random) -> Iterator[list[int]]:
    """All at once, which succeeds where there is room; then one by one; then those that share some spare channel."""
    for _ in range(min(40, _SEATINGS_IN_REBUILDS // len(pairs))):
        yield sorted(pairs, key=lambda pair: occupancy.plan[pair].option.size * (1 + rng.random()))
    for _ in range(2):
        yield from ([pair] for pair in rng.sample(pairs, len(pairs)))
    for _ in range(min(_MOST_GROUPS, _GROUPS_PER_LIGHTPATH * (len(pairs) + 10))):
        option, _, k = occupancy.plan[rng.choice(pairs)]
        if not option.backup:
            continue
        fibre = rng.choice(option.backup)
        sharers = [
            pair
            for pair, assignment in occupancy.plan.items()
            if assignment.backup_k == k and fibre in assignment.option.backup
        ]
        group = list(dict.fromkeys([*sharers, rng.choice(pairs)]))
        rng.shuffle(group)
        yield group


def _reseat(routes: Routes, occupancy: Occupancy, pairs: list[int], rng: random.Random) -> None:
    before = occupancy.channels
    lifted = [occupancy.remove(pair) for pair in pairs]
    for old in lifted:
        options = routes.options(old.option.pair)
        assignment = occupancy.best_assignment(options if old.option in options else [*options, old.option], rng)
        if assignment is None:
            break
        occupancy.add(assignment)
    else:
        if occupancy.channels <= before:
            return
    for pair in pairs:
        if pair in occupancy.plan:
            occupancy.remove(pair)
    for old in lifted:
        occupancy.add(old)


def _on_lowest_wavelengths(instance: Instance, plan: RwaSolution) -> RwaSolution:
    """Close the gaps in the numbering, where the wavelengths are alike."""
    if any(len(set(row)) > 1 for row in instance.transceivers):
        return plan
    used = sorted({k for assignment in plan.values() for k in (assignment.primary_k, assignment.backup_k)})
    number = {k: i for i, k in enumerate(used)}
    return {pair: Assignment(option, number[first], number[second]) for pair, (option, first, second) in plan.items()}
