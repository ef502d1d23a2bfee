"""The physical view of lightpaths that are no design yet: pins, the rules they break, and a path being drawn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.design.outage import dark_fibres
from wdmgui.design.violations import Violation
from wdmgui.design.wording import ends_label, ends_text
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.shapes import Disc, Line, Point, Rect, clamp
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.scenes.maps import arrows
from wdmgui.gui.scenes.maps.network_shapes import link_halos
from wdmgui.gui.scenes.maps.physical import PhysicalMap
from wdmgui.gui.scenes.paths.drawn_paths import ROLE_NAMES, DrawnPath, Lane, Role
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import channel_label
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.model import Fibre, fibres_along
from wdmgui.network.pins import PinnedPath
from wdmgui.network.traffic import Pair

_MOST_IN_LANES, _MOST_TAGGED = 12, 6
_MOST_DEMANDS = 8
_MOST_MARKED = 20
_MOST_WORDED = 2


class HandMap(PhysicalMap):
    """All the lightpaths while they are few; of many, those that are selected or break a rule."""

    def __init__(self, state: RenderState, unsolved_pins: UnsolvedPins, camera: Camera) -> None:
        self._unsolved_pins = unsolved_pins
        self._path_in_progress = state.path_in_progress
        self._marked = _violations_to_mark(state, unsolved_pins)
        state = replace(state, solved=None, outage=None, pointed_lightpaths=frozenset())
        super().__init__("physical", state, camera, _focus(state, unsolved_pins, self._marked))

    def compose(self) -> Scene:
        scene = super().compose()
        geometry = self.geometry
        theme = self.theme
        for line in scene.links:  # they are what is drawn on, so they are not dimmed
            line.colour = self.style.tint(theme.muted, 0.5)
        faulty = {link for violation in self._marked for link in violation.links}
        halos = link_halos(geometry, sorted(faulty), theme.danger, "violation", 2.2)
        if self._path_in_progress and self._path_in_progress.primary:
            halos += link_halos(
                geometry, sorted(self._path_in_progress.guide.usable_links()), theme.good, "usable", 1.6
            )
            scene.key.add("usable")
        elif not (self._path_in_progress or self.state.selection.violation):
            chosen = (line for line in self._lanes if line.about.lightpaths & self.state.selection.lightpaths)
            pale = self.style.tint(theme.accent, 0.35)
            halos += [Line(line.points, pale, line.width + 12 * self.style.scale, kind="selected") for line in chosen]
        scene.shapes[:0] = halos  # first, so that they lie under everything else
        return scene

    def add_demands(self) -> list[Line[Pair]]:
        """What is left to draw: the demands that nothing carries yet, and pins that state no path."""
        pairs = [(pin.source, pin.target) for pin in self._unsolved_pins.pins.values() if not pin.paths]
        if not (self._marked or self.state.cuts or self.state.selection.lightpaths or self._path_in_progress):
            pairs += [pair for pair in self._unsolved_pins.assessment.stranded if pair not in pairs]
        lines = arrows.demand_arrows(self.geometry, pairs) if len(pairs) <= _MOST_DEMANDS else []
        for line in lines:
            line.colour = self.theme.muted
            line.width = 1.6 * self.style.scale
            line.dash = 2.5
        self.scene.shapes += arrows.with_heads(lines)
        self.scene.key |= {"stranded"} if lines else set()
        return lines

    def add_nodes(self, focus: Focus) -> None:
        super().add_nodes(focus)
        for index, violation in enumerate(self._marked):
            self._mark(violation, worded=index < _MOST_WORDED)
        if path_in_progress := self._path_in_progress:
            self.scene.shapes.append(
                self.geometry.ring(path_in_progress.head, 4, self.theme.accent, 3 * self.style.scale)
            )
            if (path_in_progress.links or path_in_progress.primary) and not path_in_progress.trapped:
                text = "lead the backup here" if path_in_progress.primary else "click again to end here"
                label = self.style.note(text, self.theme.accent, NORMAL)
                point = self.geometry.points[path_in_progress.target]
                self.placer.call_out(label, point, self.geometry.radius + 4, self.theme.accent)

    def add_labels(self) -> None:
        use = self._unsolved_pins.use
        for line in self._lanes:
            if line.about.role == "backup" and len(use.backups_on.get(line.about.channel, ())) > 1:
                label = channel_label(self.style, line.about, use, "")
                if self.placer.place(label, map(line.at, (0.5, 0.3, 0.7))):
                    self.scene.key.add("shared")
        super().add_labels()

    @property
    def _lanes(self) -> list[Line[Lane]]:
        return [line for line in self.scene.shapes if isinstance(line, Line) and line.kind == "lane"]

    def _mark(self, violation: Violation, worded: bool) -> None:
        """A ring round each channel or node at fault, or else on the link."""
        geometry, danger = self.geometry, self.theme.danger
        radius = clamp(geometry.radius, 7, 12 * geometry.scale)
        points: list[Point] = []
        for channel in violation.channels:
            middles = [line.at(0.5) for line in self._lanes if line.about.channel == channel]
            points.append(sum(middles) / len(middles) if middles else geometry.axes[channel[0][0]].at(0.5))
        if violation.node:
            points = [geometry.points[violation.node]]
            radius = geometry.radius + 6
        elif violation.failure and not points and not self.state.cuts:
            points = [geometry.axes[link].at(0.5) for link in violation.links[:1]]
        for point in points:
            self.scene.shapes.append(
                Disc(point, radius, None, danger, 2.5 * geometry.scale, kind="violation", about=violation)
            )
            self.placer.block(Rect.around(point, (2 + 2j) * radius))
        if points and worded:
            self.placer.call_out(self.style.pill(_short_text(violation), danger, NORMAL), points[0], radius, danger)


def _violations_to_mark(state: RenderState, unsolved_pins: UnsolvedPins) -> list[Violation]:
    if path := state.path_in_progress:
        return [path.violation] if path.violation else []
    if state.selection.violation:
        return [state.selection.violation]
    most = _MOST_MARKED if len(unsolved_pins.pins) <= _MOST_IN_LANES else 1
    return list(unsolved_pins.broken[:most])


def _short_text(violation: Violation) -> str:
    if violation.channels:
        return f"both need λ{violation.channels[0][1]}"
    texts = {2: "one failure loses it", 5: "too few transceivers", 6: "too few transceivers", 9: "too many lightpaths"}
    return texts.get(violation.rule or 0, "not allowed here")


def _pins_to_draw(
    state: RenderState, pins: UnsolvedPins, marked: Sequence[Violation], dark: frozenset[Fibre]
) -> list[int]:
    ids = list(pins.pins)
    selected = [i for i in ids if i in state.selection.lightpaths]
    if path := state.path_in_progress:
        if len(ids) > _MOST_IN_LANES:
            return []
        replaced = path.replaces if path.primary else None
        standing = {pin for number, pin in enumerate(path.network.pinned, 1) if number != replaced}
        return [i for i in ids if pins.network.pinned[pins.numbers[i] - 1] in standing]
    if state.selection.violation:
        return selected
    if len(ids) <= _MOST_IN_LANES:
        return ids
    at_fault = {i for violation in marked for i in violation.lightpaths}
    if selected:
        return selected
    if hit := pins.use.primaries_hit(dark):
        return sorted(hit)
    if at_fault:
        return sorted(at_fault)
    return ids


def _focus(state: RenderState, unsolved_pins: UnsolvedPins, marked: Sequence[Violation]) -> Focus:
    path_in_progress = state.path_in_progress
    dark = dark_fibres(state.cuts)
    ids = _pins_to_draw(state, unsolved_pins, marked, dark)
    focus = Focus(form="lanes" if len(ids) <= _MOST_IN_LANES else "ribbons")
    for i in ids:
        is_tagged = (len(ids) <= _MOST_TAGGED or i in state.selection.lightpaths) and not path_in_progress
        for path in _pin_paths(unsolved_pins, i, dark):
            focus.paths.append(path if is_tagged else path._replace(tag=""))
    if path_in_progress:
        focus.paths += _drawn_paths(path_in_progress)
        focus.ends = [path_in_progress.source]
        if path_in_progress.primary:
            focus.ends.append(path_in_progress.target)
    return focus


def _pin_paths(unsolved_pins: UnsolvedPins, i: int, dark: frozenset[Fibre]) -> Iterator[DrawnPath]:
    """In the roles that the cuts give them. Backups that clash are both drawn lit, which is the fault to be seen."""
    pin = unsolved_pins.pins[i]
    use = unsolved_pins.use
    name = unsolved_pins.names[i].replace(ends_text(pin), ends_label(pin))
    is_hit = not dark.isdisjoint(use.primary_route.get(i, ()))
    backup_is_whole = i in use.backup_route and dark.isdisjoint(use.backup_route[i])
    roles: dict[str, Role] = {"primary": "primary", "backup": "backup"}
    if is_hit:
        roles = {"primary": "dark" if backup_is_whole else "lost", "backup": "lit"}
    if not backup_is_whole:
        roles["backup"] = "broken"
    for role, path in pin.paths.items():
        drawn = _drawn(i, roles[role], fibres_along(unsolved_pins.network, pin.source, path.links), path)
        wavelength = drawn.wavelengths_text if path.wavelength else "any λ"
        if roles[role] == "primary":
            yield drawn._replace(tag=f"{name} {wavelength}")
        else:
            yield drawn._replace(tag=f"{name} {ROLE_NAMES.get(roles[role], role)} {wavelength}")


def _drawn_paths(path_in_progress: PathInProgress) -> Iterator[DrawnPath]:
    for role, path in path_in_progress.paths.items():
        fibres = fibres_along(path_in_progress.network, path_in_progress.source, path.links)
        drawn = _drawn(None, "primary" if role == "primary" else "backup", fibres, path)
        yield drawn._replace(tag=f"{role} {drawn.wavelengths_text}")


def _drawn(i: int | None, role: Role, fibres: Sequence[Fibre], path: PinnedPath) -> DrawnPath:
    if not path.wavelength:
        return DrawnPath(i, "route", tuple((fibre, 1) for fibre in fibres))
    return DrawnPath(i, role, tuple(zip(fibres, path.link_wavelengths, strict=True)))
