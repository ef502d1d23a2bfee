"""A pool of metric inequalities, which tell the search which lightpaths matter.

Each cut and each solved grooming LP gives a coefficient per pair such that throughput ≤ the sum over the lightpaths
(see `metric_inequality`). Together they bound any topology in microseconds, and the tightest say what it lacks.
"""

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Floats

_KEPT, _CUTS_AT_START = 300, 60
_FOCUS = 30  # an inequality that is 1/30 less tight than the tightest counts e times less
_LEARNING_RATE = 0.2
_FLOOR = 0.3  # every lightpath weighs this much of the mean, as it may matter later


class MetricInequalities:
    """The inequalities, and the value of each for the topology that the search is at."""

    def __init__(self, counting: CountingBounds) -> None:
        self._instance = counting.instance
        self._most_throughput = 1 / counting.best.value
        pairs = self._instance.n**2
        self._by_pair = np.zeros((pairs, _KEPT), dtype=np.float64)
        self._sums = np.full(_KEPT, np.inf)
        self._last_tight = np.full(_KEPT, -1)
        self._on, self._ticks = np.zeros(pairs), 0
        self._average = np.full(pairs, 1 / pairs)
        cuts = counting.tight_cuts[:_CUTS_AT_START]
        for inside, traffic in zip(cuts, counting.cuts.traffic(cuts), strict=True):
            if traffic:
                self.add(np.outer(inside, 1 - inside).ravel() / traffic)

    def add(self, coefficients: Floats) -> None:
        """Add an inequality, evicting the one that was least recently binding."""
        slot = self._last_tight.argmin()
        # One coefficient above any possible throughput would drown all the others.
        self._by_pair[:, slot] = np.minimum(coefficients, 1.5 * self._most_throughput)
        self._sums[slot], self._last_tight[slot] = self._on @ self._by_pair[:, slot], self._ticks

    def start_from(self, pairs: list[int]) -> None:
        self._on[:] = 0
        self._on[pairs] = 1
        self._sums = np.where(self._last_tight < 0, np.inf, self._on @ self._by_pair)

    def move(self, assigned: int, displaced: list[int]) -> None:
        self._on[assigned], self._on[displaced] = 1, 0
        self._sums += self._by_pair[assigned]
        for pair in displaced:
            self._sums -= self._by_pair[pair]

    def estimate(self) -> float:
        """A throughput that the present topology cannot pass."""
        self._ticks += 1
        tightest = self._sums.argmin()
        self._last_tight[tightest] = self._ticks
        return float(self._sums[tightest])

    def weights(self, best_throughput: float) -> Floats:
        """A weight per pair: a running average of its coefficients, favouring the tightest inequalities."""
        scale = max(best_throughput, self._most_throughput / 4)
        now = self._by_pair @ np.exp(-_FOCUS * (self._sums - self._sums.min()) / scale)
        self._average += _LEARNING_RATE * (now / max(now.sum(), 1e-300) - self._average)
        return self._average + _FLOOR / len(now)
