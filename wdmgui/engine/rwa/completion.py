"""Finding routes and wavelengths for lightpaths that are already chosen."""

import random
from collections.abc import Iterator

import numpy as np

from wdmgui.engine.instance import Ints
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.tabu_search import TabuSearch, Tuning

_ALONE, _TOGETHER = Tuning(noise=0.025, size_cost=0.3, tenure=8), Tuning(noise=0.1, size_cost=0.3, tenure=8)
_WEIGHT_STEP = 0.06
_STEPS_PER_ROUND = 20
_MOST_PAIRS_TIMES_WAVELENGTHS, _BAND, _MISSING_AT_ONCE = 100_000, 16, 400
_ROUNDS_PER_BAND = 30


def completions(
    routes: CandidateRoutes, wanted: Ints, start: RwaSolution, rng: random.Random, deadline: Deadline, walkers: int = 1
) -> Iterator[RwaSolution]:
    """Tabu search toward `wanted` lightpaths for each pair, the pins among them. Ends once all fit.

    After each round it yields the fullest RWA so far. A pair that is left out gains weight, until it displaces others.
    More `walkers` are slower to place most lightpaths, but likelier to place the last.
    """
    instance, rwa, fullest = routes.instance, start, start
    weights, total, tuning = np.ones(len(wanted)), int(wanted.sum()), _TOGETHER if walkers > 1 else _ALONE
    while len(fullest) < total:
        route_pairs, wavelengths = _band(routes, wanted, rwa, rng, deadline)
        if not route_pairs or deadline.expired:
            return
        tabu = TabuSearch(instance, route_pairs, wavelengths, rng, tuning, walkers, wanted)
        tabu.reweigh(weights, weights)
        tabu.restart(rwa)
        rounds = 0
        while len(fullest) < total and (rounds < _ROUNDS_PER_BAND or len(wavelengths) == instance.wavelengths):
            if deadline.expired:
                return
            for _ in range(_STEPS_PER_ROUND):
                tabu.step()
                if (sizes := tabu.counts.sum(axis=1)).max() > len(fullest):
                    fullest = tabu.rwa(int(sizes.argmax()))
            weights += _WEIGHT_STEP * (tabu.counts < wanted).mean(axis=0)
            weights /= weights[wanted > 0].mean()
            tabu.go_with_the_winners(np.argsort(-tabu.counts @ weights).tolist())
            tabu.reweigh(weights, weights)
            rounds += 1
            yield fullest
        rwa = tabu.rwa()


def _band(
    routes: CandidateRoutes, wanted: Ints, rwa: RwaSolution, rng: random.Random, deadline: Deadline
) -> tuple[list[RoutePair], list[int]]:
    """What the tables cover: everything if it fits, else a few wavelengths with their pairs and some missing ones."""
    instance = routes.instance
    pairs, wavelengths = np.flatnonzero(wanted).tolist(), list(range(instance.wavelengths))
    if len(pairs) * len(wavelengths) > _MOST_PAIRS_TIMES_WAVELENGTHS and len(wavelengths) > _BAND:
        wavelengths = rng.sample(wavelengths, _BAND)
        missing = np.flatnonzero(instance.counts(assignment.pair for assignment in rwa) < wanted).tolist()
        there = [assignment.pair for assignment in rwa if not assignment.wavelengths.isdisjoint(wavelengths)]
        pairs = sorted({*rng.sample(missing, min(len(missing), _MISSING_AT_ONCE)), *there})
    return [each for pair in pairs if not deadline.expired for each in routes.searched(pair)], wavelengths
