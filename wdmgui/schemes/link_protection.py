"""Shared link protection: a loop round each link of each primary, on the primary's wavelength."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from wdmgui.design.channels import Channel, ChannelUse, channels_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.outage import Detour, Outage, OutagePlayer, Reroute, dark_fibres
from wdmgui.design.path_search import ALL_WAVELENGTHS, PathSearch, wavelengths_in
from wdmgui.design.reservations import Reservations
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, Network, fibres_along, route_km
from wdmgui.schemes.path_protection import longest_first


class Loop(NamedTuple):
    """The way round one link of one primary."""

    detour: Detour
    channels: tuple[Channel, ...]
    threats: list[Failure]
    """The failures that light it."""


Loops = dict[Channel, Loop]
"""By the primary's channel that each stands in for."""


class LoopPlan:
    """Lightpaths on given primary routes, whose loops are being chosen.

    A loop leaves its wavelength only at converters.
    A lightpath gets a loop for every link that can have one, or none at all. No loop helps when a node fails.
    """

    def __init__(self, network: Network, lightpaths: Iterable[Lightpath] = ()) -> None:
        """The `lightpaths` keep their wavelengths, and get their loops shortest primary first."""
        self.network = network
        self.lightpaths = {lightpath.id: replace(lightpath, backup=None) for lightpath in lightpaths}
        self.loops: Loops = {}
        self._taken = Reservations(network, self.lightpaths.values())
        self._search = PathSearch(network)
        for lightpath in sorted(self.lightpaths.values(), key=lambda each: len(each.primary.links)):
            self.loops |= self._reserve_loops(lightpath) or {}

    def add_on_best_wavelength(self, lightpath: Lightpath, tries: int) -> bool:
        """Add a lightpath on the wavelength where its loops need the fewest new channels. False if none is free.

        The lowest `tries` free wavelengths are tried, and further ones until one has room for the loops.
        """
        best: tuple[int, Lightpath] | None = None
        primaries = self._free_primaries(lightpath)
        for number, primary in enumerate(primaries, 1):
            candidate = replace(lightpath, primary=primary, backup=None)
            spare = self._spare_count_with(candidate)
            if spare is not None and (best is None or spare < best[0]):
                best = spare, candidate
            if best and (number >= tries or best[0] == self._taken.spare_count):
                break
        if best:
            self._add(best[1])
        elif primaries:
            self._add(replace(lightpath, primary=primaries[0], backup=None))
        return bool(primaries)

    def _add(self, lightpath: Lightpath) -> None:
        self.lightpaths[lightpath.id] = lightpath
        self._taken.add(lightpath)
        self.loops |= self._reserve_loops(lightpath) or {}

    def _free_primaries(self, lightpath: Lightpath) -> list[OpticalPath]:
        """The primary's route on each free wavelength, up to the first one above all that are in use."""
        links = lightpath.primary.links
        channels = self._taken.for_primary(lightpath.source, lightpath.target, links)
        free = channels.first & channels.last & self._search.every_wavelength
        for fibre in fibres_along(self.network, lightpath.source, links):
            free &= channels.on(fibre)
        in_use = (1 << self._taken.highest_wavelength + 1) - 1
        wavelengths = [*wavelengths_in(free & in_use), *islice(wavelengths_in(free & ~in_use), 1)]
        if wavelengths:
            return [OpticalPath(links, k) for k in wavelengths]
        converted = self._search.along(lightpath.source, links, channels)
        return [converted] if converted else []

    def _spare_count_with(self, lightpath: Lightpath) -> int | None:
        """None if its loops find no room."""
        self._taken.add(lightpath)
        loops = self._reserve_loops(lightpath)
        count = self._taken.spare_count
        self._release(loops or {})
        self._taken.release_primary(lightpath, lightpath.primary)
        return None if loops is None else count

    def _reserve_loops(self, lightpath: Lightpath) -> Loops | None:
        """The lightpath's loops; or None, and nothing is reserved, if one of them finds no room."""
        network = self.network
        primary_km = route_km(network, lightpath.primary.links)
        loops: Loops = {}
        for (link, start), k in channels_of(network, lightpath.source, lightpath.primary):
            end = network.link_by_id[link].other_end(start)
            threats = self._taken.survival.threats(start, end, [(link, start)])
            if not threats:
                continue  # a bridge
            usable = replace(self._taken.for_spare(threats), first=self._allowed(start, k), last=self._allowed(end, k))
            path = self._search.cheapest(start, end, usable, primary_km - route_km(network, [link]))
            if path is None:
                self._release(loops)
                return None
            loop = loops[(link, start), k] = Loop(Detour(start, path), channels_of(network, start, path), threats)
            self._taken.reserve(loop.channels, threats)
        return loops

    def _allowed(self, node: str, k: int) -> int:
        return ALL_WAVELENGTHS if self.network.node_by_id[node].converter else 1 << k

    def _release(self, loops: Loops) -> None:
        for loop in loops.values():
            self._taken.release(loop.channels, loop.threats)


def loops_on_new_wavelengths(network: Network, lightpaths: Sequence[Lightpath], searches: int) -> LoopPlan | None:
    """Choose each primary's wavelength for its loops, in about so many `searches`. None if a primary finds no room."""
    links = max(1, sum(len(lightpath.primary.links) for lightpath in lightpaths))
    tries = max(1, searches // links)
    plan = LoopPlan(network)
    for lightpath in longest_first(lightpaths):
        if not plan.add_on_best_wavelength(lightpath, tries):
            return None
    return plan


class LinkProtection(OutagePlayer):
    """Plays failures against the loops."""

    detour_name = "loop"
    has_one_fallback = False
    work_per_lightpath = 8

    def __init__(self, use: ChannelUse, loops: Loops) -> None:
        super().__init__(use)
        self._loops = loops

    @property
    def spare_channels(self) -> frozenset[Channel]:
        return frozenset(channel for loop in self._loops.values() for channel in loop.channels)

    def reserved(self, i: int) -> tuple[Detour, ...]:
        return tuple(self._loops[channel].detour for channel in self.use.primary[i] if channel in self._loops)

    def needed(self, i: int, dark: Set[Fibre]) -> tuple[Detour, ...]:
        cut = [channel for channel in self.use.primary[i] if channel[0] in dark]
        return tuple(self._loops[channel].detour for channel in cut if channel in self._loops)

    def order_matters(self, outage: Outage) -> bool:
        return bool(outage.lost)

    def reroute(self, hit: list[int], failures: Sequence[Failure]) -> dict[int, Reroute]:
        dark = dark_fibres(failures)
        reach = self.use.network.settings.reach_km
        lit: set[Channel] = set()
        rerouted = {}
        for i in hit:
            channels = self._looped_channels(i, dark)
            if not channels or not lit.isdisjoint(channels):
                continue
            path = OpticalPath.over([link for (link, _), _ in channels], [k for _, k in channels])
            if reach is None or route_km(self.use.network, path.links) <= reach + 1e-6:
                lit.update(channels)
                rerouted[i] = Reroute(path, self.needed(i, dark))
        return rerouted

    def _looped_channels(self, i: int, dark: frozenset[Fibre]) -> list[Channel]:
        """The primary with a loop round each dark link. Empty if a loop is missing or dark, or two need one channel."""
        channels: list[Channel] = []
        for channel in self.use.primary[i]:
            if channel[0] not in dark:
                channels.append(channel)
            elif channel in self._loops:
                channels += self._loops[channel].channels
            else:
                return []
        if len(set(channels)) < len(channels) or any(fibre in dark for fibre, _ in channels):
            return []
        return channels
