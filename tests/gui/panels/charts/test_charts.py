from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage

from tests.builders import solved
from tests.ladder import AWKWARD_NAMES, cuts, ladder
from tests.viewing import raise_traffic, settle, shown
from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.loads import LoadsPanel
from wdmgui.gui.panels.charts.progress import ProgressPanel
from wdmgui.gui.theme import DARK
from wdmgui.network.checks import InputError


def point_of(plot, x, y):
    return plot.mapFromScene(plot.frame.vb.mapViewToScene(QPointF(x, y)))


def click_at(qtbot, plot, x, y):
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=point_of(plot, x, y))
    settle()


def colour_at(plot, x, y):
    settle()
    return plot.viewport().grab().toImage().pixelColor(point_of(plot, x, y))


def bright(grid):
    return {
        (fibre, cell.wavelength) for row, fibre in enumerate(grid.fibres) for cell in grid.cells(row) if not cell.dimmed
    }


def test_the_grid_holds_every_channel_of_the_design(qtbot):
    panel, document, _ = shown(qtbot, ChannelsPanel, solved("eight-high"))
    use, grid = document.solved.use, panel.plot.grid
    kinds = {(fibre, cell.wavelength): cell.kind for row, fibre in enumerate(grid.fibres) for cell in grid.cells(row)}
    expected = {channel: "shared" if len(ids) > 1 else "backup" for channel, ids in use.backups_on.items()}
    assert kinds == expected | dict.fromkeys(use.primaries_on, "primary")


def test_the_grid_is_painted_in_wavelength_colours_and_is_clickable(qtbot):
    panel, _, state = shown(qtbot, ChannelsPanel)
    plot = panel.plot
    row = plot.grid.fibres.index
    assert colour_at(plot, 1.4, row(("A-B", "A"))) == state.theme.wavelength(1)
    state.set_appearance(DARK, False)
    assert colour_at(plot, 2.4, row(("E-F", "F"))) == DARK.wavelength(2)
    assert colour_at(plot, 3, row(("E-F", "F"))).name() == DARK.panel
    click_at(qtbot, plot, 1, row(("C-D", "C")))
    assert state.selection == Selection(lightpaths=frozenset({1, 2}), channel=(("C-D", "C"), 1))
    assert colour_at(plot, 2.4, row(("E-F", "F"))) != DARK.wavelength(2)
    click_at(qtbot, plot, 0.4, row(("D-F", "F")))
    assert state.selection == Selection(links=frozenset({"D-F"}))


def test_the_grid_follows_selection_filters_and_cuts(qtbot):
    panel, document, state = shown(qtbot, ChannelsPanel)
    use = document.solved.use
    state.select(Selection(lightpaths=frozenset({3})))
    settle()
    assert bright(panel.plot.grid) == {*use.primary[3], *use.backup[3]}
    state.reset()
    state.set_filters(Filters(backups=False, hidden_wavelengths=frozenset({2})))
    settle()
    assert bright(panel.plot.grid) == {*use.primary[1], *use.primary[2]}
    state.reset()
    state.set_cuts(cuts(document.network, "A-B"))
    settle()
    assert bright(panel.plot.grid) == {*use.backup[1], *use.primary[2], *use.primary[3]}


def test_the_grid_scrolls_to_a_selected_link(qtbot):
    panel, _, state = shown(qtbot, ChannelsPanel, size=(800, 140))
    state.select(Selection(links=frozenset({"D-F"})))
    settle()
    assert 0 < panel.plot.top <= 12 < panel.plot.top + panel.plot.rows_in_view


def test_load_bars_are_as_high_as_their_loads_and_select_their_lightpaths(qtbot):
    panel, _, state = shown(qtbot, LoadsPanel)
    plot = panel.plot
    for place, (load, k) in enumerate(((0.6, 1), (0.4, 1), (0.1, 2))):
        assert colour_at(plot, place, load - 0.03) == state.theme.wavelength(k)
        assert colour_at(plot, place, load + 0.03).name() == state.theme.canvas
    click_at(qtbot, plot, 1, 0.2)
    assert state.selection == Selection(lightpaths=frozenset({2}))
    assert colour_at(plot, 1, 0.2) == state.theme.wavelength(1) != colour_at(plot, 0, 0.2)


def test_progress_is_drawn_as_it_comes(qtbot):
    panel, _, _ = shown(qtbot, ProgressPanel)
    panel.start_run()
    for seconds, bound, scale in ((0.1, 0.2, None), (0.5, 0.2, 2), (1, 0.5, 1), (2, 0.5, 1), (3, 0.5, 1)):
        design = replace(ladder(scale=scale).design, lower_bound=bound) if scale else None
        panel.show_progress(Progress(seconds=seconds, stage="", lower_bound=bound, design=design))
    settle()
    best, bound = (list(zip(*curve.getData(), strict=True)) for curve in panel.plot.frame.curves[::2])
    assert best == [(0.5, 1.2), (1, 1.2), (1, 0.6), (3, 0.6)]
    assert bound == [(0.1, 0.2), (1, 0.2), (1, 0.5), (3, 0.5)]
    panel.start_run()
    settle()
    assert panel.message.isVisible()


@pytest.mark.parametrize("kind", [ChannelsPanel, LoadsPanel])
def test_pictures_need_no_visible_panel_and_keep_names_as_text(qtbot, kind):
    panel, document, state = shown(qtbot, kind, ladder(AWKWARD_NAMES))
    panel.hide()
    assert "<b>A&B</b> → =1+1" in "".join(ElementTree.fromstring(panel.picture("svg")).itertext())
    assert panel.picture("pdf").startswith(b"%PDF")
    image = QImage.fromData(panel.picture("png"))
    colours = {image.pixel(x, y) for x in range(0, image.width(), 9) for y in range(0, image.height(), 9)}
    assert {state.theme.wavelength(1).rgb(), state.theme.wavelength(2).rgb()} <= colours
    raise_traffic(document)
    with pytest.raises(InputError, match="out of date"):
        panel.picture("png")
