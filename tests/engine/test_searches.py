import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from tests.builders import random_network, sample, search_of
from wdmgui import Node
from wdmgui.design.channels import PathUse
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.violations import lightpath_violations
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, link_ids
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.conflicts import Conflicts
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.tabu_search import TabuParameters, TabuSearch
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.race import HELPER, MAIN, Race, Turn
from wdmgui.engine.solution import Solution


def verifier_objects(instance, *assignments):
    """Whether the rules forbid these lightpaths together."""
    network, lightpaths = instance.network, {}
    for number, (route_pair, *wavelengths) in enumerate(assignments, 1):
        ends = (instance.names[u] for u in divmod(route_pair.pair, instance.n))
        paths = zip(route_pair.routes, wavelengths, strict=True)
        paths = (OpticalPath.over(link_ids(network, route), [k + 1 for k in ks]) for route, ks in paths if route)
        lightpaths[number] = Lightpath(number, *ends, *paths)
    return bool(lightpath_violations(PathUse(network, lightpaths)))


def test_the_conflict_tables_and_the_occupancy_agree_with_the_verifier():
    verdicts = []
    for seed in range(40):
        network, rng = random_network(seed, 5), random.Random(seed)
        network = replace(network, nodes=[Node(node.id, converter=rng.random() < 0.3) for node in network.nodes])
        failures, transceivers = rng.choice(["link", "fibre", "node"]), rng.choice([1, None])
        instance = Instance(
            network.with_settings(
                wavelengths=2, transceivers=transceivers, failures=failures, parallel=2, max_degree=None
            )
        )
        route_pairs = [each for some in CandidateRoutes(instance).candidate_route_pairs.values() for each in some]
        conflicts = Conflicts(instance, route_pairs) if route_pairs else None
        for _ in range(40 if route_pairs else 0):
            i, j = rng.randrange(len(route_pairs)), rng.randrange(len(route_pairs))
            own, others = ([rng.randrange(2) for _ in range(conflicts.parts - 1)] for _ in range(2))
            one, other = conflicts.assignment(i, own), conflicts.assignment(j, others)
            verdicts.append(verifier_objects(instance, one, other))
            assert any(conflicts.rows(one, k)[part, j] for part, k in enumerate(others)) == verdicts[-1], (one, other)
            assert Occupancy(instance, [one]).fits(other) != verdicts[-1], (one, other)
    assert min(verdicts.count(True), verdicts.count(False)) > 200


@pytest.mark.parametrize(("in_bands", "placing", "rounds"), [(False, 1, 60), (True, 2, 12)])
def test_each_search_improves_on_its_first_fit(in_bands, placing, rounds):
    search, deadline = search_of(sample("nsfnet", wavelengths=4), in_bands=in_bands), Deadline()
    stages = search.rounds()
    assert list(islice(stages, placing)) == ["Placing lightpaths"] * placing
    search.catch_up(deadline)
    start = search.best.congestion
    assert list(islice(stages, rounds)) == ["Searching"] * rounds
    search.catch_up(deadline)
    assert search.best.congestion < 0.9 * start


@pytest.mark.parametrize("order", [(MAIN, HELPER), (HELPER, MAIN)])
def test_the_design_of_the_earlier_turn_wins_whichever_arrives_first(order):
    incumbent = Incumbent(Instance(sample("four-low")), Deadline(60), None)
    incumbent.offer(Bound(1.0))
    race, routing = Race(incumbent), type("Routing", (), {"congestion": 1.0})
    turns, designs = {MAIN: 9, HELPER: 5}, {search: Solution([], routing()) for search in order}
    for search in order:
        race.record(search, Turn((), turns[search]))
    race.record(order[0], Turn((designs[order[0]],), turns[order[0]] + 1))
    assert race.winner is (designs[HELPER] if order[0] == HELPER else None)
    race.record(order[1], Turn((designs[order[1]],), turns[order[1]] + 1))
    assert race.winner is designs[HELPER]


@pytest.mark.parametrize("seed", range(12))
def test_the_tabu_search_keeps_the_rules_through_steps_and_returns(seed):
    network, rng = random_network(seed + 100, 6), random.Random(seed)
    network = replace(network, nodes=[replace(node, converter=rng.random() < 0.3) for node in network.nodes])
    instance = Instance(network.with_settings(parallel=2, reach_km=None, routes=3, max_degree=rng.choice([None, 2])))
    route_pairs = [each for some in CandidateRoutes(instance).candidate_route_pairs.values() for each in some]
    parameters = TabuParameters(noise=0.1, size_cost=0.1, tenure=3)
    tabu = TabuSearch(instance, route_pairs, range(instance.wavelengths), rng, parameters)
    earlier = []
    for _ in range(12):
        weights = np.array([rng.uniform(0.1, 3) for _ in instance.most])
        tabu.reweigh(weights)
        for _ in range(8):
            tabu.step()
        reached = tabu.rwa
        assert reached and not verifier_objects(instance, *reached)
        assert (tabu.counts == instance.counts(each.pair for each in reached)).all()
        tabu.go_to(earlier)
        assert set(tabu.rwa) == set(earlier)
        earlier = reached


@pytest.mark.parametrize(
    ("name", "settings", "best_known"),
    [
        ("eight-medium", {"wavelengths": 4}, 1.3712),
        ("nsfnet-p1", {"max_degree": 4, "wavelengths": 3}, 0.634365),
        ("nsfnet-p1", {"max_degree": 4, "wavelengths": 16}, 0.634365),
    ],
)
def test_sixty_rounds_come_within_a_sixth_of_the_best_known_design(name, settings, best_known):
    search = search_of(sample(name, **settings))
    for _ in islice(search.rounds(), 60):
        if search.best and search.best.congestion < search.floor * 1.001:
            break
    search.catch_up(Deadline())
    assert search.best.congestion * search.instance.to_congestion < best_known * 7 / 6
