"""Exercises and pins in the whole window."""

from dataclasses import replace

from PySide6.QtWidgets import QPushButton

from tests.builders import sample, solved
from tests.by_hand.drawn import pinned
from tests.canvas_driver import Canvas
from tests.gui.shell.driving import command, open_file, show, wait_for_solve
from tests.viewing import settle
from wdmgui.bundled import sample_path
from wdmgui.by_hand.marking import mark
from wdmgui.design.pin_matching import match_pins
from wdmgui.formats import wdm
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.view_state import Place

SHARING = "exercise-5-sharing"


def ticks(qtbot, window):
    qtbot.waitUntil(lambda: window.document.pins.assessed)
    return [done for _, done in window.panels.checks.by_hand.entries[0].ticks]


def push(window, text):
    buttons = window.panels.checks.findChildren(QPushButton)
    next(button for button in buttons if button.text() == text and button.isVisible()).click()


def test_a_student_meets_a_violation_mends_it_and_passes(qtbot, window, solver, tmp_path):
    open_file(qtbot, window, sample_path(SHARING))
    canvas, document = Canvas.of(window), window.document
    assert not (solver.asked or window.solve_commands.solve_action.isVisible())
    assert window.panels.checks.isVisible() and ticks(qtbot, window) == [False, False, False]

    canvas.lay("ABB CDB  CDD EFD")
    assert "which the primary of C → D uses" in canvas.area.banner.caption.detail and canvas.drawn("violation")
    assert (ticks(qtbot, window), document.design) == ([True, True, False], None)
    assert window.panels.checks.by_hand.entries[1].title == "A channel is taken"
    push(window, "Show me")
    assert canvas.paths("lit").keys() == {1}

    canvas.accept("Redraw the backup of A → B")
    canvas.lay("CEFDB")
    assert ticks(qtbot, window) == [True, True, True]
    assert canvas.area.banner.caption.headline == "Passed: 2 lightpaths, congestion 0.6"
    wdm.save(tmp_path / "mine.wdm", *document.project)
    assert mark(sample(SHARING), tmp_path / "mine.wdm").verdict == "passed"

    window.toolbar.wavelengths.setValue(2)
    assert all(ticks(qtbot, window)) and "changed exercise" in canvas.area.banner.caption.headline
    document.undo_stack.undo()
    for _ in range(2):
        document.undo_stack.undo()
        assert document.design is None


def tabs_on_show(dock):
    return [dock.tabs.tabText(index) for index in range(dock.tabs.count()) if dock.tabs.isTabVisible(index)]


def test_an_exercise_shows_only_what_answering_needs(window):
    window.places.go_to(Place.COMPARE)
    show(window, sample(SHARING))
    assert window.state.place is Place.DESIGN
    assert [tabs_on_show(dock) for dock in window.panels.docks] == [["Task"], ["Traffic", "Lightpaths"]]
    assert not command(window, "Compare").isVisible() and not command(window, "Solve").isVisible()
    show(window, sample("lesson-sharing"))
    assert "Failures" in tabs_on_show(window.panels.bottom)
    assert command(window, "Compare").isVisible() and command(window, "Solve").isVisible()


def test_an_author_can_switch_off_the_solution(qtbot, window):
    def offers():
        settle()
        return [action.text for entry in window.panels.checks.by_hand.entries for action in entry.view_actions]

    network = sample(SHARING)
    show(window, network)
    assert "Show a Solution" in offers()
    show(window, replace(network, exercise=replace(network.exercise, offers_solution=False)))
    assert "Show a Solution" not in offers()
    assert not window.exercises.solution_action.isEnabled() or not window.exercises.solution_action.isVisible()


def test_a_solution_leaves_the_students_pins_alone(qtbot, window, solver):
    network = pinned(sample(SHARING), "AB1 ACDB1", "CD1")
    show(window, network)
    push(window, "Show a Solution")
    solver.end(solved(SHARING).design)
    solution = window.exercises.solution
    qtbot.waitUntil(lambda: "optimal" in solution.status.text())
    assert solver.asked[0].pinned == () and not solution.canvas.physical.editable
    assert window.document.project == (network, None)
    push(window, "Start Again")
    assert (window.document.network.pinned, window.document.design) == ((), None)


def test_a_solution_that_is_under_way_does_not_reach_the_next_file(qtbot, window, solver):
    show(window, sample(SHARING))
    push(window, "Show a Solution")
    solver.report(solved(SHARING).design)
    qtbot.waitUntil(lambda: window.exercises.solution.document.design is not None)
    show(window, sample("ring"))
    assert (window.exercises.solution, window.document.runs) == (None, [])


def test_a_teacher_makes_an_exercise_whose_file_holds_no_answer(qtbot, window, dialogs):
    show(window, *solved("four-medium"))
    command(window, "Pin All").trigger()
    dialogs.answer(lambda dialog: (dialog.task.setPlainText("Do it."), dialog.accept()))
    command(window, "Make an Exercise").trigger()
    network, design = window.document.project
    assert (network.exercise.task, network.exercise.target, network.pinned, design) == ("Do it.", 0.56, (), None)
    command(window, "End the Exercise").trigger()
    assert window.document.design and window.solve_commands.solve_action.isVisible()


def test_a_class_is_marked_from_the_menu(qtbot, window, dialogs, tmp_path, monkeypatch):
    monkeypatch.setattr("wdmgui.gui.panels.editing.marks.chosen_file", lambda _: tmp_path / "marks.csv")
    wdm.save(tmp_path / "=good.wdm", pinned(sample(SHARING), "AB1 ACEFDB1", "CD1 CEFD1"))
    (tmp_path / "torn.wdm").write_text("{")

    def choose_both(dialog):
        dialog.selectedFiles = lambda: [str(tmp_path / "torn.wdm"), str(tmp_path / "=good.wdm")]
        dialog.done(dialog.DialogCode.Accepted)

    show(window, sample(SHARING))
    dialogs.answer(choose_both)
    command(window, "Mark a Class").trigger()
    marks = window.exercises.marks
    qtbot.waitUntil(marks.save.isEnabled)
    assert marks.total.text() == "2 answers: 1 unreadable, 1 passed"
    marks.save.click()
    marks.table.activated.emit(marks.table.model().index(1, 0))
    qtbot.waitUntil(lambda: len(window.document.network.pinned) == 2)
    assert '"passed",0.6' in (tmp_path / "marks.csv").read_text(encoding="utf-8-sig")


def test_solve_completes_a_drawn_primary_and_a_forbidden_pair_is_lifted(qtbot, window):
    show(window, replace(sample(SHARING), exercise=None))
    canvas, document = Canvas.of(window), window.document
    command(window, "Lightpath").trigger()
    canvas.lay("CEFDD")
    canvas.accept("No backup")
    command(window, "Solve").trigger()
    wait_for_solve(qtbot, window)
    (kept,) = match_pins(document.network.pinned, document.design.lightpaths)
    assert document.design.lightpath_by_id[kept].backup.links == ("C-D",)

    window.state.select(only(kept))
    canvas.area.lightpath_commands.forbid.trigger()
    window.panels.show(window.panels.checks)
    assert document.design is None
    push(window, "Allow")
    assert document.network.forbidden == ()
