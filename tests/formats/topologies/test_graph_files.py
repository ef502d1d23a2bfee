"""GML, GraphML and networkx graphs."""

import math
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

from tests.builders import random_network
from wdmgui.formats.topologies.graphs import from_networkx, to_networkx
from wdmgui.network.checks import InputError


def gml(*nodes, edges=(), head=""):
    lines = [f"node [ id {i} {node} ]" for i, node in enumerate(nodes)]
    lines += [f"edge [ source {a} target {b} {' '.join(rest)} ]" for a, b, *rest in edges]
    return "\n".join([f"graph [ {head}", *lines, "]"])


def ends(network):
    return [(link.a, link.b) for link in network.links]


def closest(network):
    return min(math.dist((a.x, a.y), (b.x, b.y)) for a, b in combinations(network.nodes, 2))


PARIS, ROME = 'label "Paris" Longitude 2.35 Latitude 48.86', 'label "Rome" lon 12.5 lat 41.9'


def test_real_coordinates_give_a_map_and_lengths(opened):
    network, notes = opened(gml(PARIS, ROME, 'label "Hub"', edges=[(0, 1), (1, 2), (0, 1, "dist 1400")]))
    paris, rome, hub = network.nodes
    assert paris.x < rome.x and paris.y < rome.y and (paris.lon, paris.lat) == (2.35, 48.86)
    assert [link.km for link in network.links] == [pytest.approx(1106, abs=2), None, 1400]
    assert math.dist((hub.x, hub.y), (rome.x, rome.y)) < math.dist((hub.x, hub.y), (paris.x, paris.y))
    assert "Placed 1 node with no coordinates" in notes and "great circles" in notes


def test_repeated_and_missing_labels(opened):
    network, notes = opened(gml('label "None"', 'label "None"', 'label "None (2)"', 'label " "', ""))
    assert list(network.node_by_id) == ["None", "None (3)", "None (2)", "3", "4"]
    assert "shared a name: 'None'" in notes and closest(network) > 1


def test_parallel_links_are_kept_and_loops_dropped(opened):
    network, notes = opened(gml("", "", edges=[(0, 1), (1, 0), (0, 1), (1, 1)]))
    assert list(network.link_by_id) == ["0-1", "1-0", "0-1 (2)"]
    assert "Dropped 1 link from a node to itself" in notes and "Kept 2 links in parallel" in notes


def test_in_a_directed_graph_an_edge_and_its_reverse_are_one_link(opened):
    network, notes = opened(gml("", "", "", edges=[(0, 1, "km 5"), (1, 0, "km 7"), (1, 2)], head="directed 1"))
    assert ends(network) == [("0", "1"), ("1", "2")] and network.links[0].km == 7
    assert "Merged 2 one-way links" in notes and "no reverse" in notes and "longer length" in notes


@pytest.mark.parametrize(
    ("written_as", "name"),
    [
        ("AT&T", "AT&T"),
        ("A&amp;B &#26481; x&copy", "A&B 東 x&copy"),
        ("Zürich [1] #2", "Zürich [1] #2"),
        ('the \\"hub\\"', 'the "hub"'),
        ("two\n lines", "two lines"),
        ("C:\\", "C:\\"),
    ],
)
def test_gml_labels(opened, written_as, name):
    assert opened("# comment\n" + gml(f'label "{written_as}"\n'))[0].nodes[0].id == name


def test_nodes_on_one_spot_are_moved_apart(opened):
    network, notes = opened(gml(PARIS, PARIS, PARIS, ROME))
    assert closest(network) > 10 and "Moved 2 nodes aside" in notes


@pytest.mark.parametrize("place", ["Longitude {} Latitude 300", "graphics [ x {} y 30 ]"])
def test_pixels_give_no_kilometres(opened, place):
    network, _ = opened(gml(place.format(10), place.format(70), edges=[(0, 1)]))
    assert network.links[0].km is None and network.nodes[0].lon is None and network.nodes[0].x < network.nodes[1].x


def test_zero_zero_among_real_places_means_unknown(opened):
    assert opened(gml(PARIS, ROME, "lon 0 lat 0", edges=[(0, 2)]))[0].links[0].km is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gml("", edges=[(0, 9)]), "line 3: the edge ends at '9', and no node has that id"),
        (gml("", "").replace("id 1", "id 0"), "line 3: node id '0' is used twice"),
        (gml("", "", edges=[(0, 1, "target 0")]), "line 4: target is given twice"),
        (gml("", "", edges=[(0, 1, "km -4")]), "line 4: km must not be negative"),
        (gml("", "")[:-1], "the file is cut short: the [ on line 1 is never closed"),
        (gml('label "open', 'label "b"'), "line 2: "),
        (gml("label New York"), "line 2: expected a key and its value"),
        ("graph [ " + "a [ " * 70, "nested more than 64 levels"),
        (gml(*[""] * 2001), "line 2002: too many nodes"),
        ("graph [ ]", "holds no nodes"),
    ],
    ids=range(10),
)
def test_broken_gml(refusal, text, message):
    assert message in refusal(text)


GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="Latitude"/><key id="d1" for="node" attr.name="label"/>
<key id="d2" for="node" attr.name="Longitude"/>
<key id="d3" for="edge" attr.name="length"><default>12</default></key>
<graph edgedefault="undirected">
<node id="a"><data key="d1">R&D Orl&eacute;ans</data><data key="d0">47.9</data><data key="d2">1.9</data></node>
<node id="b"><data key="d1"><![CDATA[<Köln & co>]]></data><data key="d0">50.9</data><data key="d2">6.9</data></node>
<edge source="a" target="b"/><edge source="b" target="a"><data key="d3">7.5</data></edge>
</graph></graphml>"""


@pytest.mark.parametrize(
    "content",
    [
        GRAPHML,
        "\n\n" + GRAPHML,
        GRAPHML.encode("utf-16"),
        GRAPHML.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        GRAPHML.replace("UTF-8", "ISO-8859-1").encode("utf-8"),
        GRAPHML.replace("<graphml ", '<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml '),
    ],
    ids=range(6),
)
def test_graphml(opened, content):
    network, _ = opened(content)
    assert [(node.id, node.lon) for node in network.nodes] == [("R&D Orléans", 1.9), ("<Köln & co>", 6.9)]
    assert [link.km for link in network.links] == [12, 7.5]


def test_yed_with_a_group(opened):
    def node(key, x, y):
        shape = (
            f'<y:Geometry x="{x}" y="{y}" width="30" height="30"/><y:NodeLabel>{key.upper()}<y:Model/></y:NodeLabel>'
        )
        return f'<node id="{key}"><data key="g"><y:ShapeNode>{shape}</y:ShapeNode></data></node>'

    network, notes = opened(
        '<graphml xmlns:y="urn:y"><key id="g" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">'
        f'{node("a", 0, 0)}<node id="group"><graph>{node("b", 50, 80)}</graph></node><edge source="a" target="b"/>'
        "</graph></graphml>"
    )
    assert ends(network) == [("A", "B")] and network.nodes[0].y < network.nodes[1].y and "Dropped 1 group" in notes


def test_gephi_counts_y_upward(opened):
    network, _ = opened('Creator "Gephi"\n' + gml("graphics [ x 0 y 0 ]", "graphics [ x 5 y 90 ]"))
    assert network.nodes[0].y > network.nodes[1].y


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "line 1: XML entities"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]><graphml>&a;</graphml>', "line 1: XML entities"),
        ("<graphml>" + "<a>" * 70, "nested more than 64 levels"),
        (GRAPHML[:-20], "not valid XML: the file is cut short"),
        (GRAPHML.replace("</node>", "</nod>"), "line 7, column "),
        (GRAPHML.replace('target="b"', 'target="c"'), "line 9: the edge ends at 'c'"),
        ("<html><body></body></html>", "seems to be a web page"),
    ],
    ids=range(7),
)
def test_broken_xml(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_graphml])
def test_what_networkx_writes(opened, write):
    graph = nx.MultiGraph([("東京", 'a "b"', {"km": 3.5}), ("東京", 'a "b"')])
    network, _ = opened("\n".join(write(graph)))
    assert ends(network) == [("東京", 'a "b"')] * 2 and network.links[0].km == 3.5


@pytest.mark.parametrize("seed", range(15))
def test_to_networkx_and_back(seed):
    network = replace(random_network(seed), name="N", description="a\n b", unit="Gb/s")
    assert from_networkx(to_networkx(network)) == network


def test_from_any_graph():
    grid = nx.grid_2d_graph(2, 3)
    nx.set_node_attributes(grid, {node: node for node in grid}, "pos")
    grid.graph["traffic"] = {((0, 0), (1, 2)): 30}
    network = from_networkx(grid)
    assert len(network.links) == 7 and network.traffic == {("(0, 0)", "(1, 2)"): 30}
    assert network.node_by_id["(0, 2)"].y < network.node_by_id["(0, 0)"].y
    assert len(from_networkx(nx.cycle_graph(4).to_directed()).links) == 4
    assert not from_networkx(nx.Graph()).nodes


def test_nodes_added_to_one_of_our_graphs_are_placed():
    graph = to_networkx(random_network(1))
    graph.add_edges_from([("n0", "new"), ("n0", "newer")])
    assert closest(from_networkx(graph)) > 1


@pytest.mark.parametrize(
    "graph",
    ["text", nx.Graph([(1, 2, {"km": -1})]), nx.Graph(settings={"wavelenghts": 2}), nx.Graph(traffic={(1, 2): 1})],
)
def test_a_bad_graph_is_an_input_error(graph):
    with pytest.raises(InputError):
        from_networkx(graph)
