import pulp

from wdmgui.engine.milp.solvers import run_solver
from wdmgui.engine.runtime.deadline import Deadline


def solve_relaxation(model, solver):
    """Leaves the LP's solution in the variables, which are integer again afterwards."""
    integers = [variable for variable in model.problem.variables() if variable.cat == pulp.LpInteger]
    for variable in integers:
        variable.cat = pulp.LpContinuous
    outcome = run_solver(model, solver, Deadline(30))
    for variable in integers:
        variable.cat = pulp.LpInteger
    return outcome
