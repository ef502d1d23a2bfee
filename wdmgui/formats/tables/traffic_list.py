"""Traffic as a list: a row for each demand, with its source, its destination and its amount."""

import re

from wdmgui.formats.importing.model import Demands
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import BLANKS, is_number
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.conventions import counts_up
from wdmgui.formats.tables.headings import Header, word
from wdmgui.formats.tables.list_layout import ListLayout, roles_of
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted, listed


def _layout_of(start: int, source: int, width: int) -> ListLayout:
    return ListLayout(start, roles_of(width, {source: "from", source + 1: "to", source + 2: "amount"}))


def with_header(table: Table, names: NodeNames) -> ListLayout | None:
    header = headings.find_header(table, names)
    if header is None:
        return None
    others = [header.row.cells[column] for column in header.others if header.row.cells[column]]
    if all(cell in names for cell in others) and (others or header.width > 2 or len(header.row.cells) > 3):
        return None  # "From" and "To" beside the labels of a matrix
    roles = {header.source: "from", header.target: "to", _amount_column(table, header): "amount"}
    return ListLayout(header.position + 1, roles_of(header.width, roles), header.row)


def _amount_column(table: Table, header: Header) -> int:
    sample = [row for row in table.rows[header.position + 1 :][:200] if not row.comment]
    words = {column: word(header.row.cells[column]) for column in header.others}
    named = [c for c, text in words.items() if headings.AMOUNT.fullmatch(text) or headings.rate_in(header.row.at(c))]
    rest = [c for c, text in words.items() if not (headings.ID.fullmatch(text) or headings.km_per_unit(text))]
    found = named or rest
    if len(found) > 1:
        found = [c for c in found if any(is_number(row.at(c)) for row in sample)] or found
    if (
        len(found) > 1
        and found[0] == 0
        and words[0] == "demand"
        and counts_up([row.at(0) for row in sample if row.at(0).isdecimal()])
    ):
        del found[0]
    if len(found) > 1:
        choices = listed([shown(header.row.cells[column]) for column in found], "or")
        raise table.error(header.row, None, f"the amount could be in column {choices}; say which")
    if not found:
        raise WrongTableError(f"{table.place(header.row)}: there is no column for the amount of traffic")
    return found[0]


def without_header(table: Table, names: NodeNames) -> ListLayout | None:
    """Rows of from, to and amount, perhaps after an id."""
    for start, row in enumerate(table.rows[:HEAD_ROWS]):
        filled = row.filled
        if row.comment or len(filled) < 2:
            continue
        known = sum(cell in names for cell in row.cells)
        may_be_demand = len(filled) > 2 and (known > 0 or any(map(is_number, row.cells)))
        if known < 2 and not may_be_demand:
            continue  # a title, or a header in words that are not known
        if not known and table.separator == " " and re.fullmatch(r"(19|20)\d\d", row.cells[-1]):
            continue  # the words of a title, and its year
        sample = [row for row in table.rows[start:][:200] if not row.comment]
        if layout := _layout(table, start, sample, names):
            return layout
    return None


def _layout(table: Table, start: int, sample: list[Row], names: NodeNames) -> ListLayout | None:
    widths = sorted(row.filled[-1] + 1 for row in sample)
    first = min(row.filled[0] for row in sample)
    width = max(widths[(len(widths) - 1) // 2], first + 3)
    if width > first + 4:
        return None

    def mostly_names(column: int) -> bool:
        cells = [row.at(column) for row in sample if row.at(column)]
        known = sum(cell in names for cell in cells)
        return known > 0 and (2 * known >= len(cells) or not any(map(is_number, cells)))

    def has_numbers(column: int) -> bool:
        return any(is_number(row.at(column)) for row in sample)

    def ends_at(column: int) -> bool:
        found = [mostly_names(c) for c in (column, column + 1)]
        return all(found) or (any(found) and not has_numbers(column) and not has_numbers(column + 1))

    if width == first + 4:
        ids = [row.at(first) for row in sample if row.at(first).isdecimal()]
        if ends_at(first + 1) and (counts_up(ids) or not mostly_names(first)):
            return _layout_of(start, first + 1, width)
        if ends_at(first) and has_numbers(first + 3) and not has_numbers(first):
            raise table.error(sample[0], first + 3, "there are two numbers in the row; add a header: from, to, amount")
        if has_numbers(first + 3):
            return None
    return _layout_of(start, first, width) if ends_at(first) else None


def guess_layout(names: NodeNames, table: Table, notes: list[str]) -> ListLayout:
    layout = with_header(table, names) or without_header(table, names)
    if layout is None:
        raise WrongTableError("no two columns name nodes; give the columns their roles: from, to and amount")
    headings.note_title(table, layout.start - 1 if layout.header else layout.start, notes)
    heading = layout.header.at(layout.roles.index("amount")) if layout.header else None
    if heading is None:
        notes.append(Guess("The list has no header that is known, so its columns were taken as from, to and amount."))
    elif not headings.AMOUNT.fullmatch(word(heading)) and not headings.rate_in(heading):
        notes.append(Guess(f"The amounts were taken from the column {shown(heading)}."))
    return layout


def read_list(table: Table, layout: ListLayout, names: NodeNames, demands: Demands, notes: list[str]) -> None:
    ends = layout.ends
    amount = layout.roles.index("amount")
    width = len(layout.roles)
    rows = headings.data_rows(table, layout.start, ends, names, notes)
    if not rows:
        raise table.error(table.rows[layout.start - 1], None, "there are no demands below the header")
    table.refuse_overflow(rows, width)
    table.refuse_short(rows, width if table.separator == " " else amount + 1)
    value, unit = table.numbers(rows, [amount], notes)
    demands.unit = unit
    if not unit and layout.header:
        demands.unit = headings.rate_in(layout.header.at(amount))
    for row in rows:
        column = ends[0]
        try:
            source = names.find(row.at(column))
            column = ends[1]
            target = names.find(row.at(column))
        except InputError as error:
            raise table.error(row, column, error) from None
        if not table.continues(row, [*ends, amount]):
            demands.add(source, target, value.get(row.at(amount), 0.0))
    if blank := [row for row in rows if row.at(amount) in BLANKS]:
        notes.append(f"Took {counted(len(blank), 'row')} with no amount as 0, first {table.place(blank[0])}.")
