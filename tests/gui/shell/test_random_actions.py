"""Whatever is pressed, in whatever order and even in the middle of a solve, the window shows only valid designs."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QTabBar

from tests.builders import solved
from tests.canvas_driver import point_of_node
from tests.gui.shell.driving import command, show
from tests.viewing import settle
from wdmgui.design.verifier import verify
from wdmgui.gui.shell.help.dialogs import commands_under

Key = Qt.Key
KEYS = (
    Key.Key_Escape,
    Key.Key_Right,
    Key.Key_Left,
    Key.Key_Space,
    Key.Key_C,
    Key.Key_L,
    Key.Key_D,
    Key.Key_F3,
    Key.Key_F4,
)
MENUS = ("Edit", "View", "Design", "Classroom")
"""The others open files and windows."""


class User:
    """Each public method is one thing that a user might do next."""

    def __init__(self, window, rng):
        self._window = window
        self._rng = rng

    def choose_from_a_menu(self):
        titles = [title for title in self._window.menuBar().actions() if title.iconText() in MENUS]
        items = [item for title in titles for item in commands_under(title) if item.isEnabled() and item.isVisible()]
        self._rng.choice([item for item in items if not item.text().endswith("…")]).trigger()

    def press_a_key(self):
        QTest.keyClick(QApplication.focusWidget() or self._window, self._rng.choice(KEYS))

    def press_a_button(self):
        buttons = [button for button in self._on_screen(QAbstractButton) if self._is_harmless(button)]
        if buttons:
            self._rng.choice(buttons).click()

    def turn_to_a_tab(self):
        for tabs in self._on_screen(QTabBar):
            tabs.setCurrentIndex(self._rng.randrange(max(1, tabs.count())))

    def click_a_node(self):
        nodes = list(self._window.document.network.node_by_id)
        canvas = self._window.canvas
        if nodes and canvas.physical.isVisible():
            canvas.commands.fit()
            self._click(point_of_node(canvas, self._rng.choice(nodes)))

    def click_anywhere(self):
        if self._window.canvas.physical.isVisible():
            size = self._window.canvas.physical.viewport().size()
            self._click(QPoint(self._rng.randrange(size.width()), self._rng.randrange(size.height())))

    def change_the_wavelengths(self):
        self._window.toolbar.wavelengths.setValue(self._rng.randint(1, 4))

    def solve(self):
        command(self._window, "Solve").trigger()

    def undo_a_few_steps(self):
        for _ in range(3):
            command(self._window, "Undo").trigger()

    def wait(self):
        QTest.qWait(60)

    def _click(self, point):
        QTest.mouseClick(self._window.canvas.physical.viewport(), Qt.MouseButton.LeftButton, pos=point)

    def _on_screen(self, kind):
        return [each for each in self._window.findChildren(kind) if each.isVisible() and each.isEnabled()]

    def _is_harmless(self, button):
        """It opens no menu, dialog or file."""
        has_menu = hasattr(button, "menu") and button.menu()
        return not has_menu and "…" not in button.text() and not self._window.toolbar.isAncestorOf(button)


@pytest.mark.parametrize(("seed", "name"), [(0, "four-low"), (1, "lesson-sharing"), (2, "lesson-node")])
def test_random_actions(window, seed, name):
    """The `window` fixture checks that no process is left, and pytest-qt that no slot raised."""
    start = solved(name)
    show(window, *start)
    rng = random.Random(seed)
    user = User(window, rng)
    actions = [action for action in vars(User) if not action.startswith("_")]
    document = window.document
    designs_shown = 0
    for _ in range(120):
        getattr(user, rng.choice([*actions, "choose_from_a_menu", "press_a_button"]))()
        settle()
        for dialog in window.findChildren(QDialog):
            dialog.reject()
        if document.design:
            verify(*document.project)
            designs_shown += 1
    assert designs_shown > 10

    while document.undo_stack.canUndo():
        document.undo_stack.undo()
    assert document.network == start.network
