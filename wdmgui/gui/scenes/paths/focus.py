"""What stands out from a design while the rest is dimmed: the selection, the effect of cuts, or a sketch."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from string import ascii_lowercase

from wdmgui.design.channels import Channel
from wdmgui.gui.drawing.colour_vision import set_apart
from wdmgui.gui.drawing.screen_geometry import NAME_INSIDE
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.scope import affected_lightpaths, bottleneck_lightpaths, related_lightpaths
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Filters, WalkthroughOverlay
from wdmgui.gui.scenes.paths.drawn_paths import ROLE_NAMES, DrawnPath, name_of, overview, paths_after
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Network, fibres_along
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Pair

_MOST_TAGGED = 12
_MOST_IN_LANES, _MOST_IN_LANES_AFTER_A_CUT = 6, 3
_MOST_SET_APART = 6
_MOST_ARROWS, _MOST_CROSSING_ARROWS = 30, 6
_MOST_LETTERED_BACKUPS = 6
_LIGHTPATH_HUES = (1, 6, 3, 4, 7, 2)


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
    """Nodes where traffic changes from one lightpath to the next."""
    tight_nodes: tuple[str, ...] = ()
    tight_links: tuple[str, ...] = ()
    """The nodes and links of the bottleneck."""
    channel: Channel | None = None
    form: str = "lanes"
    """How the physical view draws it: as "lanes", "ribbons" or "arrows", or not at all but for the "overview"."""
    hidden: frozenset[int] = frozenset()
    """The wavelengths on which its paths are left out."""

    @property
    def letters(self) -> dict[tuple[int | None, str], str]:
        """By lightpath and role, the letters that stand for names that would crowd the map."""
        return {(path.lightpath, path.role): path.tag for path in self.paths if len(path.tag) == 1}

    @property
    def colours(self) -> dict[int, str]:
        """The lightpaths that have a colour of their own, because their wavelengths would not tell them apart."""
        paths = sorted(self.paths, key=lambda path: path.role == "primary")  # a primary's colour counts
        return {path.lightpath: path.colour for path in paths if path.colour and path.lightpath is not None}

    def restyled(self, style: CanvasStyle) -> CanvasStyle:
        """`style`, with the few wavelengths in focus set plainly apart."""
        lit = (path for path in self.paths if path.role in ("primary", "backup", "lit") and not path.colour)
        wavelengths = list(dict.fromkeys(k for path in lit for _, k in path.channels if k not in self.hidden))
        if self.form != "lanes" or not 1 < len(wavelengths) <= _MOST_SET_APART:
            return style
        colours = set_apart(tuple(map(style.wavelength, wavelengths)), style.theme)
        return replace(style, shades=tuple(zip(wavelengths, colours, strict=True)))


def focus_of(state: RenderState) -> Focus | None:
    """None where the whole design is shown evenly."""
    solved, selection = state.solved, state.selection
    if state.overlay:
        return _sketch(state.network, state.overlay)
    if not solved:
        return None
    several = state.outage if len(selection.lightpaths) > 1 and not selection.channel else None
    if several and selection.lightpaths.issubset(affected_lightpaths(solved, several).unprotected):
        return _cut_backups(state, solved, sorted(selection.lightpaths))
    if selection.lightpaths:
        return _chosen(state, solved, selection.lightpaths)
    if selection.demand:
        return _demand(state, solved, selection.demand)
    if state.pointed_lightpaths and not (state.outage or selection):
        return _chosen(state, solved, state.pointed_lightpaths)
    if selection.bottleneck:
        return bottleneck_focus(state, solved)
    if state.lone_node:
        return replace(_several(state, solved, related_lightpaths(solved, selection)), ends=[state.lone_node])
    if state.outage and (focus := _cut(state, solved)):
        return focus
    if link := state.lone_link:
        fibres = state.network.link_by_id[link].fibres
        crossing = _several(state, solved, solved.use.primaries_hit(fibres))
        return Focus(lightpaths=crossing.lightpaths, ends=[node for _, node in fibres], form="overview")
    if state.lone_wavelength:
        return _wavelength(state, solved)
    return None


def _chosen(state: RenderState, solved: Solved, chosen: Collection[int]) -> Focus:
    design = solved.design
    focus = Focus(lightpaths=dict.fromkeys(sorted(chosen), ""), channel=state.selection.channel)
    filters = replace(state.filters, hidden_wavelengths=frozenset(), node=None)  # it was asked for by name
    for i in focus.lightpaths:
        focus.ends += [design.lightpath_by_id[i].source, design.lightpath_by_id[i].target]
        for path in paths_after(solved, state.outage, i, filters):
            tag = f"{ROLE_NAMES.get(path.role, path.role)} {path.wavelengths_text}"
            if len(chosen) > 1 and state.outage:  # the names are enough, as the key tells the roles
                tag = name_of(solved, i) * (path.role in ("primary", "lit", "blocked", "broken"))
            elif len(chosen) > 1 or not state.selection.lightpaths:
                tag = f"{name_of(solved, i)}: {tag}"
            focus.paths.append(path._replace(tag=tag if len(chosen) <= _MOST_TAGGED else ""))
    focus.form = "lanes" if len(chosen) <= _MOST_TAGGED or state.display.physical == "lanes" else "ribbons"
    if not state.outage:
        _colour_by_lightpath(state, focus)
    return focus


def _colour_by_lightpath(state: RenderState, focus: Focus) -> None:
    """Where a few lightpaths have a wavelength in common, each gets a colour, and only its primary its name. A path
    that converts must show that by its colours, so then the wavelengths keep theirs."""
    users = Counter(k for _, k in {(path.lightpath, k) for path in focus.paths for _, k in path.channels})
    converts = any(len({k for _, k in path.channels}) > 1 for path in focus.paths)
    if converts or max(users.values(), default=0) < 2 or len(focus.lightpaths) > len(_LIGHTPATH_HUES):
        return
    theme = state.style.theme
    hues = set_apart(tuple(theme.wavelengths[k - 1] for k in _LIGHTPATH_HUES), theme)
    colours: dict[int | None, str] = dict(zip(focus.lightpaths, hues, strict=False))
    lettered = bool(focus.channel) and len(focus.lightpaths) > 2 and _has_long_names(state.network)
    letters: dict[int | None, str] = dict(zip(focus.lightpaths, ascii_lowercase, strict=False))
    for index, path in enumerate(focus.paths):
        tag = "" if state.filters.primaries else path.tag
        if path.role == "primary":
            tag = letters[path.lightpath] if lettered else path.tag.replace(": primary ", " ")
        focus.paths[index] = path._replace(colour=colours[path.lightpath], tag=tag, repeats_tag=len(tag) == 1)


def _has_long_names(network: Network) -> bool:
    return max(map(len, network.node_by_id)) > NAME_INSIDE


def _several(state: RenderState, solved: Solved, lightpaths: Iterable[int], most: int = _MOST_IN_LANES) -> Focus:
    """The paths that carry these lightpaths now, and those that a cut has put out; past `most`, as ribbons."""
    design, filters = solved.design, state.filters
    shown = [i for i in sorted(lightpaths) if filters.shows(design.lightpath_by_id[i])]
    few = len(shown) <= most
    focus = Focus(form="lanes" if few or state.display.physical == "lanes" else "ribbons")
    focus.hidden = filters.hidden_wavelengths
    for i in shown:
        for path in paths_after(solved, state.outage, i, filters):
            if path.role == "backup" or (path.role in ("blocked", "broken") and not few):  # it carries nothing
                continue
            focus.lightpaths[i] = ""
            tag = f"{name_of(solved, i)} {ROLE_NAMES.get(path.role, '')}".strip()
            tag += f" {path.wavelengths_text}" * (path.role in ("primary", "lit"))
            focus.paths.append(path._replace(tag=tag * few))
    return focus


def _cut(state: RenderState, solved: Solved) -> Focus | None:
    assert state.outage
    affected = affected_lightpaths(solved, state.outage, state.filters)
    hit = [i for i in affected.lost + affected.switched if i not in state.outage.ended] or affected.lost
    if len(affected.all) <= _MOST_IN_LANES_AFTER_A_CUT:
        focus = _several(state, solved, affected.all)
    elif hit:
        focus = _several(state, solved, hit, _MOST_IN_LANES_AFTER_A_CUT)
    else:
        focus = _cut_backups(state, solved, affected.unprotected)
    return focus if affected.all else None


def _cut_backups(state: RenderState, solved: Solved, ids: list[int]) -> Focus:
    if len(ids) <= _MOST_IN_LANES_AFTER_A_CUT:
        return _chosen(state, solved, ids)
    paths = (path for i in ids for path in paths_after(solved, state.outage, i, state.filters))
    return Focus([path for path in paths if path.role == "broken"], dict.fromkeys(ids, ""), form="ribbons")


def _wavelength(state: RenderState, solved: Solved) -> Focus:
    """All these paths keep the one wavelength's colour, so a name or a letter on each link tells them apart."""
    focus = Focus(hidden=state.filters.hidden_wavelengths)
    paths = overview(solved, state.filters).paths
    primaries, backups = ([path.lightpath for path in paths if path.role == role] for role in ("primary", "backup"))
    long_names = _has_long_names(state.network)
    lettered = primaries * long_names + backups * (len(backups) <= _MOST_LETTERED_BACKUPS)
    letters = dict(zip(dict.fromkeys(lettered), ascii_lowercase, strict=False))
    for path in paths:
        assert path.lightpath is not None
        focus.lightpaths[path.lightpath] = ""
        tag = letters.get(path.lightpath, "")
        spare = path.role == "backup"
        if spare and len(backups) > _MOST_LETTERED_BACKUPS:
            tag = ""
        elif not (spare or long_names):
            tag = name_of(solved, path.lightpath)
        focus.paths.append(path._replace(tag=tag, thin=spare, repeats_tag=True))
    return focus


def bottleneck_focus(state: RenderState, solved: Solved) -> Focus | None:
    """Only what the reason names: its nodes and links, and the lightpaths at its nodes where those make no tangle."""
    design, witness = solved.design, solved.design.bottleneck
    nodes, links = ((*witness.sources, *witness.targets), witness.links) if witness else ((), ())
    if witness and not (nodes or links):
        return None
    ids: Iterable[int] = bottleneck_lightpaths(design)
    if links and not nodes:
        ids = sorted(solved.use.primaries_hit([f for link in links for f in state.network.link_by_id[link].fibres]))
    shown = {i: "" for i in ids if state.filters.shows(design.lightpath_by_id[i])}
    most = _MOST_ARROWS if len(set(nodes)) <= 1 else _MOST_CROSSING_ARROWS
    form = "arrows" if len(shown) <= most and not links else "lanes"
    return Focus(lightpaths=shown, tight_nodes=nodes, tight_links=links, form=form)


def _demand(state: RenderState, solved: Solved, demand: Pair) -> Focus:
    """The chains that carry it, hop by hop; if there is only one, with its backups."""
    design = solved.design
    focus = Focus(ends=list(demand))
    flows = [flow for flow in design.flows if (flow.source, flow.target) == demand]
    amounts: dict[int, float] = defaultdict(float)
    hops: dict[int, set[int]] = defaultdict(set)
    for flow in flows:
        for hop, i in enumerate(flow.lightpaths, 1):
            amounts[i] += flow.amount
            hops[i].add(hop)
    for i, amount in amounts.items():
        lightpath = design.lightpath_by_id[i]
        direct = (lightpath.source, lightpath.target) == demand
        step = "direct" if direct else f"hop {' or '.join(map(str, sorted(hops[i])))}"
        carried = f"{quantity(amount)} {state.network.unit}".strip()
        focus.lightpaths[i] = f"{step}: {carried}"
        for path in paths_after(solved, state.outage, i, Filters()):
            detail = {"primary": carried, "lit": carried, "lost": f"{carried} lost"}.get(path.role)
            if detail:
                focus.paths.append(path._replace(tag=f"{step}, {path.wavelengths_text}: {detail}"))
            elif path.role != "backup" or len(flows) == 1:
                focus.paths.append(path._replace(tag=f"{step}: {ROLE_NAMES.get(path.role, path.role)}"))
        if lightpath.target != demand[1]:
            focus.relays.append(lightpath.target)
    return focus


def _sketch(network: Network, overlay: WalkthroughOverlay) -> Focus:
    focus = Focus()
    for number, route in enumerate(overlay.routes, 1):
        if route and overlay.source in network.node_by_id and all(link in network.link_by_id for link in route):
            fibres = fibres_along(network, overlay.source, route)
            focus.paths.append(DrawnPath(None, "route", tuple((f, number) for f in fibres), f"route {number}"))
            focus.ends = [overlay.source, network.link_by_id[route[-1]].other_end(fibres[-1][1])]
    return focus
