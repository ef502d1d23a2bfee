"""Each lightpath's load, against the congestion and the capacity."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF

from wdmgui.design.model import Lightpath
from wdmgui.design.text.details import along_text
from wdmgui.design.wording import amount_text, ends_text, lightpath_names
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import related_lightpaths
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.charts.plot import Plot, round_step
from wdmgui.gui.theme import blend
from wdmgui.network.phrases import quantity

_MOST_NAMED = 16
_MOST_APART = 200


class LoadsPlot(Plot):
    """A bar for each lightpath's load, fullest first."""

    def __init__(self) -> None:
        super().__init__()
        self.lightpaths: list[Lightpath] = []
        """One bar each, at x = 0, 1, 2 and so on."""

    def draw(self, solved: Solved, state: ViewState) -> None:
        theme = state.theme
        design = solved.design
        capacity = solved.network.settings.lightpath_capacity
        self.solved = solved
        shown = (p for p in design.lightpaths if state.filters.shows(p))
        self.lightpaths = sorted(shown, key=lambda p: (-round(design.loads[p.id] / capacity, 9), p.id))
        self.begin(theme, left="Load / capacity", bottom="Lightpaths, fullest first, in their primaries' colours")
        self._add_bars(solved, state)
        count = len(self.lightpaths)
        ends = [-0.6, max(count, 1) - 0.4]
        self.frame.plot(ends, [design.congestion] * 2, pen=pg.mkPen(theme.text, width=1.5))
        settings = solved.network.settings
        limit = settings.max_load if settings.objective == "lightpaths" else 1
        self.frame.plot(ends, [limit] * 2, pen=pg.mkPen(theme.danger, width=1.5, dash=[4, 4]))
        congestion = f"congestion {quantity(design.congestion)}"
        self.show_legend(
            theme, [("—", theme.text, congestion), ("- -", theme.danger, "capacity" if limit == 1 else "maximum load")]
        )
        self.frame.getAxis("bottom").setTicks([self._ticks(solved)])
        self.frame.setRange(xRange=ends, yRange=(0, max(limit, design.congestion) * 1.06), padding=0)

    def _add_bars(self, solved: Solved, state: ViewState) -> None:
        """One item for each colour. The bars that the selection is not about are faded, and lie behind the others."""
        theme = state.theme
        design = solved.design
        capacity = solved.network.settings.lightpath_capacity
        lit = related_lightpaths(solved, state.selection) if state.selection else design.loads.keys()
        faded = {colour: blend(theme.canvas, colour, 0.22).name() for colour in theme.wavelengths}
        lit_places: dict[str, list[int]] = {}
        faded_places: dict[str, list[int]] = {}
        for place, lightpath in enumerate(self.lightpaths):
            colour = theme.wavelength(lightpath.primary.wavelength).name()
            if lightpath.id in lit:
                lit_places.setdefault(colour, []).append(place)
            else:
                faded_places.setdefault(faded[colour], []).append(place)
        width = 0.8 if len(self.lightpaths) <= _MOST_APART else 1
        for colour, places in [*faded_places.items(), *lit_places.items()]:
            heights = [design.loads[self.lightpaths[place].id] / capacity for place in places]
            # Bars may be thinner than a pixel; an outline keeps the selected ones in sight.
            pen = pg.mkPen(colour if state.selection and colour in lit_places else None)
            self.frame.addItem(pg.BarGraphItem(x=places, height=heights, width=width, brush=colour, pen=pen))

    def _ticks(self, solved: Solved) -> list[tuple[int, str]]:
        """The lightpaths' names where they fit; otherwise round numbers that count the bars."""
        count = len(self.lightpaths)
        by_id = lightpath_names(solved.design.lightpath_by_id)
        names = [by_id[lightpath.id] for lightpath in self.lightpaths]
        if count <= _MOST_NAMED and sum(len(name) + 2 for name in names) < 110:
            return list(enumerate(names))
        step = round_step(count / 17)
        return [(number - 1, str(number)) for number in range(step, count + 1, step)]

    def lightpath_at(self, point: QPointF) -> Lightpath | None:
        place = round(point.x())
        return self.lightpaths[place] if 0 <= place < len(self.lightpaths) else None

    def tooltip_at(self, point: QPointF) -> str:
        lightpath = self.lightpath_at(point)
        if not lightpath:
            return ""
        load = amount_text(self.solved.network, self.solved.design.loads[lightpath.id])
        return f"Lightpath {lightpath.id}: {ends_text(lightpath)}, {along_text(lightpath.primary)}, {load}"


class LoadsPanel(ChartPanel):
    """The chart of loads. A click on a bar selects its lightpath."""

    plot_type = LoadsPlot

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.refresh_on(self.draw, document.design_changed, state.selection_changed, state.filters_changed)

    def why_no_chart(self) -> str:
        return self.why_empty("the load on each lightpath")

    def fill(self, plot: LoadsPlot) -> None:
        assert self.document.solved
        plot.draw(self.document.solved, self.state)

    def pick(self, point: QPointF) -> None:
        if self.plot.solved is self.document.solved:
            lightpath = self.plot.lightpath_at(point)
            self.state.select(Selection(lightpaths=frozenset([lightpath.id] if lightpath else [])))
