"""What the canvas can do to the network and to the selection. Each edit is one named undo step."""

import json
from collections.abc import Collection, Mapping
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from pathlib import Path
from typing import Any

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication

from wdmgui.formats import wdm
from wdmgui.gui.canvas.lightpath_editor import LightpathEditor
from wdmgui.gui.drawing.backdrop import read_backdrop
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.drawing.shapes import Point, Rect
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import next_among, related_lightpaths, steppable_lightpaths, stepped
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.maps.circle_layout import ring_order
from wdmgui.gui.scenes.scene import Target
from wdmgui.network import clip, edits
from wdmgui.network.failures import Failure, link_failure, node_failure
from wdmgui.network.health import routers_with_traffic
from wdmgui.network.model import DEFAULT, Network
from wdmgui.network.phrases import counted, listed


class ToolKind(Enum):
    """Which of `tools` has the mouse."""

    EDIT = auto()
    LIGHTPATH = auto()
    CUT = auto()
    BACKDROP = auto()


class Alignment(Enum):
    """How selected nodes are lined up. The value is the text in the menu."""

    ROW = "In a Row"
    COLUMN = "In a Column"
    EVENLY_ACROSS = "Evenly Across"
    EVENLY_DOWN = "Evenly Down"
    GRID = "On the Grid"


_MIME_TYPE = "application/x-wdmgui"
_PASTE_STEP_PIXELS = 40 + 40j


class Editor(QObject):
    """The canvas's commands on the document, and the tool in use. The views of one canvas share it."""

    tool_changed = Signal()

    def __init__(self, document: Document, state: ViewState, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.state = state
        self.tool = ToolKind.EDIT
        self.snap = False
        self.lightpaths = LightpathEditor(state, self)
        state.appearance_changed.connect(self._drop_useless_tool)
        state.view_changed.connect(self._drop_useless_tool)
        state.opened_node_changed.connect(self._drop_useless_tool)
        document.design_changed.connect(self._drop_useless_tool)
        document.network_changed.connect(self._drop_useless_tool)
        document.replaced.connect(self._use_first_tool)
        self._use_first_tool()

    @property
    def network(self) -> Network:
        return self.document.network

    @property
    def selected_places(self) -> dict[str, Point]:
        return {node.id: place_of(node) for node in self.network.nodes if node.id in self.state.selection.nodes}

    def use_tool(self, tool: ToolKind) -> None:
        if tool != self.tool:
            self.tool = tool
            self.state.set_lightpath_tool_on(tool is ToolKind.LIGHTPATH)
            self.tool_changed.emit()

    def add_node(self, place: Point, linked_to: str | None = None) -> None:
        network = edits.add_node(self.network, place.real, place.imag)
        node = network.nodes[-1].id
        if linked_to is None:
            self.document.edit(f"Add node {node}", network)
        else:
            self.document.edit(f"Add node {node} and a link", edits.add_link(network, linked_to, node))
        self.state.select(Selection(nodes=frozenset({node})))

    def add_link(self, a: str, b: str) -> None:
        network = edits.add_link(self.network, a, b)
        self.document.edit(f"Add link {network.links[-1].id}", network)

    def link_selected(self) -> None:
        """Two nodes get a link; more get a ring, in their order round their middle."""
        places, network = self.selected_places, self.network
        pairs = list(pairwise(places))
        if len(places) > 2:
            ring = ring_order(places)
            joined = {frozenset((link.a, link.b)) for link in network.links}
            pairs = [pair for pair in pairwise([*ring, ring[0]]) if frozenset(pair) not in joined]
        for a, b in pairs:
            network = edits.add_link(network, a, b)
        self.document.edit(f"Add {counted(len(pairs), 'link')}", network)

    def moved(self, places: Mapping[str, Point]) -> Network:
        return edits.move_nodes(self.network, {node: (place.real, place.imag) for node, place in places.items()})

    def move(self, places: Mapping[str, Point], verb: str = "Move", merge_key: object = None) -> None:
        self.document.edit(f"{verb} {_described(nodes=places)}", self.moved(places), merge_key=merge_key)

    def nudge(self, by: Point) -> None:
        places = {node: place + by for node, place in self.selected_places.items()}
        self.move(places, "Nudge", merge_key=("nudge", frozenset(places)))

    def align(self, how: Alignment, camera: Camera) -> None:
        turn = 1j if how in (Alignment.COLUMN, Alignment.EVENLY_DOWN) else 1  # a column is a row, turned
        places = {node: place / turn for node, place in self.selected_places.items()}
        bounds = Rect.bounding(*places.values())
        if how is Alignment.GRID:
            places = {node: camera.rounded(place, snap=True) for node, place in places.items()}
        elif how in (Alignment.ROW, Alignment.COLUMN):
            places = {node: complex(place.real, bounds.centre.imag) for node, place in places.items()}
        else:
            order = sorted(places, key=lambda node: places[node].real)
            step = bounds.size.real / max(len(places) - 1, 1)
            places = {node: complex(bounds.left + i * step, places[node].imag) for i, node in enumerate(order)}
        self.move({node: place * turn for node, place in places.items()}, "Align")

    def rename_node(self, old: str, new: str) -> None:
        """Raises InputError."""
        self.document.edit(f"Rename node {old}", edits.rename_node(self.network, old, new))
        self.state.select(Selection(nodes=frozenset({new})))

    def rename_link(self, old: str, new: str) -> None:
        """Raises InputError."""
        self.document.edit(f"Rename link {old}", edits.rename_link(self.network, old, new))
        self.state.select(Selection(links=frozenset({new})))

    def set_converter(self, node: str, converter: bool) -> None:
        verb = "Add" if converter else "Remove"
        self._change_node(f"{verb} the converter at node {node}", node, converter=converter)

    def set_router(self, node: str, router: bool) -> None:
        if router:
            self._change_node(f"Take the transceivers from node {node}", node, transmitters=0, receivers=0)
            return
        count = 1 if self.network.settings.transceivers == 0 else DEFAULT
        self._change_node(f"Give node {node} transceivers", node, transmitters=count, receivers=count)

    def clear_routers_traffic(self) -> None:
        busy = routers_with_traffic(self.network)
        self.document.edit(f"Clear the traffic of {listed(busy, most=3)}", edits.clear_traffic(self.network, busy))

    def delete(self) -> None:
        selection = self.state.selection
        if selection.note is not None:
            self.document.edit("Delete the note", edits.set_note(self.network, selection.note, None))
        elif selection.nodes or selection.links:
            nodes, links = selection.nodes, selection.links
            self.document.edit(f"Delete {_described(nodes, links)}", edits.remove(self.network, nodes, links))
        else:
            self.lightpaths.delete()

    def copy(self) -> None:
        part = self._selected_part()
        data = QMimeData()
        data.setData(_MIME_TYPE, wdm.dumps(part).encode())
        data.setText("\n".join(part.node_by_id))
        QGuiApplication.clipboard().setMimeData(data)

    def cut_to_clipboard(self) -> None:
        self.copy()
        self.delete()

    def paste(self, camera: Camera, place: Point | None) -> bool:
        """Centred on `place`, or else beside the original. False if the clipboard holds no nodes."""
        data = QGuiApplication.clipboard().mimeData()
        if not data:
            return False
        content = bytes(data.data(_MIME_TYPE).data())
        try:
            part = wdm.from_json(json.loads(content)).network
        except ValueError:
            return False
        if part.nodes:
            self._insert("Paste", part, camera, place)
        return bool(part.nodes)

    def duplicate(self, camera: Camera) -> None:
        """A link alone is doubled where it is."""
        selection = self.state.selection
        if selection.nodes:
            self._insert("Duplicate", self._selected_part(), camera, None)
            return
        network = self.network
        selected = [link for link in self.network.links if link.id in selection.links]
        for link in selected:
            twin = replace(link, id=edits.unused_name(link.id, network.link_by_id))
            network = replace(network, links=(*network.links, twin))
        self.document.edit(f"Duplicate {_described(links=selection.links)}", network)

    def select_all(self) -> None:
        self.state.select(Selection(frozenset(self.network.node_by_id), frozenset(self.network.link_by_id)))

    def select(self, target: Target, *, adding: bool) -> None:
        """Select what was clicked. When `adding`, what was selected before stays, or goes if it is clicked again."""
        old = self.state.selection if adding else Selection()
        if target.node:
            self.state.select(Selection(old.nodes ^ {target.node}, old.links))
        elif target.note is not None:
            self.state.select(Selection(note=target.note))
        elif target.lightpaths:
            self.state.select(Selection(lightpaths=old.lightpaths ^ target.lightpaths))
        elif target.link:
            self.state.select(Selection(old.nodes, old.links ^ {target.link}))
        else:
            self.state.select(old)

    def step_through_lightpaths(self, step: int) -> None:
        state = self.state
        if solved := self.document.solved:
            ids = steppable_lightpaths(solved, state.outage, state.filters)
        else:
            ids = list(range(1, len(self.network.pinned) + 1))
        state.select(stepped(ids, state.selection, step))

    def step_through_nodes(self, step: int) -> None:
        if names := list(self.network.node_by_id):
            self.state.select(Selection(nodes=frozenset({next_among(names, self.state.selection.nodes, step)})))

    def step_through_links(self, step: int) -> None:
        if names := list(self.network.link_by_id):
            self.state.select(Selection(links=frozenset({next_among(names, self.state.selection.links, step)})))

    def toggle_cut(self, failure: Failure) -> None:
        """The selection is dropped, so that the whole effect shows; but a lightpath or demand that is hit stays."""
        kept = Selection(lightpaths=self.state.selection.lightpaths, demand=self.state.selection.demand)
        selection = Selection()
        if solved := self.document.solved:
            hit = solved.use.primaries_hit(failure.fibres) | solved.use.backups_hit(failure.fibres)
            if related_lightpaths(solved, kept) & hit:
                selection = kept
        self.state.select(selection)
        self.state.toggle_cut(failure)

    def cut_selected(self) -> None:
        selection = self.state.selection
        for link in sorted(selection.links):
            self.toggle_cut(link_failure(self.network.link_by_id[link]))
        for node in sorted(selection.nodes):
            self.toggle_cut(node_failure(self.network, node))

    def set_backdrop(self, path: Path, camera: Camera) -> None:
        """Raises InputError."""
        self.document.edit("Set the backdrop", replace(self.network, backdrop=read_backdrop(path, camera)))
        self.use_tool(ToolKind.BACKDROP)

    def remove_backdrop(self) -> None:
        self.document.edit("Remove the backdrop", replace(self.network, backdrop=None))

    def _change_node(self, name: str, node: str, **changes: Any) -> None:
        nodes = tuple(replace(old, **changes) if old.id == node else old for old in self.network.nodes)
        self.document.edit(name, replace(self.network, nodes=nodes))

    def _selected_part(self) -> Network:
        return clip.copied(self.network, self.state.selection.nodes, self.state.selection.links)

    def _insert(self, verb: str, part: Network, camera: Camera, place: Point | None) -> None:
        before = self.network
        middle = Rect.bounding(*map(place_of, part.nodes)).centre
        if place is None:
            place = middle if camera.viewport.holds(camera.to_screen(middle)) else camera.centre
        shift = camera.rounded(place - middle, self.snap)
        taken = set(map(place_of, before.nodes))
        while any(place_of(node) + shift in taken for node in part.nodes):
            step = camera.rounded(_PASTE_STEP_PIXELS / camera.scale, self.snap)
            shift += step or camera.grid  # a step that rounds to nothing would never get clear
        after = clip.pasted(before, part, shift.real, shift.imag)
        self.document.edit(f"{verb} {counted(len(part.nodes), 'node')}", after)
        nodes = after.node_by_id.keys() - before.node_by_id
        links = after.link_by_id.keys() - before.link_by_id
        self.state.select(Selection(frozenset(nodes), frozenset(links)))

    def _drop_useless_tool(self) -> None:
        may_draw = self.state.editable and self.state.view in ("physical", "both") and not self.state.opened_node
        if self.tool is ToolKind.CUT:
            is_useful = bool(self.document.solved or self.network.pinned)
        elif self.tool is ToolKind.BACKDROP:
            is_useful = may_draw and bool(self.network.backdrop)
        elif self.tool is ToolKind.LIGHTPATH:
            is_useful = may_draw and bool(self.network.links)
        else:
            is_useful = True
        if not is_useful:
            self.use_tool(ToolKind.EDIT)

    def _use_first_tool(self) -> None:
        """An exercise opens ready for drawing."""
        if self.network.exercise:
            self.state.set_view("physical")
        self.use_tool(ToolKind.LIGHTPATH if self.network.exercise else ToolKind.EDIT)
        self._drop_useless_tool()


def _described(nodes: Collection[str] = (), links: Collection[str] = ()) -> str:
    parts = []
    for kind, ids in (("node", nodes), ("link", links)):
        if len(ids) == 1:
            parts.append(f"{kind} {min(ids)}")
        elif ids:
            parts.append(counted(len(ids), kind))
    return listed(parts)
