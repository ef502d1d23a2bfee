"""From a parsed network to a network: the steps that every import has in common."""

from collections import Counter

from wdmgui.formats.importing.capacity import with_fitting_capacity
from wdmgui.formats.importing.model import Coordinates, ParsedNetwork
from wdmgui.formats.importing.pairing import two_way_links
from wdmgui.formats.importing.positions import lengths_fit, positions_of
from wdmgui.formats.importing.twins import note_near_twins
from wdmgui.formats.parsing.names import clean, clean_prose
from wdmgui.formats.parsing.notes import Guess
from wdmgui.network.checks import InputError, shown
from wdmgui.network.layouts import great_circle_km, place
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.phrases import counted, listed
from wdmgui.network.traffic import Traffic

_LONGEST_NAME = 1000
LONGEST_WEIGHT = 50_000
"""More than once round the Earth, so no length in kilometres."""


def assemble(parsed: ParsedNetwork) -> Network:
    """Build the network, and add to the notes of `parsed` all that is merged, dropped or guessed."""
    if not parsed.nodes:
        raise InputError("the file holds no nodes")
    notes, own = parsed.notes, parsed.coordinates is Coordinates.CANVAS
    ids = dict(zip(parsed.nodes, node_names(parsed), strict=True))
    _take_weights(parsed)
    links = two_way_links(parsed.links, parsed.direction, notes)
    if not own:
        note_near_twins(parsed, links)
    canvas, lon_lat, gives_lengths = positions_of(parsed)

    measured = 0
    for link in links if gives_lengths else ():
        if link.km is None and link.a in lon_lat and link.b in lon_lat:
            link.km = round(great_circle_km(lon_lat[link.a], lon_lat[link.b]), 3)
            measured += 1
    if measured:
        notes.append(f"Measured {counted(measured, 'link')} along great circles, from the coordinates.")
    if 0 < (unknown := sum(link.km is None for link in links)) < len(links) and not own:
        notes.append(f"No length is known for {counted(unknown, 'link')}.")

    tidy = str if own else clean
    link_ids = _unique([tidy(link.id) or f"{ids[link.a]}-{ids[link.b]}" for link in links])
    nodes = []
    for key, name in ids.items():
        lon, lat = lon_lat.get(key, (None, None))
        nodes.append(Node(name, *(canvas.get(key, (0, 0)) if own else ()), lon=lon, lat=lat))
    network = Network(
        tuple(nodes),
        tuple(
            Link(name, ids[link.a], ids[link.b], km=link.km, risk_groups=tuple(map(tidy, link.risk_groups)))
            for name, link in zip(link_ids, links, strict=True)
        ),
        Traffic(((ids[source], ids[target]), amount) for (source, target), amount in parsed.demands.amounts.items()),
        name=clean(parsed.name),
        description=clean_prose(parsed.description),
        unit=clean(parsed.demands.unit),
    )
    if not network.links and len(nodes) > 1:
        notes.append("The file has no links.")
    parsed.traffic_notes += parsed.demands.notes + direction_notes(network.traffic)
    if not (own and len(canvas) == len(nodes)):
        network = place(network, {ids[key]: point for key, point in canvas.items()})
    return with_fitting_capacity(network, parsed.traffic_notes)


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
    own = parsed.coordinates is Coordinates.CANVAS
    wanted = [(node.name if own else clean(node.name)) or clean(key) or "?" for key, node in parsed.nodes.items()]
    if long := next((name for name in wanted if len(name) > _LONGEST_NAME), None):
        raise InputError(f"the name {shown(long)} is longer than {_LONGEST_NAME:,} characters")
    if repeated := [shown(name) for name, count in Counter(wanted).items() if count > 1]:
        parsed.notes.append(f"Numbered the nodes that shared a name: {listed(repeated)}.")
    return _unique(wanted)


def _unique(wanted: list[str]) -> list[str]:
    """Repeats become "name (2)", "name (3)", avoiding names that are wanted further on."""
    taken, last_number, names = set(wanted), dict[str, int](), []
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
