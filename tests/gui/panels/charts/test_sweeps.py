import os
from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt

from tests.builders import mesh, sample, solved
from tests.gui.panels.charts.test_charts import click_at
from tests.ladder import ladder
from tests.viewing import raise_traffic, settle, shown
from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.engine import trade_off
from wdmgui.engine.sweep import SweepPoint
from wdmgui.gui.panels.charts.trade_off import TradeOffPanel
from wdmgui.gui.panels.charts.wavelengths import WavelengthsPanel, WavelengthsPlot
from wdmgui.gui.theme import LIGHT


def test_a_real_sweep_names_the_fewest_wavelengths_and_applies_it(qtbot):
    twin = mesh("AB AB", {"AB": 0.6}, wavelengths=3)
    twin = replace(twin, nodes=(replace(twin.nodes[0], transmitters=(0, 1, 1)), twin.nodes[1]))
    panel, document, _ = shown(qtbot, WavelengthsPanel, Project(twin))
    panel.seconds.setValue(20)
    panel.start()
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    settle()
    verdicts = [label.text() for label in panel.verdicts.values()]
    assert verdicts == ["Shared: 2", "Dedicated: 2", "No protection: 2"]
    assert panel.plot.isVisible()
    qtbot.mouseClick(panel.verdicts["dedicated"], Qt.MouseButton.LeftButton)
    assert (document.network.settings.wavelengths, document.network.settings.protection) == (2, "dedicated")
    verify(document.network, document.design)
    click_at(qtbot, panel.plot, 2, 0.6)
    assert document.network.settings.protection == "shared" and not document.inherited
    raise_traffic(document)
    assert "has changed" in panel.message.text()
    assert not panel.verdicts["shared"].isVisible()


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_a_point_that_ran_out_of_time_is_not_shown_as_final(qtbot, status):
    network, design = solved("four-medium")
    plot = WavelengthsPlot()
    qtbot.addWidget(plot)
    plot.draw([SweepPoint("shared", 8, 0.56, 0.5, replace(design, status=status))], LIGHT, network.settings)
    assert ("may still improve" in plot.frame.titleLabel.text) == (status == "feasible")


def workers():
    """Our child processes, but for the one that multiprocessing keeps for its own bookkeeping."""
    found = psutil.process_iter(["ppid", "cmdline"])
    return [p for p in found if p.info["ppid"] == os.getpid() and "resource_tracker" not in str(p.info["cmdline"])]


def test_stop_ends_a_sweep_and_its_processes(qtbot):
    panel, _, _ = shown(qtbot, WavelengthsPanel, Project(sample("nsfnet")))
    panel.start()
    qtbot.waitUntil(lambda: bool(workers()), timeout=20_000)
    qtbot.mouseClick(panel.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not panel.running, timeout=20_000)
    assert "Stopped" in panel.remark
    assert not workers()


def test_a_click_on_the_trade_off_opens_that_design_with_its_settings(qtbot, monkeypatch):
    network, design = ladder()
    fewest = replace(design, lightpath_bound=3)
    costly = replace(design, lightpaths=design.lightpaths * 2, congestion=0.3)

    def solve_each(questions, options, on_answers, should_stop):
        return [(questions[0], fewest if questions[0].settings.objective == "lightpaths" else costly)]

    monkeypatch.setattr(trade_off, "solve_each", solve_each)
    panel, document, _ = shown(qtbot, TradeOffPanel, Project(network))
    panel.start()
    qtbot.waitUntil(lambda: not panel.running and panel.plot is not None)
    click_at(qtbot, panel.plot, 4.5, 0.6)
    assert document.design is None
    click_at(qtbot, panel.plot, 3, 0.6)
    assert document.project == (network.with_settings(objective="lightpaths"), fewest)
    assert panel.plot.isVisible() and document.undo_stack.undoText() == "Use 3 lightpaths"
