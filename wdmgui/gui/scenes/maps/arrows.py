"""Curved arrows from node to node, for lightpaths and for demands."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeVar

from wdmgui.design.outage import Outage
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Kind, Line, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL, SMALL
from wdmgui.gui.model.solved import Solved
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Pair

_About = TypeVar("_About")
MOST_LABELLED = 30
_BOW = 0.16
_MOST_BOW = 52  # pixels, of which the curve reaches half: within the view's margin
_PARALLEL_BOW = 30
_PLACES = (0.34, 0.5, 0.6, 0.25, 0.75)  # off the middle first, where arrows tend to cross


def arrow(
    geometry: ScreenGeometry, ends: Pair, colour: str, width: float, kind: Kind, about: _About, rank: int = 0
) -> Line[_About]:
    """A curve that bows to its right, which keeps it apart from the arrow that comes back. Parallel arrows bow
    farther by their `rank`."""
    source, target = ends
    a = geometry.points[source]
    b = geometry.points[target]
    bow = min(abs(b - a) * _BOW, _MOST_BOW * geometry.scale) + _PARALLEL_BOW * geometry.scale * rank**0.8
    control = (a + b) / 2 + unit(b - a) * 1j * bow
    clear = min(geometry.radius + 2, abs(b - a) / 3)
    head = min(_head_length(width) * 0.7, abs(b - a) / 4)
    points = a + unit(control - a) * clear, control, b + unit(control - b) * (clear + head)
    return Line(points, colour, round(width, 1), kind=kind, about=about)


def lightpath_arrows(
    geometry: ScreenGeometry, solved: Solved, outage: Outage | None, ids: Sequence[int], among: int
) -> list[Line[int]]:
    """Wider for more load, and in the colour in which each now leaves its source. `among` is how many are on show."""
    design = solved.design
    style = geometry.style
    lines = []
    highest = max(design.loads.values(), default=0) or 1
    widest = widest_for(geometry, among)
    ranks: Counter[Pair] = Counter()
    for i in ids:
        lightpath = design.lightpath_by_id[i]
        width = max(widest * design.loads[i] / highest, 1)
        colour = style.wavelength(lightpath.primary.wavelength)
        dash = 0.0
        if outage and i in outage.switched and lightpath.backup:
            colour = style.wavelength(lightpath.backup.wavelength)
            dash = 3 + 2.6 * width
        elif outage and i in outage.lost:
            colour = style.theme.danger
        ends = lightpath.source, lightpath.target
        line = arrow(geometry, ends, colour, width, "arrow", i, ranks[ends])
        line.dash = dash
        lines.append(line)
        ranks[ends] += 1
    return lines


def head_of(line: Line, at_end: bool = True) -> Arrowhead:
    """An arrow's head: at its end or, where many arrows meet at a node, on the way."""
    t = 1 if at_end else 0.7
    length = _head_length(line.width)
    direction = unit(line.at(t) - line.at(t - 0.02))
    tip = line.at(t) + direction * length * 0.7
    return Arrowhead(tip, direction, line.colour, length, length * 0.85, opacity=line.opacity, appears=line.appears)


def widest_for(geometry: ScreenGeometry, count: int) -> float:
    """The width of the heaviest of `count` arrows."""
    return clamp(22 / max(count, 1) ** 0.5, 1 / geometry.scale, 5) * geometry.scale


def label_arrow(geometry: ScreenGeometry, placer: LabelPlacer, line: Line, text: str, prominent: bool = False) -> None:
    label = geometry.style.note(text, line.colour, NORMAL if prominent else SMALL, kind="amount", about=line.about)
    if not placer.place(label, map(line.at, _PLACES)) and prominent:
        placer.place_near(label, line.at(0.5), 6, rings=3)


def label_all(geometry: ScreenGeometry, placer: LabelPlacer, lines: Sequence[Line], text: str) -> None:
    """One label for many arrows. It is long, so it stands clear of them, with a leader to the highest."""
    highest = min(lines, key=lambda line: line.at(0.5).imag)
    label = geometry.style.note(text, highest.colour, NORMAL, kind="amount", about=highest.about)
    placer.call_out(label, highest.at(0.5), 6 * geometry.scale, highest.colour)


def demand_arrows(geometry: ScreenGeometry, demands: Iterable[Pair]) -> list[Line[Pair]]:
    traffic = geometry.network.traffic
    nodes = geometry.points.keys()
    amounts = {pair: traffic.get(pair, 0.0) for pair in demands if set(pair) <= nodes}
    largest = max(amounts.values(), default=0) or 1
    widest = widest_for(geometry, len(amounts))
    accent = geometry.theme.accent
    lines = []
    for pair, amount in amounts.items():
        lines.append(arrow(geometry, pair, accent, max(widest * amount / largest, 1), "demand", pair))
        lines[-1].opacity = clamp(8 / len(amounts) ** 0.5, 0.15, 1)
    return lines


def with_heads(lines: Sequence[Line]) -> list[Shape]:
    return [*lines, *(head_of(line, at_end=len(lines) <= MOST_LABELLED) for line in lines)]


def label_demands(geometry: ScreenGeometry, placer: LabelPlacer, lines: list[Line[Pair]]) -> None:
    for line in lines if len(lines) <= MOST_LABELLED else ():
        label_arrow(geometry, placer, line, quantity(geometry.network.traffic.get(line.about, 0.0)), len(lines) <= 12)


def _head_length(width: float) -> float:
    return 5 + 2.2 * width
