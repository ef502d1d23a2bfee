"""The figures behind the estimates of availability, recovery time and cost. They never change a design."""

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from wdmgui.network import checks
from wdmgui.network.phrases import quantity

FAILURES = "Failures"
RECOVERY = "Recovery time"
PRICES = "Prices"
LARGEST = 1e9


class Assumption(NamedTuple):
    """How a field of `Assumptions` is shown."""

    name: str
    label: str
    unit: str
    groups: tuple[str, ...]
    """The estimates that rest on it."""


def _assumed(default: float, label: str, unit: str, *groups: str) -> Any:
    return field(default=default, metadata={"shown": (label, unit, groups)})


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """The defaults are round figures, not measurements. Prices are in any one currency."""

    cuts_per_1000_km: float = _assumed(2.0, "Cuts", "a year per 1,000 km", FAILURES)
    repair_hours: float = _assumed(12.0, "A repair", "hours", FAILURES)
    duct_km: float = _assumed(10.0, "A shared duct", "km", FAILURES)
    node_failures_per_year: float = _assumed(0.0, "Failures of a node", "a year", FAILURES)
    unknown_link_km: float = _assumed(100.0, "A link with no length", "km", FAILURES, RECOVERY)

    detection_ms: float = _assumed(1.0, "Detection", "ms", RECOVERY)
    signalling_us_per_km: float = _assumed(5.0, "Signalling", "µs per km", RECOVERY)
    switch_ms: float = _assumed(5.0, "Setting a switch", "ms", RECOVERY)
    search_ms: float = _assumed(50.0, "Searching for a path", "ms", RECOVERY)
    ip_rerouting_ms: float = _assumed(1000.0, "Rerouting by IP", "ms", RECOVERY)

    transceiver_price: float = _assumed(10.0, "A transmitter or a receiver", "each", PRICES)
    port_price: float = _assumed(1.0, "A switch port", "each", PRICES)
    channel_price: float = _assumed(1.0, "A channel", "per 100 km", PRICES)
    wavelength_price: float = _assumed(20.0, "A wavelength", "for the whole network", PRICES)

    def __post_init__(self) -> None:
        checks.settle(self, **{name: checks.number(value, name, 0, LARGEST) for name, value in vars(self).items()})


def assumptions_in(*groups: str) -> list[Assumption]:
    every = [Assumption(each.name, *each.metadata["shown"]) for each in fields(Assumptions)]
    return [assumption for assumption in every if not set(groups).isdisjoint(assumption.groups)]


def assumed_values(assumptions: Assumptions, group: str) -> tuple[float, ...]:
    """To tell whether a change of the assumptions affects one estimate."""
    return tuple(getattr(assumptions, assumption.name) for assumption in assumptions_in(group))


def assumed_km(km: float | None, assumptions: Assumptions) -> float:
    """The length that counts for a link, which may state none."""
    return assumptions.unknown_link_km if km is None else km


def assumptions_text(assumptions: Assumptions, group: str) -> str:
    """Such as "detection: 1 ms; signalling: 5 µs per km"."""
    parts = []
    for name, label, unit, _ in assumptions_in(group):
        parts.append(f"{label[0].lower()}{label[1:]}: {quantity(getattr(assumptions, name))} {unit}")
    return "; ".join(parts)
