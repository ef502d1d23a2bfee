"""Links whose lanes would be too dense: usage bars for a whole design, and ribbons for what is in focus."""

from collections.abc import Iterable, Iterator

from wdmgui.gui.drawing.label_placer import LabelPlacer, alongside
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Line, Point, Shape, clamp
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.scenes.drawn_paths import BACKUP_ROLES, ROLES, LaneMap, Role, Usage
from wdmgui.gui.scenes.lanes import role_colour

Ribbon = tuple[str, Role, int]
"""A link, a role, and the number of that link's lanes in that role."""


def usage(geometry: ScreenGeometry, lane_map: LaneMap, link: str) -> Usage:
    return lane_map.usage(geometry.axes[link].link.fibres, geometry.network.settings.wavelengths)


def bar_thickness(geometry: ScreenGeometry) -> float:
    return round(clamp(geometry.typical_length / 12, 3.5, 9 * geometry.scale), 1)


def bar(style: CanvasStyle, start: Point, end: Point, used: Usage, thickness: float) -> Iterator[Line]:
    """Filled from the middle: working channels strong, spare ones lighter, and the free ones left grey."""
    middle, half = (start + end) / 2, (end - start) / 2
    yield Line((start, end), style.theme.canvas, thickness + 2)  # parts it from a bar that it crosses
    yield Line((start, end), style.tint(style.theme.line, 0.5), thickness, kind="bar", about=used)
    for channels, strength in ((used.working + used.spare, 0.36), (used.working, 0.72)):
        if channels:
            reach = half * channels / used.total
            yield Line((middle - reach, middle + reach), style.tint(style.theme.accent, strength), thickness)


def usage_bars(geometry: ScreenGeometry, lane_map: LaneMap, links: Iterable[str]) -> Iterator[Shape]:
    thickness = bar_thickness(geometry)
    for link in links:
        axis = geometry.axes[link]
        t = min(max(geometry.radius, axis.bend) / (axis.length or 1), 0.4)
        yield from bar(geometry.style, axis.at(t), axis.at(1 - t), usage(geometry, lane_map, link), thickness)


def label_bars(geometry: ScreenGeometry, placer: LabelPlacer, lane_map: LaneMap, links: Iterable[str]) -> None:
    style = geometry.style
    for link in links:
        used = usage(geometry, lane_map, link)
        if (seen := geometry.seen_part(link)) and abs(seen[1] - seen[0]) > 75 * style.scale:
            text = f"{used.working}+{used.spare}" if used.spare else str(used.working)
            label = style.text(text, style.theme.muted, SMALL)
            label.size -= 2 + 5j
            centres = alongside(label, *seen, bar_thickness(geometry) / 2 + 3)
            placer.place(label, placer.clear_of_lines(label, centres))  # better none than one on the wrong link


def ribbon_colour(style: CanvasStyle, role: str) -> str:
    """A ribbon has many wavelengths, so its colour tells only its role."""
    return role_colour(style, role) or (style.theme.good if role == "lit" else style.theme.accent)


def ribbons(geometry: ScreenGeometry, placer: LabelPlacer, lane_map: LaneMap) -> list[Line[Ribbon]]:
    """One line for all of a link's lanes in one role, wider for more of them, and labelled with their number."""
    style, lines = geometry.style, []
    counts: dict[str, dict[Role, int]] = {}
    for link in lane_map.links:
        fibres = geometry.axes[link].link.fibres
        counts[link] = {role: n for role in ROLES if (n := sum(lane_map.count(fibre, role) for fibre in fibres))}
    most = max((n for found in counts.values() for n in found.values()), default=1)
    for link, found in counts.items():
        axis = geometry.axes[link]
        widths = {role: round(1.2 + bar_thickness(geometry) * 1.3 * (n / most) ** 0.6, 1) for role, n in found.items()}
        edge = -(sum(widths.values()) + len(widths) - 1) / 2
        for role, width in widths.items():
            aside, edge = axis.direction * 1j * (edge + width / 2), edge + width + 1
            ends, ribbon = (axis.at(0) + aside, axis.at(1) + aside), (link, role, found[role])
            line = Line(ends, ribbon_colour(style, role), width, kind="ribbon", about=ribbon)
            line.dash, line.appears = 7 * (role in BACKUP_ROLES), (0, 1) if role == "lit" else None
            lines.append(line)
            placer.discourage(*line.points)
    return lines


def label_ribbons(geometry: ScreenGeometry, placer: LabelPlacer, lines: list[Line[Ribbon]]) -> None:
    for line in sorted(lines, key=lambda line: -line.width):
        link, role, count = line.about
        if role != "dark" and geometry.axes[link].length > 45 * geometry.scale:
            label = geometry.style.note(str(count), line.colour)
            placer.place(label, map(line.at, (0.5, 0.3, 0.7)))
