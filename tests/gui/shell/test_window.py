"""The whole window, used from end to end with the real solver."""

from dataclasses import replace
from itertools import combinations
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QLabel, QTableView, QTextBrowser

from tests.builders import sample, solved
from tests.canvas_driver import point_of_node
from tests.gui.shell.driving import command, drag, open_file, press_solve, show, type_keys, wait_for_solve
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import Options
from wdmgui.formats import wdm
from wdmgui.gui.model import solve_job
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files import samples
from wdmgui.network import edits
from wdmgui.network.failures import link_failure
from wdmgui.network.model import Node

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier
HOSTILE = ("<b>A&B</b>", "=1+1", "東京")


def visit_every_panel(window):
    for page in window.panels.by_name.values():
        window.panels.show(page)
        window.grab()
        yield page


def test_draw_four_nodes_type_their_traffic_and_solve(qtbot, window):
    canvas, viewport = window.canvas, window.canvas.physical.viewport()
    for x, y in ((250, 70), (600, 70), (600, 330), (250, 330)):
        qtbot.mouseDClick(viewport, LEFT, pos=QPoint(x, y))
    for a, b in combinations("1234", 2):
        drag(viewport, point_of_node(canvas, a), point_of_node(canvas, b))
    assert [link.id for link in window.document.network.links] == ["1-2", "1-3", "1-4", "2-3", "2-4", "3-4"]

    table, published = window.panels.traffic.table, sample("four-medium").traffic
    for (source, target), amount in published.items():
        cell = table.model().index(int(source) - 1, int(target) - 1)
        qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(cell).center())
        type_keys(f"{amount}\n")
    assert window.document.network.traffic == published

    press_solve(window)
    wait_for_solve(qtbot, window)
    design = window.document.design
    verify(window.document.network, design)
    assert design.congestion == pytest.approx(0.56) and design.status == "optimal"
    qtbot.waitUntil(lambda: "0.56" in window.panels.summary.text.toPlainText())
    drawn = {
        (lightpath, bool(lane.dash), lane.about.fibre[0], lane.about.wavelength)
        for lane in canvas.physical.scene.of("lane")
        for lightpath in lane.about.lightpaths
    }
    assert drawn == {
        (lightpath.id, dashed, link, path.wavelength)
        for lightpath in design.lightpaths
        for dashed, path in ((False, lightpath.primary), (True, lightpath.backup))
        for link in path.links
    }


def test_solve_through_cbc(qtbot, window, monkeypatch):
    show(window, sample("four-high"))
    for name, value in (("method", "milp"), ("solver", "cbc")):
        field = window.panels.settings.fields[name]
        field.show_value(value)
        field.activated.emit(field.currentIndex())
    worker = Mock(wraps=solve_job.solve_in_process)
    monkeypatch.setattr(solve_job, "solve_in_process", worker)
    qtbot.keyClick(window, Qt.Key.Key_F5)
    wait_for_solve(qtbot, window)
    assert window.document.design.congestion == pytest.approx(0.85)
    assert worker.call_args.args[1] == Options(method="milp", solver="cbc", end_when_settled=True)


def test_the_first_start_solves_a_sample_and_the_next_reopens_the_last_file(qtbot, new_window, solver, tmp_path):
    first = new_window()
    first.start()
    qtbot.waitUntil(solver.busy.is_set)
    assert solver.asked == [sample(samples.FIRST.stem)]
    wdm.save(tmp_path / "mine.wdm", *solved("four-low"))
    open_file(qtbot, first, tmp_path / "mine.wdm")
    assert first.close()
    second = new_window()
    with qtbot.waitSignal(second.files.opened):
        second.start()
    assert second.document.project == solved("four-low") and len(solver.asked) == 1


def test_lowering_k_puts_the_design_out_of_date_and_undo_brings_it_back(qtbot, window):
    show(window, *solved("four-low"))
    for _ in range(3):
        qtbot.keyClick(window.toolbar.wavelengths, Qt.Key.Key_Down)
    list(visit_every_panel(window))
    assert window.document.out_of_date and not window.canvas.physical.scene.of("lane")
    command(window, "Undo").trigger()
    assert window.document.project == solved("four-low")
    assert window.toolbar.wavelengths.value() == window.document.network.settings.wavelengths


def test_a_link_that_is_selected_and_cut_can_be_deleted(qtbot, window):
    show(window, *solved("four-low"))
    link = window.document.network.links[0]
    window.state.select(Selection(links=frozenset({link.id})))
    window.state.toggle_cut(link_failure(link))
    list(visit_every_panel(window))
    window.canvas.physical.setFocus()
    qtbot.keyClick(window.canvas.physical, Qt.Key.Key_Delete)
    list(visit_every_panel(window))
    assert link not in window.document.network.links and not window.state.cuts and not window.state.selection
    qtbot.keyClick(window.canvas.physical, Qt.Key.Key_Z, CONTROL)
    assert window.document.project == solved("four-low")


def test_the_window_shrinks_to_a_small_screen_whatever_it_shows(window):
    show(window, *solved("four-low"))
    window.notice_bar.post("long", "A long story. " * 500, offers={"Do something": print})
    window.resize(640, 480)
    for _page in visit_every_panel(window):
        assert (window.width(), window.height()) == (640, 480)
    assert window.canvas.width() > 320 and window.canvas.height() > 150


def test_the_docks_yield_to_the_map_and_a_click_on_a_tab_brings_one_back(qtbot, window):
    show(window, *solved("four-low"))
    side, bottom = window.panels.docks
    window.resize(700, 480)
    qtbot.waitUntil(lambda: window.canvas.width() == 700 and window.canvas.height() > 350)
    qtbot.mouseClick(bottom.tabs, LEFT, pos=bottom.tabs.tabRect(3).center())
    qtbot.waitUntil(lambda: window.panels.by_name["Lightpaths"].height() > 100)
    window.resize(1366, 900)
    qtbot.waitUntil(side.isVisible)


def test_a_notice_moves_no_button(qtbot, window):
    before = window.canvas.tool_bar.mapTo(window, QPoint())
    window.notice_bar.post("news", "Something to know.")
    qtbot.wait(1)
    assert window.canvas.tool_bar.mapTo(window, QPoint()) == before


@pytest.mark.parametrize(("saved", "page"), [("Charts", "Loads"), ("Runs", "Traffic"), ("Links", "Links")])
def test_the_tab_that_an_earlier_release_saved_is_found(new_window, saved, page):
    preferences.stored().setValue("window/tab", saved)
    assert new_window().panels.bottom.current_name == page


def test_names_appear_as_typed(qtbot, window):
    show(window, *solved("four-low"))
    network = window.document.network
    for old, new in zip("123", HOSTILE, strict=False):
        network = edits.rename_node(network, old, new)
    window.document.edit(f"Rename node {HOSTILE[0]}", network)
    assert set(HOSTILE) <= {getattr(shape, "text", "") for shape in window.canvas.physical.scene.shapes}
    assert command(window, "Undo").text() == "&Undo Rename node <b>A&&B</b>"

    window.state.select(Selection(nodes=frozenset(HOSTILE[:1])))
    window.notice_bar.post("names", " ".join(HOSTILE))
    shown = {}
    for name, page in zip(window.panels.by_name, visit_every_panel(window), strict=True):
        qtbot.wait(1)
        shown[name] = " ".join(texts_in(page))
    for name in ("Traffic", "Lightpaths", "Flows", "Failures", "Nodes", "Links"):
        assert all(hostile in shown[name] for hostile in HOSTILE), name
    assert HOSTILE[0] in shown["Summary"]
    for text in texts_in(window):
        assert "A&B" not in text.replace(HOSTILE[0], "") and "&amp;" not in text


def texts_in(widget):
    """What the labels, pages, tables and tooltips inside `widget` show, after Qt has read any of it as HTML."""

    def rendered(text, text_format=Qt.TextFormat.AutoText):
        document = QTextDocument()
        rich = text_format == Qt.TextFormat.RichText or (text_format == Qt.TextFormat.AutoText and "<" in text)
        document.setHtml(text) if rich else document.setPlainText(text)
        return document.toPlainText()

    for label in widget.findChildren(QLabel):
        yield from (rendered(label.text(), label.textFormat()), rendered(label.toolTip()))
    for page in widget.findChildren(QTextBrowser):
        yield page.toPlainText()
    for model in (table.model() for table in widget.findChildren(QTableView)):
        for row in range(model.rowCount()):
            yield str(model.headerData(row, Qt.Orientation.Vertical))
            for cell in (model.index(row, column) for column in range(model.columnCount())):
                yield from (str(cell.data()), rendered(cell.data(Qt.ItemDataRole.ToolTipRole) or ""))


def test_escape_in_a_table_clears_the_selection(qtbot, window):
    show(window, *solved("four-medium"))
    window.panels.show(page := window.panels.by_name["Flows"])
    window.state.select(Selection(demand=("1", "2")))
    qtbot.keyClick(page.findChild(QTableView), Qt.Key.Key_Escape)
    assert not window.state.selection


def test_a_cut_keeps_the_chosen_lightpath_only_if_it_hits_it(window):
    network, design = solved("four-medium")
    show(window, network, design)
    chosen = design.lightpaths[0]
    elsewhere = next(link for link in network.links if link.id not in chosen.primary.links + chosen.backup.links)
    window.state.select(Selection(lightpaths=frozenset({chosen.id})))
    window.canvas.editor.toggle_cut(link_failure(network.link_by_id[chosen.primary.links[0]]))
    assert window.state.selection.lightpaths == {chosen.id}
    window.canvas.editor.toggle_cut(link_failure(elsewhere))
    assert not window.state.selection


def test_the_map_of_a_solved_network_gets_most_of_a_small_screen(qtbot, window):
    show(window, *solved("four-low"))
    qtbot.waitUntil(lambda: window.canvas.physical.height() >= 0.6 * 768)


def test_fewer_wavelengths_cut_the_lists_of_transceivers(window):
    network = sample("four-high", wavelengths=8)
    first, *rest = network.nodes
    show(window, replace(network, nodes=[replace(first, receivers=list(range(8))), *rest]))
    window.toolbar.wavelengths.setValue(3)
    assert window.document.network.nodes[0].receivers == (0, 1, 2)


def test_from_an_empty_map_to_traffic_by_population(window, dialogs):
    def choose_italy(dialog):
        dialog.search.setText("ital")
        dialog.accept()

    def give_a_total(dialog):
        dialog.total.setText("900")
        dialog.accept()

    dialogs.answer(choose_italy)
    command(window, "New on a Map").trigger()
    document = window.document
    nodes = tuple(Node(name, 10 * place, 0) for place, name in enumerate(("Roma", "Milan", "Bari")))
    document.edit("Draw", replace(document.network, nodes=nodes))
    window.notice_bar.notices["cities"].buttons["Use Their Places and Populations"].click()
    assert "cities" not in window.notice_bar.notices
    dialogs.answer(give_a_total)
    window.panels.traffic.preset_buttons["gravity"].click()
    network = document.network
    assert (network.name, network.unit, network.traffic.total) == ("Italy", "Gb/s", pytest.approx(900))
    assert network.traffic["Roma", "Milan"] > 3 * network.traffic["Roma", "Bari"]
