"""Traffic in a table: telling a list from a matrix."""

from wdmgui.formats.importing.model import Demands
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.numbers import BLANKS
from wdmgui.formats.tables import traffic_list, traffic_matrix
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.formats.tables.traffic_matrix import Matrix, is_text, read_matrix
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import listed

TRAFFIC_SHEETS = ("traffic", "demands", "demand", "matrix")


def read_demands(table: Table, names: NodeNames, notes: list[str], at: tuple[int, int] | None = None) -> Demands:
    """`at` is the cell where a block is pasted, which places what has no labels; its zeros are kept."""
    demands = Demands(keep_zeros=at is not None)
    layout, labels = traffic_list.with_header(table, names), None
    square = None if layout else _square_of_numbers(table, names)
    if not layout and not (square and _has_empty_diagonal(square)):
        labels = traffic_matrix.find_labels(table, names)
        layout = None if labels else traffic_list.without_header(table, names)
        if layout and square:
            if _reads_as_list(table, layout, names):
                cause = "this could be a matrix or a list of demands; add labels, or a header: from, to, amount"
                raise table.error(square[0], None, cause)
            layout = None
    if layout:
        traffic_list.read_list(table, layout, names, demands, notes)
    else:
        row, column = at or (None, None)
        matrix = (
            traffic_matrix.labelled(table, labels, names, notes, row)
            if labels
            else traffic_matrix.row_labelled(table, names, notes, column) or traffic_matrix.bare(table, names, notes)
        )
        read_matrix(table, matrix, demands, notes)
        if at is None:
            _note_absent(matrix, names, notes)
    notes += demands.notes
    return demands


def _square_of_numbers(table: Table, names: NodeNames) -> list[Row] | None:
    """The rows, if below any title there is just an amount for each pair. Nodes named 1, 2, 3 can look like that."""
    size = len(names.ids)
    if not size <= len(table.rows) <= size + HEAD_ROWS:
        return None
    title, rows = table.rows[:-size], table.rows[-size:]
    if any(sum(cell in names for cell in row.cells) > 1 or not any(map(is_text, row.cells)) for row in title):
        return None
    plain = (len(row.cells) >= size > row.filled[-1] and not any(map(is_text, row.cells[:20])) for row in rows)
    return rows if all(plain) else None


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return all(row.cells[index] in BLANKS or not row.cells[index].strip("0.,") for index, row in enumerate(rows))


def _reads_as_list(table: Table, layout: traffic_list.ListLayout, names: NodeNames) -> bool:
    try:
        traffic_list.read_list(table, layout, names, Demands(), [])
    except InputError:
        return False
    return True


def _note_absent(matrix: Matrix, names: NodeNames, notes: list[str]) -> None:
    for what, present in (("row", matrix.rows), ("column", matrix.columns)):
        if absent := [node for node in names.ids if node not in present]:
            notes.append(f"The matrix has no {what} for {listed(absent)}, so that traffic is 0.")
