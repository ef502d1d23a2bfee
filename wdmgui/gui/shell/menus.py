"""The menus, and the toolbar's share of their commands."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from wdmgui.gui.panels.editing.layouts import layout_actions
from wdmgui.gui.shell import help_dialogs, preferences, samples
from wdmgui.gui.shell.files import Files
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.plain import menu_text, tooltip

if TYPE_CHECKING:
    from wdmgui.gui.shell.window import MainWindow

Key = QKeySequence.StandardKey


def build(window: "MainWindow") -> None:
    bar, toolbar, commands = window.menuBar(), window.toolbar, window.solve_commands
    toolbar.addActions(_file_menu(window, bar.addMenu("&File")))
    history = _edit_menu(window, bar.addMenu("&Edit"))
    _view_menu(window, bar.addMenu("&View"))
    _fill(bar.addMenu("&Traffic"), [*window.panels.traffic.menu_actions, None, *window.exchange.traffic_actions])
    _design_menu(window, bar.addMenu("&Design"))
    _fill(bar.addMenu("&Classroom"), window.classroom.menu_actions)
    samples_menu = bar.addMenu("&Samples")
    _samples_menu(window.files, samples_menu)
    _help_menu(window, bar.addMenu("&Help"))

    toolbar.add_menu_button(samples_menu, "samples")
    toolbar.add_group(history)
    toolbar.add_solving(commands.solve_action, commands.stop_action)
    toolbar.addWidget(window.status)
    toolbar.addActions([window.classroom.present_action])
    toolbar.addActions([window.appearance.switch_theme, window.panels.bottom.toggle, window.panels.side.toggle])

    # A shortcut works only through a visible widget, and presentation mode hides the menus.
    for items in help_dialogs.shortcut_groups(window, in_menus_only=True).values():
        window.addActions([item for item in items if item.shortcutContext() == Qt.ShortcutContext.WindowShortcut])


def _fill(menu: QMenu, items: Iterable[QAction | None]) -> None:
    """None stands for a separator."""
    for item in items:
        if item:
            menu.addAction(item)
        else:
            menu.addSeparator()


def _file_menu(window: "MainWindow", menu: QMenu) -> list[QAction]:
    files = window.files
    new = action(window, "&New", files.new, [Key.New], "new")
    choose = action(window, "&Open…", files.choose_and_open, [Key.Open], "open")
    choose.setStatusTip("Open a .wdm file, or import GML, GraphML, SNDlib, Net2Plan, GNPy or a list of links")
    save = action(window, "&Save", files.save, [Key.Save], "save")
    _fill(menu, [new, action(window, "New from a &Pattern…", window.new_from_pattern, ["Ctrl+Shift+N"]), choose])
    recent = menu.addMenu("Open &Recent")
    recent.aboutToShow.connect(partial(_list_recent, files, recent))
    _fill(menu, [None, save, action(window, "Save &As…", files.save_as, ["Ctrl+Shift+S"]), None])
    _fill(menu.addMenu("&Export"), window.exchange.export_actions)
    leave = action(window, "&Quit", window.close, ["Ctrl+Q"])
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    _fill(menu, [None, leave])
    return [new, choose, save]


def _list_recent(files: Files, menu: QMenu) -> None:
    menu.clear()
    paths = preferences.recent_files()
    for path in paths:
        folder = menu.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideLeft, 320)
        menu.addAction(action(menu, menu_text(f"{path.name}  ({folder})"), partial(files.open, path)))
    forget = action(menu, "&Clear the List" if paths else "No Recent Files", partial(preferences.set_recent_files, []))
    forget.setEnabled(bool(paths))
    _fill(menu, [None, forget])


def _edit_menu(window: "MainWindow", menu: QMenu) -> list[QAction]:
    stack = window.document.undo_stack
    undo = action(window, "&Undo", stack.undo, [Key.Undo], "undo")
    redo = action(window, "&Redo", stack.redo, [Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"], "redo")

    def name_step(command: QAction, verb: str, step: str) -> None:
        """Qt's own undo action would read the & in a node's name as a shortcut."""
        command.setText(f"&{verb} {menu_text(step)}".strip())
        command.setToolTip(tooltip(f"{verb} {step}".strip()))
        command.setEnabled(bool(step))

    for command, verb, changed in ((undo, "Undo", stack.undoTextChanged), (redo, "Redo", stack.redoTextChanged)):
        command.setIconText(verb)
        changed.connect(partial(name_step, command, verb))
        name_step(command, verb, "")
    _fill(menu, [undo, redo, None, *window.canvas.edit_actions, None])
    _fill(menu.addMenu("La&y Out"), layout_actions(window.document, window))
    return [undo, redo]


def _view_menu(window: "MainWindow", menu: QMenu) -> None:
    panels = window.panels
    _fill(menu, [*window.canvas.view_actions, None, panels.side.toggle, panels.bottom.toggle])
    tabs = menu.addMenu("G&o to Panel")
    for dock in panels.docks:
        _fill(tabs, [*(action(tabs, name, partial(panels.show, page)) for name, page in dock.pages.items()), None])
    tabs.addAction(action(window, "&Next Area", window.focus_next_area, ["F8"]))
    _fill(menu, [action(window, "&Reset Panels", panels.reset_layout), None])
    _fill(menu.addMenu("T&heme"), [*window.appearance.themes.actions(), None, window.appearance.switch_theme])


def _design_menu(window: "MainWindow", menu: QMenu) -> None:
    panels, commands = window.panels, window.solve_commands

    def sweep() -> None:
        panels.show(panels.charts)
        panels.charts.start_sweep()

    settings = action(window, "Setti&ngs", partial(panels.show, panels.settings), ["Ctrl+,"])
    settings.setMenuRole(QAction.MenuRole.NoRole)  # macOS would move it to the application's menu
    least = action(window, "Find the Least &Wavelengths", sweep)
    least.setStatusTip("Chart congestion against the number of wavelengths, for each kind of protection")
    _fill(menu, [commands.solve_action, commands.stop_action, panels.settings.solve_as_i_edit, None, least, settings])


def _samples_menu(files: Files, menu: QMenu) -> None:
    for group, entries in samples.grouped().items():
        holder = menu.addMenu(f"&{group}") if group == samples.PUBLISHED else menu
        if group == samples.LESSONS:
            menu.addSeparator()
            menu.addAction(group).setEnabled(False)  # a heading; not every style shows the text of a section
        holder.setToolTipsVisible(True)
        for title, description, path in entries:
            item = action(holder, menu_text(title), partial(files.open, path))
            item.setToolTip(tooltip(description))
            holder.addAction(item)


def _help_menu(window: "MainWindow", menu: QMenu) -> None:
    about = action(window, "&About wdmgui", partial(help_dialogs.show_about, window))
    about.setMenuRole(QAction.MenuRole.AboutRole)
    manual = action(window, "&Manual", window.show_manual, [Key.HelpContents], "help")
    shortcuts = action(window, "&Keyboard Shortcuts", partial(help_dialogs.show_shortcuts, window), ["Ctrl+/"])
    _fill(menu, [manual, shortcuts, None, about])
