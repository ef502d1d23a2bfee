import random
from functools import partial

from PySide6.QtCore import Qt

from wdmgui.gui.model.selection import Selection
from wdmgui.gui.panels.editing.fields import LINKS, NODES
from wdmgui.gui.panels.editing.tables import ItemsPanel
from wdmgui.network import edits


def test_nodes_are_edited_in_place(bench):
    table = bench.show(partial(ItemsPanel, NODES)).table
    bench.click(table, 0, 0)
    bench.type("Oslo\t3\t")
    assert (bench.network.nodes[0].id, bench.network.nodes[0].max_degree) == ("Oslo", 3)
    assert (bench.steps, bench.state.selection.nodes) == (["Rename node", "Change degree limit"], {"Oslo"})


def test_the_selection_is_shared_both_ways(bench):
    table = bench.show(partial(ItemsPanel, LINKS)).table
    bench.click(table, 0, 3)
    bench.click(table, 1, 3, Qt.KeyboardModifier.ShiftModifier)
    assert bench.state.selection == Selection(links=frozenset({"1-2", "2-3"}))
    bench.state.select(Selection(links=frozenset({"4-1"})))
    assert {row for row, _ in table.selected_cells()} == {3}


def test_a_column_of_lengths_is_pasted_whole_or_not_at_all(bench):
    bench.click(bench.show(partial(ItemsPanel, LINKS)).table, 0, 3)
    bench.paste("10\n20\nfar\n")
    assert bench.error.startswith("Nothing was pasted: Length (km) of link 3-4: ")
    bench.paste("1\n2\n3\n4\n5\n")
    assert "5 rows" in bench.error
    assert bench.steps == []
    bench.paste("Length (km)\r\n10\r\n20,5\r\n")
    assert [link.km for link in bench.network.links] == [10, 20.5, None, None]


def test_a_link_cannot_end_nowhere_or_where_it_starts(bench):
    bench.click(bench.show(partial(ItemsPanel, LINKS)).table, 0, 2)
    bench.type("9\n")
    assert "no node '9'" in bench.error
    bench.type("1\n")
    assert "both ends" in bench.error
    bench.type("3\n")
    assert bench.network.links[0].b == "3"


def test_delete_clears_a_value_but_on_a_name_deletes_the_node(bench):
    table = bench.show(partial(ItemsPanel, NODES)).table
    bench.click(table, 0, 1)
    bench.type("3\n")
    bench.click(table, 0, 1)
    bench.press(Qt.Key.Key_Delete)
    assert bench.network.nodes[0].max_degree == "default"
    bench.click(table, 0, 0)
    bench.press(Qt.Key.Key_Delete)
    assert (list(bench.network.node_by_id), len(bench.network.links)) == (["2", "3", "4"], 2)


def test_the_table_agrees_with_the_network_through_edits_and_undo(bench):
    model, chance = bench.show(partial(ItemsPanel, LINKS)).model, random.Random(1)
    for step in range(80):
        network = bench.network
        a, b = chance.sample(list(network.node_by_id), 2)
        if chance.random() < 0.3:
            bench.document.undo_stack.undo()
        else:
            gone = [link.id for link in network.links[:1]]
            options = edits.add_link(network, a, b), edits.rename_node(network, a, f"N{step}")
            bench.document.edit("Edit", chance.choice([*options, edits.remove(network, links=gone)]))
        shown = [tuple(model.index(row, column).data() for column in range(3)) for row in range(model.rowCount())]
        assert shown == [(link.id, link.a, link.b) for link in bench.network.links]
