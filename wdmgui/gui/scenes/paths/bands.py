"""A link whose lanes would be too dense, drawn as one band. Nothing changes along a band, just as along a fibre.

Where there is room, a band has a thin stripe in the wavelength's colour for each channel in use. Where there is not,
three neutral tones share its width as the working, spare and free channels share the link.
"""

from collections.abc import Iterator, Sequence

from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import LinkAxis, ScreenGeometry
from wdmgui.gui.drawing.shapes import Label, Line, Point, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.scenes.paths.drawn_paths import Lane, LaneMap, Usage

MOST_LINKS_IN_DETAIL = 40
_PLACES = (0.5, 0.62, 0.38, 0.74, 0.26, 0.84, 0.16)
_NARROWEST_PITCH = 1.5
_WIDEST_PITCH = 3.4
_MIDDLE_GAP = 1.0
"""On each side of the centre line, between the stripes of the two directions."""


def usage(geometry: ScreenGeometry, lane_map: LaneMap, link: str) -> Usage:
    return lane_map.usage(geometry.axes[link].link.fibres, geometry.network.settings.wavelengths)


def tone_colours(style: CanvasStyle) -> dict[str, str]:
    theme = style.theme
    return {
        "working": style.tint(theme.text, 0.75),
        "spare": style.tint(theme.muted, 0.5),
        "free": style.tint(theme.line, 0.4),
    }


class Bands:
    """The bands of some links. Either all have stripes or none has, since a mixture would look like a difference."""

    def __init__(
        self, geometry: ScreenGeometry, lane_map: LaneMap, links: Sequence[str], *, may_stripe: bool = True
    ) -> None:
        self._geometry = geometry
        self._style = geometry.style
        self._lane_map = lane_map
        self._axes = [geometry.axes[link] for link in links]
        self._pitch = self._stripe_pitch()
        self.striped = may_stripe and bool(links) and self._pitch >= _NARROWEST_PITCH * geometry.scale**0.5

    @property
    def key(self) -> set[str]:
        """The entries that the legend needs for them."""
        if not self._axes:
            return set()
        if not self.striped:
            return {"counts", "tones"}
        if any(usage(self._geometry, self._lane_map, axis.link.id).spare for axis in self._axes):
            return {"counts", "working stripe", "spare stripe"}
        return {"counts", "working stripe"}

    def half_widths(self) -> dict[str, float]:
        """By link, how far its band reaches from the centre line."""
        return {axis.link.id: self._half_width(axis) for axis in self._axes}

    def shapes(self, placer: LabelPlacer) -> Iterator[Shape]:
        """The longest lie lowest, so that they hide no short link."""
        for axis in sorted(self._axes, key=lambda axis: -axis.length):
            if self.striped:
                yield from self._stripes(axis)
            else:
                yield from self._tones(axis)
            if len(self._axes) <= MOST_LINKS_IN_DETAIL:
                aside = axis.direction * 1j * self._half_width(axis)
                placer.discourage(axis.at(0.15) + aside, axis.at(0.85) + aside)
                placer.discourage(axis.at(0.15) - aside, axis.at(0.85) - aside)

    def label(self, placer: LabelPlacer) -> None:
        """Write "working+spare" on each band, where it can belong to no other link."""
        geometry = self._geometry
        least_room = 1.8 if len(geometry.axes) <= MOST_LINKS_IN_DETAIL else 4
        for axis in self._axes:
            used = usage(geometry, self._lane_map, axis.link.id)
            text = f"{used.working}+{used.spare}" if used.spare else str(used.working)
            label = self._style.note(text, self._style.theme.line, SMALL, kind="count", about=used)
            label.size -= (2 + 1j) * geometry.scale
            seen = geometry.seen_part(axis.link.id)
            if not seen:
                continue
            start, end = seen
            if abs(end - start) >= least_room * label.size.real:
                place_on_link(geometry, placer, label, axis.link.id, Line(seen, "", 0))

    def _stripe_pitch(self) -> float:
        """The distance between stripes at which the fullest fibre fits."""
        geometry = self._geometry
        reach = 0.15 * geometry.typical_length
        if geometry.shows_every_node:
            reach = min(reach, 22 * geometry.scale)
        pitch = _WIDEST_PITCH * geometry.scale
        for axis in self._axes:
            room = min(reach, axis.spacing / 2 - 1) - _MIDDLE_GAP
            pitch = min(pitch, room / max(self._most_stripes(axis), 1))
        return pitch

    def _most_stripes(self, axis: LinkAxis) -> int:
        return max(map(self._lane_map.count, axis.link.fibres))

    def _half_width(self, axis: LinkAxis) -> float:
        if self.striped:
            return _MIDDLE_GAP + self._most_stripes(axis) * self._pitch
        width = clamp(self._geometry.typical_length / 7, 3.5, 15 * self._geometry.scale)
        return min(width, axis.spacing - 2) / 2

    def _tones(self, axis: LinkAxis) -> Iterator[Line]:
        """Three lines on top of each other, each as wide as its channels and those above it."""
        used = usage(self._geometry, self._lane_map, axis.link.id)
        colours = tone_colours(self._style)
        whole = 2 * self._half_width(axis)
        middle, *bends = axis.lines(colours["free"], whole)
        yield Line(middle.points, middle.colour, whole, kind="band", about=used)
        yield from bends
        if used.spare:
            yield from axis.lines(colours["spare"], round(whole * (used.working + used.spare) / used.total, 1))
        if used.working:
            yield from axis.lines(colours["working"], round(whole * used.working / used.total, 1))

    def _stripes(self, axis: LinkAxis) -> Iterator[Line]:
        """Each fibre keeps to the right. The stripes draw together at the nodes, to keep clear of the next link."""
        half_width = self._half_width(axis)
        taper = min(max(2.4 * half_width, axis.bend) / (axis.length or 1), 0.36)
        start, end = axis.at(taper), axis.at(1 - taper)
        used = usage(self._geometry, self._lane_map, axis.link.id)
        yield Line((start, end), self._style.theme.canvas, 2 * half_width + 2, kind="band", about=used)
        yield from axis.lines(self._style.tint(self._style.theme.line, 0.6), 1)
        overlap = axis.direction * 0.4  # or a seam would show where a stripe bends
        for fibre in axis.link.fibres:
            _, origin = fibre
            _, direction = axis.leaving(origin)
            right = direction * 1j
            for place, lane in enumerate(self._lane_map.lanes(fibre)):
                aside = right * (_MIDDLE_GAP + (place + 0.5) * self._pitch)
                middle = self._stripe(lane, (start + aside - overlap, end + aside + overlap))
                middle.kind = "stripe"
                yield middle
                for inner, node in ((start, axis.a), (end, axis.b)):
                    bend = inner + aside + unit(inner - axis.at(0.5)) * abs(node - inner) * 0.5
                    yield self._stripe(lane, (inner + aside, bend, node + aside * 0.15))

    def _stripe(self, lane: Lane, points: tuple[Point, ...]) -> Line[Lane]:
        colour = self._style.wavelength(lane.wavelength)
        if lane.role == "primary":
            return Line(points, colour, round(self._pitch * 0.9, 1), about=lane)
        return Line(points, colour, round(max(self._pitch * 0.55, 1), 1), dash=4 * self._style.scale, about=lane)


def place_on_link(geometry: ScreenGeometry, placer: LabelPlacer, label: Label, link: str, along: Line) -> bool:
    """Put `label` on a line that follows `link`, where no other link runs under it. False if there is no room."""
    others = [(axis, bounds) for axis, bounds in geometry.link_bounds if axis.link.id != link]

    def is_clear(centre: Point) -> bool:
        box = Rect.around(centre, label.size).grown(2.5 * geometry.scale)
        return not any(box.meets(bounds) and box.part_inside(axis.at(0), axis.at(1)) for axis, bounds in others)

    centres = (along.at(share) for share in _PLACES)
    return placer.place(label, (centre for centre in centres if is_clear(centre)))
