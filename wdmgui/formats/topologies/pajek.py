"""Pajek's .net files. The reader of networkx knows neither lists of neighbours nor vertices without a line."""

import re
from collections.abc import Iterator

from wdmgui.formats.importing.model import Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import lines_of
from wdmgui.formats.parsing.numbers import stated_amount, stated_number
from wdmgui.formats.tables.headings import km_per_unit
from wdmgui.network.checks import InputError, shown

_VERTICES = re.compile(r"^[ \t]*+\*vertices\b", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r'"([^"]*+)"|(\S++)')
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_ABOUT_VERTICES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def is_pajek(text: str) -> bool:
    return bool(_VERTICES.search(text, 0, 20_000))


def read_pajek(text: str) -> ParsedNetwork:
    reader = _Reader()
    parsed = reader.parsed
    for number, line in enumerate(lines_of(text), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if parsed.nodes and words[0].startswith("*") and words[0].lower() not in _LINK_SECTIONS:
            parsed.notes.append(f"Skipped the rest of the file, from {shown(words[0])} on line {number}.")
            break
        try:
            reader.read_line(words)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return parsed


class _Reader:
    """Reads the first network of a file, line by line. A project file may have partitions and vectors before it."""

    def __init__(self) -> None:
        self.parsed = ParsedNetwork(direction=Direction.UNSTATED)
        self._section = ""
        self._rows = 0
        self._described: set[str] = set()

    def read_line(self, words: list[str]) -> None:
        if words[0].startswith("*"):
            self._start_section(words[0].lower(), words[1:])
        elif self._section == "*vertices":
            if words[0] in self._described:
                raise InputError(f"vertex {words[0]} is listed twice")
            self._described.add(words[0])
            _read_vertex(self.parsed, words)
        elif self._section in _LINK_SECTIONS:
            self._rows += 1
            self._add_links(list(_links(self.parsed, self._section, self._rows, words)))

    def _start_section(self, section: str, words: list[str]) -> None:
        if section == "*vertices" and self._section in _ABOUT_VERTICES:
            self._section = "values"  # one for each vertex, which are not read
            return
        self._section = section
        self._rows = 0
        if section == "*network":
            self.parsed.name = " ".join(words)
        elif section == "*vertices":
            if len(words) > 1 and words[1].isdecimal() and words[1] != "0":
                self.parsed.notes.append("The network has two modes; both kinds of vertex became nodes.")
            count = int(stated_amount(words[0] if words else None, "the number of vertices"))
            for key in map(str, range(1, count + 1)):
                self.parsed.add_node(key, ParsedNode(key))

    def _add_links(self, links: list[ParsedLink]) -> None:
        """Once a file has an arc, each of its edges is a cable of its own, and never the reverse of another."""
        if links and not self._section.startswith("*edges") and self.parsed.direction is not Direction.ONE_WAY:
            self.parsed.direction = Direction.ONE_WAY
            for edge in self.parsed.links:
                edge.two_way = True
        for link in links:
            link.two_way = self._section.startswith("*edges") and self.parsed.direction is Direction.ONE_WAY
        self.parsed.links += links
        limits.check_link_count(len(self.parsed.links))


def _read_vertex(parsed: ParsedNetwork, words: list[str]) -> None:
    if words[0] not in parsed.nodes:
        raise InputError(f"vertices are numbered from 1 to {len(parsed.nodes)}, and this is {shown(words[0])}")
    name, x, y = [*words[1:], "", "", ""][:3]
    parsed.nodes[words[0]] = ParsedNode(name, point_of(stated_number(x), stated_number(y)))


def _links(parsed: ParsedNetwork, section: str, row: int, words: list[str]) -> Iterator[ParsedLink]:
    if section == "*matrix":
        if len(words) != len(parsed.nodes):
            raise InputError(f"the row has {len(words)} entries, for {len(parsed.nodes)} vertices")
        for column, entry in enumerate(words, 1):
            if weight := stated_amount(entry, "the entry"):
                yield ParsedLink(*parsed.ends(str(row), str(column), "link"), weight=weight)
    elif section.endswith("list"):
        yield from (ParsedLink(*parsed.ends(words[0], other, "link")) for other in words[1:])
    else:
        a, b, value = [*words, "", ""][:3]
        named = zip(words[3::2], words[4::2], strict=False)  # networkx adds other attributes as name and value
        km = next((stated_amount(text, name) * km_per_unit(name) for name, text in named if km_per_unit(name)), None)
        yield ParsedLink(*parsed.ends(a, b, "link"), km, weight=stated_number(value))
