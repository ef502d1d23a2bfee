"""A design's figures, and the same in plain words."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import ANY_ROUTES, Design
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.wording import gap_text, saving_text, single_failure_text
from wdmgui.network.failures import Failure, failures_to_survive
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import Network, degree_limit, is_router
from wdmgui.network.phrases import arrowed, counted, listed, quantity
from wdmgui.network.traffic import Pair

_LONGEST_LIST = 60  # characters


@dataclass(frozen=True)
class Figures:
    """What takes work to find out about a design. The counts of channels are in `ChannelUse`."""

    mean_hops: float
    """Lightpaths crossed per unit of traffic."""
    wavelengths_used: int
    unprotectable: tuple[Failure, ...]
    """Single failures that lose traffic because they split the network."""
    exposed_demands: tuple[Pair, ...]
    """The demands that those failures lose."""


def figures(use: ChannelUse) -> Figures:
    design, player = use.design, OutagePlayer(use)
    carried = sum(flow.amount for flow in design.flows)
    losses = {
        failure: player.play([failure]).lost_demands
        for failure in failures_to_survive(use.network)
        if use.lost_to(failure.fibres)
    }
    return Figures(
        mean_hops=sum(design.loads.values()) / carried if carried else 0.0,
        wavelengths_used=len({wavelength for _, wavelength in (*use.primaries_on, *use.backups_on)}),
        unprotectable=tuple(losses),
        exposed_demands=tuple(dict.fromkeys(pair for lost in losses.values() for pair in lost)),
    )


def proof_text(design: Design) -> str:
    scope = "any routes" if design.bound_scope == ANY_ROUTES else "the candidate routes"
    if design.status == "optimal":
        return f"proved optimal for {scope}"
    return f"{gap_text(design)}: no design on {scope} is below {quantity(design.lower_bound)}"


def growth_text(design: Design) -> str:
    if not design.congestion:
        return "there is no traffic to carry"
    if design.congestion > 1 + 1e-9:
        share = 100 / design.congestion
        return f"overloaded: fits at {math.floor(share + 1e-9) if share >= 1 else f'{share:.2g}'}% of this traffic"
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
        return settings.objective == "lightpaths" and _exceeds_pairs(network, settings.parallel * settings.max_load)
    remedies = design.bottleneck.remedies if design.bottleneck and design.status == "optimal" else ()
    if design.congestion <= 1 + 1e-9 or (remedies and "capacity" not in remedies):
        return False
    use, top = ChannelUse(network, design), max(design.loads.values())
    pairs = Counter((p.source, p.target) for p in design.lightpaths)
    starts, ends = Counter(p.source for p in design.lightpaths), Counter(p.target for p in design.lightpaths)
    lit = Counter(fibre for fibre, _ in use.primaries_on.keys() | use.backups_on.keys())

    def has_room(node: str, kind: str, count: int) -> bool:
        limits = (degree_limit(network, node), transceiver_total(network, node, kind))
        return all(limit is None or count < limit for limit in limits)

    return any(
        pairs[p.source, p.target] >= settings.parallel
        and has_room(p.source, "transmitters", starts[p.source])
        and has_room(p.target, "receivers", ends[p.target])
        and all(lit[f] < settings.wavelengths for f in use.primary_route[p.id] + use.backup_route.get(p.id, ()))
        for p in design.lightpaths
        if design.loads[p.id] >= top * (1 - 1e-6)
    )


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
    design, found, reason = use.design, figures(use), use.design.bottleneck
    channels = f"{use.working_channels:,} working, {use.spare_channels:,} spare"
    lines = {
        "Congestion": f"{quantity(design.congestion)}, {proof_text(design)}",
        "Room to grow": growth_text(design),
        "Bottleneck": f"{reason.sentence(use.network.unit)} {reason.advice}".strip() if reason else "",
        "Lightpaths": f"{len(design.lightpaths):,} on {counted(found.wavelengths_used, 'wavelength')}",
        "Mean hops": f"{found.mean_hops:.2f} lightpaths per unit of traffic" if design.flows else "",
        "Channels": channels + (f"; {saving_text(use.channels_saved)}" if use.channels_saved else ""),
        "Protection": _protection_text(use, found),
        "Unserved": f"no links join the ends of {_demands_text(design.unserved)}" if design.unserved else "",
    }
    return {heading: text for heading, text in lines.items() if text}


def _protection_text(use: ChannelUse, found: Figures) -> str:
    protection = use.network.settings.protection
    if protection == "none":
        return "none: a cut loses all traffic that crosses it"
    if not found.unprotectable:
        return f"{protection}; no {single_failure_text(use.network)} loses any traffic; node failures are not covered"
    failures = found.unprotectable
    places = _if_short([str(failure) for failure in failures]) or listed(
        [counted(count, kind) for kind, count in Counter(failure.kind for failure in failures).items()]
    )
    return f"{protection}; there is no way round {places}, which puts at risk {_demands_text(found.exposed_demands)}"


def _demands_text(pairs: tuple[Pair, ...]) -> str:
    names = _if_short([arrowed(pair) for pair in pairs])
    return counted(len(pairs), "demand") + (f": {names}" if names else "")


def _if_short(names: list[str]) -> str:
    """The names as a list, or nothing where they would be a wall of text."""
    text = listed(names)
    return text if len(text) <= _LONGEST_LIST else ""
