"""From the prices of one grooming, an inequality that every good set of lightpaths satisfies."""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import metric_inequality
from wdmgui.engine.instance import Floats, Instance, Ints

_DEMAND_BITS = 16
_RISE_BITS = 30


class BendersCut(NamedTuple):
    """Any design with congestion F has Σ (F·rate + base) ≥ 1 over its lightpaths. Both are indexed by pair."""

    rate: Floats
    base: Floats

    @classmethod
    def capped(cls, rate: Floats, total: Floats, congestion: float) -> "BendersCut":
        """For coefficients min(F·rate, total): each pair takes the one that is less at this congestion."""
        full = congestion * rate < total
        return cls(np.where(full, rate, 0), np.where(full, 0, total))

    def allows(self, counts: Ints, congestion: float) -> bool:
        """Whether these lightpaths satisfy it at this congestion."""
        return bool((congestion * self.rate + self.base) @ counts >= 1 - 1e-6)


class BendersCuts:
    """Metric inequalities with one commodity per demand, which are far tighter than those with one per source.

    Each demand gives every node a potential, which rises from 0 at its source to its shortest distance at its target.
    The lightpaths must lift all the traffic that far. One lightpath does most by taking the demands that it lifts
    highest until it is full, which is a fractional knapsack. This sorts up to n⁴ numbers, so a large network
    does without `by_demand`, and gets one commodity per source after all.
    """

    def __init__(self, instance: Instance, *, by_demand: bool = True) -> None:
        self._instance = instance
        n = instance.n
        self._by_demand = by_demand
        if self._by_demand:
            arrived = np.eye(n, dtype=bool)[instance.targets]
            usable = instance.may_use[instance.sources] & ~arrived[:, :, None]
            if instance.forbidden_transit is not None:
                leads_on = ~instance.forbidden_transit.reshape(n, n, n)[:, instance.targets, instance.sources].T
                usable &= (leads_on | arrived)[:, None, :]
            demands, tails, heads = np.nonzero(usable)
            self._tails = demands * n + tails
            self._heads = demands * n + heads
            self._keys = (tails * n + heads) << (_RISE_BITS + _DEMAND_BITS) | demands

    def cut(self, topology: LogicalTopology, prices: Floats, congestion: float) -> BendersCut:
        """It is tightest at this congestion. The topology violates it if the prices show that it falls short."""
        instance = self._instance
        if not self._by_demand:
            return BendersCut.capped(*metric_inequality(topology, prices), congestion)
        distance = topology.distances(prices)
        whole = distance[instance.sources, instance.targets][:, None]
        from_source = np.minimum(distance[instance.sources], whole)
        to_target = np.minimum(distance.T[instance.targets], whole)
        lift = max(float(instance.demands @ whole[:, 0]), 1e-300)
        # Either of the two would do. Their mean is less hopeful about the nodes far from the shortest chain.
        return self._from_potentials((from_source + whole - to_target).ravel() / (2 * lift), congestion)

    def _from_potentials(self, potentials: Floats, congestion: float) -> BendersCut:
        """The rate is the rise of the last demand that fits, and the base what the others rise above that."""
        size = self._instance.n**2
        pairs, rises, amounts = self._sorted_rises(potentials)
        if not len(pairs):
            return BendersCut(np.zeros(size), np.ones(size))  # prices of nought say nothing
        edges = np.searchsorted(pairs, np.arange(size + 1))
        first, end = edges[:-1], edges[1:]
        carried = np.append(0, amounts.cumsum())
        lifted = np.append(0, (amounts * rises).cumsum())
        last = np.minimum(np.searchsorted(carried, carried[first] + congestion, side="right") - 1, end)
        rate = np.where(last < end, rises[np.minimum(last, len(rises) - 1)], 0)
        base = lifted[last] - lifted[first] - rate * (carried[last] - carried[first])
        return BendersCut(rate, np.maximum(base, 0))

    def _sorted_rises(self, potentials: Floats) -> tuple[Ints, Floats, Floats]:
        """The pair, the rise and the amount of each demand that a pair lifts: by pair, and then the highest first.

        Sorting plain integers is several times faster than finding an order, so the three are packed into one.
        """
        top = 2**_RISE_BITS - 1
        unit = max(float(potentials.max()), 1e-290) / top
        levels = (potentials / unit).astype(np.intp)
        rises = levels.take(self._heads) - levels.take(self._tails)
        rising = np.flatnonzero(rises > 0)
        keys = np.sort(self._keys.take(rising) | (top - rises.take(rising)) << _DEMAND_BITS)
        amounts = self._instance.demands.take(keys & (2**_DEMAND_BITS - 1))
        return keys >> (_RISE_BITS + _DEMAND_BITS), (top - (keys >> _DEMAND_BITS & top)) * unit, amounts
