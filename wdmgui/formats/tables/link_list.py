"""A network as a table with a row for each link."""

import re
from collections import Counter
from dataclasses import replace

from wdmgui.formats.importing.assembly import LONGEST_WEIGHT
from wdmgui.formats.importing.model import ParsedLink
from wdmgui.formats.parsing.names import folded, risk_groups_in
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, is_number
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import Counts, stated_counts
from wdmgui.formats.tables.headings import Header, word
from wdmgui.formats.tables.list_layout import LENGTH_ROLES, ListLayout, roles_of
from wdmgui.formats.tables.node_list import NodeCollector, coordinate_columns
from wdmgui.formats.tables.reading import SKIP
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted, listed

LOOKS_LIKE_TRAFFIC = (
    "this looks like traffic, not a network; open the network first, then import this file as its traffic"
)


class ProseError(WrongTableError):
    """Text that is no table, however it is split."""


def guess_layout(table: Table, notes: list[str]) -> ListLayout:
    header = headings.find_header(table)
    return _from_header(table, header, notes) if header else _from_rows(table, notes)


def _from_header(table: Table, header: Header, notes: list[str]) -> ListLayout:
    titles = {column: header.row.cells[column] for column in header.others if header.row.cells[column]}
    lengths = {column: unit for column, title in titles.items() if (unit := headings.length_unit(title))}
    lengths = {column: unit for column, unit in lengths.items() if "km" in titles[column].lower()} or lengths
    if len({titles[column] for column in lengths}) > 1:  # GNPy has the same heading twice, for east and west
        choices = listed([shown(titles[column]) for column in lengths], "or")
        raise table.error(header.row, None, f"the length could be in column {choices}; say which")
    if not lengths and any(re.match("amount|traffic|demand|offered", word(title)) for title in titles.values()):
        raise WrongTableError(LOOKS_LIKE_TRAFFIC)
    headings.note_title(table, header.position, notes)
    rows = [row for row in table.rows[header.position + 1 :] if not row.comment]
    weight = next((column for column, title in titles.items() if word(title) in ("weight", "edgeweight")), None)
    if not lengths and weight is not None and _could_be_lengths(table, rows, weight):
        lengths = {weight: "km"}
        notes.append(Guess(f"Took the column {shown(titles[weight])} as the length in kilometres."))
    ids = [column for column, title in titles.items() if headings.ID.fullmatch(word(title))]
    groups = [column for column, title in titles.items() if headings.RISK_GROUPS.fullmatch(word(title))]
    roles = {header.source: "from", header.target: "to"} | lengths
    roles |= dict.fromkeys(ids[:1], "id") | dict.fromkeys(groups, "risk")
    if ignored := [column for column in titles if column not in roles]:
        names = list(dict.fromkeys(shown(titles[column]) for column in ignored))
        note = f"Ignored the {'column' if len(names) == 1 else 'columns'} {listed(names)}."
        may_be_length = not lengths and any(is_number(row.at(column)) for row in rows[:5] for column in ignored)
        notes.append(Guess(note) if may_be_length else note)
    return ListLayout(header.position + 1, roles_of(header.width, roles), header.row)


def _could_be_lengths(table: Table, rows: list[Row], column: int) -> bool:
    try:
        weights, unit = table.numbers(rows, [column], [])
    except InputError:
        return False
    return (
        unit.lower() in ("", "km") and not set(weights.values()) <= {0, 1} and max(weights.values()) <= LONGEST_WEIGHT
    )


def _from_rows(table: Table, notes: list[str]) -> ListLayout:
    """With no header that is known: two names and perhaps a length, perhaps after an id."""
    rows = [row for row in table.rows if not row.comment]
    if not rows:
        raise ProseError("this seems to be nothing but comments")
    rows = rows[_rows_before_links(table, rows, notes) :]
    (first, width), _ = Counter((row.filled[0], row.filled[-1] + 1) for row in rows[-200:]).most_common(1)[0]
    body = [row for row in rows[:HEAD_ROWS] if len(row.filled) > 1]
    if table.separator == " ":  # a title has several words as well
        body = [row for row in body if len(row.cells) <= width and not row.cells[0].endswith(":")]
    for above, row in zip(table.rows[:5], table.rows[1:], strict=False):
        axes = coordinate_columns(above)
        if len(axes) > 1 and len(above.filled) > 2 and all(is_number(row.at(column)) for column in axes.values()):
            raise WrongTableError("this seems to be a list of nodes with their coordinates, and has no links")
    source = first + (width - first == 4)
    km = width - 1 if width - first > 2 else None
    if not body or not 2 <= width - first <= 4 or (km and 2 * sum(is_number(row.at(km)) for row in body) < len(body)):
        raise _not_understood(table, rows, width - first)
    uses = Counter(folded(cell) for cell in (row.at(c) for row in rows[:100_000] for c in (source, source + 1)))

    def is_heading(row: Row) -> bool:
        stands_alone = all(uses[folded(row.at(column))] == 1 for column in (source, source + 1))
        return stands_alone and (km is None or not is_number(row.at(km)))

    top = next((row for row in body if not is_heading(row)), None)
    if top is None or (km is None and body.index(top) > 1):
        raise _not_understood(table, rows, width - first)
    if source > first and len({row.at(first) for row in body}) < len(body):
        raise table.error(top, None, "the four columns need a header, such as: from, to, km, capacity")
    headings.note_title(replace(table, rows=rows), rows.index(top), notes)
    roles = (*["id"] * (source - first), "from", "to", *["km"] * (km is not None))
    notes.append(Guess(f"The list has no header that is known, so its columns were taken as {listed(roles)}."))
    return ListLayout(table.rows.index(top), (SKIP,) * first + roles)


def _rows_before_links(table: Table, rows: list[Row], notes: list[str]) -> int:
    counts = stated_counts(rows)
    if counts is None:
        return 0
    stated = counted(counts.nodes, "node") + ("" if counts.links is None else f" and {counted(counts.links, 'link')}")
    notes.append(Guess(f"Took the top of the list for a count: {stated}."))
    rest = rows[counts.rows :]
    if skipped := _node_rows(counts, rest):
        notes.append(Guess(f"Skipped {counted(skipped, table.row_word)} about the nodes, above the links."))
    elif counts.links is not None and len(rest) not in (counts.links, 2 * counts.links):
        notes.append(Guess(f"The count does not match the {counted(len(rest), 'row')} below it."))
    return counts.rows + skipped


def _node_rows(counts: Counts, rows: list[Row]) -> int:
    """Some files have a line for each node after the counts, or between them."""
    size = counts.nodes
    if not 1 < size < len(rows) - 1 or len({row.cells[0] for row in rows[:size]}) < size:
        return 0
    if counts.links is None:
        return size + 1 if [cell for cell in rows[size].cells if cell] == [str(len(rows) - size - 1)] else 0
    return size if len(rows) - size == counts.links != size or len(rows) - size == 2 * counts.links else 0


def _not_understood(table: Table, rows: list[Row], width: int) -> WrongTableError:
    head = rows[:HEAD_ROWS]
    regular = len(head) > 1 and 3 * sum(len(row.filled) == width for row in head) > 2 * len(head)
    if regular and width == 1:
        return WrongTableError("this is no network: it seems to be a single column, or to have an unusual separator")
    if regular or table.sheet:
        return WrongTableError(
            f"this seems to be a table of {counted(width, 'column')}, but it is not square, and no header says "
            "which are the ends of a link; give the columns their roles: from, to and perhaps km"
        )
    if 2 * sum(is_number(row.cells[-1]) for row in head) > len(head):
        return WrongTableError(
            "this is no network that can be read: it seems to be rows of numbers of unequal length, such as "
            "routes or lists of neighbours; a list of links has the columns from, to and perhaps km"
        )
    return ProseError("this is no network: it seems to be ordinary text, with no list of links and no matrix")


def read_links(table: Table, layout: ListLayout, nodes: NodeCollector) -> None:
    parsed = nodes.parsed
    rows = headings.data_rows(table, layout.start, layout.ends, (), parsed.notes)
    if not rows:
        raise table.error(table.rows[layout.start - 1], None, "there are no links below the header")
    table.refuse_overflow(rows, len(layout.roles))
    source, target = layout.ends
    ends = [(nodes.at(table, row, source), nodes.at(table, row, target)) for row in rows]
    lengths, ids, groups = layout.columns(*LENGTH_ROLES), layout.columns("id"), layout.columns("risk")
    value, unit = table.numbers(rows, lengths, parsed.notes)
    if unit and unit.lower() not in KM_PER_UNIT:
        raise WrongTableError(LOOKS_LIKE_TRAFFIC)
    scales = {column: KM_PER_UNIT[unit.lower() or layout.roles[column]] for column in lengths}
    if value and set(scales.values()) != {1}:
        parsed.notes.append("Converted the lengths to kilometres.")
    unequal = 0
    for row, (a, b) in zip(rows, ends, strict=True):
        kms = {value[row.at(column)] * scale for column, scale in scales.items() if row.at(column) in value}
        risks = tuple(
            name for column in groups if row.at(column) not in BLANKS for name in risk_groups_in(row.at(column))
        )
        if parsed.links and table.continues(row, [source, target, *lengths, *ids]):
            parsed.links[-1].risk_groups += risks
        else:
            unequal += len(kms) > 1
            parsed.links.append(ParsedLink(a, b, max(kms, default=None), row.at(ids[0]) if ids else "", risks))
    if unequal:
        parsed.notes.append(f"Took the longer length for {counted(unequal, 'link')} with two.")
