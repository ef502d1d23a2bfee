"""Fewest lightpaths, parallel lightpaths, single hop, node failures, converters, pins and warm starts, by example."""

from dataclasses import replace
from itertools import islice, permutations

import networkx as nx
import pytest

from tests.builders import mesh, random_network, sample, search_of
from wdmgui import InputError, NoDesignError, Pin, PinnedPath, Project, solve
from wdmgui.engine.bounds.channel_load import channel_load
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.fixed_lightpaths import demands_without_a_way, least_congestion
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search.proofs import ExactProofs
from wdmgui.engine.search.start import starting_rwa
from wdmgui.engine.solution import Solution, groomed
from wdmgui.network import edits

RWA = {"protection": "none", "transceivers": None, "objective": "lightpaths", "parallel": None, "multi_hop": False}


def parts(network):
    instance, deadline = Instance(network), Deadline(60)
    return CandidateRoutes(instance), CountingBounds(instance, deadline), deadline


def test_a_large_demand_is_spread_evenly_over_parallel_lightpaths():
    design = solve(mesh("AB AB", {"AB": 2.5}, wavelengths=4, parallel=None, objective="lightpaths"))
    assert (design.status, design.lightpath_bound) == ("optimal", 3)
    assert list(design.loads.values()) == pytest.approx([2.5 / 3] * 3)


def test_swaps_go_below_what_dropping_reaches_and_never_below_the_count():
    search, counts = search_of(sample("nsfnet", objective="lightpaths")), {}
    routes = search.routes
    for stage in islice(search.rounds(), 30):
        counts[stage] = search.best.value(routes.instance)
    bound = fewest_lightpaths_bound(routes.instance)
    assert (bound.value, bound.reason.kind) == (59, "load")
    assert 59 <= counts["Swapping lightpaths"] < counts["Dropping lightpaths"] < counts["Placing lightpaths"] / 2


def test_five_two_link_lightpaths_on_a_ring_need_three_wavelengths_or_a_converter():
    ring = mesh("AB BC CD DE EA", dict.fromkeys(["AC", "BD", "CE", "DA", "EB"], 1), wavelengths=2, **RWA)
    ring = replace(ring, links=[replace(link, km=100) for link in ring.links]).with_settings(reach_km=200)
    with pytest.raises(NoDesignError, match="No design is possible"):
        solve(ring)
    design = solve(replace(ring, nodes=[replace(node, converter=node.id == "C") for node in ring.nodes]))
    assert [(p.source, p.target) for p in design.lightpaths if p.primary.wavelengths] == [("B", "D")]


@pytest.mark.parametrize(("wavelengths", "fits"), [(2, False), (3, True)])
def test_the_fibre_load_lp_rules_out_too_few_wavelengths(wavelengths, fits):
    instance = Instance(mesh("AB BC CD DE EA", 1, wavelengths=wavelengths, **RWA))
    routes, bound = channel_load(instance, (instance.traffic.ravel() > 0).astype(int), Deadline(60))
    assert (len(routes), bound.value) == (20, 0 if fits else float("inf"))


def test_node_disjoint_routes_are_found_wherever_they_exist():
    checked = 0
    for seed in range(40):
        network = random_network(seed, 8).with_settings(
            failures="node", protection="shared", reach_km=None, route_method="disjoint"
        )
        network = replace(network, links=[replace(link, risk_groups=()) for link in network.links])
        instance, graph = Instance(network), nx.Graph((link.a, link.b) for link in network.links)
        routes = CandidateRoutes(instance)
        for u, v in permutations(graph, 2):
            if nx.has_path(graph, u, v):
                pair = instance.pair(u, v)
                assert routes.combined(pair, routes._route_sets(pair)[-1]), (seed, u, v)
                checked += 1
    assert checked > 500


def test_pins_that_cannot_be_completed_together_are_named():
    network = mesh("AB BC CD DA", {"AB": 0.1}, wavelengths=1, protection="dedicated", transceivers=None)
    with pytest.raises(NoDesignError, match=r"The pins A → B and B → C cannot all be kept") as refusal:
        solve(replace(network, pinned=[Pin("A", "B"), Pin("B", "C")]))
    assert refusal.value.impossible


def test_pins_are_kept_without_any_traffic():
    pin = Pin("A", "C", PinnedPath(("A-B", "B-C"), 2))
    (lightpath,) = solve(replace(mesh("AB BC CA", {}), pinned=[pin])).lightpaths
    assert (lightpath.primary.links, lightpath.primary.wavelength, lightpath.backup.links) == (
        pin.primary.links,
        2,
        ("C-A",),
    )


def test_the_textbook_method_names_what_it_cannot_express():
    with pytest.raises(InputError, match="has no rows for parallel lightpaths or node failures"):
        solve(sample("four-low", parallel=2, failures="node"), method="textbook")


def test_a_solve_starts_with_all_that_an_edit_left_whole():
    network = sample("six-medium")
    design, gone = solve(network), network.links[0].id
    routes, _, deadline = parts(edits.remove(network, links=[gone]))
    start = starting_rwa(routes, Project(network, design), Options(), deadline)
    untouched = [p for p in design.lightpaths if gone not in p.primary.links + p.backup.links]
    kept = {(each.pair, each.primary_ks[0] + 1, each.backup_ks[0] + 1) for each in start}
    assert {
        (routes.instance.pair(p.source, p.target), p.primary.wavelength, p.backup.wavelength) for p in untouched
    } <= kept
    assert 10 < len(untouched) < len(start)


def test_rounded_cuts_prove_what_counting_cannot_and_say_why():
    routes, counting, deadline = parts(sample("ring", protection="dedicated"))
    bounds = list(PooledRelaxation(routes, counting).bounds(counting.best.value, float("inf"), deadline))
    assert counting.best.value * 1.1 < bounds[-1].value <= 1.472 / routes.instance.to_congestion * (1 + 1e-9)
    assert bounds[-1].reason.links and bounds[-1].reason.channels
    assert "below the bound" in bounds[-1].reason.sentence()  # it says nothing of a design that has a gap


@pytest.mark.parametrize(("solver", "name"), [("cbc", "CBC"), ("highs", "HiGHS")])
def test_auto_gives_its_integer_programs_to_the_chosen_solver(solver, name):
    routes, counting, deadline = parts(sample("four-medium", wavelengths=2))
    found = [
        news for news in ExactProofs(routes, counting, solver, deadline).attempt(None, 0) if isinstance(news, Solution)
    ]
    assert found[0].by.endswith(f"with {name}")


def test_a_large_min_load_is_met_by_the_best_chains():
    network = mesh("AB BC CA", {"AB": 0.2, "BC": 0.2, "CA": 0.2}, min_load=0.4, protection="none")
    routes, _, deadline = parts(network)
    backward = replace(network, pinned=[Pin("B", "A"), Pin("C", "B"), Pin("A", "C")])
    rwa = starting_rwa(CandidateRoutes(Instance(backward)), None, Options(), deadline)
    rwa = [each._replace(route_pair=each.route_pair._replace(pin=None)) for each in rwa]
    assert groomed(routes.instance, rwa, 0, deadline).congestion * routes.instance.to_congestion == pytest.approx(0.4)
    design = solve(network)
    assert (design.status, design.congestion) == ("optimal", pytest.approx(0.4))


def test_the_estimate_takes_no_detour_through_a_spur():
    instance = Instance(mesh("AB AC AD BE BF", 0.1))
    pairs = [a + b for a, b in ("AB", "AC", "AD", "BE", "BF", "CB", "DB", "EA")]
    topology = LogicalTopology.of(instance, (instance.pair(*ends) for pair in pairs for ends in (pair, pair[::-1])))
    exact = route_exactly(topology, 0, Deadline(60)).congestion
    assert exact * (1 - 1e-9) <= FlowEstimate(topology, Deadline(60), 100).congestion <= exact * 1.05


def test_grooming_over_fixed_lightpaths_leaves_out_demands_with_no_way():
    network = mesh("AB BC CA", {"AC": 0.6, "AB": 0.2, "CA": 0.1})
    ends = [("A", "B"), ("A", "B"), ("B", "C")]
    assert demands_without_a_way(network, ends) == [("C", "A")]
    assert least_congestion(network, ends).reached == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("amount", "words"), [(1.1, "No design is possible"), (0.5, "less than the minimum load of 0.6")]
)
def test_single_hop_demands_that_cannot_meet_both_load_limits_have_no_design(amount, words):
    network = mesh("AB BC CA", {"AB": amount, "BC": 0.7}, min_load=0.6, **RWA)
    with pytest.raises(NoDesignError, match=words) as refusal:
        solve(network)
    assert refusal.value.impossible


def test_an_idle_pin_is_named_in_the_reason_for_the_count():
    design = solve(replace(mesh("AB BC CD DA", {"AB": 0.1}, objective="lightpaths"), pinned=[Pin("C", "D")]))
    assert (design.lightpath_bound, design.bottleneck.kind) == (2, "pins")
