"""The dialog that makes up traffic, with a heat map of what it will make."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from wdmgui.formats.parsing.numbers import parse_amount
from wdmgui.gui.panels.editing.traffic_model import heat
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import ChoiceField, add_row
from wdmgui.network.checks import InputError
from wdmgui.network.generators import KINDS, description, filling_gaps, generate, uses_chance
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Traffic
from wdmgui.network.traffic_edits import scaled_to_total

KIND_LABELS = {kind: kind.capitalize() for kind in KINDS} | {"gravity": "By population"}
_MOST_PREVIEWED = 200


class GeneratorDialog(FormDialog):
    """Asks how to generate traffic. Once accepted, `traffic` is the result."""

    def __init__(self, parent: QWidget, network: Network, theme: Theme, symmetric: bool, kind: str = "") -> None:
        preview = _HeatMap(list(network.node_by_id), theme)
        super().__init__(parent, "Generate Traffic", "Generate", preview)
        self._network = network
        self._preview = preview
        self.traffic = Traffic()
        self.kind = ChoiceField(KIND_LABELS, self._update)
        usual_kind = "random" if uses_chance(network, "gravity") else "gravity"
        self.kind.show_value(kind or usual_kind)
        add_row(self.form, "Pattern", self.kind, "How the traffic is spread over the pairs of nodes.")
        self.seed, self._seed_row = self.add_seed(self._update)
        self.total = QLineEdit()
        label = f"Total ({network.unit})" if network.unit else "Total"
        add_row(
            self.form, label, self.total, "The sum of all demands. Leave it empty for a load that suits the network."
        )
        self.symmetric = QCheckBox("The same in both directions")
        self.symmetric.setChecked(symmetric)
        self.symmetric.toggled.connect(self._update)
        self.form.addRow(self.symmetric)
        self.only_empty = QCheckBox("Fill only the empty cells")
        self.only_empty.toggled.connect(self._update)
        self.form.addRow(self.only_empty)
        self.only_empty.setEnabled(0 < len(network.traffic) < len(network.nodes) * (len(network.nodes) - 1))
        preview.setVisible(len(network.nodes) <= _MOST_PREVIEWED)
        self.kind.setFocus()
        self._update()

    def accept(self) -> None:
        try:
            self.traffic = self._generated(parse_amount(self.total.text()) if self.total.text().strip() else None)
        except InputError as error:
            show_error(self.total, error)
        else:
            super().accept()

    def _generated(self, total: float | None = None) -> Traffic:
        made = generate(self._network, self.kind.currentData(), self.seed.value(), symmetric=self.symmetric.isChecked())
        if self.only_empty.isChecked():
            return filling_gaps(self._network.traffic, made, total, symmetric=self.symmetric.isChecked())
        return made if total is None else scaled_to_total(made, total)

    def _update(self, _: object = None) -> None:
        kind = self.kind.currentData()
        self._seed_row.setEnabled(uses_chance(self._network, kind))
        sentences = [description(self._network, kind)]
        if self._network.traffic and not self.only_empty.isChecked():
            sentences.append("This replaces the present traffic.")
        self.note.setText(" ".join(sentences))
        if len(self._network.nodes) <= _MOST_PREVIEWED:
            self._preview.traffic = self._generated()
            self._preview.update()
            total = quantity(self._preview.traffic.total).replace(",", "")  # typed back, a comma would be ambiguous
            self.total.setPlaceholderText(f"{total}, to suit the network")


class _HeatMap(QWidget):
    def __init__(self, names: list[str], theme: Theme) -> None:
        super().__init__()
        self._place = {name: index for index, name in enumerate(names)}
        self._theme = theme
        self.traffic = Traffic()
        self.setFixedSize(200, 200)

    def paintEvent(self, event: QPaintEvent) -> None:
        step = self.width() / len(self._place)
        largest = max(self.traffic.values(), default=1.0)
        side = step - 1 if step > 8 else step
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.canvas))
            for (source, target), amount in self.traffic.items():
                square = QRectF(self._place[target] * step, self._place[source] * step, side, side)
                painter.fillRect(square, heat(self._theme, amount / largest))
