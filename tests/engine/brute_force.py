"""The least congestion of a tiny network by trying everything. It shares no code with the engine."""

from itertools import combinations, product

import networkx as nx
import numpy as np
from scipy.optimize import linprog

from wdmgui.network.failures import failures_to_survive
from wdmgui.network.model import degree_limit, fibres_along, transceiver_limit
from wdmgui.network.topology import Reach


def every_route(network, source, target):
    graph = nx.MultiGraph([(link.a, link.b, link.id, {}) for link in network.links])
    graph.add_nodes_from(network.node_by_id)
    routes = [tuple(link for *_, link in path) for path in nx.all_simple_edge_paths(graph, source, target)]
    reach = network.settings.reach_km or np.inf
    return [route for route in routes if sum(network.link_by_id[link].km or 0 for link in route) <= reach]


def least_congestion(network, routes_of=every_route):
    """None where there is no design. `min_load` is ignored."""
    failures = [failure.fibres for failure in failures_to_survive(network)]
    reaches = [Reach(network, dark) for dark in failures]
    pairs = [(u, v) for u in network.node_by_id for v in network.node_by_id if u != v]
    assignments = {pair: list(_seats(network, pair, routes_of(network, *pair), failures, reaches)) for pair in pairs}
    pairs = [pair for pair in pairs if assignments[pair]]
    topologies = [chosen for size in range(len(pairs) + 1) for chosen in combinations(pairs, size)]
    routed = [(value, chosen) for chosen in topologies if (value := _routed(network, chosen, reaches)) is not None]
    misfits = []
    for value, chosen in sorted(routed, key=lambda item: (round(item[0], 9), len(item[1]))):
        if not any(misfit <= set(chosen) for misfit in misfits):
            if _fits(network, [assignments[pair] for pair in chosen], [], len(failures)):
                return value
            misfits.append(set(chosen))
    return None


def _seats(network, pair, routes, failures, reaches):
    """Each is (pair, primary channels, backup channels, the path lit in each failure and with none)."""
    ks = range(1, network.settings.wavelengths + 1)
    paths = [frozenset((fibre, k) for fibre in fibres_along(network, pair[0], route)) for route in routes for k in ks]
    for primary, backup in product(paths, [frozenset(), *paths] if failures else [frozenset()]):
        whole = [
            [path for path in (primary, backup) if path and not any(f in dark for f, _ in path)] for dark in failures
        ]
        if all(paths or pair[1] not in reach.of(pair[0]) for paths, reach in zip(whole, reaches, strict=True)):
            yield pair, primary, backup, [paths[0] if paths else None for paths in whole] + [primary]


def _fits(network, choices, assigned, failures):
    if not choices:
        return True
    return any(
        _allowed(network, assignment, assigned, failures)
        and _fits(network, choices[1:], [*assigned, assignment], failures)
        for assignment in choices[0]
    )


def _allowed(network, assignment, assigned, failures):
    pair, primary, backup, lit = assignment
    for _, other_primary, other_backup, other_lit in assigned:
        if primary & (other_primary | other_backup) or backup & other_primary:
            return False
        together = any(a == backup and b == other_backup for a, b in zip(lit, other_lit, strict=True))
        if backup & other_backup and (together or network.settings.protection == "dedicated"):
            return False
    for side, kind in enumerate(("transmitters", "receivers")):
        here = [other for other in [*assigned, assignment] if other[0][side] == pair[side]]
        if (limit := degree_limit(network, pair[side])) is not None and len(here) > limit:
            return False
        for state in range(failures + 1):
            ks = [next(iter(other[3][state]))[1] for other in here if other[3][state]]
            limits = {k: transceiver_limit(network, pair[side], kind, k) for k in ks}
            if any(limit is not None and ks.count(k) > limit for k, limit in limits.items()):
                return False
    return True


def _routed(network, chosen, reaches):
    """The routing LP over every loop-free chain that leads back across no bridge."""
    connected, columns = Reach(network), []
    demands = [(pair, amount) for pair, amount in network.traffic.items() if pair[1] in connected.of(pair[0])]
    for i, ((source, target), _) in enumerate(demands):
        graph = nx.DiGraph([(u, v) for u, v in chosen if not any(v in r.of(source) - r.of(u) for r in reaches)])
        chains = list(nx.all_simple_edge_paths(graph, source, target)) if {source, target} <= set(graph) else []
        if not chains:
            return None
        columns += [(i, chain) for chain in chains]
    if not demands:
        return 0.0
    result = linprog(
        [0] * len(columns) + [1],
        A_ub=[[pair in chain for _, chain in columns] + [-1] for pair in chosen],
        b_ub=[0] * len(chosen),
        A_eq=[[i == j for j, _ in columns] + [0] for i in range(len(demands))],
        b_eq=[amount for _, amount in demands],
    )
    return result.fun / network.settings.lightpath_capacity
