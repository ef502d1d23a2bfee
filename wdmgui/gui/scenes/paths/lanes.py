"""Paths as parallel lanes. Each fibre keeps to the right of its link, and paths curve from lane to lane at nodes."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from statistics import median

from wdmgui.design.channels import Channel, ChannelUse, PathUse
from wdmgui.gui.drawing.label_placer import LabelPlacer, beside
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Shape, clamp, distance_to_segment, unit
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.scenes.paths.drawn_paths import BACKUP_ROLES, DrawnPath, Lane, LaneMap
from wdmgui.gui.scenes.paths.lane_clearance import clearances, setbacks
from wdmgui.network.model import Fibre

GAP = 3.0
"""Between a link's centre line and its first lanes, so that the link itself can be clicked."""
_TIGHTEST, _LOOSEST = 3.2, 9.0
_READABLE = 5.0
_MOST_READABLE = 40  # lanes in the whole picture
_TIGHTEST_IN_FOCUS, _LOOSEST_IN_FOCUS = 2.8, 11.0
_WIDEST_IN_WHOLE_VIEW = 34
LEAST_PITCH_FOR_LABELS = 4.0
_LEAST_PITCH_FOR_NAMES = 6.0  # on closer lanes a label covers three, and names none
_MOST_MUST_FIT = 0.7
_WEIGHTS = {"dark": 0.75, "lost": 0.7, "blocked": 0.7, "broken": 0.7}
_PLACES = (0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6)
LONGEST_TAG_ON_A_LANE = 8  # characters; a longer tag would hide its own route
_DISTANCES = (7, 18, 32, 48)


def overview_pitches(geometry: ScreenGeometry, lane_map: LaneMap, forced: bool) -> dict[str, float]:
    """The spacing of lanes on each link where they can be told apart; if `forced`, on every link."""
    shows_all = geometry.shows_every_node
    if shows_all and not forced and lane_map.size > max(_MOST_READABLE, 2.5 * len(lane_map.links)):
        return {}
    possible = _widest_pitches(geometry, lane_map)
    tightest = (_TIGHTEST if forced else _READABLE) * geometry.scale**0.5
    fitting = {link: pitch for link, pitch in possible.items() if pitch >= tightest}
    if forced:
        fitting = {link: max(pitch, 1.5) for link, pitch in possible.items()}
    elif len(fitting) >= _MOST_MUST_FIT * len(possible):  # then the few others are squeezed in too
        fitting = {link: max(pitch, 0.8 * tightest) for link, pitch in possible.items() if pitch >= 0.5 * tightest}
    elif shows_all:  # a few open links among many bands look like a fault, unless one has zoomed in
        return {}
    loosest = _LOOSEST * geometry.scale
    if shows_all and fitting:  # lanes look calmer if they are spaced alike
        loosest = clamp(0.8 * median(fitting.values()), tightest, loosest)
    return {link: min(pitch, loosest) for link, pitch in fitting.items()}


def _widest_pitches(geometry: ScreenGeometry, lane_map: LaneMap) -> dict[str, float]:
    """For each link, the spacing at which the lanes of its fuller fibre take all the room that it has."""
    scale = geometry.scale
    widest = math.inf
    if geometry.shows_every_node:
        widest = _WIDEST_IN_WHOLE_VIEW * max(scale, geometry.viewport.size.imag / 500)
    always_allowed = clamp(0.1 * geometry.typical_length, 7 * scale, 13 * scale)  # a few lanes say more than a band
    pitches = {}
    for link, room in clearances(geometry, lane_map.links).items():
        lanes = max(map(lane_map.count, geometry.axes[link].link.fibres))
        roomy = (min(room, widest) - GAP) / lanes
        cramped = min(always_allowed / lanes, 5 * scale)
        pitches[link] = max(roomy, cramped)
    return pitches


def focus_pitches(geometry: ScreenGeometry, lane_map: LaneMap) -> dict[str, float]:
    """The spacing of highlighted lanes, which may crowd their dimmed neighbours. It is for every link or for none."""
    scale = geometry.scale
    space = clearances(geometry, lane_map.links)
    counts = {link: sum(map(lane_map.count, geometry.axes[link].link.fibres)) for link in lane_map.links}
    width_needed = max(counts.values(), default=0) * _TIGHTEST_IN_FOCUS
    if width_needed > clamp(0.42 * geometry.typical_length, 24 * scale, 400):
        return {}
    pitches = {}
    for link, lanes in counts.items():
        width = max(1.3 * space[link], 22 * scale)
        pitches[link] = max(width / lanes, _TIGHTEST_IN_FOCUS)
    # Width means nothing here, so it should not vary much from link to link.
    tightest = min(pitches.values(), default=0)
    loosest = min(_LOOSEST_IN_FOCUS * scale, max(geometry.radius * 1.3, 7 * scale), 1.6 * tightest)
    return {link: min(pitch, loosest) for link, pitch in pitches.items()}


def role_colour(style: CanvasStyle, role: str) -> str | None:
    """The colour of a path that carries no light after a cut."""
    if role == "dark":
        return style.tint(style.theme.muted, 0.75)
    if role in ("lost", "blocked"):
        return style.theme.danger
    if role == "broken":
        return style.theme.muted
    return None


def colour_of(style: CanvasStyle, lane: Lane) -> str:
    theme = style.theme
    if lane.role == "route":  # routes have no wavelength yet, so they borrow none of the wavelengths' colours
        return (theme.text, theme.accent, theme.muted)[(lane.wavelength - 1) % 3]
    return role_colour(style, lane.role) or style.wavelength(lane.wavelength)


def lane_line(style: CanvasStyle, lane: Lane, start: Point, end: Point, width: float) -> Line[Lane]:
    weight = 0.5 if lane.paths[0].thin else _WEIGHTS.get(lane.role, 1)
    width = round(max(width * weight, 1.2), 1)
    line = Line((start, end), colour_of(style, lane), width, kind="lane", about=lane)
    if lane.role in BACKUP_ROLES:
        line.dash = 3 + 1.4 * width
    if lane.role == "lit":
        line.dash = 8 + 2 * width
        channels = lane.paths[0].channels
        step = channels.index(lane.channel)
        line.appears = step / len(channels), (step + 1) / len(channels)
    return line


def channel_label(style: CanvasStyle, lane: Lane, use: PathUse, text: str) -> Label:
    """`text`, followed by how many backups share the lane's channel."""
    sharing = len(use.backups_on[lane.channel]) if lane.role == "backup" else 1
    if sharing > 1:
        text = f"{text} ×{sharing}".strip()
    colour = colour_of(style, lane)
    make = style.note if lane.role == "backup" else style.pill
    return make(text, colour, SMALL, kind="channel", about=lane)


class Lanes:
    """The lanes of the links that have a pitch. They leave `gap` clear each side of the link; without one they lie
    centred on it, and take less room."""

    def __init__(
        self, geometry: ScreenGeometry, lane_map: LaneMap, pitches: dict[str, float], gap: float | None
    ) -> None:
        self._geometry = geometry
        self._style = geometry.style
        self._lane_map = lane_map
        self._pitches = pitches
        self._widths: dict[Fibre, float] = {}
        for link, pitch in pitches.items():
            fibres = geometry.axes[link].link.fibres
            for fibre in fibres:
                if gap is None:
                    self._widths[fibre] = sum(map(lane_map.count, fibres)) * pitch / 2
                else:
                    self._widths[fibre] = gap + lane_map.count(fibre) * pitch
        self._setbacks = setbacks(geometry, self._widths)
        self._lines: dict[tuple[Channel, str], Line[Lane]] = {}
        for fibre in self._widths:
            if self._in_sight(fibre):
                self._lay(fibre)
        self.lines = list(self._lines.values())

    def line_of(self, channel: Channel, like: Lane | DrawnPath) -> Line[Lane] | None:
        """The lane on `channel` that has the role of `like`."""
        return self._lines.get((channel, like.role))

    def lines_on(self, channel: Channel) -> list[Line[Lane]]:
        return [line for line in self.lines if line.about.channel == channel]

    def casings(self) -> Iterator[Shape]:
        """A pale band behind each link's lanes, which sets them apart from the next link's."""
        geometry = self._geometry
        colour = self._style.tint(self._style.theme.line, 0.26)
        hubs: dict[str, float] = {}
        for link in self._pitches:
            axis = geometry.axes[link]
            half = max(self._widths[fibre] for fibre in axis.link.fibres) + 1
            yield from axis.lines(colour, 2 * half)
            for node in (axis.link.a, axis.link.b):
                hubs[node] = max(hubs.get(node, 0), half)
        for node, radius in hubs.items():
            yield Disc(geometry.points[node], radius, colour)

    def shapes(self) -> list[Shape]:
        joints: list[Line[Lane]] = []
        tails: list[Line] = []
        marks: list[Shape] = []
        for line in self.lines:
            lane = line.about
            link, node = lane.fibre
            here = self._geometry.points[node]
            there = self._geometry.points[self._geometry.axes[link].link.other_end(node)]
            for next_line in self._lines_after(lane):
                joints += _joints(line, next_line, there)
            a_path_starts = any(path.channels[0] == lane.channel for path in lane.paths)
            a_path_ends = any(path.channels[-1] == lane.channel for path in lane.paths)
            if a_path_starts:
                tails.append(self._tail(line, 0, here))
            if a_path_ends:
                tails.append(self._tail(line, 1, there))
            marks += self._direction_marks(line, a_path_starts, a_path_ends)
        lines = [*joints, *self.lines]
        dark = [line for line in lines if line.about.role == "dark"]
        others = [line for line in lines if line.about.role != "dark"]
        glow = [self._glow(line) for line in lines if line.about.role == "lit"]
        return [*tails, *glow, *dark, *others, *marks]  # from the bottom to the top

    def _lines_after(self, lane: Lane) -> list[Line[Lane]]:
        """The lines on which the paths of this lane go on from its far end."""
        next_channels = []
        for path in lane.paths:
            following = path.channels.index(lane.channel) + 1
            if following < len(path.channels) and path.channels[following] not in next_channels:
                next_channels.append(path.channels[following])
        lines = [self.line_of(channel, lane) for channel in next_channels]
        return [line for line in lines if line is not None]

    def keep_labels_off(self, placer: LabelPlacer) -> None:
        for line in self.lines:
            start, end = line.points
            aside = unit(line.span) * 1j * line.width
            for side in (0, 1, -1) if line.width > 4 else (0,):
                placer.discourage(start + side * aside, end + side * aside)

    def tag(self, placer: LabelPlacer) -> None:
        """Write each path's tag on it, or beside it where its lanes are too short for that."""
        tagged = [path for path in self._lane_map.paths if path.tag]
        dark = [path for path in tagged if path.role == "dark"]
        others = [path for path in tagged if path.role != "dark"]
        for path in [*others, *dark]:  # the first get the best places
            lines = [self.line_of(channel, path) for channel in path.channels]
            seen = self._seen(line for line in lines if line is not None)
            if path.repeats_tag:
                for line in seen:
                    self._tag(placer, path, [line])
            elif seen:
                self._tag(placer, path, seen)

    def label_channels(self, placer: LabelPlacer, use: ChannelUse, wavelengths: bool) -> None:
        """Count the backups on each shared channel; and name `wavelengths`, as far as there is room."""
        seen = self._seen(line for line in self.lines if self._pitch_of(line.about) >= LEAST_PITCH_FOR_LABELS)
        unnamed: set[DrawnPath] = set()
        if wavelengths:
            for line in seen:
                unnamed.update(path for path in line.about.paths if not path.tag)
        is_zoomed_in = not self._geometry.shows_every_node
        for index, line in enumerate(seen):
            lane = line.about
            places = deque(_PLACES)
            if lane.paths[0] in unnamed and self._may_name(lane, is_zoomed_in):
                label = channel_label(self._style, lane, use, f"λ{lane.wavelength}")
                places.rotate(-index)  # so that the labels of neighbouring lanes do not all try the middle
            elif lane.role == "backup" and len(use.backups_on[lane.channel]) > 1:
                label = channel_label(self._style, lane, use, "")
            else:
                continue
            label.appears = line.appears
            if abs(line.span) <= 1.5 * label.size.real:
                continue
            is_placed = placer.place(label, map(line.at, places), off_lines=not is_zoomed_in)
            if is_placed and not is_zoomed_in:  # one name is enough while the whole path is in sight
                unnamed.discard(lane.paths[0])

    def _pitch_of(self, lane: Lane) -> float:
        link, _ = lane.fibre
        return self._pitches[link]

    def _may_name(self, lane: Lane, is_zoomed_in: bool) -> bool:
        has_room = is_zoomed_in or self._pitch_of(lane) >= _LEAST_PITCH_FOR_NAMES * self._style.scale
        return lane.role == "lit" or (has_room and lane.role in ("primary", "backup"))

    def _seen(self, lines: Iterable[Line[Lane]]) -> list[Line[Lane]]:
        """The parts of `lines` that are in view, longest first."""
        parts = ((line, self._geometry.viewport.part_inside(*line.points)) for line in lines)
        seen = [replace(line, points=part) for line, part in parts if part]
        return sorted(seen, key=lambda line: -round(abs(line.span)))

    def _in_sight(self, fibre: Fibre) -> bool:
        link, _ = fibre
        axis = self._geometry.axes[link]
        viewport = self._geometry.viewport
        reach = abs(viewport.size) * 0.9 + self._widths[fibre]  # a pan uncovers more before the next layout
        return distance_to_segment(viewport.centre, axis.a, axis.b) < reach

    def _lay(self, fibre: Fibre) -> None:
        link, node = fibre
        axis, pitch = self._geometry.axes[link], self._pitches[link]
        origin, direction = axis.leaving(node)
        start = origin + direction * self._setbacks[link, node]
        end = origin + direction * (axis.length - self._setbacks[link, axis.link.other_end(node)])
        innermost = self._widths[fibre] - self._lane_map.count(fibre) * pitch
        for index, lane in enumerate(self._lane_map.lanes(fibre)):
            aside = direction * 1j * (innermost + (index + 0.5) * pitch)
            width = min(pitch * 0.66, 1.1 + pitch * 0.38)
            line = lane_line(self._style, lane, start + aside, end + aside, width)
            self._lines[lane.channel, lane.role] = line

    def _glow(self, line: Line[Lane]) -> Line:
        width = min(self._pitch_of(line.about), line.width * 2.2)
        return replace(line, colour=self._style.tint(line.colour, 0.36), width=width, dash=0, kind="")

    def _tail(self, line: Line[Lane], end: int, node: Point) -> Line:
        """A thin curve from the first or last lane of a path to its node, where the light is added or dropped."""
        point = line.points[end]
        bend = point + unit(point - line.points[1 - end]) * abs(node - point) * 0.35
        appears = _at_once(line.appears[end]) if line.appears else None
        return Line((point, bend, node), line.colour, max(line.width * 0.36, 1), appears=appears)

    def _direction_marks(self, line: Line[Lane], starts: bool, ends: bool) -> Iterator[Shape]:
        """A dot where a path starts, and an arrowhead where it ends or, on a long lane, on the way."""
        start, end = line.points
        lane = line.about
        direction = unit(end - start)
        width = min(self._pitch_of(lane) * 1.3, line.width * 2.8 + 2)
        early = late = None
        if line.appears:
            begins, finishes = line.appears
            early = _at_once(begins)
            late = _at_once(finishes)
        if starts:
            yield Disc(start, width * 0.36, line.colour, appears=early)
        if ends:
            tip = end + direction * width * 0.55
            yield Arrowhead(tip, direction, line.colour, width * 1.25, width, kind="end", about=lane, appears=late)
        elif abs(line.span) > 8 * width:
            yield Arrowhead(line.at(0.62), direction, line.colour, width * 1.25, width, about=lane, appears=late)

    def _tag_label(self, path: DrawnPath, colour: str) -> Label:
        """Filled for a path that stands out, and only framed for the others."""
        size = NORMAL if len(path.tag) <= 24 and not path.thin else SMALL
        if _is_minor(path) or path.role in ("dark", "blocked", "broken"):
            label = self._style.note(path.tag, colour, size, kind="tag", about=path)
        else:
            label = self._style.pill(path.tag, colour, size, kind="tag", about=path)
        if path.role == "lit":
            label.appears = (0.9, 1)
        if len(path.tag) == 1:
            label.corner = 1  # a round one would look like a node
        return label

    def _tag(self, placer: LabelPlacer, path: DrawnPath, lines: list[Line[Lane]]) -> None:
        colour = lines[0].colour
        label = self._tag_label(path, colour)
        lines = [line for line in lines if line.colour == colour]  # past a converter, it would point at another colour
        own = [line for line in lines if len(line.about.paths) == 1] or lines  # a shared lane is no one's
        long_enough = [line for line in own if abs(line.span) > 1.6 * label.size.real]
        on_lane = [line.at(along) for line in long_enough for along in _PLACES]
        if len(path.tag) <= LONGEST_TAG_ON_A_LANE and placer.place(label, on_lane, off_lines=True):
            return
        if _is_minor(path):  # leaders among so many would make a tangle
            return
        anchors = self._places_beside(label, own)
        if placer.lead(label, anchors, colour, clear_of_lines=True):
            return
        if placer.place(label, on_lane, off_lines=True):
            return
        if not placer.lead(label, anchors, colour):
            placer.call_out(label, own[0].at(_PLACES[0]), 0, colour)

    def _places_beside(self, label: Label, lines: list[Line[Lane]]) -> dict[Point, Point]:
        """Centres for a label, nearest first, each with the point on a line where its leader would start."""
        anchors = {}
        for distance, side, line, along in product(_DISTANCES, (1, -1), lines, _PLACES[:3]):
            anchor = line.at(along)
            outward = unit(line.span) * 1j * side
            anchors[beside(label, anchor, outward, distance * self._style.scale)] = anchor
        return anchors


def _at_once(moment: float) -> tuple[float, float]:
    """The part of the animation in which a shape appears that does not grow."""
    return moment - 1e-3, moment


def _is_minor(path: DrawnPath) -> bool:
    """A backup among paths that are all tagged on every link."""
    return path.repeats_tag and path.role == "backup"


def _joints(before: Line[Lane], after: Line[Lane], node: Point) -> list[Line[Lane]]:
    """The curve from one lane to the next, in two colours at a converter. Round a sharp corner it reaches in towards
    the node, so that it is seen to pass through it."""
    _, leave = before.points
    arrive, _ = after.points
    turn = abs(unit(before.span) - unit(after.span)) / 2  # from 0 for straight on to 1 for straight back

    def control(end: Point, onward: Point) -> Point:
        pull = abs(arrive - leave) * 0.4 * (1 - turn) + abs(node - end) * (0.95 * turn + 0.3 * turn**12)
        return end + unit(unit(onward) + unit(node - end) * turn**2) * pull

    points = leave, control(leave, before.span), control(arrive, -after.span), arrive
    appears = _at_once(after.appears[0]) if after.appears else None
    joint = replace(before, points=points, width=min(before.width, after.width), kind="joint", appears=appears)
    if after.colour == before.colour:
        return [joint]
    first, second = joint.halves()
    return [replace(joint, points=first), replace(joint, points=second, colour=after.colour, about=after.about)]
