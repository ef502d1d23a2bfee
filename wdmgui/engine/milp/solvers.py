"""Every call to an integer solver. A solution counts only if it satisfies the rows; a bound, only with its status."""

import logging
import math
import re
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp
from highspy import HighsModelStatus as Status

from wdmgui.engine.grooming.warm_lp import quiet_highs
from wdmgui.engine.milp.cbc_process import cbc_log
from wdmgui.engine.milp.program import Program
from wdmgui.engine.runtime.child import stop_requested
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import SolverError

_Callback = Callable[[], object]
OnLog = Callable[[str], object]
"""Takes each line of CBC's log as it is written."""
_GAP = 2e-5
_ABSOLUTE_GAP = 1e-7  # the solvers ignore smaller gains, so an objective must be scaled to about 1
_TOLERANCE = 1e-4
SOLVER_NAMES = {"cbc": "CBC", "highs": "HiGHS"}

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What one run of a solver established; by default, nothing."""

    found: bool = False
    """The variables now hold a solution."""
    bound: float = -math.inf
    """No solution has a lower objective. Infinite where there is none at all."""
    closed: bool = False
    """The search was completed."""


@cache
def cbc_starts() -> bool:
    """The bundled CBC is missing or of the wrong processor type on some systems."""
    try:
        return bool(list(cbc_log(["-quit"], None, Deadline(30))))
    except SolverError as error:
        _log.info("%s", error)
        return False


def usable_solver(wanted: str) -> str:
    if wanted == "cbc" and not cbc_starts():
        return "highs"
    return wanted


def fallback_notes(wanted: str) -> list[str]:
    """What the user must be told if the solver that was asked for cannot be used."""
    if usable_solver(wanted) == wanted:
        return []
    return ["CBC cannot start on this computer, so HiGHS was used."]


def run_solver(
    program: Program,
    solver: str,
    deadline: Deadline,
    *,
    most_nodes: int | None = None,
    proving: bool = False,
    on_solution: _Callback | None = None,
    on_log: OnLog | None = None,
) -> Outcome:
    """Solve, starting from the variables' values if any are set. Raises SolverError if the solver fails.

    HiGHS calls `on_solution` for each solution on the way, and CBC `on_log`.
    When `proving` that there is no solution, HiGHS wastes no time on heuristics.
    """
    if deadline.expired or stop_requested():
        return Outcome()
    if solver == "cbc":
        with tempfile.TemporaryDirectory(prefix="wdmgui-", ignore_cleanup_errors=True) as folder:
            outcome = _run_cbc(program.problem, Path(folder), deadline, most_nodes, on_log)
    else:
        outcome = _run_highs(program, deadline, most_nodes, proving, on_solution)
    _log.debug("%s on the %s model: %s", SOLVER_NAMES[solver], program.problem.name, outcome)
    if outcome.found and not program.problem.valid(_TOLERANCE):
        return Outcome() if outcome.closed else Outcome(bound=outcome.bound)
    return outcome


def _run_cbc(problem: Any, folder: Path, deadline: Deadline, most_nodes: int | None, on_log: OnLog | None) -> Outcome:
    """File names are relative, since CBC misreads a Windows path to a warm start."""
    variables, names, *_ = problem.writeMPS(str(folder / "model.mps"), rename=True)
    limit = deadline.sooner_by(min(0.2 * deadline.remaining, 1))  # leaves it time to write its solution
    options = f"-sec {limit.remaining} -timeMode elapsed -ratio {_GAP} -increment {_ABSOLUTE_GAP}"
    if on_log:
        options += " -log 3"  # a line for each node, where the default has one for each hundred or thousand
    if most_nodes is not None:
        options += f" -maxNodes {most_nodes}"
    start = [f"{i} {names[v.name]} {v.varValue}\n" for i, v in enumerate(variables) if v.varValue is not None]
    if start:
        (folder / "start.txt").write_text("".join(start))
        options += " -mips start.txt"

    lines = []
    arguments = f"model.mps {options} -solve -solution solution.txt".split()
    for line in cbc_log(arguments, folder, deadline, live=on_log is not None):
        lines.append(line)
        if on_log:
            on_log(line.rstrip())
    log = "".join(lines)
    if "Total time" not in log:  # killed before its last line, so any solution file may be cut short
        return Outcome()
    if not (folder / "solution.txt").exists():
        raise SolverError("CBC wrote no solution.")
    status, *columns = (folder / "solution.txt").read_text().splitlines()
    values = {words[-3]: float(words[-2]) for words in map(str.split, columns)}
    for variable in variables:
        variable.varValue = values.get(names[variable.name], 0.0)
    if stop_requested():  # an interrupted CBC may claim anything, so only its solution is taken, and checked
        return Outcome(found="no integer solution" not in status)
    return _cbc_outcome(problem, status, log, limit.expired)


def _cbc_outcome(problem: Any, status: str, log: str, out_of_time: bool) -> Outcome:
    cut_short = "Stopped on" in log
    # Cut short by its time limit, CBC can call a model infeasible.
    if status.startswith(("Infeasible", "Integer infeasible")) and not out_of_time and not cut_short:
        return Outcome(found=False, bound=math.inf, closed=True)
    if status.startswith("Optimal") and not cut_short:
        bound = problem.objective.valueOrDefault()
        if "within gap tolerance" in log:
            bound -= _GAP * abs(bound)
        return Outcome(found=True, bound=bound, closed=True)
    if not status.startswith("Stopped"):
        return Outcome()
    found = "no integer solution" not in status
    stated_bounds = re.findall(r"best possible (-?[\d.]+(?:e[-+]?\d+)?)\)", log)
    if not stated_bounds:
        return Outcome(found)
    bound = float(stated_bounds[-1])
    return Outcome(found, bound - _GAP * abs(bound))


def _highs_with(program: Program, variables: list[Any]) -> "highspy.Highs":
    """HiGHS with the model passed in memory, since it cannot open every path."""
    model = highspy.HighsLp()
    rows = program.rows
    column = {v.name: i for i, v in enumerate(variables)}
    model.num_col_ = len(variables)
    model.num_row_ = len(rows)
    model.col_cost_ = np.array([program.problem.objective.get(v, 0.0) for v in variables])
    model.col_lower_ = [v.lowBound for v in variables]
    model.col_upper_ = [math.inf if v.upBound is None else v.upBound for v in variables]
    model.row_lower_ = [-math.inf if row.getLb() is None else row.getLb() for row in rows]
    model.row_upper_ = [math.inf if row.getUb() is None else row.getUb() for row in rows]
    model.integrality_ = [highspy.HighsVarType(v.cat == pulp.LpInteger) for v in variables]
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = np.cumsum([0, *map(len, rows)]).tolist()
    model.a_matrix_.index_ = [column[v.name] for row in rows for v, _ in row.items()]
    model.a_matrix_.value_ = [value for row in rows for _, value in row.items()]
    highs = quiet_highs()
    if highs.passModel(model) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model.")
    return highs


def _set_highs_options(highs: "highspy.Highs", deadline: Deadline, most_nodes: int | None, proving: bool) -> None:
    highs.setOptionValue("mip_rel_gap", _GAP)
    highs.setOptionValue("mip_abs_gap", _ABSOLUTE_GAP)
    highs.setOptionValue("time_limit", deadline.remaining)
    if most_nodes is not None:
        highs.setOptionValue("mip_max_nodes", most_nodes)
    if proving:
        highs.setOptionValue("mip_heuristic_effort", 0.0)
        for heuristic in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)


def _run_highs(
    program: Program, deadline: Deadline, most_nodes: int | None, proving: bool, on_solution: _Callback | None
) -> Outcome:
    variables = program.problem.variables()
    highs = _highs_with(program, variables)
    _set_highs_options(highs, deadline, most_nodes, proving)
    known = {i: variable.varValue for i, variable in enumerate(variables) if variable.varValue is not None}
    if known:
        highs.setSolution(len(known), list(known), list(known.values()))

    def keep(values: Iterable[float]) -> None:
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = float(value)

    def improved(event: Any) -> None:
        keep(event.data_out.mip_solution)
        if on_solution and program.problem.valid(_TOLERANCE):
            on_solution()

    if on_solution:
        highs.cbMipImprovingSolution.subscribe(improved)
    highs.run()
    return _highs_outcome(highs, program, keep)


def _highs_outcome(highs: "highspy.Highs", program: Program, keep: Callable[[Iterable[float]], None]) -> Outcome:
    """`keep` gets the solution, if there is one."""
    status = highs.getModelStatus()
    info = highs.getInfo()
    if status == Status.kInfeasible:
        return Outcome(False, math.inf, True)
    if status not in (Status.kOptimal, Status.kTimeLimit, Status.kSolutionLimit):  # the dual bound is then a mere 0
        raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status).lower()}.")
    closed = status == Status.kOptimal
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if found:
        keep(highs.getSolution().col_value)
    if not program.problem.isMIP():
        return Outcome(found, info.objective_function_value if closed else -math.inf, closed)
    has_bound = info.valid and info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
    return Outcome(found, info.mip_dual_bound if has_bound else -math.inf, closed)
