"""How much traffic a set of lightpaths can carry, and the prices that prove it.

Throughput σ is 1 / congestion: the factor by which the traffic may grow until some load is 1.
"""

from dataclasses import replace

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import Topology
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.solution import Bound

FULL_MESH_LP_UP_TO_NODES = 50


def worth_of_pairs(topology: Topology, prices: Floats) -> Floats:
    """From prices on some lightpaths, a worth for every pair such that *any* topology has σ ≤ the sum of its worths.

    A source's distances under the prices are potentials. Its traffic must climb them, and a lightpath can lift one
    unit by no more than the rise between its ends. This needs no trust in where the prices came from.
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

    def prices(self, topology: Topology, deadline: Deadline) -> Floats | None:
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


def full_mesh_bound(counting: CountingBounds, deadline: Deadline) -> Bound:
    """More lightpaths never raise the congestion, so that of all possible lightpaths is a bound."""
    mesh = Topology(counting.instance, np.flatnonzero(counting.instance.possible))
    prices = ThroughputLp(counting.instance).prices(mesh, deadline)
    if prices is None:
        return Bound(0.0)
    worth = worth_of_pairs(mesh, prices)
    return Bound(1 / float(worth.sum()), _full_lightpaths(counting, worth))


def _full_lightpaths(counting: CountingBounds, worth: Floats) -> Bottleneck:
    """Where the lightpaths that matter are all worth the same, the bound is a load over their number."""
    instance, reason = counting.instance, Bottleneck(kind="routing", remedies=counting.full_mesh_remedies)
    full = (worth > 1e-6 * worth.max()).reshape(instance.n, instance.n)
    if worth[full.ravel()].min() < worth.max() * (1 - 1e-6):
        return reason
    reason = replace(reason, amount=float(f"{instance.unit / worth.max():.8g}"), lightpaths=int(full.sum()))
    sources, targets = [], []
    while full.any():  # a few nodes at which all of them start or end
        starting, ending = full.sum(axis=1), full.sum(axis=0)
        if starting.max() >= ending.max():
            sources.append(u := int(starting.argmax()))
            full[u] = False
        else:
            targets.append(v := int(ending.argmax()))
            full[:, v] = False
    names = instance.names
    return replace(
        reason, sources=tuple(names[u] for u in sorted(sources)), targets=tuple(names[v] for v in sorted(targets))
    )
