"""Lower bounds on the number of channels, working and spare. They hold for any routes."""

import math

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound, lightpaths_for
from wdmgui.engine.instance import Instance, Ints
from wdmgui.engine.paths.route_search import RouteSearch
from wdmgui.network.objectives import CHANNELS

_DISJOINT_ROUTES_UP_TO_PAIRS = 3000
"""Each pair takes two shortest-path searches, so this many take about half a second."""


def count_bound(instance: Instance) -> Bound:
    """The counting bound of an objective that is a count."""
    if instance.objective == CHANNELS:
        return fewest_channels_bound(instance)
    return fewest_lightpaths_bound(instance)


def fewest_channels_bound(instance: Instance) -> Bound:
    """The working channels that the shortest routes take, and the spare ones that no backups can do without."""
    needed = instance.pinned
    if not instance.settings.multi_hop:
        needed = np.maximum(needed, lightpaths_for(instance.traffic.ravel(), instance.max_load))
    working = _working_channels(instance, needed)
    channels = working + _spare_channels_at_nodes(instance, needed)
    if instance.dedicated and np.count_nonzero(needed) <= _DISJOINT_ROUTES_UP_TO_PAIRS:
        channels = max(channels, _channels_of_disjoint_routes(instance, needed))
    return Bound(channels, Bottleneck(kind="channels", amount=working, channels=channels))


def _working_channels(instance: Instance, needed: Ints) -> int:
    """Enough for the lightpaths that are `needed` in every design, and for the traffic to cross its links."""
    hops = np.where(instance.connected, instance.shortest_hops, 0).ravel()
    for_lightpaths = int(needed @ hops)
    for pin in instance.pins:
        if primary := pin.routes[0]:
            for_lightpaths += len(primary) - int(hops[pin.pair])
    for_traffic = math.ceil(instance.traffic.ravel() @ hops / instance.max_load - 1e-9)
    return max(for_lightpaths, for_traffic, int(fewest_lightpaths_bound(instance).value))


def _spare_channels_at_nodes(instance: Instance, needed: Ints) -> int:
    """When one of a node's d links fails, the lightpaths that started on it must leave by the other d − 1.

    So L lightpaths that start at a node reserve at least L / (d − 1) channels on its fibres, or L without sharing.
    """
    starting = np.maximum(
        needed.reshape(instance.n, instance.n).sum(axis=1),
        lightpaths_for(instance.traffic.sum(axis=1), instance.max_load),
    )
    spare = 0
    for lightpaths, fibres in zip(starting.tolist(), instance.leaving, strict=True):
        if not lightpaths or not all(instance.failures_of[fibre] & ~instance.splitting_mask for fibre in fibres):
            continue
        if instance.dedicated:
            spare += lightpaths
        else:
            spare += math.ceil(lightpaths / (len(fibres) - 1))
    return spare


def _channels_of_disjoint_routes(instance: Instance, needed: Ints) -> int:
    """Without sharing, a lightpath takes at least the shortest two routes that have only bridges in common."""
    search = RouteSearch(instance, [1.0] * len(instance.tail))
    channels = 0
    for pair in np.flatnonzero(needed).tolist():
        route_sets = list(search.disjoint_sets(*divmod(pair, instance.n), 2))
        if route_sets:
            channels += int(needed[pair]) * len(set().union(*route_sets[-1]))
    return channels
