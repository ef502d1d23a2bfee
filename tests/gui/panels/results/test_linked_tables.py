import pytest
from PySide6.QtCore import Qt

from tests.builders import solved
from tests.ladder import cuts
from tests.viewing import click_cell, click_title, column, place_of, raise_traffic, settle, shown
from wdmgui.gui.model.scope import affected_lightpaths
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.panels.results.flows import FlowsPanel
from wdmgui.gui.panels.results.lightpaths import LightpathsPanel
from wdmgui.gui.theme import DARK
from wdmgui.gui.widgets.table import natural


def test_lightpaths_are_listed_with_their_paths_and_colours(qtbot):
    panel, _, state = shown(qtbot, LightpathsPanel)
    assert column(panel.table, "Load") == ["0.6", "0.4", "0.1"]
    assert column(panel.table, "Backup") == ["via C, D", "via C, D", "via A, C"]
    assert column(panel.table, "Primary") == ["direct", "direct", "via D, F"]
    assert column(panel.table, "Shares with") == ["2", "1", ""]
    state.set_appearance(DARK, False)
    swatches = column(panel.table, "λ", Qt.ItemDataRole.DecorationRole)
    assert [swatch.pixelColor(0, 0) for swatch in swatches] == [DARK.wavelength(k) for k in (1, 1, 2)]


def test_the_selection_goes_both_ways_and_survives_sorting(qtbot):
    panel, document, state = shown(qtbot, LightpathsPanel, solved("eight-high"))
    design, table = document.design, panel.table
    click_title(qtbot, table, "Load")
    assert [design.loads[p.id] for p in table.rows] == sorted(design.loads.values())
    click_cell(qtbot, table, 2)
    click_cell(qtbot, table, 4, modifier=Qt.KeyboardModifier.ControlModifier)
    chosen = {table.rows[2].id, table.rows[4].id}
    assert state.selection == Selection(lightpaths=frozenset(chosen))
    click_title(qtbot, table, "Load")
    assert {p.id for p in table.selected} == state.selection.lightpaths == chosen
    last = table.rows[-5]
    table.scrollToTop()
    state.select(Selection(lightpaths=frozenset({last.id})))
    settle()
    assert table.selected == [last]
    assert table.viewport().rect().contains(table.visualRect(table.model().index(len(table.rows) - 5, 0)))


def test_another_kind_of_selection_narrows_the_table_and_a_click_keeps_it_so(qtbot):
    panel, _, state = shown(qtbot, LightpathsPanel)
    state.select(Selection(links=frozenset({"A-B"})))
    settle()
    assert column(panel.table, "No.") == ["1", "3"]
    assert panel.count.text() == "2 of 3 lightpaths, for link A-B"
    click_cell(qtbot, panel.table, 1)
    assert state.selection == Selection(lightpaths=frozenset({3}))
    assert column(panel.table, "No.") == ["1", "3"]
    qtbot.mouseClick(panel.show_all, Qt.MouseButton.LeftButton)
    settle()
    assert column(panel.table, "No.") == ["1", "2", "3"]
    assert [p.id for p in panel.table.selected] == [3]


@pytest.mark.parametrize(
    ("filters", "lightpaths", "flows"),
    [
        (Filters(hidden_wavelengths=frozenset({1})), ["3"], ["1, 3"]),
        (Filters(node="F"), ["2"], ["2"]),
        (Filters(primaries=False, backups=False), [], []),
    ],
)
def test_filters(qtbot, filters, lightpaths, flows):
    for kind, title, expected in ((LightpathsPanel, "No.", lightpaths), (FlowsPanel, "Lightpaths", flows)):
        panel, _, state = shown(qtbot, kind)
        state.set_filters(filters)
        settle()
        assert column(panel.table, title) == expected


@pytest.mark.parametrize(
    ("kind", "fates"), [(LightpathsPanel, ["on backup", "lost", "lost"]), (FlowsPanel, ["on backup", "lost", "lost"])]
)
def test_cuts_add_a_column(qtbot, kind, fates):
    panel, document, state = shown(qtbot, kind)
    place = place_of(panel.table, "After the cut")
    assert panel.table.isColumnHidden(place)
    state.set_cuts(cuts(document.network, "A-B", "E-F"))
    settle()
    assert not panel.table.isColumnHidden(place)
    assert column(panel.table, "After the cut") == fates


def test_flows_select_their_demand_and_follow_a_lightpath(qtbot):
    panel, _, state = shown(qtbot, FlowsPanel)
    assert column(panel.table, "Path") == ["A → B", "E → F", "A → B → E"]
    click_cell(qtbot, panel.table, 2)
    assert state.selection == Selection(demand=("A", "E"))
    state.select(Selection(demand=("E", "F")))
    settle()
    assert [flow.lightpaths for flow in panel.table.selected] == [(2,)]
    state.select(Selection(lightpaths=frozenset({1})))
    settle()
    assert column(panel.table, "Amount") == ["0.5", "0.1"]


@pytest.mark.parametrize("kind", [LightpathsPanel, FlowsPanel])
def test_no_work_while_hidden_and_no_stale_rows_once_shown(qtbot, kind):
    panel, document, _ = shown(qtbot, kind)
    panel.hide()
    raise_traffic(document)
    assert len(panel.table.rows) == 3
    panel.show()
    assert panel.table.rows == []
    assert panel.notice.isVisible()
    assert "out of date" in panel.notice.text()
    document.undo_stack.undo()
    settle()
    assert len(panel.table.rows) == 3


def test_names_sort_by_their_numbers():
    assert sorted(["n10", "2", "N2", "10", "東京"], key=natural) == ["2", "10", "N2", "n10", "東京"]


def test_the_lightpaths_follow_a_cut_until_all_are_asked_for(qtbot):
    panel, document, state = shown(qtbot, LightpathsPanel)
    state.set_cuts(cuts(document.network, "A-C"))
    affected = affected_lightpaths(document.solved, state.outage).all
    qtbot.waitUntil(lambda: panel.count.text() == f"{len(affected)} of 3 lightpaths, affected by the cut")
    assert panel.table.model().rowCount() == len(affected) < 3
    panel.show_all.click()
    qtbot.waitUntil(lambda: panel.table.model().rowCount() == 3)
