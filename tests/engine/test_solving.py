from dataclasses import replace

import pytest

from tests.builders import mesh, sample, solved
from wdmgui import InputError, Link, Network, Node, NoDesignError, Project, solve, verify
from wdmgui.design.channels import ChannelUse
from wdmgui.design.text.summary import figures
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search import incumbent
from wdmgui.engine.search.proofs import ExactProofs
from wdmgui.engine.solution import Solution
from wdmgui.engine.solve import solve_from
from wdmgui.network.generators import generate

PUBLISHED = {
    "four-low": 0.08,
    "four-medium": 0.56,
    "four-high": 0.85,
    "six-low": 0.4,
    "six-medium": 0.516667,
    "six-high": 0.87,
    "eight-low": 0.392857,
    "eight-medium": 0.680952,
    "eight-high": 0.885714,
}


def with_node(network, name, **changes):
    return replace(network, nodes=[replace(node, **changes) if node.id == name else node for node in network.nodes])


def ladder(rungs, **settings):
    nodes = [Node(f"{side}{i}", 100 * i, 100 * (side == "b")) for side in "ab" for i in range(rungs)]
    ends = [(f"{side}{i}", f"{side}{i + 1}") for side in "ab" for i in range(rungs - 1)]
    ends += [(f"a{i}", f"b{i}") for i in range(rungs)]
    network = Network(nodes, [Link(f"{a}-{b}", a, b) for a, b in ends]).with_settings(**settings)
    return replace(network, traffic=generate(network, "gravity", seed=1))


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_cases_are_proved_for_any_routes(name):
    design = solved(name).design
    assert design.congestion == pytest.approx(PUBLISHED[name], rel=1e-5)
    assert (design.status, design.bound_scope) == ("optimal", "any")


def test_polish_gives_few_hops_and_shared_backups():
    use = ChannelUse(*solved("four-medium"))
    assert figures(use).mean_hops == pytest.approx(1.0923, abs=1e-4)
    assert use.working_channels == 12
    assert use.spare_channels <= 10


def test_the_bottleneck_is_explained():
    reason = solved("four-medium").design.bottleneck
    assert reason.sentence() == "2.8 units must leave node 4 or enter node 2, over at most 5 lightpaths."
    assert reason.remedies == ("capacity",)


def test_a_bound_from_the_routing_is_explained_too():
    reason = solved("six-medium").design.bottleneck
    assert reason.sentence() == (
        "However it is routed, the traffic puts 6.2 units on 12 lightpaths that leave nodes 2 and 3 or enter node 5."
    )


def test_a_cut_is_named_with_what_would_help():
    design = solve(mesh("AB BC CA DE EF FD AD CF", {a + b: 0.1 for a in "ABC" for b in "DEF"}, wavelengths=2))
    assert design.congestion == pytest.approx(0.45)
    reason = design.bottleneck
    assert (reason.kind, reason.lightpaths, set(reason.links)) == ("cut", 2, {"A-D", "C-F"})
    assert reason.advice == "More wavelengths or another link would ease this limit."


@pytest.mark.parametrize(("settings", "remedy"), [({"max_degree": 1}, "degree"), ({"wavelengths": 1}, "transceivers")])
def test_a_node_limit_is_named(settings, remedy):
    design = solve(mesh("AB BC CD DA AC BD", {"AB": 0.1, "AC": 0.1, "AD": 0.1}, **settings))
    assert design.bottleneck.remedies[0] == remedy


def test_scarce_wavelengths_are_proved_and_the_run_is_repeatable():
    network = sample("six-medium", wavelengths=4)
    design = solve(network, seed=3)
    assert (design.status, design.congestion) == ("optimal", pytest.approx(0.642857, rel=1e-5))
    assert solve(network, seed=3, on_progress=lambda _: None) == design


def test_the_lightpaths_that_a_relaxation_chose_are_assigned():
    instance, deadline = Instance(sample("six-medium", wavelengths=3)), Deadline(60)
    found = list(
        ExactProofs(CandidateRoutes(instance), CountingBounds(instance, deadline), "highs", deadline).attempt(None, 0)
    )
    (solution,) = (news for news in found if isinstance(news, Solution))
    assert solution.congestion * instance.to_congestion == pytest.approx(0.9)


def test_progress_only_improves_and_every_design_on_the_way_is_valid():
    network, heard = sample("nsfnet", wavelengths=6), []
    design = solve(network, time_limit=2, on_progress=heard.append)
    designs = [progress.design for progress in heard if progress.design]
    for each in designs:
        verify(network, each)
    congestions, bounds = [each.congestion for each in designs], [progress.lower_bound for progress in heard]
    assert congestions == sorted(congestions, reverse=True)
    assert bounds == sorted(bounds)
    assert designs[-1] == design


@pytest.mark.parametrize("factor", [1e-3, 1e10])
def test_the_scale_of_the_traffic_changes_nothing(factor):
    network, design = solved("six-medium")
    scaled = solve(replace(network, traffic={pair: amount * factor for pair, amount in network.traffic.items()}))
    assert (scaled.status, scaled.congestion) == ("optimal", pytest.approx(design.congestion * factor))


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_a_faint_demand_beside_a_huge_one_is_carried(method):
    design = solve(mesh("AB BC CD DA", {"AB": 1e10, "CD": 1e-3}, wavelengths=1), method=method)
    assert sum(flow.amount for flow in design.flows if flow.source == "C") == pytest.approx(1e-3)


def test_a_bridge_loses_only_its_own_traffic_and_an_island_is_unserved():
    network = mesh("AB BC CD DA CE F", {"AB": 0.9, "AE": 0.1, "EB": 0.1, "AF": 0.1}, wavelengths=16)
    design = solve(network)
    found = figures(ChannelUse(network, design))
    assert design.unserved == (("A", "F"),)
    assert [failure.name for failure in found.unprotectable] == ["C-E"]
    assert set(found.exposed_demands) == {("A", "E"), ("E", "B")}


def test_min_load_fills_or_drops_light_lightpaths():
    network = sample("four-low", min_load=0.075)
    assert min(solved("four-low").design.loads.values()) < 0.075
    assert min(solve(network, time_limit=2).loads.values()) >= 0.075 - 1e-6


@pytest.mark.parametrize("network", [Network(), mesh("A", {}), mesh("AB BC CA", {}), mesh("A B", {"AB": 1})])
def test_nothing_to_carry_needs_no_lightpaths(network):
    design = solve(network)
    assert (design.status, design.congestion, design.lightpaths) == ("optimal", 0, ())


@pytest.mark.parametrize(
    "settings", [{"wavelengths": 12}, {"wavelengths": 4, "max_degree": 2, "protection": "dedicated"}]
)
def test_a_large_network_is_searched_and_bounded(settings):
    network, heard = ladder(13, **settings), []
    design = solve(network, time_limit=3, on_progress=heard.append)
    verify(network, design)
    assert 0 < design.lower_bound <= design.congestion <= next(p.design for p in heard if p.design).congestion


def test_a_large_network_with_room_for_everything_is_proved():
    assert solve(ladder(12, wavelengths=200), time_limit=60).status == "optimal"


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (with_node(sample("four-low"), "3", transmitters=0), "Node 3 has no transmitters"),
        (with_node(sample("four-low"), "2", receivers=(0, 0, 0, 0)), "Node 2 has no receivers"),
        (sample("four-low", max_degree=0), "degree limit of 0"),
        (sample("ring", reach_km=30), "longer than the reach of 30 km"),
        (sample("ring", reach_km=100), "A backup must be within reach too"),
        (sample("four-low", routes=1), "at least 2 candidate routes"),
        (sample("four-low", min_load=1), "Lower the minimum load"),
        (mesh("AB BC", wavelengths=1), "B needs a lightpath to each of 2 nodes.*only 1 transmitter"),
    ],
)
def test_an_impossible_network_is_explained(network, words):
    with pytest.raises(NoDesignError, match=words) as refusal:
        solve(network)
    assert refusal.value.impossible


def test_running_out_of_time_is_not_called_impossible():
    with pytest.raises(NoDesignError, match="time limit") as refusal:
        solve(sample("nsfnet"), time_limit=1e-9)
    assert not refusal.value.impossible


def test_past_the_limits_is_refused():
    with pytest.raises(InputError, match="201 nodes, and at most 200"):
        solve(Network([Node(str(i)) for i in range(201)]))
    with pytest.raises(InputError, match="401, and at most 400"):
        solve(sample("ring", wavelengths=401))


def test_a_solve_may_end_once_it_has_settled_and_the_next_goes_on_from_it(monkeypatch):
    monkeypatch.setattr(incumbent, "_PATIENCE_SECONDS", 0.0)
    monkeypatch.setattr(incumbent, "_CLEAR_GAIN", 0.5)
    network, options = sample("nsfnet", wavelengths=6), Options(time_limit=10_000, end_when_settled=True)
    first, heard = solve_from(network, options, None, None), []
    assert first.status == "feasible"
    solve_from(network, options, Project(network, first), heard.append)
    assert next(each.design for each in heard if each.design).congestion <= first.congestion * (1 + 1e-6)
