import random
from dataclasses import replace
from itertools import islice, product

import pytest

from tests.builders import random_network, sample
from wdmgui import Node
from wdmgui.design import verifier
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, link_ids
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.tabu_search import Conflicts
from wdmgui.engine.search.auto import _HELPER, _MAIN, _Race, _Turn
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution


def verifier_objects(instance, *placed):
    """Whether the verifier objects to these (route pair, primary wavelength, backup wavelength)."""
    network, lightpaths = instance.network, []
    for number, (route_pair, primary_k, backup_k) in enumerate(placed, 1):
        ends = (instance.names[u] for u in divmod(route_pair.pair, instance.n))
        primary = OpticalPath(link_ids(network, route_pair.primary), primary_k)
        backup = OpticalPath(link_ids(network, route_pair.backup), backup_k) if route_pair.backup else None
        lightpaths.append(Lightpath(number, *ends, primary, backup))
    design = Design(status="feasible", congestion=0, lower_bound=0, lightpaths=tuple(lightpaths), flows=())
    use = ChannelUse(network, design)
    return any(verifier._reservations(use)) or any(verifier._failures(use))


def test_the_conflict_tables_agree_with_the_verifier():
    verdicts = []
    for seed in range(40):
        network, rng = random_network(seed, 5), random.Random(seed)
        network = replace(network, nodes=[Node(node.id) for node in network.nodes])
        instance = Instance(network.with_settings(wavelengths=3, transceivers=rng.choice([1, None])))
        route_pairs = [each for some in CandidateRoutes(instance).candidate_route_pairs.values() for each in some]
        for _ in range(8 if route_pairs else 0):
            one, other = rng.choice(route_pairs), rng.choice(route_pairs)
            table = Conflicts(instance, [other]).rows(one)
            # They meet on wavelength 1 alone: with the primary, the backup, or both.
            ways = product(enumerate([(1, 2), (2, 1), (1, 1)]), enumerate([(1, 3), (3, 1), (1, 1)]))
            for (i, own), (j, others) in ways if one.pair != other.pair else ():
                verdicts.append(verifier_objects(instance, (one, *own), (other, *others)))
                assert table[i, j, 0] == verdicts[-1], (seed, one, other, i, j)
    assert min(verdicts.count(True), verdicts.count(False)) > 200


@pytest.mark.parametrize(("kind", "placing", "rounds"), [(SmallSearch, 1, 12), (LargeSearch, 2, 12)])
def test_each_search_improves_on_its_first_fit(kind, placing, rounds):
    instance, deadline = Instance(sample("nsfnet", wavelengths=4)), Deadline(60)
    search = kind(CandidateRoutes(instance), CountingBounds(instance, deadline), 0, deadline)
    stages = search.rounds()
    assert list(islice(stages, placing)) == ["Placing lightpaths"] * placing
    search.catch_up(deadline)
    start = search.best.congestion
    assert list(islice(stages, rounds)) == ["Searching"] * rounds
    search.catch_up(deadline)
    assert search.best.congestion < 0.9 * start


@pytest.mark.parametrize("order", [(_MAIN, _HELPER), (_HELPER, _MAIN)])
def test_the_design_of_the_earlier_turn_wins_whichever_arrives_first(order):
    incumbent = Incumbent(Instance(sample("four-low")), Deadline(60), None)
    incumbent.offer(Bound(1.0))
    race, routing = _Race(incumbent), type("Routing", (), {"congestion": 1.0})
    turns, designs = {_MAIN: 9, _HELPER: 5}, {search: Solution({}, routing()) for search in order}
    for search in order:
        race.record(search, _Turn((), turns[search]))
    race.record(order[0], _Turn((designs[order[0]],), turns[order[0]] + 1))
    assert race.winner is (designs[_HELPER] if order[0] == _HELPER else None)
    race.record(order[1], _Turn((designs[order[1]],), turns[order[1]] + 1))
    assert race.winner is designs[_HELPER]
