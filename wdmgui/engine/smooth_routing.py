"""Nearly the best flows, quickly, where the linear program is too slow.

The largest load is replaced by a sum of exponentials of all loads, which is smooth. Each round adds every demand's
shortest chain under the gradient, then moves traffic from dearer chains to the cheapest, by a line search.
"""

import numpy as np

from wdmgui.engine.clock import Clock
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.logical import Routing, Topology, stacked

_SHIFTS_PER_ROUND = 6
_HOP_PRICE = 0.02  # of the mean price, so that traffic far from any bottleneck takes few hops
_LEAST_SHARE = 1e-4


def route_smoothly(
    topology: Topology, sharpness: list[float], clock: Clock, start: Routing | None = None
) -> tuple[Routing, Floats]:
    """The flows, and each lightpath's price. One round per entry of `sharpness`, which should rise.

    A lightpath whose load is 1/sharpness below the highest is e times cheaper.
    """
    instance = topology.instance
    everyone = np.arange(len(instance.demands))
    demands, chains, shares = start.surviving(topology) if start else (everyone[:0], everyone[:0, None], np.zeros(0))
    prices = np.ones(topology.size)
    if len(demands):
        prices = _prices(topology.loads(chains, shares * instance.demands[demands]), sharpness[0] / 4)
    homeless = np.maximum(1 - np.bincount(demands, shares, len(everyone)), 0)
    for sharp in sharpness:
        shortest = topology.shortest_chains(prices)[1]
        demands, chains, shares = _merged(
            np.append(demands, everyone), stacked(chains, shortest, topology.size), np.append(shares, homeless)
        )
        homeless[:] = 0
        prices = _shift(topology, demands, chains, shares, sharp)
        kept = shares > _LEAST_SHARE
        demands, chains, shares = demands[kept], chains[kept], shares[kept]
        shares /= np.bincount(demands, shares)[demands]
        if clock.expired:
            break
    return Routing.over(topology, demands, chains, shares, 0), prices


def _prices(loads: Floats, sharpness: float) -> Floats:
    prices = np.exp(sharpness * (loads / loads.max() - 1))
    return prices + _HOP_PRICE * prices.mean()


def _merged(demands: Ints, chains: Ints, shares: Floats) -> tuple[Ints, Ints, Floats]:
    """Equal chains as one, sorted by demand."""
    key = np.zeros(len(chains), dtype=np.uint64)
    for column in chains.T.astype(np.uint64):
        key = key * np.uint64(0x9E3779B97F4A7C15) + column
    order = np.lexsort((key, demands))
    demands, chains, key = demands[order], chains[order], key[order]
    first = np.flatnonzero(np.append(True, (key[1:] != key[:-1]) | (demands[1:] != demands[:-1])))
    return demands[first], chains[first], np.add.reduceat(shares[order], first)


def _shift(topology: Topology, demands: Ints, chains: Ints, shares: Floats, sharpness: float) -> Floats:
    """Improve `shares` in place, and return the prices."""
    amounts = topology.instance.demands[demands]
    loads = topology.loads(chains, shares * amounts)
    # Only demands with a choice take part; `rows` are their flows, and `group` numbers them.
    rows = np.flatnonzero(np.bincount(demands)[demands] > 1)
    if not len(rows):
        return _prices(loads, sharpness)
    starts = np.append(True, np.diff(demands[rows]) > 0)
    first, group = np.flatnonzero(starts), starts.cumsum() - 1
    columns, amounts, moving = np.ascontiguousarray(chains[rows].T), amounts[rows], shares[rows]
    for _ in range(_SHIFTS_PER_ROUND):
        prices = _prices(loads, sharpness)
        cost = np.append(prices, 0)[columns].sum(axis=0)
        least = np.minimum.reduceat(cost, first)[group]
        cheapest = cost == least
        # A Newton step for each flow on its own; the line search allows for their moving together.
        newton = (cost - least) / (cost + least) * loads.max() / sharpness / amounts
        away = np.minimum(moving, newton)
        change = cheapest * (np.add.reduceat(away, first) / np.add.reduceat(cheapest, first))[group] - away
        direction = np.bincount(columns.ravel(), np.tile(change * amounts, len(columns)), topology.size + 1)[:-1]
        step = _line_search(loads, direction, sharpness)
        moving += step * change
        loads += step * direction
    shares[rows] = moving
    return _prices(loads, sharpness)


def _line_search(loads: Floats, direction: Floats, sharpness: float) -> float:
    scale = sharpness / loads.max()
    level, slope = scale * loads - sharpness, scale * direction
    hop_slope = _HOP_PRICE * np.exp(level).mean() * slope.sum()

    def rising(step: float) -> bool:
        return bool(np.exp(np.minimum(level + step * slope, 50)) @ slope + hop_slope > 0)

    low, high = 0.0, 1.0
    if not rising(high):
        return high
    for _ in range(8):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) else (middle, high)
    return (low + high) / 2
