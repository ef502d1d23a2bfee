"""What each menu holds. A function that returns actions returns those for the toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.document import Document
from wdmgui.gui.panels.editing.layout_actions import layout_actions
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.appearance import Appearance
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.edit_commands import EditCommands
from wdmgui.gui.shell.files import samples
from wdmgui.gui.shell.files.import_export import ImportExport
from wdmgui.gui.shell.files.open_save import Files
from wdmgui.gui.shell.help import dialogs
from wdmgui.gui.shell.places import Places
from wdmgui.gui.shell.solve.commands import SolveCommands
from wdmgui.gui.shell.solve.exercises import ExerciseCommands
from wdmgui.gui.widgets.actions import action, fill_menu
from wdmgui.gui.widgets.plain import menu_text, tooltip

Key = QKeySequence.StandardKey
Command = Callable[[], None]


def file_menu(
    menu: QMenu, window: QWidget, files: Files, import_export: ImportExport, on_map: Command, from_pattern: Command
) -> list[QAction]:
    new = action(window, "&New", files.new, [Key.New], "new")
    choose = action(window, "&Open…", files.choose_and_open, [Key.Open], "open")
    choose.setStatusTip("Open a .wdm file, or import GML, GraphML, SNDlib, Net2Plan, GNPy or a list of links")
    save = action(window, "&Save", files.save, [Key.Save], "save")
    fill_menu(menu, [new, action(window, "New on a &Map…", on_map)])
    fill_menu(menu, [action(window, "New from a &Pattern…", from_pattern, ["Ctrl+Shift+N"]), choose])
    recent = menu.addMenu("Open &Recent")
    recent.aboutToShow.connect(partial(_list_recent, files, recent))
    fill_menu(menu, [None, save, action(window, "Save &As…", files.save_as, ["Ctrl+Shift+S"]), None])
    fill_menu(menu, [*import_export.traffic_actions, None, *import_export.export_actions])
    leave = action(window, "&Quit", window.close, ["Ctrl+Q"])
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    fill_menu(menu, [None, leave])
    return [new, choose, save]


def _list_recent(files: Files, menu: QMenu) -> None:
    menu.clear()
    paths = preferences.recent_files()
    for path in paths:
        folder = menu.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideLeft, 320)
        menu.addAction(action(menu, menu_text(f"{path.name}  ({folder})"), partial(files.open, path)))
    forget = action(menu, "&Clear the List" if paths else "No Recent Files", partial(preferences.set_recent_files, []))
    forget.setEnabled(bool(paths))
    fill_menu(menu, [None, forget])


def edit_menu(menu: QMenu, document: Document, canvas: CanvasArea) -> list[QAction]:
    stack = document.undo_stack
    undo = action(menu, "&Undo", stack.undo, [Key.Undo], "undo")
    redo = action(menu, "&Redo", stack.redo, [Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"], "redo")

    def name_step(command: QAction, verb: str, step: str) -> None:
        """Qt's own undo action would read the & in a node's name as a shortcut."""
        command.setText(f"&{verb} {menu_text(step)}".strip())
        command.setToolTip(tooltip(f"{verb} {step}".strip()))
        command.setEnabled(bool(step))

    for command, verb, changed in ((undo, "Undo", stack.undoTextChanged), (redo, "Redo", stack.redoTextChanged)):
        command.setIconText(verb)
        changed.connect(partial(name_step, command, verb))
        name_step(command, verb, "")
    fill_menu(menu, [undo, redo, None, *EditCommands(canvas, menu).menu_actions, None])
    fill_menu(menu.addMenu("La&y Out"), layout_actions(document, menu))
    return [undo, redo]


def view_menu(
    menu: QMenu, places: Places, panels: Panels, appearance: Appearance, world_map: QAction, next_area: Command
) -> None:
    fill_menu(menu, [*places.place_actions.values(), None, *places.canvas.view_actions, world_map, None])
    fill_menu(menu, [panels.side.toggle, panels.bottom.toggle, action(menu, "&Next Area", next_area, ["F8"])])
    fill_menu(menu, [action(menu, "&Reset Panels", panels.reset_layout), None, appearance.dark_theme])


def design_menu(menu: QMenu, canvas: CanvasArea, commands: SolveCommands, exercises: ExerciseCommands) -> None:
    fill_menu(
        menu, [commands.solve_action, commands.milp_action, commands.stop_action, None, canvas.commands.lightpath_tool]
    )
    fill_menu(menu, [*canvas.lightpath_commands.menu_actions, exercises.solution_action])


def samples_menu(menu: QMenu, files: Files) -> None:
    for group, entries in samples.grouped().items():
        if group == samples.EXERCISES:
            menu.addSeparator()
        holder = menu.addMenu(f"&{group}") if group in (samples.PUBLISHED, samples.EXERCISES) else menu
        if group == samples.LESSONS:
            menu.addSeparator()
            menu.addAction(group).setEnabled(False)  # a heading; not every style shows the text of a section
        holder.setToolTipsVisible(True)
        for title, description, path in entries:
            item = action(holder, menu_text(title), partial(files.open, path))
            item.setToolTip(tooltip(description))
            holder.addAction(item)


def help_menu(menu: QMenu, window: QMainWindow, show_manual: Command) -> None:
    about = action(window, "&About wdmgui", partial(dialogs.show_about, window))
    about.setMenuRole(QAction.MenuRole.AboutRole)
    manual = action(window, "&Manual", show_manual, [Key.HelpContents], "help")
    shortcuts = action(window, "&Keyboard Shortcuts", partial(dialogs.show_shortcuts, window), ["Ctrl+/"])
    log = action(
        window, "Show the &Log", partial(dialogs.show_log, window), tip="What the program did, for a bug report"
    )
    fill_menu(menu, [manual, shortcuts, log, None, about])
