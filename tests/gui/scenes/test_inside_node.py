"""The inside of a node, explored with the mouse."""

from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import solved
from tests.canvas_driver import Canvas, Key
from tests.gui.scenes.test_equipment import square
from tests.ladder import cuts, ladder
from tests.viewing import raise_traffic, settle
from wdmgui.design.cross_connects import switch_states
from wdmgui.design.model import Design, Lightpath, OpticalPath, Project
from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.model.inside_node import show_switches_under_a_cut
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import Place
from wdmgui.gui.theme import DARK
from wdmgui.network.failures import node_failure
from wdmgui.network.model import Link, Network, Node
from wdmgui.network.settings import Settings


def inside(qtbot, project, node, size=(1000, 600)):
    canvas = Canvas(qtbot, project, size)
    canvas.click(node)
    canvas.accept("Look inside")
    canvas.view = canvas.area.node
    settle()
    return canvas


def texts(canvas):
    return {shape.text for shape in canvas.view.scene.shapes if isinstance(shape, Label)}


def star(leaves, wavelengths):
    """A hub that passes every wavelength from each leaf to the next. The first leaf has two links."""
    names = [f"Leaf number {i}" for i in range(leaves)]
    nodes = [
        Node("Hub", 0, 0),
        *(Node(name, 300 * (i % 3) - 290, 200 * (i // 3) - 150) for i, name in enumerate(names)),
    ]
    links = [*(Link(f"to {i}", "Hub", name) for i, name in enumerate(names)), Link("spare", "Hub", names[0])]
    hops = [(i, k) for i in range(leaves - 1) for k in range(1, wavelengths + 1)]
    lightpaths = tuple(
        Lightpath(number, names[i], names[i + 1], OpticalPath((f"to {i}", f"to {i + 1}"), k))
        for number, (i, k) in enumerate(hops, 1)
    )
    network = Network(nodes, links, {}, Settings(wavelengths=wavelengths, protection="none", parallel=None))
    return Project(network, Design(status="optimal", congestion=0, lower_bound=0, lightpaths=lightpaths, flows=()))


def test_one_click_opens_a_node_and_escape_goes_back(qtbot):
    canvas = inside(qtbot, ladder(), "B")
    assert canvas.view.isVisible() and not canvas.area.physical.isVisible()
    headline = "Node B is an add-drop multiplexer: it adds 1 lightpath, drops 1 and passes 0 through"
    assert canvas.area.banner.caption.headline == headline
    assert {"add B→E", "drop A→B", "from A", "to D", "3 fixed receivers, 1 in use"} <= texts(canvas)
    assert [label.about for label in canvas.drawn("groomed")] == [0.1]
    canvas.press(Key.Key_Escape)
    assert canvas.area.physical.isVisible() and canvas.state.selection.lone_node == "B"


def test_a_line_selects_its_lightpath_which_is_followed_from_node_to_node(qtbot):
    canvas = inside(qtbot, ladder(), "B")
    canvas.click(next(line for line in canvas.drawn("cross-connect") if line.about == 3).at(0.1))
    assert canvas.state.selection == only(3)
    for headline in ("passes through D, on λ2", "passes through F, on λ2", "is dropped at E, from λ2"):
        canvas.accept("Next node")
        assert canvas.area.banner.caption.headline == f"B→E {headline}"
    canvas.state.select(only(1))
    assert canvas.state.opened_node == "A"
    canvas.click("C")
    assert canvas.state.opened_node == "C"


def test_a_cut_on_the_small_map_sets_a_switch_for_a_shared_backup(qtbot):
    canvas = inside(qtbot, ladder(), "C")
    assert canvas.drawn("reserved") and not canvas.drawn("cross-connect")
    canvas.push(canvas.area.commands.cut_tool)
    canvas.click(canvas.on_link("A-B"))
    assert canvas.area.banner.caption.headline == "Cut link A-B: node C sets 1 switch anew"
    assert {line.about for line in canvas.drawn("cross-connect")} == {1}
    assert "set only now, after the cut" in texts(canvas)


def test_a_row_names_one_lightpath_and_keeps_its_verb(qtbot):
    canvas = inside(qtbot, solved("nsfnet"), "Pittsburgh")
    tags = canvas.drawn("port")
    assert len({tag.centre.imag for tag in tags}) == len(tags)
    ends = [tag for tag in tags if tag.about.kind != "through"]
    assert ends and all(tag.text.startswith(tag.about.kind) for tag in ends)


def test_repair_keeps_the_wavelengths_and_drops_the_selection(qtbot):
    canvas = inside(qtbot, solved("nsfnet"), "Pittsburgh")
    canvas.state.set_cuts((node_failure(canvas.network, "Houston"),))
    canvas.state.select(only(*canvas.state.outage.ended))
    assert "of the traffic" in canvas.area.banner.caption.detail
    shown = canvas.view.scene.wavelengths
    canvas.accept("Repair")
    assert canvas.view.scene.wavelengths == shown and not canvas.state.selection


def test_a_dedicated_backup_is_set_before_the_cut(qtbot):
    network, design = ladder()
    design = replace(design, lightpaths=design.lightpaths[:1], flows=design.flows[:1], bottleneck=None)
    network = replace(network.with_settings(protection="dedicated"), traffic={("A", "B"): 0.5})
    canvas = inside(qtbot, Project(network, design), "C")
    assert {line.about for line in canvas.drawn("cross-connect")} == {1} and not canvas.drawn("reserved")
    canvas.state.set_cuts(cuts(network, "A-B"))
    assert "was set beforehand" in texts(canvas)


def test_a_converter_leads_from_one_switch_to_another(qtbot):
    canvas = inside(qtbot, Project(*square()), "B")
    canvas.state.select(only(1))
    assert canvas.area.banner.caption.headline == "A→C #1 is converted at B, from λ1 to λ2"
    assert {"◆ convert to λ2", "◆ came on λ1: A→C #1"} <= texts(canvas)


def test_tunable_transceivers_are_drawn_as_a_pool(qtbot):
    network, design = ladder()
    canvas = inside(qtbot, Project(network.with_settings(transceivers=None, max_degree=2), design), "B")
    assert "2 tunable transmitters, 1 in use" in texts(canvas)
    assert len(canvas.drawn("tunable")) == 4 and not canvas.drawn("fixed")


def test_the_pages_hold_every_path_and_turn_to_a_selected_one(qtbot):
    canvas = inside(qtbot, solved("nsfnet"), "Houston")
    seen = set()
    for _ in range(canvas.view.scene.pages):
        seen |= {line.about for line in canvas.drawn("cross-connect")}
        last_page = {line.about for line in canvas.drawn("cross-connect")} or seen
        canvas.press(Key.Key_Right)
    states = switch_states(canvas.document.solved.use, "Houston")
    assert seen == {connect.lightpath for connect, state in states.items() if state.has_light}
    canvas.view.turn_to(0)
    canvas.state.select(only(min(last_page)))
    assert min(last_page) in {line.about for line in canvas.drawn("cross-connect")}
    canvas.click(canvas.drawn("chip")[6].centre)
    assert 7 in {box.about for box in canvas.drawn("switch")}


@pytest.mark.parametrize("presenting", [False, True])
@pytest.mark.parametrize("node", ["Hub", "Leaf number 3"])
def test_eight_links_or_one_with_eighty_wavelengths_stay_inside_the_view_and_apart(qtbot, node, presenting):
    canvas = inside(qtbot, star(7, 80), node)
    canvas.state.set_appearance(DARK, presenting)
    settle()
    labels = [shape for shape in canvas.view.scene.shapes if isinstance(shape, Label) and shape.text]
    assert canvas.drawn("port") and len(canvas.drawn("chip")) == 80
    view = canvas.view.camera.viewport.grown(2)
    assert all(
        view.holds(label.centre - label.size / 2) and view.holds(label.centre + label.size / 2) for label in labels
    )
    assert not any(one.rect.grown(-1).meets(other.rect.grown(-1)) for one, other in combinations(labels, 2))


def test_a_node_closes_with_its_design(qtbot):
    canvas = inside(qtbot, ladder(), "B")
    raise_traffic(canvas.document)
    assert canvas.area.physical.isVisible() and not canvas.area.commands.inside_node.isEnabled()


def test_the_walk_through_and_the_comparison_lead_inside_a_node(qtbot):
    canvas = Canvas(qtbot, ladder())
    tour = Tour.of(canvas.state)
    tour.walk()
    opened = {}
    for _ in range(tour.length):
        opened[tour.step.title] = canvas.area.node.isVisible()
        tour.forward()
    assert [title for title in opened if opened[title]] == ["Inside a node"]
    tour.end()
    canvas.state.set_place(Place.COMPARE)
    show_switches_under_a_cut(canvas.state)
    assert canvas.state.place is Place.DESIGN and "why sharing is slower" in canvas.area.banner.caption.detail
