"""The fibre-load bound of RWA: spread given lightpaths over any routes so that the fullest fibre holds the fewest.

Column generation over routes. The routes of its solution are good ones to search, too.
"""

from typing import NamedTuple

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Fibres, Instance, Ints
from wdmgui.engine.paths.route_search import RouteSearch
from wdmgui.engine.runtime.deadline import Deadline

_HOP_COST = 1e-4  # among equally even spreads, the one with short routes


class ChannelLoad(NamedTuple):
    """Routes by pair that spread the lightpaths evenly, and an infinite bound if even those need too many channels."""

    routes: dict[int, list[Fibres]]
    bound: Bound


def channel_load(instance: Instance, wanted: Ints, deadline: Deadline) -> ChannelLoad:
    """For the primaries of `wanted` lightpaths per pair."""
    pairs, fibres = np.flatnonzero(wanted).tolist(), len(instance.tail)
    needs = wanted[pairs].astype(float)
    lp = WarmLp(np.append(np.full(fibres, -INFINITY), needs), np.append(np.zeros(fibres), needs))
    lp.add_columns(np.ones(1), np.arange(fibres)[None], -np.ones((1, fibres)))
    prices, columns = np.zeros(fibres), dict[tuple[int, Fibres], None]()
    while True:
        search = RouteSearch(instance, (prices + _HOP_COST / fibres).tolist())
        found = [(row, search.shortest(*divmod(pair, instance.n)) or ()) for row, pair in enumerate(pairs)]
        fresh = [column for column in found if column not in columns]
        if not fresh:
            break
        longest = max(len(route) for _, route in fresh)
        rows = np.array([[fibres + row, *route, *[-1] * (longest - len(route))] for row, route in fresh])
        lp.add_columns(np.array([_HOP_COST / fibres * len(route) for _, route in fresh]), rows, np.ones(rows.shape))
        columns |= dict.fromkeys(fresh)
        if not lp.solve(deadline):
            return ChannelLoad({}, Bound(0.0))
        prices = np.maximum(-lp.duals[:fibres], 0)
    routes: dict[int, list[Fibres]] = {}
    for (row, route), share in zip(columns, lp.values[1:], strict=True):
        if share > 1e-6:
            routes.setdefault(pairs[row], []).append(route)
    # Whatever the prices, the lightpaths pay at least their cheapest routes, and the fibres offer K channels each.
    if needs @ instance.distances(prices.tolist()).ravel()[pairs] <= instance.wavelengths * prices.sum() * (1 + 1e-9):
        return ChannelLoad(routes, Bound(0.0))
    full = np.flatnonzero(prices > 1e-9 * prices.max()).tolist()
    links = tuple(dict.fromkeys(instance.network.links[fibre // 2].id for fibre in full))
    channels = len(full) * instance.wavelengths
    reason = Bottleneck(kind="relaxation", links=links, channels=channels, remedies=("wavelengths", "link"))
    return ChannelLoad(routes, Bound(np.inf, reason, by="the fibre-load LP, with HiGHS"))
