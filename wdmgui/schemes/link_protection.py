"""Shared link protection: a detour round each link of each primary."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.model import OpticalPath
from wdmgui.design.path_search import PathSearch
from wdmgui.design.reservations import Reservations, channels_of
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, route_km
from wdmgui.schemes.model import Detour, Recovery, Reroute


class LinkProtection:
    """Detours on the primary's wavelength, which they leave only at converters. Shortest primaries go first.

    A lightpath gets a detour for every link that can have one, or none at all. No detour helps when a node on the
    primary fails.
    """

    def __init__(self, use: ChannelUse, checkpoint: Callable[[], None]) -> None:
        self._use, self._network = use, use.network
        self._search, self._taken = PathSearch(use.network), Reservations(use.network, use.design.lightpaths)
        self._detours: dict[Channel, tuple[Detour, tuple[Channel, ...]]] = {}
        """By the primary's channel that it stands in for."""
        for i in sorted(use.primary, key=lambda i: len(use.primary[i])):
            checkpoint()
            self._protect(i)
        self.spare_channels = self._taken.spare_channels
        del self._search, self._taken  # what is left can be sent to another process

    def reserved(self, i: int) -> tuple[Detour, ...]:
        return tuple(self._detours[channel][0] for channel in self._use.primary[i] if channel in self._detours)

    def play(self, failures: Sequence[Failure]) -> Recovery:
        dark = frozenset().union(*(failure.fibres for failure in failures))
        hit = dict.fromkeys(i for failure in failures for i in sorted(self._use.primaries_hit(failure.fibres)))
        lit: set[Channel] = set()
        rerouted = {i: reroute for i in hit if (reroute := self._looped(i, dark, lit))}
        return Recovery(rerouted, frozenset(hit.keys() - rerouted.keys()))

    def _protect(self, i: int) -> None:
        network, found = self._network, {}
        primary_km = route_km(network, self._use.design.lightpath_by_id[i].primary.links)
        for (link, start), k in self._use.primary[i]:
            end = network.link_by_id[link].other_end(start)
            if not (threats := self._taken.survival.threats(start, end, [(link, start)])):
                continue  # a bridge
            first, last = (-1 if network.node_by_id[node].converter else 1 << k for node in (start, end))
            usable = replace(self._taken.for_spare(threats), first=first, last=last)
            if not (path := self._search.cheapest(start, end, usable, primary_km - route_km(network, [link]))):
                break
            channels = channels_of(network, start, path)
            self._taken.reserve(channels, threats)
            found[(link, start), k] = Detour(start, path), channels, threats
        else:
            self._detours |= {cut: (detour, channels) for cut, (detour, channels, _) in found.items()}
            return
        for _, channels, threats in found.values():
            self._taken.reserve(channels, threats, -1)

    def _looped(self, i: int, dark: frozenset[Fibre], lit: set[Channel]) -> Reroute | None:
        """The primary with a detour round each dark link. Its channels are added to `lit`."""
        detours: list[Detour] = []
        whole: list[Channel] = []
        for channel in self._use.primary[i]:
            if channel[0] not in dark:
                whole.append(channel)
            elif channel in self._detours:
                detours.append(self._detours[channel][0])
                whole += self._detours[channel][1]
            else:
                return None
        if len(set(whole)) < len(whole) or not lit.isdisjoint(whole) or any(fibre in dark for fibre, _ in whole):
            return None
        path = OpticalPath.over([link for (link, _), _ in whole], [k for _, k in whole])
        reach = self._network.settings.reach_km
        if reach is not None and route_km(self._network, path.links) > reach + 1e-6:
            return None
        lit.update(whole)
        return Reroute(path, tuple(detours))
