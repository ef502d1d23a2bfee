"""What paths have taken, and what that leaves open to one more: the one record of free channels outside the engine.

A set of wavelengths is an integer, with bit k for λk.
"""

import copy
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Self

from wdmgui.design.channels import Channel, channels_of, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels
from wdmgui.design.transceivers import End, Transceivers
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import Fibre, Network, fibres_along
from wdmgui.network.pins import Pin, PinnedPath

Path = OpticalPath | PinnedPath


def masks_of(channels: Iterable[Channel]) -> dict[Fibre, int]:
    masks: dict[Fibre, int] = {}
    for fibre, k in channels:
        masks[fibre] = masks.get(fibre, 0) | 1 << k
    return masks


class Reservations:
    """The channels and transceivers of primaries and backups, under the network's rules for sharing.

    Paths must be sound. They may clash, but then none may be released.
    """

    def __init__(self, network: Network, lightpaths: Iterable[Lightpath | Pin] = ()) -> None:
        self.network = network
        self.survival = Survival(network)
        self._working: dict[Fibre, int] = defaultdict(int)
        self._spare: dict[Fibre, int] = defaultdict(int)
        self._sharers: Counter[Channel] = Counter()
        self._lit_by: dict[Failure, dict[Fibre, int]] = {each: defaultdict(int) for each in self.survival.failures}
        """For each failure, the spare channels that it lights."""
        self._transceivers: dict[End, Transceivers] = {}
        for lightpath in lightpaths:
            self.add(lightpath)

    def copy(self) -> Self:
        other = copy.copy(self)
        other._working = copy.copy(self._working)
        other._spare = copy.copy(self._spare)
        other._sharers = self._sharers.copy()
        other._lit_by = {failure: copy.copy(lit) for failure, lit in self._lit_by.items()}
        other._transceivers = {end: transceivers.copy() for end, transceivers in self._transceivers.items()}
        return other

    def add(self, lightpath: Lightpath | Pin) -> None:
        if lightpath.primary:
            self.add_primary(lightpath, lightpath.primary)
        if lightpath.backup:
            self.reserve_backup(lightpath, lightpath.backup)

    def add_primary(self, lightpath: Lightpath | Pin, primary: Path) -> None:
        for fibre, k in channels_of(self.network, lightpath.source, primary):
            self._working[fibre] |= 1 << k
        self._count_primary_ends(lightpath, primary, 1)

    def release_primary(self, lightpath: Lightpath | Pin, primary: Path) -> None:
        for fibre, k in channels_of(self.network, lightpath.source, primary):
            self._working[fibre] &= ~(1 << k)
        self.release_transceivers(lightpath, primary)

    def release_transceivers(self, lightpath: Lightpath | Pin, primary: Path) -> None:
        """For a primary that is cut, which keeps its channels until the repair."""
        self._count_primary_ends(lightpath, primary, -1)

    def reserve_backup(self, lightpath: Lightpath | Pin, backup: Path) -> None:
        lighting = self._lighting(lightpath, backup)
        self.reserve(channels_of(self.network, lightpath.source, backup), lighting)
        self._count_ends(lightpath, backup, 0, lighting, 1)

    def release_backup(self, lightpath: Lightpath | Pin, backup: Path) -> None:
        lighting = self._lighting(lightpath, backup)
        self.release(channels_of(self.network, lightpath.source, backup), lighting)
        self._count_ends(lightpath, backup, 0, lighting, -1)

    def occupy(self, fibres: Iterable[Fibre], k: int) -> None:
        """Light λk on these fibres. The caller counts the transceivers."""
        bit = 1 << k
        for fibre in fibres:
            self._working[fibre] |= bit

    def vacate(self, fibres: Iterable[Fibre], k: int) -> None:
        others = ~(1 << k)
        for fibre in fibres:
            self._working[fibre] &= others

    def transceivers(self, end: End) -> Transceivers:
        if end not in self._transceivers:
            self._transceivers[end] = Transceivers(self.network, end)
        return self._transceivers[end]

    def reserve(self, channels: Iterable[Channel], lighting: Collection[Failure]) -> None:
        """Set aside channels that these failures light."""
        lit_in_each = [self._lit_by[failure] for failure in lighting]
        for fibre, k in channels:
            self._sharers[fibre, k] += 1
            self._spare[fibre] |= 1 << k
            for lit in lit_in_each:
                lit[fibre] |= 1 << k

    def release(self, channels: Iterable[Channel], lighting: Collection[Failure]) -> None:
        lit_in_each = [self._lit_by[failure] for failure in lighting]
        for fibre, k in channels:
            self._sharers[fibre, k] -= 1
            if not self._sharers[fibre, k]:
                del self._sharers[fibre, k]
                self._spare[fibre] &= ~(1 << k)
            for lit in lit_in_each:
                lit[fibre] &= ~(1 << k)

    def free_on(self, fibre: Fibre) -> int:
        """The wavelengths that no primary uses and no backup has reserved."""
        return ~(self._working[fibre] | self._spare[fibre])

    def free_along(self, fibres: Iterable[Fibre]) -> int:
        """The wavelengths that are free on every one of these fibres."""
        taken = 0
        for fibre in fibres:
            taken |= self._working[fibre] | self._spare[fibre]
        return ~taken

    def working_on(self, fibre: Fibre) -> int:
        """The wavelengths that primaries use."""
        return self._working[fibre]

    def for_primary(self, source: str, target: str | None, links: Sequence[str] = ()) -> OpenChannels:
        """What is open to a new primary. The more of its `links` are known, the more transceivers may be."""
        hitting = self.survival.numbers(self.survival.hitting(fibres_along(self.network, source, links)))
        first = self.transceivers((source, "transmitters")).idle_for_primary(hitting)
        last = ALL_WAVELENGTHS
        if target is not None:
            last = self.transceivers((target, "receivers")).idle_for_primary(hitting)
        return OpenChannels(self.free_on, first=first, last=last)

    def for_backup(self, lightpath: Lightpath | Pin) -> OpenChannels:
        """What is open to the backup of a lightpath, whether or not its primary has been added."""
        assert lightpath.primary
        threats = self.threats(lightpath)
        spare = self.for_spare(threats)
        own = masks_of(channels_of(self.network, lightpath.source, lightpath.primary))
        # Where no failure can be survived, as on a bridge, the backup may ride its own primary's channel.
        rideable = {fibre: mask for fibre, mask in own.items() if not any(fibre in each.fibres for each in threats)}
        return OpenChannels(
            cache(lambda fibre: spare.on(fibre) | rideable.get(fibre, 0)),
            lambda fibre: self._spare[fibre] | own.get(fibre, 0),
            self.transceivers((lightpath.source, "transmitters")).idle_in(self.survival.numbers(threats)),
            self.transceivers((lightpath.target, "receivers")).idle_in(self.survival.numbers(threats)),
        )

    def for_spare(self, threats: Collection[Failure]) -> OpenChannels:
        """The channels that are whole, and wanted by nothing else, in each of these failures."""
        dark = frozenset().union(*(failure.fibres for failure in threats))
        if self.network.settings.protection == "dedicated":
            unshareable = [self._working, self._spare]
        else:
            unshareable = [self._working, *(self._lit_by[failure] for failure in threats)]

        def open_on(fibre: Fibre) -> int:
            if fibre in dark:
                return 0
            taken = 0
            for masks in unshareable:
                taken |= masks[fibre]
            return ~taken

        return OpenChannels(open_on, self._spare.__getitem__)

    def threats(self, lightpath: Lightpath | Pin) -> list[Failure]:
        """The failures that its backup must survive. Where there are none, it needs no backup."""
        if not lightpath.primary:
            return []
        route = fibres_along(self.network, lightpath.source, lightpath.primary.links)
        return self.survival.threats(lightpath.source, lightpath.target, route)

    def new_channels(self, channels: Iterable[Channel]) -> int:
        """How many of these nothing has taken yet."""
        return sum(self.free_on(fibre) >> k & 1 for fibre, k in channels)

    @property
    def highest_wavelength(self) -> int:
        """Of those that are used or reserved."""
        return max([1, *self._working.values(), *self._spare.values()]).bit_length() - 1

    @property
    def spare_count(self) -> int:
        return sum((spare & ~self._working[fibre]).bit_count() for fibre, spare in self._spare.items())

    def _hitting(self, source: str, path: Path | None) -> list[Failure]:
        if path is None or not self.survival.failures:
            return []
        return self.survival.hitting(fibres_along(self.network, source, path.links))

    def _lighting(self, lightpath: Lightpath | Pin, backup: Path) -> list[Failure]:
        """The failures that take the primary and spare the backup."""
        taking_backup = self._hitting(lightpath.source, backup)
        return [each for each in self._hitting(lightpath.source, lightpath.primary) if each not in taking_backup]

    def _count_primary_ends(self, lightpath: Lightpath | Pin, primary: Path, change: int) -> None:
        """A primary holds its transceivers at rest, and gives them up in each failure that hits it."""
        self._count_ends(lightpath, primary, change, self._hitting(lightpath.source, primary), -change)

    def _count_ends(
        self, lightpath: Lightpath | Pin, path: Path, at_rest: int, failures: Sequence[Failure], in_failure: int
    ) -> None:
        if not path.wavelength:
            return
        numbers = self.survival.numbers(failures)
        for node, kind, k in transceivers_of(lightpath, path):
            self.transceivers((node, kind)).count(k, at_rest, numbers, in_failure)
