"""Two schemes or two runs on two maps, through the whole window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.shell.driving import ScriptedSolver, show
from tests.ladder import cuts, ladder
from tests.viewing import click_cell, error_beside, settle
from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.model import jobs, other_protection
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.solved import Run
from wdmgui.network.model import Link

Key, Modifier = Qt.Key, Qt.KeyboardModifier


@pytest.fixture
def in_a_thread(monkeypatch):
    """Spares a test the start of a process."""
    monkeypatch.setattr(jobs, "run_in_child", lambda work, *arguments, on_report, **_: work(on_report, *arguments))


@pytest.fixture
def other_solver(monkeypatch):
    scripted = ScriptedSolver()
    monkeypatch.setattr(other_protection, "solve_in_process", scripted)
    return scripted


def press(*keys):
    for key in keys:
        QTest.keyClick(QApplication.focusWidget(), key)
        settle()


def finish(qtbot, window):
    settle()
    qtbot.waitUntil(lambda: not window.document.jobs.running, timeout=30_000)
    settle()


def click_link(window, link, modifier=Modifier.NoModifier, place=0):
    view = window.side_by_side.halves[place].view
    point = to_qt(view.scene.geometry.axes[link].at(0.3)).toPoint()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, point)
    settle()


def headlines(window):
    return [half.banner.caption.headline for half in window.side_by_side.halves]


def drawn(window, role):
    """For each map, the links that have a lane in this role."""
    scenes = (half.view.scene for half in window.side_by_side.halves)
    return [sorted(line.about.fibre[0] for line in scene.of("lane") if line.about.role == role) for scene in scenes]


def dedicated():
    network, design = ladder()
    first, second, third = design.lightpaths
    second = replace(second, backup=replace(second.backup, wavelength=3))
    project = Project(network.with_settings(protection="dedicated"), replace(design, lightpaths=(first, second, third)))
    verify(*project)
    return project


def test_one_key_and_one_click_compare_link_with_path_protection(qtbot, window):
    show(window, *ladder())
    press(Key.Key_F11, Key.Key_M, Key.Key_F3)
    assert not window.panels.model.isVisible()
    assert headlines(window) == ["Playing every failure…"] * 2
    assert not window.canvas.isVisible()
    finish(qtbot, window)
    click_link(window, "D-F", place=1)
    assert window.side_by_side.banner.caption.headline == "Cut link D-F: lightpath B→E"
    why = "Shared link is 0.25 ms quicker here: it need not tell the source."
    assert window.side_by_side.banner.caption.detail == why
    assert drawn(window, "lit") == [["A-B", "A-C", "C-E"], ["C-D", "C-E", "E-F"]]
    assert drawn(window, "primary") == [[], ["B-D", "E-F"]]
    # 1 ms to detect, 0.25 ms a link and four switches of 5 ms; only the path scheme must first tell the source.
    fates = [half.view.fate for half in window.side_by_side.halves]
    assert [fate.ms for fate in fates] == pytest.approx([1 + 0.25 + 1.5 + 20, 1 + 1.5 + 20])
    press(Key.Key_1)
    assert Comparison.of(window.state).pair == ("restoration", "shared-link")
    slow, quick = (half.view.animation.duration() for half in window.side_by_side.halves)
    assert quick / slow == pytest.approx(22.5 / window.side_by_side.halves[0].view.fate.ms, abs=0.01)
    assert b"Restoration" in window.side_by_side.picture("svg")

    press(Key.Key_F)
    field = window.side_by_side.figures.fields["switch_ms"]
    assert field.isVisible()
    field.setFocus()
    field.selectAll()
    press(Key.Key_2, Key.Key_Return)
    assert window.side_by_side.halves[1].view.fate.ms == pytest.approx(1 + 1.5 + 8)
    press(*[Key.Key_Escape] * 3)  # the table, the lightpath, the cut
    assert not window.state.cuts and window.side_by_side.isVisible()
    press(Key.Key_Escape)
    assert window.canvas.isVisible() and window.state.presenting and not window.document.modified


def test_a_search_that_fails_shows_how_far_it_got(qtbot, window, in_a_thread):
    network, design = ladder()
    design = replace(design, lightpaths=design.lightpaths[:2], flows=design.flows[:2])
    show(window, network.with_settings(wavelengths=1), design)
    Comparison.of(window.state).show(("shared-path", "restoration"))
    finish(qtbot, window)
    click_link(window, "A-B")
    click_link(window, "E-F", Modifier.ShiftModifier)
    lost = next(offer for offer in window.side_by_side.banner.caption.view_actions if "lost" in offer.text)
    window.state.accept(lost)
    assert headlines(window) == [
        "Lost: its backup is blocked · 5 spare channels",
        "Lost: the search finds no path · 0 spare channels",
    ]
    searching = window.side_by_side.halves[1]
    assert searching.view.fate.explored == [[("C-E", "E")], [("A-C", "C")]]
    assert len(searching.view.scene.of("arrow")) == 2
    assert "none reaches F" in searching.banner.caption.detail
    click_link(window, "C-D", Modifier.ShiftModifier)
    assert headlines(window) == [f"Lost: its ends are cut apart · {n} spare channels" for n in (5, 0)]
    click_link(window, "A-C")
    assert window.state.cuts == cuts(network, "A-C")
    assert headlines(window) == [f"Nothing to recover · {n} spare channels" for n in (5, 0)]


def test_the_table_follows_its_constants_and_a_row_brings_its_scheme_in(qtbot, window, in_a_thread):
    show(window, *ladder())
    panel = window.panels.by_name["Schemes"]
    window.panels.show(panel)
    finish(qtbot, window)
    before = float(panel.table.rows[3][-1])
    field = panel.fields["search_ms"]
    for text in ("-1", "10 ms"):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        press(Key.Key_Return)
        assert ("path search" in error_beside(field).lower()) == (text == "-1")
    assert float(panel.table.rows[3][-1]) == pytest.approx(before - 40)
    click_cell(qtbot, panel.table, 3)
    assert Comparison.of(window.state).pair == ("shared-link", "restoration")
    assert [row[0] for row in panel.table.selected] == ["Shared link", "Restoration"]

    document = window.document
    document.edit("More traffic", replace(document.network, traffic={("B", "A"): 1}))
    settle()
    assert headlines(window) == ["No design"] * 2 and not panel.table.isVisible()


def test_stop_ends_the_comparison_and_it_can_be_tried_again(qtbot, window, request):
    show(window, *ladder())
    press(Key.Key_F3)
    window.solve_commands.stop_action.trigger()
    finish(qtbot, window)
    assert headlines(window) == ["Not compared"] * 2
    request.getfixturevalue("in_a_thread")
    press(Key.Key_F3)
    finish(qtbot, window)
    assert all("spare channels" in headline for headline in headlines(window))


def test_shared_against_dedicated_solves_the_other_once_and_leaves_nothing_to_save(qtbot, window, other_solver):
    show(window, *ladder())
    design = window.document.design
    press(Key.Key_F4)
    assert headlines(window)[1] == "Solving…"
    other_solver.end(dedicated().design)
    finish(qtbot, window)
    assert headlines(window) == ["8 spare channels, congestion 0.6", "9 spare channels, congestion 0.6"]
    assert window.document.design is design and not window.files.unsaved
    window.state.set_cuts(cuts(ladder().network, "A-B", "E-F"))
    details = [half.banner.caption.detail for half in window.side_by_side.halves]
    assert "2 are lost" in details[0] and "1 is lost" in details[1]
    press(Key.Key_F4, Key.Key_F4)
    assert [network.settings.protection for network in other_solver.asked] == ["dedicated"]
    assert len(window.document.runs) == 2


def test_a_protection_that_does_not_fit_says_why(qtbot, window, other_solver):
    show(window, *ladder())
    press(Key.Key_F4)
    other_solver.end(NoDesignError("too few channels"))
    finish(qtbot, window)
    caption = window.side_by_side.halves[1].banner.caption
    assert caption[:2] == ("No design with dedicated protection", "Too few channels")


def test_two_runs_may_differ_in_their_links(window, in_a_thread):
    network, design = ladder()
    wider = replace(network, links=[*network.links, Link("extra", "A", "D")])
    show(window, wider, design)
    window.document.edit("Delete link", network)
    window.document.adopt(Run(2, network, design))
    runs = window.panels.by_name["History"]
    window.panels.show(runs)
    settle()
    runs.watch.click()
    settle()
    assert "with extra" in window.side_by_side.halves[0].banner.caption.detail
    click_link(window, "extra")
    assert [bool(half.view.scene.cut_marks) for half in window.side_by_side.halves] == [True, False]
    press(Key.Key_F3)
    assert window.state.cuts == ()
    runs.watch.click()
    show(window, network, design)
    assert window.canvas.isVisible()


def test_the_walk_through_ends_side_by_side_and_stops_if_a_side_is_changed(qtbot, window, in_a_thread):
    show(window, *ladder())
    tour = window.classroom.tour
    press(Key.Key_F6)
    press(*[Key.Key_Right] * tour.length)
    finish(qtbot, window)
    assert drawn(window, "lit") == [["A-C", "B-D", "C-D"]] * 2
    press(Key.Key_Left)
    assert window.canvas.isVisible() and tour.step.title == "A second cut"
    press(Key.Key_Right, Key.Key_2)
    assert not tour.step and window.side_by_side.isVisible()
