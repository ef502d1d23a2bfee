"""The column beside the views: a chip for each wavelength in use, a key to the marks, or the list that answers."""

from collections.abc import Iterator, Sequence, Set

from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Shape
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.model.scope import wavelengths_in_use
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.network_shapes import node_symbol
from wdmgui.gui.scenes.margins import hand_legend, lists
from wdmgui.gui.scenes.margins.column import Column
from wdmgui.gui.scenes.paths.bands import tone_colours
from wdmgui.gui.scenes.paths.drawn_paths import ROLES
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import role_colour
from wdmgui.gui.scenes.paths.ribbons import ribbon_colour
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene

_ENTRIES = {
    "primary": "primary",
    "backup": "backup",
    "shared": "shared by 2 backups",
    "dark": "primary, now dark",
    "lit": "backup, now lit",
    "lost": "lost lightpath",
    "blocked": "blocked backup",
    "broken": "broken backup",
    "route": "candidate route",
    "demand": "demand",
    "stranded": "traffic not carried yet",
    "usable": "safe for the backup",
    "load": "wider: more load",
    "full": "lightpath and load",
    "ribbon": "number of paths",
    "bottleneck": "bottleneck",
    "scarce": "channels run out",
    "cell": "load",
    "cell wavelength": "its wavelength",
    "parallel": "parallel lightpaths",
    "relay": "traffic changes here",
    "converter": "converter",
    "router": "light only passes",
}
_DASHES = {"backup": 5, "shared": 5, "blocked": 5, "broken": 5, "lit": 8}
_WITH_ARROWHEAD = ("primary", "backup", "route", "demand", "load", "full")


def legend_shapes(state: RenderState, scenes: Sequence[Scene]) -> tuple[list[Shape], float]:
    """The shapes and their height."""
    column = Column(state.style, state.network)
    key = set().union(*(scene.key for scene in scenes))
    solved = None if state.overlay else state.solved
    if state.by_hand and not state.on_paper:
        if state.editable:
            hand_legend.wavelength_choices(column, state)
        hand_legend.list_lightpaths(column, state)
        _key(column, state, key)
    elif not solved:
        _key(column, state, key)
    elif state.outage:
        _key(column, state, key)
        lists.list_cut(column, state, solved)
    else:
        _design_legend(column, state, solved, scenes[0].focus or Focus(), key)
    return column.shapes, column.height


def _design_legend(column: Column, state: RenderState, solved: Solved, focus: Focus, key: Set[str]) -> None:
    """The chips come first, so that they hold still while the rest changes."""
    channel = state.selection.channel
    if channel:
        (link, _), _ = channel
        lists.list_channels(column, state, solved, link)
        lists.list_chosen(column, solved, focus)
    elif state.selection.lone_link:
        lists.list_channels(column, state, solved, state.selection.lone_link)
    elif state.on_paper and "cell" in key and key <= {"cell", "parallel"}:  # a matrix that names no wavelength
        _key(column, state, key)
    elif state.lone_wavelength and not state.selection:
        _chips(column, state, solved, focus)
        lists.list_wavelength(column, state, solved, focus, state.lone_wavelength)
    else:
        _chips(column, state, solved, focus)
        if focus.letters:
            lists.list_chosen(column, solved, focus)
        _key(column, state, key)
    if state.filters.node:
        column.heading("Only to and from")
        column.remark(state.filters.node)


def _chips(column: Column, state: RenderState, solved: Solved, focus: Focus) -> None:
    """While a few paths are in focus, the other wavelengths are only outlined."""
    wavelengths = wavelengths_in_use(solved)
    filled = set(state.shown_wavelengths)
    if focus.form == "lanes" and focus.paths:
        filled &= {k for path in focus.paths for _, k in path.channels}
    if wavelengths:
        column.heading("Wavelengths" if state.on_paper else "Wavelengths: click one")
        column.wavelength_chips({k: "filled" if k in filled else "grey" for k in wavelengths}, lambda k: k)


def _key(column: Column, state: RenderState, key: Set[str]) -> None:
    entries = [entry for entry in _ENTRIES if entry in key]
    if entries:
        column.heading("Key")
    for entry in entries:
        text = _ENTRIES[entry]
        if entry == "cell":
            text += f", in {state.network.unit or 'units'}"
        column.entry(text, _sample(column.style, entry, "ribbon" in key, *column.sample_ends))
    if "counts" in key:
        _band_key(column, key, state.network.settings.wavelengths)


def _band_key(column: Column, key: Set[str], wavelengths: int) -> None:
    style = column.style
    column.heading("Channels on a link")
    if "tones" in key:
        for name, colour in tone_colours(style).items():
            column.entry(name, [Line(column.sample_ends, colour, 8 * style.scale)])
    if "working stripe" in key:
        column.entry("working: a primary", _stripes(style, *column.sample_ends, dash=0))
    if "spare stripe" in key:
        column.entry("spare: for backups", _stripes(style, *column.sample_ends, dash=4 * style.scale))
    column.entry("working + spare", [style.note("5+3", style.theme.line, centre=sum(column.sample_ends) / 2)])
    column.remark(f"The figures add both directions, which have {2 * wavelengths:,} channels together.")


def _stripes(style: CanvasStyle, start: Point, end: Point, dash: float) -> Iterator[Line]:
    width = (1.6 if dash else 2.6) * style.scale
    for k in (1, 2, 3):
        aside = 3j * style.scale * (k - 2)
        yield Line((start + aside, end + aside), style.wavelength(k), width, dash)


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
    elif entry in ("usable", "scarce"):
        yield Line((start, end), style.tint(theme.good if entry == "usable" else theme.warning, 0.38), 9 * scale)
    elif entry == "stranded":
        yield Line((start, end - 6 * scale), theme.muted, 1.6 * scale, 2.5)
        yield Arrowhead(end, 1, theme.muted, 9 * scale, 7 * scale)
    elif entry == "cell wavelength":
        yield style.pill("λ2", style.wavelength(2), SMALL, centre=middle)
    elif entry == "ribbon":
        yield style.note("5", theme.text, centre=middle)
    elif ribbons and entry in ROLES:
        yield _ribbon_sample(style, entry, start, end)
    else:
        yield from _line_sample(style, entry, start, end)


def _ribbon_sample(style: CanvasStyle, role: str, start: Point, end: Point) -> Line:
    dash = 5 * style.scale if role in ("backup", "blocked", "broken") else 0
    return Line((start, end), ribbon_colour(style, role), 6 * style.scale, dash)


def _line_sample(style: CanvasStyle, entry: str, start: Point, end: Point) -> Iterator[Shape]:
    theme, scale = style.theme, style.scale
    colour = role_colour(style, entry) or theme.text
    if entry == "demand":
        colour = theme.accent
    width = (4 if entry == "load" else 2.6) * scale
    dash = _DASHES.get(entry, 0) * scale
    if entry in ("lit", "bottleneck"):
        glow = theme.warning if entry == "bottleneck" else colour
        yield Line((start, end), style.tint(glow, 0.36), 8 * scale)
    if entry in _WITH_ARROWHEAD:
        yield Line((start, end - 6 * scale), colour, width, dash)
        yield Arrowhead(end, 1, colour, 9 * scale, width + 5 * scale)
    else:
        yield Line((start, end), colour, width, dash)
    if entry == "shared":
        yield style.note("×2", colour, centre=(start + end) / 2)
