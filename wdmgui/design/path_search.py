"""The cheapest path over the channels that are open to it. A set of wavelengths is an integer, with bit k for λk."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from wdmgui.design.model import OpticalPath
from wdmgui.network.model import Fibre, Network, fibres_along

ALL_WAVELENGTHS = -1

# A new channel costs 1. These only break ties, in this order.
_PER_LINK = 1e-3
_PER_CONVERSION = 1e-4
_PER_KM = 1e-10
_PER_KM_WHERE_LENGTH_COMES_FIRST = 1e6


def wavelengths_in(mask: int) -> Iterator[int]:
    """From the lowest up."""
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


@dataclass(frozen=True)
class OpenChannels:
    """The wavelengths that one path may take: on each fibre, and as its first and its last."""

    on: Callable[[Fibre], int]
    reserved: Callable[[Fibre], int] = lambda _: 0
    """Those that are set aside already, and so cost nothing more."""
    first: int = ALL_WAVELENGTHS
    last: int = ALL_WAVELENGTHS

    def admit(self, fibres: Sequence[Fibre], wavelengths: Sequence[int]) -> bool:
        ends = self.first >> wavelengths[0] & self.last >> wavelengths[-1] & 1
        return bool(ends) and all(self.on(fibre) >> k & 1 for fibre, k in zip(fibres, wavelengths, strict=True))


class _Label(NamedTuple):
    """A way to reach `node`, which costs the same on each of `wavelengths`."""

    node: str
    wavelengths: int
    km: float
    visited: int
    link: str = ""
    before: "_Label | None" = None


class PathSearch:
    """Dijkstra's algorithm on all wavelengths at once. Paths have no loop, keep the reach, and convert where they may.

    It is exact without converters. With them it can miss a path, as it keeps one way to each node and wavelength.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self.every_wavelength = (2 << network.settings.wavelengths) - 2
        self._bit = {node: 1 << place for place, node in enumerate(network.node_by_id)}
        self._converters = {node.id for node in network.nodes if node.converter}
        self._onward: dict[str, list[tuple[Fibre, str, float]]] = {node: [] for node in network.node_by_id}
        for link in network.links:
            for fibre in link.fibres:
                self._onward[fibre[1]].append((fibre, link.other_end(fibre[1]), link.km or 0.0))

    def cheapest(self, source: str, target: str, channels: OpenChannels, spent_km: float = 0.0) -> OpticalPath | None:
        """The path with the fewest new channels, on the lowest wavelength. `spent_km` of the reach are used up."""
        reach = self._network.settings.reach_km
        if reach is None:
            return self._search(source, target, channels, float("inf"), _PER_KM)
        left = reach - spent_km + 1e-6
        # A cheap way that is too long can hide a dearer one that is short enough, so length gets a turn too.
        cheapest = self._search(source, target, channels, left, _PER_KM)
        return cheapest or self._search(source, target, channels, left, _PER_KM_WHERE_LENGTH_COMES_FIRST)

    def shortest(self, source: str, target: str, channels: OpenChannels) -> OpticalPath | None:
        """The shortest path by the network's `route_metric`, where no channel is reserved already."""
        settings = self._network.settings
        if settings.route_metric == "hops":
            return self.cheapest(source, target, channels)
        most_km = float("inf") if settings.reach_km is None else settings.reach_km + 1e-6
        return self._search(source, target, channels, most_km, _PER_KM_WHERE_LENGTH_COMES_FIRST)

    def along(self, source: str, links: Sequence[str], channels: OpenChannels) -> OpticalPath | None:
        """The cheapest wavelengths for a given route, however long it is."""
        fibres = fibres_along(self._network, source, links)
        on_route = replace(channels, on=lambda fibre: channels.on(fibre) if fibre in fibres else 0)
        target = self._network.link_by_id[links[-1]].other_end(fibres[-1][1])
        return self._search(source, target, on_route, float("inf"), _PER_KM)

    def _search(
        self, source: str, target: str, channels: OpenChannels, most_km: float, per_km: float
    ) -> OpticalPath | None:
        if not channels.last & self.every_wavelength:
            return None
        settled = dict.fromkeys(self._bit, 0)
        order = count()
        start = _Label(source, channels.first & self.every_wavelength, 0.0, self._bit[source])
        heap = [(0.0, next(order), start)]
        while heap:
            cost, _, label = heapq.heappop(heap)
            fresh = label.wavelengths & ~settled[label.node]
            if not fresh:
                continue
            settled[label.node] |= fresh
            if label.node == target:
                if fresh & channels.last:
                    return _path_to(label, fresh & channels.last)
                continue
            leaving = [(fresh, cost)]
            if label.before and label.node in self._converters:
                leaving.append((self.every_wavelength & ~label.wavelengths, cost + _PER_CONVERSION))
            for fibre, onward, km in self._onward[label.node]:
                if label.visited & self._bit[onward] or label.km + km > most_km:
                    continue
                usable = channels.on(fibre) & ~settled[onward]
                visited = label.visited | self._bit[onward]
                for wavelengths, so_far in _priced(leaving, usable, channels.reserved(fibre)):
                    reached = _Label(onward, wavelengths, label.km + km, visited, fibre[0], label)
                    heapq.heappush(heap, (so_far + per_km * km, next(order), reached))
        return None


def _priced(leaving: list[tuple[int, float]], usable: int, reserved: int) -> list[tuple[int, float]]:
    """The wavelengths that can cross one more fibre, with their costs: those that are reserved there are cheaper."""
    priced = []
    for wavelengths, cost in leaving:
        if wavelengths & usable & reserved:
            priced.append((wavelengths & usable & reserved, cost + _PER_LINK))
        if wavelengths & usable & ~reserved:
            priced.append((wavelengths & usable & ~reserved, cost + (1 + _PER_LINK)))
    return priced


def _path_to(label: _Label, arriving: int) -> OpticalPath:
    links = []
    wavelengths = []
    k = next(wavelengths_in(arriving))
    while label.before:
        if not label.wavelengths >> k & 1:  # it was converted at this node
            k = next(wavelengths_in(label.wavelengths))
        links.append(label.link)
        wavelengths.append(k)
        label = label.before
    return OpticalPath.over(links[::-1], wavelengths[::-1])
