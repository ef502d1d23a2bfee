"""Each pair's candidate routes, and the route pairs (primary, backup) that they make."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from wdmgui.design.model import ANY_ROUTES, CANDIDATE_ROUTES
from wdmgui.engine.instance import Fibres, Instance, bits
from wdmgui.engine.paths.route_search import RouteSearch
from wdmgui.network.model import Network

_FALLBACK_PRIMARIES = 12
_FEW_PAIRS = 350
_FEW_FLOWS = 10_000
"""Up to here, the search may have every route that exists, if there are no more than a rich choice would have."""


class _Choice(NamedTuple):
    """For each pair: how many short routes to combine, and how many route pairs to keep."""

    routes: int
    route_pairs: int


_RICH = _Choice(routes=20, route_pairs=14)
_LEAN = _Choice(routes=8, route_pairs=4)
"""With more than `_FEW_PAIRS`, quicker steps gain more than a richer choice."""
_RouteSets = list[list[Fibres]]


class RoutePair(NamedTuple):
    """A primary route and a backup route for one lightpath."""

    pair: int
    primary: Fibres
    backup: Fibres
    """Empty where no failure calls for one."""
    hit: int
    """The failures that take the primary."""
    lit: int
    """Those of them that light the backup; the rest split the network between the ends."""
    pin: int | None = None
    """The index of the pin that it keeps, if any."""

    @property
    def routes(self) -> tuple[Fibres, Fibres]:
        return self.primary, self.backup

    def spare_needs(self, instance: Instance) -> list[tuple[int, int]]:
        """Each (fibre, failure) in which the backup needs a spare channel; dedicated protection has only failure 0.

        On a bridge it needs none, as it may ride its own primary.
        """
        failures = [0] if instance.dedicated else list(bits(self.lit))
        return [(fibre, failure) for fibre in self.backup if fibre not in self.primary for failure in failures]

    @property
    def size(self) -> int:
        """Roughly what it takes from the network: a backup's channels are often shared, a primary's never."""
        return 2 * len(self.primary) + len(self.backup)


RoutePairsOf = Callable[[int], list[RoutePair]]
"""Gives the route pairs that a pair of nodes may choose from."""


class CandidateRoutes:
    """The routes and route pairs of each pair of nodes, found when first asked for."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        settings = instance.settings
        self.may_enrich = settings.route_method == "disjoint" and settings.routes >= 3
        """Whether other routes may be added. A user who asks for fewer, or for `successive`, wants just those."""
        self._few_flows = instance.flows <= _FEW_FLOWS
        self._has_lengths = any(instance.km)
        mean_km = sum(instance.km) / len(instance.km) if self._has_lengths else 1.0
        self._by_km = RouteSearch(instance, [km / mean_km + 1e-4 for km in instance.km])
        by_hops = RouteSearch(instance, [1.0] * len(instance.km))
        self._search = self._by_km if settings.route_metric == "km" else by_hops
        self._sets: dict[int, _RouteSets] = {}
        self._shortest: dict[int, _RouteSets] = {}
        self._route_pairs: dict[int, list[RoutePair]] = {}
        self._pins_of: dict[int, list[int]] = {}
        for i, pin in enumerate(instance.pins):
            self._pins_of.setdefault(pin.pair, []).append(i)
        self._richer: dict[int, list[RoutePair]] = {}

    @property
    def bridges(self) -> frozenset[int]:
        """The fibres that are the only way from their start to their end."""
        return self._search.bridges

    def candidates(self, pair: int) -> list[Fibres]:
        """Up to `routes` link-disjoint routes; where those make no lightpath, others that do."""
        routes = self._within_reach(self._route_sets(pair)[-1])
        if self.instance.settings.route_method == "disjoint" and not self.combined(pair, routes):
            return self._rescue(pair) or routes
        return routes

    def route_pairs(self, pair: int) -> list[RoutePair]:
        """The route pairs on the candidate routes, smallest first."""
        if pair not in self._route_pairs:
            self._route_pairs[pair] = self._on_routes(pair, self.candidates(pair))
        return self._route_pairs[pair]

    def richer_route_pairs(self, pair: int) -> list[RoutePair]:
        """The candidates' route pairs, and the smallest others on the pair's shortest routes."""
        if not self.may_enrich:
            return self.route_pairs(pair)
        if pair not in self._richer:
            routes, most = _LEAN if len(self.pairs) > _FEW_PAIRS else _RICH
            shortest = self.shortest_routes(pair, routes)
            known = [route for routes in self._route_sets(pair) for route in self._within_reach(routes)]
            others = self._on_routes(pair, dict.fromkeys(shortest + known), most)
            self._richer[pair] = sorted(dict.fromkeys(self.route_pairs(pair) + others), key=lambda each: each.size)
        return self._richer[pair]

    @cached_property
    def pairs(self) -> list[int]:
        """The pairs that might have a lightpath."""
        return [pair for pair, possible in enumerate(self.instance.possible.ravel().tolist()) if possible]

    @cached_property
    def candidate_route_pairs(self) -> dict[int, list[RoutePair]]:
        """The route pairs on the candidates, for each pair of nodes that has any."""
        return {pair: self.route_pairs(pair) for pair in self.pairs if self.route_pairs(pair)}

    @cached_property
    def every_route_pair(self) -> dict[int, list[RoutePair]] | None:
        """The route pairs on every route that exists; None where there are too many to list."""
        every = {}
        count = 0
        for pair in self.pairs:
            routes, complete = self._search.in_order(*divmod(pair, self.instance.n), _RICH.routes)
            route_pairs = self._on_routes(pair, routes)
            count += len(route_pairs)
            if not complete or count > _RICH.route_pairs * len(self.pairs):
                return None
            if route_pairs:
                every[pair] = route_pairs
        return every

    @cached_property
    def searched_route_pairs(self) -> dict[int, list[RoutePair]]:
        """The route pairs that the search of a small network chooses from, and its bounds must range over."""
        return {pair: self.searched(pair) for pair in self.pairs if self.searched(pair)}

    def searched(self, pair: int) -> list[RoutePair]:
        """One pair's share of `searched_route_pairs`."""
        every = self.every_route_pair if self.may_enrich and self._few_flows else None
        return self.richer_route_pairs(pair) if every is None else every.get(pair, [])

    def enrich(self, routes: Mapping[int, Sequence[Fibres]]) -> None:
        """Add these routes to the richer route pairs."""
        for pair, more in routes.items() if self.may_enrich else ():
            added = self._on_routes(pair, dict.fromkeys([*self._within_reach(list(more)), *self.candidates(pair)]))
            self._richer[pair] = list(dict.fromkeys(self.richer_route_pairs(pair) + added))

    def scope_of(self, route_pairs: Mapping[int, Sequence[RoutePair]]) -> str:
        """The scope of a bound over these route pairs: any routes, or the candidates."""
        every = self.every_route_pair
        complete = every is not None and all(set(every[pair]) <= set(route_pairs.get(pair, ())) for pair in every)
        return ANY_ROUTES if complete else CANDIDATE_ROUTES

    def scope_of_pins(self, pins: Iterable[int]) -> str:
        """Whether `searched` has every way to keep these pins."""
        stated = (self.instance.pins[pin].routes for pin in pins)
        if all(primary and (backup or not self.instance.failures) for primary, backup in stated):
            return ANY_ROUTES
        return self.scope_of(self.searched_route_pairs) if self._few_flows else CANDIDATE_ROUTES

    def combined(self, pair: int, routes: Iterable[Fibres], most: int | None = None) -> list[RoutePair]:
        """The smallest route pairs from these routes that survive each failure that leaves their ends connected."""
        avoidable = ~self.instance.unavoidable(pair)
        hits = [(route, self.hit(route)) for route in routes]
        found = []
        for primary, hit in hits:
            lit = hit & avoidable
            if lit:
                found += [(primary, backup, hit, lit) for backup, other in hits if not other & lit]
            else:
                found.append((primary, (), hit, lit))
        found.sort(key=lambda each: 2 * len(each[0]) + len(each[1]))
        return [RoutePair(pair, *each) for each in found[:most]]

    def _on_routes(self, pair: int, routes: Collection[Fibres], most: int | None = None) -> list[RoutePair]:
        """Up to `most` route pairs for the pair's free lightpaths, and as many for each of its pins."""
        free = self.combined(pair, routes, most) if self.instance.most[pair] > self.instance.pinned[pair] else []
        return free + [each for pin in self._pins_of.get(pair, ()) for each in self.keeping(pin, routes)[:most]]

    def keeping(self, pin: int, routes: Collection[Fibres]) -> list[RoutePair]:
        """The route pairs that keep a pin, with these routes for what it leaves open."""
        pair, (primary, backup), _ = self.instance.pins[pin]
        stated = [route for route in (primary, backup) if route]
        others = [self.avoiding(pair, route) for route in stated if len(stated) == 1]
        known = list(dict.fromkeys([*stated, *filter(None, others), *routes]))
        if not backup:
            return [each._replace(pin=pin) for each in self.combined(pair, known) if primary in ((), each.primary)]
        # A pinned backup stays even if no failure lights it.
        avoidable = ~self.instance.unavoidable(pair)
        kept = []
        for route in [primary] if primary else known:
            hit = self.hit(route)
            if not hit & avoidable & self.hit(backup):
                kept.append(RoutePair(pair, route, backup, hit, hit & avoidable, pin))
        return sorted(kept, key=lambda route_pair: route_pair.size)

    def avoiding(self, pair: int, route: Fibres) -> Fibres | None:
        """The shortest route within reach that never fails together with `route`, where that can be avoided."""
        exposed = self.hit(route) & ~self.instance.unavoidable(pair)
        search = self._search if self.instance.settings.reach_km is None else self._by_km
        other = search.shortest(
            *divmod(pair, self.instance.n), {e for e, mask in enumerate(self.instance.failures_of) if mask & exposed}
        )
        return other if other and self._within_reach([other]) else None

    def length(self, route: Fibres) -> float:
        """In links of mean length. Where no link has a length, that is the number of links."""
        return self._by_km.length(route) if self._has_lengths else len(route)

    def hit(self, route: Fibres) -> int:
        """The failures that take the route."""
        return reduce(or_, map(self.instance.failures_of.__getitem__, route), 0)

    def _within_reach(self, routes: list[Fibres]) -> list[Fibres]:
        if self.instance.settings.reach_km is None:
            return routes
        return [route for route in routes if sum(self.instance.km[e] for e in route) <= self.instance.reach_km]

    def _route_sets(self, pair: int) -> list[list[Fibres]]:
        """The best set of one route, of two, and so on."""
        most = self.instance.settings.routes

        def search(u: int, v: int) -> list[list[Fibres]]:
            if self.instance.settings.route_method == "successive":
                return [self._search.successive(u, v, most)]
            return list(self._search.disjoint_sets(u, v, most)) or [[]]

        return self._shared(pair, search, self._sets)

    def shortest_routes(self, pair: int, most: int) -> list[Fibres]:
        return self._within_reach(
            self._shared(pair, lambda u, v: [self._search.in_order(u, v, most)[0]], self._shortest)[0]
        )

    def _shared(self, pair: int, search: Callable[[int, int], _RouteSets], known: dict[int, _RouteSets]) -> _RouteSets:
        """The result of `search`, made once for a pair, its reverse, and the pairs that add bridges at its ends."""
        if pair in known:
            return known[pair]
        n = self.instance.n
        u, v = divmod(pair, n)
        if u > v:
            forward = self._shared(v * n + u, search, known)
            known[pair] = [[_reversed(route) for route in routes] for routes in forward]
            return known[pair]
        before, inner, after = self._between_bridges(u, v)
        if not before and not after:
            known[pair] = search(u, v)
        elif inner:
            middle = self._shared(self.instance.tail[inner[0]] * n + self.instance.head[inner[-1]], search, known)
            known[pair] = [[before + route + after for route in routes] for routes in middle]
        else:
            known[pair] = [[before]]
        return known[pair]

    def _between_bridges(self, u: int, v: int) -> tuple[Fibres, Fibres, Fibres]:
        """A shortest route as the bridges that it starts with, the rest, and the bridges that it ends with."""
        route = self._search.shortest(u, v) if self.bridges else None
        if not route:
            return (), (), ()
        inner = [i for i, fibre in enumerate(route) if fibre not in self.bridges]
        if not inner:
            return route, (), ()
        return route[: inner[0]], route[inner[0] : inner[-1] + 1], route[inner[-1] + 1 :]

    def _rescue(self, pair: int) -> list[Fibres]:
        """Link-disjoint routes may share a duct or be out of reach. Look for a short pair that is neither."""
        u, v = divmod(pair, self.instance.n)
        if self.instance.settings.routes < 2 and self.instance.failures:
            return []
        search = self._search if self.instance.settings.reach_km is None else self._by_km
        for routes in search.disjoint_sets(u, v, 2):
            if self.combined(pair, self._within_reach(routes)):
                return self._within_reach(routes)
        for primary in search.in_order(u, v, _FALLBACK_PRIMARIES)[0]:
            if backup := self.avoiding(pair, primary):
                return [primary, backup]
        return []


def _reversed(route: Fibres) -> Fibres:
    return tuple([fibre ^ 1 for fibre in reversed(route)])


def link_ids(network: Network, route: Fibres) -> tuple[str, ...]:
    return tuple(network.links[fibre // 2].id for fibre in route)


def candidate_routes(network: Network, source: str, target: str) -> list[tuple[str, ...]]:
    """One pair's candidate routes, as link ids."""
    instance = Instance(replace(network, pinned=()))
    return [link_ids(network, route) for route in CandidateRoutes(instance).candidates(instance.pair(source, target))]
