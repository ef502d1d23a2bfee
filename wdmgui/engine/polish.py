"""The last touches, which never raise the congestion: the fewest hops, then few channels."""

import random
from collections.abc import Iterator

from wdmgui.engine.assemble import Draft
from wdmgui.engine.bounds import CountingBounds
from wdmgui.engine.clock import Clock
from wdmgui.engine.exact_routing import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.logical import Topology
from wdmgui.engine.occupancy import Occupancy, Plan, Seat
from wdmgui.engine.routes import Routes
from wdmgui.engine.search import SmallSearch

_SEATINGS_IN_REBUILDS = 400
_MOST_GROUPS, _GROUPS_PER_LIGHTPATH = 1000, 4


def polished(routes: Routes, counting: CountingBounds, draft: Draft, proved: bool, seed: int, clock: Clock) -> Draft:
    if not routes.instance.small:
        if not proved:
            draft = _rerouted(routes.instance, draft.plan, draft, Clock(clock.remaining * 0.7))
    elif proved:
        draft = SmallSearch(routes, counting, seed, Clock(clock.remaining * 0.7)).with_fewer_hops(draft)
    return with_few_channels(routes, draft, clock)


def filled(routes: Routes, draft: Draft, clock: Clock) -> Draft:
    """Add the lightpaths that still fit, since a solver has no reason to save hops."""
    rng, occupancy = random.Random(0), Occupancy(routes.instance, draft.plan.values())
    traffic = routes.instance.traffic.ravel()
    for pair in sorted(routes.pairs, key=lambda pair: -traffic[pair]):
        if (
            pair not in occupancy.plan
            and not clock.expired
            and (seat := occupancy.best_seat(routes.options(pair), rng))
        ):
            occupancy.add(seat)
    return _rerouted(routes.instance, occupancy.plan, draft, clock) if len(occupancy.plan) > len(draft.plan) else draft


def _rerouted(instance: Instance, plan: Plan, draft: Draft, clock: Clock) -> Draft:
    routing = route_exactly(Topology(instance, plan), 0.0, clock, draft.routing)
    return Draft(plan, routing) if routing and routing.congestion <= draft.congestion * (1 + 1e-7) else draft


def with_few_channels(routes: Routes, draft: Draft, clock: Clock) -> Draft:
    """Drop idle lightpaths. Then lift some at a time and seat each where it adds least, so that backups share."""
    rng = random.Random(0)
    pairs = sorted(draft.routing.used_pairs)
    occupancy = Occupancy(routes.instance, (draft.plan[pair] for pair in pairs))
    for group in _groups(occupancy, pairs, rng):
        if clock.expired:
            break
        _reseat(routes, occupancy, group, rng)
    return Draft(_on_lowest_wavelengths(routes.instance, occupancy.plan), draft.routing)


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
        sharers = [pair for pair, seat in occupancy.plan.items() if seat.backup_k == k and fibre in seat.option.backup]
        group = list(dict.fromkeys([*sharers, rng.choice(pairs)]))
        rng.shuffle(group)
        yield group


def _reseat(routes: Routes, occupancy: Occupancy, pairs: list[int], rng: random.Random) -> None:
    before = occupancy.channels
    lifted = [occupancy.remove(pair) for pair in pairs]
    for old in lifted:
        options = routes.options(old.option.pair)
        seat = occupancy.best_seat(options if old.option in options else [*options, old.option], rng)
        if seat is None:
            break
        occupancy.add(seat)
    else:
        if occupancy.channels <= before:
            return
    for pair in pairs:
        if pair in occupancy.plan:
            occupancy.remove(pair)
    for old in lifted:
        occupancy.add(old)


def _on_lowest_wavelengths(instance: Instance, plan: Plan) -> Plan:
    """Close the gaps in the numbering, where the wavelengths are alike."""
    if any(len(set(row)) > 1 for row in instance.transceivers):
        return plan
    used = sorted({k for seat in plan.values() for k in (seat.primary_k, seat.backup_k)})
    number = {k: i for i, k in enumerate(used)}
    return {pair: Seat(option, number[first], number[second]) for pair, (option, first, second) in plan.items()}
