"""One side of a comparison as a map: all that it reserves, or how one lightpath gets through a cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from wdmgui.design.channels import channels_of
from wdmgui.design.outage import Loss
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Arrowhead, Line, Shape
from wdmgui.gui.model.side import Followed, Side
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.physical import PhysicalMap
from wdmgui.gui.scenes.paths.drawn_paths import DrawnPath, LaneMap
from wdmgui.gui.scenes.paths.focus import Focus
from wdmgui.gui.scenes.paths.lanes import Lanes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.model import Fibre
from wdmgui.schemes.catalogue import SHARED_LINK
from wdmgui.schemes.figures import rounded


def draw_recovery(
    state: RenderState, camera: Camera, side: Side, followed: Followed | None, waiting: float = 0.0
) -> Scene:
    """With nothing `followed`, the whole design; but after a cut only the links, as there is nothing to follow.

    `waiting` is the part of the animation that passes before any light moves.
    """
    focus = Focus() if state.cuts or state.selection else None
    if followed:
        lightpath = followed.lightpath
        paths = [*_primary(side, followed), *_detours(side, followed)]
        focus = Focus(paths, {lightpath.id: ""}, [lightpath.source, lightpath.target])
    state = replace(state, solved=side.solved, outage=None)
    scene = _RecoveryMap(state, camera, focus, side).compose()
    if followed and followed.explored:
        under_nodes = next(place for place, shape in enumerate(scene.shapes) if shape.kind == "node")
        scene.shapes[under_nodes:under_nodes] = _search(scene.geometry, followed.explored)
    for shape in scene.shapes:
        if shape.appears:
            start, end = (waiting + (1 - waiting) * t for t in shape.appears)
            shape.appears = start, end
    return scene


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
        loops = []
        for lightpath in side.solved.design.lightpaths:
            for loop in side.player.reserved(lightpath.id):
                channels = tuple(channels_of(side.network, *loop))
                loops.append(DrawnPath(lightpath.id, "backup", channels))
        return LaneMap([*super().all_paths().paths, *loops])

    def label_channels(self, solved: Solved, lanes: Lanes) -> None:
        if not self.focus and self._side.name != SHARED_LINK:  # the design knows nothing of who shares a loop
            super().label_channels(solved, lanes)


def _search(geometry: ScreenGeometry, waves: Sequence[Sequence[Fibre]]) -> Iterator[Shape]:
    """Arrows that spread from the source for as long as some wavelength is free."""
    colour = geometry.theme.warning
    width = 2.5 * geometry.scale
    for step, wave in enumerate(waves):
        starts, ends = step / len(waves), (step + 1) / len(waves)
        for link, node in wave:
            axis = geometry.axes[link]
            origin, way = axis.leaving(node)
            origin += way * 2.4j * width  # clear of a primary on the same link
            tip = origin + way * (axis.length - geometry.radii[axis.link.other_end(node)])
            yield Line((origin, tip - way * 3 * width), colour, width, kind="arrow", appears=(starts, ends))
            yield Arrowhead(tip, way, colour, 4 * width, 3.4 * width, appears=(ends - 1e-3, ends))


def _primary(side: Side, followed: Followed) -> Iterator[DrawnPath]:
    i = followed.lightpath.id
    whole = DrawnPath(i, "primary", side.solved.use.primary[i])
    if followed.is_lost:
        yield whole._replace(role="lost", tag="lost")
    elif not followed.is_rerouted:
        yield whole._replace(tag=f"primary {whole.wavelengths_text}")
    elif side.name != SHARED_LINK:
        yield whole._replace(role="dark", tag="dark primary")
    else:
        tag = "primary stays"
        for is_dark, channels in groupby(whole.channels, lambda channel: channel[0] in followed.outage.dark):
            if is_dark:
                yield DrawnPath(i, "dark", tuple(channels))
            else:
                yield DrawnPath(i, "primary", tuple(channels), tag)
                tag = ""


def _detours(side: Side, followed: Followed) -> Iterator[DrawnPath]:
    name = side.player.detour_name
    i = followed.lightpath.id
    for detour in followed.detours:
        path = DrawnPath(i, "backup", channels_of(side.network, *detour))
        if followed.is_rerouted:
            yield path._replace(role="lit", tag=f"{name} {path.wavelengths_text}: {rounded(followed.time.ms)} ms")
        elif followed.is_lost and followed.outage.why_lost(i) is Loss.DETOUR_TAKEN:
            yield path._replace(role="blocked", tag=f"blocked {name}")
        elif followed.is_lost:
            yield path._replace(role="broken", tag=f"cut {name}")
        elif len(followed.detours) == 1:
            yield path._replace(tag=f"{name} {path.wavelengths_text}")
        else:
            yield path
