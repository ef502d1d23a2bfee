"""One link opened out over the rest of the picture, with a labelled lane for each channel."""

from wdmgui.design.wording import lightpaths_text
from wdmgui.gui.drawing.label_placer import LabelPlacer, beside
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Label, Line, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.model.document import Solved
from wdmgui.gui.scenes.drawn_paths import LaneMap
from wdmgui.gui.scenes.lanes import channel_label, lane_line
from wdmgui.gui.scenes.scene import LinkDetail

_GAP, _EDGE = 5, 9
_MOST_NAMED = 12


def open_link(geometry: ScreenGeometry, solved: Solved, lane_map: LaneMap, link: str) -> tuple[LinkDetail, list[Shape]]:
    style, axis = geometry.style, geometry.axes[link]
    fullest = max(*map(lane_map.count, axis.link.fibres), 1)
    shorter_side = min(geometry.viewport.size.real, geometry.viewport.size.imag)
    wanted = clamp(90 / fullest, 8.5, 17) * style.scale
    pitch = clamp(min(0.27 * shorter_side, 150 * style.scale) / fullest, 1.5, wanted)
    free_length = axis.length - 2 * geometry.radius - 12
    length = clamp(free_length, min(70 + 9 * fullest, 200) * style.scale, min(300 * style.scale, 0.7 * shorter_side))
    size = complex(length, 2 * (_GAP + fullest * pitch + _EDGE))
    turned = Rect.bounding(*(axis.direction * corner for corner in (size, size.conjugate(), -size, -size.conjugate())))
    centre = geometry.viewport.grown(-4).clamped(sum(geometry.seen_part(link) or (axis.a, axis.b)) / 2, turned.size / 2)
    box = Label("", size, fill=style.theme.canvas, outline=style.theme.accent, centre=centre, turned=axis.direction)
    box.kind, box.about = "link detail", link

    lanes, heads, head = [], [], min(pitch * 1.2, 10 * style.scale)
    for fibre in axis.link.fibres:
        direction = axis.leaving(fibre[1])[1]
        reach = direction * (length / 2 - _EDGE)
        for index, lane in enumerate(lane_map.lanes(fibre)):
            middle = centre + direction * 1j * (_GAP + (index + 0.5) * pitch)
            lanes.append(lane_line(style, lane, middle - reach, middle + reach, min(pitch * 0.6, 4 * style.scale)))
            tip = middle + reach + direction * head / 2
            heads.append(Arrowhead(tip, direction, lanes[-1].colour, head * 1.2, head))
    ends = centre - axis.direction * length / 2, centre + axis.direction * length / 2
    detail = LinkDetail(link, box, Line(ends, style.theme.line, 2), lanes)
    placer = LabelPlacer(geometry.viewport)
    stems = []  # the detail may have had to leave its link, or may hide the link's ends
    for node, end, outward in zip((axis.link.a, axis.link.b), ends, (-1, 1), strict=True):
        point, way = geometry.points[node], axis.direction * outward
        if detail.holds(point) or detail.holds(point - way * geometry.radius) or not geometry.viewport.holds(point):
            label = style.pill(node, style.theme.accent, NORMAL)
            placer.place(label, [geometry.viewport.clamped(beside(label, end, way, 2), label.size + 1 + 1j)])
        if not detail.holds(point):
            stems.append(Line((end, point + unit(end - point) * geometry.radius), style.theme.accent, 2 * style.scale))
    labels = _lane_labels(geometry, solved, detail) if pitch >= 3 else []
    return detail, [*stems, box, detail.axis, *lanes, *heads, *labels, *placer.labels]


def _lane_labels(geometry: ScreenGeometry, solved: Solved, detail: LinkDetail) -> list[Label]:
    """Each lies along its lane, and covers a different stretch of its neighbours. Placed in the detail's frame."""
    box, lanes = detail.box, detail.lanes
    upright = box.turned if box.turned.real > 0 else -box.turned
    placer = LabelPlacer(Rect(0, 0, box.size.real, box.size.imag))
    for index, line in enumerate(lanes):
        lane = line.about
        text = f"λ{lane.wavelength}"
        if len(lanes) <= _MOST_NAMED and len(lane.lightpaths) == 1:
            ends = lightpaths_text(solved.design, lane.lightpaths)
            text += f" {ends}" if len(ends) <= 9 else ""
        label = channel_label(geometry.style, lane, solved.use, text)
        places = [0.13 + step * 0.035 for step in range(21)]
        first = 10 if len(lanes) <= _MOST_NAMED else index % 5 * 5
        points = map(line.at, [*places[first:], *places[:first]])
        placer.place(label, ((point - box.centre) / upright + box.size / 2 for point in points))
    for label in placer.labels:
        label.centre, label.turned = box.centre + (label.centre - box.size / 2) * upright, upright
    return placer.labels
