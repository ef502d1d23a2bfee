"""The colours and sizes of a picture, and text measured to suit them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QTextLayout

from wdmgui.gui.drawing.shapes import Label, clamp
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.theme import LIGHT, Theme, blend

SMALL = 10
NORMAL = 12
LARGE = 14
"""Font sizes in pixels, before presentation mode enlarges them."""
_LONGEST_LABEL = 340


@dataclass(frozen=True)
class CanvasStyle:
    """A theme at a scale. It makes the labels, as they must be measured in its fonts."""

    theme: Theme = LIGHT
    scale: float = 1.0
    """Multiplies every font size and line width."""

    @classmethod
    def of(cls, state: ViewState) -> "CanvasStyle":
        """The style for `state`. In presentation mode, the scale follows the screen's height."""
        if not state.presenting:
            return cls(state.theme)
        screen = QGuiApplication.primaryScreen()
        for window in QGuiApplication.topLevelWindows():
            if window.windowState() == Qt.WindowState.WindowFullScreen:
                screen = window.screen()
                break
        return cls(state.theme, clamp(screen.size().height() / 500, 1.6, 4))

    def wavelength(self, k: int) -> str:
        return self.theme.wavelengths[(k - 1) % len(self.theme.wavelengths)]

    def tint(self, colour: str, strength: float) -> str:
        """`colour` thinned with the canvas's, but opaque, so that overlaps do not show."""
        return _tint(self.theme.canvas, colour, strength)

    def font_size(self, size: float) -> int:
        return round(size * self.scale)

    def text(self, text: str, colour: str = "", size: float = NORMAL, bold: bool = False, **more: Any) -> Label:
        """A label that hugs its text. Pass `widest` to say where it is cut short."""
        pixels = self.font_size(size)
        text, extent = _fitted(text, pixels, bold, more.pop("widest", _LONGEST_LABEL * self.scale))
        return Label(text, extent + 4, pixels, colour or self.theme.text, bold=bold, **more)

    def size_that_fits(self, text: str, sizes: Sequence[float], room: float, bold: bool = False) -> float:
        """The first of `sizes` at which `text` is no wider than `room`, or else the last."""
        for size in sizes:
            if self.text(text, "", size, bold, widest=1e6).size.real <= room:
                return size
        return sizes[-1]

    def pill(self, text: str, fill: str, size: float = NORMAL, **more: Any) -> Label:
        """Bold text on a colour, in whichever of black and white reads better."""
        label = self.text(text, _ink_on(fill), size, bold=True, fill=fill, **more)
        label.size += complex(0.4, 0.1) * label.font_size
        return label

    def note(self, text: str, colour: str, size: float = SMALL, **more: Any) -> Label:
        """Text in a thin coloured frame."""
        label = self.text(text, size=size, fill=self.theme.canvas, outline=colour, **more)
        label.size += complex(0.3, 0.1) * label.font_size
        return label

    def wrapped(self, text: str, size: float, width: float) -> list[str]:
        """The lines of `text` in a column of `width` pixels."""
        text = " ".join(text.split())
        layout = QTextLayout(text, font(self.font_size(size), False))
        units = text.encode("utf-16-le")  # Qt counts in UTF-16
        lines = []
        layout.beginLayout()
        line = layout.createLine()
        while text and line.isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            end = start + 2 * line.textLength()
            lines.append(units[start:end].decode("utf-16-le"))
            line = layout.createLine()
        layout.endLayout()
        return [line.rstrip() for line in lines]


@lru_cache(maxsize=64)
def font(pixels: int, bold: bool) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)  # the same widths on screen and on paper
    return result


@lru_cache(maxsize=8192)
def _fitted(text: str, pixels: int, bold: bool, widest: float) -> tuple[str, complex]:
    metrics = QFontMetricsF(font(pixels, bold))
    lines = [metrics.elidedText(line, Qt.TextElideMode.ElideRight, widest) for line in text.split("\n")]
    return "\n".join(lines), complex(max(map(metrics.horizontalAdvance, lines)), metrics.height() * len(lines))


@lru_cache(maxsize=512)
def _tint(base: str, colour: str, strength: float) -> str:
    return blend(base, colour, strength).name()


@lru_cache(maxsize=128)
def _ink_on(fill: str) -> str:
    colour = QColor(fill)
    luminance = 0.2126 * colour.redF() ** 2.2 + 0.7152 * colour.greenF() ** 2.2 + 0.0722 * colour.blueF() ** 2.2
    return "#000000" if luminance > 0.2 else "#ffffff"
