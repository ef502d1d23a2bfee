"""The choice of lightpaths alone: which pairs get them, and how much of the traffic they can then carry.

It maximises the throughput σ = 1 / congestion, which needs no big-M row; or, where the objective is a count, holds
σ at 1 / max_load. By itself it knows of the fibres only through cuts, so its bound holds for any routes. The pooled and
compact models add the fibres to it.
"""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import MOST_CHAINS
from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.milp import families
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.program import NOWHERE, At, Program, Terms, Variable, is_set, minus, plus
from wdmgui.engine.milp.solvers import Outcome
from wdmgui.network.phrases import quantity

_MOST_CUT_ROWS = 300
_FAINT_DEMAND = 1e-4


class TopologyModel(Program):
    """A binary per possible lightpath, a flow per source, and the limits that nodes and cuts set on the lightpaths.

    `floor` is a congestion that is known not to be beaten. The higher it is, the tighter the relaxation. The counting
    bound serves as a floor too, unless `trust_counting` is off because that bound is what is being checked.
    """

    def __init__(
        self,
        title: str,
        counting: CountingBounds,
        pairs: Iterable[int],
        floor: float = 0.0,
        *,
        trust_counting: bool = True,
    ) -> None:
        instance = counting.instance
        super().__init__(title, instance)
        self._counting = counting
        self._in_hand = math.inf
        self.channels: list[tuple[Variable, float]] = []
        """The working and spare channels, as terms. Only a model that has fibres can count them."""
        if instance.objective.is_count:
            floor = instance.max_load
        elif trust_counting:
            floor = max(floor, counting.best.value)
        self.most_throughput = 1 / floor
        self.throughput = self.continuous("throughput", "σ", most=self.most_throughput)
        self.chosen = {pair: self._declare_lightpaths(pair) for pair in pairs}
        """For each pair, a binary for its first lightpath, one for its second, and so on."""
        self.legend += [
            f"congestion = {instance.to_congestion:.10g} / throughput",
            "b_U_V: there is a lightpath from U to V; f_U_V_sS: the traffic of source S on it",
        ]
        self.aim_at_objective()
        self._carry_traffic()
        self._limit_degrees()
        self._limit_cuts()
        self._keep_connected()
        if instance.objective.is_count:
            self._round_up_cuts(instance.max_load)

    @property
    def counts(self) -> Ints:
        """For each pair, how many lightpaths the solver chose."""
        return self.instance.counts(pair for pair, each in self.chosen.items() for b in each if is_set(b))

    def lightpaths(self, pairs: Iterable[int], coefficient: float = 1.0) -> list[tuple[Variable, float]]:
        """The number of lightpaths of these pairs, as terms."""
        return plus((b for pair in pairs for b in self.chosen.get(pair, ())), coefficient)

    def aim_at_objective(self) -> None:
        if self.instance.objective.is_count:
            self.throughput.lowBound = self.most_throughput
            self.minimise(self._counted())
        else:
            self.throughput.lowBound = 0
            self.minimise(minus([self.throughput]))

    def value_of(self, objective: float) -> float:
        if self.instance.objective.is_count:
            return objective
        if objective >= 0:
            return math.inf
        return self.instance.to_congestion / -objective

    @property
    def scaling_note(self) -> str:
        if self.instance.objective.is_count:
            return ""
        unit = quantity(self.instance.to_congestion)
        return f"This model maximises the throughput, so CBC's objective is −{unit} / congestion."

    def start_from(self, counts: Ints | None) -> None:
        """Hand the solver these lightpaths as its first solution; or none."""
        for variable in self.problem.variables():
            variable.varValue = None
        for pair, binaries in self.chosen.items():
            for j, variable in enumerate(binaries):
                variable.varValue = None if counts is None else float(j < counts[pair])

    def keep_only_better_than(self, value: float) -> None:
        """Rule out designs that do not beat one in hand, by its value of the objective."""
        if self.instance.objective.is_count:
            self._in_hand = value
            self.at_most("fewer", self._counted(), value - 1)
        else:
            self._in_hand = value * (1 - OPTIMAL_GAP / 2)
            self.throughput.lowBound = min(1 / self._in_hand, self.most_throughput)
            self._round_up_cuts(self._in_hand)

    def bound(self, outcome: Outcome) -> float:
        """The solver's bound as a value of the objective. Infinite where no lightpaths can carry the traffic."""
        if self.instance.objective.is_count:
            return min(self._in_hand, float(np.ceil(max(outcome.bound, 0) - 1e-3)))
        throughput = -outcome.bound
        if throughput <= 1e-7 * self.most_throughput:
            return self._in_hand
        return min(self._in_hand, 1 / throughput)

    def useful_lightpaths(self, pair: int) -> int:
        """The most lightpaths that the pair's traffic and pins could call for."""
        instance = self.instance
        useful = math.ceil(instance.traffic_over[pair] * self.most_throughput - 1e-9)
        return int(max(min(instance.most[pair], max(useful, 1)), instance.pinned[pair]))

    def _counted(self) -> list[tuple[Variable, float]]:
        """What an objective that is a count adds up. Without fibres, a lightpath counts as the one channel it needs."""
        return self.channels or self.lightpaths(self.chosen)

    def _declare_lightpaths(self, pair: int) -> list[Variable]:
        """b(p,j) ≥ b(p,j+1), and b(p,j) = 1 for as many as there are pins."""
        instance = self.instance
        name = self.names.pair(pair)
        count = self.useful_lightpaths(pair)
        binaries = [
            self.binary(f"b_{name}_{j + 1}" if j else f"b_{name}", "b", At(pair, place=j or None)) for j in range(count)
        ]
        for j in range(1, count):
            self.row(families.ORDER, f"{name}_{j + 1}", At(pair), [(binaries[j], 1), (binaries[j - 1], -1)], 0)
        if instance.pinned[pair]:
            self.row(families.PINNED_COUNT, name, At(pair), plus(binaries), int(instance.pinned[pair]))
        return binaries

    def _carry_traffic(self) -> None:
        """load(p) ≤ b(p). Flows by source may run in circles to reach min_load, so with it they take listed chains."""
        instance = self.instance
        mesh = LogicalTopology.of(instance, self.chosen)
        chains = mesh.chains(MOST_CHAINS) if instance.min_load else None
        if chains:
            loads = self._flows_on_chains(mesh, *chains)
        else:
            flows = self._flows("f", families.DELIVER, instance.traffic, self.throughput)
            loads = {pair: plus(by_pair[pair] for by_pair in flows.values() if pair in by_pair) for pair in self.chosen}
            self._tighten_flows(flows)
        for pair, binaries in self.chosen.items():
            self.row(families.LOAD, self.names.pair(pair), At(pair), loads[pair] + minus(binaries), 0)
            if instance.min_load:
                self._reach_min_load(pair, loads[pair])

    def _reach_min_load(self, pair: int, load: Terms) -> None:
        """load(p) ≥ ε·σ·j where the pair has j lightpaths besides its pins; and then ε·σ ≤ 1."""
        least = self.instance.min_load
        name = self.names.pair(pair)
        for j, binary in enumerate(self.chosen[pair][self.instance.pinned[pair] :], 1):
            slack = j * least * self.most_throughput
            terms = [*load, (self.throughput, -j * least), (binary, -slack)]
            self.row(families.LOAD_FLOOR, f"{name}_{j}", At(pair), terms, -slack)
            if j == 1 and slack > 1:
                self.row(
                    families.LOAD_FLOOR_FITS, name, At(pair), [(self.throughput, least), (binary, slack - 1)], slack
                )

    def _flows(self, name: str, family: Family, traffic: Floats, factor: Variable) -> dict[int, dict[int, Variable]]:
        """For each source, its flow on each lightpath, conserved so as to deliver factor × traffic."""
        instance = self.instance
        n = self.instance.n
        flows = {}
        for source in np.unique(instance.sources).tolist():
            label = f"s{self.names.nodes[source]}"
            usable = instance.may_use[source].ravel()
            flows[source] = {
                pair: self.continuous(f"{name}_{self.names.pair(pair)}_{label}", name, At(pair, source=source))
                for pair in self.chosen
                if usable[pair]
            }
            balance = defaultdict(list)
            for pair, flow in flows[source].items():
                balance[pair % n].append((flow, 1.0))
                balance[pair // n].append((flow, -1.0))
            for v in range(n):
                if v != source:
                    delivered = [(factor, -float(traffic[source, v]))] if traffic[source, v] else []
                    self.row(
                        family,
                        f"{label}_at_{self.names.nodes[v]}",
                        At(node=v, source=source),
                        balance[v] + delivered,
                        0,
                    )
        return flows

    def _flows_on_chains(
        self, mesh: LogicalTopology, demands: Ints, chains: Ints
    ) -> dict[int, list[tuple[Variable, float]]]:
        """A flow for each loop-free chain, which add up to σ·t for each demand. Returns each pair's load."""
        instance = self.instance
        pairs = mesh.pairs.tolist()
        loads: dict[int, list[tuple[Variable, float]]] = {pair: [] for pair in self.chosen}
        self.legend.append("c_S_D_N: the traffic from S to D on its Nth chain of lightpaths")
        for i, amount in enumerate(instance.demands.tolist()):
            demand = int(instance.sources[i] * instance.n + instance.targets[i])
            name = self.names.pair(demand)
            flows = list[Variable]()
            over = defaultdict(list)
            for chain in chains[demands == i].tolist():
                hops = tuple(pairs[arc] for arc in chain if arc < mesh.size)
                flows.append(self.continuous(f"c_{name}_{len(flows) + 1}", "f", At(demand=demand, chain=hops[::-1])))
                for pair in hops:
                    over[pair].append((flows[-1], 1.0))
            self.row(families.CHAINS, name, At(demand=demand), [*plus(flows), (self.throughput, -amount)], 0)
            for pair, terms in over.items():
                loads[pair] += terms
        return loads

    def _tighten_flows(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Implied rows that tighten the relaxation.

        Traffic with no lightpath of its own loads at least two. And beyond a bridge, a source has little to send.
        """
        instance = self.instance
        n = self.instance.n
        for source, by_pair in flows.items():
            onward = defaultdict(list)
            for pair, flow in by_pair.items():
                onward[pair // n].append(flow)
            for pair, flow in by_pair.items():
                u, v = divmod(pair, n)
                first = self.chosen[pair][0]
                name = self.names.pair(pair)
                if u == source:
                    ends_here = (first, -float(instance.traffic[source, v]) * self.most_throughput)
                    self.row(
                        families.DIRECT, name, At(pair, source=source), [(flow, 1), *minus(onward[v]), ends_here], 0
                    )
                most = float(instance.traffic_via[source, v]) * self.most_throughput
                if most < 0.5 and instance.forbidden_transit is not None and (u != source or onward[v]):
                    label = f"{name}_s{self.names.nodes[source]}"
                    self.row(families.BEYOND, label, At(pair, source=source), [(flow, 1), (first, -most)], 0)

    def _limit_degrees(self) -> None:
        at_end = defaultdict(list)
        for pair in self.chosen:
            for end in self.instance.ends(pair):
                at_end[end].append(pair)
        for end, pairs in at_end.items():
            most = float(self._counting.cuts.most_at_ends[end])
            terms = self.lightpaths(pairs)
            if most < len(terms):
                self.row(families.AT_NODE, self.names.end(end), At(end=end), terms, most)

    def _limit_across(self, family: Family, number: int, inside: Floats, limit: float) -> None:
        leaving = self.lightpaths(np.flatnonzero(np.outer(inside, 1 - inside)).tolist())
        self.row(family, str(number), At(inside=tuple(np.flatnonzero(inside).tolist())), leaving, limit)

    def _limit_cuts(self) -> None:
        cuts = self._counting.tight_cuts
        limits = self._counting.cuts.limits(cuts)
        for i in np.flatnonzero(limits[3] < limits[:3].min(axis=0))[:_MOST_CUT_ROWS].tolist():
            self._limit_across(families.ACROSS, i + 1, cuts[i], float(limits[3, i]))

    def _round_up_cuts(self, congestion: float) -> None:
        """At this congestion, a cut with traffic T needs ⌈T / congestion⌉ lightpaths."""
        n = self.instance.n
        cuts = self._counting.tight_cuts
        cuts = cuts[(np.arange(len(cuts)) < _MOST_CUT_ROWS) | np.isin(cuts.sum(axis=1), (1, n - 1))]
        for i, (inside, traffic) in enumerate(zip(cuts, self._counting.cuts.traffic(cuts), strict=True)):
            if traffic:
                self._limit_across(families.ENOUGH, i + 1, inside, max(1, math.ceil(traffic / congestion - 1e-7)))

    def _keep_connected(self) -> None:
        """A demand within the solver's tolerance of nothing still needs a chain of lightpaths."""
        instance = self.instance
        if instance.demands.min() >= _FAINT_DEMAND * max(instance.demands.max(), 1 / self.most_throughput):
            return
        share = self.continuous("reached", "ρ", most=1)
        self.row(families.REACHED, "if_carrying", NOWHERE, [(share, self.most_throughput), (self.throughput, -1)], 0)
        flows = self._flows("g", families.TOKEN, (instance.traffic > 0) / len(instance.demands), share)
        for pair, binaries in self.chosen.items():
            load = plus(by_pair[pair] for by_pair in flows.values() if pair in by_pair)
            self.row(families.TOKEN_LOAD, self.names.pair(pair), At(pair), [*load, (binaries[0], -1)], 0)
