from PySide6.QtCore import Qt

from tests.builders import solved
from tests.ladder import cuts
from tests.viewing import click_cell, column, raise_traffic, settle, shown
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.panels.results import failures
from wdmgui.gui.panels.results.failures import FailuresPanel


def worked_out(qtbot, project=None):
    panel, document, state = shown(qtbot, FailuresPanel, project)
    qtbot.waitUntil(lambda: panel.finished)
    return panel, document, state


def test_each_failure_is_listed_and_a_click_cuts_it(qtbot):
    panel, document, state = worked_out(qtbot)
    assert column(panel.table, "Switched") == ["1", "0", "2", "0", "0", "1", "1"]
    assert set(column(panel.table, "Traffic lost")) == {"0"}
    click_cell(qtbot, panel.table, 2)
    click_cell(qtbot, panel.table, 0, modifier=Qt.KeyboardModifier.ControlModifier)
    assert state.cuts == cuts(document.network, "E-F", "A-B")
    qtbot.mouseClick(panel.repair, Qt.MouseButton.LeftButton)
    settle()
    assert state.cuts == ()
    assert panel.table.selected == []


def test_a_bridge_loses_traffic(qtbot):
    panel, _, _ = worked_out(qtbot, solved("lesson-bridge"))
    losses = dict(zip(column(panel.table, "Failure"), column(panel.table, "Traffic lost"), strict=True))
    assert {name: lost for name, lost in losses.items() if lost != "0"} == {"C-D": "0.3"}


def test_the_matrix_knows_the_order_of_cuts_and_a_click_cuts_both(qtbot):
    panel, document, state = worked_out(qtbot)
    assert [panel.losses.index(*cell).data() for cell in ((0, 2), (2, 0), (0, 0))] == ["0.5", "0.6", "·"]
    click_cell(qtbot, panel.matrix, 2, 0)
    assert state.cuts == cuts(document.network, "E-F", "A-B")
    assert state.outage.lost_traffic == 0.6
    assert [row.number for row in panel.table.selected] == [1, 3]
    state.set_cuts(cuts(document.network, "C-D", "D-F"))
    settle()
    assert [(cell.row(), cell.column()) for cell in panel.matrix.selectedIndexes()] == [(1, 6)]


def test_the_matrix_is_worked_out_between_events_and_only_while_shown(qtbot, monkeypatch):
    monkeypatch.setattr(failures, "_TURN_SECONDS", 0)
    panel, document, _ = shown(qtbot, FailuresPanel)
    assert not panel.finished
    panel.hide()
    known = len(panel.losses.losses)
    qtbot.wait(20)
    assert len(panel.losses.losses) == known
    panel.show()
    qtbot.waitUntil(lambda: panel.finished)
    assert len(panel.losses.losses) == 49
    raise_traffic(document)
    assert panel.losses.rowCount() == 0


def test_play_all_cuts_visits_every_failure_and_repairs(qtbot):
    panel, document, state = worked_out(qtbot)
    seen = []
    state.cuts_changed.connect(lambda: seen.append(state.cuts))
    Tour.of(state).timer.setInterval(1)
    qtbot.mouseClick(panel.play, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: seen[-1] == ())
    assert seen[:-1] == [cuts(document.network, link.id) for link in document.network.links]
