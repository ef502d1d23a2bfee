"""Which paths cannot share a wavelength, as arrays over many route pairs at once."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from wdmgui.engine.instance import Fibres, Flags, Instance, Wavelengths, bits
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment

WHOLE = -1
"""The last part of a route pair: both its paths, whole, on one wavelength."""
_MOST_SEGMENTS = 3
"""More conversions than this seldom help, and each costs a row in the tabu search's table."""
_CACHE_BYTES = 100e6


class Conflicts:
    """The conflicts of a list of route pairs, part by part.

    A part is what takes one wavelength: each segment of the primary between converters, then each of the backup, then
    `WHOLE`. A route pair with fewer segments than others has empty parts, which conflict with nothing.
    """

    def __init__(self, instance: Instance, route_pairs: Sequence[RoutePair]) -> None:
        self._instance = instance
        self._route_pairs = route_pairs
        self._first_end = len(instance.tail)  # ends are numbered after the fibres
        self._segments = [[self._split(route_pair, role) for route_pair in route_pairs] for role in (0, 1)]
        self._primary = self._incidence(0)
        self._backup = self._incidence(1)
        self._first_backup = self._primary.shape[1]
        self.parts = self._first_backup + self._backup.shape[1] + 1
        self._hit_by = self._by_failure([each.hit for each in route_pairs])
        self._lit_by = self._by_failure([each.lit for each in route_pairs])
        self._lit_count = self._lit_by.sum(axis=0, dtype=np.int16)
        limits = list(zip(instance.transceivers, instance.fibres_at, strict=True))
        self._one_transceiver = [max(row) <= 1 < fibres for row, fibres in limits]
        self.several_transceivers = [max(row) > 1 and any(0 < t < fibres for t in row) for row, fibres in limits]
        """For each end, whether it has a limit that takes more than two lightpaths to break, and so is not here."""
        # Not lru_cache: around a method it makes a cycle, which holds the rows until the next full collection.
        self._known: dict[tuple[RoutePair, Fibres, Fibres], Flags] = {}

    def rows(self, assignment: Assignment, k: int) -> Flags:
        """[part, route pair]: whether that part, on wavelength k, conflicts with what `assignment` has there."""
        route_pair, primary_ks, backup_ks = assignment
        key = route_pair, _on(route_pair.primary, primary_ks, k), _on(route_pair.backup, backup_ks, k)
        rows = self._known.get(key)
        if rows is None:
            if len(self._known) * self.parts * len(self._route_pairs) > _CACHE_BYTES:
                self._known.clear()
            rows = self._known[key] = self._work_out(*key)
        return rows

    def unavailable(self, wavelengths: Sequence[int]) -> Flags:
        """[wavelength, part, route pair]: the part would lack a transceiver there, or its pin states another."""
        instance = self._instance
        barred = np.zeros((len(wavelengths), self.parts, len(self._route_pairs)), dtype=bool)
        for layer, k in enumerate(wavelengths):
            if lacking := [self._first_end + end for end, row in enumerate(instance.transceivers) if not row[k]]:
                barred[layer, :WHOLE] = np.vstack([self._primary[lacking].any(0), self._backup[lacking].any(0)])
        for i, route_pair in enumerate(self._route_pairs):
            for role, ks in enumerate(instance.stated_wavelengths(route_pair.pin)):
                if ks:
                    for part, segment in enumerate(self._segments[role][i], role * self._first_backup):
                        barred[:, part, i] |= np.array(wavelengths) != ks[segment.start]
        barred[:, WHOLE] = barred.any(axis=1)
        return barred

    def assignment(self, i: int, wavelength_of_parts: Sequence[int]) -> Assignment:
        """Route pair i, with a wavelength for each part but `WHOLE`."""
        paths: list[Wavelengths] = [(), ()]
        for role in (0, 1):
            for part, segment in enumerate(self._segments[role][i], role * self._first_backup):
                paths[role] += (wavelength_of_parts[part],) * (segment.stop - segment.start)
        return Assignment(self._route_pairs[i], *paths)

    def _split(self, route_pair: RoutePair, role: int) -> list[slice]:
        route = route_pair.routes[role]
        if not route:
            return []
        if not self._instance.converters:
            return [slice(0, len(route))]
        if ks := self._instance.stated_wavelengths(route_pair.pin)[role]:
            starts = [i for i, k in enumerate(ks) if i == 0 or k != ks[i - 1]]
        else:
            every = [segment.start for segment in self._instance.segments(route)]
            starts = sorted({every[len(every) * j // _MOST_SEGMENTS] for j in range(_MOST_SEGMENTS)})
        return [slice(start, stop) for start, stop in pairwise([*starts, len(route)])]

    def _incidence(self, role: int) -> Flags:
        """[fibre or end, segment, route pair] for the primaries (0) or the backups (1)."""
        count = len(self._route_pairs)
        depth = max(map(len, self._segments[role]))
        rows: list[int] = []
        columns: list[int] = []
        for i, (route_pair, segments) in enumerate(zip(self._route_pairs, self._segments[role], strict=True)):
            route = route_pair.routes[role]
            start, stop = self._instance.ends(route_pair.pair)
            for j, segment in enumerate(segments):
                rows += route[segment]
                if j == 0:
                    rows.append(self._first_end + start)
                if j == len(segments) - 1:
                    rows.append(self._first_end + stop)
                columns += [j * count + i] * (len(rows) - len(columns))
        matrix = np.zeros((self._first_end + 2 * self._instance.n, depth * count), dtype=bool)
        matrix[rows, columns] = True
        return matrix.reshape(len(matrix), depth, count)

    def _by_failure(self, masks: list[int]) -> Flags:
        """[failure, route pair], from a mask of failures for each route pair."""
        size = len(self._instance.failures) // 8 + 1
        packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
        return np.unpackbits(packed.reshape(len(masks), size), axis=1, bitorder="little").T.astype(bool, order="C")

    def _scarce_ends(self, pair: int, route: Fibres, fibres: Fibres) -> list[int]:
        """The ends at which these fibres of a route meet a transceiver that is the only one on its wavelength."""
        start, stop = self._instance.ends(pair)
        ends = []
        if fibres[0] == route[0] and self._one_transceiver[start]:
            ends.append(self._first_end + start)
        if fibres[-1] == route[-1] and self._one_transceiver[stop]:
            ends.append(self._first_end + stop)
        return ends

    def _work_out(self, route_pair: RoutePair, primary: Fibres, backup: Fibres) -> Flags:
        rows = np.zeros((self.parts, len(self._route_pairs)), dtype=bool)
        primaries = rows[: self._first_backup]
        backups = rows[self._first_backup : WHOLE]
        if primary:
            ends = self._scarce_ends(route_pair.pair, route_pair.primary, primary)
            primaries |= self._primary[[*primary, *ends]].any(axis=0)
            backups |= self._backup[list(primary)].any(axis=0)
            if ends:
                lit_beside_it = self._lit_by[list(bits(route_pair.hit))].sum(axis=0, dtype=np.int16) < self._lit_count
                backups |= self._backup[ends].any(axis=0) & lit_beside_it
        if backup:
            ends = self._scarce_ends(route_pair.pair, route_pair.backup, backup)
            lit = list(bits(route_pair.lit))
            lit_together = self._lit_by[lit].any(axis=0)
            overlap = self._backup[list(backup)].any(axis=0)
            primaries |= self._primary[list(backup)].any(axis=0)
            backups |= overlap if self._instance.dedicated else overlap & lit_together
            if ends:
                primaries |= self._primary[ends].any(axis=0) & ~self._hit_by[lit].all(axis=0)
                backups |= self._backup[ends].any(axis=0) & lit_together
        rows[WHOLE] = rows.any(axis=0)
        return rows


def _on(route: Fibres, ks: Wavelengths, k: int) -> Fibres:
    """The fibres on which a path has wavelength k."""
    if k not in ks:
        return ()
    if ks.count(k) == len(ks):
        return route
    return tuple(fibre for fibre, there in zip(route, ks, strict=True) if there == k)
