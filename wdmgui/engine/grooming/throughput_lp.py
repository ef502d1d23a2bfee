"""How much traffic a set of lightpaths can carry, and the prices that prove it.

Throughput σ is 1 / congestion: the factor by which the traffic may grow until some load is 1.
"""

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.runtime.deadline import Deadline


def metric_inequality(topology: LogicalTopology, prices: Floats) -> Floats:
    """A metric inequality: a coefficient per pair, such that *any* topology has σ ≤ the sum over its lightpaths.

    Under the prices, each demand must cover its shortest distance, and a lightpath moves at most one unit over the
    distance between its ends (Onaga and Kakusho, 1971). It holds for any prices, so the LP need not be trusted.
    """
    instance = topology.instance
    distance = topology.distances(prices)
    distance = np.minimum(distance, distance[np.isfinite(distance)].max())
    if instance.forbidden_transit is None:
        rise = distance
    else:
        rise = np.zeros_like(distance)
        for source in np.unique(instance.sources):
            climb = distance[source] - distance[source][:, None]
            np.maximum(rise, np.where(instance.forbidden_transit[:, source].reshape(climb.shape), 0, climb), out=rise)
    climbed = float((instance.traffic * distance).sum())
    return (rise * instance.possible).ravel() / max(climbed, 1e-300)


class ThroughputLp:
    """Maximise σ with one commodity per source. Lightpaths are switched on and off, and it is solved again warm."""

    def __init__(self, instance: Instance) -> None:
        n = instance.n
        pairs, sources = np.flatnonzero(instance.possible), np.unique(instance.sources)
        pair, source = (grid.ravel() for grid in np.meshgrid(pairs, sources, indexing="ij"))
        allowed = pair % n != source
        if instance.forbidden_transit is not None:
            allowed &= ~instance.forbidden_transit[pair, source]
        self._pair, source = pair[allowed], source[allowed]
        # Row s·n + v conserves the flow of s at v, and row n² + pair holds that lightpath's load to 1.
        self._lp = WarmLp(np.repeat([0.0, -INFINITY], n * n), np.repeat([0.0, 1.0], n * n))
        tail, head = np.divmod(self._pair, n)
        rows = np.stack([source * n + head, np.where(tail == source, -1, source * n + tail), n * n + self._pair], 1)
        self._lp.add_columns(np.zeros(len(rows)), rows, np.tile([1.0, -1.0, 1.0], (len(rows), 1)))
        self._lp.add_columns(-np.ones(1), (instance.sources * n + instance.targets)[None], -instance.demands[None])
        self._on = np.ones(n * n, dtype=bool)

    def prices(self, topology: LogicalTopology, deadline: Deadline) -> Floats | None:
        """The price of each lightpath at the optimum; None if time ran out."""
        self._switch_to(topology.pairs)
        if not self._lp.solve(deadline):
            return None
        return np.maximum(-self._lp.duals[len(self._on) + topology.pairs], 0)

    def _switch_to(self, pairs: Ints) -> None:
        on = np.zeros_like(self._on)
        on[pairs] = True
        columns = np.flatnonzero((on != self._on)[self._pair])
        self._lp.set_column_limits(columns, np.where(on[self._pair[columns]], INFINITY, 0))
        self._on = on
