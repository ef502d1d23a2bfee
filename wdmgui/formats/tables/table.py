"""A table of text cells, whether it came from a text file, a workbook or the clipboard."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wdmgui.formats.parsing.numbers import DecimalHint, Numbers, read_numbers
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import counted

HEAD_ROWS = 60
"""How far down a header is looked for."""


class WrongTableError(InputError):
    """A table is of another kind than was asked for, as opposed to the right kind with a mistake in it."""


class Row(NamedTuple):
    """A line of a file or a row of a sheet: its number from 1, and its cells, stripped of spaces."""

    number: int
    cells: list[str]
    comment: str = ""
    """The first cell as written, if it began with #. Such a row may be a header, but is no data."""

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        """The columns of the cells that are not empty."""
        return [column for column, cell in enumerate(self.cells) if cell]


class MergedCell(NamedTuple):
    """A cell that is covered by a merged one: its column, and the row number and column of the cell that shows."""

    column: int
    top: int
    left: int


@dataclass(frozen=True)
class Table:
    """The rows of a table that are not empty. `height` is the number of its last row, empty or not."""

    rows: list[Row]
    height: int = 0
    decimal_hint: DecimalHint = DecimalHint.UNKNOWN
    sheet: str | None = None
    separator: str = ""
    row_word: str = "line"
    merged: Mapping[int, list[MergedCell]] = field(default_factory=dict)
    """By row number."""
    exported: bool = False
    """Written by wdmgui, so that each row is a cable."""

    def below(self, number: int) -> "Table":
        """The rows after the one with this number."""
        return replace(self, rows=[row for row in self.rows if row.number > number])

    def unmerged(self, rows: list[Row]) -> list[Row]:
        """These rows, with what a merged cell that starts among them shows written in each of its cells."""
        if not self.merged:
            return rows
        by_number = {row.number: row for row in rows}
        result = []
        for row in rows:
            cells = list(row.cells)
            for column, top, left in self.merged.get(row.number, ()):
                if top in by_number:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = by_number[top].at(left)
            result.append(row._replace(cells=cells))
        return result

    def continues(self, row: Row, columns: list[int]) -> bool:
        """Whether, in these columns, a row is only the lower part of merged cells, and so no entry of its own."""
        if row.number not in self.merged:
            return False
        covered = {cell.column for cell in self.merged[row.number] if cell.top < row.number}
        return bool(covered) and all(column in covered or not row.at(column) for column in columns)

    def place(self, row: Row, column: int | None = None) -> str:
        if self.sheet is None:
            return f"{self.row_word} {row.number}" + ("" if column is None else f", column {column + 1}")
        from openpyxl.utils import get_column_letter

        spot = f"row {row.number}" if column is None else f"cell {get_column_letter(column + 1)}{row.number}"
        return f"sheet {self.sheet!r}, {spot}"

    def error(self, row: Row, column: int | None, cause: object) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def numbers(self, rows: Sequence[Row], columns: Sequence[int], notes: list[str], signed: bool = False) -> Numbers:
        """The values in a block of cells."""

        def place_of(cell: str) -> str:
            return next(self.place(row, column) for row in rows for column in columns if row.at(column) == cell)

        cells = (row.cells[column] for row in rows for column in columns if column < len(row.cells))
        return read_numbers(cells, place_of, self.decimal_hint, notes, signed=signed)

    def refuse_overflow(self, rows: Iterable[Row], width: int) -> None:
        """A cell past the last column means that its row has slipped, often at a comma inside a number."""
        for row in rows:
            if len(row.cells) > width and any(row.cells[width:]):
                column = next(column for column in row.filled if column >= width)
                advice = ""
                if self.separator == ",":
                    advice = "; put a name or number that holds a comma in quotes"
                elif self.separator == " ":
                    advice = "; put a name that holds a space in quotes"
                raise self.error(row, column, f"{row.cells[column][:60]!r} lies beyond the last column{advice}")

    def refuse_short(self, rows: Iterable[Row], width: int) -> None:
        """In text, a row with too few cells does not show which one is missing."""
        if self.sheet is not None:
            return
        for row in rows:
            if len(row.cells) < width:
                raise self.error(row, None, f"has {counted(len(row.cells), 'cell')} where {width} are expected")


def json_table(document: object) -> Table | None:
    """The table in JSON that is a list of lists of plain values, if it is one."""
    if not isinstance(document, list) or not all(isinstance(cells, list) for cells in document):
        return None
    if any(isinstance(cell, list | dict) for cells in document for cell in cells):
        return None
    lines = (["" if cell is None else str(cell).strip() for cell in cells] for cells in document)
    rows = [Row(number, cells) for number, cells in enumerate(lines, 1) if any(cells)]
    return Table(rows, len(document), DecimalHint.POINT, row_word="row") if rows else None
