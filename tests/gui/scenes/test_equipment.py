"""Converters, routers, parallel lightpaths and node failures, on a design built by hand."""

from dataclasses import replace

import pytest

from tests.builders import mesh
from tests.canvas_driver import Canvas
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.walkthrough import walk_through
from wdmgui.gui.theme import LIGHT
from wdmgui.network.failures import node_failure
from wdmgui.network.model import is_router


def square():
    """A → C has two lightpaths, and one converts at B. D → B is relayed at C, though it could be at A."""
    traffic = {"AC": 1.2, "DB": 0.2, "DA": 0.1, "AB": 0.3}
    network = mesh("AB BC CD DA", traffic, parallel=2, protection="none", failures="node", transceivers=2)
    network = replace(network, nodes=[replace(node, converter=node.id == "B") for node in network.nodes])
    paths = (
        ("AC", "A-B B-C", 1, 2),
        ("AC", "D-A C-D", 1, 1),
        ("DC", "C-D", 3),
        ("CB", "B-C", 3),
        ("DA", "D-A", 4),
        ("AB", "A-B", 4),
    )
    lightpaths = tuple(
        Lightpath(i, *ends, OpticalPath.over(links.split(), ks)) for i, (ends, links, *ks) in enumerate(paths, 1)
    )
    chains = ("AC", 0.6, 1), ("AC", 0.6, 2), ("DB", 0.2, 3, 4), ("DA", 0.1, 5), ("AB", 0.3, 6)
    flows = tuple(Flow(*ends, amount, tuple(ids)) for ends, amount, *ids in chains)
    return Project(
        network, Design(status="feasible", congestion=0.6, lower_bound=0.1, lightpaths=lightpaths, flows=flows)
    )


@pytest.fixture
def canvas(qtbot):
    return Canvas(qtbot, square())


def test_a_path_changes_colour_at_its_converter_and_each_part_obeys_the_filter(canvas):
    def colours(kind):
        return [line.colour for line in canvas.drawn(kind) if 1 in line.about.lightpaths]

    both = [LIGHT.wavelengths[0], LIGHT.wavelengths[1]]
    assert colours("lane") == colours("joint") == both and "converter" in canvas.view.scene.key
    canvas.state.set_filters(Filters(hidden_wavelengths=frozenset({1})))
    assert colours("lane") == both[1:]
    canvas.state.set_filters(Filters())
    canvas.view = canvas.area.planes
    assert colours("lane") == both


def test_parallel_lightpaths_are_told_apart(canvas):
    canvas.click("A")
    canvas.click("C")
    assert {tag.text for tag in canvas.drawn("tag")} == {"A→C #1", "A→C #2"}
    canvas.push(canvas.area.commands.views["logical"])
    canvas.view = canvas.area.logical
    one, other = canvas.drawn("arrow")
    assert abs(one.at(0.5) - other.at(0.5)) > one.width + other.width
    canvas.push(canvas.area.commands.forms["matrix"])
    assert "1.20 (2)" in {getattr(shape, "text", "") for shape in canvas.view.scene.shapes}


def test_the_nodes_menu_makes_converters_and_routers(canvas):
    canvas.choose("D", "Wavelength Converter")
    canvas.choose("D", "Light Only")
    assert canvas.network.node_by_id["D"].converter and is_router(canvas.network, "D")
    canvas.choose("D", "Light Only")
    assert not is_router(canvas.network, "D") and len(canvas.steps) == 3


def test_a_cut_node_shows_what_it_relayed_and_the_congestion_after_rerouting(canvas):
    canvas.state.set_cuts((node_failure(canvas.network, "C"),))
    detail = canvas.area.banner.caption.detail
    assert "relayed 0.2 units for other nodes" in detail and "congestion is 0.5 (it was 0.6)" in detail
    assert "starts or ends at the failed node" in detail and canvas.area.banner.caption.tone == "warning"
    canvas.state.set_cuts((node_failure(canvas.network, "B"),))  # an unprotected lightpath passes through it
    caption = canvas.area.banner.caption
    assert (caption.headline, caption.tone) == ("Cut node B: 3 lightpaths are lost", "danger")


def test_one_button_clears_the_traffic_of_a_new_router(canvas):
    canvas.choose("D", "Light Only")
    canvas.accept("Clear it")
    assert set(canvas.network.traffic) == {("A", "C"), ("A", "B")} and len(canvas.steps) == 2
    assert "no transceivers" not in canvas.area.banner.caption.headline


def test_the_banner_tells_of_a_conversion(canvas):
    canvas.state.select(only(1))
    assert "converted from λ1 to λ2 at B" in canvas.area.banner.caption.detail


def test_the_walk_through_tells_of_the_conversion_and_of_a_failed_node():
    steps = {step.title: step for step in walk_through(Solved(*square()))}
    assert "converted to λ2 at B" in steps["Primary and wavelength"].caption
    assert [str(cut) for cut in steps["A node fails"].cuts] == ["node C"]
    assert "relayed 0.2 units" in steps["A node fails"].caption


def test_the_walk_through_follows_the_objective_and_single_hop():
    network, design = square()
    design = replace(design, lightpath_bound=5, flows=design.flows[:2], bound_scope="any")
    network = network.with_settings(objective="lightpaths", multi_hop=False, max_load=0.8)
    steps = {step.title: step.caption for step in walk_through(Solved(network, design))}
    assert "over 80% full. This design has 6 lightpaths. No design can get below 5." in steps["The chosen lightpaths"]
    assert "takes 2 parallel lightpaths all the way" in steps["The flows"]
