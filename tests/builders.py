"""Networks for tests."""

import math
import random
from dataclasses import replace
from functools import cache

from wdmgui import Pin, PinnedPath
from wdmgui.bundled import SAMPLES
from wdmgui.design.model import Project
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.base import Problem
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.parameters import parameters_for
from wdmgui.engine.solve import solve
from wdmgui.formats.opening import load
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.settings import Settings


def sample(name, **settings):
    return load(SAMPLES / f"{name}.wdm").network.with_settings(**settings)


def search_of(network, seed=0, **parameters):
    """The search that auto would run, with no time limit."""
    instance = Instance(network)
    chosen = replace(parameters_for(instance), **parameters)
    problem = Problem(CandidateRoutes(instance), CountingBounds(instance, Deadline()), chosen, [])
    return search_for(problem, seed, Deadline())


@cache
def solved(name, **settings):
    network = sample(name, **settings)
    return Project(network, solve(network, time_limit=5))


def mesh(links, traffic=0.1, **settings):
    """`mesh("AB BC CA")`: nodes on a circle. `traffic` is one amount for all pairs, or a dict such as {"AB": 0.5}."""
    names = sorted(set(links) - {" "})
    turns = [2 * math.pi * i / len(names) for i in range(len(names))]
    nodes = [
        Node(name, round(250 * math.sin(t)), round(-250 * math.cos(t))) for name, t in zip(names, turns, strict=True)
    ]
    ends = [word for word in links.split() if len(word) == 2]
    cables = [Link(f"{a}-{b}" + "'" * ends[:i].count(a + b), a, b) for i, (a, b) in enumerate(ends)]
    if not isinstance(traffic, dict):
        traffic = {a + b: traffic for a in names for b in names if a != b}
    return Network(nodes, cables, {(a, b): amount for (a, b), amount in traffic.items()}, Settings(**settings))


def random_network(seed, most_nodes=7):
    """Anything goes: parallel links, bridges, islands, ducts, and every setting."""
    rng = random.Random(seed)
    names = [f"n{i}" for i in range(rng.randint(2, most_nodes))]
    k = rng.choice([1, 2, 3, 4, 8])

    def transceivers():
        return rng.choice(["default"] * 6 + [None, 2, tuple(rng.choice([0, 1, 1, 2]) for _ in range(k))])

    nodes = [
        Node(name, 100 * i, 70 * (i % 3), transmitters=transceivers(), receivers=transceivers())
        for i, name in enumerate(names)
    ]
    ends = [(name, rng.choice(names[:i])) for i, name in enumerate(names) if i and rng.random() < 0.95]
    ends += [rng.sample(names, 2) for _ in range(rng.randint(0, len(names) + 1))]
    links = [
        Link(f"l{i}", a, b, km=rng.randint(10, 100), risk_groups=("duct",) if rng.random() < 0.12 else ())
        for i, (a, b) in enumerate(ends)
    ]
    density = rng.choice([0.3, 1])
    traffic = {(a, b): rng.randint(1, 20) / 20 for a in names for b in names if a != b and rng.random() < density}
    settings = Settings(
        wavelengths=k,
        protection=rng.choice(["shared", "shared", "dedicated", "none"]),
        failures=rng.choice(["link", "link", "fibre"]),
        transceivers=rng.choice([1, 1, 2, None]),
        max_degree=rng.choice([None, None, None, 2, 3]),
        reach_km=rng.choice([None, None, None, 250]),
        min_load=rng.choice([0, 0, 0, 0, 0.1]),
        route_method=rng.choice(["disjoint"] * 4 + ["successive"]),
        route_metric=rng.choice(["hops", "km"]),
    )
    return Network(nodes, links, traffic, settings)


def random_mix(seed):
    """Three or four nodes, with a random mix of parallel lightpaths, single hop, converters, node failures and pins."""
    rng = random.Random(seed)
    names = "ABCD"[: rng.choice([3, 4, 4])]
    ring = [a + b for a, b in zip(names, names[1:] + names[0], strict=True)]
    links = rng.choice([ring, ring, ring[1:], [*ring, "AC"], [*ring[:-1], "AC"]])
    pairs = [a + b for a in names for b in names if a != b]
    network = mesh(
        " ".join(links),
        {pair: rng.randint(2, 14) / 10 for pair in rng.sample(pairs, rng.randint(1, 4))},
        wavelengths=rng.choice([1, 2, 2]),
        protection=rng.choice(["shared", "shared", "dedicated", "none"]),
        failures=rng.choice(["link", "node", "fibre"]),
        transceivers=rng.choice([1, 2, None]),
        parallel=rng.choice([1, 2, None]),
        multi_hop=rng.random() < 0.7,
        objective=rng.choice(["congestion", "lightpaths"]),
        max_load=rng.choice([1, 2]),
        min_load=rng.choice([0, 0, 0, 0.5]),
    )
    busy = {node for pair in network.traffic for node in pair}
    uneven = {"transmitters": (1, 0), "receivers": (0, 1)} if network.settings.wavelengths == 2 else {}
    kinds = [{}, {}, {}, {"converter": True}, {"converter": True}, uneven]
    router = {"transmitters": 0, "receivers": 0, "converter": True}
    nodes = [replace(node, **rng.choice(kinds + [router] * 2 * (node.id not in busy))) for node in network.nodes]

    def pin():
        link = rng.choice(network.links)
        path = PinnedPath((link.id,), rng.choice([None, network.settings.wavelengths]))
        return Pin(link.a, link.b, **rng.choice([{}, {"primary": path}, {"backup": path}]))

    pins = [pin() for _ in range(rng.choice([0, 0, 1, 2]))]
    return replace(network, nodes=nodes, pinned=pins, forbidden=[tuple(rng.choice(pairs))] * (rng.random() < 0.2))
