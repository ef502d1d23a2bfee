"""How the parts of a design are named on screen."""

from collections.abc import Iterable, Sequence

from wdmgui.design.model import Design, Flow, Lightpath
from wdmgui.network.model import Fibre, Network, fibres_along
from wdmgui.network.phrases import measured


def arrowed(nodes: Iterable[str]) -> str:
    return " → ".join(nodes)


def ends_text(item: Lightpath | Flow) -> str:
    return arrowed((item.source, item.target))


def route_text(network: Network, source: str, links: Sequence[str]) -> str:
    """The nodes along a route. A link that has a parallel one is named too, as the nodes do not tell which it is."""
    words = [source]
    for name, start in fibres_along(network, source, links):
        end = network.link_by_id[name].other_end(start)
        words.append(f"{end} (by {name})" if _has_parallel(network, name) else end)
    return arrowed(words)


def via_text(network: Network, source: str, links: Sequence[str]) -> str:
    """A route without its ends, for where they are known."""
    if any(_has_parallel(network, link) for link in links):
        return f"by {', '.join(links)}"
    between = [start for _, start in fibres_along(network, source, links)[1:]]
    return f"via {', '.join(between)}" if between else "direct"


def _has_parallel(network: Network, name: str) -> bool:
    ends = (network.link_by_id[name].a, network.link_by_id[name].b)
    return sum(link.a in ends and link.b in ends for link in network.links) > 1


def fibre_text(network: Network, fibre: Fibre) -> str:
    return route_text(network, fibre[1], [fibre[0]])


def chain_text(design: Design, flow: Flow) -> str:
    """The nodes at which a flow boards and leaves its lightpaths."""
    return arrowed([flow.source, *(design.lightpath_by_id[i].target for i in flow.lightpaths)])


def amount_text(network: Network, amount: float) -> str:
    return measured(amount, network.unit)


def share_text(part: float, whole: float) -> str:
    """A percentage that never rounds something to nothing."""
    share = part / whole if whole else 0.0
    return f"{share:.0%}" if share >= 0.01 or not share else "under 1%"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
