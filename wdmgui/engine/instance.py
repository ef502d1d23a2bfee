"""A network in the engine's terms: indexes, bit masks and arrays.

Link i has fibres 2i (a to b) and 2i + 1 (b to a). The ordered pair (u, v) has index u·n + v.
A set of failures is a bit mask. Traffic is scaled so that congestion is near 1 whatever its unit.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wdmgui.network.failures import failures_to_survive
from wdmgui.network.model import TRANSCEIVER_KINDS, Network, degree_limit, transceiver_limit
from wdmgui.network.topology import Reach

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

_SMALL_UP_TO_NODES = 22


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class Instance:
    """One network to solve, with its failures, limits and scaled traffic."""

    def __init__(self, network: Network) -> None:
        self.network, self.settings = network, network.settings
        self.names = [node.id for node in network.nodes]
        self.index = {name: u for u, name in enumerate(self.names)}
        self.n = n = len(self.names)
        self.small = n <= _SMALL_UP_TO_NODES
        """Whether linear programs are quick enough to be solved many times a second."""
        self.wavelengths = self.settings.wavelengths
        self.dedicated = self.settings.protection == "dedicated"

        self.tail = [self.index[end] for link in network.links for end in (link.a, link.b)]
        self.head = [self.tail[fibre ^ 1] for fibre in range(len(self.tail))]
        self.km = [link.km or 0.0 for link in network.links for _ in range(2)]
        self.leaving: list[list[int]] = [[] for _ in range(n)]
        for fibre, u in enumerate(self.tail):
            self.leaving[u].append(fibre)

        self.connected = self._reach_matrix(Reach(network))
        self._index_failures()
        self._scale_traffic()

        # A node has two ends: u where its lightpaths start, and n + u where they stop. n stands for no limit.
        def capped(limit: int | None) -> int:
            return n if limit is None else min(limit, n)

        self.transceivers = [
            [capped(transceiver_limit(network, name, kind, k + 1)) for k in range(self.wavelengths)]
            for kind in TRANSCEIVER_KINDS
            for name in self.names
        ]
        self.degree = [capped(degree_limit(network, name)) for name in self.names] * 2

    def _reach_matrix(self, reach: Reach) -> Flags:
        rows: dict[frozenset[str], Flags] = {}
        for part in {reach.of(name) for name in self.names}:
            rows[part] = np.array([name in part for name in self.names])
        return np.array([rows[reach.of(name)] for name in self.names], dtype=bool).reshape(self.n, self.n)

    def _index_failures(self) -> None:
        number = {fibre: i for i, fibre in enumerate(fibre for link in self.network.links for fibre in link.fibres)}
        self.failures = failures_to_survive(self.network)
        self.failures_of = [0] * len(number)
        """For each fibre, the failures that darken it."""
        self.splitting: dict[int, Flags] = {}
        """For each failure that cuts some node off from another, who still reaches whom."""
        for f, failure in enumerate(self.failures):
            for fibre in failure.fibres:
                self.failures_of[number[fibre]] |= 1 << f
            reach = Reach(self.network, failure.fibres)
            ends = ((start, self.network.link_by_id[link].other_end(start)) for link, start in failure.fibres)
            if any(end not in reach.of(start) for start, end in ends):
                self.splitting[f] = self._reach_matrix(reach)
        self.splitting_mask = sum(1 << f for f in self.splitting)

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

    def unavoidable(self, u: int, v: int) -> int:
        """The failures that cut u off from v, whatever the route."""
        return sum(1 << f for f, reach in self.splitting.items() if not reach[u, v])

    @cached_property
    def forbidden_transit(self) -> Flags | None:
        """[pair, source]: that source may not use that lightpath, as it leads back across a bridge. None if all may."""
        if not self.splitting:
            return None
        reach = np.array(list(self.splitting.values()), dtype=np.float32)
        forbidden_transit = np.empty((self.n, self.n, self.n), dtype=bool)
        for v in range(self.n):
            reaches_v = np.ascontiguousarray(reach[:, :, v])
            forbidden_transit[:, v, :] = (1 - reaches_v).T @ reaches_v > 0
        return forbidden_transit.reshape(-1, self.n)

    @cached_property
    def shortest_km(self) -> Floats:
        return self.distances(self.km)

    @cached_property
    def shortest_hops(self) -> Floats:
        return self.distances([1.0] * len(self.km))

    def distances(self, lengths: Sequence[float]) -> Floats:
        distance = np.full((self.n, self.n), np.inf)
        np.fill_diagonal(distance, 0)
        np.minimum.at(distance, (np.array(self.tail, dtype=int), np.array(self.head, dtype=int)), lengths)
        for via in range(self.n):
            np.minimum(distance, distance[:, via, None] + distance[via], out=distance)
        return distance

    @cached_property
    def possible(self) -> Flags:
        """The pairs that might have a lightpath on some route. It errs toward yes, so bounds built on it hold."""
        equipped = np.minimum(np.sum(self.transceivers, axis=1), self.degree) > 0
        lit = np.array(self.transceivers, dtype=np.float32) > 0
        possible = self.connected & ~np.eye(self.n, dtype=bool) & (lit[: self.n] @ lit[self.n :].T)
        possible &= equipped[: self.n, None] & equipped[self.n :]
        return possible & (self.shortest_km <= self.reach_km)

    @property
    def reach_km(self) -> float:
        return np.inf if self.settings.reach_km is None else self.settings.reach_km + 1e-6

    def ends(self, pair: int) -> tuple[int, int]:
        u, v = divmod(pair, self.n)
        return u, self.n + v
