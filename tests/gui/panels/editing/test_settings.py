from dataclasses import fields

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QWheelEvent
from PySide6.QtWidgets import QApplication

from wdmgui.engine.runtime.request import METHODS, SOLVERS, Options
from wdmgui.gui.panels.editing.setting_help import CHOICE_LABELS
from wdmgui.gui.panels.editing.settings import SettingsPanel
from wdmgui.network.settings import CHOICES, Settings


@pytest.fixture
def panel(bench):
    panel = bench.show(SettingsPanel)
    panel.more_rules.button.click()
    panel.more_options.button.click()
    return panel


def test_every_setting_option_and_choice_is_there_and_explained(panel):
    in_the_toolbar = {"wavelengths", "protection", "objective"}
    set_by_the_time_limit = {"end_when_settled"}
    assert panel.fields.keys() | in_the_toolbar | set_by_the_time_limit == {
        field.name for field in fields(Settings) + fields(Options)
    }
    assert all(len(field.toolTip()) > 50 for field in panel.fields.values())
    offered = {name: tuple(labels) for name, labels in CHOICE_LABELS.items()}
    flags = {"multi_hop": (True, False), "pinned_only": (False, True)}
    assert offered == CHOICES | flags | {"method": METHODS, "solver": SOLVERS}


def test_each_change_is_one_named_step_and_undo_shows(bench, panel):
    bench.fill(panel.fields["max_degree"], "16")
    bench.fill(panel.fields["transceivers"], "")
    bench.fill(panel.fields["reach_km"], "2000,5")
    panel.fields["failures"].setFocus()
    bench.press(Qt.Key.Key_Down)
    assert bench.network.settings == Settings(max_degree=16, transceivers=None, reach_km=2000.5, failures="fibre")
    assert [step.split()[0] for step in bench.steps] == ["Change"] * 4
    assert bench.steps[2] == "Change reach"
    assert panel.more_rules.button.text() == "More rules (1 set)"
    bench.document.undo_stack.setIndex(0)
    assert [panel.fields[name].text() for name in ("max_degree", "transceivers", "reach_km")] == ["", "1", ""]


def test_the_maximum_load_shows_with_its_objective_and_flags_are_choices(bench, panel):
    assert not panel.fields["max_load"].isVisible()
    bench.document.edit("Change objective", bench.network.with_settings(objective="lightpaths"))
    panel.fields["multi_hop"].setFocus()
    bench.press(Qt.Key.Key_Down)
    bench.fill(panel.fields["max_load"], "80%")
    bench.fill(panel.fields["parallel"], "0")
    assert "from 1 up" in bench.error
    bench.fill(panel.fields["parallel"], "")
    assert bench.network.settings == Settings(objective="lightpaths", max_load=0.8, parallel=None, multi_hop=False)


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [("max_degree", "2.5", "whole number"), ("min_load", "2", "at most 1"), ("time_limit", "0", "above 0")],
)
def test_a_bad_value_is_refused(bench, panel, name, text, reason):
    before = panel.fields[name].text()
    bench.fill(panel.fields[name], text)
    assert reason in bench.error
    bench.press(Qt.Key.Key_Escape)
    assert (panel.fields[name].text(), bench.steps, panel.options()) == (before, [], Options(end_when_settled=True))


def test_options_are_not_edits_and_include_what_is_being_typed(bench, panel):
    panel.fields["method"].setFocus()
    bench.press(Qt.Key.Key_Down)
    panel.fields["time_limit"].setFocus()
    panel.fields["time_limit"].selectAll()
    bench.type("5")
    assert (panel.options(), bench.steps) == (Options(method="milp", time_limit=5), [])


def test_the_wheel_changes_no_field(bench, panel):
    for field in panel.fields.values():
        for turn in (120, -120, -120):
            buttons = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
            event = QWheelEvent(QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, turn), *buttons, False)
            QApplication.sendEvent(field, event)
    assert (bench.steps, panel.options()) == ([], Options(end_when_settled=True))


def test_the_description_is_kept_as_it_is_typed_in_one_step(bench, panel):
    bench.fill(panel.name, "<b>A&B</b>")
    panel.description.setFocus()
    bench.type("Two\nlines")
    assert (bench.network.name, bench.network.description) == ("<b>A&B</b>", "Two\nlines")
    assert bench.steps == ["Change name", "Change description"]
    bench.document.undo_stack.undo()
    assert panel.description.toPlainText() == ""


def test_undo_reaches_the_window_from_a_field_that_still_has_the_focus(bench, panel):
    undo = QAction(panel, shortcut="Ctrl+Z")
    undo.triggered.connect(bench.document.undo_stack.undo)
    panel.addAction(undo)
    bench.fill(panel.fields["max_degree"], "3")
    assert len(bench.steps) == 1
    bench.press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert bench.steps == []
