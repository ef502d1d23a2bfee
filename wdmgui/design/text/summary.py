"""A design's figures, and the same in plain words."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

from wdmgui.design.channels import ChannelUse
from wdmgui.design.equipment import equipment
from wdmgui.design.model import ANY_ROUTES, Design, Lightpath
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.details import fullest_lightpaths
from wdmgui.design.wording import amount_text, gap_text, single_failure_text, value_text
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import Network, degree_limit, is_router
from wdmgui.network.phrases import arrowed, counted, listed, quantity
from wdmgui.network.settings import objective_of
from wdmgui.network.traffic import Pair

_LONGEST_LIST = 60  # characters
_RIVALS = {
    (False, True): "no design",
    (False, False): "no design on the routes that were tried",
    (True, True): "no design that keeps the pins",
    (True, False): "no design that keeps the pins, on the routes that were tried,",
}
"""What a bound rules out, by whether there are pins and whether it holds for any routes."""


@dataclass(frozen=True)
class Figures:
    """What takes work to find out about a design. The counts of channels are in `ChannelUse`."""

    mean_hops: float
    """Lightpaths crossed per unit of traffic."""
    wavelengths_used: int
    unprotectable: tuple[Failure, ...]
    """Single failures that lose traffic because they split the network. A failed node's own traffic does not count."""
    exposed_demands: tuple[Pair, ...]
    """The demands that those failures lose."""
    relayed: dict[str, float]
    """With node failures: by node, the traffic of other nodes that its failure loses until that is rerouted."""


def figures(use: ChannelUse) -> Figures:
    design = use.design
    player = OutagePlayer(use)
    survival = Survival(use.network)
    carried = sum(flow.amount for flow in design.flows)
    losses: dict[Failure, list[Pair]] = defaultdict(list)
    relayed: dict[str, float] = defaultdict(float)
    for failure in survival.failures:
        if not use.lost_to(failure.fibres):
            continue
        for pair, amount in player.play([failure]).lost_demands.items():
            if failure.kind == "node" and failure.name in pair:
                continue  # a failed node's own traffic
            if failure.kind != "node" or survival.separates(failure, *pair):
                losses[failure].append(pair)
            else:
                relayed[failure.name] += amount
    return Figures(
        mean_hops=sum(design.loads.values()) / carried if carried else 0.0,
        wavelengths_used=len({wavelength for _, wavelength in (*use.primaries_on, *use.backups_on)}),
        unprotectable=tuple(losses),
        exposed_demands=tuple(dict.fromkeys(pair for lost in losses.values() for pair in lost)),
        relayed=dict(relayed),
    )


def proof_text(design: Design, network: Network) -> str:
    """What is proved about the objective, and whether that holds only with the pins."""
    rivals = _RIVALS[bool(network.pinned), design.bound_scope == ANY_ROUTES]
    objective = design.objective
    if design.status == "optimal" and objective.is_count:
        return f"proved optimal: {rivals} has fewer {objective.name}"
    if design.status == "optimal":
        return f"proved optimal: {rivals} has a lower congestion"
    if not design.bound:
        return "not known to be the best"
    return f"{gap_text(design)}: {rivals} can go below {objective.figure(design.bound)}"


def method_text(design: Design) -> str:
    """Which method and solver found the design and its bound. Empty where that is not known."""
    parts = []
    if design.found_by:
        parts.append(f"found by {design.found_by}")
    if design.proved_by and design.status == "optimal":
        parts.append(f"proved by {design.proved_by}")
    elif design.proved_by:
        parts.append(f"bound from {design.proved_by}")
    return "; ".join(parts)


def growth_text(design: Design) -> str:
    if not design.congestion:
        return "there is no traffic to carry"
    if design.congestion > 1 + 1e-9:
        share = 100 / design.congestion
        if share >= 1:
            share = math.floor(share + 1e-9)
        return f"overloaded: fits at {share:.2g}% of this traffic"
    return f"traffic can grow by {math.floor(100 / design.congestion - 100 + 1e-6):,}%"


def parallel_would_help(network: Network, design: Design | None = None) -> bool:
    """Whether to offer parallel lightpaths for a design that is overloaded, or where there is no design.

    A design needs room beside one of its busiest lightpaths, and a bound that no other resource sets. Without a
    design, the traffic must be more than the lightpaths that `parallel` allows can carry.
    """
    settings = network.settings
    if settings.parallel is None or settings.pinned_only:
        return False
    if design is None:
        return objective_of(settings).is_count and _exceeds_pairs(network, settings.parallel * settings.max_load)
    remedies = design.bottleneck.remedies if design.bottleneck and design.status == "optimal" else ()
    if design.congestion <= 1 + 1e-9 or (remedies and "capacity" not in remedies):
        return False
    use = ChannelUse(network, design)
    fullest = (design.lightpath_by_id[i] for i in fullest_lightpaths(design))
    return any(_only_parallel_forbids_a_twin(use, lightpath) for lightpath in fullest)


def _only_parallel_forbids_a_twin(use: ChannelUse, lightpath: Lightpath) -> bool:
    """Its pair has as many lightpaths as it may, while its ends and its fibres have room for one more."""
    network = use.network
    leaving = [other for other in use.design.lightpaths if other.source == lightpath.source]
    entering = [other for other in use.design.lightpaths if other.target == lightpath.target]
    twins = [other for other in leaving if other.target == lightpath.target]
    if len(twins) != network.settings.parallel:
        return False
    for node, kind, ending in ((lightpath.source, "transmitters", leaving), (lightpath.target, "receivers", entering)):
        for limit in (degree_limit(network, node), transceiver_total(network, node, kind)):
            if limit is not None and len(ending) >= limit:
                return False
    taken = Counter(fibre for fibre, _ in use.primaries_on.keys() | use.backups_on.keys())
    fibres = use.primary_route[lightpath.id] + use.backup_route.get(lightpath.id, ())
    return all(taken[fibre] < network.settings.wavelengths for fibre in fibres)


def _exceeds_pairs(network: Network, load_per_pair: float) -> bool:
    most = load_per_pair * network.settings.lightpath_capacity * (1 + 1e-9)
    if not network.settings.multi_hop:
        return any(amount > most for amount in network.traffic.values())
    totals: dict[tuple[int, str], float] = defaultdict(float)
    for pair, amount in network.traffic.items():
        for end in enumerate(pair):
            totals[end] += amount
    others = sum(not is_router(network, node) for node in network.node_by_id) - 1
    return max(totals.values(), default=0.0) > most * others


def summary(use: ChannelUse) -> dict[str, str]:
    """Heading to plain text. Headings that have nothing to say are left out."""
    network = use.network
    design = use.design
    found = figures(use)
    reason = design.bottleneck
    proof = proof_text(design, network)
    congestion = quantity(design.congestion)
    lines = {"Congestion": f"{congestion}, {proof}"}
    if design.objective.is_count:
        lines = {
            "Objective": f"{value_text(design)}, {proof}",
            "Congestion": f"{congestion}, where {quantity(network.settings.max_load)} is allowed",
        }
    lines |= {
        "Room to grow": growth_text(design),
        "Bottleneck": f"{reason.sentence(network.unit)} {reason.advice}".strip() if reason else "",
        "Lightpaths": _lightpaths_text(use, found),
        "Mean hops": f"{found.mean_hops:.2f} lightpaths per unit of traffic" if design.flows else "",
        "Channels": f"{use.working_channels:,} working, {use.spare_channels:,} spare",
        "Equipment": equipment_text(use, network.assumptions) if design.lightpaths else "",
        "Protection": _protection_text(use, found),
        "Relayed": _relayed_text(network, found),
        "Unserved": f"no links join the ends of {_demands_text(design.unserved)}" if design.unserved else "",
        "Method": method_text(design),
    }
    return {heading: text for heading, text in lines.items() if text}


def _lightpaths_text(use: ChannelUse, found: Figures) -> str:
    lightpaths = use.design.lightpaths
    per_pair = Counter((p.source, p.target) for p in lightpaths)
    pairs = len([pair for pair, count in per_pair.items() if count > 1])
    converted = len([path for p in lightpaths for path in p.paths.values() if path.wavelengths])
    parts = [f"{len(lightpaths):,} on {counted(found.wavelengths_used, 'wavelength')}"]
    if use.network.pinned:
        parts.append(f"{len(use.network.pinned):,} pinned")
    if pairs:
        parts.append(f"{counted(pairs, 'pair of nodes has', 'pairs of nodes have')} several")
    if converted:
        parts.append(f"{counted(converted, 'path changes', 'paths change')} wavelength")
    return "; ".join(parts)


def equipment_text(use: ChannelUse, assumptions: Assumptions) -> str:
    needs = equipment(use, use.backups_on.keys(), assumptions)
    return (
        f"it uses {counted(needs.transmitters, 'transmitter')} and as many receivers, {needs.switch_ports:,} switch "
        f"ports and {needs.channel_km:,.0f} channel-km; the assumed prices add up to {quantity(needs.cost)}"
    )


def _protection_text(use: ChannelUse, found: Figures) -> str:
    network, protection = use.network, use.network.settings.protection
    if protection == "none":
        return "none: a cut loses all traffic that crosses it"
    if failures := found.unprotectable:
        kinds = Counter(failure.kind for failure in failures)
        by_name = _if_short([str(failure) for failure in failures])
        places = by_name or listed([counted(count, kind) for kind, count in kinds.items()])
        return (
            f"{protection}; there is no way round {places}, which puts at risk {_demands_text(found.exposed_demands)}"
        )
    survives = f"{protection}; no {single_failure_text(network)} loses any traffic"
    if network.settings.failures != "node":
        return f"{survives}; node failures are not covered"
    if found.relayed:
        return f"{survives} but a failed node's own and what is relayed there"
    return f"{survives} but a failed node's own"


def _relayed_text(network: Network, found: Figures) -> str:
    if not found.relayed:
        return ""
    worst = max(found.relayed, key=found.relayed.__getitem__)
    amount = amount_text(network, found.relayed[worst])
    if len(found.relayed) > 1:
        amount = f"at most {amount}"
    return f"traffic that changes lightpaths at a node must be rerouted if that node fails: {amount}, at node {worst}"


def _demands_text(pairs: tuple[Pair, ...]) -> str:
    names = _if_short([arrowed(pair) for pair in pairs])
    demands = counted(len(pairs), "demand")
    return f"{demands}: {names}" if names else demands


def _if_short(names: list[str]) -> str:
    """The names as a list, or nothing where they would be a wall of text."""
    text = listed(names)
    return text if len(text) <= _LONGEST_LIST else ""
