import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from tests.builders import mesh, sample
from wdmgui import NoDesignError, SolverError, least_wavelengths, solve, sweep, verify
from wdmgui.engine.runtime.process import run_in_child
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.sweep import SweepPoint, never_rising
from wdmgui.engine.worker import solve_in_process

ENDLESS = Options(method="textbook", time_limit=600)


def descendants(process=None):
    return (process or psutil.Process()).children(recursive=True)


def running(processes):
    _, alive = psutil.wait_procs(processes, timeout=0)
    return [process for process in alive if process.is_running() and process.status() != psutil.STATUS_ZOMBIE]


def test_stopping_keeps_the_best_design_and_leaves_no_process():
    network, heard, before = sample("nsfnet", wavelengths=6), [], set(descendants())
    design = solve_in_process(network, Options(time_limit=600), heard.append, lambda: any(p.design for p in heard))
    verify(network, design)
    assert set(descendants()) <= before


def test_stopping_ends_cbc_too():
    seen, before = [], set(descendants())

    def cbc_is_at_work():
        seen[:] = set(descendants()) - before
        return len(seen) >= 3 and any(p.stage == "Solving with CBC" for p in heard)

    heard = []
    with pytest.raises(NoDesignError, match="Stopped"):
        solve_in_process(sample("six-low"), ENDLESS, heard.append, cbc_is_at_work)
    psutil.wait_procs(seen, timeout=1)
    assert not running(seen)


def test_the_death_of_the_worker_is_an_error():
    before = set(descendants())

    def kill(_):
        for process in running(list(set(descendants()) - before)):
            process.kill()

    with pytest.raises(SolverError, match="ended unexpectedly"):
        solve_in_process(sample("nsfnet", wavelengths=6), Options(time_limit=600), kill, lambda: False)


def test_a_worker_ends_itself_when_its_parent_is_killed():
    script = (
        "import wdmgui; network = wdmgui.load(wdmgui.sample_path('six-low')).network;"
        "wdmgui.solve(network, method='textbook', time_limit=600, on_progress=lambda p: print(p.stage, flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as parent:
        assert "Solving with CBC\n" in iter(parent.stdout.readline, "")
        workers = descendants(psutil.Process(parent.pid))
        parent.kill()
    for _ in range(100):
        if running(workers):
            psutil.wait_procs(workers, timeout=0.1)
    assert workers
    assert not running(workers)


def test_a_sweep_runs_on_any_executor_and_finds_the_least_k():
    with ThreadPoolExecutor(2) as executor:
        points = sweep(sample("four-medium"), [4, 2, 3], ["shared", "none"], time_limit=30, executor=executor)
    assert [(p.protection, p.wavelengths) for p in points] == [
        (mode, k) for mode in ("shared", "none") for k in (2, 3, 4)
    ]
    assert [p.congestion for p in points[:3]] == pytest.approx([0.9333, 0.56, 0.56], abs=1e-4)
    assert least_wavelengths(points, "shared") == 3


def test_a_sweep_reports_points_without_a_design():
    points = sweep(mesh("AB BC"), [1, 4], ["shared"], time_limit=30)
    assert [point.congestion for point in points] == [None, pytest.approx(0.1)]
    assert points[0].lower_bound == float("inf")


def test_congestion_never_rises_even_if_the_search_does_worse():
    fewer, more = sample("four-medium", wavelengths=3), sample("four-medium", wavelengths=4)
    good = solve(fewer)
    unlucky = solve(more.with_settings(max_degree=2))
    found = [SweepPoint("shared", k, d and d.congestion, 0, d) for k, d in ((5, None), (3, good), (4, unlucky))]
    points = never_rising(fewer, found)
    assert unlucky.congestion > good.congestion
    assert [point.congestion for point in points] == [good.congestion] * 3


def fail_noisily(_report):
    print("about to fail", file=sys.stderr)
    raise KeyError("gone")


def test_what_a_child_writes_to_standard_error_reaches_the_log(caplog, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    with caplog.at_level("INFO", "wdmgui"), pytest.raises(SolverError, match="KeyError: 'gone'"):
        run_in_child(fail_noisily)
    assert "about to fail" in caplog.text
    assert "Traceback" in caplog.text
