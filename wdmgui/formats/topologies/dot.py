"""Graphviz's dot language. networkx reads it only through pydot, which is far too slow, or a compiled Graphviz."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise, product

from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import line_at
from wdmgui.formats.parsing.numbers import read_number
from wdmgui.formats.topologies.attributes import GraphReader
from wdmgui.network.checks import InputError, shown

_SPACE = r"(?:\s++|//[^\n]*+|\#[^\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_QUOTED = r'(?:[^"\\]++|\\.)*+'
_BARE = r"-?(?:[\w.]|[^\x00-\x7f\s])++"  # Graphviz takes any character outside ASCII for a letter
_NAME = rf'(?:"{_QUOTED}"|<[^<>]*+>|(?:{_BARE})++)'
_START = re.compile(rf"{_SPACE}(?:strict\b{_SPACE})?(?:di)?graph\b{_SPACE}(?:{_NAME}{_SPACE})?\{{", re.I | re.S)
_TOKEN = re.compile(
    rf'{_SPACE}(?:(--|->|[{{}}\[\]=;,:+])|"({_QUOTED})"|<((?:[^<>]++|<[^<>]*+>)*+)>|({_BARE})|(.)|\Z)', re.S
)
_ENTITY = re.compile(r"&#?\w{1,30};")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_MOST_ATTRIBUTES = 100
_Values = dict[str, str]
_Edge = tuple[str, str, _Values, int]
"""Its two ends, its attributes and its position in the text."""


def is_dot(text: str) -> bool:
    return bool(_START.match(text, 0, 20_000))


def read_dot(text: str) -> ParsedNetwork:
    parser = _Parser(text)
    try:
        strict, directed = parser.accept("strict"), parser.accept("digraph")
        parser.accept("graph")
        name = parser.name() if parser.kind == "name" else ""
        parser.block({}, {}, 1)
    except InputError as error:
        raise InputError(f"line {line_at(text, parser.position)}: {error}") from None
    reader = GraphReader({"name": "" if name == "G" else name}, directed or None, y_upward=True)
    for key, values in parser.nodes.items():
        label = re.sub(r"\\[nlr]", " ", values.get("label", "").replace("\\N", key))
        reader.add_node(key, values | {"label": label})
    for a, b, values, position in _merged(parser.edges, directed) if strict else parser.edges:
        try:
            reader.add_edge(a, b, _with_length(values))
        except InputError as error:
            raise InputError(f"line {line_at(text, position)}: {error}") from None
    parsed = reader.finished(graphs_in_file=1 if parser.kind == "end" else 2)
    parsed.sort_nodes()
    return parsed


def _merged(edges: list[_Edge], directed: bool) -> list[_Edge]:
    """A strict graph has one edge for each pair of nodes. Stating it again adds to its attributes."""
    by_pair: dict[object, _Edge] = {}
    for a, b, values, position in edges:
        pair = (a, b) if directed else frozenset((a, b))
        first_a, first_b, earlier, _ = by_pair.get(pair, (a, b, {}, position))
        by_pair[pair] = (first_a, first_b, earlier | values, position)
    return list(by_pair.values())


def _with_length(values: _Values) -> _Values:
    """`len` is a wish for the drawing, so like a number in the label it is only a weight. "80 km" is a length."""
    values = dict(values)
    label = read_number(values.get("label", ""))
    drawn = values.pop("len", "")
    if label and label.unit.lower() == "km":
        values.setdefault("km", values["label"])
    elif label and not label.unit:
        values.setdefault("weight", str(label.point or label.comma))
    return {"weight": drawn} | values


class _Parser:
    """Gathers the nodes and edges, with one token of lookahead. A token's kind is "name", "end" or its own text."""

    def __init__(self, text: str) -> None:
        self.nodes: dict[str, _Values] = {}
        self.edges: list[_Edge] = []
        self._tokens = _tokens(text)
        self.kind, self._text, self.position = next(self._tokens)

    def accept(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self.kind, self._text, self.position = next(self._tokens)
        return found

    def _expect(self, kind: str) -> None:
        if self.kind == "end":
            raise InputError("the file is cut short: a { or [ is never closed")
        if not self.accept(kind):
            wanted = "a name" if kind == "name" else kind
            raise InputError(f"expected {wanted}, not {shown(self._text)}")

    def name(self) -> str:
        parts: list[str] = []
        while not parts or self.accept("+"):
            parts.append(self._text)
            self._expect("name")
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), "".join(parts))

    def block(self, node_defaults: _Values, edge_defaults: _Values, depth: int) -> list[str]:
        """Read the statements between braces, and return the nodes that they name."""
        if depth > limits.DEEPEST:
            raise InputError(limits.TOO_DEEP)
        self._expect("{")
        named: dict[str, None] = {}
        while not self.accept("}"):
            if self.accept("node"):
                node_defaults = self._attributes(node_defaults)
            elif self.accept("edge"):
                edge_defaults = self._attributes(edge_defaults)
            elif self.accept("graph"):
                self._attributes({})
            elif not self.accept(";"):
                named.update(dict.fromkeys(self._nodes_or_edges(node_defaults, edge_defaults, depth)))
        return list(named)

    def _nodes_or_edges(self, node_defaults: _Values, edge_defaults: _Values, depth: int) -> list[str]:
        """Read a statement about nodes, or a chain of edges. Returns the nodes that it names."""
        position = self.position
        chain = [self._end(node_defaults, edge_defaults, depth)]
        while self.accept("--") or self.accept("->"):
            chain.append(self._end(node_defaults, edge_defaults, depth))
        values = self._attributes(edge_defaults if len(chain) > 1 else {})
        if len(chain) == 1 and values:
            for node in chain[0]:
                self.nodes[node] = dict(list((self.nodes[node] | values).items())[:_MOST_ATTRIBUTES])
        if "invis" not in values.get("style", ""):
            for sources, targets in pairwise(chain):
                limits.check_link_count(len(self.edges) + len(sources) * len(targets))
                self.edges += ((a, b, values, position) for a, b in product(sources, targets))
        return [node for end in chain for node in end]

    def _end(self, node_defaults: _Values, edge_defaults: _Values, depth: int) -> list[str]:
        """The nodes at one end of an edge: one, several with commas, or a subgraph. A graph's attribute has none."""
        if self.accept("subgraph") or self.kind == "{":
            self.accept("name")
            return self.block(node_defaults, edge_defaults, depth + 1)
        nodes: list[str] = []
        while not nodes or self.accept(","):
            nodes.append(self.name())
            if self.accept("="):
                self.name()
                return []
            while self.accept(":"):  # a port
                self.name()
            self.nodes.setdefault(nodes[-1], node_defaults)
            limits.check_node_count(len(self.nodes))
        return nodes

    def _attributes(self, defaults: _Values) -> _Values:
        values = dict(defaults) if self.kind == "[" else defaults
        while self.accept("["):
            while not self.accept("]"):
                key = self.name().lower()
                value = self.name() if self.accept("=") else ""
                if key in values or len(values) < _MOST_ATTRIBUTES:
                    values[key] = value
                if not self.accept(","):
                    self.accept(";")
        return values


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """(kind, text, position) for each token."""
    for token in _TOKEN.finditer(text):
        sign, quoted, markup, bare, stray = token.groups()
        position = token.start(token.lastindex or 0)
        if quoted is not None:
            yield "name", quoted.replace('\\"', '"').replace("\\\n", ""), position
        elif markup is not None:
            yield "name", re.sub(r"<[^<>]*>", " ", markup), position
        elif bare:
            yield bare.lower() if bare.lower() in _KEYWORDS else "name", bare, position
        else:
            yield sign or stray or "end", sign or stray, position
