"""Composes the two views, physical and logical, from the back to the front."""

from dataclasses import replace

from wdmgui.design.wording import amount_text, arrowed
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.drawing import Drawing
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Line, Shape, clamp
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes import arrows, bars, network_shapes, words
from wdmgui.gui.scenes.circle_layout import as_seen_in
from wdmgui.gui.scenes.cut_marks import contention_marks, cross, crossed, cut_marks, gates
from wdmgui.gui.scenes.drawn_paths import Wiring, overview, passes_node_filter
from wdmgui.gui.scenes.focus import Focus, bottleneck_lightpaths, example, focus_of
from wdmgui.gui.scenes.lanes import GAP, LEAST_PITCH_FOR_LABELS, Lanes, focus_pitches, overview_pitches
from wdmgui.gui.scenes.link_detail import open_link
from wdmgui.gui.scenes.network_shapes import Marks, NodeDrawer, link_halos, link_lines, node_halos
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import quantity

DIMMED = 0.11


def draw(view: str, subject: RenderState, camera: Camera) -> Drawing:
    """`view` is "physical" or "logical"."""
    return (_Physical if view == "physical" else _Logical)(view, subject, camera).compose()


def prepare(solved: Solved) -> None:
    """Do the part of a design's first drawing that needs no screen. Any thread may call this."""
    example(solved, Filters())


def demand_marker(plan: ScreenGeometry, subject: RenderState) -> list[Shape]:
    """The selected demand while there is no design. It lies over the drawing, so typing traffic redraws nothing."""
    demand = subject.selection.demand
    if not demand or subject.solved or subject.sketch:
        return []
    look, amount, placer = plan.look, subject.network.traffic.get(demand, 0), LabelPlacer(plan.view)
    line = arrows.arrow(plan, demand, look.theme.accent, arrows.widest_for(plan, 1), kind="demand", about=demand)
    arrows.label_arrow(plan, placer, line, f"{arrowed(demand)}: {quantity(amount)}", prominent=True)
    rings = [Disc(plan.points[node], plan.radii[node], None, look.theme.accent, 3 * look.scale) for node in demand]
    return [*arrows.with_heads([line]), *rings, *placer.labels]


class _View:
    def __init__(self, view: str, subject: RenderState, camera: Camera) -> None:
        self.subject, self.look, self.theme = subject, subject.look, subject.look.theme
        self.plan = ScreenGeometry(as_seen_in(view, subject.network), camera, subject.look)
        self.drawing, self.placer = Drawing(self.plan), LabelPlacer(camera.view)
        self.nodes = NodeDrawer(self.plan, self.placer)
        self.focus = focus_of(subject)
        self.solved = None if subject.sketch else subject.solved

    def add_demands(self) -> list[Line]:
        lines = arrows.demand_arrows(self.plan, self.subject.sketch.demands if self.subject.sketch else ())
        self.drawing.shapes += arrows.with_heads(lines)
        if lines:
            self.drawing.key.add("demand")
        return lines

    def add_nodes(self, focus: Focus) -> None:
        """Also name the nodes that matter most, ahead of all other labels."""
        plan, theme, selected = self.plan, self.theme, self.subject.selection.nodes
        failed = [cut.name for cut in self.subject.cuts if cut.kind == "node" and cut.name in plan.points]
        colours = dict.fromkeys(focus.ends, theme.text) | dict.fromkeys(selected, theme.accent)
        self.drawing.shapes += node_halos(plan, focus.tight_nodes, theme.warning, "bottleneck")
        self.drawing.shapes += node_halos(plan, dict.fromkeys(focus.relays), theme.good, "relay")
        self.drawing.key |= {"relay"} if focus.relays else set()
        self.drawing.shapes += node_halos(plan, selected, theme.accent, "selected")
        self.drawing.shapes += self.nodes.shapes(colours | dict.fromkeys(failed, theme.danger))
        prominent = [*focus.ends, *failed, *focus.relays, *focus.tight_nodes]
        self.nodes.name(prominent if len(prominent) <= 16 else (), bold=True)
        self.nodes.name(sorted(selected))
        if plan.radius >= 6:  # in a crowd, the labels of what is in focus go first
            self.nodes.name(plan.points)

    def add_labels(self) -> None:
        self.drawing.shapes += [*self.placer.leaders, *self.placer.labels]


class _Physical(_View):
    def compose(self) -> Drawing:
        plan, drawing, placer, subject = self.plan, self.drawing, self.placer, self.subject
        marks = Marks(plan)
        drawing.links = link_lines(plan, self.theme.line if self.solved or self.focus else self.theme.muted)
        for line in drawing.links:
            placer.discourage(line.points[0], line.points[-1])
        wiring = overview(self.solved, subject.filters) if self.solved else Wiring(())
        pitches = overview_pitches(plan, wiring)
        whole = Lanes(plan, wiring, pitches, GAP)
        closed = [link for link in wiring.links if link not in pitches]
        drawing.closed = set(closed)
        drawing.cramped = {link for link in wiring.links if pitches.get(link, 0) < LEAST_PITCH_FOR_LABELS}
        focus = self.focus or Focus()
        if self.solved and closed and not (pitches or self.focus or subject.cuts or subject.pointed_link):
            focus = example(self.solved, subject.filters)
            drawing.key.add("example")

        if self.focus:
            drawing.shapes += [replace(line, opacity=DIMMED) for line in whole.lines]
        else:
            drawing.shapes += whole.casings()
        drawing.shapes += marks.under_links()
        drawing.shapes += link_halos(plan, subject.selection.links, self.theme.accent, "selected")
        drawing.shapes += link_halos(
            plan, {link for cut in subject.cuts for link in cut.links}, self.theme.danger, "severed"
        )
        drawing.shapes += drawing.links
        if not self.focus:
            drawing.shapes += [*bars.usage_bars(plan, wiring, closed), *whole.shapes()]
            whole.keep_labels_off(placer)
            drawing.key |= {line.about.style for line in whole.lines} | ({"bar"} if closed else set())
        lanes, ribbons = self._add_strands(focus)
        pointing = subject.pointed_lightpaths and not (subject.selection or subject.outage)
        drawing.pickable = whole.lines if pitches and (pointing or not self.focus) else lanes.lines
        demands = self.add_demands()
        drawing.shapes += marks.over_links(placer)
        drawing.shapes += gates(plan, placer, focus.tight_links)
        drawing.key |= {"bottleneck"} if focus.tight_links else set()
        drawing.cut_marks = cut_marks(plan, placer, subject)
        self.add_nodes(focus)
        drawing.shapes += crossed(plan, drawing.cut_marks)
        drawing.shapes += contention_marks(plan, placer, subject, lanes, set(focus.lightpaths))

        (whole if pitches and not self.focus else lanes).tag(placer)
        arrows.label_demands(plan, placer, demands)
        self.nodes.name(plan.points)
        marks.label(placer)
        if self.solved:
            self._label_design(self.solved, lanes if self.focus else whole, wiring, closed)
            bars.label_ribbons(plan, placer, ribbons)
        elif not self.focus:
            network_shapes.label_lengths(plan, placer)
        self.add_labels()
        self._add_lens(wiring)
        return drawing

    def _add_strands(self, focus: Focus) -> tuple[Lanes, list[Line]]:
        wiring = Wiring(focus.strands)
        pitches = focus_pitches(self.plan, wiring)
        lanes = Lanes(self.plan, wiring, pitches, None if self.focus else bars.bar_thickness(self.plan) / 2)
        ribbons = [] if pitches else bars.ribbons(self.plan, self.placer, wiring)
        lanes.keep_labels_off(self.placer)
        blank = [replace(line, colour=self.theme.canvas, width=line.width + 3, dash=0, kind="") for line in lanes.lines]
        self.drawing.shapes += [*ribbons, *(blank if len(blank) < 100 else ()), *lanes.shapes()]
        self.drawing.key |= {strand.style for strand in focus.strands} | ({"ribbon"} if ribbons else set())
        return lanes, ribbons

    def _label_design(self, solved: Solved, lanes: Lanes, wiring: Wiring, closed: list[str]) -> None:
        # Past the palette's last hue, colour alone no longer tells wavelengths apart.
        used = {line.about.wavelength for line in lanes.lines}
        lanes.label_channels(self.placer, solved.use, len({self.look.wavelength(k) for k in used}) < len(used))
        if not self.focus:
            bars.label_bars(self.plan, self.placer, wiring, closed)
        if any(label.kind == "channel" and "×" in label.text for label in self.placer.labels):
            self.drawing.key.add("shared")

    def _add_lens(self, wiring: Wiring) -> None:
        link = self.subject.lone_link or self.subject.pointed_link
        if self.solved and link and not self.subject.outage and self.plan.seen_part(link):
            lens, shapes = open_link(self.plan, self.solved, wiring, link)
            # One that the pointer only passes over must not catch the click that was meant for the link.
            self.drawing.lens = lens if self.subject.lone_link else None
            self.drawing.shapes += shapes
            self.drawing.key |= {"primary", "backup", "shared"} if self.solved.use.backup else {"primary"}


class _Logical(_View):
    def compose(self) -> Drawing:
        plan, drawing, focus = self.plan, self.drawing, self.focus or Focus()
        if not self.solved:
            drawing.shapes += link_lines(plan, self.look.tint(self.theme.line, 0.5))
        labelled = self._add_lightpaths(self.solved) if self.solved else []
        if self.solved and not self.focus and (witness := self.solved.design.bottleneck):
            focus.tight_nodes = (*witness.sources, *witness.targets)
        demands = self.add_demands()
        self.add_nodes(focus)
        for line, text in labelled:
            arrows.label_arrow(plan, self.placer, line, text, prominent=bool(self.focus) and len(labelled) <= 8)
        arrows.label_demands(plan, self.placer, demands)
        self.nodes.name(plan.points)
        self.add_labels()
        return drawing

    def _add_lightpaths(self, solved: Solved) -> list[tuple[Line, str]]:
        """Returns the arrows that are few enough to label, with their labels."""
        design, filters, drawing = solved.design, self.subject.filters, self.drawing
        shown = [
            p.id
            for p in design.lightpaths
            if passes_node_filter(p, filters) and p.primary.wavelength not in filters.hidden_wavelengths
        ]
        chosen = self.focus.lightpaths if self.focus else {}
        tight = set(bottleneck_lightpaths(design)) if not self.focus or self.subject.selection.bottleneck else set()
        crowd = clamp((24 / max(len(shown), 1)) ** 0.7, 0.12, 1)
        marked = len(tight) <= max(len(design.lightpaths) / 2, 12)
        rest = self._arrows(solved, [i for i in shown if i not in chosen], len(shown))
        for line in rest:
            line.opacity = DIMMED * crowd**0.5 if self.focus else 1 if marked and line.about in tight else crowd
        rest.sort(key=lambda line: line.opacity)
        front = self._arrows(solved, list(chosen), len(chosen)) if self.focus else rest
        pale = self.look.tint(self.theme.warning, 0.4)
        halos = [
            replace(
                line, colour=pale, width=line.width + max(5 * crowd, 2.5) * self.look.scale, dash=0, kind="bottleneck"
            )
            for line in front
            if marked and line.about in tight
        ]
        back = rest if self.focus else [line for line in rest if line.opacity < 1 and crowd < 0.3]
        front = front if self.focus else rest[len(back) :]
        for line in back if self.focus else ():
            line.width = 1  # hairlines paint ten times faster
        drawing.shapes += [*back, *halos, *arrows.with_heads(front)]
        outage = self.subject.outage
        for line in front:
            if outage and line.about in outage.lost:
                drawing.shapes += cross(line.at(0.35), 4 * self.look.scale, self.theme.danger)
        pointing = self.subject.pointed_lightpaths and not self.subject.selection
        drawing.pickable = [*back, *front] if pointing or not self.focus else front
        drawing.key |= {"load", *(["bottleneck"] if halos else []), *(["lit"] if any(a.dash for a in front) else [])}
        if len(front if self.focus else rest) > arrows.MOST_LABELLED:
            return []
        loads = {line.about: quantity(design.loads[line.about]) for line in front}
        if len(front) == 1:
            loads = {i: f"{words.named(design, [i])}: {amount_text(solved.network, design.loads[i])}" for i in loads}
        return [(line, chosen.get(line.about) or loads[line.about]) for line in front]

    def _arrows(self, solved: Solved, lightpaths: list[int], among: int) -> list[Line]:
        design, outage, lines = solved.design, self.subject.outage, []
        highest, widest = max(design.loads.values(), default=1), arrows.widest_for(self.plan, among)
        for i in lightpaths:
            lightpath = design.lightpath_by_id[i]
            width = max(widest * design.loads[i] / highest, 1)
            colour, dash = self.look.wavelength(lightpath.primary.wavelength), 0.0
            if outage and i in outage.switched and lightpath.backup:
                colour, dash = self.look.wavelength(lightpath.backup.wavelength), 3 + 2.6 * width
            elif outage and i in outage.lost:
                colour = self.theme.danger
            ends = lightpath.source, lightpath.target
            lines.append(arrows.arrow(self.plan, ends, colour, width, dash=dash, kind="arrow", about=i))
        return lines
