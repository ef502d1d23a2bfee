from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from wdmgui.gui.model.selection import Selection
from wdmgui.gui.panels.editing.fields import CONVERTER, DEGREE, LENGTH, NAME, RISK_GROUPS, ROUTER, TRANSCEIVERS
from wdmgui.gui.panels.editing.settings import SettingsPanel
from wdmgui.network.model import is_router


@pytest.fixture
def panel(bench):
    return bench.show(SettingsPanel).properties


def test_a_renamed_node_stays_selected(bench, panel):
    bench.state.select(Selection(nodes=frozenset("1")))
    name = panel.nodes.entries[NAME]
    bench.fill(name, "2")
    assert (bench.error, bench.steps) == ("There is already a node named '2'", [])
    bench.fill(name, "<b>A&B</b>")
    assert (bench.state.selection.nodes, bench.steps) == ({"<b>A&B</b>"}, ["Rename node"])
    assert name.hasFocus()


def test_many_nodes_change_in_one_step_and_mixed_values_are_left_alone(bench, panel):
    degree = panel.nodes.entries[DEGREE]
    bench.state.select(Selection(nodes=frozenset("12")))
    bench.fill(degree, "2")
    bench.state.select(Selection(nodes=frozenset("23")))
    assert (degree.text(), degree.placeholderText()) == ("", "mixed")
    bench.press(Qt.Key.Key_Return)
    assert [node.max_degree for node in bench.network.nodes] == [2, 2, "default", "default"]
    assert bench.steps == ["Change degree limit"]


def test_transceivers_as_a_number_a_list_or_wavelength_by_wavelength(bench, panel):
    bench.document.edit("Set up", bench.network.with_settings(wavelengths=3))
    bench.state.select(Selection(nodes=frozenset("1")))
    field = panel.nodes.entries[TRANSCEIVERS[0]]
    for text, value in (("2", 2), ("no limit", None), ("1, 0, no limit", (1, 0, None)), ("", "default")):
        bench.fill(field, text)
        assert bench.network.nodes[0].transmitters == value
    bench.fill(field, "1 2")
    assert "2 numbers for 3 wavelengths" in bench.error
    panel.nodes.limits_fold.button.click()
    bench.click(panel.nodes.limits, 1, 0)
    bench.type("4\n")
    assert (bench.network.nodes[0].transmitters, field.text()) == ((1, 4, 1), "1, 4, 1")


def test_links_gain_a_common_risk_group_and_keep_their_own(bench, panel):
    first, *rest = bench.network.links
    bench.document.edit("Set up", replace(bench.network, links=[replace(first, risk_groups=["A1, north"]), *rest]))
    bench.state.select(Selection(links=frozenset({"1-2", "2-3"})))
    bench.fill(panel.links.entries[RISK_GROUPS], "duct")
    bench.fill(panel.links.entries[LENGTH], "12,5")
    assert [(link.risk_groups, link.km) for link in bench.network.links[:3]] == [
        (("A1, north", "duct"), 12.5),
        (("duct",), 12.5),
        ((), None),
    ]
    bench.fill(panel.links.entries[RISK_GROUPS], "")
    assert [link.risk_groups for link in bench.network.links[:2]] == [("A1, north",), ()]


def test_half_typed_text_never_lands_on_another_item(bench, panel):
    bench.state.select(Selection(nodes=frozenset("1")))
    panel.nodes.entries[DEGREE].setFocus()
    bench.type("3")
    bench.state.select(Selection(nodes=frozenset("2")))
    bench.press(Qt.Key.Key_Return)
    assert bench.network.nodes[1].max_degree == "default"


def test_converters_and_routers_are_switched_for_all_that_is_selected(bench, panel):
    assert not panel.isVisible()
    bench.state.select(Selection(nodes=frozenset("1")))
    panel.nodes.flags[CONVERTER].click()
    bench.state.select(Selection(nodes=frozenset("12")))
    assert panel.nodes.flags[CONVERTER].checkState() == Qt.CheckState.PartiallyChecked
    panel.nodes.flags[CONVERTER].click()
    panel.nodes.flags[ROUTER].click()
    assert [(n.converter, is_router(bench.network, n.id)) for n in bench.network.nodes[:3]] == [(1, 1), (1, 1), (0, 0)]
    panel.nodes.flags[ROUTER].click()
    assert bench.network.nodes[0].transmitters == "default" and bench.steps[-1] == "Change router"
