"""The optional fields of nodes and links as text: in a cell, in a GraphML attribute, or as the user types them."""

import re
from collections.abc import Iterable
from typing import Any

from wdmgui.formats.parsing.numbers import parse_amount, read_number, stated_number
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.fields import DEFAULT, OptionalField, ValueKind

NO_LIMIT = "no limit"
_UNLIMITED = (NO_LIMIT, "unlimited", "∞", "inf")
_YES = ("yes", "y", "true", "1", "x")
_NO = ("no", "n", "false", "0", "")
_LISTED_NAME = re.compile(r'\s*+(?:"((?:[^"]|"")*+)"\s*+(?=[;,|]|\Z)|([^;,|\n]++))')


def field_text(field: OptionalField, value: Any) -> str:
    """The text that `parse_field` turns back into the value. A field at its default has none."""
    if field.kind is ValueKind.NUMBER:
        return written(value)
    if field.kind is ValueKind.FLAG:
        return written_flag(value)
    if field.kind is ValueKind.NAMES:
        return written_names(value)
    return written_limit(value)


def parse_field(field: OptionalField, text: str) -> Any:
    """Raises InputError for text that the field cannot hold."""
    if not text.strip():
        return field.default
    if field.kind is ValueKind.NUMBER:
        return field.checked(_parse_field_number(field, text))
    if field.kind is ValueKind.FLAG:
        return parse_flag(text)
    if field.kind is ValueKind.NAMES:
        return parse_names(text)
    if field.kind is ValueKind.LIMIT:
        return parse_limit(text, f"the {field.label.lower()}")
    words = text.lower().replace(NO_LIMIT, "∞").replace(",", " ").replace(";", " ").split()
    counts = tuple(parse_limit(word, "a count") for word in words or [text])
    return counts if len(counts) > 1 else counts[0]


def _parse_field_number(field: OptionalField, text: str) -> float:
    """A label such as "Length (km)" names a unit, which may follow the number."""
    if field.least < 0:
        return parse_signed(text)
    what, _, unit = field.label.removesuffix(")").partition(" (")
    return parse_number(text, f"the {what.lower()}", unit)


def written(value: object) -> str:
    if value is None:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def written_flag(value: bool) -> str:
    return "yes" if value else ""


def written_limit(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join("∞" if count is None else str(count) for count in value)
    if value is None:
        return NO_LIMIT
    return "" if value == DEFAULT else str(value)


def written_names(names: Iterable[str], separator: str = ", ") -> str:
    """A name that holds a separator is put in quotes."""

    def quoted(name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    return separator.join(quoted(name) if re.search(r'[;,|"]|^[-–—−]+$', name) else name for name in names)


def parse_names(text: str) -> tuple[str, ...]:
    """Names between commas, semicolons, bars or line breaks. One in quotes may hold any of the first three."""
    names = (quoted.replace('""', '"') or bare for quoted, bare in _LISTED_NAME.findall(text))
    return tuple(name.strip() for name in names if name.strip())


def parse_flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in (*_YES, *_NO):
        raise InputError(f"type yes or no, not {checks.shown(text)}")
    return word in _YES


def parse_limit(text: str, what: str, least: int = 0) -> int | None:
    """A whole number, or None for an empty field or "no limit"."""
    text = text.strip().lower()
    if not text or text in _UNLIMITED:
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= least):
        raise InputError(f"{what} must be a whole number from {least} up, or “{NO_LIMIT}”; not {checks.shown(text)}")
    return int(text)


def parse_number(text: str, what: str, unit: str = "") -> float:
    """A number from 0 up, written as traffic may be, perhaps with `unit` after it."""
    text = text.strip().removesuffix(unit).strip()
    if found := read_number(text):
        checks.number(found.comma if found.point is None else found.point, what, 0, 1e100)
    return parse_amount(text)


def parse_signed(text: str) -> float:
    """A coordinate, in which a comma is always the decimal mark."""
    number = stated_number(text.replace("−", "-"))
    if number is None:
        raise InputError(f"{checks.shown(text)} is not a number")
    return number
