"""Which lightpaths use which fibres and channels."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypeVar

from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.network.model import Fibre, Network, fibres_along
from wdmgui.network.pins import Pin, PinnedPath

Channel = tuple[Fibre, int]
"""One wavelength on one fibre."""
Transceiver = tuple[str, str, int]
"""A node, "transmitters" or "receivers", and a wavelength."""
_Part = TypeVar("_Part", Fibre, Channel)


def channels_of(network: Network, source: str, path: OpticalPath | PinnedPath) -> tuple[Channel, ...]:
    """Empty where a pin leaves the wavelength open."""
    return tuple(zip(fibres_along(network, source, path.links), path.link_wavelengths, strict=False))


def transceivers_of(lightpath: Lightpath | Pin, path: OpticalPath | PinnedPath) -> tuple[Transceiver, Transceiver]:
    """The transmitter and the receiver that a path takes. Its wavelength must be stated."""
    wavelengths = path.link_wavelengths
    return (lightpath.source, "transmitters", wavelengths[0]), (lightpath.target, "receivers", wavelengths[-1])


class PathUse:
    """An index of the paths of lightpaths or pins, given by id. The routes must be sound; nothing else is assumed."""

    def __init__(self, network: Network, lightpaths: Mapping[int, Lightpath | Pin]) -> None:
        self.network = network
        self.lightpaths = lightpaths
        self.primary_route, self.primary = self._indexed("primary")
        """Lightpath id to the fibres, and to the channels, of its primary. Without a wavelength it has no channels."""
        self.backup_route, self.backup = self._indexed("backup")
        """The same for backups. A lightpath without one is absent."""
        self.primaries_on = _inverted(self.primary)
        """Channel to the lightpaths whose primary uses it: one, in a valid design."""
        self.backups_on = _inverted(self.backup)
        """Channel to the lightpaths whose backup reserves it."""
        self._primaries_through = _inverted(self.primary_route)
        self._backups_through = _inverted(self.backup_route)

    def _indexed(self, role: str) -> tuple[dict[int, tuple[Fibre, ...]], dict[int, tuple[Channel, ...]]]:
        routes = {}
        channels = {}
        one_copy: dict[Fibre, Fibre] = {}  # fewer objects make for shorter pauses of the garbage collector
        for i, lightpath in self.lightpaths.items():
            if path := getattr(lightpath, role):
                fibres = fibres_along(self.network, lightpath.source, path.links)
                routes[i] = tuple(one_copy.setdefault(fibre, fibre) for fibre in fibres)
                channels[i] = tuple(zip(routes[i], path.link_wavelengths, strict=False))
        return routes, channels

    def primaries_hit(self, dark: Iterable[Fibre]) -> set[int]:
        return {i for fibre in dark for i in self._primaries_through.get(fibre, ())}

    def backups_hit(self, dark: Iterable[Fibre]) -> set[int]:
        return {i for fibre in dark for i in self._backups_through.get(fibre, ())}

    def lost_to(self, failure_fibres: frozenset[Fibre]) -> set[int]:
        """The lightpaths that have no whole path while these fibres are dark."""
        return self.primaries_hit(failure_fibres) - (self.backup.keys() - self.backups_hit(failure_fibres))

    def sharers(self, lightpath: int) -> list[int]:
        """The other lightpaths whose backups share a channel with this one's."""
        return sorted({i for channel in self.backup.get(lightpath, ()) for i in self.backups_on[channel]} - {lightpath})

    @property
    def working_channels(self) -> int:
        return len(self.primaries_on)

    @property
    def spare_channels(self) -> int:
        """Channels that only backups use. On a bridge a backup may ride its own primary's channel."""
        return len(self.backups_on.keys() - self.primaries_on.keys())


class ChannelUse(PathUse):
    """The index of a design's paths."""

    def __init__(self, network: Network, design: Design) -> None:
        super().__init__(network, design.lightpath_by_id)
        self.design = design


def channels_taken(network: Network, design: Design) -> int:
    """The working and the spare channels together. The routes must be sound."""
    use = ChannelUse(network, design)
    return use.working_channels + use.spare_channels


def _inverted(paths: Mapping[int, tuple[_Part, ...]]) -> dict[_Part, list[int]]:
    users = defaultdict(list)
    for lightpath, parts in paths.items():
        for part in parts:
            users[part].append(lightpath)
    return dict(users)
