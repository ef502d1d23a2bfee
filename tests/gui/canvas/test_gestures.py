import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QInputDevice, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from tests.builders import mesh
from tests.canvas_driver import MIDDLE, SHIFT, Canvas, Key
from wdmgui.network import edits
from wdmgui.network.model import Network

CORNER = 30 + 30j


@pytest.fixture
def square(qtbot):
    return Canvas(qtbot, mesh("AB BC CD DA"))


def test_a_network_is_drawn_from_nothing(qtbot):
    canvas = Canvas(qtbot, Network())
    assert "Double-click" in canvas.area.hint.text
    spots = [200 + 150j, 600 + 150j, 600 + 450j]
    for spot in spots:
        canvas.double_click(spot)
    for a, b in ("12", "23", "31"):
        canvas.drag(a, b)
    assert [canvas.at(node) for node in "123"] == pytest.approx(spots, abs=1)
    assert [(link.a, link.b) for link in canvas.network.links] == [("1", "2"), ("2", "3"), ("3", "1")]
    assert canvas.steps == ["Add node 1", "Add node 2", "Add node 3", "Add link 1-2", "Add link 2-3", "Add link 3-1"]


def test_a_node_follows_the_drag_and_moves_in_one_step(square):
    before, others = square.network, square.at("B")
    end = square.hold("A", square.at("A") + 120 + 60j)
    assert square.at("A") == pytest.approx(end, abs=2)
    assert square.network is before
    assert "lay a link" in square.area.hint.text and "move" in square.area.hint.text
    square.release(end)
    assert square.steps == ["Move node A"]
    assert (square.at("A"), square.at("B")) == (pytest.approx(end, abs=2), others)


def test_a_node_held_over_another_springs_back_and_offers_a_link(square):
    home = square.at("A")
    square.hold("A", "C")
    assert square.at("A") == home
    assert "link from A to C" in square.area.hint.text
    square.release("C")
    assert square.steps == ["Add link A-C"]


def test_a_drag_from_the_rim_lays_a_link_or_adds_a_linked_node(square):
    rim = square.at("A") + (square.view.scene.rim - 3) * 1j
    square.drag(rim, "C")
    square.drag(rim, CORNER)
    assert square.steps == ["Add link A-C", "Add node 1 and a link"]
    assert square.at("1") == pytest.approx(CORNER, abs=2)
    assert square.network.links[-1].id == "A-1"


@pytest.mark.parametrize("gesture", ["move", "link", "band", "pan"])
def test_escape_cancels_any_drag(square, gesture):
    points, button = dict(square.view.scene.geometry.points), {"button": MIDDLE} if gesture == "pan" else {}
    start, end = {"move": ("A", CORNER), "link": ("A", "C")}.get(gesture, (CORNER, 900 + 600j))
    end = square.hold(start, end, **button)
    square.press(Key.Key_Escape)
    square.release(end, **button)
    assert not square.steps and not square.state.selection
    assert square.view.scene.geometry.points == points


def test_an_undo_during_a_drag_ends_the_drag(square):
    square.double_click(CORNER)
    end = square.hold("1", 200 + 60j)
    square.document.undo_stack.undo()
    square.release(end)
    assert list(square.view.scene.geometry.points) == list("ABCD")


def test_a_rubber_band_selects_nodes_that_then_move_together(square):
    square.drag(square.at("A") - 40 - 30j, square.at("B") + 40 + 40j)
    assert (square.state.selection.nodes, square.state.selection.links) == ({"A", "B"}, {"A-B"})
    before = dict(square.view.scene.geometry.points)
    square.drag("A", before["A"] + 50j)
    assert [square.at(node) - before[node] for node in "ABCD"] == pytest.approx([50j, 50j, 0, 0], abs=2)
    assert square.steps == ["Move 2 nodes"]


def test_shift_adds_to_the_selection_and_a_click_on_nothing_clears_it(square):
    for place in ("A", "B", square.on_link("C-D"), "A"):
        square.click(place, SHIFT)
    assert (square.state.selection.nodes, square.state.selection.links) == ({"B"}, {"C-D"})
    square.click(CORNER)
    assert not square.state.selection


def test_snapping_puts_a_moved_node_on_the_grid(square):
    square.area.commands.snap.trigger()
    square.drag("A", square.at("A") + 73 + 41j)
    node, grid = square.network.node_by_id["A"], square.view.camera.grid
    assert node.x > 0 and node.x % grid == 0 and node.y % grid == 0


def test_the_wheel_zooms_about_the_pointer_and_fit_undoes_it(square):
    a, b = square.at("A"), square.at("B")
    square.wheel("A", 3)
    assert square.at("A") == pytest.approx(a, abs=1)
    assert abs(square.at("B") - a) > 1.5 * abs(b - a)
    square.area.commands.fit()
    assert square.at("B") == b


def test_space_and_a_drag_pans_and_what_is_uncovered_gets_painted(square):
    square.wheel("A", 2)
    square.view.grab()
    a = square.at("A")
    QTest.keyPress(square.view, Key.Key_Space)
    end = square.hold(300 + 500j, 420 + 150j)
    sliding = square.view.grab().toImage()
    square.release(end)
    assert square.at("A") == pytest.approx(a + 120 - 350j)
    assert not square.steps
    node = square.at("C")
    assert node.imag > square.view.height() - 350, "it was out of sight before"
    ring = round(node.real + square.view.scene.geometry.radius - 0.5), round(node.imag)
    assert sliding.pixelColor(*ring).lightness() < 128


def test_the_view_refits_after_a_new_layout_but_not_after_a_nudge_of_everything(square):
    square.area.editor.select_all()
    camera = square.view.camera
    square.press(Key.Key_Right)
    assert square.view.camera == camera
    far = {node.id: (9 * node.x + 5000, 9 * node.y) for node in square.network.nodes}
    square.document.edit("Lay out", edits.move_nodes(square.network, far))
    assert square.view.scene.geometry.shows_every_node


def test_each_of_several_parallel_links_can_be_clicked(qtbot):
    network = mesh("AB AB BC CA")
    canvas = Canvas(qtbot, edits.add_link(network, "B", "A"))
    for link in ("A-B", "A-B'", "B-A"):
        canvas.click(canvas.on_link(link))
        assert canvas.state.selection.links == {link}


def test_a_backdrop_is_chosen_moved_scaled_and_removed(qtbot, tmp_path, monkeypatch):
    image = QImage(200, 100, QImage.Format.Format_RGB32)
    image.fill(0xFF0000)
    image.save(str(tmp_path / "map.png"))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "map.png"), ""))
    canvas = Canvas(qtbot, Network())
    canvas.area.commands.choose_backdrop.trigger()
    placed = canvas.network.backdrop
    colour = canvas.view.grab().toImage().pixelColor(200, 250)
    assert colour.red() > colour.green() + 100

    canvas.drag(400 + 300j, 410 + 320j)
    moved = canvas.network.backdrop
    assert (moved.x - placed.x, moved.y - placed.y, moved.width) == pytest.approx((10, 20, placed.width))
    top_left, diagonal = canvas.view.camera.to_screen(complex(moved.x, moved.y)), moved.width * (1 + 0.5j)
    canvas.drag(top_left + diagonal, top_left + diagonal / 2)
    scaled = canvas.network.backdrop
    assert (scaled.x, scaled.y, scaled.width) == pytest.approx((moved.x, moved.y, moved.width / 2), abs=1)

    canvas.press(Key.Key_Return)
    canvas.double_click(200 + 200j)
    canvas.area.commands.remove_backdrop.trigger()
    assert canvas.steps[1:] == ["Move the backdrop", "Scale the backdrop", "Add node 1", "Remove the backdrop"]


def test_a_backdrop_that_is_no_picture_is_refused(qtbot, tmp_path, monkeypatch, dialogs):
    (tmp_path / "map.png").write_text("not a picture")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "map.png"), ""))
    canvas = Canvas(qtbot, Network())
    dialogs.answer("OK")
    canvas.area.commands.choose_backdrop.trigger()
    assert "map.png: is not a picture" in dialogs.texts[0]
    assert not canvas.steps


@pytest.mark.parametrize("system", ["macOS", "X11", "Windows"])
def test_two_fingers_on_a_touchpad_pan(square, system):
    before = square.view.camera
    if system == "macOS":
        square.scroll((0, 40), (0, 20), Qt.ScrollPhase.ScrollUpdate)
    elif system == "X11":
        kinds = QInputDevice.DeviceType.TouchPad, QPointingDevice.PointerType.Finger, QInputDevice.Capability.Scroll
        square.scroll((0, 40), (0, 20), device=QPointingDevice("touchpad", 7, *kinds, 2, 0))
    else:
        square.scroll((6, 0))
        square.scroll((0, 40))
    assert square.view.camera.scale == before.scale
    assert square.view.camera.to_screen(0j).imag == pytest.approx(before.to_screen(0j).imag + 20)


def test_a_fine_mouse_wheel_zooms(square):
    before = square.view.camera
    square.scroll((0, 15), (0, 15))
    assert square.view.camera.scale > before.scale
