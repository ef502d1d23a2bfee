"""The view of the inside of a node."""

from dataclasses import replace

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.node.view import NodeScene
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene


class NodeView(NetworkView):
    """It turns to the page that has the selected lightpath, or else to the one where a cut changes the most."""

    def __init__(self, state: ViewState) -> None:
        super().__init__("node", state)
        self.setAccessibleName("The inside of a node")
        self._seeks_selection = False
        state.opened_node_changed.connect(self._start_afresh)
        state.cuts_changed.connect(self._start_afresh)
        state.selection_changed.connect(self._seek_selection)

    def draw_scene(self, state: RenderState) -> Scene:
        scene = super().draw_scene(state)
        if self._seeks_selection and isinstance(scene, NodeScene) and scene.page_of_selection is not None:
            self._page = scene.page_of_selection
            scene = super().draw_scene(replace(state, page=scene.page_of_selection))
        self._seeks_selection = False
        return scene

    def _start_afresh(self) -> None:
        self._page = 0
        self._seek_selection()

    def _seek_selection(self) -> None:
        self._seeks_selection = True
        self._redraw()
