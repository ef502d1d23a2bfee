"""First-fit RWA: assign lightpaths one after another, never taking one back."""

import random
from collections.abc import Iterable

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import Floats, Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import Occupancy, RwaSolution


def _in_order(routes: CandidateRoutes, pairs: Iterable[int], rng: random.Random, deadline: Deadline) -> RwaSolution:
    """As many of `pairs` as fit, or as there is time for."""
    occupancy = Occupancy(routes.instance)
    for pair in pairs:
        if deadline.expired:
            break
        wanted = pair not in occupancy.rwa and occupancy.has_room_at_ends(pair)
        if wanted and (assignment := occupancy.best_assignment(routes.route_pairs(pair), rng, packing=True)):
            occupancy.add(assignment)
    return occupancy.rwa


def first_fit(
    routes: CandidateRoutes,
    priority: Floats,
    most: int | None,
    rng: random.Random,
    deadline: Deadline,
    cautious: bool = False,
) -> RwaSolution:
    """Try the `most` pairs of highest priority. If that strands a demand, try again behind a connecting backbone.

    If `cautious`, start with the backbone, so that the result connects even if the time runs out part way.
    """
    instance = routes.instance
    possible = instance.possible.ravel()
    pairs = np.flatnonzero(possible)
    order = pairs[np.argsort(-priority[pairs], kind="stable")][:most].tolist()
    rwa: RwaSolution = {}
    for backbone in (_neighbours, _tours) if cautious else (None, _neighbours, _tours):
        first = [pair for pair in backbone(routes) if possible[pair]] if backbone else []
        rwa = _in_order(routes, first + order, rng, deadline)
        if not LogicalTopology(instance, rwa).stranded.any():
            break
    return rwa


def short_and_busy_first(instance: Instance) -> Floats:
    return (1 + instance.traffic.ravel()) / np.clip(instance.shortest_hops.ravel(), 1, instance.n)


def _neighbours(routes: CandidateRoutes) -> list[int]:
    """A lightpath beside every fibre."""
    instance = routes.instance
    return [u * instance.n + v for u, v in zip(instance.tail, instance.head, strict=True)]


def _tours(routes: CandidateRoutes) -> list[int]:
    """The fewest lightpaths that connect: both ways over each bridge, and a one-way ring round each part between."""
    instance, n = routes.instance, routes.instance.n
    bridges = routes.bridges if instance.failures else frozenset()
    pairs = [instance.tail[fibre] * n + instance.head[fibre] for fibre in sorted(bridges)]
    unseen = set(range(n))
    for root in range(n):
        tour, stack = [], [root]
        while stack:
            if (u := stack.pop()) in unseen:
                unseen.remove(u)
                tour.append(u)
                stack += [instance.head[fibre] for fibre in instance.leaving[u] if fibre not in bridges]
        pairs += [u * n + v for u, v in zip(tour, tour[1:] + tour[:1], strict=True)]
    return pairs
