"""Two runs side by side: what differs in their networks, and the figures of each design."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from operator import attrgetter

from wdmgui.design.carry_over import same_question
from wdmgui.design.channels import ChannelUse
from wdmgui.design.text.summary import figures
from wdmgui.design.wording import amount_text
from wdmgui.network.model import Network
from wdmgui.network.phrases import listed, quantity

Difference = tuple[str, tuple[str, str]]
"""A heading, and the two values."""

_SETTING_NAMES = {
    "max_degree": "Tunable transceivers",
    "reach_km": "Reach (km)",
    "min_load": "Minimum load",
    "max_load": "Maximum load",
    "parallel": "Lightpaths per pair",
    "multi_hop": "Multi-hop",
    "transceivers": "Fixed transceivers",
}


def differences(one: Network, other: Network) -> dict[str, tuple[str, str]]:
    """Heading to the two values, for each thing in which the networks differ."""
    ours, theirs = asdict(one.settings), asdict(other.settings)
    found = {
        _SETTING_NAMES.get(name, name.replace("_", " ").capitalize()): (_value(ours[name]), _value(theirs[name]))
        for name in ours
        if ours[name] != theirs[name]
    }
    alike = one.with_settings(**theirs)
    if not same_question(alike, other):
        found.update(_different_members(alike, other))
        found.update(_different_properties(alike, other))
    return found


def _different_members(one: Network, other: Network) -> Iterator[Difference]:
    for heading, here, there in (
        ("Nodes", one.node_by_id, other.node_by_id),
        ("Links", one.link_by_id, other.link_by_id),
    ):
        if here.keys() != there.keys():
            yield heading, (_members(list(here), set(there)), _members(list(there), set(here)))
    if one.traffic != other.traffic:
        ours = amount_text(one, one.traffic.total)
        theirs = amount_text(other, other.traffic.total)
        yield "Traffic", (ours, f"{theirs}, spread differently" if ours == theirs else theirs)


def _different_properties(one: Network, other: Network) -> Iterator[Difference]:
    limits = attrgetter("max_degree", "transmitters", "receivers")
    nodes = [node.id for node in one.nodes if limits(other.node_by_id.get(node.id, node)) != limits(node)]
    links = [link.id for link in one.links if other.link_by_id.get(link.id, link) != link]
    for heading, names in (("Node limits", nodes), ("Link properties", links)):
        if names:
            yield heading, ("", f"differ at {listed(names)}")
    ours, theirs = ([node.id for node in network.nodes if node.converter] for network in (one, other))
    if set(ours) != set(theirs):
        yield "Converters", (listed(ours, most=3) or "none", listed(theirs, most=3) or "none")
    for heading, before, after in (
        ("Pins", one.pinned, other.pinned),
        ("Forbidden pairs", one.forbidden, other.forbidden),
    ):
        if len(before) != len(after):
            yield heading, (f"{len(before):,}", f"{len(after):,}")
        elif Counter(before) != Counter(after):
            yield heading, (f"{len(before):,}", f"{len(after):,}, not the same")


def run_figures(use: ChannelUse) -> dict[str, str]:
    """Heading to figure, with the same headings for every design."""
    design = use.design
    found = figures(use)
    at_risk = "all" if use.network.settings.protection == "none" else f"{len(found.exposed_demands):,}"
    return {
        "Congestion": quantity(design.congestion),
        "Lightpaths": f"{len(design.lightpaths):,}",
        "Lower bound": design.objective.phrase(design.bound),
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
    if value is None:
        return "no limit"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _members(names: list[str], others: set[str]) -> str:
    extra = [name for name in names if name not in others]
    if extra:
        return f"{len(names):,}, with {listed(extra, most=3)}"
    return f"{len(names):,}"
