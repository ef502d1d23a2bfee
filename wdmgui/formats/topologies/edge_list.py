"""The edge list that networkx writes by default: two nodes and a Python dictionary on each line.

The reader of networkx evaluates the dictionary, and splits a name with a space in it without a word.
"""

import re
from typing import Any

from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing.decoding import lines_of
from wdmgui.formats.topologies.attributes import GraphReader
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted

_START = re.compile(r"\s*+(?:#[^\n]*+\s*+)*+[^\n{]++\{(?:\}|['\"][^\n]*\})[ \t]*+(?:\n|\Z)")
_STRING = r"""'[^']*+'|"[^"]*+\""""
_ITEM = re.compile(rf"({_STRING})\s*+:\s*+(?:np\.\w++\()?({_STRING}|[\[({{][^\])}}]*+|[^,)}}]*+)")
_HASHED_TARGET = re.compile(r"[ \t,;|](#[^\s,;|#]++)[ \t,;|]\{")
_NAME = re.compile(r"\([^()]*+\)|\S++")


def is_edge_list(text: str) -> bool:
    return bool(_START.match(text, 0, 20_000))


def read_edge_list(text: str) -> ParsedNetwork:
    reader = GraphReader({}, directed=None)
    hashed = set(_HASHED_TARGET.findall(text))
    skipped = 0
    for number, line in enumerate(lines_of(text), 1):
        names, brace, rest = line.strip().partition("{")
        if not (names or brace) or (names.startswith("#") and (not brace or names[1:2].isspace())):
            continue
        try:
            if brace and not rest.endswith("}"):
                raise InputError("the { is never closed")
            ends = _ends(names)
            if names.startswith("#") and ends[0] not in hashed:
                skipped += 1
                continue
            for end in ends:
                reader.mention(end)
            reader.add_edge(*ends, {key[1:-1].lower(): _value(value) for key, value in _ITEM.findall(rest)})
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    parsed = reader.finished()
    if skipped:
        parsed.notes.append(f"Skipped {counted(skipped, 'link')} marked with # as a comment.")
    return parsed


def _ends(names: str) -> tuple[str, str]:
    separator = names[-1:]
    ends = names[:-1].split(separator) if separator in ("\t", ",", ";", "|") else _NAME.findall(names)
    if len(ends) != 2:
        raise InputError(f"{shown(names.strip())} is not two names; write names that hold spaces with delimiter=','")
    return ends[0].strip(), ends[1].strip()


def _value(text: str) -> Any:
    if text.startswith(("[", "(", "{")):
        return [item.strip("'\"") for item in re.findall(rf"{_STRING}|[^\s,]+", text[1:])]
    return None if text == "None" else text.strip("'\" ")
