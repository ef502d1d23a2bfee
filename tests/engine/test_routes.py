import json
from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import mesh, random_network
from tests.engine.exact_model import every_route
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, candidate_routes
from wdmgui.formats.wdm import dumps
from wdmgui.network.topology import bridges

TRAP = "SA AB BT SC CD DB AE EF FT"


def test_successive_routes_fall_into_the_trap_and_disjoint_ones_do_not():
    assert candidate_routes(mesh(TRAP, route_method="successive"), "S", "T") == [("S-A", "A-B", "B-T")]
    assert set(candidate_routes(mesh(TRAP), "S", "T")) == {("S-A", "A-E", "E-F", "F-T"), ("S-C", "C-D", "D-B", "B-T")}


@pytest.mark.parametrize("metric", ["hops", "km"])
def test_the_disjoint_pair_is_the_shortest_that_exists(metric):
    pairs = 0
    for seed in range(60):
        network = random_network(seed).with_settings(
            protection="none", reach_km=None, routes=2, route_method="disjoint", route_metric=metric
        )
        unavoidable, document = set(bridges(network)), json.loads(dumps(network))

        def length(routes, network=network):
            return sum(network.link_by_id[link].km if metric == "km" else 1 for route in routes for link in route)

        for source, target in combinations(network.node_by_id, 2):
            found = candidate_routes(network, target, source)
            disjoint = [
                (a, b)
                for a, b in combinations(every_route(document, target, source), 2)
                if set(a) & set(b) <= unavoidable
            ]
            if disjoint:
                assert (len(found), length(found)) == (2, min(map(length, disjoint)))
                pairs += 1
    assert pairs > 200


def test_a_backup_goes_round_a_duct_that_holds_the_disjoint_routes():
    network = mesh("AB AB AB AC CB")
    network = replace(
        network, links=[replace(link, risk_groups=("duct",) * (link.a + link.b == "AB")) for link in network.links]
    )
    assert ("A-C", "C-B") in candidate_routes(network, "A", "B")


def test_a_bound_holds_for_any_routes_only_where_all_were_listed():
    ring, full = CandidateRoutes(Instance(mesh("AB BC CD DA"))), CandidateRoutes(Instance(mesh("AB BC CD DA AC BD")))
    assert ring.scope_of(ring.candidate_route_pairs) == "any"
    assert full.scope_of(full.candidate_route_pairs) == "candidates"
    assert full.scope_of(full.searched_route_pairs) == "any"
