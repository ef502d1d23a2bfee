"""Pins as a user would draw them."""

import random
from dataclasses import replace
from itertools import pairwise

from tests.builders import random_network
from wdmgui.by_hand.guide import PathGuide
from wdmgui.by_hand.pin_edits import add_pin
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.design.violations import pin_violations
from wdmgui.network.pins import Pin, PinnedPath


def path(network, text):
    """ "ABC" is a route by its nodes, "ABC2" is on λ2, and "ABC12" changes from λ1 to λ2."""
    nodes = text.rstrip("0123456789")
    links = [next(link.id for link in network.links if {link.a, link.b} == set(ends)) for ends in pairwise(nodes)]
    wavelengths = [int(digit) for digit in text[len(nodes) :]]
    return PinnedPath.over(links, wavelengths) if wavelengths[1:] else PinnedPath(tuple(links), *wavelengths)


def pinned(network, *lightpaths):
    """Each lightpath is "primary backup", "primary", or its ends alone as "A>C"."""
    pins = []
    for text in lightpaths:
        paths = [] if ">" in text else [path(network, part) for part in text.split()]
        pins.append(Pin(text[0], text.split()[0].rstrip("0123456789")[-1], *paths))
    return replace(network, pinned=tuple(pins))


def with_converters(network, *nodes):
    return replace(network, nodes=[replace(node, converter=node.id in nodes) for node in network.nodes])


def random_mix(seed):
    """A random network with converters, node failures and parallel lightpaths thrown in."""
    rng, network = random.Random(seed), random_network(seed)
    network = with_converters(network, *(node.id for node in network.nodes if rng.random() < 0.3))
    return network.with_settings(failures=rng.choice(["link", "fibre", "node"]), parallel=None, min_load=0)


def random_project(seed, tries=12):
    """A valid design that no solver made: each lightpath that fits is kept, and carries a demand of its own."""
    rng, network = random.Random(seed), random_mix(seed)
    for _ in range(tries):
        source, target = rng.sample(list(network.node_by_id), 2)
        guide = PathGuide(network, source)
        if links := guide.extended((), target):
            primary = guide.coloured(links)
            second = PathGuide(network, source, primary)
            more = add_pin(
                network, Pin(source, target, primary, second.suggested_backup() if second.needs_backup else None)
            )
            network = network if pin_violations(more, finished=True) else more
    lightpaths = tuple(
        Lightpath(
            i, pin.source, pin.target, *(OpticalPath.over(p.links, p.link_wavelengths) for p in pin.paths.values())
        )
        for i, pin in enumerate(network.pinned, 1)
    )
    flows = tuple(Flow(p.source, p.target, 0.1, (p.id,)) for p in lightpaths)
    traffic = {
        (f.source, f.target): sum(0.1 for g in flows if (g.source, g.target) == (f.source, f.target)) for f in flows
    }
    design = Design(status="feasible", congestion=0.1 * bool(flows), lower_bound=0, lightpaths=lightpaths, flows=flows)
    return Project(replace(network, pinned=(), traffic=traffic), design)
