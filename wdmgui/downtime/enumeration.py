"""Working out availability: play the likely sets of failures in every order, and bound what is left.

What is left can take a lightpath down only if it hits its primary, and surely does if it hits its only backup too.
Both chances have closed forms, so the part of them that was not played is known exactly.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

from wdmgui.design.outage import Outage, OutagePlayer
from wdmgui.downtime.causes import MINUTES_IN_A_YEAR, Cause, causes_of
from wdmgui.downtime.result import Availability, Contribution, Downtime
from wdmgui.network.assumptions import Assumptions

Floats = NDArray[np.float64]
State = tuple[int, ...]
"""The causes that are down, by their places in the list."""

MOST_WORK = 8_000_000
"""In lightpaths cut, over all that is played; some ten seconds. Not a time, so every machine gives the same range."""
_LEAST_WORK = 30_000
"""So little that a small network may as well be worked out almost exactly."""
_WORK_PER_PLAY = 15
_WORK_BETWEEN_CHECKS = 20_000
_NARROW_SHARE = 0.015
_NARROW_MINUTES = 0.02
"""A range is narrow enough once its width is below this share of its value, plus these minutes."""
_MOST_STATES_OF_A_SIZE = 200_000
_MOST_CAUSES_AT_ONCE = 7
_WORST_CUTS_KEPT = 4


def availability_of(
    player: OutagePlayer,
    assumptions: Assumptions,
    on_progress: Callable[[float], None] = lambda share: None,
    most_work: int = MOST_WORK,
) -> Availability:
    """`player` has the design and its scheme. `on_progress` hears what share of `most_work` has been done."""
    tally = _Tally(player, causes_of(player.use.network, assumptions))
    next_check = _LEAST_WORK
    for state in _likeliest_first(tally.causes):
        tally.play(state)
        if tally.work >= next_check and len(state) > 1:
            if tally.work >= most_work or tally.is_narrow():
                break
            next_check = tally.work + max(_WORK_BETWEEN_CHECKS, tally.work // 20)
            on_progress(tally.work / most_work)
    return tally.result(assumptions)


def _likeliest_first(causes: Sequence[Cause]) -> Iterator[State]:
    """Single causes, then pairs, and so on. Where one size has too many sets, only its likeliest come, and no more."""
    odds = [cause.chance / (1 - cause.chance) for cause in causes]
    for size in range(1, min(len(causes), _MOST_CAUSES_AT_ONCE) + 1):
        among = len(causes)
        while math.comb(among, size) > _MOST_STATES_OF_A_SIZE:
            among -= 1
        yield from sorted(combinations(range(among), size), key=lambda state: -math.prod(odds[c] for c in state))
        if among < len(causes):
            return


class _Tally:
    """The chances that have been accounted for so far. Lightpaths and flows are counted by their places."""

    def __init__(self, player: OutagePlayer, causes: list[Cause]) -> None:
        use = player.use
        self.causes = causes
        self.work = 0
        self._player = player
        self._place = {i: place for place, i in enumerate(use.lightpaths)}
        self._chances = np.array([cause.chance for cause in causes])
        self._all_up = float(np.prod(1 - self._chances))

        self._hits_primary = self._hit_matrix([use.primaries_hit(cause.failure.fibres) for cause in causes])
        self._hits_backup = self._hit_matrix([use.backups_hit(cause.failure.fibres) for cause in causes])
        self._hits_backup[:, [self._place[i] for i in use.lightpaths if i not in use.backup]] = True
        self._unplayed = 1 - self._all_up
        self._unplayed_hits = 1 - self._chance_of_none(self._hits_primary)
        """For each lightpath, the chance that its primary is dark in a state that has not been played."""
        self._unplayed_sure_losses = self._chance_of_both_hit()
        self._lightpath_down = np.zeros(len(self._place))

        flows = use.design.flows
        self._pairs = list(dict.fromkeys((flow.source, flow.target) for flow in flows))
        place_of_pair = {pair: place for place, pair in enumerate(self._pairs)}
        self._demand_of_flow = np.array([place_of_pair[flow.source, flow.target] for flow in flows], dtype=np.intp)
        self._amounts = np.array([flow.amount for flow in flows])
        self._demand_amounts = self._by_demand(self._amounts)
        self._chains = self._padded_chains()
        self._flow_down = np.zeros(len(flows))

        self._traffic_lost: dict[State, float] = {(): 0.0}
        self._by_cause = np.zeros(len(causes))
        self._lost_to_one: dict[int, Floats] = {}
        self._worst_cuts: dict[int, list[tuple[float, State]]] = defaultdict(list)
        self._least_of_worst = np.zeros(len(self._pairs))

    def play(self, state: State) -> None:
        chance = self._all_up * math.prod(self._chances[c] / (1 - self._chances[c]) for c in state)
        outages = self._in_every_order(state)
        lost_shares = np.zeros(len(self._amounts))
        lost_flows = {}
        for order, outage in outages.items():
            lost_flows[order] = list(self._player.lost_flows(outage.lost))
            lost_shares[lost_flows[order]] += 1 / len(outages)
            self._lightpath_down[[self._place[i] for i in outage.lost]] += chance / len(outages)
        self._flow_down += chance * lost_shares

        hit = self._hits_primary[list(state)].any(axis=0)
        self._unplayed -= chance
        self._unplayed_hits -= chance * hit
        self._unplayed_sure_losses -= chance * (hit & self._hits_backup[list(state)].any(axis=0))

        self._traffic_lost[state] = float(lost_shares @ self._amounts)
        for cause in state:
            without = tuple(other for other in state if other != cause)
            self._by_cause[cause] += chance * (self._traffic_lost[state] - self._traffic_lost[without])
        if len(state) <= 2:
            self._note_worst_cuts(state, lost_shares, lost_flows)

    def is_narrow(self) -> bool:
        for low, high in (self._lightpath_ranges(), self._demand_ranges()):
            if (high - low > _NARROW_SHARE * low + _NARROW_MINUTES / MINUTES_IN_A_YEAR).any():
                return False
        return True

    def result(self, assumptions: Assumptions) -> Availability:
        total = float(self._amounts.sum()) or 1.0
        demand_low, demand_high = self._demand_ranges()
        demands = dict(zip(self._pairs, map(_downtime, demand_low, demand_high), strict=True))
        demands |= dict.fromkeys(self._player.use.design.unserved, _downtime(1, 1))
        causes = [
            Contribution((cause.failure,), max(0.0, float(lost)) / total * MINUTES_IN_A_YEAR)
            for cause, lost in zip(self.causes, self._by_cause, strict=True)
        ]
        shares = self._demand_amounts / total
        return Availability(
            assumptions,
            traffic=_downtime(float(demand_low @ shares), float(demand_high @ shares)),
            lightpaths=dict(zip(self._place, map(_downtime, *self._lightpath_ranges()), strict=True)),
            demands=demands,
            causes=tuple(sorted(causes, key=lambda contribution: -contribution.minutes)),
            worst_cuts={pair: self._worst_cuts_of(place) for place, pair in enumerate(self._pairs)},
        )

    def _in_every_order(self, state: State) -> dict[State, Outage]:
        """One order stands for all where no lightpath stands in another's way."""
        outages = {}
        for order in permutations(state):
            outage = outages[order] = self._player.play([self.causes[c].failure for c in order])
            self.work += _WORK_PER_PLAY + (len(outage.lost) + len(outage.rerouted)) * self._player.work_per_lightpath
            if len(outages) == 1 and not self._player.order_matters(outage):
                break
        return outages

    def _note_worst_cuts(self, state: State, lost_shares: Floats, lost_flows: dict[State, list[int]]) -> None:
        """A pair of cuts is charged only with what neither of them loses alone."""
        lost = self._by_demand(lost_shares * self._amounts) / self._demand_amounts
        if len(state) == 1:
            self._lost_to_one[state[0]] = lost
        else:
            lost = lost - np.minimum(1, self._lost_to_one[state[0]] + self._lost_to_one[state[1]])
        minutes = lost * math.prod(self._chances[c] for c in state) * MINUTES_IN_A_YEAR
        demands = np.flatnonzero((lost > 1e-9) & (minutes > self._least_of_worst))
        if not len(demands):
            return
        orders = list(lost_flows)
        harm = [
            np.bincount(self._demand_of_flow[flows], self._amounts[flows], len(lost)) for flows in lost_flows.values()
        ]
        worst_orders = np.argmax(harm, axis=0)
        for demand in demands.tolist():
            worst = self._worst_cuts[demand]
            heapq.heappush(worst, (float(minutes[demand]), orders[worst_orders[demand]]))
            if len(worst) > _WORST_CUTS_KEPT:
                self._least_of_worst[demand] = heapq.heappop(worst)[0]

    def _worst_cuts_of(self, demand: int) -> tuple[Contribution, ...]:
        worst = sorted(self._worst_cuts[demand], reverse=True)
        return tuple(Contribution(tuple(self.causes[c].failure for c in order), minutes) for minutes, order in worst)

    def _unplayed_range(self) -> tuple[Floats, Floats]:
        """For each lightpath, the least and the most chance of being down in the states that were not played."""
        most = np.maximum(self._unplayed_hits, 0)
        if not self._player.has_one_fallback:
            return np.zeros_like(most), most
        return np.clip(self._unplayed_sure_losses, 0, most), most

    def _lightpath_ranges(self) -> tuple[Floats, Floats]:
        least, most = self._unplayed_range()
        return self._lightpath_down + least, self._lightpath_down + most

    def _demand_ranges(self) -> tuple[Floats, Floats]:
        """A flow is down at least as often as the worst of its lightpaths, and at most as all of them together."""
        least, most = (np.append(chances, 0)[self._chains] for chances in self._unplayed_range())
        low = self._flow_down.copy()
        if not self._player.reroutes_traffic:
            low += least.max(axis=1)
        high = self._flow_down + np.minimum(most.sum(axis=1), max(self._unplayed, 0))
        return (
            self._by_demand(low * self._amounts) / self._demand_amounts,
            self._by_demand(high * self._amounts) / self._demand_amounts,
        )

    def _by_demand(self, of_flows: Floats) -> Floats:
        return np.bincount(self._demand_of_flow, of_flows, len(self._pairs)).astype(np.float64)

    def _padded_chains(self) -> NDArray[np.intp]:
        """A row of lightpaths for each flow, padded with the place after the last."""
        flows = self._player.use.design.flows
        longest = max((len(flow.lightpaths) for flow in flows), default=1)
        chains = np.full((len(flows), longest), len(self._place), dtype=np.intp)
        for row, flow in zip(chains, flows, strict=True):
            row[: len(flow.lightpaths)] = [self._place[i] for i in flow.lightpaths]
        return chains

    def _hit_matrix(self, hit_by_each_cause: list[set[int]]) -> NDArray[np.bool_]:
        matrix = np.zeros((len(self.causes), len(self._place)), dtype=bool)
        for row, hit in zip(matrix, hit_by_each_cause, strict=True):
            row[[self._place[i] for i in hit]] = True
        return matrix

    def _chance_of_none(self, hits: NDArray[np.bool_]) -> Floats:
        """For each lightpath, the chance that none of the causes marked for it is down."""
        return np.exp(np.log1p(-self._chances) @ hits)

    def _chance_of_both_hit(self) -> Floats:
        primary_whole = self._chance_of_none(self._hits_primary)
        backup_whole = self._chance_of_none(self._hits_backup)
        both_whole = self._chance_of_none(self._hits_primary | self._hits_backup)
        return 1 - primary_whole - backup_whole + both_whole


def _downtime(low: float, high: float) -> Downtime:
    """From two chances. Rounding may have put either just outside 0 to 1, or the two in the wrong order."""
    least, most = sorted(min(max(float(chance), 0.0), 1.0) for chance in (low, high))
    return Downtime(least * MINUTES_IN_A_YEAR, most * MINUTES_IN_A_YEAR)
