import re
from collections import defaultdict

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QTreeWidget

from tests.builders import solved
from tests.gui.shell.driving import command, show
from wdmgui.bundled import SAMPLES
from wdmgui.gui.shell.files import samples
from wdmgui.gui.shell.help.dialogs import commands_under
from wdmgui.gui.theme import DARK


def test_no_key_means_two_things(window):
    """Keys that belong to one widget each may repeat; a key of the whole window may not."""
    users = defaultdict(list)
    for item in (item for item in window.findChildren(QAction) if item.associatedObjects()):
        for keys in item.shortcuts():
            users[keys.toString()].append(item)
    assert {"Ctrl+S", "F5", "F11", "Del"} <= users.keys()
    for keys, items in users.items():
        everywhere = any(item.shortcutContext() == Qt.ShortcutContext.WindowShortcut for item in items)
        assert len(items) == 1 or not everywhere, (keys, [item.text() for item in items])


def test_the_menus_stay_small(window):
    titles = [title for title in window.menuBar().actions() if title.iconText() != "Samples"]
    assert 50 < sum(len(list(commands_under(title))) for title in titles) <= 70


def test_each_menu_has_a_letter_of_its_own(window):
    letters = [re.search("&(.)", title.text())[1].lower() for title in window.menuBar().actions()]
    assert len(set(letters)) == len(letters)


def test_help_lists_the_shortcuts_and_the_credits(window, dialogs):
    rows = {}

    def read(dialog):
        found = dialog.findChild(QTreeWidget).findItems("*", Qt.MatchFlag.MatchWildcard | Qt.MatchFlag.MatchRecursive)
        rows.update((row.text(0), row.text(1)) for row in found)
        dialog.reject()

    dialogs.answer(read, "OK")
    command(window, "Keyboard Shortcuts").trigger()
    command(window, "About wdmgui").trigger()
    assert rows["Solve"].startswith("F5") and rows["Cut or repair what is selected"] == "X"
    assert "Qi Shen" in dialogs.texts[1]


def test_every_sample_is_in_the_menu_under_its_own_title(qtbot, window, solver):
    groups = samples.grouped()
    assert sorted(path for group in groups.values() for *_, path in group) == sorted(SAMPLES.glob("*.wdm"))
    assert [path.stem for *_, path in groups[samples.PUBLISHED]] == [
        f"{size}-{load}" for size in ("four", "six", "eight") for load in ("low", "medium", "high")
    ]
    with qtbot.waitSignal(window.files.opened):
        command(window, "NSFNET").trigger()
    assert len(window.document.network.nodes) == 14 and window.solve_commands.runner.running


def test_the_theme_and_the_layout_are_remembered(new_window):
    window = new_window()
    command(window, "Dark Theme").trigger()
    command(window, "Side Panel").trigger()
    window.panels.show(window.panels.by_name["Flows"])
    assert window.close()
    window = new_window()
    assert window.state.theme is DARK and QApplication.palette().base().color().name() == DARK.canvas
    assert window.panels.side.isHidden() and window.panels.by_name["Flows"].isVisible()


def test_presenting_leaves_only_the_canvas_and_the_keys_still_work(qtbot, new_window, solver):
    window = new_window()
    show(window, *solved("four-low"))
    chrome = (window.menuBar(), window.toolbar, *window.panels.docks)
    qtbot.keyClick(window, Qt.Key.Key_F11)
    assert window.isFullScreen() and window.canvas.isVisible() and not any(part.isVisible() for part in chrome)
    qtbot.keyClick(window, Qt.Key.Key_F5)
    assert window.solve_commands.runner.running
    qtbot.keyClick(window, Qt.Key.Key_F11)
    assert not window.isFullScreen() and all(part.isVisible() for part in chrome)

    qtbot.keyClick(window, Qt.Key.Key_F11)
    assert window.close()
    window = new_window()
    assert all(dock.isVisible() for dock in window.panels.docks)


def test_one_key_visits_every_area(qtbot, window):
    window.canvas.setFocus()
    for area in (*window.panels.docks, window.toolbar, window.canvas):
        qtbot.keyClick(window, Qt.Key.Key_F8)
        assert area.isAncestorOf(QApplication.focusWidget())
