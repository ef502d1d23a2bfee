"""The menu entries that arrange all nodes."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from wdmgui.gui.model.document import Document
from wdmgui.gui.widgets.actions import action
from wdmgui.network.geography import map_edits
from wdmgui.network.geometry import layouts
from wdmgui.network.model import Network


def layout_actions(document: Document, parent: QObject) -> list[QAction]:
    def entry(text: str, arrange: Callable[[Network], Network]) -> QAction:
        step = text.replace("&", "").capitalize()
        # The map goes, or the nodes would take their new positions for their places.
        return action(parent, text, lambda: document.edit(step, arrange(replace(document.network, map=None))))

    def enable() -> None:
        for each in actions:
            each.setEnabled(len(document.network.nodes) > 1)

    actions = [entry("&Circle Layout", layouts.circle), entry("&Force-Directed Layout", layouts.force_directed)]
    document.network_changed.connect(enable)
    enable()
    return actions


def map_action(document: Document, parent: QObject) -> QAction:
    """Shows the map, with each node at its longitude and latitude, or hides it."""

    def toggle() -> None:
        network = document.network
        if network.map:
            document.edit("Hide the map", replace(network, map=None))
        else:
            document.edit("Show the map", map_edits.with_its_map(network))

    def follow() -> None:
        network = document.network
        command.setChecked(network.map is not None)
        command.setEnabled(network.map is not None or map_edits.can_show_map(network))

    tip = "Put the nodes on a map of the world. Two of them need a longitude and a latitude."
    command = action(parent, "Map of the &World", toggle, ["Ctrl+M"], tip=tip, checkable=True)
    document.network_changed.connect(follow)
    follow()
    return command
