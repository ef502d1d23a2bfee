"""Linear programs that are changed and solved again many times, kept warm inside HiGHS."""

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
    """An LP to minimise. Rows are fixed in number; columns are added, and are never negative."""

    def __init__(self, lower: Floats, upper: Floats, **options: object) -> None:
        self._highs = quiet_highs()
        for option, value in {"presolve": "off", **options}.items():
            self._highs.setOptionValue(option, value)
        nothing = np.zeros(0, dtype=np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, nothing, nothing, np.zeros(0))

    def add_columns(self, costs: Floats, rows: Ints, values: Floats, least: float = 0.0) -> None:
        """Column i has `values[i]` in `rows[i]`; a negative row is padding."""
        present, count = rows >= 0, len(costs)
        starts = np.append(0, present.sum(axis=1).cumsum()[:-1]).astype(np.int32)
        lower, upper = np.full(count, least), np.full(count, INFINITY)
        entries = rows[present].astype(np.int32)
        self._highs.addCols(count, costs, lower, upper, len(entries), starts, entries, values[present])

    def set_column_limits(self, columns: Ints, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), np.zeros(len(columns)), upper)

    def solve(self, deadline: Deadline) -> bool:
        """Whether the optimum was reached in time."""
        if deadline.expired:
            return False
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        self._highs.run()
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)
