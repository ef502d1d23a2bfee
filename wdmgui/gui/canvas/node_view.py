"""The view of the inside of a node."""

from dataclasses import replace

from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.node.view import NodeScene
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene


class NodeView(NetworkView):
    """It turns to the page that has the selected lightpath, or else to the one where a cut changes the most.

    After the repair it keeps the wavelengths that it showed, so that the two states can be compared.
    """

    def __init__(self, state: ViewState) -> None:
        super().__init__("node", state)
        self.setAccessibleName("The inside of a node")
        self._seeks_selection = False
        self._shown_under_cut: tuple[int, ...] = ()
        state.opened_node_changed.connect(self._open_node)
        state.cuts_changed.connect(self._start_afresh)
        state.selection_changed.connect(self._seek_selection)

    def draw_scene(self, state: RenderState) -> Scene:
        if not state.outage:
            state = replace(state, leading_wavelengths=self._shown_under_cut)
        scene = super().draw_scene(state)
        if self._seeks_selection and isinstance(scene, NodeScene) and scene.page_of_selection is not None:
            self._page = scene.page_of_selection
            scene = super().draw_scene(replace(state, page=scene.page_of_selection))
        self._seeks_selection = False
        if state.outage and isinstance(scene, NodeScene):
            self._shown_under_cut = scene.wavelengths
        return scene

    def _open_node(self) -> None:
        self._shown_under_cut = ()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._page = 0
        self._seek_selection()

    def _seek_selection(self) -> None:
        self._seeks_selection = True
        self._redraw()
