"""The search for better designs, and its form for small networks: ejection steered by what the routing reveals.

Nothing here depends on the time except when it stops, so a seed always gives the same sequence of designs.
"""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import Topology
from wdmgui.engine.grooming.path_flow_lp import draft_of
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, worth_of_pairs
from wdmgui.engine.instance import Floats
from wdmgui.engine.paths.candidates import Routes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.first_fit import greedy_plan, short_and_busy_first
from wdmgui.engine.rwa.occupancy import RwaSolution
from wdmgui.engine.rwa.tabu_search import Ejection
from wdmgui.engine.search.metric_inequalities import MetricInequalities
from wdmgui.engine.solution import Bound, Solution

_BETTER = 1 + 1e-5
_NOISE = 0.04
_WEIGHTINGS_PER_ROUND = 3
_ROUNDS_BEFORE_RETURN = 5
_TEMPERATURE, _ANCHOR_DECAY = 0.006, 0.002
_FRUITLESS_SHORTENINGS = 8


class Search(ABC):
    """`rounds()` works for as long as it is iterated, and keeps the best design in `best`."""

    def __init__(self, routes: Routes, counting: CountingBounds, seed: int, deadline: Deadline) -> None:
        self.routes, self.counting, self.instance, self.deadline = routes, counting, routes.instance, deadline
        self.best: Solution | None = None
        self.floor = counting.best.value
        """A congestion that cannot be beaten."""
        self._rng = random.Random(seed)

    @abstractmethod
    def rounds(self) -> Iterator[str]:
        """Yields the name of the stage after each piece of work."""

    def catch_up(self, deadline: Deadline) -> None:  # noqa: B027 - only some searches put work off
        """Finish any work that was put off, so that `best` is the best seen."""

    def sharpen(self, bound: Bound) -> Bound:
        self.floor = max(self.floor, bound.value)
        return bound

    def _keep_if_better(self, draft: Solution | None) -> None:
        if draft and (self.best is None or draft.congestion * _BETTER < self.best.congestion):
            self.best = draft


class SmallSearch(Search):
    """Ejection over all options at once, judged by the routing LP whenever the worths cannot rule a topology out."""

    @cached_property
    def _worths(self) -> MetricInequalities:
        return MetricInequalities(self.counting)

    @cached_property
    def _lp(self) -> ThroughputLp:
        return ThroughputLp(self.instance)

    @cached_property
    def _ejection(self) -> Ejection:
        options = [option for choices in self.routes.searched_options.values() for option in choices]
        return Ejection(self.instance, options, range(self.instance.wavelengths), self._rng, _NOISE)

    @property
    def _throughput(self) -> float:
        return 1 / self.best.congestion if self.best else 0.0

    def rounds(self) -> Iterator[str]:
        """The walk goes on freely, but returns to its anchor, a good recent plan, when it finds nothing as good."""
        plan = greedy_plan(self.routes, short_and_busy_first(self.instance), None, self._rng, self.deadline)
        self._keep_if_better(draft_of(self.instance, plan, self.floor, self.deadline))
        yield "Placing lightpaths"
        anchor, anchor_throughput, away = plan, 0.0, 0
        while True:
            hope = self._throughput * _BETTER if self.best else -1.0
            plan, promising = self._wander(plan, self._promise, hope)
            throughput = self._judge(promising) if promising else 0.0
            if throughput > self._throughput * _BETTER:
                draft = draft_of(self.instance, promising, self.floor, self.deadline)
                throughput = 1 / draft.congestion if draft else 0.0
                self._keep_if_better(draft)
            away += 1
            if throughput > anchor_throughput * (1 - _TEMPERATURE * self._rng.expovariate(1)):
                anchor, anchor_throughput, away = promising, throughput, 0
            elif away >= _ROUNDS_BEFORE_RETURN and anchor_throughput:
                plan, away = anchor, 0
                anchor_throughput *= 1 - _ANCHOR_DECAY
            yield "Searching"

    def _promise(self, estimate: float, plan: RwaSolution) -> float:
        """The worths know nothing of min_load, so with it any plan that might beat the record is as good a try."""
        if self.instance.min_load and estimate > self._throughput * _BETTER:
            return self._throughput * _BETTER + self._rng.random()
        return estimate

    def with_fewer_hops(self, draft: Solution) -> Solution:
        """Look for lightpaths that give more of the traffic a direct one, at no higher congestion."""
        direct = self.instance.traffic.ravel() + 0.05 * self.instance.demands.mean()
        self.best, plan, fruitless = draft, draft.plan, 0
        enough = self._throughput / (1 + 1e-7)

        def merit(estimate: float, plan: RwaSolution) -> float:
            return float(direct[list(plan)].sum()) if estimate >= enough else 0.0

        while (
            fruitless < _FRUITLESS_SHORTENINGS and not self.deadline.expired and not self._is_as_direct_as_can_be(draft)
        ):
            plan, promising = self._wander(plan, merit, merit(enough, draft.plan) * _BETTER, direct / direct.sum())
            fruitless += 1
            if promising and self._judge(promising) >= enough:
                other = draft_of(self.instance, promising, self.floor, self.deadline)
                if other and other.congestion * enough <= 1 and other.routing.hops <= draft.routing.hops * (1 + 1e-9):
                    fruitless *= other.routing.hops * 1.002 > draft.routing.hops
                    draft = other
        return draft

    def _is_as_direct_as_can_be(self, draft: Solution) -> bool:
        one_hop_each = draft.routing.hops <= self.instance.demands.sum() * (1 + 1e-9)
        return one_hop_each or len(draft.plan) == len(self.routes.pairs)

    def _wander(
        self,
        plan: RwaSolution,
        merit: Callable[[float, RwaSolution], float],
        to_beat: float,
        bias: Floats | float = 0.0,
    ) -> tuple[RwaSolution, RwaSolution]:
        """Where the walk ends, and the plan of most merit on the way; an empty one if none beats `to_beat`."""
        worths, ejection = self._worths, self._ejection
        worths.start_from(list(plan))
        promising: RwaSolution = {}
        for _ in range(_WEIGHTINGS_PER_ROUND):
            ejection.restart(plan, worths.weights(self._throughput) + bias)
            plan = ejection.plan
            for _ in range(max(15, len(plan) // 2)):
                if move := ejection.step():
                    worths.move(*move)
                if (value := merit(worths.estimate(), plan)) > to_beat:
                    promising, to_beat = dict(plan), value
        return plan, promising

    def _judge(self, plan: RwaSolution) -> float:
        """The throughput. What limits it is added to the worths."""
        topology = Topology(self.instance, plan)
        for gap in topology.gaps():
            self._worths.learn(np.where(gap, np.inf, 0))
        prices = None if topology.stranded.any() else self._lp.prices(topology, self.deadline)
        if prices is None:
            return 0.0
        worth = worth_of_pairs(topology, prices)
        self._worths.learn(worth)
        return float(worth[topology.pairs].sum())
