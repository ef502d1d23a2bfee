"""Finding routes and wavelengths for lightpaths that are already chosen."""

import random
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from wdmgui.engine.instance import Ints
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.tabu_search import TabuParameters, TabuSearch

_TABU = TabuParameters(noise=0.025, size_cost=0.3, tenure=8, drift=0.05)
_WEIGHT_STEP = 0.06
"""What a pair that is left out gains in a round. More places it sooner, and disturbs more of the others."""
_STEPS_PER_ROUND = 20
_WHOLE_TABLE_UP_TO = 100_000
"""Pairs times wavelengths. Beyond that, steps are quicker on a band of wavelengths, with some of the missing pairs."""
_BAND = 16
_MISSING_PER_BAND = 400
_ROUNDS_PER_BAND = 30


def completions(
    routes: CandidateRoutes, wanted: Ints, start: RwaSolution, rng: random.Random, deadline: Deadline
) -> Iterator[RwaSolution]:
    """Tabu search toward `wanted` lightpaths for each pair, the pins among them. Ends once all fit.

    After each round it yields the fullest RWA so far. A pair that is left out gains weight, until it displaces others.
    """
    instance = routes.instance
    rwa = fullest = start
    weights = np.ones(len(wanted))
    while len(fullest) < wanted.sum():
        route_pairs, wavelengths = _band(routes, wanted, rwa, rng, deadline)
        if not route_pairs or deadline.expired:
            return
        tabu = TabuSearch(instance, route_pairs, wavelengths, rng, _TABU, wanted)
        tabu.reweigh(weights)
        tabu.go_to(rwa)
        for _ in count() if len(wavelengths) == instance.wavelengths else range(_ROUNDS_PER_BAND):
            for _ in range(_STEPS_PER_ROUND):
                tabu.step()
                if tabu.counts.sum() > len(fullest):
                    fullest = tabu.rwa
            weights[tabu.counts < wanted] += _WEIGHT_STEP
            weights /= weights[wanted > 0].mean()
            tabu.reweigh(weights)
            yield fullest
            if deadline.expired or len(fullest) == wanted.sum():
                return
        rwa = tabu.rwa


def completed(
    routes: CandidateRoutes,
    wanted: Ints,
    start: RwaSolution,
    rng: random.Random,
    deadline: Deadline,
    rounds: int | None,
) -> RwaSolution:
    """The fullest RWA after at most this many rounds of `completions`."""
    return max(islice(completions(routes, wanted, start, rng, deadline), rounds), key=len, default=start)


def _band(
    routes: CandidateRoutes, wanted: Ints, rwa: RwaSolution, rng: random.Random, deadline: Deadline
) -> tuple[list[RoutePair], list[int]]:
    """What the table covers: everything if it fits, else a few wavelengths with their pairs and some missing ones."""
    instance = routes.instance
    pairs = np.flatnonzero(wanted).tolist()
    wavelengths = list(range(instance.wavelengths))
    if len(pairs) * len(wavelengths) > _WHOLE_TABLE_UP_TO and len(wavelengths) > _BAND:
        wavelengths = rng.sample(wavelengths, _BAND)
        missing = np.flatnonzero(instance.counts(assignment.pair for assignment in rwa) < wanted).tolist()
        there = [assignment.pair for assignment in rwa if not assignment.wavelengths.isdisjoint(wavelengths)]
        pairs = sorted({*rng.sample(missing, min(len(missing), _MISSING_PER_BAND)), *there})
    return [each for pair in pairs if not deadline.expired for each in routes.searched(pair)], wavelengths
