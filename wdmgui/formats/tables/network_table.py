"""A network in tables: telling a list of links from a matrix. A workbook may add sheets of nodes and of traffic."""

from collections.abc import Sequence

from wdmgui.formats.importing.model import Coordinates, Direction, ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.tables import headings, link_list, link_matrix
from wdmgui.formats.tables.conventions import with_hashed_names, with_labels_on_the_left
from wdmgui.formats.tables.details import read_settings
from wdmgui.formats.tables.list_layout import settled_layout
from wdmgui.formats.tables.node_list import NodeCollector, read_as_gnpy, read_nodes
from wdmgui.formats.tables.reading import LINK_ROLES, TableReading
from wdmgui.formats.tables.table import Table, WrongTableError
from wdmgui.formats.tables.traffic_table import TRAFFIC_SHEETS, read_demands
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import listed


def _sheet_named(tables: Sequence[Table], reading: TableReading, *titles: str) -> Table | None:
    if len(tables) == 1:
        return None  # the only sheet holds the links, whatever its name
    others = (table for table in tables if table.sheet != reading.asked.sheet)
    return next((table for table in others if headings.word(table.sheet or "") in titles), None)


def read_network(tables: Sequence[Table], reading: TableReading) -> ParsedNetwork:
    node_table = _sheet_named(tables, reading, "nodes", "sites")
    traffic_table = _sheet_named(tables, reading, *TRAFFIC_SHEETS)
    settings_table = _sheet_named(tables, reading, "settings")

    def read(table: Table, notes: list[str]) -> ParsedNetwork:
        parsed = ParsedNetwork(direction=Direction.UNSTATED, notes=notes)
        if table.exported:
            parsed.direction = Direction.TWO_WAY
            parsed.coordinates = Coordinates.CANVAS
        nodes = NodeCollector(parsed)
        if table.exported and settings_table:
            read_settings(settings_table, parsed)
        gnpy_sites = read_nodes(node_table, nodes) if node_table else None
        listed_nodes = len(parsed.nodes)
        _read_links(table, nodes, reading)
        unlisted = [node.name for node in list(parsed.nodes.values())[listed_nodes:]]
        if listed_nodes and unlisted:
            notes.append(f"Added {listed(unlisted)}, which the sheet of nodes does not list.")
        if nodes.respelt:
            notes.append(f"Read {listed(list(nodes.respelt))}.")
        if traffic_table:
            _read_traffic(traffic_table, parsed)
        if gnpy_sites:
            read_as_gnpy(parsed, gnpy_sites, table)
        return parsed

    candidates = [table for table in tables if table is not node_table and table is not traffic_table] or list(tables)
    notes: list[str] = []
    try:
        parsed = reading.first_that_fits(candidates, ("links", "edges", "topology"), read, notes)
    except link_list.ProseError:
        reading.table = None  # prose is no table, so there is nothing to preview
        raise
    parsed.notes = notes
    return parsed


def _read_traffic(table: Table, parsed: ParsedNetwork) -> None:
    keys = {node.name: key for key, node in parsed.nodes.items()}
    try:
        demands = read_demands(table, NodeNames(keys), parsed.traffic_notes, TableReading())
    except WrongTableError as error:
        raise InputError(str(error)) from None  # the links were found, so no other sheet is to be tried
    parsed.demands.unit = parsed.demands.unit or demands.unit
    parsed.demands.amounts = {(keys[a], keys[b]): amount for (a, b), amount in demands.amounts.items()}


def _read_links(table: Table, nodes: NodeCollector, reading: TableReading) -> None:
    asked, parsed = reading.asked, nodes.parsed
    table = with_hashed_names(table, parsed.notes)
    shape = asked.shape
    if not shape and (asked.columns or _has_list_header(table)):
        shape = "list"
    if shape != "list":
        turned = with_labels_on_the_left(table)
        if matrix := link_matrix.find_links(turned, asked.header_row, certain=shape is not None):
            reading.use(shape="matrix", header_row=matrix.above[-1].number if matrix.above else 0)
            reading.use(shape=link_matrix.read_matrix(turned, matrix, nodes, shape, parsed.notes))
            parsed.direction = Direction.ONE_WAY
            return
        if shape:
            reading.use(shape=shape)
            raise WrongTableError("there is no square matrix here, with as many entries in each row as there are rows")
    layout = settled_layout(table, reading, LINK_ROLES, link_list.guess_layout, parsed.notes)
    parsed.lists_nodes = bool(parsed.nodes)
    link_list.read_links(table, layout, nodes)
    if not parsed.lists_nodes:
        parsed.sort_nodes()


def _has_list_header(table: Table) -> bool:
    """The labels A, B and C of a matrix are none, and neither is a "From" beside them."""
    header = headings.find_header(table)
    if header is None or all(len(cell) < 2 for cell in header.row.cells):
        return False
    if table.exported and header.row.cells[0] == "Link":
        return True
    sides = {row.cells[row.filled[0]] for row in table.rows[header.position + 1 :][: limits.MOST_NODES]}
    return header.row.cells[header.target] not in sides


def refuse_too_many_nodes(beginning: Table) -> None:
    """Judge a long list by its beginning, so that the refusal is quick. Other faults may come from the cut."""
    try:
        read_network([beginning], TableReading())
    except InputError as error:
        if str(error).endswith(limits.TOO_MANY_NODES):
            raise
