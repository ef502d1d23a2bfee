"""The figures of each scheme, and the tables that set them side by side."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from statistics import fmean

from wdmgui.design.channels import Channel, channels_of
from wdmgui.design.equipment import equipment
from wdmgui.downtime.result import Downtime
from wdmgui.downtime.wording import range_text
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.model import route_km
from wdmgui.network.phrases import percent, quantity
from wdmgui.schemes.catalogue import IP_RESTORATION, RESTORATION, SCHEMES
from wdmgui.schemes.compare import SchemeResult
from wdmgui.schemes.recovery_time import recovery_time

NO_FIGURE = "–"


@dataclass(frozen=True, kw_only=True)
class SchemeFigures:
    """One scheme's row. The names are the CSV's columns. Lengths and times are over the lightpaths that recover.

    A figure is None where there is nothing to measure, and a length in km where a link has none.
    """

    scheme: str
    spare_channels: int
    wavelengths_used: int
    unprotected: int
    mean_links: float | None
    worst_links: int | None
    mean_km: float | None
    worst_km: float | None
    double_cuts_survived: float | None
    mean_lost_in_double_cut: float | None
    mean_recovery_ms: float | None
    worst_recovery_ms: float | None
    working_channels: int
    borrowed_channels: int
    """The free channels that restoration takes in one failure or another. They count as its equipment."""
    worst_congestion: float | None
    """For IP restoration, after the worst single failure. It is infinite if a demand is left with no chain."""
    transmitters: int
    receivers: int
    channel_km: float
    switch_ports: int
    cost: float
    minutes_low: float | None
    """With `minutes_high`, how long the traffic is down in a year, on average. None until that has been worked out."""
    minutes_high: float | None

    @property
    def downtime(self) -> Downtime | None:
        if self.minutes_low is None or self.minutes_high is None:
            return None
        return Downtime(self.minutes_low, self.minutes_high)

    @property
    def overloaded(self) -> bool:
        """Whether rerouted traffic fails to fit after some cut."""
        return self.worst_congestion is not None and self.worst_congestion > 1 + 1e-9


def scheme_figures(result: SchemeResult, assumptions: Assumptions, downtime: Downtime | None = None) -> SchemeFigures:
    """Quick, so that it can follow every change of the assumptions."""
    use = result.player.use
    paths = [reroute.path for outage in result.outages for reroute in outage.rerouted.values()]
    hops = [len(path.links) for path in paths]
    lengths = []
    if all(link.km is not None for link in use.network.links):
        lengths = [route_km(use.network, path.links) for path in paths]
    times = _recovery_times(result, assumptions)
    borrowed = _borrowed_channels(result)
    needs = equipment(use, result.player.spare_channels | borrowed, assumptions)
    pairs = result.double_cuts
    return SchemeFigures(
        scheme=result.name,
        spare_channels=len(result.player.spare_channels),
        wavelengths_used=needs.wavelengths,
        unprotected=len(result.unprotected),
        mean_links=_mean(hops),
        worst_links=max(hops, default=None),
        mean_km=_mean(lengths),
        worst_km=max(lengths, default=None),
        double_cuts_survived=pairs.survived / pairs.played if pairs.played else None,
        mean_lost_in_double_cut=pairs.lightpaths_lost / pairs.played if pairs.played else None,
        mean_recovery_ms=_mean(times),
        worst_recovery_ms=max(times, default=None),
        working_channels=use.working_channels,
        borrowed_channels=len(borrowed),
        worst_congestion=result.worst_congestion.congestion if result.worst_congestion else None,
        transmitters=needs.transmitters,
        receivers=needs.receivers,
        channel_km=needs.channel_km,
        switch_ports=needs.switch_ports,
        cost=needs.cost,
        minutes_low=downtime.low if downtime else None,
        minutes_high=downtime.high if downtime else None,
    )


def _mean(values: Sequence[float]) -> float | None:
    return fmean(values) if values else None


def _recovery_times(result: SchemeResult, assumptions: Assumptions) -> list[float]:
    if result.name == IP_RESTORATION and result.unprotected:
        return [assumptions.detection_ms + assumptions.ip_rerouting_ms]
    return [recovery_time(result.name, outage, i, assumptions).ms for outage in result.outages for i in outage.rerouted]


def _borrowed_channels(result: SchemeResult) -> set[Channel]:
    if result.name != RESTORATION:
        return set()
    use = result.player.use
    lit: set[Channel] = set()
    for outage in result.outages:
        for i, reroute in outage.rerouted.items():
            lit.update(channels_of(use.network, use.lightpaths[i].source, reroute.path))
    return lit - use.primaries_on.keys()


def scheme_listing(rows: Iterable[SchemeFigures]) -> list[list[object]]:
    """For a CSV file or a workbook: a header, and a row of plain numbers for each scheme."""
    table: list[list[object]] = [[field.name for field in fields(SchemeFigures)]]
    for row in rows:
        table.append([_plain(value) for value in astuple(row)])
    return table


def _plain(value: object) -> object:
    if not isinstance(value, float):
        return value
    return round(value, 6) if math.isfinite(value) else "inf"


def rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def congestion_text(congestion: float) -> str:
    return quantity(congestion) if math.isfinite(congestion) else "traffic cut off"


def side_by_side(rows: Sequence[SchemeFigures]) -> list[list[str]]:
    """For reading: a column for each scheme under its title, and a row for each figure after its label."""
    unit = "km" if any(row.mean_km is not None for row in rows) else "links"
    lines: list[tuple[str, str, Callable]] = [
        ("Working channels", "working_channels", quantity),
        ("Spare channels, reserved", "spare_channels", quantity),
        ("Free channels, borrowed on a cut", "borrowed_channels", quantity),
        ("Wavelengths", "wavelengths_used", quantity),
        ("Lightpaths left unprotected", "unprotected", quantity),
        ("Congestion after the worst cut", "worst_congestion", congestion_text),
        ("Mean recovery (ms)", "mean_recovery_ms", rounded),
        ("Worst recovery (ms)", "worst_recovery_ms", rounded),
        ("Minutes down in a year", "downtime", range_text),
        ("Double cuts that lose no lightpath", "double_cuts_survived", percent),
        (f"Mean path after a cut ({unit})", f"mean_{unit}", rounded),
        (f"Longest path after a cut ({unit})", f"worst_{unit}", rounded),
        ("Transmitters, and as many receivers", "transmitters", quantity),
        ("Channel-km", "channel_km", rounded),
        ("Switch ports", "switch_ports", quantity),
        ("Cost", "cost", rounded),
    ]
    table = [["", *(SCHEMES[row.scheme].title for row in rows)]]
    for label, name, text in lines:
        values = [getattr(row, name) for row in rows]
        if any(value is not None for value in values):
            table.append([label, *(NO_FIGURE if value is None else text(value) for value in values)])
    return table
