"""Tabu search for RWA: add a missing lightpath where it displaces the least weight.

For every route pair and wavelength, tables hold the weight that its primary there, its backup there, or both would
displace. Adding or removing a lightpath adds or subtracts cached rows, so each step picks the best of all possible
moves. The scheme is that of partial graph colouring (Blöchliger and Zufferey, 2008).
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdmgui.engine.instance import NO_LIMIT, Flags, Floats, Instance, Ints
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution, saturated
from wdmgui.engine.rwa.conflicts import WHOLE, Conflicts

_NEVER, _PIN = 1 << 25, 1 << 21
_UNIT = 1000  # the whole number that stands for a weight of 1
_HIGHEST_WEIGHT = 300
_DRIFT = 0.03  # the tables follow a lightpath's weight once it has changed by this share


class Tuning(NamedTuple):
    """How a tabu search weighs its moves."""

    noise: float
    """How much chance sways the choice, in the unit of the weights."""
    size_cost: float
    """What a route pair of the mean size costs, in the same unit."""
    tenure: int
    """A displaced lightpath may not return to its place for up to about this many steps."""


class Move(NamedTuple):
    """One step: the pair that gained a lightpath, and those that lost one."""

    added: int
    displaced: list[int]


class TabuSearch:
    """Changes an RWA step by step, adding only `route_pairs` and only on `wavelengths`. Weights should be near 1."""

    def __init__(
        self,
        instance: Instance,
        route_pairs: Sequence[RoutePair],
        wavelengths: Sequence[int],
        rng: random.Random,
        tuning: Tuning,
    ) -> None:
        self._instance, self._route_pairs, self._wavelengths, self._rng = instance, route_pairs, list(wavelengths), rng
        self._conflicts = Conflicts(instance, route_pairs)
        self._layer = {k: layer for layer, k in enumerate(wavelengths)}
        self._number = {route_pair: i for i, route_pair in enumerate(route_pairs)}
        self._pairs = np.array([route_pair.pair for route_pair in route_pairs])
        self._groups = np.array([self._group(route_pair) for route_pair in route_pairs])
        self._starts, self._stops = self._pairs // instance.n, instance.n + self._pairs % instance.n
        sizes = np.array([route_pair.size for route_pair in route_pairs])
        self._size_cost = (tuning.size_cost * _UNIT * sizes / sizes.mean()).astype(np.int32)
        jitter = np.random.default_rng(rng.getrandbits(32)).gumbel(size=8 * len(route_pairs) + 1000)
        self._noise = (tuning.noise * _UNIT * jitter).astype(np.int32)
        self._unavailable = self._conflicts.unavailable(wavelengths)
        self._degree_limited = min(instance.degree) < NO_LIMIT
        limits = zip(instance.transceivers, instance.fibres_at, strict=True)
        self._several_transceivers = [max(row) > 1 and any(0 < t < fibres for t in row) for row, fibres in limits]
        self._steps, self._tenure = 0, tuning.tenure

    def restart(self, rwa: Iterable[Assignment], weights: Floats, most: Ints | None = None) -> None:
        """Go on from `rwa`, with a weight for each pair, and `most` lightpaths for each unless the instance says."""
        instance = self._instance
        free = (instance.most if most is None else most) - instance.pinned
        self._room = np.append(free, np.ones(len(instance.pins), dtype=np.intp))
        """For each pair, and then each pin, how many lightpaths it may still get."""
        self._gain = np.append(self._whole(weights), np.full(len(instance.pins), _PIN, dtype=np.int32))
        self._loss = self._whole(weights)
        self._table: NDArray[np.int32] = self._unavailable * np.int32(_NEVER)
        self._tabu: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._placed: dict[Assignment, int] = {}
        """Each lightpath, with the weight that it has in the tables."""
        self._on_layer: list[dict[Assignment, Flags]] = [{} for _ in self._wavelengths]
        self._at_end: list[dict[Assignment, None]] = [{} for _ in instance.degree]
        self.counts = np.zeros(instance.n**2, dtype=np.intp)
        """For each pair, its lightpaths."""
        for assignment in rwa:
            self._add(assignment)

    @property
    def rwa(self) -> RwaSolution:
        return list(self._placed)

    @property
    def size(self) -> int:
        return len(self._placed)

    @property
    def keeps_pins(self) -> bool:
        return not self._instance.pins or not self._room[len(self.counts) :].any()

    def reweigh(self, gains: Floats, losses: Floats) -> None:
        """For each pair, what one more lightpath is worth, and what one fewer costs."""
        self._gain[: len(gains)] = self._whole(gains)
        whole = self._whole(losses)
        changed = np.flatnonzero(
            (abs(whole - self._loss) > _DRIFT * self._loss) & (self.counts > 0) | (self.counts == 0)
        )
        self._loss[changed] = whole[changed]
        n = self._instance.n
        for pair in changed[self.counts[changed] > 0].tolist():
            for assignment in self._at_end[pair // n]:
                if assignment.route_pair.pair == pair:
                    weight = self._weight(assignment)
                    self._shift_tables(assignment, weight - self._placed[assignment])
                    self._placed[assignment] = weight

    def step(self) -> Move | None:
        """Make the best move that is not tabu, if there is one."""
        self._steps += 1
        for layer, i in self._tabu.pop(self._steps, ()):
            self._table[layer, :: self._conflicts.parts - 1, i] -= _NEVER
        open_ = self._room[self._groups] > 0
        if (count := np.count_nonzero(open_)) == 0:
            return None
        # Picking out the open route pairs costs more than it saves, unless they are few.
        chosen = np.flatnonzero(open_) if count * 8 < len(open_) else slice(None)
        least = self._table[:, :, chosen].min(axis=0)
        apart = least[:WHOLE].sum(axis=0, dtype=np.int32)
        offset = self._rng.randrange(len(self._noise) - len(apart))
        gain = np.where(open_[chosen], self._gain[self._groups[chosen]], -_NEVER)
        gain -= np.minimum(apart, least[WHOLE]) + self._size_cost[chosen]
        gain += self._noise[offset : offset + len(apart)]
        if self._degree_limited:
            cost = np.array([self._cost_of_degree(end) for end in range(len(self._at_end))], dtype=np.int32)
            gain -= cost[self._starts[chosen]] + cost[self._stops[chosen]]
        best = int(gain.argmax())
        if gain[best] < -_NEVER // 2:
            return None
        i = best if isinstance(chosen, slice) else int(chosen[best])
        return self._make_room_and_add(i, least[WHOLE, best] <= apart[best])

    def _make_room_and_add(self, i: int, on_one_wavelength: bool) -> Move:
        parts, costs = self._conflicts.parts_of(i), self._table[:, :, i].T.tolist()
        if on_one_wavelength:
            layers = [self._cheapest(costs[WHOLE])] * len(parts)
            taken = [(WHOLE, layers[0])]
        else:
            layers = [self._cheapest(costs[part]) for part in parts]
            taken = list(zip(parts, layers, strict=True))
        in_the_way = (other for part, layer in taken for other, rows in self._on_layer[layer].items() if rows[part, i])
        displaced = list(dict.fromkeys(in_the_way))
        for other in displaced:
            self._remove(other)
        assignment = self._conflicts.assignment(i, (self._wavelengths[layer] for layer in layers))
        for side in (0, 1):
            while crowd := self._crowding(assignment, side):
                displaced.append(min(crowd, key=lambda other: self._placed[other] * (1 + self._rng.random())))
                self._remove(displaced[-1])
        self._add(assignment)
        return Move(assignment.pair, [other.pair for other in displaced])

    def _cheapest(self, costs: list[int]) -> int:
        least = min(costs)
        return self._rng.choice([layer for layer, cost in enumerate(costs) if cost == least])

    def _cost_of_degree(self, end: int) -> int:
        here = self._at_end[end]
        return (
            min(map(self._placed.__getitem__, here), default=_NEVER) if len(here) >= self._instance.degree[end] else 0
        )

    def _crowding(self, assignment: Assignment, side: int) -> list[Assignment]:
        """The lightpaths of which one more must go from an end, by limits that the tables cannot express."""
        end = self._instance.ends(assignment.pair)[side]
        here = self._at_end[end]
        if self._several_transceivers[end]:
            for k, active in assignment.transceivers(side):
                users = [(other, mask) for other in here for on, mask in other.transceivers(side) if on == k]
                if clash := saturated((mask for _, mask in users), self._instance.transceivers[end][k]) & active:
                    return [other for other, mask in users if mask & clash]
        return list(here) if len(here) >= self._instance.degree[end] else []

    def _group(self, route_pair: RoutePair) -> int:
        return route_pair.pair if route_pair.pin is None else self._instance.n**2 + route_pair.pin

    @staticmethod
    def _whole(weights: Floats) -> NDArray[np.int32]:
        return (np.minimum(weights, _HIGHEST_WEIGHT) * _UNIT + 1).astype(np.int32)

    def _weight(self, assignment: Assignment) -> int:
        """A pin that leaves a choice may be displaced, as it comes back at once, and perhaps to a better place."""
        route_pair = assignment.route_pair
        if route_pair.pin is None:
            return int(self._loss[route_pair.pair])
        fixed = self._instance.pins[route_pair.pin].wavelengths == assignment[1:]
        return 2 * _PIN if fixed else int(self._loss[route_pair.pair]) + _UNIT // 2

    def _shift_tables(self, assignment: Assignment, weight: int) -> None:
        for k in assignment.wavelengths:
            if (layer := self._layer.get(k)) is not None:
                self._table[layer] += self._on_layer[layer][assignment] * np.int32(weight)

    def _add(self, assignment: Assignment) -> None:
        route_pair = assignment.route_pair
        self._room[self._group(route_pair)] -= 1
        self.counts[route_pair.pair] += 1
        for end in self._instance.ends(route_pair.pair):
            self._at_end[end][assignment] = None
        weight = self._placed[assignment] = self._weight(assignment)
        for k in assignment.wavelengths:
            if (layer := self._layer.get(k)) is not None:
                rows = self._on_layer[layer][assignment] = self._conflicts.rows(assignment, k)
                self._table[layer] += rows * np.int32(weight)

    def _remove(self, assignment: Assignment) -> None:
        route_pair = assignment.route_pair
        self._room[self._group(route_pair)] += 1
        self.counts[route_pair.pair] -= 1
        for end in self._instance.ends(route_pair.pair):
            del self._at_end[end][assignment]
        weight = self._placed.pop(assignment)
        for k in assignment.wavelengths:
            if (layer := self._layer.get(k)) is not None:
                self._table[layer] -= self._on_layer[layer].pop(assignment) * np.int32(weight)
        i, layer = self._number.get(route_pair), self._layer.get(assignment.primary_ks[0])
        if i is not None and layer is not None:
            self._table[layer, :: self._conflicts.parts - 1, i] += _NEVER  # the first part, and WHOLE
            self._tabu[self._steps + 2 + self._rng.randrange(self._tenure)].append((layer, i))
