"""The physical view: the links, with the design's paths on them."""

from dataclasses import replace

from wdmgui.gui.drawing.shapes import Label, Line
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps import arrows, cut_marks
from wdmgui.gui.scenes.maps.base import DIMMED, Map
from wdmgui.gui.scenes.maps.network_shapes import Marks, label_lengths, link_halos, link_lines
from wdmgui.gui.scenes.maps.notes import note_labels
from wdmgui.gui.scenes.paths import bars
from wdmgui.gui.scenes.paths.drawn_paths import LaneMap, overview
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import GAP, Lanes, focus_pitches, overview_pitches
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import counted, quantity

_MOST_DIMMED = 60


class PhysicalMap(Map):
    """The whole design as lanes or bars, or else what is in focus on bare links."""

    def compose(self) -> Scene:
        geometry = self.geometry
        scene = self.scene
        placer = self.placer
        state = self.state
        focus = self.focus or Focus(form="overview")
        marks = Marks(geometry)
        notes = note_labels(state.network, self.camera, self.style, state.selection.note)
        for note in notes:
            placer.block(note.rect)
        even = focus.form == "overview"
        colour = self.theme.line if self.solved or self.focus else self.theme.muted
        scene.links = link_lines(geometry, colour if even else self.style.tint(colour, 0.6))
        for line in scene.links:
            placer.discourage(line.points[0], line.points[-1])
        lane_map, whole = self._lay_overview(even)
        if even:
            scene.shapes += whole.casings()
        elif len(whole.lines) <= _MOST_DIMMED and not (state.selection or state.lone_wavelength):
            scene.shapes += [replace(line, opacity=DIMMED) for line in whole.lines]
        scene.shapes += marks.under_links()
        chosen = state.selection.links
        scene.shapes += link_halos(geometry, chosen, self.theme.accent, "selected", 2 if self.solved else 1)
        scene.shapes += link_halos(geometry, {link for cut in state.cuts for link in cut.links}, self.theme.danger, "")
        scene.shapes += scene.links
        scene.cut_marks = cut_marks.cut_marks(geometry, placer, state)
        if even:
            self._add_overview(lane_map, whole)
        lanes, ribbons, channel_marks = self._add_paths(focus)
        loads = self._add_arrows(self.solved, focus) if self.solved and focus.form == "arrows" else []
        pointing = state.pointed_lightpaths and not (state.selection or state.outage or state.lone_wavelength)
        scene.pickable = whole.lines if even or pointing else [*lanes.lines, *loads]
        demands = self.add_demands()
        scene.shapes += marks.over_links(placer)
        across = list(cut_marks.bottleneck_bars(geometry, placer, focus.tight_links))
        scene.shapes += [*bars.usage_bars(geometry, placer, lane_map, focus.tight_links), *across]
        scene.key |= {"bottleneck", "bar"} if focus.tight_links else set()
        self.add_nodes(focus)
        for mark in scene.cut_marks:
            scene.shapes += [mark, *cut_marks.cross(mark.centre, mark.radius * 0.36, self.theme.canvas)]
        scene.shapes += cut_marks.contention_marks(geometry, placer, state, lanes, set(focus.lightpaths))

        for frame in channel_marks if not state.outage else ():
            cut_marks.label_channel_mark(geometry, placer, frame, self._channel_text(focus))
        (whole if even else lanes).tag(placer)
        arrows.label_demands(geometry, placer, demands)
        self.nodes.name(geometry.points)
        marks.label(placer)
        if self.solved:
            self._label_design(self.solved, whole if even else lanes, loads)
            bars.label_ribbons(geometry, placer, ribbons)
        elif not self.focus:
            label_lengths(geometry, placer)
        self.add_labels()
        scene.shapes += notes
        return scene

    def all_paths(self) -> LaneMap:
        return overview(self.solved, self.state.filters) if self.solved else LaneMap(())

    def _lay_overview(self, even: bool) -> tuple[LaneMap, Lanes]:
        state = self.state
        wanted = self.state.display.physical
        lane_map = self.all_paths()
        pitches = {} if wanted == "bars" else overview_pitches(self.geometry, lane_map, wanted == "lanes")
        self.scene.closed = {link for link in lane_map.links if link not in pitches}
        self.scene.form = "lanes" if pitches or not lane_map.links else "bars"
        return lane_map, Lanes(self.geometry, lane_map, pitches if even or not state.selection else {}, GAP)

    def _add_overview(self, lane_map: LaneMap, whole: Lanes) -> None:
        closed = [link for link in lane_map.links if link in self.scene.closed and not self.focus]
        self.scene.shapes += [*bars.usage_bars(self.geometry, self.placer, lane_map, closed), *whole.shapes()]
        whole.keep_labels_off(self.placer)
        self.scene.key |= {line.about.role for line in whole.lines} | ({"bar"} if closed else set())

    def _add_paths(self, focus: Focus) -> tuple[Lanes, list[Line[bars.Ribbon]], list[Label]]:
        lane_map = LaneMap(focus.paths if focus.form != "arrows" else (), focus.hidden)
        pitches = focus_pitches(self.geometry, lane_map) if focus.form == "lanes" else {}
        lanes = Lanes(self.geometry, lane_map, pitches, None)
        ribbons = [] if pitches else bars.ribbons(self.geometry, self.placer, lane_map)
        lanes.keep_labels_off(self.placer)
        marks = list(cut_marks.channel_mark(self.geometry, lanes, focus.channel)) if focus.channel else []
        blank = [replace(line, colour=self.theme.canvas, width=line.width + 3, dash=0, kind="") for line in lanes.lines]
        self.scene.shapes += [*ribbons, *(blank if len(blank) < 100 else ()), *marks, *lanes.shapes()]
        self.scene.key |= {path.role for path in lane_map.paths} | ({"ribbon"} if ribbons else set())
        return lanes, ribbons, marks

    def _add_arrows(self, solved: Solved, focus: Focus) -> list[Line[int]]:
        ids = list(focus.lightpaths)
        lines = arrows.lightpath_arrows(self.geometry, solved, self.state.outage, ids, 3 * len(ids))
        for line in lines:
            line.colour = self.theme.warning
            self.placer.discourage(line.at(0), line.at(0.5))
            self.placer.discourage(line.at(0.5), line.at(1))
        self.scene.shapes += [*lines, *(arrows.head_of(line, at_end=len(lines) <= 6) for line in lines)]
        self.scene.key.add("full")
        return lines

    def _channel_text(self, focus: Focus) -> str:
        assert focus.channel
        users = len(focus.lightpaths)
        return f"λ{focus.channel[1]}: {counted(users, 'backup')} share it" if users > 1 else "this channel"

    def _label_design(self, solved: Solved, lanes: Lanes, loads: list[Line[int]]) -> None:
        texts = [quantity(solved.design.loads[line.about]) for line in loads]
        if len(texts) > 3 and len(set(texts)) == 1:
            loads = [max(loads, key=lambda line: abs(line.span))]
            texts = [f"{len(texts)} lightpaths, {texts[0]} on each"]
        for line, text in zip(loads, texts, strict=True):
            arrows.label_arrow(self.geometry, self.placer, line, text, prominent=len(loads) <= 8)
        if self.focus and (self.focus.colours or self.focus.channel or any(path.thin for path in self.focus.paths)):
            return
        # Among many wavelengths, colour alone no longer tells which is which.
        lanes.label_channels(self.placer, solved.use, len({line.about.wavelength for line in lanes.lines}) > 8)
        if any(label.kind == "channel" and "×" in label.text for label in self.placer.labels):
            self.scene.key.add("shared")
