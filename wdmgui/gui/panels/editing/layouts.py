"""The menu entries that arrange all nodes."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from wdmgui.gui.model.document import Document
from wdmgui.network import layouts
from wdmgui.network.model import Network


def layout_actions(document: Document, parent: QObject) -> list[QAction]:
    return [
        _LayoutAction(document, parent, "&Circle", layouts.circle),
        _LayoutAction(document, parent, "&Force-Directed", layouts.force_directed),
        _LayoutAction(document, parent, "&Geographic", layouts.geographic),
    ]


class _LayoutAction(QAction):
    def __init__(self, document: Document, parent: QObject, text: str, arrange: Callable[[Network], Network]) -> None:
        super().__init__(f"{text} Layout", parent)
        self._document, self._arrange = document, arrange
        self.triggered.connect(self._run)
        document.network_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        nodes = self._document.network.nodes
        if self._arrange is layouts.geographic:
            nodes = tuple(node for node in nodes if node.lon is not None and node.lat is not None)
        self.setEnabled(len(nodes) > 1)

    def _run(self) -> None:
        self._document.edit(self.text().replace("&", "").capitalize(), self._arrange(self._document.network))
