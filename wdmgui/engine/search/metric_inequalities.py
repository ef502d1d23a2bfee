"""What the search has learnt about which lightpaths matter: a pool of metric inequalities.

The pool tells in microseconds that a topology cannot reach a target congestion, and which lightpaths would help most.
Each inequality has a penalty that falls exponentially with its left side. As in constraint weighting for SAT, the
penalty of one that stays violated keeps growing, until mending it is worth displacing something else.
"""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.benders_cuts import BendersCut
from wdmgui.engine.instance import Flags, Floats, Ints

_KEPT, _MOST_COEFFICIENTS = 400, 1_200_000
_CUTS_AT_START, _CUTS_AT_ONCE = 30, 2
_TOLERANCE = 5e-7  # of single precision
_COVER = 1.5  # the sharpness of "at least one of these"
_DECAY = 0.015  # of the weights, in each step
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
    selectivity: float
    """How much sharper the penalties are when they rank the walkers."""


class MetricInequalities:
    """The pool, with each inequality's left side for the topology that each walker stands at."""

    def __init__(self, counting: CountingBounds, target: float, weighting: Weighting, walkers: int) -> None:
        self._weighting, self._instance, pairs = weighting, counting.instance, counting.instance.n**2
        kept = min(_KEPT, _MOST_COEFFICIENTS // pairs)
        self._rate, self._base, self._coefficients, self._relief, self._strain = np.zeros((5, pairs, kept), np.float32)
        """Relief and strain: by what share a penalty falls with one lightpath more, and rises with one fewer."""
        self._sharpness, self._weight, self._average = np.zeros((3, kept), np.float32)
        self._counts, self._sums = np.zeros((walkers, pairs), np.intp), np.full((walkers, kept), _EMPTY)
        self._last_tightest, self._ticks, self._size = np.full(kept, -1), 0, 0
        self._steps = 1
        """Since the weights were last asked for."""
        self.aim_at(target)
        traffic = counting.cuts.traffic(counting.tight_cuts)
        self._cuts, self._across = counting.tight_cuts[traffic > 0].astype(np.float32), traffic[traffic > 0]
        at_one_node = np.isin(self._cuts.sum(axis=1), (1, self._instance.n - 1))
        self._add_cuts(np.flatnonzero(at_one_node | (np.arange(len(self._cuts)) < _CUTS_AT_START)))

    def add(self, cut: BendersCut) -> None:
        """Add an inequality, evicting the one that was least recently the tightest."""
        slot = int(self._last_tightest.argmin())
        self._rate[:, slot], self._base[:, slot] = np.minimum(cut.rate, 1e30), cut.base
        self._ticks, self._size = self._ticks + 1, max(self._size, slot + 1)
        self._weight[slot], self._last_tightest[slot], self._average[slot] = 1, self._ticks, 0
        self._work_out(slice(slot, slot + 1))

    def add_cover(self, pairs: Flags) -> None:
        """Add that at least one of these pairs needs a lightpath."""
        self.add(BendersCut(np.zeros(len(pairs)), pairs.astype(float)))

    def add_violated_cuts(self, walker: int) -> bool:
        """Add the sets of nodes that this walker's lightpaths leave too little room to get out of, if there are any."""
        instance = self._instance
        room = np.minimum(self._counts[walker] * self.target, instance.traffic_over).astype(np.float32)
        shares = np.einsum("cv,cv->c", self._cuts @ room.reshape(instance.n, -1), 1 - self._cuts) / self._across
        violated = np.flatnonzero(shares < 1 - 10 * _TOLERANCE)
        self._add_cuts(violated[np.argsort(shares[violated])[:_CUTS_AT_ONCE]])
        return len(violated) > 0

    def aim_at(self, target: float) -> None:
        """Let the inequalities stand for this congestion."""
        self.target = target
        self._floor = self._weighting.floor * np.clip(self._instance.traffic_over / target, 0.1, 1).astype(np.float32)
        self._work_out(slice(self._size))

    def follow(self, counts: Ints) -> None:
        """Move to these topologies, one for each walker."""
        changed = np.flatnonzero((counts != self._counts).any(axis=0))
        self._sums += (counts - self._counts)[:, changed] @ self._coefficients[changed].astype(float)
        self._counts = counts.copy()

    def press(self) -> Floats:
        """Let the violated inequalities gain weight. Returns each walker's least left side: 1 or more if all hold."""
        self._ticks, self._steps = self._ticks + 1, self._steps + 1
        violated = self._sums < 1 - _TOLERANCE
        self._weight += (self._weighting.bump / len(violated) / np.maximum(violated.sum(axis=1), 1)) @ violated
        self._last_tightest[self._sums.argmin(axis=1)] = self._ticks
        return np.asarray(self._sums.min(axis=1) + _TOLERANCE)

    def ranking(self) -> list[int]:
        """The walkers, from the least penalty to the most."""
        exponents = self._weighting.selectivity * self._sharpness * (1 - self._sums)
        return np.argsort(np.exp(exponents - exponents.max()) @ self._weight).tolist()

    def weights(self) -> tuple[Floats, Floats]:
        """For each walker and pair, what one more lightpath would gain and one fewer would lose."""
        steps, self._steps = self._steps, 0
        self._weight[: self._size] += (1 - self._weight[: self._size]) * min(_DECAY * steps, 1)
        exponents = (self._sharpness * (1 - self._sums)).astype(np.float32)
        # Denormal numbers are slow, so no penalty gets very small.
        penalties = self._weight * np.exp(np.clip(exponents - exponents[:, : self._size].max(axis=1)[:, None], -25, 0))
        penalties /= penalties.sum(axis=1)[:, None]
        self._average += min(self._weighting.learning_rate * steps, 1) * (penalties.mean(axis=0) - self._average)
        present = self._weighting.present
        mixed = present * penalties + (1 - present) / self._average.sum() * self._average
        gains, losses = mixed @ self._relief.T, mixed @ self._strain.T
        mean_losses = (losses * self._counts).sum(axis=1) / np.maximum(self._counts.sum(axis=1), 1)
        scales = np.maximum(mean_losses, gains.mean(axis=1) + 1e-30)[:, None]
        return gains / scales + self._floor, losses / scales + self._floor

    def _add_cuts(self, numbers: Ints) -> None:
        for inside, traffic in zip(self._cuts[numbers], self._across[numbers], strict=True):
            rate = np.outer(inside, 1 - inside).ravel() / traffic
            self.add(BendersCut.capped(rate, rate * self._instance.traffic_over, self.target))

    def _work_out(self, slots: slice) -> None:
        weighting = self._weighting
        coefficients = np.minimum(np.float32(self.target) * self._rate[:, slots] + self._base[:, slots], 1)
        sharpness = np.minimum(
            weighting.sharpness, weighting.sharpness_per_lightpath / np.maximum(coefficients.max(axis=0), 1e-9)
        )
        sharpness[coefficients.sum(axis=0) == np.count_nonzero(coefficients, axis=0)] = _COVER
        factors = np.exp(weighting.curvature * sharpness * coefficients)
        self._coefficients[:, slots], self._sharpness[slots] = coefficients, sharpness
        self._relief[:, slots], self._strain[:, slots] = 1 - 1 / factors, factors - 1
        self._sums[:, slots] = self._counts @ coefficients.astype(float)
