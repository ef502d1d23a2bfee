"""The transmitters and receivers of the selected nodes, wavelength by wavelength."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt

from wdmgui.formats.parsing.field_text import parse_limit, written_limit
from wdmgui.gui.widgets.spreadsheet_model import Cell, CellStyle, SpreadsheetModel
from wdmgui.gui.widgets.table import Role
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.model import DEFAULT, TRANSCEIVER_KINDS, Node, transceiver_limit


class WavelengthLimitsModel(SpreadsheetModel):
    """A row for each wavelength, with the limits that the selected nodes share."""

    def shape(self) -> Cell:
        return self.document.network.settings.wavelengths, len(TRANSCEIVER_KINDS)

    def cell_style(self, row: int, column: int) -> CellStyle:
        inherited = all(getattr(node, TRANSCEIVER_KINDS[column]) == DEFAULT for node in self._nodes())
        text = self.text(row, column)
        return CellStyle(text or "mixed", muted=inherited or not text)

    def text(self, row: int, column: int) -> str:
        limits = {transceiver_limit(self.network, n.id, TRANSCEIVER_KINDS[column], row + 1) for n in self._nodes()}
        return written_limit(limits.pop()) if len(limits) == 1 else ""

    def tip(self, row: int, column: int) -> str:
        return f"{TRANSCEIVER_KINDS[column].capitalize()} on λ{row + 1}"

    def enter(self, cells: Sequence[Cell], text: str) -> None:
        self._set(dict.fromkeys(cells, text))

    def paste(self, text: str, row: int, column: int) -> None:
        texts = {}
        for to_row, line in enumerate(text.rstrip("\r\n").splitlines(), start=row):
            for to_column, entry in enumerate(line.split("\t"), start=column):
                if to_row >= self.rows or to_column >= self.columns:
                    raise InputError("the block does not fit from this cell")
                texts[to_row, to_column] = entry
        self._set(texts)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return f"λ{section + 1}" if orientation == Qt.Orientation.Vertical else TRANSCEIVER_KINDS[section].capitalize()

    def _nodes(self) -> list[Node]:
        return [node for node in self.network.nodes if node.id in self.state.selection.nodes]

    def _set(self, texts: Mapping[Cell, str]) -> None:
        network = self.network
        usual = self.network.settings.transceivers
        limits = {}
        for cell, text in texts.items():
            with checks.located(self.tip(*cell)):
                limits[cell] = parse_limit(text, "a count") if text.strip() else usual

        def changed(node: Node) -> Node:
            values: dict[str, Any] = {}
            for column in {column for _, column in limits}:
                kind = TRANSCEIVER_KINDS[column]
                counts = tuple(
                    limits.get((row, column), transceiver_limit(network, node.id, kind, row + 1))
                    for row in range(self.rows)
                )
                if set(counts) == {usual}:
                    values[kind] = DEFAULT
                elif len(set(counts)) == 1:
                    values[kind] = counts[0]
                else:
                    values[kind] = counts
            return replace(node, **values)

        nodes = tuple(changed(node) if node.id in self.state.selection.nodes else node for node in network.nodes)
        self.document.edit("Change transceivers", replace(network, nodes=nodes))
