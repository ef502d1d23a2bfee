"""The grid of fibres against wavelengths."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen, QWheelEvent, qGray

from wdmgui.design.channels import Channel
from wdmgui.design.text.details import channel_line
from wdmgui.design.wording import fibre_text
from wdmgui.gui.panels.charts.channel_grid import ChannelGrid
from wdmgui.gui.panels.charts.plot import Plot, round_step
from wdmgui.gui.theme import Theme, blend

ROW_PIXELS = 17
_WIDEST_CELL = 240
_WIDEST_LABEL = 230
_LEAST_RULED = 7
_LEAST_PICTURE_WIDTH = 620
_HANDY_PICTURE_WIDTH = 1400
"""Up to this width, a picture's cells name the ends of their lightpaths. Beyond it they give only their numbers."""
_MOST_PICTURE_WIDTH = 8000
_KEY_PIXELS = ROW_PIXELS + 5
_KEY = (("primary", "primary"), ("backup", "backup"), ("shared", "shared by several backups"), ("free", "free"))


class ChannelsPlot(Plot):
    """The channel grid, from row `top` down. x is the wavelength and y the row, each centred on whole numbers."""

    scrolled = Signal(QWheelEvent)

    def __init__(self) -> None:
        super().__init__()
        self.grid: ChannelGrid | None = None
        self.top = 0
        self._widest_cell: float = _WIDEST_CELL
        self.frame.invertY(True)
        self.frame.hideAxis("bottom")
        self.frame.showAxis("top")
        self.frame.layout.setContentsMargins(4, 0, 4, 0)
        self._key = _Key()
        self.frame.layout.removeItem(self.frame.getAxis("bottom"))
        self.frame.layout.addItem(self._key, 3, 1)
        self.frame.vb.sigResized.connect(self._frame_rows)

    @property
    def rows_in_view(self) -> int:
        return max(1, int(self.frame.vb.height() // ROW_PIXELS))

    def draw(self, grid: ChannelGrid, theme: Theme) -> None:
        self.grid = grid
        self._key.theme = theme
        self.begin(theme)
        self.frame.addItem(_Cells(grid, theme))
        self._key.update()
        for side in ("left", "top"):
            self.frame.getAxis(side).setPen(pg.mkPen(None))
            self.frame.getAxis(side).setStyle(tickLength=0, hideOverlappingLabels=False)
        self.frame.getAxis("left").setTextPen(theme.text)
        self.frame.getAxis("left").setWidth(self._label_width(grid))
        self._frame_rows()

    def prepare_picture(self, grid: ChannelGrid) -> QSize:
        """List the lightpaths under the grid. Returns a size at which all rows show, and each cell says whose it is."""
        self._widest_cell = math.inf
        metrics = QFontMetrics(_small(self.font()))
        cells = [cell for row in range(len(grid.fibres)) for cell in grid.cells(row)]

        def width_for(texts: list[str]) -> int:
            widest = max((metrics.horizontalAdvance(text) for text in texts), default=0)
            return self._label_width(grid) + (widest + 10) * grid.wavelengths + 8

        width = width_for([grid.texts(cell)[0] for cell in cells])
        if width > _HANDY_PICTURE_WIDTH:
            width = width_for([cell.numbers for cell in cells])
        width = min(max(width, _LEAST_PICTURE_WIDTH), _MOST_PICTURE_WIDTH)
        index_height = self._key.show_index(grid.index(), metrics, width - self._label_width(grid) - 8)
        return QSize(width, len(grid.fibres) * ROW_PIXELS + 56 + index_height)

    def scroll_to(self, top: int) -> None:
        self.top = top
        self._frame_rows()

    def channel_at(self, point: QPointF) -> Channel | None:
        row = round(point.y())
        k = round(point.x())
        if self.grid and self.top <= row < len(self.grid.fibres) and 1 <= k <= self.grid.wavelengths:
            return self.grid.fibres[row], k
        return None

    def tooltip_at(self, point: QPointF) -> str:
        channel = self.channel_at(point)
        if not (self.grid and channel):
            return ""
        use = self.grid.solved.use
        line = channel_line(use, *channel)
        users = line.text if line else "Free"
        fibre, k = channel
        return f"λ{k} on {fibre_text(use.network, fibre)}\n{users}"

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.scrolled.emit(event)

    def _label_width(self, grid: ChannelGrid) -> int:
        widest = max((self.fontMetrics().horizontalAdvance(label) for label in grid.labels), default=0)
        return min(widest, _WIDEST_LABEL) + 12

    def _frame_rows(self) -> None:
        if not self.grid:
            return
        width = max(1.0, self.frame.vb.width())
        count = self.grid.wavelengths
        columns = max(count, width / self._widest_cell)
        rows = range(self.top, min(self.top + self.rows_in_view, len(self.grid.fibres)))
        bottom = self.top - 0.5 + self.rows_in_view
        self.frame.setRange(xRange=(0.5, 0.5 + columns), yRange=(self.top - 0.5, bottom), padding=0)
        metrics = self.fontMetrics()
        labels = (
            metrics.elidedText(self.grid.labels[row], Qt.TextElideMode.ElideMiddle, _WIDEST_LABEL) for row in rows
        )
        self.frame.getAxis("left").setTicks([list(zip(rows, labels, strict=True))])
        step = round_step((metrics.horizontalAdvance(f"λ{count}") + 6) * columns / width)
        self.frame.getAxis("top").setTicks([[(k, f"λ{k}") for k in range(step, count + 1, step)]])


def _paint_cell(painter: QPainter, box: QRectF, kind: str, colour: QColor, theme: Theme, text: str) -> None:
    """A primary is solid and a backup is dashed, as on the canvas; a shared channel is tinted and counted."""
    ink = QColor(theme.text)
    if kind == "primary":
        painter.fillRect(box, colour)
        ink = QColor("#000000" if qGray(colour.rgb()) > 135 else "#ffffff")
    elif kind == "free":
        painter.fillRect(box, QColor(theme.panel))
    else:
        narrow = box.width() < _LEAST_RULED
        share = 0.38 if kind == "shared" else 0.0
        if narrow:  # there is no room for dashes, so a tint stands for them
            share += 0.22
        painter.fillRect(box, blend(theme.canvas, colour.name(), share))
        if not narrow:
            painter.setPen(QPen(colour, 1.2, Qt.PenStyle.DashLine))
            painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))
    if text:
        painter.setPen(ink)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPixelSize(ROW_PIXELS - 6)
    return small


class _Cells(pg.GraphicsObject):
    """Paints only the rows in view, and in pixels, so that text and dashes are not stretched."""

    def __init__(self, grid: ChannelGrid, theme: Theme) -> None:
        super().__init__()
        self._grid = grid
        self._theme = theme

    def boundingRect(self) -> QRectF:
        return QRectF(0.5, -0.5, self._grid.wavelengths, len(self._grid.fibres))

    def paint(self, painter: QPainter, *_: object) -> None:
        grid = self._grid
        theme = self._theme
        view = self.getViewBox().viewRect()
        to_pixels = painter.transform()
        painter.resetTransform()
        painter.setFont(_small(painter.font()))
        metrics = QFontMetrics(painter.font())
        for row in range(max(0, round(view.top() + 0.5)), min(len(grid.fibres), round(view.bottom() + 0.5))):
            band = to_pixels.mapRect(QRectF(0.5, row - 0.5, grid.wavelengths, 1)).adjusted(0, 1, 0, -1)
            width = band.width() / grid.wavelengths
            gap = 1 if width >= _LEAST_RULED else 0
            painter.fillRect(band, QColor(theme.panel))
            if gap:
                edges = (band.left() + k * width for k in range(grid.wavelengths + 1))
                painter.setPen(QPen(QColor(theme.canvas), 2))
                painter.drawLines([QLineF(x, band.top(), x, band.bottom()) for x in edges])
            for cell in grid.cells(row):
                box = QRectF(
                    band.left() + (cell.wavelength - 1) * width + gap, band.top(), width - 2 * gap, band.height()
                )
                fitting = (text for text in grid.texts(cell) if metrics.horizontalAdvance(text) < box.width() - 2)
                text = next(fitting, "")
                painter.setOpacity(0.2 if cell.dimmed else 1)
                _paint_cell(painter, box, cell.kind, theme.wavelength(cell.wavelength), theme, text)
            painter.setOpacity(1)
            if grid.is_dark(row):
                painter.fillRect(
                    QRectF(band.left(), round(band.center().y()) - 1, band.width(), 2), QColor(theme.danger)
                )


class _Key(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.theme: Theme | None = None
        self._index: list[str] = []
        self._column_width = 0
        self._index_rows = 0
        self.setFixedHeight(_KEY_PIXELS)

    def show_index(self, entries: list[str], metrics: QFontMetrics, width: int) -> int:
        """Add these entries below the key, in columns. Returns the height that they take."""
        if not entries:
            return 0
        self._index = entries
        self._column_width = max(map(metrics.horizontalAdvance, entries)) + 16
        self._index_rows = math.ceil(len(entries) / max(1, width // self._column_width))
        height = self._index_rows * ROW_PIXELS + 8
        self.setFixedHeight(_KEY_PIXELS + height)
        return height

    def paint(self, painter: QPainter, *_: object) -> None:
        if not self.theme:
            return
        painter.setFont(_small(painter.font()))
        left = 1.0
        for kind, name in _KEY:
            box = QRectF(left, 5, 26, ROW_PIXELS - 3)
            _paint_cell(painter, box, kind, QColor(self.theme.muted), self.theme, "×2" if kind == "shared" else "")
            width = QFontMetrics(painter.font()).horizontalAdvance(name) + 20
            painter.setPen(QColor(self.theme.muted))
            painter.drawText(
                QRectF(box.right() + 5, box.top(), width, box.height()), Qt.AlignmentFlag.AlignVCenter, name
            )
            left = box.right() + width
        painter.setPen(QColor(self.theme.text))
        for place, entry in enumerate(self._index):
            column, row = divmod(place, self._index_rows)
            painter.drawText(QPointF(1 + column * self._column_width, _KEY_PIXELS + (row + 1) * ROW_PIXELS), entry)
