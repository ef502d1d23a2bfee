from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QLineEdit

from wdmgui.gui.model.selection import Selection
from wdmgui.gui.panels.editing.traffic import TrafficPanel
from wdmgui.network import edits
from wdmgui.network.generators import generate

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def panel(bench):
    panel = bench.show(TrafficPanel)
    bench.click(panel.table, 0, 1)
    return panel


def trigger(panel, text):
    next(action for action in panel.table.commands if action and action.text().replace("&", "") == text).trigger()


def test_tab_skips_the_diagonal_and_the_totals(bench, panel):
    bench.type("1\t2\t3\t4\t0,5\t")
    assert bench.network.traffic == {("1", "2"): 1, ("1", "3"): 2, ("1", "4"): 3, ("2", "1"): 4, ("2", "3"): 0.5}
    assert bench.steps == ["Edit traffic"] * 5
    assert [panel.model.index(*cell).data() for cell in ((0, 4), (4, 2), (4, 4))] == ["6", "2.5", "10.5"]


def test_enter_goes_down_or_back_to_where_the_tabs_began(bench, panel):
    bench.type("1\n")
    assert bench.state.selection.demand == ("3", "2")
    bench.click(panel.table, 0, 1)
    bench.type("1\t2\t3\n")
    assert bench.state.selection.demand == ("2", "1")


def test_an_arrow_key_enters_the_amount_and_moves(bench, panel):
    bench.type("7")
    bench.press(Qt.Key.Key_Right)
    assert (bench.network.traffic, bench.state.selection.demand) == ({("1", "2"): 7}, ("1", "3"))


@pytest.mark.parametrize("text", ["lots", "-1", "nan", "1e999"])
def test_a_bad_entry_stays_in_its_cell_with_the_reason(bench, panel, text):
    bench.type(text + "\n")
    assert bench.error
    assert (QApplication.focusWidget().text(), bench.steps) == (text, [])
    bench.type("2\n")
    assert (bench.network.traffic, bench.error) == ({("1", "2"): 2}, "")


def test_escape_drops_an_entry_and_clicking_away_keeps_it(bench, panel):
    bench.type("3")
    bench.press(Qt.Key.Key_Escape)
    assert not bench.network.traffic
    bench.type("4")
    bench.click(panel.table, 2, 0)
    assert bench.network.traffic == {("1", "2"): 4}


def test_the_diagonal_is_locked(bench, panel):
    bench.click(panel.table, 1, 1)
    bench.type("5")
    assert (bench.error, bench.steps) == ("A node sends no traffic to itself", [])


def test_fill_and_clear_are_one_step_each(bench, panel):
    bench.press(Qt.Key.Key_A, CTRL)
    bench.type("0.25")
    bench.press(Qt.Key.Key_Return, CTRL)
    assert list(bench.network.traffic.values()) == [0.25] * 12
    bench.paste("2\r\n")
    assert bench.network.traffic.total == 24
    bench.press(Qt.Key.Key_Delete)
    assert (bench.network.traffic, bench.steps) == ({}, ["Fill traffic", "Fill traffic", "Clear traffic"])


@pytest.mark.parametrize("modifier", [CTRL, CTRL | SHIFT], ids=["bare", "headers"])
@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
def test_a_copy_of_everything_pastes_back(bench, panel, modifier, locale):
    network = edits.rename_node(edits.rename_node(bench.network, "1", "=1+1"), "2", "<b>A&B</b>")
    traffic = generate(network, "random").updated({("3", "4"): 1.234, ("4", "3"): 1 / 8})
    bench.document.edit("Set up", replace(network, traffic=traffic))
    bench.press(Qt.Key.Key_A, CTRL)
    usual = QLocale()
    QLocale.setDefault(QLocale(locale))
    bench.press(Qt.Key.Key_C, modifier)
    QLocale.setDefault(usual)
    copied = QApplication.clipboard().text()
    assert ("1,234" if locale == "de_DE" else "1.234") in copied
    assert not any(cell.startswith("=") for cell in copied.split())
    bench.press(Qt.Key.Key_Delete)
    bench.press(Qt.Key.Key_V, CTRL)
    assert (bench.error, bench.network.traffic) == ("", traffic)


def test_a_block_lands_at_the_current_cell(bench, panel):
    bench.click(panel.table, 2, 0)
    bench.paste("0,5\t1,5\r\n2\t\r\n")
    assert bench.network.traffic == {("3", "1"): 0.5, ("3", "2"): 1.5, ("4", "1"): 2}
    assert bench.steps == ["Paste traffic"]


def test_a_bad_paste_changes_nothing_and_names_the_cell(bench, panel):
    bench.click(panel.table, 2, 0)
    bench.paste("1\t2\n3\toops\n")
    assert "oops" in bench.error
    assert bench.steps == []


def test_symmetric_editing(bench, panel):
    panel.symmetric.trigger()
    bench.type("3\n")
    assert bench.network.traffic == {("1", "2"): 3, ("2", "1"): 3}
    bench.click(panel.table, 0, 0)
    bench.paste("0\t5\n0\t0\n")
    assert bench.network.traffic == {("1", "2"): 5, ("2", "1"): 5}
    bench.paste("0\t1\n2\t0\n")
    assert "1 → 2 is 1 but 2 → 1 is 2" in bench.error
    assert bench.network.traffic.total == 10


def test_the_table_follows_the_nodes_and_the_selection(bench, panel):
    bench.type("3\n")
    bench.document.edit("Edit", edits.rename_node(edits.remove(bench.network, nodes=["3"]), "1", "東京"))
    assert [panel.model.headerData(n, Qt.Orientation.Vertical) for n in range(4)] == ["東京", "2", "4", "Total"]
    assert panel.model.index(0, 1).data() == "3"
    bench.state.select(Selection(demand=("4", "2")))
    assert panel.table.selected_cells() == [(2, 1)]
    bench.press(Qt.Key.Key_Escape)
    assert not bench.state.selection
    bench.click(panel.table, 0, 1)
    bench.state.select(Selection(nodes=frozenset("2")))
    assert panel.table.selected_cells() == []


def test_a_hidden_table_catches_up_when_shown(bench, panel):
    panel.hide()
    bench.document.edit("Add node", edits.add_node(bench.network, 0, 0))
    assert panel.model.rowCount() == 5
    panel.show()
    assert panel.model.rowCount() == 6


def test_the_sheet_keeps_its_keys_from_the_window(bench, panel):
    stolen = []
    for keys in ("Del", "Ctrl+V", "Ctrl+A", "2"):
        action = QAction(panel, shortcut=keys)
        action.triggered.connect(stolen.append)
        panel.addAction(action)
    bench.type("2\n")
    bench.press(Qt.Key.Key_A, CTRL)
    bench.paste("1")
    bench.press(Qt.Key.Key_Delete)
    assert (stolen, len(bench.steps)) == ([], 3)


def test_an_empty_matrix_offers_traffic_in_one_click(bench, panel):
    panel.preset_buttons["random"].click()
    assert bench.network.traffic == generate(bench.network, "random")
    assert not panel.preset_buttons["random"].isVisible()


def test_the_generator_takes_a_seed_and_a_total(bench, panel, dialogs):
    def answer(dialog):
        dialog.seed.setValue(7)
        dialog.total.setText("24")
        dialog.accept()

    dialogs.answer(answer)
    panel.generate()
    plain = generate(bench.network, "random", 7)
    assert dict(bench.network.traffic) == pytest.approx({pair: 24 * t / plain.total for pair, t in plain.items()})


def test_scaling_refuses_a_bad_factor_and_then_takes_a_good_one(bench, panel, dialogs):
    def answer(dialog):
        for text in ("0", "1,5"):
            dialog.findChild(QLineEdit).setText(text)
            dialog.accept()

    bench.type("2\n")
    dialogs.answer(answer)
    trigger(panel, "Scale…")
    trigger(panel, "Transpose")
    assert bench.network.traffic == {("2", "1"): 3}
    trigger(panel, "Mirror")
    assert bench.steps == ["Edit traffic", "Scale traffic", "Transpose traffic", "Mirror traffic"]


def test_the_unit(bench, panel):
    bench.type("0.4\n")
    panel.unit.setFocus()
    bench.press(Qt.Key.Key_Down)
    assert (bench.network.unit, panel.model.index(0, 1).data(), panel.capacity.text()) == ("Gb/s", "40", "100")
    bench.fill(panel.capacity, "400")
    assert (bench.network.settings.lightpath_capacity, bench.network.traffic.total) == (400, 40)
