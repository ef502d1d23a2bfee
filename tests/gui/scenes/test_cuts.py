from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import mesh, solved
from tests.canvas_driver import Canvas, Key
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.gui.canvas.editor import ToolKind
from wdmgui.network.failures import link_failure, node_failure


@pytest.fixture
def eight(qtbot):
    canvas = Canvas(qtbot, solved("eight-medium"))
    canvas.push(canvas.area.commands.forms["lanes"])
    canvas.push(canvas.area.commands.cut_tool)
    return canvas


def designed(qtbot, network):
    return Canvas(qtbot, Project(network, solve(network, time_limit=3)))


def test_a_click_cuts_and_a_second_click_repairs(eight):
    use, spot = eight.document.solved.use, eight.on_link("1-5")
    hit = use.primaries_hit(eight.network.link_by_id["1-5"].fibres)
    eight.click(spot)
    assert eight.paths("lit") == {i: set(use.backup[i]) for i in hit} != {}
    assert set(eight.paths("dark")) == hit and not eight.paths("primary")
    assert eight.area.banner.caption.headline == f"Cut link 1-5: {len(hit)} lightpaths switch, none is lost"
    assert eight.on_link("1-5") == spot
    eight.click(spot)
    assert not eight.state.cuts and not eight.paths("lit") and not eight.steps


def test_backups_light_up_over_time(eight):
    eight.click(eight.on_link("1-5"))
    animation, frames = eight.view.animation, []
    assert animation.state() == animation.State.Running
    for fraction in (0.01, 0.5, 1):
        animation.setCurrentTime(round(animation.duration() * fraction))
        frames.append(eight.view.grab().toImage())
    assert frames[0] != frames[1] != frames[2]


def test_two_cuts_show_which_backups_contend_and_what_is_lost(eight):
    player = eight.document.solved.player
    pairs = combinations(map(link_failure, eight.network.links), 2)
    for cut in next(cuts for cuts in pairs if player.play(cuts).contentions):
        eight.click(eight.on_link(cut.name))
    outage, caption = eight.state.outage, eight.area.banner.caption
    assert [mark.about for mark in eight.drawn("contention")] == list(outage.contentions)
    assert set(eight.paths("lost")) == outage.lost
    assert (
        caption.tone == "danger" and f"{len(outage.lost)} are lost" in caption.headline and "has it" in caption.detail
    )


def test_a_node_is_cut_and_escape_backs_out_step_by_step(eight):
    eight.click("3")
    assert {mark.about.name for mark in eight.drawn("cut")} == {"3"} and len(eight.drawn("cut")) == 3
    eight.press(Key.Key_Period)
    assert eight.state.selection.lightpaths <= eight.state.outage.lost | eight.state.outage.switched
    for undone in (lambda: eight.state.selection, lambda: eight.state.cuts, eight.area.commands.cut_tool.isChecked):
        assert undone()
        eight.press(Key.Key_Escape)
        assert not undone()


def test_the_context_menu_cuts_one_fibre_or_a_duct_and_a_cross_repairs(qtbot):
    network = mesh("AB BC CD DA AC BD")
    links = [replace(link, risk_groups=("R&D",)) if link.id in ("A-B", "A-C") else link for link in network.links]
    canvas = designed(qtbot, replace(network, links=links))
    canvas.choose(canvas.on_link("C-D"), "Cut Only the Fibre D → C")
    assert canvas.state.outage.dark == {("C-D", "D")}
    canvas.click(canvas.drawn("cut")[0].centre)
    canvas.choose(canvas.on_link("A-B"), "Cut All of Risk Group R&D")
    assert {link for link, _ in canvas.state.outage.dark} == {"A-B", "A-C"}


def test_where_fibres_fail_singly_a_click_cuts_the_fibre_on_its_side(qtbot):
    canvas = designed(qtbot, mesh("AB BC CA", failures="fibre"))
    canvas.push(canvas.area.commands.cut_tool)
    right_of_a_to_b = canvas.view.scene.geometry.axes["A-B"].direction * 5j
    canvas.click(canvas.on_link("A-B") + right_of_a_to_b)
    assert canvas.state.outage.dark == {("A-B", "A")}


def test_deleting_a_cut_link_puts_the_cut_tool_down(eight):
    eight.press(Key.Key_K)
    eight.press(Key.Key_X)
    assert [cut.name for cut in eight.state.cuts] == ["1-2"]
    eight.choose(eight.on_link("1-2"), "Delete")
    assert not eight.state.cuts and not eight.drawn("cut")
    assert eight.area.editor.tool is ToolKind.EDIT and not eight.area.commands.cut_tool.isEnabled()


def test_a_large_network_is_rerouted_in_the_background(qtbot):
    canvas = Canvas(qtbot, solved("nsfnet"))
    cuts = ((node_failure(canvas.network, node),) for node in canvas.network.node_by_id)
    canvas.state.set_cuts(next(cut for cut in cuts if canvas.document.solved.player.play(cut).relayed))
    assert "Rerouting it…" in canvas.area.banner.caption.detail and canvas.document.jobs.running
    qtbot.waitUntil(lambda: "With that rerouted" in canvas.area.banner.caption.detail)
