import math
import os
import sys
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from tests.builders import sample
from wdmgui import verify
from wdmgui.engine.milp import solvers
from wdmgui.engine.milp.cbc_log import after_line, main_search
from wdmgui.engine.milp.cbc_process import cbc_log
from wdmgui.engine.milp.records import LogLine, Standing, Timing
from wdmgui.engine.model_worker import time_against_auto
from wdmgui.engine.runtime.deadline import Deadline

needs_cbc = pytest.mark.skipif(not solvers.cbc_starts(), reason="CBC does not start here")
THROUGHPUT = SimpleNamespace(value_of=lambda objective: 1 / -objective if objective else math.inf, scaling_note="")


def test_the_log_is_read_in_terms_of_the_congestion():
    standing, seen = Standing(), []
    for line in (
        "Continuous objective value is -4 - 0.07 seconds",
        "Cbc0013I At root node, 67 cuts changed objective from -4 to -2.5 in 3 passes",
        "Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible -2.5 (0.3 seconds)",
        "Cbc0038I Solution found of -0",
        "Cbc0012I Integer solution of -1 found by DiveCoefficient after 90 iterations and 7 nodes (0.5 seconds)",
        "Cbc0010I After 100 nodes, 9 on tree, -1.25 best solution, best possible -2 (0.9 seconds)",
        "Cbc0001I Search completed - best objective -1.25, took 68 iterations and 140 nodes (1.3 seconds)",
    ):
        standing = after_line(standing, line, THROUGHPUT)
        seen.append((standing.best, standing.bound, standing.nodes))
    assert standing.relaxation == 0.25
    assert seen == [(None, 0.25, 0), *[(None, 0.4, 0)] * 3, (1, 0.4, 7), (0.8, 0.5, 100), (0.8, 0.8, 140)]


def test_a_heuristics_own_search_is_left_out():
    node = "Cbc0015I Node 7 Obj 0.29 Unsat 86 depth 6"
    log = [
        "Cbc0028I Starting sub-tree for CbcHeuristicRINS - maximum nodes 200",
        "Cbc0005I Partial search - best objective 1e+50 (best possible 0.9), took 0 iterations and 50 nodes",
        "Cbc0029I Ending sub-tree for CbcHeuristicRINS",
        node,
    ]
    assert list(main_search(log)) == [node]
    assert after_line(Standing(), node, THROUGHPUT) == Standing(nodes=7)


@needs_cbc
def test_cbc_is_watched_to_the_end_and_timed_beside_auto():
    heard = []
    result = time_against_auto(sample("lesson-sharing"), "textbook", 60, heard.append, lambda: False)
    (auto,) = (news for news in heard if isinstance(news, Timing))
    last = [news for news in heard if isinstance(news, LogLine)][-1].standing
    assert (auto.design.congestion, result.design.congestion, result.design.status) == (0.6, 0.6, "optimal")
    assert (last.best, last.bound) == pytest.approx((0.6, 0.6))
    assert 0 < last.relaxation < 0.6


@needs_cbc
@pytest.mark.skipif(sys.platform == "win32", reason="there the log comes in blocks")
def test_the_log_arrives_while_cbc_still_runs(tmp_path):
    os.mkfifo(tmp_path / "model.mps")  # CBC waits on it for ever, so a buffered log would never come
    with closing(cbc_log(["model.mps"], tmp_path, Deadline(20), live=True)) as log:
        assert "CBC" in next(log)


@needs_cbc
def test_stopping_keeps_cbcs_design_and_leaves_no_process(monkeypatch):
    # CBC notices an interrupt only after its first heuristics, which on a busy computer outlast the usual wait.
    monkeypatch.setattr("wdmgui.engine.runtime.process.SECONDS_TO_STOP", 60)
    network, before, standings = sample("four-low", wavelengths=2), set(psutil.Process().children(recursive=True)), []

    def hear(news):
        if isinstance(news, LogLine):
            standings.append(news.standing)

    result = time_against_auto(network, "textbook", 600, hear, lambda: bool(standings and standings[-1].best))
    assert result.stopped
    verify(network, result.design)
    assert result.design.status == "feasible"
    assert set(psutil.Process().children(recursive=True)) <= before
