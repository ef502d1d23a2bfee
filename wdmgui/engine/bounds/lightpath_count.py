"""Lower bounds on the number of lightpaths that carry the traffic within max_load. They hold for any routes."""

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.instance import Floats, Instance, Ints


def lightpaths_for(traffic: Floats, congestion: float) -> Ints:
    """How many lightpaths each amount needs, if none may carry more than `congestion`."""
    return np.maximum(np.ceil(np.minimum(traffic / congestion, 1e9) - 1e-9), traffic > 0).astype(np.intp)


def fewest_lightpaths_bound(instance: Instance) -> Bound:
    """The strongest of the counts; among equals, the one that is simplest to explain."""

    def counted(kind: str, needs: Ints, pins: Ints) -> Bound:
        """The reason counts what the traffic needs, so where pins add to that it is theirs."""
        count = int(np.maximum(needs, pins).sum())
        return Bound(count, Bottleneck(kind=kind if count == needs.sum() > 0 else "pins", lightpaths=count))

    traffic = instance.traffic
    pinned = instance.pinned.reshape(instance.traffic.shape)
    bounds = [counted("pins", np.zeros_like(pinned), pinned)]
    if instance.settings.multi_hop:
        at_ends = (lightpaths_for(traffic.sum(axis=side), instance.max_load) for side in (0, 1))
        bounds += [counted("ends", need, pinned.sum(side)) for side, need in enumerate(at_ends)]
        bounds.append(_by_total_load(instance))
    else:
        bounds.append(counted("direct", lightpaths_for(traffic, instance.max_load), pinned))
    return max(bounds, key=lambda bound: bound.value)


def _by_total_load(instance: Instance) -> Bound:
    """All traffic loads two lightpaths, except what goes direct: for each, a full load or the rest of a demand."""
    limit = instance.max_load
    traffic = instance.traffic.ravel()
    full = np.minimum(np.floor(traffic / limit), instance.most)
    rests = np.sort(np.where(full < instance.most, traffic - full * limit, 0))[::-1]
    direct = np.concatenate([[0], np.full(int(full.sum()), limit), rests]).cumsum()
    loads = 2 * traffic.sum() - direct
    too_few = int(np.count_nonzero(loads > np.arange(len(loads)) * limit * (1 + 1e-9))) - 1
    amount = float(f"{loads[too_few] * instance.unit:.10g}")
    return Bound(too_few + 1, Bottleneck(kind="load", amount=amount, lightpaths=too_few))
