"""The pooled LP relaxation: fractions of lightpaths, on fibres that are pools of K channels.

It asks what share z of the traffic fits at a trial congestion F. If z < 1, no design reaches F. Knowing F makes it
tight in two ways: no demand puts more of itself on a pair than that pair has of a lightpath, and each cut needs a whole
number of lightpaths. Chains are generated as columns, and those two kinds of row as they are violated.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.lightpath_count import lightpaths_for
from wdmgui.engine.grooming.logical_topology import stacked
from wdmgui.engine.grooming.warm_lp import INFINITY, WarmLp
from wdmgui.engine.instance import Floats, Instance, Ints
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.network.objectives import CHANNELS, LIGHTPATHS

_BY = "the pooled LP, with HiGHS"
_SHORT, _NOUGHT, _MARGIN = 1 - 1e-5, 1e-6, 0.6 * OPTIMAL_GAP
_FIRST_STEP, _LONGEST_STEP, _STRIDE = 1.12, 1.5, 1.45
_SIMPLEX_UP_TO_DEMANDS, _SIMPLEX_UP_TO_ROUTE_PAIRS, _RELAYS = 160, 9, 5
_CUTS_TRIED, _CUTS_AT_ONCE = 3000, 30


class _RoundedCut(NamedTuple):
    valid_up_to: float
    """The trial congestion that it was rounded for."""
    need: float
    inside: Floats | None
    """None for a single-hop demand."""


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
        self._counting, self._scope = counting, routes.scope_of(routes.searched_route_pairs)
        n, demands, pairs, fibres = instance.n, len(instance.demands), instance.n**2, len(instance.tail)
        # Rows: demands, loads, routes, ends, fibres; later ones are appended.
        self._load_row, self._route_row, self._end_row, self._fibre_row = np.cumsum([demands, pairs, pairs, 2 * n])
        upper = np.concatenate(
            [np.zeros(demands + 2 * pairs), counting.cuts.most_at_ends, [instance.wavelengths] * fibres]
        )
        lower = np.full(len(upper), -INFINITY)
        lower[:demands] = lower[self._route_row : self._end_row] = 0
        self._lp, self._proof = WarmLp(lower, upper), np.zeros(0)
        """The LP, and the duals behind its last bound."""
        self._channel_cost = float(instance.objective == CHANNELS)
        self._worth = _worth_of_traffic(instance)
        self._lp.add_columns(
            np.array([-self._worth]),
            np.arange(demands)[None],
            -np.ones((1, demands)),
            most=1 if instance.objective.is_count else 1.5,
        )
        everyone = np.arange(pairs)
        rows = [
            self._load_row + everyone,
            self._route_row + everyone,
            self._end_row + everyone // n,
            self._end_row + n + everyone % n,
        ]
        costs = np.full(pairs, float(instance.objective == LIGHTPATHS))
        self._lp.add_columns(costs, np.stack(rows, axis=1), np.tile([-1.0, -1, 1, 1], (pairs, 1)), most=instance.most)
        self._lp.add_columns(
            np.full(fibres, self._channel_cost), self._fibre_row + np.arange(fibres)[:, None], np.ones((fibres, 1))
        )
        self._add_route_pairs(routes)
        self._interior = (
            demands > _SIMPLEX_UP_TO_DEMANDS and self._lp.columns > pairs + _SIMPLEX_UP_TO_ROUTE_PAIRS * demands
        )
        if self._interior:
            self._lp.use_interior_point()
        self._first_chain = self._lp.columns
        self._demands: Ints = np.zeros(0, dtype=np.intp)
        self._chains: Ints = np.zeros((0, 1), dtype=np.intp)
        self._known: set[tuple[int, ...]] = set()
        self._link_rows = np.full((demands, pairs + 1), -1, dtype=np.int32)
        self._cut_rows: dict[int, _RoundedCut] = {}
        usable = instance.counts(routes.searched_route_pairs).reshape(n, n) > 0
        self._blocked = np.where(instance.may_use & usable, 0, np.inf).astype(np.float32)
        self._seed_chains()

    def bounds(self, low: float, incumbent: float, deadline: Deadline) -> Iterator[Bound]:
        """Ever higher bounds on the objective. Congestion `low` cannot be beaten, and a design reaches `incumbent`."""
        return (
            self._count_bounds(deadline)
            if self._instance.objective.is_count
            else self._congestion_bounds(low, incumbent, deadline)
        )

    def _count_bounds(self, deadline: Deadline) -> Iterator[Bound]:
        count = self._solve(self._instance.max_load, deadline) + self._worth
        if count > self._worth - 0.5:
            yield Bound(math.inf, Bottleneck(kind="search"), self._scope, _BY)
        elif count > 0:
            yield Bound(math.ceil(count - 1e-2), Bottleneck(kind="fractional"), self._scope, _BY)

    def _congestion_bounds(self, low: float, incumbent: float, deadline: Deadline) -> Iterator[Bound]:
        """Trials close in on the congestion at which z reaches 1. No load can pass the whole traffic."""
        endless = 1.001 * max(float(self._instance.demands.sum()), low)
        high, stride = min(incumbent, endless), _STRIDE
        # A trial that fits proves nothing, and the interior point method is too slow to waste one.
        trial = min(low * (1.002 if self._interior else _FIRST_STEP), incumbent * (1 - _MARGIN / 2))
        while high > low * (1 + _MARGIN) and not deadline.expired:
            share = -self._solve(trial, deadline)
            if share < _SHORT:
                # A design at F has z ≥ trial / F, but for the rounded cuts, which hold only up to the trial.
                prices = {row: -self._proof[row] for row in self._cut_rows if row < len(self._proof)}
                owed = sum(max(price, 0) * self._cut_rows[row].need for row, price in prices.items())
                low = trial * max(1, (1 - owed) / max(share, 1e-3) * _SHORT) if trial * 1.001 < endless else math.inf
                rounded = [self._cut_rows[row] for row, price in prices.items() if price > _NOUGHT]
                yield Bound(low, self._reason(rounded, low), self._scope, _BY)
                guess, stride = min(trial / max(share, 0.5) ** stride, _LONGEST_STEP * low), 1.25 * stride
                guess = guess if high < min(incumbent, endless) else min(guess, high * (1 - _MARGIN / 2))
            else:
                high, guess, stride = trial, trial / share**2, _STRIDE
            if high < low + 0.02 * (min(incumbent, 1.1 * high) - high):  # more precision would not narrow the gap much
                return
            trial = guess if low * (1 + OPTIMAL_GAP) < guess < high * (1 - _MARGIN / 3) else math.sqrt(low * high)

    def _solve(self, congestion: float, deadline: Deadline) -> float:
        """A lower bound on the LP's objective. For the congestion it stops once it is known whether z < 1."""
        for pair in np.flatnonzero(self._instance.most).tolist():
            self._lp.set_coefficient(self._load_row + pair, 1 + pair, -congestion)
        if outdated := [row for row, cut in self._cut_rows.items() if cut.valid_up_to < congestion]:
            self._lp.set_row_limits(np.array(outdated), np.full(len(outdated), INFINITY))
            self._cut_rows = {row: cut for row, cut in self._cut_rows.items() if cut.valid_up_to >= congestion}
        best, primal, fewest = -math.inf, False, self._instance.objective.is_count
        while self._lp.solve(deadline, primal=primal):
            values, objective, added = self._lp.values, self._lp.objective, 0
            fits = not fewest and objective <= -_SHORT
            gain = 0.0
            if not fits or self._interior:
                gain, added = self._add_cheaper_chains()
                if objective - gain > best:
                    best, self._proof = objective - gain, self._lp.duals
                if not fewest and best > -_SHORT and gain < 0.5 * (1 + objective):
                    break
            primal = added > 0 and gain > (0.03 if self._interior else 1e-6)
            tolerance = 1e-3 + 0.5 * fits * (values[0] - 1)  # small violations will not bring a large z below 1
            if primal or self._add_linking_rows(values, tolerance) + self._add_cuts(values, congestion):
                continue
            if fits or gain < 1e-6 or not added:
                return objective if fits else best
        return best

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

    def _seed_chains(self) -> None:
        """The fewest hops, and chains of short lightpaths, which are the cheap ones."""
        instance = self._instance
        hops = np.minimum(instance.shortest_hops, instance.n).astype(np.float32)
        for lengths in (np.ones_like(hops), hops**2, 1.5 + hops**2, 5 + hops**2):
            distances, chains = self._shortest_chains(self._blocked[instance.sources] + lengths)
            self._add_chains(np.flatnonzero(np.isfinite(distances)), chains)
        n, sources, targets, everyone = instance.n, instance.sources, instance.targets, np.arange(len(instance.sources))
        detours = hops[sources] + hops[targets] + self._blocked[sources, sources] + self._blocked[sources, :, targets]
        for relays in np.argsort(detours, axis=1, kind="stable").T[: _RELAYS * self._interior]:
            chains = np.stack([relays * n + targets, sources * n + relays], axis=1)
            self._add_chains(np.flatnonzero(np.isfinite(detours[everyone, relays])), chains)

    def _shortest_chains(self, lengths: NDArray[Any]) -> tuple[Floats, Ints]:
        """Bellman-Ford for every demand under its own [demand, u, v] lengths. Chains are pairs, padded with n²."""
        instance, n = self._instance, self._instance.n
        everyone = np.arange(len(lengths))
        distance = lengths[everyone, instance.sources].copy()
        distance[everyone, instance.sources] = 0
        before, active = np.repeat(instance.sources[:, None], n, axis=1), everyone
        while len(active):
            through = distance[active, :, None] + (lengths if len(active) == len(lengths) else lengths[active])
            nearest = through.min(axis=1)
            rows, nodes = np.nonzero(nearest < distance[active])
            distance[active[rows], nodes], before[active[rows], nodes] = (
                nearest[rows, nodes],
                through[rows, :, nodes].argmin(axis=1),
            )
            active = active[np.unique(rows)]
        here, steps = instance.targets, []
        while (here != instance.sources).any():
            steps.append(np.where(here == instance.sources, n * n, before[everyone, here] * n + here))
            here = before[everyone, here]
        return distance[everyone, instance.targets], np.stack(steps, axis=1)

    def _add_cheaper_chains(self) -> tuple[float, int]:
        """How much new chains could lower the objective at most, and how many were added."""
        instance, n, duals = self._instance, self._instance.n, self._lp.duals
        prices = np.maximum(-duals[self._load_row : self._route_row], 0).reshape(n, n) + 1e-11
        lengths = instance.demands[:, None, None] * prices + self._blocked[instance.sources]
        demands, pairs = np.nonzero(self._link_rows >= 0)
        lengths[demands, pairs // n, pairs % n] += np.maximum(-duals[self._link_rows[demands, pairs]], 0)
        distances, chains = self._shortest_chains(lengths)
        gains = np.maximum(duals[: self._load_row] - distances, 0)
        return float(gains.sum()), self._add_chains(np.flatnonzero(gains > 1e-8), chains)

    def _add_chains(self, demands: Ints, chains: Ints) -> int:
        padding, fresh = self._instance.n**2, []
        for demand, chain in zip(demands.tolist(), chains[demands].tolist(), strict=True):
            if (key := tuple(pair for pair in chain if pair != padding)) not in self._known:
                self._known.add(key)
                fresh.append(demand)
        if fresh:
            demands, chains = np.array(fresh), chains[fresh]
            loads, links = (
                np.where(chains == padding, -1, self._load_row + chains),
                self._link_rows[demands[:, None], chains],
            )
            values = np.ones((len(fresh), 1 + 2 * chains.shape[1]))
            values[:, 1 : 1 + chains.shape[1]] = self._instance.demands[demands, None]
            self._lp.add_columns(np.zeros(len(fresh)), np.hstack([demands[:, None], loads, links]), values)
            self._demands, self._chains = np.append(self._demands, demands), stacked(self._chains, chains, padding)
        return len(fresh)

    def _add_linking_rows(self, values: Floats, tolerance: float) -> int:
        """The share of demand d on pair p ≤ b(p)."""
        width, shares = self._link_rows.shape[1], values[self._first_chain :]
        keys = self._demands[: len(shares), None] * width + self._chains[: len(shares)]
        used, inverse = np.unique(keys[shares > 1e-9], return_inverse=True)
        on_pair = np.bincount(inverse.ravel(), np.repeat(shares[shares > 1e-9], keys.shape[1]))
        violated = used[(on_pair > np.append(values[1:width], np.inf)[used % width] + tolerance)]
        columns = defaultdict(list)
        keys = self._demands[:, None] * width + self._chains
        for chain, hop in zip(*np.nonzero(np.isin(keys, violated)), strict=True):
            columns[int(keys[chain, hop])].append(self._first_chain + int(chain))
        self._link_rows.ravel()[list(columns)] = self._lp.rows + np.arange(len(columns))
        self._lp.add_rows([([1 + key % width, *each], [-1.0] + [1.0] * len(each)) for key, each in columns.items()])
        return len(columns)

    def _add_cuts(self, values: Floats, congestion: float) -> int:
        """Mixed-integer rounding of each cut: Σ min(1, traffic that may use p / remainder)·b(p) ≥ ⌈traffic / F⌉·z."""
        instance, n, cuts = self._instance, self._instance.n, self._counting.tight_cuts
        counts = values[1 : 1 + n * n]
        if not instance.settings.multi_hop:
            needs = lightpaths_for(instance.traffic.ravel(), congestion)
            short = np.flatnonzero(counts < needs * values[0] - 1e-5).tolist()
            rows = [([0, 1 + pair], [float(needs[pair]), -1.0]) for pair in short]
            sides: list[Floats | None] = [None] * len(rows)
        else:
            cuts = cuts[(np.arange(len(cuts)) < _CUTS_TRIED) | np.isin(cuts.sum(axis=1), (1, n - 1))]
            traffic = self._counting.cuts.traffic(cuts)
            needs = lightpaths_for(traffic, congestion)
            remainders = np.maximum(traffic - (needs - 1) * congestion, 1e-300)

            def coefficients(which: Ints | slice, pairs: Ints) -> Floats:
                across = cuts[which][:, pairs // n] * (1 - cuts[which][:, pairs % n])
                return np.asarray(across * np.minimum(instance.traffic_over[pairs] / remainders[which, None], 1))

            support = np.flatnonzero(counts > _NOUGHT)
            lack = needs * values[0] - coefficients(slice(None), support) @ counts[support]
            worst, possible = np.argsort(-lack / np.maximum(needs, 1))[:_CUTS_AT_ONCE], np.flatnonzero(instance.most)
            worst = worst[lack[worst] > 1e-4]
            sides = list(cuts[worst])
            rows = [
                ([0, *(1 + possible[row > 0]).tolist()], [float(need), *(-row[row > 0]).tolist()])
                for need, row in zip(needs[worst], coefficients(worst, possible), strict=True)
            ]
        for row, ((_, (need, *_)), side) in enumerate(zip(rows, sides, strict=True), self._lp.rows):
            self._cut_rows[row] = _RoundedCut(congestion, need, side)
        self._lp.add_rows(rows)
        return len(rows)

    def _reason(self, rounded: list[_RoundedCut], bound: float) -> Bottleneck:
        """The resources that run out; and a cut that needs one lightpath more just below the bound, if there is one."""
        instance, reason = self._instance, self._scarce_resources()
        sides = [cut.inside for cut in rounded if cut.inside is not None and (reason.channels or reason.transceivers)]
        for inside in sorted(sides, key=lambda side: min(side.sum(), instance.n - side.sum())):
            traffic = float(self._counting.cuts.traffic(inside[None])[0])
            if (count := math.floor(traffic / bound)) and traffic / count < bound * (1 + OPTIMAL_GAP):
                few = inside.sum() <= instance.n / 2
                nodes = tuple(instance.names[u] for u in np.flatnonzero(inside == few))
                amount = float(f"{traffic * instance.unit:.10g}")
                return replace(
                    reason, amount=amount, lightpaths=count, sources=nodes * bool(few), targets=nodes * (not few)
                )
        return reason

    def _scarce_resources(self) -> Bottleneck:
        """The fibres and transceivers that have a price. With no limit anywhere else, they would still not suffice."""
        instance, n = self._instance, self._instance.n
        priced = -self._proof[self._end_row : self._fibre_row + len(instance.tail)] > 10 * _NOUGHT
        ends, fibres = np.flatnonzero(priced[: 2 * n]).tolist(), set(np.flatnonzero(priced[2 * n :]).tolist())
        limits, most = self._counting.cuts.limits_at_ends, self._counting.cuts.most_at_ends
        equipped = [end for end in ends if limits["transceivers"][end] == most[end]]
        for end in set(ends) - set(equipped):
            if limits["wavelengths"][end] == most[end]:
                fibres.update(fibre ^ (end >= n) for fibre in instance.leaving[end % n])
            elif limits["degree"][end] == most[end]:
                return Bottleneck(kind="relaxation", remedies=self._counting.scarce)
        return Bottleneck(
            kind="relaxation",
            sources=tuple(instance.names[end] for end in equipped if end < n),
            targets=tuple(instance.names[end - n] for end in equipped if end >= n),
            links=tuple(dict.fromkeys(instance.network.links[fibre // 2].id for fibre in sorted(fibres))),
            channels=len(fibres) * instance.wavelengths,
            transceivers=int(most[equipped].sum()),
            remedies=("wavelengths", "link") * bool(fibres) + ("transceivers",) * bool(equipped)
            or self._counting.scarce,
        )
