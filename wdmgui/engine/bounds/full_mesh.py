"""The full-mesh bound: the best grooming over every possible lightpath."""

from dataclasses import replace

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.instance import Floats
from wdmgui.engine.runtime.deadline import Deadline

FULL_MESH_LP_UP_TO_NODES = 50


def full_mesh_bound(counting: CountingBounds, deadline: Deadline) -> Bound:
    """More lightpaths never raise the congestion, so that of all possible lightpaths is a bound."""
    mesh = LogicalTopology(counting.instance, counting.instance.most)
    prices = ThroughputLp(counting.instance).prices(mesh, deadline)
    if prices is None:
        return Bound(0.0)
    rate = metric_inequality(mesh, prices).rate
    return Bound(1 / float(rate @ mesh.counts), _full_lightpaths(counting, rate), by="the routing LP, with HiGHS")


def _full_lightpaths(counting: CountingBounds, coefficients: Floats) -> Bottleneck:
    """Where the lightpaths that matter all have the same coefficient, the bound is a load over their number."""
    instance = counting.instance
    reason = Bottleneck(kind="routing", remedies=counting.full_mesh_remedies)
    full = (coefficients > 1e-6 * coefficients.max()).reshape(instance.n, instance.n)
    if coefficients[full.ravel()].min() < coefficients.max() * (1 - 1e-6):
        return reason
    reason = replace(
        reason, amount=float(f"{instance.unit / coefficients.max():.8g}"), lightpaths=int(instance.most @ full.ravel())
    )
    sources, targets = [], []
    while full.any():  # a few nodes at which all of them start or end
        starting, ending = full.sum(axis=1), full.sum(axis=0)
        if starting.max() >= ending.max():
            sources.append(int(starting.argmax()))
            full[sources[-1]] = False
        else:
            targets.append(int(ending.argmax()))
            full[:, targets[-1]] = False
    starts, stops = (tuple(instance.names[u] for u in sorted(nodes)) for nodes in (sources, targets))
    return replace(reason, sources=starts, targets=stops)
