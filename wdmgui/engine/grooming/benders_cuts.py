"""From the prices of one grooming, an inequality that every good set of lightpaths satisfies."""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import metric_inequality
from wdmgui.engine.instance import Floats, Instance

_MOST_DEMANDS_TIMES_PAIRS = 300_000


class BendersCut(NamedTuple):
    """Any design with congestion F has Σ (F·rate + base) ≥ 1 over its lightpaths. Both are indexed by pair."""

    rate: Floats
    base: Floats

    @classmethod
    def capped(cls, rate: Floats, total: Floats, congestion: float) -> "BendersCut":
        """For coefficients min(F·rate, total): each pair takes the one that is less at this congestion."""
        full = congestion * rate < total
        return cls(np.where(full, rate, 0), np.where(full, 0, total))


class BendersCuts:
    """Metric inequalities with one commodity per demand, which are far tighter than those with one per source.

    Each demand gives every node a potential, which rises from 0 at its source to its shortest distance at its target.
    The lightpaths must lift all the traffic that far. One lightpath does most by taking the demands that it lifts
    highest until it is full, which is a fractional knapsack. This sorts up to n⁴ numbers, so a large network
    gets one commodity per source after all.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, n, sources, targets = instance, instance.n, instance.sources, instance.targets
        self._by_demand = instance.flows * n <= _MOST_DEMANDS_TIMES_PAIRS
        if self._by_demand:
            arrived = np.eye(n, dtype=bool)[targets]
            usable = instance.may_use[sources] & ~arrived[:, :, None]
            if instance.forbidden_transit is not None:
                usable &= (~instance.forbidden_transit.reshape(n, n, n)[:, targets, sources].T | arrived)[:, None, :]
            demands, tails, heads = np.nonzero(usable)
            self._tails, self._heads = demands * n + tails, demands * n + heads
            self._pairs, self._amounts = tails * n + heads, instance.demands[demands]

    def cut(self, topology: LogicalTopology, prices: Floats, congestion: float) -> BendersCut:
        """It is tightest at this congestion. The topology violates it if the prices show that it falls short."""
        instance = self._instance
        if not self._by_demand:
            return BendersCut.capped(*metric_inequality(topology, prices), congestion)
        distance = topology.distances(prices)
        whole = distance[instance.sources, instance.targets][:, None]
        come, to_go = np.minimum(distance[instance.sources], whole), np.minimum(distance.T[instance.targets], whole)
        lift = max(float(instance.demands @ whole[:, 0]), 1e-300)
        # Either of the two would do. Their mean is less hopeful about the nodes far from the shortest chain.
        return self._from_potentials((come + whole - to_go).ravel() / (2 * lift), congestion)

    def _from_potentials(self, potentials: Floats, congestion: float) -> BendersCut:
        """The rate is the rise of the last demand that fits, and the base what the others rise above that."""
        size, rises = self._instance.n**2, potentials[self._heads] - potentials[self._tails]
        if not len(rising := np.flatnonzero(rises > 0)):
            return BendersCut(np.zeros(size), np.ones(size))  # prices of nought say nothing
        rising = rising[np.argsort(self._pairs[rising] - rises[rising] / (2 * rises.max()))]
        rises, pairs, amounts = rises[rising], self._pairs[rising], self._amounts[rising]
        totals = np.bincount(pairs, amounts, size)
        last = np.searchsorted(amounts.cumsum(), totals.cumsum() - totals + congestion).clip(max=len(rises) - 1)
        rate = np.where(totals > congestion, rises[last], 0)
        base = np.bincount(pairs, amounts * np.maximum(rises - rate[pairs], 0), size)
        return BendersCut(rate, base.astype(np.float64, copy=False))
