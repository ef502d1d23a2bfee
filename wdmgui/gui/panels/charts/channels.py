"""The Channels panel: the grid of fibres against wavelengths, with its scroll bar."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QScrollBar

from wdmgui.design.text.details import channel_line
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import channel_selection
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.channel_grid import ChannelGrid
from wdmgui.gui.panels.charts.channels_plot import ChannelsPlot
from wdmgui.gui.panels.charts.plot import picture_of
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network.checks import InputError


class ChannelsPanel(LazyPanel):
    """Shows which lightpath uses each wavelength on each fibre."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.plot = ChannelsPlot()
        self._revealed = state.selection
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical)
        self.scroll_bar.valueChanged.connect(self.plot.scroll_to)
        self.plot.clicked.connect(self._pick)
        self.plot.scrolled.connect(self.scroll_bar.event)
        self.plot.frame.vb.sigResized.connect(self._fit_scroll_bar)
        hbox(self.body, self.plot, self.scroll_bar, stretch=self.plot, spacing=0)
        self.refresh_on(
            self._draw,
            document.design_changed,
            state.selection_changed,
            state.filters_changed,
            state.cuts_changed,
            state.appearance_changed,
        )

    def picture(self, ending: str) -> bytes:
        """The whole grid, not only the rows in view."""
        if not self.document.solved:
            raise InputError(self.why_empty("the channels"))
        grid = ChannelGrid(self.document.solved, self.state)
        plot = ChannelsPlot()
        size = plot.prepare_picture(grid)
        return picture_of(plot, lambda: plot.draw(grid, self.state.theme), size, ending)

    def shut_down(self) -> None:
        """A pyqtgraph widget that is still open when Python exits would crash it."""
        self.stop_refreshing()
        if not self.plot.closed:
            self.plot.close()

    def _draw(self) -> None:
        self.show_notice(self.why_empty("which lightpath uses each wavelength on each fibre"))
        if not self.document.solved:
            return
        plot = self.plot
        grid = ChannelGrid(self.document.solved, self.state)
        plot.draw(grid, self.state.theme)
        self._fit_scroll_bar()
        if self.state.selection != self._revealed:
            self._revealed = self.state.selection
            rows = grid.selected_rows()
            if rows and not any(plot.top <= row < plot.top + plot.rows_in_view for row in rows):
                self.scroll_bar.setValue(rows[0])

    def _fit_scroll_bar(self) -> None:
        if self.plot.grid:
            self.scroll_bar.setRange(0, max(0, len(self.plot.grid.fibres) - self.plot.rows_in_view))
            self.scroll_bar.setPageStep(self.plot.rows_in_view)

    def _pick(self, point: QPointF) -> None:
        """A channel selects its lightpaths, and a fibre's name its link."""
        plot = self.plot
        if not (plot.grid and plot.grid.solved is self.document.solved):
            return
        selection = Selection()
        on_name = point.x() < 0.5
        channel = plot.channel_at(QPointF(1, point.y()) if on_name else point)
        if channel and on_name:
            (link, _), _ = channel
            selection = Selection(links=frozenset({link}))
        elif channel and channel_line(plot.grid.solved.use, *channel):
            selection = channel_selection(plot.grid.solved, channel)
        self.state.select(selection)
