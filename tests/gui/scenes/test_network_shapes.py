from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import mesh, random_network, solved
from tests.canvas_driver import Canvas
from wdmgui.design.model import Project
from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.theme import DARK
from wdmgui.network.model import Network, Node


def test_bridges_islands_starved_nodes_and_ducts_are_marked(qtbot):
    network = mesh("AB BC CA CD E")
    nodes = [replace(node, transmitters=0) if node.id == "B" else node for node in network.nodes]
    links = [replace(link, risk_groups=("duct",)) if "A" in link.id else link for link in network.links]
    canvas = Canvas(qtbot, replace(network, nodes=nodes, links=links))
    marked = {
        kind: [shape.about for shape in canvas.drawn(kind)] for kind in ("bridge", "island", "starved", "risk group")
    }
    assert marked == {"bridge": ["C-D"], "island": ["E"], "starved": ["B"], "risk group": ["duct", "duct"]}
    assert {label.text for label in canvas.drawn("mark")} == {"bridge", "island", "no transceivers", "duct"}


@pytest.mark.parametrize(("size", "presenting"), [((700, 420), False), ((1366, 768), True)])
def test_labels_keep_off_each_other_and_the_nodes_at_any_zoom(qtbot, size, presenting):
    canvas = Canvas(qtbot, solved("nsfnet"), size)
    canvas.state.set_appearance(DARK, presenting)
    canvas.state.select(Selection(lightpaths=frozenset({7})))
    sizes = set()
    for notches in (-2, 2, 3, 3):
        canvas.wheel("Pittsburgh", notches)
        labels = [shape for shape in canvas.view.scene.shapes if isinstance(shape, Label)]
        assert len(labels) >= 4
        assert not any(one.rect.meets(other.rect) for one, other in combinations(labels, 2))
        assert not any(label.rect.holds(node.centre) for label in labels for node in canvas.drawn("node"))
        sizes |= {label.font_size for label in labels}
    assert min(sizes) >= (16 if presenting else 10)


def test_odd_networks_can_be_painted_in_a_tiny_window(qtbot):
    canvas = Canvas(qtbot, Network(), (200, 200))
    on_one_spot = replace(mesh("AB AB BC"), nodes=[Node(name) for name in "ABC"])
    far_apart = replace(on_one_spot, nodes=[Node("A", -1e9), Node("B", 1e9), Node("C", 1e9, 1e-3)])
    for network in (on_one_spot, far_apart, *map(random_network, range(10))):
        canvas.document.open(Project(network))
        canvas.area.grab()
        assert canvas.view.scene.geometry.shows_every_node
        assert len(canvas.drawn("node")) == len(network.nodes)
