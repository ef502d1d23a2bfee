from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor

from tests.ladder import AWKWARD_NAMES, ladder
from tests.viewing import raise_traffic, settle, shown
from wdmgui.design.model import Project
from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.panels.results.summary import SummaryPanel
from wdmgui.network import edits
from wdmgui.network.model import Network

SIZE = (340, 900)


def text(panel):
    settle()
    return panel.text.toPlainText().replace("\xa0", " ").strip()


def click_words(qtbot, panel, words):
    settle()
    cursor = panel.text.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 2, QTextCursor.MoveMode.MoveAnchor)
    qtbot.mouseClick(panel.text.viewport(), Qt.MouseButton.LeftButton, pos=panel.text.cursorRect(cursor).center())


def test_the_congestion_is_the_headline(qtbot):
    panel, _, _ = shown(qtbot, SummaryPanel, size=SIZE)
    assert text(panel).startswith("0.6  congestion\nThe fullest lightpath is 60% full.")
    for words in ("can grow by 66%", "Proved optimal", "5 working, 8 spare", "no single link failure loses any"):
        assert words in text(panel)


def test_overload_is_flagged(qtbot):
    panel, _, state = shown(qtbot, SummaryPanel, ladder(scale=2), SIZE)
    assert "Overloaded: fits at 83%" in text(panel)
    assert panel.text.document().find("1.2").charFormat().foreground().color().name() == state.theme.danger


def test_clicks_select_the_bottleneck_and_sharers(qtbot):
    panel, _, state = shown(qtbot, SummaryPanel, size=SIZE)
    click_words(qtbot, panel, "must leave node A")
    assert state.selection == Selection(bottleneck=True)
    state.select(Selection(lightpaths=frozenset({1})))
    assert "Lightpath 1: A → B" in text(panel)
    click_words(qtbot, panel, "E → F, on")
    assert state.selection == Selection(lightpaths=frozenset({1, 2}))
    assert "C → D, by 2 backups" in text(panel)


def test_names_appear_as_typed(qtbot):
    panel, _, state = shown(qtbot, SummaryPanel, ladder(AWKWARD_NAMES), SIZE)
    state.select(Selection(frozenset({"<b>A&B</b>"}), frozenset({"A-C"}), frozenset({1}), ("<b>A&B</b>", "E")))
    for words in ("Node <b>A&B</b>", "<b>A&B</b> → 東京 → D → =1+1", "leave node <b>A&B</b>", "Demand <b>A&B</b> → E"):
        assert words in text(panel)


def test_an_edit_puts_the_design_out_of_date_and_undo_brings_it_back(qtbot):
    panel, document, _ = shown(qtbot, SummaryPanel, size=SIZE)
    raise_traffic(document)
    assert text(panel).startswith("Out of date")
    document.undo_stack.undo()
    assert text(panel).startswith("0.6")


def test_progress_notes_and_the_reason_for_no_design(qtbot):
    network = ladder().network
    panel, document, _ = shown(qtbot, SummaryPanel, Project(network), SIZE)
    panel.show_progress(Progress(seconds=1.5, stage="searching", lower_bound=0.5, design=None, notes=("5,864 rows",)))
    assert text(panel).startswith("Solving…")
    panel.show_progress(None)
    panel.show_problem("Node <i> has no transmitters.")
    document.edit("Move", edits.move_nodes(network, {"A": (5, 5)}))
    assert "Node <i> has no transmitters." in text(panel)
    assert "5,864 rows" in text(panel)
    raise_traffic(document)
    assert text(panel).startswith("Not solved yet")
    assert "rows" not in text(panel)


def test_an_empty_network_is_told_what_to_do(qtbot):
    panel, _, _ = shown(qtbot, SummaryPanel, Project(Network()), SIZE)
    assert "Double-click the canvas" in text(panel)


def test_a_demand_s_downtime_lists_cuts_that_can_be_played(qtbot):
    panel, document, state = shown(qtbot, SummaryPanel, size=SIZE)
    state.select(Selection(demand=("A", "B")))
    state.availability.request()
    qtbot.waitUntil(lambda: not document.jobs.running, timeout=30_000)
    assert "Traffic A → B is down" in text(panel)
    click_words(qtbot, panel, ", then ")
    assert state.cuts == state.availability.result.worst_cuts["A", "B"][0].cuts
    assert ("A", "B") in state.outage.lost_demands
