"""Nearly the best flows, quickly, where the linear program is too slow.

The exponential method of multipliers (Bertsekas, Constrained Optimization and Lagrange Multiplier Methods, 1982):
a lightpath's price is its multiplier times an exponential of its load. Each round adds every demand's shortest
chain, shifts traffic from dearer chains to the cheapest, and moves the multipliers toward the prices.
"""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing, stacked
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.runtime.deadline import Deadline

_SHARPNESS = 20.0
_SHIFTS_PER_ROUND = 14
_MULTIPLIER_STEP = 0.3
_ROUNDS_AT_FULL_STEP = 6  # later steps shrink, or the loads would swing for ever
_HOP_PRICE = 0.01  # of the mean price, so that traffic far from any bottleneck takes few hops
_DRAWS_PER_FULL_LIGHTPATH = 20
_CRUMB = 3e-3  # of the congestion


def route_smoothly(estimate: FlowEstimate, deadline: Deadline) -> Routing:
    """The best flows of three rounds, which come within about 1%. One round is always made."""
    routings = []
    for routing, _ in islice(smooth_routings(estimate), 3):
        routings.append(routing)
        if deadline.expired:
            break
    return min(routings, key=lambda routing: routing.congestion)


def smooth_routings(estimate: FlowEstimate) -> Iterator[tuple[Routing, Floats]]:
    """The flows and the arcs' multipliers after each round, without end. The first chains come from `estimate`."""
    topology = estimate.topology
    amounts = topology.instance.demands
    everyone = np.arange(len(amounts))
    draws = np.clip(np.ceil(amounts / estimate.congestion * _DRAWS_PER_FULL_LIGHTPATH), 1, 200).astype(int)
    demands, chains = estimate.sample(np.repeat(everyone, draws), np.random.default_rng(0))
    shares = np.ones(len(demands))
    multipliers = prices = _levelled(estimate.prices + estimate.hop_price)
    for number in count(1):
        # The new chains start with a speck, which is all of a demand whose draws were all unsound.
        shortest = topology.shortest_chains(prices + _HOP_PRICE)[1]
        speck = np.full(len(everyone), 1e-9)
        demands, chains, shares = _merged(
            np.append(demands, everyone), stacked(chains, shortest, topology.size), np.append(shares, speck)
        )
        shares /= np.bincount(demands, shares)[demands]
        prices = _shift(topology, demands, chains, shares, multipliers)
        step = _MULTIPLIER_STEP * min(1, _ROUNDS_AT_FULL_STEP / number)
        multipliers = _levelled(multipliers ** (1 - step) * prices**step)
        largest = np.maximum.reduceat(shares, np.searchsorted(demands, everyone))[demands]
        kept = (shares == largest) | (shares * amounts[demands] > _CRUMB * estimate.congestion)
        demands = demands[kept]
        chains = chains[kept]
        shares = shares[kept]
        yield Routing.over(topology, demands, chains, shares, 0), multipliers


def _levelled(prices: Floats) -> Floats:
    """Mean 1, and none so low that it could not recover."""
    return np.maximum(prices / max(prices.mean(), 1e-300), 1e-3)


def _merged(demands: Ints, chains: Ints, shares: Floats) -> tuple[Ints, Ints, Floats]:
    """Equal chains as one, sorted by demand."""
    key = np.zeros(len(chains), dtype=np.uint64)
    for column in chains.T.astype(np.uint64):
        key = key * np.uint64(0x9E3779B97F4A7C15) + column
    order = np.lexsort((key, demands))
    demands = demands[order]
    chains = chains[order]
    key = key[order]
    first = np.flatnonzero(np.append(True, (key[1:] != key[:-1]) | (demands[1:] != demands[:-1])))
    return demands[first], chains[first], np.add.reduceat(shares[order], first)


def _shift(topology: LogicalTopology, demands: Ints, chains: Ints, shares: Floats, multipliers: Floats) -> Floats:
    """Improve `shares` in place, and return the prices."""
    amounts = topology.instance.demands[demands]
    loads = topology.loads(chains, shares * amounts) / topology.parallel
    scale = _SHARPNESS / loads.max()
    prices = multipliers * np.exp(scale * loads - _SHARPNESS)
    # Only demands with a choice take part; `rows` are their flows, and `group` numbers those demands.
    rows = np.flatnonzero(np.bincount(demands)[demands] > 1)
    if len(rows):
        starts = np.append(True, np.diff(demands[rows]) > 0)
        first = np.flatnonzero(starts)
        group = starts.cumsum() - 1
        columns = np.ascontiguousarray(chains[rows].T)
        amounts = amounts[rows]
        moving = shares[rows]
        for _ in range(_SHIFTS_PER_ROUND):
            hop_price = _HOP_PRICE * prices.mean()
            cost = np.append(prices + hop_price, 0)[columns].sum(axis=0)
            least = np.minimum.reduceat(cost, first)[group]
            cheapest = cost == least
            fraction = np.minimum(1, 2 * (cost - least) / (cost + least))
            away = moving * fraction
            change = cheapest * (np.add.reduceat(away, first) / np.add.reduceat(cheapest, first))[group] - away
            added = np.bincount(columns.ravel(), np.tile(change * amounts, len(columns)), topology.size + 1)[:-1]
            weight = topology.parallel.astype(np.float64)
            rise = scale * added / weight
            step = _line_search(prices * weight, hop_price * weight, rise, 1 / max(fraction[moving > 0].max(), 1e-9))
            moving = np.maximum(moving + step * change, 0)
            prices *= np.exp(step * rise)
        shares[rows] = moving
    return np.asarray(prices / prices.mean())


def _line_search(prices: Floats, hop_prices: Floats, slope: Floats, longest: float) -> float:
    """Three damped Newton steps toward the least of Σ price·exp(step·slope) + Σ hop_price·step·slope."""
    step = 0.0
    stride = 2 / max(slope.max(), 1e-9)
    for _ in range(3):
        there = prices * np.exp(step * slope)
        newton = step - float(there @ slope + hop_prices @ slope) / float(there @ slope**2 + 1e-300)
        step = min(longest, max(0.0, newton), step + stride)
    return step
