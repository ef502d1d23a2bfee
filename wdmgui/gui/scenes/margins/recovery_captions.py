"""The captions of a comparison: one over both maps, and one over each."""

import math

from wdmgui.design.outage import Loss
from wdmgui.design.text.outage_text import cut_names, loss_text, tally_text
from wdmgui.design.wording import nodes_along, sentence, standing_text, via_text
from wdmgui.gui.model.comparison import Absent, Comparison
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.side import Cuts, Followed, Side, lost_lightpaths
from wdmgui.gui.scenes.margins.banner import Caption, design_headline
from wdmgui.gui.scenes.margins.cut_captions import REPAIR
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.phrases import arrowed, capitalized, counted
from wdmgui.schemes.catalogue import DEDICATED_PATH, RESTORATION, SCHEMES, SHARED_LINK
from wdmgui.schemes.figures import rounded
from wdmgui.schemes.recovery_time import RecoveryTime

_LONGEST_CUTS = 36  # letters; the lightpath's name must fit after them


def common_caption(comparison: Comparison, cuts: Cuts, assumptions: Assumptions) -> Caption:
    """What is cut and which lightpath is followed, with the buttons that change those."""
    sides = comparison.ready
    followed = comparison.followed
    if not followed and not cuts:
        return _invitation(comparison) if sides else Caption()
    if not followed and sides:
        return Caption(f"Cut {cut_names(cuts)}: no primary is hit", view_actions=(REPAIR,))
    if not followed:
        return Caption(f"Cut {cut_names(cuts)}", view_actions=(REPAIR,))

    among = comparison.to_follow
    place = among.index(followed)
    name = arrowed(followed.demand) if followed.demand else name_of(sides[0].solved, min(followed.lightpaths))
    which = f"lightpath {name}"
    view_actions = []
    if len(among) > 1:
        which += f", {place + 1:,} of {len(among):,}"
        view_actions = [ViewAction("‹ Previous", comparison.stepped(-1)), ViewAction("Next ›", comparison.stepped(1))]
    if not cuts:
        return Caption(capitalized(which), view_actions=(*view_actions, ViewAction("Show all", Selection())))

    lost = lost_lightpaths(sides, cuts)
    others_in_turn = [*among[place + 1 :], *among[:place]]
    lost_in_turn = [other for other in others_in_turn if other in lost]
    if lost_in_turn:
        view_actions.insert(0, ViewAction("Next lost ›", lost_in_turn[0]))
    what = f"Cut {cut_names(cuts)}"
    if len(cuts) > 1 and len(what) > _LONGEST_CUTS:
        what = counted(len(cuts), "cut")
    detail = _why_quicker(comparison, cuts, assumptions)
    return Caption(f"{what}: {which}", detail, view_actions=(*view_actions, REPAIR))


def _invitation(comparison: Comparison) -> Caption:
    if comparison.of_schemes:
        headline = "The same lightpaths, protected in two ways"
    elif comparison.of_protections:
        headline = "The same wavelengths, solved for two protections"
    else:
        headline = "Two designs, each with its own lightpaths"
    view_actions = (ViewAction("One at a time ›", comparison.stepped(1)),) if comparison.to_follow else ()
    return Caption(headline, "Click a link to cut it on both maps.", view_actions=view_actions)


def _why_quicker(comparison: Comparison, cuts: Cuts, assumptions: Assumptions) -> str:
    """Which side recovers the followed lightpath first, and by what."""
    sides = comparison.ready
    both = [side.follow(cuts, comparison.followed, assumptions) for side in sides]
    times = [followed.time for followed in both if followed and followed.is_rerouted]
    if len(times) < 2 or not comparison.pair:
        return ""
    if math.isclose(times[0].ms, times[1].ms):
        return _equally_quick(sides, times)
    first = 0 if times[0].ms < times[1].ms else 1
    quick, slow = times[first], times[1 - first]
    switches = f"sets {counted(quick.switches, 'switch', 'switches')} in turn, not {slow.switches}"
    told = "need not tell the source" if sides[first].name == SHARED_LINK else "tells the source sooner"
    savings = {
        "need not search": slow.search_ms - quick.search_ms,
        switches: (slow.switches - quick.switches) * assumptions.switch_ms,
        told: slow.alarm_ms - quick.alarm_ms,
        "signals less far": slow.travel_ms - quick.travel_ms,
    }
    helpful = [text for text, ms in savings.items() if ms > 1e-9]
    greatest_first = sorted(helpful, key=lambda text: -savings[text])
    reasons = greatest_first[:2]
    name = comparison.choices[comparison.pair[first]]
    return f"{name} is {rounded(slow.ms - quick.ms)} ms quicker here: it {', and '.join(reasons)}."


def _equally_quick(sides: list[Side], times: list[RecoveryTime]) -> str:
    reasons = []
    if times[0].switches == times[1].switches:
        reasons.append(f"each sets {counted(times[0].switches, 'switch', 'switches')}")
    if any(side.name == SHARED_LINK for side in sides) and not any(time.alarm_ms for time in times):
        reasons.append("word of the cut takes no time to reach the source")
    if not reasons:
        return "Equally quick here."
    return f"Equally quick here: {', and '.join(reasons)}."


def side_caption(side: Side, cuts: Cuts, selection: Selection, followed: Followed | None, solving: bool) -> Caption:
    """`solving` says that the side's design is only the best so far."""
    if cuts or selection:
        return _followed_caption(side, cuts, selection, followed)
    if side.is_run:
        return _run_caption(side, solving)
    return _scheme_caption(side)


def absent_caption(absent: Absent) -> Caption:
    return Caption(absent.headline, absent.detail, "danger" if absent.failed else "accent", urgent=absent.failed)


def _followed_caption(side: Side, cuts: Cuts, selection: Selection, followed: Followed | None) -> Caption:
    tally = _tally(side, cuts)
    if not selection:
        return Caption("Nothing to recover", tally)
    if not followed:
        return Caption("No lightpath between these nodes", tally)
    if followed.is_rerouted:
        return Caption(f"Back in about {rounded(followed.time.ms)} ms", f"{_how(side, followed)} {tally}", "good")
    if followed.is_lost:
        cause, detail = loss_text(followed.outage, followed.lightpath.id)
        if followed.outage.why_lost(followed.lightpath.id) is Loss.NO_PATH_FOUND:
            detail = _why_not_found(side, followed)
        return Caption(f"Lost: {cause}", f"{detail} {tally}", "danger")
    if cuts:
        return Caption("Not hit: its primary runs elsewhere", tally)
    return _reserved_caption(side, followed)


def _scheme_caption(side: Side) -> Caption:
    scheme = SCHEMES[side.name]
    detail = f"{scheme.in_advance} {scheme.on_a_cut}"
    if side.unprotected and side.name != RESTORATION:
        lacking = counted(side.unprotected, "lightpath has", "lightpaths have")
        detail += f" {lacking} no {side.player.detour_name}, as there is no way round."
    return Caption(counted(side.spare_channels, "spare channel"), detail, "accent")


def _run_caption(side: Side, solving: bool) -> Caption:
    design = side.solved.design
    headline = design_headline(design)
    details = [sentence(standing_text(design, solving=solving))]
    if side.remark:
        details.insert(0, sentence(side.remark))
    return Caption(headline, " ".join(details), "accent")


def _tally(side: Side, cuts: Cuts) -> str:
    if not cuts:
        return ""
    if not side.own(cuts):
        return "This run has no such link."
    outage = side.outage(cuts)
    if len(outage.switched) + len(outage.lost) == 1:
        return ""
    return f"In all, {tally_text(outage)}."


def _reserved_caption(side: Side, followed: Followed) -> Caption:
    lightpath = followed.lightpath
    name = side.player.detour_name
    primary = f"Primary: {via_text(side.network, lightpath.source, lightpath.primary.links)}."
    ways = "; ".join(via_text(side.network, start, path.links) for start, path in followed.detours)
    if not followed.detours:
        return Caption("Nothing is reserved for it", primary, "accent" if side.name == RESTORATION else "warning")
    if len(followed.detours) > 1:
        return Caption("A loop round each link", f"{primary} Loops: {ways}.", "accent")
    return Caption(f"One {name} is reserved", f"{primary} {name.capitalize()}: {ways}.", "accent")


def _how(side: Side, followed: Followed) -> str:
    start, path = followed.detours[0]
    via = via_text(side.network, start, path.links)
    if side.name == SHARED_LINK and len(followed.detours) > 1:
        return f"The light loops round each of the {len(followed.detours)} links that are cut."
    if side.name == SHARED_LINK:
        return f"{start} and {nodes_along(side.network, start, path.links)[-1]} loop the light round the cut, {via}."
    if side.name == RESTORATION:
        return f"The ends search, and find channels that happen to be free, {via}."
    if side.name == DEDICATED_PATH:
        return f"The ends switch to a backup that is set up already, {via}."
    return f"The ends signal along the backup, {via}, and its nodes switch."


def _why_not_found(side: Side, followed: Followed) -> str:
    target = followed.lightpath.target
    links = side.network.link_by_id
    reached = {links[link].other_end(start) for step in followed.explored for link, start in step}
    if target in reached:
        return "Channels are free, but it finds none with a transceiver at each end and within reach."
    if not followed.explored:
        return f"No channel is free out of {followed.lightpath.source}."
    return f"The arrows show how far a free wavelength gets; none reaches {target}."
