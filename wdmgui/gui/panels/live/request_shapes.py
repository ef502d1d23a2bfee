"""One request on the map: the routes that it tried, over a faint picture of the lightpaths that are up."""

from itertools import product

from wdmgui.gui.drawing.label_placer import LabelPlacer, beside
from wdmgui.gui.drawing.shapes import Arrowhead, Label, Line, Point, Rect, Shape, unit
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.panels.live.captions import free_text, refusal_text
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.model import Fibre
from wdmgui.simulation.outcome import CONTINUITY, NO_BACKUP, NO_TRANSCEIVER, Attempt, Outcome

_VEIL_OPACITY = 0.88
_MOST_OTHER_ROUTES = 3
_THICK = 5.0
_THIN = 2.0
_LANE_PITCH = 7.0
_DASH = 6.0
_LEADER_LENGTHS = (10, 22, 40)
_SHARES_ALONG_A_LINE = (0.5, 0.35, 0.65, 0.2, 0.8)


def add_request(scene: Scene, outcome: Outcome) -> None:
    """The nodes and their names stay in front. All else in the scene fades, and can no longer be clicked."""
    in_front = [shape for shape in scene.shapes if shape.kind in ("node", "name")]
    behind = [shape for shape in scene.shapes if shape.kind not in ("node", "name") and not _has_text(shape)]
    geometry = scene.geometry
    viewport = geometry.viewport
    veil = Label(
        "", viewport.size + 20 + 20j, fill=geometry.theme.canvas, centre=viewport.centre, opacity=_VEIL_OPACITY
    )
    links = [line for axis in geometry.axes.values() for line in axis.lines(geometry.theme.line, 1.2 * geometry.scale)]
    drawing = _RequestDrawing(scene, outcome)
    drawing.draw()
    scene.shapes = [*behind, veil, *links, *drawing.lines, *in_front, *drawing.placer.leaders, *drawing.placer.labels]
    scene.pickable = []


def trace_request(scene: Scene, outcome: Outcome) -> None:
    """Only its route, over all the lightpaths and under the nodes: in its wavelength's colour, or red if blocked."""
    if outcome.lightpath and scene.form == "lanes":
        return  # it has a lane of its own, and would be seen twice
    drawing = _RequestDrawing(scene, outcome)
    drawing.route(outcome.deciding, scene.geometry.theme.danger, _THICK)
    under_nodes = next(place for place, shape in enumerate(scene.shapes) if shape.kind == "node")
    scene.shapes[under_nodes:under_nodes] = drawing.lines


def _has_text(shape: Shape) -> bool:
    return isinstance(shape, Label) and bool(shape.text)


class _RequestDrawing:
    """The deciding route is thick, its backup dashed, and the other routes that were refused are thin and grey."""

    def __init__(self, scene: Scene, outcome: Outcome) -> None:
        self._geometry = geometry = scene.geometry
        self._style = geometry.style
        self._theme = geometry.theme
        self._outcome = outcome
        self._lanes_used: dict[Fibre, int] = {}
        self._marked_full: set[Fibre] = set()
        self.lines: list[Shape] = []
        self.placer = LabelPlacer(geometry.viewport)
        for point in geometry.points.values():
            self.placer.block(Rect.around(point, (2 * geometry.radius + 4) * (1 + 1j)))
        for name in scene.of("name"):
            if isinstance(name, Label):
                self.placer.block(name.rect)

    def draw(self) -> None:
        outcome = self._outcome
        deciding = outcome.deciding
        colour = self._theme.good if outcome.reason == NO_BACKUP else self._theme.warning
        lines = self.route(deciding, colour, _THICK)
        backups = [backup for backup in deciding.backups if backup.wavelengths or outcome.reason]
        backup_lines = [self.route(backup, self._theme.warning, _THIN + 1, _DASH) for backup in backups]
        others = [(number, each) for number, each in enumerate(outcome.attempts, 1) if each is not deciding]
        if outcome.reason == NO_BACKUP:
            others = []
        others = others[:_MOST_OTHER_ROUTES]
        other_lines = [self.route(attempt, self._theme.muted, _THIN) for _, attempt in others]

        self._mark_ends()
        self._label_deciding(deciding, lines)
        for backup, own_lines in zip(backups, backup_lines, strict=True):
            if backup.wavelengths:
                self._label_wavelengths(backup, own_lines, "backup ")
            else:
                self._label_refusal("backup", backup, own_lines)
        for (number, attempt), own_lines in zip(others, other_lines, strict=True):
            self._label_refusal(f"route {number}", attempt, own_lines)

    def route(self, attempt: Attempt, colour: str, width: float, dash: float = 0.0) -> list[Line]:
        """A line for each fibre, on the traveller's right: in its wavelength's colour if taken, and red if full."""
        scale = self._geometry.scale
        lines: list[Line] = []
        for place, state in enumerate(attempt.fibres):
            lane = self._lanes_used.get(state.fibre, 0)
            self._lanes_used[state.fibre] = lane + 1
            link, from_node = state.fibre
            axis = self._geometry.axes[link]
            start, way = axis.leaving(from_node)
            sideways = way * 1j
            start += sideways * lane * _LANE_PITCH * scale
            own_colour = colour if state.open else self._theme.danger
            if attempt.wavelengths:
                own_colour = self._style.wavelength(attempt.wavelengths[place])
            tip = start + way * (axis.length - self._geometry.radius - 2)
            head = (width + 7) * scale
            line: Line = Line((start, tip - way * head * 0.8), own_colour, width * scale, dash * scale)
            lines.append(line)
            self.lines += [line, Arrowhead(tip, way, own_colour, head, head)]
            self.placer.discourage(start, tip)
        return lines

    def _mark_ends(self) -> None:
        geometry = self._geometry
        colour = self._theme.danger if self._outcome.reason == NO_TRANSCEIVER else self._theme.text
        self.lines += [
            geometry.ring(node, 3 * geometry.scale, colour, 2 * geometry.scale) for node in self._outcome.pair
        ]
        if self._outcome.reason == NO_TRANSCEIVER:
            attempt = self._outcome.deciding
            idle = (("idle transmitters", attempt.transmitters), ("idle receivers", attempt.receivers))
            for node, (kind, wavelengths) in zip(self._outcome.pair, idle, strict=True):
                label = self._style.note(f"{kind}: {free_text(wavelengths) or 'none'}", colour, NORMAL)
                self.placer.call_out(label, geometry.points[node], geometry.radius, colour)

    def _label_deciding(self, attempt: Attempt, lines: list[Line]) -> None:
        if attempt.wavelengths:
            self._label_wavelengths(attempt, lines, "")
        elif attempt.reason == CONTINUITY:
            for state, line in zip(attempt.fibres, lines, strict=True):
                self._put(self._style.note(f"free: {free_text(state.open)}", self._theme.warning, NORMAL), [line])
        elif attempt.reason == NO_BACKUP:
            self._put(self._style.note("room for the primary", self._theme.good, NORMAL), lines)
        else:
            self._mark_full_fibres(attempt, lines)

    def _label_wavelengths(self, attempt: Attempt, lines: list[Line], role: str) -> None:
        for k in dict.fromkeys(attempt.wavelengths):
            on_k = [line for line, own in zip(lines, attempt.wavelengths, strict=True) if own == k]
            self._put(self._style.pill(f"{role}λ{k}", self._style.wavelength(k)), on_k)

    def _label_refusal(self, name: str, attempt: Attempt, lines: list[Line]) -> None:
        if attempt.full_fibres:
            self._mark_full_fibres(attempt, lines)
            return
        alone = [line for line, state in zip(lines, attempt.fibres, strict=True) if self._lanes_used[state.fibre] == 1]
        label = self._style.note(f"{name}: {refusal_text(attempt)}", self._theme.muted)
        # The grid beside the map says the same, so this label is left out where it would cover a route.
        self.placer.lead(label, self._places_beside(label, alone or lines), self._theme.text, clear_of_lines=True)

    def _mark_full_fibres(self, attempt: Attempt, lines: list[Line]) -> None:
        for state, line in zip(attempt.fibres, lines, strict=True):
            if not state.open and state.fibre not in self._marked_full:
                self._marked_full.add(state.fibre)
                self._put(self._style.pill("full", self._theme.danger), [line])

    def _put(self, label: Label, lines: list[Line]) -> None:
        """Clear of every route if that can be done, and with a leader, so that it is plain which line is meant."""
        places = self._places_beside(label, lines)
        colour = self._theme.text
        if self.placer.lead(label, places, colour, clear_of_lines=True):
            return
        if not self.placer.lead(label, places, colour):
            self.placer.call_out(label, lines[0].at(0.5), 3, colour)

    def _places_beside(self, label: Label, lines: list[Line]) -> dict[Point, Point]:
        """Centres for the label, the nearest first, each with the point of a line at which its leader starts."""
        longest_first = sorted(lines, key=lambda line: -abs(line.span))
        places = {}
        for length, line, share in product(_LEADER_LENGTHS, longest_first, _SHARES_ALONG_A_LINE):
            anchor = line.at(share)
            across = unit(line.span) * 1j
            for side in (across, -across):
                places[beside(label, anchor, side, length * self._geometry.scale)] = anchor
        return places
