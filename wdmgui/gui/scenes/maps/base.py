"""What the physical and logical maps have in common: nodes, demands and labels."""

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Line, Shape
from wdmgui.gui.scenes.maps import arrows
from wdmgui.gui.scenes.maps.circle_layout import as_seen_in
from wdmgui.gui.scenes.maps.network_shapes import NodeDrawer, node_halos
from wdmgui.gui.scenes.paths.focus import Focus, focus_of
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene
from wdmgui.network.phrases import arrowed, quantity
from wdmgui.network.traffic import Pair


def demand_marker(geometry: ScreenGeometry, state: RenderState) -> list[Shape]:
    """The selected demand while there is no design. It lies over the drawing, so typing traffic redraws nothing."""
    demand = state.selection.demand
    if not demand or state.solved or state.overlay:
        return []
    accent = geometry.theme.accent
    amount = state.network.traffic.get(demand, 0)
    placer = LabelPlacer(geometry.viewport)
    line = arrows.arrow(geometry, demand, accent, arrows.widest_for(geometry, 1), "demand", demand)
    arrows.label_arrow(geometry, placer, line, f"{arrowed(demand)}: {quantity(amount)}", prominent=True)
    rings = [Disc(geometry.points[node], geometry.radii[node], None, accent, 3 * geometry.scale) for node in demand]
    return [*arrows.with_heads([line]), *rings, *placer.labels]


class Map:
    """Builds one scene, from the back to the front."""

    def __init__(self, view: str, state: RenderState, camera: Camera, focus: Focus | None = None) -> None:
        self.state = state
        self.camera = camera
        self.focus = focus or focus_of(state)
        self.style = state.style
        self.theme = state.style.theme
        self.geometry = ScreenGeometry(as_seen_in(view, state.network, state.display), camera, self.style)
        self.scene = Scene(self.geometry, focus=self.focus)
        self.placer = LabelPlacer(camera.viewport)
        self.nodes = NodeDrawer(self.geometry, self.placer)
        self.solved = None if state.overlay else state.solved

    def add_demands(self) -> list[Line[Pair]]:
        lines = arrows.demand_arrows(self.geometry, self.state.overlay.demands if self.state.overlay else ())
        self.scene.shapes += arrows.with_heads(lines)
        if lines:
            self.scene.key.add("demand")
        return lines

    def add_nodes(self, focus: Focus) -> None:
        """Also name the nodes that matter most, ahead of all other labels."""
        geometry = self.geometry
        theme = self.theme
        selected = self.state.selection.nodes
        key = self.scene.key
        failed = [cut.name for cut in self.state.cuts if cut.kind == "node" and cut.name in geometry.points]
        colours = dict.fromkeys(focus.ends, theme.text) | dict.fromkeys(selected, theme.accent)
        self.scene.shapes += node_halos(geometry, focus.tight_nodes, theme.warning, "bottleneck")
        self.scene.shapes += node_halos(geometry, dict.fromkeys(focus.relays), theme.good, "relay")
        self.scene.shapes += node_halos(geometry, selected, theme.accent, "selected")
        self.scene.shapes += self.nodes.shapes(colours | dict.fromkeys(failed, theme.danger))
        converters = any(node.converter for node in geometry.network.nodes)
        if focus.relays:
            key.add("relay")
        if converters:
            key.add("converter")
        if self.nodes.routers:
            key.add("router")
        prominent = [*focus.ends, *failed, *focus.relays, *focus.tight_nodes]
        self.nodes.name(prominent if len(prominent) <= 16 else (), bold=True)  # among more, none would stand out
        self.nodes.name(sorted(selected))
        if geometry.radius >= 6:  # in a crowd, the labels of what is in focus go first
            self.nodes.name(geometry.points)

    def add_labels(self) -> None:
        self.scene.shapes += [*self.placer.leaders, *self.placer.labels]
