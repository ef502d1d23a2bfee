"""A network as a table with a row for each link."""

import re
from collections import Counter
from dataclasses import replace

from wdmgui.formats.importing.assembly import LONGEST_WEIGHT
from wdmgui.formats.importing.model import LINK_DETAILS, ParsedLink
from wdmgui.formats.parsing.field_text import parse_names
from wdmgui.formats.parsing.names import folded
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, is_number
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import Counts, stated_counts
from wdmgui.formats.tables.details import detail_columns, read_details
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
    lengths = {column: headings.length_unit(title) for column, title in titles.items() if headings.length_unit(title)}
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
    roles |= {column: field.name for field, column in detail_columns(header.row, LINK_DETAILS).items()}
    if lengths:
        roles |= {column: "unit" for column, title in titles.items() if headings.is_unit_heading(title)}
    ignored = [column for column in titles if column not in roles]
    if ignored:
        may_be_length = not lengths and any(is_number(row.at(column)) for row in rows[:5] for column in ignored)
        note = _ignored_columns([titles[column] for column in ignored])
        notes.append(Guess(note) if may_be_length else note)
    return ListLayout(header.position + 1, roles_of(header.width, roles), header.row)


def _ignored_columns(titles: list[str]) -> str:
    names = list(dict.fromkeys(map(shown, titles)))
    if len(names) == 1:
        return f"Ignored the column {names[0]}."
    return f"Ignored the columns {listed(names)}."


def _could_be_lengths(table: Table, rows: list[Row], column: int) -> bool:
    try:
        weights, unit = table.numbers(rows, [column], [])
    except InputError:
        return False
    only_marks_links = set(weights.values()) <= {0, 1}
    return unit.lower() in ("", "km") and not only_marks_links and max(weights.values()) <= LONGEST_WEIGHT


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
    _refuse_list_of_nodes(table)
    if not body or not 2 <= width - first <= 4:
        raise _not_understood(table, rows, width - first)
    roles = _roles_by_width(body, first, width - first)
    source = first + roles.index("from")
    km = first + roles.index("km") if "km" in roles else None
    if km and not _mostly_numbers(body, km):
        raise _not_understood(table, rows, width - first)
    uses = Counter(folded(cell) for cell in (row.at(c) for row in rows[:100_000] for c in (source, source + 1)))

    def is_heading(row: Row) -> bool:
        stands_alone = all(uses[folded(row.at(column))] == 1 for column in (source, source + 1))
        return stands_alone and (km is None or not is_number(row.at(km)))

    top = next((row for row in body if not is_heading(row)), None)
    if top is None or (km is None and body.index(top) > 1):
        raise _not_understood(table, rows, width - first)
    if len(roles) == 4 and not _links_share_nodes(body[body.index(top) :], source, roles):
        cause = "the four columns need a header, such as: from, to, km, capacity"
        raise WrongTableError(f"{table.place(top)}: {cause}")
    headings.note_title(replace(table, rows=rows), rows.index(top), notes)
    notes.append(Guess(f"The list has no header that is known, so its columns were taken as {listed(roles)}."))
    return ListLayout(table.rows.index(top), (SKIP,) * first + roles)


def _refuse_list_of_nodes(table: Table) -> None:
    for above, row in zip(table.rows[:5], table.rows[1:], strict=False):
        axes = coordinate_columns(above)
        if len(axes) > 1 and len(above.filled) > 2 and all(is_number(row.at(column)) for column in axes.values()):
            raise WrongTableError("this seems to be a list of nodes with their coordinates, and has no links")


def _mostly_numbers(rows: list[Row], column: int) -> bool:
    return 2 * sum(is_number(row.at(column)) for row in rows) >= len(rows)


def _roles_by_width(rows: list[Row], first: int, width: int) -> tuple[str, ...]:
    """Of four columns, the ends are the two neighbours that have the most values in common."""
    if width < 4:
        return ("from", "to", "km")[:width]

    def shared_names(column: int) -> int:
        return len({row.at(column) for row in rows} & {row.at(column + 1) for row in rows})

    has_ids = len({row.at(first) for row in rows}) == len(rows)
    # Ids that count 1, 2, 3 share their values with numbered nodes, and then a tie goes to the ids.
    if has_ids and (shared_names(first + 1) >= shared_names(first) or _has_ids_among_numbers(rows, first)):
        return ("id", "from", "to", "km")
    return ("from", "to", "km", SKIP)


def _has_ids_among_numbers(rows: list[Row], first: int) -> bool:
    """Whether the third column is mostly values that the first two have too, as nodes would be and lengths not."""
    earlier = {row.at(column) for row in rows for column in (first, first + 1)}
    return 2 * sum(row.at(first + 2) in earlier for row in rows) > len(rows)


def _links_share_nodes(rows: list[Row], source: int, roles: tuple[str, ...]) -> bool:
    """With no id in front, some node must be at the start of one link and at the end of another."""
    return "id" in roles or not {row.at(source) for row in rows}.isdisjoint(row.at(source + 1) for row in rows)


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
    rows_after_nodes = len(rows) - size
    if counts.links is None:
        cells_after_nodes = [cell for cell in rows[size].cells if cell]
        count_of_links_follows = cells_after_nodes == [str(rows_after_nodes - 1)]
        return size + 1 if count_of_links_follows else 0
    # With as many links as nodes, the rows could just as well be each link in both directions.
    each_link_once = rows_after_nodes == counts.links and counts.links != size
    each_link_twice = rows_after_nodes == 2 * counts.links
    return size if each_link_once or each_link_twice else 0


def _not_understood(table: Table, rows: list[Row], width: int) -> WrongTableError:
    head = rows[:HEAD_ROWS]
    regular = len(head) > 1 and 3 * sum(len(row.filled) == width for row in head) > 2 * len(head)
    if regular and width == 1:
        return WrongTableError("this is no network: it seems to be a single column, or to have an unusual separator")
    if regular or table.sheet:
        return WrongTableError(
            f"this seems to be a table of {counted(width, 'column')}, but it is no matrix of numbers, and no header "
            "says which are the ends of a link; give the columns their roles: from, to and perhaps km"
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
    if not rows and not (table.exported and parsed.nodes):
        raise table.error(table.rows[layout.start - 1], None, "there are no links below the header")
    table.refuse_overflow(rows, len(layout.roles))
    source, target = layout.ends
    ends = [(nodes.at(table, row, source), nodes.at(table, row, target)) for row in rows]
    length_columns = layout.columns(*LENGTH_ROLES)
    ids = layout.columns("id")
    lengths = _lengths(table, layout, rows, parsed.notes)
    columns = {field: layout.roles.index(field.name) for field in LINK_DETAILS if field.name in layout.roles}
    details = read_details(table, rows, columns, parsed.notes)
    risk_columns = layout.columns("risk")
    for row, (a, b), kms, stated in zip(rows, ends, lengths, details, strict=True):
        risk_cells = [row.at(column) for column in risk_columns if row.at(column) not in BLANKS]
        risks = tuple(name for cell in risk_cells for name in parse_names(cell))
        if parsed.links and table.continues(row, [source, target, *length_columns, *ids]):
            parsed.links[-1].risk_groups += risks
        else:
            name = row.at(ids[0]) if ids else ""
            parsed.links.append(ParsedLink(a, b, max(kms, default=None), name, risks, details=stated or None))
    if unequal := sum(len(kms) > 1 for kms in lengths):
        parsed.notes.append(f"Took the longer length for {counted(unequal, 'link')} with two.")


def _lengths(table: Table, layout: ListLayout, rows: list[Row], notes: list[str]) -> list[set[float]]:
    """For each row, the lengths that it states, in kilometres. GNPy has one for each direction."""
    columns = layout.columns(*LENGTH_ROLES)
    unit_columns = layout.columns("unit")
    value, unit = table.numbers(rows, columns, notes)
    if unit and unit.lower() not in KM_PER_UNIT:
        raise WrongTableError(LOOKS_LIKE_TRAFFIC)
    lengths = []
    scales_used: set[float] = set()
    for row in rows:
        own_scale = _km_per_unit_in(table, layout, row, unit_columns)
        scales = {c: own_scale or KM_PER_UNIT[unit.lower() or layout.roles[c]] for c in columns if row.at(c) in value}
        lengths.append({value[row.at(column)] * scale for column, scale in scales.items()})
        scales_used.update(scales.values())
    if scales_used - {1}:
        notes.append("Converted the lengths to kilometres.")
    return lengths


def _km_per_unit_in(table: Table, layout: ListLayout, row: Row, unit_columns: list[int]) -> float | None:
    for column in unit_columns:
        if row.at(column) in BLANKS:
            continue
        try:
            scale = headings.km_per_stated_unit(layout.header.at(column) if layout.header else "", row.at(column))
        except InputError as error:
            raise table.error(row, column, error) from None
        if scale:
            return scale
    return None
