"""The physical view: the links, with the design's paths on them."""

from dataclasses import replace

from wdmgui.design.wording import amount_text
from wdmgui.gui.drawing.shapes import Label, Line
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps import arrows, cut_marks
from wdmgui.gui.scenes.maps.base import Map
from wdmgui.gui.scenes.maps.network_shapes import Marks, label_lengths, link_halos, link_lines
from wdmgui.gui.scenes.maps.notes import note_labels
from wdmgui.gui.scenes.paths.bands import Bands
from wdmgui.gui.scenes.paths.drawn_paths import LaneMap, overview
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import GAP, Lanes, focus_pitches, overview_pitches
from wdmgui.gui.scenes.paths.ribbons import Ribbon, label_ribbons, ribbon_lines
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import counted

_MOST_LANES_WITH_A_RIM = 100
_MOST_TOLD_BY_COLOUR = 8
"""Among more wavelengths, colour alone no longer tells which is which."""


class PhysicalMap(Map):
    """The whole design as lanes or bands, or else what is in focus on bare links."""

    def compose(self) -> Scene:
        geometry, scene = self.geometry, self.scene
        placer = self.placer
        focus = self.focus or Focus(form="overview")
        notes = note_labels(self.state.network, self.camera, self.style, self.state.selection.note)
        for note in notes:
            placer.block(note.rect)
        marks = Marks(geometry)
        whole, bands = self._lay_overview(focus)

        if focus.form == "overview":
            scene.shapes += whole.casings()
        self._add_links(focus, marks)
        scene.shapes += bands.shapes(placer)
        lanes, ribbons, frames = self._add_paths(focus)
        if focus.form == "overview":
            lanes = whole
            self._add_whole_design(whole)
        loads = self._add_arrows(self.solved, focus) if self.solved and focus.form == "arrows" else []
        scene.pickable = whole.lines if self._is_pointing else [*lanes.lines, *loads]
        demands = self.add_demands()
        scene.shapes += marks.over_links(placer)
        scene.shapes += cut_marks.bottleneck_bars(geometry, placer, focus.cut_links)
        self.add_nodes(focus)
        self._add_cuts(focus, lanes)

        if not self.state.outage:
            for frame in frames:
                cut_marks.label_channel_mark(geometry, placer, frame, _channel_text(focus))
        lanes.tag(placer)
        arrows.label_demands(geometry, placer, demands)
        self.nodes.name(geometry.points)
        bands.label(placer)
        marks.label(placer)
        self._label_paths(lanes, ribbons, loads)
        self.add_labels()
        scene.shapes += notes
        return scene

    def all_paths(self) -> LaneMap:
        return overview(self.solved, self.state.filters) if self.solved else LaneMap(())

    @property
    def _is_pointing(self) -> bool:
        """A path shows only because the pointer rests on it, so the lanes that it hides must stay under the pointer."""
        state = self.state
        return bool(state.pointed_lightpaths) and not (state.selection or state.outage or state.lone_wavelength)

    def _lay_overview(self, focus: Focus) -> tuple[Lanes, Bands]:
        """The whole design: as lanes on the links that have room for them, and as bands on the others."""
        geometry = self.geometry
        wanted = self.state.display.physical
        lane_map = self.all_paths()
        pitches = {} if wanted == "bands" else overview_pitches(geometry, lane_map, forced=wanted == "lanes")
        self.scene.form = "lanes" if pitches or not lane_map.links else "bands"
        if focus.tight_links:  # in neutral tones, so that their shading stands out
            bands = Bands(geometry, lane_map, focus.tight_links, may_stripe=False)
        elif self.focus:
            bands = Bands(geometry, lane_map, ())
        else:
            bands = Bands(geometry, lane_map, [link for link in lane_map.links if link not in pitches])
        self.scene.key |= bands.key
        self.scene.band_reach = bands.half_widths()
        if focus.form != "overview" and not self._is_pointing:
            pitches = {}
        return Lanes(geometry, lane_map, pitches, GAP), bands

    def _add_links(self, focus: Focus, marks: Marks) -> None:
        geometry, scene = self.geometry, self.scene
        theme = self.theme
        colour = theme.line if self.solved or self.focus else theme.muted
        if focus.form != "overview":
            colour = self.style.tint(colour, 0.6)
        scene.links = link_lines(geometry, colour)
        for line in scene.links:
            self.placer.discourage(line.points[0], line.points[-1])
        cut_links = {link for cut in self.state.cuts for link in cut.links}
        scene.shapes += marks.under_links()
        scene.shapes += link_halos(
            geometry, self.state.selection.links, theme.accent, "selected", 2 if self.solved else 1
        )
        scene.shapes += link_halos(geometry, cut_links, theme.danger, "", 1.6)
        if focus.tight_links and not focus.cut_links:
            scene.shapes += link_halos(geometry, focus.tight_links, theme.warning, "bottleneck", 2.8)
            scene.key.add("scarce")
        if focus.cut_links:
            scene.key.add("bottleneck")
        scene.shapes += [line for line in scene.links if line.about not in scene.band_reach]
        scene.cut_marks = cut_marks.cut_marks(geometry, self.placer, self.state)

    def _add_whole_design(self, whole: Lanes) -> None:
        self.scene.shapes += whole.shapes()
        self.scene.key |= {line.about.role for line in whole.lines}
        whole.keep_labels_off(self.placer)

    def _add_paths(self, focus: Focus) -> tuple[Lanes, list[Line[Ribbon]], list[Label]]:
        """Returns their lanes, or else their ribbons; and the frame round a selected channel."""
        geometry, scene = self.geometry, self.scene
        lane_map = LaneMap(focus.paths if focus.form != "arrows" else (), focus.hidden)
        pitches = focus_pitches(geometry, lane_map) if focus.form == "lanes" else {}
        lanes = Lanes(geometry, lane_map, pitches, None)
        lanes.keep_labels_off(self.placer)
        ribbons = [] if pitches else ribbon_lines(geometry, self.placer, lane_map)
        frames = list(cut_marks.channel_mark(geometry, lanes, focus.channel)) if focus.channel else []
        scene.shapes += ribbons
        if len(lanes.lines) < _MOST_LANES_WITH_A_RIM:
            for line in lanes.lines:
                scene.shapes.append(replace(line, colour=self.theme.canvas, width=line.width + 3, dash=0, kind=""))
        scene.shapes += [*frames, *lanes.shapes()]
        scene.key |= {path.role for path in lane_map.paths}
        if ribbons:
            scene.key.add("ribbon")
        return lanes, ribbons, frames

    def _add_arrows(self, solved: Solved, focus: Focus) -> list[Line[int]]:
        ids = list(focus.lightpaths)
        lines = arrows.lightpath_arrows(self.geometry, solved, self.state.outage, ids, 3 * len(ids))
        for line in lines:
            line.colour = self.style.tint(self.theme.text, 0.8)
            self.placer.discourage(line.at(0), line.at(0.5))
            self.placer.discourage(line.at(0.5), line.at(1))
        self.scene.shapes += [*lines, *(arrows.head_of(line, at_end=len(lines) <= 6) for line in lines)]
        self.scene.key.add("full")
        return lines

    def _add_cuts(self, focus: Focus, lanes: Lanes) -> None:
        for mark in self.scene.cut_marks:
            self.scene.shapes += [mark, *cut_marks.cross(mark.centre, mark.radius * 0.36, self.theme.canvas)]
        shown = set(focus.lightpaths)
        self.scene.shapes += cut_marks.contention_marks(self.geometry, self.placer, self.state, lanes, shown)

    def _label_paths(self, lanes: Lanes, ribbons: list[Line[Ribbon]], loads: list[Line[int]]) -> None:
        if self.solved:
            self._label_loads(self.solved, loads)
            self.label_channels(self.solved, lanes)
            label_ribbons(self.geometry, self.placer, ribbons)
        elif not self.focus:
            label_lengths(self.geometry, self.placer)

    def _label_loads(self, solved: Solved, loads: list[Line[int]]) -> None:
        texts = [amount_text(solved.network, solved.design.loads[line.about]) for line in loads]
        if len(texts) > 3 and len(set(texts)) == 1:
            text = f"{len(texts)} lightpaths, with {texts[0]} on each"
            arrows.label_all(self.geometry, self.placer, loads, text)
            return
        for line, text in zip(loads, texts, strict=True):
            arrows.label_arrow(self.geometry, self.placer, line, text, prominent=len(loads) <= 8)

    def label_channels(self, solved: Solved, lanes: Lanes) -> None:
        if self.focus:
            tags_every_link = any(path.repeats_tag for path in self.focus.paths)
            if self.focus.channel or tags_every_link:
                return
        wavelengths = {line.about.wavelength for line in lanes.lines}
        lanes.label_channels(self.placer, solved.use, wavelengths=len(wavelengths) > _MOST_TOLD_BY_COLOUR)
        if any(label.kind == "channel" and "×" in label.text for label in self.placer.labels):
            self.scene.key.add("shared")


def _channel_text(focus: Focus) -> str:
    assert focus.channel
    if len(focus.lightpaths) == 1:
        return "this channel"
    _, wavelength = focus.channel
    return f"λ{wavelength}: {counted(len(focus.lightpaths), 'backup')} share it"
