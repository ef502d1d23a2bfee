"""Edits to a network on a map, where a node's position is its place and a link's length follows from that."""

from collections.abc import Mapping
from dataclasses import replace

from wdmgui.network.geography.atlas import City, city_named
from wdmgui.network.geography.world_map import Point, WorldMap
from wdmgui.network.geometry import layouts
from wdmgui.network.model import Link, Network, Node


def places_of(network: Network) -> dict[str, Point]:
    """The longitude and latitude of each node that has both."""
    return {node.id: (node.lon, node.lat) for node in network.nodes if node.lon is not None and node.lat is not None}


def can_show_map(network: Network) -> bool:
    return len(set(places_of(network).values())) > 1


def with_its_map(network: Network) -> Network:
    """A map of the region that the nodes span, with each at its place. Those with none go near their neighbours."""
    places = places_of(network)
    west = layouts.western_edge(places, ((link.a, link.b) for link in network.links))
    west = -180 if west is None else (west + 180) % 360 - 180
    east = west + max((lon - west + 1e-9) % 360 for lon, _ in places.values())
    latitudes = [lat for _, lat in places.values()]
    world_map = WorldMap(round(west, 4), min(latitudes), round(east, 4), max(latitudes))
    positions = {node: world_map.to_canvas(*place) for node, place in places.items()}
    return replace(layouts.place(network, positions), map=world_map)


def follow_the_map(before: Network, after: Network) -> Network:
    """`after`, an edit of `before`, with the places, positions and estimated lengths that the edit implies."""
    world_map = after.map
    if world_map is None:
        return after
    nodes = after.nodes
    if before.map and nodes != before.nodes:
        nodes = tuple(_placed(node, _earlier(node, before, after), world_map) for node in nodes)
    placed = after if nodes == after.nodes else replace(after, nodes=nodes)
    places = places_of(placed)
    links = tuple(_measured(link, places, world_map) for link in after.links)
    return placed if links == after.links else replace(placed, links=links)


def cities_to_offer(network: Network) -> dict[str, City]:
    """By node: the city of the same name, for the nodes on a map that have no population yet."""
    if network.map is None:
        return {}
    found = {node.id: city_named(node.id, network.map) for node in network.nodes if _might_be_a_city(node)}
    return {name: city for name, city in found.items() if city}


def with_cities(network: Network, cities: Mapping[str, City]) -> Network:
    nodes = []
    for node in network.nodes:
        city = cities.get(node.id)
        nodes.append(replace(node, lon=city.lon, lat=city.lat, population=city.population) if city else node)
    return replace(network, nodes=tuple(nodes))


def _might_be_a_city(node: Node) -> bool:
    """New nodes are named by a letter or a number, which spares them the reading of the list."""
    return node.population is None and len(node.id) > 2 and not node.id.isdigit()


def _earlier(node: Node, before: Network, after: Network) -> Node | None:
    if node.id in before.node_by_id:
        return before.node_by_id[node.id]
    if len(before.nodes) == len(after.nodes):  # it was renamed
        return before.nodes[after.nodes.index(node)]
    return None


def _placed(node: Node, earlier: Node | None, world_map: WorldMap) -> Node:
    """A node that is new or was moved gets that place. One whose place was typed moves there."""
    if earlier is None or (node.x, node.y) != (earlier.x, earlier.y):
        lon, lat = world_map.to_earth(node.x, node.y)
        return replace(node, lon=lon, lat=lat)
    if node.lon is not None and node.lat is not None and (node.lon, node.lat) != (earlier.lon, earlier.lat):
        x, y = world_map.to_canvas(node.lon, node.lat)
        return replace(node, x=x, y=y)
    return node


def _measured(link: Link, places: Mapping[str, Point], world_map: WorldMap) -> Link:
    is_typed = link.km is not None and not link.km_is_estimate
    if is_typed or link.a not in places or link.b not in places:
        return link
    km = layouts.great_circle_km(places[link.a], places[link.b]) * world_map.route_factor
    km = round(km) if km >= 10 else round(km, 1)
    return link if (link.km, link.km_is_estimate) == (km, True) else replace(link, km=km, km_is_estimate=True)
