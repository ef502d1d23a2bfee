import random

import pytest
from PySide6.QtWidgets import QApplication

from tests.builders import random_network
from tests.canvas_driver import CTRL, MIDDLE, PLAIN, SHIFT, Canvas, Key
from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.engine.solve import solve
from wdmgui.gui.model.selection import Selection, ViewAction

KEYS = [*"kjxnl.,", Key.Key_Escape, Key.Key_Left, Key.Key_Down, Key.Key_Return, Key.Key_Delete]
COMMANDS = [*"cvdakl12350", Key.Key_Up]


def project_for(seed):
    network = random_network(seed).with_settings(wavelengths=8)
    try:
        return Project(network, solve(network, time_limit=0.3))
    except NoDesignError:
        return Project(network)


def lightpath_moves(canvas, rng, somewhere):
    def draw():
        canvas.area.commands.lightpath_tool.trigger()
        nodes = list(canvas.network.node_by_id)
        for node in rng.sample(nodes, min(len(nodes), 2)) * 2:
            canvas.click(node)
            canvas.press(Key.Key_Return)

    def press_a_button():
        margin = rng.choice([canvas.area.banner, canvas.area.legend])
        if view_actions := [shape.about for shape in margin.shapes() if isinstance(shape.about, ViewAction)]:
            canvas.state.accept(rng.choice(view_actions))

    def pull_a_path():
        if lanes := canvas.drawn("lane"):
            canvas.drag(rng.choice(lanes).at(0.4), somewhere())

    def use_the_menu():
        rng.choice([item for item in canvas.area.lightpath_commands.menu_actions if item]).trigger()

    return [draw, press_a_button, press_a_button, pull_a_path, use_the_menu]


@pytest.mark.parametrize("seed", range(7))
def test_after_any_use_the_canvas_shows_the_network_and_undo_restores_it(qtbot, seed):
    rng, project = random.Random(seed), project_for(seed)
    canvas = Canvas(qtbot, project, (700, 480))
    stack = canvas.document.undo_stack

    def somewhere():
        links = [canvas.on_link(link.id) + rng.choice([0, 6j]) for link in canvas.network.links]
        return rng.choice([*canvas.view.scene.geometry.points.values(), *links, complex(rng.randint(1, 500), 40)])

    moves = [
        lambda: canvas.click(somewhere(), rng.choice([PLAIN, PLAIN, SHIFT])),
        lambda: canvas.click(somewhere()),
        lambda: canvas.double_click(somewhere()),
        lambda: canvas.drag(somewhere(), somewhere()),
        lambda: canvas.drag(somewhere(), somewhere(), MIDDLE),
        lambda: canvas.wheel(somewhere(), rng.choice([-2, 2])),
        lambda: canvas.press(rng.choice(KEYS)),
        lambda: canvas.press(rng.choice(COMMANDS), CTRL),
        lambda: canvas.state.select(Selection(demand=rng.choice([None, *canvas.network.traffic]))),
        lambda: canvas.state.select(Selection(bottleneck=True)),
        stack.undo,
        stack.undo,
    ]

    if seed >= 4:
        moves += lightpath_moves(canvas, rng, somewhere) * 2
    for _ in range(60):
        rng.choice(moves)()
        QApplication.processEvents()
        assert [node.about for node in canvas.drawn("node")] == list(canvas.network.node_by_id)
        assert {line.about for line in canvas.view.scene.links} == set(canvas.network.link_by_id)
        if canvas.document.design:
            verify(*canvas.document.project)
    stack.setIndex(0)
    assert canvas.document.project == project
