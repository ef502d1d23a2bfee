import random

from wdmgui.network import patterns, remedies
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.topology import bridges, islands


def drawn(points, *links):
    return Network([Node(name, *at) for name, at in points.items()], [Link(ends, *ends) for ends in links])


def test_one_link_closes_a_chain():
    chain = drawn({"A": (0, 0), "B": (200, 100), "C": (400, 100), "D": (600, 0)}, "AB", "BC", "CD")
    assert remedies.links_to_remove_bridges(chain) == [("A", "D")]


def test_a_spur_is_tied_to_the_nearest_other_node():
    points = {"A": (0, 0), "B": (200, 0), "C": (200, 200), "D": (0, 200), "E": (350, 80)}
    assert remedies.links_to_remove_bridges(drawn(points, "AB", "BC", "CD", "DA", "BE")) == [("C", "E")]


def test_two_nodes_get_a_parallel_link():
    pair = drawn({"A": (0, 0), "B": (200, 0)}, "AB")
    assert remedies.links_to_remove_bridges(pair) == [("A", "B")]


def test_islands_are_joined_where_they_are_closest():
    points = {"A": (0, 0), "B": (100, 0), "C": (300, 0), "D": (400, 0), "E": (400, 90)}
    assert remedies.links_to_join_islands(drawn(points, "AB", "CD")) == [("B", "C"), ("D", "E")]


def test_a_sound_network_needs_nothing():
    for network in (Network(), patterns.ring(5)):
        assert remedies.links_to_join_islands(network) == remedies.links_to_remove_bridges(network) == []


def test_the_suggestions_mend_any_network():
    for seed in range(60):
        chance = random.Random(seed)
        nodes = [Node(str(n), chance.randrange(9) * 100, chance.randrange(6) * 100) for n in range(2 + seed // 2)]
        ends = [chance.sample(nodes, 2) for _ in range(chance.randrange(2 * len(nodes)))]
        network = Network(nodes, [Link(f"L{n}", a.id, b.id) for n, (a, b) in enumerate(ends)])
        assert not bridges(remedies.with_links(network, remedies.links_to_remove_bridges(network)))
        joins = remedies.links_to_join_islands(network)
        assert len(joins) == len(islands(network)) - 1
        joined = remedies.with_links(network, joins)
        extra = remedies.links_to_remove_bridges(joined)
        mended = remedies.with_links(joined, extra)
        assert (len(islands(mended)), bridges(mended)) == (1, [])
        assert len(extra) <= len(bridges(joined))


def test_lengths_come_from_the_globe_or_from_the_scale_of_the_drawing():
    nodes = [Node("A", 0, 0), Node("B", 100, 0), Node("C", 100, 200)]
    network = Network(nodes, [Link("AB", "A", "B", km=50)])
    assert remedies.with_links(network, [("B", "C")]).links[-1].km == 100
    globe = Network([Node("A", lon=0, lat=0), Node("B", lon=1, lat=0)], [Link("AB", "A", "B")])
    assert remedies.with_estimated_lengths(globe).links[0].km == 111.2
    assert remedies.with_links(globe, [("A", "B")]).links[-1].km is None
