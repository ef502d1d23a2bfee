"""The best flows over given lightpaths: least congestion, then fewest hops.

Column generation: the LP has a column per chain of lightpaths, and gains the shortest chains under its own prices.
Chains have no loops, so neither have the flows.
"""

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing, stacked
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.runtime.deadline import Deadline

# What one unit of congestion, and of load missing to min_load, cost in hops of the whole traffic.
_CONGESTION_COST, _SHORTFALL_COST = 1e4, 1e6
_CRUMB = 1e-9
_DETOURS_PER_LIGHTPATH = 12
MOST_CHAINS = 2500
"""Up to this many chains are all listed, which makes min_load exact. Six nodes have at most 1,956."""


class PathFlowLp:
    """The restricted master LP: each demand's shares add up to 1, and each load is from min_load to the congestion."""

    def __init__(self, topology: LogicalTopology, floor: float, start: Routing | None, min_load: float = 0.0) -> None:
        self._topology = topology
        self._instance = topology.instance
        self._min_load = min_load
        demands = len(self._instance.demands)
        arcs = topology.size
        unpinned = topology.parallel - self._instance.pinned[topology.pairs]
        floors = arcs if min_load else 0
        lower = np.concatenate([np.ones(demands), np.full(arcs, -INFINITY), min_load * unpinned[:floors]])
        upper = np.concatenate([np.ones(demands), np.zeros(arcs), np.full(floors, INFINITY)])
        self._lp = WarmLp(lower, upper)
        self._load_rows = demands + np.arange(arcs)
        total = float(self._instance.demands.sum())
        self._lp.add_columns(
            np.array([_CONGESTION_COST * total]),
            self._load_rows[None],
            -topology.parallel[None].astype(np.float64),
            floor,
        )
        if floors:
            shortfall_cost = np.full(arcs, _SHORTFALL_COST * total)
            self._lp.add_columns(shortfall_cost, (self._load_rows + arcs)[:, None], np.ones((arcs, 1)))
        self._first_chain = 1 + floors
        self._demands: Ints = np.zeros(0, dtype=np.intp)
        self._chains: Ints = np.zeros((0, 1), dtype=np.intp)
        self._known: set[tuple[int, ...]] = set()
        self._values: Floats | None = None
        self._add(np.arange(demands), topology.shortest_chains(np.ones(arcs))[1])
        every = topology.chains(MOST_CHAINS) if min_load else None
        if every:
            self._add(*every)
        elif start:
            self._add(*start.surviving(topology)[:2])

    def solve(self, deadline: Deadline) -> Routing | None:
        """The best flows; if time runs out, the best so far, or None."""
        instance, topology = self._instance, self._topology
        while self._lp.solve(deadline, primal=True):
            self._values = self._lp.values
            duals = self._lp.duals
            demand_prices = duals[: len(instance.demands)] / instance.demands
            prices = np.maximum(-duals[self._load_rows], 0)
            lengths = 1 + prices - (duals[self._load_rows + topology.size] if self._min_load else 0)
            chains = topology.shortest_chains(np.maximum(lengths, 1e-3))[1]
            costs = np.append(lengths, 0)[chains].sum(axis=1)
            cheaper = np.flatnonzero(costs < demand_prices - 1e-7 * (1 + abs(demand_prices)))
            added = self._add(cheaper, chains[cheaper])
            if self._min_load:
                added += self._add_detours(lengths, demand_prices)
            if not added:
                break
        if self._values is None:
            return None
        shares = self._values[self._first_chain :]
        return Routing.over(topology, self._demands[: len(shares)], self._chains[: len(shares)], shares, _CRUMB)

    def _add(self, demands: Ints, chains: Ints) -> int:
        size = self._topology.size
        fresh = []
        for i, chain in enumerate(chains.tolist()):
            key = tuple(arc for arc in chain if arc != size)
            if key not in self._known:
                self._known.add(key)
                fresh.append(i)
        if not fresh:
            return 0
        demands, chains = demands[fresh], chains[fresh]
        amounts = self._instance.demands[demands]
        on_chain = chains != size
        rows = [demands[:, None], np.where(on_chain, chains + self._load_rows[0], -1)]
        if self._min_load:
            rows.append(np.where(on_chain, chains + self._load_rows[0] + size, -1))
        entries = np.hstack(rows)
        values = np.repeat(amounts[:, None], entries.shape[1], axis=1)
        values[:, 0] = 1
        self._lp.add_columns(amounts * on_chain.sum(axis=1), entries, values)
        self._demands = np.append(self._demands, demands)
        self._chains = stacked(self._chains, chains, size)
        return len(fresh)

    def _add_detours(self, lengths: Floats, demand_prices: Floats) -> int:
        """A lightpath short of min_load has a negative length, which shortest chains miss. Try detours over it."""
        instance, topology = self._instance, self._topology
        positive = np.maximum(lengths, 1e-3)
        distance = topology.distances(positive)
        tries = []
        for arc in np.flatnonzero(lengths < 0).tolist():
            there = distance[instance.sources, topology.tails[arc]] + distance[topology.heads[arc], instance.targets]
            gain = np.where(np.isfinite(there), (demand_prices - there - lengths[arc]) * instance.demands, -np.inf)
            gain[(instance.sources == topology.heads[arc]) | (instance.targets == topology.tails[arc])] = -np.inf
            tries += [(i, arc) for i in np.argsort(-gain)[:_DETOURS_PER_LIGHTPATH].tolist() if gain[i] > -np.inf]
        if not tries:
            return 0
        demands, arcs = np.array(tries).T
        before = topology.chains_between(positive, instance.sources[demands], topology.tails[arcs])
        after = topology.chains_between(positive, topology.heads[arcs], instance.targets[demands])
        chains = np.hstack([after, arcs[:, None], before])
        sound = [i for i, chain in enumerate(chains) if self._is_sound(instance.sources[demands[i]], chain)]
        return self._add(demands[sound], chains[sound])

    def _is_sound(self, source: int, chain: Ints) -> bool:
        arcs = chain[chain != self._topology.size]
        forbidden = self._instance.forbidden_transit
        has_loop = len({source, *self._topology.heads[arcs].tolist()}) <= len(arcs)
        return not has_loop and (forbidden is None or not forbidden[self._topology.pairs[arcs], source].any())


def route_exactly(
    topology: LogicalTopology, floor: float, deadline: Deadline, start: Routing | None = None
) -> Routing | None:
    """The best flows, or None if there are none in time. `floor` is a congestion that is known not to be beaten.

    Lightpaths below min_load are either filled by detours or given up, the emptiest first. That is a heuristic.
    """
    instance = topology.instance
    valid = list[Routing]()
    if not instance.settings.multi_hop or not len(instance.demands):
        return _route_directly(topology)
    while free := PathFlowLp(topology, floor, start).solve(deadline):
        light = too_light(instance, free)
        if not light:
            valid.append(free)
            break
        used = LogicalTopology(instance, free.counts)
        filled = PathFlowLp(used, floor, free, instance.min_load).solve(deadline)
        if filled and not too_light(instance, filled):
            valid.append(filled)
        thinner = _without_some(topology, light)
        if thinner is topology or any(routing.congestion <= free.congestion * (1 + 1e-7) for routing in valid):
            break
        topology, start = thinner, free
    return min(valid, key=lambda routing: routing.congestion, default=None)


def _route_directly(topology: LogicalTopology) -> Routing | None:
    instance = topology.instance
    everyone = np.arange(len(topology.instance.demands))
    arc_of = np.zeros(len(topology.counts), dtype=np.intp)
    arc_of[topology.pairs] = np.arange(topology.size)
    chains = arc_of[instance.sources * instance.n + instance.targets][:, None]
    routing = Routing.over(topology, everyone, chains, np.ones(len(everyone)), 0)
    if light := too_light(instance, routing):  # fewer parallel lightpaths are fuller
        counts = routing.counts - instance.counts(light)
        if not counts[light].all():
            return None
        return _route_directly(LogicalTopology(instance, counts))
    return routing


def too_light(instance: Instance, routing: Routing) -> list[int]:
    """The pairs whose lightpaths, pins apart, cannot all reach min_load; the emptiest first."""
    tolerance = min(1e-5 * instance.min_load, 1e-6 / instance.to_congestion)
    light = np.flatnonzero(routing.loads < (routing.counts - instance.pinned) * (instance.min_load - tolerance))
    return [int(pair) for pair in light[np.argsort(routing.loads[light], kind="stable")]]


def _without_some(topology: LogicalTopology, pairs: list[int]) -> LogicalTopology:
    """One lightpath fewer for the first third of `pairs`, keeping any that a demand cannot do without."""
    thinner = topology
    for pair in pairs:
        without = LogicalTopology(topology.instance, thinner.counts - topology.instance.counts([pair]))
        if not without.stranded.any():
            thinner = without
            if (topology.counts - thinner.counts).sum() >= len(pairs) / 3:
                break
    return thinner
