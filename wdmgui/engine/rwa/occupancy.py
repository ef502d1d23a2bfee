"""The engine's record of which channels and transceivers are taken, and by which lightpaths."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from wdmgui.engine.instance import Fibres, Instance, bits
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution, saturated


class Occupancy:
    """Lightpaths that fit together. Every set of wavelengths here is a bit mask."""

    def __init__(self, instance: Instance, assignments: Iterable[Assignment] = ()) -> None:
        self.instance = instance
        self._placed: dict[Assignment, None] = {}
        self._room: list[int] = (instance.most - instance.pinned).tolist()
        self._pins_kept: set[int] = set()
        self._all = (1 << instance.wavelengths) - 1
        fibres = len(instance.tail)
        self._working = [0] * fibres
        self._spare = [0] * fibres
        self._lit_by: dict[int, list[int]] = defaultdict(lambda: [0] * fibres)
        """For each failure and fibre, the spare wavelengths that it lights."""
        self.sharers: dict[tuple[int, int], list[Assignment]] = {}
        """For each spare channel, as (fibre, wavelength), the lightpaths whose backups reserve it."""
        self._ends = [_End(instance, end) for end in range(2 * instance.n)]
        for assignment in assignments:
            self.add(assignment)

    @property
    def rwa(self) -> RwaSolution:
        return list(self._placed)

    @property
    def channels(self) -> int:
        return sum([(working | spare).bit_count() for working, spare in zip(self._working, self._spare, strict=True)])

    def add(self, assignment: Assignment) -> None:
        self._placed[assignment] = None
        self._toggle(assignment, +1)
        for channel in zip(assignment.route_pair.backup, assignment.backup_ks, strict=True):
            if channel not in self.sharers:
                self.sharers[channel] = []
                self._spare[channel[0]] ^= 1 << channel[1]
            self.sharers[channel].append(assignment)

    def remove(self, assignment: Assignment) -> None:
        del self._placed[assignment]
        self._toggle(assignment, -1)
        for channel in zip(assignment.route_pair.backup, assignment.backup_ks, strict=True):
            self.sharers[channel].remove(assignment)
            if not self.sharers[channel]:
                del self.sharers[channel]
                self._spare[channel[0]] ^= 1 << channel[1]

    def restore(self, rwa: RwaSolution) -> None:
        """Go back to an earlier `rwa`."""
        kept = set(rwa)
        for assignment in self.rwa:
            if assignment not in kept:
                self.remove(assignment)
        for assignment in rwa:
            if assignment not in self._placed:
                self.add(assignment)

    def has_room(self, pair: int, pin: int | None = None) -> bool:
        """Whether the pair and its ends may have one more lightpath: a free one, or the one that keeps `pin`."""
        start, stop = self.instance.ends(pair)
        if not self._ends[start].room or not self._ends[stop].room:
            return False
        if self._all in (self._ends[start].full_at_rest, self._ends[stop].full_at_rest):
            return False
        if pin is None:
            return self._room[pair] > 0
        return pin not in self._pins_kept

    def fits(self, assignment: Assignment) -> bool:
        """Whether it can be added as it is."""
        route_pair, primary_ks, backup_ks = assignment
        if not self.has_room(route_pair.pair, route_pair.pin):
            return False
        for fibre, k in zip(route_pair.primary, primary_ks, strict=True):
            if not self.free_for_primary(route_pair, (fibre,)) >> k & 1:
                return False
        for fibre, k in zip(route_pair.backup, backup_ks, strict=True):
            if not self.free_for_backup(route_pair, (fibre,)) >> k & 1:
                return False
        return True

    def free_for_primary(self, route_pair: RoutePair, fibres: Fibres) -> int:
        """The wavelengths that its primary may take on these consecutive fibres, transceivers included."""
        free = self._all
        for fibre in fibres:
            free &= ~(self._working[fibre] | self._spare[fibre])
        if free:
            for end in self._limited_ends(route_pair.pair, route_pair.primary, fibres):
                free = end.free_for_primary(free, route_pair.hit)
        return free

    def free_for_backup(self, route_pair: RoutePair, fibres: Fibres) -> int:
        """The same for its backup, which may share a channel with those that never light together with it."""
        taken = 0
        failures = _listed(route_pair.lit)
        for fibre in fibres:
            taken |= self._working[fibre]
        if self.instance.dedicated:
            for fibre in fibres:
                taken |= self._spare[fibre]
        elif taken != self._all:
            for failure in failures:
                lit = self._lit_by[failure]
                for fibre in fibres:
                    taken |= lit[fibre]
        if taken != self._all:
            for end in self._limited_ends(route_pair.pair, route_pair.backup, fibres):
                taken |= end.full_in(failures)
        return self._all & ~taken

    def most_shared(self, fibres: Fibres, wavelengths: int) -> tuple[int, int]:
        """The most of these fibres on which one of `wavelengths` is spare already, and those that reach that."""
        at_least = [wavelengths]
        for fibre in fibres:
            if spare := self._spare[fibre] & wavelengths:
                one_more = at_least[-1] & spare
                for count in range(len(at_least) - 1, 0, -1):
                    at_least[count] |= at_least[count - 1] & spare
                if one_more:
                    at_least.append(one_more)
        return len(at_least) - 1, at_least[-1]

    def _limited_ends(self, pair: int, route: Fibres, fibres: Fibres) -> list["_End"]:
        """The ends at which this stretch of a route meets transceivers that could run out."""
        start, stop = self.instance.ends(pair)
        ends = []
        if fibres[0] == route[0] and self._ends[start].limited:
            ends.append(self._ends[start])
        if fibres[-1] == route[-1] and self._ends[stop].limited:
            ends.append(self._ends[stop])
        return ends

    def _toggle(self, assignment: Assignment, change: int) -> None:
        route_pair, primary_ks, backup_ks = assignment
        if route_pair.pin is None:
            self._room[route_pair.pair] -= change
        else:
            self._pins_kept ^= {route_pair.pin}
        for fibre, k in zip(route_pair.primary, primary_ks, strict=True):
            self._working[fibre] ^= 1 << k
        if not self.instance.dedicated:
            for failure in _listed(route_pair.lit):
                lit = self._lit_by[failure]
                for fibre, k in zip(route_pair.backup, backup_ks, strict=True):
                    lit[fibre] ^= 1 << k
        for side, number in enumerate(self.instance.ends(route_pair.pair)):
            end = self._ends[number]
            end.room -= change
            if end.limited:
                for k, lit_in in assignment.transceivers(side):
                    end.count(k, lit_in, change)


class _End:
    """The transmitters of a node, or its receivers. Sets of failures are masks, as `saturated` describes them."""

    def __init__(self, instance: Instance, end: int) -> None:
        self.room = instance.degree[end]
        self._limits = instance.transceivers[end]
        self.limited = min(self._limits) < instance.fibres_at[end]
        self._users: dict[int, list[int]] = defaultdict(list)
        self._full = [0 if limit else -1 for limit in self._limits]
        """For each wavelength, the failures in which all its transceivers are busy."""
        self._unequipped = sum(1 << k for k, limit in enumerate(self._limits) if not limit)
        self.full_at_rest = self._unequipped
        self._full_in_some_failure = 0
        self._changed_by: dict[int, int] = defaultdict(int)
        """For each failure, the wavelengths that it fills, or that are full at rest and that it frees."""

    def count(self, k: int, lit_in: int, change: int) -> None:
        """Add or remove a path on wavelength k."""
        before = self._full[k]
        if self._limits[k] == 1:  # then no two paths are lit together
            after = before ^ lit_in
        else:
            if change > 0:
                self._users[k].append(lit_in)
            else:
                self._users[k].remove(lit_in)
            after = saturated(self._users[k], self._limits[k])
        self._full[k] = after
        changed = before ^ after
        if changed < 0:
            self.full_at_rest ^= 1 << k
            changed = ~changed
        if (before > 0) != (after > 0):
            self._full_in_some_failure ^= 1 << k
        for failure in _listed(changed):
            self._changed_by[failure] ^= 1 << k

    def free_for_primary(self, wavelengths: int, hit: int) -> int:
        """Those of `wavelengths` that have a transceiver at rest, and in every failure that is not in `hit`."""
        wavelengths &= ~self.full_at_rest
        if doubtful := wavelengths & self._full_in_some_failure:
            for k in bits(doubtful):
                if self._full[k] & ~hit:
                    wavelengths ^= 1 << k
        return wavelengths

    def full_in(self, failures: Iterable[int]) -> int:
        """The wavelengths that lack a transceiver in any of these failures."""
        full = self._unequipped
        for failure in failures:
            full |= self.full_at_rest ^ self._changed_by[failure]
        return full


@lru_cache(16384)
def _listed(mask: int) -> tuple[int, ...]:
    return tuple(bits(mask))
