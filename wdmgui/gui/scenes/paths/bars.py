"""Links whose lanes would be too dense: usage bars for a whole design, and ribbons for what is in focus."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Label, Line, Point, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.scenes.paths.drawn_paths import ROLES, LaneMap, Role, Usage
from wdmgui.gui.scenes.paths.lanes import role_colour
from wdmgui.gui.theme import Theme

_MOST_FINELY_STRIPED = 40
_PLACES = (0.5, 0.62, 0.38, 0.74, 0.26, 0.84, 0.16)

Ribbon = tuple[str, Role, int]
"""A link, a role, and the number of that link's paths in that role."""


def usage(geometry: ScreenGeometry, lane_map: LaneMap, link: str) -> Usage:
    return lane_map.usage(geometry.axes[link].link.fibres, geometry.network.settings.wavelengths)


def bar_thickness(geometry: ScreenGeometry) -> float:
    return round(clamp(geometry.typical_length / 12, 3.5, 10 * geometry.scale), 1)


def bar(
    style: CanvasStyle, pieces: Sequence[tuple[Point, Point]], used: Usage, thickness: float, finest: float = 1
) -> Iterator[Line]:
    """The channels in a row along `pieces`: working ones in their wavelengths' colours, then spare ones as a thin
    line, then the free ones left grey. No stripe is shorter than `finest` pixels."""
    total = sum(abs(b - a) for a, b in pieces)
    stripes = list(_stripes(style, used, total, thickness, finest))
    passed = 0.0
    for a, b in pieces:
        length, way = abs(b - a), unit(b - a)
        yield Line((a, b), style.tint(style.theme.muted, 0.7), thickness + 2)  # a free stretch is still a link
        yield Line((a, b), style.tint(style.theme.line, 0.42), thickness, kind="bar", about=used)
        for start, end, colour, width in stripes:
            start, end = max(start - passed, 0), min(end - passed + 0.4, length)  # an overlap leaves no seam
            if start < end:
                yield Line((a + way * start, a + way * end), colour, width)
        passed += length


def _stripes(
    style: CanvasStyle, used: Usage, length: float, thickness: float, finest: float
) -> Iterator[tuple[float, float, str, float]]:
    """In the order of their hues, which is calmer than that of their numbers."""
    colours = style.theme.wavelengths
    order = _by_hue(style.theme)
    start = end = 0.0
    for wavelengths, width in ((used.working, thickness), (used.spare, round(thickness * 0.3, 1))):
        counts = Counter((k - 1) % len(colours) for k in wavelengths)
        present = [index for index in order if index in counts]
        for index in present:
            end += length * counts[index] / used.total
            if end - start >= finest or index == present[-1]:
                yield start, end, style.tint(colours[index], 0.85), width
                start = end


@cache
def _by_hue(theme: Theme) -> list[int]:
    return sorted(range(len(theme.wavelengths)), key=lambda index: (theme.wavelength(index + 1).hue() + 25) % 360)


def usage_bars(
    geometry: ScreenGeometry, placer: LabelPlacer, lane_map: LaneMap, links: Sequence[str]
) -> Iterator[Shape]:
    """Each bar is parted where its count stands, so that the count hides nothing and belongs to no other link."""
    style = geometry.style
    thickness = bar_thickness(geometry)
    finest = 1.2 if len(links) <= _MOST_FINELY_STRIPED else 9
    for link in links:
        axis = geometry.axes[link]
        used = usage(geometry, lane_map, link)
        t = min(max(geometry.radius + 2, axis.bend) / (axis.length or 1), 0.4)
        start, end = sorted((axis.at(t), axis.at(1 - t)), key=lambda point: point.real + 0.3 * point.imag)
        pieces = [(start, end)]
        if label := _count(geometry, placer, used, start, end):
            reach = unit(end - start) * _reach(label, unit(end - start))
            pieces = [(start, label.centre - reach), (label.centre + reach, end)]
        yield from bar(style, pieces, used, thickness, finest)


def _count(geometry: ScreenGeometry, placer: LabelPlacer, used: Usage, start: Point, end: Point) -> Label | None:
    style = geometry.style
    seen = geometry.viewport.part_inside(start, end)
    text = f"{len(used.working)}+{len(used.spare)}" if used.spare else str(len(used.working))
    label = style.note(text, style.theme.line, SMALL, kind="count", about=used)
    label.size -= (2 + 1j) * style.scale
    reach = _reach(label, unit(end - start))
    if not seen or abs(seen[1] - seen[0]) < (3 if len(geometry.axes) <= _MOST_FINELY_STRIPED else 7) * reach:
        return None
    margin = reach / abs(seen[1] - seen[0])
    a, b = seen
    filled = (len(used.working) + len(used.spare)) / used.total * (1 - 2 * margin)
    places = sorted(_PLACES, key=lambda t: t - margin < filled)  # on the free stretch, it does not part the stripes
    centres = [a + (b - a) * t for t in places if margin < t < 1 - margin]
    return label if placer.place(label, _clear_of_other_links(geometry, used.link, label, centres)) else None


def _clear_of_other_links(geometry: ScreenGeometry, link: str, label: Label, centres: list[Point]) -> Iterator[Point]:
    size = label.size + (1 + 1j) * bar_thickness(geometry) / 2
    for centre in centres:
        box = Rect.around(centre, size)
        near = (axis for axis, bounds in geometry.link_bounds if axis.link.id != link and box.meets(bounds))
        if not any(box.part_inside(axis.at(0), axis.at(1)) for axis in near):
            yield centre


def _reach(label: Label, way: Point) -> float:
    """How far a line through the middle of `label` runs under it, each way."""
    return min(label.size.real / max(abs(way.real), 1e-6), label.size.imag / max(abs(way.imag), 1e-6)) / 2


def ribbon_colour(style: CanvasStyle, role: str) -> str:
    """A ribbon has many wavelengths, so its colour tells only its role."""
    if role == "dark":
        return style.tint(style.theme.muted, 0.5)
    if role == "broken":
        return style.theme.warning
    return role_colour(style, role) or (style.theme.good if role == "lit" else style.theme.accent)


def ribbons(geometry: ScreenGeometry, placer: LabelPlacer, lane_map: LaneMap) -> list[Line[Ribbon]]:
    """One line for all of a link's paths in one role, wider for more of them, and labelled with their number."""
    style = geometry.style
    lines = []
    counts: dict[str, dict[Role, int]] = {}
    for link in lane_map.links:
        fibres = geometry.axes[link].link.fibres
        counts[link] = {role: n for role in ROLES if (n := sum(lane_map.count_paths(f, role) for f in fibres))}
    most = max((n for found in counts.values() for n in found.values()), default=1)
    for link, found in counts.items():
        axis = geometry.axes[link]
        widths = {role: round(1.2 + bar_thickness(geometry) * (n / most) ** 0.6, 1) for role, n in found.items()}
        edge = -(sum(widths.values()) + len(widths) - 1) / 2
        for role, width in widths.items():
            aside = axis.direction * 1j * (edge + width / 2)
            edge = edge + width + 1
            ends = (axis.at(0) + aside, axis.at(1) + aside)
            ribbon = (link, role, found[role])
            line = Line(ends, ribbon_colour(style, role), width, kind="ribbon", about=ribbon)
            line.dash = 7 * (role in ("backup", "blocked", "broken"))
            line.appears = (0, 1) if role == "lit" else None
            lines.append(line)
            placer.discourage(*line.points)
    return lines


def label_ribbons(geometry: ScreenGeometry, placer: LabelPlacer, lines: list[Line[Ribbon]]) -> None:
    for line in sorted(lines, key=lambda line: -line.width):
        link, role, count = line.about
        few = len(geometry.axes) <= _MOST_FINELY_STRIPED
        if role != "dark" and (few or geometry.axes[link].length > 45 * geometry.scale):
            label = geometry.style.note(str(count), line.colour, NORMAL, kind="amount", about=line.about)
            if not placer.place(label, _clear_of_other_links(geometry, link, label, [*map(line.at, _PLACES)])) and few:
                placer.call_out(label, line.at(0.5), 0, line.colour)
