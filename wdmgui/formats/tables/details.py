"""What a workbook says beyond the topology: the optional fields of its nodes and links, and our sheet of settings."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing.field_text import parse_field
from wdmgui.formats.parsing.numbers import BLANKS
from wdmgui.formats.parsing.records import built
from wdmgui.formats.tables.headings import word
from wdmgui.formats.tables.table import Row, Table
from wdmgui.network.checks import InputError, located
from wdmgui.network.fields import OptionalField, ValueKind
from wdmgui.network.settings import Settings


def detail_columns(header: Row, candidates: Sequence[OptionalField]) -> dict[OptionalField, int]:
    """The column of each field that the header has, by the field's label or its name.

    A limit goes by its label alone, since "transmitters" is as likely to be a total as a number for each wavelength.
    """
    columns: dict[OptionalField, int] = {}
    for column, heading in enumerate(map(word, header.cells[:200])):
        for field in candidates:
            if heading == word(field.label) or (heading == word(field.name) and not field.setting):
                columns.setdefault(field, column)
    return columns


def read_details(
    table: Table, rows: list[Row], columns: Mapping[OptionalField, int], notes: list[str]
) -> list[dict[str, Any]]:
    """For each row, the values that it states in these columns, by the name of the field."""
    details: list[dict[str, Any]] = [{} for _ in rows]
    for field, column in columns.items():
        try:
            values = _column_values(table, rows, field, column, notes)
        except InputError as error:
            if table.exported:
                raise
            notes.append(f"Left out the column {field.label}, which could not be read: {error}.")
            continue
        for row, stated in zip(rows, details, strict=True):
            if row.at(column) in values:
                stated[field.name] = values[row.at(column)]
    return details


def _column_values(
    table: Table, rows: list[Row], field: OptionalField, column: int, notes: list[str]
) -> dict[str, Any]:
    """The value of each cell that is not blank, by its text."""
    is_numeric = field.kind is ValueKind.NUMBER
    numbers = table.numbers(rows, [column], notes, signed=True).value if is_numeric else {}
    values = {}
    for row in rows:
        cell = row.at(column)
        if cell not in BLANKS and cell not in values:
            with located(table.place(row, column)):
                values[cell] = field.checked(numbers[cell]) if is_numeric else parse_field(field, cell)
    return values


def read_settings(table: Table, parsed: ParsedNetwork) -> None:
    """Read the sheet that `listings.settings` writes."""
    cells = {row.at(0): row.at(1) for row in table.rows[1:]}
    parsed.name = cells.pop("name", "")
    parsed.description = cells.pop("description", "")
    parsed.demands.unit = cells.pop("unit", "")
    with located(f"sheet {table.sheet!r}"):
        parsed.settings = built(Settings, {key: _setting(cell) for key, cell in cells.items()})


def _setting(cell: str) -> object:
    """A number, true, false or null as in JSON; any other text is the name of a choice."""
    try:
        return json.loads(cell.lower()[:100])
    except ValueError:
        return cell
