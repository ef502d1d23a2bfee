"""The canvas's commands, for menus, the tool bar and the keyboard."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from wdmgui.gui.canvas.editor import Alignment, Editor, ToolKind
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.notes import NoteDialog
from wdmgui.gui.canvas.pointer import Pointer
from wdmgui.gui.canvas.prompt import Prompt
from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.inside_node import node_to_open
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.model.view_state import VIEWS
from wdmgui.gui.widgets import plain
from wdmgui.gui.widgets.actions import action as make_action
from wdmgui.network.checks import InputError, did_you_mean

_Standard = QKeySequence.StandardKey
_ZOOM_STEP = 1.4
_VIEW_TIPS = {
    "physical": "The links, with each lightpath's primary and backup",
    "planes": "A small map for each wavelength",
    "logical": "Which nodes have a lightpath, and its load",
    "both": "The physical and logical views side by side",
}
_VIEW_KEYS = {"physical": "Ctrl+1", "logical": "Ctrl+2", "both": "Ctrl+3", "planes": "Ctrl+4"}
_FORM_TIPS = {
    "lanes": "A line for every channel in use, joined up at the nodes",
    "bands": "One band for each link: a stripe for each channel, or shades of grey where they are too many",
    "matrix": "A row for each source, and a column for each destination",
    "arrows": "An arrow for each lightpath, with the nodes where you put them",
    "circle": "An arrow for each lightpath, with the nodes on a circle",
}
_VIEW_OF_FORM = {
    "lanes": "physical",
    "bands": "physical",
    "matrix": "logical",
    "arrows": "logical",
    "circle": "logical",
}


class Actions(QObject):
    """The QActions of one canvas. Keys that tables also use, and plain letters, work only in a focused view."""

    hinted = Signal(str)

    def __init__(self, owner: QWidget, editor: Editor, pointers: dict[NetworkView, Pointer]) -> None:
        super().__init__(owner)
        self._owner = owner
        self._editor = editor
        self._pointers = pointers
        self._document = editor.document
        self._state = editor.state
        self._make_editing()
        self._make_viewing()
        self._make_cutting()
        self._make_backdrop()
        self._state.changed.connect(self._refresh)
        editor.tool_changed.connect(self._refresh)
        for view in pointers:
            view.laid_out.connect(partial(self._show_form, view))
        self._refresh()

    @property
    def current_view(self) -> NetworkView:
        """The view that commands apply to: the focused one, or else the first on show."""
        shown = [view for view in self._pointers if not view.isHidden()]
        return next((view for view in shown if view.hasFocus()), shown[0])

    def fit(self) -> None:
        for view in self._pointers:
            view.fit()

    def ask_for_name(self, typed: str = "") -> None:
        """`typed` is the start of the new name, where the user has simply begun to type."""
        if not self._state.editable:
            return
        selection = self._state.selection
        view = self.current_view
        geometry = view.scene.geometry
        if selection.note is not None:
            plain.run_dialog(NoteDialog(view, selection.note))
            return
        if node := selection.lone_node:
            prompt = Prompt(view, geometry.points[node], node, partial(self._editor.rename_node, node))
            prompt.setAccessibleName("Name of the node")
        elif link := selection.lone_link:
            prompt = Prompt(view, geometry.axes[link].at(0.5), link, partial(self._editor.rename_link, link))
            prompt.setAccessibleName("Name of the link")
        else:
            return
        if typed:
            prompt.insert(typed)

    def add_node_at(self, point: Point | None = None) -> None:
        """Add a node at `point`, else under the pointer, else on a free spot near the middle."""
        view = self._physical_view()
        point = point or self._pointers[view].point or view.camera.viewport.centre
        while view.scene.geometry.node_near(point, 3 * view.scene.geometry.radius):
            point += 30
        self._editor.add_node(view.camera.rounded(view.camera.to_plane(point), self._editor.snap))

    def add_note_at(self, point: Point | None = None) -> None:
        view = self._physical_view()
        place = view.camera.rounded(view.camera.to_plane(point or 16 + 16j), self._editor.snap)
        plain.run_dialog(NoteDialog(view, None, place))

    def paste_at(self, point: Point | None = None) -> None:
        view = self._physical_view()
        camera = view.camera
        point = point or self._pointers[view].point
        if not self._editor.paste(camera, None if point is None else camera.to_plane(point)):
            self.hinted.emit("The clipboard holds no nodes. Select some and copy them first.")

    def _make_editing(self) -> None:
        editor = self._editor
        local = partial(self._action, within=self._pointers)
        self.cut = local("Cu&t", editor.cut_to_clipboard, _Standard.Cut)
        self.copy = local("&Copy", editor.copy, _Standard.Copy)
        self.paste = local("&Paste", self.paste_at, _Standard.Paste)
        self.duplicate = local("Dupl&icate", lambda: editor.duplicate(self._physical_view().camera), "Ctrl+D")
        self.delete = local("&Delete", editor.delete, "Del", "Backspace")
        self.select_all = local("Select &All", editor.select_all, _Standard.SelectAll)
        self.rename = local("Re&name", self.ask_for_name, "F2")
        self.add_node = local("Add a N&ode", self.add_node_at, "N")
        self.add_note = self._action("Add a Note…", self.add_note_at)
        self.link = local("&Link the Selected Nodes", editor.link_selected, "L")
        self.find = self._action("&Find a Node…", self._ask_for_node, _Standard.Find)
        self.snap = self._action("&Snap to Grid", self._set_snap, checkable=True)
        self.align = self._submenu("Ali&gn", [self._action(how.value, partial(self._align, how)) for how in Alignment])
        self.next_lightpath = local("Next Lightpath", partial(editor.step_through_lightpaths, 1), ".")
        self.previous_lightpath = local("Previous Lightpath", partial(editor.step_through_lightpaths, -1), ",")
        local("Next Link", partial(editor.step_through_links, 1), "K")
        local("Previous Link", partial(editor.step_through_links, -1), "Shift+K")
        local("Next Node", partial(editor.step_through_nodes, 1), "J")
        local("Previous Node", partial(editor.step_through_nodes, -1), "Shift+J")

    def _make_viewing(self) -> None:
        state = self._state
        group = QActionGroup(self)
        self.views = {}
        for view in VIEWS:
            text = "Physical and Logical" if view == "both" else view.capitalize()
            action = self._action(text, partial(state.set_view, view), _VIEW_KEYS[view], checkable=True)
            action.setToolTip(_VIEW_TIPS[view])
            self.views[view] = group.addAction(action)
        self.inside_node = group.addAction(self._action("Inside a &Node", self._open_node, "Ctrl+5", checkable=True))
        self.inside_node.setIconText("Node")
        self.inside_node.setToolTip("Look inside the selected node, at its switches and transceivers")
        self.forms: dict[str, QAction] = {}
        for form, tip in _FORM_TIPS.items():
            self.forms[form] = self._action(form.capitalize(), partial(self._set_form, form), checkable=True)
            self.forms[form].setToolTip(tip)
        self.zoom_in = self._action("Zoom &In", lambda: self.current_view.zoom(_ZOOM_STEP), "Ctrl++", "Ctrl+=")
        self.zoom_out = self._action("Zoom &Out", lambda: self.current_view.zoom(1 / _ZOOM_STEP), "Ctrl+-")
        self.zoom_to_fit = self._action("&Fit the Network", self.fit, "Ctrl+0", picture="fit")
        self.primaries = self._action("Primaries", self._set_roles, checkable=True)
        self.backups = self._action("Backups", self._set_roles, checkable=True)
        self.primaries.setToolTip("Show the primaries (solid)")
        self.backups.setToolTip("Show the backups (dashed)")
        self.legend = make_action(self, "Key", checkable=True)
        self.legend.setToolTip("Show the key and the lists beside the map")
        self.unfilter = self._action("Clear the Filters", lambda: state.set_filters(Filters()))

    def _make_cutting(self) -> None:
        editor = self._editor
        self.edit_tool = self._action("Edit", partial(self._use_tool, ToolKind.EDIT), picture="pointer", checkable=True)
        self.edit_tool.setToolTip("Select, move and draw")
        use_lightpath = partial(self._use_tool, ToolKind.LIGHTPATH)
        self.lightpath_tool = self._action(
            "Draw a &Lightpath", use_lightpath, "Ctrl+L", picture="lightpath", checkable=True
        )
        self.lightpath_tool.setIconText("Lightpath")
        self.lightpath_tool.setToolTip("Draw lightpaths by hand, or change them (Ctrl+L)")
        use_cut = partial(self._use_tool, ToolKind.CUT)
        self.cut_tool = self._action("Cut a Fibre", use_cut, "Ctrl+K", picture="scissors", checkable=True)
        self.cut_selected = self._action("Cut or Repair the Selection", editor.cut_selected, "X", within=self._pointers)
        self.repair = self._action("Repair All", lambda: self._state.set_cuts(()))

    def _make_backdrop(self) -> None:
        self.choose_backdrop = self._action(
            "Choose a &Backdrop…", self._ask_for_backdrop, tip="A picture to trace over"
        )
        self.adjust_backdrop = self._action(
            "Move or Scale the Backdrop", partial(self._use_tool, ToolKind.BACKDROP), checkable=True
        )
        self.remove_backdrop = self._action("Remove the Backdrop", self._editor.remove_backdrop)

    def _action(self, text: str, run: Callable[[], object], *keys: str | _Standard, **more: Any) -> QAction:
        action = make_action(self, text, run, keys, **more)
        if "within" not in more:
            self._owner.addAction(action)
        return action

    def _submenu(self, text: str, actions: Sequence[QAction]) -> QAction:
        menu = QMenu(text, self._owner)
        menu.addActions(actions)
        return menu.menuAction()

    def _refresh(self) -> None:
        network = self._document.network
        state = self._state
        tool = self._editor.tool
        nodes = state.selection.nodes
        links = state.selection.links
        solved = self._document.solved is not None
        editing = state.editable
        lit = solved or network.pinned
        on_note = state.selection.note is not None
        for form, action in self.forms.items():
            action.setVisible(solved and not state.opened_node and state.view in (_VIEW_OF_FORM[form], "both"))
        self.edit_tool.setText("Edit" if editing else "Select")
        for actions, enabled in (
            ((self.cut, self.copy, self.duplicate), editing and (nodes or links)),
            ((self.delete,), editing and (nodes or links or on_note or state.selection.lightpaths)),
            ((self.rename,), editing and (len(nodes) + len(links) == 1 or on_note)),
            ((self.lightpath_tool,), editing and network.links),
            ((self.link, self.align), editing and len(nodes) > 1),
            ((self.add_node, self.add_note, self.paste, self.choose_backdrop), editing),
            ((self.select_all, self.find), network.nodes),
            ((self.primaries, self.backups), solved and not state.opened_node),
            ((self.inside_node,), solved),
            ((self.cut_tool, self.next_lightpath, self.previous_lightpath), lit),
            ((self.cut_selected,), lit and (nodes or links)),
            ((self.repair,), state.cuts),
            ((self.unfilter,), state.filters != Filters()),
            ((self.adjust_backdrop, self.remove_backdrop), network.backdrop),
        ):
            for action in actions:
                action.setEnabled(bool(enabled))
        for action, checked in (
            (self.inside_node if state.opened_node else self.views[state.view], True),
            (self.primaries, state.filters.primaries),
            (self.backups, state.filters.backups),
            (self.edit_tool, tool is ToolKind.EDIT),
            (self.lightpath_tool, tool is ToolKind.LIGHTPATH),
            (self.cut_tool, tool is ToolKind.CUT),
            (self.adjust_backdrop, tool is ToolKind.BACKDROP),
        ):
            action.setChecked(checked)
        tip = "Click links to cut them, and watch the backups take over" if lit else "Solve first, then cut links"
        self.cut_tool.setToolTip(tip)

    def _open_node(self) -> None:
        node = node_to_open(self._state)
        self._state.set_view(self._state.view)  # which leaves any place that shows no map
        self._state.open_node(node)

    def _set_form(self, form: str) -> None:
        changes: dict[str, Any] = {_VIEW_OF_FORM[form]: form}
        self._state.set_display(replace(self._state.display, **changes))
        self.forms[form].setChecked(True)

    def _show_form(self, view: NetworkView) -> None:
        """The buttons show what the view has come to draw, whoever chose it."""
        for form, action in self.forms.items():
            if _VIEW_OF_FORM[form] == view.kind:
                action.setChecked(form == view.scene.form)

    def _use_tool(self, tool: ToolKind) -> None:
        """Choosing Cut or the backdrop again goes back to Edit."""
        if tool is self._editor.tool and tool is not ToolKind.LIGHTPATH:
            tool = ToolKind.EDIT
        works_here = tool is ToolKind.EDIT or (tool is ToolKind.CUT and self.current_view.kind != "logical")
        view = self.current_view if works_here else self._physical_view()
        self._editor.use_tool(tool)
        self._refresh()
        view.setFocus()

    def _physical_view(self) -> NetworkView:
        """The physical view, which is brought on show if need be."""
        self._state.open_node("")
        if self._state.view in ("logical", "planes"):
            self._state.set_view("both" if self._state.view == "logical" else "physical")
        return next(iter(self._pointers))

    def _set_roles(self) -> None:
        primaries = self.primaries.isChecked()
        backups = self.backups.isChecked()
        self._state.set_filters(replace(self._state.filters, primaries=primaries, backups=backups))

    def _set_snap(self) -> None:
        self._editor.snap = self.snap.isChecked()
        for view in self._pointers:
            view.show_grid(self._editor.snap)

    def _align(self, how: Alignment) -> None:
        self._editor.align(how, self._physical_view().camera)

    def _ask_for_node(self) -> None:
        prompt = Prompt(self.current_view, complex(self.current_view.width() / 2, 22), "", self._find)
        prompt.setPlaceholderText("Find a node")
        prompt.offer(sorted(self._document.network.node_by_id))

    def _find(self, text: str) -> None:
        nodes = self._document.network.node_by_id
        wanted = text.casefold()
        matches = [node for node in nodes if wanted in node.casefold()]
        if not matches:
            raise InputError(f"there is no node {text!r}{did_you_mean(text, nodes)}")
        starting_with_it = [node for node in matches if node.casefold().startswith(wanted)]
        if text in matches:
            node = text
        elif starting_with_it:
            node = min(starting_with_it, key=len)
        else:
            node = min(matches, key=len)
        self._state.select(Selection(frozenset({node})))

    def _ask_for_backdrop(self) -> None:
        patterns = f"Pictures ({backdrop.file_patterns()})"
        path, _ = QFileDialog.getOpenFileName(self._owner, "Choose a picture to trace over", "", patterns)
        if not path:
            return
        physical = self._physical_view()
        try:
            self._editor.set_backdrop(Path(path), physical.camera)
        except InputError as error:
            plain.show_message(self._owner, "The picture cannot be used", str(error))
        physical.setFocus()
