from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from wdmgui.gui.panels.editing.checks import ChecksPanel
from wdmgui.network import edits


def test_a_bridge_is_listed_selected_and_mended_in_one_step(bench, qtbot):
    panel = bench.show(ChecksPanel)
    assert (panel.count, panel.verdict.isVisible()) == (0, True)
    with qtbot.waitSignal(panel.count_changed):
        bench.document.edit("Delete link", edits.remove(bench.network, links=["1-2"]))
    (card,) = panel.cards
    qtbot.mouseClick(card, Qt.MouseButton.LeftButton)
    assert bench.state.selection.links == {"2-3", "3-4", "4-1"}
    with qtbot.waitSignal(panel.count_changed):
        card.button.click()
    assert (panel.cards, bench.steps[1:], bench.state.selection.links) == ([], ["Add 1 link"], {"1-2"})


def test_a_remedy_answers_the_network_as_it_is_when_clicked(bench):
    bench.document.edit("Add node", edits.add_node(bench.network, 900, 0))
    (card,) = bench.show(ChecksPanel).cards
    bench.document.edit("Rename node", edits.rename_node(bench.network, "5", "Far"))
    card.button.click()
    assert bench.network.links[-1].b == "Far"


def test_the_count_is_kept_up_while_hidden(bench, qtbot):
    panel = bench.show(ChecksPanel)
    panel.hide()
    with qtbot.waitSignal(panel.count_changed) as signal:
        bench.document.edit("Change reach", bench.network.with_settings(reach_km=5000))
    assert (signal.args, panel.cards) == ([1], [])
    panel.show()
    panel.cards[0].button.click()
    assert all(link.km for link in bench.network.links)


def test_the_all_clear_names_the_kind_of_failure(qtbot, bench):
    panel = bench.show(ChecksPanel)

    def says(words):
        return any(words in label.text() for label in panel.findChildren(QLabel))

    assert says("after any single link failure")
    bench.document.edit("Change failures", bench.network.with_settings(failures="fibre"))
    qtbot.waitUntil(lambda: says("after any single fibre failure"))
