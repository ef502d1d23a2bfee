"""Availability in words and tables."""

import math
from collections.abc import Callable

from wdmgui.design.model import Design
from wdmgui.downtime.causes import MINUTES_IN_A_YEAR
from wdmgui.downtime.result import Availability, Downtime, NewLink
from wdmgui.network.assumptions import FAILURES, Assumptions, assumptions_text
from wdmgui.network.model import Network

_NARROW = 0.05
"""A range that is narrower than this share of its value is shown as one figure."""


def minutes_text(minutes: float) -> str:
    """No more digits than the assumptions can bear."""
    if minutes >= 10:
        return f"{minutes:,.0f}"
    if 0 < minutes < 0.01:
        return "under 0.01"
    return f"{minutes:.2g}"


def range_text(downtime: Downtime) -> str:
    """The minutes alone: "41", or "38 to 45" where the range is wide."""
    low = minutes_text(downtime.low)
    high = minutes_text(downtime.high)
    if low == high or downtime.high - downtime.low <= _NARROW * downtime.high:
        return minutes_text(downtime.middle)
    if downtime.low < 0.01:
        return f"at most {high}"
    return f"{low} to {high}"


def nines_text(downtime: Downtime) -> str:
    """Such as "99.992%, 4 nines". Both are rounded down."""
    if math.isinf(downtime.nines):
        return "100%"
    nines = min(math.floor(downtime.nines + 1e-9), 9)
    decimals = max(0, nines - 1)
    percent = _rounded(100 * (1 - downtime.high / MINUTES_IN_A_YEAR), decimals, math.floor)
    if nines < 2:
        return f"{percent:.0f}%"
    return f"{percent:.{decimals}f}%, {nines} nines"


def downtime_text(downtime: Downtime) -> str:
    return f"{range_text(downtime)} minutes a year (up {nines_text(downtime)})"


def assumed_text(assumptions: Assumptions) -> str:
    return f"Assumed for availability – {assumptions_text(assumptions, FAILURES)}."


def why_down_text(network: Network) -> str:
    if network.settings.protection == "none":
        return "With no protection, every cut takes traffic down until it is repaired."
    if network.settings.protection == "dedicated":
        return (
            "Protection covers one cut at a time. Traffic is down where both paths are cut, or there is no way round."
        )
    return (
        "Protection covers one cut at a time. Traffic is down where both paths are cut, where two backups need one "
        "shared channel, or where there is no way round."
    )


def new_link_text(link: NewLink) -> str:
    saving = f"it could save about {minutes_text(link.minutes_saved)} minutes a year"
    if link.km is None:
        return f"With all links counted as equally long, a new one from {link.a} to {link.b} would help most: {saving}."
    estimate = f"an estimated {link.km:,.0f} km"
    return f"A new link from {link.a} to {link.b}, {estimate}, would help most for its length: {saving}."


def availability_listing(design: Design, availability: Availability) -> list[list[object]]:
    """A header, and a row for each lightpath and each demand. The ranges are rounded outward."""
    rows: list[list[object]] = [["kind", "id", "from", "to", "minutes_low", "minutes_high", "nines"]]
    for lightpath in design.lightpaths:
        figures = _figures(availability.lightpaths[lightpath.id])
        rows.append(["lightpath", lightpath.id, lightpath.source, lightpath.target, *figures])
    for (source, target), downtime in availability.demands.items():
        rows.append(["demand", None, source, target, *_figures(downtime)])
    return rows


def _figures(downtime: Downtime) -> list[float | None]:
    nines = None if math.isinf(downtime.nines) else _rounded(downtime.nines, 2, math.floor)
    return [_rounded(downtime.low, 4, math.floor), _rounded(downtime.high, 4, math.ceil), nines]


def _rounded(value: float, decimals: int, to_whole: Callable[[float], int]) -> float:
    return to_whole(value * 10**decimals) / 10**decimals
