from dataclasses import replace

from tests.builders import mesh
from wdmgui.network import edits, patterns
from wdmgui.network.health import findings, starved_nodes

RING = patterns.ring(4)


def with_links(network, **changes):
    return replace(network, links=[replace(k, **changes.get(f"l{n}", {})) for n, k in enumerate(network.links)])


def with_first_node(network, **changes):
    return replace(network, nodes=[replace(network.nodes[0], **changes), *network.nodes[1:]])


def test_a_ring_has_no_weak_points():
    assert findings(RING) == []


def test_islands_come_before_bridges():
    apart, weak = findings(edits.add_node(edits.remove(RING, links=["1-2"]), 0, 0))
    assert (apart.kind, apart.nodes, apart.serious) == ("islands", ("5",), True)
    assert (weak.title, weak.links) == ("3 bridges", ("2-3", "3-4", "4-1"))


def test_a_node_is_starved_only_of_what_its_traffic_needs():
    sending = replace(RING, traffic={("1", "2"): 0.5})
    assert starved_nodes(with_first_node(sending, receivers=0)) == []
    assert starved_nodes(with_first_node(sending, transmitters=[0] * 7 + [1])) == []
    assert starved_nodes(with_first_node(sending, transmitters=[0] * 8)) == ["1"]
    assert starved_nodes(with_first_node(sending, max_degree=0)) == ["1"]
    assert [found.title for found in findings(sending.with_settings(transceivers=0))] == [
        "Node 1 has traffic but no transmitters",
        "Node 2 has traffic but no receivers",
    ]


def test_a_risk_group_is_listed_only_if_it_splits_the_network():
    duct = {"risk_groups": ["duct"]}
    (found,) = findings(with_links(RING, l0=duct, l1=duct))
    assert found.links == ("1-2", "2-3")
    assert "cuts 2 off from 3 other nodes" in found.detail
    assert findings(with_links(patterns.full_mesh(4), l0=duct, l1=duct)) == []


def test_lengths_are_checked_only_when_they_matter():
    network = with_links(RING, l0={"km": 900}, l1={"km": 100})
    assert findings(network) == []
    assert [found.links for found in findings(network.with_settings(route_metric="km"))] == [("3-4", "4-1")]
    assert [found.links for found in findings(network.with_settings(reach_km=500))] == [("3-4", "4-1"), ("1-2",)]


def test_a_node_that_splits_the_network_matters_only_where_nodes_fail():
    bowtie = mesh("AB BC CA CD DE EC")
    assert findings(bowtie) == []
    assert [(found.kind, found.nodes) for found in findings(bowtie.with_settings(failures="node"))] == [
        ("cut nodes", ("C",))
    ]
