"""What the search has learnt about which lightpaths matter.

Every cut and every solved routing gives a worth per pair such that throughput ≤ the summed worths of the lightpaths
(see `worth_of_pairs`). Together they estimate any topology in microseconds, and the tightest say what it lacks.
"""

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Floats

_KEPT, _CUTS_AT_START = 300, 60
_FOCUS = 30  # a worth that is 1/30 less tight than the tightest counts e times less
_LEARNING_RATE = 0.2
_FLOOR = 0.3  # every lightpath is worth this much of the mean, as it may matter later


class MetricInequalities:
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
                self.learn(np.outer(inside, 1 - inside).ravel() / traffic)

    def learn(self, worth: Floats) -> None:
        """It takes the place of the one that has gone longest without being the tightest."""
        slot = self._last_tight.argmin()
        # One lightpath worth more than any topology carries would drown all the others.
        self._by_pair[:, slot] = np.minimum(worth, 1.5 * self._most_throughput)
        self._sums[slot], self._last_tight[slot] = self._on @ self._by_pair[:, slot], self._ticks

    def start_from(self, pairs: list[int]) -> None:
        self._on[:] = 0
        self._on[pairs] = 1
        self._sums = np.where(self._last_tight < 0, np.inf, self._on @ self._by_pair)

    def move(self, seated: int, displaced: list[int]) -> None:
        self._on[seated], self._on[displaced] = 1, 0
        self._sums += self._by_pair[seated]
        for pair in displaced:
            self._sums -= self._by_pair[pair]

    def estimate(self) -> float:
        """A throughput that the present topology cannot pass."""
        self._ticks += 1
        tightest = self._sums.argmin()
        self._last_tight[tightest] = self._ticks
        return float(self._sums[tightest])

    def weights(self, best_throughput: float) -> Floats:
        """A weight per pair: a running average of the worths, leaning toward those that are tight now."""
        scale = max(best_throughput, self._most_throughput / 4)
        now = self._by_pair @ np.exp(-_FOCUS * (self._sums - self._sums.min()) / scale)
        self._average += _LEARNING_RATE * (now / max(now.sum(), 1e-300) - self._average)
        return self._average + _FLOOR / len(now)
