"""A network in the engine's terms: indexes, bit masks and arrays.

Link i has fibres 2i (a to b) and 2i + 1 (b to a). The ordered pair (u, v) has index u·n + v.
A node has two ends: u, where its lightpaths start, and n + u, where they stop.
A set of failures is a bit mask. Traffic is scaled so that congestion is near 1 whatever its unit.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdmgui.network.failures import failures_to_survive
from wdmgui.network.model import TRANSCEIVER_KINDS, Network, degree_limit, fibres_along, transceiver_limit
from wdmgui.network.pins import PinnedPath
from wdmgui.network.settings import objective_of
from wdmgui.network.topology import Reach

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Fibres = tuple[int, ...]
"""A route, as fibre indexes in order."""
Wavelengths = tuple[int, ...]
"""A path's wavelength on each of its fibres, counted from 0."""

NO_LIMIT = 10**6
_COUNT_FLOWS_UP_TO_NODES = 66


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class IndexedPin(NamedTuple):
    """A pin's routes and wavelengths, each as (primary, backup). What it leaves open is empty."""

    pair: int
    routes: tuple[Fibres, Fibres]
    wavelengths: tuple[Wavelengths, Wavelengths]


class Instance:
    """One network to solve, with its failures, limits and scaled traffic. The routes of its pins must be sound."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.settings = network.settings
        self.names = [node.id for node in network.nodes]
        self.index = {name: u for u, name in enumerate(self.names)}
        self.n = n = len(self.names)
        self.wavelengths = self.settings.wavelengths
        self.dedicated = self.settings.protection == "dedicated"
        self.objective = objective_of(self.settings)
        self.converters = frozenset(u for u, node in enumerate(network.nodes) if node.converter)

        self.fibre_index = {fibre: e for e, fibre in enumerate(f for link in network.links for f in link.fibres)}
        self.tail = [self.index[end] for link in network.links for end in (link.a, link.b)]
        self.head = [self.tail[fibre ^ 1] for fibre in range(len(self.tail))]
        self.km = [link.km or 0.0 for link in network.links for _ in range(2)]
        self.leaving: list[list[int]] = [[] for _ in range(n)]
        for fibre, u in enumerate(self.tail):
            self.leaving[u].append(fibre)

        self.connected = self._reach_matrix(Reach(network))
        self._index_failures()
        self._scale_traffic()
        self._index_pins()

        def capped(limit: int | None) -> int:
            return NO_LIMIT if limit is None else min(limit, NO_LIMIT)

        self.transceivers = [
            [capped(transceiver_limit(network, name, kind, k + 1)) for k in range(self.wavelengths)]
            for kind in TRANSCEIVER_KINDS
            for name in self.names
        ]
        self.degree = [capped(degree_limit(network, name)) for name in self.names] * 2
        self.fibres_at = [len(fibres) for fibres in self.leaving] * 2
        """For each end, its fibres. As many transceivers on a wavelength are as good as no limit."""

    def _reach_matrix(self, reach: Reach) -> Flags:
        rows: dict[frozenset[str], Flags] = {}
        for part in {reach.of(name) for name in self.names}:
            rows[part] = np.zeros(self.n, dtype=bool)
            rows[part][[self.index[name] for name in part]] = True
        return np.array([rows[reach.of(name)] for name in self.names], dtype=bool).reshape(self.n, self.n)

    def _index_failures(self) -> None:
        self.failures = failures_to_survive(self.network)
        self.failures_of = [0] * len(self.tail)
        """For each fibre, the failures that darken it."""
        self.splitting: dict[int, Flags] = {}
        """For each failure that cuts some node off from another, who still reaches whom."""
        for f, failure in enumerate(self.failures):
            for fibre in failure.fibres:
                self.failures_of[self.fibre_index[fibre]] |= 1 << f
            dark = {self.fibre_index[fibre] for fibre in failure.fibres}
            if not all(self._has_way_round(fibre, dark) for fibre in dark):
                self.splitting[f] = self._reach_matrix(Reach(self.network, failure.fibres))
        self.node_failures = {self.index[each.name]: f for f, each in enumerate(self.failures) if each.kind == "node"}
        """For each node that can fail, its failure."""
        self.splitting_mask = sum(1 << f for f in self.splitting)

    def _has_way_round(self, fibre: int, dark: set[int]) -> bool:
        """A breadth-first search that mostly ends after a few nodes."""
        seen = {self.tail[fibre]}
        frontier = [self.tail[fibre]]
        for u in frontier:
            fresh = {self.head[e] for e in self.leaving[u] if e not in dark} - seen
            if self.head[fibre] in fresh:
                return True
            seen |= fresh
            frontier += fresh
        return False

    def _scale_traffic(self) -> None:
        amounts = np.zeros((self.n, self.n))
        for (source, target), amount in self.network.traffic.items():
            amounts[self.index[source], self.index[target]] = amount
        amounts *= self.connected
        self.sources, self.targets = np.nonzero(amounts)
        """The ends of each demand that the links can carry."""
        self.amounts: Floats = amounts[self.sources, self.targets]
        busiest = max(amounts.sum(0).max(initial=0), amounts.sum(1).max(initial=0))
        self.unit = float(busiest / (self.n - 1)) if busiest else 1.0
        """The amount of traffic that counts as 1 in the engine."""
        self.traffic: Floats = amounts / self.unit
        self.demands: Floats = self.amounts / self.unit
        self.to_congestion = self.unit / self.settings.lightpath_capacity
        self.min_load = self.settings.min_load / self.to_congestion
        self.max_load = np.inf
        if self.objective.is_count:
            self.max_load = self.settings.max_load / self.to_congestion * (1 + 1e-7)

    def _index_pins(self) -> None:
        def indexed(source: str, path: PinnedPath | None) -> tuple[Fibres, Wavelengths]:
            return (self.route(source, path.links), tuple(k - 1 for k in path.link_wavelengths)) if path else ((), ())

        self.pins = []
        for pin in self.network.pinned:
            (primary, ks) = indexed(pin.source, pin.primary)
            (backup, backup_ks) = indexed(pin.source, pin.backup)
            self.pins.append(IndexedPin(self.pair(pin.source, pin.target), (primary, backup), (ks, backup_ks)))
        self.pinned = self.counts(pin.pair for pin in self.pins)
        """For each pair, how many pins it has."""

    def pair(self, source: str, target: str) -> int:
        return self.index[source] * self.n + self.index[target]

    def route(self, source: str, links: Iterable[str]) -> Fibres:
        return tuple(self.fibre_index[fibre] for fibre in fibres_along(self.network, source, links))

    def names_of(self, nodes: Flags) -> tuple[str, ...]:
        return tuple(self.names[u] for u in np.flatnonzero(nodes))

    def ends(self, pair: int) -> tuple[int, int]:
        u, v = divmod(pair, self.n)
        return u, self.n + v

    def counts(self, pairs: Iterable[int]) -> Ints:
        """For each pair, how often it occurs."""
        return np.bincount(np.fromiter(pairs, dtype=np.intp), minlength=self.n**2)

    def unavoidable(self, pair: int) -> int:
        """The failures that cut the ends of a pair apart, whatever the route."""
        return int.from_bytes(self._unavoidable[pair].tobytes(), "little")

    @cached_property
    def _unavoidable(self) -> NDArray[np.uint8]:
        packed = np.zeros((self.n**2, len(self.failures) // 8 + 1), dtype=np.uint8)
        for f, reach in self.splitting.items():
            packed[~reach.ravel(), f // 8] |= 1 << f % 8
        return packed

    @cached_property
    def forbidden_transit(self) -> Flags | None:
        """[pair, source]: that source may not use that pair's lightpaths. None if all may use all.

        Traffic may not lead back across a bridge, and without `multi_hop` it takes only its source's lightpaths. Node
        failures forbid nothing, as relayed traffic is not protected against them.
        """
        n = self.n
        if not self.settings.multi_hop:
            return np.repeat(~np.eye(n, dtype=bool), n, axis=0)
        splits = [reach for f, reach in self.splitting.items() if self.failures[f].kind != "node"]
        if not splits:
            return None
        reach = np.array(splits, dtype=np.float32)
        forbidden = np.empty((n, n, n), dtype=bool)
        for v in range(n):
            reaches_v = np.ascontiguousarray(reach[:, :, v])
            forbidden[:, v, :] = (1 - reaches_v).T @ reaches_v > 0
        return forbidden.reshape(-1, n)

    @cached_property
    def bridges_crossed(self) -> Floats:
        """[u, v]: the failures, other than of nodes, that cut u off from v. A chain that leads back crosses more."""
        splits = (reach for f, reach in self.splitting.items() if self.failures[f].kind != "node")
        return np.zeros((self.n, self.n)) + sum(self.connected & ~reach for reach in splits)

    @cached_property
    def may_use(self) -> Flags:
        """[source, u, v]: some traffic of that source may take a lightpath from u to v."""
        n = self.n
        allowed = np.ones((n * n, n), dtype=bool) if self.forbidden_transit is None else ~self.forbidden_transit
        allowed = allowed.T.reshape(n, n, n) & self.possible & ~np.eye(n, dtype=bool)[:, None, :]
        return allowed & (self.traffic_via > 0)[:, None, :] & self.connected[:, :, None]

    @cached_property
    def traffic_via(self) -> Floats:
        """[source, v]: the traffic of that source that ends at v or may go on from there."""
        if self.forbidden_transit is None:
            return self.traffic.sum(axis=1)[:, None] * self.connected
        onward = ~self.forbidden_transit.reshape(self.n, self.n, self.n) | np.eye(self.n, dtype=bool)[:, :, None]
        return np.einsum("vds,sd->sv", onward, self.traffic).astype(np.float64)

    @cached_property
    def traffic_over(self) -> Floats:
        """For each pair, all the traffic that may take its lightpaths."""
        if self.forbidden_transit is None:
            return np.full(self.n**2, self.demands.sum())
        return np.asarray(np.einsum("suv,sv->uv", self.may_use, self.traffic_via)).ravel()

    @cached_property
    def flows(self) -> int:
        """The size of a grooming LP with one commodity per source. Bridges make it far smaller."""
        return int(self.may_use.sum()) if self.n <= _COUNT_FLOWS_UP_TO_NODES else self.n**3

    @cached_property
    def shortest_km(self) -> Floats:
        return self.distances(self.km)

    @cached_property
    def shortest_hops(self) -> Floats:
        return self.distances([1.0] * len(self.km))

    def distances(self, lengths: Sequence[float]) -> Floats:
        """The shortest route between every two nodes, for these lengths of the fibres."""
        distance = np.full((self.n, self.n), np.inf)
        np.fill_diagonal(distance, 0)
        np.minimum.at(distance, (np.array(self.tail, dtype=int), np.array(self.head, dtype=int)), lengths)
        for via in range(self.n):
            np.minimum(distance, distance[:, via, None] + distance[via], out=distance)
        return distance

    @cached_property
    def most(self) -> Ints:
        """For each pair, the most lightpaths that it might have. It errs upward, so bounds built on it hold."""
        n, settings = self.n, self.settings
        if settings.pinned_only:
            return self.pinned
        at_end = np.minimum(np.array(self.transceivers).T, self.fibres_at).sum(axis=0).clip(max=self.degree)
        most = np.minimum(np.minimum.outer(at_end[:n], at_end[n:]), settings.parallel or NO_LIMIT)
        most[~self.connected | np.eye(n, dtype=bool) | (self.shortest_km > self.reach_km)] = 0
        if not self.converters:
            equipped = (np.array(self.transceivers) > 0).astype(np.float32)
            most[equipped[:n] @ equipped[n:].T == 0] = 0  # no wavelength in common
        if not settings.multi_hop:
            most[self.traffic == 0] = 0
        most = most.ravel()
        most[[self.pair(*ends) for ends in self.network.forbidden]] = 0
        return np.maximum(most, self.pinned)

    @cached_property
    def possible(self) -> Flags:
        """[u, v]: whether the pair might have a lightpath."""
        return self.most.reshape(self.n, self.n) > 0

    @property
    def reach_km(self) -> float:
        return np.inf if self.settings.reach_km is None else self.settings.reach_km + 1e-6

    def segments(self, route: Fibres) -> list[slice]:
        """The stretches of a route between its converters, on each of which a path keeps one wavelength."""
        starts = [i for i, fibre in enumerate(route) if i == 0 or self.tail[fibre] in self.converters]
        return [slice(start, stop) for start, stop in pairwise([*starts, len(route)])]

    def split_at_converters(self, route: Fibres) -> list[Fibres]:
        """The fibres of each of a route's `segments`."""
        if route and not self.converters:
            return [route]
        return [route[segment] for segment in self.segments(route)]

    def stated_wavelengths(self, pin: int | None) -> tuple[Wavelengths, Wavelengths]:
        """What a pin fixes for its primary and its backup. Each is empty where the solver may choose."""
        if pin is None:
            return (), ()
        return self.pins[pin].wavelengths
