"""The pooled LP relaxation: fractions of lightpaths, on fibres that are pools of K channels.

It asks what share z of the traffic fits at a trial congestion F. If z < 1, no design reaches F. Knowing F makes it
tight in two ways: no demand puts more of itself on a pair than that pair has of a lightpath, and each cut needs a whole
number of lightpaths. Chains are generated as columns, and those two kinds of row as they are violated.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.chain_columns import ChainColumns
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.lightpath_count import lightpaths_for
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.network.objectives import CHANNELS, LIGHTPATHS

_BY = "the pooled LP, with HiGHS"
_SHORT = 1 - 1e-5
"""A share of the traffic below this is clearly not all of it."""
_NOUGHT = 1e-6
_MARGIN = 0.6 * OPTIMAL_GAP
_FIRST_STEP = 1.12
_LONGEST_STEP = 1.5
"""Factors from the bound to the next trial. A longer step gains more, unless the traffic fits and it gains nothing."""
_STRIDE = 1.45
"""The share that fits rises more slowly than the congestion, so a trial goes further by this power."""
_SIMPLEX_UP_TO_DEMANDS = 160
_SIMPLEX_UP_TO_ROUTE_PAIRS = 9
"""For each demand. Past both limits the interior point method is quicker."""
_CUTS_TRIED = 3000
_CUTS_AT_ONCE = 30


class _RoundedCut(NamedTuple):
    valid_up_to: float
    """The trial congestion that it was rounded for."""
    need: float
    inside: Floats | None
    """None for a single-hop demand."""


_Row = tuple[_RoundedCut, Ints, Floats]
"""A rounded cut, with its pairs and their coefficients."""


def _worth_of_traffic(instance: Instance) -> float:
    """What carrying all the traffic is worth. Where lightpaths or channels cost 1 each, it is more than all of them."""
    if instance.objective == LIGHTPATHS:
        return float(instance.most.sum() + 1)
    if instance.objective == CHANNELS:
        return float(len(instance.tail) * instance.wavelengths + 1)
    return 1.0


class PooledRelaxation:
    """Columns: z, a count per pair, a spare pool per fibre, the route pairs, and then chains of lightpaths."""

    def __init__(self, routes: CandidateRoutes, counting: CountingBounds) -> None:
        self._instance = instance = routes.instance
        self._counting = counting
        self._scope = routes.scope_of(routes.searched_route_pairs)
        self._channel_cost = 1.0 if instance.objective == CHANNELS else 0.0
        self._worth = _worth_of_traffic(instance)
        self._proof = np.zeros(0)
        """The duals behind the last bound."""
        demands = len(instance.demands)
        pairs = instance.n**2
        # Rows: demands, loads, routes, ends, fibres; later ones are appended.
        self._load_row, self._route_row, self._end_row, self._fibre_row = np.cumsum(
            [demands, pairs, pairs, 2 * instance.n]
        )
        self._lp = WarmLp(*self._row_limits())
        self._add_counts_and_pools()
        self._add_route_pairs(routes)
        many_route_pairs = self._lp.columns > pairs + _SIMPLEX_UP_TO_ROUTE_PAIRS * demands
        self._interior = demands > _SIMPLEX_UP_TO_DEMANDS and many_route_pairs
        if self._interior:
            self._lp.use_interior_point()
        self._cut_rows: dict[int, _RoundedCut] = {}
        usable = instance.counts(routes.searched_route_pairs) > 0
        self._chains = ChainColumns(instance, self._lp, self._load_row, usable, with_relays=self._interior)

    def _row_limits(self) -> tuple[Floats, Floats]:
        channels = np.full(len(self._instance.tail), self._instance.wavelengths)
        upper = np.concatenate([np.zeros(self._end_row), self._counting.cuts.most_at_ends, channels])
        lower = np.full(len(upper), -INFINITY)
        lower[: self._load_row] = 0
        lower[self._route_row : self._end_row] = 0
        return lower, upper

    def _add_counts_and_pools(self) -> None:
        """The columns of z, of each pair's count of lightpaths, and of each fibre's spare channels."""
        instance, n = self._instance, self._instance.n
        demand_rows = np.arange(len(instance.demands))[None]
        most_share = 1 if instance.objective.is_count else 1.5
        self._lp.add_columns(np.array([-self._worth]), demand_rows, -np.ones(demand_rows.shape), most=most_share)
        pairs = np.arange(n * n)
        rows = [
            self._load_row + pairs,
            self._route_row + pairs,
            self._end_row + pairs // n,
            self._end_row + n + pairs % n,
        ]
        costs = np.full(n * n, 1.0 if instance.objective == LIGHTPATHS else 0.0)
        self._lp.add_columns(costs, np.stack(rows, axis=1), np.tile([-1.0, -1, 1, 1], (n * n, 1)), most=instance.most)
        fibre_rows = self._fibre_row + np.arange(len(instance.tail))[:, None]
        self._lp.add_columns(np.full(len(fibre_rows), self._channel_cost), fibre_rows, np.ones(fibre_rows.shape))

    def bounds(self, low: float, incumbent: float, deadline: Deadline) -> Iterator[Bound]:
        """Ever higher bounds on the objective. Congestion `low` cannot be beaten, and a design reaches `incumbent`."""
        if self._instance.objective.is_count:
            return self._count_bounds(deadline)
        return self._congestion_bounds(low, incumbent, deadline)

    def _count_bounds(self, deadline: Deadline) -> Iterator[Bound]:
        count = self._solve(self._instance.max_load, deadline) + self._worth
        if count > self._worth - 0.5:
            yield Bound(math.inf, Bottleneck(kind="search"), self._scope, _BY)
        elif count > 0:
            yield Bound(math.ceil(count - 1e-2), Bottleneck(kind="fractional"), self._scope, _BY)

    def _congestion_bounds(self, low: float, incumbent: float, deadline: Deadline) -> Iterator[Bound]:
        """Trials close in on the congestion at which z reaches 1. No load can pass the whole traffic."""
        endless = 1.001 * max(float(self._instance.demands.sum()), low)
        ceiling = min(incumbent, endless)
        high = ceiling
        stride = _STRIDE
        # A trial that fits proves nothing, and the interior point method is too slow to waste one.
        trial = min(low * (1.002 if self._interior else _FIRST_STEP), incumbent * (1 - _MARGIN / 2))
        while high > low * (1 + _MARGIN) and not deadline.expired:
            share = -self._solve(trial, deadline)
            if share < _SHORT:
                bound = self._bound_from(trial, share, is_endless=trial * 1.001 >= endless)
                yield bound
                low = bound.value
                guess = min(trial / max(share, 0.5) ** stride, _LONGEST_STEP * low)
                if high == ceiling:
                    guess = min(guess, high * (1 - _MARGIN / 2))
                stride *= 1.25
            else:
                high = trial
                guess = trial / share**2
                stride = _STRIDE
            if high < low + 0.02 * (min(incumbent, 1.1 * high) - high):  # more precision would not narrow the gap much
                return
            trial = guess if low * (1 + OPTIMAL_GAP) < guess < high * (1 - _MARGIN / 3) else math.sqrt(low * high)

    def _bound_from(self, trial: float, share: float, *, is_endless: bool) -> Bound:
        """A design at F has z ≥ trial / F, but for the rounded cuts, which hold only up to the trial."""
        prices = {row: -self._proof[row] for row in self._cut_rows if row < len(self._proof)}
        owed = sum(max(price, 0) * self._cut_rows[row].need for row, price in prices.items())
        value = math.inf if is_endless else trial * max(1, (1 - owed) / max(share, 1e-3) * _SHORT)
        rounded = [self._cut_rows[row] for row, price in prices.items() if price > _NOUGHT]
        return Bound(value, self._reason(rounded, value), self._scope, _BY)

    def _solve(self, congestion: float, deadline: Deadline) -> float:
        """A lower bound on the LP's objective. For the congestion it stops once it is known whether z < 1."""
        self._set_trial(congestion)
        is_count = self._instance.objective.is_count
        best = -math.inf
        more_chains = False
        while self._lp.solve(deadline, primal=more_chains):
            values = self._lp.values
            objective = self._lp.objective
            fits = not is_count and objective <= -_SHORT
            gain = 0.0
            added = 0
            if not fits or self._interior:
                duals = self._lp.duals
                gain, added = self._chains.add_cheaper(duals)
                if objective - gain > best:
                    best = objective - gain
                    self._proof = duals
                if not is_count and best > -_SHORT and gain < 0.5 * (1 + objective):
                    break
            more_chains = added > 0 and gain > (0.03 if self._interior else 1e-6)
            if more_chains or self._add_violated_rows(values, congestion, fits=fits):
                continue
            if fits:
                return objective
            if gain < 1e-6 or not added:
                break
        return best

    def _set_trial(self, congestion: float) -> None:
        for pair in np.flatnonzero(self._instance.most).tolist():
            self._lp.set_coefficient(self._load_row + pair, 1 + pair, -congestion)
        if outdated := [row for row, cut in self._cut_rows.items() if cut.valid_up_to < congestion]:
            self._lp.set_row_limits(np.array(outdated), np.full(len(outdated), INFINITY))
            self._cut_rows = {row: cut for row, cut in self._cut_rows.items() if cut.valid_up_to >= congestion}

    def _add_violated_rows(self, values: Floats, congestion: float, *, fits: bool) -> int:
        tolerance = 1e-3
        if fits:  # small violations will not bring a large z below 1
            tolerance += 0.5 * (values[0] - 1)
        return self._chains.add_linking_rows(values, tolerance) + self._add_cuts(values, congestion)

    def _add_route_pairs(self, routes: CandidateRoutes) -> None:
        """Σo x(p,o) = b(p); working + spare ≤ K on each fibre; and the backups that one failure lights ≤ spare."""
        instance, first = self._instance, self._lp.columns
        route_pairs = [each for choices in routes.searched_route_pairs.values() for each in choices]
        longest = max(len(each.primary) for each in route_pairs)
        rows = np.full((len(route_pairs), 1 + longest), -1)
        lit, keeping = defaultdict(list), defaultdict(list)
        for i, each in enumerate(route_pairs):
            rows[i, : 1 + len(each.primary)] = self._route_row + each.pair, *(self._fibre_row + e for e in each.primary)
            keeping[each.pin].append(first + i)
            for need in each.spare_needs(instance):
                lit[need].append(first + i)
        costs = np.array([self._channel_cost * len(each.primary) for each in route_pairs])
        self._lp.add_columns(costs, rows, np.ones(rows.shape))
        spare = 1 + instance.n**2
        self._lp.add_rows([([spare + e, *backups], [-1.0] + [1.0] * len(backups)) for (e, _), backups in lit.items()])
        self._lp.add_rows([(keeping[pin], [1.0] * len(keeping[pin])) for pin in range(len(instance.pins))], exactly=1)

    def _add_cuts(self, values: Floats, congestion: float) -> int:
        """Mixed-integer rounding of each cut: Σ min(1, traffic that may use p / remainder)·b(p) ≥ ⌈traffic / F⌉·z."""
        share = values[0]
        counts = values[1 : 1 + self._instance.n**2]
        find = self._violated_cuts if self._instance.settings.multi_hop else self._violated_demands
        rows: list[tuple[list[int], list[float]]] = []
        for cut, pairs, coefficients in find(share, counts, congestion):
            self._cut_rows[self._lp.rows + len(rows)] = cut
            rows.append(([0, *(1 + pairs).tolist()], [cut.need, *(-coefficients).tolist()]))
        self._lp.add_rows(rows)
        return len(rows)

    def _violated_demands(self, share: float, counts: Floats, congestion: float) -> Iterator[_Row]:
        """In one hop, each demand needs whole lightpaths of its own."""
        needs = lightpaths_for(self._instance.traffic.ravel(), congestion)
        for pair in np.flatnonzero(counts < needs * share - 1e-5):
            yield _RoundedCut(congestion, float(needs[pair]), None), np.array([pair]), np.ones(1)

    def _violated_cuts(self, share: float, counts: Floats, congestion: float) -> Iterator[_Row]:
        instance, n = self._instance, self._instance.n
        cuts = self._counting.tight_cuts
        cuts = cuts[(np.arange(len(cuts)) < _CUTS_TRIED) | np.isin(cuts.sum(axis=1), (1, n - 1))]
        traffic = self._counting.cuts.traffic(cuts)
        needs = lightpaths_for(traffic, congestion)
        remainders = np.maximum(traffic - (needs - 1) * congestion, 1e-300)

        def coefficients(which: Ints | slice, pairs: Ints) -> Floats:
            across = cuts[which][:, pairs // n] * (1 - cuts[which][:, pairs % n])
            return np.asarray(across * np.minimum(instance.traffic_over[pairs] / remainders[which, None], 1))

        support = np.flatnonzero(counts > _NOUGHT)
        lack = needs * share - coefficients(slice(None), support) @ counts[support]
        worst = np.argsort(-lack / np.maximum(needs, 1))[:_CUTS_AT_ONCE]
        worst = worst[lack[worst] > 1e-4]
        possible = np.flatnonzero(instance.most)
        for cut, row in zip(worst, coefficients(worst, possible), strict=True):
            yield _RoundedCut(congestion, float(needs[cut]), cuts[cut]), possible[row > 0], row[row > 0]

    def _reason(self, rounded: list[_RoundedCut], bound: float) -> Bottleneck:
        """The resources that run out; and a cut that needs one lightpath more just below the bound, if there is one."""
        instance = self._instance
        reason = self._scarce_resources()
        sides = [cut.inside for cut in rounded if cut.inside is not None and (reason.channels or reason.transceivers)]
        for inside in sorted(sides, key=lambda side: min(side.sum(), instance.n - side.sum())):
            traffic = float(self._counting.cuts.traffic(inside[None])[0])
            count = math.floor(traffic / bound)
            if count and traffic / count < bound * (1 + OPTIMAL_GAP):
                reason = replace(reason, amount=float(f"{traffic * instance.unit:.10g}"), lightpaths=count)
                if inside.sum() <= instance.n / 2:
                    return replace(reason, sources=instance.names_of(inside > 0), targets=())
                return replace(reason, sources=(), targets=instance.names_of(inside == 0))
        return reason

    def _scarce_resources(self) -> Bottleneck:
        """The fibres and transceivers that have a price. With no limit anywhere else, they would still not suffice."""
        instance, n = self._instance, self._instance.n
        priced = -self._proof[self._end_row : self._fibre_row + len(instance.tail)] > 10 * _NOUGHT
        ends = np.flatnonzero(priced[: 2 * n]).tolist()
        fibres = set(np.flatnonzero(priced[2 * n :]).tolist())
        limits = self._counting.cuts.limits_at_ends
        most = self._counting.cuts.most_at_ends
        equipped = [end for end in ends if limits["transceivers"][end] == most[end]]
        for end in set(ends) - set(equipped):
            if limits["wavelengths"][end] == most[end]:
                fibres.update(fibre ^ (end >= n) for fibre in instance.leaving[end % n])
            elif limits["degree"][end] == most[end]:
                return Bottleneck(kind="relaxation", remedies=self._counting.scarce)
        remedies = ["wavelengths", "link"] if fibres else []
        if equipped:
            remedies.append("transceivers")
        return Bottleneck(
            kind="relaxation",
            sources=tuple(instance.names[end] for end in equipped if end < n),
            targets=tuple(instance.names[end - n] for end in equipped if end >= n),
            links=tuple(dict.fromkeys(instance.network.links[fibre // 2].id for fibre in sorted(fibres))),
            channels=len(fibres) * instance.wavelengths,
            transceivers=int(most[equipped].sum()),
            remedies=tuple(remedies) or self._counting.scarce,
        )
