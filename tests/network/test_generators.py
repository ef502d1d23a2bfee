from collections import Counter
from dataclasses import replace

import pytest

from tests.builders import mesh
from wdmgui.engine.solve import solve
from wdmgui.network import patterns
from wdmgui.network.checks import InputError
from wdmgui.network.generators import KINDS, description, filling_gaps, generate
from wdmgui.network.model import Network, Node
from wdmgui.network.traffic import Traffic

MESH = patterns.random_mesh(8)


@pytest.mark.parametrize("kind", ["random", "gravity", "hot spot"])
def test_the_seed_decides_the_matrix(kind):
    assert generate(MESH, kind, 1) == generate(MESH, kind, 1) != generate(MESH, kind, 2)


@pytest.mark.parametrize("kind", KINDS)
def test_generated_traffic_fits_without_being_trivial(kind):
    network = patterns.full_mesh(5)
    traffic = generate(network, kind)
    assert len(traffic) == 20
    assert 0.3 < solve(replace(network, traffic=traffic), time_limit=3).congestion < 0.9


def test_each_kind_has_its_shape():
    assert len(set(generate(MESH, "uniform").values())) == 1
    for traffic in (generate(MESH, "gravity"), generate(MESH, "random", symmetric=True)):
        assert all(traffic[d, s] == amount for (s, d), amount in traffic.items())
    sent = Counter()
    for (source, _), amount in generate(MESH, "hot spot").items():
        sent[source] += amount
    (_, hub), (_, next_busiest) = sent.most_common(2)
    assert hub > 2 * next_busiest


def test_traffic_is_in_the_unit_of_the_capacity():
    fractions = generate(MESH, "random")
    assert generate(MESH.with_settings(lightpath_capacity=100), "random").total == pytest.approx(100 * fractions.total)


def test_awkward_networks():
    assert not generate(Network([Node("A")]), "uniform")
    assert len(generate(Network([Node("A"), Node("B")]).with_settings(transceivers=0), "gravity")) == 2
    with pytest.raises(InputError, match="up to 1,000 nodes"):
        generate(patterns.ring(1001), "uniform")


def test_filling_the_gaps_keeps_what_was_typed():
    present = Traffic({("1", "2"): 7.0}.items())
    made = generate(patterns.ring(3), "uniform")
    filled = filling_gaps(present, made, 12)
    assert (filled["1", "2"], filled["2", "1"], filled.total) == (7, pytest.approx(1), pytest.approx(12))
    assert filling_gaps(present, made, symmetric=True)["2", "1"] == 7
    with pytest.raises(InputError, match="already add up to 7"):
        filling_gaps(present, made, 5)


def test_a_router_gets_no_traffic():
    ring = patterns.ring(4)
    router = replace(ring.nodes[0], transmitters=0, receivers=0)
    assert generate(replace(ring, nodes=[router, *ring.nodes[1:]]), "hot spot").nodes == {"2", "3", "4"}


def with_populations(*populations):
    network = mesh("AB BC CD DA")
    nodes = [replace(node, population=people) for node, people in zip(network.nodes, populations, strict=True)]
    return replace(network, nodes=nodes)


def test_gravity_is_in_proportion_to_the_populations_whatever_the_seed():
    network = with_populations(3_300_000, 700_000, 100_000, 0)
    traffic = generate(network, "gravity", seed=1)
    assert traffic["A", "B"] / traffic["B", "C"] == pytest.approx(33) and "D" not in traffic.nodes
    assert traffic == generate(network, "gravity", seed=2) and "random" not in description(network, "gravity")


def test_gravity_says_where_it_has_no_population_to_go_by():
    assert "drawn at random" in description(with_populations(5, None, None, None), "gravity")
    partly = with_populations(10, 20, 90, None)
    traffic = generate(partly, "gravity")
    assert traffic["A", "D"] == traffic["A", "B"] and "stands in for that of D" in description(partly, "gravity")
