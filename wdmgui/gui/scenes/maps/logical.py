"""The logical view as arrows: one for each lightpath."""

from dataclasses import replace

from wdmgui.design.wording import amount_text
from wdmgui.gui.drawing.shapes import Line, clamp
from wdmgui.gui.model.scope import bottleneck_lightpaths
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps import arrows
from wdmgui.gui.scenes.maps.base import DIMMED, Map
from wdmgui.gui.scenes.maps.cut_marks import cross
from wdmgui.gui.scenes.maps.network_shapes import link_lines
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import quantity

_MOST_DIMMED = 60


class LogicalMap(Map):
    """The lightpaths as arrows between the nodes."""

    def compose(self) -> Scene:
        geometry = self.geometry
        scene = self.scene
        focus = self.focus or Focus()
        scene.form = "circle" if self.state.display.logical == "circle" else "arrows"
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
        design = solved.design
        state = self.state
        scene = self.scene
        shown = [p.id for p in design.lightpaths if state.filters.shows(p)]
        chosen = self.focus.lightpaths if self.focus else {}
        pointing = state.pointed_lightpaths and not state.selection
        tight = set(bottleneck_lightpaths(design)) if not self.focus or state.selection.bottleneck else set()
        crowd = clamp((24 / max(len(shown), 1)) ** 0.7, 0.12, 1)
        marked = len(tight) <= max(len(design.lightpaths) / 2, 12)
        keeps_rest = not self.focus or pointing or len(shown) <= _MOST_DIMMED
        rest = self._arrows(solved, shown if keeps_rest else [], len(shown))
        among_all = {line.about: line for line in rest}
        rest = [line for line in rest if line.about not in chosen]
        for line in rest:
            line.opacity = DIMMED * crowd**0.5 if self.focus else 1 if marked and line.about in tight else crowd
        rest.sort(key=lambda line: line.opacity)
        front = self._arrows(solved, list(chosen), len(chosen)) if self.focus else rest
        if pointing:  # one of several parallel arrows must stay under the pointer
            front = [replace(line, points=among_all.get(line.about, line).points) for line in front]
        pale = self.style.tint(self.theme.warning, 0.4)
        extra = max(5 * crowd, 2.5) * self.style.scale
        haloed = (line for line in front if marked and line.about in tight)
        halos = [replace(line, colour=pale, width=line.width + extra, dash=0, kind="bottleneck") for line in haloed]
        back = rest if self.focus else [line for line in rest if line.opacity < 1 and crowd < 0.3]
        front = front if self.focus else rest[len(back) :]
        for line in back if self.focus else ():
            line.width = 1  # hairlines paint ten times faster
        scene.shapes += [*back, *halos, *arrows.with_heads(front)]
        for line in front:
            self._add_marks(solved, line)
        scene.pickable = [*back, *front] if pointing or not self.focus else front
        scene.key |= {"load", *(["bottleneck"] if halos else []), *(["lit"] if any(a.dash for a in front) else [])}
        if len(front if self.focus else rest) > arrows.MOST_LABELLED:
            return []
        loads = {line.about: quantity(design.loads[line.about]) for line in front}
        if len(front) == 1:
            i = front[0].about
            loads[i] = f"{name_of(solved, i)}: {amount_text(solved.network, design.loads[i])}"
        return [(line, chosen.get(line.about) or loads[line.about]) for line in front]

    def _arrows(self, solved: Solved, lightpaths: list[int], among: int) -> list[Line[int]]:
        return arrows.lightpath_arrows(self.geometry, solved, self.state.outage, lightpaths, among)

    def _add_marks(self, solved: Solved, line: Line[int]) -> None:
        """A cross on a lost lightpath; on one that converts, its last colour from half-way on."""
        outage = self.state.outage
        lightpath = solved.design.lightpath_by_id[line.about]
        path = lightpath.backup if line.dash and lightpath.backup else lightpath.primary
        if outage and line.about in outage.lost:
            self.scene.shapes += cross(line.at(0.35), 4 * self.style.scale, self.theme.danger)
        elif path.wavelengths:
            colour = self.style.wavelength(next(k for k in reversed(path.wavelengths) if k != path.wavelength))
            half = replace(line, points=line.halves()[1], colour=colour, kind="")
            self.scene.shapes += [half, arrows.head_of(half)]
