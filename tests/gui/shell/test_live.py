"""The Live place: playing, stepping, the reasons for blocking, a paused moment, and the blocking curve."""

import csv
import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import wdmgui
from tests.builders import sample, solved
from tests.gui.shell.driving import choosing, command, show
from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import Place
from wdmgui.gui.panels.live import curve_page, player
from wdmgui.gui.panels.live.curve_reading import reading
from wdmgui.network.failures import link_failure
from wdmgui.simulation.estimate import Estimate
from wdmgui.simulation.outcome import CONTINUITY, FULL_FIBRE, NO_BACKUP, NO_TRANSCEIVER


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(curve_page, "MOST_REQUESTS", 2000)
    monkeypatch.setattr(player, "MOST_SOUGHT", 3000)


def go_live(window, network, erlangs, design=None):
    show(window, network, design)
    page = window.places.live.map
    page.player.set_load(erlangs)
    command(window, "Live").trigger()
    return page


def find_next(qtbot, page, reason):
    page.find_next[reason].click()
    qtbot.waitUntil(lambda: not page.player.running)


def texts_on_the_map(page):
    return [shape.text for shape in page.canvas.physical.scene.shapes if isinstance(shape, Label)]


def finished_curves(qtbot, window):
    window.places.live.tabs.setCurrentIndex(1)
    curves = window.places.live.curves
    qtbot.waitUntil(lambda: bool(curves.query.news) and not curves.query.running, timeout=30_000)
    qtbot.waitUntil(lambda: curves.plot is not None and curves.stop.isHidden())
    return curves


def test_a_load_is_chosen_and_survives_an_edit(qtbot, window):
    show(window, sample("lesson-erlang"))
    command(window, "Live").trigger()
    page = window.places.live.map
    qtbot.waitUntil(lambda: page.player.simulator is not None, timeout=30_000)
    chosen = page.player.erlangs
    assert 3 < chosen < 7
    window.toolbar.wavelengths.setValue(4)
    qtbot.waitUntil(lambda: page.player.document.network.settings.wavelengths == 4)
    assert page.player.erlangs == chosen


def test_a_step_shows_the_route_and_the_wavelength(window):
    page = go_live(window, sample("lesson-erlang"), 1000)
    for k in (1, 2, 3):
        page.step.click()
        assert page.canvas.banner.caption.headline == f"Request {k}, A → B: carried on λ{k}"
        assert f"λ{k}" in texts_on_the_map(page)
    assert "Of λ3–8, which are usable from end to end, first fit takes the lowest." in page.canvas.banner.caption.detail


@pytest.mark.parametrize(
    ("reason", "settings", "on_the_map"),
    [
        (FULL_FIBRE, {}, "full"),
        (CONTINUITY, {}, "free:"),
        (NO_TRANSCEIVER, {"transceivers": 1}, "idle transmitters: "),
        (NO_BACKUP, {"protection": "shared"}, "room for the primary"),
    ],
)
def test_a_blocked_request_says_why_on_the_map(qtbot, window, reason, settings, on_the_map):
    page = go_live(window, sample("lesson-blocking", **settings), 40)
    find_next(qtbot, page, reason)
    assert "is blocked" in page.canvas.banner.caption.headline
    assert any(text.startswith(on_the_map) for text in texts_on_the_map(page))
    assert page.counts[reason].text() == str(page.player.simulator.blocked[reason]) != "0"
    assert on_the_map.encode() in window.places.picture("svg")


def test_a_search_for_what_cannot_happen_gives_up_and_says_why(qtbot, window):
    page = go_live(window, sample("lesson-erlang"), 5)
    find_next(qtbot, page, NO_BACKUP)
    assert page.canvas.banner.caption.detail == "Without protection a request needs no backup."


def test_playing_changes_neither_the_design_nor_the_history_and_ends_on_leaving(qtbot, window):
    network, design = solved("four-medium")
    page = go_live(window, network, 6, design)
    page.player.set_speed(3000)
    page.play.click()
    qtbot.waitUntil(lambda: page.player.simulator.arrived > 100)
    window.places.go_to(Place.DESIGN)
    assert not page.player.running
    assert window.document.project == (network, design)
    assert not window.document.undo_stack.count()
    assert not window.document.modified


def test_a_paused_moment_can_be_cut_and_saved(qtbot, window, dialogs, tmp_path):
    page = go_live(window, sample("lesson-blocking", protection="shared"), 12)
    page.player.simulator.run(100)
    page.play.click()
    moment = page.player.document
    primary = moment.design.lightpaths[0].primary
    page.player.state.set_cuts((link_failure(moment.network.link_by_id[primary.links[0]]),))
    assert not page.player.running
    assert page.player.state.outage.switched
    assert not page.player.state.outage.lost
    assert not window.state.cuts
    dialogs.answer(choosing(tmp_path / "moment.wdm"))
    with qtbot.waitSignal(window.import_export.exported):
        page.save.click()
    assert wdmgui.load(tmp_path / "moment.wdm").design.lightpaths == moment.design.lightpaths


def test_escape_clears_the_selection_then_the_request_and_then_leaves(window):
    page = go_live(window, sample("lesson-blocking"), 10)
    page.step.click()
    page.player.state.select(Selection(nodes=frozenset("D")))
    QTest.keyClick(page.step, Qt.Key.Key_Escape)
    assert page.player.outcome
    assert not page.player.state.selection
    QTest.keyClick(page.step, Qt.Key.Key_Escape)
    assert page.player.outcome is None
    QTest.keyClick(page.step, Qt.Key.Key_Escape)
    assert window.state.place is Place.DESIGN


def test_a_converter_carries_the_blocked_request_and_the_curve_shows_the_gain(qtbot, window):
    page = go_live(window, sample("lesson-blocking"), 38)
    find_next(qtbot, page, CONTINUITY)
    blocked = page.player.outcome
    page.add_converter.click()
    assert page.player.outcome.number == blocked.number
    assert "carried, changing" in page.canvas.banner.caption.headline
    page.show_gain.click()
    curves = finished_curves(qtbot, window)
    none, drawn, everywhere = (sum(each.blocking for each in own.values()) for own in curves.points.values())
    assert none > max(drawn, everywhere)
    assert f"converting at {page.player.added_converter}" in curves.note.text()
    assert "Still measuring" not in curves.note.text()
    assert b"alternate routing" in window.places.charts("svg")["Blocking of dynamic traffic"]
    window.document.undo_stack.undo()
    assert not any(node.converter for node in window.document.network.nodes)
    assert not window.places.charts("svg")


def test_the_limit_on_transceivers_is_named_and_lifted_in_one_undo_step(qtbot, window):
    page = go_live(window, sample("four-medium"), 4)
    assert page.limit.isHidden()
    page.player.simulator.run(500)
    page.step.click()
    assert "1 transmitter and 1 receiver per wavelength" in page.limit.text.text()
    page.limit.lift.click()
    qtbot.waitUntil(lambda: page.player.simulator is not None, timeout=30_000)
    assert page.limit.isHidden()
    find_next(qtbot, page, CONTINUITY)
    page.add_converter.click()
    assert page.player.outcome.lightpath
    window.document.undo_stack.undo()
    window.document.undo_stack.undo()
    assert window.document.network == sample("four-medium")


@pytest.mark.parametrize(
    ("low", "high", "said"), [(0.01, 0.03, "falls to 2%"), (0.07, 0.09, "rises to 8%"), (0.05, 0.07, "may be chance")]
)
def test_only_intervals_that_are_apart_show_a_difference(low, high, said):
    def between(low, high):
        middle = (low + high) / 2
        return Estimate(erlangs=5, requests=1000, blocking=middle, blocking_low=low, blocking_high=high, reasons={})

    assert said in reading({"without": between(0.04, 0.06), "with": between(low, high)})


def test_one_link_has_erlang_b_beside_it_and_none_seen_is_an_upper_limit(qtbot, window, dialogs, tmp_path):
    go_live(window, sample("lesson-erlang"), 5)
    window.places.live.curves.loads.setText("0.1, 5")
    window.places.live.curves.loads.commit()
    curves = finished_curves(qtbot, window)
    legend = curves.plot.frame.titleLabel.text
    assert "Erlang B" in legend
    assert "none seen" in legend
    assert all(math.isfinite(y) for item in curves.plot.frame.listDataItems() for y in item.getData()[1])
    for button, name in ((curves.export_table, "table.csv"), (curves.export_chart, "chart.svg")):
        dialogs.answer(choosing(tmp_path / name))
        with qtbot.waitSignal(window.import_export.exported):
            button.click()
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["erlangs"]) for row in rows] == [0.1, 5]
    assert "Erlang B" in (tmp_path / "chart.svg").read_text(encoding="utf-8")


def test_stop_keeps_the_curve_so_far(qtbot, window, monkeypatch):
    monkeypatch.setattr(curve_page, "MOST_REQUESTS", 10**9)
    go_live(window, sample("lesson-erlang"), 5)
    curves = window.places.live.curves
    curves.loads.setText("0.1")
    curves.loads.commit()
    window.places.live.tabs.setCurrentIndex(1)
    qtbot.waitUntil(lambda: bool(curves.query.news), timeout=30_000)
    qtbot.waitUntil(lambda: curves.note.text().startswith("Still measuring"))
    window.solve_commands.stop_action.trigger()
    qtbot.waitUntil(curves.again.isVisible)
    assert not curves.why_no_chart()


def test_without_traffic_the_place_says_what_is_missing(window):
    page = go_live(window, replace(sample("lesson-erlang"), traffic={}), 5)
    assert page.notice.isVisible()
    assert page.notice.text().startswith("There is no traffic")
