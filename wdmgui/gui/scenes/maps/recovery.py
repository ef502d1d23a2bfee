"""One side of a comparison as a map: all that it reserves, or how one lightpath gets through a cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from wdmgui.design.reservations import channels_of
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Line, Shape
from wdmgui.gui.model.side import Fate, Side
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.physical import PhysicalMap
from wdmgui.gui.scenes.paths.drawn_paths import DrawnPath, LaneMap, Role
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import Lanes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.model import Fibre
from wdmgui.schemes.figures import rounded
from wdmgui.schemes.model import RESTORATION, SHARED_LINK

_ROLES: dict[str, Role] = {"idle": "backup", "recovered": "lit", "broken": "broken", "blocked": "blocked"}


def draw_recovery(state: RenderState, camera: Camera, side: Side, fate: Fate | None, waiting: float = 0.0) -> Scene:
    """Without a `fate`, the whole design; but after a cut only the links, as there is nothing to follow.

    `waiting` is the part of the animation that passes before any light moves.
    """
    focus = Focus() if state.cuts or state.selection else None
    if fate:
        lightpath = fate.lightpath
        paths = [*_primary(side, fate, side.dark(state.cuts)), *_detours(side, fate)]
        focus = Focus(paths, {lightpath.id: ""}, [lightpath.source, lightpath.target])
    state = replace(state, solved=side.solved, outage=None)
    scene = _RecoveryMap(state, camera, focus, side).compose()
    if fate and fate.explored:
        under_nodes = next(place for place, shape in enumerate(scene.shapes) if shape.kind == "node")
        scene.shapes[under_nodes:under_nodes] = _search(scene.geometry, fate.explored)
    for shape in scene.shapes:
        if shape.appears:
            start, end = (waiting + (1 - waiting) * t for t in shape.appears)
            shape.appears = start, end
    return scene


def detour_name(side: Side) -> str:
    return {SHARED_LINK: "loop", RESTORATION: "new path"}.get(side.name, "backup")


class _RecoveryMap(PhysicalMap):
    def __init__(self, state: RenderState, camera: Camera, focus: Focus | None, side: Side) -> None:
        super().__init__("physical", state, camera, focus)
        self._side = side

    def all_paths(self) -> LaneMap:
        if self.focus:
            return LaneMap(())
        if self._side.name != SHARED_LINK:
            return super().all_paths()
        side = self._side
        loops = (
            DrawnPath(p.id, "backup", tuple(channels_of(side.network, *loop)))
            for p in side.solved.design.lightpaths
            for loop in side.scheme.reserved(p.id)
        )
        return LaneMap([*super().all_paths().paths, *loops])

    def _label_design(self, solved: Solved, lanes: Lanes, loads: list[Line[int]]) -> None:
        if not self.focus and self._side.name != SHARED_LINK:  # the design knows nothing of who shares a loop
            super()._label_design(solved, lanes, loads)


def _search(geometry: ScreenGeometry, waves: Sequence[Sequence[Fibre]]) -> Iterator[Shape]:
    """Arrows that spread from the source for as long as some wavelength is free."""
    colour, width = geometry.theme.warning, 2.5 * geometry.scale
    for step, wave in enumerate(waves):
        starts, ends = step / len(waves), (step + 1) / len(waves)
        for link, node in wave:
            axis = geometry.axes[link]
            origin, way = axis.leaving(node)
            origin += way * 2.4j * width  # clear of a primary on the same link
            tip = origin + way * (axis.length - geometry.radii[axis.link.other_end(node)])
            yield Line((origin, tip - way * 3 * width), colour, width, kind="arrow", appears=(starts, ends))
            yield Arrowhead(tip, way, colour, 4 * width, 3.4 * width, appears=(ends - 1e-3, ends))


def _primary(side: Side, fate: Fate, dark: frozenset[Fibre]) -> Iterator[DrawnPath]:
    i = fate.lightpath.id
    whole = DrawnPath(i, "primary", side.solved.use.primary[i])
    if fate.outcome == "idle":
        yield whole._replace(tag=f"primary {whole.wavelengths_text}")
    elif fate.outcome != "recovered":
        yield whole._replace(role="lost", tag="lost")
    elif side.name != SHARED_LINK:
        yield whole._replace(role="dark", tag="dark primary")
    else:
        tag = "primary stays"
        for is_dark, channels in groupby(whole.channels, lambda channel: channel[0] in dark):
            yield DrawnPath(i, "dark" if is_dark else "primary", tuple(channels), "" if is_dark else tag)
            tag *= is_dark


def _detours(side: Side, fate: Fate) -> Iterator[DrawnPath]:
    name = detour_name(side)
    for detour in fate.detours:
        path = DrawnPath(fate.lightpath.id, _ROLES[fate.outcome], tuple(channels_of(side.network, *detour)))
        tags = {
            "idle": f"{name} {path.wavelengths_text}" if len(fate.detours) == 1 else "",
            "recovered": f"{name} {path.wavelengths_text}: {rounded(fate.ms)} ms",
            "broken": f"cut {name}",
            "blocked": f"blocked {name}",
        }
        yield path._replace(tag=tags[fate.outcome])
