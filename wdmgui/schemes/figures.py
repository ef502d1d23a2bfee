"""The figures of each scheme, and the table that sets them side by side."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import astuple, dataclass, fields
from itertools import takewhile
from statistics import fmean
from typing import NamedTuple

from wdmgui.design.model import Design, Lightpath
from wdmgui.network import checks
from wdmgui.network.failures import Failure
from wdmgui.network.model import Network, fibres_along, route_km
from wdmgui.network.phrases import counted, percent, quantity
from wdmgui.schemes.compare import compare_schemes, cuts_among
from wdmgui.schemes.model import DEDICATED_PATH, RESTORATION, SCHEMES, SHARED_LINK, Reroute, SchemeResult

LARGEST_CONSTANT = 1e9


@dataclass(frozen=True, kw_only=True)
class RecoveryConstants:
    """What the estimate of recovery time is made from. The defaults are round figures, not measurements."""

    detection_ms: float = 1.0
    signalling_us_per_km: float = 5.0
    switch_ms: float = 5.0
    search_ms: float = 50.0
    unknown_link_km: float = 100.0

    def __post_init__(self) -> None:
        checked = {name: checks.number(value, name, 0, LARGEST_CONSTANT) for name, value in vars(self).items()}
        checks.settle(self, **checked)


CONSTANT_LABELS = {
    "detection_ms": ("Detection", "ms"),
    "signalling_us_per_km": ("Signalling", "µs per km"),
    "switch_ms": ("Switch set-up", "ms"),
    "search_ms": ("Path search", "ms"),
    "unknown_link_km": ("A link with no length", "km"),
}


@dataclass(frozen=True)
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


class RecoveryTime(NamedTuple):
    """How long one lightpath is dark, and the parts of that in which schemes differ."""

    ms: float = 0.0
    alarm_ms: float = 0.0
    """For word of the cut to reach the source."""
    search_ms: float = 0.0
    travel_ms: float = 0.0
    switches: int = 0
    """Those that are set one after another."""


def recovery_time(
    network: Network, name: str, lightpath: Lightpath, failure: Failure, reroute: Reroute, constants: RecoveryConstants
) -> RecoveryTime:
    """An estimate from the constants.

    With a path scheme, word of the cut first travels back to the source. A dedicated backup is set up already, so
    the ends switch and the light crosses it. Any other detour takes a message there and back, which sets each of its
    switches in turn. Restoration must search first.
    """

    def travel_ms(links: Iterable[str]) -> float:
        lengths = (network.link_by_id[link].km for link in links)
        total = sum(constants.unknown_link_km if km is None else km for km in lengths)
        return total * constants.signalling_us_per_km / 1000

    route = fibres_along(network, lightpath.source, lightpath.primary.links)
    alarm = travel_ms(link for link, _ in takewhile(lambda fibre: fibre not in failure.fibres, route))
    alarm, search = alarm * (name != SHARED_LINK), constants.search_ms * (name == RESTORATION)
    set_ups = [(2 * travel_ms(path.links), len(path.links) + 1) for _, path in reroute.detours]
    if name == DEDICATED_PATH:
        set_ups = [(travel_ms(reroute.path.links), 1)]
    travel, switches = max(set_ups, key=lambda each: each[0] + each[1] * constants.switch_ms)
    total = constants.detection_ms + alarm + search + travel + switches * constants.switch_ms
    return RecoveryTime(total, alarm, search, travel, switches)


def scheme_figures(
    network: Network, design: Design, results: Mapping[str, SchemeResult], constants: RecoveryConstants
) -> list[SchemeFigures]:
    """Quick, so that it can follow every change of the constants."""
    return [_figures(network, design, result, constants) for result in results.values()]


def send_comparison(_report: object, network: Network, design: Design, constants: RecoveryConstants) -> object:
    results = compare_schemes(network, design)
    return results, scheme_figures(network, design, results, constants)


def _figures(network: Network, design: Design, result: SchemeResult, constants: RecoveryConstants) -> SchemeFigures:
    recovered = [
        (design.lightpath_by_id[i], failure, reroute)
        for failure, recovery in result.recoveries.items()
        for i, reroute in recovery.rerouted.items()
    ]
    paths = [reroute.path for *_, reroute in recovered]
    hops = [len(path.links) for path in paths]
    measured = all(link.km is not None for link in network.links)
    lengths = [route_km(network, path.links) for path in paths if measured]
    times = [recovery_time(network, result.name, *each, constants).ms for each in recovered]
    lit = {k for path in (*paths, *(p.primary for p in design.lightpaths)) for k in path.link_wavelengths}
    pairs = result.double_cuts
    return SchemeFigures(
        scheme=result.name,
        spare_channels=len(result.scheme.spare_channels),
        wavelengths_used=len(lit | {k for _, k in result.scheme.spare_channels}),
        unprotected=len(result.unprotected),
        mean_links=fmean(hops) if hops else None,
        worst_links=max(hops, default=None),
        mean_km=fmean(lengths) if lengths else None,
        worst_km=max(lengths, default=None),
        double_cuts_survived=result.double_cuts_survived / pairs if pairs else None,
        mean_lost_in_double_cut=result.double_cut_losses / pairs if pairs else None,
        mean_recovery_ms=fmean(times) if times else None,
        worst_recovery_ms=max(times, default=None),
    )


def listing(rows: Iterable[SchemeFigures]) -> list[list[object]]:
    """For a CSV file: a header, and a row of plain numbers for each scheme."""
    values = ([round(value, 6) if isinstance(value, float) else value for value in astuple(row)] for row in rows)
    return [[field.name for field in fields(SchemeFigures)], *values]


def rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def side_by_side(rows: list[SchemeFigures]) -> list[list[str]]:
    """For reading: a column for each scheme under its title, and a row for each figure after its label."""
    unit = "km" if any(row.mean_km is not None for row in rows) else "links"
    lines: list[tuple[str, str, Callable[[float], str]]] = [
        ("Spare channels", "spare_channels", quantity),
        ("Wavelengths used", "wavelengths_used", quantity),
        ("Lightpaths unprotected", "unprotected", quantity),
        (f"Mean path after a cut ({unit})", f"mean_{unit}", rounded),
        (f"Worst path after a cut ({unit})", f"worst_{unit}", rounded),
        ("Double cuts survived", "double_cuts_survived", percent),
        ("Mean lost in a double cut", "mean_lost_in_double_cut", rounded),
        ("Mean recovery (ms)", "mean_recovery_ms", rounded),
        ("Worst recovery (ms)", "worst_recovery_ms", rounded),
    ]
    table = [["", *(SCHEMES[row.scheme].title for row in rows)]]
    for label, field, text in lines:
        table.append([label, *("–" if (value := getattr(row, field)) is None else text(value) for row in rows)])
    return table


def footnotes(network: Network, results: Mapping[str, SchemeResult], constants: RecoveryConstants | None) -> list[str]:
    """What a reader must know to take the table rightly. `constants` is None where they are on show already."""
    result = results[RESTORATION]
    pairs = math.comb(len(cuts_among(list(result.recoveries))), 2)
    played = counted(pairs, "pair") if result.double_cuts == pairs else f"{result.double_cuts:,} of the {pairs:,} pairs"
    measured = all(link.km is not None for link in network.links)
    stated = [
        f"{label.lower()} {quantity(getattr(constants, name))} {unit}"
        for name, (label, unit) in CONSTANT_LABELS.items()
        if constants and (name != "unknown_link_km" or not measured)
    ]
    notes = [
        "All four keep this design's primaries and choose backups afresh, so their spare channels can differ from its "
        "own. A design solved for another protection has its own primaries, and can differ again.",
        "Restoration reserves nothing: its figures rely on the channels that happen to be free.",
        "Link protection need not tell the source, but sets each switch round its loop, so a long loop is slow.",
        "Unprotected: no room was found to protect it. For restoration, those that the worst failure leaves dark.",
        f"A double cut is survived if it loses no lightpath; {played} of cuts played.",
        "Paths and times are those of the lightpaths that recover. The times are estimates, from"
        + (f": {'; '.join(stated)}." if stated else " the constants shown."),
    ]
    if network.settings.failures == "node":
        notes.insert(3, "No loop round a link helps when a node on the primary fails.")
    return notes
