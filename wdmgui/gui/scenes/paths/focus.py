"""What stands out from a design while the rest is dimmed: the selection, the effect of cuts, or an overlay."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from string import ascii_lowercase

from wdmgui.design.channels import Channel
from wdmgui.design.outage import Outage
from wdmgui.design.wording import amount_text
from wdmgui.gui.drawing.screen_geometry import has_long_names
from wdmgui.gui.model.scope import affected_lightpaths, bottleneck_lightpaths, related_lightpaths
from wdmgui.gui.model.selection import Filters, WalkthroughOverlay
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.paths.drawn_paths import ROLE_NAMES, DrawnPath, name_of, overview, paths_after
from wdmgui.gui.scenes.paths.lanes import LONGEST_TAG_ON_A_LANE
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Network, fibres_along
from wdmgui.network.traffic import Pair

MOST_SHARERS_IN_FULL = 2
_MOST_TAGGED = 12
_MOST_IN_LANES = 6
_MOST_IN_LANES_AFTER_A_CUT = 3
_MOST_ARROWS = 30
_MOST_CROSSING_ARROWS = 6
_MOST_LETTERED = 6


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
    cut_links: tuple[str, ...] = ()
    """Those links again, if together they part the network in two."""
    channel: Channel | None = None
    form: str = "lanes"
    """How the physical view draws it: as "lanes", "ribbons" or "arrows", or not at all but for the "overview"."""
    hidden: frozenset[int] = frozenset()
    """The wavelengths on which its paths are left out."""

    @property
    def letters(self) -> dict[tuple[int | None, str], str]:
        """By lightpath and role, the letters that stand for names that would crowd the map."""
        return {(path.lightpath, path.role): path.tag for path in self.paths if len(path.tag) == 1}


def focus_of(state: RenderState) -> Focus | None:
    """None where the whole design is shown evenly."""
    solved = state.solved
    if state.overlay:
        return _candidate_routes(state.network, state.overlay)
    if not solved:
        return None
    if state.pointed_lightpaths and not (state.outage or state.selection):
        return _chosen(state, solved, state.pointed_lightpaths)
    if state.selection.bottleneck:
        return bottleneck_focus(state, solved)
    if focus := _selected(state, solved):
        return focus
    if state.outage and affected_lightpaths(solved, state.outage, state.filters).all:
        return _cut(state, solved, state.outage)
    if state.selection.lone_link:
        return _link(state, solved, state.selection.lone_link)
    if state.lone_wavelength:
        return _wavelength(state, solved)
    return None


def _selected(state: RenderState, solved: Solved) -> Focus | None:
    """For selected lightpaths, a demand or a node."""
    selection = state.selection
    are_many = len(selection.lightpaths) > _MOST_IN_LANES_AFTER_A_CUT
    if state.outage and are_many and not selection.channel:
        if selection.lightpaths <= state.outage.exposed:
            return _unusable_backups(state, solved, sorted(selection.lightpaths))
        return _several(state, solved, selection.lightpaths)
    if selection.lightpaths:
        return _chosen(state, solved, selection.lightpaths)
    if selection.demand:
        return _demand(state, solved, selection.demand)
    if selection.lone_node:
        focus = _several(state, solved, related_lightpaths(solved, selection))
        return replace(focus, ends=[selection.lone_node])
    return None


def _link(state: RenderState, solved: Solved, link: str) -> Focus:
    fibres = state.network.link_by_id[link].fibres
    crossing = _several(state, solved, solved.use.primaries_hit(fibres))
    return Focus(lightpaths=crossing.lightpaths, ends=[node for _, node in fibres], form="overview")


def _chosen(state: RenderState, solved: Solved, chosen: Collection[int]) -> Focus:
    """Both paths of each of these lightpaths."""
    focus = Focus(lightpaths=dict.fromkeys(sorted(chosen), ""), channel=state.selection.channel)
    filters = replace(state.filters, hidden_wavelengths=frozenset(), node=None)  # it was asked for by name
    for i in focus.lightpaths:
        lightpath = solved.design.lightpath_by_id[i]
        focus.ends += [lightpath.source, lightpath.target]
        for path in paths_after(solved, state.outage, i, filters):
            focus.paths.append(path._replace(tag=_tag_among(state, name_of(solved, i), path, len(chosen))))
    if len(chosen) > _MOST_TAGGED and state.display.physical != "lanes":
        focus.form = "ribbons"
    if not state.outage and len(chosen) <= _MOST_LETTERED and _share_a_wavelength(focus.paths):
        _tag_every_link(solved, focus)
    if focus.channel and len(chosen) > MOST_SHARERS_IN_FULL and not state.outage:
        focus.paths = [_on_the_channel_only(path, focus.channel) for path in focus.paths]
    return focus


def _on_the_channel_only(path: DrawnPath, channel: Channel) -> DrawnPath:
    """The primaries show why sharing is safe. Many whole backups would only hide them."""
    if path.role == "backup":
        return path._replace(channels=(channel,), tag="")
    return path


def _tag_among(state: RenderState, name: str, path: DrawnPath, lightpaths: int) -> str:
    """The tag of a path that is shown with those of so many `lightpaths`."""
    role = f"{ROLE_NAMES.get(path.role, path.role)} {path.wavelengths_text}"
    if lightpaths > _MOST_TAGGED:
        return ""
    if lightpaths > 1 and state.outage:  # the names are enough, as the key tells the roles
        return name if path.role in ("primary", "lit", "blocked", "broken") else ""
    if lightpaths == 1 and (state.selection.lightpaths or state.outage):
        return role
    return f"{name}: {role}"


def _share_a_wavelength(paths: Iterable[DrawnPath]) -> bool:
    lightpaths_on: dict[int, set[int | None]] = defaultdict(set)
    for path in paths:
        for _, wavelength in path.channels:
            lightpaths_on[wavelength].add(path.lightpath)
    return any(len(lightpaths) > 1 for lightpaths in lightpaths_on.values())


def _tag_every_link(solved: Solved, focus: Focus) -> None:
    """Lightpaths of one colour are told apart by a short name, or else a letter, on each link of their paths."""
    tags: dict[int | None, str] = {i: name_of(solved, i) for i in focus.lightpaths}
    if max(map(len, tags.values())) > LONGEST_TAG_ON_A_LANE:
        tags = dict(zip(focus.lightpaths, ascii_lowercase, strict=False))
    focus.paths = [path._replace(tag=tags[path.lightpath], repeats_tag=True) for path in focus.paths]


def _several(state: RenderState, solved: Solved, lightpaths: Iterable[int]) -> Focus:
    """The paths that carry these lightpaths now, and those that a cut has put out. Many are drawn as ribbons."""
    shown = [i for i in sorted(lightpaths) if state.filters.shows(solved.design.lightpath_by_id[i])]
    are_few = len(shown) <= _MOST_IN_LANES
    focus = Focus(hidden=state.filters.hidden_wavelengths)
    if not are_few and state.display.physical != "lanes":
        focus.form = "ribbons"
    left_out = ("backup",) if are_few else ("backup", "blocked", "broken")
    for i in shown:
        for path in paths_after(solved, state.outage, i, state.filters):
            if path.role not in left_out:
                focus.lightpaths[i] = ""
                focus.paths.append(path._replace(tag=_short_tag(name_of(solved, i), path) if are_few else ""))
    return focus


def _short_tag(name: str, path: DrawnPath) -> str:
    """A dark primary has none. It runs through the cut, which should stay in sight."""
    if path.role == "dark":
        return ""
    if path.role in ("primary", "lit"):
        return f"{name} {path.wavelengths_text}"
    if path.role == "lost":
        return f"{name} is lost"
    return f"{name} {ROLE_NAMES[path.role]}"


def cut_example(state: RenderState, solved: Solved, outage: Outage) -> int | None:
    """The one lightpath that the map draws for cuts that hit many: the busiest of those that fare worst."""
    affected = affected_lightpaths(solved, outage, state.filters)
    if len(affected.worst_hit) <= _MOST_IN_LANES_AFTER_A_CUT or state.display.physical == "lanes":
        return None
    lost_on_the_way = [i for i in affected.lost if i not in outage.ended]
    worst = lost_on_the_way or affected.switched or affected.lost or affected.unprotected

    def load_then_short_backup(i: int) -> tuple[float, int]:
        backup_hops = len(solved.use.backup.get(i, ()))
        return round(solved.design.loads[i], 6), -backup_hops

    return max(worst, key=load_then_short_backup)


def _cut(state: RenderState, solved: Solved, outage: Outage) -> Focus:
    hit = affected_lightpaths(solved, outage, state.filters).worst_hit
    example = cut_example(state, solved, outage)
    if example is None:
        return _several(state, solved, hit)
    focus = _chosen(state, solved, [example])
    focus.lightpaths = dict.fromkeys(hit, "")  # the planes and the logical view have room for all
    return focus


def _unusable_backups(state: RenderState, solved: Solved, ids: list[int]) -> Focus:
    focus = Focus(lightpaths=dict.fromkeys(ids, ""), form="ribbons")
    for i in ids:
        for path in paths_after(solved, state.outage, i, state.filters):
            if path.role in ("broken", "blocked"):
                focus.paths.append(path)
    return focus


def _wavelength(state: RenderState, solved: Solved) -> Focus:
    """All these paths have one colour, so a name or a letter on each link tells them apart."""
    paths = overview(solved, state.filters).paths
    backups = [path.lightpath for path in paths if path.role == "backup"]
    names_are_long = has_long_names(state.network)
    tags_backups = len(backups) <= _MOST_LETTERED
    lettered = []
    if names_are_long:
        lettered += [path.lightpath for path in paths if path.role == "primary"]
    if tags_backups:
        lettered += backups
    letters = dict(zip(dict.fromkeys(lettered), ascii_lowercase, strict=False))
    focus = Focus(hidden=state.filters.hidden_wavelengths)
    for path in paths:
        assert path.lightpath is not None
        focus.lightpaths[path.lightpath] = ""
        tag = letters.get(path.lightpath, "")
        if path.role == "backup" and not tags_backups:
            tag = ""
        elif path.role == "primary" and not names_are_long:
            tag = name_of(solved, path.lightpath)
        focus.paths.append(path._replace(tag=tag, thin=path.role == "backup", repeats_tag=True))
    return focus


def bottleneck_focus(state: RenderState, solved: Solved) -> Focus | None:
    """Only what the reason names: its nodes and links, and the lightpaths at its nodes where those make no tangle."""
    design = solved.design
    reason = design.bottleneck
    focus = Focus()
    if reason:
        focus.tight_nodes = (*reason.sources, *reason.targets)
        focus.tight_links = reason.links
        if not focus.tight_nodes and not focus.tight_links:
            return None
        if reason.kind == "cut":
            focus.cut_links = reason.links

    ids: Iterable[int] = bottleneck_lightpaths(design)
    if focus.tight_links and not focus.tight_nodes:
        fibres = [fibre for link in focus.tight_links for fibre in state.network.link_by_id[link].fibres]
        ids = sorted(solved.use.primaries_hit(fibres))
    focus.lightpaths = {i: "" for i in ids if state.filters.shows(design.lightpath_by_id[i])}

    arrows_may_cross = len(set(focus.tight_nodes)) > 1
    most_arrows = _MOST_CROSSING_ARROWS if arrows_may_cross else _MOST_ARROWS
    if len(focus.lightpaths) <= most_arrows and not focus.tight_links:
        focus.form = "arrows"
    return focus


def _demand(state: RenderState, solved: Solved, demand: Pair) -> Focus:
    """The chains that carry it, hop by hop; if there is only one, with its backups."""
    design = solved.design
    _, destination = demand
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
        if (lightpath.source, lightpath.target) == demand:
            step = "direct"
        else:
            hop_numbers = " or ".join(str(hop) for hop in sorted(hops[i]))
            step = f"hop {hop_numbers}"
        carried = amount_text(state.network, amount)
        focus.lightpaths[i] = f"{step}: {carried}"
        for path in paths_after(solved, state.outage, i, Filters()):
            if path.role == "backup" and len(flows) > 1:
                continue
            focus.paths.append(path._replace(tag=_hop_tag(path, step, carried)))
        if lightpath.target != destination:
            focus.relays.append(lightpath.target)
    return focus


def _hop_tag(path: DrawnPath, step: str, carried: str) -> str:
    """The amount that the path carries or has lost, or else its role."""
    if path.role in ("primary", "lit"):
        return f"{step}, {path.wavelengths_text}: {carried}"
    if path.role == "lost":
        return f"{step}, {path.wavelengths_text}: {carried} lost"
    return f"{step}: {ROLE_NAMES.get(path.role, path.role)}"


def _candidate_routes(network: Network, overlay: WalkthroughOverlay) -> Focus:
    focus = Focus()
    for number, route in enumerate(overlay.routes, 1):
        is_in_network = overlay.source in network.node_by_id and all(link in network.link_by_id for link in route)
        if not route or not is_in_network:
            continue
        fibres = fibres_along(network, overlay.source, route)
        channels = tuple((fibre, number) for fibre in fibres)  # the route's number stands in for a wavelength
        focus.paths.append(DrawnPath(None, "route", channels, f"route {number}"))
        last_link, last_start = fibres[-1]
        focus.ends = [overlay.source, network.link_by_id[last_link].other_end(last_start)]
    return focus
