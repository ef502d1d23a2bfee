"""SNDlib networks and demand matrices, in the native format and in XML."""

import re
from collections.abc import Iterator

from wdmgui.formats.importing.model import Coordinates, Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.numbers import stated_amount, stated_number
from wdmgui.formats.parsing.tree import Element, read_each
from wdmgui.network.checks import InputError, shown

_SIGNATURE = re.compile(r"\s*+(?:#[^\n]*+\s*+)*+\?\s*SNDlib([^\n]*)", re.IGNORECASE)
_NODES_SECTION = re.compile(r"^[ \t]*NODES\s*\(\s*$", re.MULTILINE)
_TOKEN = re.compile(r"#[^\n]*|\n|[()]|[^\s()#]+")
_MULTIPLIED = "Multiplied each demand's value by its routing unit."
_UNITS = {"MBITPERSEC": "Mb/s", "GBITPERSEC": "Gb/s", "KBITPERSEC": "kb/s", "BITPERSEC": "b/s"}


def is_native(text: str) -> bool:
    return bool(_SIGNATURE.match(text) or _NODES_SECTION.search(text, 0, 20_000))


def read_native(text: str) -> ParsedNetwork:
    start = 0
    if signature := _SIGNATURE.match(text):
        start = signature.end()
        kind = re.search(r"type\s*:\s*(\w+)", signature[1], re.IGNORECASE)
        if kind and kind[1].lower() != "network":
            raise InputError(f"this is an SNDlib {kind[1]} file, not a network; open the network file beside it")
    parsed = ParsedNetwork(Coordinates.DOUBTFUL, Direction.UNSTATED)
    tokens = _Tokens(text, start)
    entries = {"NODES": _node, "LINKS": _link, "DEMANDS": _demand}
    try:
        while tokens.ahead:
            section = tokens.word("the name of a section")
            tokens.expect("(")
            if section.upper() == "META":
                unit = re.search(r"\bunit\s*=\s*(\w+)", " ".join(tokens.skip_list()))
                parsed.demands.unit = _UNITS.get(unit[1].upper(), "") if unit else ""
            elif entry := entries.get(section.upper()):
                while not tokens.accept(")"):
                    entry(tokens, parsed)
            else:
                tokens.skip_list()
    except InputError as error:
        raise InputError(f"line {tokens.line}: {error}") from None
    return parsed


class _Tokens:
    """The words and brackets of the native format, with one token of lookahead."""

    def __init__(self, text: str, start: int) -> None:
        self._tokens = _tokens(text, start)
        self.ahead, self._line_ahead = next(self._tokens)
        self.line = self._line_ahead
        """The line of the word last taken."""

    def take(self) -> str:
        if not self.ahead:
            raise InputError("the file is cut short: a ( is never closed")
        taken = self.ahead
        self.line = self._line_ahead
        self.ahead, self._line_ahead = next(self._tokens)
        return taken

    def accept(self, bracket: str) -> bool:
        if self.ahead != bracket:
            return False
        self.take()
        return True

    def expect(self, bracket: str) -> None:
        found = self.take()
        if found != bracket:
            raise InputError(f"expected {bracket}, not {shown(found)}")

    def word(self, what: str) -> str:
        found = self.take()
        if found in "()":
            raise InputError(f"expected {what}, not {found}")
        return found

    def pair(self, what: str) -> tuple[str, str]:
        self.expect("(")
        found = self.word(what), self.word(what)
        self.expect(")")
        return found

    def on_same_line(self) -> bool:
        return self._line_ahead == self.line and self.ahead not in "()"

    def skip_list(self) -> list[str]:
        """Pass over the rest of an open list, and return its first few words."""
        depth = 1
        tokens: list[str] = []
        while depth:
            word = self.take()
            if word == "(":
                depth += 1
            elif word == ")":
                depth -= 1
            if depth > limits.DEEPEST:
                raise InputError(limits.TOO_DEEP)
            if len(tokens) < 200:
                tokens.append(word)
        return tokens


def _tokens(text: str, start: int) -> Iterator[tuple[str, int]]:
    """Each word or bracket, with its line."""
    line = text.count("\n", 0, start) + 1
    for match in _TOKEN.finditer(text, start):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] != "#":
            yield token, line
    yield "", line


def _node(tokens: _Tokens, parsed: ParsedNetwork) -> None:
    name = tokens.word("the id of a node")
    point = None
    if tokens.accept("(") and not tokens.accept(")"):
        x, y = tokens.word("a coordinate"), tokens.word("a coordinate")
        tokens.expect(")")
        point = point_of(stated_number(x), stated_number(y))
        if point is None:
            raise InputError(f"the coordinates of node {shown(name)} are not numbers")
    parsed.add_node(name, ParsedNode(name, point))


def _link(tokens: _Tokens, parsed: ParsedNetwork) -> None:
    name = tokens.word("the id of a link")
    parsed.links.append(ParsedLink(*parsed.ends(*tokens.pair("a node"), "link"), id=name))
    for _ in range(4):  # capacity and costs, which are no lengths
        if tokens.on_same_line() or stated_number(tokens.ahead) is not None:
            tokens.take()
    if tokens.accept("("):
        tokens.skip_list()


def _demand(tokens: _Tokens, parsed: ParsedNetwork) -> None:
    tokens.word("the id of a demand")
    ends = parsed.ends(*tokens.pair("a node"), "demand")
    routing_unit = tokens.word("the routing unit")
    _add_demand(parsed, ends, routing_unit, stated_amount(tokens.word("the demand's value"), "the demand's value"))
    limit = tokens.word("the hop limit")
    if limit.upper() != "UNLIMITED" and stated_number(limit) is None:
        raise InputError(f"the hop limit must be a number or UNLIMITED, not {shown(limit)}")


def _add_demand(parsed: ParsedNetwork, ends: tuple[str, str], routing_unit: str, value: float) -> None:
    """A demand's value counts routing units."""
    factor = stated_amount(routing_unit, "the routing unit") or 1.0
    if factor != 1 and _MULTIPLIED not in parsed.traffic_notes:
        parsed.traffic_notes.append(_MULTIPLIED)
    parsed.demands.add(*ends, factor * value)


def read_xml(root: Element) -> ParsedNetwork:
    lists = root.each("networkStructure", "nodes")
    pixels = any(nodes.get("coordinatesType") == "pixel" for nodes in lists)
    parsed = ParsedNetwork(Coordinates.Y_DOWN if pixels else Coordinates.DOUBTFUL, Direction.UNSTATED)
    parsed.demands.unit = _UNITS.get(root.text_of("meta", "unit").upper(), "")

    def node(element: Element) -> None:
        point = point_of(*(stated_number(element.text_of("coordinates", axis)) for axis in "xy"))
        parsed.add_node(element.get("id"), ParsedNode(element.get("id"), point))

    def ends(element: Element) -> tuple[str, str]:
        source = element.text_of("source")
        target = element.text_of("target")
        if not lists:  # a bare demand matrix lists no nodes
            for name in (source, target):
                if name and name not in parsed.nodes:
                    parsed.add_node(name, ParsedNode(name))
        return parsed.ends(source, target, element.tag)

    def demand(element: Element) -> None:
        value = stated_amount(element.text_of("demandValue") or None, "demandValue")
        _add_demand(parsed, ends(element), element.text_of("routingUnit") or "1", value)

    read_each(root.each("networkStructure", "nodes", "node"), node)
    links = root.each("networkStructure", "links", "link")
    read_each(links, lambda link: parsed.links.append(ParsedLink(*ends(link), id=link.get("id"))))
    read_each(root.each("demands", "demand"), demand)
    return parsed
