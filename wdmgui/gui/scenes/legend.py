"""The legend as shapes: a key to the marks in the picture, and a chip for each wavelength in use."""

from collections.abc import Iterable, Iterator, Set

from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Shape
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.model.document import Solved
from wdmgui.gui.scenes import bars
from wdmgui.gui.scenes.drawn_paths import Usage
from wdmgui.gui.scenes.render_state import RenderState

_WIDTH, _MARGIN, _SAMPLE, _ROW = 156, 8, 28, 18
_ENTRIES = {
    "primary": "primary",
    "backup": "backup",
    "shared": "backups sharing",
    "sharer": "sharer's primary",
    "dark": "dark primary",
    "lit": "lit backup",
    "lost": "lost lightpath",
    "blocked": "blocked backup",
    "route": "candidate route",
    "demand": "demand",
    "relay": "relay node",
    "load": "wider: more load",
    "ribbon": "wider: more paths",
    "bottleneck": "bottleneck",
}
_BAR_ENTRIES = {"working": (1, 0), "spare": (0, 1), "free": (0, 0)}


def legend_width(style: CanvasStyle) -> int:
    return round(_WIDTH * style.scale)


def wavelengths_in_use(solved: Solved) -> list[int]:
    return sorted({path.wavelength for p in solved.design.lightpaths for path in (p.primary, p.backup) if path})


def legend_shapes(state: RenderState, key: Set[str]) -> tuple[list[Shape], float]:
    """The shapes and their height. The chips come first, so that they hold still while the key changes."""
    column = _Column(state.style)
    if state.solved and (wavelengths := wavelengths_in_use(state.solved)):
        column.heading("Wavelengths")
        column.chips(wavelengths, state.filters.hidden_wavelengths)
    if entries := [entry for entry in _ENTRIES if entry in key]:
        column.heading("One lightpath of many" if "example" in key else "Key")
        for entry in entries:
            column.entry(_ENTRIES[entry], _sample(state.style, entry, "ribbon" in key, *column.sample_ends))
    if "bar" in key:
        column.heading("Channels on a link")
        for name, (working, spare) in _BAR_ENTRIES.items():
            used = Usage("", working, spare, 1)
            column.entry(name, bars.bar(state.style, *column.sample_ends, used, 9 * state.style.scale))
        middle = sum(column.sample_ends) / 2
        column.entry("working + spare", [state.style.text("5+3", state.style.theme.muted, SMALL, centre=middle)])
    if state.filters.node:
        column.heading("Only to and from")
        column.heading(state.filters.node)
    return column.shapes, column.y + _MARGIN


class _Column:
    def __init__(self, style: CanvasStyle) -> None:
        self.shapes: list[Shape] = []
        self.y = 0.0
        self._style, self._row, self._width = style, _ROW * style.scale, legend_width(style) - 2 * _MARGIN

    @property
    def sample_ends(self) -> tuple[Point, Point]:
        start = complex(_MARGIN + 2, self.y + self._row / 2)
        return start, start + _SAMPLE * self._style.scale

    def heading(self, text: str) -> None:
        self.y += self._row / 3
        self._write(self._style.text(text, self._style.theme.muted, SMALL, True, widest=self._width), _MARGIN)

    def entry(self, text: str, sample: Iterable[Shape]) -> None:
        self.shapes += sample
        self._write(self._style.text(text, size=NORMAL - 1, kind="key"), self.sample_ends[1].real + 4)

    def chips(self, wavelengths: list[int], hidden: Set[int]) -> None:
        style = self._style
        columns = 4 if len(wavelengths) <= 32 or wavelengths[-1] > 99 else 8
        rows = 1.15 if len(wavelengths) <= 16 else 1 if columns == 4 else 0.9
        step = complex(self._width / columns, self._row * rows)
        for index, k in enumerate(wavelengths):
            text, colour = f"λ{k}" if columns == 4 else str(k), style.wavelength(k)
            chip = style.note(text, style.theme.line) if k in hidden else style.pill(text, colour, SMALL)
            row, place = divmod(index, columns)
            chip.centre = complex(_MARGIN + place * step.real, self.y + row * step.imag) + step / 2
            chip.size, chip.kind, chip.about = step - (1 + 1j) * (2 if columns == 4 else 1), "chip", k
            chip.bold &= columns == 4
            self.shapes.append(chip)
        self.y += step.imag * -(-len(wavelengths) // columns)

    def _write(self, label: Label, x: float) -> None:
        label.centre = complex(x + label.size.real / 2, self.y + self._row / 2)
        self.shapes.append(label)
        self.y += self._row


def _sample(style: CanvasStyle, entry: str, ribbons: bool, start: Point, end: Point) -> Iterator[Shape]:
    theme, scale = style.theme, style.scale
    if entry == "relay":
        yield Disc((start + end) / 2, 7 * scale, style.tint(theme.good, 0.3), theme.good, 1.5)
        return
    colour = {"demand": theme.accent, "sharer": theme.muted}.get(entry, theme.text)
    if entry in ("dark", "lost", "blocked") or (ribbons and entry in ("primary", "backup", "lit")):
        colour = bars.ribbon_colour(style, entry)
    if entry in ("lit", "bottleneck"):
        yield Line((start, end), style.tint(theme.warning if entry == "bottleneck" else colour, 0.36), 8 * scale)
    dash = {"backup": 5, "shared": 5, "blocked": 5, "lit": 8}.get(entry, 0) * scale
    width = {"sharer": 1.2, "load": 4, "ribbon": 6}.get(entry, 2.6) * scale
    pointed = entry in ("primary", "backup", "route", "demand", "load")
    yield Line((start, end - pointed * 6 * scale), colour, width, dash)
    if pointed:
        yield Arrowhead(end, 1, colour, 9 * scale, width + 5 * scale)
    if entry == "shared":
        yield style.note("×2", colour, centre=(start + end) / 2)
