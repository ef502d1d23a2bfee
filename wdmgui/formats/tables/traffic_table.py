"""Traffic in a table: telling a list from a matrix."""

from functools import partial

from wdmgui.formats.importing.model import Demands
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.numbers import BLANKS, is_text, is_zero
from wdmgui.formats.tables import traffic_list, traffic_matrix
from wdmgui.formats.tables.conventions import counts_in, with_labels_on_the_left
from wdmgui.formats.tables.list_layout import ListLayout, settled_layout
from wdmgui.formats.tables.reading import DEMAND_ROLES, TableReading
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.formats.tables.traffic_matrix import Matrix
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import listed

TRAFFIC_SHEETS = ("traffic", "demands", "demand", "matrix")


def read_demands(
    table: Table, names: NodeNames, notes: list[str], reading: TableReading, at: tuple[int, int] | None = None
) -> Demands:
    """`at` is the cell where a block is pasted, which places what has no labels; its zeros are kept."""
    asked, demands = reading.asked, Demands(keep_zeros=at is not None)
    from_header = table.below(asked.header_row - 1) if asked.header_row else table
    shape = asked.shape or ("list" if asked.columns else _shape(from_header, names))
    if shape == "list":
        guess = partial(traffic_list.guess_layout, names)
        traffic_list.read_list(table, settled_layout(table, reading, DEMAND_ROLES, guess, notes), names, demands, notes)
    else:
        reading.use(shape="matrix")
        table = with_labels_on_the_left(from_header)
        matrix = _matrix(table, names, notes, asked.header_row, at)
        first = min(row.number for row in matrix.rows.values())
        reading.use(header_row=max((row.number for row in table.rows if row.number < first), default=0))
        traffic_matrix.read_matrix(table, matrix, demands, notes, asked.direction)
        if at is None:
            _note_absent(matrix, names, notes)
    notes += demands.notes
    return demands


def _shape(table: Table, names: NodeNames) -> str:
    if traffic_list.with_header(table, names):
        return "list"
    table = with_labels_on_the_left(table)
    square = _square_of_numbers(table, names)
    if (square and _has_empty_diagonal(square)) or traffic_matrix.find_labels(table, names):
        return "matrix"
    layout = traffic_list.without_header(table, names)
    if layout and square and _reads_as_list(table, layout, names):
        cause = "this could be a matrix or a list of demands; say which, or add labels or a header: from, to, amount"
        raise table.error(square[0], None, cause)
    return "list" if layout and not square else "matrix"


def _matrix(
    table: Table, names: NodeNames, notes: list[str], header_row: int | None, at: tuple[int, int] | None
) -> Matrix:
    row, column = at or (None, None)
    if header_row is None:
        square = _square_of_numbers(table, names)
        labels = None if square and _has_empty_diagonal(square) else traffic_matrix.find_labels(table, names)
    else:
        is_there = bool(table.rows) and table.rows[0].number == header_row
        labels = traffic_matrix.first_row_as_labels(table, names) if is_there else None
        table = table if labels else table.below(header_row)
    if labels:
        return traffic_matrix.labelled(table, labels, names, notes, row)
    return traffic_matrix.row_labelled(table, names, notes, column) or traffic_matrix.bare(table, names, notes)


def _square_of_numbers(table: Table, names: NodeNames) -> list[Row] | None:
    """The rows, if below any title there is just an amount for each pair. Nodes named 1, 2, 3 can look like that."""
    size = len(names.ids)
    if not size <= len(table.rows) <= size + HEAD_ROWS:
        return None
    title, rows = table.rows[:-size], table.rows[-size:]
    title = [row for row in title if counts_in(row) not in ([size], [size, size])]
    if any(sum(cell in names for cell in row.cells) > 1 or not any(map(is_text, row.cells)) for row in title):
        return None
    plain = (len(row.cells) >= size > row.filled[-1] and not any(map(is_text, row.cells[:20])) for row in rows)
    return rows if all(plain) else None


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return all(row.cells[index] in BLANKS or is_zero(row.cells[index]) for index, row in enumerate(rows))


def _reads_as_list(table: Table, layout: ListLayout, names: NodeNames) -> bool:
    try:
        traffic_list.read_list(table, layout, names, Demands(), [])
    except InputError:
        return False
    return True


def _note_absent(matrix: Matrix, names: NodeNames, notes: list[str]) -> None:
    for what, present in (("row", matrix.rows), ("column", matrix.columns)):
        if absent := [node for node in names.ids if node not in present]:
            notes.append(f"The matrix has no {what} for {listed(absent)}, so that traffic is 0.")
