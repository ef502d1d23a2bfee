"""Opening a file of any format: telling the format by the content, and handing it to the right reader."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from wdmgui.design.model import Project
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.formats import wdm
from wdmgui.formats.importing.assembly import assemble
from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import decode
from wdmgui.formats.parsing.json_text import parse_json
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.tree import Element
from wdmgui.formats.parsing.xml_text import parse_xml
from wdmgui.formats.tables import link_list
from wdmgui.formats.tables.delimited import read_delimited
from wdmgui.formats.tables.table import Table
from wdmgui.formats.tables.workbook import is_workbook, read_workbook
from wdmgui.formats.topologies import gml, gnpy, graphml, net2plan, sndlib
from wdmgui.network.checks import InputError, located

PATTERNS = ("*.wdm", "*.gml", "*.graphml", "*.xml", "*.n2p", "*.json", "*.csv", "*.tsv", "*.txt", "*.xlsx")
"""For a file dialog. A file's format is told by its content, whatever its ending."""

_JSON = re.compile(r'\s*+(?:(?://[^\n]*+|/\*.*?\*/)\s*+)?(?:\{|\[\s*+(?:[\[\]{"\d]|\Z))', re.S)
_XML = re.compile(r"\s*+<(?:\?xml|!|[\w:]+(?:\s|/?>(?:\s*+(?:<|\Z))))")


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


def open_file(path: str | os.PathLike[str]) -> Opened:
    """Raises InputError, naming the file, the place and the cause."""
    notes: list[str] = []
    with located(os.fspath(path)):
        kind, value = read_content(limits.read_bytes(path), NodeNames(), notes)
        if not isinstance(value, Project):
            parsed = link_list.read_link_list(value) if isinstance(value, list) else value
            parsed.name = parsed.name or Path(path).stem
            network = assemble(parsed)
            return Opened(Project(network), kind, (*notes, *parsed.notes))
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


def read_content(content: bytes, names: NodeNames, notes: list[str]) -> Content:
    """Detect the format and read the file. `names` are the nodes that it should name, if any are known."""
    if is_workbook(content):
        return Content("xlsx", read_workbook(content))
    text = decode(content, notes, names.ids)
    if structured := read_structured(text):
        return structured
    if not names.ids and len(text) > 2 * limits.MEGABYTE:
        link_list.refuse_too_many_nodes(read_delimited(text[: text.rfind("\n", 0, limits.MEGABYTE // 2) + 1], names))
    return Content("CSV", [read_delimited(text, names)])


def read_structured(text: str) -> Content | None:
    """Read JSON, XML, SNDlib or GML. Returns None for other text, which can only be a table."""
    if _JSON.match(text):
        document = parse_json(text)
        topology = gnpy.topology_in(document)
        if topology is not None and "format" not in document and "nodes" not in document:
            return Content("GNPy", gnpy.read_gnpy(topology))
        return Content("wdm", wdm.from_json(document))
    if _XML.match(text):
        return _from_xml(parse_xml(text))
    if sndlib.is_native(text):
        return Content("SNDlib", sndlib.read_native(text))
    return Content("GML", gml.read_gml(text)) if gml.is_gml(text) else None


def _from_xml(root: Element) -> Content:
    if root.tag == "graphml":
        return Content("GraphML", graphml.read_graphml(root))
    if root.each("networkStructure") or root.each("demands"):
        return Content("SNDlib", sndlib.read_xml(root))
    if net2plan.is_net2plan(root):
        return Content("Net2Plan", net2plan.read_net2plan(root))
    if "sndlib" in root.get("xmlns") and root.tag != "network":
        raise InputError(f"this is an SNDlib {root.tag} file, not a network; open the network file beside it")
    raise InputError(f"line {root.line}: this XML, <{root.tag[:40]}>, holds no GraphML, SNDlib or Net2Plan network")
