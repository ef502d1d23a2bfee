from dataclasses import replace

from tests.builders import mesh, sample
from wdmgui.network import clip


def test_a_copy_has_the_links_and_traffic_among_its_nodes():
    part = clip.copied(mesh("AB BC CA CD"), "ABC")
    assert [link.id for link in part.links] == ["A-B", "B-C", "C-A"]
    assert part.traffic.nodes == set("ABC")


def test_named_links_bring_their_ends_and_no_other_links():
    part = clip.copied(mesh("AB BC CA CD"), (), ["A-B", "B-C"])
    assert (list(part.node_by_id), list(part.link_by_id)) == (list("ABC"), ["A-B", "B-C"])


def test_numbered_nodes_are_pasted_under_new_numbers():
    network = sample("four-medium")
    result = clip.pasted(network, clip.copied(network, "12"), 10, 20)
    first = network.nodes[0]
    assert [(node.id, node.x, node.y) for node in result.nodes[4:5]] == [("5", first.x + 10, first.y + 20)]
    assert result.links[-1].id == "5-6"
    assert result.traffic["5", "6"] == network.traffic["1", "2"]


def test_a_paste_into_another_network_keeps_free_names_and_fits_its_wavelengths():
    source = mesh("AX", wavelengths=2)
    source = replace(source, nodes=[replace(node, transmitters=(3, 0)) for node in source.nodes])
    result = clip.pasted(mesh("AB", wavelengths=3, transceivers=2), source, 0, 0)
    assert [(node.id, node.transmitters) for node in result.nodes[2:]] == [("A (2)", (3, 0, 2)), ("X", (3, 0, 2))]
