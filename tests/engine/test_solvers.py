import math
import subprocess
import sys
import tempfile

import highspy
import pytest

from tests.builders import mesh, sample
from tests.engine.relaxing import solve_relaxation
from wdmgui import SolverError, solve
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.milp import cbc_process, solvers
from wdmgui.engine.milp.compact import compact_model
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline

pytestmark = pytest.mark.usefixtures("models_in_this_process")

RING = mesh("AB BC CD DA", 0.1, wavelengths=2)


def model_of(network):
    instance = Instance(network)
    return compact_model(CandidateRoutes(instance), CountingBounds(instance, Deadline(30)))


def cbc_replaced_by(monkeypatch, script):
    started = []

    def start(_command, **options):
        started.append(subprocess.Popen([sys.executable, "-c", script], **options))
        return started[-1]

    monkeypatch.setattr(cbc_process, "Popen", start)
    return started


def test_the_textbook_optimum_does_not_depend_on_the_unit():
    network = sample("four-high", wavelengths=2, protection="none", lightpath_capacity=10_000)
    design = solve(network, method="textbook")
    assert (design.status, design.congestion) == ("optimal", pytest.approx(0.0001575))


def test_min_load_does_not_depend_on_the_unit():
    network = sample("four-low", min_load=0.075e-6, lightpath_capacity=1e6)
    assert min(solve(network, time_limit=0.7).loads.values()) >= 0.075e-6 * (1 - 1e-4)


def test_a_failure_of_highs_proves_nothing(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(SolverError, match="HiGHS failed"):
        solvers.run_solver(model_of(RING), "highs", Deadline(30))
    with pytest.raises(SolverError, match="HiGHS failed"):
        solve_relaxation(model_of(RING), "highs")


def test_a_design_in_hand_survives_a_failed_solver_without_becoming_optimal(monkeypatch):
    run = highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: None if highs.getLp().integrality_ else run(highs))
    heard = []
    design = solve(sample("six-medium", wavelengths=4), method="milp", solver="highs", on_progress=heard.append)
    assert design.status == "feasible"
    assert "HiGHS failed" in heard[-1].notes[-1]


def test_highs_out_of_time_or_nodes_gives_no_false_bound():
    model = model_of(sample("six-medium", wavelengths=3))
    for seconds, most_nodes in ((0.001, None), (0.05, None), (0.3, 0)):
        outcome = solvers.run_solver(model, "highs", Deadline(seconds), most_nodes=most_nodes)
        assert model.bound(outcome) * model.instance.to_congestion <= 0.9 * (1 + 1e-4)


def test_highs_needs_no_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert solvers.run_solver(model_of(RING), "highs", Deadline(30)).closed


def test_cbc_takes_its_warm_start_in_a_folder_with_an_awkward_name(monkeypatch, tmp_path):
    (folder := tmp_path / "Zoë's temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    model, cbc_log, log = model_of(RING), solvers.cbc_log, []

    def listening(arguments, *others, **options):
        assert not any("temp" in argument for argument in arguments)
        log[:] = cbc_log(arguments, *others, **options)
        return log

    monkeypatch.setattr(solvers, "cbc_log", listening)
    first = solvers.run_solver(model, "highs", Deadline(30))
    model.start_from_rwa(model.rwa)
    assert solvers.run_solver(model, "cbc", Deadline(30)).bound == pytest.approx(first.bound, rel=1e-4)
    assert "MIPStart provided solution" in "".join(log)
    assert not list(folder.iterdir())


def test_both_solvers_give_the_same_relaxation():
    cbc, highs = (solve_relaxation(model_of(RING), name) for name in ("cbc", "highs"))
    assert math.isfinite(cbc.bound)
    assert cbc.bound == pytest.approx(highs.bound)


def test_a_cbc_that_overruns_is_killed_and_proves_nothing(monkeypatch):
    model, started = model_of(RING), cbc_replaced_by(monkeypatch, "import time; time.sleep(60)")
    assert solvers.run_solver(model, "cbc", Deadline(0.4)) == solvers.Outcome()
    assert started[0].returncode not in (None, 0)


def test_a_cbc_that_crashes_is_an_error(monkeypatch):
    cbc_replaced_by(monkeypatch, "raise SystemExit(3)")
    with pytest.raises(SolverError, match="exit status 3"):
        solvers.run_solver(model_of(RING), "cbc", Deadline(30))
