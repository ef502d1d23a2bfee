"""A quick estimate of what a large topology can carry: spread the traffic over all chains, in matrix form.

Each demand takes a chain with a probability that falls exponentially with its price, so one matrix inverse gives all
the loads (logit assignment: Bell, 1995; Akamatsu, 1996). Prices then rise on the lightpaths that are loaded above the
rest. This is some twenty times faster than keeping lists of chains, but gives loads and prices only, not flows.
"""

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.runtime.deadline import Deadline

_MEAN_PRICE = 5.0
_HIGHEST_PRICE = 60.0
"""Higher prices come closer to the best routing, but take more iterations to settle."""
_STEP = 0.6
_MOMENTUM = 0.85
_TINY = 1e-280
_DAMPING_BUDGET = 400.0
"""Of the 640 by which a weight may fall, in natural logarithms, before it is _TINY."""


class FlowEstimate:
    """The congestion and the lightpaths' prices under logit assignment. The default iterations come within 2%."""

    def __init__(self, topology: LogicalTopology, deadline: Deadline, iterations: int = 70) -> None:
        self.topology = topology
        instance = topology.instance
        # All chains of a demand cross the same bridges, and one that leads back crosses more. Damping it there is
        # as good as forbidding it.
        per_bridge = min(1.5 * _HIGHEST_PRICE, _DAMPING_BUDGET / max(instance.bridges_crossed.max(), 1))
        self._damping = np.exp(-per_bridge * instance.bridges_crossed)
        self._highest_price = max(per_bridge / 1.5, _MEAN_PRICE)
        # With this price on every hop, the sum over ever longer chains converges.
        self.hop_price = float(np.log(np.bincount(topology.tails, topology.parallel).max()) + 0.3)
        self._free_weights = np.exp(-self.hop_price) * topology.parallel * self._damping.ravel()[topology.pairs]
        self._matrix = np.eye(instance.n)
        self._demand_pairs = instance.sources * instance.n + instance.targets
        self.congestion = np.inf
        """The highest load under `prices`."""
        self.prices: Floats = np.ones(topology.size)
        self._adjust_prices(iterations, deadline)
        if np.isinf(self.congestion):
            chains = topology.shortest_chains(self.prices)[1]
            self.congestion = float((topology.loads(chains, instance.demands) / topology.parallel).max())

    def _adjust_prices(self, iterations: int, deadline: Deadline) -> None:
        """Gradient steps with momentum. Among nearly equal congestions, the later prices are the better."""
        prices = self.prices
        velocity = np.zeros(len(prices))
        parallel = self.topology.parallel.astype(float)
        for _ in range(iterations):
            loads = self._loads(prices)
            if loads is None:
                return
            highest = float(loads.max())
            if highest < self.congestion * 1.002:
                self.congestion = highest
                self.prices = prices
            paid = prices * parallel
            level = loads @ paid / paid.sum()
            velocity = _MOMENTUM * velocity + _STEP * np.log(np.minimum(np.maximum(loads / level, 1 / np.e), np.e))
            prices = np.maximum(prices + velocity, 1e-9)
            velocity[prices <= 1e-9] = 0
            prices *= min(1.05, _MEAN_PRICE * len(prices) / prices.sum(), self._highest_price / prices.max())
            if deadline.expired:
                return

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
        topology = self.topology
        instance = self.topology.instance
        n = self.topology.instance.n
        weights, sums = self._sums(self.prices)
        # Arcs are sorted by head, so those into one node are one stretch of a source's running total.
        chance = sums[:, topology.tails] * weights / np.maximum(sums[:, topology.heads], _TINY)
        running = np.append(0, np.clip(chance, 0, 1).cumsum())
        entering = np.searchsorted(topology.heads, np.arange(n + 1))
        sources = instance.sources[demands]
        here = instance.targets[demands].copy()
        seen = np.zeros((len(demands), n), dtype=bool)
        sound = np.ones(len(demands), dtype=bool)
        steps = []
        while (sound & (here != sources)).any():
            walking = np.flatnonzero(sound & (here != sources))
            seen[walking, here[walking]] = True
            offset = sources[walking] * topology.size
            first = entering[here[walking]]
            last = entering[here[walking] + 1]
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
        weights = np.exp(-prices) * self._free_weights
        self._matrix.put(self.topology.pairs, -weights)
        # The transpose needs no pivoting, so even the tiniest sums come out with all their digits.
        return weights, np.linalg.inv(self._matrix.T).T.astype(np.float64, copy=False)

    def _loads(self, prices: Floats) -> Floats | None:
        """For each arc, the load of one lightpath. None where chains are so long that their weights vanish."""
        weights, sums = self._sums(prices)
        if sums.take(self._demand_pairs).min() < _TINY:
            return None
        return np.asarray(weights * self._through(sums).take(self.topology.pairs) / self.topology.parallel)

    def _through(self, sums: Floats) -> Floats:
        """By pair: the load that a lightpath there takes per unit of its weight."""
        return sums.T @ (self.topology.instance.traffic / np.maximum(sums, _TINY)) @ sums.T
