"""What the search has learnt about which lightpaths matter: a pool of metric inequalities.

The pool tells in microseconds that a topology cannot beat a target congestion, and which lightpaths would help most.
"""

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.throughput_lp import MetricInequality
from wdmgui.engine.instance import Flags, Floats, Ints
from wdmgui.engine.rwa.tabu_search import Move

_KEPT = 400
_SHARPNESS, _MOST_SHARPNESS = 0.7, 5.0
_LEARNING_RATE, _PRESENT = 0.05, 0.8
_BUMP, _DECAY = 0.3, 0.002
_FLOOR = 0.2

_CUTS_AT_START = 60


class MetricInequalities:
    """The pool, with each inequality's left side for the topology that the search stands at."""

    def __init__(self, counting: CountingBounds, target: float) -> None:
        instance, kept = counting.instance, _KEPT
        self._instance, self._target, shape = instance, target, (kept, instance.n**2)
        self._rate, self._total = np.zeros(shape, dtype=np.float32), np.zeros(shape, dtype=np.float32)
        self._coefficients = np.zeros(shape[::-1])
        self._up, self._down = np.zeros(shape[::-1], dtype=np.float32), np.zeros(shape[::-1], dtype=np.float32)
        self._sharpness, self._weight, self._sums = np.ones(kept), np.zeros(kept), np.full(kept, 9.0)
        self._last_violated, self._ticks = np.full(kept, -1), 0
        self._counts = np.zeros(instance.n**2)
        self._pressure = np.zeros(kept)
        cuts = counting.tight_cuts[:_CUTS_AT_START]
        for inside, traffic in zip(cuts, counting.cuts.traffic(cuts), strict=True):
            if traffic:
                across = np.outer(inside, 1 - inside).ravel().astype(np.float64)
                self.add(MetricInequality(across / traffic, across * 2))

    def add(self, inequality: MetricInequality) -> None:
        """Add an inequality, evicting the one that was least recently violated."""
        slot = int(self._last_violated.argmin())
        self._rate[slot], self._total[slot] = np.minimum(inequality.rate, 1e30), np.minimum(inequality.total, 2)
        self._weight[slot], self._last_violated[slot], self._pressure[slot] = 1, self._ticks, 0
        self._work_out(np.array([slot]))

    def add_cover(self, pairs: Flags) -> None:
        """Add that at least one of these pairs needs a lightpath."""
        self.add(MetricInequality(np.where(pairs, np.inf, 0), np.where(pairs, 1.0, 0)))

    def aim_at(self, target: float) -> None:
        self._target = target
        self._work_out(np.flatnonzero(self._last_violated >= 0))

    def start_from(self, counts: Ints) -> None:
        self._counts = counts.astype(float)
        self._sums = np.where(self._last_violated < 0, 9.0, self._counts @ self._coefficients)

    def move(self, move: Move) -> None:
        self._counts[move.added] += 1
        self._sums += self._coefficients[move.added]
        for pair in move.displaced:
            self._counts[pair] -= 1
            self._sums -= self._coefficients[pair]

    def hold(self) -> bool:
        """Whether the topology satisfies them all. Those that it violates gain weight."""
        self._ticks += 1
        violated = np.flatnonzero(self._sums < 1 - 2e-7)
        self._last_violated[violated] = self._ticks
        if len(violated):
            self._weight[violated] += _BUMP / len(violated)
        return not len(violated)

    def throughput(self) -> float:
        """A throughput that the topology cannot pass."""
        return float((self._rate @ self._counts.astype(np.float32))[self._last_violated >= 0].min())

    def weights(self, steps: int) -> tuple[Floats, Floats]:
        """For each pair, what one more lightpath would gain and one fewer would lose; near 1 on average."""
        self._weight += (1 - self._weight) * _DECAY * steps
        exponent = self._sharpness * (1 - self._sums)
        now = self._weight * np.exp(exponent - exponent.max())
        self._pressure += min(_LEARNING_RATE * steps, 1) * (now / now.sum() - self._pressure)
        mixed = (_PRESENT * now / now.sum() + (1 - _PRESENT) * self._pressure / self._pressure.sum()).astype(np.float32)
        mixed[mixed < 1e-9] = 0
        gains, losses = self._up @ mixed, self._down @ mixed
        scale = max(float(losses @ self._counts) / max(self._counts.sum(), 1), float(gains.mean()), 1e-30)
        return gains / scale + _FLOOR, losses / scale + _FLOOR

    def _work_out(self, slots: Ints) -> None:
        coefficients = np.minimum(np.minimum(self._target * self._rate[slots].astype(float), self._total[slots]), 1)
        self._coefficients[:, slots] = coefficients.T
        sharpness = self._sharpness[slots] = np.minimum(
            _MOST_SHARPNESS, _SHARPNESS / np.maximum(coefficients.max(axis=1), 1e-9)
        )
        factor = np.exp(sharpness[:, None] * coefficients)
        self._up[:, slots], self._down[:, slots] = (1 - 1 / factor).T, (factor - 1).T
        self._sums[slots] = coefficients @ self._counts
