"""How far given lightpaths are from carrying the traffic within a load limit, and which change would help."""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import SourceFlowLp
from wdmgui.engine.instance import Floats, Instance
from wdmgui.engine.runtime.deadline import Deadline

_NO_WAY = 30.0  # the distance that stands for none
_MOST_SAVINGS = 300_000  # demands times pairs


class Overload(NamedTuple):
    """The LP's solution for one topology."""

    topology: LogicalTopology
    limit: float
    cost: float
    excess: float
    """The load above the limit, summed over the lightpaths."""
    lengths: Floats
    """For each arc, one hop plus its price."""
    last_loads: Floats
    """For each arc, the load that would not fit with one lightpath fewer."""

    def losses(self) -> Floats:
        """For each pair, roughly what one lightpath fewer would cost in detours."""
        topology = self.topology
        distance = np.minimum(topology.distances(self.lengths), _NO_WAY)
        np.fill_diagonal(distance, _NO_WAY)
        detours = (distance[topology.tails] + distance[:, topology.heads].T).min(axis=1)
        losses = np.zeros(len(topology.counts))
        losses[topology.pairs] = self.last_loads * (detours - 1)
        return losses

    def swaps(self, pair: int) -> tuple[float, Floats]:
        """What taking a lightpath from `pair` would cost, and what one more for each other pair would then save."""
        topology = self.topology
        instance = self.topology.instance
        lengths = self.lengths.copy()
        arc = int(np.flatnonzero(topology.pairs == pair)[0])
        lost = self.limit * (lengths[arc] - 1)
        before = np.minimum(topology.distances(lengths), _NO_WAY)
        if topology.parallel[arc] > 1:
            lost += self.last_loads[arc] * lengths[arc]
        else:
            lengths[arc] = _NO_WAY
        distance = np.minimum(topology.distances(lengths), _NO_WAY)
        return float(lost + (instance.traffic * (distance - before)).sum()), self._savings(distance)

    def _savings(self, distance: Floats) -> Floats:
        """By pair, the distance that the larger demands would save; less where they would overfill the lightpath."""
        instance = self.topology.instance
        short = distance.astype(np.float32)
        demands = np.argsort(-instance.demands, kind="stable")[: _MOST_SAVINGS // instance.n**2]
        demands = demands[distance[instance.sources[demands], instance.targets[demands]] > 1]
        sources = instance.sources[demands]
        targets = instance.targets[demands]
        up_to_tail = short[sources, targets][:, None] - 1 - short[sources]
        savings = up_to_tail[:, :, None] - short.T[targets][:, None, :]
        if instance.forbidden_transit is not None:
            savings *= instance.may_use[sources]
        savings = np.maximum(savings, 0, out=savings).reshape(len(demands), instance.n**2)
        amounts = instance.demands[demands].astype(np.float32)
        drawn = amounts @ np.minimum(savings, 1)
        return np.asarray(amounts @ savings * np.sqrt(self.limit / np.maximum(drawn, self.limit)))


class OverloadLp(SourceFlowLp):
    """Minimise the hops of all traffic plus `cost` hops for each unit of load above the limit."""

    def __init__(self, instance: Instance, cost: float, price_share: float) -> None:
        """Prices hold for small changes only, so estimates for a whole lightpath count just a share of them."""
        super().__init__(instance, instance.traffic.ravel(), hop_cost=1.0)
        self._price_share = price_share
        pairs = self._pairs = instance.n**2
        self._lp.add_columns(np.full(pairs, cost), pairs + np.arange(pairs)[:, None], -np.ones((pairs, 1)))

    def solve(self, topology: LogicalTopology, limit: float, deadline: Deadline) -> Overload | None:
        """None if time ran out. Every demand must have a chain."""
        prices = self.prices(topology, deadline, limit)
        if prices is None:
            return None
        flows, excess = np.split(self._lp.values, [-self._pairs])
        loads = np.bincount(self._pair, flows, self._pairs)[topology.pairs]
        last_loads = np.maximum(loads - limit * (topology.parallel - 1.0), 0).astype(np.float64)
        return Overload(
            topology, limit, self._lp.objective, float(excess.sum()), 1 + self._price_share * prices, last_loads
        )
