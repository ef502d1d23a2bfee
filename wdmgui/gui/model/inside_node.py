"""The ways into the inside of a node."""

from wdmgui.design.cross_connects import most_telling_node
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.network.failures import single_failures


def node_to_open(state: ViewState) -> str:
    """The open or selected node; else the source of the selected lightpath; else where the most happens.

    Empty without a design.
    """
    solved = state.document.solved
    if not solved or not solved.network.nodes:
        return ""
    selection = state.selection
    if state.opened_node:
        return state.opened_node
    if selection.nodes:
        return min(selection.nodes)
    if len(selection.lightpaths) == 1:
        return solved.design.lightpath_by_id[min(selection.lightpaths)].source
    return most_telling_node(solved.use, state.outage)


def show_switches_under_a_cut(state: ViewState) -> None:
    """Go to the design, and open the node that the most backups pass after the cut that lights the most.

    A cut that the user has made is kept, if it lights any.
    """
    solved = state.document.solved
    if not solved or not solved.design.lightpaths:
        return
    outage = state.outage
    if not outage or not outage.switched:
        played = (solved.player.play([cut]) for cut in single_failures(solved.network) if cut.kind != "node")
        outage = max(played, key=lambda each: len(each.switched))
    state.set_place(Place.DESIGN)
    state.accept(ViewAction("", Selection(), outage.failures, opened_node=most_telling_node(solved.use, outage)))
