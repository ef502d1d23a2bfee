"""The objective channels, and the polish for channels and length that every objective gets."""

import random
from dataclasses import replace
from itertools import islice

import pytest

from tests.builders import mesh, random_mix, sample, search_of
from wdmgui import NoDesignError, Pin, PinnedPath, solve
from wdmgui.design.channels import ChannelUse
from wdmgui.design.violations import pin_violations
from wdmgui.engine.bounds.channel_count import fewest_channels_bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.instance import Instance
from wdmgui.engine.milp.compact import CompactModel
from wdmgui.engine.milp.solvers import run_solver
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.best_fit import add_lightpath
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.rwa.repacking import Repacking
from wdmgui.engine.solution import assemble, groomed

GIVEN = {"objective": "channels", "multi_hop": False, "transceivers": None}


def test_dedicated_backups_take_the_shortest_disjoint_routes_and_counting_proves_it():
    design = solve(sample("nsfnet", protection="dedicated", wavelengths=48, **GIVEN))
    assert (design.status, design.channels, design.bound_scope) == ("optimal", 1048, "any")
    assert design.bottleneck.amount == 390


def test_spare_capacity_is_allocated_round_primaries_that_are_pinned_with_their_wavelengths():
    network = mesh("AB BC CD DA", {"AB": 0.1, "CD": 0.1}, wavelengths=3, pinned_only=True, **GIVEN)
    pins = [Pin("A", "B", PinnedPath(("A-B",), 1)), Pin("C", "D", PinnedPath(("C-D",), 2))]
    design = solve(replace(network, pinned=pins))
    assert (design.status, design.channels) == ("optimal", 2 + 4)
    assert [each.primary.wavelength for each in design.lightpaths] == [1, 2]


def test_backups_convert_where_that_lets_them_share():
    ring = mesh("AB BC CD DE EA", 0.1, wavelengths=12, **GIVEN)
    instance = Instance(replace(ring, nodes=[replace(node, converter=True) for node in ring.nodes]))
    routes, occupancy, rng = CandidateRoutes(instance), Occupancy(instance), random.Random(0)
    assert all(add_lightpath(occupancy, routes, pair, rng) for pair in routes.pairs)
    rwa = Repacking(routes, occupancy, routes.searched, rng).anneal(300, Deadline())
    assert assemble(instance, groomed(instance, rwa, 0, Deadline())).channels == 60


def test_multi_hop_traffic_is_groomed_onto_few_channels():
    search = search_of(sample("four-medium", objective="channels", wavelengths=3))
    values = [search.best.channels for _ in islice(search.rounds(), 60) if search.best]
    assert 12 <= values[-1] <= 15 < values[0]


@pytest.mark.parametrize("seed", range(24))
def test_no_bound_is_above_the_optimum_and_the_model_counts_as_the_verifier_does(seed):
    instance = Instance(random_mix(seed).with_settings(objective="channels", min_load=0))
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, Deadline())
    if pin_violations(instance.network) or counting.best.value > instance.max_load or not routes.searched_route_pairs:
        with pytest.raises(NoDesignError):
            solve(instance.network)
        return
    model = CompactModel(counting, routes.searched_route_pairs)
    outcome = run_solver(model, "highs", Deadline(30))
    bounds = [fewest_channels_bound(instance), *PooledRelaxation(routes, counting).bounds(0, 0, Deadline())]
    assert max(bound.value for bound in bounds) <= model.bound(outcome)
    if outcome.found:
        assert assemble(instance, groomed(instance, model.rwa, 0, Deadline())).channels <= model.bound(outcome)


def test_among_backups_of_as_many_channels_the_shortest_in_km_is_taken():
    network = mesh("AB AC CB AD DB", {"AB": 0.1}, max_degree=1, multi_hop=False)
    for far, near in ("CD", "DC"):
        links = [replace(link, km=900 if far in link.id else 100) for link in network.links]
        (lightpath,) = solve(replace(network, links=links)).lightpaths
        assert lightpath.backup.links == (f"A-{near}", f"{near}-B")


def test_the_polish_lets_the_backups_of_nsfnet_share():
    network = sample("nsfnet")
    assert ChannelUse(network, solve(network)).spare_channels < 286


def test_the_method_milp_proves_the_fewest_channels():
    design = solve(sample("lesson-sharing", objective="channels"), method="milp")
    assert (design.channels, design.status) == (7, "optimal")


def test_on_a_tiny_network_the_milp_may_take_any_route():
    design = solve(sample("four-medium", objective="channels", wavelengths=3), method="milp")
    assert (design.value, design.status, design.bound_scope) == (12, "optimal", "any")
