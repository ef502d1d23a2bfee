"""The column beside the map while lightpaths are made by hand: wavelengths to choose from, and the lightpaths."""

from collections.abc import Collection

from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Command, ViewAction
from wdmgui.gui.scenes.margins.column import ChipLook, Column
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.pins import PinnedPath

_MOST_ROWS = 12


def wavelength_choices(column: Column, state: RenderState) -> None:
    """Chips for each path that is being drawn, or of the current lightpath."""
    unsolved_pins, i = state.lightpaths, state.current_lightpath
    if path_in_progress := state.path_in_progress:
        paths, free = path_in_progress.paths, path_in_progress.free
    elif unsolved_pins and i is not None:
        paths = unsolved_pins.pins[i].paths
        free = unsolved_pins.free_wavelengths(i)
        column.heading(unsolved_pins.names[i], column.style.theme.text)
    else:
        return
    for role in free:
        column.heading(f"Wavelength of the {role}")
        _chips(column, state.network.settings.wavelengths, role, paths.get(role), free[role])
    own = {role: path.link_wavelengths for role, path in paths.items()}
    if any(len({*each, *own.get(role, ())}) < state.network.settings.wavelengths for role, each in free.items()):
        column.remark("Grey ones are not free")


def list_lightpaths(column: Column, state: RenderState) -> None:
    unsolved_pins = state.lightpaths
    if not unsolved_pins or not unsolved_pins.pins or len(unsolved_pins.pins) > _MOST_ROWS or state.path_in_progress:
        return
    faulty: set[int] = set()
    if state.unsolved_pins:
        for violation in unsolved_pins.broken:
            faulty.update(violation.lightpaths)
    column.heading("Lightpaths")
    for i, pin in unsolved_pins.pins.items():
        k = pin.primary and pin.primary.wavelength
        colour = column.style.wavelength(k) if k else column.style.theme.muted
        text = unsolved_pins.names[i]
        if i in faulty:
            text = f"{text} · breaks a rule"
        column.row(text, colour, ViewAction(selection=only(i)), i in state.selection.lightpaths)


def _chips(column: Column, count: int, role: str, path: PinnedPath | None, free: Collection[int]) -> None:
    """The path's own wavelength is filled, the free ones are outlined in their colour, and the rest are grey."""
    looks: dict[int, ChipLook] = {k: "outlined" if k in free else "grey" for k in range(1, count + 1)}
    own_wavelengths = path.link_wavelengths if path else ()
    for k in own_wavelengths:
        if k in looks:
            looks[k] = "filled"
    column.wavelength_chips(looks, lambda k: ViewAction(command=Command.RECOLOUR, arguments=(role, k)))
