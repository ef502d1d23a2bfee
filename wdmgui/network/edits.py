"""Edits to a network. Each returns a new one, or raises InputError and changes nothing."""

from collections.abc import Collection, Container, Mapping
from dataclasses import replace
from itertools import count

from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.model import Link, Network, Node, Note
from wdmgui.network.pins import Pin
from wdmgui.network.traffic import Traffic


def unused_name(wanted: str, taken: Container[str]) -> str:
    """`wanted`, or else "wanted (2)", "wanted (3)" and so on."""
    if wanted not in taken:
        return wanted
    numbered = (f"{wanted} ({number})" for number in count(2))
    return next(name for name in numbered if name not in taken)


def add_node(network: Network, x: float, y: float) -> Network:
    """The new node comes last, and is named by the lowest free number."""
    name = next(str(n) for n in count(1) if str(n) not in network.node_by_id)
    return replace(network, nodes=(*network.nodes, Node(name, x, y)))


def add_link(network: Network, a: str, b: str) -> Network:
    """The new link comes last, and is named after its ends."""
    return replace(network, links=(*network.links, Link(unused_name(f"{a}-{b}", network.link_by_id), a, b)))


def move_nodes(network: Network, positions: Mapping[str, tuple[float, float]]) -> Network:
    nodes = []
    for node in network.nodes:
        if node.id in positions:
            x, y = positions[node.id]
            nodes.append(replace(node, x=x, y=y))
        else:
            nodes.append(node)
    return replace(network, nodes=tuple(nodes))


def set_note(network: Network, index: int | None, note: Note | None) -> Network:
    """Put `note` in place of the one at `index`. Without an index it is added, and without a note that one goes."""
    at = len(network.notes) if index is None else index
    new = [note] if note else []
    return replace(network, notes=(*network.notes[:at], *new, *network.notes[at + 1 :]))


def clear_traffic(network: Network, nodes: Collection[str]) -> Network:
    """Without the demands from and to `nodes`."""
    gone = set(nodes)
    traffic = network.traffic
    if not gone & traffic.nodes:
        return network
    return replace(network, traffic=traffic.updated({pair: 0.0 for pair in traffic if not gone.isdisjoint(pair)}))


def remove(network: Network, nodes: Collection[str] = (), links: Collection[str] = ()) -> Network:
    """A node takes its links, traffic and pins with it. A pinned path that loses a link is left to the solver."""
    gone = set(nodes)
    kept = {link.id: link for link in network.links if link.id not in links and gone.isdisjoint((link.a, link.b))}
    return replace(
        network,
        nodes=tuple(node for node in network.nodes if node.id not in gone),
        links=tuple(kept.values()),
        traffic=clear_traffic(network, gone).traffic,
        pinned=tuple(
            Pin(pin.source, pin.target, **{r: path for r, path in pin.paths.items() if set(path.links) <= kept.keys()})
            for pin in network.pinned
            if gone.isdisjoint((pin.source, pin.target))
        ),
        forbidden=tuple(pair for pair in network.forbidden if gone.isdisjoint(pair)),
    )


def rename_node(network: Network, old: str, new: str) -> Network:
    """Links that are named after their ends follow the new name."""
    if checks.name(new, "the name of a node") == old:
        return network
    if new in network.node_by_id:
        raise InputError(f"there is already a node named {new!r}")

    def renamed(node: str) -> str:
        return new if node == old else node

    links = []
    taken = set(network.link_by_id)
    for link in network.links:
        if old not in (link.a, link.b):
            links.append(link)
            continue
        a, b = renamed(link.a), renamed(link.b)
        name = link.id
        suffix = name.removeprefix(f"{link.a}-{link.b}")
        is_named_after_its_ends = not suffix or suffix.startswith(" (")  # such as "A-B" or "A-B (2)"
        if is_named_after_its_ends:
            name = unused_name(f"{a}-{b}", taken)
            taken.add(name)
        links.append(replace(link, id=name, a=a, b=b))
    link_names = {before.id: after.id for before, after in zip(network.links, links, strict=True)}
    return replace(
        network,
        nodes=tuple(replace(node, id=new) if node.id == old else node for node in network.nodes),
        links=tuple(links),
        traffic=Traffic(((renamed(s), renamed(d)), amount) for (s, d), amount in network.traffic.items()),
        pinned=tuple(pin.renamed({old: new}, link_names) for pin in network.pinned),
        forbidden=tuple((renamed(source), renamed(target)) for source, target in network.forbidden),
    )


def rename_link(network: Network, old: str, new: str) -> Network:
    if checks.name(new, "the name of a link") != old and new in network.link_by_id:
        raise InputError(f"there is already a link named {new!r}")
    return replace(
        network,
        links=tuple(replace(link, id=new) if link.id == old else link for link in network.links),
        pinned=tuple(pin.renamed({}, {old: new}) for pin in network.pinned),
    )
