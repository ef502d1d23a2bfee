"""The one notice above the canvas: what a cut did, what is in focus, or else the network's description."""

from collections import Counter
from typing import Literal, NamedTuple

from wdmgui.design.outage import Outage
from wdmgui.design.wording import (
    amount_text,
    contention_text,
    ends_label,
    lightpaths_text,
    share_text,
    single_failure_text,
    wavelengths_text,
)
from wdmgui.gui.drawing.screen_geometry import NAME_INSIDE
from wdmgui.gui.drawing.shapes import Label, Shape
from wdmgui.gui.drawing.style import LARGE, NORMAL, CanvasStyle
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes.drawn_paths import overview
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Link
from wdmgui.network.phrases import arrowed, counted, listed
from wdmgui.network.traffic import Pair

_PADDING, _MARGIN = 4, 12
_MOST_LINES = 4


class Caption(NamedTuple):
    """The text above the canvas."""

    headline: str = ""
    detail: str = ""
    tone: Literal["", "accent", "good", "warning", "danger"] = ""
    """The name of a colour of the theme, or "" for none."""


def caption_of(state: RenderState) -> Caption:
    solved, selection, network = state.solved, state.selection, state.network
    if state.out_of_date and state.outlook == "solving":
        return Caption("Solving…", "The first design will appear here.", "accent")
    if state.out_of_date and state.outlook == "idle":  # after a failure, the advice to solve again would be wrong
        detail = "The network has changed since it was solved. Solve again, or undo to bring the design back."
        return Caption("The design is out of date", detail, "warning")
    if solved and state.outage:
        return _outage(state, solved, state.outage)
    if solved and not state.sketch:
        if selection.lightpaths:
            return _lightpaths(solved, selection.lightpaths)
        if selection.demand:
            return _demand(solved, selection.demand)
        if node := state.lone_node:
            return _node(solved, node)
        if link := state.lone_link:
            return _link(solved, network.link_by_id[link])
        if selection.bottleneck and (bottleneck := solved.design.bottleneck):
            return Caption("The bottleneck", f"{bottleneck.sentence(network.unit)} {bottleneck.advice}", "warning")
    if network.description or not solved:
        return Caption(detail=network.description)
    channels = f"{solved.use.working_channels:,} working and {solved.use.spare_channels:,} spare channels"
    return Caption(detail=f"{counted(len(solved.design.lightpaths), 'lightpath')} on {channels}.")


def _outage(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    design, cuts, kinds = solved.design, state.cuts, Counter(cut.kind for cut in state.cuts)
    what = listed([*map(str, cuts)]) if len(cuts) <= 2 else listed([counted(n, kind) for kind, n in kinds.items()])
    switched = f"{counted(len(outage.switched), 'lightpath')} switched to backup"
    if not outage.switched and not outage.lost:
        return Caption(f"Cut {what}: no lightpath is hit", "No primary runs there.", "good")
    most = 12 if max(map(len, state.network.node_by_id)) <= NAME_INSIDE else 3
    details = [f"Cut: {what}."]
    if outage.contentions:
        others = len(outage.contentions) - 1
        more = f" ({others} more like it)" if others else ""
        details.append(f"{contention_text(design, outage.contentions[0])}{more}.")
    for heading, lightpaths in (("Lost", outage.lost), ("Switched", outage.switched)):
        if lightpaths:
            details.append(f"{heading}: {lightpaths_text(design, lightpaths, most)}.")
    if not outage.lost:
        return Caption(f"{switched}, no traffic lost to the cut of {what}", " ".join(details[1:]), "good")
    traffic = f"{amount_text(state.network, outage.lost_traffic)} of traffic"
    share = share_text(outage.lost_traffic, state.network.traffic.total)
    lost = f"{len(outage.lost):,}" if outage.switched else counted(len(outage.lost), "lightpath")
    headline = f"{switched + ', ' if outage.switched else ''}{lost} lost with {traffic} ({share})"
    return Caption(headline, " ".join(details), "danger")


def _lightpaths(solved: Solved, chosen: frozenset[int]) -> Caption:
    design = solved.design
    if len(chosen) > 1:
        return Caption(counted(len(chosen), "lightpath"), lightpaths_text(design, chosen, most=12), "accent")
    (i,) = chosen
    lightpath, sharers = design.lightpath_by_id[i], solved.use.sharers(i)
    headline = f"Lightpath {ends_label(lightpath)} carries {amount_text(solved.network, design.loads[i])}"
    if sharers:
        safe = f"safe, since no {single_failure_text(solved.network)} lights it together with theirs"
        detail = f"Its backup shares channels with {lightpaths_text(design, sharers, most=3)}: {safe}."
        return Caption(headline, detail, "accent")
    return Caption(headline, "Its backup shares no channel." if lightpath.backup else "It has no backup.", "accent")


def _node(solved: Solved, node: str) -> Caption:
    sent = [p.primary.wavelength for p in solved.design.lightpaths if p.source == node]
    received = [p.primary.wavelength for p in solved.design.lightpaths if p.target == node]
    in_use = {"transmitter": sent, "receiver": received}
    kinds = (counted(len(ks), kind) + (f" ({wavelengths_text(ks)})" if ks else "") for kind, ks in in_use.items())
    headline = f"Node {node}: {counted(len(sent + received), 'lightpath')}"
    return Caption(headline, f"In use: {' and '.join(kinds)}.", "accent")


def _link(solved: Solved, link: Link) -> Caption:
    lane_map, sides = overview(solved, Filters()), []
    for fibre in link.fibres:
        _, working, spare, total = lane_map.usage([fibre], solved.network.settings.wavelengths)
        ends = arrowed((fibre[1], link.other_end(fibre[1])))
        sides.append(f"{ends}: {working} working, {spare} spare, {total - working - spare} free.")
    return Caption(f"The channels of link {link.id}", " ".join(sides), "accent")


def _demand(solved: Solved, demand: Pair) -> Caption:
    network, design = solved.network, solved.design
    headline = f"Demand {arrowed(demand)}: {amount_text(network, network.traffic.get(demand, 0))}"
    ways = []
    for flow in design.flows:
        if (flow.source, flow.target) == demand:
            relays = [design.lightpath_by_id[i].target for i in flow.lightpaths[:-1]]
            ways.append(f"{amount_text(network, flow.amount)} {'via ' + listed(relays) if relays else 'directly'}")
    nothing = "No links join its ends." if demand in design.unserved else "There is nothing to carry."
    return Caption(headline, "; ".join(ways) + "." if ways else nothing, "accent")


def caption_height(style: CanvasStyle, description: str, width: float) -> int:
    """A height for the description and for any other caption, so that the canvas does not jump from one to the next."""
    lines = min(len(style.wrapped(description, NORMAL, width - 2 * _MARGIN)), _MOST_LINES)
    line, headline = (style.text("λ", size=size).size.imag for size in (NORMAL, LARGE))
    return round(max(lines * line, line + headline) + 2 * _PADDING)


def caption_shapes(style: CanvasStyle, caption: Caption, width: float, height: float) -> list[Shape]:
    theme, inner = style.theme, width - 2 * _MARGIN
    labels = [style.text(caption.headline, "", LARGE, True, widest=inner)] if caption.headline else []
    free = height - 2 * _PADDING - sum(label.size.imag for label in labels)
    fitting = max(int((free + 1) / style.text("λ").size.imag), 1)
    lines = style.wrapped(caption.detail, NORMAL, inner)
    lines[fitting - 1 :] = [" ".join(lines[fitting - 1 :])]
    labels += [style.text(line, "" if caption.tone else theme.muted, widest=inner + 2) for line in lines if line]
    y = (height - sum(label.size.imag for label in labels)) / 2
    for label in labels:
        label.centre, y = complex(_MARGIN - 2, y) + label.size / 2, y + label.size.imag
    if not caption.tone:
        return [*labels]
    colour, size = getattr(theme, caption.tone), complex(width, height)
    return [Label("", size - 6 - 2j, fill=style.tint(colour, 0.16), outline=colour, centre=size / 2), *labels]
