"""The Compare place and its two maps, through the whole window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.shell.driving import show
from tests.ladder import cuts, ladder
from tests.viewing import error_beside, settle
from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.model import jobs
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import Place
from wdmgui.gui.panels.compare.assumptions_dialog import AssumptionsDialog
from wdmgui.network.assumptions import FAILURES, RECOVERY
from wdmgui.network.model import Link

Key, Modifier = Qt.Key, Qt.KeyboardModifier


@pytest.fixture
def in_a_thread(monkeypatch):
    """Spares a test the start of a process."""
    monkeypatch.setattr(jobs, "run_in_child", lambda work, *arguments, on_report, **_: work(on_report, *arguments))


def press(*keys):
    for key in keys:
        QTest.keyClick(QApplication.focusWidget(), key)
        settle()


def finish(qtbot, window):
    settle()
    qtbot.waitUntil(lambda: not window.document.jobs.running, timeout=30_000)
    settle()


def click_link(window, link, modifier=Modifier.NoModifier, place=0):
    view = window.places.side_by_side.halves[place].view
    point = to_qt(view.scene.geometry.axes[link].at(0.3)).toPoint()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, point)
    settle()


def headlines(window):
    return [half.banner.caption.headline for half in window.places.side_by_side.halves]


def drawn(window, role):
    """For each map, the links that have a lane in this role."""
    scenes = (half.view.scene for half in window.places.side_by_side.halves)
    return [sorted(line.about.fibre[0] for line in scene.of("lane") if line.about.role == role) for scene in scenes]


def dedicated():
    network, design = ladder()
    first, second, third = design.lightpaths
    second = replace(second, backup=replace(second.backup, wavelength=3))
    project = Project(network.with_settings(protection="dedicated"), replace(design, lightpaths=(first, second, third)))
    verify(*project)
    return project


def assume(window, **texts):
    dialog = AssumptionsDialog(window, window.document, FAILURES, RECOVERY)
    dialog.show()
    for name, text in texts.items():
        dialog.fields[name].setText(text)
    dialog.accept()
    settle()
    return dialog


def test_one_key_shows_what_each_scheme_needs_and_the_figures_follow_the_assumptions(qtbot, window, in_a_thread):
    show(window, *ladder())
    design = window.document.design
    press(Key.Key_F3)
    finish(qtbot, window)
    page = window.places.compare.same_lightpaths
    picture = page.picture("svg").decode()
    assert "Cheapest" in picture and "Fastest" in picture and "Least down" in picture

    def row(label):
        return next(cells[1:] for cells in page.table.rows if cells[0] == label)

    assert row("Spare channels, reserved")[:2] == ["9", "7"]
    before = float(row("Worst recovery (ms)")[3])
    refused = assume(window, search_ms="-1")
    assert "Searching for a path" in error_beside(refused.fields["search_ms"])
    refused.reject()
    assume(window, search_ms="10")
    assert float(row("Worst recovery (ms)")[3]) == pytest.approx(before - 40)
    assert window.document.design == design and window.files.unsaved

    window.document.edit("More traffic", replace(window.document.network, traffic={("B", "A"): 1}))
    settle()
    assert "Solve" in page.message.text() and not page.chart.isVisible()


def test_the_downtime_page_leads_to_the_cut_and_to_the_demand(qtbot, window, in_a_thread):
    show(window, *ladder())
    page = window.places.compare.downtime
    window.places.toggle_compare(page)
    finish(qtbot, window)
    before = window.state.availability.result.traffic.middle
    assert "minutes a year" in page.answer.text()
    assume(window, repair_hours="24")
    finish(qtbot, window)
    assert window.state.availability.result.traffic.middle == pytest.approx(4 * before, rel=0.02)

    page.causes.activated.emit(page.causes.model().index(0, 0))
    assert window.state.place is Place.DESIGN and window.state.cuts == page.causes.rows[0].cuts
    page.demands.activated.emit(page.demands.model().index(0, 0))
    assert window.state.selection == Selection(demand=page.demands.rows[0].pair) and not window.state.cuts


def test_two_maps_play_link_against_path_protection(qtbot, window):
    show(window, *ladder())
    press(Key.Key_F11, Key.Key_M, Key.Key_F3)
    assert not window.places.model.isVisible() and not window.canvas.isVisible()
    finish(qtbot, window)
    window.places.compare.same_lightpaths.watch.click()
    click_link(window, "D-F", place=1)
    assert window.places.side_by_side.banner.caption.headline == "Cut link D-F: lightpath B→E"
    why = "Shared link is 0.25 ms quicker here: it need not tell the source."
    assert window.places.side_by_side.banner.caption.detail == why
    assert drawn(window, "lit") == [["A-B", "A-C", "C-E"], ["C-D", "C-E", "E-F"]]
    assert drawn(window, "primary") == [[], ["B-D", "E-F"]]
    # 1 ms to detect, 0.25 ms a link and four switches of 5 ms; only the path scheme must first tell the source.
    halves = window.places.side_by_side.halves
    assert [half.view.followed.time.ms for half in halves] == pytest.approx([1 + 0.25 + 1.5 + 20, 1 + 1.5 + 20])
    press(Key.Key_1)
    assert Comparison.of(window.state).pair == ("restoration", "shared-link")
    slow, quick = (half.view.animation.duration() for half in halves)
    assert quick / slow == pytest.approx(22.5 / halves[0].view.followed.time.ms, abs=0.01)
    assert b"Restoration" in window.places.picture("svg")

    press(*[Key.Key_Escape] * 2)  # the lightpath, the cut
    assert not window.state.cuts and window.places.side_by_side.isVisible()
    press(Key.Key_Escape)
    assert window.places.compare.isVisible()
    press(*[Key.Key_Escape] * 3)
    assert window.canvas.isVisible() and window.state.presenting and not window.document.modified


def test_a_search_that_fails_shows_how_far_it_got(qtbot, window, in_a_thread):
    network, design = ladder()
    design = replace(design, lightpaths=design.lightpaths[:2], flows=design.flows[:2])
    show(window, network.with_settings(wavelengths=1), design)
    Comparison.of(window.state).show(("shared-path", "restoration"))
    finish(qtbot, window)
    click_link(window, "A-B")
    click_link(window, "E-F", Modifier.ShiftModifier)
    lost = next(offer for offer in window.places.side_by_side.banner.caption.view_actions if "lost" in offer.text)
    window.state.accept(lost)
    assert headlines(window) == ["Lost: its backup is taken", "Lost: the search finds no path"]
    searching = window.places.side_by_side.halves[1]
    assert searching.view.followed.explored == [[("C-E", "E")], [("A-C", "C")]]
    assert len(searching.view.scene.of("arrow")) == 2
    assert "none reaches F" in searching.banner.caption.detail
    click_link(window, "C-D", Modifier.ShiftModifier)
    assert headlines(window) == ["Lost: its ends are cut apart"] * 2
    click_link(window, "A-C")
    assert window.state.cuts == cuts(network, "A-C")
    assert headlines(window) == ["Nothing to recover"] * 2


def test_stop_ends_the_comparison_and_it_can_be_tried_again(qtbot, window, request):
    show(window, *ladder())
    press(Key.Key_F3)
    window.solve_commands.stop_action.trigger()
    finish(qtbot, window)
    page = window.places.compare.same_lightpaths
    assert page.again.isVisible() and not page.chart.isVisible()
    request.getfixturevalue("in_a_thread")
    page.again.click()
    finish(qtbot, window)
    assert page.chart.isVisible()


def test_each_other_protection_is_solved_once_and_leaves_nothing_to_save(qtbot, window, solver):
    show(window, *ladder())
    design = window.document.design
    Comparison.of(window.state).show(("shared", "dedicated"))
    settle()
    assert headlines(window)[1] == "Solving…"
    solver.end(dedicated().design)
    finish(qtbot, window)
    assert headlines(window) == ["3 lightpaths, congestion 0.6"] * 2
    assert window.document.design is design and not window.files.unsaved
    window.state.set_cuts(cuts(ladder().network, "A-B", "E-F"))
    details = [half.banner.caption.detail for half in window.places.side_by_side.halves]
    assert "2 are lost" in details[0] and "1 is lost" in details[1]

    solver.end(NoDesignError("stopped"))
    press(Key.Key_F4)
    finish(qtbot, window)
    press(Key.Key_F4, Key.Key_F4)
    assert [network.settings.protection for network in solver.asked] == ["dedicated", "none"]
    assert b"one may still exist" in window.places.picture("svg")


def test_a_protection_that_does_not_fit_says_why(qtbot, window, solver):
    show(window, *ladder())
    solver.end(NoDesignError("too few channels"))
    Comparison.of(window.state).show(("shared", "dedicated"))
    finish(qtbot, window)
    caption = window.places.side_by_side.halves[1].banner.caption
    assert caption[:2] == ("No design with dedicated protection", "Too few channels.")


def test_two_runs_may_differ_in_their_links(window, in_a_thread):
    network, design = ladder()
    wider = replace(network, links=[*network.links, Link("extra", "A", "D")])
    show(window, wider, design)
    window.document.edit("Delete link", network)
    window.document.adopt(Run(2, network, design))
    window.places.toggle_compare(window.places.compare.runs)
    runs = window.places.compare.runs.runs
    settle()
    runs.watch.click()
    settle()
    assert "with extra" in window.places.side_by_side.halves[0].banner.caption.detail
    click_link(window, "extra")
    assert [bool(half.view.scene.cut_marks) for half in window.places.side_by_side.halves] == [True, False]
    press(Key.Key_F3)
    assert window.state.cuts == ()
    runs.watch.click()
    show(window, network, design)
    assert not window.places.side_by_side.isVisible()


def test_the_walk_through_ends_side_by_side_and_stops_if_a_side_is_changed(qtbot, window, in_a_thread):
    show(window, *ladder())
    tour = Tour.of(window.state)
    press(Key.Key_F6)
    press(*[Key.Key_Right] * tour.length)
    finish(qtbot, window)
    assert drawn(window, "lit") == [["A-C", "B-D", "C-D"]] * 2
    press(Key.Key_Left)
    assert window.canvas.isVisible() and tour.step.title == "A second cut"
    press(Key.Key_Right, Key.Key_2)
    assert not tour.step and window.places.side_by_side.isVisible()
