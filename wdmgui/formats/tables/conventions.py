"""Habits of tables that programs read: counts on the first lines, labels on the right, and names that begin with #."""

import re
from dataclasses import replace
from typing import NamedTuple

from wdmgui.formats.parsing.names import folded
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import is_number, is_text
from wdmgui.formats.tables.table import Row, Table
from wdmgui.network.checks import shown
from wdmgui.network.phrases import counted

_COUNT_WORDS = re.compile(r"\b(?:number|num|no|of|nodes?|vertices|links?|edges?|arcs?)\b|\b[nmve] ?[=:]|[#=:,._]", re.I)
_COUNTS = re.compile(r"\s*\d{1,9}(?:\s+\d{1,9}){0,3}\s*", re.ASCII)
_COMMENT_SIGNS = ("#", "%", "//", "|")
NO_LINK = frozenset({"inf", "+inf", "infinity", "∞", "x", "×", "*", "/", "\\", "n/a", "na", "nan", "none", "null", "."})
"""Besides blanks and zeros, what a matrix has for a pair with nothing between them."""


class Counts(NamedTuple):
    """The numbers of nodes and links that a list states, and how many of its rows do so."""

    nodes: int
    links: int | None
    rows: int


def counts_in(row: Row) -> list[int]:
    """The numbers of a row such as "14 21" or "nodes: 14"; none if it has anything else."""
    text = " ".join(row.cells[:20])
    if re.search(r"\d[.,]\d", text):
        return []  # a count has no decimals
    text = _COUNT_WORDS.sub(" ", text)
    return [int(number) for number in text.split()] if _COUNTS.fullmatch(text) else []


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return bool(cells) and any(numbers == list(range(first, first + len(cells))) for first in (0, 1))


def stated_counts(rows: list[Row]) -> Counts | None:
    """The counts above a list. A line as wide as a link is counts only if they are right."""
    width = len(rows[-1].filled)
    numbers: list[int] = []
    taken = 0
    for position, row in enumerate(rows[: min(5, len(rows) - 1)]):
        found = counts_in(row)
        could_be_title = is_number(rows[-1].cells[0]) or len(row.filled) < 2
        if could_be_title and not found and not any(map(is_number, row.cells)):
            continue
        if not found or len(numbers) > 1:
            break
        rest = rows[position + 1 :]
        if len(found) > 1 and not any(map(is_text, row.cells)):
            found = _without_repeated_size(found)
            as_wide_as_a_link = any(len(other.filled) <= len(row.filled) for other in rest[:3] + rest[-1:])
            if (numbers or as_wide_as_a_link) and not _are_counts_of(found, rest):
                break
        elif len(found) >= width:
            break
        numbers += found
        taken = position + 1
    if not numbers:
        return None
    links = numbers[1] if len(numbers) > 1 else None
    return Counts(numbers[0], links, taken)


def _without_repeated_size(counts: list[int]) -> list[int]:
    """Matrix Market counts rows, columns and entries, and so gives the number of nodes twice."""
    if len(counts) == 3 and counts[0] == counts[1]:
        return counts[1:]
    return counts


def _are_counts_of(counts: list[int], rows: list[Row]) -> bool:
    """Whether these are the numbers of nodes and links in the rows, which may list each link in both directions."""
    nodes, links, *_ = counts
    return len(rows) > 2 and len(rows) in (links, 2 * links) and nodes == _node_count(rows)


def _node_count(rows: list[Row]) -> int:
    has_ids = len(rows[-1].cells) == 4 and len({row.cells[0] for row in rows}) == len(rows)
    first = 1 if has_ids else 0
    return len({cell for row in rows for cell in row.cells[first : first + 2]})


def with_hashed_names(table: Table, notes: list[str]) -> Table:
    """A row that begins with # is data if it is like the other rows and is not one of them, commented out."""
    if not any(row.comment[1:] for row in table.rows):
        return table
    data = [row for row in table.rows if not row.comment]
    names = {folded(cell) for cell in {cell for row in data for cell in row.cells}}
    below_header = data[1:] or data
    shapes = {_shape(row) for row in below_header[-200:]}
    rows = list(table.rows)
    restored = []
    skipped = []
    for position, row in enumerate(table.rows):
        if not row.comment.strip("#") or _shape(row) not in shapes:
            continue
        as_data = Row(row.number, [row.comment, *row.cells[1:]])
        ends = [cell for cell in row.cells[1:3] if is_text(cell)] + [row.at(1)]
        joins_a_node = any(folded(end) in names for end in ends if end)
        if folded(row.comment) in names:
            rows[position] = as_data
        elif joins_a_node and row.comment[1:2] != " " and folded(row.cells[0]) not in names:
            rows[position] = as_data
            restored.append(row)
        elif joins_a_node:
            skipped.append(row)
    if restored:
        notes.append(Guess(f"Took {shown(restored[0].comment)} for a name, not for a comment."))
    if skipped:
        notes.append(f"Skipped {counted(len(skipped), 'row')} marked with #, first {table.place(skipped[0])}.")
    return replace(table, rows=rows)


def _shape(row: Row) -> tuple[int, tuple[bool, ...]]:
    return len(row.cells), tuple(map(is_text, row.cells[2:6]))


def _entries_and_label(row: Row) -> tuple[list[str], list[str]]:
    end = row.filled[-1] + 1
    start = end
    while start > 0 and is_text(row.cells[start - 1]):
        start -= 1
    while start < end - 1 and row.cells[start].lower() in NO_LINK:
        start += 1
    return row.cells[:start], [cell for cell in row.cells[start:end] if cell not in _COMMENT_SIGNS]


def _are_entries(cells: list[str]) -> bool:
    return bool(cells) and not any(is_text(cell) and cell.lower() not in NO_LINK for cell in cells[:20])


def _is_label(cells: list[str], separator: str) -> bool:
    """Only where spaces separate can a label take several cells. A node may be named X."""
    if not cells or (len(cells) > 1 and separator != " "):
        return False
    return cells[-1].lower() not in NO_LINK - {"x"}


def _rows_with_a_label_last(table: Table) -> dict[int, tuple[list[str], list[str]]]:
    """The entries and the label of each such row, by its number."""
    parts = {}
    for row in table.rows:
        if not row.comment:
            entries, label = _entries_and_label(row)
            if _are_entries(entries) and _is_label(label, table.separator):
                parts[row.number] = entries, label
    return parts


def with_labels_on_the_left(table: Table) -> Table:
    """Turn round a square of numbers that has the label of each row at its end."""
    if not table.rows or len(table.rows) > len(table.rows[-1].cells) + 60:
        return table
    parts = _rows_with_a_label_last(table)
    size = len(parts)
    if size < 3 or len({tuple(label) for _, label in parts.values()}) < size:
        return table
    if any(len(entries) != size for entries, _ in parts.values()):
        return table
    rows = []
    labels = {" ".join(label) for _, label in parts.values()}
    top = min(parts)
    for row, following in zip(table.rows, [*table.rows[1:], None], strict=True):
        cells = row.cells
        if row.number in parts:
            entries, label = parts[row.number]
            cells = [" ".join(label), *entries]
        elif following and following.number == top and len(row.filled) in (size, size + 1):
            if not labels.issuperset(row.cells[:size]) and not is_number(row.cells[0]):
                return table  # the header of a list
            cells = [row.at(size), *row.cells[:size]]
        rows.append(row._replace(cells=cells))
    return replace(table, rows=rows)
