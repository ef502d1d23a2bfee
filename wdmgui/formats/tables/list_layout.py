"""Where a list of links or demands lies in a table, and the role of each column: as the user says, or as guessed."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from wdmgui.formats.parsing.numbers import is_number
from wdmgui.formats.tables.reading import SKIP, TableReading
from wdmgui.formats.tables.table import HEAD_ROWS, Row, Table
from wdmgui.network.checks import InputError, one_of

LENGTH_ROLES = ("km", "m", "miles")


class ListLayout(NamedTuple):
    """The index of a list's first row among the table's, the role of each column, and the header if it is known."""

    start: int
    roles: tuple[str, ...]
    header: Row | None = None

    def columns(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    @property
    def ends(self) -> tuple[int, int]:
        return self.roles.index("from"), self.roles.index("to")


def roles_of(width: int, columns: dict[int, str]) -> tuple[str, ...]:
    return tuple(columns.get(column, SKIP) for column in range(width))


def settled_layout(
    table: Table,
    reading: TableReading,
    known_roles: Collection[str],
    guess: Callable[[Table, list[str]], ListLayout],
    notes: list[str],
) -> ListLayout:
    """The layout that `guess` finds, corrected by the header row and the columns that the user gave."""
    header_row, columns = reading.asked.header_row, reading.asked.columns
    reading.use(shape="list")
    if header_row is None and columns is None:
        layout = guess(table, notes)
    else:
        start = None if header_row is None else sum(row.number <= header_row for row in table.rows)
        skipped = max(0, (start or 0) - 1)
        third = "amount" if "amount" in known_roles else "km"
        layout = ListLayout(_first_with_numbers(table, columns or ()), ("from", "to", third))
        with suppress(InputError):
            layout = guess(replace(table, rows=table.rows[skipped:]), [])
        start = layout.start if start is None else start
        width = max((row.filled[-1] + 1 for row in table.rows[start:][:HEAD_ROWS] if not row.comment), default=2)
        roles = columns or layout.roles[:width]
        layout = ListLayout(start, roles + (SKIP,) * (width - len(roles)), table.rows[start - 1] if start else None)
    reading.use(header_row=table.rows[layout.start - 1].number if layout.start else 0, columns=layout.roles)
    _check(layout.roles, known_roles)
    return layout


def _first_with_numbers(table: Table, roles: tuple[str, ...]) -> int:
    numeric = [column for column, role in enumerate(roles) if role in (*LENGTH_ROLES, "amount")]
    head = enumerate(table.rows[:HEAD_ROWS])
    return next((index for index, row in head if any(is_number(row.at(column)) for column in numeric)), 0)


def _check(roles: tuple[str, ...], known_roles: Collection[str]) -> None:
    for role in roles:
        one_of(role, "the role of a column", known_roles)
    for role in ("from", "to", "amount", "id"):
        if role in known_roles and roles.count(role) != 1 and (role in roles or role != "id"):
            raise InputError(f"one column must have the role {role!r}, and {roles.count(role) or 'none'} have it")
