"""Tabu search for RWA: assign a missing lightpath where it displaces the least weight.

For each route pair and wavelength, tables hold the weight that a primary there, a backup, or both would displace.
Adding or removing a lightpath adds or subtracts one cached row, so each step picks the best of all possible moves.
The scheme is that of partial graph colouring (Blöchliger and Zufferey, 2008).
"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from wdmgui.engine.instance import Flags, Floats, Instance, bits
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.occupancy import Assignment, RwaSolution, saturated

_PRIMARY, _BACKUP, _BOTH = range(3)
_NEVER = 1 << 26
_MEAN_WEIGHT = 1000
_SIZE_COST = 0.08  # of the mean weight, for a route pair of the mean size
_TENURE = 10  # a displaced lightpath may not return to its assignment for up to about this many steps
_ROW_CACHE_BYTES = 150e6


class Conflicts:
    """Which of a list of route pairs cannot share a wavelength with a given lightpath."""

    def __init__(self, instance: Instance, route_pairs: Sequence[RoutePair]) -> None:
        self._instance, count = instance, len(route_pairs)

        def incidence(rows: int, members: Callable[[RoutePair], Iterable[int]]) -> Flags:
            flat = [row * count + i for i, route_pair in enumerate(route_pairs) for row in members(route_pair)]
            matrix = np.zeros(rows * count, dtype=bool)
            matrix[flat] = True
            return matrix.reshape(rows, count)

        self._primary_on = incidence(len(instance.tail), lambda route_pair: route_pair.primary)
        self._backup_on = incidence(len(instance.tail), lambda route_pair: route_pair.backup)
        self._hit_by = incidence(len(instance.failures), lambda route_pair: bits(route_pair.hit))
        self._lit_by = incidence(len(instance.failures), lambda route_pair: bits(route_pair.lit))
        self._lit_count = self._lit_by.sum(axis=0, dtype=np.int16)
        # Only an end with a single transceiver per wavelength makes conflicts between two lightpaths.
        single = [max(row) <= 1 for row in instance.transceivers]
        self._at_end = incidence(2 * instance.n, lambda each: (e for e in instance.ends(each.pair) if single[e]))
        # Not lru_cache: around a method it makes a cycle, which holds the rows until the next full collection.
        self._known: dict[RoutePair, Flags] = {}
        self._most_known = _ROW_CACHE_BYTES / 9 / count

    def rows(self, route_pair: RoutePair) -> Flags:
        """The conflicts, as [own path, other's path, other route pair]; a path is primary, backup or both."""
        rows = self._known.get(route_pair)
        if rows is None:
            if len(self._known) >= self._most_known:
                self._known.clear()
            rows = self._known[route_pair] = self._work_out(route_pair)
        return rows

    def _work_out(self, route_pair: RoutePair) -> Flags:
        primary, backup, lit = list(route_pair.primary), list(route_pair.backup), list(bits(route_pair.lit))
        start, stop = self._instance.ends(route_pair.pair)
        same_end = self._at_end[start] | self._at_end[stop]
        rows = np.zeros((3, 3, len(same_end)), dtype=bool)
        lit_beside_primary = self._lit_by[list(bits(route_pair.hit))].sum(axis=0, dtype=np.int16) < self._lit_count
        rows[_PRIMARY, _PRIMARY] = self._primary_on[primary].any(axis=0) | same_end
        rows[_PRIMARY, _BACKUP] = self._backup_on[primary].any(axis=0) | same_end & lit_beside_primary
        if backup:
            lit_together, overlap = self._lit_by[lit].any(axis=0), self._backup_on[backup].any(axis=0)
            rows[_BACKUP, _PRIMARY] = self._primary_on[backup].any(axis=0) | same_end & ~self._hit_by[lit].all(axis=0)
            rows[_BACKUP, _BACKUP] = (overlap | same_end) & lit_together | overlap & self._instance.dedicated
        rows[:, _BOTH] = rows[:, _PRIMARY] | rows[:, _BACKUP]
        rows[_BOTH] = rows[_PRIMARY] | rows[_BACKUP]
        return rows


class TabuSearch:
    """Changes `rwa` step by step, using only `wavelengths` and `route_pairs`, which are grouped by their ends.

    `noise` is how much chance sways the choice of a move, as a share of the mean weight.
    """

    def __init__(
        self,
        instance: Instance,
        route_pairs: Sequence[RoutePair],
        wavelengths: Sequence[int],
        rng: random.Random,
        noise: float,
    ) -> None:
        self._instance, self._route_pairs, self._wavelengths, self._rng = instance, route_pairs, list(wavelengths), rng
        self._conflicts = Conflicts(instance, route_pairs)
        self._layer = {k: layer for layer, k in enumerate(wavelengths)}
        self._pairs = np.array([route_pair.pair for route_pair in route_pairs])
        pairs, first, counts = (each.tolist() for each in np.unique(self._pairs, return_index=True, return_counts=True))
        self._span = {pair: slice(i, i + count) for pair, i, count in zip(pairs, first, counts, strict=True)}
        self._number = {route_pair: i for i, route_pair in enumerate(route_pairs)}
        self._starts, self._stops = self._pairs // instance.n, instance.n + self._pairs % instance.n
        sizes = np.array([route_pair.size for route_pair in route_pairs])
        self._size_cost = (_SIZE_COST * _MEAN_WEIGHT * sizes / sizes.mean()).astype(np.int32)
        jitter = np.random.default_rng(rng.getrandbits(32)).gumbel(size=8 * len(route_pairs) + 1000)
        self._noise = (noise * _MEAN_WEIGHT * jitter).astype(np.int32)
        lacking = np.array(instance.transceivers)[:, self._wavelengths].T == 0
        self._unequipped = (_NEVER * (lacking[:, self._starts] | lacking[:, self._stops])).astype(np.int32)
        self._limited = [limit < instance.n - 1 for limit in instance.degree]
        self._pooled = [max(row) > 1 and min(row) < instance.n for row in instance.transceivers]
        self._steps = 0
        self._tabu: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.rwa: RwaSolution = {}

    def restart(self, rwa: RwaSolution, weights: Floats) -> None:
        """Go on from `rwa`, with a weight for each pair."""
        scaled = weights * (_MEAN_WEIGHT / max(weights[list(rwa or self._span)].mean(), 1e-300))
        whole = np.clip(scaled, 1, 200 * _MEAN_WEIGHT).astype(np.int32)
        self._weight: list[int] = whole.tolist()
        self._value = whole[self._pairs] - self._size_cost
        self._table: NDArray[np.int32] = np.repeat(self._unequipped[:, None], 3, axis=1)
        self._on_layer: list[dict[int, Flags]] = [{} for _ in self._wavelengths]
        self._at_end: list[dict[int, Assignment]] = [{} for _ in self._limited]
        assignments, self.rwa = list(rwa.values()), {}
        for assignment in assignments:
            self._assign(assignment)
        for entries in self._tabu.values():
            for layer, where in entries:
                self._table[layer, ::2, where] += _NEVER

    def step(self) -> tuple[int, list[int]] | None:
        """Make the best move that is not tabu, if there is one. Returns the pair assigned and those displaced."""
        self._steps += 1
        for layer, where in self._tabu.pop(self._steps, ()):
            self._table[layer, ::2, where] -= _NEVER
        least = self._table.min(axis=0)
        apart = least[_PRIMARY] + least[_BACKUP]
        offset = self._rng.randrange(len(self._noise) - len(apart))
        gain = self._value - np.minimum(apart, least[_BOTH])
        gain += self._noise[offset : offset + len(apart)]
        if any(self._limited):
            cost = np.array([self._cost_of_degree(end) for end in range(len(self._limited))], dtype=np.int32)
            gain -= cost[self._starts] + cost[self._stops]
        i = int(gain.argmax())
        if gain[i] < -_NEVER // 2:
            return None
        route_pair, column = self._route_pairs[i], self._table[:, :, i]
        if least[_BOTH, i] <= apart[i] or not route_pair.backup:
            layers = (self._cheapest(column[:, _BOTH]),) * 2
        else:
            layers = self._cheapest(column[:, _PRIMARY]), self._cheapest(column[:, _BACKUP])
        clashes = (pair for path, at in enumerate(layers) for pair, rows in self._on_layer[at].items() if rows[path, i])
        displaced = list(dict.fromkeys(clashes))
        for pair in displaced:
            self._unassign(pair)
        assignment = Assignment(route_pair, self._wavelengths[layers[0]], self._wavelengths[layers[1]])
        for end in self._instance.ends(route_pair.pair):
            while crowd := self._crowding(end, assignment):
                displaced.append(min(crowd, key=lambda pair: self._weight[pair] * (1 + self._rng.random())))
                self._unassign(displaced[-1])
        self._assign(assignment)
        return route_pair.pair, displaced

    def _cheapest(self, costs: NDArray[np.int32]) -> int:
        listed = costs.tolist()
        least = min(listed)
        return self._rng.choice([layer for layer, cost in enumerate(listed) if cost == least])

    def _cost_of_degree(self, end: int) -> int:
        pairs = self._at_end[end]
        return min(map(self._weight.__getitem__, pairs), default=0) if len(pairs) >= self._instance.degree[end] else 0

    def _crowding(self, end: int, assignment: Assignment) -> list[int]:
        """The pairs of which one more must go from this end, by limits that the tables cannot express."""
        assigned = self._at_end[end]
        if self._pooled[end]:
            for k, active in _lit_paths(assignment):
                users = [(pair, mask) for pair, other in assigned.items() for on, mask in _lit_paths(other) if on == k]
                if clash := saturated((mask for _, mask in users), self._instance.transceivers[end][k]) & active:
                    return [pair for pair, mask in users if mask & clash]
        return list(assigned) if len(assigned) >= self._instance.degree[end] else []

    def _assign(self, assignment: Assignment) -> None:
        route_pair, primary_k, backup_k = assignment
        pair = route_pair.pair
        self.rwa[pair] = assignment
        for end in self._instance.ends(pair):
            self._at_end[end][pair] = assignment
        if pair in self._span:
            self._value[self._span[pair]] -= _NEVER
        for path, k in ((_BOTH, primary_k),) if primary_k == backup_k else ((_PRIMARY, primary_k), (_BACKUP, backup_k)):
            if (layer := self._layer.get(k)) is not None:
                rows = self._on_layer[layer][pair] = self._conflicts.rows(route_pair)[path]
                self._table[layer] += rows * np.int32(self._weight[pair])

    def _unassign(self, pair: int) -> None:
        route_pair, primary_k, backup_k = self.rwa.pop(pair)
        for end in self._instance.ends(pair):
            del self._at_end[end][pair]
        for k in {primary_k, backup_k}:
            if (layer := self._layer.get(k)) is not None:
                self._table[layer] -= self._on_layer[layer].pop(pair) * np.int32(self._weight[pair])
        if pair in self._span:
            self._value[self._span[pair]] += _NEVER
            where = self._number.get(route_pair)
            if (layer := self._layer.get(primary_k)) is not None and where is not None:
                self._table[layer, ::2, where] += _NEVER
                self._tabu[self._steps + 2 + self._rng.randrange(_TENURE)].append((layer, where))


def _lit_paths(assignment: Assignment) -> list[tuple[int, int]]:
    """Each path's wavelength, and the failures in which it is lit."""
    route_pair, primary_k, backup_k = assignment
    primary = primary_k, ~route_pair.hit
    return [primary, (backup_k, route_pair.lit)] if route_pair.backup else [primary]
