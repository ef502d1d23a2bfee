"""The work of a model's process, which also says on standard error when CBC has its first solution."""

import sys

from wdmgui.engine.milp.preparing import prepared
from wdmgui.engine.search.exact_methods import ModelRun


def run_and_tell(report, network, options, deadline):
    def on_log(_model, line):
        if "Integer solution of" in line:
            print("CBC has a solution", file=sys.stderr, flush=True)

    ModelRun(report, *prepared(network), options, deadline, on_log).solve()
