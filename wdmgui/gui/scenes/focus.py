"""What stands out from a design while the rest is dimmed: the selection, the effect of cuts, or a sketch."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from wdmgui.design.wording import ends_label
from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.model.document import Solved, cached_on_design
from wdmgui.gui.model.scope import bottleneck_lightpaths, related_lightpaths
from wdmgui.gui.model.view_state import Filters, Sketch
from wdmgui.gui.scenes.drawn_paths import ROLE_NAMES, DrawnPath, Role, overview, shown_paths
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
    """The paths, lightpaths and nodes to highlight."""

    paths: list[DrawnPath] = field(default_factory=list)
    """For the physical view."""
    lightpaths: dict[int, str] = field(default_factory=dict)
    """For the logical view: each with its label, or "" for its load."""
    ends: list[str] = field(default_factory=list)
    """Nodes to pick out."""
    relays: list[str] = field(default_factory=list)
    """Nodes where a demand changes from one lightpath to the next."""
    tight_nodes: tuple[str, ...] = ()
    tight_links: tuple[str, ...] = ()
    """The nodes and links of the bottleneck."""


def focus_of(state: RenderState) -> Focus | None:
    """None where the whole design is shown evenly."""
    solved, selection = state.solved, state.selection
    if state.sketch:
        return _sketch(state.network, state.sketch)
    if not solved:
        return None
    if selection.lightpaths:
        return _chosen(state, solved, selection.lightpaths)
    if selection.demand:
        return _demand(state, solved, selection.demand)
    if state.pointed_lightpaths and not (state.outage or selection):
        return _chosen(state, solved, state.pointed_lightpaths)
    if selection.bottleneck:
        return _bottleneck(state, solved)
    if state.lone_node:
        return replace(_several(state, solved, related_lightpaths(solved, selection)), ends=[state.lone_node])
    if state.outage and (state.outage.switched or state.outage.lost):
        return _several(state, solved, state.outage.switched | state.outage.lost)
    if link := state.lone_link or state.pointed_link:
        fibres = state.network.link_by_id[link].fibres
        crossing = _several(state, solved, solved.use.primaries_hit(fibres))
        return Focus(lightpaths=crossing.lightpaths, ends=[node for _, node in fibres])
    return None


@cached_on_design
def example(solved: Solved, filters: Filters) -> Focus:
    """A sample lightpath to draw over the usage bars: one whose two paths make a round loop of few hops."""
    paths_of: dict[int | None, list[DrawnPath]] = defaultdict(list)
    for path in overview(solved, filters).paths:
        paths_of[path.lightpath].append(path)
    places = {node.id: place_of(node) for node in solved.network.nodes}

    def merit(i: int) -> tuple[int, float]:
        there, *back = ([places[node] for (_, node), _ in path.channels] for path in paths_of[i])
        loop = [*there, places[solved.design.lightpath_by_id[i].target], *(back[0][::-1] if back else ())]
        sides = [abs(b - a) for a, b in pairwise(loop)]
        area = abs(sum((a.conjugate() * b).imag for a, b in pairwise(loop))) if back else sum(sides) ** 2
        stands_out = all(path.wavelength % 8 in _WARM_HUES for path in paths_of[i])
        usual = not back or len(there) <= len(back[0])  # a primary longer than its backup would puzzle
        roundness = area / (sum(sides) or 1) * (min(sides) / len(sides)) ** 0.5
        return len(paths_of[i]), roundness * (1 + stands_out) * (1 + 2 * usual)

    candidates = [i for i in paths_of if i is not None]
    best = max(candidates[:: len(candidates) // _MOST_CANDIDATES + 1], key=merit, default=None)
    if best is None:
        return Focus()
    lightpath = solved.design.lightpath_by_id[best]
    paths = [path._replace(tag=f"{path.role} λ{path.wavelength}") for path in paths_of[best]]
    return Focus(paths, ends=[lightpath.source, lightpath.target])


def _paths_now(state: RenderState, solved: Solved, lightpath: int, filters: Filters) -> Iterator[DrawnPath]:
    """The shown paths of a lightpath, in the roles that the cuts give them."""
    outage = state.outage
    after: dict[Role, Role] = {}
    if outage and lightpath in outage.switched:
        after = {"primary": "dark", "backup": "lit"}
    elif outage and lightpath in outage.lost:
        after = {"primary": "lost", "backup": "blocked"}
    return (s._replace(role=after.get(s.role, s.role)) for s in shown_paths(solved, lightpath, filters))


def _chosen(state: RenderState, solved: Solved, chosen: Collection[int]) -> Focus:
    focus, by_id = Focus(lightpaths=dict.fromkeys(sorted(chosen), "")), solved.design.lightpath_by_id
    filters = replace(state.filters, hidden_wavelengths=frozenset(), node=None)  # it was asked for by name
    for i in focus.lightpaths:
        focus.ends += [by_id[i].source, by_id[i].target]
        for path in _paths_now(state, solved, i, filters):
            whose = f"{ends_label(by_id[i])}: " if len(chosen) > 1 or not state.selection.lightpaths else ""
            tag = f"{whose}{ROLE_NAMES.get(path.role, path.role)} λ{path.wavelength}"
            focus.paths.append(path._replace(tag=tag if len(chosen) <= _MOST_TAGGED else ""))
    if len(chosen) == 1 and state.filters.backups and not state.outage:
        sharers = solved.use.sharers(*chosen)
        for i in sharers:
            path = DrawnPath(i, "sharer", solved.use.primary[i], f"sharer {ends_label(by_id[i])}")
            focus.paths.append(path if len(sharers) <= _MOST_TAGGED_SHARERS else path.merged())
    return focus


def _several(state: RenderState, solved: Solved, lightpaths: Iterable[int]) -> Focus:
    """The paths that carry these lightpaths now, and those that a cut has put out."""
    by_id = solved.design.lightpath_by_id
    shown = [by_id[i] for i in sorted(lightpaths) if state.filters.shows(by_id[i])]
    focus, few = Focus(), len(shown) <= _MOST_DARK_APART
    contending = {clash.loser for clash in state.outage.contentions} if state.outage else set()
    for lightpath in shown:
        for path in _paths_now(state, solved, lightpath.id, state.filters):
            if path.role == "backup":  # idle
                continue
            focus.lightpaths[lightpath.id] = ""
            detail = path.role if path.role in ("lost", "dark", "blocked") else f"λ{path.wavelength}"
            if path.role == "dark" and not few:  # dark paths have no colour to tell apart, so many share a lane
                focus.paths.append(path.merged())
            elif path.role != "blocked" or few or lightpath.id in contending:
                tag = f"{ends_label(lightpath)} {detail}" if len(shown) <= _MOST_TAGGED else ""
                focus.paths.append(path._replace(tag=tag))
    return focus


def _bottleneck(state: RenderState, solved: Solved) -> Focus:
    focus = _several(state, solved, bottleneck_lightpaths(solved.design))
    if witness := solved.design.bottleneck:
        focus.tight_nodes, focus.tight_links = (*witness.sources, *witness.targets), witness.links
    return focus


def _demand(state: RenderState, solved: Solved, demand: Pair) -> Focus:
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
        carried = f"{quantity(amount)} {state.network.unit}".strip()
        focus.lightpaths[i] = f"{step}: {carried}"
        for path in _paths_now(state, solved, i, Filters()):
            detail = {"primary": carried, "lit": carried, "lost": f"{carried} lost"}.get(path.role)
            if path.role != "backup":
                focus.paths.append(path._replace(tag=f"{step}, {ends_label(by_id[i])}: {detail}" if detail else ""))
        if by_id[i].target != demand[1]:
            focus.relays.append(by_id[i].target)
    return focus


def _sketch(network: Network, sketch: Sketch) -> Focus:
    focus = Focus()
    for number, route in enumerate(sketch.routes, 1):
        if route and sketch.source in network.node_by_id and all(link in network.link_by_id for link in route):
            fibres = fibres_along(network, sketch.source, route)
            focus.paths.append(DrawnPath(None, "route", tuple((f, number) for f in fibres), f"route {number}"))
            focus.ends = [sketch.source, network.link_by_id[route[-1]].other_end(fibres[-1][1])]
    return focus
