"""How long a lightpath is dark before it is back: an estimate from the assumptions."""

from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from wdmgui.design.outage import Outage
from wdmgui.network.assumptions import Assumptions, assumed_km
from wdmgui.schemes.catalogue import DEDICATED_PATH, RESTORATION, SHARED_LINK


class RecoveryTime(NamedTuple):
    """The whole time, and the parts of it in which schemes differ."""

    ms: float = 0.0
    alarm_ms: float = 0.0
    """For word of the cut to reach the source."""
    search_ms: float = 0.0
    travel_ms: float = 0.0
    switches: int = 0
    """Those that are set one after another."""


def recovery_time(scheme: str, outage: Outage, i: int, assumptions: Assumptions) -> RecoveryTime:
    """For a lightpath that is rerouted.

    With a path scheme, word of the cut first travels back to the source. A dedicated backup is set up already, so
    the ends switch and the light crosses it. Any other detour takes a message there and back, which sets each of its
    switches in turn. Restoration must search first.
    """
    use = outage.player.use
    reroute = outage.rerouted[i]

    def travel_ms(links: Iterable[str]) -> float:
        km = sum(assumed_km(use.network.link_by_id[link].km, assumptions) for link in links)
        return km * assumptions.signalling_us_per_km / 1000

    alarm_ms = 0.0
    if scheme != SHARED_LINK:
        before_the_cut = takewhile(lambda fibre: fibre not in outage.dark, use.primary_route[i])
        alarm_ms = travel_ms(link for link, _ in before_the_cut)
    search_ms = assumptions.search_ms if scheme == RESTORATION else 0.0
    if scheme == DEDICATED_PATH:
        set_ups = [(travel_ms(reroute.path.links), 1)]
    else:
        set_ups = [(2 * travel_ms(path.links), len(path.links) + 1) for _, path in reroute.detours]
    travel, switches = max(set_ups, key=lambda each: each[0] + each[1] * assumptions.switch_ms)
    total = assumptions.detection_ms + alarm_ms + search_ms + travel + switches * assumptions.switch_ms
    return RecoveryTime(total, alarm_ms, search_ms, travel, switches)
