"""The menu entries that arrange all nodes."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from wdmgui.gui.model.document import Document
from wdmgui.gui.widgets.actions import action
from wdmgui.network import layouts
from wdmgui.network.model import Network


def layout_actions(document: Document, parent: QObject) -> list[QAction]:
    def entry(text: str, arrange: Callable[[Network], Network]) -> QAction:
        step = text.replace("&", "").capitalize()
        return action(parent, text, lambda: document.edit(step, arrange(document.network)))

    def enable() -> None:
        nodes = document.network.nodes
        circle.setEnabled(len(nodes) > 1)
        forces.setEnabled(len(nodes) > 1)
        geographic.setEnabled(sum(node.lon is not None and node.lat is not None for node in nodes) > 1)

    circle = entry("&Circle Layout", layouts.circle)
    forces = entry("&Force-Directed Layout", layouts.force_directed)
    geographic = entry("&Geographic Layout", layouts.geographic)
    document.network_changed.connect(enable)
    enable()
    return [circle, forces, geographic]
