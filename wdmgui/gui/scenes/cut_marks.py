"""Marks on what has been cut, on what two backups contend for, and on the links of the bottleneck."""

from collections.abc import Iterable, Iterator

from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Line, Point, Rect, Shape, clamp
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.scenes import words
from wdmgui.gui.scenes.lanes import Lanes
from wdmgui.gui.scenes.render_state import RenderState

_MOST_WORDED = 3


def cut_marks(plan: ScreenGeometry, placer: LabelPlacer, subject: RenderState) -> list[Disc]:
    """A disc on each link that is cut; for one fibre, on that fibre's side. A failed node is marked by its colour."""
    theme, marks = plan.look.theme, []
    radius = clamp(plan.radius * 1.2, 7, 11 * plan.look.scale)
    for cut in subject.cuts:
        for link in sorted(cut.links & plan.spines.keys()):
            spine = plan.spines[link]
            centre = _clear_of_nodes(plan, [spine.at(t) for t in (0.5, 0.4, 0.6, 0.3, 0.7)], 3 * radius)
            if cut.kind == "fibre":
                ((_, start),) = cut.fibres
                centre += spine.leaving(start)[1] * 1j * radius
            size = radius * (0.7 if cut.kind == "node" else 1)
            marks.append(Disc(centre, size, theme.danger, theme.canvas, 2, kind="cut", about=cut))
            placer.block(Rect.around(centre, (2 + 2j) * size))
    return marks


def _clear_of_nodes(plan: ScreenGeometry, points: list[Point], distance: float) -> Point:
    return next((point for point in points if not plan.node_near(point, distance)), points[0])


def crossed(plan: ScreenGeometry, marks: list[Disc]) -> Iterator[Shape]:
    for mark in marks:
        yield mark
        yield from cross(mark.centre, mark.radius * 0.36, plan.look.theme.canvas)


def cross(centre: Point, reach: float, colour: str) -> list[Line]:
    arms = (reach * (1 + 1j), reach * (1 - 1j))
    return [Line((centre - arm, centre + arm), colour, max(reach * 0.6, 1.5), rounded=True) for arm in arms]


def gates(plan: ScreenGeometry, placer: LabelPlacer, links: Iterable[str]) -> Iterator[Line]:
    """A bar across each link of the bottleneck."""
    look = plan.look
    for link in links:
        middle, reach = plan.spines[link].at(0.5), plan.spines[link].direction * 2.2j * max(plan.radius, 5)
        placer.block(Rect.bounding(middle - reach, middle + reach).grown(4))
        for colour, width in ((look.tint(look.theme.warning, 0.4), 9), (look.theme.text, 3)):
            yield Line((middle - reach, middle + reach), colour, width * look.scale, kind="bottleneck", about=link)


def contention_marks(
    plan: ScreenGeometry, placer: LabelPlacer, subject: RenderState, lanes: Lanes, shown: set[int]
) -> Iterator[Shape]:
    """A ring round each channel or transceiver that a backup needs and cannot have."""
    if not (subject.outage and subject.solved):
        return
    look = plan.look
    clashes = [clash for clash in subject.outage.contentions if clash.loser in shown]
    for index, clash in enumerate(clashes):
        radius = clamp(plan.radius, 6, 10 * look.scale)
        if clash.channel:
            lines = [line for style in ("lit", "blocked") if (line := lanes.line_of(clash.channel, style))]
            point = (
                sum(line.at(0.5) for line in lines) / len(lines) if lines else plan.spines[clash.channel[0][0]].at(0.5)
            )
            needed = f"λ{clash.channel[1]}"
        else:
            assert clash.transceiver
            node, kind, k = clash.transceiver
            point, needed, radius = plan.points[node], f"a λ{k} {kind[:-1]}", plan.radius + 6
        yield Disc(point, radius, None, look.theme.danger, 2.5 * look.scale, kind="contention", about=clash)
        placer.block(Rect.around(point, (2 + 2j) * radius))
        if index < _MOST_WORDED:
            names = words.named(subject.solved.design, (clash.winner, clash.loser))
            text = f"{names} both need {needed}" if len(names) < 20 else f"two need {needed}"
            label = look.note(text, look.theme.danger, NORMAL, kind="contention label")
            placer.call_out(label, point, radius, look.theme.danger)
