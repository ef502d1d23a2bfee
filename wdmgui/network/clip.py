"""Copying part of a network, and pasting it into the same or another one."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

from wdmgui.network import edits
from wdmgui.network.model import Network


def copied(network: Network, nodes: Collection[str], links: Collection[str] = ()) -> Network:
    """These nodes and the ends of these links, with the traffic among them.

    Where no links are named, all that join the nodes come along.
    """
    kept = {*nodes, *(end for link in map(network.link_by_id.__getitem__, links) for end in (link.a, link.b))}
    unwanted = network.link_by_id.keys() - set(links) if links else ()
    part = edits.remove(network, network.node_by_id.keys() - kept, unwanted)
    return Network(part.nodes, part.links, part.traffic, part.settings)


def pasted(network: Network, clip: Network, dx: float, dy: float) -> Network:
    """`network` with `clip` added last, moved by (dx, dy). Names that are taken are replaced by new ones."""
    clip = replace(clip, settings=replace(network.settings, wavelengths=clip.settings.wavelengths))
    clip = clip.with_settings(wavelengths=network.settings.wavelengths)
    taken = {*network.node_by_id, *clip.node_by_id}
    names = {}
    numbers = (name for name in map(str, count(1)) if name not in taken)
    for node in clip.node_by_id:
        if node not in network.node_by_id:
            names[node] = node
        else:
            names[node] = next(numbers) if node.isdecimal() else edits.unused_name(node, taken)
            taken.add(names[node])
    links = []
    taken = set(network.link_by_id)
    for link in clip.links:
        a, b = names[link.a], names[link.b]
        name = edits.unused_name(f"{a}-{b}" if link.id.startswith(f"{link.a}-{link.b}") else link.id, taken)
        taken.add(name)
        links.append(replace(link, id=name, a=a, b=b))
    # A copy stands somewhere else, so the original's place on the globe would be wrong for it.
    nodes = (replace(n, id=names[n.id], x=n.x + dx, y=n.y + dy, lon=None, lat=None) for n in clip.nodes)
    return replace(
        network,
        nodes=(*network.nodes, *nodes),
        links=(*network.links, *links),
        traffic=network.traffic.updated({(names[s], names[d]): amount for (s, d), amount in clip.traffic.items()}),
    )
