"""A network as a square matrix of adjacency or distances: bare or labelled, whole or one triangle."""

import re
from collections import Counter
from typing import NamedTuple

from wdmgui.formats.importing.assembly import LONGEST_WEIGHT
from wdmgui.formats.importing.model import ParsedLink
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import folded
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, is_number, is_text, is_zero
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import NO_LINK, counts_in
from wdmgui.formats.tables.link_list import LOOKS_LIKE_TRAFFIC
from wdmgui.formats.tables.node_list import NodeCollector
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError
from wdmgui.network.checks import shown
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


def find_matrix(table: Table, header_row: int | None, certain: bool) -> LinkMatrix | None:
    """The first square of entries. Unless it is `certain` that there is one, its diagonal must bear that out."""
    starts = range(min(HEAD_ROWS, len(table.rows)))
    if header_row is not None:
        starts = range(start := sum(row.number <= header_row for row in table.rows), min(start + 1, len(table.rows)))
    for start in starts:
        row = table.rows[start]
        if row.comment:
            continue
        above = table.rows[:start]
        if header_row is None and sum(_is_data(other) for other in above) > 1:
            break  # one row of numbers may be labels or counts; after two, this is the middle of something
        rows = [other for other in table.rows[start : start + 2 * limits.MOST_NODES] if not other.comment]
        if above and (by_name := _labelled_with_names(table, above, rows)):
            return by_name
        for matrix in _candidates(table, above, rows):
            if certain or _is_labelled_twice(matrix) or _has_plain_diagonal(matrix):
                return matrix
    return None


def _is_data(row: Row) -> bool:
    return (
        not row.comment and len(row.filled) > 1 and is_number(row.cells[row.filled[-1]]) and _are_entries(row.cells[2:])
    )


def _are_entries(cells: list[str]) -> bool:
    """Mostly: a slip in one cell should be reported as that."""
    return 3 * sum(is_text(cell) and cell.lower() not in NO_LINK for cell in cells[:30]) < len(cells[:30]) + (not cells)


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(n) for n in range(low, low + len(cells))] for low in (0, 1))


def _is_labelled_twice(matrix: LinkMatrix) -> bool:
    """Whether the row above repeats the labels at the side, and is no link itself."""
    top, side = matrix.above[-1].cells if matrix.above else [], min(matrix.columns) - 1
    if side < 0 or not top or (is_number(top[0]) and len(top) > len(matrix.rows)):
        return False
    return {folded(row.at(side)) for row in matrix.rows} <= set(map(folded, top))


def _labelled_with_names(table: Table, above: list[Row], rows: list[Row]) -> LinkMatrix | None:
    """Names on top and at the side tell the entries from the totals, units and remarks around them."""
    top, side = above[-1], min(row.filled[0] for row in rows[:3])
    tops = {folded(top.cells[column]): column for column in top.filled if column > side and is_text(top.cells[column])}
    tops = {label: column for label, column in tops.items() if not headings.is_total(label)}
    rows = [row for row in rows if is_text(row.at(side)) and not headings.is_total(row.at(side))][: len(tops)]
    sides = {folded(row.at(side)): row for row in rows}
    shared = sum(label in tops for label in sides)
    if table.separator == " " or shared < 2 or 2 * shared <= len(rows) or len(sides) < len(rows):
        return None
    if not all(_are_entries(row.cells[side + 1 :]) for row in rows):
        return None
    for label, row in sides.items():
        if label not in tops and len(tops) == len(rows) and folded(top.at(side)) != label:
            raise table.error(row, side, f"no column of the matrix is named {shown(row.at(side))}")
    spare = (row.at(column) for label, column in tops.items() if label not in sides for row in rows)
    if shared < len(rows) or any(map(is_number, spare)) or folded(top.at(side)) in sides:
        return None
    last = max(tops[label] for label in sides)
    table.refuse_overflow(rows, top.filled[-1] + 1)
    table.refuse_short(rows, last)
    return LinkMatrix(rows, [tops[label] for label in sides], [row.at(side) for row in rows], above)


def _candidates(table: Table, above: list[Row], rows: list[Row]) -> list[LinkMatrix]:
    """The ways to see a square that begins with the first of `rows`: with a column of labels, and without."""
    found = []
    margin = min(row.filled[0] for row in rows[: max(2, len(rows[0].cells) - 1)])
    top = [cell for cell in above[-1].cells if cell] if above else []
    for labelled in (True, False):
        first = margin + labelled
        block = _block(table, above, rows, first)
        if block is None:
            continue
        columns, names = list(range(first, first + len(block))), None
        if labelled:
            names = [row.at(margin) for row in block]
            if not all(names) or len(set(map(folded, names))) < len(names):
                continue
            place = {folded(cell): index for index, cell in enumerate(top[-len(names) :])}
            if place.keys() == set(map(folded, names)):
                columns = [first + place[folded(name)] for name in names]
            elif not (all(map(is_text, names)) or _counts_up(names)):
                continue
        elif _has_numbers_as_labels(block, first):
            continue
        elif len(top) == len(set(top)) == len(block) and (all(map(is_text, top)) or _counts_up(top)):
            names = top if table.separator != " " or _look_like_labels(top) else None
        # Numbers just above must be labels or a count, or else this is only the end of a list.
        last = above[-1] if above else None
        labels = names and set(map(folded, names)) <= set(map(folded, top))
        if not last or not _is_data(last) or labels or counts_in(last)[:1] == [len(block)] or len(top) < len(block):
            found.append(LinkMatrix(block, columns, names, above))
    return found


def _has_numbers_as_labels(block: list[Row], first: int) -> bool:
    """Whether a square's first row and column are the nodes' numbers, round a smaller square."""
    tops, sides = block[0].cells[first + 1 : first + len(block)], [row.at(first) for row in block[1:]]
    odd_corner = block[0].at(first) != block[1].at(first + 1)
    return (
        len(set(tops)) == len(tops) > 1
        and set(tops) == set(sides)
        and (odd_corner or (len(tops) > 3 and _counts_up(tops)))
    )


def _look_like_labels(words: list[str]) -> bool:
    """Unlike the words of a title."""
    return len({word[0].islower() for word in words}) == 1 and not re.search("matri|distanc", " ".join(words), re.I)


def _block(table: Table, above: list[Row], rows: list[Row], first: int) -> list[Row] | None:
    """The rows of a square whose entries start in column `first`. Text may leave off the upper triangle."""
    size = 0
    while size < len(rows) and len(rows[size].cells) >= first and _are_entries(rows[size].cells[first:]):
        lone = len(rows[size].filled) == 1 and size > 1 and len(rows[0].cells) > first + 2
        if lone and (table.separator == " " or len(rows[size].cells) == 1):
            break  # a footnote, or the count of what follows
        size += 1
    widths = [row.filled[-1] + 1 - first for row in rows[:size]]
    width = max(widths[: max(widths[:1], default=0) + 1 if widths[:1] > [2] else None], default=0)
    counted_above = any(counts_in(row)[:1] == [width] for row in above[-3:])
    if 2 < width < size and (counted_above or rows[width].number > rows[width - 1].number + 1):
        size = width  # something else follows, such as the traffic
    if size < 2 or max(widths[:size]) > size:
        return None
    lengths = [len(row.cells) - first for row in rows[:size]]
    lower = size > 2 and lengths in (list(range(size)), list(range(1, size + 1)))
    whole = all(length >= size - (index == size - 1) for index, length in enumerate(lengths))
    return rows[:size] if lower or whole or (table.sheet is not None and max(widths[:size]) >= size - 1) else None


def _has_plain_diagonal(matrix: LinkMatrix) -> bool:
    """Whether the diagonal is empty, unless the square is too large or too regular to be a list anyway."""
    diagonal = {row.at(column) for row, column in zip(matrix.rows, matrix.columns, strict=True)}
    if all(_is_nothing(cell) or is_zero(cell) for cell in diagonal):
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
    size, title = len(matrix.rows), " ".join(cell for row in matrix.above for cell in row.cells[:10]).lower()
    adjacency = shape == "adjacency" or (shape is None and set(entries.values()) <= {1})
    pairs = len({(min(pair), max(pair)) for pair in entries})
    unequal = sum(entries.get((b, a)) != entry for (a, b), entry in entries.items())
    triangle = all(a < b for a, b in entries) or all(a > b for a, b in entries)
    if shape is None:
        lopsided = pairs < size - 1 if triangle or adjacency else 2 * unequal > len(entries)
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
        notes.append(
            Guess(f"Took each entry of the matrix as a link{'' if adjacency else f', and its length in {unit}'}.")
        )
        if size > 3 and 2 * pairs == size * (size - 1):
            notes.append(Guess("Every pair of nodes is linked. If the matrix is traffic, import it as that instead."))
    if following := next((row for row in table.below(matrix.rows[-1].number).rows if not row.comment), None):
        notes.append(Guess(f"Skipped what follows the matrix, from {table.place(following)}."))
    return "adjacency" if adjacency else "matrix"


def _entries(table: Table, matrix: LinkMatrix, notes: list[str]) -> tuple[dict[tuple[int, int], float], str]:
    """The entries that stand for a link, by row and column, and their unit if they have one."""
    limits.check_node_count(len(matrix.rows))
    rows = table.unmerged(matrix.rows)
    empty = set(filter(_is_nothing, {cell for row in rows for cell in row.cells}))
    rows = [row._replace(cells=["" if cell in empty else cell for cell in row.cells]) for row in rows]
    value, unit = table.numbers(rows, matrix.columns, notes)
    uses = Counter(value.get(cell) for row in rows for cell in map(row.at, matrix.columns))
    largest, second, *_ = [*sorted(filter(None, uses), reverse=True), 0.0, 0.0]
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
            if a != b and (entry := value.get(row.at(column))) and entry != filler:
                entries[a, b] = entry
        limits.check_link_count(len(entries))
    return entries, unit
