"""A table of text cells, whether it came from a text file, a workbook or the clipboard."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from wdmgui.formats.parsing.numbers import DecimalHint, Numbers, read_numbers
from wdmgui.network.checks import InputError, shown
from wdmgui.network.phrases import counted, listed

T = TypeVar("T")
HEAD_ROWS = 60
"""How far down a header is looked for."""


class WrongTableError(InputError):
    """A table is of another kind than was asked for, as opposed to the right kind with a mistake in it."""


class Row(NamedTuple):
    """A line of a file or a row of a sheet: its number from 1, and its cells, stripped of spaces."""

    number: int
    cells: list[str]
    comment: bool = False
    """It began with #, so it may be a header but is never data."""

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        """The columns of the cells that are not empty."""
        return [column for column, cell in enumerate(self.cells) if cell]


@dataclass(frozen=True)
class Table:
    """The rows of a table that are not empty. `height` is the number of its last row, empty or not."""

    rows: list[Row]
    height: int = 0
    decimal_hint: DecimalHint = DecimalHint.UNKNOWN
    sheet: str | None = None
    separator: str = ""
    row_word: str = "line"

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
                advice = "; put a name or number that holds a comma in quotes" if self.separator == "," else ""
                advice = "; put a name that holds a space in quotes" if self.separator == " " else advice
                raise self.error(row, column, f"{row.cells[column][:60]!r} lies beyond the last column{advice}")

    def refuse_short(self, rows: Iterable[Row], width: int) -> None:
        """In text, a row with too few cells does not show which one is missing."""
        for row in rows if self.sheet is None else ():
            if len(row.cells) < width:
                raise self.error(row, None, f"has {counted(len(row.cells), 'cell')} where {width} are expected")


def first_that_fits(
    tables: Sequence[Table], titles: Container[str], read: Callable[[Table, list[str]], T], notes: list[str]
) -> T:
    """What `read` makes of the first sheet that is of its kind, trying those with one of these `titles` first.

    A mistake in that sheet is reported; it never sends the search on to another.
    """
    faults = []
    for table in sorted(tables, key=lambda table: (table.sheet or "").strip().casefold() not in titles):
        found: list[str] = []
        try:
            result = read(table, found)
        except WrongTableError as error:
            faults.append(error)
            continue
        if len(tables) > 1:
            others = listed([shown(other.sheet) for other in tables if other is not table])
            notes.append(f"Read the sheet {shown(table.sheet)}, and not {others}.")
        notes += found
        return result
    raise faults[0]
