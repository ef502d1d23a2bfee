"""Made-up traffic, sized to what the network can carry."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import permutations
from statistics import median

from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import TRANSCEIVER_KINDS, Network, degree_limit, is_router
from wdmgui.network.phrases import listed, quantity
from wdmgui.network.traffic import Pair, Traffic

KINDS = {
    "uniform": "Every node sends the same amount to every other.",
    "random": "Each demand is drawn at random, from light to heavy.",
    "gravity": "Two nodes exchange traffic in proportion to the populations of both.",
    "hot spot": "One node, like a data centre, exchanges much more with every other than they do among themselves.",
}
MOST_NODES = 1000

# Set by trial, so that protected designs come out near a congestion of one half.
_NODE_LOAD, _FIBRE_LOAD = 0.5, 0.3


def generate(network: Network, kind: str, seed: int = 0, *, symmetric: bool = False) -> Traffic:
    """A full matrix of one of `KINDS`, in the network's unit and to two digits. The same seed gives the same matrix.

    Routers get no traffic, unless that would leave none at all. Gravity by population is not rounded, so that it
    stays in proportion when it is scaled to a total.
    """
    checks.one_of(kind, "the kind of traffic", KINDS)
    nodes = _nodes_with_traffic(network)
    if len(nodes) > MOST_NODES:
        raise InputError(f"traffic can be generated for up to {MOST_NODES:,} nodes, and there are {len(nodes):,}")
    if len(nodes) < 2:
        return Traffic()
    populations = _populations(network) if kind == "gravity" else None
    weight = _gravity(populations) if populations else _weigher(kind, nodes, random.Random(seed))
    weights = {pair: weight(pair) for pair in permutations(nodes, 2)}
    if symmetric:
        weights = {pair: weights[min(pair), max(pair)] for pair in weights}
    overload = max(_busiest_node(network, weights) / _NODE_LOAD, _busiest_fibre(network, weights) / _FIBRE_LOAD)
    scale = network.settings.lightpath_capacity / overload
    if populations:
        return Traffic((pair, amount * scale) for pair, amount in weights.items() if amount)
    return Traffic((pair, float(f"{amount * scale:.2g}")) for pair, amount in weights.items())


def uses_chance(network: Network, kind: str) -> bool:
    """Whether the seed makes a difference."""
    if kind == "gravity":
        return _populations(network) is None
    return kind != "uniform"


def description(network: Network, kind: str) -> str:
    """What `generate` will make for this network. For gravity, it says where the sizes come from."""
    if kind != "gravity":
        return KINDS[kind]
    if _populations(network) is None:
        return (
            f"{KINDS[kind]} The sizes are drawn at random, because fewer than two nodes have a population. "
            "To use real sizes, type the populations in the table of nodes."
        )
    by_population = "Two nodes exchange traffic in proportion to the populations of both."
    unknown = [node for node in _nodes_with_traffic(network) if network.node_by_id[node].population is None]
    if unknown:
        return f"{by_population} The median of the others stands in for that of {listed(unknown)}."
    return by_population


def _nodes_with_traffic(network: Network) -> list[str]:
    nodes = [node for node in network.node_by_id if not is_router(network, node)]
    return nodes if len(nodes) > 1 else list(network.node_by_id)


def _populations(network: Network) -> dict[str, float] | None:
    """Each node's share of the largest population, with the median where it has none. None unless two have people."""
    stated = {node: network.node_by_id[node].population for node in _nodes_with_traffic(network)}
    known = [population for population in stated.values() if population]
    if len(known) < 2:
        return None
    typical = median(known)
    largest = max(known)
    return {node: (typical if population is None else population) / largest for node, population in stated.items()}


def _gravity(size: Mapping[str, float]) -> Callable[[Pair], float]:
    return lambda pair: size[pair[0]] * size[pair[1]]


def filling_gaps(present: Traffic, made: Traffic, total: float | None = None, *, symmetric: bool = False) -> Traffic:
    """`present`, with its empty cells taken from `made`, and scaled if everything is to add up to `total`.

    With `symmetric`, an empty cell opposite a filled one copies that instead.
    """
    fixed: dict[Pair, float] = {}
    if symmetric:
        fixed = {(target, source): amount for (source, target), amount in present.items()}
    fixed.update(present)
    new = {pair: amount for pair, amount in made.items() if pair not in fixed}
    if total is not None and new:
        so_far = sum(fixed.values())
        if total <= so_far:
            raise InputError(f"the demands that are kept already add up to {quantity(so_far)}")
        factor = (total - so_far) / sum(new.values())
        new = {pair: amount * factor for pair, amount in new.items()}
    return Traffic((fixed | new).items())


def _weigher(kind: str, nodes: Sequence[str], chance: random.Random) -> Callable[[Pair], float]:
    if kind == "random":
        return lambda pair: chance.uniform(0.1, 1)
    if kind == "gravity":
        return _gravity({node: chance.lognormvariate(0, 0.5) for node in nodes})
    if kind == "hot spot":
        hub = chance.choice(nodes)
        return lambda pair: chance.uniform(0.8, 1.2) * (5 if hub in pair else 1)
    return lambda pair: 1.0


def _busiest_node(network: Network, weights: Mapping[Pair, float]) -> float:
    """The most that any node sends or receives, for each lightpath that it can have."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for (source, target), amount in weights.items():
        totals[source, TRANSCEIVER_KINDS[0]] += amount
        totals[target, TRANSCEIVER_KINDS[1]] += amount

    def lightpaths(node: str, kind: str) -> int:
        limits = (len(network.nodes) - 1, degree_limit(network, node), transceiver_total(network, node, kind))
        return min(filter(None, limits))

    return max(total / lightpaths(*end) for end, total in totals.items())


def _busiest_fibre(network: Network, weights: Mapping[Pair, float]) -> float:
    """The most that any fibre would carry on routes of the fewest hops, for each of its wavelengths."""
    neighbours: dict[str, Counter[str]] = {node.id: Counter() for node in network.nodes}
    for link in network.links:
        neighbours[link.a][link.b] += 1
        neighbours[link.b][link.a] += 1
    loads: dict[Pair, float] = defaultdict(float)
    for source in neighbours:
        before = {source: source}
        order = [source]
        for node in order:
            for onward in neighbours[node]:
                if onward not in before:
                    before[onward] = node
                    order.append(onward)
        beyond = dict.fromkeys(order, 0.0)
        for node in reversed(order[1:]):
            carried = beyond[node] + weights.get((source, node), 0.0)
            beyond[before[node]] += carried
            loads[before[node], node] += carried / neighbours[node][before[node]]
    return max(loads.values(), default=0.0) / network.settings.wavelengths
