"""Which channels and transceivers a set of lightpaths holds, and where one more would fit."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from wdmgui.engine.instance import Fibres, Instance, bits
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution, saturated

_SPLIT_COST = 1.5  # in channels


class Occupancy:
    """The wavelengths in use, as bit masks per fibre and, for SBPP, per fibre and failure."""

    def __init__(self, instance: Instance, assignments: Iterable[Assignment] = ()) -> None:
        self.instance = instance
        self._placed: dict[Assignment, None] = {}
        self._room: list[int] = (instance.most - instance.pinned).tolist()
        self._pins_kept: set[int] = set()
        fibres = len(instance.tail)
        self._all = (1 << instance.wavelengths) - 1
        self._working = [0] * fibres
        self._spare = [0] * fibres
        self._lit: list[dict[int, int]] = [defaultdict(int) for _ in range(fibres)]
        self._sharers: dict[tuple[int, int], int] = defaultdict(int)
        self._spare_fibres = [0] * instance.wavelengths
        self._degree = [0] * (2 * instance.n)
        self._at_end: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._full = [[0 if limit else -1 for limit in limits] for limits in instance.transceivers]
        self._full_at_rest = [sum(1 << k for k, full in enumerate(row) if full) for row in self._full]
        for assignment in assignments:
            self.add(assignment)

    @property
    def rwa(self) -> RwaSolution:
        return list(self._placed)

    @property
    def channels(self) -> int:
        return sum((working | spare).bit_count() for working, spare in zip(self._working, self._spare, strict=True))

    def add(self, assignment: Assignment) -> None:
        self._placed[assignment] = None
        self._toggle(assignment, +1)

    def remove(self, assignment: Assignment) -> None:
        del self._placed[assignment]
        self._toggle(assignment, -1)

    def restore(self, rwa: RwaSolution) -> None:
        """Go back to an earlier `rwa`."""
        for assignment in self._placed.keys() - set(rwa):
            self.remove(assignment)
        for assignment in rwa:
            if assignment not in self._placed:
                self.add(assignment)

    def fits(self, assignment: Assignment) -> bool:
        """Whether it can be added as it is."""
        route_pair, primary_ks, backup_ks = assignment
        full = self._room[route_pair.pair] <= 0 if route_pair.pin is None else route_pair.pin in self._pins_kept
        if full or not self._has_room_at_ends(route_pair.pair):
            return False
        ends = self.instance.ends(route_pair.pair)
        primary, backup = (
            zip(route_pair.primary, primary_ks, strict=True),
            zip(route_pair.backup, backup_ks, strict=True),
        )
        return not (
            any((self._working[fibre] | self._spare[fibre]) >> k & 1 for fibre, k in primary)
            or any(not self._free_for_backup((fibre,), route_pair.lit)[0] >> k & 1 for fibre, k in backup)
            or any(self._full[ends[side]][k] & lit for side in (0, 1) for k, lit in assignment.transceivers(side))
        )

    def add_first_fit(self, routes: CandidateRoutes, pair: int, rng: random.Random, *, packing: bool = True) -> bool:
        """Give the pair one more lightpath that is not pinned, if one fits."""
        if self._room[pair] <= 0 or not self._has_room_at_ends(pair):
            return False
        free = [route_pair for route_pair in routes.route_pairs(pair) if route_pair.pin is None]
        if assignment := self.best_assignment(free, rng, packing=packing):
            self.add(assignment)
        return assignment is not None

    def _has_room_at_ends(self, pair: int) -> bool:
        start, stop = self.instance.ends(pair)
        limit = self.instance.degree
        free = self._all & ~(self._full_at_rest[start] | self._full_at_rest[stop])
        return free != 0 and self._degree[start] < limit[start] and self._degree[stop] < limit[stop]

    def best_assignment(
        self, route_pairs: Sequence[RoutePair], rng: random.Random, *, packing: bool = False
    ) -> Assignment | None:
        """The assignment that adds the fewest channels, among route pairs that come smallest first. It never converts.

        For `packing` in many lightpaths, a backup prefers its primary's wavelength, as it then needs no transceivers
        of its own. Otherwise primaries fill from the lowest wavelength and backups from the highest, where they share.
        """
        if not route_pairs or not self._has_room_at_ends(route_pairs[0].pair):
            return None
        start, stop = self.instance.ends(route_pairs[0].pair)
        at_rest = self._all & ~(self._full_at_rest[start] | self._full_at_rest[stop])
        at_start, at_stop = self._full[start], self._full[stop]
        split_cost, lean = (_SPLIT_COST, 0.0) if packing else (0.0, 0.2 / self.instance.wavelengths)
        best: tuple[RoutePair, int, int] | None = None
        least = math.inf
        for route_pair in route_pairs:
            if len(route_pair.primary) >= least:
                continue
            free, unless_hit = at_rest, ~route_pair.hit
            for fibre in route_pair.primary:
                free &= ~(self._working[fibre] | self._spare[fibre])
            first = next((k for k in bits(free) if not (at_start[k] | at_stop[k]) & unless_hit), None)
            if first is None:
                continue
            base = 1.1 * len(route_pair.primary) + 0.2 + rng.random() / 6  # among equals, the shorter primary
            if not route_pair.backup:
                best, least = ((route_pair, first, first), base) if base < least else (best, least)
                continue
            allowed, in_use = self._free_for_backup(route_pair.backup, route_pair.lit)
            fibres, own = _mask(route_pair.backup), _mask(route_pair.primary)
            # Wavelengths with nothing to share all cost the same, so a few are tried first and the rest only at need.
            likely = allowed & (in_use | 1 << first | 1 << allowed.bit_length() >> 1)
            for wavelengths in (likely, allowed & ~likely):
                for k in bits(wavelengths):
                    full = at_start[k] | at_stop[k]
                    if full & route_pair.lit:
                        continue
                    new = fibres & ~self._spare_fibres[k]
                    together = k == first or ((packing or new & own) and free >> k & 1 and not full & unless_hit)
                    cost = base - lean * k + ((new & ~own).bit_count() if together else new.bit_count() + split_cost)
                    if cost < least:
                        best, least = (route_pair, k if together else first, k), cost
                if best:
                    break
        return Assignment.continuous(*best) if best else None

    def _free_for_backup(self, fibres: Fibres, lit: int) -> tuple[int, int]:
        """The wavelengths that a backup may take on these fibres, and those on which it would meet other backups."""
        taken = in_use = 0
        for fibre in fibres:
            taken |= self._working[fibre]
            in_use |= self._spare[fibre]
        if self.instance.dedicated:
            taken |= in_use
        elif taken != self._all:
            for failure in bits(lit):
                for fibre in fibres:
                    taken |= self._lit[fibre].get(failure, 0)
        return self._all & ~taken, in_use

    def _toggle(self, assignment: Assignment, change: int) -> None:
        route_pair, primary_ks, backup_ks = assignment
        if route_pair.pin is None:
            self._room[route_pair.pair] -= change
        else:
            self._pins_kept ^= {route_pair.pin}
        for fibre, k in zip(route_pair.primary, primary_ks, strict=True):
            self._working[fibre] ^= 1 << k
        failures = [] if self.instance.dedicated else list(bits(route_pair.lit))
        for fibre, k in zip(route_pair.backup, backup_ks, strict=True):
            for failure in failures:
                self._lit[fibre][failure] ^= 1 << k
            self._sharers[fibre, k] += change
            if self._sharers[fibre, k] == (change > 0):
                self._spare[fibre] ^= 1 << k
                self._spare_fibres[k] ^= 1 << fibre
        for side, end in enumerate(self.instance.ends(route_pair.pair)):
            self._degree[end] += change
            for k, active in assignment.transceivers(side):
                self._count_transceiver(end, k, active, change)

    def _count_transceiver(self, end: int, k: int, active: int, change: int) -> None:
        limit = self.instance.transceivers[end][k]
        if limit > self.instance.fibres_at[end]:
            return
        users = self._at_end[end, k]
        if change > 0:
            users.append(active)
        else:
            users.remove(active)
        # With one transceiver the paths are never lit together, so each simply flips its own failures.
        full = self._full[end][k] = self._full[end][k] ^ active if limit == 1 else saturated(users, limit)
        self._full_at_rest[end] = self._full_at_rest[end] & ~(1 << k) | (full < 0) << k


@lru_cache(4096)
def _mask(fibres: tuple[int, ...]) -> int:
    return sum(1 << fibre for fibre in fibres)
