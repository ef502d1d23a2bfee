import os
from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt

from tests.builders import mesh, sample, solved
from tests.viewing import raise_traffic, settle, shown
from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.engine.sweep import SweepPoint
from wdmgui.gui.panels.charts import least_k
from wdmgui.gui.panels.charts.panel import SWEEP, ChartsPanel
from wdmgui.gui.panels.charts.sweep_plot import SweepPlot
from wdmgui.gui.theme import LIGHT


def searched(monkeypatch, congestion):
    """The search, over a made-up curve: `congestion(protection, K)`."""

    def sweep(network, wavelengths, protections, time_limit, on_points, should_stop):
        values = {(p, k): congestion(p, k) for p in protections for k in wavelengths}
        return [SweepPoint(p, k, value, value or 0.0, None) for (p, k), value in values.items()]

    monkeypatch.setattr(least_k, "sweep_in_process", sweep)
    return least_k.search(sample("nsfnet"), 1, lambda progress: None, lambda: False)


@pytest.mark.parametrize("least", [(1, 2, 1), (19, 31, 11), (25, 97, 23), (5, 364, 7)])
def test_the_least_k_is_found_exactly_in_few_points(monkeypatch, least):
    enough = dict(zip(least_k.PROTECTIONS, least, strict=True))
    points = searched(monkeypatch, lambda p, k: None if 8 * k < enough[p] else max(1.0, enough[p] / k))
    found = {protection: least_k.least_of(points, protection) for protection in enough}
    assert {protection: one.point.wavelengths for protection, one in found.items()} == enough
    assert all(one.proved for one in found.values())
    assert len(points) < 70


def test_congestion_never_rises_between_rounds(monkeypatch):
    design = solved("four-medium").design

    def sweep(network, wavelengths, protections, time_limit, on_points, should_stop):
        """Only K = 4 finds a design, and calls it unproved, so that the search goes on to further rounds."""
        found = {
            (p, k): replace(design, status="feasible") if (p, k) == ("shared", 4) else None
            for p in protections
            for k in wavelengths
        }
        return [SweepPoint(p, k, one and one.congestion, 0.0, one) for (p, k), one in found.items()]

    monkeypatch.setattr(least_k, "sweep_in_process", sweep)
    points = least_k.search(sample("four-medium"), 1, lambda progress: None, lambda: False)
    beyond = [point.congestion for point in points if point.protection == "shared" and point.wavelengths > 4]
    assert len(beyond) > 2
    assert set(beyond) == {design.congestion}


def test_the_search_ends_where_there_is_never_a_design(monkeypatch):
    assert least_k.least_of(searched(monkeypatch, lambda p, k: None), "shared") is None


def test_a_real_sweep_names_the_least_k_and_applies_it(qtbot):
    twin = mesh("AB AB", {"AB": 0.6}, wavelengths=3)
    twin = replace(twin, nodes=(replace(twin.nodes[0], transmitters=(0, 1, 1)), twin.nodes[1]))
    panel, document, _ = shown(qtbot, ChartsPanel, Project(twin))
    panel.sweep.seconds.setValue(20)
    panel.start_sweep()
    qtbot.waitUntil(lambda: not panel.sweep.running, timeout=60_000)
    settle()
    verdicts = [label.text() for label in panel.sweep.verdicts.values()]
    assert verdicts == ["Shared: K = 2, for 0.6", "Dedicated: K = 2, for 0.6", "None: K = 2, for 0.6"]
    assert panel.plots[SWEEP].isVisible()
    qtbot.mouseClick(panel.sweep.use_buttons["dedicated"], Qt.MouseButton.LeftButton)
    assert (document.network.settings.wavelengths, document.network.settings.protection) == (2, "dedicated")
    verify(document.network, document.design)
    raise_traffic(document)
    assert "has changed" in panel.message.text()
    assert not panel.sweep.use_buttons["shared"].isEnabled()


@pytest.mark.parametrize(
    ("status", "remedy", "bound_at_7", "legend"),
    [
        ("optimal", "capacity", 2.0, "shared: best from K = 8"),
        ("optimal", "capacity", 0.5, "shared"),  # seven might do as well
        ("optimal", "wavelengths", 2.0, "shared"),  # stopped while more would still help
        ("feasible", "capacity", 2.0, "shared"),
    ],
)
def test_the_legend_says_best_only_with_a_proof(qtbot, status, remedy, bound_at_7, legend):
    design = solved("four-medium").design
    design = replace(design, status=status, bottleneck=Bottleneck(kind="nodes", remedies=(remedy,)))
    qtbot.addWidget(plot := SweepPlot())
    plot.draw([SweepPoint("shared", 7, 2.0, bound_at_7, None), SweepPoint("shared", 8, 1.0, 0.9, design)], LIGHT)
    assert plot.frame.titleLabel.text.endswith(legend)


def workers():
    """Our child processes, but for the one that multiprocessing keeps for its own bookkeeping."""
    found = psutil.process_iter(["ppid", "cmdline"])
    return [p for p in found if p.info["ppid"] == os.getpid() and "resource_tracker" not in str(p.info["cmdline"])]


def test_stop_ends_a_sweep_and_its_processes(qtbot):
    panel, _, _ = shown(qtbot, ChartsPanel, Project(sample("nsfnet")))
    panel.start_sweep()
    qtbot.waitUntil(lambda: bool(workers()), timeout=20_000)
    qtbot.mouseClick(panel.sweep.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not panel.sweep.running, timeout=20_000)
    assert "Stopped" in panel.sweep.remark
    assert not workers()
