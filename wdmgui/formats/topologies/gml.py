"""GML, as the Topology Zoo, networkx, yEd and Gephi write it. The reader of networkx refuses most of the Zoo."""

import html
import re
from typing import Any

from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.tree import Element, read_each
from wdmgui.formats.topologies.attributes import GraphReader
from wdmgui.network.checks import InputError, shown

_SPACE = r"(?:\s++|#[^\n]*+)*+"
# A quotation mark ends a string only before a space or a bracket, since some writers do not escape those inside.
_VALUE = r'(\[)|"((?:[^"\\]++|\\"(?![ \t]*+\n)|\\|"(?![\s\]]|\Z))*+)"|([^\s\[\]"]++)'
_ITEM = re.compile(rf'{_SPACE}(?:(\])|([^\s\[\]"]++){_SPACE}(?:{_VALUE})|\Z)')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_ENTITY = re.compile(r"&#?\w{1,30};")
_START = re.compile(r"(?:^|\s)graph\s*\[", re.IGNORECASE)
_NEXT_TOKEN = re.compile(_SPACE)


def is_gml(text: str) -> bool:
    return bool(_START.search(text, 0, 20_000))


def read_gml(text: str) -> ParsedNetwork:
    top = _Parser(text).parse()
    graphs = top.each("graph")
    if not graphs:
        raise InputError("there is no graph [ … ] at the top level")
    graph = graphs[0]
    directed = graph.get("directed").lower() in ("1", "true")
    reader = GraphReader(graph.attributes, directed, y_upward="gephi" in top.get("creator").lower())
    edges = graph.each("edge")
    linked = {edge.get(end) for edge in edges for end in ("source", "target")}
    nodes = [node for node in graph.each("node") if not _is_unlinked_group(node, linked)]
    read_each(nodes, lambda node: reader.add_node(node.get("id") or node.get("label"), _values(node)))
    read_each(edges, lambda edge: reader.add_edge(edge.get("source"), edge.get("target"), _values(edge)))
    return reader.finished(len(graphs))


def _is_unlinked_group(node: Element, linked: set[str]) -> bool:
    """yEd writes a frame round other nodes as a node. It counts as one only if an edge ends at it."""
    return node.get("isgroup") == "1" and node.get("id") not in linked


def _values(element: Element) -> dict[str, Any]:
    values: dict[str, Any] = dict(element.attributes)
    identifying = ("id",) if element.tag == "node" else ("source", "target")
    for child in element.children:
        if child.tag in identifying:
            raise InputError(f"{child.tag} is given twice")
        if child.tag == "graphics":
            for place in (child, *child.each("center")):
                values |= {axis: place.get(axis) for axis in "xy" if place.get(axis) and axis not in values}
        elif child.tag == "labelgraphics" and not values.get("label"):
            values["label"] = child.get("text")
    for key in ("pos", "risk_groups"):  # networkx writes a list by repeating its key
        if more := element.each(key):
            items = (element.get(key), *(item.text for item in more))
            values[key] = [item for item in items if item and item != "_networkx_list_start"]
    return values


class _Parser:
    """A key's first plain value is an attribute. Lists, and further values of a key, are children."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._open_lists = [Element("", {}, 1)]
        self._nodes = 0
        self._lowered_keys: dict[str, str] = {}
        self._line = 1
        self._lines_counted_to = 0

    def parse(self) -> Element:
        try:
            return self._read_items()
        except InputError as error:
            space = _NEXT_TOKEN.match(self._text, self._position)
            raise InputError(f"line {self._line_of(space.end() if space else self._position)}: {error}") from None

    def _read_items(self) -> Element:
        while item := _ITEM.match(self._text, self._position):
            closing, key, opening, string, bare = item.groups()
            if closing:
                self._close_list()
            elif key is None:
                return self._top_list()
            elif opening:
                self._open_list(self._checked(key), self._line_of(item.start(2)))
            else:
                self._add_value(self._checked(key), bare or _unescaped(string))
            self._position = item.end()
        raise InputError("expected a key and its value; the file may be cut short, or a quotation mark missing")

    def _line_of(self, position: int) -> int:
        """Positions are asked for in order, so each line is counted only once."""
        self._line += self._text.count("\n", self._lines_counted_to, position)
        self._lines_counted_to = position
        return self._line

    def _checked(self, key: str) -> str:
        if key not in self._lowered_keys:
            if not _KEY.fullmatch(key):
                raise InputError(f"expected a key, not {shown(key)}; a name with spaces needs quotes")
            self._lowered_keys[key] = key.lower()
        return self._lowered_keys[key]

    def _open_list(self, key: str, line: int) -> None:
        if len(self._open_lists) > limits.DEEPEST:
            raise InputError(limits.TOO_DEEP)
        parent = self._open_lists[-1]
        if key == "node" and parent.tag == "graph":
            self._nodes += 1
            limits.check_node_count(self._nodes)
        child = Element(key, {}, line)
        parent.children.append(child)
        self._open_lists.append(child)

    def _close_list(self) -> None:
        if len(self._open_lists) == 1:
            raise InputError("there is a ] with no [ before it")
        self._open_lists.pop()

    def _add_value(self, key: str, value: str) -> None:
        parent = self._open_lists[-1]
        if key in parent.attributes:
            parent.children.append(Element(key, {}, parent.line, value))
        else:
            parent.attributes[key] = value

    def _top_list(self) -> Element:
        if len(self._open_lists) > 1:
            raise InputError(f"the file is cut short: the [ on line {self._open_lists[-1].line} is never closed")
        return self._open_lists[0]


def _unescaped(string: str) -> str:
    if "\n" in string and re.search(r"\n\s*+(?:node|edge)\s*+\[", string[:2000]):
        raise InputError("a quotation mark is opened and not closed")
    string = string.replace('\\"', '"')
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), string) if "&" in string else string
