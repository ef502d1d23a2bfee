"""Every call to an integer solver. Whatever its status, a solution counts only if it satisfies the rows."""

import math
import re
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import highspy
import pulp

from wdmgui.engine.grooming.warm_lp import quiet_highs
from wdmgui.engine.milp.program import Program
from wdmgui.engine.runtime.deadline import Deadline

_GAP = 2e-5
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Outcome:
    found: bool
    """The variables now hold a solution."""
    bound: float
    """No solution has a lower objective. Infinite where there is none at all."""
    closed: bool
    """The search was completed."""


@cache
def cbc_starts() -> bool:
    """The bundled CBC is missing or of the wrong processor type on some systems."""
    trial = pulp.LpProblem("trial")
    trial += trial.add_variable("x", 1, 2)
    try:
        trial.solve(_cbc())
    except (pulp.PulpSolverError, OSError):
        return False
    return True


def run_solver(
    program: Program,
    solver: str,
    deadline: Deadline,
    *,
    most_nodes: int | None = None,
    relaxed: bool = False,
    on_solution: Callable[[], object] | None = None,
) -> Outcome:
    """Solve, starting from the variables' values if any are set. HiGHS calls `on_solution` for each one on the way."""
    if deadline.expired:
        return Outcome(False, -math.inf, False)
    with tempfile.TemporaryDirectory() as folder:
        if solver == "cbc":
            outcome = _run_cbc(program.problem, Path(folder), deadline, most_nodes)
        else:
            outcome = _run_highs(program.problem, Path(folder), deadline, most_nodes, relaxed, on_solution)
    if outcome.found and not relaxed and not _is_solution(program.problem):
        return Outcome(False, outcome.bound if not outcome.closed else -math.inf, False)
    return outcome


def _is_solution(problem: Any) -> bool:
    """With no integer solution, CBC hands back the fractional relaxation."""
    for variable in problem.variables():
        variable.varValue = variable.varValue or 0.0
    return bool(problem.valid(_TOLERANCE))


def _cbc(**options: Any) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # it warns of PuLP 4, which is pinned out
        return pulp.PULP_CBC_CMD(msg=False, **options)


def _run_cbc(problem: Any, folder: Path, deadline: Deadline, most_nodes: int | None) -> Outcome:
    log = folder / "cbc.log"
    started = any(variable.varValue is not None for variable in problem.variables())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        command = _cbc(
            timeLimit=deadline.remaining, gapRel=_GAP, maxNodes=most_nodes, warmStart=started, logPath=str(log)
        )
        command.tmpDir = str(folder)
        try:
            problem.solve(command)
        except pulp.PulpSolverError:
            return Outcome(False, -math.inf, False)
    text = log.read_text(errors="replace")
    # Cut short by its time limit, CBC can call a model infeasible, and PuLP can call it optimal.
    if problem.status == pulp.LpStatusInfeasible and not deadline.expired and "Stopped on" not in text:
        return Outcome(False, math.inf, True)
    if problem.sol_status == pulp.LpSolutionOptimal and "Stopped on" not in text:
        objective = problem.objective.valueOrDefault()
        return Outcome(True, objective - _GAP * abs(objective) * ("within gap tolerance" in text), True)
    bound = -math.inf
    if stated := re.findall(r"best possible (-?[\d.]+(?:e[-+]?\d+)?)\)", text):
        bound = float(stated[-1]) - _GAP * abs(float(stated[-1]))
    return Outcome(problem.sol_status == pulp.LpSolutionIntegerFeasible, bound, False)


def _run_highs(
    problem: Any,
    folder: Path,
    deadline: Deadline,
    most_nodes: int | None,
    relaxed: bool,
    on_solution: Callable[[], object] | None,
) -> Outcome:
    path = str(folder / "model.mps")
    variables = problem.writeMPS(path, rename=True, mip=not relaxed)[0]
    highs = quiet_highs()
    highs.readModel(path)
    highs.setOptionValue("mip_rel_gap", _GAP)
    highs.setOptionValue("time_limit", deadline.remaining)
    if most_nodes is not None:
        highs.setOptionValue("mip_max_nodes", most_nodes)
    known = {i: variable.varValue for i, variable in enumerate(variables) if variable.varValue is not None}
    if known and not relaxed:
        highs.setSolution(len(known), list(known), list(known.values()))

    def keep(values: Any) -> None:
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = float(value)

    def improved(event: Any) -> None:
        keep(event.data_out.mip_solution)
        if on_solution and _is_solution(problem):
            on_solution()

    if on_solution:
        highs.cbMipImprovingSolution.subscribe(improved)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Outcome(False, math.inf, True)
    closed = status == highspy.HighsModelStatus.kOptimal
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if found:
        keep(highs.getSolution().col_value)
    if relaxed or not problem.isMIP():
        return Outcome(found, info.objective_function_value if closed else -math.inf, closed)
    return Outcome(found, info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else -math.inf, closed)
