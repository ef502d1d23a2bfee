"""Which lightpaths use which fibres and channels."""

from collections import defaultdict
from collections.abc import Iterable

from wdmgui.design.model import Design
from wdmgui.network.model import Fibre, Network, fibres_along

Channel = tuple[Fibre, int]
"""One wavelength on one fibre."""


class ChannelUse:
    """An index of a design's paths. The routes must be sound; nothing else is assumed."""

    def __init__(self, network: Network, design: Design) -> None:
        self.network, self.design = network, design
        self.primary: dict[int, tuple[Channel, ...]] = {}
        """Lightpath id to the channels of its primary, in order."""
        self.backup: dict[int, tuple[Channel, ...]] = {}
        """The same for backups. A lightpath without one is absent."""
        one_copy: dict[Fibre, Fibre] = {}  # fewer objects make for shorter pauses of the garbage collector
        for lightpath in design.lightpaths:
            for channels, path in ((self.primary, lightpath.primary), (self.backup, lightpath.backup)):
                if path:
                    fibres = fibres_along(network, lightpath.source, path.links)
                    shared = (one_copy.setdefault(fibre, fibre) for fibre in fibres)
                    channels[lightpath.id] = tuple(zip(shared, path.link_wavelengths, strict=True))
        self.primaries_on = _inverted(self.primary)
        """Channel to the lightpaths whose primary uses it: one, in a valid design."""
        self.backups_on = _inverted(self.backup)
        """Channel to the lightpaths whose backup reserves it."""
        self._primaries_through = _by_fibre(self.primaries_on)
        self._backups_through = _by_fibre(self.backups_on)

    def primaries_hit(self, dark: Iterable[Fibre]) -> set[int]:
        return {i for fibre in dark for i in self._primaries_through.get(fibre, ())}

    def backups_hit(self, dark: Iterable[Fibre]) -> set[int]:
        return {i for fibre in dark for i in self._backups_through.get(fibre, ())}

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

    @property
    def channels_saved(self) -> int:
        """How many more spare channels the same routes would need without sharing."""
        return sum(len(backups) - 1 for backups in self.backups_on.values())


def _inverted(paths: dict[int, tuple[Channel, ...]]) -> dict[Channel, list[int]]:
    users = defaultdict(list)
    for lightpath, channels in paths.items():
        for channel in channels:
            users[channel].append(lightpath)
    return dict(users)


def _by_fibre(users: dict[Channel, list[int]]) -> dict[Fibre, list[int]]:
    through: dict[Fibre, list[int]] = defaultdict(list)
    for (fibre, _), lightpaths in users.items():
        through[fibre] += lightpaths
    return dict(through)
