"""Parsing JSON strictly: a repeated key is an error, and nesting has a limit."""

import json
import re
from typing import Any

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import line_at
from wdmgui.network.checks import InputError, shown

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_STRUCTURE = re.compile(rf"({_STRING})(\s*+:)?|[\[\]{{}}]", re.S)


class _RepeatedKeyError(Exception):
    pass


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {_cause(error)}") from None
    except (_RepeatedKeyError, RecursionError):
        raise _first_fault(text) from None
    if _too_deep(document):
        raise _first_fault(text)
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise _RepeatedKeyError
    return record


def _integer(digits: str) -> float:
    """Python refuses to convert very long integers. As floats, they reach the check that can name their place."""
    return int(digits) if len(digits) < 20 else float(digits)


def _too_deep(document: Any) -> bool:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(limits.DEEPEST):
        inner = (outer.values() if isinstance(outer, dict) else outer for outer in level)
        level = [item for items in inner for item in items if type(item) in (dict, list)]
    return bool(level)


def _cause(error: json.JSONDecodeError) -> str:
    before = error.doc[max(0, error.pos - 200) : error.pos].rstrip()
    after = error.doc[error.pos :].lstrip()
    if not after or error.msg.startswith("Unterminated"):
        return "the file is cut short"
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "there is a comma after the last item"
    if after.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if after[0] in "“”„‘’'":
        return 'text must be in straight double quotes (")'
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


def _first_fault(text: str) -> InputError:
    """Where a key is repeated or the nesting is too deep, which the parser does not tell."""
    keys: list[set[str]] = []
    for token in _STRUCTURE.finditer(text):
        cause = ""
        if token[2]:
            key = json.loads(token[1])
            cause = f"the key {shown(key)} is given twice" if key in keys[-1] else ""
            keys[-1].add(key)
        elif token[0] in ("[", "{"):
            keys.append(set())
            cause = limits.TOO_DEEP if len(keys) > limits.DEEPEST else ""
        elif not token[1]:
            keys.pop()
        if cause:
            return InputError(f"line {line_at(text, token.start())}: {cause}")
    return InputError(limits.TOO_DEEP)
