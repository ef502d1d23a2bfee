"""What takes the legend's place to answer a question: the channels of a link, or the lightpaths in question."""

from collections.abc import Sequence

from wdmgui.design.wording import fibre_text
from wdmgui.gui.drawing.shapes import Label
from wdmgui.gui.drawing.style import SMALL
from wdmgui.gui.model.scope import affected_lightpaths, channel_selection, only
from wdmgui.gui.model.selection import ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins.column import Column
from wdmgui.gui.scenes.paths.drawn_paths import lightpaths_in, name_of, overview
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Fibre

_MOST_ROWS, _MOST_ROWS_ON_PAPER = 40, 8
_ROWS_IN_SIGHT = 15  # below the key, on a small screen


def has_list(state: RenderState) -> bool:
    """Whether the column holds an answer that the banner cannot give, and so is needed even where room is short."""
    asked = state.selection.lone_link or state.selection.channel or state.lone_wavelength or state.outage
    return bool(state.solved and not state.overlay and asked) or state.by_hand


def list_cut(column: Column, state: RenderState, solved: Solved) -> None:
    """Every group's heading stays in sight, as only a group with a selected lightpath is listed at length."""
    assert state.outage
    theme = column.style.theme
    ended = state.outage.ended
    chosen = state.selection.lightpaths
    lost, switched, unprotected = affected_lightpaths(solved, state.outage, state.filters)
    every = (
        ("Lost", theme.danger, [i for i in lost if i not in ended]),
        ("Switched to backup", theme.good, switched),
        ("Now without backup", theme.warning, unprotected),
        ("End at the cut node", theme.muted, [i for i in lost if i in ended]),
    )
    groups = [(heading, colour, ids) for heading, colour, ids in every if ids]
    for heading, colour, ids in groups:
        column.heading(f"{heading}: {len(ids):,}", colour)
        if state.on_paper:
            most = _MOST_ROWS_ON_PAPER
        elif len(groups) == 1 or not chosen.isdisjoint(ids):
            most = _MOST_ROWS
        elif chosen:
            most = 1
        else:
            most = _ROWS_IN_SIGHT // len(groups) - 2
        _rows(column, state, solved, ids, colour, most)


def list_chosen(column: Column, solved: Solved, focus: Focus) -> None:
    """The lightpaths in focus, each after its letter on the map and the colour of its primary."""
    column.heading("Lightpaths")
    for i in focus.lightpaths:
        colour = column.style.wavelength(solved.design.lightpath_by_id[i].primary.wavelength)
        column.row(_lettered(solved, focus, i, "primary"), colour, ViewAction(selection=only(i)))


def list_wavelength(column: Column, state: RenderState, solved: Solved, focus: Focus, k: int) -> None:
    lanes = overview(solved, state.filters).by_wavelength.get(k, [])
    colour = column.style.wavelength(k)
    for role, heading in (("primary", f"Primaries on λ{k}, solid"), ("backup", f"Backups on λ{k}, dashed")):
        ids = sorted(lightpaths_in(lanes, role))
        if ids:
            column.heading(heading)
        bullet = colour if role == "primary" else column.style.tint(colour, 0.4)
        for i in ids:
            column.row(_lettered(solved, focus, i, role), bullet, ViewAction(selection=only(i)))


def _lettered(solved: Solved, focus: Focus, i: int, role: str) -> str:
    return f"{focus.letters.get((i, role), '')}  {name_of(solved, i)}".lstrip()


def list_channels(column: Column, state: RenderState, solved: Solved, link: str) -> None:
    """A chip for each channel in use on each fibre: filled for a primary, and outlined for backups. Once a channel
    is chosen, the other fibre makes room for the list of its users."""
    style = column.style
    lane_map = overview(solved, state.filters)
    chosen = state.selection.channel
    fibres: Sequence[Fibre] = state.network.link_by_id[link].fibres
    if chosen:
        chosen_fibre, _ = chosen
        fibres = [chosen_fibre]
    for fibre in fibres:
        column.heading(fibre_text(state.network, fibre), style.theme.text)
        chips: list[Label] = []
        for lane in lane_map.lanes(fibre):
            view_action = ViewAction(selection=channel_selection(solved, lane.channel))
            text = f"λ{lane.wavelength}"
            colour = style.wavelength(lane.wavelength)
            users = len(solved.use.backups_on.get(lane.channel, ()))
            chip = style.pill(text, colour, SMALL)
            if lane.role == "backup":
                chip = style.note(f"{text} ×{users}" if users > 1 else text, colour, SMALL)
            if lane.channel == state.selection.channel:
                chip = style.pill(chip.text, style.theme.text, SMALL - 1)
            chip.kind = "button"
            chip.about = view_action
            chip.spoken = f"λ{lane.wavelength} on {fibre_text(state.network, fibre)}, {lane.role}"
            chips.append(chip)
        column.chips(chips, 46)
        if not chips:
            column.remark("No channels to show")
    if chosen:
        return
    middle = sum(column.sample_ends) / 2
    ink = style.theme.muted
    column.heading("Key")
    for text, chip in (("primary", style.pill("λ", ink, SMALL)), ("shared by 2 backups", style.note("×2", ink))):
        chip.centre = complex(middle.real, column.sample_ends[0].imag)
        column.entry(text, [chip])


def _rows(column: Column, state: RenderState, solved: Solved, ids: Sequence[int], colour: str, most: int) -> None:
    """Of a long list, the part that holds the selected lightpath."""
    chosen = state.selection.lightpaths
    if len(ids) == most + 1:  # "1 more…" would take the same room as the row
        most += 1
    first = 0
    for index, i in enumerate(ids):
        if i in chosen:
            first = index - index % most  # the list is shown in parts of `most` rows
            break
    if first:
        column.remark(f"{first:,} before these")
    for i in ids[first : first + most]:
        column.row(name_of(solved, i), colour, ViewAction(selection=only(i)), chosen == {i})
    more = len(ids) - first - most
    if more > 0:
        wanted = only(ids[first + most]) if chosen else only(*ids)
        text = f"{more:,} more…" if chosen else f"Show all {len(ids):,}"
        column.row(text, column.style.theme.muted, ViewAction(selection=wanted))
