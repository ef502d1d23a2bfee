"""The functions for notebooks."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

import wdmgui
from tests.ladder import AWKWARD_NAMES, ladder


def test_cuts_are_played_in_order_and_an_unknown_name_is_refused():
    project = ladder()
    assert wdmgui.cut(*project, "A-B") == wdmgui.Cut(frozenset({1}), frozenset(), {})
    assert wdmgui.cut(*project, "A-B", "E-F").lost_demands != wdmgui.cut(*project, "E-F", "A-B").lost_demands
    assert 1 in wdmgui.cut(*project, "A").lost
    with pytest.raises(wdmgui.InputError, match="no link, risk group or node"):
        wdmgui.cut(*project, "A-Z")


@pytest.mark.parametrize("study", [wdmgui.cut, wdmgui.compare, wdmgui.availability])
def test_a_study_needs_a_valid_design(study):
    network, design = ladder()
    with pytest.raises(wdmgui.InputError, match="solve the network first"):
        study(network, None)
    with pytest.raises(wdmgui.InvalidDesignError):
        study(network, replace(design, flows=()))


def test_the_studies_follow_the_network_s_assumptions():
    network, design = ladder()
    slow = replace(network, assumptions=wdmgui.Assumptions(repair_hours=24))
    usual = wdmgui.availability(network, design).traffic
    assert wdmgui.availability(slow, design).traffic.low == pytest.approx(4 * usual.low, rel=0.02)
    assert wdmgui.compare(network, design)["none"].minutes_low is None
    assert wdmgui.compare(network, design, availability=True)["none"].minutes_low > 100 * usual.high


def test_a_design_and_a_network_are_shown_in_one_line():
    assert len(repr(ladder())) < 200


def test_a_picture_keeps_names_as_text(qapp):
    svg = wdmgui.draw(*ladder(AWKWARD_NAMES))._repr_svg_()
    assert "<svg" in svg and "&lt;b&gt;A&amp;B" in svg and "<b>" not in svg


def test_qt_is_loaded_only_to_draw_and_needs_no_display(tmp_path):
    script = """
import sys, wdmgui
network = wdmgui.load(wdmgui.sample_path("lesson-schemes")).network
design = wdmgui.solve(network)
wdmgui.compare(network, design)
wdmgui.export("tables.xlsx", network, design)
assert "PySide6" not in sys.modules
wdmgui.export("report.pdf", network, design, view="report")
"""
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=bare, check=True)
    assert (tmp_path / "report.pdf").read_bytes().count(b"/Type /Page\n") > 2
