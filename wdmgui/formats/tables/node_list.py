"""The nodes of a network in a table: those that its cells name, and a workbook's sheet of nodes."""

import re
from collections import defaultdict

from wdmgui.formats.importing.model import ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing.names import clean, folded
from wdmgui.formats.parsing.numbers import BLANKS
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.headings import word
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.network.checks import InputError, shown
from wdmgui.network.layouts import Point
from wdmgui.network.phrases import counted, listed

_COORDINATES = {"lon": "lon|lng|long|longitude", "lat": "lat|latitude", "x": "x", "y": "y"}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


class NodeCollector:
    """Adds nodes to a parsed network as they are first named, taking "Paris" and "paris " for one."""

    def __init__(self, parsed: ParsedNetwork) -> None:
        self.parsed = parsed
        self._keys: dict[str, str] = {}
        self.respelt: dict[str, None] = {}

    def at(self, table: Table, row: Row, column: int) -> str:
        """The key of the node in a cell."""
        try:
            return self.named(row.at(column))
        except InputError as error:
            raise table.error(row, column, error) from None

    def named(self, name: str) -> str:
        if name not in self._keys:
            key = folded(name)
            if key in BLANKS or _SPREADSHEET_ERROR.fullmatch(name):
                raise InputError("the name of a node is missing" + (f": the cell shows {name}" if name else ""))
            if key not in self.parsed.nodes:
                self.parsed.add_node(key, ParsedNode(name))
            elif clean(name) != clean(self.parsed.nodes[key].name):
                self.respelt[f"{shown(name)} as {shown(self.parsed.nodes[key].name)}"] = None
            self._keys[name] = key
        return self._keys[name]


def coordinate_columns(header: Row) -> dict[str, int]:
    words = [word(cell) for cell in header.cells[:200]]
    return {
        axis: column
        for axis, pattern in _COORDINATES.items()
        for column, text in reversed(list(enumerate(words)))
        if re.fullmatch(pattern, text)
    }


def read_nodes(table: Table, nodes: NodeCollector) -> list[str]:
    """Read a sheet of nodes. Returns the keys of those that GNPy's column Type calls amplifiers or splices."""
    parsed = nodes.parsed
    for position, header in enumerate(table.rows[:HEAD_ROWS], 1):
        words = [word(cell) for cell in header.cells]
        name = next((words.index(title) for title in ("id", "node", "name", "site", "city") if title in words), None)
        if name is not None:
            rows = headings.data_rows(table, position, [name], (), parsed.notes)
            break
    else:
        parsed.notes.append(f"Skipped the sheet {shown(table.sheet)}, which has no column named node, name or id.")
        return []
    columns = coordinate_columns(header)
    value = table.numbers(rows, list(columns.values()), parsed.notes, signed=True).value

    def point(row: Row, *axes: str) -> Point | None:
        return point_of(*(value.get(row.at(columns[axis])) if axis in columns else None for axis in axes))

    for count, row in enumerate(rows, 1):
        node = parsed.nodes[nodes.at(table, row, name)]
        if len(parsed.nodes) < count:
            raise table.error(row, name, f"node {shown(node.name)} is listed twice")
        node.point, node.lon_lat = point(row, "x", "y"), point(row, "lon", "lat")
    parsed.notes.append(f"Read {counted(len(rows), 'node')} from the sheet {shown(table.sheet)}.")
    typed = rows if "type" in words and words[name] == "city" else ()
    return [nodes.at(table, row, name) for row in typed if row.at(words.index("type")).upper() in ("ILA", "FUSED")]


def join_spans(parsed: ParsedNetwork, in_line: list[str]) -> None:
    """Light passes an amplifier or a splice untouched, so the two spans that meet there are one link."""
    links = dict(enumerate(parsed.links))
    at: dict[str, set[int]] = defaultdict(set)
    for index, link in links.items():
        at[link.a].add(index)
        at[link.b].add(index)
    with_traffic, joined = {end for pair in parsed.demands.amounts for end in pair}, []
    for site in in_line:
        if len(at[site]) != 2 or site in with_traffic:
            continue
        kept, dropped = sorted(at[site])
        first, second = links[kept], links[dropped]
        a, b = (link.b if link.a == site else link.a for link in (first, second))
        if len({a, b, site}) == 3:
            km = None if first.km is None or second.km is None else first.km + second.km
            links[kept] = ParsedLink(a, b, km, risk_groups=first.risk_groups + second.risk_groups)
            del links[dropped]
            at[b] = at[b] - {dropped} | {kept}
            joined.append(parsed.nodes.pop(site).name)
    if joined:
        parsed.links = list(links.values())
        parsed.notes.append(f"Joined the spans that meet at an amplifier or a splice: {listed(joined)}.")
