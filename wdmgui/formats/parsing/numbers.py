"""Numbers as people write them: with a decimal point or comma, thousands separators, and perhaps a unit."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from enum import Enum
from typing import NamedTuple

from wdmgui.formats.parsing.notes import Guess
from wdmgui.network import checks
from wdmgui.network.checks import InputError, shown

BLANKS = frozenset({"", "-", "--", "---", "–", "—", "−"})
RATE = r"(?:[kmgt]?(?:bit|b)(?:/s|ps)|[kmgt]bit|erl(?:angs?)?)"
KM_PER_UNIT = {"km": 1.0, "m": 0.001, "mi": 1.609344, "miles": 1.609344}

_LARGEST = 1e100
_LONGEST = 400
_PLAIN = re.compile(r"[0-9]{1,30}(\.[0-9]{1,30})?")
_WITH_UNIT = re.compile(rf"(.*?[0-9.]) ?({RATE}|km|miles|mi|m)", re.IGNORECASE)


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group} '’])\d{{3}}(?:(?P=group)\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_MARK_NAMES = {".": "point", ",": "comma"}


class DecimalHint(Enum):
    """Which decimal mark a kind of file suggests, for ambiguous numbers such as 1.250 and 1,250."""

    POINT = "always a point"
    """The point is the decimal mark, and a comma separates thousands."""
    POINT_IF_WRITTEN = "."
    """A point is the decimal mark; a comma could be either."""
    COMMA_IF_WRITTEN = ","
    UNKNOWN = ""
    CHOSEN_POINT = "point"
    """The user's word, which nothing overrules."""
    CHOSEN_COMMA = "comma"


class StoredNumber(str):
    """A number that a workbook stores as a number, so that its point is certain to be a decimal point."""

    __slots__ = ()


class ParsedNumber(NamedTuple):
    """What a text means if the decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""


class Numbers(NamedTuple):
    """The value of each cell that is not blank, by its text, and the unit written beside the numbers if any."""

    value: dict[str, float]
    unit: str


def read_number(text: str) -> ParsedNumber | None:
    """The value of `text` under each decimal mark, or None if it is no number under either."""
    if type(text) is StoredNumber:
        return ParsedNumber(float(text), float(text))
    if plain := _PLAIN.fullmatch(text):
        point = float(text)
        if plain[1] is None:
            return ParsedNumber(point, point)
        if len(plain[1]) != 4:
            return ParsedNumber(point, None)
    if len(text) > _LONGEST:
        return None
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    unit = ""
    if with_unit := _WITH_UNIT.fullmatch(text):
        text, unit = with_unit.groups()
    found = ParsedNumber(_value_with_mark(text, "."), _value_with_mark(text, ","), unit)
    return None if found.point is None and found.comma is None else found


def _value_with_mark(text: str, mark: str) -> float | None:
    if not _GRAMMARS[mark].fullmatch(text) or text.count(mark) > 1:
        return None
    return float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(mark, "."))


def is_number(text: str) -> bool:
    return read_number(text) is not None


def is_zero(cell: str) -> bool:
    found = read_number(cell)
    return found is not None and not (found.point or found.comma)


def is_text(cell: str) -> bool:
    return cell not in BLANKS and not is_number(cell)


def read_numbers(
    cells: Iterable[str], place_of: Callable[[str], str], hint: DecimalHint, notes: list[str], *, signed: bool = False
) -> Numbers:
    """The values of cells that belong together, so that 0,5 in one settles what 1,250 means in another.

    Where nothing settles it, the `hint` of this kind of file may. Otherwise the cell is refused, at `place_of(cell)`.
    """
    value: dict[str, float] = {}
    ambiguous: dict[str, tuple[float, float]] = {}
    marks: set[str] = set()
    units: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        if cell in BLANKS:
            continue
        found = read_number(cell)
        if found is None:
            raise InputError(f"{place_of(cell)}: {_not_a_number(cell)}")
        point, comma, unit = found
        if unit:
            units.setdefault(unit.lower(), cell)
        if point is None or comma is None:
            marks.add("," if point is None else ".")
        elif point != comma:
            ambiguous[cell] = point, comma
        value[cell] = (comma if point is None else point) or 0.0
        if fault := _out_of_range(value[cell], signed):
            raise InputError(f"{place_of(cell)}: {shown(cell)} {fault}")
    if len(units) > 1:
        first, second = list(units.values())[:2]
        raise InputError(f"{place_of(second)}: {shown(second)} is in another unit than {shown(first)}; use one unit")
    if ambiguous:
        is_open = not marks and hint not in (DecimalHint.CHOSEN_POINT, DecimalHint.CHOSEN_COMMA)
        mark = _likely_mark(ambiguous, value, hint, notes) if is_open else _certain_mark(hint, marks)
        value |= _settled(ambiguous, mark, place_of)
    with_unit = read_number(next(iter(units.values()), ""))
    return Numbers(value, with_unit.unit if with_unit else "")


def _settled(ambiguous: dict[str, tuple[float, float]], mark: str, place_of: Callable[[str], str]) -> dict[str, float]:
    """The value of each ambiguous cell under this decimal mark. With no mark, the first such cell is refused."""
    if not mark:
        cell = next(iter(ambiguous))
        raise InputError(f"{place_of(cell)}: {_ambiguity_text(cell, *ambiguous[cell])}")
    return {cell: point if mark == "." else comma for cell, (point, comma) in ambiguous.items()}


def _out_of_range(number: float, signed: bool) -> str:
    if number < 0 and not signed:
        return "is negative"
    return "is too large" if abs(number) > _LARGEST else ""


def _certain_mark(hint: DecimalHint, marks_seen: set[str]) -> str:
    """The decimal mark that the user chose, or else the only one that the other numbers use. Otherwise nothing."""
    if hint is DecimalHint.CHOSEN_POINT:
        return "."
    if hint is DecimalHint.CHOSEN_COMMA:
        return ","
    return next(iter(marks_seen)) if len(marks_seen) == 1 else ""


def _likely_mark(
    ambiguous: dict[str, tuple[float, float]], value: dict[str, float], hint: DecimalHint, notes: list[str]
) -> str:
    # A cell is the smaller number where its mark is read as the decimal mark.
    written = {"." if abs(point) < abs(comma) else "," for point, comma in ambiguous.values()}
    if hint is DecimalHint.POINT:
        mark = "."
        doubtful = [cell for cell in ambiguous if "," in cell] if "," in written else []
    else:
        # A file that writes 1200 or 1 200 does not separate thousands with the mark in question.
        has_plain_thousands = any(number >= 1000 and cell not in ambiguous for cell, number in value.items())
        is_borne_out = written == {hint.value} or has_plain_thousands
        if len(written) != 1 or not is_borne_out:
            return ""
        (mark,) = written
        doubtful = list(ambiguous)
    if doubtful:
        cell = doubtful[0]
        with_point, with_comma = ambiguous[cell]
        number = with_point if mark == "." else with_comma
        notes.append(Guess(f"The decimal mark was taken to be a {_MARK_NAMES[mark]}: {cell} is {number:g}."))
    return mark


def _ambiguity_text(text: str, one: float, other: float) -> str:
    small, large = sorted((one, other), key=abs)
    return f"{shown(text)} could be {small:g} or {large:g}; write {small:.4f} or {large:g}"


def _not_a_number(text: str) -> str:
    if text.startswith("="):
        return f"the formula {shown(text)} has no saved value; open the file in a spreadsheet and save it again"
    return f"{shown(text)} is not a number"


def parse_amount(text: str) -> float:
    """One typed amount of traffic. Nothing, or a dash, is 0. A lone point is a decimal point, as on screen."""
    text = text.strip()
    if text in BLANKS:
        return 0.0
    found = read_number(text)
    if found is None:
        raise InputError(f"{shown(text)} is not a number")
    if found.unit:
        raise InputError(f"type the number without its unit, {shown(found.unit)}")
    point, comma, _ = found
    if point is not None and comma is not None and abs(point) > abs(comma):
        raise InputError(_ambiguity_text(text, point, comma))
    return checks.number(comma if point is None else point, "traffic", 0, _LARGEST) + 0.0


def stated_number(text: object) -> float | None:
    """A number in a file that a program wrote, where nothing separates thousands. None if it is not a finite one."""
    text = str(text).replace(",", ".").replace("_", "?")
    try:
        number = float.fromhex(text) if "0x" in text.lower() else float(text)  # graph-tool writes 0x1.9p+6
    except (ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def stated_amount(text: object, what: str) -> float:
    """Like `stated_number`, for a length or an amount of traffic that must be there."""
    if text is None:
        raise InputError(f"{what} is missing")
    number = stated_number(text)
    return checks.number(text if number is None else number, what, 0, _LARGEST)
