"""The routes that requests try, with all that placing a request needs to know about them worked out once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from wdmgui.design.model import OpticalPath
from wdmgui.design.transceivers import End
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, link_ids
from wdmgui.engine.runtime.request import check_size
from wdmgui.network.checks import InputError
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import (
    TRANSCEIVER_KINDS,
    Fibre,
    Network,
    degree_limit,
    fibres_along,
    route_km,
    transceiver_limit,
)
from wdmgui.network.traffic import Pair
from wdmgui.simulation.policy import Policy

_MOST_ROUTES_KEPT = 20_000
"""Adaptive routing keeps finding new ones."""


class Stretch(NamedTuple):
    """The part of a route between two converters, which keeps one wavelength."""

    links: tuple[str, ...]
    fibres: tuple[Fibre, ...]
    """With duplex requests, both fibres of each link."""


@dataclass(eq=False, slots=True)
class Route:
    """A route from `pair[0]` to `pair[1]`."""

    pair: Pair
    links: tuple[str, ...]
    fibres: tuple[Fibre, ...]
    """One for each link, in the direction of the request."""
    stretches: tuple[Stretch, ...]
    first_ends: tuple[End, ...]
    last_ends: tuple[End, ...]
    """The transceivers that it takes at its source and at its target, where they are limited."""
    hitting: frozenset[int]
    """The numbers of the failures that take it."""
    threats: list[Failure]
    """The failures that a backup must survive. Where there are none, it needs no backup."""
    threat_numbers: frozenset[int]
    backups: "list[Route] | None" = None
    """Filled in by `Routes.backups`."""

    def path(self, wavelengths: Sequence[int]) -> OpticalPath:
        """With one wavelength for each stretch."""
        on_links = [k for stretch, k in zip(self.stretches, wavelengths, strict=True) for _ in stretch.links]
        return OpticalPath.over(self.links, on_links)


class Routes:
    """Finds a pair's routes when it first makes a request. Simulations at several loads may share them."""

    def __init__(self, network: Network, policy: Policy) -> None:
        check_size(network)
        self.network = _as_simulated(network, policy)
        self.policy = policy
        self._instance = Instance(self.network)
        self._candidates = CandidateRoutes(self._instance)
        self._survival = Survival(self.network)
        self._most = 1 if policy.routing == "fixed" else network.settings.routes
        self._primaries: dict[Pair, list[Route]] = {}
        self._limited = {end for end in self._every_end() if self._is_limited(end)}
        self.over = lru_cache(_MOST_ROUTES_KEPT)(self._route_over)
        """The route of a pair over some links."""
        self.offered = {pair: amount for pair, amount in network.traffic.items() if self._has_route(pair)}
        self.unserved = tuple(pair for pair in network.traffic if pair not in self.offered)
        """The demands between islands, or beyond the reach. They make no requests."""
        if not network.traffic:
            raise InputError("there is no traffic, and requests are drawn in proportion to it; fill in some demands")
        if not self.offered:
            raise InputError("no demand has a route: each joins two islands, or is beyond the reach")

    def primaries(self, pair: Pair) -> list[Route]:
        """The shortest routes, shortest first."""
        if pair not in self._primaries:
            found = self._candidates.shortest_routes(self._instance.pair(*pair), self._most)
            self._primaries[pair] = [self.over(pair, link_ids(self.network, route)) for route in found]
        return self._primaries[pair]

    def backups(self, primary: Route) -> list[Route]:
        """Short routes that survive whatever takes `primary`. The shortest routes alone often include none."""
        if primary.backups is None:
            pair = self._instance.pair(*primary.pair)
            found = [
                self._candidates.avoiding(pair, self._instance.route(primary.pair[0], primary.links)),
                *self._candidates.candidates(pair),
            ]
            others = [self.over(primary.pair, link_ids(self.network, route)) for route in found if route]
            by_links = {route.links: route for route in [*others, *self.primaries(primary.pair)]}
            safe = [route for route in by_links.values() if route.hitting.isdisjoint(primary.threat_numbers)]
            primary.backups = sorted(safe, key=self._length)[: self._most]
        return primary.backups

    def ends_at(self, node: str, kind: str) -> tuple[End, ...]:
        """A duplex request both sends and receives at each of its nodes."""
        kinds = TRANSCEIVER_KINDS if self.policy.duplex else (kind,)
        return tuple((node, each) for each in kinds)

    def degree_limits(self) -> dict[End, int]:
        """How many lightpaths may start, or end, at each node that has a limit."""
        limits = {end: degree_limit(self.network, end[0]) for end in self._every_end()}
        return {end: limit for end, limit in limits.items() if limit is not None}

    def _every_end(self) -> list[End]:
        return [(node, kind) for node in self.network.node_by_id for kind in TRANSCEIVER_KINDS]

    def _limited_ends_at(self, node: str, kind: str) -> tuple[End, ...]:
        return tuple(end for end in self.ends_at(node, kind) if end in self._limited)

    def _is_limited(self, end: End) -> bool:
        wavelengths = range(1, self.network.settings.wavelengths + 1)
        return any(transceiver_limit(self.network, *end, k) is not None for k in wavelengths)

    def _has_route(self, pair: Pair) -> bool:
        instance = self._instance
        source, target = (instance.index[node] for node in pair)
        if not instance.connected[source, target]:
            return False
        return self.network.settings.reach_km is None or bool(instance.shortest_km[source, target] <= instance.reach_km)

    def _length(self, route: Route) -> tuple[float, int]:
        km = route_km(self.network, route.links) if self.network.settings.route_metric == "km" else 0.0
        return km, len(route.links)

    def _route_over(self, pair: Pair, links: tuple[str, ...]) -> Route:
        source, target = pair
        fibres = fibres_along(self.network, source, links)
        threats = self._survival.threats(source, target, fibres)
        hitting = self._survival.hitting(fibres)
        return Route(
            pair,
            links,
            fibres,
            self._stretches(fibres),
            first_ends=self._limited_ends_at(source, "transmitters"),
            last_ends=self._limited_ends_at(target, "receivers"),
            hitting=self._survival.numbers(hitting),
            threats=threats,
            threat_numbers=self._survival.numbers(threats),
        )

    def _stretches(self, fibres: Sequence[Fibre]) -> tuple[Stretch, ...]:
        parts: list[list[Fibre]] = []
        for fibre in fibres:
            if not parts or self.network.node_by_id[fibre[1]].converter:
                parts.append([])
            parts[-1].append(fibre)
        stretches = []
        for part in parts:
            links = tuple(link for link, _ in part)
            taken = tuple(part)
            if self.policy.duplex:
                taken = tuple(fibre for link in links for fibre in self.network.link_by_id[link].fibres)
            stretches.append(Stretch(links, taken))
        return tuple(stretches)


def _as_simulated(network: Network, policy: Policy) -> Network:
    """Without the rules that only a planned design has. A duplex lightpath is down if either of its fibres is cut."""
    failures = network.settings.failures
    if policy.duplex and failures == "fibre":
        failures = "link"
    settings = replace(network.settings, failures=failures, parallel=None, pinned_only=False, objective="congestion")
    return replace(network, settings=settings, pinned=(), forbidden=(), exercise=None)
