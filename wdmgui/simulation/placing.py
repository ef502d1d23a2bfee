"""Giving one request a primary and a backup, and taking them back. Bit k of a set of wavelengths is λk."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

from wdmgui.design.channels import Channel
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels, PathSearch, wavelengths_in
from wdmgui.design.reservations import Reservations, masks_of
from wdmgui.design.transceivers import End
from wdmgui.network.model import Fibre
from wdmgui.network.traffic import Pair
from wdmgui.simulation.routes import Route, Routes


class Path(NamedTuple):
    """A route, with a wavelength for each of its stretches; or with none, where they are not chosen."""

    route: Route
    wavelengths: list[int]

    @property
    def channels(self) -> list[Channel]:
        stretches = zip(self.route.stretches, self.wavelengths, strict=False)
        return [(fibre, k) for stretch, k in stretches for fibre in stretch.fibres]


Connection = tuple[Path, Path | None]
"""A primary and its backup."""


class Placer:
    """Holds the record of channels, and applies the policy to it."""

    def __init__(self, routes: Routes, seed: int) -> None:
        self.record = Reservations(routes.network)
        self.use_routes(routes)
        self.every_wavelength = self._search.every_wavelength
        self._adaptive = routes.policy.routing == "adaptive"
        self._random = Random(seed)
        self._lit = [0] * (routes.network.settings.wavelengths + 1)
        """For each wavelength, on how many fibres a primary uses it."""
        self._degree_left = routes.degree_limits()
        assignments: dict[str, Callable[[int], int]] = {
            "first-fit": _lowest,
            "random": self._any,
            "most-used": self._most_used,
            "least-used": self._least_used,
        }
        self._assign = assignments[routes.policy.assignment]

    def use_routes(self, routes: Routes) -> None:
        """Their network may differ from the record's in its converters."""
        self.routes = routes
        self._search = PathSearch(routes.network)

    def place(self, pair: Pair) -> Connection | None:
        """The first route with room for a primary and for its backup. Nothing is taken yet."""
        for route in self.routes_to_try(pair):
            primary = self.primary_on(route)
            if primary is None:
                continue
            if not route.threats:
                return primary, None
            backup = self._backup_for(primary)
            if backup:
                return primary, backup
        return None

    def has_room(self, pair: Pair, routes: Routes) -> bool:
        """Whether `place` would succeed with other converters. Asking changes nothing, not even the next draw."""
        own_routes = self.routes
        random_state = self._random.getstate()
        self.use_routes(routes)
        connection = self.place(pair)
        self.use_routes(own_routes)
        self._random.setstate(random_state)
        return connection is not None

    def routes_to_try(self, pair: Pair) -> Iterable[Route]:
        if self._adaptive:
            return self._adaptive_routes(pair)
        return self.routes.primaries(pair)

    def primary_on(self, route: Route) -> Path | None:
        choices = []
        for stretch in route.stretches:
            free = self.record.free_along(stretch.fibres) & self.every_wavelength
            if not free:
                return None
            choices.append(free)
        if route.first_ends or route.last_ends or self._degree_left:
            first, last = self.idle_ends(route)
            choices[0] &= first
            choices[-1] &= last
            if not choices[0] or not choices[-1]:
                return None
        return Path(route, list(map(self._assign, choices)))

    def idle_ends(self, route: Route) -> tuple[int, int]:
        """The wavelengths on which a primary finds its transceivers idle: at its source, and at its target."""
        first = last = self.every_wavelength
        for end in route.first_ends:
            first &= self.record.transceivers(end).idle_for_primary(route.hitting)
        for end in route.last_ends:
            last &= self.record.transceivers(end).idle_for_primary(route.hitting)
        if self._degree_left:
            source, target = route.pair
            if self._at_degree_limit(self.routes.ends_at(source, "transmitters")):
                first = 0
            if self._at_degree_limit(self.routes.ends_at(target, "receivers")):
                last = 0
        return first, last

    def open_to_backup(self, primary: Path) -> OpenChannels:
        """On a bridge the backup may ride its own primary's channel, which is still free in the record."""
        route = primary.route
        spare = self.record.for_spare(route.threats)
        own = masks_of(primary.channels)
        first = last = self.every_wavelength
        for end in route.first_ends:
            first &= self.record.transceivers(end).idle_in(route.threat_numbers)
        for end in route.last_ends:
            last &= self.record.transceivers(end).idle_in(route.threat_numbers)
        return OpenChannels(spare.on, lambda fibre: spare.reserved(fibre) | own.get(fibre, 0), first, last)

    def backups_to_try(self, primary: Route, channels: OpenChannels) -> list[Route]:
        if self._adaptive:
            found = self._search.cheapest(*primary.pair, channels)
            if found:
                return [self.routes.over(primary.pair, found.links)]
        return self.routes.backups(primary)

    def take(self, connection: Connection) -> None:
        primary, backup = connection
        for stretch, k in zip(primary.route.stretches, primary.wavelengths, strict=True):
            self.record.occupy(stretch.fibres, k)
            self._lit[k] += len(stretch.fibres)
        if backup:
            self.record.reserve(backup.channels, primary.route.threats)
        self._count_ends(primary, backup, 1)

    def release(self, connection: Connection) -> None:
        primary, backup = connection
        for stretch, k in zip(primary.route.stretches, primary.wavelengths, strict=True):
            self.record.vacate(stretch.fibres, k)
            self._lit[k] -= len(stretch.fibres)
        if backup:
            self.record.release(backup.channels, primary.route.threats)
        self._count_ends(primary, backup, -1)

    def _adaptive_routes(self, pair: Pair) -> Iterator[Route]:
        """The search is spared where the shortest route has room. The others are for a primary that finds no backup.

        Where no route has room, one with no full fibre is tried if there is any, since it tells the true reason.
        """
        shortest, *others = self.routes.primaries(pair)
        yield shortest
        first, last = self.idle_ends(replace(shortest, hitting=frozenset()))
        found = self._search.shortest(*pair, OpenChannels(self.record.free_on, first=first, last=last))
        if found is None:
            found = self._search.shortest(*pair, OpenChannels(self._every_wavelength_unless_full))
        if found and found.links != shortest.links:
            yield self.routes.over(pair, found.links)
        for route in others:
            if not found or route.links != found.links:
                yield route

    def _every_wavelength_unless_full(self, fibre: Fibre) -> int:
        return ALL_WAVELENGTHS if self.record.free_on(fibre) & self.every_wavelength else 0

    def _backup_for(self, primary: Path) -> Path | None:
        """The one that reserves the fewest new channels. The assignment chooses among equal wavelengths."""
        channels = self.open_to_backup(primary)
        best: tuple[int, Route, list[int]] | None = None
        for route in self.backups_to_try(primary.route, channels):
            cheapest = _cheapest_wavelengths(route, channels, self.every_wavelength)
            if cheapest and (best is None or cheapest[0] < best[0]):
                best = cheapest[0], route, cheapest[1]
        if best is None:
            return None
        _, route, choices = best
        return Path(route, list(map(self._assign, choices)))

    def _at_degree_limit(self, ends: Iterable[End]) -> bool:
        return any(self._degree_left.get(end) == 0 for end in ends)

    def _count_ends(self, primary: Path, backup: Path | None, change: int) -> None:
        """A primary gives up its transceivers in each failure that hits it, and its backup then takes its own."""
        route = primary.route
        if route.first_ends or route.last_ends:
            for ends, stretch in ((route.first_ends, 0), (route.last_ends, -1)):
                for end in ends:
                    transceivers = self.record.transceivers(end)
                    transceivers.count(primary.wavelengths[stretch], change, route.hitting, -change)
                    if backup:
                        transceivers.count(backup.wavelengths[stretch], 0, route.threat_numbers, change)
        if self._degree_left:
            source, target = route.pair
            for end in self.routes.ends_at(source, "transmitters") + self.routes.ends_at(target, "receivers"):
                if end in self._degree_left:
                    self._degree_left[end] -= change

    def _any(self, wavelengths: int) -> int:
        for _ in range(self._random.randrange(wavelengths.bit_count())):
            wavelengths &= wavelengths - 1
        return _lowest(wavelengths)

    def _most_used(self, wavelengths: int) -> int:
        return max(wavelengths_in(wavelengths), key=self._lit.__getitem__)

    def _least_used(self, wavelengths: int) -> int:
        return min(wavelengths_in(wavelengths), key=self._lit.__getitem__)


def _lowest(wavelengths: int) -> int:
    return (wavelengths & -wavelengths).bit_length() - 1


def _cheapest_wavelengths(route: Route, channels: OpenChannels, every_wavelength: int) -> tuple[int, list[int]] | None:
    """The fewest new channels that a backup on `route` needs, and for each stretch the wavelengths that do it.

    The two fibres of a link are used alike by duplex requests, so only those of `route.fibres` are looked at.
    """
    new_channels = 0
    choices = []
    start = 0
    for stretch in route.stretches:
        end = start + len(stretch.links)
        fibres = route.fibres[start:end]
        usable = channels.first if start == 0 else every_wavelength
        if end == len(route.fibres):
            usable &= channels.last
        for fibre in fibres:
            usable &= channels.on(fibre)
        if not usable:
            return None
        count, wavelengths = _fewest_new(usable, map(channels.reserved, fibres))
        new_channels += count
        choices.append(wavelengths)
        start = end
    return new_channels, choices


def _fewest_new(usable: int, reserved_on_each_fibre: Iterable[int]) -> tuple[int, int]:
    """The least number of new channels along some fibres, and the usable wavelengths that need no more."""
    needing = [usable]  # at place n, the wavelengths that need n new channels so far
    for reserved in reserved_on_each_fibre:
        dearer = 0
        for count, wavelengths in enumerate(needing):
            needing[count] = wavelengths & reserved | dearer
            dearer = wavelengths & ~reserved
        needing.append(dearer)
    return next((count, wavelengths) for count, wavelengths in enumerate(needing) if wavelengths)
