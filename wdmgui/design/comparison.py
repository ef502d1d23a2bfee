"""Two runs side by side: what differs in their networks, and the figures of each design."""

from collections import Counter
from dataclasses import asdict

from wdmgui.design.carry_over import same_question
from wdmgui.design.channels import ChannelUse
from wdmgui.design.summary import figures
from wdmgui.design.wording import amount_text
from wdmgui.network.model import Network
from wdmgui.network.phrases import listed, quantity

_SETTING_NAMES = {
    "max_degree": "Degree limit",
    "reach_km": "Reach (km)",
    "min_load": "Minimum load",
    "max_load": "Maximum load",
    "parallel": "Lightpaths per pair",
    "multi_hop": "Multi-hop",
    "transceivers": "Transceivers per λ",
}


def differences(one: Network, other: Network) -> dict[str, tuple[str, str]]:
    """Heading to the two values, for each thing in which the networks differ."""
    ours, theirs = asdict(one.settings), asdict(other.settings)
    found = {
        _SETTING_NAMES.get(name, name.replace("_", " ").capitalize()): (_value(ours[name]), _value(theirs[name]))
        for name in ours
        if ours[name] != theirs[name]
    }
    if same_question(one.with_settings(**theirs), other):
        return found
    for heading, here, there in (
        ("Nodes", one.node_by_id, other.node_by_id),
        ("Links", one.link_by_id, other.link_by_id),
    ):
        if here.keys() != there.keys():
            found[heading] = (_members(list(here), set(there)), _members(list(there), set(here)))
    if one.traffic != other.traffic:
        totals = amount_text(one, one.traffic.total), amount_text(other, other.traffic.total)
        found["Traffic"] = totals if totals[0] != totals[1] else (totals[0], f"{totals[1]}, spread differently")
    nodes = [
        node.id
        for node in one.with_settings(**theirs).nodes
        if (twin := other.node_by_id.get(node.id))
        and (node.max_degree, node.transmitters, node.receivers) != (twin.max_degree, twin.transmitters, twin.receivers)
    ]
    links = [link.id for link in one.links if other.link_by_id.get(link.id, link) != link]
    for heading, names in (("Node limits", nodes), ("Link properties", links)):
        if names:
            found[heading] = ("", f"differ at {listed(names)}")
    converters = [[node.id for node in network.nodes if node.converter] for network in (one, other)]
    if set(converters[0]) != set(converters[1]):
        found["Converters"] = (listed(converters[0], most=3) or "none", listed(converters[1], most=3) or "none")
    for heading, before, after in (
        ("Pins", one.pinned, other.pinned),
        ("Forbidden pairs", one.forbidden, other.forbidden),
    ):
        if Counter(before) != Counter(after):
            found[heading] = (f"{len(before):,}", f"{len(after):,}" + ", not the same" * (len(before) == len(after)))
    return found


def run_figures(use: ChannelUse) -> dict[str, str]:
    """Heading to figure, with the same headings for every design."""
    design, found = use.design, figures(use)
    at_risk = "all" if use.network.settings.protection == "none" else f"{len(found.exposed_demands):,}"
    return {
        "Congestion": quantity(design.congestion),
        "Lightpaths": f"{len(design.lightpaths):,}",
        "Lower bound": quantity(design.bound) + " lightpaths" * (design.lightpath_bound is not None),
        "Mean hops": f"{found.mean_hops:.2f}",
        "Wavelengths used": f"{found.wavelengths_used:,}",
        "Working channels": f"{use.working_channels:,}",
        "Spare channels": f"{use.spare_channels:,}",
        "Demands at risk": at_risk,
        "Found by": design.found_by,
        "Bound by": design.proved_by,
    }


def _value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "no limit" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _members(names: list[str], others: set[str]) -> str:
    extra = [name for name in names if name not in others]
    return f"{len(names):,}" + (f", with {listed(extra, most=3)}" if extra else "")
