"""The commands on lightpaths, for the menus and for the buttons that the caption and the legend paint."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from wdmgui.gui.canvas.editor import Editor, ToolKind
from wdmgui.gui.model.scope import lightpaths_of, pinned_lightpaths
from wdmgui.gui.model.selection import Command
from wdmgui.gui.widgets.actions import action, fill_menu
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.plain import menu_text


class LightpathActions(QObject):
    """They act on the selected lightpaths. `view` is where keys go afterwards, and `banner` where errors appear."""

    def __init__(self, editor: Editor, view: QWidget, banner: QWidget) -> None:
        super().__init__(editor)
        self._editor = editor
        self._state = editor.state
        self._document = editor.document
        self._view = view
        edits = editor.lightpaths
        self.backup = action(self, "Draw Its &Backup", self._draw_selected_backup)
        self.delete = action(self, "&Delete the Lightpath", edits.delete)
        self.pin = action(self, "&Pin the Lightpath", edits.pin, tip="Solve keeps a pinned lightpath as it is")
        self.unpin = action(self, "&Unpin the Lightpath", edits.unpin)
        self.pin_all = action(self, "Pin &All", partial(edits.pin, everything=True))
        self.unpin_all = action(self, "U&npin All", partial(edits.unpin, everything=True))
        tip = "Put the design and the pins aside, and draw from nothing"
        self.clear = action(self, "&Clear the Design", self._clear, tip=tip)
        self.forbid = action(
            self, "&Forbid a Lightpath Here", edits.forbid, tip="No lightpath may join these two nodes"
        )
        self.on_selection = [self.backup, self.delete, None, self.pin, self.unpin, self.forbid]
        self.menu_actions = [self.pin, self.unpin, self.pin_all, self.unpin_all, self.forbid, self.clear]
        self._commands: dict[Command, Callable[..., Any]] = {
            Command.ALLOW_PAIR: edits.allow,
            Command.CANCEL_PATH: edits.cancel,
            Command.CLEAR_ROUTER_TRAFFIC: editor.clear_routers_traffic,
            Command.DELETE_LIGHTPATHS: edits.delete,
            Command.DRAW_BACKUP: self._draw_backup,
            Command.END_PRIMARY: edits.end_primary,
            Command.KEEP_IN_PLACE: edits.keep_in_place,
            Command.USE_LIGHTPATH_TOOL: self._use_tool,
            Command.PIN: edits.pin,
            Command.RECOLOUR: edits.recolour,
            Command.REDRAW: self._redraw,
            Command.SELECT_REPLACED: edits.select_replaced,
            Command.SHOW_MOVED: edits.show_moved,
            Command.SKIP_BACKUP: edits.skip_backup,
            Command.STEP_BACK: edits.step_back,
            Command.SUGGEST_BACKUP: edits.suggest_backup,
            Command.UNDO: self._document.undo_stack.undo,
            Command.UNPIN: edits.unpin,
            Command.UNPIN_ALL: partial(edits.unpin, everything=True),
        }
        edits.refused.connect(partial(show_error, banner))
        self._state.commanded.connect(self._run)
        self._state.changed.connect(self._refresh)
        self._refresh()

    def add_to(self, menu: QMenu, i: int, role: str, link: str | None) -> None:
        """The context menu's part for one path of lightpath `i`, which is selected."""
        unsolved_pins = lightpaths_of(self._document)
        if not unsolved_pins or role not in unsolved_pins.pins[i].paths:
            return
        menu.addAction(menu_text(f"Lightpath {unsolved_pins.names[i]}")).setEnabled(False)
        choices = menu.addMenu(f"Wavelength of the {role.capitalize()}")
        free = unsolved_pins.free_wavelengths(i)[role]
        for k in range(1, unsolved_pins.network.settings.wavelengths + 1):
            recolour = partial(self._editor.lightpaths.recolour, role, k, link)
            is_its_own = k in unsolved_pins.pins[i].paths[role].link_wavelengths
            item = action(choices, f"λ{k}" if k in free else f"λ{k} (not free)", recolour, checkable=True)
            item.setChecked(is_its_own)
            choices.addAction(item)
        enabled = [item for item in self.on_selection if item and item.isEnabled()]
        fill_menu(menu, [*enabled, None])

    def _run(self, command: Command, arguments: tuple[object, ...]) -> None:
        if command is Command.SHOW_SOLUTION:  # the main window opens it
            return
        if self._state.editable:
            self._commands[command](*arguments)

    def _draw_selected_backup(self) -> None:
        self._draw_backup(min(self._state.selection.lightpaths))

    def _draw_backup(self, i: int) -> None:
        self._use_tool()
        self._editor.lightpaths.draw_backup(i)

    def _redraw(self, i: int) -> None:
        self._use_tool()
        self._editor.lightpaths.redraw(i)

    def _clear(self) -> None:
        self._document.clear_design()
        self._use_tool()

    def _use_tool(self) -> None:
        self._state.open_node("")
        if self._state.view != "both":
            self._state.set_view("physical")
        self._editor.use_tool(ToolKind.LIGHTPATH)
        self._view.setFocus()

    def _refresh(self) -> None:
        network = self._document.network
        solved = self._document.solved
        selection = self._state.selection
        chosen = selection.lightpaths
        planning = not network.exercise
        pinned = pinned_lightpaths(solved) if solved else frozenset()
        for item, enabled in (
            (self.backup, len(chosen) == 1 and network.settings.protection != "none"),
            (self.delete, chosen),
            (self.pin, solved and planning and chosen - pinned),
            (self.unpin, planning and chosen & pinned),
            (self.pin_all, solved and planning and not self._document.hand_made),
            (self.unpin_all, solved and planning and network.pinned),
            (self.clear, solved or network.pinned),
            (self.forbid, planning and (chosen or selection.demand)),
        ):
            item.setEnabled(bool(enabled) and self._state.editable)
