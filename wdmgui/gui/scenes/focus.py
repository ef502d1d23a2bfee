"""What stands out from a design while the rest is dimmed: the selection, the effect of cuts, or a sketch."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from wdmgui.design.details import fullest_lightpaths
from wdmgui.design.model import Design
from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.model.document import Solved, kept_with_design
from wdmgui.gui.model.view_state import Filters, Sketch
from wdmgui.gui.scenes import words
from wdmgui.gui.scenes.drawn_paths import DrawnPath, both_paths, overview, passes, passes_node_filter
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Network, fibres_along
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Pair

_MOST_TAGGED = 12
_MOST_TAGGED_SHARERS = 3
_MOST_DARK_APART = 4
_MOST_CANDIDATES = 300
_WARM_HUES = (2, 4, 6)


@dataclass
class Focus:
    strands: list[DrawnPath] = field(default_factory=list)
    """For the physical view."""
    lightpaths: dict[int, str] = field(default_factory=dict)
    """For the logical view: each with its label, or "" for its load."""
    ends: list[str] = field(default_factory=list)
    """Nodes to pick out."""
    relays: list[str] = field(default_factory=list)
    """Nodes where a demand changes from one lightpath to the next."""
    tight_nodes: tuple[str, ...] = ()
    tight_links: tuple[str, ...] = ()
    """Those that the bottleneck speaks of."""


def focus_of(subject: RenderState) -> Focus | None:
    """None where the whole design is shown evenly."""
    solved, selection = subject.solved, subject.selection
    if subject.sketch:
        return _sketch(subject.network, subject.sketch)
    if not solved:
        return None
    if selection.lightpaths:
        return _chosen(subject, solved, selection.lightpaths)
    if selection.demand:
        return _demand(subject, solved, selection.demand)
    if subject.pointed_lightpaths and not (subject.outage or selection):
        return _chosen(subject, solved, subject.pointed_lightpaths)
    if selection.bottleneck:
        return _bottleneck(subject, solved)
    if subject.lone_node:
        return _node(subject, solved, subject.lone_node)
    if subject.outage and (subject.outage.switched or subject.outage.lost):
        return _several(subject, solved, subject.outage.switched | subject.outage.lost)
    if link := subject.lone_link or subject.pointed_link:
        fibres = subject.network.link_by_id[link].fibres
        crossing = _several(subject, solved, solved.use.primaries_hit(fibres))
        return Focus(lightpaths=crossing.lightpaths, ends=[node for _, node in fibres])
    return None


def bottleneck_lightpaths(design: Design) -> list[int]:
    """Those that the bound's witness counts; without a witness, the most loaded."""
    witness = design.bottleneck
    if not witness or not (witness.sources or witness.targets):
        return sorted(fullest_lightpaths(design))
    sources, targets = set(witness.sources), set(witness.targets)
    return [
        p.id
        for p in design.lightpaths
        if (p.source in sources and p.target not in sources) or (p.target in targets and p.source not in targets)
    ]


@kept_with_design
def example(solved: Solved, filters: Filters) -> Focus:
    """One lightpath to stand for all, over the usage bars. Its two paths should make a round loop of few hops."""
    paths: dict[int | None, list[DrawnPath]] = defaultdict(list)
    for strand in overview(solved, filters).strands:
        paths[strand.lightpath].append(strand)
    places = {node.id: place_of(node) for node in solved.network.nodes}

    def merit(i: int) -> tuple[int, float]:
        there, *back = ([places[node] for (_, node), _ in strand.channels] for strand in paths[i])
        loop = [*there, places[solved.design.lightpath_by_id[i].target], *(back[0][::-1] if back else ())]
        sides = [abs(b - a) for a, b in pairwise(loop)]
        area = abs(sum((a.conjugate() * b).imag for a, b in pairwise(loop))) if back else sum(sides) ** 2
        stands_out = all(strand.wavelength % 8 in _WARM_HUES for strand in paths[i])
        usual = not back or len(there) <= len(back[0])  # a primary longer than its backup would puzzle
        roundness = area / (sum(sides) or 1) * (min(sides) / len(sides)) ** 0.5
        return len(paths[i]), roundness * (1 + stands_out) * (1 + 2 * usual)

    candidates = [i for i in paths if i is not None]
    best = max(candidates[:: len(candidates) // _MOST_CANDIDATES + 1], key=merit, default=None)
    if best is None:
        return Focus()
    lightpath = solved.design.lightpath_by_id[best]
    strands = [strand._replace(tag=f"{strand.style} λ{strand.wavelength}") for strand in paths[best]]
    return Focus(strands, ends=[lightpath.source, lightpath.target])


def _paths_now(subject: RenderState, solved: Solved, lightpath: int, idle_backup: bool) -> Iterator[DrawnPath]:
    """The paths of a lightpath as the cuts leave them."""
    outage = subject.outage
    styles = {"primary": "primary", "backup": "backup" if idle_backup else ""}
    if outage and lightpath in outage.switched:
        styles = {"primary": "dark", "backup": "lit"}
    elif outage and lightpath in outage.lost:
        styles = {"primary": "lost", "backup": "blocked"}
    return (s._replace(style=styles[s.style]) for s in both_paths(solved, lightpath) if styles[s.style])


def _by_role(filters: Filters) -> Filters:
    """What is asked for by name is shown whatever its wavelength."""
    return replace(filters, hidden_wavelengths=frozenset())


def _chosen(subject: RenderState, solved: Solved, chosen: Collection[int]) -> Focus:
    focus, by_id = Focus(lightpaths=dict.fromkeys(sorted(chosen), "")), solved.design.lightpath_by_id
    for i in focus.lightpaths:
        focus.ends += [by_id[i].source, by_id[i].target]
        for strand in _paths_now(subject, solved, i, idle_backup=True):
            if passes(strand, _by_role(subject.filters)):
                whose = f"{words.ends(by_id[i])}: " if len(chosen) > 1 or not subject.selection.lightpaths else ""
                tag = f"{whose}{words.ROLES[strand.style]} λ{strand.wavelength}"
                focus.strands.append(strand._replace(tag=tag if len(chosen) <= _MOST_TAGGED else ""))
    if len(chosen) == 1 and subject.filters.backups and not subject.outage:
        sharers = solved.use.sharers(*chosen)
        for i in sharers:
            strand = DrawnPath(i, "sharer", solved.use.primary[i], f"sharer {words.ends(by_id[i])}")
            focus.strands.append(strand if len(sharers) <= _MOST_TAGGED_SHARERS else strand.merged())
    return focus


def _several(subject: RenderState, solved: Solved, lightpaths: Iterable[int]) -> Focus:
    """The paths that carry these lightpaths now, and those that a cut has put out."""
    by_id = solved.design.lightpath_by_id
    shown = [by_id[i] for i in sorted(lightpaths) if passes_node_filter(by_id[i], subject.filters)]
    focus, few = Focus(), len(shown) <= _MOST_DARK_APART
    contending = {clash.loser for clash in subject.outage.contentions} if subject.outage else set()
    for lightpath in shown:
        for strand in _paths_now(subject, solved, lightpath.id, idle_backup=False):
            if not passes(strand, subject.filters):
                continue
            focus.lightpaths[lightpath.id] = ""
            detail = strand.style if strand.style in ("lost", "dark", "blocked") else f"λ{strand.wavelength}"
            if strand.style == "dark" and not few:  # dark paths have no colour to tell apart, so many share a lane
                focus.strands.append(strand.merged())
            elif strand.style != "blocked" or few or lightpath.id in contending:
                tag = f"{words.ends(lightpath)} {detail}" if len(shown) <= _MOST_TAGGED else ""
                focus.strands.append(strand._replace(tag=tag))
    return focus


def _node(subject: RenderState, solved: Solved, node: str) -> Focus:
    own = (p.id for p in solved.design.lightpaths if node in (p.source, p.target))
    return replace(_several(subject, solved, own), ends=[node])


def _bottleneck(subject: RenderState, solved: Solved) -> Focus:
    focus = _several(subject, solved, bottleneck_lightpaths(solved.design))
    if witness := solved.design.bottleneck:
        focus.tight_nodes, focus.tight_links = (*witness.sources, *witness.targets), witness.links
    return focus


def _demand(subject: RenderState, solved: Solved, demand: Pair) -> Focus:
    by_id, focus = solved.design.lightpath_by_id, Focus(ends=list(demand))
    amounts: dict[int, float] = defaultdict(float)
    hops: dict[int, set[int]] = defaultdict(set)
    for flow in solved.design.flows:
        if (flow.source, flow.target) == demand:
            for hop, i in enumerate(flow.lightpaths, 1):
                amounts[i] += flow.amount
                hops[i].add(hop)
    for i, amount in amounts.items():
        direct = (by_id[i].source, by_id[i].target) == demand
        step = "direct" if direct else f"hop {' or '.join(map(str, sorted(hops[i])))}"
        carried = f"{quantity(amount)} {subject.network.unit}".strip()
        focus.lightpaths[i] = f"{step}: {carried}"
        for strand in _paths_now(subject, solved, i, idle_backup=False):
            detail = {"primary": carried, "lit": carried, "lost": f"{carried} lost"}.get(strand.style)
            focus.strands.append(strand._replace(tag=f"{step}, {words.ends(by_id[i])}: {detail}" if detail else ""))
        if by_id[i].target != demand[1]:
            focus.relays.append(by_id[i].target)
    return focus


def _sketch(network: Network, sketch: Sketch) -> Focus:
    focus = Focus()
    for number, route in enumerate(sketch.routes, 1):
        if route and sketch.source in network.node_by_id and all(link in network.link_by_id for link in route):
            fibres = fibres_along(network, sketch.source, route)
            focus.strands.append(
                DrawnPath(None, "route", tuple((fibre, number) for fibre in fibres), f"route {number}")
            )
            focus.ends = [sketch.source, network.link_by_id[route[-1]].other_end(fibres[-1][1])]
    return focus
