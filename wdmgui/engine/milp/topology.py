"""The choice of lightpaths alone: which pairs get one, and how much of the traffic they can then carry.

It maximises the throughput σ = 1 / congestion, which needs no big-M row. By itself it knows of the fibres only through
cuts, so it bounds the congestion for any routes. The pooled and compact models add the fibres to it.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Floats
from wdmgui.engine.milp.program import Program, Variable, is_set, minus, plus
from wdmgui.engine.milp.solvers import Outcome

_MOST_CUT_ROWS = 300
_FAINT_DEMAND = 1e-4


class TopologyModel(Program):
    """A binary per pair, a flow per source, and the limits that nodes and cuts set on the lightpaths."""

    def __init__(self, title: str, counting: CountingBounds, pairs: Iterable[int]) -> None:
        super().__init__(title, counting.instance)
        self._counting, self._in_hand = counting, math.inf
        self.most_throughput = 1 / counting.best.value
        self.throughput = self.continuous("throughput", self.most_throughput)
        self.chosen = {pair: self.binary(f"b_{self.names.pair(pair)}") for pair in pairs}
        self.legend += [
            f"congestion = {self.instance.to_congestion:.10g} / throughput",
            "b_U_V: there is a lightpath from U to V; f_U_V_sS: the traffic of source S on it",
        ]
        self.minimise(minus([self.throughput]))
        flows = self._carry_traffic()
        self._count_second_hops(flows)
        self._limit_degrees()
        self._limit_cuts()
        self._keep_connected()

    @property
    def chosen_pairs(self) -> list[int]:
        return [pair for pair, variable in self.chosen.items() if is_set(variable)]

    def start_from(self, pairs: Collection[int] | None) -> None:
        """Hand the solver these lightpaths as its first solution; or none."""
        for variable in self.problem.variables():
            variable.varValue = None
        for pair, variable in self.chosen.items():
            variable.varValue = None if pairs is None else float(pair in pairs)

    def keep_only_better_than(self, congestion: float) -> None:
        """Rule out designs that do not beat one in hand. Each cut then needs a whole number of lightpaths more."""
        n, cuts = self.instance.n, self._counting.tight_cuts
        self._in_hand = congestion
        self.throughput.lowBound = min(1 / congestion, self.most_throughput)
        for i, (inside, traffic) in enumerate(zip(cuts, self._counting.cuts.traffic(cuts), strict=True)):
            if traffic:
                across = (chosen for pair, chosen in self.chosen.items() if inside[pair // n] > inside[pair % n])
                self.at_least(f"enough_{i + 1}", plus(across), math.floor(traffic / congestion + 1e-7) + 1)

    def congestion_bound(self, outcome: Outcome) -> float:
        """Infinite where no lightpaths at all can carry the traffic."""
        return min(self._in_hand, 1 / -outcome.bound if outcome.bound < -1e-7 * self.most_throughput else math.inf)

    def _flows(self, name: str, traffic: Floats, factor: Variable) -> dict[int, dict[int, Variable]]:
        """For each source, its flow on each lightpath, conserved so as to deliver factor × traffic."""
        instance, n, flows = self.instance, self.instance.n, {}
        for source in np.unique(instance.sources).tolist():
            label = f"s{self.names.nodes[source]}"
            flows[source] = {
                pair: self.continuous(f"{name}_{self.names.pair(pair)}_{label}")
                for pair in self.chosen
                if pair % n != source
                and (instance.forbidden_transit is None or not instance.forbidden_transit[pair, source])
            }
            balance = defaultdict(list)
            for pair, flow in flows[source].items():
                balance[pair % n].append((flow, 1.0))
                balance[pair // n].append((flow, -1.0))
            for v in range(n):
                if v != source:
                    delivered = [(factor, -float(traffic[source, v]))] if traffic[source, v] else []
                    self.equal(f"conserve_{name}_{label}_at_{self.names.nodes[v]}", balance[v] + delivered, 0)
        return flows

    def _carry_traffic(self) -> dict[int, dict[int, Variable]]:
        """load(p) ≤ b(p); and load(p) ≥ ε·σ where b(p) = 1."""
        flows, min_load = self._flows("f", self.instance.traffic, self.throughput), self.instance.min_load
        for pair, chosen in self.chosen.items():
            load = plus(by_pair[pair] for by_pair in flows.values() if pair in by_pair)
            self.at_most(f"capacity_{self.names.pair(pair)}", [*load, (chosen, -1)], 0)
            if min_load:
                slack = min_load * self.most_throughput
                terms = [*load, (self.throughput, -min_load), (chosen, -slack)]
                self.at_least(f"min_load_{self.names.pair(pair)}", terms, -slack)
        return flows

    def _count_second_hops(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Traffic with no lightpath of its own loads at least two. Implied, but it tightens the relaxation."""
        n, traffic = self.instance.n, self.instance.traffic
        for source, by_pair in flows.items():
            for v in range(n):
                pair = source * n + v
                if pair in by_pair:
                    onward = [flow for other, flow in by_pair.items() if other // n == v]
                    ends_here = (self.chosen[pair], -float(traffic[source, v]) * self.most_throughput)
                    self.at_most(f"direct_{self.names.pair(pair)}", [(by_pair[pair], 1), *minus(onward), ends_here], 0)

    def _limit_degrees(self) -> None:
        at_end = defaultdict(list)
        for pair, chosen in self.chosen.items():
            for end in self.instance.ends(pair):
                at_end[end].append(chosen)
        for end, chosen in at_end.items():
            if (most := float(self._counting.cuts.most_at_ends[end])) < len(chosen):
                self.at_most(f"degree_{self.names.end(end)}", plus(chosen), most)

    def _limit_cuts(self) -> None:
        n, cuts = self.instance.n, self._counting.tight_cuts
        limits = self._counting.cuts.limits(cuts)
        for i in np.flatnonzero(limits[3] < limits[:3].min(axis=0))[:_MOST_CUT_ROWS].tolist():
            across = (chosen for pair, chosen in self.chosen.items() if cuts[i, pair // n] > cuts[i, pair % n])
            self.at_most(f"across_{i + 1}", plus(across), float(limits[3, i]))

    def _keep_connected(self) -> None:
        """A demand within the solver's tolerance of nothing still needs a chain of lightpaths."""
        instance = self.instance
        if instance.demands.min() >= _FAINT_DEMAND * instance.demands.max():
            return
        share = self.continuous("reached", 1)
        self.at_least("reached_if_carrying", [(share, self.most_throughput), (self.throughput, -1)], 0)
        flows = self._flows("g", (instance.traffic > 0) / len(instance.demands), share)
        for pair, chosen in self.chosen.items():
            load = plus(by_pair[pair] for by_pair in flows.values() if pair in by_pair)
            self.at_most(f"reach_{self.names.pair(pair)}", [*load, (chosen, -1)], 0)
