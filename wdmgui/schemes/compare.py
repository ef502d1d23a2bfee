"""Plans each scheme on a design's primaries, and plays every failure against it."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.model import Network
from wdmgui.schemes.link_protection import LinkProtection
from wdmgui.schemes.model import DEDICATED_PATH, RESTORATION, SHARED_LINK, SHARED_PATH, Scheme, SchemeResult
from wdmgui.schemes.path_protection import PathProtection
from wdmgui.schemes.restoration import Restoration
from wdmgui.schemes.verifier import recovery_faults

_DOUBLE_CUT_WORK = 12_000  # primaries cut, over all the pairs that are played
_FEWEST_DOUBLE_CUTS, _MOST_DOUBLE_CUTS = 30, 2000


def compare_schemes(
    network: Network, design: Design, checkpoint: Callable[[], None] = lambda: None
) -> dict[str, SchemeResult]:
    """The four schemes by name, against the network's kind of failure, whatever its protection is.

    `checkpoint` is called often, and may raise to stop the work. Backups and detours are found greedily, so another
    method might find room for more. Raises InvalidDesignError if a scheme's recovery is not possible.
    """
    shared, dedicated = (network.with_settings(protection=mode) for mode in ("shared", "dedicated"))
    primaries = replace(design, lightpaths=tuple(replace(p, backup=None) for p in design.lightpaths), flows=())
    use, own = ChannelUse(shared, primaries), {p.id: p.backup for p in design.lightpaths if p.backup}

    starts = [own, {}] if own else [{}]
    unshared = min((PathProtection(dedicated, primaries, start, checkpoint) for start in starts), key=_merit)
    sharing = PathProtection(shared, primaries, own, checkpoint)
    if _merit(unshared) < _merit(sharing):
        sharing = PathProtection(shared, primaries, unshared.backups, checkpoint)
    schemes: dict[str, Scheme] = {
        DEDICATED_PATH: unshared,
        SHARED_PATH: sharing,
        SHARED_LINK: LinkProtection(use, checkpoint),
        RESTORATION: Restoration(use),
    }
    survival = Survival(shared)
    pairs = _double_cuts(use, survival.failures)
    return {name: _played(name, scheme, use, survival, pairs, checkpoint) for name, scheme in schemes.items()}


def _merit(plan: PathProtection) -> tuple[int, int]:
    return -len(plan.backups), len(plan.spare_channels)


def cuts_among(failures: Sequence[Failure]) -> list[Failure]:
    """The failures of which double cuts are made."""
    return [failure for failure in failures if failure.kind in ("link", "fibre")]


def _double_cuts(use: ChannelUse, failures: Sequence[Failure]) -> list[tuple[Failure, Failure]]:
    """Every pair of cuts, or on a large network a sample that is the same on every run."""
    cuts = cuts_among(failures)
    per_pair = 2 * use.working_channels / max(1, len(cuts))
    most = min(max(int(_DOUBLE_CUT_WORK / max(1, per_pair)), _FEWEST_DOUBLE_CUTS), _MOST_DOUBLE_CUTS)
    if math.comb(len(cuts), 2) <= most:
        return list(combinations(cuts, 2))
    chance, places = random.Random(0), set[tuple[int, ...]]()
    while len(places) < most:
        places.add(tuple(sorted(chance.sample(range(len(cuts)), 2))))
    return [(cuts[first], cuts[second]) for first, second in sorted(places)]


def _played(
    name: str,
    scheme: Scheme,
    use: ChannelUse,
    survival: Survival,
    pairs: list[tuple[Failure, Failure]],
    checkpoint: Callable[[], None],
) -> SchemeResult:
    recoveries, avoidable = {}, []
    for failure in survival.failures:
        checkpoint()
        recovery = recoveries[failure] = scheme.play([failure])
        if faults := list(recovery_faults(name, use, failure.fibres, recovery, scheme.spare_channels)):
            raise InvalidDesignError(f"With {name}, when {failure} fails, {fault}." for fault in faults)
        lost = map(use.design.lightpath_by_id.__getitem__, recovery.lost)
        avoidable.append(frozenset(p.id for p in lost if not survival.separates(failure, p.source, p.target)))
    losses = []
    for pair in pairs:
        checkpoint()
        losses.append(len(scheme.play(pair).lost))
    nothing = frozenset[int]()
    unprotected = max(avoidable, key=len, default=nothing) if name == RESTORATION else nothing.union(*avoidable)
    return SchemeResult(name, scheme, recoveries, unprotected, len(pairs), losses.count(0), sum(losses))
