"""Paths in focus that are too many for lanes: one ribbon for all of a link's paths in one role."""

from typing import NamedTuple

from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Line, clamp
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.gui.scenes.paths.bands import MOST_LINKS_IN_DETAIL, place_on_link
from wdmgui.gui.scenes.paths.drawn_paths import ROLES, LaneMap, Role
from wdmgui.gui.scenes.paths.lanes import role_colour

_DASHED_ROLES = ("backup", "blocked", "broken")
_SHORTEST_LABELLED_LINK = 45


class Ribbon(NamedTuple):
    """How many of a link's paths have one role."""

    link: str
    role: Role
    paths: int


def ribbon_colour(style: CanvasStyle, role: str) -> str:
    """A ribbon holds many wavelengths, so it takes the colour of none."""
    if role == "dark":
        return style.tint(style.theme.muted, 0.4)
    return role_colour(style, role) or style.tint(style.theme.text, 0.85)


def ribbon_lines(geometry: ScreenGeometry, placer: LabelPlacer, lane_map: LaneMap) -> list[Line[Ribbon]]:
    """A link's ribbons lie side by side, and are wider for more paths."""
    by_link = {link: _ribbons_of(geometry, lane_map, link) for link in lane_map.links}
    most = max((ribbon.paths for ribbons in by_link.values() for ribbon in ribbons), default=1)
    widest = clamp(geometry.typical_length / 12, 3.5, 10 * geometry.scale)
    lines = []
    for link, ribbons in by_link.items():
        axis = geometry.axes[link]
        widths = [round(1.2 + widest * (ribbon.paths / most) ** 0.6, 1) for ribbon in ribbons]
        edge = -(sum(widths) + len(widths) - 1) / 2
        for ribbon, width in zip(ribbons, widths, strict=True):
            aside = axis.direction * 1j * (edge + width / 2)
            edge += width + 1
            colour = ribbon_colour(geometry.style, ribbon.role)
            line = Line((axis.at(0) + aside, axis.at(1) + aside), colour, width, kind="ribbon", about=ribbon)
            if ribbon.role in _DASHED_ROLES:
                line.dash = 7
            if ribbon.role == "lit":
                line.appears = (0, 1)
            lines.append(line)
            placer.discourage(*line.points)
    return lines


def _ribbons_of(geometry: ScreenGeometry, lane_map: LaneMap, link: str) -> list[Ribbon]:
    fibres = geometry.axes[link].link.fibres
    ribbons = []
    for role in ROLES:
        paths = sum(lane_map.count_paths(fibre, role) for fibre in fibres)
        if paths:
            ribbons.append(Ribbon(link, role, paths))
    return ribbons


def label_ribbons(geometry: ScreenGeometry, placer: LabelPlacer, lines: list[Line[Ribbon]]) -> None:
    """With the number of their paths, the widest first."""
    has_few_links = len(geometry.axes) <= MOST_LINKS_IN_DETAIL
    for line in sorted(lines, key=lambda line: -line.width):
        ribbon = line.about
        is_long = geometry.axes[ribbon.link].length > _SHORTEST_LABELLED_LINK * geometry.scale
        if ribbon.role == "dark" or not (has_few_links or is_long):
            continue
        label = geometry.style.note(str(ribbon.paths), line.colour, NORMAL, kind="amount", about=ribbon)
        if not place_on_link(geometry, placer, label, ribbon.link, line) and has_few_links:
            placer.call_out(label, line.at(0.5), 0, line.colour)
