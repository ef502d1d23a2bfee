"""The Model panel: its rows, what a click on one shows, and a watched solve."""

from dataclasses import replace

import pytest

from tests.builders import mesh, sample, solved
from wdmgui.design.carry_over import carry_over
from wdmgui.design.model import Project
from wdmgui.engine.milp import families
from wdmgui.engine.milp.records import LogLine, Standing, Timing
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.model import solve_page, typeset
from wdmgui.gui.panels.model.panel import ModelPanel
from wdmgui.network.edits import rename_node
from wdmgui.network.pins import Pin, PinnedPath


@pytest.fixture
def state():
    return ViewState(Document())


@pytest.fixture
def panel(qtbot, state, no_leaked_threads):
    qtbot.addWidget(panel := ModelPanel(state.document, state))
    panel.resize(640, 700)
    panel.show()
    yield panel
    panel.shut_down()
    state.document.jobs.shut_down()


def show(state, network, design=None):
    state.document.open(Project(network, design))


def text_with(qtbot, page, words):
    qtbot.waitUntil(lambda: words in page.text.toPlainText(), timeout=20_000)
    return page.text.toPlainText()


def test_every_family_has_its_formula_its_sentence_and_its_count(qtbot, state, panel):
    show(state, sample("four-medium", failures="fibre"))
    text = text_with(qtbot, panel.rows, "180 binaries")
    assert "5,864 rows" in text
    assert all(family.sentence in text for family in families.TEXTBOOK.families if not family.occasional)
    assert typeset.formula(families.SHARING.formula) == "Σ<sub><i>p</i></sub> <i>θ</i><sub>{}</sub> ≤\xa01".format(
        ",".join(f"<i>{index}</i>" for index in "elkp")
    )


def test_the_rows_follow_the_selection_and_a_row_sets_the_wavelength(qtbot, state, panel):
    network, design = solved("lesson-continuity")
    renamed = rename_node(network, "A", "<b>A&")
    show(state, renamed, carry_over(design, network, renamed))
    state.select(Selection(nodes=frozenset({"<b>A&"})))
    assert "Node <b>A&" in text_with(qtbot, panel.rows, "leaving <b>A&")
    place, row = next((i, row) for i, row in enumerate(panel.rows.rows) if row.place.wavelength)
    panel.rows.open_link(f"row/{place}")
    assert state.filters.hidden_wavelengths == set(range(1, network.settings.wavelengths + 1)) - {row.place.wavelength}


def test_a_bridge_is_refused_and_the_compact_model_offered(qtbot, state, panel):
    show(state, *solved("lesson-bridge"))
    text_with(qtbot, panel.rows, "no way round link C-D. Show the compact model.")
    panel.rows.open_link("compact")
    text_with(qtbot, panel.rows, "binaries")
    assert panel.formulations.tabText(panel.formulations.currentIndex()) == "Compact"


def test_a_pin_that_breaks_a_rule_names_its_row(qtbot, state, panel):
    pins = [Pin("A", "B", PinnedPath(("A-B",), 1)), Pin("A", "C", PinnedPath(("A-B", "B-C"), 1))]
    show(state, replace(mesh("AB BC CA"), pinned=pins))
    text_with(qtbot, panel.rows, "The primaries of A → B and A → C both use λ1")
    text_with(qtbot, panel.rows, "That breaks constraint 15 of the textbook model.")


def test_a_large_model_is_counted_in_another_process(qtbot, state, panel, monkeypatch):
    monkeypatch.setattr("wdmgui.engine.milp.counts.count", None)
    show(state, sample("nsfnet", wavelengths=32))
    panel.pages.setCurrentIndex(2)
    qtbot.waitUntil(lambda: "none of over 1,000,000 is built" in panel.solve.message.text(), timeout=20_000)
    assert not panel.solve.button.isEnabled()


def test_a_solve_is_watched_and_its_design_kept(qtbot, state, panel, monkeypatch):
    network, design = solved("lesson-sharing")

    def solve(network, formulation, time_limit, report, should_stop):
        report(Timing("auto", 0.02, design))
        report(LogLine("After 100 nodes", Standing(0.2, 0.13, 0.6, 0.25, 100)))
        return Timing("textbook", 0.3, design)

    monkeypatch.setattr(solve_page, "time_against_auto", solve)
    show(state, network)
    panel.pages.setCurrentIndex(2)
    page = panel.solve
    qtbot.waitUntil(lambda: page.button.isEnabled() and bool(panel.model.counts.value))
    page.button.click()
    qtbot.waitUntil(lambda: state.document.design == design)
    for _ in range(2):  # a chart that is drawn again must not show 0.6 as 600
        page.draw()
    assert page.plot.frame.getAxis("left").autoSIPrefixScale == 1
    assert all(figure in page.figures.text() for figure in (">0.13<", ">0.25<", ">100<", "0.30 s", "0.02 s"))
    assert page.log.toPlainText() == "After 100 nodes"
    state.document.edit("More", network.with_settings(wavelengths=2))
    assert (page.history, page.auto) == ([], None)
