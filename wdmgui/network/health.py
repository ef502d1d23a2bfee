"""Weak points that can be seen in a network without solving it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from wdmgui.network.failures import risk_group_failures
from wdmgui.network.model import DEFAULT, TRANSCEIVER_KINDS, Limit, Network, degree_limit, is_router
from wdmgui.network.phrases import counted, listed, quantity
from wdmgui.network.topology import Reach, bridges, cut_nodes, islands


@dataclass(frozen=True)
class Finding:
    """One weak point, with the nodes and links to highlight for it."""

    kind: str
    """"islands", "bridges", "cut nodes", "starved", "risk group", "lengths" or "reach"."""
    title: str
    detail: str
    nodes: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    serious: bool = False
    """Whether traffic goes uncarried even while nothing is cut."""


def findings(network: Network) -> list[Finding]:
    """The serious ones first."""
    return [*_starved(network), *_topology_findings(Network(network.nodes, network.links, settings=network.settings))]


@lru_cache(maxsize=1)  # these are the slow checks, and typing traffic does not change them
def _topology_findings(network: Network) -> tuple[Finding, ...]:
    every_check = (_islands, _bridges, _cut_nodes, _splitting_groups, _missing_lengths, _beyond_reach)
    return tuple(found for check in every_check for found in check(network))


def transceiver_total(network: Network, node: str, kind: str) -> Limit:
    """A node's "transmitters" or "receivers" over all wavelengths."""
    stated = getattr(network.node_by_id[node], kind)
    if isinstance(stated, tuple):
        return None if None in stated else sum(stated)
    each = network.settings.transceivers if stated == DEFAULT else stated
    return None if each is None else each * network.settings.wavelengths


def starved_nodes(network: Network) -> list[str]:
    """The nodes that have traffic but no transceivers for it, or a degree limit of 0."""
    return list(_lacks(network))


def routers_with_traffic(network: Network) -> list[str]:
    return [node for node in _lacks(network) if is_router(network, node)]


def _lacks(network: Network) -> dict[str, str]:
    result = {}
    for node in network.node_by_id:
        empty = [kind for kind in TRANSCEIVER_KINDS if transceiver_total(network, node, kind) == 0]
        if node not in network.traffic.nodes or not (empty or degree_limit(network, node) == 0):
            continue
        sends = any((node, other) in network.traffic for other in network.node_by_id)
        receives = any((other, node) in network.traffic for other in network.node_by_id)
        needed = (kind for kind, busy in zip(TRANSCEIVER_KINDS, (sends, receives), strict=True) if busy)
        if missing := [kind for kind in needed if kind in empty]:
            result[node] = f"no {listed(missing, 'or')}"
        elif degree_limit(network, node) == 0:
            result[node] = "a degree limit of 0"
    return result


def _starved(network: Network) -> Iterator[Finding]:
    nodes_lacking = defaultdict(list)
    for node, lack in _lacks(network).items():
        nodes_lacking[lack].append(node)
    for lack, nodes in nodes_lacking.items():
        subject = f"Node {nodes[0]} has" if len(nodes) == 1 else f"Nodes {listed(nodes)} have"
        detail = "No design can carry that traffic. Raise the number in Settings, or clear the traffic."
        yield Finding("starved", f"{subject} traffic but {lack}", detail, nodes=tuple(nodes), serious=True)


def _islands(network: Network) -> Iterator[Finding]:
    parts = islands(network)
    if len(parts) > 1:
        apart = [node for node in network.node_by_id if node not in parts[0]]
        subject = f"Node {apart[0]} has" if len(apart) == 1 else f"Nodes {listed(apart)} have"
        detail = f"{subject} no route to the rest. Traffic between islands is left unserved."
        yield Finding("islands", f"The network is {len(parts):,} islands", detail, nodes=tuple(apart), serious=True)


def _bridges(network: Network) -> Iterator[Finding]:
    if links := bridges(network):
        which = listed(links, "or") if len("".join(links)) <= 40 else "any of these links"
        detail = f"A cut of {which} splits the network, so the traffic across it cannot be protected."
        yield Finding("bridges", counted(len(links), "bridge"), detail, links=tuple(links))


def _cut_nodes(network: Network) -> Iterator[Finding]:
    if network.settings.failures != "node":
        return
    if nodes := cut_nodes(network):
        title = f"{counted(len(nodes), 'node splits', 'nodes split')} the network"
        detail = (
            f"Losing {listed(nodes, 'or')} cuts other nodes apart, and no design can protect the traffic between them."
        )
        yield Finding("cut nodes", title, f"{detail} Lay a link that goes round.", nodes=tuple(nodes))


def _splitting_groups(network: Network) -> Iterator[Finding]:
    whole = Reach(network)
    for failure in risk_group_failures(network):
        if len(failure.links) < 2:
            continue  # one link that splits the network is listed as a bridge
        links = [link for link in network.links if link.id in failure.links]
        after = Reach(network, failure.fibres)
        broken = next((link for link in links if link.b not in after.of(link.a)), None)
        if broken:
            side = min(after.of(broken.a), after.of(broken.b), key=len)
            rest = len(whole.of(broken.a)) - len(side)
            names = [node for node in network.node_by_id if node in side]
            yield Finding(
                "risk group",
                f"Risk group {failure.name} splits the network",
                f"Its {len(links)} links fail together, which cuts {listed(names)} off from "
                f"{counted(rest, 'other node')}. Lay a link outside the group.",
                links=tuple(link.id for link in links),
            )


def _missing_lengths(network: Network) -> Iterator[Finding]:
    settings = network.settings
    links = [link.id for link in network.links if link.km is None]
    if links and (settings.reach_km is not None or settings.route_metric == "km"):
        need = "The reach" if settings.reach_km is not None else "Choosing routes by km"
        title = f"{counted(len(links), 'link has', 'links have')} no length"
        yield Finding("lengths", title, f"{need} needs the length of {listed(links)}.", links=tuple(links))


def _beyond_reach(network: Network) -> Iterator[Finding]:
    reach = network.settings.reach_km
    if reach is None:
        return
    if links := [link.id for link in network.links if (link.km or 0) > reach]:
        title = f"{counted(len(links), 'link is', 'links are')} longer than the reach"
        detail = f"No path may be longer than {quantity(reach)} km, so none can use {listed(links, 'or')}."
        yield Finding("reach", title, detail, links=tuple(links))


NO_TRAFFIC = "This network has no traffic. Type some into the Traffic table, or have it generated."


def missing_for_a_solve(network: Network) -> str:
    """The next thing to do before there is anything to design; empty when there is."""
    if len(network.nodes) < 2:
        return "A network needs at least two nodes. Double-click the canvas to add one, or open a sample."
    if not network.links:
        return "This network has no links. Drag from one node to another to lay one."
    return "" if network.traffic else NO_TRAFFIC
