from dataclasses import replace
from itertools import combinations

from tests.builders import mesh
from tests.canvas_driver import Canvas
from wdmgui.gui.model.selection import Selection
from wdmgui.network import edits


def test_typing_traffic_moves_the_marker_without_a_new_drawing(qtbot):
    canvas = Canvas(qtbot, mesh("AB BC CA"))
    scene = canvas.view.scene
    canvas.state.select(Selection(demand=("A", "C")))
    canvas.document.edit("Traffic", replace(canvas.network, traffic={("A", "C"): 0.7}))
    assert canvas.view.scene is scene
    assert [shape.text for shape in canvas.view.marker if shape.kind == "amount"] == ["A → C: 0.7"]
    assert "A → C: 0.7" in canvas.area.picture("svg").decode()


def test_traffic_that_starves_a_node_is_drawn(qtbot):
    network = mesh("AB BC CA", traffic={"BC": 0.1})
    canvas = Canvas(qtbot, replace(network, nodes=(replace(network.nodes[0], transmitters=0), *network.nodes[1:])))
    assert not canvas.drawn("starved")
    canvas.document.edit("Traffic", replace(canvas.network, traffic={("A", "C"): 0.7}))
    assert [mark.about for mark in canvas.drawn("starved")] == ["A"]


def test_close_neighbours_shrink_rather_than_overlap(qtbot):
    network = mesh("AB BC CD DA")
    a = network.node_by_id["A"]
    canvas = Canvas(qtbot, edits.move_nodes(network, {"B": (a.x + 12, a.y + 4)}))
    discs = {disc.about: disc for disc in canvas.drawn("node")}
    assert all(abs(p.centre - q.centre) > p.radius + q.radius for p, q in combinations(discs.values(), 2))
    assert discs["A"].radius < discs["C"].radius
    assert {name.about for name in canvas.drawn("name")} == set("ABCD")
