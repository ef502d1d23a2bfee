"""What takes the legend's place to answer a question: the channels of a link, or the lightpaths in question."""

from collections.abc import Sequence

from wdmgui.design.wording import fibre_text
from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.drawing.style import SMALL
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.scope import affected_lightpaths, channel_selection, only
from wdmgui.gui.model.view_state import Offer
from wdmgui.gui.scenes.margins.column import Column
from wdmgui.gui.scenes.paths.drawn_paths import name_of, overview
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.render_state import RenderState

_MOST_ROWS, _MOST_ROWS_ON_PAPER = 40, 8


def has_list(state: RenderState) -> bool:
    """Whether the column holds an answer that the banner cannot give, and so is needed even where room is short."""
    asked = state.lone_link or state.selection.channel or state.lone_wavelength
    return bool(state.solved and not state.sketch and asked) or state.by_hand


def list_cut(column: Column, state: RenderState, solved: Solved) -> None:
    assert state.outage
    theme = column.style.theme
    headings = ("Lost", theme.danger), ("Switched to backup", theme.good), ("Lost only the backup", theme.warning)
    for (heading, colour), ids in zip(headings, affected_lightpaths(solved, state.outage, state.filters), strict=True):
        if ids:
            column.heading(f"{heading}: {len(ids):,}", colour)
            _rows(column, state, solved, ids, colour)


def list_colours(column: Column, solved: Solved, focus: Focus) -> None:
    column.heading("Coloured by lightpath")
    for i, colour in focus.colours.items():
        column.row(name_of(solved, i), colour, Offer(selection=only(i)))


def list_wavelength(column: Column, state: RenderState, solved: Solved, focus: Focus, k: int) -> None:
    lanes, colours = overview(solved, state.filters).by_wavelength.get(k, []), focus.colours
    for role, heading in (("primary", f"Primaries on λ{k}, solid"), ("backup", f"Backups on λ{k}, dashed")):
        ids = sorted({i for lane in lanes if lane.role == role for i in lane.lightpaths})
        if ids:
            column.heading(heading)
        for i in ids:
            letter = f"{focus.letters[i]}  " if role == "primary" and i in focus.letters else ""
            colour = colours.get(i, column.style.wavelength(k)) if role == "primary" else column.style.theme.line
            column.row(letter + name_of(solved, i), colour, Offer(selection=only(i)))


def list_channels(column: Column, state: RenderState, solved: Solved, link: str) -> None:
    """A chip for each channel in use on each fibre: filled for a primary, and outlined for backups."""
    style, lane_map = column.style, overview(solved, state.filters)
    for fibre in state.network.link_by_id[link].fibres:
        column.heading(fibre_text(state.network, fibre), style.theme.text)
        chips: list[Label] = []
        for lane in lane_map.lanes(fibre):
            offer, text = Offer(selection=channel_selection(solved, lane.channel)), f"λ{lane.wavelength}"
            colour, users = style.wavelength(lane.wavelength), len(solved.use.backups_on.get(lane.channel, ()))
            chip = style.pill(text, colour, SMALL)
            if lane.role == "backup":
                chip = style.note(f"{text} ×{users}" if users > 1 else text, colour, SMALL)
            if lane.channel == state.selection.channel:
                chip = style.pill(chip.text, style.theme.text, SMALL - 1)
            chip.kind, chip.about = "button", offer
            chips.append(chip)
        column.chips(chips, 46)
        if not chips:
            column.remark("No channels to show")
    if state.selection.channel:
        return
    middle, ink = sum(column.sample_ends) / 2, style.theme.muted
    column.heading("Key")
    for text, chip in (("primary", style.pill("λ", ink, SMALL)), ("shared by 2 backups", style.note("×2", ink))):
        chip.centre = complex(middle.real, column.sample_ends[0].imag)
        column.entry(text, [chip])


def _rows(column: Column, state: RenderState, solved: Solved, ids: Sequence[int], colour: str) -> None:
    """Of a long list, the part that holds the selected lightpath."""
    chosen, most = state.selection.lightpaths, _MOST_ROWS_ON_PAPER if state.on_paper else _MOST_ROWS
    first = next((index for index, i in enumerate(ids) if i in chosen), 0) // most * most
    if first:
        column.remark(f"{first:,} before these")
    for i in ids[first : first + most]:
        column.row(name_of(solved, i), colour, Offer(selection=only(i)), i in chosen)
    if (more := len(ids) - first - most) > 0:
        column.row(f"{more:,} more…", column.style.theme.muted, Offer(selection=only(ids[first + most])))
