"""A block of cells from the clipboard, pasted into the traffic matrix."""

from dataclasses import replace
from typing import NamedTuple

from wdmgui.formats.importing.model import Demands
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import tidy
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.numbers import BLANKS, DecimalHint, is_number, is_text
from wdmgui.formats.tables.delimited import read_delimited
from wdmgui.formats.tables.matrix import Matrix, find_labels, nodes_from
from wdmgui.formats.tables.reading import TableReading
from wdmgui.formats.tables.table import Row, Table
from wdmgui.formats.tables.traffic_table import read_demands, read_matrix
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair


class Pasted(NamedTuple):
    """The amounts that a paste sets, where 0 clears a cell, and notes on what was guessed."""

    amounts: dict[Pair, float]
    notes: tuple[str, ...]


def parse_block(text: str, network: Network, row: int, column: int, decimal_mark: str = ".") -> Pasted:
    """Cells with labels go to the nodes that they name; without, the block's first cell goes to `row` and `column`.

    `decimal_mark` is this computer's, which its spreadsheets copy with.
    """
    names = NodeNames(network.node_by_id)
    if not (0 <= row < len(names.ids) and 0 <= column < len(names.ids)):
        raise InputError("there is no cell to paste into; add nodes first")
    if not text:
        raise InputError("the clipboard holds no text")
    text, notes = tidy(text), list[str]()
    table = clipboard_table(text, names, decimal_mark)
    if _has_labels(table, names, row, column):
        return Pasted(read_demands(table, names, notes, TableReading(), (row, column)).amounts, tuple(notes))
    width = max((len(line.cells) for line in table.rows), default=text.split("\n")[0].count("\t") + 1)
    table.refuse_short(table.rows if table.separator == " " else (), width)
    lines = {line.number: line for line in table.rows}
    sources = nodes_from(names, row, _height(text, table, width), "row")
    targets = nodes_from(names, column, width, "column")
    matrix = Matrix(
        {source: lines.get(number, Row(number, [])) for number, source in enumerate(sources, 1)},
        {target: index for index, target in enumerate(targets)},
    )
    demands = Demands(keep_zeros=True)
    read_matrix(table, matrix, demands, notes)
    return Pasted(demands.amounts, (*notes, *demands.notes))


def clipboard_table(text: str, names: NodeNames, decimal_mark: str, separator: str | None = None) -> Table:
    """Spreadsheets copy with tabs, and so with no separator at all for a single column, whose commas are decimal."""
    limits.check_size(len(text))
    lines = (line.strip() for line in text.split("\n"))
    tabs = "\t" in text or all(line in BLANKS or (is_number(line) and " " not in line) for line in lines)
    table = read_delimited(text, names, separator or ("\t" if tabs else None))
    decimal_hint = DecimalHint.COMMA_IF_WRITTEN if decimal_mark == "," else DecimalHint.POINT_IF_WRITTEN
    return replace(table, row_word="row", decimal_hint=decimal_hint if tabs else table.decimal_hint)


def _height(text: str, table: Table, width: int) -> int:
    """An empty line is a row of the block only where the block is one cell wide."""
    return max(1, table.height) if width == 1 else text.rstrip("\n ").count("\n") + 1


def _has_labels(table: Table, names: NodeNames, row: int, column: int) -> bool:
    if any(is_text(cell) and cell in names for line in table.rows[:10] for cell in line.cells):
        return True
    if len(table.rows) > 1 and sum(map(is_text, table.rows[0].cells)) > 1:
        return True
    labels = find_labels(table, names)
    if labels is None or labels.stub is None or is_number(labels.row.at(labels.stub)):
        return False
    fits = max(row, column) + len(table.rows) <= len(names.ids)
    if fits and row == column and all(line.at(i) in BLANKS for i, line in enumerate(table.rows)):
        raise table.error(labels.row, None, "these numbers could be labels or amounts; put a word in the corner cell")
    return True
