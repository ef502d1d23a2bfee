"""Triggering the menu's actions is what macOS does for their shortcuts, whichever widget has the focus."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from tests.builders import solved
from tests.gui.shell.driving import command, show
from tests.viewing import settle
from wdmgui.gui.model.selection import Selection


def trigger(window, *texts):
    for text in texts:
        command(window, text).trigger()


def focus_table(window, name):
    panel = window.panels.by_name[name]
    window.panels.show(panel)
    settle()
    panel.table.setFocus()
    return panel.table


def test_in_a_result_table_they_leave_the_network_alone(window):
    show(window, *solved("four-low"))
    network, table = window.document.network, focus_table(window, "Lightpaths")
    window.state.select(Selection(frozenset(network.node_by_id)))
    trigger(window, "Cut", "Delete", "Select All", "Cut", "Paste", "Delete")
    assert window.document.network is network and table.selected == table.rows != []


def test_in_the_traffic_matrix_they_move_traffic(window):
    show(window, solved("four-low").network)
    network = window.document.network
    focus_table(window, "Traffic")
    trigger(window, "Select All", "Cut")
    assert window.document.network.nodes == network.nodes and not window.document.network.traffic
    trigger(window, "Paste")
    assert window.document.network == network


def test_in_a_field_they_edit_its_text(window):
    show(window, solved("four-low").network)
    network, field = window.document.network, window.panels.settings.name
    window.panels.show(window.panels.settings)
    field.setFocus()
    trigger(window, "Select All", "Cut")
    assert (field.text(), QApplication.clipboard().text()) == ("", network.name) and window.document.network is network


def test_on_the_canvas_they_edit_the_network_as_the_keys_do(qtbot, window):
    show(window, solved("four-low").network)
    assert not command(window, "Cut").isEnabled()
    trigger(window, "Select All", "Cut")
    assert not window.document.network.nodes
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert len(window.document.network.nodes) == 4


def test_a_table_claims_the_canvas_s_single_keys_before_a_menu_can_fire_them(window):
    show(window, *solved("four-low"))
    table = focus_table(window, "Lightpaths")
    for key, claimed in ((Qt.Key.Key_N, True), (Qt.Key.Key_Period, True), (Qt.Key.Key_F5, False)):
        event = QKeyEvent(QEvent.Type.ShortcutOverride, key, Qt.KeyboardModifier.NoModifier)
        event.ignore()
        QApplication.sendEvent(table, event)
        assert event.isAccepted() == claimed
