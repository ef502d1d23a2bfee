"""The one notice above the canvas: the answer to what was clicked, and the questions that follow from it."""

from dataclasses import replace

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.channels import Channel
from wdmgui.design.model import ANY_ROUTES
from wdmgui.design.text.details import why_sharing_is_safe
from wdmgui.design.text.outage_text import path_text
from wdmgui.design.wording import (
    amount_text,
    conversions_text,
    fibre_text,
    sentence,
    single_failure_text,
    value_text,
)
from wdmgui.downtime.wording import range_text
from wdmgui.gui.model.clash import clash_among
from wdmgui.gui.model.scope import (
    channel_selection,
    demand_lightpaths,
    only,
    stepped,
)
from wdmgui.gui.model.selection import Command, Filters, Selection, ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins import hand_captions
from wdmgui.gui.scenes.margins.banner import Caption, design_headline
from wdmgui.gui.scenes.margins.cut_captions import cut_caption, steppers
from wdmgui.gui.scenes.margins.node_captions import node_caption
from wdmgui.gui.scenes.paths.drawn_paths import lightpaths_in, name_of, names_of, overview
from wdmgui.gui.scenes.paths.focus import MOST_SHARERS_IN_FULL
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.health import routers_with_traffic
from wdmgui.network.model import Link, is_router
from wdmgui.network.objectives import CONGESTION
from wdmgui.network.phrases import arrowed, capitalized, counted, listed
from wdmgui.network.traffic import Pair

_LONGEST_SHORT_DESCRIPTION = 80


def caption_of(state: RenderState) -> Caption:
    caption = _caption(state)
    if state.editable:
        return caption
    return caption._replace(view_actions=tuple(button for button in caption.view_actions if not button.command))


def _caption(state: RenderState) -> Caption:
    if state.opened_node and state.solved:
        return node_caption(state, state.solved)
    if state.path_in_progress:
        return hand_captions.path_in_progress_caption(state.path_in_progress)
    breaks_a_rule = state.unsolved_pins and state.unsolved_pins.broken
    if state.side_effects and state.editable and not state.cuts and not breaks_a_rule:
        return hand_captions.side_effects_caption(state, state.side_effects)
    if state.unsolved_pins:
        return hand_captions.unsolved_pins_caption(state, state.unsolved_pins)
    if state.solved and not state.overlay:
        return hand_captions.with_hand_work(state, state.solved, _answer(state, state.solved))
    if state.lightpath_tool_on and not state.failure:
        return hand_captions.first_lightpath_caption()
    return _without_design(state)


def _without_design(state: RenderState) -> Caption:
    if state.solved:  # the walk-through has covered it
        return Caption(detail=state.description)
    if busy := routers_with_traffic(state.network):
        return _routers(busy)
    if state.failure:
        return Caption("No design", capitalized(state.failure), "danger", urgent=True)
    if state.out_of_date and state.outlook == "solving":
        return Caption("Solving…", "The first design will appear here.", "accent")
    if state.out_of_date and state.outlook == "idle":  # after a failure, the advice to solve again would be wrong
        detail = "The network has changed since it was solved. Solve again, or undo to bring the design back."
        return Caption("The design is out of date", detail, "warning")
    return Caption(detail=state.description)


def _answer(state: RenderState, solved: Solved) -> Caption:
    selection = state.selection
    if state.outage:
        return cut_caption(state, solved, state.outage)
    if selection.lightpaths:
        return _lightpaths(state, solved)
    if selection.demand:
        return _demand(state, solved, selection.demand)
    if state.selection.lone_node:
        return _node(solved, state.selection.lone_node)
    if state.selection.lone_link:
        return _link(solved, state.network.link_by_id[state.selection.lone_link])
    if selection.bottleneck:
        return _bottleneck(solved)
    if state.lone_wavelength:
        return _wavelength(state, solved, state.lone_wavelength)
    return _whole(state, solved)


def _routers(busy: list[str]) -> Caption:
    if len(busy) == 1:
        headline = f"Node {busy[0]} has traffic, but no transceivers"
    else:
        headline = f"Nodes {listed(busy, most=3)} have traffic, but no transceivers"
    detail = "No lightpath can start or end there, so there can be no design until that traffic is cleared."
    return Caption(headline, detail, "warning", (ViewAction("Clear it", command=Command.CLEAR_ROUTER_TRAFFIC),))


def _whole(state: RenderState, solved: Solved) -> Caption:
    design = solved.design
    headline = design_headline(design)
    if state.standing and not state.hand_made:
        headline = f"{headline} ({state.standing})"
    buttons = []
    if state.filters != Filters():
        buttons.append(ViewAction("Show all", filters=Filters()))
    if design.lightpaths:
        buttons.append(ViewAction(design.objective.why_no_better, Selection(bottleneck=True)))
    return Caption(headline, _whole_detail(state, solved), view_actions=tuple(buttons))


def _whole_detail(state: RenderState, solved: Solved) -> str:
    """The network's description; and, as far as that leaves room, what the words in the picture mean."""
    if state.view == "planes":
        return "A map for each wavelength. Primaries are solid and backups dashed; ×2 marks a channel that two share."
    if len(state.description) > _LONGEST_SHORT_DESCRIPTION:
        return state.description
    sentences = [state.description]
    if solved.design.objective == CONGESTION:
        sentences.append("Congestion is the load of the fullest lightpath, as a share of its capacity.")
    if not state.description:
        use = solved.use
        sentences.append(
            f"A channel is one wavelength on one fibre: {use.working_channels:,} are working, "
            f"and {use.spare_channels:,} are spare, kept for backups."
        )
    return " ".join(text for text in sentences if text)


def _conversions(solved: Solved, ids: frozenset[int]) -> Caption | None:
    """Where each of these lightpaths changes wavelength, if they all do."""
    texts = []
    for i in sorted(ids):
        lightpath = solved.design.lightpath_by_id[i]
        converting = {role: path for role, path in lightpath.paths.items() if path.wavelengths}
        if not converting:
            return None
        for role, path in converting.items():
            change = conversions_text(solved.network, lightpath.source, path)
            texts.append(f"the {role} of {name_of(solved, i)} ({change})")
    return Caption(f"{len(texts):,} paths change wavelength at a converter", sentence(listed(texts, most=4)), "accent")


def _lightpaths(state: RenderState, solved: Solved) -> Caption:
    design = solved.design
    chosen = state.selection.lightpaths
    if len(chosen) == 1:
        return _lightpath(state, solved, min(chosen))
    if state.selection.channel:
        return _shared_channel(solved, state.selection.channel)
    pairs = {(design.lightpath_by_id[i].source, design.lightpath_by_id[i].target) for i in chosen}
    if len(pairs) > 1:
        named = Caption(counted(len(chosen), "lightpath"), names_of(solved, chosen, most=8), "accent")
        return _conversions(solved, chosen) or named
    (pair,) = pairs
    loads = [f"#{i} carries {amount_text(solved.network, design.loads[i])}" for i in sorted(chosen)]
    detail = f"Each has its own paths: {listed(loads, most=6)}. {_downtime_sentence(state, pair)}"
    return Caption(f"{len(chosen)} parallel lightpaths {arrowed(pair)}", detail.strip(), "accent")


def _lightpath(state: RenderState, solved: Solved, i: int) -> Caption:
    design = solved.design
    backup = solved.use.backup.get(i)
    lightpath = design.lightpath_by_id[i]
    sentences = [f"Primary: {path_text(solved.network, lightpath, backup=False)}."]
    if backup:
        sentences.append(f"Backup: {path_text(solved.network, lightpath, backup=True)}.")
    else:
        sentences.append("It has no backup.")
    if state.availability and i in state.availability.lightpaths:
        sentences.append(f"It is down {range_text(state.availability.lightpaths[i])} minutes a year.")
    detail = " ".join(sentences)
    demand = state.selection.demand
    chain = demand_lightpaths(design, demand) if demand else []
    if demand and i in chain:
        onward = ViewAction("Next ›", replace(stepped(chain, state.selection, 1), demand=demand))
        headline = f"{arrowed(demand)}, lightpath {chain.index(i) + 1} of {len(chain)}: {name_of(solved, i)}"
        return Caption(headline, detail, "accent", (onward, ViewAction("Whole demand", Selection(demand=demand))))
    buttons = steppers(state, solved)
    if backup and solved.use.sharers(i):
        busiest = max(backup, key=lambda channel: len(solved.use.backups_on[channel]))
        buttons = (ViewAction("Who shares its backup?", channel_selection(solved, busiest)), *buttons)
    headline = f"Lightpath {name_of(solved, i)} carries {amount_text(solved.network, design.loads[i])}"
    return Caption(headline, detail, "accent", buttons)


def _downtime_sentence(state: RenderState, pair: Pair) -> str:
    """Empty until availability has been worked out, and for a pair without traffic."""
    if not state.availability or pair not in state.availability.demands:
        return ""
    return f"This traffic is down {range_text(state.availability.demands[pair])} minutes a year."


def _shared_channel(solved: Solved, channel: Channel) -> Caption:
    network = solved.network
    ids = tuple(solved.use.backups_on[channel])
    fibre, wavelength = channel
    headline = f"{len(ids)} backups share λ{wavelength} on {fibre_text(network, fibre)}"
    # "No fibre in common" holds for every pair if it is the reason for any, and sorts first.
    reason = min(why_sharing_is_safe(solved.use, one, other) for one in ids for other in ids if one < other)
    detail = f"That is safe: {reason}, so no {single_failure_text(network)} needs two of these backups at once. "
    if len(ids) <= MOST_SHARERS_IN_FULL:
        detail += f"They protect {names_of(solved, ids)}."
    else:
        detail += "The map shows those primaries."
    clash = clash_among(solved, ids)
    if not clash:
        return Caption(headline, detail, "accent")
    rivals, cuts = clash
    text = "Cut both primaries" if len(ids) == 2 else "Cut two primaries"
    cut_them = ViewAction(text, Selection(lightpaths=rivals, channel=channel), cuts)
    return Caption(headline, detail, "accent", (cut_them,))


def _node(solved: Solved, node: str) -> Caption:
    buttons = (ViewAction("Look inside", opened_node=node),)
    if is_router(solved.network, node):
        detail = "Light only passes through it, and no lightpath starts or ends here."
        return Caption(f"Node {node} has no transceivers", detail, "accent", buttons)
    sent = sum(lightpath.source == node for lightpath in solved.design.lightpaths)
    received = sum(lightpath.target == node for lightpath in solved.design.lightpaths)
    detail = f"Now click another node, to see the primary and the backup from {node} to there."
    kind = "Converter" if solved.network.node_by_id[node].converter else "Node"
    return Caption(
        f"{kind} {node} starts {counted(sent, 'lightpath')} and ends {received:,}", detail, "accent", buttons
    )


def _link(solved: Solved, link: Link) -> Caption:
    sentences = []
    for fibre in link.fibres:
        used = overview(solved, Filters()).usage([fibre], solved.network.settings.wavelengths)
        _, start = fibre
        ends = arrowed((start, link.other_end(start)))
        sentences.append(f"{ends}: {used.working} working, {used.spare} spare, {used.free} free.")
    sentences.append("Pick a channel on the right to see who uses it.")
    return Caption(f"The channels of link {link.id}", " ".join(sentences), "accent")


def _demand(state: RenderState, solved: Solved, demand: Pair) -> Caption:
    network, design = solved.network, solved.design
    headline = f"Demand {arrowed(demand)}: {amount_text(network, network.traffic.get(demand, 0))}"
    if all((lightpath.source, lightpath.target) != demand for lightpath in design.lightpaths):
        headline = f"{arrowed(demand)} has no lightpath of its own"
    ways = []
    for flow in design.flows:
        if (flow.source, flow.target) == demand:
            relays = [design.lightpath_by_id[i].target for i in flow.lightpaths[:-1]]
            way = f"changes lightpath at {listed(relays)}" if relays else "goes directly"
            ways.append(f"{amount_text(network, flow.amount)} {way}")
    if ways:
        detail = f"{'; '.join(ways)}. {_downtime_sentence(state, demand)}".strip()
    elif demand in design.unserved:
        detail = "No links join its ends."
    else:
        detail = "There is no traffic to carry."
    ids = demand_lightpaths(design, demand)
    if len(ids) <= 1:
        return Caption(headline, detail, "accent")
    text = "Backups, one at a time ›" if any(i in solved.use.backup for i in ids) else "One at a time ›"
    return Caption(headline, detail, "accent", (ViewAction(text, replace(only(ids[0]), demand=demand)),))


def _bottleneck(solved: Solved) -> Caption:
    design, network = solved.design, solved.network
    reason = design.bottleneck
    if not reason:
        return Caption("The fullest lightpaths", "This design comes with no reason for its lower bound.", "warning")
    if design.objective.is_count:
        headline = f"No design has fewer than {design.objective.phrase(design.bound)}"
    else:
        headline = f"Congestion cannot go below {design.objective.figure(design.bound)}"
    if equation := reason.equation(network):
        headline = f"{headline}: {equation}"
    sentences = [_reason_sentence(reason, network.unit)]
    if reason.amount and reason.lightpaths and not design.objective.is_count:
        sentences.append(f"A lightpath's capacity is {amount_text(network, network.settings.lightpath_capacity)}.")
    sentences += [reason.why_so_many(network), reason.advice]
    if design.status != "optimal":
        sentences.append(f"This design has {value_text(design)}, so a better one may exist.")
    if design.bound_scope != ANY_ROUTES:
        sentences.append("Routes that were not tried might do better.")
    detail = " ".join(text for text in sentences if text)
    return Caption(headline, detail, "warning")


def _reason_sentence(reason: Bottleneck, unit: str) -> str:
    """Where channels run out in many places at once, the map shows them better than a list of names does."""
    if reason.kind != "relaxation" or reason.lightpaths or len(reason.links) <= 1:
        return reason.sentence(unit)
    if reason.transceivers:
        return "No single cut explains it: the shaded links run out of channels, and the ringed nodes of transceivers."
    return f"No single cut explains it: the {len(reason.links)} shaded links run out of channels together."


def _wavelength(state: RenderState, solved: Solved, k: int) -> Caption:
    lanes = overview(solved, state.filters).by_wavelength.get(k, [])
    primaries = lightpaths_in(lanes, "primary")
    backups = lightpaths_in(lanes, "backup")
    spare = sum(lane.role == "backup" for lane in lanes)
    headline = f"λ{k} carries {counted(len(primaries), 'primary', 'primaries')}"
    details = []
    if primaries:
        details.append(f"Solid: {names_of(solved, primaries, most=8)}.")
    if backups:
        headline += f", and is reserved for {counted(len(backups), 'backup')}"
        details.append(f"Dashed: the {counted(spare, 'spare channel')} of the backups.")
    everything = ViewAction("All wavelengths", filters=replace(state.filters, hidden_wavelengths=frozenset()))
    view_actions = [ViewAction("One at a time ›", only(min(primaries | backups)))] if lanes else []
    return Caption(headline, " ".join(details), "accent", (*view_actions, everything))
