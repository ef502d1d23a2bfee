"""What the headings of a table mean, and which of its rows are data."""

import re
import unicodedata
from collections.abc import Container, Sequence
from typing import NamedTuple

from wdmgui.formats.parsing.names import folded
from wdmgui.formats.parsing.numbers import BLANKS, KM_PER_UNIT, RATE, is_number
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted

_PLACE = r"(?:node|site|city|end|endpoint|vertex|station|router|pop|location)"
_FROM = r"from|source|src|origin|orig|ingress|start|sender|von|quelle|de|desde|origen|origem|origine"
_TO = r"to|target|tgt|destination|dest|dst|egress|end|sink|receiver|nach|ziel|vers|hasta|destino"


def _end(words: str, letters: str) -> re.Pattern[str]:
    named = rf"{_PLACE}?(?:{words}){_PLACE}?|{_PLACE}(?:{letters})|(?:{letters}){_PLACE}"
    return re.compile(rf"(?:{named})(?:id|name)?|(?!\d)(?:{letters})")


FROM, TO = _end(_FROM, "a|1|u|s"), _end(_TO, "b|z|2|v|t|d")
_NAME_OF_PLACE = re.compile(rf"{_PLACE}?(?:name|(?P<code>code|id|no|number))?")
_END_IN_BRACKETS = re.compile(rf"[abz12]|{_FROM}|{_TO}")
ID = re.compile(r"(?:link|demand|edge|row)?(?:id|no|nr|number|index|name|label|code)|link|edge|unnamed0|")
AMOUNT = re.compile(
    r"(?:offered|total|path)?(?:amount|traffic|demand|volume|load|rate|bitrate|bandwidth|bw|flow|value|gbs|mbs|gbps|mbps)+"
)
_LENGTH = re.compile(
    r"(?:link|fibre|fiber|span|cable|route)?(?:length|len|distance|distancia|dist|lange|longueur|longitud|(?=km|miles))"
    r"(?:in)?(?P<unit>km|m|mi|miles)?"
)
_UNIT_HEADING = re.compile(r"(length|len|distance|dist)?units?|units?of(length|distance)")
_UNIT_NAMES = {
    "km": re.compile(r"kms?|kilomet(?:er|re)s?"),
    "m": re.compile(r"m|met(?:er|re)s?"),
    "miles": re.compile(r"mi|miles?"),
}
RISK_GROUPS = re.compile(r"(?:shared)?(?:risk(?:link)?group|srlg|srg|duct|conduit)s?")
_TOTAL = re.compile(
    r"(?:grand|row|column|col|sub)?(?:totals?|sums?|summe|gesamt|somme|suma|totale|totaal|σ|∑|合計|合计|итого)"
    r"(?:in|out|sent|received|traffic|from|to|result|general)?"
)
_BRACKETED = re.compile(r"\(.*?\)|\[.*?\]")
_RATE = re.compile(rf"(?<![a-z]){RATE}(?![a-z])", re.IGNORECASE)
_TO_THEN_FROM = re.compile(rf"(?:{_TO})(?:{_FROM})")


class Header(NamedTuple):
    """The header of a list: its place among the table's rows, and the columns of the two ends."""

    position: int
    row: Row
    source: int
    target: int

    @property
    def others(self) -> list[int]:
        return [column for column in range(self.width) if column not in (self.source, self.target)]

    @property
    def width(self) -> int:
        return self.row.filled[-1] + 1


def word(heading: str) -> str:
    """A heading without its case, accents, punctuation and what it says in brackets."""
    heading = unicodedata.normalize("NFKD", heading[:100]).casefold()
    return re.sub(r"[^\w∑]|_", "", _BRACKETED.sub("", heading)) or re.sub(r"[\W_]", "", heading)


def end_word(heading: str) -> str:
    """Like `word`, but "Site code (A)" and "City (from)" are named by their brackets, as "sitea" and "sitefrom"."""
    bracketed = _BRACKETED.search(heading[:100])
    if bracketed is None or not _END_IN_BRACKETS.fullmatch(word(bracketed[0])):
        return word(heading)
    place = _NAME_OF_PLACE.fullmatch(word(heading))
    if place is None:
        return word(heading)
    # Beside "Site name (A)", the column "Site code (A)" is the less plain one.
    suffix = "id" if place["code"] else ""
    return f"site{word(bracketed[0])}{suffix}"


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(unicodedata.normalize("NFC", word(label)))) and bool(label)


def length_unit(heading: str) -> str:
    """For a heading such as "length" or "distance (miles)", its unit: km, m or miles. For any other, nothing."""
    length = _LENGTH.fullmatch(word(heading))
    if not length:
        return ""
    if length["unit"]:
        return _unit_named(length["unit"])
    if bracketed := _BRACKETED.search(heading[:100]):
        return _unit_named(word(bracketed.group()))
    return "km"


def _unit_named(text: str) -> str:
    for unit, names in _UNIT_NAMES.items():
        if names.fullmatch(word(text)):
            return unit
    return ""


def is_unit_heading(heading: str) -> bool:
    """Whether a column or an attribute may state the unit of each length, like "length_unit" or just "unit"."""
    return bool(_UNIT_HEADING.fullmatch(word(heading)))


def km_per_stated_unit(heading: str, unit: str) -> float | None:
    """For a value under such a heading. Under a bare "unit", it may be the unit of something else, which gives None."""
    if _unit_named(unit):
        return KM_PER_UNIT[_unit_named(unit)]
    if word(heading) in ("unit", "units"):
        return None
    raise InputError(f"the unit of a length must be km, m or miles, not {shown(unit)}")


def km_per_unit(heading: str) -> float:
    return KM_PER_UNIT.get(length_unit(heading), 0.0)


def rate_in(heading: str) -> str:
    """The unit of traffic that a heading states, if any."""
    found = _RATE.search(heading[:200])
    return found[0] if found else ""


def says_columns_send(corner: str) -> bool:
    """Whether a matrix's corner cell reads like "to \\ from"."""
    return bool(_TO_THEN_FROM.fullmatch(word(corner)))


def find_header(table: Table, names: Container[str] = ()) -> Header | None:
    """The first row that has a heading like "from" and one like "to". A node named A or B is no heading."""
    for position, row in enumerate(table.rows[:HEAD_ROWS]):
        words = {column: end_word(row.cells[column]) for column in row.filled[:200]}
        source = _column_of_end(words, FROM)
        target = _column_of_end(words, TO)
        if source is None or target is None:
            continue
        if row.cells[source] in names and row.cells[target] in names:
            return None
        if _are_names(table, row, source, target):
            return None
        for column in (source, target):
            for later in words:
                if later > column and words[later] == words[column]:
                    raise table.error(row, later, f"there are two columns named {shown(row.cells[later])}")
        return Header(position, row, source, target)
    return None


def _column_of_end(words: dict[int, str], end: re.Pattern[str]) -> int | None:
    """Of "source id" and "source", or of "from" and "a", the plainer heading names the node."""
    found = [column for column, text in words.items() if end.fullmatch(text)]
    spelt_out = [column for column in found if len(words[column]) > 1]
    plain = [column for column in spelt_out if not words[column].endswith("id")]
    for columns in (plain, spelt_out, found):
        if columns:
            return columns[0]
    return None


def _are_names(table: Table, header: Row, source: int, target: int) -> bool:
    """Whether supposed headings such as "A" and "B", or "Node 1" and "Node 2", are nodes after all."""
    ends = (folded(header.cells[column]) for column in (source, target))
    ambiguous = {end for end in ends if re.search(r"(?:^|\W|node|site|city)[a-z12]$", end)}
    if not ambiguous:
        return False
    columns = {0, 1, source, target}
    cells = {row.at(column) for row in table.rows if row.cells != header.cells for column in columns}
    return any(map(is_number, header.cells)) or not ambiguous.isdisjoint(map(folded, cells))


def data_rows(
    table: Table, start: int, labels: Sequence[int], names: Container[str], notes: list[str], has_header: bool = True
) -> list[Row]:
    """The rows from `start` on, less comments, units, totals, repeated headers and a footnote.

    `labels` are the columns in which a row of data names a node.
    """
    if table.exported:
        return table.rows[start:]
    header = table.rows[start - 1].cells if start and has_header else None
    rows = table.unmerged([row for row in table.rows[start:] if not row.comment and row.cells != header])
    if rows and has_header and _is_units(rows[0], labels):
        del rows[0]
    _drop_footnote(table, rows, names, notes)
    label_width = max(labels) + 1
    first_cells = {cell for row in rows for cell in row.cells[:label_width]}
    totals = {cell for cell in first_cells if cell[:1] not in "0123456789" and cell not in names and is_total(cell)}
    if not totals:
        return rows

    def names_both_ends(row: Row) -> bool:
        """Such a row is a link or a demand like any other, even if it says Total, unless the nodes are known."""
        return not names and len(labels) > 1 and all(row.at(column) not in BLANKS for column in labels)

    kept = [row for row in rows if totals.isdisjoint(row.cells[:label_width]) or names_both_ends(row)]
    if len(kept) < len(rows):
        notes.append(f"Skipped {counted(len(rows) - len(kept), 'row')} of totals.")
    return kept


def _drop_footnote(table: Table, rows: list[Row], names: Container[str], notes: list[str]) -> None:
    """Remove the remarks at the end of `rows`, if an empty line or a colon sets them apart from the data."""
    end = len(rows)
    while end > 1 and _is_remark(table, rows[end - 1], names):
        end -= 1
    if end == len(rows):
        return
    first_remark = rows[end]
    follows_a_gap = first_remark.number > rows[end - 1].number + 1
    if follows_a_gap or ":" in "".join(first_remark.cells):
        notes.append(f"Skipped the text below the table, from {table.place(first_remark)}.")
        del rows[end:]


def _is_units(row: Row, labels: Sequence[int]) -> bool:
    unnamed = all(row.at(column) in BLANKS or _BRACKETED.fullmatch(row.at(column)) for column in labels)
    return unnamed and not any(map(is_number, row.cells))


def _is_remark(table: Table, row: Row, names: Container[str]) -> bool:
    cells = [cell for cell in row.cells if cell]
    if table.separator == " ":
        return cells[0].endswith(":") and cells[0] not in names
    return len(cells) == 1 and cells[0] not in names and not is_number(cells[0])


def note_title(table: Table, position: int, notes: list[str]) -> None:
    if skipped := [row for row in table.rows[:position] if not row.comment]:
        text = shown(" ".join(filter(None, skipped[0].cells)))
        notes.append(f"Skipped {counted(len(skipped), table.row_word)} above the table, beginning {text}.")
