"""Which paths cannot share a wavelength, as arrays over many route pairs at once."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

import numpy as np

from wdmgui.engine.instance import Fibres, Flags, Instance, Wavelengths, bits
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment

WHOLE = -1
"""The last part of a route pair: both its paths, whole, on one wavelength."""
_MOST_SEGMENTS = 3  # more conversions than this seldom help, and each costs a row in every table
_CACHE_BYTES = 150e6


class Conflicts:
    """The conflicts of a list of route pairs, part by part.

    A part is what takes one wavelength: each segment of the primary between converters, then each of the backup, then
    `WHOLE`. A route pair with fewer segments than others has empty parts, which conflict with nothing.
    """

    def __init__(self, instance: Instance, route_pairs: Sequence[RoutePair]) -> None:
        self._instance, self._route_pairs, count = instance, route_pairs, len(route_pairs)
        self._first_end = len(instance.tail)  # ends are numbered after the fibres
        self._segments = [[self._split(route_pair, role) for route_pair in route_pairs] for role in (0, 1)]
        self._primary, self._backup = (self._incidence(role) for role in (0, 1))
        self.first_backup = self._primary.shape[1]
        self.parts = self.first_backup + self._backup.shape[1] + 1

        def by_failure(mask: Callable[[RoutePair], int]) -> Flags:
            size = len(instance.failures) // 8 + 1
            packed = np.frombuffer(b"".join(mask(each).to_bytes(size, "little") for each in route_pairs), np.uint8)
            return np.unpackbits(packed.reshape(count, size), axis=1, bitorder="little").T.astype(bool, order="C")

        self._hit_by, self._lit_by = by_failure(lambda each: each.hit), by_failure(lambda each: each.lit)
        self._lit_count = self._lit_by.sum(axis=0, dtype=np.int16)
        # Only an end with a single transceiver per wavelength makes conflicts between two lightpaths.
        self._single = [
            max(row) <= 1 < fibres for row, fibres in zip(instance.transceivers, instance.fibres_at, strict=True)
        ]
        # Not lru_cache: around a method it makes a cycle, which holds the rows until the next full collection.
        self._known: dict[tuple[RoutePair, Fibres, Fibres], Flags] = {}
        self.most_cached = _CACHE_BYTES / self.parts / count

    def rows(self, assignment: Assignment, k: int) -> Flags:
        """[part, route pair]: whether that part, on wavelength k, conflicts with what `assignment` has there."""
        route_pair, primary_ks, backup_ks = assignment
        key = route_pair, _on(route_pair.primary, primary_ks, k), _on(route_pair.backup, backup_ks, k)
        rows = self._known.get(key)
        if rows is None:
            if len(self._known) >= self.most_cached:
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
            for role, ks in enumerate(() if route_pair.pin is None else instance.pins[route_pair.pin].wavelengths):
                for part, segment in enumerate(self._segments[role][i] if ks else (), role * self.first_backup):
                    barred[:, part, i] |= np.array(wavelengths) != ks[segment.start]
        barred[:, WHOLE] = barred.any(axis=1)
        return barred

    def parts_of(self, i: int) -> list[int]:
        """The parts that route pair i has, but for `WHOLE`."""
        return [role * self.first_backup + j for role in (0, 1) for j in range(len(self._segments[role][i]))]

    def assignment(self, i: int, wavelength_of_parts: Iterable[int]) -> Assignment:
        """Route pair i, with a wavelength for each of `parts_of(i)`."""
        chosen, paths = iter(wavelength_of_parts), []
        for segments in self._segments:
            paths.append(sum(((next(chosen),) * (each.stop - each.start) for each in segments[i]), start=()))
        return Assignment(self._route_pairs[i], *paths)

    def _split(self, route_pair: RoutePair, role: int) -> list[slice]:
        route, instance = route_pair.routes[role], self._instance
        if not instance.converters or not route:
            return [slice(0, len(route))] if route else []
        if route_pair.pin is not None and (ks := instance.pins[route_pair.pin].wavelengths[role]):
            starts = [next(run)[0] for _, run in groupby(enumerate(ks), key=lambda item: item[1])]
        else:
            every = [segment.start for segment in instance.segments(route)]
            starts = sorted({every[len(every) * j // _MOST_SEGMENTS] for j in range(_MOST_SEGMENTS)})
        return [slice(start, stop) for start, stop in zip(starts, [*starts[1:], len(route)], strict=True)]

    def _incidence(self, role: int) -> Flags:
        """[fibre or end, segment, route pair] for the primaries (0) or the backups (1)."""
        count, depth = len(self._route_pairs), max(map(len, self._segments[role]))
        rows: list[int] = []
        columns, sizes, n = [], [], self._instance.n
        for i, (route_pair, segments) in enumerate(zip(self._route_pairs, self._segments[role], strict=True)):
            route = route_pair.backup if role else route_pair.primary
            for j, segment in enumerate(segments):
                before = len(rows)
                rows += route[segment]
                if j == 0:
                    rows.append(self._first_end + route_pair.pair // n)
                if j == len(segments) - 1:
                    rows.append(self._first_end + n + route_pair.pair % n)
                columns.append(j * count + i)
                sizes.append(len(rows) - before)
        matrix = np.zeros((self._first_end + 2 * n, depth, count), dtype=bool)
        matrix.reshape(len(matrix), depth * count)[
            np.array(rows, dtype=np.intp), np.repeat(columns, sizes).astype(np.intp)
        ] = True
        return matrix

    def _ends(self, pair: int, route: Fibres, fibres: Fibres) -> list[int]:
        """The ends at which these fibres of a route meet a transceiver."""
        start, stop = self._instance.ends(pair)
        return [start] * (fibres[0] == route[0]) + [stop] * (fibres[-1] == route[-1])

    def _work_out(self, route_pair: RoutePair, primary: Fibres, backup: Fibres) -> Flags:
        rows = np.zeros((self.parts, len(self._route_pairs)), dtype=bool)
        primaries, backups = rows[: self.first_backup], rows[self.first_backup : WHOLE]

        def single_ends(route: Fibres, fibres: Fibres) -> list[int]:
            return [self._first_end + end for end in self._ends(route_pair.pair, route, fibres) if self._single[end]]

        if primary:
            ends = single_ends(route_pair.primary, primary)
            primaries |= self._primary[[*primary, *ends]].any(axis=0)
            backups |= self._backup[list(primary)].any(axis=0)
            if ends:
                lit_beside_it = self._lit_by[list(bits(route_pair.hit))].sum(axis=0, dtype=np.int16) < self._lit_count
                backups |= self._backup[ends].any(axis=0) & lit_beside_it
        if backup:
            ends, lit = single_ends(route_pair.backup, backup), list(bits(route_pair.lit))
            lit_together, overlap = self._lit_by[lit].any(axis=0), self._backup[list(backup)].any(axis=0)
            primaries |= self._primary[list(backup)].any(axis=0)
            backups |= overlap if self._instance.dedicated else overlap & lit_together
            if ends:
                primaries |= self._primary[ends].any(axis=0) & ~self._hit_by[lit].all(axis=0)
                backups |= self._backup[ends].any(axis=0) & lit_together
        rows[WHOLE] = rows.any(axis=0)
        return rows


def _on(route: Fibres, ks: Wavelengths, k: int) -> Fibres:
    """The fibres on which a path has wavelength k."""
    count = ks.count(k)
    if count in (0, len(ks)):
        return route if count else ()
    return tuple(fibre for fibre, there in zip(route, ks, strict=True) if there == k)
