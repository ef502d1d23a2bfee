"""The banner above the inside of a node."""

from collections import Counter
from collections.abc import Mapping

from wdmgui.design.cross_connects import CrossConnect, SwitchState, along_path, node_kind_text, switch_states
from wdmgui.design.outage import Outage
from wdmgui.design.text.outage_text import cut_names, lost_sentence
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.margins.cut_captions import REPAIR, cut_tone
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import capitalized, counted

_TO_THE_MAP = ViewAction("Back to the map", opened_node="")
_States = Mapping[CrossConnect, SwitchState]
_STATE_SENTENCES = {
    SwitchState.WORKING: "This is its primary.",
    SwitchState.DARK: "This is its primary, which the cut has left dark.",
    SwitchState.RESERVED: "This is its backup. It is shared, so the switch will be set only after a cut.",
    SwitchState.READY: "This is its backup. It is dedicated, so the switch is set already.",
    SwitchState.LIT_AS_SET: "This is its backup, now lit. The switch was set beforehand.",
    SwitchState.SET_NOW: "This is its backup, now lit. It is shared, so the switch was set only after the cut.",
}


def node_caption(state: RenderState, solved: Solved) -> Caption:
    states = switch_states(solved.use, state.opened_node, state.outage)
    selected = state.selection.lightpaths
    own = [connect for connect in states if connect.lightpath in selected]
    if own and len(selected) == 1:
        return _one_path(state, solved, max(own, key=lambda connect: states[connect].has_light), states)
    if state.outage:
        return _after_cuts(state, state.outage, states)
    return _whole_node(state, states)


def _whole_node(state: RenderState, states: _States) -> Caption:
    node = state.opened_node
    kinds = Counter(connect.kind for connect, switch_state in states.items() if switch_state.has_light)
    headline = (
        f"Node {node} is {node_kind_text(state.network, node)}: it adds {counted(kinds['add'], 'lightpath')}, "
        f"drops {kinds['drop']:,} and passes {kinds['through']:,} through"
    )
    sentences = ["Each fibre is split into its wavelengths, and each of those has a switch."]
    counts = Counter(states.values())
    if counts[SwitchState.RESERVED]:
        sentences.append("None is set for a shared backup until a cut.")
    if counts[SwitchState.READY]:
        sentences.append("They are set for the dedicated backups too.")
    return Caption(headline, " ".join(sentences), "accent", (_TO_THE_MAP,))


def _after_cuts(state: RenderState, outage: Outage, states: _States) -> Caption:
    node = state.opened_node
    counts = Counter(states.values())
    set_anew: set[int] = set()
    for connect, switch_state in states.items():
        if switch_state is SwitchState.SET_NOW:
            set_anew.update(connect.wavelengths)
    sentences = []
    if counts[SwitchState.DARK]:
        sentences.append(f"{counted(counts[SwitchState.DARK], 'primary goes', 'primaries go')} dark here.")
    if set_anew:
        change = f"node {node} sets {counted(len(set_anew), 'switch', 'switches')} anew"
        sentences.append(
            f"{counted(counts[SwitchState.SET_NOW], 'shared backup lights', 'shared backups light')} up. Each node on "
            "the way must first be told which backup is needed, and set its switch: that is why sharing is slower."
        )
    elif counts[SwitchState.LIT_AS_SET]:
        change = f"the switches of node {node} were set beforehand"
        sentences.append(f"{counted(counts[SwitchState.LIT_AS_SET], 'backup lights', 'backups light')} up.")
        if state.network.settings.protection == "dedicated":
            sentences.append("Only the two ends of a dedicated backup change over, which is why it is quick.")
    else:
        change = f"no backup lights up at node {node}"
    if sentences:
        sentences.append("Pale lines work on as before.")
    headline = f"Cut {cut_names(state.cuts)}: {change}"
    detail = " ".join(sentences) or "Nothing changes here. Click another node on the small map."
    if outage.lost:
        return Caption(headline, f"{lost_sentence(outage)} {detail}", cut_tone(outage), (REPAIR, _TO_THE_MAP))
    return Caption(headline, detail, "accent", (REPAIR, _TO_THE_MAP))


def _one_path(state: RenderState, solved: Solved, connect: CrossConnect, states: _States) -> Caption:
    node = connect.node
    name = name_of(solved, connect.lightpath)
    k = connect.wavelengths[0]
    if connect.kind == "add":
        headline = f"{name} is added at {node}, on λ{k}"
    elif connect.kind == "drop":
        headline = f"{name} is dropped at {node}, from λ{k}"
    elif len(connect.wavelengths) > 1:
        headline = f"{name} is converted at {node}, from λ{k} to λ{connect.wavelengths[1]}"
    else:
        headline = f"{name} passes through {node}, on λ{k}"
    nodes = [step.node for step in along_path(solved.use, connect.lightpath, connect.role)]
    place = nodes.index(node)
    buttons = []
    comes = "it comes from a transmitter"
    goes = "goes to a receiver"
    if connect.arrives:
        comes = f"it comes in from {nodes[place - 1]}"
        buttons.append(ViewAction("‹ Previous node", opened_node=nodes[place - 1]))
    if connect.leaves:
        goes = f"goes out to {nodes[place + 1]}"
        buttons.append(ViewAction("Next node ›", opened_node=nodes[place + 1]))
    detail = f"{capitalized(comes)}, and {goes}. {_STATE_SENTENCES[states[connect]]}"
    return Caption(headline, detail, "accent", (ViewAction("Whole node", Selection()), *buttons))
