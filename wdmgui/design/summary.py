"""A design's figures, and the same in plain words."""

import math
from collections import Counter
from dataclasses import dataclass

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import ANY_ROUTES, Design
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.wording import gap_text, saving_text, single_failure_text
from wdmgui.network.failures import Failure, failures_to_survive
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
        if use.primaries_hit(failure.fibres) - (use.backup.keys() - use.backups_hit(failure.fibres))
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
