"""The master problem of the guided search: an RWA that satisfies a pool of inequalities.

Walkers of a tabu search take their weights from the pool. It also ranks them, so that the worst can follow the best.
"""

import random
from collections.abc import Iterator
from typing import NamedTuple

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Floats, Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.tabu_search import TabuSearch, Tuning
from wdmgui.engine.search.metric_inequalities import MetricInequalities, Weighting


class Regime(NamedTuple):
    """The settings for one kind of network."""

    tuning: Tuning
    weighting: Weighting
    walkers: int
    steps_per_weighting: int
    steps_per_round: int
    least_steps: int
    """After this many, a round ends as soon as it has an RWA that satisfies the pool."""
    rounds_before_return: int
    retreat_on_miss: float
    """The factor on the search's ambition when grooming refutes such an RWA."""


# Where each lightpath matters, weights must follow every few moves.
_SMALL = Regime(
    Tuning(noise=0.09, size_cost=0.1, tenure=10),
    Weighting(8, 0.5, curvature=1, bump=2, present=0.7, learning_rate=0.03, floor=0.7, selectivity=3),
    walkers=8,
    steps_per_weighting=5,
    steps_per_round=15,
    least_steps=1,
    rounds_before_return=1,
    retreat_on_miss=1,
)
# The same, where steps cost more, and grooming has more to teach.
_LARGE = Regime(
    Tuning(noise=0.05, size_cost=0.1, tenure=4),
    Weighting(8, 0.6, curvature=1, bump=1.5, present=0.7, learning_rate=0.03, floor=0.4, selectivity=3),
    walkers=3,
    steps_per_weighting=4,
    steps_per_round=16,
    least_steps=3,
    rounds_before_return=4,
    retreat_on_miss=1,
)
# Among many lightpaths that are alike, steady weights and short routes pack better.
_DENSE = Regime(
    Tuning(noise=0.06, size_cost=0.9, tenure=25),
    Weighting(12, 3, curvature=0.01, bump=0, present=0, learning_rate=0.02, floor=0.6, selectivity=1),
    walkers=4,
    steps_per_weighting=16,
    steps_per_round=48,
    least_steps=48,
    rounds_before_return=4,
    retreat_on_miss=0.95,
)
_SMALL_UP_TO_FLOWS, _DENSE_FROM_LIGHTPATHS_PER_NODE = 1600, 4.5
_ROUTE_PAIRS_IF_UNFILLABLE = 3


class Master:
    """The walkers and their pool. `floor` is a congestion that cannot be beaten, and `target` the first to aim at."""

    def __init__(
        self,
        routes: CandidateRoutes,
        counting: CountingBounds,
        start: RwaSolution,
        floor: float,
        target: float,
        rng: random.Random,
    ) -> None:
        instance, route_pairs = routes.instance, _route_pairs(routes, floor)
        self.regime = regime = _regime_for(instance, start, floor)
        self.tabu = TabuSearch(instance, route_pairs, range(instance.wavelengths), rng, regime.tuning, regime.walkers)
        self.pool = MetricInequalities(counting, target, regime.weighting, self.tabu.walkers)
        self.steps = 0
        self.tabu.restart(start)

    def return_to(self, rwa: RwaSolution) -> None:
        """Report the worst walker there."""
        self.tabu.go_to(rwa, self.pool.ranking()[-1])

    def promising_rwa(self) -> RwaSolution:
        """The one that satisfies the pool by the widest margin, if a round of steps meets any that satisfies it."""
        rwa, merit = RwaSolution(), 1.0
        for step, least in enumerate(self.round(), 1):
            best = int(least.argmax())
            if least[best] > merit and self.tabu.keeps_pins(best) and not self.pool.add_violated_cuts(best):
                rwa, merit = self.tabu.rwa(best), least[best]
            if rwa and step >= self.regime.least_steps:
                break
        return rwa

    def round(self, bias: Floats | float = 0.0) -> Iterator[Floats]:
        """After each step, every walker's least left side in the pool. `bias` is added to the weights of the pairs."""
        tabu, pool, regime = self.tabu, self.pool, self.regime
        pool.follow(tabu.counts)
        for step in range(regime.steps_per_round):
            if step % regime.steps_per_weighting == 0:
                if step and tabu.walkers > 1:
                    tabu.go_with_the_winners(pool.ranking())
                    pool.follow(tabu.counts)
                tabu.reweigh(*(weights + bias for weights in pool.weights()))
            tabu.step()
            self.steps += 1
            pool.follow(tabu.counts)
            yield pool.press()


def _regime_for(instance: Instance, rwa: RwaSolution, floor: float) -> Regime:
    unfillable = instance.traffic_over[instance.most > 0] < floor
    if instance.small and len(rwa) >= _DENSE_FROM_LIGHTPATHS_PER_NODE * instance.n and unfillable.mean() < 0.1:
        return _DENSE
    return _SMALL if instance.flows <= _SMALL_UP_TO_FLOWS else _LARGE


def _route_pairs(routes: CandidateRoutes, floor: float) -> list[RoutePair]:
    """Those worth a place in the tables: few for a pair that little traffic may use, as between two spurs."""
    instance, chosen = routes.instance, list[RoutePair]()
    for pair, route_pairs in routes.searched_route_pairs.items():
        if instance.pinned[pair]:
            chosen += route_pairs
            continue
        if instance.dedicated:  # a route pair and its mirror image take the same channels
            route_pairs = list({frozenset(each.routes): each for each in reversed(route_pairs)}.values())[::-1]
        chosen += route_pairs[: None if instance.traffic_over[pair] > floor / 2 else _ROUTE_PAIRS_IF_UNFILLABLE]
    return chosen
