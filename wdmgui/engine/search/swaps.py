"""Simulated annealing on the logical topology: swap one lightpath for another until no load is above a limit."""

import random

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.overload_lp import Overload, OverloadLp
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.solution import topology_of

_REMOVALS_TRIED, _ADDITIONS_TRIED, _TENURE = 6, 6, 15
_SMALL_EXCESS = 0.02  # the LP prefers a little overload to a long detour
_TEMPERATURE, _GAIN_NOISE, _LOSS_NOISE = 0.09, 0.12, 0.5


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
        self._routes, self._instance, self._lp, self._limit = routes, routes.instance, lp, limit
        self._rng, self._noise, self._deadline = rng, np.random.default_rng(rng.getrandbits(32)), deadline
        self.occupancy = Occupancy(self._instance, rwa)
        self._state = lp.solve(topology_of(self._instance, rwa), limit, deadline)
        self._steps, self._tabu_until = 0, np.zeros(self._instance.n**2)

    def step(self, *, drop: bool = False) -> bool:
        """Try one swap, or `drop` a lightpath whatever it costs. Returns whether the result is worth grooming."""
        self._steps += 1
        before, state = self.occupancy.rwa, self._state
        topology = state and self._move(state, drop)
        after = topology and not topology.stranded.any() and self._lp.solve(topology, self._limit, self._deadline)
        tolerated = _TEMPERATURE * self._limit * self._rng.expovariate(1)
        if state and after and (drop or after.cost <= state.cost + tolerated):
            self._state = after
            return after.excess < _SMALL_EXCESS * self._limit
        self.occupancy.restore(before)
        return False

    def _move(self, state: Overload, drop: bool) -> LogicalTopology | None:
        """Make the most promising change to the occupancy. None if nothing can go, or nothing else fits."""
        counts, tabu = state.topology.counts.copy(), self._tabu_until > self._steps
        losses = self._blurred(state.losses(), _LOSS_NOISE) + 0.05 * self._limit * self._noise.random(len(counts))
        free = np.flatnonzero(counts > self._instance.pinned)
        moves = []
        for pair in free[np.lexsort((losses[free], tabu[free]))[:_REMOVALS_TRIED]].tolist():
            lost, gains = state.swaps(pair)
            gains = np.where((counts >= self._instance.most) | tabu, -np.inf, self._blurred(gains, _GAIN_NOISE))
            gains[pair] = -np.inf
            moves.append((lost if drop else lost - gains.max(), pair, gains))
        if not moves:
            return None
        _, removed, gains = min(moves, key=lambda move: move[0])
        self.occupancy.remove(next(a for a in self.occupancy.rwa if a.pair == removed and a.route_pair.pin is None))
        self._change(counts, removed, -1)
        for added in () if drop else np.argsort(-gains)[:_ADDITIONS_TRIED].tolist():
            if gains[added] > -np.inf and self.occupancy.add_first_fit(self._routes, added, self._rng):
                self._change(counts, added, +1)
                return LogicalTopology(self._instance, counts)
        return LogicalTopology(self._instance, counts) if drop else None

    def _change(self, counts: Ints, pair: int, by: int) -> None:
        counts[pair] += by
        self._tabu_until[pair] = self._steps + self._rng.randint(1, _TENURE)

    def _blurred(self, values: Floats, noise: float) -> Floats:
        return values * self._noise.lognormal(0, noise, len(values))
