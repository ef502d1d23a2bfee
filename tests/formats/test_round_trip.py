"""Export and then import gives the same network, for random networks with awkward names."""

import random
from dataclasses import replace

import pytest

from tests.formats.exporting import exported
from wdmgui.design.model import Project
from wdmgui.formats import wdm
from wdmgui.formats.opening import open_file
from wdmgui.formats.topologies.graphs import from_networkx, to_networkx
from wdmgui.formats.traffic_file import read_traffic
from wdmgui.network.fields import ValueKind, optional_fields
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Traffic

NAMES = [
    *[
        "a",
        "A",
        "1",
        "01",
        "1.0",
        "2",
        "0",
        "1e3",
        "1,5",
        "-",
        "x",
        "inf",
        "nan",
        "None",
        "TRUE",
        "Total",
        "from",
        "to",
    ],
    *["km", "Node", "(a)", "(b)", "#1", "# note", "#N/A", "=1+1", "+x", "@y", "'q", "'=z", "Main St, north", "a;b|c"],
    *['say "hi"', '"', "<&>", "&amp;", "two  spaces", "Köln", "Ko\u0308ln", "東京", "دبي", "a\\b", "Note:", "😀"],
]
WAVELENGTHS = 3


def random_value(rng, field):
    if field.kind is ValueKind.NUMBER:
        return rng.choice([0, rng.uniform(max(field.least, -80), min(field.most, 5000))])
    if field.kind is ValueKind.FLAG:
        return True
    if field.kind is ValueKind.NAMES:
        return rng.sample(NAMES, rng.randint(1, 3))
    limits = [0, 2, None]
    if field.kind is ValueKind.LIMIT_PER_WAVELENGTH and rng.random() < 0.5:
        return rng.choices(limits, k=WAVELENGTHS)
    return rng.choice(limits)


def random_fields(rng, owner):
    values = {field.name: random_value(rng, field) for field in optional_fields(owner) if rng.random() < 0.5}
    if ("lon" in values) != ("lat" in values):  # half a place is no place
        values |= {"lon": 12.5, "lat": -3.25}
    return values


def random_network(seed):
    rng = random.Random(seed)
    names = rng.sample(NAMES[: rng.choice([8, len(NAMES)])], rng.randint(2, 7))
    nodes = [Node(name, rng.uniform(-500, 500), rng.randint(0, 3), **random_fields(rng, Node)) for name in names]
    links = [
        Link(name, *rng.sample(names, 2), **random_fields(rng, Link)) for name in rng.sample(NAMES, rng.randint(0, 9))
    ]
    traffic = {tuple(rng.sample(names, 2)): rng.choice([1, 2, 1.25, rng.random()]) for _ in range(rng.randint(0, 9))}
    settings = Settings(
        wavelengths=WAVELENGTHS,
        lightpath_capacity=rng.choice([1, 2.5]),
        protection=rng.choice(["shared", "none"]),
        transceivers=rng.choice([0, 1, None]),
        multi_hop=rng.random() < 0.5,
    )
    texts = {
        "name": rng.choice(NAMES),
        "description": "One line,\nand another",
        "unit": rng.choice(["", "Gb/s", "calls"]),
    }
    return Network(nodes, links, traffic, settings, **texts)


def undirected(network):
    """GraphML keeps neither the order of the links nor which end came first."""
    links = (replace(link, a=min(link.a, link.b), b=max(link.a, link.b)) for link in network.links)
    return replace(network, links=sorted(links, key=lambda link: link.id))


@pytest.mark.parametrize("seed", range(40))
def test_every_format_gives_back_what_it_holds(written, seed):
    network = random_network(seed)
    project = Project(network)

    def reopened(content):
        return open_file(written(content)).project.network

    assert reopened(wdm.dumps(network)) == network
    assert from_networkx(to_networkx(network)) == network
    assert reopened(exported(project, "xlsx")) == network
    assert undirected(reopened(exported(project, "graphml"))) == undirected(replace(network, traffic=Traffic()))
    for ending in ("csv", "xlsx"):
        assert read_traffic(written(exported(project, ending, table="traffic")), network).traffic == network.traffic


def test_a_table_of_links_keeps_risk_groups_whole(written):
    links = [Link("L", "P", "Q", km=5, risk_groups=("Main St, north", 'the "old" duct; east', "dam"))]
    content = exported(Project(Network([Node("P"), Node("Q")], links)), "csv", table="links")
    assert list(open_file(written(content)).project.network.links) == links
