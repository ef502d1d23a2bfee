"""Finding a matrix in a table, given its nodes: which row and which column belongs to which node.

Traffic has the nodes of its network. For a matrix of links, `link_matrix` first guesses them.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from wdmgui.formats.parsing.names import NodeNames, folded, in_numeric_order
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, is_number, is_text, is_zero
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import counts_in, counts_up
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted, listed


class Matrix(NamedTuple):
    """Which row and which column belongs to which node."""

    rows: dict[str, Row]
    columns: dict[str, int]
    corner: str = ""


class Labels(NamedTuple):
    """The row that labels a matrix's columns."""

    position: int
    row: Row
    """With a cell for the corner, even where the file has none."""
    stub: int | None
    """The column that labels the rows, if one does."""


def find_matrix(
    table: Table, names: NodeNames, notes: list[str], header_row: int | None = None, at: tuple[int, int] | None = None
) -> Matrix:
    """The matrix, with labels on top, at the side, at both or nowhere. Raises InputError if there is none.

    `header_row` is the last line above the data, if that is known, and the table then begins there or below.
    `at` is the cell where a block is pasted, which places what has no labels.
    """
    first_row, first_column = at or (None, None)
    labels = None
    if header_row is None and not is_bare_with_empty_diagonal(table, names):
        labels = find_labels(table, names)
    elif table.rows and table.rows[0].number == header_row:
        labels = _first_row_as_labels(table, names)
    if labels:
        return _labelled(table, labels, names, notes, first_row)
    if header_row is not None:
        table = table.below(header_row)
    return _labelled_at_the_side(table, names, notes, first_column) or _bare(table, names, notes)


def square_of_numbers(table: Table, names: NodeNames) -> list[Row] | None:
    """The rows, if below any title there is just an amount for each pair. Nodes named 1, 2, 3 can look like that."""
    size = len(names.ids)
    if not size <= len(table.rows) <= size + HEAD_ROWS:
        return None
    title = [row for row in table.rows[:-size] if counts_in(row) not in ([size], [size, size])]
    if any(sum(cell in names for cell in row.cells) > 1 or not any(map(is_text, row.cells)) for row in title):
        return None
    rows = table.rows[-size:]
    plain = (len(row.cells) >= size > row.filled[-1] and not any(map(is_text, row.cells[:20])) for row in rows)
    return rows if all(plain) else None


def is_bare_with_empty_diagonal(table: Table, names: NodeNames) -> bool:
    rows = square_of_numbers(table, names)
    return rows is not None and all(row.at(i) in BLANKS or is_zero(row.at(i)) for i, row in enumerate(rows))


def find_labels(table: Table, names: NodeNames) -> Labels | None:
    """The first row that holds names of nodes, if it is the top of a matrix."""
    for position, row in enumerate(table.rows[: min(HEAD_ROWS, len(table.rows) - 1)]):
        below = list(islice((r for r in islice(table.rows, position + 1, None) if not r.comment), len(names.ids) + 5))
        known = [cell for cell in row.cells if cell and cell in names]
        if not below or not known:
            continue
        if len(known) == 1 and len(row.filled) > 2 and not all(is_text(cell) for cell in row.cells if cell):
            if is_text(known[0]):
                return None  # a row of data
            continue
        labels = _as_labels(position, row, below, names, table.separator == " ")
        if labels and (all(map(is_text, known)) or _numbers_are_labels(labels, below, names)):
            return labels
        if len(row.filled) > 2 and not any(map(is_text, row.cells)):
            return None  # a row of data, below which no labels can follow
    return None


def _first_row_as_labels(table: Table, names: NodeNames) -> Labels | None:
    """For a row that the user says is the header. It is a title if it names no node."""
    row = table.rows[0]
    below = [row for row in table.rows[1 : len(names.ids) + 6] if not row.comment]
    if not below or sum(cell in names for cell in row.cells if cell) < 2:
        return None
    if len(below[0].cells) == len(row.filled) == len(names.ids) and not is_text(below[0].cells[0]):
        return Labels(0, row, None)
    return _as_labels(0, row, below, names, table.separator == " ")


def _as_labels(position: int, row: Row, below: list[Row], names: NodeNames, spaced: bool) -> Labels | None:
    first = next(column for column in row.filled if row.cells[column] in names)
    if any(is_number(cell) and cell not in names for cell in row.cells[first:]):
        words = sum(is_text(cell) and cell in names for cell in row.cells)
        if words < 3:
            return None
    widest = max(other.filled[-1] + 1 for other in below)
    stub = _column_of_labels(below, names)
    if stub is None:
        numbers = sum(not any(map(is_text, other.cells)) for other in below)
        return Labels(position, row, None) if 2 * numbers > len(below) and first == row.filled[0] else None
    beside = (other.at(stub + 1) for other in below)
    if 2 * sum(is_text(cell) and not cell.startswith("=") for cell in beside) > len(below):
        return None  # two columns of names make a list
    if len(row.filled) == 1 and widest > stub + 2:
        return None  # a title that happens to be the name of a node
    if spaced:
        corner = row.cells[:first] if first > 1 or len(row.cells) >= len(below[0].cells) else []
        if len(row.cells) - len(corner) < len(below[0].cells) - 1:
            corner = corner[:1]
        row = row._replace(cells=[*[""] * stub, " ".join(corner), *row.cells[len(corner) :]])
    elif first == stub and not (len(row.cells) >= widest and row.filled[-1] + 1 == widest):
        row = row._replace(cells=[*row.cells[:stub], "", *row.cells[stub:]])
    elif first <= stub:
        return None
    return Labels(position, row, stub)


def _column_of_labels(rows: list[Row], names: NodeNames) -> int | None:
    for column in range(HEAD_ROWS):
        cells = [row.at(column) for row in rows if row.at(column)]
        if any(is_text(cell) and cell in names for cell in cells) or 2 * sum(map(is_text, cells)) > len(rows):
            return column
        if any(map(is_number, cells)):
            return column if 2 * sum(cell in names for cell in cells) > len(rows) else None
    return None


def _numbers_are_labels(labels: Labels, below: list[Row], names: NodeNames) -> bool:
    """Nodes named 1, 2, 3 look like amounts, so the rest of the table must bear the labels out."""
    if labels.stub is None:
        tops = [folded(cell) for cell in labels.row.cells if cell]
        return len(below) == len(set(tops)) == len(tops) == len(names.ids) and all(top in names for top in tops)
    tops = [folded(cell) for cell in labels.row.cells[labels.stub + 1 :] if cell and not headings.is_total(cell)]
    side_cells = [row.at(labels.stub) for row in below]
    sides = [folded(cell) for cell in side_cells if cell and not headings.is_total(cell)]
    corner = labels.row.at(labels.stub)
    if len(set(sides)) < len(sides) and not is_text(corner):
        return False
    if any(is_text(top) and top in names for top in tops):
        return True
    if is_text(corner):
        return any(side in names for side in sides)  # unlike the ids of a list
    if corner not in BLANKS:
        return len(tops) == len(names.ids) and sorted(tops) == sorted(sides) and len(set(tops)) == len(tops)
    if len(set(tops)) < len(tops):
        return False
    telling = len(tops) + len(sides) > 2 or below[0].at(labels.stub + 1) not in (*BLANKS, *names.ids)
    in_order = telling and names.are_in_a_row(tops) and names.are_in_a_row(sides)
    return in_order or set(tops) == set(sides) or len(tops) >= len(names.ids)


def _labelled(table: Table, labels: Labels, names: NodeNames, notes: list[str], first_row: int | None = None) -> Matrix:
    """Where only the columns have labels, the rows follow their order, or run on from node number `first_row`."""
    header, stub = labels.row, labels.stub
    headings.note_title(table, labels.position, notes)
    rows = headings.data_rows(table, labels.position + 1, [stub or 0], names, notes)
    width = header.filled[-1] + 1
    entry_columns = _columns_of_entries(labels, rows, names, notes)
    targets = _nodes_at(table, [(header.cells[column], header, column) for column in entry_columns], names)
    columns = dict(zip(targets, entry_columns, strict=True))
    if not rows or not columns:
        raise table.error(header, None, "there are no amounts below the labels")
    if _sums_rows(table, rows, list(columns.values()), width):
        notes.append("Skipped the column of totals.")
        width += 1
    if stub is not None and not rows[-1].at(stub) and _sums_columns(table, rows, list(columns.values())):
        notes.append("Skipped 1 row of totals.")
        del rows[-1]
    table.refuse_overflow(rows, width)
    if stub is not None:
        sources = _nodes_at(table, [(row.at(stub), row, stub) for row in rows], names)
    elif first_row is not None and len(rows) != len(names.ids):
        sources = nodes_from(names, first_row, len(rows), "row")
    elif len(rows) == len(columns):
        sources = list(columns)
        notes.append(Guess("The rows have no labels, so they were taken in the order of the columns."))
    else:
        cause = f"{counted(len(columns), 'column')} but {counted(len(rows), 'row')}, which have no labels"
        raise table.error(header, None, f"the matrix has {cause}")
    last = max(columns.values())
    for source, row in zip(sources, rows, strict=True):
        # Only an empty cell on the diagonal may be left off the end.
        may_leave_off = table.separator != " " and columns.get(source) == last
        table.refuse_short([row], last if may_leave_off else last + 1)
    return Matrix(dict(zip(sources, rows, strict=True)), columns, "" if stub is None else header.at(stub))


def _columns_of_entries(labels: Labels, rows: list[Row], names: NodeNames, notes: list[str]) -> list[int]:
    """The labelled columns, less those of totals, those of remarks and those that are empty."""
    header = labels.row
    start = header.filled[0] if labels.stub is None else labels.stub + 1
    columns = []
    for column in range(start, header.filled[-1] + 1):
        label = header.cells[column]
        if label in names:
            columns.append(column)
            continue
        cells = [row.at(column) for row in rows]
        if headings.is_total(label):
            notes.append("Skipped the column of totals.")
        elif any(map(is_text, cells)) and not any(is_number(cell) or cell.startswith("=") for cell in cells):
            notes.append(f"Skipped the column {shown(label)}, which holds text.")
        elif label or any(cells):
            columns.append(column)
    return columns


def _nodes_at(table: Table, spots: Sequence[tuple[str, Row, int]], names: NodeNames) -> list[str]:
    found: dict[str, None] = {}
    for label, row, column in spots:
        try:
            node = names.find(label)
            if node in found:
                raise InputError(f"node {shown(node)} is listed twice")
        except InputError as error:
            raise table.error(row, column, error) from None
        found[node] = None
    return list(found)


def nodes_from(names: NodeNames, first: int, count: int, what: str) -> list[str]:
    """The nodes that a block of `count` rows or columns covers when it is dropped at node number `first`."""
    room = len(names.ids) - first
    if count > room:
        raise InputError(
            f"{what} {room + 1} of the block falls outside the matrix: it has {counted(count, what)}, "
            f"and there is room for {room} from node {shown(names.ids[first])} on"
        )
    return names.ids[first : first + count]


def _labelled_at_the_side(
    table: Table, names: NodeNames, notes: list[str], first_column: int | None = None
) -> Matrix | None:
    """Names down the side only. The columns follow their order, or run on from node number `first_column`."""
    head = enumerate(table.rows[:HEAD_ROWS])
    start = next((i for i, row in head if _is_labelled_row(row, names) and not row.comment), None)
    if start is None:
        return None
    _refuse_unknown_labels(table, start, names)
    stub = table.rows[start].filled[0]
    headings.note_title(table, start, notes)
    rows = headings.data_rows(table, start, [stub], names, notes)
    sources = _nodes_at(table, [(row.at(stub), row, stub) for row in rows], names)
    count = len(rows[0].cells) - stub - 1
    if first_column is not None and not len(rows) == count == len(names.ids):
        targets = nodes_from(names, first_column, count, "column")
    else:
        targets = sources
        notes.append(Guess("The columns have no labels, so they were taken in the order of the rows."))
    width = stub + 1 + len(targets)
    table.refuse_overflow(rows, width)
    table.refuse_short(rows, width)
    return Matrix(dict(zip(sources, rows, strict=True)), dict(zip(targets, range(stub + 1, width), strict=True)))


def _is_labelled_row(row: Row, names: NodeNames) -> bool:
    label, *rest = (cell for cell in row.cells if cell)
    return is_text(label) and label in names and bool(rest) and not is_text(rest[0])


def _refuse_unknown_labels(table: Table, start: int, names: NodeNames) -> None:
    """What stands just above the numbers and is as wide as they are is no title."""
    if not start:
        return
    above, row = table.rows[start - 1], table.rows[start]
    amounts = len(row.cells) - 1 if is_text(row.cells[0]) else len(row.cells)
    wide = len(above.filled) >= max(2, min(len(names.ids), amounts))
    may_be_prose = table.separator == " " and not any(cell in names for cell in above.cells)
    if wide and not above.comment and not may_be_prose:
        labels = [column for column in above.filled if column or not is_text(row.at(0))]
        _nodes_at(table, [(above.cells[column], above, column) for column in labels or above.filled], names)
        raise table.error(above, None, "these labels do not line up with the numbers below them")


def _bare(table: Table, names: NodeNames, notes: list[str]) -> Matrix:
    """A square of numbers, in the order of the network's nodes, or of their numbers if they are numbered."""
    size, order = len(names.ids), in_numeric_order(names.ids)
    start = next((i for i, row in enumerate(table.rows[:HEAD_ROWS]) if _is_numbers(row, size)), None)
    if start is None:
        raise WrongTableError("there is no traffic here: expected a matrix, or a list of from, to and amount")
    _refuse_unknown_labels(table, start, names)
    rows = [table.rows[start], *headings.data_rows(table, start + 1, [0], (), notes, has_header=False)]
    first = min(row.filled[0] for row in rows)
    if labelled_row := next((row for row in rows if is_text(row.at(first))), None):
        if 2 * sum(is_text(row.at(first)) for row in rows) > len(rows):
            _nodes_at(table, [(row.at(first), row, first) for row in rows], names)
        table.numbers([labelled_row], [first], notes)
    if _has_numbered_labels(rows, first):
        _nodes_at(table, [(cell, rows[0], c) for c, cell in enumerate(rows[0].cells) if cell], names)
        raise table.error(rows[0], None, "these numbers could be labels or amounts; put a word in the corner cell")
    end = max(row.filled[-1] for row in rows) + 1
    first = 0 if end <= size else first
    columns = list(range(first, first + size))
    sums_right = end == first + size + 1 and _sums_rows(table, rows[:size], columns, end - 1)
    if len(rows) == size + 1 and _sums_columns(table, rows, columns):
        notes.append("Skipped 1 row of totals.")
        del rows[-1]
    if sums_right:
        notes.append("Skipped the column of totals.")
    gaps_are_rows = table.height == size and not start and table.separator != " "
    if len(rows) != size and not gaps_are_rows:
        raise table.error(
            rows[0],
            None,
            f"the matrix has {counted(len(rows), 'row')} and no labels, but the network has {counted(size, 'node')}",
        )
    table.refuse_overflow(rows, first + size + sums_right)
    table.refuse_short(rows, first + size)
    headings.note_title(table, start, notes)
    notes.append(Guess(f"The matrix has no labels, so it was taken in the order of the nodes: {listed(order)}."))
    sources = [order[row.number - 1] for row in rows] if gaps_are_rows else order
    return Matrix(dict(zip(sources, rows, strict=True)), dict(zip(order, columns, strict=True)))


def _is_numbers(row: Row, size: int) -> bool:
    """Whether a row is amounts, allowing for a label or a mistake; a title with a year in it is not."""
    if row.comment or (size > 2 and counts_in(row) == [size, size]):
        return False
    numbers = sum(map(is_number, row.cells))
    texts = sum(map(is_text, row.cells))
    return (texts == 0 and (numbers > 1 or len(row.cells) >= size)) or (numbers >= 2 and texts == 1)


def _has_numbered_labels(rows: list[Row], first: int) -> bool:
    tops = [cell for cell in rows[0].cells[first:] if cell]
    sides = [row.at(first) for row in rows[1:]]
    return len(tops) > 1 and counts_up(tops) and tops == sides and rows[1].at(first + 1) not in BLANKS


def _adds_up(table: Table, lines: Sequence[tuple[Sequence[str], str]]) -> bool:
    """Whether each total is the sum of its cells, as far as rounded figures can be."""
    try:
        cells = [cell for parts, total in lines for cell in (*parts, total)]
        value = table.numbers([Row(0, cells)], range(len(cells)), []).value
    except InputError:
        return False
    sums = [(sum(value.get(cell, 0.0) for cell in parts), value.get(total, 0.0)) for parts, total in lines]
    return any(total for _, total in sums) and all(math.isclose(*pair, rel_tol=2e-3) for pair in sums)


def _sums_rows(table: Table, rows: list[Row], columns: list[int], column: int) -> bool:
    if not any(row.at(column) for row in rows):
        return False
    return _adds_up(table, [([row.at(c) for c in columns], row.at(column)) for row in rows])


def _sums_columns(table: Table, rows: list[Row], columns: list[int]) -> bool:
    return _adds_up(table, [([row.at(c) for row in rows[:-1]], rows[-1].at(c)) for c in columns])
