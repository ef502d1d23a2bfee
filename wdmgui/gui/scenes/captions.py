"""The one notice above the canvas: what a cut did, what is in focus, or else the network's description."""

from typing import NamedTuple

from wdmgui.design.outage import Outage
from wdmgui.design.wording import amount_text, share_text
from wdmgui.gui.drawing.screen_geometry import NAME_INSIDE
from wdmgui.gui.drawing.shapes import Label, Shape
from wdmgui.gui.drawing.style import LARGE, NORMAL, CanvasStyle
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes import words
from wdmgui.gui.scenes.drawn_paths import overview
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Link
from wdmgui.network.phrases import counted, listed
from wdmgui.network.traffic import Pair

_PADDING, _MARGIN = 4, 12
_MOST_LINES = 4


class Caption(NamedTuple):
    headline: str = ""
    detail: str = ""
    tone: str = ""
    """The name of a colour of the theme, or "" for none."""


def caption_of(subject: RenderState) -> Caption:
    solved, selection, network = subject.solved, subject.selection, subject.network
    if subject.out_of_date and subject.outlook == "solving":
        return Caption("Solving…", "The first design will appear here.", "accent")
    if subject.out_of_date and subject.outlook == "idle":  # after a failure, the advice to solve again would be wrong
        detail = "The network has changed since it was solved. Solve again, or undo to bring the design back."
        return Caption("The design is out of date", detail, "warning")
    if solved and subject.outage:
        return _outage(subject, solved, subject.outage)
    if solved and not subject.sketch:
        if selection.lightpaths:
            return _lightpaths(solved, selection.lightpaths)
        if selection.demand:
            return _demand(solved, selection.demand)
        if node := subject.lone_node:
            own = [p for p in solved.design.lightpaths if node in (p.source, p.target)]
            return Caption(f"Node {node}: {counted(len(own), 'lightpath')}", words.transceivers(node, own), "accent")
        if link := subject.lone_link:
            return _link(solved, network.link_by_id[link])
        if selection.bottleneck and (bottleneck := solved.design.bottleneck):
            return Caption("The bottleneck", f"{bottleneck.sentence(network.unit)} {bottleneck.advice}", "warning")
    if network.description or not solved:
        return Caption(detail=network.description)
    channels = f"{solved.use.working_channels:,} working and {solved.use.spare_channels:,} spare channels"
    return Caption(detail=f"{counted(len(solved.design.lightpaths), 'lightpath')} on {channels}.")


def _outage(subject: RenderState, solved: Solved, outage: Outage) -> Caption:
    design, cuts = solved.design, subject.cuts
    what = listed([str(cut) for cut in cuts], most=3) if len(cuts) <= 2 else f"{len(cuts)} places"
    switched = f"{counted(len(outage.switched), 'lightpath')} switched to backup"
    if not outage.switched and not outage.lost:
        return Caption("No lightpath is hit, nothing is lost", f"Cut: {what}. No primary runs there.", "good")
    most = 12 if max(map(len, subject.network.node_by_id)) <= NAME_INSIDE else 3
    details = [f"Cut: {what}."]
    if outage.contentions:
        others = len(outage.contentions) - 1
        details.append(
            words.contention(design, outage.contentions[0]) + (f" ({others} more like it)." if others else ".")
        )
    for heading, lightpaths in (("Lost", outage.lost), ("Switched", outage.switched)):
        if lightpaths:
            details.append(f"{heading}: {words.named(design, lightpaths, most)}.")
    if not outage.lost:
        return Caption(f"{switched}, no traffic lost", " ".join(details), "good")
    traffic = f"{amount_text(subject.network, outage.lost_traffic)} of traffic"
    share = share_text(outage.lost_traffic, subject.network.traffic.total)
    lost = f"{len(outage.lost):,}" if outage.switched else counted(len(outage.lost), "lightpath")
    headline = f"{switched + ', ' if outage.switched else ''}{lost} lost with {traffic} ({share})"
    return Caption(headline, " ".join(details), "danger")


def _lightpaths(solved: Solved, chosen: frozenset[int]) -> Caption:
    design = solved.design
    if len(chosen) > 1:
        return Caption(counted(len(chosen), "lightpath"), words.named(design, chosen, most=12), "accent")
    (i,) = chosen
    lightpath, sharers = design.lightpath_by_id[i], solved.use.sharers(i)
    headline = f"Lightpath {words.ends(lightpath)} carries {amount_text(solved.network, design.loads[i])}"
    if sharers:
        detail = f"Its backup shares channels with {words.named(design, sharers, most=3)}: "
        return Caption(headline, detail + "safe, since no single failure lights it together with theirs.", "accent")
    return Caption(headline, "Its backup shares no channel." if lightpath.backup else "It has no backup.", "accent")


def _link(solved: Solved, link: Link) -> Caption:
    wiring, sides = overview(solved, Filters()), []
    for fibre in link.fibres:
        working = wiring.count(fibre, "primary")
        spare, free = wiring.channels(fibre) - working, solved.network.settings.wavelengths - wiring.channels(fibre)
        sides.append(f"{fibre[1]} → {link.other_end(fibre[1])}: {working} working, {spare} spare, {free} free.")
    return Caption(f"The channels of link {link.id}", " ".join(sides), "accent")


def _demand(solved: Solved, demand: Pair) -> Caption:
    network, design = solved.network, solved.design
    headline = f"Demand {demand[0]} → {demand[1]}: {amount_text(network, network.traffic.get(demand, 0))}"
    ways = []
    for flow in design.flows:
        if (flow.source, flow.target) == demand:
            relays = [design.lightpath_by_id[i].target for i in flow.lightpaths[:-1]]
            ways.append(f"{amount_text(network, flow.amount)} {'via ' + listed(relays) if relays else 'directly'}")
    nothing = "No links join its ends." if demand in design.unserved else "There is nothing to carry."
    return Caption(headline, "; ".join(ways) + "." if ways else nothing, "accent")


def caption_height(look: CanvasStyle, description: str, width: float) -> int:
    """Enough for the description and for any other caption, so that the canvas does not jump from one to the next."""
    lines = min(len(look.wrapped(description, NORMAL, width - 2 * _MARGIN)), _MOST_LINES)
    line, headline = (look.text("λ", size=size).size.imag for size in (NORMAL, LARGE))
    return round(max(lines * line, line + headline) + 2 * _PADDING)


def caption_shapes(look: CanvasStyle, caption: Caption, width: float, height: float) -> list[Shape]:
    theme, room = look.theme, width - 2 * _MARGIN
    labels = [look.text(caption.headline, "", LARGE, True, widest=room)] if caption.headline else []
    free = height - 2 * _PADDING - sum(label.size.imag for label in labels)
    fitting = max(int((free + 1) / look.text("λ").size.imag), 1)
    lines = look.wrapped(caption.detail, NORMAL, room)
    lines[fitting - 1 :] = [" ".join(lines[fitting - 1 :])]
    labels += [look.text(line, "" if caption.tone else theme.muted, widest=room + 2) for line in lines if line]
    y = (height - sum(label.size.imag for label in labels)) / 2
    for label in labels:
        label.centre, y = complex(_MARGIN - 2, y) + label.size / 2, y + label.size.imag
    if not caption.tone:
        return [*labels]
    colour, size = getattr(theme, caption.tone), complex(width, height)
    return [Label("", size - 6 - 2j, fill=look.tint(colour, 0.16), outline=colour, centre=size / 2), *labels]
