"""Dedicated and shared path protection: choosing one backup from end to end for each lightpath."""

import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from wdmgui.design.channels import Channel, channels_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.path_search import ALL_WAVELENGTHS, PathSearch
from wdmgui.design.reservations import Reservations
from wdmgui.network.model import Network, fibres_along

_NO_WAVELENGTH_YET = 0
_MOST_ROUNDS = 3


class BackupPlan:
    """Lightpaths on given primary routes, whose wavelengths and backups are being chosen.

    Backups share channels if the network's protection is "shared".
    """

    def __init__(self, network: Network, lightpaths: Iterable[Lightpath] = ()) -> None:
        """The `lightpaths` come with their wavelengths and any backups, which must not clash."""
        self.network = network
        self.lightpaths = {lightpath.id: lightpath for lightpath in lightpaths}
        self._taken = Reservations(network, self.lightpaths.values())
        self._search = PathSearch(network)

    @property
    def backups(self) -> dict[int, OpticalPath]:
        return {i: lightpath.backup for i, lightpath in self.lightpaths.items() if lightpath.backup}

    @property
    def shortcomings(self) -> tuple[int, int]:
        """The lightpaths without a backup, then the spare channels. The plan with the lowest pair is the best."""
        return len(self.lightpaths) - len(self.backups), self._taken.spare_count

    def adopt_backups(self, backups: Mapping[int, OpticalPath]) -> None:
        """Reserve those of the backups that fit."""
        for i in self._in_need():
            if i in backups:
                lightpath = self.lightpaths[i]
                route = fibres_along(self.network, lightpath.source, backups[i].links)
                if self._taken.for_backup(lightpath).admit(route, backups[i].link_wavelengths):
                    self._set_backup(i, backups[i])

    def improve_backups(self, most_rounds: int = _MOST_ROUNDS) -> None:
        """Give each lightpath in turn its cheapest backup, shortest primary first. That never makes the plan worse."""
        in_need = self._in_need()
        for _ in range(most_rounds):
            before = self.backups
            for i in in_need:
                self._improve_backup(i)
            if self.backups == before:
                return

    def rebuild_in_parts(self, searches: int) -> None:
        """Take out the backups on one spare channel, put them back in another order, and keep the result if no worse.

        This frees channels that no backup could free by moving alone.
        """
        chance = random.Random(0)
        protected = sorted(self.backups)
        channels = {i: set(self._backup_channels(i)) for i in protected}
        while protected and searches > 0:
            channel = chance.choice(sorted(channels[chance.choice(protected)]))
            sharers = [i for i in protected if channel in channels[i]]
            chance.shuffle(sharers)
            searches -= len(sharers)
            self._replace_backups(sharers)
            channels.update((i, set(self._backup_channels(i))) for i in sharers)

    def add_with_new_wavelengths(self, lightpath: Lightpath) -> bool:
        """Add a lightpath on the lowest free wavelength, with its cheapest backup. False if no wavelength is free."""
        self.add_route(lightpath)
        i = lightpath.id
        needs_backup = bool(self._taken.threats(lightpath))
        among = ALL_WAVELENGTHS
        if needs_backup and any(self._is_bridge(lightpath, link) for link in lightpath.primary.links):
            # On a bridge the backup needs no channel of its own, provided that both paths have one wavelength.
            among = self._wavelengths_for_a_backup(i)
        if not (self.assign_wavelength(i, among) or self.assign_wavelength(i)):
            return False
        if needs_backup:
            self._improve_backup(i)
        return True

    def add_route(self, lightpath: Lightpath) -> None:
        """Add a lightpath's primary route alone. Until it has a wavelength, it is in no backup's way."""
        route = OpticalPath(lightpath.primary.links, _NO_WAVELENGTH_YET)
        self.lightpaths[lightpath.id] = replace(lightpath, primary=route, backup=None)

    def assign_wavelength(self, i: int, among: int = ALL_WAVELENGTHS) -> bool:
        """Give a primary that has none the lowest free wavelength `among` these. False if there is none."""
        lightpath = self.lightpaths[i]
        links = lightpath.primary.links
        channels = self._taken.for_primary(lightpath.source, lightpath.target, links)
        primary = self._search.along(lightpath.source, links, replace(channels, first=channels.first & among))
        if primary is None:
            return False
        self.lightpaths[i] = replace(lightpath, primary=primary)
        self._taken.add_primary(lightpath, primary)
        return True

    def _in_need(self) -> list[int]:
        threatened = [lightpath for lightpath in self.lightpaths.values() if self._taken.threats(lightpath)]
        return [lightpath.id for lightpath in sorted(threatened, key=lambda each: len(each.primary.links))]

    def _is_bridge(self, lightpath: Lightpath, link: str) -> bool:
        return not any(link in failure.links for failure in self._taken.threats(lightpath))

    def _wavelengths_for_a_backup(self, i: int) -> int:
        """Those that are open along the whole of the shortest route for a backup."""
        lightpath = self.lightpaths[i]
        channels = self._taken.for_backup(lightpath)
        wavelengths = channels.first & channels.last
        backup = self._search.cheapest(lightpath.source, lightpath.target, channels)
        for fibre in fibres_along(self.network, lightpath.source, backup.links if backup else ()):
            wavelengths &= channels.on(fibre)
        return wavelengths

    def _improve_backup(self, i: int) -> None:
        lightpath = self.lightpaths[i]
        best = lightpath.backup
        self._set_backup(i, None)
        if best is None or self._new_channels(lightpath, best):
            found = self._cheapest_backup(i)
            if found and (best is None or self._new_channels(lightpath, found) < self._new_channels(lightpath, best)):
                best = found
        self._set_backup(i, best)

    def _replace_backups(self, ids: Sequence[int]) -> None:
        spare_before = self._taken.spare_count
        before = {i: self.lightpaths[i].backup for i in ids}
        for i in ids:
            self._set_backup(i, None)
        for i in ids:
            self._set_backup(i, self._cheapest_backup(i))
            if self.lightpaths[i].backup is None or self._taken.spare_count > spare_before:
                break
        else:
            return
        for i in ids:
            self._set_backup(i, None)
        for i in ids:
            self._set_backup(i, before[i])

    def _cheapest_backup(self, i: int) -> OpticalPath | None:
        lightpath = self.lightpaths[i]
        return self._search.cheapest(lightpath.source, lightpath.target, self._taken.for_backup(lightpath))

    def _set_backup(self, i: int, backup: OpticalPath | None) -> None:
        lightpath = self.lightpaths[i]
        if lightpath.backup:
            self._taken.release_backup(lightpath, lightpath.backup)
        if backup:
            self._taken.reserve_backup(lightpath, backup)
        self.lightpaths[i] = Lightpath(i, lightpath.source, lightpath.target, lightpath.primary, backup)

    def _backup_channels(self, i: int) -> Iterable[Channel]:
        lightpath = self.lightpaths[i]
        return channels_of(self.network, lightpath.source, lightpath.backup) if lightpath.backup else ()

    def _new_channels(self, lightpath: Lightpath, path: OpticalPath) -> int:
        return self._taken.new_channels(channels_of(self.network, lightpath.source, path))


def on_given_wavelengths(
    network: Network, lightpaths: Iterable[Lightpath], backups: Mapping[int, OpticalPath]
) -> BackupPlan:
    """The primaries stay as they are. Of `backups`, those that fit are the start."""
    plan = BackupPlan(network, (replace(lightpath, backup=None) for lightpath in lightpaths))
    plan.adopt_backups(backups)
    plan.improve_backups()
    return plan


def first_fit(network: Network, lightpaths: Iterable[Lightpath]) -> BackupPlan | None:
    """Longest first, each primary takes the lowest free wavelength, and then its cheapest backup.

    With wavelengths to spare and no sharing, every backup is as short as it can be. None if a primary finds no room.
    """
    plan = BackupPlan(network)
    for lightpath in longest_first(lightpaths):
        if not plan.add_with_new_wavelengths(lightpath):
            return None
    return plan


def backups_first(network: Network, lightpaths: Sequence[Lightpath], searches: int) -> BackupPlan | None:
    """Pack the backups as if there were no primaries in their way, and then fit the primaries round them.

    That shares the most where wavelengths are plentiful. About so many `searches` for a path are spent on it.
    """
    plan = BackupPlan(network)
    for lightpath in lightpaths:
        plan.add_route(lightpath)
    rounds = min(_MOST_ROUNDS, max(1, searches // max(1, len(lightpaths))))
    plan.improve_backups(rounds)
    plan.rebuild_in_parts(searches - rounds * len(lightpaths))
    for lightpath in longest_first(lightpaths):
        if not plan.assign_wavelength(lightpath.id):
            return None
    return plan


def longest_first(lightpaths: Iterable[Lightpath]) -> list[Lightpath]:
    return sorted(lightpaths, key=lambda lightpath: -len(lightpath.primary.links))
