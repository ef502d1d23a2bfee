"""What the search has learnt about which lightpaths matter: a pool of Benders cuts.

The pool tells in microseconds that a topology cannot reach a target congestion, and which lightpaths would help most.
Each inequality has a penalty that falls exponentially with its left side. As in constraint weighting for SAT, the
penalty of one that stays violated keeps growing, until mending it is worth displacing something else.
"""

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.benders_cuts import BendersCut
from wdmgui.engine.instance import Flags, Floats, Ints
from wdmgui.engine.search.parameters import BendersParameters

_MOST_INEQUALITIES = 400
_MOST_COEFFICIENTS = 1_200_000
"""A larger pool forgets less, and makes each weighting slower."""
_NETWORK_CUTS_AT_START = 30
_NETWORK_CUTS_AT_ONCE = 2
_TOLERANCE = 5e-7
"""Of single precision."""
_COVER_SHARPNESS = 1.5
"""For an inequality that says "at least one of these"."""
_WEIGHT_DECAY = 0.015
"""In each step, so that an inequality that was hard to satisfy long ago does not rule for ever."""


class InequalityPool:
    """Inequalities Σ coefficient · lightpaths ≥ 1, with their left sides for the present topology."""

    def __init__(self, counting: CountingBounds, target: float, parameters: BendersParameters) -> None:
        self._parameters = parameters
        self._instance = counting.instance
        pairs = self._instance.n**2
        places = min(_MOST_INEQUALITIES, _MOST_COEFFICIENTS // pairs)
        self._rate, self._base, self._coefficients = np.zeros((3, places, pairs), np.float32)
        self._sharpness, self._weights, self._left_sides = np.zeros((3, places))
        self._last_tightest = np.full(places, -1)
        self._counts = np.zeros(pairs, np.intp)
        self._clock = 0
        self._size = 0
        self.aim_at(target)
        traffic = counting.cuts.traffic(counting.tight_cuts)
        self._network_cuts = counting.tight_cuts[traffic > 0].astype(np.float32)
        self._traffic_across = traffic[traffic > 0]
        at_one_node = np.isin(self._network_cuts.sum(axis=1), (1, self._instance.n - 1))
        self._add_network_cuts(np.flatnonzero(at_one_node | (np.arange(len(at_one_node)) < _NETWORK_CUTS_AT_START)))

    def add(self, cut: BendersCut) -> None:
        """Add an inequality, in place of the one that was least recently the tightest."""
        place = int(self._last_tightest.argmin())
        self._rate[place] = np.minimum(cut.rate, 1e30)
        self._base[place] = cut.base
        self._weights[place] = 1
        self._clock += 1
        self._last_tightest[place] = self._clock
        self._size = max(self._size, place + 1)
        self._work_out(slice(place, place + 1))

    def add_cover(self, pairs: Flags) -> None:
        """Add that at least one of these pairs needs a lightpath."""
        self.add(BendersCut(np.zeros(len(pairs)), pairs.astype(float)))

    def add_violated_network_cuts(self) -> bool:
        """Add the sets of nodes that the present lightpaths leave too little room to get out of, if there are any."""
        instance = self._instance
        inside = self._network_cuts
        room = np.minimum(self._counts * self.target, instance.traffic_over).astype(np.float32)
        shares = np.einsum("cv,cv->c", inside @ room.reshape(instance.n, -1), 1 - inside) / self._traffic_across
        violated = np.flatnonzero(shares < 1 - 10 * _TOLERANCE)
        self._add_network_cuts(violated[np.argsort(shares[violated])[:_NETWORK_CUTS_AT_ONCE]])
        return len(violated) > 0

    def aim_at(self, target: float) -> None:
        """Let the inequalities stand for this congestion."""
        self.target = target
        self._base_weights = self._parameters.base_weight * np.clip(self._instance.traffic_over / target, 0.1, 1)
        self._work_out(slice(self._size))

    def move_to(self, counts: Ints) -> float:
        """Take a step to this topology. Returns its least left side, which is 1 or more if all inequalities hold."""
        left_sides = self._left_sides[: self._size]
        changed = np.flatnonzero(counts != self._counts)
        left_sides += self._coefficients[: self._size, changed] @ (counts[changed] - self._counts[changed])
        self._counts[changed] = counts[changed]
        self._weights += _WEIGHT_DECAY * (1 - self._weights)
        violated = np.flatnonzero(left_sides < 1 - _TOLERANCE)
        self._weights[violated] += self._parameters.weight_step / max(len(violated), 1)
        tightest = left_sides.argmin()
        self._clock += 1
        self._last_tightest[tightest] = self._clock
        return float(left_sides[tightest]) + _TOLERANCE

    def pair_weights(self) -> Floats:
        """For each pair, how much a lightpath lowers the penalties, as a multiple of what a mean one does."""
        sharpness = self._sharpness[: self._size]
        exponents = sharpness * (1 - self._left_sides[: self._size])
        # Denormal numbers are slow, so no penalty gets very small.
        penalties = self._weights[: self._size] * np.exp(np.maximum(exponents - exponents.max(), -25))
        slopes = (penalties * sharpness).astype(np.float32) @ self._coefficients[: self._size]
        scale = max(slopes @ self._counts / max(self._counts.sum(), 1), slopes.sum() / len(slopes), 1e-30)
        return np.asarray(slopes / scale + self._base_weights)

    def _add_network_cuts(self, numbers: Ints) -> None:
        for inside, traffic in zip(self._network_cuts[numbers], self._traffic_across[numbers], strict=True):
            rate = np.outer(inside, 1 - inside).ravel() / traffic
            self.add(BendersCut.capped(rate, rate * self._instance.traffic_over, self.target))

    def _work_out(self, places: slice) -> None:
        parameters = self._parameters
        coefficients = np.minimum(np.float32(self.target) * self._rate[places] + self._base[places], 1)
        largest = np.maximum(coefficients.max(axis=1), 1e-9)
        sharpness = np.minimum(parameters.sharpness, parameters.sharpness_per_lightpath / largest)
        sharpness[coefficients.sum(axis=1) == np.count_nonzero(coefficients, axis=1)] = _COVER_SHARPNESS
        self._coefficients[places] = coefficients
        self._sharpness[places] = sharpness
        present = np.flatnonzero(self._counts)
        self._left_sides[places] = coefficients[:, present] @ self._counts[present]
