"""The search of a small network: tabu search for RWA, steered by metric inequalities from the grooming LP.

Nothing here depends on the time except when it stops, so a seed always gives the same sequence of designs.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.instance import Floats
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.rwa.occupancy import RwaSolution
from wdmgui.engine.rwa.tabu_search import TabuSearch
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.engine.search.metric_inequalities import MetricInequalities
from wdmgui.engine.solution import Solution, groomed

_NOISE = 0.04
_WEIGHTINGS_PER_ROUND = 3
_ROUNDS_BEFORE_RETURN = 5
_TEMPERATURE, _ANCHOR_DECAY = 0.006, 0.002
_FRUITLESS_SHORTENINGS = 8


class SmallSearch(Search):
    """Tabu search over all route pairs, judged by the grooming LP whenever no inequality rules a topology out."""

    @cached_property
    def _inequalities(self) -> MetricInequalities:
        return MetricInequalities(self.counting)

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _tabu(self) -> TabuSearch:
        route_pairs = [route_pair for choices in self.routes.searched_route_pairs.values() for route_pair in choices]
        return TabuSearch(self.instance, route_pairs, range(self.instance.wavelengths), self._rng, _NOISE)

    @property
    def _throughput(self) -> float:
        return 1 / self.best.congestion if self.best else 0.0

    def rounds(self) -> Iterator[str]:
        """Search on from each round's end, but return to `anchor`, a good recent RWA, after several poor rounds."""
        rwa = first_fit(self.routes, short_and_busy_first(self.instance), None, self._rng, self.deadline)
        self._keep_if_better(groomed(self.instance, rwa, self.floor, self.deadline))
        yield "Placing lightpaths"
        anchor, anchor_throughput, away = rwa, 0.0, 0
        while True:
            hope = self._throughput * BETTER if self.best else -1.0
            rwa, promising = self._tabu_steps(rwa, self._merit, hope)
            throughput = self._judge(promising) if promising else 0.0
            if throughput > self._throughput * BETTER:
                solution = groomed(self.instance, promising, self.floor, self.deadline)
                throughput = 1 / solution.congestion if solution else 0.0
                self._keep_if_better(solution)
            away += 1
            if throughput > anchor_throughput * (1 - _TEMPERATURE * self._rng.expovariate(1)):
                anchor, anchor_throughput, away = promising, throughput, 0
            elif away >= _ROUNDS_BEFORE_RETURN and anchor_throughput:
                rwa, away = anchor, 0
                anchor_throughput *= 1 - _ANCHOR_DECAY
            yield "Searching"

    def _merit(self, estimate: float, rwa: RwaSolution) -> float:
        """An RWA's merit. The inequalities ignore min_load, so with it all that might beat the best rank equally."""
        if self.instance.min_load and estimate > self._throughput * BETTER:
            return self._throughput * BETTER + self._rng.random()
        return estimate

    def with_fewer_hops(self, solution: Solution) -> Solution:
        """Look for lightpaths that give more of the traffic a direct one, at no higher congestion."""
        direct = self.instance.traffic.ravel() + 0.05 * self.instance.demands.mean()
        self.best, rwa, fruitless = solution, solution.rwa, 0
        enough = self._throughput / (1 + 1e-7)

        def merit(estimate: float, rwa: RwaSolution) -> float:
            return float(direct[list(rwa)].sum()) if estimate >= enough else 0.0

        while fruitless < _FRUITLESS_SHORTENINGS and not self.deadline.expired and self._may_save_hops(solution):
            rwa, promising = self._tabu_steps(rwa, merit, merit(enough, solution.rwa) * BETTER, direct / direct.sum())
            fruitless += 1
            if promising and self._judge(promising) >= enough:
                other = groomed(self.instance, promising, self.floor, self.deadline)
                most_hops = solution.routing.hops * (1 + 1e-9)
                if other and other.congestion * enough <= 1 and other.routing.hops <= most_hops:
                    fruitless *= other.routing.hops * 1.002 > solution.routing.hops
                    solution = other
        return solution

    def _may_save_hops(self, solution: Solution) -> bool:
        one_hop_each = solution.routing.hops <= self.instance.demands.sum() * (1 + 1e-9)
        return not one_hop_each and len(solution.rwa) < len(self.routes.pairs)

    def _tabu_steps(
        self, rwa: RwaSolution, merit: Callable[[float, RwaSolution], float], to_beat: float, bias: Floats | float = 0.0
    ) -> tuple[RwaSolution, RwaSolution]:
        """Run tabu steps. Returns the last RWA and the one of most merit, which is empty if none beats `to_beat`."""
        inequalities, tabu = self._inequalities, self._tabu
        inequalities.start_from(list(rwa))
        promising: RwaSolution = {}
        for _ in range(_WEIGHTINGS_PER_ROUND):
            tabu.restart(rwa, inequalities.weights(self._throughput) + bias)
            rwa = tabu.rwa
            for _ in range(max(15, len(rwa) // 2)):
                if move := tabu.step():
                    inequalities.move(*move)
                if (value := merit(inequalities.estimate(), rwa)) > to_beat:
                    promising, to_beat = dict(rwa), value
        return rwa, promising

    def _judge(self, rwa: RwaSolution) -> float:
        """The RWA's throughput. The inequality that limits it joins the pool."""
        topology = LogicalTopology(self.instance, rwa)
        for gap in topology.gaps():
            self._inequalities.add(np.where(gap, np.inf, 0))
        prices = None if topology.stranded.any() else self._lp.prices(topology, self.deadline)
        if prices is None:
            return 0.0
        coefficients = metric_inequality(topology, prices)
        self._inequalities.add(coefficients)
        return float(coefficients[topology.pairs].sum())
