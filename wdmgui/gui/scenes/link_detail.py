"""One link opened out over the rest of the picture, with a labelled lane for each channel."""

from wdmgui.gui.drawing.drawing import LinkDetail
from wdmgui.gui.drawing.label_placer import LabelPlacer, beside
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Label, Line, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.model.document import Solved
from wdmgui.gui.scenes import words
from wdmgui.gui.scenes.drawn_paths import Wiring
from wdmgui.gui.scenes.lanes import channel_label, lane_line

_GAP, _EDGE = 5, 9
_MOST_NAMED = 12


def open_link(plan: ScreenGeometry, solved: Solved, wiring: Wiring, link: str) -> tuple[LinkDetail, list[Shape]]:
    look, spine = plan.look, plan.spines[link]
    fullest = max(*map(wiring.count, spine.link.fibres), 1)
    shorter_side = min(plan.view.size.real, plan.view.size.imag)
    wanted = clamp(90 / fullest, 8.5, 17) * look.scale
    pitch = clamp(min(0.27 * shorter_side, 150 * look.scale) / fullest, 1.5, wanted)
    free_length = spine.length - 2 * plan.radius - 12
    length = clamp(free_length, min(70 + 9 * fullest, 200) * look.scale, min(300 * look.scale, 0.7 * shorter_side))
    size = complex(length, 2 * (_GAP + fullest * pitch + _EDGE))
    turned = Rect.bounding(*(spine.direction * corner for corner in (size, size.conjugate(), -size, -size.conjugate())))
    centre = plan.view.grown(-4).clamped(sum(plan.seen_part(link) or (spine.a, spine.b)) / 2, turned.size / 2)
    box = Label("", size, fill=look.theme.canvas, outline=look.theme.accent, centre=centre, turned=spine.direction)
    box.kind, box.about = "lens", link

    lanes = []
    for fibre in spine.link.fibres:
        direction = spine.leaving(fibre[1])[1]
        reach = direction * (length / 2 - _EDGE)
        for index, lane in enumerate(wiring.lanes(fibre)):
            middle = centre + direction * 1j * (_GAP + (index + 0.5) * pitch)
            lanes.append(lane_line(look, lane, middle - reach, middle + reach, min(pitch * 0.6, 4 * look.scale)))
    ends = centre - spine.direction * length / 2, centre + spine.direction * length / 2
    lens = LinkDetail(link, box, Line(ends, look.theme.line, 2), lanes)
    head = min(pitch * 1.2, 10 * look.scale)
    heads = [
        Arrowhead(line.points[1] + way * head / 2, way, line.colour, head * 1.2, head)
        for line in lanes
        for way in [unit(line.points[1] - line.points[0])]
    ]
    placer = LabelPlacer(plan.view)
    stems = []  # the lens may have had to leave its link, or may hide the link's ends
    for node, end, outward in zip((spine.link.a, spine.link.b), ends, (-1, 1), strict=True):
        point, way = plan.points[node], spine.direction * outward
        if lens.holds(point) or lens.holds(point - way * plan.radius) or not plan.view.holds(point):
            label = look.pill(node, look.theme.accent, NORMAL, kind="lens end")
            placer.place(label, [plan.view.clamped(beside(label, end, way, 2), label.size + 1 + 1j)])
        if not lens.holds(point):
            stems.append(Line((end, point + unit(end - point) * plan.radius), look.theme.accent, 2 * look.scale))
    labels = _lane_labels(plan, solved, lens) if pitch >= 3 else []
    return lens, [*stems, box, lens.spine, *lanes, *heads, *labels, *placer.labels]


def _lane_labels(plan: ScreenGeometry, solved: Solved, lens: LinkDetail) -> list[Label]:
    """Each lies along its lane, and covers a different stretch of its neighbours. Placed in the lens's frame."""
    box, lanes = lens.box, lens.lanes
    upright = box.turned if box.turned.real > 0 else -box.turned
    placer = LabelPlacer(Rect(0, 0, box.size.real, box.size.imag))
    for index, line in enumerate(lanes):
        lane = line.about
        text = f"λ{lane.wavelength}"
        if len(lanes) <= _MOST_NAMED and len(lane.lightpaths) == 1:
            ends = words.named(solved.design, lane.lightpaths)
            text += f" {ends}" if len(ends) <= 9 else ""
        label = channel_label(plan.look, lane, solved.use, text)
        places = [0.13 + step * 0.035 for step in range(21)]
        first = 10 if len(lanes) <= _MOST_NAMED else index % 5 * 5
        points = map(line.at, [*places[first:], *places[:first]])
        placer.place(label, ((point - box.centre) / upright + box.size / 2 for point in points))
    for label in placer.labels:
        label.centre, label.turned = box.centre + (label.centre - box.size / 2) * upright, upright
    return placer.labels
