"""What paths have taken, and what that leaves open to one more: the one record of free channels outside the engine.

A set of wavelengths is an integer, with bit k for λk.
"""

import copy
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Self

from wdmgui.design.channels import Channel, Transceiver, channels_of, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import Fibre, Network, fibres_along, transceiver_limit
from wdmgui.network.pins import Pin, PinnedPath

Path = OpticalPath | PinnedPath


def masks_of(channels: Iterable[Channel]) -> dict[Fibre, int]:
    masks: dict[Fibre, int] = {}
    for fibre, k in channels:
        masks[fibre] = masks.get(fibre, 0) | 1 << k
    return masks


def missing_transceivers(network: Network, node: str, kind: str) -> int:
    """The wavelengths on which a node has no "transmitters", or no "receivers"."""
    stated = getattr(network.node_by_id[node], kind)
    if isinstance(stated, tuple):
        return sum(1 << k for k, limit in enumerate(stated, 1) if limit == 0)
    if transceiver_limit(network, node, kind, 1) == 0:
        return ALL_WAVELENGTHS
    return 0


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
        self._ends_at_rest: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
        """By node and kind of transceiver, then by wavelength: how many are in use while nothing has failed."""
        self._ends_in_failure: dict[Transceiver, Counter[Failure]] = defaultdict(Counter)
        """How many more, or fewer, are in use in each failure."""
        self._limits: dict[Transceiver, int] = {}
        """Of those that are counted. Transceivers without a limit are not."""
        for lightpath in lightpaths:
            self.add(lightpath)

    def copy(self) -> Self:
        other = copy.copy(self)
        other._working = copy.copy(self._working)
        other._spare = copy.copy(self._spare)
        other._sharers = self._sharers.copy()
        other._lit_by = {failure: copy.copy(lit) for failure, lit in self._lit_by.items()}
        other._ends_at_rest = defaultdict(dict, {end: ks.copy() for end, ks in self._ends_at_rest.items()})
        other._ends_in_failure = defaultdict(Counter, {end: ks.copy() for end, ks in self._ends_in_failure.items()})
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

    def for_primary(self, source: str, target: str | None, links: Sequence[str] = ()) -> OpenChannels:
        """What is open to a new primary. The more of its `links` are known, the more transceivers may be."""
        hitting = self.survival.hitting(fibres_along(self.network, source, links))
        first = self._idle_for_primary(source, "transmitters", hitting)
        last = ALL_WAVELENGTHS if target is None else self._idle_for_primary(target, "receivers", hitting)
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
            self._idle_in(lightpath.source, "transmitters", threats),
            self._idle_in(lightpath.target, "receivers", threats),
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
        for node, kind, k in transceivers_of(lightpath, path):
            limit = transceiver_limit(self.network, node, kind, k)
            if limit is None:
                continue
            self._limits[node, kind, k] = limit
            counts = self._ends_at_rest[node, kind]
            counts[k] = counts.get(k, 0) + at_rest
            for failure in failures:
                self._ends_in_failure[node, kind, k][failure] += in_failure

    def _idle_for_primary(self, node: str, kind: str, hitting: Collection[Failure]) -> int:
        """The wavelengths with a transceiver to spare at rest, and in every failure but those `hitting` the path."""
        full = missing_transceivers(self.network, node, kind)
        for k, at_rest in self._ends_at_rest[node, kind].items():
            idle = self._limits[node, kind, k] - at_rest
            if idle <= 0:
                full |= 1 << k
                continue
            changes = self._ends_in_failure.get((node, kind, k))
            if changes and any(added >= idle and failure not in hitting for failure, added in changes.items()):
                full |= 1 << k
        return ~full

    def _idle_in(self, node: str, kind: str, failures: Collection[Failure]) -> int:
        """The wavelengths with a transceiver to spare in each of these failures."""
        full = missing_transceivers(self.network, node, kind)
        for k, at_rest in self._ends_at_rest[node, kind].items():
            changes = self._ends_in_failure[node, kind, k]
            idle = self._limits[node, kind, k] - at_rest
            for failure in failures:
                if changes.get(failure, 0) >= idle:
                    full |= 1 << k
                    break
        return ~full
