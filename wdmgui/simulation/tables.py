"""Blocking in words and in tables, for the command and the window alike."""

from collections.abc import Iterable, Sequence

from wdmgui.network.checks import InputError
from wdmgui.network.phrases import arrowed, counted, listed
from wdmgui.network.traffic import Pair
from wdmgui.simulation.curves import Variant
from wdmgui.simulation.estimate import Estimate
from wdmgui.simulation.outcome import REASONS
from wdmgui.simulation.simulator import checked_load

_MOST_LOADS = 50


def parse_loads(text: str) -> tuple[float, ...]:
    """Loads with commas or spaces between them, each once, in rising order."""
    loads = set()
    for word in text.replace(",", " ").split():
        try:
            value = float(word)
        except ValueError:
            raise InputError(f"{word!r} is not a number; give loads such as 20, 40, 60") from None
        loads.add(checked_load(value))
    if len(loads) > _MOST_LOADS:
        raise InputError(f"there are {len(loads)} loads, and at most {_MOST_LOADS} can be simulated at once")
    return tuple(sorted(loads))


def blocking_percent(share: float) -> str:
    """Three significant digits, and never an exponent."""
    digits = f"{100 * share:.3g}"
    if "e" in digits:
        digits = f"{100 * share:.9f}".rstrip("0")
    return f"{digits}%"


def blocking_text(estimate: Estimate) -> str:
    """That none was seen does not mean that none is ever blocked."""
    return blocking_percent(estimate.blocking) if estimate.blocking else "none seen"


def interval_text(estimate: Estimate) -> str:
    if (estimate.blocking_low, estimate.blocking_high) == (0, 1):
        return "too few requests to tell"
    if not estimate.blocking:
        return f"under {blocking_percent(estimate.blocking_high)}"
    return f"{blocking_percent(estimate.blocking_low)} to {blocking_percent(estimate.blocking_high)}"


def unserved_text(unserved: Sequence[Pair]) -> str:
    """Empty where every demand has a route."""
    if not unserved:
        return ""
    names = listed([arrowed(pair) for pair in unserved], most=4)
    return (
        f"Left out, and not counted as blocked: {counted(len(unserved), 'demand')} between islands or beyond "
        f"the reach ({names})."
    )


def blocking_listing(points: Iterable[tuple[Variant, Estimate]]) -> list[list[str | float]]:
    """The table that is saved, with its headings first."""
    rows: list[list[str | float]] = [
        [
            *("erlangs", "blocking", "blocking_low", "blocking_high", "requests"),
            *(reason.replace(" ", "_") for reason in REASONS),
            *("routing", "assignment", "duplex", "converters", "protection"),
        ]
    ]
    for (policy, converters, protection), estimate in points:
        rows.append(
            [
                *(estimate.erlangs, estimate.blocking, estimate.blocking_low, estimate.blocking_high),
                estimate.requests,
                *(estimate.reasons[reason] for reason in REASONS),
                *(policy.routing, policy.assignment, str(policy.duplex).lower(), converters, protection),
            ]
        )
    return rows
