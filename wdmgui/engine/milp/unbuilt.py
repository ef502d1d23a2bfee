"""Going through a model's variables and rows without building it for a solver."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wdmgui.engine.instance import Instance
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.program import NOWHERE, At, Program, Terms


@dataclass(slots=True, eq=False)
class PlainVariable:
    """Stands in for PuLP's variable, whose names for the value and the bound it keeps."""

    letter: str
    at: At
    varValue: float = 0.0
    lowBound: float = 0.0


class Row(NamedTuple):
    """The sum of the terms stands to the limit as the family's relation says."""

    family: Family
    at: At
    terms: list[tuple[PlainVariable, float]]
    limit: float


class Unbuilt(Program):
    """Put after a model among a class's bases, it keeps those of the model's own rows that are `wanted`."""

    wanted: Callable[[Family, At], bool]
    only_ks: Sequence[int] | None = None
    """Set these two before the model's `__init__`, which makes the rows."""

    def __init__(self, title: str, instance: Instance) -> None:
        super().__init__(title, instance)
        self.ks = self.ks if self.only_ks is None else self.only_ks
        self.kept: list[Row] = []

    def binary(self, name: str, letter: str = "", at: At = NOWHERE) -> PlainVariable:
        return PlainVariable(letter, at)

    def continuous(self, name: str, letter: str = "", at: At = NOWHERE, most: float | None = None) -> PlainVariable:
        return PlainVariable(letter, at)

    def row(self, family: Family, label: str, at: At, terms: Terms, limit: float) -> None:
        terms = list(terms)
        if terms or (limit and family.relation != "≤"):
            self.take(Row(family, at, terms, limit))

    def take(self, row: Row) -> None:
        if self.wanted(row.family, row.at):
            self.kept.append(row)

    def minimise(self, terms: Terms) -> None:
        """The objective is not listed."""
