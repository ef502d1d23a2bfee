"""What the canvas tells about the thing under the pointer: a cue on it, a tooltip and the hint."""

from collections.abc import Collection
from dataclasses import replace

from wdmgui.design.wording import amount_text
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Point, Shape, unit
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.network_shapes import link_width
from wdmgui.gui.scenes.paths import bands
from wdmgui.gui.scenes.paths.drawn_paths import ROLE_NAMES, names_of, overview
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.network.failures import Failure, fibre_failure, link_failure, node_failure
from wdmgui.network.model import Link
from wdmgui.network.phrases import counted, listed, quantity
from wdmgui.network.traffic import Pair

_HINTS = {
    "note": "Drag to move the note · double-click to edit it · click it and press Del to delete it",
    "page": "Click to see these wavelengths, or scroll to go through them all.",
}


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
        # Dividing by the line's direction turns the line level, so that y tells the side.
        turned = (point - line.points[0]) / unit(line.span)
        on_right = turned.imag >= 0
        failure = fibre_failure(link, link.a if on_right else link.b)
    for cut in view.state.cuts:
        if failure.fibres <= cut.fibres:
            return cut
    return failure


def pair_ending_at(view: NetworkView, target: Target) -> Pair | None:
    """The selected node and the one under the pointer, which a click would ask about."""
    first = view.state.selection.lone_node
    if first and target.node and target.node != first and view.kind != "node":
        return first, target.node
    return None


def cut_cues(view: NetworkView, target: Target, point: Point) -> list[Shape]:
    """What a click would cut or repair."""
    theme = view.state.theme
    failure = failure_at(view, target, point)
    if not failure:
        return []
    if failure in view.state.cuts:
        marks = (mark for mark in view.scene.cut_marks if mark.about == failure)
        return [Disc(mark.centre, mark.radius + 2, None, theme.good, 3) for mark in marks]
    return _link_cues(view.scene, failure.links if view.kind != "logical" else (), theme.danger)


def cues(view: NetworkView, target: Target, point: Point) -> list[Shape]:
    """What a click would select."""
    scene = view.scene
    theme = view.state.theme
    if target.node:
        return _node_cues(view, target.node, target.kind == "rim", point)
    area = scene.area_at(point) if scene.area_at else None
    if area and target.kind:
        _, frame = area
        return [Label("", frame.size, outline=theme.text, centre=frame.centre, corner=4)]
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
    nodes = [shape for shape in scene.shapes if shape.kind in ("node", "name") and shape.about in ends]
    return [*lines, *nodes]


def _node_cues(view: NetworkView, node: str, on_rim: bool, point: Point) -> list[Shape]:
    """A ring to take hold of, with a plus sign on the pointer's side."""
    scene, theme = view.scene, view.state.theme
    centre = scene.geometry.points[node]
    radius = scene.geometry.radius
    if not view.editable or not scene.rim:
        return [Disc(centre, radius + 3, None, theme.accent, 2)]
    middle = (radius + scene.rim) / 2 + 0.5
    towards_knob = point - centre if on_rim else 1 - 1j  # or else up and to the right
    knob = centre + middle * unit(towards_knob)
    return [
        Disc(centre, middle, None, theme.accent, scene.rim - radius - 1, opacity=0.5 if on_rim else 0.22),
        Disc(knob, 7, theme.accent),
        *(Line((knob - arm, knob + arm), theme.canvas, 1.8) for arm in (4, 4j)),
    ]


def hint(view: NetworkView, target: Target) -> str:
    """What the Edit tool can do at `target`."""
    if target.kind in _HINTS:
        return _HINTS[target.kind]
    if target.kind == "plane":
        return _after_tooltip(view, target, f"Click to enlarge λ{target.wavelength}.")
    if target.node:
        return _node_hint(view, target)
    if target.lane and view.editable:
        return _after_tooltip(view, target, "Click to select, or drag it onto a node.")
    if target.lightpaths:
        return _after_tooltip(view, target, "Click to select.")
    if target.link and view.kind == "node":
        return f"Link {target.link} · right-click to cut it"
    if target.link and view.document.solved:
        return f"Link {target.link} · click to list its channels · right-click to cut it"
    if target.link:
        return f"Link {target.link} · click to select · double-click to rename · right-click for more"
    return _idle_hint(view)


def _after_tooltip(view: NetworkView, target: Target, advice: str) -> str:
    text = tooltip(view, target)
    return f"{text}. {advice}" if text else advice


def _node_hint(view: NetworkView, target: Target) -> str:
    pair = pair_ending_at(view, target)
    if target.kind == "rim":
        return f"Drag from this ring to lay a link from {target.node}."
    if view.kind == "node":
        return f"Click to look inside {target.node}."
    if pair and view.document.solved:
        source, destination = pair
        return f"Click to see the primary and the backup from {source} to {destination}."
    if view.editable:
        return (
            "Drag to move it · drag onto another node to lay a link · click and type to name it · right-click for more"
        )
    return f"Click to see the lightpaths of {target.node}."


def _idle_hint(view: NetworkView) -> str:
    document, state = view.document, view.state
    if view.kind == "node":
        return "Click a line to follow its lightpath · on the small map, click a node to open it, or cut a link"
    if state.cuts:
        return "Click a red cross to repair that cut · click a lightpath in the list to follow it · Esc goes back"
    if document.solved and state.selection:
        return "Click empty space to see the whole design again · Esc goes back one step"
    if document.solved and view.scene.form == "planes":
        return "Point at a primary to see its backup · click a map to enlarge it · Cut a Fibre works on any map"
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
    network = view.document.network
    if target.kind == "cut":
        return f"Cut: {target.cut}. Click to repair."
    if target.node:
        links = sum(target.node in (link.a, link.b) for link in network.links)
        return f"Node {target.node}, {counted(links, 'link')}"
    if target.lightpaths:
        return _lightpaths_tooltip(view.document.solved, target) if view.document.solved else ""
    if target.link:
        return _link_tooltip(view, network.link_by_id[target.link])
    return ""


def _lightpaths_tooltip(solved: Solved, target: Target) -> str:
    names = names_of(solved, target.lightpaths)
    lane = target.lane
    if not lane:
        return f"{names}: {amount_text(solved.network, sum(solved.design.loads[i] for i in target.lightpaths))}"
    if len(target.lightpaths) > 1:
        return f"λ{lane.wavelength}: shared by the backups of {names}"
    return f"λ{lane.wavelength}: {ROLE_NAMES.get(lane.role, lane.role)} of {names}"


def _link_tooltip(view: NetworkView, link: Link) -> str:
    solved = view.document.solved
    title = f"Link {link.id}"
    if link.km is not None:
        title += f", {quantity(link.km)} km"
    lines = [title]
    if link.risk_groups:
        lines.append(f"Risk groups: {listed(link.risk_groups)}")
    if solved:
        used = bands.usage(view.scene.geometry, overview(solved, Filters()), link.id)
        lines.append(f"Channels, adding both directions: {used.working} working, {used.spare} spare, {used.free} free")
    return "\n".join(lines)
