"""Going through a model's variables and rows without building it for a solver."""

from collections import Counter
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
    """Put after a model among a class's bases, it counts the model's own rows, and keeps those that are `wanted`."""

    wanted: Callable[[Family, At], bool] | None = None
    only_ks: Sequence[int] | None = None
    """Set these two before the model's `__init__`, which makes the rows."""

    def __init__(self, title: str, instance: Instance) -> None:
        super().__init__(title, instance)
        self.ks = self.ks if self.only_ks is None else self.only_ks
        self.kept: list[Row] = []
        self.rows_of = Counter[Family]()
        self.binary_count = self.continuous_count = 0

    def binary(self, name: str, letter: str = "", at: At = NOWHERE) -> PlainVariable:
        self.binary_count += 1
        return PlainVariable(letter, at)

    def continuous(self, name: str, letter: str = "", at: At = NOWHERE, most: float | None = None) -> PlainVariable:
        self.continuous_count += 1
        return PlainVariable(letter, at)

    def row(self, family: Family, label: str, at: At, terms: Terms, limit: float) -> None:
        terms = list(terms)
        if terms or (limit and family.relation != "≤"):
            self.rows_of[family] += 1
            if self.wanted and self.wanted(family, at):
                self.kept.append(Row(family, at, terms, limit))

    def minimise(self, terms: Terms) -> None:
        """The objective is not listed."""
