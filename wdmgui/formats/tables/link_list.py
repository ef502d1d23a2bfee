"""A network as a table with a row for each link. A workbook may add sheets of nodes and of traffic."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from wdmgui.formats.importing.model import Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import NodeNames, clean, folded, risk_groups_in
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, is_number
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.headings import Header, word
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table, WrongTableError, first_that_fits
from wdmgui.formats.tables.traffic_matrix import is_text
from wdmgui.formats.tables.traffic_table import TRAFFIC_SHEETS, read_demands
from wdmgui.network.checks import InputError, shown
from wdmgui.network.layouts import Point
from wdmgui.network.phrases import counted, listed

_NO_NETWORK = (
    "this is no network in a format that can be read: expected .wdm, GML, GraphML, SNDlib, Net2Plan, GNPy, "
    "or a list of links with the columns from, to and perhaps km"
)
_TRAFFIC = "this looks like traffic, not a list of links; open the network first, then import this file as its traffic"
_COORDINATES = {"lon": "lon|lng|long|longitude", "lat": "lat|latitude", "x": "x", "y": "y"}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


class _Layout(NamedTuple):
    start: int
    source: int
    target: int
    width: int
    km: int | None = None
    km_per_unit: float = 1.0
    id: int | None = None
    risk_groups: int | None = None


class _Nodes:
    """Adds nodes to a parsed network as they are first named, taking "Paris" and "paris " for one."""

    def __init__(self, parsed: ParsedNetwork, table: Table) -> None:
        self._parsed, self._table = parsed, table
        self._keys: dict[str, str] = {}
        self.respelt: dict[str, None] = {}

    def at(self, row: Row, column: int, table: Table | None = None) -> str:
        cell = row.at(column)
        if cell not in self._keys:
            try:
                key = folded(cell)
                if key in BLANKS or _SPREADSHEET_ERROR.fullmatch(cell):
                    raise InputError("the name of a node is missing" + (f": the cell shows {cell}" if cell else ""))
                if key not in self._parsed.nodes:
                    self._parsed.add_node(key, ParsedNode(cell))
                elif clean(cell) != clean(self._parsed.nodes[key].name):
                    self.respelt[f"{shown(cell)} as {shown(self._parsed.nodes[key].name)}"] = None
            except InputError as error:
                raise (table or self._table).error(row, column, error) from None
            self._keys[cell] = key
        return self._keys[cell]


def read_link_list(tables: Sequence[Table]) -> ParsedNetwork:
    def named(*titles: str) -> Table | None:
        return next((table for table in tables if word(table.sheet or "") in titles), None)

    parsed = ParsedNetwork(direction=Direction.UNSTATED)
    beside = [named("nodes", "sites"), named(*TRAFFIC_SHEETS)] if len(tables) > 1 else [None, None]
    node_table, traffic_table = beside
    candidates = [table for table in tables if all(table is not other for other in beside)] or list(tables)
    table, layout = first_that_fits(candidates, ("links", "edges", "topology"), _layout, parsed.notes)
    nodes = _Nodes(parsed, table)
    if node_table:
        _read_nodes(node_table, nodes, parsed)
    listed_nodes = len(parsed.nodes)
    _read_links(table, layout, nodes, parsed)
    if listed_nodes and (unlisted := [node.name for node in list(parsed.nodes.values())[listed_nodes:]]):
        parsed.notes.append(f"Added {listed(unlisted)}, which the sheet of nodes does not list.")
    if nodes.respelt:
        parsed.notes.append(f"Read {listed(list(nodes.respelt))}.")
    if traffic_table:
        names = {node.name: key for key, node in parsed.nodes.items()}
        demands = read_demands(traffic_table, NodeNames(names), parsed.notes)
        parsed.demands.unit = demands.unit
        parsed.demands.amounts = {(names[a], names[b]): amount for (a, b), amount in demands.amounts.items()}
    return parsed


def refuse_too_many_nodes(beginning: Table) -> None:
    """Judge a long list by its beginning, so that the refusal is quick. Other faults may come from the cut."""
    try:
        read_link_list([beginning])
    except InputError as error:
        if str(error).endswith(limits.TOO_MANY_NODES):
            raise


def _layout(table: Table, notes: list[str]) -> tuple[Table, _Layout]:
    header = headings.find_header(table)
    return table, _from_header(table, header, notes) if header else _from_rows(table, notes)


def _from_header(table: Table, header: Header, notes: list[str]) -> _Layout:
    titles = {column: header.row.cells[column] for column in header.others}
    lengths = [column for column, title in titles.items() if headings.km_per_unit(title)]
    if len(lengths) > 1:
        lengths = [column for column in lengths if "km" in titles[column].lower()] or lengths
    if len(lengths) > 1:
        choices = listed([shown(titles[column]) for column in lengths], "or")
        raise table.error(header.row, None, f"the length could be in column {choices}; keep only one of them")
    if not lengths and any(re.match("amount|traffic|demand|offered", word(title)) for title in titles.values()):
        raise WrongTableError(_TRAFFIC)
    km = lengths[0] if lengths else None
    ids = (column for column, title in titles.items() if title and headings.ID.fullmatch(word(title)))
    groups = (column for column, title in titles.items() if headings.RISK_GROUPS.fullmatch(word(title)))
    layout = _Layout(
        header.position + 1,
        header.source,
        header.target,
        header.width,
        km,
        1.0 if km is None else headings.km_per_unit(titles[km]),
        next(ids, None),
        next(groups, None),
    )
    headings.note_title(table, header.position, notes)
    if ignored := [
        shown(title) for c, title in titles.items() if title and c not in (km, layout.id, layout.risk_groups)
    ]:
        notes.append(f"Ignored the {'column' if len(ignored) == 1 else 'columns'} {listed(ignored)}.")
    return layout


def _from_rows(table: Table, notes: list[str]) -> _Layout:
    """With no header that is known: two names and perhaps a length, perhaps after an id."""
    rows = [row for row in table.rows if not row.comment]
    if not rows:
        raise WrongTableError(_NO_NETWORK)
    if _is_matrix(rows):
        raise WrongTableError(_TRAFFIC)
    (first, width), _ = Counter((row.filled[0], row.filled[-1] + 1) for row in rows[-200:]).most_common(1)[0]
    body = [row for row in rows[:HEAD_ROWS] if len(row.filled) > 1]
    if table.separator == " ":  # a title has several words as well
        body = [row for row in body if len(row.cells) <= width and not row.cells[0].endswith(":")]
    if not body or not 2 <= width - first <= 4:
        raise WrongTableError(_NO_NETWORK)
    source = first + (width - first == 4)
    km = width - 1 if width - first > 2 else None
    if km is not None and 2 * sum(is_number(row.at(km)) for row in body) < len(body):
        raise WrongTableError(_NO_NETWORK)
    uses = Counter(folded(cell) for cell in (row.at(c) for row in rows[:100_000] for c in (source, source + 1)))

    def stands_alone(row: Row) -> bool:
        return all(uses[folded(row.at(column))] == 1 for column in (source, source + 1))

    def is_heading(row: Row) -> bool:
        return stands_alone(row) and (km is None or not is_number(row.at(km)))

    top = next((row for row in body if not is_heading(row)), None)
    if top is None or (km is None and body.index(top) > 1):
        raise WrongTableError(_NO_NETWORK)
    if source > first and len({row.at(first) for row in body}) < len(body):
        raise table.error(top, None, "the four columns need a header, such as: from, to, km, capacity")
    start = table.rows.index(top)
    headings.note_title(table, start, notes)
    columns = listed([*["id"] * (source - first), "from", "to", *["km"] * (km is not None)])
    notes.append(f"The list has no header that is known, so its columns were taken as {columns}.")
    return _Layout(start, source, source + 1, width, km, id=first if source > first else None)


def _is_matrix(rows: list[Row]) -> bool:
    for position, row in enumerate(rows[:HEAD_ROWS]):
        below = rows[position + 1 : position + 2002]
        tops = {folded(cell) for cell in row.cells if cell}
        sides = [folded(next(filter(None, other.cells))) for other in below]
        square = len(below) > 1 and len(set(sides)) == len(sides) and tops.issuperset(sides)
        if (
            square
            and (not row.cells[0] or any(map(is_text, row.cells)))
            and not any(is_text(cell) for other in below for cell in other.cells[other.filled[0] + 1 :])
        ):
            return True
    return len(rows) > 1 and all(
        len(row.cells) == len(rows) and not any(map(is_text, row.cells)) and not row.cells[index].strip("0.,-")
        for index, row in enumerate(rows)
    )


def _read_links(table: Table, layout: _Layout, nodes: _Nodes, parsed: ParsedNetwork) -> None:
    rows = headings.data_rows(table, layout.start, (layout.source, layout.target), (), parsed.notes)
    if not rows:
        raise table.error(table.rows[layout.start - 1], None, "there are no links below the header")
    table.refuse_overflow(rows, layout.width)
    ends = [(nodes.at(row, layout.source), nodes.at(row, layout.target)) for row in rows]
    lengths, unit = table.numbers(rows, [] if layout.km is None else [layout.km], parsed.notes)
    if unit and unit.lower() not in KM_PER_UNIT:
        raise WrongTableError(_TRAFFIC)
    scale = KM_PER_UNIT[unit.lower()] if unit else layout.km_per_unit
    if scale != 1 and lengths:
        parsed.notes.append("Converted the lengths to kilometres.")
    for row, (a, b) in zip(rows, ends, strict=True):
        km, name, groups = ("" if c is None else row.at(c) for c in (layout.km, layout.id, layout.risk_groups))
        length = lengths[km] * scale if km in lengths else None
        parsed.links.append(ParsedLink(a, b, length, name, () if groups in BLANKS else risk_groups_in(groups)))


def _read_nodes(table: Table, nodes: _Nodes, parsed: ParsedNetwork) -> None:
    for position, header in enumerate(table.rows[:HEAD_ROWS], 1):
        words = [word(cell) for cell in header.cells]
        name = next((words.index(title) for title in ("id", "node", "name", "site", "city") if title in words), None)
        if name is not None:
            rows = headings.data_rows(table, position, [name], (), parsed.notes)
            break
    else:
        parsed.notes.append(f"Skipped the sheet {shown(table.sheet)}, which has no column named node, name or id.")
        return
    columns = {
        axis: next((column for column, text in enumerate(words) if re.fullmatch(pattern, text)), None)
        for axis, pattern in _COORDINATES.items()
    }
    value = table.numbers(rows, [c for c in columns.values() if c is not None], parsed.notes, signed=True).value

    def point(row: Row, *axes: str) -> Point | None:
        return point_of(*(None if (c := columns[axis]) is None else value.get(row.at(c)) for axis in axes))

    for count, row in enumerate(rows, 1):
        node = parsed.nodes[nodes.at(row, name, table)]
        if len(parsed.nodes) < count:
            raise table.error(row, name, f"node {shown(node.name)} is listed twice")
        node.point, node.lon_lat = point(row, "x", "y"), point(row, "lon", "lat")
    parsed.notes.append(f"Read {counted(len(rows), 'node')} from the sheet {shown(table.sheet)}.")
