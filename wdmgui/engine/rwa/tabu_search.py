"""Tabu search for RWA: add a missing lightpath where it displaces the least weight.

For every wavelength and route pair, a table holds the weight that its primary there, its backup there, or both would
displace. Adding or removing a lightpath adds or subtracts cached rows, so each step picks the best of all possible
moves. The scheme is that of partial graph colouring (Blöchliger and Zufferey, 2008).
"""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from wdmgui.engine.instance import NO_LIMIT, Flags, Floats, Instance, Ints
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution, saturated
from wdmgui.engine.rwa.conflicts import WHOLE, Conflicts

_HIGHEST_WEIGHT = 300.0
_PIN_WEIGHT = 2000.0
_TIE = 2e-3
"""Costs this close are equal. It is above the rounding errors that gather in the table."""


@dataclass(frozen=True, kw_only=True)
class TabuParameters:
    """How a tabu search weighs its moves. Costs are in the unit of the weights, which are near 1."""

    noise: float
    """How much chance sways the choice. More explores further, and packs less well."""
    size_cost: float
    """What a route pair of the mean size costs. More leaves room for other lightpaths, and shuns useful long ones."""
    tenure: int
    """A displaced lightpath may not return to its place until about this many others were displaced."""
    pair_tenure: float = 8
    """A pair that lost a lightpath to a limit at a node gets none for up to this many steps, on any wavelength."""
    drift: float = 0.2
    """The table follows a lightpath's weight once that has changed by this share. Less is more exact, and slower."""


@dataclass(eq=False, slots=True)
class _Lightpath:
    """An assignment with what the table needs to know of it. It is compared by identity, which is quick."""

    assignment: Assignment
    pair: int
    group: int
    """Its pair; or, numbered after the pairs, its pin."""
    surcharge: float
    """What it weighs on top of its pair's weight."""
    rows: dict[int, Flags]
    """Its conflicts on each layer that it has a wavelength of."""


class TabuSearch:
    """Changes an RWA step by step, adding only `route_pairs` and only on `wavelengths`, which are its layers.

    No pair gets more than `most` lightpaths, or than the instance allows.
    """

    def __init__(
        self,
        instance: Instance,
        route_pairs: Sequence[RoutePair],
        wavelengths: Sequence[int],
        rng: random.Random,
        parameters: TabuParameters,
        most: Ints | None = None,
    ) -> None:
        self._instance = instance
        self._wavelengths = list(wavelengths)
        self._rng = rng
        self._parameters = parameters
        self._conflicts = Conflicts(instance, route_pairs)
        self._layer = {k: layer for layer, k in enumerate(wavelengths)}
        self._number = {route_pair: i for i, route_pair in enumerate(route_pairs)}
        self._groups = np.array([self._group(route_pair) for route_pair in route_pairs])
        self._ends = np.array([instance.ends(route_pair.pair) for route_pair in route_pairs]).T.copy()
        sizes = np.array([route_pair.size for route_pair in route_pairs])
        self._size_cost = (parameters.size_cost * sizes / sizes.mean()).astype(np.float32)
        # Drawing fresh noise would take longer than a step, so each step reads a random stretch of this.
        self._chance = np.random.default_rng(rng.getrandbits(32))
        self._noise = (parameters.noise * self._chance.gumbel(size=8 * len(sizes) + 1000)).astype(np.float32)
        self._degree_limited = min(instance.degree) < NO_LIMIT
        self._end_prices = np.zeros(2 * instance.n)

        free = (instance.most if most is None else most) - instance.pinned
        self._room = np.append(free, np.ones(len(instance.pins), dtype=np.intp))
        """For each group, how many lightpaths it may still get."""
        self._gains = np.full(len(self._room), _PIN_WEIGHT, dtype=np.float32)
        self._losses = np.ones(instance.n**2)
        """For each pair, what a lightpath weighs in the table."""
        self._table = np.where(self._conflicts.unavailable(wavelengths), np.float32(np.inf), np.float32(0))
        """[layer, part, route pair]: the weight that it would displace."""
        self._steps = 0
        self._tabu_places = np.full((parameters.tenure, 2), -1)
        self._tabu_until = np.zeros(len(self._room))
        self._placed: dict[int, list[_Lightpath]] = {}
        """By pair."""
        self._on_layer: list[dict[_Lightpath, Flags]] = [{} for _ in wavelengths]
        self.counts = np.zeros(instance.n**2, dtype=np.intp)
        """For each pair, its lightpaths."""

    @property
    def rwa(self) -> RwaSolution:
        return [lightpath.assignment for lightpath in self._lightpaths()]

    @property
    def keeps_pins(self) -> bool:
        return not self._room[len(self.counts) :].any()

    def go_to(self, rwa: Iterable[Assignment]) -> None:
        """Go on from `rwa`."""
        missing = dict.fromkeys(rwa)
        for lightpath in self._lightpaths():
            if lightpath.assignment in missing:
                del missing[lightpath.assignment]
            else:
                self._remove(lightpath)
        for assignment in missing:
            self._add(assignment)

    def reweigh(self, weights: Floats) -> None:
        """For each pair, what a lightpath is worth."""
        losses = np.minimum(weights, _HIGHEST_WEIGHT)
        self._gains[: len(losses)] = losses
        changes = losses - self._losses
        outdated = np.abs(changes) > self._parameters.drift * self._losses
        for pair in np.flatnonzero(outdated & (self.counts > 0)).tolist():
            for lightpath in self._placed[pair]:
                self._add_weight(lightpath, changes.item(pair))
        np.copyto(self._losses, losses, where=outdated | (self.counts == 0))

    def step(self) -> None:
        """Make the best move that is not tabu, if there is one."""
        self._steps += 1
        layers, route_pairs = self._tabu_places[self._tabu_places[:, 0] >= 0].T
        tabu = layers, slice(None, None, self._conflicts.parts - 1), route_pairs  # the first part, and WHOLE
        held = self._table[tabu]
        self._table[tabu] = np.inf
        chosen = self._best_route_pair()
        layer_of_parts = [] if chosen is None else self._best_layers(chosen)
        self._table[tabu] = held
        if chosen is not None:
            self._make_room_and_add(chosen, layer_of_parts)

    def _best_route_pair(self) -> int | None:
        allowed = (self._room > 0) & (self._tabu_until <= self._steps)
        gains = np.where(allowed, self._gains, np.float32(-np.inf)).take(self._groups) - self._size_cost
        if self._degree_limited:
            self._end_prices = self._prices_of_degrees()
            gains -= self._end_prices.take(self._ends).sum(axis=0)
        offset = self._rng.randrange(len(self._noise) - len(gains))
        gains += self._noise[offset : offset + len(gains)]
        candidates = np.flatnonzero(gains > -np.inf)
        if not len(candidates):
            return None
        if 8 * len(candidates) < len(gains):  # picking them out pays only where they are few
            gains[candidates] -= _least_costs(self._table[:, :, candidates])
        else:
            gains -= _least_costs(self._table)
        best = int(gains.argmax())
        return best if gains[best] > -np.inf else None

    def _best_layers(self, i: int) -> list[int]:
        """A layer for each part of route pair i: one for all, unless they displace less apart."""
        costs = self._table[:, :, i]
        *apart, whole = costs.min(axis=0).tolist()
        *own, shared = (costs + _TIE * self._chance.random((len(costs), 1))).argmin(axis=0).tolist()
        if whole <= sum(apart) + _TIE:
            return [shared] * len(own)
        return own

    def _prices_of_degrees(self) -> Floats:
        """For each end, the least weight there if one more lightpath would pass its degree limit."""
        n = self._instance.n
        counts = self.counts.reshape(n, n)
        losses = np.where(counts > 0, self._losses.reshape(n, n), np.inf)
        full = np.append(counts.sum(axis=1), counts.sum(axis=0)) >= self._instance.degree
        return np.where(full, np.append(losses.min(axis=1), losses.min(axis=0)), 0)

    def _make_room_and_add(self, i: int, layers: list[int]) -> None:
        assignment = self._conflicts.assignment(i, [self._wavelengths[layer] for layer in layers])
        for part, layer in enumerate(layers):
            for other in [other for other, rows in self._on_layer[layer].items() if rows[part, i]]:
                self._displace(other)
        for side in (0, 1):
            while crowd := self._crowd(assignment, side):
                other = self._cheapest(crowd, side)
                self._displace(other)
                self._tabu_until[other.group] = self._steps + 1 + self._rng.random() * self._parameters.pair_tenure
        self._add(assignment)

    def _cheapest(self, crowd: list[_Lightpath], side: int) -> _Lightpath:
        """The one to displace from an end, with some chance. The room that it frees at its other end is a gain."""

        def cost(lightpath: _Lightpath) -> float:
            other_end = self._instance.ends(lightpath.pair)[1 - side]
            return self._weight(lightpath) * self._rng.uniform(1, 1.3) - self._end_prices.item(other_end)

        return min(crowd, key=cost)

    def _crowd(self, assignment: Assignment, side: int) -> list[_Lightpath]:
        """The lightpaths of which one more must go from an end, by limits that the table cannot express."""
        instance = self._instance
        end = instance.ends(assignment.pair)[side]
        several_transceivers = self._conflicts.several_transceivers[end]
        if not several_transceivers and not self._degree_limited:
            return []
        here = [other for other in self._lightpaths() if instance.ends(other.pair)[side] == end]
        if several_transceivers:
            for k, lit_in in assignment.transceivers(side):
                users = [(each, mask) for each in here for on, mask in each.assignment.transceivers(side) if on == k]
                if clash := saturated((mask for _, mask in users), instance.transceivers[end][k]) & lit_in:
                    return [other for other, mask in users if mask & clash]
        return here if len(here) >= instance.degree[end] else []

    def _lightpaths(self) -> list[_Lightpath]:
        return [lightpath for parallel in self._placed.values() for lightpath in parallel]

    def _weight(self, lightpath: _Lightpath) -> float:
        return self._losses.item(lightpath.pair) + lightpath.surcharge

    def _group(self, route_pair: RoutePair) -> int:
        return route_pair.pair if route_pair.pin is None else self._instance.n**2 + route_pair.pin

    def _add(self, assignment: Assignment) -> None:
        route_pair = assignment.route_pair
        if route_pair.pin is None:
            surcharge = 0.0
        elif self._instance.stated_wavelengths(route_pair.pin) == assignment[1:]:
            surcharge = 2 * _PIN_WEIGHT
        else:  # a pin that leaves a choice may be displaced, as it comes back at once, and perhaps to a better place
            surcharge = 0.5
        ks = assignment.wavelengths & self._layer.keys()
        rows = {self._layer[k]: self._conflicts.rows(assignment, k) for k in ks}
        lightpath = _Lightpath(assignment, route_pair.pair, self._group(route_pair), surcharge, rows)
        self._room[lightpath.group] -= 1
        self.counts[lightpath.pair] += 1
        self._placed.setdefault(lightpath.pair, []).append(lightpath)
        for layer in rows:
            self._on_layer[layer][lightpath] = rows[layer]
        self._add_weight(lightpath, self._weight(lightpath))

    def _remove(self, lightpath: _Lightpath) -> None:
        self._room[lightpath.group] += 1
        self.counts[lightpath.pair] -= 1
        self._placed[lightpath.pair].remove(lightpath)
        if not self._placed[lightpath.pair]:
            del self._placed[lightpath.pair]
        for layer in lightpath.rows:
            del self._on_layer[layer][lightpath]
        self._add_weight(lightpath, -self._weight(lightpath))

    def _add_weight(self, lightpath: _Lightpath, change: float) -> None:
        for layer, rows in lightpath.rows.items():
            table = self._table[layer]
            table += rows * np.float32(change)

    def _displace(self, lightpath: _Lightpath) -> None:
        self._remove(lightpath)
        route_pair, primary_ks, _ = lightpath.assignment
        if route_pair in self._number and primary_ks[0] in self._layer:
            slot = self._rng.randrange(len(self._tabu_places))
            self._tabu_places[slot] = self._layer[primary_ks[0]], self._number[route_pair]


def _least_costs(table: Floats) -> Floats:
    """For each route pair, the least that it displaces: with each part on its own best layer, or all on one."""
    least = table.min(axis=0)
    return np.asarray(np.minimum(least[:WHOLE].sum(axis=0), least[WHOLE]))
