"""What the user says about a table, and what a reading of it made of the rest."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from wdmgui.formats.importing.model import LINK_DETAILS
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.numbers import DecimalHint
from wdmgui.formats.tables.table import Table, WrongTableError
from wdmgui.network.checks import InputError, one_of, shown
from wdmgui.network.phrases import listed

T = TypeVar("T")

SKIP = "skip"
LINK_ROLES = {
    "from": "From",
    "to": "To",
    "km": "Length, km",
    "m": "Length, m",
    "miles": "Length, miles",
    "id": "Link name",
    "risk": "Risk groups",
    "unit": "Unit of length",
    **{detail.name: detail.label for detail in LINK_DETAILS},
    SKIP: "Skip",
}
DEMAND_ROLES = {"from": "From", "to": "To", "amount": "Amount", SKIP: "Skip"}
LINK_SHAPES = {"list": "List of links", "matrix": "Matrix of lengths", "adjacency": "Matrix, no lengths"}
DEMAND_SHAPES = {"list": "List of demands", "matrix": "Matrix"}
LINK_DIRECTIONS = {"two-way": "Each is a cable", "one-way": "A link and its reverse are one"}
DEMAND_DIRECTIONS = {"rows": "Rows send", "columns": "Columns send"}
DECIMAL_MARKS = {"point": "Point: 1.5", "comma": "Comma: 1,5"}


@dataclass(frozen=True)
class TableOptions:
    """How to read a table. None leaves the choice to the reader."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    shape: str | None = None
    header_row: int | None = None
    """The number of the last line above the data; 0 if the data begin at the top."""
    columns: tuple[str, ...] | None = None
    """The role of each column of a list."""
    direction: str | None = None


@dataclass
class TableReading:
    """One reading of a file. It is filled in along the way, so that a preview has something to show after an error."""

    asked: TableOptions = field(default_factory=TableOptions)
    used: TableOptions = field(default_factory=TableOptions)
    table: Table | None = None
    """None if the file is no table."""
    sheets: tuple[str, ...] = ()

    def use(self, **options: Any) -> None:
        self.used = replace(self.used, **options)

    def first_that_fits(
        self, tables: Sequence[Table], titles: Container[str], read: Callable[[Table, list[str]], T], notes: list[str]
    ) -> T:
        """What `read` makes of the first sheet that is of its kind, trying those with one of these `titles` first.

        A mistake in that sheet is reported; it never sends the search on to another.
        """

        def untitled(table: Table) -> bool:
            return (table.sheet or "").strip().casefold() not in titles

        if self.asked.sheet is not None:
            if not self.sheets:
                raise InputError("only a workbook has sheets")
            one_of(self.asked.sheet, "the sheet", self.sheets)
            tables = [table for table in tables if table.sheet == self.asked.sheet]
        if self.asked.decimal:
            tables = [replace(table, decimal_hint=DecimalHint(self.asked.decimal)) for table in tables]
        faults = []
        before = self.used
        for table in sorted(tables, key=untitled):
            found: list[str] = []
            self.table = table
            self.used = replace(before, sheet=table.sheet, separator=table.separator or None)
            try:
                result = read(table, found)
            except WrongTableError as error:
                faults.append((error, self.table, self.used))
                continue
            if others := [shown(other.sheet) for other in tables if other.sheet != table.sheet]:
                note = f"Read the sheet {shown(table.sheet)}, and not {listed(others)}."
                notes.append(Guess(note) if untitled(table) else note)
            notes += found
            return result
        fault, self.table, self.used = faults[0]
        raise fault


def has_guess(notes: Sequence[str]) -> bool:
    return any(isinstance(note, Guess) for note in notes)
