"""Whatever is done to a network, in whatever order, nothing is lost and nothing on screen disagrees with it."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.builders import random_network, solved
from tests.canvas_driver import point_of_node
from tests.gui.shell.driving import command, drag, open_file
from wdmgui.formats import wdm
from wdmgui.formats.opening import load
from wdmgui.gui.model.selection import Selection
from wdmgui.network.checks import InputError

NAMES = ("<b>A&B</b>", "=1+1", "東京", "1", "a-b", "Zürich")


class Editing:
    """Each public method is one thing that a user might do next."""

    def __init__(self, window, rng):
        self._window, self._rng, self._canvas = window, rng, window.canvas
        self._viewport = window.canvas.physical.viewport()

    def _nodes(self, count):
        return self._rng.sample(list(self._window.document.network.node_by_id), count)

    def _spot(self):
        return QPoint(
            self._rng.randrange(20, self._viewport.width() - 20), self._rng.randrange(20, self._viewport.height())
        )

    def _do(self, text, nodes=0, links=0):
        cables = list(self._window.document.network.link_by_id)
        cables = self._rng.sample(cables, min(links, len(cables)))
        self._window.state.select(Selection(frozenset(self._nodes(nodes)), frozenset(cables)))
        command(self._window, text).trigger()

    def _table(self, name):
        self._window.panels.show(self._window.panels.by_name[name])
        return self._window.panels.by_name[name].model

    def add_node(self):
        self._do("Add a node")

    def lay_link(self):
        drag(self._viewport, *(point_of_node(self._canvas, node) for node in self._nodes(2)))

    def move(self):
        drag(self._viewport, point_of_node(self._canvas, *self._nodes(1)), self._spot())

    def nudge(self):
        self._do("Copy", nodes=2)
        QTest.keyClick(self._canvas.physical, Qt.Key.Key_Left)

    def paste(self):
        self._do("Copy", nodes=2, links=1)
        self._do("Paste")

    def duplicate(self):
        self._do("Duplicate", nodes=self._rng.randrange(3), links=1)

    def delete(self):
        self._do("Delete", nodes=self._rng.randrange(2), links=self._rng.randrange(1, 3))

    def rename(self):
        table = self._table("Nodes")
        table.enter([(self._rng.randrange(table.rows), 0)], self._rng.choice(NAMES))

    def type_traffic(self):
        table = self._table("Traffic")
        table.enter([tuple(self._rng.sample(range(table.rows - 1), 2))], self._rng.choice(["0", "0,25", "1e-3", "-1"]))

    def paste_traffic(self):
        self._table("Traffic").paste(self._rng.choice(["\t0.1\n0.7\t", "1\tx"]), 0, 0)

    def change_traffic(self):
        wanted = self._rng.choice(["Mirror", "Transpose"])
        changes = filter(None, self._window.panels.traffic.menu_actions)
        next(change for change in changes if change.iconText() == wanted).trigger()

    def change_wavelengths(self):
        self._window.toolbar.wavelengths.setValue(self._rng.randint(1, 9))

    def draw_lightpath(self):
        source, target = self._nodes(2)
        self._do("Lightpath")
        for node in (source, target, target, target):
            QTest.mouseClick(self._viewport, Qt.MouseButton.LeftButton, pos=point_of_node(self._canvas, node))
        self._canvas.commands.edit_tool.trigger()

    def rename_link(self):
        if (table := self._table("Links")).rows:
            table.enter([(self._rng.randrange(table.rows), 0)], self._rng.choice(NAMES))

    def undo(self):
        self._do("Undo")

    def redo(self):
        self._do("Redo")


def assert_the_window_agrees(window):
    network, scene, tables = window.document.network, window.canvas.physical.scene, Editing(window, None)._table
    names = list(network.node_by_id)
    assert sorted(disc.about for disc in scene.of("node")) == sorted(names)
    assert {line.about for line in scene.links} == network.link_by_id.keys()
    nodes, links, traffic = tables("Nodes"), tables("Links"), tables("Traffic")
    assert [nodes.text(row, 0) for row in range(nodes.rows)] == names
    assert [[links.text(row, column) for column in range(3)] for row in range(links.rows)] == [
        [link.id, link.a, link.b] for link in network.links
    ]
    cells = ((row, column) for row in range(traffic.rows - 1) for column in range(traffic.rows - 1))
    typed = {(names[row], names[column]): float(traffic.text(row, column)) for row, column in cells}
    assert {pair: amount for pair, amount in typed.items() if amount} == pytest.approx(dict(network.traffic))
    assert window.toolbar.wavelengths.value() == network.settings.wavelengths


@pytest.mark.parametrize("seed", range(4))
def test_random_edits(qtbot, window, tmp_path, seed):
    rng, file, document = random.Random(seed), tmp_path / "start.wdm", window.document
    wdm.save(file, *((random_network(seed),) if seed % 2 else solved("four-medium")))
    original = file.read_bytes()
    open_file(qtbot, window, file)
    editing = Editing(window, rng)
    moves = [name for name in vars(Editing) if not name.startswith("_")]

    for move in rng.sample(moves * 3, len(moves) * 3):
        before, steps = document.network, document.undo_stack.index()
        try:
            getattr(editing, move if len(before.nodes) > 2 else "add_node")()
        except InputError:
            assert document.network is before
        assert abs(document.undo_stack.index() - steps) <= 1, move
        window.canvas.commands.fit()
        assert_the_window_agrees(window)
        wdm.save(tmp_path / "now.wdm", *document.project)
        assert load(tmp_path / "now.wdm") == document.project

    assert document.undo_stack.index() > 10
    while document.undo_stack.canUndo():
        command(window, "Undo").trigger()
    assert_the_window_agrees(window)
    assert not window.isWindowModified()
    assert window.files.save() and file.read_bytes() == original
