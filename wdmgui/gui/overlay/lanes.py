"""Paths as parallel lanes. Each fibre keeps to the right of its link, and paths curve from lane to lane at nodes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import median

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.gui.canvas.look import NORMAL, SMALL, Look
from wdmgui.gui.canvas.placer import Placer, beside
from wdmgui.gui.canvas.plan import Plan
from wdmgui.gui.canvas.shapes import Arrowhead, Disc, Label, Line, Point, Shape, clamp, unit
from wdmgui.gui.overlay.room import room_beside, setbacks
from wdmgui.gui.overlay.strands import BACKUP_STYLES, Lane, Strand, Wiring
from wdmgui.network.model import Fibre

GAP = 3.0
"""Between a link's centre line and its first lanes, so that the link itself can be clicked."""
_TIGHTEST, _LOOSEST, _LOOSEST_IN_FOCUS = 3.4, 10.0, 10.0
_LEAST_PITCH_FOR_LABELS = 5.5
_MOST_MUST_FIT = 0.7
_WEIGHTS = {"dark": 0.6, "lost": 0.7, "blocked": 0.7, "sharer": 0.36}
_PLACES = (0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6)


def overview_pitches(plan: Plan, wiring: Wiring) -> dict[str, float]:
    """The spacing of lanes on each link that has room for them."""
    tightest = _TIGHTEST * plan.look.scale**0.5
    possible = _possible_pitches(plan, wiring, GAP)
    fitting = {link: pitch for link, pitch in possible.items() if pitch >= tightest}
    # A few open links among many bars look like a fault, unless the user has zoomed in on them.
    if not fitting or (len(fitting) < _MOST_MUST_FIT * len(possible) and plan.shows_every_node):
        return {}
    if len(fitting) >= _MOST_MUST_FIT * len(possible):
        fitting = {link: max(pitch, tightest) for link, pitch in possible.items() if pitch >= 0.6 * tightest}
    usual = min(median(fitting.values()), _LOOSEST * plan.look.scale)
    return {link: min(pitch, usual) for link, pitch in fitting.items()}


def focus_pitches(plan: Plan, wiring: Wiring, gap: float) -> dict[str, float]:
    """As above, but what is in focus may crowd its dimmed neighbours, and is opened everywhere or nowhere."""
    scale = plan.look.scale
    counts = {link: _fullest(plan, wiring, link) for link in wiring.links}
    allowance = clamp(0.3 * plan.typical_length, 14 * scale, 200)
    prominent = Wiring(strand for strand in wiring.strands if strand.style != "sharer")
    if any(_fullest(plan, prominent, link) * 2.4 > allowance and counts[link] > 8 for link in prominent.links):
        return {}
    least = {link: clamp(min(allowance, 16 * scale) / count, 2.6, 7 * scale) for link, count in counts.items()}
    pitches = {link: max(pitch, least[link]) for link, pitch in _possible_pitches(plan, wiring, gap).items()}
    usual = min(median(pitches.values() or [0]), _LOOSEST_IN_FOCUS * scale, max(plan.radius * 1.5, 6))
    return {link: min(pitch, usual) for link, pitch in pitches.items()}


def _possible_pitches(plan: Plan, wiring: Wiring, gap: float) -> dict[str, float]:
    room = room_beside(plan, wiring.links)
    return {link: (room[link] - gap) / _fullest(plan, wiring, link) for link in wiring.links}


def _fullest(plan: Plan, wiring: Wiring, link: str) -> int:
    return max(map(wiring.count, plan.spines[link].link.fibres))


def colour_of(look: Look, style: str, wavelength: int) -> str:
    theme = look.theme
    if style == "route":  # routes have no wavelength yet, so they borrow none of the wavelengths' colours
        return (theme.text, theme.accent, theme.muted)[(wavelength - 1) % 3]
    if style == "sharer":
        return look.tint(look.wavelength(wavelength), 0.6)
    fixed = {"dark": look.tint(theme.muted, 0.75), "lost": theme.danger, "blocked": theme.danger}
    return fixed.get(style) or look.wavelength(wavelength)


def lane_line(look: Look, lane: Lane, start: Point, end: Point, width: float) -> Line:
    width = round(max(width * _WEIGHTS.get(lane.style, 1), 1.2), 1)
    dash = 0 if lane.style not in BACKUP_STYLES else 3 + width * (2.6 if lane.style == "lit" else 1.4)
    line = Line((start, end), colour_of(look, lane.style, lane.wavelength), width, dash, kind="lane", about=lane)
    if lane.style == "lit":
        channels = lane.strands[0].channels
        step = channels.index(lane.channel)
        line.lights = step / len(channels), (step + 1) / len(channels)
    return line


def channel_label(look: Look, lane: Lane, use: ChannelUse, text: str) -> Label:
    """`text`, followed by how many backups share the lane's channel."""
    sharing = len(use.backups_on[lane.channel]) if lane.style == "backup" else 1
    text = f"{text} ×{sharing}".strip() if sharing > 1 else text
    colour = colour_of(look, lane.style, lane.wavelength)
    make = look.note if lane.style == "backup" else look.pill
    return make(text, colour, SMALL, kind="channel", about=lane)


class Lanes:
    """The lanes of the links that have a pitch."""

    def __init__(self, plan: Plan, wiring: Wiring, pitches: Mapping[str, float], gap: float = GAP) -> None:
        self._plan, self._look, self._wiring, self._pitches = plan, plan.look, wiring, pitches
        fibres = [fibre for link in pitches for fibre in plan.spines[link].link.fibres]
        self._widths = {fibre: gap + wiring.count(fibre) * pitches[fibre[0]] for fibre in fibres}
        self._setbacks = setbacks(plan, self._widths)
        self._lines: dict[tuple[Channel, str], Line] = {}
        for fibre in fibres:
            if self._in_sight(fibre):
                self._lay(fibre, gap)
        self.lines = list(self._lines.values())

    def line_of(self, channel: Channel, style: str) -> Line | None:
        return self._lines.get((channel, style))

    def casings(self) -> Iterator[Shape]:
        """A pale cable round each link's lanes, which tells one link's from the next's."""
        plan, colour = self._plan, self._look.tint(self._look.theme.line, 0.26)
        hubs: dict[str, float] = {}
        for link in self._pitches:
            spine = plan.spines[link]
            half = max(self._widths[fibre] for fibre in spine.link.fibres) + 1
            yield from spine.lines(colour, 2 * half, "casing")
            for node in (spine.link.a, spine.link.b):
                hubs[node] = max(hubs.get(node, 0), half)
        for node, radius in hubs.items():
            yield Disc(plan.points[node], radius, colour, kind="casing")

    def shapes(self) -> list[Shape]:
        joints: list[Line] = []
        marks: list[Shape] = []
        for line in self.lines:
            lane = line.about
            steps = [(strand.channels, strand.channels.index(lane.channel)) for strand in lane.strands]
            onward = dict.fromkeys(channels[step + 1] for channels, step in steps if step + 1 < len(channels))
            joints += [_joint(line, after) for channel in onward if (after := self.line_of(channel, lane.style))]
            if lane.style != "sharer":
                starts, ends = any(step == 0 for _, step in steps), any(step + 1 == len(c) for c, step in steps)
                marks += self._direction_marks(line, starts, ends)
        lines = sorted([*joints, *self.lines], key=lambda line: line.about.style != "sharer")
        glow = [_glow(self._look, line, self._pitches) for line in lines if line.about.style == "lit"]
        return [*glow, *lines, *marks]

    def keep_labels_off(self, placer: Placer) -> None:
        for line in self.lines:
            placer.discourage(*line.points)

    def tag(self, placer: Placer) -> None:
        """Write each strand's tag on it, or beside it where its lanes are too short for that."""
        for strand in sorted(self._wiring.strands, key=lambda strand: strand.style in ("dark", "sharer")):
            lines = [line for channel in strand.channels if (line := self.line_of(channel, strand.style))]
            if strand.tag and lines:
                self._tag(placer, strand, sorted(lines, key=_length, reverse=True))

    def label_channels(self, placer: Placer, use: ChannelUse, wavelengths: bool) -> None:
        """Count the backups on each shared channel; and name `wavelengths`, as far as there is room."""
        roomy = [line for line in self.lines if self._pitches[line.about.fibre[0]] >= _LEAST_PITCH_FOR_LABELS]
        for index, line in enumerate(roomy):
            lane = line.about
            named = wavelengths and lane.style in ("primary", "backup", "lit") and not lane.strands[0].tag
            shared = lane.style == "backup" and len(use.backups_on[lane.channel]) > 1
            if named or shared:
                label = channel_label(self._look, lane, use, f"λ{lane.wavelength}" if named else "")
                label.lights = line.lights
                if _length(line) > 1.5 * label.size.real:
                    turn = index % 3 if named else 0
                    placer.place(label, map(line.at, (*_PLACES[turn:], *_PLACES[:turn])))

    def _in_sight(self, fibre: Fibre) -> bool:
        spine = self._plan.spines[fibre[0]]
        reach = abs(self._plan.view.size) * 1.5 + self._widths[fibre]  # a pan uncovers more before the next layout
        return Line((spine.a, spine.b), "", 0).distance_to(self._plan.view.centre) < reach

    def _lay(self, fibre: Fibre, gap: float) -> None:
        link, node = fibre
        spine, pitch = self._plan.spines[link], self._pitches[link]
        origin, direction = spine.leaving(node)
        start = origin + direction * self._setbacks[link, node]
        end = origin + direction * (spine.length - self._setbacks[link, spine.link.other_end(node)])
        for index, lane in enumerate(self._wiring.lanes(fibre)):
            aside = direction * 1j * (gap + (index + 0.5) * pitch)
            width = pitch * (0.62 if pitch < 6 else 0.5)
            self._lines[lane.channel, lane.style] = lane_line(self._look, lane, start + aside, end + aside, width)

    def _direction_marks(self, line: Line, starts: bool, ends: bool) -> Iterator[Shape]:
        """A dot where a path starts, and an arrowhead where it ends or, on a long lane, on the way."""
        start, end = line.points
        lane, direction = line.about, unit(end - start)
        width = min(self._pitches[lane.fibre[0]] * 1.3, line.width * 2.8 + 2)
        early, late = ((t - 1e-3, t) for t in line.lights) if line.lights else (None, None)
        if starts:
            yield Disc(start, width * 0.36, line.colour, kind="start", about=lane, lights=early)
        if ends or _length(line) > 8 * width:
            tip = end + direction * width * 0.55 if ends else line.at(0.62)
            kind = "end" if ends else "direction"
            yield Arrowhead(tip, direction, line.colour, width * 1.25, width, kind=kind, about=lane, lights=late)

    def _tag(self, placer: Placer, strand: Strand, lines: list[Line]) -> None:
        look, colour = self._look, lines[0].colour
        faint = strand.style in ("dark", "sharer", "blocked")
        label = look.note(strand.tag, colour) if faint else look.pill(strand.tag, colour, NORMAL)
        label.kind, label.about, label.lights = "tag", strand, (0.9, 1) if strand.style == "lit" else None
        wide = label.size.real
        on_lane = [line.at(t) for line in lines if _length(line) > 1.6 * wide for t in _PLACES]
        if placer.place(label, on_lane):
            return
        spots = [(line.at(t), unit(line.points[1] - line.points[0]) * 1j) for line in lines for t in _PLACES[:3]]
        for away in (6, 22, 44, 70)[: 1 if faint else None]:
            centres = {beside(label, at, right * side, away): at for side in (1, -1) for at, right in spots}
            if placer.place(label, centres, off_lines=True):
                placer.leaders.append(Line((centres[label.centre], label.centre), colour, 1.2, lights=label.lights))
                return


def _length(line: Line) -> float:
    return abs(line.points[-1] - line.points[0])


def _joint(before: Line, after: Line) -> Line:
    (a, leave), (arrive, b) = before.points, after.points
    pull = abs(arrive - leave) * 0.42
    points = leave, leave + unit(leave - a) * pull, arrive - unit(b - arrive) * pull, arrive
    lights = after.lights and (after.lights[0] - 1e-3, after.lights[0])
    return replace(before, points=points, width=min(before.width, after.width), kind="joint", lights=lights)


def _glow(look: Look, line: Line, pitches: Mapping[str, float]) -> Line:
    width = min(pitches[line.about.fibre[0]], line.width * 2.2)
    return replace(line, colour=look.tint(line.colour, 0.36), width=width, dash=0, kind="glow")
