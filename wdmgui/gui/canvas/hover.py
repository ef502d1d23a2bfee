"""What the canvas tells about the thing under the pointer: a cue on it, a cursor, a tooltip and the line of advice."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Qt

from wdmgui.design.wording import amount_text
from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.gestures import backdrop_frame
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.drawing import Drawing, Target
from wdmgui.gui.drawing.shapes import Disc, Line, Point, Shape, unit
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes import bars, words
from wdmgui.gui.scenes.drawn_paths import overview
from wdmgui.gui.scenes.network_shapes import link_width
from wdmgui.network.failures import Failure, fibre_failure, link_failure, node_failure
from wdmgui.network.phrases import counted, listed, quantity

_Cursor = Qt.CursorShape


def failure_at(pane: NetworkView, target: Target, point: Point) -> Failure | None:
    """What a click with the Cut tool would cut or repair. Where fibres fail singly, the side of the link counts."""
    network = pane.document.network
    if target.kind == "cut":
        return target.about
    if target.node:
        return node_failure(network, target.node)
    if not target.link:
        return None
    link, spine = network.link_by_id[target.link], pane.drawing.plan.spines[target.link]
    failure = link_failure(link)
    if network.settings.failures == "fibre":
        on_right = ((point - spine.at(0)) / spine.direction).imag >= 0
        failure = fibre_failure(link, link.a if on_right else link.b)
    return next((cut for cut in pane.state.cuts if failure.fibres <= cut.fibres), failure)


def cursor(tool: str, target: Target) -> Qt.CursorShape:
    if tool == "backdrop":
        return _Cursor.SizeAllCursor
    if tool == "cut":
        return _Cursor.PointingHandCursor if target.kind else _Cursor.CrossCursor
    by_kind = {"": _Cursor.ArrowCursor, "node": _Cursor.SizeAllCursor, "rim": _Cursor.CrossCursor}
    return by_kind.get(target.kind, _Cursor.PointingHandCursor)


def cues(pane: NetworkView, tool: str, target: Target, point: Point) -> list[Shape]:
    drawing, theme = pane.drawing, pane.state.theme
    plan = drawing.plan
    if tool == "backdrop":
        return backdrop_frame(pane, plan.network) if pane.view == "physical" else []
    if (tool == "cut" or target.kind == "cut") and (failure := failure_at(pane, target, point)):
        if failure in pane.state.cuts:
            marks = (mark for mark in drawing.cut_marks if mark.about == failure)
            return [Disc(mark.centre, mark.radius + 2, None, theme.good, 3) for mark in marks]
        return _link_cues(drawing, failure.links if pane.view == "physical" else (), theme.danger)
    if target.node:
        return _node_cues(pane, target, point)
    if target.lightpaths:
        lines = [*drawing.pickable, *(drawing.lens.lanes if drawing.lens else ())]
        near = [line for line in lines if line.about == target.about and line.distance_to(point) < 10]
        return [replace(line, width=line.width + 4, dash=0, opacity=0.45, lights=None) for line in near]
    if target.link and not drawing.lens and not pane.pointed[0]:
        return _link_cues(drawing, [target.link], theme.accent)
    return []


def _link_cues(drawing: Drawing, links: Iterable[str], colour: str) -> list[Shape]:
    """A glow along the links, under their nodes."""
    spines = [drawing.plan.spines[link] for link in links]
    ends = {end for spine in spines for end in (spine.link.a, spine.link.b)}
    lines = [line for spine in spines for line in spine.lines(colour, link_width(drawing.plan) + 9, "cue", 0.45)]
    return [*lines, *(shape for shape in drawing.shapes if shape.kind in ("node", "name") and shape.about in ends)]


def _node_cues(pane: NetworkView, target: Target, point: Point) -> list[Shape]:
    """A ring to take hold of, with a plus sign on the pointer's side."""
    drawing, theme = pane.drawing, pane.state.theme
    centre, radius = drawing.plan.points[target.about], drawing.plan.radius
    if pane.view == "logical" or not drawing.rim:
        return [Disc(centre, radius + 3, None, theme.accent, 2)]
    middle, on_rim = (radius + drawing.rim) / 2 + 0.5, target.kind == "rim"
    knob = centre + middle * unit(point - centre if on_rim else 1 - 1j)
    return [
        Disc(centre, middle, None, theme.accent, drawing.rim - radius - 1, opacity=0.5 if on_rim else 0.22),
        Disc(knob, 7, theme.accent),
        *(Line((knob - arm, knob + arm), theme.canvas, 1.8) for arm in (4, 4j)),
    ]


def hint(pane: NetworkView, editor: Editor, target: Target, point: Point) -> str:
    if editor.tool == "backdrop":
        return "Drag the picture to move it, or a corner to scale it. Press Enter when it is in place."
    if (editor.tool == "cut" or target.kind == "cut") and (failure := failure_at(pane, target, point)):
        return f"Click to {'repair' if failure in pane.state.cuts else 'cut'} {failure}."
    if editor.tool == "cut":
        return "Click a link or a node to cut it, and again to repair it. Right-click for one fibre or a whole duct."
    if target.kind == "rim":
        return f"Drag from this ring to lay a link from {target.about}."
    if target.node and pane.view == "physical":
        return "Drag to move it · drag onto another node to lay a link · double-click to rename · right-click for more"
    if target.lightpaths:
        return f"{tooltip(pane, target)}. Click to select."
    if target.link and pane.document.solved:
        return f"Link {target.link} · click to keep its channels open and pick one · right-click to cut it"
    if target.link:
        return f"Link {target.link} · click to select · double-click to rename · right-click for more"
    return _idle_hint(pane)


def _idle_hint(pane: NetworkView) -> str:
    document, state = pane.document, pane.state
    if state.cuts:
        return "Click a red cross to repair that cut · ‹ and › step through the lightpaths it hit · Esc repairs all"
    if document.solved and state.selection:
        return "Click empty space or press Esc to see the whole design again."
    if document.solved and pane.view == "logical":
        return "Point at an arrow to follow a lightpath · click a node to see its own · scroll to zoom"
    if document.solved:
        look = "Point at a bar to open its channels" if pane.drawing.closed else "Point at a path to see its partner"
        return f"{look} · click a node for its lightpaths · press Cut a Fibre to watch the backups take over"
    if len(document.network.nodes) < 2:
        return "Double-click empty space to add a node."
    return "Double-click to add a node · drag from node to node to lay a link · scroll to zoom · Space+drag to pan"


def tooltip(pane: NetworkView, target: Target) -> str:
    network, solved = pane.document.network, pane.document.solved
    if target.kind == "cut":
        return f"Cut: {target.about}. Click to repair."
    if target.node:
        links = sum(target.node in (link.a, link.b) for link in network.links)
        return f"Node {target.node}, {counted(links, 'link')}"
    if solved and target.lightpaths:
        names = words.named(solved.design, target.lightpaths)
        if target.kind == "arrow":
            return f"Lightpath {names} carries {amount_text(network, solved.design.loads[target.about])}"
        lane = target.about
        if not lane.wavelength:
            return f"The {words.ROLES[lane.style]} of {names}"
        role = "shared by the backups" if len(target.lightpaths) > 1 else words.ROLES[lane.style]
        return f"λ{lane.wavelength}: {role} of {names}"
    if not target.link:
        return ""
    link = network.link_by_id[target.link]
    lines = [f"Link {link.id}" + (f", {quantity(link.km)} km" if link.km is not None else "")]
    if link.risk_groups:
        lines.append(f"Risk groups: {listed(link.risk_groups)}")
    if solved:
        used = bars.usage(pane.drawing.plan, overview(solved, Filters()), link.id)
        lines.append(f"{used.working} working and {used.spare} spare of {used.total} channels")
    return "\n".join(lines)
