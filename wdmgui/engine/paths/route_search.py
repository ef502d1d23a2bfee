"""Finding routes in the physical network. A route is a tuple of fibre indexes."""

import heapq
import math
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from functools import cached_property

from wdmgui.engine.instance import Fibres, Instance


class RouteSearch:
    """Shortest and disjoint routes under one measure of length, which must be positive on every fibre."""

    def __init__(self, instance: Instance, lengths: Sequence[float]) -> None:
        self._instance = instance
        self._lengths = lengths
        self._onward = [[(e, instance.head[e], lengths[e]) for e in fibres] for fibres in instance.leaving]

    def length(self, route: Fibres) -> float:
        return sum(self._lengths[fibre] for fibre in route)

    @cached_property
    def _distances(self) -> list[list[float]]:
        """Between every two nodes; the same either way."""
        return list(self._instance.distances(self._lengths).tolist())

    @cached_property
    def bridges(self) -> frozenset[int]:
        """The fibres that are the only way from their start to their end."""
        tails, heads = self._instance.tail, self._instance.head
        return frozenset(e for e in range(len(tails)) if not self.shortest(tails[e], heads[e], {e}))

    def shortest(
        self,
        source: int,
        target: int,
        banned: Container[int] = (),
        refunded: Collection[int] = (),
        taken: Container[int] = (),
    ) -> Fibres | None:
        """The shortest route without `banned` fibres. A `refunded` fibre has minus its length.

        A route that enters a `taken` node by an ordinary fibre must leave it by a refunded one; state n + v is that.

        A* on the distances in the whole network. A refund can beat that estimate, so a node may be queued again, and
        the search goes on after arriving for as long as all the refunds together could still give a shorter route.
        """
        ahead = self._distances[target]
        n = self._instance.n
        tail, head = self._instance.tail, self._instance.head
        surprise = sum(self._lengths[e] + ahead[tail[e]] - ahead[head[e]] for e in refunded)
        best = {source: 0.0}
        arrived_by = dict[int, tuple[int, int]]()
        heap = [(ahead[source], 0.0, source)]
        while heap:
            estimate, here, state = heapq.heappop(heap)
            if estimate - surprise >= best.get(target, math.inf) - 1e-7:
                break
            if here > best[state] or state == target:
                continue
            for fibre, v, length in self._onward[state % n]:
                if fibre in refunded:
                    there = here - length
                    entered = v
                elif state < n:
                    there = here + length
                    entered = n + v if v in taken else v
                else:
                    continue
                if fibre not in banned and there < best.get(entered, math.inf) - 1e-7:
                    best[entered] = there
                    arrived_by[entered] = (fibre, state)
                    heapq.heappush(heap, (there + ahead[v], there, entered))
        if target not in arrived_by:
            return None
        route = []
        state = target
        while state != source:
            fibre, state = arrived_by[state]
            route.append(fibre)
        return tuple(reversed(route))

    def _passed(self, fibres: Iterable[int], source: int, target: int) -> set[int]:
        """The nodes on these fibres that another route must avoid: those that can fail, and can be gone round."""
        instance = self._instance
        if not instance.node_failures:
            return set()
        unavoidable = instance.unavoidable(source * instance.n + target)
        nodes = {instance.head[fibre] for fibre in fibres}
        return {v for v in nodes if not unavoidable >> instance.node_failures[v] & 1}

    def successive(self, source: int, target: int, most: int) -> list[Fibres]:
        """Take the shortest route, delete its links, and repeat. Bridges stay, since every route needs them."""
        routes: list[Fibres] = []
        banned: set[int] = set()
        while len(routes) < most:
            route = self.shortest(source, target, banned)
            if not route or route in routes:
                break
            routes.append(route)
            banned.update(either for fibre in route if fibre not in self.bridges for either in (fibre, fibre ^ 1))
            banned.update(e for v in self._passed(route, source, target) for e in self._instance.leaving[v])
        return routes

    def disjoint_sets(self, source: int, target: int, most: int) -> Iterator[list[Fibres]]:
        """For 1, 2, … `most` routes, the set of least total length that shares no link but bridges.

        With node failures they share no node either, but those that every route passes.

        Bhandari's method (Survivable Networks, 1999): each further route may run backward along an earlier one,
        which cancels that stretch. One shortest-path search per route.
        """
        for fibres in (self._instance.leaving[source], self._instance.leaving[target]):
            if not any(fibre in self.bridges for fibre in fibres):
                most = min(most, len(fibres))  # spares a search that would fail
        used: set[int] = set()
        for count in range(1, most + 1):
            route = self.shortest(
                source, target, used, {fibre ^ 1 for fibre in used}, self._passed(used, source, target)
            )
            if route is None or (count > 1 and not used):
                return
            for fibre in route:
                if fibre ^ 1 in used:
                    used.remove(fibre ^ 1)
                elif fibre not in self.bridges:
                    used.add(fibre)
            left = used | {fibre for fibre in route if fibre in self.bridges}
            yield sorted((self._peel(source, target, left) for _ in range(count)), key=self.length)

    def _peel(self, source: int, target: int, left: set[int]) -> Fibres:
        route = []
        u = source
        while u != target:
            fibre = next(fibre for fibre in self._instance.leaving[u] if fibre in left)
            route.append(fibre)
            if fibre not in self.bridges:
                left.remove(fibre)
            u = self._instance.head[fibre]
        return tuple(route)

    def in_order(self, source: int, target: int, most: int) -> tuple[list[Fibres], bool]:
        """Up to `most` loop-free routes within reach, shortest first, and whether those are all that exist."""
        ahead = self._distances[target]
        instance = self._instance
        km_ahead = instance.shortest_km[target].tolist()
        reach_km = instance.reach_km
        routes: list[Fibres] = []
        heap: list[tuple[float, float, Fibres, int, int, float]] = [(ahead[source], 0.0, (), source, 1 << source, 0.0)]
        for _ in range(60 * most):  # dead ends can be exponentially many
            if not heap or len(routes) > most:
                break
            _, behind, route, u, visited, km = heapq.heappop(heap)
            if u == target:
                routes.append(route)
                continue
            for fibre, v, length in self._onward[u]:
                further = km + instance.km[fibre]
                if not visited >> v & 1 and further + km_ahead[v] <= reach_km:
                    # `behind` is negative, so that ties go to the route that is nearest to its end.
                    estimate = round(length - behind + ahead[v], 6)
                    heapq.heappush(heap, (estimate, behind - length, (*route, fibre), v, visited | 1 << v, further))
        return routes[:most], not heap and len(routes) <= most
