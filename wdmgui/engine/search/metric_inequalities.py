"""What the search has learnt about which lightpaths matter: a pool of metric inequalities.

The pool tells in microseconds that a topology cannot reach a target congestion, and which lightpaths would help most.
Each inequality has a penalty that falls exponentially with its left side. As in constraint weighting for SAT, the
penalty of one that stays violated keeps growing, until mending it is worth displacing something else.
"""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.throughput_lp import MetricInequality
from wdmgui.engine.instance import Flags, Floats, Ints
from wdmgui.engine.rwa.tabu_search import Move

_KEPT, _CUTS_AT_START = 400, 60
_COVER = 1.5  # the sharpness of "at least one of these"
_DECAY = 0.004  # of the weights, in each step
_EMPTY = 9.0  # the left side of a place that holds no inequality yet


class Weighting(NamedTuple):
    """How the inequalities become weights for lightpaths."""

    sharpness: float
    """The log of the factor by which a penalty changes, at most, for the whole left side;"""
    sharpness_per_lightpath: float
    """and for one lightpath."""
    curvature: float
    """1 takes a lightpath's whole effect on a penalty, so a loss counts more than a gain; near 0, only the slope."""
    bump: float
    """The weight that violated inequalities gain in a step."""
    present: float
    """The share of the present penalties; their running average, with this `learning_rate` per step, has the rest."""
    learning_rate: float
    floor: float
    """What every lightpath that could be filled is worth, as it may matter later."""


class MetricInequalities:
    """The pool, with each inequality's left side for the topology that the search stands at."""

    def __init__(self, counting: CountingBounds, target: float, weighting: Weighting) -> None:
        self._weighting = weighting
        self._instance, pairs = counting.instance, counting.instance.n**2
        self._rate, self._total = (np.zeros((_KEPT, pairs), dtype=np.float32) for _ in range(2))
        self._coefficients = np.zeros((pairs, _KEPT))
        self._relief, self._strain = (np.zeros((pairs, _KEPT), dtype=np.float32) for _ in range(2))
        """By what share a penalty falls with one lightpath more, and rises with one fewer."""
        self._sharpness, self._weight, self._average = np.ones(_KEPT), np.zeros(_KEPT), np.zeros(_KEPT)
        self._counts, self._sums = np.zeros(pairs), np.full(_KEPT, _EMPTY)
        self._last_violated, self._steps = np.full(_KEPT, -1), 0
        self.aim_at(target)
        cuts = counting.tight_cuts[:_CUTS_AT_START]
        for inside, traffic in zip(cuts, counting.cuts.traffic(cuts), strict=True):
            if traffic:
                across = np.outer(inside, 1 - inside).ravel() / traffic
                self.add(MetricInequality(across, across * self._instance.traffic_over))

    def add(self, inequality: MetricInequality) -> None:
        """Add an inequality, evicting the one that was least recently violated."""
        slot = int(self._last_violated.argmin())
        self._rate[slot], self._total[slot] = np.minimum(inequality.rate, 1e30), np.minimum(inequality.total, 1)
        self._weight[slot], self._last_violated[slot], self._average[slot] = 1, self._steps, 0
        self._work_out(np.array([slot]))

    def add_cover(self, pairs: Flags) -> None:
        """Add that at least one of these pairs needs a lightpath."""
        self.add(MetricInequality(np.where(pairs, np.inf, 0), np.where(pairs, 1.0, 0)))

    def aim_at(self, target: float) -> None:
        """Let the inequalities stand for this congestion."""
        self._target, self._floor = (
            target,
            self._weighting.floor * np.clip(self._instance.traffic_over / target, 0.1, 1),
        )
        self._work_out(np.flatnonzero(self._last_violated >= 0))

    def start_from(self, counts: Ints) -> None:
        self._counts = counts.astype(float)
        self._sums = np.where(self._last_violated < 0, _EMPTY, self._counts @ self._coefficients)

    def move(self, move: Move) -> None:
        self._counts[move.added] += 1
        self._sums += self._coefficients[move.added]
        for pair in move.displaced:
            self._counts[pair] -= 1
            self._sums -= self._coefficients[pair]

    def hold(self) -> bool:
        """Whether the topology satisfies them all. Those that it violates gain weight."""
        self._steps += 1
        violated = np.flatnonzero(self._sums < 1 - 2e-7)
        if len(violated):
            self._last_violated[violated] = self._steps
            self._weight[violated] += self._weighting.bump / len(violated)
        return not len(violated)

    def throughput(self) -> float:
        """A throughput that the topology cannot pass."""
        return float((self._rate @ self._counts.astype(np.float32))[self._last_violated >= 0].min())

    def weights(self, steps: int) -> tuple[Floats, Floats]:
        """For each pair, what one more lightpath would gain and one fewer would lose, `steps` after the last call."""
        self._weight += (1 - self._weight) * _DECAY * steps
        exponents = self._sharpness * (1 - self._sums)
        penalties = self._weight * np.exp(exponents - exponents.max())
        penalties /= penalties.sum()
        self._average += self._weighting.learning_rate * steps * (penalties - self._average)
        present = self._weighting.present
        mixed = (present * penalties + (1 - present) * self._average / self._average.sum()).astype(np.float32)
        mixed[mixed < 1e-9] = 0  # denormal numbers are slow
        gains, losses = self._relief @ mixed, self._strain @ mixed
        scale = max(float(losses @ self._counts) / max(self._counts.sum(), 1), float(gains.mean()), 1e-30)
        return gains / scale + self._floor, losses / scale + self._floor

    def _work_out(self, slots: Ints) -> None:
        weighting = self._weighting
        coefficients = np.minimum(self._target * self._rate[slots].astype(float), self._total[slots])
        sharpness = np.minimum(
            weighting.sharpness, weighting.sharpness_per_lightpath / np.maximum(coefficients.max(axis=1), 1e-9)
        )
        sharpness[coefficients.sum(axis=1) == np.count_nonzero(coefficients, axis=1)] = _COVER
        factors = np.exp(weighting.curvature * sharpness[:, None] * coefficients)
        self._coefficients[:, slots], self._sharpness[slots] = coefficients.T, sharpness
        self._relief[:, slots], self._strain[:, slots] = (1 - 1 / factors).T, (factors - 1).T
        self._sums[slots] = coefficients @ self._counts
