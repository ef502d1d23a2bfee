"""What a comparison of the schemes shows, and what a reader must know to take it rightly."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from wdmgui.design.channels import ChannelUse
from wdmgui.downtime.wording import assumed_text
from wdmgui.network.assumptions import PRICES, RECOVERY, Assumptions, assumptions_text
from wdmgui.network.phrases import capitalized, counted, listed
from wdmgui.schemes.catalogue import (
    DEDICATED_PATH,
    IP_RESTORATION,
    NONE,
    PROTECTING,
    RESTORATION,
    SCHEMES,
    SHARED_LINK,
    SHARED_PATH,
)
from wdmgui.schemes.compare import SchemeResult, cuts_among
from wdmgui.schemes.figures import SchemeFigures

_WHY_CHEAPEST = {
    DEDICATED_PATH: "Here no two backups can share a channel, so sharing gains nothing.",
    SHARED_PATH: "One spare channel serves several backups, as no single cut needs two of them.",
    SHARED_LINK: "Here the loops round links are short, and share their channels well.",
}
_WHY_FASTEST = {
    DEDICATED_PATH: "Its backups are set up in advance, so only the two ends switch.",
    SHARED_PATH: "Its backups are short, so few switches must be set.",
    SHARED_LINK: "The nodes beside the cut act at once, without telling the source.",
    RESTORATION: "With these assumptions, searching takes next to no time.",
    IP_RESTORATION: "With these assumptions, IP routers are quicker than optical switches.",
}
_WHY_LEAST_DOWN = {
    DEDICATED_PATH: "Only a cut of both its paths takes a lightpath down: no other backup can take its channels.",
    SHARED_PATH: "Here its backups seldom get in each other's way when two links are cut.",
    SHARED_LINK: "Its loops are short, so a second cut seldom hits one.",
    RESTORATION: "It finds a way even round two cuts, but only while channels happen to be free.",
    IP_RESTORATION: "Traffic can take any lightpaths that are left, but each cut makes them fuller.",
    NONE: "No scheme can help here, as there is no way round any cut.",
}


class Finding(NamedTuple):
    """The schemes that do best by one measure, a headline that names them, and why."""

    winners: tuple[str, ...] = ()
    headline: str = ""
    reason: str = ""


def cheapest(rows: Sequence[SchemeFigures]) -> Finding:
    """Among those that reserve enough for as many lightpaths as any does. Reserving nothing is no contest."""
    rivals = _protecting_the_most([row for row in rows if row.scheme in PROTECTING])
    if not any(row.spare_channels for row in rivals):
        return Finding(
            (), "Nothing can be protected", "There is no way round any cut, so no scheme reserves a channel."
        )
    fewest = min(row.spare_channels for row in rivals)
    winners = tuple(row.scheme for row in rivals if row.spare_channels == fewest)
    reason = f"{_WHY_CHEAPEST[winners[0]]} Restoration reserves nothing, but also guarantees nothing."
    return Finding(winners, f"Cheapest protection: {_titles(winners)}", reason)


def fastest(rows: Sequence[SchemeFigures]) -> Finding:
    times = {row.scheme: row.mean_recovery_ms for row in rows if row.mean_recovery_ms is not None}
    if not times:
        return Finding((), "Nothing recovers", "There is no way round any cut.")
    winners = tuple(scheme for scheme, ms in times.items() if math.isclose(ms, min(times.values())))
    return Finding(winners, f"Fastest to recover: {_titles(winners)}", _WHY_FASTEST[winners[0]])


def least_down(rows: Sequence[SchemeFigures]) -> Finding:
    """Among the schemes with a guarantee; one without is mentioned if it does better. Ranges that overlap tie."""
    downtimes = {row.scheme: row.downtime for row in rows if row.downtime}
    if len(downtimes) < len(rows):
        return Finding((), "Least down: working it out…", "")
    best = min(downtimes[scheme].high for scheme in PROTECTING)
    winners = tuple(scheme for scheme in PROTECTING if downtimes[scheme].low <= best)
    if downtimes[NONE].low <= best:
        return Finding((), "No scheme lowers the downtime", _WHY_LEAST_DOWN[NONE])
    reason = _WHY_LEAST_DOWN[winners[0]]
    better = [row.scheme for row in rows if row.scheme not in PROTECTING and not row.overloaded]
    better = [scheme for scheme in better if downtimes[scheme].high < best]
    if better:
        reason += f" {capitalized(_titles(better))} can get round a second cut too, but only while there is room."
    return Finding(winners, f"Least down, with a guarantee: {_titles(winners)}", reason)


def terms_text(use: ChannelUse) -> str:
    """Why the comparison's figures are not those of the design, which a reader is sure to wonder."""
    wavelengths = counted(use.network.settings.wavelengths, "wavelength")
    return (
        f"Your own design has {counted(use.spare_channels, 'spare channel')}, and had to fit {wavelengths}. "
        "Here each scheme protects the same lightpaths, and may take as many wavelengths as it needs."
    )


def _protecting_the_most(rows: Sequence[SchemeFigures]) -> list[SchemeFigures]:
    fewest = min(row.unprotected for row in rows)
    return [row for row in rows if row.unprotected == fewest]


def _titles(schemes: Sequence[str]) -> str:
    titles = [SCHEMES[scheme].title for scheme in schemes]
    return listed([title if title.startswith("IP") else title.lower() for title in titles])


def footnotes(results: Sequence[SchemeResult], *, within_wavelengths: bool = False) -> list[str]:
    by_name = {result.name: result for result in results}
    if within_wavelengths:
        terms = (
            "The primaries keep their wavelengths, and no wavelength is added. A scheme that leaves lightpaths "
            "unprotected for lack of room looks cheaper than it is."
        )
    else:
        terms = (
            "Every scheme has this design's lightpaths on their primary routes. It chooses wavelengths afresh and "
            "takes as many as it needs, so its figures differ from those of the design, which had to fit the network's."
        )
    notes = [
        terms,
        "Backups and loops come from a search, so slightly fewer spare channels may be possible.",
        "Restoration reserves nothing, and relies on free channels. Those that it borrows count in its equipment and "
        "cost. Its unprotected lightpaths are those that its worst cut loses.",
        _ip_note(by_name[IP_RESTORATION]),
        _double_cut_note(by_name[RESTORATION]),
    ]
    if by_name[NONE].player.use.network.settings.failures == "node":
        notes.append("No loop round a link helps when a node on the primary fails.")
    return notes


def assumption_notes(assumptions: Assumptions, *, with_downtime: bool) -> list[str]:
    notes = [
        f"Assumed for recovery times – {assumptions_text(assumptions, RECOVERY)}.",
        f"Assumed prices – {assumptions_text(assumptions, PRICES)}.",
    ]
    if with_downtime:
        notes.append(assumed_text(assumptions))
    return notes


def _ip_note(result: SchemeResult) -> str:
    note = (
        "With IP restoration, traffic counts as down only where no chain of lit lightpaths is left. "
        "Where its congestion is above 1, some is lost to overload as well."
    )
    worst = result.worst_congestion
    if worst and worst.tried < len(result.outages):
        note += f" That congestion is the worst of the {worst.tried:,} cuts that darken the most traffic."
    return note


def _double_cut_note(result: SchemeResult) -> str:
    pairs = math.comb(len(cuts_among([outage.failures[0] for outage in result.outages])), 2)
    if result.double_cuts.played == pairs:
        return f"For double cuts, {counted(pairs, 'pair was', 'pairs were')} played."
    return f"For double cuts, {result.double_cuts.played:,} of the {pairs:,} pairs were played."
