"""First-fit RWA: assign lightpaths one after another, never taking one back."""

import heapq
import random

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import Floats, Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.best_fit import add_lightpath
from wdmgui.engine.rwa.occupancy import Occupancy


def fill(
    routes: CandidateRoutes,
    occupancy: Occupancy,
    priority: Floats,
    tries: int | None,
    rng: random.Random,
    deadline: Deadline,
) -> RwaSolution:
    """Try this many lightpaths, in order of priority. A pair's second has half its priority, its third a third."""
    counts = routes.instance.counts(assignment.pair for assignment in occupancy.rwa)
    pairs = np.flatnonzero(counts < routes.instance.most)
    queue = sorted(zip((-priority[pairs] / (counts[pairs] + 1)).tolist(), pairs.tolist(), strict=True))
    tried = 0
    while queue and tried != tries and not deadline.expired:
        _, pair = heapq.heappop(queue)
        tried += 1
        if add_lightpath(occupancy, routes, pair, rng):
            counts[pair] += 1
            if counts[pair] < routes.instance.most[pair]:
                heapq.heappush(queue, (-priority[pair] / (counts[pair] + 1), pair))
    return occupancy.rwa


def first_fit(
    routes: CandidateRoutes,
    start: RwaSolution,
    priority: Floats,
    tries: int | None,
    rng: random.Random,
    deadline: Deadline,
    *,
    cautious: bool = False,
) -> RwaSolution:
    """Fill up `start`. If that strands a demand, try again behind a backbone that connects the nodes.

    If `cautious`, begin with a backbone, so that the result connects even if the time runs out part way.
    """
    instance = routes.instance
    backbones = [_neighbours, _tours, _folded_tours]
    failed = []
    for backbone in backbones if cautious else [None, *backbones]:
        occupancy = Occupancy(instance, start)
        for pair in dict.fromkeys(backbone(routes) if backbone else ()):
            if not deadline.expired:
                add_lightpath(occupancy, routes, pair, rng, packing=backbone is not _folded_tours)
        rwa = fill(routes, occupancy, priority, tries, rng, deadline)
        stranded = LogicalTopology.of(instance, (assignment.pair for assignment in rwa)).stranded.sum()
        if not stranded:
            return rwa
        failed.append((stranded, rwa))
    return min(failed, key=lambda attempt: attempt[0])[1]


def short_and_busy_first(instance: Instance) -> Floats:
    return (1 + instance.traffic.ravel()) / np.clip(instance.shortest_hops.ravel(), 1, instance.n)


def _neighbours(routes: CandidateRoutes) -> list[int]:
    """A lightpath beside every fibre."""
    instance = routes.instance
    return [u * instance.n + v for u, v in zip(instance.tail, instance.head, strict=True)]


def _tours(routes: CandidateRoutes, *, folded: bool = False) -> list[int]:
    """The fewest lightpaths that connect: both ways over each bridge, and a one-way ring round each part between."""
    instance, n = routes.instance, routes.instance.n
    bridges = routes.bridges if instance.failures else frozenset()
    pairs = [instance.tail[fibre] * n + instance.head[fibre] for fibre in sorted(bridges)]
    unseen = set(range(n))
    for root in range(n):
        tour = []
        stack = [root]
        while stack:
            u = stack.pop()
            if u in unseen:
                unseen.remove(u)
                tour.append(u)
                stack += [instance.head[fibre] for fibre in instance.leaving[u] if fibre not in bridges]
        if folded:
            tour = tour[::2] + tour[1::2][::-1]
        pairs += [u * n + v for u, v in zip(tour, tour[1:] + tour[:1], strict=True)]
    return pairs


def _folded_tours(routes: CandidateRoutes) -> list[int]:
    """Tours that go out by every other node, and come back by the rest.

    Half of their backups then run each way round a ring, so unshared ones need half as many wavelengths.
    """
    return _tours(routes, folded=True)
