from dataclasses import replace

import pytest

from tests.builders import solved
from tests.canvas_driver import Canvas
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.panels.charts.channel_grid import ChannelGrid


def hiding(*wavelengths, **more):
    return Filters(frozenset(wavelengths), **more)


def test_a_lightpath_is_shown_if_either_path_passes_every_filter():
    p = solved("four-medium").design.lightpaths[0]
    p = replace(p, primary=replace(p.primary, wavelength=1), backup=replace(p.backup, wavelength=2))
    assert all(f.shows(p) for f in (hiding(1), hiding(2), hiding(1, primaries=False), hiding(node=p.target)))
    assert not any(f.shows(p) for f in (hiding(1, 2), hiding(1, backups=False), hiding(node="elsewhere")))
    assert not hiding(primaries=False).shows(replace(p, backup=None))


@pytest.mark.parametrize(
    "filters", [hiding(1, backups=False), hiding(1, 2, primaries=False), hiding(2, node="1"), hiding(1, 3)]
)
def test_both_views_the_stepper_and_the_channel_grid_agree(qtbot, filters):
    canvas = Canvas(qtbot, solved("four-medium"))
    lightpaths = canvas.document.design.lightpaths
    shown = {p.id for p in lightpaths if filters.shows(p)}
    canvas.state.set_filters(filters)
    assert shown and canvas.paths("primary").keys() | canvas.paths("backup").keys() == shown
    assert {arrow.about for arrow in canvas.area.logical.scene.of("arrow")} == shown
    grid = ChannelGrid(canvas.document.solved, canvas.state)
    bright = {(fibre, cell[0]) for row, fibre in enumerate(grid.fibres) for cell in grid.cells(row) if not cell[3]}
    assert bright == {line.about.channel for line in canvas.drawn("lane")}
    stepped = set()
    for _ in lightpaths:
        canvas.area.editor.step_through_lightpaths(1)
        stepped |= canvas.state.selection.lightpaths
    assert stepped == shown
