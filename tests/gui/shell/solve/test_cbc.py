from dataclasses import replace

import pytest

from tests.builders import sample, solved
from tests.gui.shell.driving import add_node, press_solve, show, wait_for_solve
from wdmgui.engine.milp import solvers
from wdmgui.engine.solve import solve

needs_cbc = pytest.mark.skipif(not solvers.cbc_starts(), reason="CBC does not start here")


def summary_text(window):
    return window.panels.summary.text.toPlainText()


def solve_as(qtbot, window, solver, network, design):
    show(window, network)
    press_solve(window)
    solver.end(design)
    wait_for_solve(qtbot, window)


@needs_cbc
def test_the_summary_says_what_cbc_found_until_the_network_changes(qtbot, window, solver):
    solve_as(qtbot, window, solver, *solved("four-low"))
    qtbot.waitUntil(lambda: "Open CBC's log" in summary_text(window), timeout=30_000)
    assert "CBC confirms that no design has a congestion below 0.08." in summary_text(window)
    add_node(window)
    assert window.solve_commands.cbc_check.text == ""


@needs_cbc
def test_a_claim_that_cbc_refutes_goes(qtbot, window, solver):
    network = sample("four-low")
    poor = solve(network.with_settings(max_degree=1))
    solve_as(qtbot, window, solver, network, replace(poor, bottleneck=None))
    qtbot.waitUntil(lambda: "CBC refuted" in summary_text(window), timeout=30_000)
    assert window.document.design.congestion < poor.congestion
    assert [(run.design.status, run.design.bound) for run in window.document.runs] == [("feasible", 0)] * 2


def test_the_thesis_milp_is_one_click_and_warns_first_where_it_is_hopeless(qtbot, window, solver):
    button = window.toolbar.milp_button
    show(window, sample("eight-low"))
    button.click()
    assert not window.solve_commands.runner.running
    assert "unlikely to finish" in window.notice_bar.notices["hopeless"].text
    show(window, sample("four-low"))
    button.click()
    qtbot.waitUntil(lambda: bool(solver.asked))
    assert solver.options.method == "textbook"
    assert button.isVisible()
