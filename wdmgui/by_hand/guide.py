"""Help while a path is drawn: where it may go, and which wavelengths are still free along it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from wdmgui.design.model import OpticalPath
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels, PathSearch, wavelengths_in
from wdmgui.design.reservations import Reservations
from wdmgui.design.violations import sound_pins
from wdmgui.design.wording import nodes_along
from wdmgui.network.model import Network, fibres_along
from wdmgui.network.pins import Pin, PinnedPath


class PathGuide:
    """Advises on one path among the network's pins. It forbids nothing: a broken rule is allowed, and shown.

    For a primary give its `source`. For a backup give its `primary` too. `editing` is the number of the pin that the
    path belongs to, if that is in the network already. Routes are link ids from the source on, and have no loop.
    """

    def __init__(
        self, network: Network, source: str, primary: PinnedPath | None = None, *, editing: int | None = None
    ) -> None:
        self._network = network
        self._source = source
        self._search = PathSearch(network)
        self._taken = Reservations(network, (pin for number, pin in sound_pins(network).items() if number != editing))
        self._protect(primary)

    def about(self, primary: PinnedPath | None) -> "PathGuide":
        """The guide for the backup of `primary`, or with None for the primary. It spares indexing the pins again."""
        other = copy(self)
        other._protect(primary)
        return other

    def _protect(self, primary: PinnedPath | None) -> None:
        self._pin: Pin | None = None
        if primary:
            target = nodes_along(self._network, self._source, primary.links)[-1]
            self._pin = Pin(self._source, target, primary)
        threats = self._taken.threats(self._pin) if self._pin else []
        self._at_risk = frozenset().union(*(failure.fibres for failure in threats))

    @property
    def needs_backup(self) -> bool:
        """Whether a failure can take the primary and leave its ends connected."""
        return bool(self._at_risk)

    def usable_links(self) -> set[str]:
        """The links with a fibre that cannot fail together with the primary."""
        return {link.id for link in self._network.links if not self._at_risk.issuperset(link.fibres)}

    def extended(self, links: Sequence[str], node: str) -> tuple[str, ...] | None:
        """The route after a click on `node`: cut back to it, or led on to it the shortest way. None if there is none.

        A neighbour is reached by the link to it; otherwise, and among parallel links, a way that is free is preferred.
        """
        visited = nodes_along(self._network, self._source, links)
        if node in visited:
            return tuple(links[: visited.index(node)])
        here = visited[-1]
        behind = set(visited[:-1])
        direct = {link.id for link in self._network.links if {link.a, link.b} == {here, node}}
        allowed = direct or {link.id for link in self._network.links if behind.isdisjoint((link.a, link.b))}
        anywhere = PathSearch(self._network.with_settings(reach_km=None))
        free = self._open(links, False).on
        for channels in (
            OpenChannels(lambda fibre: free(fibre) if fibre[0] in allowed else 0),
            OpenChannels(lambda fibre: ALL_WAVELENGTHS if fibre[0] in allowed and fibre not in self._at_risk else 0),
            OpenChannels(lambda fibre: ALL_WAVELENGTHS if fibre[0] in allowed else 0),
        ):
            if path := anywhere.cheapest(here, node, channels):
                return (*links, *path.links)
        return None

    def free_wavelengths(self, links: Sequence[str], *, finished: bool = False) -> list[int]:
        """The wavelengths on which light can reach the end of `links`. If that is `finished`, it needs a receiver."""
        channels = self._open(links, finished)
        free = channels.first
        for hop, fibre in enumerate(fibres_along(self._network, self._source, links)):
            _, start = fibre
            light_arrives = hop > 0 and free & self._search.every_wavelength
            if light_arrives and self._network.node_by_id[start].converter:
                free = channels.on(fibre)
            else:
                free &= channels.on(fibre)
        return list(wavelengths_in(free & channels.last & self._search.every_wavelength))

    def coloured(self, links: Sequence[str], preferred: int | None = None) -> PinnedPath:
        """The finished path: on `preferred` if that is free, else on free wavelengths, sharing what it can.

        Where none is free it takes the wavelength with the fewest clashes, and `pin_violations` names them.
        """
        channels = self._open(links, True)
        fibres = fibres_along(self._network, self._source, links)
        if preferred and preferred in self._every() and channels.admit(fibres, [preferred] * len(links)):
            return PinnedPath(tuple(links), preferred)
        if path := self._search.along(self._source, links, channels):
            return _pinned(path)
        masks = [channels.first, channels.last, *map(channels.on, fibres)]

        def places_free(wavelength: int) -> int:
            return sum(mask >> wavelength & 1 for mask in masks)

        return PinnedPath(tuple(links), max(self._every(), key=places_free))

    def suggested_backup(self) -> PinnedPath | None:
        """The backup that needs the fewest new channels, or None where there is no room for one."""
        assert self._pin
        path = self._search.cheapest(self._source, self._pin.target, self._taken.for_backup(self._pin))
        return _pinned(path) if path else None

    def _every(self) -> range:
        return range(1, self._network.settings.wavelengths + 1)

    def _open(self, links: Sequence[str], finished: bool) -> OpenChannels:
        if self._pin:
            channels = self._taken.for_backup(self._pin)
            return channels if finished else replace(channels, last=-1)
        end = nodes_along(self._network, self._source, links)[-1]
        return self._taken.for_primary(self._source, end if finished else None, links)


def _pinned(path: OpticalPath) -> PinnedPath:
    return PinnedPath.over(path.links, path.link_wavelengths)
