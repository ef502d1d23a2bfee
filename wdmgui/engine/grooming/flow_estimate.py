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
_TINY = 1e-280
_DAMPING_BUDGET = 400.0  # of the 640 by which a weight may fall, in natural logarithms, before it is _TINY


class FlowEstimate:
    """The congestion and the lightpaths' prices under logit assignment, after some iterations."""

    def __init__(self, topology: LogicalTopology, iterations: int, deadline: Deadline) -> None:
        self.topology = topology
        # All chains of a demand cross the same bridges, and one that leads back crosses more. Damping it there is
        # as good as forbidding it.
        crossed = topology.instance.bridges_crossed
        per_bridge = min(1.5 * _HIGHEST_PRICE, _DAMPING_BUDGET / max(crossed.max(), 1))
        self._damping, highest_price = np.exp(-per_bridge * crossed), max(per_bridge / 1.5, _MEAN_PRICE)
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
            prices *= min(1.05, _MEAN_PRICE / prices.mean(), highest_price / prices.max())
            if deadline.expired:
                break
        if np.isinf(self.congestion):
            chains = topology.shortest_chains(self.prices)[1]
            self.congestion = float((topology.loads(chains, topology.instance.demands) / topology.parallel).max())

    def attraction(self) -> Floats:
        """For every pair, the log of how far a lightpath there would be overfilled if it cost nothing.

        It counts for less where the traffic that may use it would not fill it.
        """
        instance = self.topology.instance
        through = np.maximum(self._through(self._sums(self.prices)[1]) * self._damping, 0).ravel()
        room = np.clip(instance.traffic_over, 1e-300, self.congestion)
        return np.asarray(np.log1p(np.minimum(through, 1e30 * room) / room) * room / self.congestion)

    def sample(self, demands: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """A chain drawn for each of `demands`. Draws that loop, or break `forbidden_transit`, are left out."""
        topology, instance, n = self.topology, self.topology.instance, self.topology.instance.n
        weights, sums = self._sums(self.prices)
        # Arcs are sorted by head, so those into one node are one stretch of a source's running total.
        chance = sums[:, topology.tails] * weights / np.maximum(sums[:, topology.heads], _TINY)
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

    def _sums(self, prices: Floats) -> tuple[Floats, Floats]:
        """Each arc's weight, and for each pair of nodes the sum over all chains of their weights."""
        topology = self.topology
        weights = np.exp(-self.hop_price - prices) * topology.parallel * self._damping.ravel()[topology.pairs]
        matrix = np.eye(topology.instance.n)
        matrix[topology.tails, topology.heads] = -weights
        # The transpose needs no pivoting, so even the tiniest sums come out with all their digits.
        return np.asarray(weights, dtype=np.float64), np.linalg.inv(matrix.T).T.astype(np.float64, copy=False)

    def _loads(self, prices: Floats) -> Floats | None:
        """For each arc, the load of one lightpath. None where chains are so long that their weights vanish."""
        topology, (weights, sums) = self.topology, self._sums(prices)
        if (sums[topology.instance.sources, topology.instance.targets] < _TINY).any():
            return None
        return np.asarray(np.maximum(weights * self._through(sums).ravel()[topology.pairs], 0) / topology.parallel)

    def _through(self, sums: Floats) -> Floats:
        """By pair: the load that a lightpath there takes per unit of its weight."""
        return sums.T @ (self.topology.instance.traffic / np.maximum(sums, _TINY)) @ sums.T
