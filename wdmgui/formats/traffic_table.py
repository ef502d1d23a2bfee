"""Traffic in a table: telling a list from a matrix."""

from wdmgui.formats import traffic_list, traffic_matrix
from wdmgui.formats.demands import Demands
from wdmgui.formats.names import NodeNames
from wdmgui.formats.numbers import is_number
from wdmgui.formats.table import Table
from wdmgui.formats.traffic_matrix import Matrix, read_matrix
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import listed

TRAFFIC_SHEETS = ("traffic", "demands", "demand", "matrix")


def read_demands(table: Table, names: NodeNames, notes: list[str], at: tuple[int, int] | None = None) -> Demands:
    """`at` is the cell where a block is pasted, which places what has no labels; its zeros are kept."""
    demands = Demands(keep_zeros=at is not None)
    layout = traffic_list.with_header(table, names)
    labels = None if layout else traffic_matrix.find_labels(table, names)
    if not layout and not labels:
        layout = traffic_list.without_header(table, names)
        if layout and _is_square_of_numbers(table, layout.start, len(names.ids)):
            if _reads_as_list(table, layout, names):
                cause = "this could be a matrix or a list of demands; add labels, or a header: from, to, amount"
                raise table.error(table.rows[layout.start], None, cause)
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


def _is_square_of_numbers(table: Table, start: int, size: int) -> bool:
    rows = [row for row in table.rows[start : start + 50] if not row.comment]
    return len(rows) == size and all(
        len(row.cells) >= size >= len(row.filled) and not any(map(traffic_matrix.is_text, row.cells)) for row in rows
    )


def _reads_as_list(table: Table, layout: traffic_list.ListLayout, names: NodeNames) -> bool:
    """A matrix gives itself away by an empty diagonal, or by amounts that are no names."""
    rows = [row for row in table.rows[layout.start :] if not row.comment]
    if not all(is_number(row.at(i)) and row.at(i).strip("0.,") for i, row in enumerate(rows[1:], 1)):
        return False
    try:
        traffic_list.read_list(table, layout, names, Demands(), [])
    except InputError:
        return False
    return True


def _note_absent(matrix: Matrix, names: NodeNames, notes: list[str]) -> None:
    for what, present in (("row", matrix.rows), ("column", matrix.columns)):
        if absent := [node for node in names.ids if node not in present]:
            notes.append(f"The matrix has no {what} for {listed(absent)}, so that traffic is 0.")
