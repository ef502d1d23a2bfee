"""The one notice above the canvas: the answer to what was clicked, and the questions that follow from it."""

from dataclasses import replace

from wdmgui.design.channels import Channel
from wdmgui.design.details import why_sharing_is_safe
from wdmgui.design.model import ANY_ROUTES
from wdmgui.design.wording import (
    amount_text,
    conversions_text,
    fibre_text,
    sentence,
    single_failure_text,
)
from wdmgui.gui.model.clash import clash_among
from wdmgui.gui.model.scope import (
    channel_selection,
    demand_lightpaths,
    only,
    stepped,
)
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Command, Filters, Selection, ViewAction
from wdmgui.gui.scenes.margins import hand_captions
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.margins.cut_captions import fate_caption, outage_caption, path_text, steppers
from wdmgui.gui.scenes.paths.drawn_paths import name_of, names_of, overview
from wdmgui.gui.scenes.paths.focus import bottleneck_focus
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.health import routers_with_traffic
from wdmgui.network.model import Link, is_router
from wdmgui.network.phrases import arrowed, capitalized, counted, listed, quantity
from wdmgui.network.traffic import Pair

_WHY = Selection(bottleneck=True)


def caption_of(state: RenderState) -> Caption:
    caption = _caption(state)
    return caption._replace(
        view_actions=tuple(
            view_action for view_action in caption.view_actions if state.editable or not view_action.command
        )
    )


def _caption(state: RenderState) -> Caption:
    if state.path_in_progress:
        return hand_captions.drawing_caption(state.path_in_progress)
    if (
        state.side_effects
        and state.editable
        and not (state.cuts or (state.unsolved_pins and state.unsolved_pins.broken))
    ):
        return hand_captions.side_effects_caption(state, state.side_effects)
    if state.unsolved_pins:
        return hand_captions.draft_caption(state, state.unsolved_pins)
    if state.solved and not state.overlay:
        return hand_captions.with_hand_work(state, state.solved, _answer(state))
    return hand_captions.first_lightpath_caption() if state.lightpath_tool_on and not state.failure else _answer(state)


def _answer(state: RenderState) -> Caption:
    solved = state.solved
    selection = state.selection
    network = state.network
    if not solved and (busy := routers_with_traffic(network)):
        return _routers(busy)
    if state.failure and not solved:
        return Caption("No design", capitalized(state.failure), "danger", urgent=True)
    if state.out_of_date and state.outlook == "solving":
        return Caption("Solving…", "The first design will appear here.", "accent")
    if state.out_of_date and state.outlook == "idle":  # after a failure, the advice to solve again would be wrong
        detail = "The network has changed since it was solved. Solve again, or undo to bring the design back."
        return Caption("The design is out of date", detail, "warning")
    if not solved or state.overlay:
        return Caption(detail=state.description)
    if state.outage and selection.lightpaths:
        return fate_caption(state, solved, state.outage)
    if state.outage:
        return outage_caption(state, solved, state.outage)
    if selection.channel and len(selection.lightpaths) > 1:
        return _shared_channel(solved, selection.channel)
    if selection.lightpaths:
        return _lightpaths(state, solved)
    if selection.demand:
        return _demand(solved, selection.demand)
    if node := state.lone_node:
        return _node(solved, node)
    if link := state.lone_link:
        return _link(solved, network.link_by_id[link])
    if selection.bottleneck:
        return _bottleneck(state, solved)
    if k := state.lone_wavelength:
        return _wavelength(state, solved, k)
    return _whole(state, solved)


def _routers(busy: list[str]) -> Caption:
    subject = f"Router {busy[0]} still has" if len(busy) == 1 else f"Routers {listed(busy, most=3)} still have"
    detail = "No lightpath starts or ends at a router, so there can be no design until that traffic is cleared."
    return Caption(
        f"{subject} traffic", detail, "warning", (ViewAction("Clear it", command=Command.CLEAR_ROUTER_TRAFFIC),)
    )


def _whole(state: RenderState, solved: Solved) -> Caption:
    design = solved.design
    use = solved.use
    fewest = solved.design.lightpath_bound is not None
    headline = f"{counted(len(design.lightpaths), 'lightpath')}, congestion {quantity(design.congestion)}"
    detail = (
        state.description or f"They take {use.working_channels:,} working and {use.spare_channels:,} spare channels."
    )
    if state.view == "planes":
        detail = "A map for each wavelength. Solid: primaries. Dashed: backups; ×2 where two share a channel."
    view_actions = [ViewAction("Show all", filters=Filters())] * (state.filters != Filters())
    view_actions += [ViewAction("Why no fewer?" if fewest else "Why no lower?", _WHY)] * bool(design.lightpaths)
    return Caption(headline, detail, view_actions=tuple(view_actions))


def _conversions(solved: Solved, ids: frozenset[int]) -> Caption | None:
    """Where each of these lightpaths changes wavelength, if they all do."""
    changes = {
        (i, role): text
        for i in sorted(ids)
        for role, path in solved.design.lightpath_by_id[i].paths.items()
        if (text := conversions_text(solved.network, solved.design.lightpath_by_id[i].source, path))
    }
    if {i for i, _ in changes} != ids:
        return None
    texts = [f"the {role} of {name_of(solved, i)} ({text})" for (i, role), text in changes.items()]
    return Caption(
        f"{len(changes):,} paths change wavelength at a converter", sentence(listed(texts, most=4)), "accent"
    )


def _lightpaths(state: RenderState, solved: Solved) -> Caption:
    design = solved.design
    network = solved.network
    chosen = state.selection.lightpaths
    if len(chosen) > 1:
        pairs = {(design.lightpath_by_id[i].source, design.lightpath_by_id[i].target) for i in chosen}
        if len(pairs) > 1:
            plain = Caption(counted(len(chosen), "lightpath"), names_of(solved, chosen, most=8), "accent")
            return _conversions(solved, chosen) or plain
        loads = [f"#{i} carries {amount_text(network, design.loads[i])}" for i in sorted(chosen)]
        detail = f"Each has its own primary and backup: {listed(loads, most=6)}."
        return Caption(f"{len(chosen)} parallel lightpaths {arrowed(*pairs)}", detail, "accent")
    (i,) = chosen
    backup, view_actions = solved.use.backup.get(i), steppers(state, solved)
    detail = f"Primary: {path_text(solved, i, backup=False)}. "
    detail += f"Backup: {path_text(solved, i, backup=True)}." if backup else "It has no backup."
    if (demand := state.selection.demand) and i in (ids := demand_lightpaths(design, demand)):
        onward = ViewAction("Next ›", replace(stepped(ids, state.selection, 1), demand=demand))
        headline = f"{arrowed(demand)}, lightpath {ids.index(i) + 1} of {len(ids)}: {name_of(solved, i)}"
        return Caption(headline, detail, "accent", (onward, ViewAction("Whole demand", Selection(demand=demand))))
    if backup and solved.use.sharers(i):
        busiest = max(backup, key=lambda channel: len(solved.use.backups_on[channel]))
        view_actions = (ViewAction("Who shares its backup?", channel_selection(solved, busiest)), *view_actions)
    headline = f"Lightpath {name_of(solved, i)} carries {amount_text(network, design.loads[i])}"
    return Caption(headline, detail, "accent", view_actions)


def _shared_channel(solved: Solved, channel: Channel) -> Caption:
    network = solved.network
    ids = tuple(solved.use.backups_on[channel])
    headline = f"{len(ids)} backups share λ{channel[1]} on {fibre_text(network, channel[0])}"
    # "No fibre in common" holds for every pair if it is the reason for any, and sorts first.
    reason = min(why_sharing_is_safe(solved.use, one, other) for one in ids for other in ids if one < other)
    detail = f"That is safe: {reason}, so no {single_failure_text(network)} needs two of these backups at once. "
    detail += f"They protect {names_of(solved, ids, most=4)}."
    clash = clash_among(solved, ids)
    text = "Cut both primaries" if len(ids) == 2 else "Cut two primaries"
    view_actions = (ViewAction(text, Selection(lightpaths=clash[0], channel=channel), clash[1]),) if clash else ()
    return Caption(headline, detail, "accent", view_actions)


def _node(solved: Solved, node: str) -> Caption:
    lightpaths = solved.design.lightpaths
    if is_router(solved.network, node):
        return Caption(f"Router {node}", "It has no transceivers: light passes, and no lightpath ends here.", "accent")
    sent = sum(p.source == node for p in lightpaths)
    received = sum(p.target == node for p in lightpaths)
    detail = f"Now click another node, to see the primary and the backup from {node} to there."
    kind = "Converter" if solved.network.node_by_id[node].converter else "Node"
    return Caption(f"{kind} {node} starts {counted(sent, 'lightpath')} and ends {received:,}", detail, "accent")


def _link(solved: Solved, link: Link) -> Caption:
    lane_map = overview(solved, Filters())
    sides = []
    for fibre in link.fibres:
        used = lane_map.usage([fibre], solved.network.settings.wavelengths)
        working = len(used.working)
        spare = len(used.spare)
        ends = arrowed((fibre[1], link.other_end(fibre[1])))
        sides.append(f"{ends}: {working} working, {spare} spare, {used.total - working - spare} free.")
    detail = f"{' '.join(sides)} Pick a channel on the right to see who uses it."
    return Caption(f"The channels of link {link.id}", detail, "accent")


def _demand(solved: Solved, demand: Pair) -> Caption:
    network, design = solved.network, solved.design
    headline = f"Demand {arrowed(demand)}: {amount_text(network, network.traffic.get(demand, 0))}"
    if all((p.source, p.target) != demand for p in design.lightpaths):
        headline = f"{arrowed(demand)} has no lightpath of its own"
    ways = []
    for flow in design.flows:
        if (flow.source, flow.target) == demand:
            relays = [design.lightpath_by_id[i].target for i in flow.lightpaths[:-1]]
            way = f"changes lightpath at {listed(relays)}" if relays else "goes directly"
            ways.append(f"{amount_text(network, flow.amount)} {way}")
    nothing = "No links join its ends." if demand in design.unserved else "There is no traffic to carry."
    ids = demand_lightpaths(design, demand)
    text = "Backups, one at a time ›" if any(i in solved.use.backup for i in ids) else "One at a time ›"
    view_actions = (ViewAction(text, replace(only(ids[0]), demand=demand)),) if len(ids) > 1 else ()
    return Caption(headline, "; ".join(ways) + "." if ways else nothing, "accent", view_actions)


def _bottleneck(state: RenderState, solved: Solved) -> Caption:
    design = solved.design
    network = solved.network
    reason = solved.design.bottleneck
    fewest = design.lightpath_bound is not None
    proved = design.status == "optimal"
    if not reason:
        return Caption("The fullest lightpaths", "This design comes with no reason for its lower bound.", "warning")
    headline = f"Why no fewer than {design.bound:,.0f} lightpaths" if fewest else "Why congestion is no lower"
    equation = reason.equation(network) or ("" if fewest else f"the bound is {quantity(design.bound)}")
    details = [reason.sentence(network.unit), reason.why_so_many(network), reason.advice]
    if not proved:
        headline = headline if fewest else "The lower bound"
        details.insert(0, f"This design has {quantity(design.value)}, and a better one may exist.")
        equation = equation.removeprefix("the bound is ")
    if design.bound_scope != ANY_ROUTES:
        details.append("This holds for the candidate routes; others might do better.")
    if state.view in ("physical", "both"):
        details.append(_marks_text(state, solved))
    return Caption(f"{headline}: {equation}" if equation else headline, " ".join(filter(None, details)), "warning")


def _marks_text(state: RenderState, solved: Solved) -> str:
    """What the map shows of the bottleneck."""
    focus = bottleneck_focus(state, solved)
    if not focus:
        return "This names no place, so the map shows the whole design."
    if focus.form == "arrows":
        return f"Arrows: this design's {counted(len(focus.lightpaths), 'lightpath')} there."
    marks = ["rings mark those nodes"] * bool(focus.tight_nodes)
    marks += ["the bars show the channels in use there, both ways together"] * bool(focus.tight_links)
    return sentence(", and ".join(marks))


def _wavelength(state: RenderState, solved: Solved, k: int) -> Caption:
    lanes = overview(solved, state.filters).by_wavelength.get(k, [])
    primaries, backups = (
        {i for lane in lanes if lane.role == role for i in lane.lightpaths} for role in ("primary", "backup")
    )
    spare = sum(lane.role == "backup" for lane in lanes)
    headline = f"λ{k} carries {counted(len(primaries), 'primary', 'primaries')}"
    details = [f"Solid: {names_of(solved, primaries, most=8)}."] * bool(primaries)
    if backups:
        headline += f", and is reserved for {counted(len(backups), 'backup')}"
        details.append(f"Dashed: the {counted(spare, 'spare channel')} of the backups.")
    everything = ViewAction("All wavelengths", filters=replace(state.filters, hidden_wavelengths=frozenset()))
    view_actions = [ViewAction("One at a time ›", only(min(primaries | backups)))] if lanes else []
    return Caption(headline, " ".join(details), "accent", (*view_actions, everything))
