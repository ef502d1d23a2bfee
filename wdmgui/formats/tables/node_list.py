"""The nodes of a network in a table: those that its cells name, and a workbook's sheet of nodes."""

import re
from collections import defaultdict
from typing import NamedTuple

from wdmgui.formats.importing.model import NODE_DETAILS, Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing.field_text import parse_flag
from wdmgui.formats.parsing.names import clean, folded, without_exponent
from wdmgui.formats.parsing.numbers import BLANKS
from wdmgui.formats.tables import headings
from wdmgui.formats.tables.details import detail_columns, read_details
from wdmgui.formats.tables.headings import word
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.network.checks import InputError, located, shown
from wdmgui.network.geometry.layouts import Point
from wdmgui.network.model import TRANSCEIVER_KINDS
from wdmgui.network.phrases import counted, listed

_COORDINATES = {"lon": "lon|lng|long|longitude", "lat": "lat|latitude", "x": "x", "y": "y"}
_NAME_HEADINGS = ("id", "node", "name", "site", "city")
_GNPY_SPAN_KM = 80.0
"""The length that GNPy gives a line whose distance is blank."""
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

    def add_listed(self, table: Table, row: Row, column: int) -> ParsedNode:
        """Add a node of a sheet of nodes. In our own workbook, "a" and "A" are two nodes, and so are 1 and 01."""
        name = row.at(column)
        count = len(self.parsed.nodes)
        if table.exported and name and name not in self._keys:
            key = folded(name)
            if key in self.parsed.nodes:
                key = f"{key}\n{count}"  # no name holds a line break, so this key is free
            self._keys[name] = key or name
            self.parsed.add_node(self._keys[name], ParsedNode(name))
        node = self.parsed.nodes[self.at(table, row, column)]
        if len(self.parsed.nodes) == count:
            raise table.error(row, column, f"node {shown(node.name)} is listed twice")
        return node

    def named(self, name: str) -> str:
        if name not in self._keys:
            key = folded(name)
            if key in BLANKS or _SPREADSHEET_ERROR.fullmatch(name):
                raise InputError("the name of a node is missing" + (f": the cell shows {name}" if name else ""))
            if key not in self.parsed.nodes:
                self.parsed.add_node(key, ParsedNode(without_exponent(name)))
            elif clean(without_exponent(name)) != clean(self.parsed.nodes[key].name):
                self.respelt[f"{shown(name)} as {shown(self.parsed.nodes[key].name)}"] = None
            self._keys[name] = key
        return self._keys[name]


def coordinate_columns(header: Row) -> dict[str, int]:
    words = [word(cell) for cell in header.cells[:200]]
    columns = {}
    for axis, pattern in _COORDINATES.items():
        for column, text in enumerate(words):
            if re.fullmatch(pattern, text):
                columns[axis] = column
                break
    return columns


class GnpySites(NamedTuple):
    """What the column Type of GNPy's sheet of nodes says, by the keys of the nodes."""

    in_line: list[str]
    """Amplifiers and splices."""
    untyped: list[str]
    """GNPy takes such a site for an amplifier if two lines meet there, and otherwise for a ROADM."""


def read_nodes(table: Table, nodes: NodeCollector) -> GnpySites | None:
    """Read a sheet of nodes. Returns the types of the sites if the sheet is GNPy's."""
    notes = nodes.parsed.notes
    heads = enumerate(table.rows[:HEAD_ROWS])
    position = next((i for i, row in heads if any(word(cell) in _NAME_HEADINGS for cell in row.cells)), None)
    if position is None:
        notes.append(f"Skipped the sheet {shown(table.sheet)}, which has no column named node, name or id.")
        return None
    header = table.rows[position]
    words = [word(cell) for cell in header.cells]
    name = next(words.index(title) for title in _NAME_HEADINGS if title in words)
    rows = headings.data_rows(table, position + 1, [name], (), notes)
    columns = coordinate_columns(header)
    value = table.numbers(rows, list(columns.values()), notes, signed=True).value

    def point(row: Row, across: str, up: str) -> Point | None:
        stated = {axis: value.get(row.at(column)) for axis, column in columns.items()}
        return point_of(stated.get(across), stated.get(up))

    for row, details in zip(rows, read_details(table, rows, detail_columns(header, NODE_DETAILS), notes), strict=True):
        node = nodes.add_listed(table, row, name)
        node.point = point(row, "x", "y")
        node.lon_lat = point(row, "lon", "lat")
        node.details = details
        if table.exported and "router" in words and not nodes.parsed.settings:  # older exports have no limits
            with located(table.place(row, words.index("router"))):
                if parse_flag(row.at(words.index("router"))):
                    node.details |= dict.fromkeys(TRANSCEIVER_KINDS, 0)
    notes.append(f"Read {counted(len(rows), 'node')} from the sheet {shown(table.sheet)}.")
    if "type" not in words or words[name] != "city":
        return None
    types = {nodes.at(table, row, name): row.at(words.index("type")).upper() for row in rows}
    return GnpySites(
        [site for site, kind in types.items() if kind in ("ILA", "FUSED")],
        [site for site, kind in types.items() if not kind],
    )


def read_as_gnpy(parsed: ParsedNetwork, sites: GnpySites, link_table: Table) -> None:
    """In GNPy's workbook each line is a two-way cable, and a blank distance and a blank type have defaults.

    A workbook that lacks GNPy's heading "Node Z" only resembles one, so it gets none of those defaults.
    """
    if not any(word(cell) == "nodez" for row in link_table.rows[:HEAD_ROWS] for cell in row.cells):
        _join_spans(parsed, sites.in_line)
        return
    parsed.direction = Direction.TWO_WAY
    unmeasured = [link for link in parsed.links if link.km is None]
    for link in unmeasured:
        link.km = _GNPY_SPAN_KM
    if unmeasured:
        lines = counted(len(unmeasured), "line")
        parsed.notes.append(f"Took {_GNPY_SPAN_KM:g} km for {lines} with no distance, as GNPy does.")
    _join_spans(parsed, sites.in_line + sites.untyped)


def _join_spans(parsed: ParsedNetwork, in_line: list[str]) -> None:
    """Light passes an amplifier or a splice untouched, so the two spans that meet there are one link."""
    links = dict(enumerate(parsed.links))
    at: dict[str, set[int]] = defaultdict(set)
    for index, link in links.items():
        at[link.a].add(index)
        at[link.b].add(index)
    with_traffic = {end for pair in parsed.demands.amounts for end in pair}
    joined = []
    for site in in_line:
        if len(at[site]) != 2 or site in with_traffic:
            continue
        kept, dropped = sorted(at[site])
        spans = [links[kept], links[dropped]]
        a, b = (span.b if span.a == site else span.a for span in spans)
        if len({a, b, site}) == 3:
            lengths = [span.km for span in spans if span.km is not None]
            km = sum(lengths) if len(lengths) == len(spans) else None
            links[kept] = ParsedLink(a, b, km, risk_groups=spans[0].risk_groups + spans[1].risk_groups)
            del links[dropped]
            at[b] = at[b] - {dropped} | {kept}
            joined.append(parsed.nodes.pop(site).name)
    if joined:
        parsed.links = list(links.values())
        parsed.notes.append(f"Joined the spans that meet at an amplifier or a splice: {listed(joined)}.")
