"""The text of the details panel: one lightpath, link, node or demand of a design."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.text.long_backups import why_backup_is_long
from wdmgui.design.wording import (
    amount_text,
    ends_text,
    fibre_text,
    lightpath_names,
    nodes_along,
    route_text,
    share_text,
    single_failure_text,
)
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import TRANSCEIVER_KINDS, Fibre, degree_limit, is_router
from wdmgui.network.phrases import arrowed, counted, listed, named
from wdmgui.network.traffic import Pair

_MOST_LINES = 24


@dataclass(frozen=True)
class Line:
    """One line of plain text, the wavelength that it is about, and the lightpaths that it speaks of."""

    text: str
    wavelength: int | None = None
    lightpaths: tuple[int, ...] = ()


@dataclass(frozen=True)
class Details:
    """A title, and lines of text under their headings."""

    title: str
    sections: dict[str, list[Line]]


def lightpath_details(use: ChannelUse, lightpath_id: int) -> Details:
    network, design = use.network, use.design
    lightpath = design.lightpath_by_id[lightpath_id]
    load = design.loads[lightpath_id]
    demands = {(flow.source, flow.target) for flow in design.flows if lightpath_id in flow.lightpaths}
    fullness = f"{share_text(load, network.settings.lightpath_capacity)} of capacity"
    loads = [Line(f"{amount_text(network, load)} from {counted(len(demands), 'demand')}: {fullness}.")]
    if lightpath_id in fullest_lightpaths(design):
        loads.append(Line("No lightpath is fuller, so this load is the congestion."))
    sections = {
        "Primary": _path_lines(use, lightpath, lightpath.primary),
        "Backup": _backup_lines(use, lightpath),
        "Load": loads,
    }
    ends = (lightpath.source, lightpath.target)
    twins = [p.id for p in design.lightpaths if (p.source, p.target) == ends and p is not lightpath]
    if twins:
        text = f"It runs in parallel with {named('lightpath', list(map(str, twins)))}."
        loads.append(Line(text, None, (lightpath_id, *twins)))
    if lightpath.backup:
        sections["Sharing"] = _sharing_lines(use, lightpath)
    return Details(f"Lightpath {lightpath.id}: {ends_text(lightpath)}", sections)


def lightpaths_details(use: ChannelUse, ids: Collection[int]) -> Details:
    design = use.design
    names = lightpath_names(use.design.lightpath_by_id)
    lines = [
        Line(f"{names[p.id]}: {amount_text(use.network, design.loads[p.id])}", p.primary.wavelength, (p.id,))
        for p in design.lightpaths
        if p.id in ids
    ]
    sections = {"Loads": _capped(lines)}
    together = []
    for (fibre, k), backups in use.backups_on.items():
        ours = tuple(i for i in backups if i in ids)
        if len(ours) > 1:
            sharers = counted(len(backups), "backup")
            if len(ours) < len(backups):
                sharers += f", {len(ours)} of them selected"
            together.append(Line(f"{fibre_text(use.network, fibre)}, by {sharers}", k, ours))
    if together:
        sections["Channels that they share"] = _capped(together)
    return Details(counted(len(ids), "lightpath"), sections)


def link_details(use: ChannelUse, link_id: str) -> Details:
    sections = {}
    for fibre in use.network.link_by_id[link_id].fibres:
        lines = _channel_lines(use, fibre)
        heading = f"{fibre_text(use.network, fibre)}: {len(lines)} of {use.network.settings.wavelengths} channels"
        sections[heading] = _capped(lines) or [Line("Every channel is free.")]
    return Details(f"Link {link_id}", sections)


def node_details(use: ChannelUse, node: str) -> Details:
    network, design = use.network, use.design
    leaving = [p for p in design.lightpaths if p.source == node]
    entering = [p for p in design.lightpaths if p.target == node]
    ids = {p.id for p in entering}
    relayed = sum(flow.amount for flow in design.flows if not ids.isdisjoint(flow.lightpaths[:-1]))
    limit = degree_limit(network, node)
    if is_router(network, node):
        about = [Line("None start or end here: it is a router, which light only passes through.")]
    elif limit is None:
        about = [Line(f"{len(leaving)} out and {len(entering)} in.")]
    else:
        about = [Line(f"{len(leaving)} out and {len(entering)} in; the limit is {limit}.")]
    if relayed:
        about.append(Line(f"It relays {amount_text(network, relayed)} from one to the next."))
    if network.node_by_id[node].converter:
        about.append(_converter_line(use, node))
    sections = {"Lightpaths": about}
    for title, kind, lightpaths in zip(
        ("Sends to", "Receives from"), TRANSCEIVER_KINDS, (leaving, entering), strict=True
    ):
        if lightpaths:
            sections[title] = _capped([_far_end_line(use, node, p) for p in lightpaths])
            sections[title].append(Line(_transceivers_text(use, node, kind, lightpaths)))
    return Details(f"Node {node}", sections)


def demand_details(use: ChannelUse, pair: Pair) -> Details:
    network, design = use.network, use.design
    title = f"Demand {arrowed(pair)}"
    amount = network.traffic.get(pair, 0.0)
    flows = sorted((f for f in design.flows if (f.source, f.target) == pair), key=lambda f: -f.amount)
    if not flows:
        text = f"{amount_text(network, amount)}, unserved: no links join these nodes." if amount else "None."
        return Details(title, {"Traffic": [Line(text)]})
    sections = {"Traffic": [Line(f"{amount_text(network, amount)} in {counted(len(flows), 'flow')}.")]}
    for number, flow in enumerate(flows, 1):
        hops = (design.lightpath_by_id[i] for i in flow.lightpaths)
        sections[f"Flow {number}: {amount_text(network, flow.amount)}"] = [
            Line(f"Hop {hop}: {ends_text(p)}, lightpath {p.id}", p.primary.wavelength, (p.id,))
            for hop, p in enumerate(hops, 1)
        ]
    return Details(title, sections)


def fullest_lightpaths(design: Design) -> frozenset[int]:
    """The ids of the lightpaths whose load is the congestion."""
    least = max(design.loads.values(), default=0.0) * (1 - 1e-6)
    return frozenset(i for i, load in design.loads.items() if load >= least)


def why_sharing_is_safe(use: ChannelUse, one: int, other: int) -> str:
    """Why the backups of these two lightpaths are never needed at once."""
    network = use.network
    pair = [use.design.lightpath_by_id[i] for i in (one, other)]
    ours, theirs = (set(p.primary.links) for p in pair)
    transit = [set(nodes_along(network, p.source, p.primary.links)[1:-1]) for p in pair]
    if set(use.primary_route[one]) & set(use.primary_route[other]) or (
        network.settings.failures == "node" and transit[0] & transit[1]
    ):
        return "the primaries meet only where a failure would take a backup too"
    common = "link" if ours.isdisjoint(theirs) else "fibre"
    kinds = [common]
    if network.settings.failures == "node":  # a lightpath that ends at a dead node leaves its backup dark
        kinds.append("transit node")
    if any(network.link_by_id[link].risk_groups for link in ours | theirs):
        kinds.append("risk group")
    return f"the primaries have no {listed(kinds, 'or')} in common"


def channel_line(use: ChannelUse, fibre: Fibre, k: int) -> Line | None:
    """Who uses a channel; None where it is free."""
    if primaries := use.primaries_on.get((fibre, k)):
        return Line(f"Primary of {_name(use.design, primaries[0])}", k, tuple(primaries))
    if backups := use.backups_on.get((fibre, k)):
        names = listed([_name(use.design, i) for i in backups])
        role = "Backup of" if len(backups) == 1 else f"Shared by {len(backups)} backups:"
        return Line(f"{role} {names}", k, tuple(backups))
    return None


def along_text(path: OpticalPath) -> str:
    """A path's wavelengths in order: "λ1", or "λ1→λ3" where it converts."""
    return "→".join(f"λ{k}" for k in wavelengths_along(path))


def wavelengths_along(path: OpticalPath) -> list[int]:
    return [k for k, _ in groupby(path.link_wavelengths)]


def _name(design: Design, lightpath_id: int) -> str:
    """Its ends, and its number where a parallel lightpath has the same."""
    one = design.lightpath_by_id[lightpath_id]
    twins = [p for p in design.lightpaths if p.source == one.source and p.target == one.target]
    return lightpath_names({p.id: p for p in twins})[lightpath_id]


def _conversions(use: ChannelUse, lightpath: Lightpath, path: OpticalPath) -> list[tuple[str, int]]:
    """Each node at which the path changes wavelength, and the wavelength that it leaves on."""
    if not path.wavelengths:
        return []
    between = nodes_along(use.network, lightpath.source, path.links)[1:-1]
    return [(node, new) for node, (old, new) in zip(between, pairwise(path.wavelengths), strict=True) if old != new]


def _path_lines(use: ChannelUse, lightpath: Lightpath, path: OpticalPath) -> list[Line]:
    lengths = [use.network.link_by_id[link].km for link in path.links]
    km = "" if None in lengths else f", {sum(filter(None, lengths)):,.0f} km"
    route = route_text(use.network, lightpath.source, path.links)
    changes = [Line(f"from the converter at {node} on", k) for node, k in _conversions(use, lightpath, path)]
    return [Line(f"{route} ({counted(len(path.links), 'link')}{km})", path.wavelength), *changes]


def _backup_lines(use: ChannelUse, lightpath: Lightpath) -> list[Line]:
    if not lightpath.backup:
        unprotected = use.network.settings.protection == "none"
        return [Line("None: protection is off." if unprotected else "None: there is no other way to go.")]
    lines = _path_lines(use, lightpath, lightpath.backup)
    if both := [link for link in lightpath.primary.links if link in lightpath.backup.links]:
        lines.append(Line(f"Both paths cross {listed(both)}."))
    if why := why_backup_is_long(use, lightpath):
        lines.append(Line(why))
    return lines


def _sharing_lines(use: ChannelUse, lightpath: Lightpath) -> list[Line]:
    if use.network.settings.protection == "dedicated":
        return [Line("None: protection is dedicated, so the backup's channels are its own.")]
    sharers = use.sharers(lightpath.id)
    if not sharers:
        return [Line("No other backup uses its channels.")]
    lines = []
    ours = set(use.backup[lightpath.id])
    for i in sharers:
        common = counted(len(ours.intersection(use.backup[i])), "channel")
        lines.append(Line(f"{_name(use.design, i)}, on {common}", None, (lightpath.id, i)))
    reasons = {why_sharing_is_safe(use, lightpath.id, i) for i in sharers}
    # The weakest reason holds for every pair: "meet only", and then "no fibre", which sorts before "no link".
    reason = next((reason for reason in reasons if "meet only" in reason), min(reasons))
    safe = Line(f"That is safe: in each pair {reason}, so no {single_failure_text(use.network)} needs both backups.")
    opening = "It shares with the backups of:" if len(lines) > 1 else "It shares with the backup of:"
    return [Line(opening), *_capped(lines), safe]


def _channel_lines(use: ChannelUse, fibre: Fibre) -> list[Line]:
    lines = (channel_line(use, fibre, k) for k in range(1, use.network.settings.wavelengths + 1))
    return [line for line in lines if line]


def _far_end_line(use: ChannelUse, node: str, lightpath: Lightpath) -> Line:
    sends = lightpath.source == node
    load = amount_text(use.network, use.design.loads[lightpath.id])
    k = lightpath.primary.link_wavelengths[0 if sends else -1]
    far_end = lightpath.target if sends else lightpath.source
    return Line(f"{far_end}: {load}", k, (lightpath.id,))


def _transceivers_text(use: ChannelUse, node: str, kind: str, lightpaths: Sequence[Lightpath]) -> str:
    total = transceiver_total(use.network, node, kind)
    if total is None:
        return f"That takes {counted(len(lightpaths), kind[:-1])}; there is no limit."
    return f"That takes {len(lightpaths)} of its {counted(total, kind[:-1])}, over all wavelengths."


def _converter_line(use: ChannelUse, node: str) -> Line:
    ids = []
    for lightpath in use.design.lightpaths:
        for path in lightpath.paths.values():
            if node in dict(_conversions(use, lightpath, path)):
                ids.append(lightpath.id)
    if not ids:
        return Line("No path needs its converter.")
    text = f"Its converter changes the wavelength of {counted(len(ids), 'path')}."
    return Line(text, None, tuple(dict.fromkeys(ids)))


def _capped(lines: list[Line]) -> list[Line]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], Line(f"and {len(lines) - _MOST_LINES + 1:,} more")]
