import math
import pickle
from dataclasses import replace

import pytest

from tests.builders import mesh, random_network
from wdmgui import InputError, Link, Network, Node, Settings, Traffic
from wdmgui.network import edits
from wdmgui.network.failures import failures_to_survive
from wdmgui.network.model import degree_limit, transceiver_limit
from wdmgui.network.topology import bridges, islands


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Node(" "), "id of a node"),
        (lambda: Node("A", math.inf), "node 'A': x must be a finite number"),
        (lambda: Node("A", transmitters=(1, -1)), "transmitters on λ2 must not be negative"),
        (lambda: Link("l", "A", "A"), "both ends"),
        (lambda: Traffic({("A", "B"): math.nan}), "from 'A' to 'B' must be a finite number"),
        (lambda: Traffic({("A", "A"): 1}), "to itself"),
        (lambda: Settings(wavelengths=2.5), "whole number"),
        (lambda: Network([Node("A"), Node("A")]), "node id 'A' is used twice"),
        (lambda: Network([Node("Paris")], [Link("l", "Paris", "Parsi")]), "no node 'Parsi' .did you mean 'Paris'"),
        (lambda: Network([Node("A", receivers=(1, 1))]), "lists 2 numbers, but there are 8 wavelengths"),
    ],
)
def test_a_wrong_value_is_refused_by_name(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_a_node_follows_the_settings_unless_it_states_its_own_limit():
    nodes = [Node("A"), Node("B", transmitters=None, max_degree=None), Node("C", transmitters=(0, 3))]
    network = Network(nodes, settings=Settings(wavelengths=2, transceivers=2, max_degree=4)).with_settings(
        wavelengths=3
    )
    assert [transceiver_limit(network, node, "transmitters", 2) for node in "ABC"] == [2, None, 3]
    assert network.node_by_id["C"].transmitters == (0, 3, 2)
    assert [degree_limit(network, node) for node in "AB"] == [4, None]


def test_failures_follow_the_settings():
    network = mesh("AB BC CA")
    network = replace(network, links=[replace(link, risk_groups=("duct",) * (link.a != "C")) for link in network.links])
    assert [len(failure.fibres) for failure in failures_to_survive(network)] == [2, 2, 2, 4]
    assert [len(failure.fibres) for failure in failures_to_survive(network.with_settings(failures="fibre"))] == [
        1
    ] * 6 + [4]
    assert failures_to_survive(network.with_settings(protection="none")) == []


def test_parallel_links_are_no_bridges():
    network = mesh("AB AB BC D")
    assert bridges(network) == ["B-C"]
    assert islands(network) == [set("ABC"), {"D"}]


def test_renaming_and_removing_a_node_reach_its_links_and_traffic():
    network = edits.rename_node(mesh("AB BC", {"AB": 1, "BC": 2}), "A", "Z")
    assert (network.links[0], dict(network.traffic)) == (Link("Z-B", "Z", "B"), {("Z", "B"): 1, ("B", "C"): 2})
    assert edits.remove(network, nodes=["Z"]).traffic == {("B", "C"): 2}
    with pytest.raises(InputError, match="already a node"):
        edits.rename_node(network, "Z", "B")


def test_a_network_can_go_to_another_process():
    assert pickle.loads(pickle.dumps(random_network(1))) == random_network(1)
