"""On the smallest networks, every method and every bound is held against trying everything."""

import math

import pytest

from tests.builders import mesh, random_network
from tests.engine.brute_force import least_congestion
from wdmgui import NoDesignError, solve
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import full_mesh_bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.milp.compact import CompactModel
from wdmgui.engine.milp.solvers import run_solver
from wdmgui.engine.paths.candidates import CandidateRoutes, candidate_routes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.proofs import stronger_bounds


def tiny(seed):
    network = random_network(seed, most_nodes=3)
    return network.with_settings(min_load=0, route_method="disjoint", wavelengths=min(2, network.settings.wavelengths))


SEEDS = [seed for seed in range(70) if len(tiny(seed).nodes) == 3 and len(Instance(tiny(seed)).demands)]


@pytest.mark.parametrize("seed", SEEDS)
def test_compact_model_on_every_route_is_exact_and_no_bound_passes_it(seed):
    network, deadline = tiny(seed), Deadline(60)
    instance, truth = Instance(network), least_congestion(network) or math.inf
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
    if math.isinf(counting.best.value):
        assert math.isinf(truth)
        return
    model = CompactModel(
        counting,
        {pair: routes.combined(pair, routes._search.in_order(*divmod(pair, 3), 99)[0]) for pair in routes.pairs},
    )
    found = model.congestion_bound(run_solver(model, ("cbc", "highs")[seed % 2], deadline))
    assert found * instance.to_congestion == pytest.approx(truth, rel=1e-4)
    if math.isfinite(truth):
        bounds = [
            counting.best,
            full_mesh_bound(counting, deadline),
            *stronger_bounds(routes, counting, None, deadline),
        ]
        assert max(b.value for b in bounds if isinstance(b, Bound)) * instance.to_congestion == pytest.approx(
            truth, rel=1e-4
        )


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_auto_finds_the_optimum_or_says_there_is_none(seed):
    truth = least_congestion(tiny(seed))
    if truth is None:
        with pytest.raises(NoDesignError) as refusal:
            solve(tiny(seed))
        assert refusal.value.impossible
    else:
        design = solve(tiny(seed))
        assert (design.status, design.congestion) == ("optimal", pytest.approx(truth, rel=1e-4))


@pytest.mark.parametrize(
    ("method", "settings"),
    [
        ("milp", {"wavelengths": 1}),
        ("two-stage", {"wavelengths": 1}),
        ("two-stage", {"wavelengths": 2, "protection": "dedicated"}),
        ("textbook", {"wavelengths": 1, "transceivers": 2}),
        ("textbook", {"wavelengths": 2, "protection": "dedicated"}),
        ("textbook", {"wavelengths": 2, "protection": "none", "max_degree": 1}),
    ],
)
def test_each_model_reaches_the_optimum_on_the_candidates(method, settings):
    network = mesh("AB BC CA", {"AB": 0.3, "BA": 0.1, "AC": 0.2, "CA": 0.05, "BC": 0.15, "CB": 0.25}, **settings)
    design = solve(network, method=method)
    assert design.status == "optimal"
    assert design.congestion == pytest.approx(least_congestion(network, candidate_routes), rel=1e-4)
