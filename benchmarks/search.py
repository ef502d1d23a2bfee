"""One search alone, against the best known designs: python -m benchmarks.search [--ablate] [--seeds N]

It runs in one process and stops after a number of rounds, so its designs are the same on every run and machine.
--ablate switches off each part of the search in turn. Parts differ in what a round costs, so there each run gets the
same processor time instead. With the defaults the first takes one minute, and the second eight.
"""

import argparse
import math
import random
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import wdmgui
from benchmarks.families import hubs, tree, with_traffic
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.base import Problem
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.parameters import SPARSE, Grooming, Parameters, parameters_for
from wdmgui.network import patterns


class Case(NamedTuple):
    """A network, the rounds that it gets, and the least congestion that any run has reached on it."""

    network: wdmgui.Network
    rounds: int
    best_known: float


def sample(name: str, **settings: object) -> wdmgui.Network:
    return wdmgui.load(wdmgui.sample_path(name)).network.with_settings(**settings)


CASES = {
    "mesh of 11, dedicated": Case(
        with_traffic(patterns.random_mesh(11), 0, wavelengths=6, protection="dedicated"), 200, 0.6276
    ),
    "ring of 12, dedicated": Case(
        with_traffic(patterns.ring(12), 0, wavelengths=10, protection="dedicated"), 200, 2.9545
    ),
    "tree of 18": Case(with_traffic(tree(18, random.Random(1)), 0, wavelengths=16), 150, 0.30987),
    "hubs with spurs, 22": Case(with_traffic(hubs(22, random.Random(1)), 0, wavelengths=8), 150, 0.61807),
    "mesh of 24, dedicated": Case(
        with_traffic(patterns.random_mesh(24), 0, wavelengths=16, protection="dedicated"), 100, 0.59053
    ),
    "NSFNET, K = 12": Case(sample("nsfnet", wavelengths=12), 100, 0.38404),
    "NSFNET P1, degree 2": Case(sample("nsfnet-p1", max_degree=2, wavelengths=16), 200, 1.30071),
    "mesh of 40, K = 64": Case(with_traffic(patterns.random_mesh(40), 0, wavelengths=64), 30, 0.38055),
}


def benders(**changes: object) -> Callable[[Parameters], Parameters]:
    return lambda chosen: replace(chosen, benders=replace(chosen.benders, **changes))


def tabu(**changes: object) -> Callable[[Parameters], Parameters]:
    return lambda chosen: benders(tabu=replace(chosen.benders.tabu, **changes))(chosen)


def lp_only(chosen: Parameters) -> Parameters:
    return replace(chosen, grooming=Grooming.LP) if chosen.lp_is_quick else chosen


ABLATIONS: dict[str, Callable[[Parameters], Parameters]] = {
    "a target below the record": benders(first_improvement=0),
    "growing weights of violated inequalities": benders(weight_step=0),
    "returns to the restart point": benders(rounds_before_return=10**9),
    "cuts by demand": benders(cuts_by_demand=False),
    "the check against the network's cuts": benders(network_cuts=False),
    "the cost of a route pair's size": tabu(size_cost=0),
    "the estimate before the LP": lp_only,
    "the settings for many alike lightpaths": lambda chosen: replace(
        chosen, benders=replace(SPARSE, cuts_by_demand=chosen.benders.cuts_by_demand)
    ),
    "the search in bands": lambda chosen: replace(chosen, in_bands=False),
}


def problem_of(network: wdmgui.Network) -> Problem:
    instance = Instance(network)
    return Problem(CandidateRoutes(instance), CountingBounds(instance, Deadline()), parameters_for(instance), [])


def congestion_after(problem: Problem, seed: int, *, rounds: float = math.inf, seconds: float = math.inf) -> float:
    search = search_for(problem, seed, Deadline())
    began = time.process_time()
    for number, _ in enumerate(search.rounds(), 1):
        if number >= rounds or time.process_time() - began >= seconds:
            break
    search.catch_up(Deadline())
    return search.best.congestion * search.instance.to_congestion if search.best else math.inf


def against_best_known(seeds: int) -> None:
    print("| Network | Rounds | Best known | Median above it | Best seed | Worst seed | Processor time, s |")
    print("|---|---|---|---|---|---|---|")
    for name, case in CASES.items():
        began = time.process_time()
        found = [congestion_after(problem_of(case.network), seed, rounds=case.rounds) for seed in range(seeds)]
        seconds = (time.process_time() - began) / seeds
        above = " | ".join(f"{pick(found) / case.best_known - 1:.1%}" for pick in (statistics.median, min, max))
        print(f"| {name} | {case.rounds} | {case.best_known:.4g} | {above} | {seconds:.1f} |", flush=True)


def ablate(seeds: int, seconds: float) -> None:
    """A part is measured only on the networks that have it."""
    problems = {name: problem_of(case.network) for name, case in CASES.items()}
    for problem in problems.values():
        congestion_after(problem, 0, rounds=3)  # finds the routes, which all runs then share

    def mean(problem: Problem, runs: int) -> float:
        return statistics.geometric_mean(congestion_after(problem, seed, seconds=seconds) for seed in range(runs))

    whole = {name: mean(problem, 2 * seeds) for name, problem in problems.items()}
    print("| Without | Networks | Congestion, mean | On the network that needs it most |")
    print("|---|---|---|---|")
    for part, without in ABLATIONS.items():
        ratios = {}
        for name, problem in problems.items():
            changed = without(problem.parameters)
            if changed != problem.parameters and not changed.in_bands:
                ratios[name] = mean(replace(problem, parameters=changed), seeds) / whole[name]
        worst = max(ratios, key=ratios.__getitem__)
        overall = statistics.geometric_mean(ratios.values())
        print(f"| {part} | {len(ratios)} | {overall - 1:+.1%} | {ratios[worst] - 1:+.0%}: {worst} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--ablate", action="store_true")
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--seconds", type=float, default=1.5, help="for each run of --ablate")
    arguments = parser.parse_args()
    if arguments.ablate:
        ablate(arguments.seeds, arguments.seconds)
    else:
        against_best_known(arguments.seeds)
