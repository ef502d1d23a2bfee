"""Telling a file's format by its content, and handing it to the right reader."""

import re
from typing import NamedTuple

from wdmgui.design.model import Project
from wdmgui.formats import wdm
from wdmgui.formats.parsed_network import ParsedNetwork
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
from wdmgui.network.checks import InputError

_JSON = re.compile(r'\s*+(?:(?://[^\n]*+|/\*.*?\*/)\s*+)?(?:\{|\[\s*+(?:[\[\]{"\d]|\Z))', re.S)
_XML = re.compile(r"\s*+<(?:\?xml|!|[\w:]+(?:\s|/?>(?:\s*+(?:<|\Z))))")


class Content(NamedTuple):
    format: str
    value: Project | ParsedNetwork | list[Table]
    """A project's design is not yet verified."""


def read_content(content: bytes, names: NodeNames, notes: list[str]) -> Content:
    """`names` are the nodes that the file is expected to speak of, if any are known."""
    if is_workbook(content):
        return Content("xlsx", read_workbook(content))
    text = decode(content, notes, names.ids)
    if structured := read_structured(text):
        return structured
    if not names.ids and len(text) > 2 * limits.MEGABYTE:
        link_list.refuse_too_many_nodes(read_delimited(text[: text.rfind("\n", 0, limits.MEGABYTE // 2) + 1], names))
    return Content("CSV", [read_delimited(text, names)])


def read_structured(text: str) -> Content | None:
    """None for text that can only be a table."""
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
