"""The logical view as arrows: one for each lightpath."""

from dataclasses import replace

from wdmgui.design.wording import amount_text
from wdmgui.gui.drawing.shapes import Line, clamp
from wdmgui.gui.model.scope import bottleneck_lightpaths
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps import arrows
from wdmgui.gui.scenes.maps.base import Map
from wdmgui.gui.scenes.maps.cut_marks import cross
from wdmgui.gui.scenes.maps.network_shapes import link_lines
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import quantity

_MOST_DIMMED = 60
_DIMMED = 0.11
_FAINTEST_WITH_A_HEAD = 0.3

_Arrows = list[Line[int]]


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
        witness = self.solved.design.bottleneck if self.solved else None
        if witness and not self.focus:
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
        scene = self.scene
        shown = [lightpath.id for lightpath in solved.design.lightpaths if self.state.filters.shows(lightpath)]
        opacity = clamp((24 / max(len(shown), 1)) ** 0.7, 0.12, 1)  # the more arrows, the fainter each
        tight = self._bottleneck(solved)
        if self.focus:
            back, front = self._around_focus(solved, self.focus, shown, opacity)
        else:
            back, front = self._evenly(solved, shown, tight, opacity)
        pale = self.style.tint(self.theme.warning, 0.4)
        extra = max(5 * opacity, 2.5) * self.style.scale
        scene.shapes += back
        for line in front:
            if line.about in tight:
                scene.shapes.append(replace(line, colour=pale, width=line.width + extra, dash=0, kind="bottleneck"))
                scene.key.add("bottleneck")
            if line.dash:
                scene.key.add("lit")
        scene.shapes += arrows.with_heads(front)
        for line in front:
            self._add_marks(solved, line)
        scene.key.add("load")
        scene.pickable = front if self.focus and not self._is_pointing else [*back, *front]
        to_label = len(front) if self.focus else len(shown)
        if to_label > arrows.MOST_LABELLED:
            return []
        return [(line, self._label_of(solved, line.about, is_alone=len(front) == 1)) for line in front]

    @property
    def _is_pointing(self) -> bool:
        return bool(self.state.pointed_lightpaths) and not self.state.selection

    def _bottleneck(self, solved: Solved) -> set[int]:
        """The lightpaths to mark as the bottleneck: none while something else is asked, or if most would be marked."""
        if self.focus and not self.state.selection.bottleneck:
            return set()
        tight = set(bottleneck_lightpaths(solved.design))
        return tight if len(tight) <= max(len(solved.design.lightpaths) / 2, 12) else set()

    def _evenly(self, solved: Solved, shown: list[int], tight: set[int], opacity: float) -> tuple[_Arrows, _Arrows]:
        """The arrows that are too faint for a head, and the others."""
        lines = self._arrows(solved, shown, len(shown))
        full = [line for line in lines if line.about in tight]
        faint = [replace(line, opacity=opacity) for line in lines if line.about not in tight]
        if opacity < _FAINTEST_WITH_A_HEAD:
            return faint, full
        return [], [*faint, *full]

    def _around_focus(self, solved: Solved, focus: Focus, shown: list[int], opacity: float) -> tuple[_Arrows, _Arrows]:
        """The dimmed arrows, and those in focus."""
        front = self._arrows(solved, list(focus.lightpaths), len(focus.lightpaths))
        if len(shown) > _MOST_DIMMED and not self._is_pointing:
            return [], front
        every = {line.about: line for line in self._arrows(solved, shown, len(shown))}
        if self._is_pointing:  # one of several parallel arrows must stay under the pointer
            front = [replace(line, points=every.get(line.about, line).points) for line in front]
        others = (line for i, line in every.items() if i not in focus.lightpaths)
        hairlines = [replace(line, width=1, opacity=_DIMMED * opacity**0.5) for line in others]  # far quicker to paint
        return hairlines, front

    def _label_of(self, solved: Solved, i: int, *, is_alone: bool) -> str:
        if self.focus and self.focus.lightpaths.get(i):
            return self.focus.lightpaths[i]
        if is_alone:
            return f"{name_of(solved, i)}: {amount_text(solved.network, solved.design.loads[i])}"
        return quantity(solved.design.loads[i])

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
            last_other = next(k for k in reversed(path.wavelengths) if k != path.wavelength)
            _, second_half = line.halves()
            half = replace(line, points=second_half, colour=self.style.wavelength(last_other), kind="")
            self.scene.shapes += [half, arrows.head_of(half)]
