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


def is_pajek(text: str) -> bool:
    return bool(_VERTICES.search(text, 0, 20_000))


def read_pajek(text: str) -> ParsedNetwork:
    parsed, section, row = ParsedNetwork(direction=Direction.UNSTATED), "", 0
    for number, line in enumerate(lines_of(text), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or words[0].startswith(("%", "#")):
            continue
        try:
            if words[0].startswith("*"):
                section, row = words[0].lower(), 0
                if parsed.nodes and section not in _LINK_SECTIONS:
                    parsed.notes.append(f"Skipped the rest of the file, from {shown(words[0])} on line {number}.")
                    break
                _start_section(parsed, section, words[1:])
            elif section == "*vertices":
                _read_vertex(parsed, words)
            elif section in _LINK_SECTIONS:
                row += 1
                parsed.links += _links(parsed, section, row, words)
                limits.check_link_count(len(parsed.links))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return parsed


def _start_section(parsed: ParsedNetwork, section: str, words: list[str]) -> None:
    if section == "*network":
        parsed.name = " ".join(words)
    elif section == "*vertices":
        if len(words) > 1 and words[1].isdecimal() and words[1] != "0":
            parsed.notes.append("The network has two modes; both kinds of vertex became nodes.")
        for key in map(str, range(1, 1 + int(stated_amount(words[0] if words else None, "the number of vertices")))):
            parsed.add_node(key, ParsedNode(key))
    elif section.startswith(("*arcs", "*matrix")):
        parsed.direction = Direction.ONE_WAY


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
