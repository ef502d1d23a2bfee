"""Dedicated and shared path protection: one backup from end to end for each lightpath."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.path_search import PathSearch
from wdmgui.design.reservations import Reservations, channels_of
from wdmgui.network.failures import Failure
from wdmgui.network.model import Network, fibres_along
from wdmgui.schemes.model import Detour, Recovery, end_to_end

_ROUNDS = 3


class DesignedBackups:
    """A design's own backups, played as a scheme."""

    def __init__(self, use: ChannelUse) -> None:
        self.design, self._player = use.design, OutagePlayer(use)
        self.spare_channels = frozenset(use.backups_on.keys() - use.primaries_on.keys())
        self._reroutes = {p.id: end_to_end(p, p.backup) for p in use.design.lightpaths if p.backup}

    def reserved(self, i: int) -> tuple[Detour, ...]:
        return self._reroutes[i].detours if i in self._reroutes else ()

    def play(self, failures: Sequence[Failure]) -> Recovery:
        outage = self._player.play(failures)
        return Recovery({i: self._reroutes[i] for i in sorted(outage.switched)}, outage.lost)


class PathProtection(DesignedBackups):
    """Backups for `primaries`, which share channels if the network's protection is "shared".

    Those in `start` are kept where they fit. The other lightpaths take the cheapest backup that is left, shortest
    primary first. Then each backup in turn moves if that saves channels, so the result is never worse than `start`.
    """

    def __init__(
        self, network: Network, primaries: Design, start: Mapping[int, OpticalPath], checkpoint: Callable[[], None]
    ) -> None:
        self._network, self._search = network, PathSearch(network)
        self._taken = Reservations(network, primaries.lightpaths)
        self.backups: dict[int, OpticalPath] = {}
        in_need = sorted(filter(self._taken.threats, primaries.lightpaths), key=lambda p: len(p.primary.links))
        for lightpath in in_need:
            if path := start.get(lightpath.id):
                self._keep_if_it_fits(lightpath, path)
        for _ in range(_ROUNDS):
            before = dict(self.backups)
            for lightpath in in_need:
                checkpoint()
                self._improve(lightpath)
            if self.backups == before:
                break
        del self._search, self._taken  # what is left can be sent to another process
        lightpaths = tuple(replace(p, backup=self.backups.get(p.id)) for p in primaries.lightpaths)
        super().__init__(ChannelUse(network, replace(primaries, lightpaths=lightpaths)))

    def _keep_if_it_fits(self, lightpath: Lightpath, path: OpticalPath) -> None:
        route = fibres_along(self._network, lightpath.source, path.links)
        if self._taken.for_backup(lightpath).admit(route, path.link_wavelengths):
            self._reserve(lightpath, path)

    def _improve(self, lightpath: Lightpath) -> None:
        def cost(path: OpticalPath) -> int:
            return self._taken.new_channels(channels_of(self._network, lightpath.source, path))

        if old := self.backups.get(lightpath.id):
            self._taken.reserve_backup(lightpath, old, -1)
        paths = [old] if old else []
        if not old or cost(old):
            new = self._search.cheapest(lightpath.source, lightpath.target, self._taken.for_backup(lightpath))
            paths += [new] if new else []
        if paths:
            self._reserve(lightpath, min(paths, key=cost))

    def _reserve(self, lightpath: Lightpath, path: OpticalPath) -> None:
        self.backups[lightpath.id] = path
        self._taken.reserve_backup(lightpath, path)
