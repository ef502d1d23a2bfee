"""The column beside the views: a chip for each wavelength in use, a key to the marks, or the list that answers."""

from collections.abc import Iterator, Sequence, Set

from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Shape
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.model.scope import wavelengths_in_use
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.network_shapes import node_symbol
from wdmgui.gui.scenes.margins import hand_legend, lists
from wdmgui.gui.scenes.margins.column import Column
from wdmgui.gui.scenes.paths import bars
from wdmgui.gui.scenes.paths.drawn_paths import Usage
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import role_colour
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene

_ENTRIES = {
    "primary": "primary",
    "backup": "backup",
    "shared": "backups sharing",
    "dark": "dark primary",
    "lit": "lit backup",
    "lost": "lost lightpath",
    "blocked": "blocked backup",
    "broken": "cut backup",
    "route": "candidate route",
    "demand": "demand",
    "stranded": "demand with no way",
    "usable": "safe for the backup",
    "load": "wider: more load",
    "full": "lightpath, with load",
    "ribbon": "number of paths",
    "bottleneck": "bottleneck",
    "cell": "a lightpath's load",
    "cell wavelength": "its wavelength",
    "parallel": "parallel lightpaths",
    "relay": "relay node",
    "converter": "converter",
    "router": "router",
}
_BAR_ENTRIES = {"working channels": ((1, 3, 2), ()), "spare channels": ((), (1, 3, 2)), "free channels": ((), ())}


def legend_shapes(state: RenderState, scenes: Sequence[Scene]) -> tuple[list[Shape], float]:
    """The shapes and their height. The chips come first, so that they hold still while the rest changes."""
    style = scenes[0].geometry.style
    focus = scenes[0].focus or Focus()
    column = Column(style, state.network)
    key = set().union(*(scene.key for scene in scenes))
    solved = None if state.overlay else state.solved
    channel = state.selection.channel
    if state.by_hand and not state.on_paper:
        if state.editable:
            hand_legend.wavelength_choices(column, state)
        hand_legend.list_lightpaths(column, state)
        _key(column, key)
        return column.shapes, column.height
    if solved and state.outage:
        _key(column, key)
        lists.list_cut(column, state, solved)
        return column.shapes, column.height
    link = state.lone_link or (channel and channel[0][0])
    lone = None if state.selection else state.lone_wavelength
    if solved and link:
        lists.list_channels(column, state, solved, link)
    elif solved and (lone or not focus.colours):
        _chips(column, state, solved, focus)
    if solved and lone:
        lists.list_wavelength(column, state, solved, focus, lone)
    elif solved and focus.colours:
        lists.list_colours(column, solved, focus)
    if not (link or lone):
        _key(column, key)
    if state.filters.node:
        column.heading("Only to and from")
        column.remark(state.filters.node)
    return column.shapes, column.height


def _chips(column: Column, state: RenderState, solved: Solved, focus: Focus) -> None:
    """While a few paths are in focus, the other wavelengths are only outlined."""
    style = column.style
    wavelengths = wavelengths_in_use(solved)
    chips = []
    lit = {k for path in focus.paths for _, k in path.channels} if focus.form == "lanes" else set()
    many = len(wavelengths) > 32
    for k in wavelengths:
        text = str(k) if many else f"λ{k}"
        colour = style.wavelength(k)
        chip = style.pill(text, colour, SMALL - many)
        if k in state.filters.hidden_wavelengths or (lit and k not in lit):
            chip = style.note(text, style.tint(style.theme.line, 0.7), SMALL - many)
            chip.colour = style.theme.muted
        chip.kind = "chip"
        chip.about = k
        chip.bold = chip.bold and not many
        chips.append(chip)
    if chips:
        column.heading("Wavelengths" if state.on_paper else "Wavelengths: click one")
        column.chips(chips, 22 if many else 31)


def _key(column: Column, key: Set[str]) -> None:
    style = column.style
    if entries := [entry for entry in _ENTRIES if entry in key]:
        column.heading("Key")
        for entry in entries:
            column.entry(_ENTRIES[entry], _sample(style, entry, "ribbon" in key, *column.sample_ends))
    if "bar" in key:
        column.heading("On each link")
        for name, (working, spare) in _BAR_ENTRIES.items():
            column.entry(name, bars.bar(style, [column.sample_ends], Usage("", working, spare, 3), 9 * style.scale))
        column.entry("working + spare", [style.note("5+3", style.theme.line, centre=sum(column.sample_ends) / 2)])


def _sample(style: CanvasStyle, entry: str, ribbons: bool, start: Point, end: Point) -> Iterator[Shape]:
    theme = style.theme
    scale = style.scale
    middle = (start + end) / 2
    if entry == "relay":
        yield Disc(middle, 7 * scale, style.tint(theme.good, 0.3), theme.good, 1.5)
    elif entry in ("converter", "router"):
        yield node_symbol(style, middle, 5.5 * scale, 1, None, converter=entry == "converter", router=entry == "router")
    elif entry in ("cell", "parallel"):
        fill = style.tint(theme.accent, 0.35)
        text = "30" if entry == "cell" else "(2)"
        yield Label(text, end - start + 14j * scale, style.font_size(SMALL), theme.text, fill, centre=middle, corner=0)
    elif entry == "usable":
        yield Line((start, end), style.tint(theme.good, 0.38), 9 * scale)
    elif entry == "stranded":
        yield Line((start, end - 6 * scale), theme.muted, 1.6 * scale, 2.5)
        yield Arrowhead(end, 1, theme.muted, 9 * scale, 7 * scale)
    elif entry == "cell wavelength":
        yield style.pill("λ2", style.wavelength(2), SMALL, centre=middle)
    elif entry == "ribbon":
        yield style.note("5", theme.text, centre=middle)
    else:
        yield from _line_sample(style, entry, ribbons, start, end)


def _line_sample(style: CanvasStyle, entry: str, ribbons: bool, start: Point, end: Point) -> Iterator[Shape]:
    theme, scale = style.theme, style.scale
    colour = {"demand": theme.accent, "full": theme.warning}.get(entry, theme.text)
    ribbon = ribbons and entry in ("primary", "backup", "lit")
    if ribbon or entry in ("dark", "lost", "blocked", "broken"):
        colour = bars.ribbon_colour(style, entry) if ribbons else role_colour(style, entry) or colour
    if entry in ("lit", "bottleneck") and not ribbon:
        yield Line((start, end), style.tint(theme.warning if entry == "bottleneck" else colour, 0.36), 8 * scale)
    dash = {"backup": 5, "shared": 5, "blocked": 5, "broken": 5, "lit": 8 * (not ribbon)}.get(entry, 0) * scale
    width = (6 if ribbon else 4 if entry == "load" else 2.6) * scale
    pointed = entry in ("primary", "backup", "route", "demand", "load", "full") and not ribbon
    yield Line((start, end - pointed * 6 * scale), colour, width, dash)
    if pointed:
        yield Arrowhead(end, 1, colour, 9 * scale, width + 5 * scale)
    if entry == "shared":
        yield style.note("×2", colour, centre=(start + end) / 2)
