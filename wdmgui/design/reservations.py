"""What paths have taken, and what that leaves open to one more. For drawing by hand and for comparing schemes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from wdmgui.design.channels import Channel, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.path_search import OpenChannels
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import Fibre, Network, fibres_along, transceiver_limit
from wdmgui.network.pins import Pin, PinnedPath

Path = OpticalPath | PinnedPath


def channels_of(network: Network, source: str, path: Path) -> tuple[Channel, ...]:
    """Empty where a pin leaves the wavelength open."""
    return tuple(zip(fibres_along(network, source, path.links), path.link_wavelengths, strict=False))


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
    return -1 if transceiver_limit(network, node, kind, 1) == 0 else 0


class Reservations:
    """The channels and transceivers of primaries and backups, under the network's rules for sharing.

    Paths must be sound. They may clash, but then none may be released.
    """

    def __init__(self, network: Network, lightpaths: Iterable[Lightpath | Pin] = ()) -> None:
        self.network, self.survival = network, Survival(network)
        self._working: dict[Fibre, int] = defaultdict(int)
        self._spare: dict[Fibre, int] = defaultdict(int)
        self._sharing: Counter[Channel] = Counter()
        self._lit: dict[Failure, dict[Fibre, int]] = defaultdict(lambda: defaultdict(int))
        # By node and kind, then by wavelength: how many are in use at rest, and how many more in each failure.
        self._in_use: dict[tuple[str, str], dict[int, Counter[Failure | None]]] = defaultdict(dict)
        for lightpath in lightpaths:
            self.add(lightpath)

    def add(self, lightpath: Lightpath | Pin) -> None:
        if path := lightpath.primary:
            for fibre, k in channels_of(self.network, lightpath.source, path):
                self._working[fibre] |= 1 << k
            self._count_ends(lightpath, path, [None], 1)
            self._count_ends(lightpath, path, self._hitting(lightpath.source, path), -1)
        if lightpath.backup:
            self.reserve_backup(lightpath, lightpath.backup)

    def reserve_backup(self, lightpath: Lightpath | Pin, backup: Path, change: int = 1) -> None:
        """With a `change` of -1, release it."""
        dead = self._hitting(lightpath.source, backup)
        lighting = [failure for failure in self._hitting(lightpath.source, lightpath.primary) if failure not in dead]
        self.reserve(channels_of(self.network, lightpath.source, backup), lighting, change)
        self._count_ends(lightpath, backup, lighting, change)

    def reserve(self, channels: Iterable[Channel], lighting: Collection[Failure], change: int = 1) -> None:
        """Set aside channels that these failures light. With a `change` of -1, release them."""
        for fibre, k in channels:
            bit = 1 << k
            self._sharing[fibre, k] += change
            self._spare[fibre] = self._spare[fibre] & ~bit | bit * bool(self._sharing[fibre, k])
            for failure in lighting:
                self._lit[failure][fibre] = self._lit[failure][fibre] & ~bit | bit * (change > 0)

    def for_primary(self, source: str, target: str | None, links: Sequence[str] = ()) -> OpenChannels:
        """What is open to a new primary. The more of its `links` are known, the more transceivers may be."""
        hitting = self.survival.hitting(fibres_along(self.network, source, links))
        lit_in = [None, *(failure for failure in self.survival.failures if failure not in hitting)]
        return OpenChannels(
            lambda fibre: ~(self._working[fibre] | self._spare[fibre]),
            first=self._free_ends(source, "transmitters", lit_in),
            last=-1 if target is None else self._free_ends(target, "receivers", lit_in),
        )

    def for_backup(self, lightpath: Lightpath | Pin) -> OpenChannels:
        """What is open to the backup of a lightpath, whether or not its primary has been added."""
        assert lightpath.primary
        threats, own = self.threats(lightpath), masks_of(channels_of(self.network, lightpath.source, lightpath.primary))
        spare = self.for_spare(threats)
        return OpenChannels(
            cache(
                lambda fibre: spare.on(fibre) | (0 if any(fibre in t.fibres for t in threats) else own.get(fibre, 0))
            ),
            lambda fibre: self._spare[fibre] | own.get(fibre, 0),
            self._free_ends(lightpath.source, "transmitters", threats),
            self._free_ends(lightpath.target, "receivers", threats),
        )

    def for_spare(self, threats: Collection[Failure]) -> OpenChannels:
        """The channels that are whole, and wanted by nothing else, in each of these failures."""
        dedicated = self.network.settings.protection == "dedicated"

        def open_on(fibre: Fibre) -> int:
            taken = self._working[fibre] | (self._spare[fibre] if dedicated else 0)
            for failure in threats:
                taken |= -1 if fibre in failure.fibres else self._lit[failure][fibre]
            return ~taken

        return OpenChannels(open_on, self._spare.__getitem__)

    def threats(self, lightpath: Lightpath | Pin) -> list[Failure]:
        """The failures that its backup must survive. Where there are none, it needs no backup."""
        route = fibres_along(self.network, lightpath.source, lightpath.primary.links) if lightpath.primary else ()
        return self.survival.threats(lightpath.source, lightpath.target, route)

    def new_channels(self, channels: Iterable[Channel]) -> int:
        """How many of these nothing has taken yet."""
        return sum(not (self._working[fibre] | self._spare[fibre]) >> k & 1 for fibre, k in channels)

    @property
    def spare_channels(self) -> frozenset[Channel]:
        return frozenset((f, k) for (f, k), users in self._sharing.items() if users and not self._working[f] >> k & 1)

    def _hitting(self, source: str, path: Path | None) -> list[Failure]:
        return self.survival.hitting(fibres_along(self.network, source, path.links)) if path else []

    def _count_ends(self, lightpath: Lightpath | Pin, path: Path, when: Sequence[Failure | None], change: int) -> None:
        for node, kind, k in transceivers_of(lightpath, path) if path.wavelength else ():
            self._in_use[node, kind].setdefault(k, Counter()).update(dict.fromkeys(when, change))

    def _free_ends(self, node: str, kind: str, when: Sequence[Failure | None]) -> int:
        """The wavelengths with a transceiver to spare in each of these failures. None stands for no failure."""
        full = missing_transceivers(self.network, node, kind)
        for k, in_use in self._in_use[node, kind].items():
            limit = transceiver_limit(self.network, node, kind, k)
            if limit is not None and any(in_use[None] + (in_use[each] if each else 0) >= limit for each in when):
                full |= 1 << k
        return ~full
