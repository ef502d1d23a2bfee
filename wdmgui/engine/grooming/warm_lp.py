"""Linear programs that are changed and solved again many times, kept warm inside HiGHS."""

from collections.abc import Sequence

import highspy
import numpy as np

from wdmgui.engine.instance import Floats, Ints
from wdmgui.engine.runtime.deadline import Deadline

INFINITY = highspy.kHighsInf


def quiet_highs() -> "highspy.Highs":
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # The second core has a search of its own. Not "threads": HiGHS fails if the caller's own use of it differs.
    highs.setOptionValue("parallel", "off")
    return highs


class WarmLp:
    """An LP to minimise. Rows and columns may be added; columns are never negative."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self._highs = quiet_highs()
        self._highs.setOptionValue("presolve", "off")
        nothing = np.zeros(0, dtype=np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, nothing, nothing, np.zeros(0))

    def use_interior_point(self) -> None:
        """Solve afresh each time, which beats a warm simplex on large degenerate LPs. Zeros are then only nearly so."""
        self._highs.setOptionValue("solver", "ipx")
        self._highs.setOptionValue("run_crossover", "off")
        self._highs.setOptionValue("ipm_optimality_tolerance", 1e-7)

    def add_columns(
        self, costs: Floats, rows: Ints, values: Floats, least: float = 0.0, most: float | Ints = INFINITY
    ) -> None:
        """Column i has `values[i]` in `rows[i]`; a negative row is padding."""
        present = rows >= 0
        count = len(costs)
        starts = np.append(0, present.sum(axis=1).cumsum()[:-1]).astype(np.int32)
        lower = np.full(count, least)
        upper = np.full(count, most, dtype=float)
        entries = rows[present].astype(np.int32)
        self._highs.addCols(count, costs, lower, upper, len(entries), starts, entries, values[present])

    def add_rows(self, rows: Sequence[tuple[Sequence[int], Sequence[float]]], exactly: float | None = None) -> None:
        """Each is (columns, values), and is at most 0 unless it is `exactly` some number."""
        starts = np.cumsum([0, *(len(columns) for columns, _ in rows)], dtype=np.int32)
        columns = np.array([column for columns, _ in rows for column in columns], dtype=np.int32)
        values = np.array([value for _, values in rows for value in values], dtype=float)
        lower, upper = (np.full(len(rows), limit if exactly is None else float(exactly)) for limit in (-INFINITY, 0.0))
        self._highs.addRows(len(rows), lower, upper, len(columns), starts[:-1], columns, values)

    def set_coefficient(self, row: int, column: int, value: float) -> None:
        self._highs.changeCoeff(row, column, value)

    def set_column_limits(self, columns: Ints, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), np.zeros(len(columns)), upper)

    def set_row_limits(self, rows: Ints, upper: Floats) -> None:
        self._highs.changeRowsBounds(len(rows), rows.astype(np.int32), np.full(len(rows), -INFINITY), upper)

    def solve(self, deadline: Deadline, *, primal: bool = False) -> bool:
        """Whether the optimum was reached in time. The `primal` simplex suits an LP that has only gained columns."""
        if deadline.expired:
            return False
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        self._highs.setOptionValue("simplex_strategy", 4 if primal else 1)
        self._highs.run()
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    @property
    def rows(self) -> int:
        return int(self._highs.getNumRow())

    @property
    def columns(self) -> int:
        return int(self._highs.getNumCol())

    @property
    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)
