"""Horizontal bars that a hall can read: a row for each alternative, and a column for each measure."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.picture_files import painted
from wdmgui.gui.drawing.shapes import Arrowhead, Label, Line, Shape, clamp
from wdmgui.gui.drawing.style import CanvasStyle
from wdmgui.gui.model.view_state import ViewState

_TITLE = 17
_FIGURE = 16
_TEXT = 13
_REMARK = 11
"""Font sizes in pixels, at a scale of 1."""
_MARGIN = 14
_HIGHEST_ROW = 64
_COLUMN_AT_SCALE_1 = 330
_HEIGHT_AT_SCALE_1 = 470


class Bar(NamedTuple):
    """One alternative by one measure. With no `value` there is only the text."""

    value: float | None
    figure: str
    remark: str = ""
    base: float = 0.0
    """A grey part that comes before `value`, such as the working channels before the spare ones."""
    is_best: bool = False
    is_doubtful: bool = False
    """Nothing guarantees it, or it is not final. It is drawn hollow."""


class Measure(NamedTuple):
    """A column: the answer, what the bars measure, a bar for each row, and why it is so."""

    headline: str
    unit: str
    bars: Sequence[Bar]
    reason: str = ""
    full_scale: float = 0.0
    """The value that fills the column, if not the largest. A longer bar ends in an arrow."""


class BarChart(QWidget):
    """Paints the measures. Screen readers get the same as text."""

    def __init__(self, state: ViewState, name: str) -> None:
        super().__init__()
        self._state = state
        self.rows: Sequence[str] = ()
        self.measures: Sequence[Measure] = ()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        state.appearance_changed.connect(self.update)

    def show_measures(self, rows: Sequence[str], measures: Sequence[Measure]) -> None:
        self.rows = rows
        self.measures = measures
        self.setAccessibleDescription(" ".join(_spoken(rows, measure) for measure in measures))
        self.update()

    def shapes(self, size: QSize) -> list[Shape]:
        if not self.measures:
            return []
        column = size.width() / (len(self.measures) + 0.5)
        scale = clamp(min(column / _COLUMN_AT_SCALE_1, size.height() / _HEIGHT_AT_SCALE_1), 0.75, 3)
        return list(_Layout(CanvasStyle(self._state.theme, scale), size, self.rows, self.measures).shapes())

    def picture(self, ending: str) -> bytes:
        return painted(self._paint, self.size(), ending)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint(painter)

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), QColor(self._state.theme.canvas))
        paint_shapes(painter, self.shapes(self.size()))


def _spoken(rows: Sequence[str], measure: Measure) -> str:
    figures = "; ".join(
        f"{row}: {bar.figure} {bar.remark}".strip() for row, bar in zip(rows, measure.bars, strict=True)
    )
    return f"{measure.headline}. {measure.unit}. {figures}. {measure.reason}"


class _Layout:
    def __init__(self, style: CanvasStyle, size: QSize, rows: Sequence[str], measures: Sequence[Measure]) -> None:
        self._style = style
        self._rows = rows
        self._measures = measures
        self._width = size.width()
        self._gap = _MARGIN * style.scale
        self._names = [style.text(row, size=_FIGURE - 1, bold=True) for row in rows]
        self._left = max(name.size.real for name in self._names) + 2 * self._gap
        self._column = (size.width() - self._left) / len(measures)
        self._inner = self._column - 1.5 * self._gap

        headlines = max(len(self._lines(measure.headline, _TITLE, bold=True)) for measure in measures)
        reasons = max(len(self._lines(measure.reason, _TEXT)) for measure in measures)
        self._unit_top = self._gap / 2 + headlines * self._line_height(_TITLE)
        self._rows_top = self._unit_top + self._line_height(_TEXT) + self._gap / 2
        room = size.height() - self._rows_top - reasons * self._line_height(_TEXT) - self._gap
        self._row_height = min(room / len(rows), _HIGHEST_ROW * style.scale)

    def shapes(self) -> Iterator[Shape]:
        rule = self._style.tint(self._style.theme.line, 0.45)
        for row in range(len(self._rows) + 1):
            y = self._rows_top + row * self._row_height
            yield Line((complex(self._gap, y), complex(self._width - self._gap, y)), rule, 1)
        for row, name in enumerate(self._names):
            yield name.starting_at(complex(self._gap, self._rows_top + (row + 0.5) * self._row_height))
        for column, measure in enumerate(self._measures):
            yield from self._measure(measure, self._left + column * self._column)

    def _measure(self, measure: Measure, left: float) -> Iterator[Shape]:
        theme = self._style.theme
        yield from self._paragraph(measure.headline, complex(left, self._gap / 2), _TITLE, theme.text, bold=True)
        unit = self._style.text(measure.unit, theme.muted, _TEXT, widest=self._inner)
        yield unit.starting_at(complex(left, self._unit_top + unit.size.imag / 2))
        drawn = [bar for bar in measure.bars if bar.value is not None]
        highest = max((bar.base + (bar.value or 0) for bar in drawn), default=0)
        full_scale = measure.full_scale or highest or 1
        widest = max((self._figure(bar).size.real for bar in drawn), default=0)
        longest = max(self._inner - widest - self._gap, 10)
        for row, bar in enumerate(measure.bars):
            yield from self._bar(bar, complex(left, self._rows_top + row * self._row_height), longest, full_scale)
        below = self._rows_top + len(self._rows) * self._row_height + self._gap / 2
        yield from self._paragraph(measure.reason, complex(left, below), _TEXT, theme.text)

    def _bar(self, bar: Bar, corner: complex, longest: float, full_scale: float) -> Iterator[Shape]:
        style = self._style
        remark = style.text(bar.remark, style.theme.muted, _REMARK, widest=self._inner)
        remark_height = remark.size.imag if bar.remark else 0
        start = corner + 2 + 1j * (self._row_height - remark_height) / 2
        thickness = min(0.36 * self._row_height, 22 * style.scale)
        if bar.remark:
            yield remark.starting_at(start - 2 + 1j * (thickness + remark_height + 2) / 2)
        end = start
        if bar.value is not None:
            colour = style.theme.good if bar.is_best else style.theme.accent
            base = longest * bar.base / full_scale
            length = longest * bar.value / full_scale
            is_off_scale = base + length > longest * 1.001
            if is_off_scale:
                length = longest - base - thickness
            if base:
                yield self._box(start, complex(base, thickness), style.theme.line, None)
            if length:
                fill = style.tint(colour, 0.18) if bar.is_doubtful else colour
                yield self._box(start + base, complex(max(length, 2), thickness), fill, colour)
            end = start + base + length
            if is_off_scale:
                end += thickness
                yield Arrowhead(end, 1, colour, thickness, 1.35 * thickness)
            end += self._gap / 2
        yield self._figure(bar).starting_at(end - 2)

    def _figure(self, bar: Bar) -> Label:
        theme = self._style.theme
        if bar.value is None:
            return self._style.text(bar.figure, theme.muted, _FIGURE, widest=self._inner)
        return self._style.text(bar.figure, theme.good if bar.is_best else theme.text, _FIGURE, bold=True)

    def _box(self, start: complex, size: complex, fill: str, outline: str | None) -> Label:
        return Label("", size, fill=fill, outline=outline, corner=1.5, kind="bar").starting_at(start)

    def _paragraph(self, text: str, corner: complex, size: int, colour: str, bold: bool = False) -> Iterator[Label]:
        for number, line in enumerate(self._lines(text, size, bold)):
            label = self._style.text(line, colour, size, bold, widest=self._column)
            yield label.starting_at(corner + 1j * (number + 0.5) * self._line_height(size))

    def _lines(self, text: str, size: int, bold: bool = False) -> list[str]:
        return self._style.wrapped(text, size, self._inner * 0.88 if bold else self._inner)  # bold type is wider

    def _line_height(self, size: int) -> float:
        return self._style.text("λ", size=size).size.imag
