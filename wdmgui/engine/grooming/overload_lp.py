"""How far given lightpaths are from carrying the traffic within a load limit, and which change would help."""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import SourceFlowLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.runtime.deadline import Deadline

_CROWDING, _PRICE_SHARE = 0.5, 0.5

_NO_WAY = 30.0  # the distance, in hops, that stands for none


class Overload(NamedTuple):
    """The LP's solution for one topology. Loads and prices are by arc."""

    topology: LogicalTopology
    cost: float
    excess: float
    """The load above the limit, summed over the lightpaths."""
    loads: Floats
    prices: Floats

    def losses(self, limit: float) -> Floats:
        """For each pair, roughly what one lightpath fewer would cost: the load that must then take a detour."""
        topology = self.topology
        distance = np.minimum(topology.distances(1 + self.prices * _PRICE_SHARE), _NO_WAY) + _NO_WAY * np.eye(
            topology.instance.n
        )
        detours = (distance[topology.tails] + distance[:, topology.heads].T).min(axis=1)
        losses = np.zeros(len(topology.counts))
        losses[topology.pairs] = np.maximum(self.loads - limit * (topology.parallel - 1), 0) * (detours - 1)
        return losses

    def changes(self, pair: int, limit: float, demands: Ints) -> tuple[float, Floats]:
        """What taking a lightpath from `pair` would cost, and what each pair's next would then save on `demands`."""
        topology, instance = self.topology, self.topology.instance
        arc, lengths = int(np.flatnonzero(topology.pairs == pair)[0]), 1 + self.prices * _PRICE_SHARE
        before = topology.distances(lengths)
        lost = limit * (lengths[arc] - 1)
        if topology.parallel[arc] > 1:
            lost += max(self.loads[arc] - limit * (topology.parallel[arc] - 1), 0) * lengths[arc]
        else:
            lengths[arc] = _NO_WAY
        distance = np.minimum(topology.distances(lengths), _NO_WAY).astype(np.float32)
        lost += float(
            instance.demands
            @ (distance[instance.sources, instance.targets] - before[instance.sources, instance.targets])
        )
        demands = demands[distance[instance.sources[demands], instance.targets[demands]] > 1]
        sources, targets, amounts = (
            instance.sources[demands],
            instance.targets[demands],
            instance.demands[demands].astype(np.float32),
        )
        savings = (distance[sources, targets][:, None] - 1 - distance[sources])[:, :, None] - distance.T[targets][
            :, None, :
        ]
        if instance.forbidden_transit is not None:
            savings *= instance.may_use[sources]
        savings = np.maximum(savings, 0, out=savings).reshape(len(demands), instance.n**2)
        drawn = amounts @ np.minimum(savings, 1)
        return lost, (amounts @ savings) * (limit / np.maximum(drawn, limit)) ** _CROWDING


class OverloadLp(SourceFlowLp):
    """Minimise the hops of all traffic plus a price on each unit of load above the limit."""

    def __init__(self, instance: Instance, cost: float) -> None:
        super().__init__(instance, instance.traffic.ravel(), hop_cost=1.0)
        self._pairs = instance.n**2
        self._lp.add_columns(
            np.full(self._pairs, cost), self._pairs + np.arange(self._pairs)[:, None], -np.ones((self._pairs, 1))
        )

    def solve(self, topology: LogicalTopology, limit: float, deadline: Deadline) -> Overload | None:
        """None if time ran out. Every demand must have a chain."""
        prices = self.prices(topology, deadline, limit)
        if prices is None:
            return None
        values = self._lp.values
        loads = np.bincount(self._pair, values[: -self._pairs], self._pairs)[topology.pairs].astype(np.float64)
        return Overload(topology, self._lp.objective, float(values[-self._pairs :].sum()), loads, prices)
