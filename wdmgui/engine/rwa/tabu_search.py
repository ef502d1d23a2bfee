"""Tabu search for RWA: add a missing lightpath where it displaces the least weight.

For every route pair and wavelength, tables hold the weight that its primary there, its backup there, or both would
displace. Adding or removing a lightpath adds or subtracts cached rows, so each step picks the best of all possible
moves. The scheme is that of partial graph colouring (Blöchliger and Zufferey, 2008).

Several walkers, each with an RWA of its own, can step together. On small tables that is cheaper than one by one.
"""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wdmgui.engine.instance import NO_LIMIT, Flags, Floats, Instance, Ints
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution, saturated
from wdmgui.engine.rwa.conflicts import WHOLE, Conflicts

_HIGHEST_WEIGHT, _PIN = 300.0, 2000.0
_DRIFT = 0.05  # the tables follow a lightpath's weight once it has changed by this share
_MOST_CELLS = 200_000  # walkers × wavelengths × route pairs
_TIE = 2e-3  # above the rounding errors that gather in the tables


class Tuning(NamedTuple):
    """How a tabu search weighs its moves."""

    noise: float
    """How much chance sways the choice, in the unit of the weights."""
    size_cost: float
    """What a route pair of the mean size costs, in the same unit."""
    tenure: int
    """A displaced lightpath may not return to its place until about this many others were displaced."""


@dataclass(eq=False, slots=True)
class _Lightpath:
    """An assignment with what the tables need to know of it. It is compared by identity, which is quick."""

    assignment: Assignment
    pair: int
    group: int
    """Its pair; or, numbered after the pairs, its pin."""
    surcharge: float
    """What it weighs on top of its pair's weight."""
    rows: list[tuple[int, Flags]]
    """Its conflicts on each layer that it has a wavelength of."""
    place: tuple[int, int] | None
    """The layer and the route pair that are tabu once it is displaced."""


class TabuSearch:
    """Changes RWAs step by step, adding only `route_pairs` and only on `wavelengths`, which are its layers.

    Weights should be near 1. No pair gets more than `most` lightpaths, or than the instance allows. Large tables
    get fewer `walkers` than were asked for.
    """

    def __init__(
        self,
        instance: Instance,
        route_pairs: Sequence[RoutePair],
        wavelengths: Sequence[int],
        rng: random.Random,
        tuning: Tuning,
        walkers: int = 1,
        most: Ints | None = None,
    ) -> None:
        self._instance, self._wavelengths, self._rng = instance, list(wavelengths), rng
        self.walkers = walkers = max(1, min(walkers, _MOST_CELLS // (len(route_pairs) * len(wavelengths))))
        self._conflicts = Conflicts(instance, route_pairs)
        self._layer = {k: layer for layer, k in enumerate(wavelengths)}
        self._number = {route_pair: i for i, route_pair in enumerate(route_pairs)}
        self._known: dict[tuple[int, ...], _Lightpath] = {}
        self._groups = np.array([self._group(route_pair) for route_pair in route_pairs])
        self._ends = np.array([instance.ends(route_pair.pair) for route_pair in route_pairs]).T
        sizes, chance = np.array([each.size for each in route_pairs]), np.random.default_rng(rng.getrandbits(32))
        self._size_cost = (tuning.size_cost * sizes / sizes.mean()).astype(np.float32)
        self._noise = (tuning.noise * chance.gumbel(size=(walkers + 8) * len(sizes) + 1000)).astype(np.float32)
        self._ties = (_TIE * chance.random((walkers + 200, len(wavelengths), 1))).astype(np.float32)
        self._degree_limited = min(instance.degree) < NO_LIMIT
        limits = zip(instance.transceivers, instance.fibres_at, strict=True)
        self._several_transceivers = [max(row) > 1 and any(0 < t < fibres for t in row) for row, fibres in limits]
        self._may_be_crowded = self._degree_limited or any(self._several_transceivers)

        # From here on, the first index is the walker.
        free = np.append((instance.most if most is None else most) - instance.pinned, [1] * len(instance.pins))
        self._room = np.tile(free.astype(np.float32), (walkers, 1))
        """For each group, how many lightpaths it may still get."""
        self._gain = np.full(self._room.shape, _PIN, dtype=np.float32)
        self._loss = np.ones((walkers, instance.n**2), dtype=np.float32)
        barred = np.where(self._conflicts.unavailable(wavelengths), np.float32(np.inf), np.float32(0))
        self._tables = np.tile(barred, (walkers, 1, 1, 1))
        self._tabu = np.full((walkers, tuning.tenure, 2), -1)
        self._placed: list[dict[_Lightpath, float]] = [{} for _ in range(walkers)]
        """Each lightpath, with the weight that it has in the tables."""
        self._on_layer: list[list[dict[_Lightpath, Flags]]] = [[{} for _ in wavelengths] for _ in range(walkers)]
        self.counts = np.zeros(self._loss.shape, dtype=np.intp)
        """For each walker and pair, its lightpaths."""

    def rwa(self, walker: int = 0) -> RwaSolution:
        return [lightpath.assignment for lightpath in self._placed[walker]]

    def keeps_pins(self, walker: int = 0) -> bool:
        return not self._room[walker, self.counts.shape[1] :].any()

    def go_to(self, rwa: Iterable[Assignment], walker: int) -> None:
        """Let a walker go on from `rwa`."""
        missing = dict.fromkeys(rwa, True)
        for lightpath in [each for each in self._placed[walker] if not missing.pop(each.assignment, False)]:
            self._remove(walker, lightpath)
        for assignment in missing:
            self._add(walker, self._lightpath(assignment))

    def restart(self, rwa: Iterable[Assignment]) -> None:
        """Let all walkers go on from `rwa`."""
        self.go_to(rwa, 0)
        for walker in range(1, self.walkers):
            self._copy(0, walker)

    def go_with_the_winners(self, ranking: Sequence[int]) -> None:
        """The worst quarter of the walkers move to where the best stand (Aldous and Vazirani, 1994)."""
        for i in range((self.walkers + 2) // 4):
            self._copy(ranking[i], ranking[-1 - i])

    def reweigh(self, gains: Floats, losses: Floats) -> None:
        """For each pair, what one more lightpath is worth, and what one fewer costs; for each walker, or for all."""
        self._gain[:, : self.counts.shape[1]] = np.minimum(gains, _HIGHEST_WEIGHT)
        self._loss[:] = np.minimum(losses, _HIGHEST_WEIGHT)
        for placed, layers, tables, loss in zip(self._placed, self._on_layer, self._tables, self._loss, strict=True):
            changes = {}
            for lightpath, old in placed.items():
                if abs((new := loss.item(lightpath.pair) + lightpath.surcharge) - old) > _DRIFT * old:
                    placed[lightpath], changes[lightpath] = new, new - old
            for table, lightpaths in zip(tables.reshape(len(layers), -1), layers, strict=True):
                if changed := [each for each in lightpaths if each in changes]:
                    rows = np.array([lightpaths[each] for each in changed], dtype=np.float32).reshape(len(changed), -1)
                    table += np.array([changes[each] for each in changed], dtype=np.float32) @ rows

    def step(self) -> None:
        """Each walker makes its best move that is not tabu, if it has one."""
        walkers, slots = np.nonzero(self._tabu[:, :, 0] >= 0)
        layers, route_pairs = self._tabu[walkers, slots].T
        tabu = walkers, layers, slice(None, None, self._conflicts.parts - 1), route_pairs  # the first part, and WHOLE
        held, self._tables[tabu] = self._tables[tabu], np.inf
        moves = self._best_moves()
        self._tables[tabu] = held
        for walker, i, layer_of_parts in moves:
            self._make_room_and_add(walker, i, layer_of_parts)

    def _copy(self, source: int, walker: int) -> None:
        for state in (self._room, self._gain, self._loss, self._tables, self._tabu, self.counts):
            state[walker] = state[source]
        self._placed[walker] = self._placed[source].copy()
        self._on_layer[walker] = [lightpaths.copy() for lightpaths in self._on_layer[source]]

    def _best_moves(self) -> list[tuple[int, int, list[int]]]:
        """For each walker that can move, a route pair and a layer for each of its parts."""
        gains = np.where(self._room > 0, self._gain, np.float32(-np.inf)).take(self._groups, axis=1) - self._size_cost
        if self._degree_limited:
            gains -= self._costs_of_degrees()[:, self._ends].sum(axis=1)
        # Picking out the open route pairs costs more than it saves, unless they are few.
        open_ = np.flatnonzero((gains > -np.inf).any(axis=0))
        tables = self._tables
        if few := len(open_) * 8 < len(self._groups):
            tables, gains = tables[..., open_], gains[:, open_]
        if not len(open_):
            return []
        least = tables.min(axis=1)
        offset = self._rng.randrange(len(self._noise) - gains.size)
        gains += self._noise[offset : offset + gains.size].reshape(gains.shape)
        gains -= np.minimum(least[:, :WHOLE].sum(axis=1), least[:, WHOLE])
        everyone, best = np.arange(len(gains)), gains.argmax(axis=1)
        ties = self._ties[(offset := offset % 200) : offset + len(gains)]
        layers = (tables[everyone, :, :, best] + ties).argmin(axis=1).tolist()
        costs, chosen = least[everyone, :, best].tolist(), (open_[best] if few else best).tolist()
        moves = []
        for walker in np.flatnonzero(gains[everyone, best] > -np.inf).tolist():
            *apart, whole = costs[walker]
            *own, shared = layers[walker]
            moves.append((walker, chosen[walker], [shared] * len(own) if whole <= sum(apart) + _TIE else own))
        return moves

    def _make_room_and_add(self, walker: int, i: int, layers: list[int]) -> None:
        if (lightpath := self._known.get(key := (i, *layers))) is None:
            if len(self._known) >= self._conflicts.most_cached:
                self._known.clear()
            ks = (self._wavelengths[layers[part]] for part in self._conflicts.parts_of(i))
            lightpath = self._known[key] = self._lightpath(self._conflicts.assignment(i, ks))
        on_layer = self._on_layer[walker]
        for part, layer in [(WHOLE, layers[0])] if len(set(layers)) == 1 else enumerate(layers):
            for other in [other for other, rows in on_layer[layer].items() if rows[part, i]]:
                self._displace(walker, other)
        placed = self._placed[walker]
        for side in (0, 1) if self._may_be_crowded else ():
            while crowd := self._crowding(placed, lightpath, side):
                self._displace(walker, min(crowd, key=lambda other: placed[other] * (1 + self._rng.random())))
        self._add(walker, lightpath)

    def _costs_of_degrees(self) -> Floats:
        """For each walker and end, the least weight there if one more lightpath would pass its degree limit."""
        instance = self._instance
        counts = self.counts.reshape(-1, instance.n, instance.n)
        losses = np.where(counts > 0, self._loss.reshape(counts.shape), np.inf)
        full = np.hstack([counts.sum(axis=2), counts.sum(axis=1)]) >= instance.degree
        return np.where(full, np.hstack([losses.min(axis=2), losses.min(axis=1)]), 0)

    def _crowding(self, placed: Iterable[_Lightpath], lightpath: _Lightpath, side: int) -> list[_Lightpath]:
        """The lightpaths of which one more must go from an end, by limits that the tables cannot express."""
        instance = self._instance
        end = instance.ends(lightpath.pair)[side]
        here = [other for other in placed if instance.ends(other.pair)[side] == end]
        if self._several_transceivers[end]:
            for k, active in lightpath.assignment.transceivers(side):
                users = [(each, mask) for each in here for on, mask in each.assignment.transceivers(side) if on == k]
                if clash := saturated((mask for _, mask in users), instance.transceivers[end][k]) & active:
                    return [other for other, mask in users if mask & clash]
        return here if len(here) >= instance.degree[end] else []

    def _group(self, route_pair: RoutePair) -> int:
        return route_pair.pair if route_pair.pin is None else self._instance.n**2 + route_pair.pin

    def _lightpath(self, assignment: Assignment) -> _Lightpath:
        """A pin that leaves a choice may be displaced, as it comes back at once, and perhaps to a better place."""
        route_pair, surcharge = assignment.route_pair, 0.0
        if route_pair.pin is not None:
            surcharge = 2 * _PIN if self._instance.pins[route_pair.pin].wavelengths == assignment[1:] else 0.5
        ks = assignment.wavelengths & self._layer.keys()
        rows = [(self._layer[k], self._conflicts.rows(assignment, k)) for k in ks]
        i, layer = self._number.get(route_pair), self._layer.get(assignment.primary_ks[0])
        place = None if i is None or layer is None else (layer, i)
        return _Lightpath(assignment, route_pair.pair, self._group(route_pair), surcharge, rows, place)

    def _add(self, walker: int, lightpath: _Lightpath) -> None:
        self._room[walker, lightpath.group] -= 1
        self.counts[walker, lightpath.pair] += 1
        weight = self._placed[walker][lightpath] = self._loss.item(walker, lightpath.pair) + lightpath.surcharge
        for layer, rows in lightpath.rows:
            self._on_layer[walker][layer][lightpath] = rows
            table = self._tables[walker, layer]
            table += rows * np.float32(weight)

    def _remove(self, walker: int, lightpath: _Lightpath) -> None:
        self._room[walker, lightpath.group] += 1
        self.counts[walker, lightpath.pair] -= 1
        weight = self._placed[walker].pop(lightpath)
        for layer, rows in lightpath.rows:
            del self._on_layer[walker][layer][lightpath]
            table = self._tables[walker, layer]
            table -= rows * np.float32(weight)

    def _displace(self, walker: int, lightpath: _Lightpath) -> None:
        self._remove(walker, lightpath)
        if lightpath.place:
            self._tabu[walker, int(self._rng.random() * self._tabu.shape[1])] = lightpath.place
