"""A quick estimate of what a large topology can carry: spread the traffic over all chains, in matrix form.

Each demand takes a chain with a probability that falls exponentially with its price, so one matrix inverse gives all
the loads (logit assignment: Bell, 1995; Akamatsu, 1996). Prices then rise on the lightpaths that are loaded above the
rest. This is some twenty times faster than keeping lists of chains, but gives loads and prices only, not flows.
"""

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.runtime.deadline import Deadline

_MEAN_PRICE, _HIGHEST_PRICE = 5.0, 60.0
_STEP, _MOMENTUM = 0.6, 0.85
_INVERSE_BUDGET = 4e6
_TINY = 1e-280


class FlowEstimate:
    """The congestion and the lightpaths' prices under logit assignment, after some iterations."""

    def __init__(self, topology: LogicalTopology, iterations: int, deadline: Deadline) -> None:
        self.topology = topology
        self._group_sources()
        # With this price on every hop, the sum over ever longer chains converges.
        self.hop_price = float(np.log(np.bincount(topology.tails, topology.parallel).max()) + 0.3)
        self.congestion = np.inf
        """The highest load under `prices`."""
        self.prices: Floats = np.ones(topology.size)
        prices, velocity = self.prices, np.zeros(topology.size)
        for _ in range(iterations):
            loads = self._loads(prices)
            if loads is None:
                break
            if loads.max() < self.congestion * 1.002:
                self.congestion, self.prices = float(loads.max()), prices
            level = np.average(loads, weights=prices * topology.parallel)
            velocity = _MOMENTUM * velocity + _STEP * np.clip(np.log(loads / level + 1e-9), -1, 1)
            prices = np.maximum(prices + velocity, 1e-9)
            velocity *= prices > 1e-9
            prices *= min(1.05, _MEAN_PRICE / prices.mean(), _HIGHEST_PRICE / prices.max())
            if deadline.expired:
                break
        if np.isinf(self.congestion):
            chains = topology.shortest_chains(self.prices)[1]
            self.congestion = float((topology.loads(chains, topology.instance.demands) / topology.parallel).max())

    def attraction(self) -> Floats:
        """For every pair, the log of how far a lightpath there would be overfilled if it cost nothing."""
        instance = self.topology.instance
        through = self._through(self._sums(self.prices)[1])
        if len(through) > 1 and instance.forbidden_transit is not None:
            one_source = np.unique(self._group, return_index=True)[1]
            through *= ~instance.forbidden_transit[:, one_source].T.reshape(through.shape)
        return np.log1p(np.maximum(through.sum(axis=0), 0).ravel() / self.congestion)

    def sample(self, demands: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """A chain drawn for each of `demands`. Draws that loop, or break `forbidden_transit`, are left out."""
        topology, instance, n = self.topology, self.topology.instance, self.topology.instance.n
        weights, sums = self._sums(self.prices)
        everyone = np.arange(n)
        # Arcs are sorted by head, so those into one node are one stretch of a source's running total.
        chance = sums[self._group, everyone][:, topology.tails] * weights[self._group]
        chance /= np.maximum(sums[self._group, everyone][:, topology.heads], _TINY)
        running = np.append(0, np.clip(chance, 0, 1).cumsum())
        entering = np.searchsorted(topology.heads, np.arange(n + 1))
        sources, here = instance.sources[demands], instance.targets[demands].copy()
        seen = np.zeros((len(demands), n), dtype=bool)
        sound, steps = np.ones(len(demands), dtype=bool), []
        while len(walking := np.flatnonzero(sound & (here != sources))):
            seen[walking, here[walking]] = True
            offset = sources[walking] * topology.size
            first, last = entering[here[walking]], entering[here[walking] + 1]
            drawn = rng.uniform(running[offset + first], running[offset + last])
            arcs = np.clip(np.searchsorted(running, drawn, side="right") - 1 - offset, first, last - 1)
            sound[walking] = (first < last) & ~seen[walking, topology.tails[arcs]]
            if instance.forbidden_transit is not None:
                sound[walking] &= ~instance.forbidden_transit[topology.pairs[arcs], sources[walking]]
            here[walking] = topology.tails[arcs]
            steps.append(np.full(len(demands), topology.size))
            steps[-1][walking] = arcs
        return demands[sound], np.stack(steps, axis=1)[sound]

    def _group_sources(self) -> None:
        """Group the sources by `forbidden_transit`, one inverse for each group. With too many groups, ignore it."""
        topology, instance = self.topology, self.topology.instance
        self._open, self._group = np.ones((1, topology.size), dtype=bool), np.zeros(instance.n, dtype=np.intp)
        if instance.forbidden_transit is not None:
            open_to, group = np.unique(~instance.forbidden_transit[topology.pairs].T, axis=0, return_inverse=True)
            if len(open_to) * instance.n**3 <= _INVERSE_BUDGET:
                self._open, self._group = open_to, group.ravel()
        self._traffic = instance.traffic * (self._group == np.arange(len(self._open))[:, None])[:, :, None]

    def _sums(self, prices: Floats) -> tuple[Floats, Floats]:
        """By group: each lightpath's weight, and for each pair of nodes the sum over all chains of their weights."""
        topology, n = self.topology, self.topology.instance.n
        weights = np.exp(-self.hop_price - prices) * self._open * topology.parallel
        matrix = np.tile(np.eye(n), (len(weights), 1, 1))
        matrix[:, topology.tails, topology.heads] = -weights
        return weights, np.linalg.inv(matrix).astype(np.float64, copy=False)

    def _loads(self, prices: Floats) -> Floats | None:
        """None where chains are so long that their weights vanish in floating point."""
        weights, sums = self._sums(prices)
        if (sums[self._traffic > 0] < _TINY).any():
            return None
        loads: Floats = (weights * self._through(sums)[:, self.topology.tails, self.topology.heads]).sum(axis=0)
        return np.maximum(loads, 0) / self.topology.parallel

    def _through(self, sums: Floats) -> Floats:
        """By group and pair: the load that a lightpath there takes per unit of its weight."""
        backward = sums.transpose(0, 2, 1)
        return backward @ (self._traffic / np.maximum(sums, _TINY)) @ backward
