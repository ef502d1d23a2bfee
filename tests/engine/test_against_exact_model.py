"""The verifier cannot catch a bound that is too high, so bounds and "impossible" are held against an exact model."""

import json
import math
from dataclasses import replace
from functools import cache, partial

import pytest

from tests.builders import mesh, random_mix, random_network
from tests.engine.exact_model import fewest_lightpaths, least_congestion
from wdmgui import NoDesignError, solve
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import full_mesh_bound
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, candidate_routes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.proofs import ExactProofs
from wdmgui.formats.wdm import dumps

pytestmark = pytest.mark.usefixtures("models_in_this_process")

TRAFFIC = {"AB": 0.3, "BA": 0.1, "AC": 0.2, "CA": 0.05, "BD": 0.15, "DB": 0.25, "CD": 0.11, "DA": 0.07}
NETWORKS = {
    "chord": mesh("AB BC CD DA AC", TRAFFIC, wavelengths=1, transceivers=2),
    "dedicated": mesh("AB BC CD DA", {"AB": 0.3, "AC": 0.2, "BC": 0.15}, wavelengths=2, protection="dedicated"),
    "five": mesh("AB BC CD DE EA", TRAFFIC | {"EB": 0.13}, wavelengths=1, protection="none", transceivers=2),
    "spur": mesh("AB BC CA CD", TRAFFIC, wavelengths=2),
    "too few channels": mesh(
        "AB BC CD DA", dict.fromkeys(["AC", "AD", "BC", "BD"], 0.01), wavelengths=1, protection="dedicated"
    ),
    "too few transceivers": mesh("AB BC CD DE EB", 0.01, wavelengths=1),
}
SCALES = [1e-4, 1, 1e9]
WAYS = [("auto", "cbc"), *((m, s) for m in ("milp", "two-stage", "textbook") for s in ("cbc", "highs"))]
SEEDS = [s for s in range(60) if len((n := random_network(s, 5)).nodes) >= 4 and len(Instance(n).demands)]


def document(network, **keys):
    """The network's file, with more settings or other keys."""
    file = json.loads(dumps(network))
    return file | keys | {"settings": file["settings"] | keys.get("settings", {})}


@cache
def optimum(name, scope):
    network = NETWORKS[name]
    return least_congestion(document(network), None if scope == "any" else partial(candidate_routes, network))


@pytest.mark.parametrize(
    ("name", "method", "solver", "scale"),
    [
        (name, *way, SCALES[(i + j) % 3])
        for i, name in enumerate(NETWORKS)
        for j, way in enumerate(WAYS)
        if way[0] != "textbook" or not Instance(NETWORKS[name]).splitting
    ],
)
def test_every_method_proves_the_optimum_or_that_there_is_none(name, method, solver, scale):
    network = NETWORKS[name]
    network = replace(network, traffic={pair: amount * scale for pair, amount in network.traffic.items()})
    capacity = scale if method == "textbook" and scale > 1 else 1  # it cannot express overload
    truth = optimum(name, "any" if method == "auto" else "candidates") * scale / capacity
    assert math.isinf(truth) == name.startswith("too few")
    run = partial(solve, network.with_settings(lightpath_capacity=capacity), method=method, solver=solver)
    if math.isinf(truth):
        with pytest.raises(NoDesignError, match=r"has no solution|No design is possible|on the candidate") as refusal:
            run()
        # The textbook model cannot tell no design from an overloaded one, unless counting has settled it first.
        proved = method != "textbook" or str(refusal.value).startswith("No design is possible")
        assert refusal.value.impossible == proved
    else:
        design = run()
        assert (design.status, design.congestion / truth) == ("optimal", pytest.approx(1, rel=1e-4))
        assert design.lower_bound <= optimum(name, design.bound_scope) * scale / capacity * (1 + 1e-5)


@pytest.mark.parametrize("seed", SEEDS[:16])
def test_the_strongest_bound_of_a_random_network_is_its_optimum(seed):
    network = random_network(seed, 5)
    wavelengths = min(network.settings.wavelengths, 6 - len(network.nodes))
    network = network.with_settings(min_load=0, route_method="disjoint", wavelengths=wavelengths)
    instance, deadline = Instance(network), Deadline(60)
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
    truth = least_congestion(document(network))
    bounds = [counting.best]
    if math.isfinite(counting.best.value):
        bounds += ExactProofs(routes, counting, "highs", deadline).attempt(None, 0)
    if math.isfinite(truth):
        bounds.append(full_mesh_bound(counting, deadline))
        bounds += PooledRelaxation(routes, counting).bounds(counting.best.value, math.inf, deadline)
    strongest = max(bound.value for bound in bounds if isinstance(bound, Bound))
    assert strongest * instance.to_congestion == pytest.approx(truth, rel=1e-4)


@pytest.mark.parametrize("seed", range(45))
def test_a_random_mix_of_settings_reaches_the_optimum_or_has_no_design(seed):
    network, method = random_mix(seed), ("auto", "milp", "two-stage")[seed % 3]
    exact = fewest_lightpaths if network.settings.objective == "lightpaths" else least_congestion
    truth = exact(document(network), None if method == "auto" else partial(candidate_routes, network))
    run = partial(solve, network, method=method, solver=("cbc", "highs")[seed % 2])
    if math.isinf(truth):
        with pytest.raises(NoDesignError) as refusal:
            run()
        assert refusal.value.impossible
    else:
        design = run()
        assert (design.status, design.value) == ("optimal", pytest.approx(truth, rel=1e-4))


DIRECT = {"from": "A", "to": "B"}


@pytest.mark.parametrize(
    ("keys", "congestion"),
    [
        ({}, 0.3),
        ({"settings": {"multi_hop": False}}, 0.6),
        ({"settings": {"parallel": None}}, 0.15),
        ({"settings": {"max_degree": 1}}, 0.6),
        ({"settings": {"min_load": 0.4}}, 0.6),
        ({"settings": {"objective": "lightpaths"}}, 0.6),
        ({"settings": {"objective": "lightpaths", "max_load": 0.2}}, math.inf),
        ({"forbidden": [DIRECT]}, 0.6),
        ({"pinned": [DIRECT], "settings": {"pinned_only": True}}, 0.6),
        ({"pinned": [DIRECT, DIRECT]}, math.inf),
    ],
)
def test_the_exact_model_agrees_with_a_triangle_worked_by_hand(keys, congestion):
    file = document(mesh("AB BC CA", {"AB": 0.6}, wavelengths=2, protection="none", transceivers=None), **keys)
    assert least_congestion(file) == pytest.approx(congestion)


def test_the_exact_model_changes_wavelength_only_at_a_converter():
    file = document(mesh("AB BC", {"AC": 0.5}, wavelengths=2, protection="none"))
    a, b, c = file["nodes"]
    a["transmitters"], b["transmitters"], c["receivers"] = [1, 0], 0, [0, 1]
    assert fewest_lightpaths(file) == math.inf
    b["converter"] = True
    assert fewest_lightpaths(file) == 1
