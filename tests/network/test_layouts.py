import math
from dataclasses import replace
from itertools import combinations

import pytest

from wdmgui.network import patterns
from wdmgui.network.edits import move_nodes
from wdmgui.network.geometry import layouts
from wdmgui.network.model import Link, Network, Node


def points(network):
    return {node.id: (node.x, node.y) for node in network.nodes}


def closest(network):
    return min(math.dist(a, b) for a, b in combinations(points(network).values(), 2))


def lengths(network):
    at = points(network)
    return [math.dist(at[link.a], at[link.b]) for link in network.links]


def heaped(network):
    return move_nodes(network, dict.fromkeys(network.node_by_id, (0, 0)))


def test_great_circle_distances():
    assert layouts.great_circle_km((-0.1278, 51.5074), (2.3522, 48.8566)) == pytest.approx(344, abs=1)
    assert layouts.great_circle_km((0, 0), (180, 0)) == pytest.approx(20015, abs=1)


def test_a_map_has_north_up_and_is_true_to_scale():
    at = layouts.project({"west": (0, 60), "east": (20, 60), "north": (10, 62), "south": (10, 58)})
    assert (at["west"][0], at["east"][0]) == (0, 1000)
    assert at["south"][1] - at["north"][1] == pytest.approx(400, abs=1)


def test_a_pacific_map_stays_in_one_piece():
    at = layouts.project({"Tokyo": (139.7, 35.7), "Honolulu": (-157.9, 21.3), "Los Angeles": (-118.2, 34)})
    assert at["Tokyo"][0] < at["Honolulu"][0] < at["Los Angeles"][0]


def test_known_nodes_stay_and_the_rest_go_near_their_neighbours():
    network = Network([Node(name) for name in "ABCD"], [Link("1", "A", "B"), Link("2", "B", "C")])
    at = points(layouts.place(network, {"A": (0, 0), "B": (1000, 0)}))
    assert (at["A"], at["B"]) == ((0, 0), (1000, 0))
    assert 30 < math.dist(at["B"], at["C"]) < 150
    assert min(math.dist(at["D"], at[other]) for other in "ABC") > 30


def test_a_crowd_on_one_spot_is_spread_out():
    network = patterns.ring(60)
    assert closest(layouts.place(network, dict.fromkeys(network.node_by_id, (5, 5)) | {"1": (1005, 5)})) >= 35


@pytest.mark.parametrize("network", [patterns.ring(9), patterns.grid(4, 5), patterns.grid(8, 9)], ids=lambda n: n.name)
def test_the_force_layout_untangles_a_heap_the_same_way_each_time(network):
    placed = layouts.place(heaped(network), {})
    assert max(lengths(placed)) < 1.25 * min(lengths(placed))
    assert closest(placed) > 0.9 * min(lengths(placed))
    assert placed == layouts.force_directed(network)


def test_the_circle_follows_a_ring_whose_nodes_are_listed_out_of_order():
    ring = patterns.ring(8)
    sides = lengths(layouts.circle(heaped(replace(ring, nodes=ring.nodes[::2] + ring.nodes[1::2]))))
    assert 100 < min(sides) <= max(sides) < min(sides) + 3


@pytest.mark.parametrize("arrange", [layouts.circle, layouts.force_directed])
@pytest.mark.parametrize("count", [0, 1, 2, 7])
def test_nodes_without_links_get_a_spot_each(arrange, count):
    assert len(set(points(arrange(Network([Node(str(n)) for n in range(count)]))).values())) == count


def test_no_link_is_sent_the_long_way_round_the_world():
    places = {"London": (0, 51), "Delhi": (77, 29), "Tokyo": (140, 36), "Seattle": (-122, 48), "Boston": (-71, 42)}
    chain = [("London", "Delhi"), ("Delhi", "Tokyo"), ("Tokyo", "Seattle"), ("Seattle", "Boston")]
    at = layouts.project(places, chain)
    assert sorted(at, key=at.get) == list(places)
    ring = [*chain, ("Boston", "London")]
    at = layouts.project(places, ring)
    scales = [math.dist(at[a], at[b]) / layouts.great_circle_km(places[a], places[b]) for a, b in ring]
    assert max(scales) < 1.2 * min(scales)
