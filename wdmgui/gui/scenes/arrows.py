"""Curved arrows from node to node, for lightpaths and for demands."""

from collections.abc import Iterable

from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Line, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL, SMALL
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Pair

MOST_LABELLED = 30
_BOW = 0.16
_MOST_BOW = 52  # pixels, of which the curve reaches half: within the view's margin
_PLACES = (0.34, 0.5, 0.6, 0.25, 0.75)  # off the middle first, where arrows tend to cross


def arrow(plan: ScreenGeometry, ends: Pair, colour: str, width: float, **more: object) -> Line:
    """It bows to its right, which keeps it apart from the arrow that comes back."""
    a, b = plan.points[ends[0]], plan.points[ends[1]]
    control = (a + b) / 2 + unit(b - a) * 1j * min(abs(b - a) * _BOW, _MOST_BOW * plan.look.scale)
    clear = min(plan.radius + 2, abs(b - a) / 3)
    head = min(_head_length(width) * 0.7, abs(b - a) / 4)
    points = a + unit(control - a) * clear, control, b + unit(control - b) * (clear + head)
    return Line(points, colour, round(width, 1), **more)  # type: ignore[arg-type]


def head_of(line: Line, at_end: bool = True) -> Arrowhead:
    """Where many arrows meet at a node, heads on the way are easier to tell apart."""
    t, length = 1 if at_end else 0.7, _head_length(line.width)
    direction = unit(line.at(t) - line.at(t - 0.02))
    tip = line.at(t) + direction * length * 0.7
    return Arrowhead(tip, direction, line.colour, length, length * 0.85, opacity=line.opacity, lights=line.lights)


def widest_for(plan: ScreenGeometry, count: int) -> float:
    """The width of the heaviest of `count` arrows."""
    return clamp(22 / max(count, 1) ** 0.5, 1 / plan.look.scale, 5) * plan.look.scale


def label_arrow(plan: ScreenGeometry, placer: LabelPlacer, line: Line, text: str, prominent: bool = False) -> None:
    label = plan.look.note(text, line.colour, NORMAL if prominent else SMALL, kind="amount", about=line.about)
    if not placer.place(label, map(line.at, _PLACES)) and prominent:
        placer.place_near(label, line.at(0.5), 6, rings=3)


def demand_arrows(plan: ScreenGeometry, demands: Iterable[Pair]) -> list[Line]:
    traffic = plan.network.traffic
    amounts = {pair: traffic.get(pair, 0.0) for pair in demands if pair[0] in plan.points and pair[1] in plan.points}
    largest, widest = max(amounts.values(), default=0) or 1, widest_for(plan, len(amounts))
    opacity = clamp(8 / max(len(amounts), 1) ** 0.5, 0.15, 1)
    return [
        arrow(
            plan,
            pair,
            plan.look.theme.accent,
            max(widest * amount / largest, 1),
            opacity=opacity,
            kind="demand",
            about=pair,
        )
        for pair, amount in amounts.items()
    ]


def with_heads(lines: list[Line]) -> list[Shape]:
    return [*lines, *(head_of(line, at_end=len(lines) <= MOST_LABELLED) for line in lines)]


def label_demands(plan: ScreenGeometry, placer: LabelPlacer, lines: list[Line]) -> None:
    if len(lines) <= MOST_LABELLED:
        for line in lines:
            label_arrow(plan, placer, line, quantity(plan.network.traffic.get(line.about, 0.0)), len(lines) <= 12)


def _head_length(width: float) -> float:
    return 5 + 2.2 * width
