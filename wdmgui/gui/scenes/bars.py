"""Links whose lanes would be too dense: usage bars for a whole design, and ribbons for what is in focus."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wdmgui.gui.drawing.label_placer import LabelPlacer, alongside
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Line, Point, Shape, clamp
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.scenes.drawn_paths import BACKUP_STYLES, STYLES, Wiring


class Usage(NamedTuple):
    """The channels of a link, over both of its fibres."""

    link: str
    working: int
    spare: int
    total: int


def usage(plan: ScreenGeometry, wiring: Wiring, link: str) -> Usage:
    fibres = plan.spines[link].link.fibres
    working = sum(wiring.count(fibre, "primary") for fibre in fibres)
    spare = sum(map(wiring.channels, fibres)) - working
    return Usage(link, working, spare, 2 * plan.network.settings.wavelengths)


def bar_thickness(plan: ScreenGeometry) -> float:
    return round(clamp(plan.typical_length / 12, 3.5, 9 * plan.look.scale), 1)


def bar(look: CanvasStyle, start: Point, end: Point, used: Usage, thickness: float) -> Iterator[Line]:
    """Filled from the middle: working channels strong, spare ones lighter, and the free ones left grey."""
    middle, half = (start + end) / 2, (end - start) / 2
    yield Line((start, end), look.theme.canvas, thickness + 2)  # parts it from a bar that it crosses
    yield Line((start, end), look.tint(look.theme.line, 0.5), thickness, kind="bar", about=used)
    for kind, channels, strength in (("spare", used.working + used.spare, 0.36), ("working", used.working, 0.72)):
        if channels:
            reach = half * channels / used.total
            yield Line((middle - reach, middle + reach), look.tint(look.theme.accent, strength), thickness, kind=kind)


def usage_bars(plan: ScreenGeometry, wiring: Wiring, links: Iterable[str]) -> Iterator[Shape]:
    thickness = bar_thickness(plan)
    for link in links:
        spine = plan.spines[link]
        t = min(max(plan.radius, spine.bend) / (spine.length or 1), 0.4)
        yield from bar(plan.look, spine.at(t), spine.at(1 - t), usage(plan, wiring, link), thickness)


def label_bars(plan: ScreenGeometry, placer: LabelPlacer, wiring: Wiring, links: Iterable[str]) -> None:
    look = plan.look
    for link in links:
        used = usage(plan, wiring, link)
        if (seen := plan.seen_part(link)) and abs(seen[1] - seen[0]) > 75 * look.scale:
            text = f"{used.working}+{used.spare}" if used.spare else str(used.working)
            label = look.text(text, look.theme.muted, SMALL, kind="usage", about=used)
            label.size -= 2 + 5j
            centres = alongside(label, *seen, bar_thickness(plan) / 2 + 3)
            placer.place(label, placer.clear_of_lines(label, centres))  # better none than one on the wrong link


def ribbon_colour(look: CanvasStyle, style: str) -> str:
    theme = look.theme
    colours = {"dark": look.tint(theme.muted, 0.75), "lit": theme.good, "lost": theme.danger, "blocked": theme.danger}
    return colours.get(style, theme.accent)


def ribbons(plan: ScreenGeometry, placer: LabelPlacer, wiring: Wiring) -> list[Line]:
    """One line for all of a link's lanes in one style, wider for more of them, and labelled with their number."""
    look, lines = plan.look, []
    counts = {
        link: {
            style: n for style in STYLES if (n := sum(wiring.count(f, style) for f in plan.spines[link].link.fibres))
        }
        for link in wiring.links
    }
    most = max((n for found in counts.values() for n in found.values()), default=1)
    for link, found in counts.items():
        spine = plan.spines[link]
        widths = {style: round(1.2 + bar_thickness(plan) * 1.3 * (n / most) ** 0.6, 1) for style, n in found.items()}
        edge = -(sum(widths.values()) + len(widths) - 1) / 2
        for style, width in widths.items():
            aside, edge = spine.direction * 1j * (edge + width / 2), edge + width + 1
            line = Line((spine.at(0) + aside, spine.at(1) + aside), ribbon_colour(look, style), width)
            line.kind, line.about = "ribbon", (link, style, found[style])
            line.dash, line.lights = 7 * (style in BACKUP_STYLES), (0, 1) if style == "lit" else None
            lines.append(line)
            placer.discourage(*line.points)
    return lines


def label_ribbons(plan: ScreenGeometry, placer: LabelPlacer, lines: list[Line]) -> None:
    for line in sorted(lines, key=lambda line: -line.width):
        link, style, count = line.about
        if style != "dark" and plan.spines[link].length > 45 * plan.look.scale:
            label = plan.look.note(str(count), line.colour, kind="count", about=line.about)
            placer.place(label, map(line.at, (0.5, 0.3, 0.7)))
