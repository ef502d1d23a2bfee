import pytest
from PySide6.QtWidgets import QApplication

from tests.builders import mesh, sample
from tests.canvas_driver import CTRL, SHIFT, Canvas, Key
from tests.viewing import error_beside
from wdmgui.gui.model.selection import Selection


@pytest.fixture
def square(qtbot):
    return Canvas(qtbot, mesh("AB BC CD DA"))


def test_delete_takes_links_and_traffic_along_in_one_step(square):
    before = square.network
    square.click("A")
    square.press(Key.Key_Delete)
    assert [link.id for link in square.network.links] == ["B-C", "C-D"]
    assert "A" not in square.network.traffic.nodes
    assert "A" not in square.view.scene.geometry.points
    square.document.undo_stack.undo()
    assert square.network == before


def test_keys_that_tables_use_leave_the_canvas_alone_unless_it_has_the_focus(square):
    square.click("A")
    square.press(Key.Key_C, CTRL)
    square.table.setFocus()
    for key, *modifiers in ([Key.Key_Delete], [Key.Key_V, CTRL], [Key.Key_D, CTRL], [Key.Key_A, CTRL], [Key.Key_N]):
        square.press(key, *modifiers)
    assert not square.steps
    assert square.state.selection.nodes == {"A"}


def test_pasted_nodes_bring_their_links_and_are_selected(square):
    square.click("A")
    square.click("B", SHIFT)
    square.press(Key.Key_C, CTRL)
    square.hover(200 + 300j)
    square.press(Key.Key_V, CTRL)
    square.press(Key.Key_V, CTRL)
    assert square.steps == ["Paste 2 nodes"] * 2
    assert square.state.selection == Selection(frozenset({"A (3)", "B (3)"}), frozenset({"A (3)-B (3)"}))
    assert (square.at("A (2)") + square.at("B (2)")) / 2 == pytest.approx(200 + 300j, abs=2)
    assert len({(node.x, node.y) for node in square.network.nodes}) == 8


def test_pasting_text_changes_nothing_and_says_why(square):
    QApplication.clipboard().setText("0.1\t0.2")
    square.press(Key.Key_V, CTRL)
    assert not square.steps
    assert "holds no nodes" in square.area.hint.text


def test_duplicating_a_link_lays_a_parallel_one(square):
    square.click(square.on_link("A-B"))
    square.press(Key.Key_D, CTRL)
    assert [(link.id, link.a, link.b) for link in square.network.links[4:]] == [("A-B (2)", "A", "B")]


def test_nudges_in_a_row_are_one_step(square):
    square.click("A")
    start = square.at("A")
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Down):
        square.press(key, SHIFT)
    assert square.at("A") - start == pytest.approx(40 + 20j, abs=2)
    assert square.steps == ["Nudge node A"]


@pytest.mark.parametrize("name", ["<b>A&B</b>", "=1+1", "東京"])
def test_a_node_is_renamed_in_place_and_shown_as_typed(square, name):
    square.double_click("A")
    square.enter(name)
    assert name in [label.text for label in square.drawn("name")]
    assert square.state.selection.nodes == {name}
    assert square.view.hasFocus()


def test_a_taken_name_is_refused_in_place_and_escape_gives_up(square):
    square.click("A")
    square.press(Key.Key_F2)
    field = square.enter("B")
    assert "already a node named 'B'" in error_beside(field)
    square.press(Key.Key_Escape)
    assert not square.steps and not field.isVisible()


def test_a_click_elsewhere_accepts_a_new_name(square):
    square.double_click(square.on_link("A-B"))
    QApplication.focusWidget().setText("north")
    square.click("C")
    assert square.network.links[0].id == "north"


def test_find_selects_a_node_and_brings_it_into_view(qtbot):
    canvas = Canvas(qtbot, sample("nsfnet"))
    canvas.wheel("Seattle", 8)
    canvas.press(Key.Key_F, CTRL)
    assert "did you mean 'Houston'" in error_beside(canvas.enter("Huoston"))
    canvas.enter("prince")
    assert canvas.state.selection.nodes == {"Princeton"}
    assert canvas.view.camera.viewport.holds(canvas.at("Princeton"))


def test_a_ring_is_drawn_by_keyboard_alone(qtbot):
    canvas = Canvas(qtbot, mesh("A B"))
    canvas.press(Key.Key_N)
    canvas.press(Key.Key_Up, CTRL | SHIFT)
    assert canvas.state.selection.nodes == {"1", "A"}
    canvas.press(Key.Key_A, CTRL)
    canvas.press(Key.Key_L)
    assert {frozenset((link.a, link.b)) for link in canvas.network.links} == set(map(frozenset, ("AB", "A1", "B1")))


@pytest.mark.parametrize(("how", "axis", "gaps"), [(0, "y", 0), (1, "x", 0), (2, "x", 500 / 3), (3, "y", 500 / 3)])
def test_nodes_are_aligned_and_spread(square, how, axis, gaps):
    square.press(Key.Key_A, CTRL)
    square.area.commands.align.menu().actions()[how].trigger()
    values = sorted(getattr(node, axis) for node in square.network.nodes)
    assert values == pytest.approx([values[0] + gaps * i for i in range(4)])


def test_context_menus_act_on_what_was_clicked(square):
    square.choose(square.on_link("B-C"), "Delete")
    square.choose(60 + 60j, "Add a Node")
    assert square.steps == ["Delete link B-C", "Add node 1"]
    assert square.at("1") == pytest.approx(60 + 60j, abs=2)


def test_typing_on_a_clicked_node_names_it_even_with_letters_that_are_shortcuts(square):
    square.click("A")
    for key in (Key.Key_N, Key.Key_X, Key.Key_L, Key.Key_Return):
        square.press(key)
    assert square.steps == ["Rename node A"] and "nxl" in square.network.node_by_id
