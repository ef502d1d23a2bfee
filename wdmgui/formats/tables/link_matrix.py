"""A network as a square matrix of adjacency or distances: bare or labelled, whole or one triangle."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from wdmgui.formats.importing.assembly import LONGEST_WEIGHT
from wdmgui.formats.importing.model import ParsedLink
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import NodeNames, folded
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, is_number, is_text, is_zero
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import NO_LINK, counts_in, counts_up
from wdmgui.formats.tables.link_list import LOOKS_LIKE_TRAFFIC
from wdmgui.formats.tables.matrix import find_matrix
from wdmgui.formats.tables.node_list import NodeCollector
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import quantity

_NINES = re.compile(r"9{3,}|10{4,}|65535|32767")
_NO_LENGTH = re.compile(r"-1(?:\.0*)?(?:e\+00)?|1\.79\d*[eE]\+?308")
_UNIT = re.compile(r"\b(?:km|miles|mi)\b|(?<=[(\[])m(?=[)\]])")


class LinkMatrix(NamedTuple):
    """A matrix in a table. `rows` and `columns` are both in the order of `names`."""

    rows: list[Row]
    columns: list[int]
    names: list[str] | None
    above: list[Row]
    """The title, the count and the labels on top."""


class _Nodes(NamedTuple):
    """A guess at the nodes of a matrix, and the rows in which to look for it."""

    names: list[str]
    rows: list[Row]
    header_row: int | None = None
    is_numbering: bool = False
    """Whether the names are made up, because the matrix has no labels."""


def find_links(table: Table, header_row: int | None, certain: bool) -> LinkMatrix | None:
    """The first square of entries. Unless it is `certain` that there is one, its diagonal must bear that out."""
    for start in _starts(table, header_row):
        above = table.rows[:start]
        rows = [row for row in table.rows[start : start + 2 * limits.MOST_NODES] if not row.comment]
        if nodes := _labelled_twice(table, above, rows):
            return _matrix_of(table, nodes, above)
        for nodes in _other_guesses(table, above, rows):
            try:
                matrix = _matrix_of(table, nodes, above)
            except InputError:
                if certain and nodes.is_numbering:
                    raise
                continue
            if matrix and (certain or _has_plain_diagonal(matrix)):
                return matrix
    return None


def _starts(table: Table, header_row: int | None) -> Iterator[int]:
    """The rows at which a matrix may begin. One row of numbers above it may be labels or counts, but not two."""
    rows_of_numbers = 0
    for start, row in enumerate(table.rows):
        if row.comment or (header_row is not None and row.number <= header_row):
            continue
        yield start
        if _is_data(row):
            rows_of_numbers += 1
        if header_row is not None or rows_of_numbers > 1 or start >= HEAD_ROWS:
            return


def _matrix_of(table: Table, nodes: _Nodes, above: list[Row]) -> LinkMatrix | None:
    """None unless each of the nodes has a row and a column."""
    found = find_matrix(replace(table, rows=nodes.rows, height=0), NodeNames(nodes.names), [], nodes.header_row)
    if not len(found.rows) == len(found.columns) == len(nodes.names):
        return None
    names = list(found.rows)
    columns = [found.columns[name] for name in names]
    return LinkMatrix(list(found.rows.values()), columns, None if nodes.is_numbering else names, above)


def _is_data(row: Row) -> bool:
    if row.comment or len(row.filled) < 2:
        return False
    return is_number(row.cells[row.filled[-1]]) and _are_entries(row.cells[2:])


def _are_entries(cells: list[str]) -> bool:
    """Mostly: a slip in one cell should be reported as that."""
    words = sum(is_text(cell) and cell.lower() not in NO_LINK for cell in cells[:30])
    return not words or 3 * words < len(cells[:30])


def _labelled_twice(table: Table, above: list[Row], rows: list[Row]) -> _Nodes | None:
    """The nodes, if the row above repeats most of the labels at the side. That tells a matrix from any list."""
    if not above:
        return None
    top = above[-1]
    side = min(row.filled[0] for row in rows[:3])
    tops = {folded(cell) for cell in top.cells if cell and not headings.is_total(cell)}
    labelled = [row for row in rows if row.at(side) and not headings.is_total(row.at(side))]
    shared = [position for position, row in enumerate(labelled[: len(tops)]) if folded(row.at(side)) in tops]
    if len(shared) < 2 or 2 * len(shared) < len(tops):
        return None
    has_corner = top.filled[0] <= side and folded(top.at(side)) not in {folded(row.at(side)) for row in labelled}
    size = len(tops) - 1 if has_corner else len(tops)
    labelled = [row for row in labelled[:size] if folded(row.at(side)) in tops or len(row.filled) > 1]
    names = [row.at(side) for row in labelled]
    if len(set(map(folded, names))) < len(names) or not all(_are_entries(row.cells[side + 1 :]) for row in labelled):
        return None
    strays = [row for row in labelled if folded(row.at(side)) not in tops]
    if not all(map(is_text, names)):  # a list of numbered nodes can come close to this by chance
        is_link = is_number(top.cells[0]) and len(top.filled) > len(names) and not counts_up(top.cells[1:])
        if strays or len(names) < size or is_link or max(len(row.cells) for row in labelled) < side + size:
            return None
    if strays:
        raise table.error(strays[0], side, f"no column of the matrix is named {shown(strays[0].at(side))}")
    width = side + 1 + len(names) if _is_lower_triangle(labelled, side + 1) else 0
    entries = [_filled_in(row, side + 1, width, "") for row in labelled]
    return _Nodes(names, [_with_empty_corner(top, side, names), *entries], top.number)


def _with_empty_corner(top: Row, side: int, names: list[str]) -> Row:
    """A corner may be left off, or be a number like the labels. Either way, the labels belong beside the side's."""
    known = set(map(folded, names))
    columns = [column for column in top.filled if folded(top.cells[column]) in known]
    if columns[0] > side:
        return top
    first = columns[1] if len(columns) > len(names) else columns[0]
    return top._replace(cells=[*[""] * (side + 1), *top.cells[first:]])


def _other_guesses(table: Table, above: list[Row], rows: list[Row]) -> Iterator[_Nodes]:
    """The nodes of a square that begins with the first of `rows`: its labels at the side or on top, or numbers."""
    margin = min(row.filled[0] for row in rows[: max(2, len(rows[0].cells) - 1)])
    if square := _square(table, above, rows, margin + 1):
        sides = [row.at(margin) for row in square]
        if all(map(is_text, sides)):
            yield _Nodes(sides, square)
        elif counts_up(sides):
            blanks = [""] * (margin + 1)  # in place of the labels, which would be read as entries
            without_labels = [row._replace(cells=blanks + row.cells[margin + 1 :]) for row in square]
            yield _Nodes(sides, without_labels)
    square = _square(table, above, rows, margin)
    if not square or _has_numbers_as_labels(rows[: len(square)], margin):
        return
    tops = [cell for cell in above[-1].cells if cell] if above else []
    if len(tops) == len(square) and _look_like_labels(tops, table.separator):
        header = above[-1]._replace(cells=tops)
        yield _Nodes(tops, [header, *(row._replace(cells=row.cells[margin:]) for row in square)], header.number)
    corner = square[0].at(margin)
    rest_of_diagonal = (row.at(margin + i) for i, row in enumerate(square[1:], 1))
    if is_text(corner) and len(rows[0].filled) > 2 and all(map(is_zero, rest_of_diagonal)):
        raise table.error(square[0], margin, f"{shown(corner)} is not a number")
    yield _Nodes([str(number) for number in range(1, len(square) + 1)], square, is_numbering=True)


def _has_numbers_as_labels(square: list[Row], first: int) -> bool:
    """Whether a square's first row and column are the nodes' numbers, round a smaller square."""
    tops = square[0].cells[first + 1 : first + len(square)]
    sides = [row.at(first) for row in square[1:]]
    if len(tops) < 2 or len(set(tops)) < len(tops) or set(tops) != set(sides):
        return False
    odd_corner = square[0].at(first) != square[1].at(first + 1)
    return odd_corner or (len(tops) > 3 and counts_up(tops))


def _look_like_labels(words: list[str], separator: str) -> bool:
    """Unlike the words of a title."""
    if not all(map(is_text, words)):
        return counts_up(words)
    if separator != " ":
        return True
    same_case = len({word[0].islower() for word in words}) == 1
    return same_case and not re.search("matri|distanc", " ".join(words), re.I)


def _square(table: Table, above: list[Row], rows: list[Row], first: int) -> list[Row] | None:
    """The rows of a square whose entries start in column `first`, with 0 wherever there is no link."""
    size = _rows_of_entries(table, rows, first)
    widths = [row.filled[-1] + 1 - first for row in rows[:size]]
    if size < 2 or (len(rows[0].filled) == 1 and counts_in(rows[0]) == [size - 1]):
        return None  # in a sheet, the count above a matrix could pass for a first row of empty cells
    width = max(widths[: widths[0] + 1] if widths[0] > 2 else widths)
    counted_above = any(counts_in(row)[:1] == [width] for row in above[-3:])
    if 2 < width < size and (counted_above or rows[width].number > rows[width - 1].number + 1):
        size = width  # something else follows, such as the traffic
    square = rows[:size]
    if max(widths[:size]) > size or (above and _continues_a_list(above[-1], size)):
        return None
    # The last cell, on the diagonal, may be left off. A sheet has no short rows, only empty cells.
    is_whole = all(len(row.cells) >= first + size for row in square[:-1]) and len(square[-1].cells) >= first + size - 1
    if is_whole or _is_lower_triangle(square, first) or (table.sheet is not None and max(widths[:size]) >= size - 1):
        return [_filled_in(row, first, first + size, "0") for row in table.unmerged(square)]
    return None


def _rows_of_entries(table: Table, rows: list[Row], first: int) -> int:
    for count, row in enumerate(rows):
        # The first cell is judged by the rest, so that a slip there is reported as that, and not as "no matrix".
        judged_from = first + 1 if count == 0 and len(row.filled) > first + 2 else first
        if len(row.cells) < first or not _are_entries(row.cells[judged_from:]):
            return count
        stands_alone = len(row.filled) == 1 and count > 1 and len(rows[0].cells) > first + 2
        if stands_alone and (table.separator == " " or len(row.cells) == 1):
            return count  # a footnote, or the count of what follows
    return len(rows)


def _continues_a_list(last: Row, size: int) -> bool:
    """Whether the row above a square is numbers that are neither its labels nor its count."""
    cells = [cell for cell in last.cells if cell]
    return _is_data(last) and len(cells) >= size and not counts_up(cells) and counts_in(last)[:1] != [size]


def _is_lower_triangle(rows: list[Row], first: int) -> bool:
    """With its diagonal or without."""
    lengths = [len(row.cells) - first for row in rows]
    return len(rows) > 2 and lengths in (list(range(len(rows))), list(range(1, len(rows) + 1)))


def _filled_in(row: Row, first: int, width: int, nothing: str) -> Row:
    """The row, at least `width` long, with one way of writing that there is no link."""
    entries = row.cells[first:] + [""] * (width - len(row.cells))
    marks = set(filter(_is_nothing, set(entries)))
    entries = [nothing if cell in marks else cell for cell in entries]
    return row._replace(cells=row.cells[:first] + (entries[: width - first] if nothing else entries))


def _has_plain_diagonal(matrix: LinkMatrix) -> bool:
    """Whether the diagonal is empty, unless the square is too large or too regular to be a list anyway."""
    diagonal = {row.at(column) for row, column in zip(matrix.rows, matrix.columns, strict=True)}
    if all(map(is_zero, diagonal)):
        return True
    cells = (row.at(column) for row in matrix.rows for column in matrix.columns)
    if len(diagonal) > 1:
        return len(matrix.rows) > 5
    return len(matrix.rows) > 4 or set(cells) <= {"0", "1"} or bool(_NINES.fullmatch(diagonal.pop()))


def _is_nothing(cell: str) -> bool:
    return cell in BLANKS or cell.lower() in NO_LINK or bool(_NO_LENGTH.fullmatch(cell))


def read_matrix(table: Table, matrix: LinkMatrix, nodes: NodeCollector, shape: str | None, notes: list[str]) -> str:
    """Returns the shape that it was read as. Given none, it refuses a matrix that looks like traffic."""
    entries, unit = _entries(table, matrix, notes)
    size = len(matrix.rows)
    title = " ".join(cell for row in matrix.above for cell in row.cells[:10]).lower()
    adjacency = shape == "adjacency" or (shape is None and set(entries.values()) <= {1})
    pairs = len({(min(pair), max(pair)) for pair in entries})
    unequal = sum(entries.get((b, a)) != entry for (a, b), entry in entries.items())
    triangle = all(a < b for a, b in entries) or all(a > b for a, b in entries)
    if shape is None:
        too_few_to_connect = pairs < size - 1
        mostly_unequal = 2 * unequal > len(entries)
        lopsided = too_few_to_connect if triangle or adjacency else mostly_unequal
        says_traffic = re.search("traffic|demand", f"{title} {table.sheet}".lower()) and not adjacency
        if lopsided or says_traffic or headings.rate_in(f"{title} {unit}"):
            raise WrongTableError(LOOKS_LIKE_TRAFFIC)
    if matrix.names is None:
        known = list(nodes.parsed.nodes)
        keys = known if len(known) == size else [nodes.named(str(number)) for number in range(1, size + 1)]
        notes.append(f"The matrix has no labels, so its rows are the nodes from {keys[0]} to {keys[-1]}.")
    else:
        keys = [nodes.named(name) for name in matrix.names]
    unit = unit.lower() or next(iter(_UNIT.findall(title)), "km")
    scale = KM_PER_UNIT.get(unit, 1.0)
    nodes.parsed.links += (
        ParsedLink(keys[a], keys[b], None if adjacency else entry * scale, two_way=triangle)
        for (a, b), entry in entries.items()
    )
    if shape is None:
        if adjacency:
            notes.append(Guess("Took each entry of the matrix as a link."))
        else:
            notes.append(Guess(f"Took each entry of the matrix as a link, and its length in {unit}."))
        if size > 3 and 2 * pairs == size * (size - 1):
            notes.append(Guess("Every pair of nodes is linked. If the matrix is traffic, import it as that instead."))
    if following := next((row for row in table.below(matrix.rows[-1].number).rows if not row.comment), None):
        notes.append(Guess(f"Skipped what follows the matrix, from {table.place(following)}."))
    return "adjacency" if adjacency else "matrix"


def _entries(table: Table, matrix: LinkMatrix, notes: list[str]) -> tuple[dict[tuple[int, int], float], str]:
    """The entries that stand for a link, by row and column, and their unit if they have one."""
    limits.check_node_count(len(matrix.rows))
    rows = matrix.rows
    value, unit = table.numbers(rows, matrix.columns, notes)
    uses = Counter(value.get(cell) for row in rows for cell in map(row.at, matrix.columns))
    descending = sorted((entry for entry in uses if entry), reverse=True)
    largest, second = [*descending, 0.0, 0.0][:2]
    # Programs write a large round number where there is no link.
    conspicuous = largest > max(LONGEST_WEIGHT, 20 * second) or _NINES.fullmatch(f"{largest:.0f}")
    no_other_way = uses[0] + uses[None] <= len(rows)
    on_diagonal = largest == value.get(rows[0].at(matrix.columns[0]))
    filler = largest if second and (on_diagonal or (conspicuous and no_other_way)) else 0
    if filler:
        notes.append(Guess(f"Took {quantity(filler)} to mean that there is no link."))
    entries = {}
    for a, row in enumerate(rows):
        for b, column in enumerate(matrix.columns):
            entry = value.get(row.at(column))
            if a != b and entry and entry != filler:
                entries[a, b] = entry
        limits.check_link_count(len(entries))
    return entries, unit
