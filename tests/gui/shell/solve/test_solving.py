import time
from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt

from tests.builders import mesh, sample, solved
from tests.gui.shell.driving import add_node, command, open_file, press_solve, show, wait_for_solve
from tests.viewing import raise_traffic
from wdmgui.bundled import SAMPLES
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.gui.model.selection import Selection
from wdmgui.network import edits
from wdmgui.network.model import Network, Node


@pytest.fixture
def first():
    """A design for four-low that is not yet proved."""
    return replace(solved("four-low").design, status="feasible", lower_bound=0.05, bottleneck=None)


@pytest.fixture
def midway(qtbot, window, solver, first):
    """The window in the middle of a solve, with a first design on screen."""
    show(window, solved("four-low").network)
    press_solve(window)
    solver.report(first)
    qtbot.waitUntil(lambda: window.document.design is first)
    return window


@pytest.fixture
def worker(qtbot, window, monkeypatch):
    """The real process of a solve that would take minutes."""
    before = set(psutil.Process().children())
    monkeypatch.setattr(window.panels.settings, "options", lambda: Options(time_limit=120))
    show(window, sample("nsfnet", wavelengths=8))
    press_solve(window)
    qtbot.waitUntil(lambda: bool(window.document.design or window.notice_bar.notices), timeout=60_000)
    assert [notice.text for notice in window.notice_bar.notices.values()] == []
    (process,) = set(psutil.Process().children()) - before
    return process


def test_designs_stream_into_one_run_and_the_figures_show(qtbot, midway, solver):
    assert midway.status.text.endswith("best so far: congestion 0.08 · gap 37.5%")
    assert midway.document.standing == "still improving…"
    best = solved("four-low").design
    solver.report(best)
    solver.end(best)
    wait_for_solve(qtbot, midway)
    assert [run.design for run in midway.document.runs] == [best]
    assert midway.status.text.startswith("Solved in") and "congestion 0.08" in midway.status.text


def test_a_flood_of_designs_is_thinned_but_the_last_is_shown(qtbot, midway, solver, first):
    flood, shown = [replace(first, lower_bound=0.05 + step / 1e4) for step in range(1, 100)], []
    midway.document.design_changed.connect(lambda: shown.append(midway.document.design))
    for design in flood:
        solver.report(design)
    qtbot.waitUntil(lambda: midway.document.design is flood[-1])
    assert len(shown) < 20


def test_the_clock_goes_on_while_the_solver_is_silent(qtbot, midway, first):
    with qtbot.waitSignal(midway.solve_commands.runner.progressed) as tick:
        pass
    assert tick.args[0].seconds > 1.5 and tick.args[0].design is first


def test_pressing_solve_again_starts_nothing_and_stops_nothing(qtbot, midway, solver):
    press_solve(midway)
    qtbot.keyClick(midway, Qt.Key.Key_F5)
    qtbot.wait(30)
    assert len(solver.asked) == 1 and solver.busy.is_set()


def test_an_edit_stops_the_solve_and_undo_brings_its_design_back(qtbot, midway, solver, first):
    raise_traffic(midway.document)
    assert "network changed" in midway.status.text
    assert midway.document.out_of_date and midway.solve_commands.solve_action.isEnabled()
    qtbot.waitUntil(lambda: not solver.busy.is_set())
    command(midway, "Undo").trigger()
    assert midway.document.design is first


def test_solving_again_straight_after_an_edit_solves_the_new_network(qtbot, midway, solver):
    midway.toolbar.wavelengths.setValue(3)
    press_solve(midway)
    qtbot.waitUntil(lambda: len(solver.asked) == 2)
    assert solver.asked[1].settings.wavelengths == 3 and midway.document.design is None


def test_moving_and_renaming_do_not_disturb_a_solve(qtbot, midway, solver):
    network = edits.rename_node(edits.move_nodes(midway.document.network, {"1": (9, 9)}), "1", "東京")
    midway.document.edit("Move and rename", network)
    solver.end(solved("four-low").design)
    wait_for_solve(qtbot, midway)
    assert midway.document.design.lower_bound == solved("four-low").design.lower_bound
    assert any(lightpath.source == "東京" for lightpath in midway.document.design.lightpaths)


def test_opening_another_network_leaves_nothing_of_the_old_solve(qtbot, midway, solver, dialogs):
    dialogs.answer("Discard")
    open_file(qtbot, midway, SAMPLES / "ring.wdm")
    qtbot.waitUntil(lambda: len(solver.asked) == 2)
    assert solver.asked[1].name == "Ring of six" and midway.document.runs == []


def test_why_there_is_no_design_is_shown_until_the_network_changes(qtbot, window, solver):
    show(window, mesh("AB BC CA"))
    solver.end(NoDesignError("Node <b>A&B</b> has no transmitters.", impossible=True))
    press_solve(window)
    wait_for_solve(qtbot, window)
    assert window.document.failure == "Node <b>A&B</b> has no transmitters." and not window.notice_bar.notices
    qtbot.waitUntil(lambda: window.document.failure in window.panels.summary.text.toPlainText())
    add_node(window)
    assert not window.document.failure


def test_a_design_outlives_a_looser_rule_without_its_proof_and_a_worse_run_does_not_replace_it(qtbot, window, solver):
    show(window, *solved("four-low"))
    document, before = window.document, window.document.design
    window.toolbar.wavelengths.stepUp()
    assert (document.design.lightpaths, document.design.status) == (before.lightpaths, "feasible")
    assert document.solved.network.settings == document.network.settings and document.needs_solving
    qtbot.waitUntil(lambda: "from before the change" in window.panels.summary.text.toPlainText())
    press_solve(window)
    solver.end(replace(document.design, congestion=0.5))
    qtbot.waitUntil(lambda: solver.asked and getattr(solver, "start", None) == document.project)
    wait_for_solve(qtbot, window)
    assert document.design.congestion == before.congestion and not document.needs_solving
    command(window, "Undo").trigger()
    assert document.design == before


def test_while_only_the_proof_is_outstanding_a_walk_through_goes_on(qtbot, midway, solver, first):
    solver.report(first, "Proving")
    qtbot.waitUntil(lambda: "Proving" in midway.status.text)
    midway.classroom.tour.walk()
    solver.end(solved("four-low").design)
    wait_for_solve(qtbot, midway)
    assert midway.classroom.tour.step and midway.document.design.status == "optimal"
    qtbot.waitUntil(lambda: "roved" in midway.panels.summary.text.toPlainText())


def test_parallel_lightpaths_are_offered_where_they_would_help(qtbot, window, solver):
    show(window, mesh("AB AB", {"AB": 1.6}, objective="lightpaths"))
    solver.end(NoDesignError("The traffic does not fit.", impossible=True))
    press_solve(window)
    wait_for_solve(qtbot, window)
    window.notice_bar.notices["parallel"].buttons["Allow Parallel Lightpaths"].click()
    qtbot.waitUntil(lambda: len(solver.asked) == 2)
    assert solver.asked[1].settings.parallel is None and not window.notice_bar.notices


def test_there_is_advice_and_no_solve_when_there_is_nothing_to_design(window, solver, dialogs):
    for network, advice in (
        (Network(), "two nodes"),
        (Network([Node("A")]), "two nodes"),
        (replace(mesh("AB"), links=()), "no links"),
        (mesh("AB BC CA", traffic=0), "no traffic"),
    ):
        show(window, network)
        press_solve(window)
        assert advice in window.notice_bar.notices["missing"].text
        assert not window.solve_commands.runner.running
    dialogs.answer(lambda dialog: dialog.accept())
    window.notice_bar.notices["missing"].buttons["Generate…"].click()
    assert window.document.network.traffic and not window.notice_bar.notices


def test_a_half_filled_matrix_is_offered_a_mirror(window, solver):
    window.document.edit("Draw", mesh("AB BC CA", {"AB": 0.1, "AC": 0.2, "BC": 0.3}))
    press_solve(window)
    window.notice_bar.notices["one way"].buttons["Mirror"].click()
    assert window.document.network.traffic["C", "A"] == 0.2 and not window.notice_bar.notices


def test_solve_as_i_edit_waits_for_a_pause_and_ignores_moves(qtbot, window, solver):
    show(window, *solved("four-low"))
    window.panels.settings.solve_as_i_edit.setChecked(True)
    window.document.edit("Move", edits.move_nodes(window.document.network, {"1": (9, 9)}))
    qtbot.wait(450)
    assert solver.asked == []
    for count in (5, 6, 7):
        window.toolbar.wavelengths.setValue(count)
    qtbot.waitUntil(solver.busy.is_set)
    assert [network.settings.wavelengths for network in solver.asked] == [7]


def test_stop_ends_the_process_and_keeps_the_best_design(qtbot, window, worker):
    before = window.document.design.congestion
    command(window, "Stop").trigger()
    wait_for_solve(qtbot, window)
    assert not worker.is_running()
    assert window.document.design.congestion <= before and window.status.text.startswith("Stopped after")


def test_quitting_during_a_solve_leaves_no_process(window, worker, dialogs):
    family = [worker, *worker.children(recursive=True)]
    dialogs.answer("Discard")
    assert window.close()
    assert not worker.is_running()
    assert not any(member.is_running() and member.status() != psutil.STATUS_ZOMBIE for member in family)


def test_the_death_of_the_solver_is_reported_and_loses_nothing(qtbot, window, worker):
    worker.kill()
    wait_for_solve(qtbot, window)
    assert "ended unexpectedly" in window.notice_bar.notices["no design"].text
    assert window.document.design is not None and window.solve_commands.solve_action.isEnabled()


def test_solving_again_never_swaps_a_design_for_a_worse_one(qtbot, window, solver, first):
    show(window, *solved("four-low"))
    good, worse = window.document.design, replace(first, congestion=0.5)
    press_solve(window)
    solver.report(worse)
    qtbot.waitUntil(lambda: "congestion 0.5" in window.status.text)
    assert window.document.design is good
    window.solve_commands.stop_action.trigger()
    wait_for_solve(qtbot, window)
    assert window.document.design is good and not window.document.modified
    assert [run.design for run in window.document.runs] == [worse, good]
    assert window.status.text.startswith("Kept the earlier design")


def test_the_banner_advises_a_solve_only_while_one_would_help(qtbot, window, solver):
    show(window, *solved("four-low"))
    banner = window.canvas.banner
    window.toolbar.wavelengths.stepDown()
    assert "Solve again" in banner.caption.detail
    press_solve(window)
    assert banner.caption.headline == "Solving…"
    solver.end(NoDesignError("no design is possible", impossible=True))
    wait_for_solve(qtbot, window)
    assert banner.caption.detail == "No design is possible."
    window.toolbar.wavelengths.stepDown()
    assert "Solve again" in banner.caption.detail


def test_a_presenter_compares_protections_by_keys_alone(qtbot, window):
    show(window, *solved("lesson-sharing"))
    window.classroom.present_action.trigger()
    qtbot.waitUntil(window.classroom.hasFocus)
    for key, title in (
        (Qt.Key.Key_D, "Dedicated protection, 1 wavelength: no design"),
        (Qt.Key.Key_Plus, "Dedicated protection, 2 wavelengths: congestion 0.6, proved optimal"),
    ):
        qtbot.keyClick(window.classroom, key)
        wait_for_solve(qtbot, window)
        assert window.classroom.title.text() == title


def test_solve_and_stop_stay_in_sight_in_a_narrow_window(qtbot, window):
    window.resize(95 * window.fontMetrics().horizontalAdvance("0"), 480)
    qtbot.wait(30)
    commands = window.solve_commands
    assert all(window.toolbar.button(item).isVisible() for item in (commands.solve_action, commands.stop_action))


def test_the_toolbar_s_stop_also_ends_other_work(qtbot, window):
    def search(report, should_stop):
        while not should_stop():
            time.sleep(0.001)
        return "best so far"

    heard = []
    stop = window.solve_commands.stop_action
    window.document.jobs.start(search, heard.append, heard.append, stoppable=True)
    assert stop.isEnabled()
    stop.trigger()
    qtbot.waitUntil(lambda: heard == ["best so far"])
    assert not stop.isEnabled()


def test_the_design_does_not_change_under_a_user_who_is_inspecting_it(qtbot, midway, solver, first):
    renumbered = [replace(p, id=p.id + 100) for p in first.lightpaths]
    flows = [replace(flow, lightpaths=tuple(i + 100 for i in flow.lightpaths)) for flow in first.flows]
    newer = replace(first, lightpaths=tuple(renumbered), flows=tuple(flows))
    midway.state.select(Selection(lightpaths=frozenset({first.lightpaths[0].id})))
    solver.end(newer)
    wait_for_solve(qtbot, midway)
    assert midway.document.design is first
    qtbot.waitUntil(lambda: "A newer design is ready" in midway.panels.summary.text.toPlainText())
    midway.state.select(Selection())
    qtbot.waitUntil(lambda: midway.document.design is newer)
