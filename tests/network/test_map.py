from dataclasses import replace

import pytest

from tests.builders import sample
from wdmgui.network import edits
from wdmgui.network.checks import InputError
from wdmgui.network.geography import atlas
from wdmgui.network.geography.map_edits import cities_to_offer, follow_the_map, with_cities, with_its_map
from wdmgui.network.geography.world_map import WorldMap
from wdmgui.network.model import Link, Network, Node

FRANCE = atlas.regions()["France"]


def edited(network, edit):
    return follow_the_map(network, edit(network))


def paris_and_lyon():
    drawn = edited(Network(map=FRANCE), lambda n: replace(n, nodes=[Node("Paris", 10, 10), Node("lyons", 50, 50)]))
    placed = edited(drawn, lambda n: with_cities(n, cities_to_offer(n)))
    return edited(placed, lambda n: replace(n, links=[Link("PL", "Paris", "lyons")]))


def test_named_cities_get_their_places_and_a_link_its_length():
    network = paris_and_lyon()
    paris, lyon = network.nodes
    assert (paris.lon, paris.lat) == pytest.approx((2.35, 48.85), abs=0.05)
    assert paris.population > 3 * lyon.population > 1_000_000
    assert paris.x < lyon.x and paris.y < lyon.y
    assert network.links[0].km == pytest.approx(1.3 * 392, rel=0.01) and network.links[0].km_is_estimate
    assert cities_to_offer(network) == {}


def test_an_estimate_follows_the_ends_and_a_typed_length_stays():
    def move_paris(network):
        return edits.move_nodes(network, {"Paris": FRANCE.to_canvas(-0.58, 44.84)})

    network = paris_and_lyon()
    moved = edited(network, move_paris)
    assert moved.nodes[0].lon == pytest.approx(-0.58, abs=0.01)
    assert moved.links[0].km == pytest.approx(1.3 * 436, rel=0.01)
    typed = replace(network, links=[replace(network.links[0], km=470, km_is_estimate=False)])
    assert edited(typed, move_paris).links[0].km == 470
    assert edited(network, lambda n: edits.rename_node(n, "Paris", "Lutetia")).nodes[0].lat == network.nodes[0].lat


def test_of_cities_with_one_name_that_in_the_region_is_offered():
    assert atlas.city_named("Valencia", atlas.regions()["Spain"]).country == "Spain"
    assert atlas.city_named("valencia", atlas.regions()["Venezuela"]).country == "Venezuela"
    assert atlas.city_named("München", FRANCE).name == "Munich"
    assert atlas.city_named("Core router", FRANCE) is None


def test_showing_the_map_keeps_places_and_stated_lengths():
    network = sample("nsfnet")
    shown = edited(network, with_its_map)
    assert shown.links == network.links
    for node, before in zip(shown.nodes, network.nodes, strict=True):
        assert (node.lon, node.lat) == (before.lon, before.lat)
        assert shown.map.to_earth(node.x, node.y) == pytest.approx((node.lon, node.lat), abs=0.01)


def test_a_map_may_span_the_date_line():
    nodes = [Node("Tokyo", lon=139.7, lat=35.7), Node("Honolulu", lon=-157.9, lat=21.3)]
    shown = edited(Network(nodes, [Link("cable", "Tokyo", "Honolulu")]), with_its_map)
    assert [round(node.x) for node in shown.nodes] == [0, 1000]
    assert shown.links[0].km == pytest.approx(1.3 * 6200, rel=0.01)


def test_a_cable_cannot_be_shorter_than_the_great_circle():
    with pytest.raises(InputError, match="route factor"):
        WorldMap(0, 0, 1, 1, route_factor=0.5)
