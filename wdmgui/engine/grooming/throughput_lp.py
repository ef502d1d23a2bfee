"""How much traffic a set of lightpaths can carry, and the prices that prove it.

Throughput σ is 1 / congestion: the factor by which the traffic may grow until some load is 1.
"""

from typing import NamedTuple

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance
from wdmgui.engine.runtime.deadline import Deadline


class MetricInequality(NamedTuple):
    """Any design with congestion F has Σ min(F·rate, total) ≥ 1 over its lightpaths. Both are indexed by pair.

    Under any prices, the traffic must cover its shortest distances (Onaga and Kakusho, 1971). A lightpath covers at
    most `rate` of that for each unit of load, and at most `total` even with all the traffic that may use it.
    """

    rate: Floats
    total: Floats


def metric_inequality(topology: LogicalTopology, prices: Floats) -> MetricInequality:
    """The inequality for these prices on the arcs. It holds whatever they are, so no LP need be trusted."""
    instance = topology.instance
    distance = topology.distances(prices)
    distance = np.minimum(distance, distance[np.isfinite(distance)].max())
    covered = max(float((instance.traffic * distance).sum()), 1e-300)
    if instance.forbidden_transit is None:
        rate = (distance * instance.possible).ravel() / covered
        return MetricInequality(rate, np.where(rate > 0, np.inf, 0))
    rise = np.maximum(distance[:, None, :] - distance[:, :, None], 0) * instance.may_use
    total = np.einsum("suv,sv->uv", rise, instance.traffic_via)
    return MetricInequality(rise.max(axis=0).ravel() / covered, total.ravel() / covered)


class SourceFlowLp:
    """One commodity per source, which delivers `delivered`. Lightpaths are switched on and off, and it stays warm."""

    def __init__(self, instance: Instance, delivered: Floats, hop_cost: float) -> None:
        n = instance.n
        source, self._pair = np.nonzero(instance.may_use.reshape(n, n * n))
        # Row s·n + v conserves the flow of s at v, and row n² + pair holds that pair's load to its capacity.
        self._capacity = np.ones(n * n)
        self._on = np.ones(n * n, dtype=bool)
        self._lp = WarmLp(np.append(delivered, np.full(n * n, -INFINITY)), np.append(delivered, self._capacity))
        tail, head = np.divmod(self._pair, n)
        rows = np.stack([source * n + head, np.where(tail == source, -1, source * n + tail), n * n + self._pair], 1)
        self._lp.add_columns(np.full(len(rows), hop_cost), rows, np.tile([1.0, -1.0, 1.0], (len(rows), 1)))

    def prices(self, topology: LogicalTopology, deadline: Deadline, limit: float = 1.0) -> Floats | None:
        """The price of each arc at the optimum, where a lightpath carries up to `limit`. None if time ran out."""
        on = topology.counts > 0
        capacity = limit * np.maximum(topology.counts, 1)
        columns = np.flatnonzero((on != self._on)[self._pair])
        self._lp.set_column_limits(columns, np.where(on[self._pair[columns]], INFINITY, 0))
        pairs = np.flatnonzero(capacity != self._capacity)
        if len(pairs):
            self._lp.set_row_limits(len(on) + pairs, capacity[pairs])
        self._capacity = capacity
        self._on = on
        if not self._lp.solve(deadline):
            return None
        return np.maximum(-self._lp.duals[len(on) + topology.pairs], 0)


class ThroughputLp(SourceFlowLp):
    """Maximise σ, where the flows deliver σ times the traffic."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, np.zeros(instance.n**2), hop_cost=0.0)
        demand_rows = instance.sources * instance.n + instance.targets
        self._lp.add_columns(-np.ones(1), demand_rows[None], -instance.demands[None])
