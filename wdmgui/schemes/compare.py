"""Plans each scheme on a design's lightpaths, plays every failure against it, and verifies what it lights."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.outage import Outage, OutagePlayer
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.downtime.result import Downtime
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import Network
from wdmgui.schemes.catalogue import IP_RESTORATION, RESTORATION
from wdmgui.schemes.ip_restoration import congestion_after
from wdmgui.schemes.plans import plans_on_equal_terms, plans_within_wavelengths
from wdmgui.schemes.verifier import outage_faults

_DOUBLE_CUT_WORK = 12_000
"""Primaries cut, over all the pairs of cuts that are played."""
_FEWEST_DOUBLE_CUTS = 30
_MOST_DOUBLE_CUTS = 2000
_REROUTING_WORK = 4_000
"""Demands routed, over all the failures for which IP restoration's congestion is worked out."""
_DOWNTIME_WORK = 1_500_000
"""For each scheme's availability. Restoration, which is slow to play, then ends with a wider range."""


class DoubleCuts(NamedTuple):
    """What pairs of cuts do: all pairs, or a sample on a large network."""

    played: int
    survived: int
    """Those that lose no lightpath."""
    lightpaths_lost: int
    """Added up over the pairs."""


class WorstCongestion(NamedTuple):
    """The highest congestion that rerouting reaches, over the `tried` failures that darken the most traffic."""

    congestion: float
    failure: Failure
    tried: int


@dataclass(frozen=True)
class SchemeResult:
    """One scheme on one design's lightpaths, verified in every single failure."""

    name: str
    player: OutagePlayer
    """Has the scheme's wavelengths and reservations, and plays any failures."""
    outages: tuple[Outage, ...]
    """One for each single failure."""
    unprotected: frozenset[int]
    """The lightpaths that a failure loses although their ends stay connected; for restoration, the worst failure."""
    double_cuts: DoubleCuts
    worst_congestion: WorstCongestion | None = None
    """For IP restoration."""


def compare_schemes(network: Network, design: Design, *, within_wavelengths: bool = False) -> Iterator[SchemeResult]:
    """Each scheme in turn, against the network's kind of failure, whatever its protection is.

    The backups come from a search, so fewer spare channels may be possible. Raises InvalidDesignError if a scheme's
    recovery could not happen.
    """
    survival = Survival(network.with_settings(protection="shared"))
    pairs = _double_cuts(ChannelUse(network, design), survival.failures)
    plans = plans_within_wavelengths if within_wavelengths else plans_on_equal_terms
    for name, player in plans(network, design):
        outages = tuple(player.play([failure]) for failure in survival.failures)
        _verify(name, outages)
        losses = [len(player.play(pair).lost) for pair in pairs]
        yield SchemeResult(
            name,
            player,
            outages,
            _unprotected(name, outages, survival),
            DoubleCuts(len(pairs), losses.count(0), sum(losses)),
            _worst_congestion(outages) if name == IP_RESTORATION else None,
        )


def results_of_all_schemes(report: Callable[[str], None], network: Network, design: Design) -> dict[str, SchemeResult]:
    """For a background job, which hears each scheme's name as it is done."""
    results = {}
    for result in compare_schemes(network, design):
        results[result.name] = result
        report(result.name)
    return results


def report_downtimes(
    report: Callable[[tuple[str, Downtime]], None], results: Sequence[SchemeResult], assumptions: Assumptions
) -> None:
    """For a background job, which hears each scheme's name and downtime, the quickest first."""
    for result in sorted(results, key=lambda each: each.player.work_per_lightpath):
        report((result.name, scheme_downtime(result, assumptions)))


def scheme_downtime(result: SchemeResult, assumptions: Assumptions) -> Downtime:
    """How long the traffic is down in a year under a scheme, on average."""
    from wdmgui.downtime.enumeration import availability_of  # late, as the window starts without numpy

    return availability_of(result.player, assumptions, most_work=_DOWNTIME_WORK).traffic


def cuts_among(failures: Sequence[Failure]) -> list[Failure]:
    """The failures of which double cuts are made."""
    return [failure for failure in failures if failure.kind in ("link", "fibre")]


def _double_cuts(use: ChannelUse, failures: Sequence[Failure]) -> list[tuple[Failure, Failure]]:
    """Every pair of cuts, or on a large network a sample that is the same on every run."""
    cuts = cuts_among(failures)
    primaries_per_pair = 2 * use.working_channels / max(1, len(cuts))
    affordable = int(_DOUBLE_CUT_WORK / max(1, primaries_per_pair))
    most = min(max(affordable, _FEWEST_DOUBLE_CUTS), _MOST_DOUBLE_CUTS)
    if math.comb(len(cuts), 2) <= most:
        return list(combinations(cuts, 2))
    chance = random.Random(0)
    places: set[tuple[int, ...]] = set()
    while len(places) < most:
        places.add(tuple(sorted(chance.sample(range(len(cuts)), 2))))
    return [(cuts[first], cuts[second]) for first, second in sorted(places)]


def _verify(name: str, outages: Sequence[Outage]) -> None:
    for outage in outages:
        faults = list(outage_faults(name, outage))
        if faults:
            raise InvalidDesignError(f"With {name}, when {outage.failures[0]} fails, {fault}." for fault in faults)


def _unprotected(name: str, outages: Sequence[Outage], survival: Survival) -> frozenset[int]:
    avoidable_losses: list[frozenset[int]] = [frozenset()]
    for outage in outages:
        lost = [outage.player.use.design.lightpath_by_id[i] for i in outage.lost]
        avoidable = (p.id for p in lost if not survival.separates(outage.failures[0], p.source, p.target))
        avoidable_losses.append(frozenset(avoidable))
    if name == RESTORATION:
        return max(avoidable_losses, key=len)
    return frozenset().union(*avoidable_losses)


def _worst_congestion(outages: Sequence[Outage]) -> WorstCongestion | None:
    if not outages:
        return None
    use = outages[0].player.use
    count = max(2, _REROUTING_WORK // max(1, len(use.network.traffic)))
    heaviest = sorted(outages, key=lambda outage: -sum(use.design.loads[i] for i in outage.lost))[:count]
    congestions = [congestion_after(outage) for outage in heaviest]
    worst = congestions.index(max(congestions))
    return WorstCongestion(congestions[worst], heaviest[worst].failures[0], len(heaviest))
