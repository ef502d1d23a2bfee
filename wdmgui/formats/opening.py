"""Opening a file of any format: telling the format by the content, and handing it to the right reader."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from wdmgui.design.model import Project
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.formats import wdm
from wdmgui.formats.importing.assembly import assemble
from wdmgui.formats.importing.model import Direction, ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import decode
from wdmgui.formats.parsing.json_text import parse_json
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.other_kinds import refuse_other_text
from wdmgui.formats.parsing.tree import Element
from wdmgui.formats.parsing.xml_text import parse_xml
from wdmgui.formats.tables import network_table
from wdmgui.formats.tables.delimited import read_delimited
from wdmgui.formats.tables.reading import TableOptions, TableReading
from wdmgui.formats.tables.table import Table, json_table
from wdmgui.formats.tables.workbook import is_workbook, read_workbook
from wdmgui.formats.topologies import dot, edge_list, gml, gnpy, graphml, net2plan, node_link, pajek, sndlib
from wdmgui.network.checks import InputError, located, shown
from wdmgui.network.phrases import listed

_ENDINGS = "wdm gml graphml gexf xml n2p json dot gv net edgelist csv tsv txt dat xlsx xls"
PATTERNS = tuple(f"*.{ending}" for ending in _ENDINGS.split())
"""For a file dialog. A file's format is told by its content, whatever its ending."""

_JSON = re.compile(r'\s*+(?:(?://[^\n]*+|/\*.*?\*/)\s*+)?(?:\{|\[\s*+(?:[\[\]{"\d]|\Z))', re.S)
_XML = re.compile(r"\s*+<(?:\?xml|!|[\w:]+(?:\s|/?>(?:\s*+(?:<|\Z))))")
_OTHER_JSON = {
    "Edfa": "GNPy's library of equipment",
    "path-request": "GNPy's requests for service",
    "features": "GeoJSON",
    "nbformat": "a Jupyter notebook",
}
_OTHER_XML = {
    "html": "a web page",
    "svg": "an SVG drawing",
    "kml": "a KML map",
    "mxfile": "a draw.io diagram",
    "workbook": "an Excel 2003 XML sheet, which Excel can save as .xlsx",
}


@dataclass(frozen=True)
class Opened:
    """A file that was opened: its project, whose design if any is verified, and what to tell the user."""

    project: Project
    format: str
    """"wdm" for our own files; anything else is an import, which saving must never overwrite."""
    notes: tuple[str, ...] = ()
    """What was merged, dropped or guessed, a short sentence each."""
    rejected_design: InvalidDesignError | None = None
    """Why the file's design was left out of `project`."""
    traffic_notes: tuple[str, ...] = ()
    """Those of the notes that are about the traffic."""


def open_file(path: str | os.PathLike[str], reading: TableReading | None = None) -> Opened:
    """Raises InputError, naming the file, the place and the cause. `reading` steers and records a table's reading."""
    notes: list[str] = []
    reading = reading or TableReading()
    with located(os.fspath(path)):
        kind, value = read_content(limits.read_bytes(path), NodeNames(), notes, reading)
        if not isinstance(value, Project):
            parsed = network_table.read_network(value, reading) if isinstance(value, list) else value
            parsed.name = parsed.name or Path(path).stem
            if reading.asked.direction and reading.used.shape in (None, "list"):
                parsed.direction = Direction.ONE_WAY if reading.asked.direction == "one-way" else Direction.TWO_WAY
            network = assemble(parsed)
            about_traffic = tuple(parsed.traffic_notes)
            return Opened(Project(network), kind, (*notes, *parsed.notes, *about_traffic), traffic_notes=about_traffic)
    try:
        if value.design:
            verify(value.network, value.design)
    except InvalidDesignError as error:
        return Opened(Project(value.network), kind, tuple(notes), rejected_design=error)
    return Opened(value, kind, tuple(notes))


def load(path: str | os.PathLike[str]) -> Project:
    """Read a .wdm file, or import any other format that the window opens.

    Raises InputError for a file that cannot be read, and InvalidDesignError for a saved design that breaks a rule.
    """
    opened = open_file(path)
    if opened.rejected_design:
        raise opened.rejected_design
    return opened.project


class Content(NamedTuple):
    """The name of a file's format, and what its reader made of it. A project's design is not yet verified."""

    format: str
    value: Project | ParsedNetwork | list[Table]


def read_content(content: bytes, names: NodeNames, notes: list[str], reading: TableReading) -> Content:
    """Detect the format and read the file. `names` are the nodes that it should name, if any are known."""
    asked = reading.asked
    if is_workbook(content):
        tables = read_workbook(content)
        reading.sheets = tuple(table.sheet or "" for table in tables)
        return Content("Excel", tables)
    text, encoding = decode(content, notes, names.ids, asked.encoding)
    reading.use(encoding=encoding)
    if structured := read_structured(text):
        if not isinstance(structured.value, list) and replace(asked, encoding=None, direction=None) != TableOptions():
            raise InputError(f"this is a {structured.format} file, so the options for tables do not apply")
        return structured
    if asked == TableOptions():
        refuse_other_text(text)
        if not names.ids and len(text) > 2 * limits.MEGABYTE:
            beginning = text[: text.rfind("\n", 0, limits.MEGABYTE // 2) + 1]
            network_table.refuse_too_many_nodes(read_delimited(beginning, names))
    return Content("CSV", [read_delimited(text, names, asked.separator)])


def read_structured(text: str) -> Content | None:
    """Read any format but a table in plain text, for which it returns None."""
    if _JSON.match(text):
        return _from_json(parse_json(text))
    if _XML.match(text):
        return _from_xml(parse_xml(text))
    for kind, recognises, read in (
        ("dot", dot.is_dot, dot.read_dot),  # before GML, whose "graph [" it may hold
        ("SNDlib", sndlib.is_native, sndlib.read_native),
        ("GML", gml.is_gml, gml.read_gml),
        ("Pajek", pajek.is_pajek, pajek.read_pajek),
        ("networkx edge list", edge_list.is_edge_list, edge_list.read_edge_list),
    ):
        if recognises(text):
            return Content(kind, read(text))
    return None


def _kind_of_other_json(record: dict[str, Any]) -> str:
    for key, kind in _OTHER_JSON.items():
        if key in record:
            return kind
    if record:
        return f"JSON with the keys {listed([shown(key) for key in record])}"
    return "other JSON"


def _from_json(document: Any) -> Content:
    record = document if isinstance(document, dict) else {}
    # One of our files that has lost its "format" must not open as an import, without its settings and design.
    looks_like_ours = "version" in record and ("settings" in record or "design" in record)
    if record.get("format") == "wdmgui" or looks_like_ours:
        return Content("wdm", wdm.from_json(document))
    topology = gnpy.topology_in(document)
    if topology and "nodes" not in record:
        return Content("GNPy", gnpy.read_gnpy(topology))
    if table := json_table(document):
        return Content("JSON", [table])
    if parsed := node_link.read_json(document):
        return Content("JSON", parsed)
    kind = _kind_of_other_json(record)
    raise InputError(f"this is not a wdmgui file, and has no links with a source and a target: it seems to be {kind}")


def _from_xml(root: Element) -> Content:
    if root.tag == "graphml":
        return Content("GraphML", graphml.read_graphml(root))
    if root.each("networkStructure") or (root.each("demands") and not root.each("links")):
        return Content("SNDlib", sndlib.read_xml(root))
    if net2plan.is_net2plan(root):
        return Content("Net2Plan", net2plan.read_net2plan(root))
    if "sndlib" in root.get("xmlns") and root.tag != "network":
        raise InputError(f"this is an SNDlib {root.tag} file, not a network; open the network file beside it")
    if parsed := node_link.read_xml(root):
        return Content("XML", parsed)
    kind = _OTHER_XML.get(root.tag.lower(), f"XML about <{root.tag[:40]}>")
    raise InputError(f"line {root.line}: this seems to be {kind}, and has no links with a source and a target")
