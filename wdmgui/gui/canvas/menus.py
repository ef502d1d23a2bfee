"""The context menu of a node, a link, a lightpath, a note or empty space."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from wdmgui.gui.canvas.actions import Actions
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.lightpath_actions import LightpathActions
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.canvas.tools.lightpath import path_of
from wdmgui.gui.drawing.shapes import Point
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.scenes.scene import Target
from wdmgui.gui.widgets.actions import action, fill_menu
from wdmgui.gui.widgets.plain import menu_text
from wdmgui.network.failures import Failure, fibre_failure, link_failure, node_failure, risk_group_failures
from wdmgui.network.model import Network, is_router
from wdmgui.network.phrases import arrowed


def context_menu(
    view: NetworkView, editor: Editor, actions: Actions, lightpaths: LightpathActions, target: Target, point: Point
) -> QMenu:
    menu = QMenu(view)
    state = view.state
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if target.note is not None and view.editable:
        menu.addAction("Edit the Note…", actions.ask_for_name)
        menu.addAction(actions.delete)
        return menu
    if target.lane and view.editable:
        lightpaths.add_to(menu, *path_of(view, target.lane), target.link)
    if view.document.solved or editor.network.pinned:
        _add_cuts(menu, editor, actions, target)
        if target.node and view.document.solved:
            menu.addAction("Look Inside", partial(state.open_node, target.node))
            menu.addAction("Show Only Its Lightpaths", partial(_filter_by_node, view, target.node))
        if actions.unfilter.isEnabled():
            menu.addAction(actions.unfilter)
        menu.addSeparator()
    is_node_or_link = bool(target.node or target.link) and not target.lane
    if state.editable and is_node_or_link:
        _add_edits(menu, editor, actions, target)
    elif view.editable and not target.lane:
        _add_for_empty_space(menu, actions, point)
    else:
        menu.addActions([actions.zoom_to_fit, actions.find])
    return menu


def _add_cuts(menu: QMenu, editor: Editor, actions: Actions, target: Target) -> None:
    cuts = editor.state.cuts
    for name, failure in _failures(editor.network, target).items():
        verb = "Repair" if failure in cuts else "Cut"
        is_part_of_a_cut = any(failure.fibres < cut.fibres for cut in cuts)
        if not is_part_of_a_cut:
            menu.addAction(menu_text(f"{verb} {name}"), partial(editor.toggle_cut, failure))
    if cuts:
        menu.addAction(actions.repair)
    menu.addSeparator()


def _add_edits(menu: QMenu, editor: Editor, actions: Actions, target: Target) -> None:
    if target.node:
        _add_equipment(menu, editor, target.node)
    menu.addActions([item for item in (actions.rename, actions.link, actions.align) if item.isEnabled()])
    menu.addActions([actions.copy, actions.duplicate, actions.delete])


def _add_for_empty_space(menu: QMenu, actions: Actions, point: Point) -> None:
    menu.addAction("Add a Node Here", partial(actions.add_node_at, point))
    menu.addAction("Add a Note Here…", partial(actions.add_note_at, point))
    menu.addAction("Paste Here", partial(actions.paste_at, point))
    fill_menu(menu, [actions.select_all, None, actions.zoom_to_fit, actions.find, actions.snap, None])
    backdrop = (actions.choose_backdrop, actions.adjust_backdrop, actions.remove_backdrop)
    menu.addActions([item for item in backdrop if item.isEnabled()])


def _add_equipment(menu: QMenu, editor: Editor, node: str) -> None:
    for text, present, change in (
        ("Wavelength Converter", editor.network.node_by_id[node].converter, editor.set_converter),
        ("Light Only Passes Through", is_router(editor.network, node), editor.set_router),
    ):
        item = action(menu, text, partial(change, node, not present), checkable=True)
        item.setChecked(present)
        menu.addAction(item)
    menu.addSeparator()


def _failures(network: Network, target: Target) -> dict[str, Failure]:
    if target.node:
        return {f"Node {target.node}": node_failure(network, target.node)}
    if not target.link:
        return {}
    link = network.link_by_id[target.link]
    failures = {f"Link {link.id}": link_failure(link)}
    for start in (link.a, link.b):
        ends = arrowed((start, link.other_end(start)))
        failures[f"Only the Fibre {ends}"] = fibre_failure(link, start)
    for group in risk_group_failures(network):
        if link.id in group.links:
            failures[f"All of Risk Group {group.name}"] = group
    return failures


def _filter_by_node(view: NetworkView, node: str) -> None:
    view.state.select(Selection())
    view.state.set_filters(replace(view.state.filters, node=node))
