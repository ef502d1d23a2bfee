"""The dialog for a new network from a pattern, with a preview."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from wdmgui.engine.runtime.request import MAX_NODES
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.inputs import ChoiceField, CountField, add_row
from wdmgui.gui.widgets.network_preview import NetworkPreview
from wdmgui.gui.widgets.plain import run_dialog
from wdmgui.network import patterns
from wdmgui.network.generators import KINDS, generate
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted

_PATTERNS = {
    "Ring": "The fewest links that survive any one cut.",
    "Grid": "Rows and columns, like the streets of a town.",
    "Full mesh": "A link between every two nodes.",
    "Random mesh": "Short links between scattered nodes, with no bridges.",
}
_DENSITIES = {"2.5": "Sparse", "3": "Typical", "4": "Dense"}
_LARGEST_FULL_MESH = 30
_LONGEST_SIDE = int(MAX_NODES**0.5)


def ask_for_pattern(parent: QWidget | None) -> Network | None:
    dialog = PatternDialog(parent)
    return dialog.network() if run_dialog(dialog) else None


class PatternDialog(FormDialog):
    """Asks for a pattern, its size and its traffic."""

    def __init__(self, parent: QWidget | None) -> None:
        preview = NetworkPreview()
        super().__init__(parent, "New from a Pattern", "Create", preview)
        self.preview = preview
        self.pattern = ChoiceField({name: name for name in _PATTERNS}, self._update)
        self.nodes = CountField(3, MAX_NODES, 6, self._update)
        self.rows, self.columns = (CountField(2, _LONGEST_SIDE, 3, self._update) for _ in range(2))
        self.density = ChoiceField(_DENSITIES, self._update)
        self.density.show_value("3")
        self.traffic = ChoiceField({"": "None"} | {kind: kind.capitalize() for kind in KINDS}, self._update)
        self.traffic.show_value("random")
        add_row(self.form, "Pattern", self.pattern, "")
        for label, count in (("Nodes", self.nodes), ("Rows", self.rows), ("Columns", self.columns)):
            count.setKeyboardTracking(True)
            add_row(self.form, label, count, "")
        add_row(self.form, "Links", self.density, "About 2.5, 3 or 4 links at a node.")
        self.seed, self._seed_row = self.add_seed(self._update)
        add_row(self.form, "Traffic", self.traffic, "Made-up traffic, so that the network can be solved at once.")
        self.pattern.setFocus()
        self._update()

    def network(self) -> Network:
        network = self.preview.network
        kind = self.traffic.currentData()
        return replace(network, traffic=generate(network, kind, self.seed.value())) if kind else network

    def _update(self, _: object = None) -> None:
        pattern = self.pattern.currentData()
        self.nodes.setMaximum(_LARGEST_FULL_MESH if pattern == "Full mesh" else MAX_NODES)
        count = self.nodes.value()
        inputs: list[QWidget]
        if pattern == "Grid":
            network = patterns.grid(self.rows.value(), self.columns.value())
            inputs = [self.rows, self.columns]
        elif pattern == "Random mesh":
            network = patterns.random_mesh(count, float(self.density.currentData()), self.seed.value())
            inputs = [self.nodes, self.density, self._seed_row]
        else:
            network = patterns.ring(count) if pattern == "Ring" else patterns.full_mesh(count)
            inputs = [self.nodes]
        for field in (self.nodes, self.rows, self.columns, self.density, self._seed_row):
            self.form.setRowVisible(field, field in inputs)
        size = f"{counted(len(network.nodes), 'node')} and {counted(len(network.links), 'link')}."
        self.note.setText(f"{_PATTERNS[pattern]} {size}")
        self.preview.network = network
        self.preview.update()
