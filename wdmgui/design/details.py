"""The text of the details panel: one lightpath, link, node or demand of a design."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.wording import amount_text, ends_text, fibre_text, route_text, share_text, single_failure_text
from wdmgui.network.model import TRANSCEIVER_KINDS, Fibre, degree_limit, transceiver_limit
from wdmgui.network.phrases import arrowed, counted, listed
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
    lightpath, load = design.lightpath_by_id[lightpath_id], design.loads[lightpath_id]
    demands = {(flow.source, flow.target) for flow in design.flows if lightpath_id in flow.lightpaths}
    fullness = f"{share_text(load, network.settings.lightpath_capacity)} of capacity"
    loads = [Line(f"{amount_text(network, load)} from {counted(len(demands), 'demand')}: {fullness}.")]
    if lightpath_id in fullest_lightpaths(design):
        loads.append(Line("No lightpath is fuller, so this load is the congestion."))
    sections = {
        "Primary": [_path_line(use, lightpath, lightpath.primary)],
        "Backup": _backup_lines(use, lightpath),
        "Load": loads,
    }
    if lightpath.backup:
        sections["Sharing"] = _sharing_lines(use, lightpath)
    return Details(f"Lightpath {lightpath.id}: {ends_text(lightpath)}", sections)


def lightpaths_details(use: ChannelUse, ids: Collection[int]) -> Details:
    design = use.design
    lines = [
        Line(f"{ends_text(p)}: {amount_text(use.network, design.loads[p.id])}", p.primary.wavelength, (p.id,))
        for p in design.lightpaths
        if p.id in ids
    ]
    sections = {"Loads": _capped(lines)}
    together = [
        Line(f"{fibre_text(use.network, fibre)}, by {counted(len(ours), 'backup')}", k, ours)
        for (fibre, k), backups in use.backups_on.items()
        if len(ours := tuple(i for i in backups if i in ids)) > 1
    ]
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
    degree = f"{len(leaving)} out and {len(entering)} in" + ("." if limit is None else f"; the limit is {limit}.")
    sections = {"Lightpaths": [Line(degree)]}
    if relayed:
        sections["Lightpaths"].append(Line(f"It relays {amount_text(network, relayed)} from one to the next."))
    for kind, lightpaths in zip(TRANSCEIVER_KINDS, (leaving, entering), strict=True):
        sections[kind.capitalize()] = _capped(_transceiver_lines(use, node, kind, lightpaths)) or [Line("None in use.")]
    return Details(f"Node {node}", sections)


def demand_details(use: ChannelUse, pair: Pair) -> Details:
    network, design = use.network, use.design
    title, amount = f"Demand {arrowed(pair)}", network.traffic.get(pair, 0.0)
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
    ours, theirs = (set(use.design.lightpath_by_id[i].primary.links) for i in (one, other))
    common = "link" if ours.isdisjoint(theirs) else "fibre"
    grouped = any(network.link_by_id[link].risk_groups for link in ours | theirs)
    return f"the primaries have no {common}{' or risk group' if grouped else ''} in common"


def channel_line(use: ChannelUse, fibre: Fibre, k: int) -> Line | None:
    """Who uses a channel; None where it is free."""
    by_id = use.design.lightpath_by_id
    if primaries := use.primaries_on.get((fibre, k)):
        return Line(f"Primary of {ends_text(by_id[primaries[0]])}", k, tuple(primaries))
    if backups := use.backups_on.get((fibre, k)):
        names = listed([ends_text(by_id[i]) for i in backups])
        role = "Backup of" if len(backups) == 1 else f"Shared by {len(backups)} backups:"
        return Line(f"{role} {names}", k, tuple(backups))
    return None


def _path_line(use: ChannelUse, lightpath: Lightpath, path: OpticalPath) -> Line:
    lengths = [use.network.link_by_id[link].km for link in path.links]
    km = "" if None in lengths else f", {sum(filter(None, lengths)):,.0f} km"
    route = route_text(use.network, lightpath.source, path.links)
    return Line(f"{route} ({counted(len(path.links), 'link')}{km})", path.wavelength)


def _backup_lines(use: ChannelUse, lightpath: Lightpath) -> list[Line]:
    if not lightpath.backup:
        unprotected = use.network.settings.protection == "none"
        return [Line("None: protection is off." if unprotected else "None: there is no other way to go.")]
    lines = [_path_line(use, lightpath, lightpath.backup)]
    if both := [link for link in lightpath.primary.links if link in lightpath.backup.links]:
        lines.append(Line(f"Both paths cross {listed(both)}."))
    return lines


def _sharing_lines(use: ChannelUse, lightpath: Lightpath) -> list[Line]:
    if use.network.settings.protection == "dedicated":
        return [Line("None: protection is dedicated, so the backup's channels are its own.")]
    sharers = use.sharers(lightpath.id)
    if not sharers:
        return [Line("No other backup uses its channels.")]
    lines, ours = [], set(use.backup[lightpath.id])
    for i in sharers:
        common = counted(len(ours.intersection(use.backup[i])), "channel")
        lines.append(Line(f"{ends_text(use.design.lightpath_by_id[i])}, on {common}", None, (lightpath.id, i)))
    # "No fibre in common" holds for every sharer if it is the reason for any, and sorts first.
    reason = min(why_sharing_is_safe(use, lightpath.id, i) for i in sharers)
    safe = Line(f"That is safe: in each pair {reason}, so no {single_failure_text(use.network)} needs both backups.")
    return [Line(f"It shares with the {'backups' if len(lines) > 1 else 'backup'} of:"), *_capped(lines), safe]


def _channel_lines(use: ChannelUse, fibre: Fibre) -> list[Line]:
    lines = (channel_line(use, fibre, k) for k in range(1, use.network.settings.wavelengths + 1))
    return [line for line in lines if line]


def _transceiver_lines(use: ChannelUse, node: str, kind: str, lightpaths: Sequence[Lightpath]) -> list[Line]:
    working = Counter(p.primary.wavelength for p in lightpaths)
    standing_by = Counter(p.backup.wavelength for p in lightpaths if p.backup)
    lines = []
    for k in sorted(working | standing_by):
        limit = transceiver_limit(use.network, node, kind, k)
        text = f"{working[k]} in use" if limit is None else f"{working[k]} of {limit} in use"
        if standing_by[k]:
            text += f", on call for {counted(standing_by[k], 'backup')}"
        users = (p.id for p in lightpaths if k in (p.primary.wavelength, p.backup and p.backup.wavelength))
        lines.append(Line(text, k, tuple(users)))
    return lines


def _capped(lines: list[Line]) -> list[Line]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], Line(f"and {len(lines) - _MOST_LINES + 1:,} more")]
