from PySide6.QtCore import Qt

from tests.ladder import ladder
from tests.viewing import click_cell, column, settle, shown
from wdmgui.gui.model.solved import Run
from wdmgui.gui.panels.compare.runs import RunsPanel


def with_three_runs(qtbot):
    panel, document, _ = shown(qtbot, RunsPanel)
    for scale, wavelengths in ((0.5, 3), (1, 5)):
        network, design = ladder(scale=scale)
        document.edit("Change", network.with_settings(wavelengths=wavelengths))
        document.adopt(Run(document.new_run_number(), document.network, design, 1.0))
    settle()
    return panel, document


def compared(panel):
    titles = [column.title for column in panel.comparison.columns[1:]]
    return titles, {row.heading: (row.one, row.other) for row in panel.comparison.rows}


def test_the_last_two_runs_are_compared_unless_others_are_picked(qtbot):
    panel, _ = with_three_runs(qtbot)
    assert column(panel.table, "Congestion") == ["0.6", "0.3", "0.6"]
    titles, rows = compared(panel)
    assert titles == ["Run 2", "Run 3"]
    assert (rows["Wavelengths"], rows["Congestion"]) == (("3", "5"), ("0.3", "0.6"))
    click_cell(qtbot, panel.table, 2)
    assert compared(panel)[0] == ["Run 1", "Run 3"]
    click_cell(qtbot, panel.table, 1, modifier=Qt.KeyboardModifier.ControlModifier)
    titles, rows = compared(panel)
    assert titles == ["Run 1", "Run 2"]
    assert rows["Traffic"] == ("1 unit", "0.5 units")
    assert "Wavelengths" not in rows


def test_going_back_to_a_run_can_be_undone(qtbot):
    panel, document = with_three_runs(qtbot)
    click_cell(qtbot, panel.table, 1)
    qtbot.mouseClick(panel.restore, Qt.MouseButton.LeftButton)
    settle()
    assert document.project == ladder(scale=0.5)
    assert column(panel.table, "Run") == ["3", "2", "1"]
    document.undo_stack.undo()
    assert (document.network.settings.wavelengths, document.design.congestion) == (5, 0.6)
