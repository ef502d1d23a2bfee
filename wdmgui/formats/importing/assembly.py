"""From a parsed network to a network: the steps that every import has in common."""

from collections import Counter

from wdmgui.formats.importing.capacity import with_fitting_capacity
from wdmgui.formats.importing.model import ParsedLink, ParsedNetwork
from wdmgui.formats.importing.pairing import two_way_links
from wdmgui.formats.importing.positions import Positions, lengths_fit, positions_of
from wdmgui.formats.importing.twins import note_near_twins
from wdmgui.formats.parsing.names import clean, clean_prose
from wdmgui.formats.parsing.notes import Guess
from wdmgui.network.checks import InputError, shown
from wdmgui.network.geometry.layouts import great_circle_km, place
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.phrases import counted, listed
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Traffic

_LONGEST_NAME = 1000
LONGEST_WEIGHT = 50_000
"""More than once round the Earth, so no length in kilometres."""


def assemble(parsed: ParsedNetwork) -> Network:
    """Build the network, and add to the notes of `parsed` all that is merged, dropped or guessed."""
    if not parsed.nodes:
        raise InputError("the file holds no nodes")
    ids = dict(zip(parsed.nodes, node_names(parsed), strict=True))
    _take_weights(parsed)
    links = two_way_links(parsed.links, parsed.direction, parsed.notes)
    if not parsed.is_own:
        note_near_twins(parsed, links)
    positions = positions_of(parsed)
    _measure_lengths(parsed, links, positions)
    network = Network(
        tuple(_node(parsed, key, name, positions) for key, name in ids.items()),
        _links(parsed, links, ids),
        Traffic(((ids[source], ids[target]), amount) for (source, target), amount in parsed.demands.amounts.items()),
        parsed.settings or Settings(),
        name=parsed.name if parsed.is_own else clean(parsed.name),
        description=parsed.description if parsed.is_own else clean_prose(parsed.description),
        unit=clean(parsed.demands.unit),
    )
    if not network.links and len(network.nodes) > 1:
        parsed.notes.append("The file has no links.")
    parsed.traffic_notes += parsed.demands.notes + direction_notes(network.traffic)
    if not (parsed.is_own and len(positions.canvas) == len(network.nodes)):
        network = place(network, {ids[key]: point for key, point in positions.canvas.items()})
    return network if parsed.settings else with_fitting_capacity(network, parsed.traffic_notes)


def _node(parsed: ParsedNetwork, key: str, name: str, positions: Positions) -> Node:
    x, y = positions.canvas.get(key, (0, 0)) if parsed.is_own else (0, 0)
    lon, lat = positions.lon_lat.get(key, (None, None))
    return Node(name, x, y, lon=lon, lat=lat, **parsed.nodes[key].details)


def _links(parsed: ParsedNetwork, links: list[ParsedLink], ids: dict[str, str]) -> tuple[Link, ...]:
    tidy = str if parsed.is_own else clean
    names = _unique([tidy(link.id) or f"{ids[link.a]}-{ids[link.b]}" for link in links])
    made = []
    for name, link in zip(names, links, strict=True):
        groups = tuple(map(tidy, link.risk_groups))
        made.append(Link(name, ids[link.a], ids[link.b], km=link.km, risk_groups=groups, **(link.details or {})))
    return tuple(made)


def _measure_lengths(parsed: ParsedNetwork, links: list[ParsedLink], positions: Positions) -> None:
    """Give a link with no length the distance between its ends, and say what is still unknown."""
    places = positions.lon_lat if positions.gives_lengths else {}
    measurable = [link for link in links if link.km is None and link.a in places and link.b in places]
    for link in measurable:
        link.km = round(great_circle_km(places[link.a], places[link.b]), 3)
    if measurable:
        parsed.notes.append(f"Measured {counted(len(measurable), 'link')} along great circles, from the coordinates.")
    unknown = sum(link.km is None for link in links)
    if 0 < unknown < len(links) and not parsed.is_own:
        parsed.notes.append(f"No length is known for {counted(unknown, 'link')}.")
    if unknown and parsed.unused_link_numbers:
        names = listed([shown(name) for name in parsed.unused_link_numbers])
        parsed.notes.append(f"Ignored the links' numbers under {names}. If one is the length, name it km.")


def _take_weights(parsed: ParsedNetwork) -> None:
    """Weights are lengths where the file has no others, unless they are all 1 or the nodes' places belie them."""
    weights = {link.weight for link in parsed.links if link.weight is not None}
    if weights <= {0, 1} or any(link.km is not None for link in parsed.links):
        return
    places = {key: node.lon_lat for key, node in parsed.nodes.items() if node.lon_lat}
    ends_and_weights = ((link.a, link.b, link.weight) for link in parsed.links)
    if min(weights) < 0 or max(weights) > LONGEST_WEIGHT or not lengths_fit(ends_and_weights, places):
        parsed.notes.append("Ignored the links' weights, which do not look like kilometres.")
        return
    for link in parsed.links:
        link.km = link.weight
    parsed.notes.append(Guess("Took each link's weight as its length in kilometres."))


def node_names(parsed: ParsedNetwork) -> list[str]:
    """A unique name for each node, in order. A node with no name is named by its key."""
    tidy = str if parsed.is_own else clean
    wanted = [tidy(node.name) or clean(key) or "?" for key, node in parsed.nodes.items()]
    if long := next((name for name in wanted if len(name) > _LONGEST_NAME), None):
        raise InputError(f"the name {shown(long)} is longer than {_LONGEST_NAME:,} characters")
    if repeated := [shown(name) for name, count in Counter(wanted).items() if count > 1]:
        parsed.notes.append(f"Numbered the nodes that shared a name: {listed(repeated)}.")
    return _unique(wanted)


def _unique(wanted: list[str]) -> list[str]:
    """Repeats become "name (2)", "name (3)", avoiding names that are wanted further on."""
    taken = set(wanted)
    last_number: dict[str, int] = {}
    names = []
    for name in wanted:
        number = last_number.get(name, 0) + 1
        while number > 1 and f"{name} ({number})" in taken:
            number += 1
        last_number[name] = number
        names.append(name if number == 1 else f"{name} ({number})")
        taken.add(names[-1])
    return names


def direction_notes(traffic: Traffic) -> list[str]:
    if len(traffic) < 2 or any((target, source) in traffic for source, target in traffic):
        return []
    return ["Each demand is listed in one direction only, and was kept so. Mirror the traffic if it runs both ways."]
