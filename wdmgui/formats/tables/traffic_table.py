"""Traffic in a table: telling a list from a matrix."""

from functools import partial

from wdmgui.formats.importing.model import Demands
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.tables import headings, traffic_list
from wdmgui.formats.tables.conventions import NO_LINK, with_labels_on_the_left
from wdmgui.formats.tables.list_layout import ListLayout, settled_layout
from wdmgui.formats.tables.matrix import (
    Matrix,
    find_labels,
    find_matrix,
    is_bare_with_empty_diagonal,
    square_of_numbers,
)
from wdmgui.formats.tables.reading import DEMAND_ROLES, TableReading
from wdmgui.formats.tables.table import Row, Table
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import listed

TRAFFIC_SHEETS = ("traffic", "demands", "demand", "matrix")


def read_demands(
    table: Table, names: NodeNames, notes: list[str], reading: TableReading, at: tuple[int, int] | None = None
) -> Demands:
    """`at` is the cell where a block is pasted, which places what has no labels; its zeros are kept."""
    asked = reading.asked
    demands = Demands(keep_zeros=at is not None)
    from_header = table.below(asked.header_row - 1) if asked.header_row else table
    shape = asked.shape or ("list" if asked.columns else _shape(from_header, names))
    if shape == "list":
        guess = partial(traffic_list.guess_layout, names)
        traffic_list.read_list(table, settled_layout(table, reading, DEMAND_ROLES, guess, notes), names, demands, notes)
    else:
        reading.use(shape="matrix")
        table = with_labels_on_the_left(from_header)
        matrix = find_matrix(table, names, notes, asked.header_row, at)
        first = min(row.number for row in matrix.rows.values())
        reading.use(header_row=max((row.number for row in table.rows if row.number < first), default=0))
        read_matrix(table, matrix, demands, notes, asked.direction)
        if at is None:
            _note_absent(matrix, names, notes)
    notes += demands.notes
    return demands


def _shape(table: Table, names: NodeNames) -> str:
    if traffic_list.with_header(table, names):
        return "list"
    table = with_labels_on_the_left(table)
    if is_bare_with_empty_diagonal(table, names) or find_labels(table, names):
        return "matrix"
    square = square_of_numbers(table, names)
    layout = traffic_list.without_header(table, names)
    if layout and square and _reads_as_list(table, layout, names):
        cause = "this could be a matrix or a list of demands; say which, or add labels or a header: from, to, amount"
        raise table.error(square[0], None, cause)
    return "list" if layout and not square else "matrix"


def read_matrix(table: Table, matrix: Matrix, demands: Demands, notes: list[str], direction: str | None = None) -> None:
    rows = [_without_mark(row, matrix.columns.get(source)) for source, row in matrix.rows.items()]
    value, unit = table.numbers(rows, list(matrix.columns.values()), notes)
    demands.unit = unit or headings.rate_in(matrix.corner)
    turned = direction == "columns" if direction else headings.says_columns_send(matrix.corner)
    if turned and not direction:
        notes.append(f"The corner cell says {shown(matrix.corner)}, so the columns were taken as the sources.")
    for side, row in zip(matrix.rows, rows, strict=True):
        for top, column in matrix.columns.items():
            amount = value.get(row.at(column), 0.0)
            if amount or demands.keep_zeros:
                source, target = (top, side) if turned else (side, top)
                demands.add(source, target, amount)


def _without_mark(row: Row, diagonal: int | None) -> Row:
    """The diagonal is often marked with an x."""
    if diagonal is None or row.at(diagonal).lower() not in NO_LINK:
        return row
    return row._replace(cells=[*row.cells[:diagonal], "", *row.cells[diagonal + 1 :]])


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
