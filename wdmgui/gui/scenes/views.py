"""Composes the two views, physical and logical, from the back to the front."""

from dataclasses import replace

from wdmgui.design.wording import amount_text, arrowed, lightpaths_text
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Line, Shape, clamp
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.scope import bottleneck_lightpaths
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes import arrows, bars, network_shapes
from wdmgui.gui.scenes.circle_layout import as_seen_in
from wdmgui.gui.scenes.cut_marks import bottleneck_bars, contention_marks, cross, cut_marks
from wdmgui.gui.scenes.drawn_paths import LaneMap, overview
from wdmgui.gui.scenes.focus import Focus, example, focus_of
from wdmgui.gui.scenes.lanes import GAP, LEAST_PITCH_FOR_LABELS, Lanes, focus_pitches, overview_pitches
from wdmgui.gui.scenes.link_detail import open_link
from wdmgui.gui.scenes.network_shapes import Marks, NodeDrawer, link_halos, link_lines, node_halos
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Pair

DIMMED = 0.11


def draw(view: str, state: RenderState, camera: Camera) -> Scene:
    """`view` is "physical" or "logical"."""
    return (_Physical if view == "physical" else _Logical)(view, state, camera).compose()


def prepare(solved: Solved) -> None:
    """Do the part of a design's first drawing that needs no screen. Any thread may call this."""
    example(solved, Filters())


def demand_marker(geometry: ScreenGeometry, state: RenderState) -> list[Shape]:
    """The selected demand while there is no design. It lies over the drawing, so typing traffic redraws nothing."""
    demand = state.selection.demand
    if not demand or state.solved or state.sketch:
        return []
    accent, amount, placer = geometry.theme.accent, state.network.traffic.get(demand, 0), LabelPlacer(geometry.viewport)
    line = arrows.arrow(geometry, demand, accent, arrows.widest_for(geometry, 1), "demand", demand)
    arrows.label_arrow(geometry, placer, line, f"{arrowed(demand)}: {quantity(amount)}", prominent=True)
    rings = [Disc(geometry.points[node], geometry.radii[node], None, accent, 3 * geometry.scale) for node in demand]
    return [*arrows.with_heads([line]), *rings, *placer.labels]


class _View:
    def __init__(self, view: str, state: RenderState, camera: Camera) -> None:
        self.state, self.style, self.theme = state, state.style, state.style.theme
        self.geometry = ScreenGeometry(as_seen_in(view, state.network), camera, state.style)
        self.scene, self.placer = Scene(self.geometry), LabelPlacer(camera.viewport)
        self.nodes = NodeDrawer(self.geometry, self.placer)
        self.focus = focus_of(state)
        self.solved = None if state.sketch else state.solved

    def add_demands(self) -> list[Line[Pair]]:
        lines = arrows.demand_arrows(self.geometry, self.state.sketch.demands if self.state.sketch else ())
        self.scene.shapes += arrows.with_heads(lines)
        if lines:
            self.scene.key.add("demand")
        return lines

    def add_nodes(self, focus: Focus) -> None:
        """Also name the nodes that matter most, ahead of all other labels."""
        geometry, theme, selected = self.geometry, self.theme, self.state.selection.nodes
        failed = [cut.name for cut in self.state.cuts if cut.kind == "node" and cut.name in geometry.points]
        colours = dict.fromkeys(focus.ends, theme.text) | dict.fromkeys(selected, theme.accent)
        self.scene.shapes += node_halos(geometry, focus.tight_nodes, theme.warning, "bottleneck")
        self.scene.shapes += node_halos(geometry, dict.fromkeys(focus.relays), theme.good, "relay")
        self.scene.key |= {"relay"} if focus.relays else set()
        self.scene.shapes += node_halos(geometry, selected, theme.accent, "selected")
        self.scene.shapes += self.nodes.shapes(colours | dict.fromkeys(failed, theme.danger))
        prominent = [*focus.ends, *failed, *focus.relays, *focus.tight_nodes]
        self.nodes.name(prominent if len(prominent) <= 16 else (), bold=True)
        self.nodes.name(sorted(selected))
        if geometry.radius >= 6:  # in a crowd, the labels of what is in focus go first
            self.nodes.name(geometry.points)

    def add_labels(self) -> None:
        self.scene.shapes += [*self.placer.leaders, *self.placer.labels]


class _Physical(_View):
    def compose(self) -> Scene:
        geometry, scene, placer, state = self.geometry, self.scene, self.placer, self.state
        marks = Marks(geometry)
        scene.links = link_lines(geometry, self.theme.line if self.solved or self.focus else self.theme.muted)
        for line in scene.links:
            placer.discourage(line.points[0], line.points[-1])
        lane_map = overview(self.solved, state.filters) if self.solved else LaneMap(())
        pitches = overview_pitches(geometry, lane_map)
        whole = Lanes(geometry, lane_map, pitches, GAP)
        closed = [link for link in lane_map.links if link not in pitches]
        scene.closed = set(closed)
        scene.cramped = {link for link in lane_map.links if pitches.get(link, 0) < LEAST_PITCH_FOR_LABELS}
        focus = self.focus or Focus()
        if self.solved and closed and not (pitches or self.focus or state.cuts or state.pointed_link):
            focus = example(self.solved, state.filters)
            scene.key.add("example")

        if self.focus:
            scene.shapes += [replace(line, opacity=DIMMED) for line in whole.lines]
        else:
            scene.shapes += whole.casings()
        scene.shapes += marks.under_links()
        scene.shapes += link_halos(geometry, state.selection.links, self.theme.accent, "selected")
        severed = {link for cut in state.cuts for link in cut.links}
        scene.shapes += link_halos(geometry, severed, self.theme.danger, "")
        scene.shapes += scene.links
        if not self.focus:
            scene.shapes += [*bars.usage_bars(geometry, lane_map, closed), *whole.shapes()]
            whole.keep_labels_off(placer)
            scene.key |= {line.about.role for line in whole.lines} | ({"bar"} if closed else set())
        lanes, ribbons = self._add_paths(focus)
        pointing = state.pointed_lightpaths and not (state.selection or state.outage)
        scene.pickable = whole.lines if pitches and (pointing or not self.focus) else lanes.lines
        demands = self.add_demands()
        scene.shapes += marks.over_links(placer)
        scene.shapes += bottleneck_bars(geometry, placer, focus.tight_links)
        scene.key |= {"bottleneck"} if focus.tight_links else set()
        scene.cut_marks = cut_marks(geometry, placer, state)
        self.add_nodes(focus)
        for mark in scene.cut_marks:
            scene.shapes += [mark, *cross(mark.centre, mark.radius * 0.36, self.theme.canvas)]
        scene.shapes += contention_marks(geometry, placer, state, lanes, set(focus.lightpaths))

        (whole if pitches and not self.focus else lanes).tag(placer)
        arrows.label_demands(geometry, placer, demands)
        self.nodes.name(geometry.points)
        marks.label(placer)
        if self.solved:
            self._label_design(self.solved, lanes if self.focus else whole, lane_map, closed)
            bars.label_ribbons(geometry, placer, ribbons)
        elif not self.focus:
            network_shapes.label_lengths(geometry, placer)
        self.add_labels()
        self._add_link_detail(lane_map)
        return scene

    def _add_paths(self, focus: Focus) -> tuple[Lanes, list[Line[bars.Ribbon]]]:
        lane_map = LaneMap(focus.paths)
        pitches = focus_pitches(self.geometry, lane_map)
        lanes = Lanes(self.geometry, lane_map, pitches, None if self.focus else bars.bar_thickness(self.geometry) / 2)
        ribbons = [] if pitches else bars.ribbons(self.geometry, self.placer, lane_map)
        lanes.keep_labels_off(self.placer)
        blank = [replace(line, colour=self.theme.canvas, width=line.width + 3, dash=0, kind="") for line in lanes.lines]
        self.scene.shapes += [*ribbons, *(blank if len(blank) < 100 else ()), *lanes.shapes()]
        self.scene.key |= {path.role for path in focus.paths} | ({"ribbon"} if ribbons else set())
        return lanes, ribbons

    def _label_design(self, solved: Solved, lanes: Lanes, lane_map: LaneMap, closed: list[str]) -> None:
        # Past the palette's last hue, colour alone no longer tells wavelengths apart.
        used = {line.about.wavelength for line in lanes.lines}
        lanes.label_channels(self.placer, solved.use, len({self.style.wavelength(k) for k in used}) < len(used))
        if not self.focus:
            bars.label_bars(self.geometry, self.placer, lane_map, closed)
        if any(label.kind == "channel" and "×" in label.text for label in self.placer.labels):
            self.scene.key.add("shared")

    def _add_link_detail(self, lane_map: LaneMap) -> None:
        link = self.state.lone_link or self.state.pointed_link
        if self.solved and link and not self.state.outage and self.geometry.seen_part(link):
            detail, shapes = open_link(self.geometry, self.solved, lane_map, link)
            # One that the pointer only passes over must not catch the click that was meant for the link.
            self.scene.detail = detail if self.state.lone_link else None
            self.scene.shapes += shapes
            self.scene.key |= {"primary", "backup", "shared"} if self.solved.use.backup else {"primary"}


class _Logical(_View):
    def compose(self) -> Scene:
        geometry, scene, focus = self.geometry, self.scene, self.focus or Focus()
        if not self.solved:
            scene.shapes += link_lines(geometry, self.style.tint(self.theme.line, 0.5))
        labelled = self._add_lightpaths(self.solved) if self.solved else []
        if self.solved and not self.focus and (witness := self.solved.design.bottleneck):
            focus.tight_nodes = (*witness.sources, *witness.targets)
        demands = self.add_demands()
        self.add_nodes(focus)
        for line, text in labelled:
            arrows.label_arrow(geometry, self.placer, line, text, prominent=bool(self.focus) and len(labelled) <= 8)
        arrows.label_demands(geometry, self.placer, demands)
        self.nodes.name(geometry.points)
        self.add_labels()
        return scene

    def _add_lightpaths(self, solved: Solved) -> list[tuple[Line, str]]:
        """Returns the arrows that are few enough to label, with their labels."""
        design, filters, scene = solved.design, self.state.filters, self.scene
        shown = [p.id for p in design.lightpaths if filters.shows(p)]
        chosen = self.focus.lightpaths if self.focus else {}
        tight = set(bottleneck_lightpaths(design)) if not self.focus or self.state.selection.bottleneck else set()
        crowd = clamp((24 / max(len(shown), 1)) ** 0.7, 0.12, 1)
        marked = len(tight) <= max(len(design.lightpaths) / 2, 12)
        rest = self._arrows(solved, [i for i in shown if i not in chosen], len(shown))
        for line in rest:
            line.opacity = DIMMED * crowd**0.5 if self.focus else 1 if marked and line.about in tight else crowd
        rest.sort(key=lambda line: line.opacity)
        front = self._arrows(solved, list(chosen), len(chosen)) if self.focus else rest
        pale, extra = self.style.tint(self.theme.warning, 0.4), max(5 * crowd, 2.5) * self.style.scale
        haloed = (line for line in front if marked and line.about in tight)
        halos = [replace(line, colour=pale, width=line.width + extra, dash=0, kind="bottleneck") for line in haloed]
        back = rest if self.focus else [line for line in rest if line.opacity < 1 and crowd < 0.3]
        front = front if self.focus else rest[len(back) :]
        for line in back if self.focus else ():
            line.width = 1  # hairlines paint ten times faster
        scene.shapes += [*back, *halos, *arrows.with_heads(front)]
        outage = self.state.outage
        for line in front:
            if outage and line.about in outage.lost:
                scene.shapes += cross(line.at(0.35), 4 * self.style.scale, self.theme.danger)
        pointing = self.state.pointed_lightpaths and not self.state.selection
        scene.pickable = [*back, *front] if pointing or not self.focus else front
        scene.key |= {"load", *(["bottleneck"] if halos else []), *(["lit"] if any(a.dash for a in front) else [])}
        if len(front if self.focus else rest) > arrows.MOST_LABELLED:
            return []
        loads = {line.about: quantity(design.loads[line.about]) for line in front}
        if len(front) == 1:
            i = front[0].about
            loads[i] = f"{lightpaths_text(design, [i])}: {amount_text(solved.network, design.loads[i])}"
        return [(line, chosen.get(line.about) or loads[line.about]) for line in front]

    def _arrows(self, solved: Solved, lightpaths: list[int], among: int) -> list[Line[int]]:
        design, outage, lines = solved.design, self.state.outage, []
        highest, widest = max(design.loads.values(), default=1), arrows.widest_for(self.geometry, among)
        for i in lightpaths:
            lightpath = design.lightpath_by_id[i]
            width = max(widest * design.loads[i] / highest, 1)
            colour, dash = self.style.wavelength(lightpath.primary.wavelength), 0.0
            if outage and i in outage.switched and lightpath.backup:
                colour, dash = self.style.wavelength(lightpath.backup.wavelength), 3 + 2.6 * width
            elif outage and i in outage.lost:
                colour = self.theme.danger
            ends = lightpath.source, lightpath.target
            lines.append(arrows.arrow(self.geometry, ends, colour, width, "arrow", i))
            lines[-1].dash = dash
        return lines
