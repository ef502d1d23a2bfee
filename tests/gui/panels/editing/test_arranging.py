from dataclasses import replace

from PySide6.QtCore import Qt

from wdmgui.gui.panels.editing.layout_actions import layout_actions, map_action
from wdmgui.gui.panels.editing.patterns import ask_for_pattern


def test_the_dialog_returns_the_network_that_it_previews(dialogs, qtbot):
    previewed = []

    def answer(dialog):
        dialog.pattern.show_value("Random mesh")
        dialog.nodes.setValue(12)
        previewed.append(dialog.preview.network)
        qtbot.keyClick(dialog.nodes, Qt.Key.Key_Return)

    dialogs.answer(answer)
    network = ask_for_pattern(None)
    assert (network.name, network.links, len(network.traffic)) == ("Random mesh of 12", previewed[0].links, 132)


def test_cancelling_gives_no_network(dialogs):
    dialogs.answer(lambda dialog: dialog.reject())
    assert ask_for_pattern(None) is None


def test_a_layout_is_one_step_and_the_map_needs_coordinates(bench):
    _, force = layout_actions(bench.document, bench.document)
    show_map = map_action(bench.document, bench.document)
    force.trigger()
    assert (bench.steps, show_map.isEnabled()) == (["Force-directed layout"], False)
    nodes = [replace(node, lon=10 * n, lat=0) for n, node in enumerate(bench.network.nodes)]
    bench.document.edit("Set up", replace(bench.network, nodes=nodes))
    show_map.trigger()
    assert [round(node.x) for node in bench.network.nodes] == [0, 333, 667, 1000]
    force.trigger()
    assert not show_map.isChecked()
    assert [node.lon for node in bench.network.nodes] == [0, 10, 20, 30]
