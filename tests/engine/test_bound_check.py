from dataclasses import replace

import pytest

from tests.builders import sample
from wdmgui.design.verifier import verify
from wdmgui.engine.bound_check import check_bound
from wdmgui.engine.milp import solvers
from wdmgui.engine.milp.records import Verdict
from wdmgui.engine.solve import solve

pytestmark = pytest.mark.skipif(not solvers.cbc_starts(), reason="CBC does not start here")


@pytest.mark.parametrize("objective", ["congestion", "lightpaths", "channels"])
def test_cbc_confirms_a_true_bound(objective):
    network = sample("lesson-sharing", objective=objective)
    design = solve(network)
    check = check_bound(network, design, seconds=30)
    assert check.verdict is Verdict.CONFIRMED
    assert check.proved == pytest.approx(design.bound, rel=1e-3)
    assert "Welcome to the CBC" in check.log


@pytest.mark.parametrize("objective", ["lightpaths", "channels"])
def test_cbc_refutes_a_false_bound_with_a_verified_design(objective):
    network = sample("four-low", objective=objective)
    poor = solve(network.with_settings(multi_hop=False))
    false_claim = replace(poor.with_bound(poor.value), status="optimal")
    check = check_bound(network, false_claim, seconds=30)
    assert check.verdict is Verdict.REFUTED
    verify(network, check.counterexample)
    assert check.counterexample.value < false_claim.bound
    assert check.counterexample.bound == 0


def test_without_time_nothing_is_confirmed():
    network = sample("four-high")
    check = check_bound(network, solve(network), seconds=0)
    assert (check.verdict, check.proved) == (Verdict.OUT_OF_TIME, 0)
