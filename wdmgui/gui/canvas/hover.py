"""What the canvas tells about the thing under the pointer: a cue on it, a cursor, a tooltip and the hint."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Qt

from wdmgui.design.wording import amount_text
from wdmgui.gui.canvas.editor import Editor, Tool
from wdmgui.gui.canvas.gestures import backdrop_frame
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Point, Shape, unit
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes.maps.network_shapes import link_width
from wdmgui.gui.scenes.paths import bars
from wdmgui.gui.scenes.paths.drawn_paths import ROLE_NAMES, names_of, overview
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.network.failures import Failure, fibre_failure, link_failure, node_failure
from wdmgui.network.phrases import counted, listed, quantity

_Cursor = Qt.CursorShape


def failure_at(view: NetworkView, target: Target, point: Point) -> Failure | None:
    """What a click with the Cut tool would cut or repair. Where fibres fail singly, the side of the link counts."""
    network = view.document.network
    if target.cut:
        return target.cut
    if target.node:
        return node_failure(network, target.node)
    if not target.link:
        return None
    link = network.link_by_id[target.link]
    failure = link_failure(link)
    if network.settings.failures == "fibre":
        lines = (line for line in view.scene.links if line.about == link.id and len(line.points) == 2)
        line = min(lines, key=lambda line: line.distance_to(point))
        on_right = ((point - line.points[0]) / unit(line.span)).imag >= 0
        failure = fibre_failure(link, link.a if on_right else link.b)
    return next((cut for cut in view.state.cuts if failure.fibres <= cut.fibres), failure)


def cursor(tool: Tool, target: Target, editable: bool) -> Qt.CursorShape:
    if tool == "backdrop":
        return _Cursor.SizeAllCursor
    if tool in ("cut", "lightpath"):
        return _Cursor.PointingHandCursor if target.kind else _Cursor.CrossCursor
    by_kind = {"": _Cursor.ArrowCursor, "node": _Cursor.SizeAllCursor, "rim": _Cursor.CrossCursor}
    return by_kind.get(target.kind if editable or not target.kind else "link", _Cursor.PointingHandCursor)


def cues(view: NetworkView, tool: Tool, target: Target, point: Point) -> list[Shape]:
    scene, theme = view.scene, view.state.theme
    geometry = scene.geometry
    if tool == "backdrop":
        return backdrop_frame(view, geometry.network) if view.kind == "physical" else []
    if (tool == "cut" or target.kind == "cut") and (failure := failure_at(view, target, point)):
        if failure in view.state.cuts:
            marks = (mark for mark in scene.cut_marks if mark.about == failure)
            return [Disc(mark.centre, mark.radius + 2, None, theme.good, 3) for mark in marks]
        return _link_cues(scene, failure.links if view.kind != "logical" else (), theme.danger)
    if target.node:
        return _node_cues(view, target.node, target.kind == "rim", point)
    if scene.area_at and (area := scene.area_at(point)) and target.kind:
        return [Label("", area[1].size, outline=theme.text, centre=area[1].centre, corner=4)]
    if target.lightpaths:
        lines = scene.pickable
        hit = (target.lane, *target.lightpaths)
        near = [line for line in lines if line.about in hit and line.distance_to(point) < 10]
        return [replace(line, width=line.width + 4, dash=0, opacity=0.45, appears=None) for line in near]
    if target.link:
        return _link_cues(scene, [target.link], theme.accent)
    return []


def _link_cues(scene: Scene, links: Collection[str], colour: str) -> list[Shape]:
    """A glow along the links, under their nodes."""
    if scene.area_at:
        return [replace(line, colour=colour, width=6, opacity=0.45) for line in scene.links if line.about in links]
    axes = [scene.geometry.axes[link] for link in links]
    ends = {end for axis in axes for end in (axis.link.a, axis.link.b)}
    lines = [line for axis in axes for line in axis.lines(colour, link_width(scene.geometry) + 9, opacity=0.45)]
    return [*lines, *(shape for shape in scene.shapes if shape.kind in ("node", "name") and shape.about in ends)]


def _node_cues(view: NetworkView, node: str, on_rim: bool, point: Point) -> list[Shape]:
    """A ring to take hold of, with a plus sign on the pointer's side."""
    scene, theme = view.scene, view.state.theme
    centre = scene.geometry.points[node]
    radius = scene.geometry.radius
    if not view.editable or not scene.rim:
        return [Disc(centre, radius + 3, None, theme.accent, 2)]
    middle = (radius + scene.rim) / 2 + 0.5
    knob = centre + middle * unit(point - centre if on_rim else 1 - 1j)
    return [
        Disc(centre, middle, None, theme.accent, scene.rim - radius - 1, opacity=0.5 if on_rim else 0.22),
        Disc(knob, 7, theme.accent),
        *(Line((knob - arm, knob + arm), theme.canvas, 1.8) for arm in (4, 4j)),
    ]


def hint(view: NetworkView, editor: Editor, target: Target, point: Point) -> str:
    if editor.tool == "backdrop":
        return "Drag the picture to move it, or a corner to scale it. Press Enter when it is in place."
    if (editor.tool == "cut" or target.kind == "cut") and (failure := failure_at(view, target, point)):
        return f"Click to {'repair' if failure in view.state.cuts else 'cut'} {failure}."
    if editor.tool == "cut":
        return "Click a link or a node to cut it, and again to repair it. Right-click for one fibre or a whole duct."
    if target.kind == "note":
        return "Drag to move the note · double-click to edit it · click it and press Del to delete it"
    if target.kind == "rim":
        return f"Drag from this ring to lay a link from {target.node}."
    if target.kind == "page":
        return "Click to see these wavelengths. The wheel turns the pages too."
    if target.kind == "plane":
        return f"{tooltip(view, target)}. " * bool(target.lane) + f"Click to enlarge λ{target.wavelength}."
    if (
        target.node
        and view.document.solved
        and (first := RenderState.of(view.state).lone_node) not in (None, target.node)
    ):
        return f"Click to see the primary and the backup from {first} to {target.node}."
    if target.node and view.kind == "physical":
        return (
            "Drag to move it · drag onto another node to lay a link · click and type to name it · right-click for more"
        )
    if target.lightpaths:
        named = f"{text}. " if (text := tooltip(view, target)) else ""
        return f"{named}Click to select{', or drag it onto a node' * bool(view.editable and target.lane)}."
    if target.link and view.document.solved:
        return f"Link {target.link} · click to list its channels · right-click to cut it"
    if target.link:
        return f"Link {target.link} · click to select · double-click to rename · right-click for more"
    return _idle_hint(view)


def _idle_hint(view: NetworkView) -> str:
    document, state = view.document, view.state
    if state.cuts:
        return "Click a red cross to repair that cut · click a lightpath in the list to follow it · Esc repairs all"
    if document.solved and state.selection:
        return "Click empty space or press Esc to see the whole design again."
    if document.solved and view.scene.form == "planes":
        return "Point at a path to light its partner · click a map to enlarge it · Cut a Fibre works on any map"
    if document.solved and view.scene.form == "matrix":
        return "Click a cell for the lightpath from its row to its column · an empty cell shows how its traffic goes"
    if document.solved and view.kind == "logical":
        return "Point at an arrow to follow a lightpath · click a node to see its own · scroll to zoom"
    if document.solved:
        return "Click one node, then another, for their primary and backup · click a link for its channels"
    if len(document.network.nodes) < 2:
        return "Double-click empty space to add a node."
    return "Double-click to add a node · drag from node to node to lay a link · scroll to zoom · Space+drag to pan"


def tooltip(view: NetworkView, target: Target) -> str:
    network, solved = view.document.network, view.document.solved
    if target.kind == "cut":
        return f"Cut: {target.cut}. Click to repair."
    if target.node:
        links = sum(target.node in (link.a, link.b) for link in network.links)
        return f"Node {target.node}, {counted(links, 'link')}"
    if not solved and target.lightpaths:
        return ""
    if solved and target.lightpaths:
        names = names_of(solved, target.lightpaths)
        if not (lane := target.lane):
            return f"{names}: {amount_text(network, sum(solved.design.loads[i] for i in target.lightpaths))}"
        role = ROLE_NAMES.get(lane.role, "backup" if lane.role == "backup" else "primary")
        return f"λ{lane.wavelength}: {'shared by the backups' if len(target.lightpaths) > 1 else role} of {names}"
    if not target.link:
        return ""
    link = network.link_by_id[target.link]
    lines = [f"Link {link.id}" + (f", {quantity(link.km)} km" if link.km is not None else "")]
    if link.risk_groups:
        lines.append(f"Risk groups: {listed(link.risk_groups)}")
    if solved:
        used = bars.usage(view.scene.geometry, overview(solved, Filters()), link.id)
        lines.append(f"{len(used.working)} working and {len(used.spare)} spare of {used.total} channels")
    return "\n".join(lines)
