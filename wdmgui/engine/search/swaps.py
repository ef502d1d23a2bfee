"""Simulated annealing on the logical topology: swap lightpaths, within a budget, until no load is above a limit."""

import random

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.overload_lp import Overload, OverloadLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.best_fit import add_lightpath
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.solution import topology_of
from wdmgui.network.objectives import CHANNELS

_CANDIDATES = 6
"""The removals that a move compares, and the additions that it tries. More would make better but slower moves."""
_TENURE = 15
"""For up to this many steps, a pair that has gained or lost a lightpath is left alone."""
_SMALL_EXCESS = 0.02
"""The LP prefers a little overload to a long detour, so a topology with this share of the limit may well fit."""
_TEMPERATURE = 0.09
"""The mean rise in cost that a move may bring, as a share of the limit."""
_GAIN_NOISE = 0.12
_LOSS_NOISE = 0.5
"""How far chance scales the estimates, so that the same moves are not tried again and again."""
_SECOND_REMOVAL_CHANCE = 0.3
"""Where channels are counted, a long lightpath can only take the place of several short ones."""


def lightpath_costs(instance: Instance) -> Floats:
    """For each pair, roughly in proportion to what a lightpath adds to the objective."""
    if instance.objective == CHANNELS:
        return np.clip(instance.shortest_hops.ravel(), 1, instance.n)
    return np.ones(instance.n**2)


class Swaps:
    """The cost of a topology is its hops plus its overload, by `OverloadLp`, whose prices also suggest the moves."""

    def __init__(
        self,
        routes: CandidateRoutes,
        lp: OverloadLp,
        rwa: RwaSolution,
        limit: float,
        rng: random.Random,
        deadline: Deadline,
    ) -> None:
        self._routes = routes
        self._instance = routes.instance
        self._lp = lp
        self._limit = limit
        self._rng = rng
        self._noise = np.random.default_rng(rng.getrandbits(32))
        self._deadline = deadline
        self._counts_channels = self._instance.objective == CHANNELS
        self._costs = lightpath_costs(self._instance)
        self.occupancy = Occupancy(self._instance, rwa)
        self._state = lp.solve(topology_of(self._instance, rwa), limit, deadline)
        self._steps = 0
        self._tabu_until = np.zeros(self._instance.n**2)

    @property
    def size(self) -> int:
        """The objective's count for the present lightpaths."""
        return self.occupancy.channels if self._counts_channels else len(self.occupancy.rwa)

    def step(self, budget: float) -> bool:
        """Make one move, or try to. Returns whether the result is within `budget`, and is worth grooming.

        Above the budget it drops a lightpath whatever that costs. As the drop may strand a demand, swaps take turns
        with the attempts.
        """
        if self._state is None:
            return False
        self._steps += 1
        before = self.occupancy.rwa
        drop = self.size > budget and self._steps % 2 == 1
        topology = self._move(self._state, drop, max(budget, self.size))
        after = None
        if topology and not topology.stranded.any():
            after = self._lp.solve(topology, self._limit, self._deadline)
        tolerated = _TEMPERATURE * self._limit * self._rng.expovariate(1)
        if after and (drop or after.cost <= self._state.cost + tolerated):
            self._state = after
            return after.excess < _SMALL_EXCESS * self._limit and self.size <= budget
        self.occupancy.restore(before)
        return False

    def _move(self, state: Overload, drop: bool, budget: float) -> LogicalTopology | None:
        """Make the most promising change to the occupancy. None if nothing can go, or nothing else fits."""
        counts = state.topology.counts.copy()
        moves = self._removals(state, drop)
        if not moves:
            return None
        _, removed, gains = moves[0]
        self._remove(counts, removed)
        if drop:
            return LogicalTopology(self._instance, counts)
        if self._counts_channels and len(moves) > 1 and self._rng.random() < _SECOND_REMOVAL_CHANCE:
            self._remove(counts, moves[1][1])
            gains = np.maximum(gains, moves[1][2])
        if not self._add_best(counts, gains, budget):
            return None
        return LogicalTopology(self._instance, counts)

    def _removals(self, state: Overload, drop: bool) -> list[tuple[float, int, Floats]]:
        """The best first: the net loss of a move, the pair that loses a lightpath, and what each other would gain."""
        counts = state.topology.counts
        tabu = self._tabu_until > self._steps
        losses = self._blurred(state.losses(), _LOSS_NOISE) + 0.05 * self._limit * self._noise.random(len(counts))
        losses /= self._costs
        free = np.flatnonzero(counts > self._instance.pinned)
        moves = []
        for pair in free[np.lexsort((losses[free], tabu[free]))[:_CANDIDATES]].tolist():
            loss, gains = state.swaps(pair)
            gains = self._blurred(gains, _GAIN_NOISE) / self._costs
            gains[(counts >= self._instance.most) | tabu] = -np.inf
            gains[pair] = -np.inf
            loss /= self._costs[pair]
            moves.append((loss if drop else loss - gains.max(), pair, gains))
        return sorted(moves, key=lambda move: move[0])

    def _remove(self, counts: Ints, pair: int) -> None:
        free = (each for each in self.occupancy.rwa if each.pair == pair and each.route_pair.pin is None)
        self.occupancy.remove(next(free))
        self._record(counts, pair, -1)

    def _add_best(self, counts: Ints, gains: Floats, budget: float) -> bool:
        """Add the lightpaths that gain most, for as long as the budget lasts. Returns whether any fitted."""
        gains = np.where(self.size + self._costs <= budget, gains, -np.inf)
        added = False
        for pair in np.argsort(-gains)[:_CANDIDATES].tolist():
            if gains[pair] == -np.inf or self.size + self._costs[pair] > budget:
                continue
            if not add_lightpath(self.occupancy, self._routes, pair, self._rng, packing=not self._counts_channels):
                continue
            if self.size > budget:
                self.occupancy.remove(self.occupancy.rwa[-1])
            else:
                self._record(counts, pair, +1)
                added = True
        return added

    def _record(self, counts: Ints, pair: int, change: int) -> None:
        counts[pair] += change
        self._tabu_until[pair] = self._steps + self._rng.randint(1, _TENURE)

    def _blurred(self, values: Floats, noise: float) -> Floats:
        return values * self._noise.lognormal(0, noise, len(values))
