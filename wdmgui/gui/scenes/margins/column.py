"""Stacks headings, rows and chips in the narrow column beside the views."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from wdmgui.gui.drawing.shapes import Label, Point, Shape
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.model.selection import ViewAction
from wdmgui.network.model import Network

_NARROW = 166
_WIDE = 212
_MARGIN = 8
_SAMPLE = 28
_ROW = 17
_LONGEST_SHORT_NAME = 7
_SCROLL_BAR = 6
_MOST_LARGE_CHIPS = 32

ChipLook = Literal["filled", "outlined", "grey"]


def column_width(style: CanvasStyle, network: Network) -> int:
    """Wide enough for a lightpath's two names."""
    longest = max(map(len, network.node_by_id), default=0)
    return round((_NARROW if longest <= _LONGEST_SHORT_NAME else _WIDE) * style.scale)


class Column:
    """Each call adds shapes below the last."""

    def __init__(self, style: CanvasStyle, network: Network, top: float = 0) -> None:
        self.shapes: list[Shape] = []
        self.style = style
        self.width = column_width(style, network) - 2 * _MARGIN - _SCROLL_BAR
        self._y = top
        self._row = _ROW * style.scale

    @property
    def height(self) -> float:
        return self._y + _MARGIN

    @property
    def sample_ends(self) -> tuple[Point, Point]:
        """Where the sample of the next entry goes."""
        start = complex(_MARGIN + 2, self._y + self._row / 2)
        return start, start + _SAMPLE * self.style.scale

    def heading(self, text: str, colour: str = "") -> None:
        self._y += self._row / 3
        self._write(text, _MARGIN, colour or self.style.theme.muted, SMALL + 1, bold=True)

    def remark(self, text: str) -> None:
        """Muted text, in as many lines as it takes."""
        for line in self.style.wrapped(text, SMALL + 1, self.width):
            self._write(line, _MARGIN, self.style.theme.muted, SMALL + 1)
            self._y -= 0.15 * self._row
        self._y += 0.15 * self._row

    def entry(self, text: str, sample: Iterable[Shape]) -> None:
        self.shapes += sample
        self._write(text, self.sample_ends[1].real + 4, "", NORMAL - 1).kind = "key"

    def row(self, text: str, colour: str, view_action: ViewAction, current: bool = False) -> None:
        """A line to click, after a bar of `colour`."""
        style = self.style
        middle = self._y + self._row / 2
        button = Label("", complex(self.width + 4, self._row), kind="button", about=view_action, corner=3, spoken=text)
        if current:
            button.fill = style.tint(colour, 0.2)
            button.outline = colour
        bullet = Label("", complex(5 * style.scale, self._row - 5 * style.scale), fill=colour, corner=0)
        self.shapes += [
            button.starting_at(complex(_MARGIN - 2, middle)),
            bullet.starting_at(complex(_MARGIN + 1, middle)),
        ]
        self._write(text, _MARGIN + 7 * style.scale, "", NORMAL - 1)

    def chips(self, chips: Sequence[Label], least_width: float) -> None:
        """As many to a row as fit, all one size."""
        columns = max(int(self.width / (least_width * self.style.scale)), 1)
        step = complex(self.width / columns, self._row * 1.15)
        for index, chip in enumerate(chips):
            row, place = divmod(index, columns)
            chip.centre = complex(_MARGIN + place * step.real, self._y + row * step.imag) + step / 2
            chip.size = step - (2 + 2j)
        self.shapes += chips
        self._y += step.imag * math.ceil(len(chips) / columns)

    def wavelength_chips(self, looks: Mapping[int, ChipLook], about: Callable[[int], object]) -> None:
        """A chip for each wavelength in `looks`. Where there are many, they are smaller and have only a number."""
        style = self.style
        are_many = len(looks) > _MOST_LARGE_CHIPS
        size = SMALL - 1 if are_many else SMALL
        chips = []
        for k, look in looks.items():
            text = str(k) if are_many else f"λ{k}"
            if look == "filled":
                chip = style.pill(text, style.wavelength(k), size)
                chip.bold = not are_many
            elif look == "outlined":
                chip = style.note(text, style.wavelength(k), size)
            else:
                chip = style.text(text, style.theme.muted, size, fill=style.tint(style.theme.line, 0.3))
            chip.kind = "chip"
            chip.about = about(k)
            chip.spoken = f"λ{k}"
            chips.append(chip)
        self.chips(chips, 22 if are_many else 31)

    def _write(self, text: str, x: float, colour: str, size: int, bold: bool = False) -> Label:
        """Text that is too long is first set a little smaller."""
        room = self.width + _MARGIN - x
        fitting = self.style.size_that_fits(text, (size, size - 1, size - 2), room + 4, bold)
        label = self.style.text(text, colour, fitting, bold, widest=room)
        self.shapes.append(label.starting_at(complex(x, self._y + self._row / 2)))
        self._y += self._row
        return label
