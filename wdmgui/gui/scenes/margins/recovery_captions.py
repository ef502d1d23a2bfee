"""The captions of a comparison: one over both maps, and one over each."""

import math

from wdmgui.design.wording import gap_text, nodes_along, via_text
from wdmgui.gui.model.comparison import Absent, Comparison
from wdmgui.gui.model.side import Cuts, Fate, Side, lost_lightpaths
from wdmgui.gui.model.view_state import Selection, ViewAction
from wdmgui.gui.scenes.maps.recovery import detour_name
from wdmgui.gui.scenes.margins.cut_captions import REPAIR, Caption, cut_names
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.network.phrases import arrowed, capitalized, counted, quantity
from wdmgui.schemes.figures import rounded
from wdmgui.schemes.model import DEDICATED_PATH, RESTORATION, SCHEMES, SHARED_LINK

_LONGEST_CUTS = 36  # letters; the lightpath's name must fit after them


def common_caption(comparison: Comparison, cuts: Cuts) -> Caption:
    """What is cut and which lightpath is followed, with the buttons that change those."""
    sides, among, followed = comparison.ready, comparison.to_follow, comparison.followed
    if not followed and not cuts:
        view_actions = [ViewAction("One at a time ›", comparison.stepped(1))] * bool(among)
        headline = "Two designs, each with its own primaries"
        detail = "Links show working + spare channels; click one to cut it."
        if comparison.of_schemes:
            headline = "This design's primaries, with backups chosen afresh"
            detail = f"{own_backups_text(comparison)} {detail}".strip()
        return Caption(headline, detail, view_actions=tuple(view_actions)) if sides else Caption()
    if not followed:
        return Caption(f"Cut {cut_names(cuts)}" + ": no primary is hit" * bool(sides), view_actions=(REPAIR,))
    place = among.index(followed)
    name = arrowed(followed.demand) if followed.demand else name_of(sides[0].solved, min(followed.lightpaths))
    which = f"lightpath {name}" + f", {place + 1:,} of {len(among):,}" * (len(among) > 1)
    view_actions = [
        ViewAction(text, comparison.stepped(by)) for text, by in ((" ‹ ", -1), ("Next ›", 1)) if len(among) > 1
    ]
    if not cuts:
        return Caption(capitalized(which), view_actions=(*view_actions, ViewAction("Show all", Selection())))
    lost = lost_lightpaths(sides, cuts)
    if onward := next((other for other in [*among[place + 1 :], *among[:place]] if other in lost), None):
        view_actions.insert(0, ViewAction("Next lost ›", onward))
    what = f"Cut {cut_names(cuts)}"
    what = counted(len(cuts), "cut") if len(cuts) > 1 and len(what) > _LONGEST_CUTS else what
    return Caption(f"{what}: {which}", _why_quicker(comparison, cuts), view_actions=(*view_actions, REPAIR))


def own_backups_text(comparison: Comparison) -> str:
    spare = comparison.own_spare_channels
    return f"The design's own backups take {counted(spare, 'spare channel')}." if spare else ""


def _why_quicker(comparison: Comparison, cuts: Cuts) -> str:
    """Which side recovers the followed lightpath first, and by what."""
    sides, constants = comparison.ready, comparison.schemes.constants
    fates = (side.fate(cuts, comparison.followed, constants) for side in sides)
    times = [fate.time for fate in fates if fate and fate.outcome == "recovered"]
    if len(times) < 2 or not comparison.pair:
        return ""
    first = int(times[1].ms < times[0].ms)
    quick, slow = times[first], times[1 - first]
    if math.isclose(quick.ms, slow.ms):
        reasons = [f"each sets {counted(quick.switches, 'switch', 'switches')}"] * (quick.switches == slow.switches)
        if any(side.name == SHARED_LINK for side in sides) and not (quick.alarm_ms or slow.alarm_ms):
            reasons.append("word of the cut takes no time to reach the source")
        return f"Equally quick here: {', and '.join(reasons)}." if reasons else "Equally quick here."
    switches = f"sets {counted(quick.switches, 'switch', 'switches')} in turn, not {slow.switches}"
    told = "need not tell the source" if sides[first].name == SHARED_LINK else "tells the source sooner"
    savings = {
        "need not search": slow.search_ms - quick.search_ms,
        switches: (slow.switches - quick.switches) * constants.switch_ms,
        told: slow.alarm_ms - quick.alarm_ms,
        "signals less far": slow.travel_ms - quick.travel_ms,
    }
    reasons = sorted((text for text, ms in savings.items() if ms > 1e-9), key=lambda text: -savings[text])[:2]
    name = comparison.choices[comparison.pair[first]]
    return f"{name} is {rounded(slow.ms - quick.ms)} ms quicker here: it {', and '.join(reasons)}."


def side_caption(side: Side, cuts: Cuts, followed: Selection, fate: Fate | None, solving: bool = False) -> Caption:
    """`solving` says that the side's design is only the best so far."""
    if not cuts and not followed:
        return _run(side, solving) if side.is_run else _scheme(side)
    caption = _fate_caption(side, cuts, followed, fate)
    return caption._replace(
        headline=f"{caption.headline} · {counted(len(side.scheme.spare_channels), 'spare channel')}"
    )


def _fate_caption(side: Side, cuts: Cuts, followed: Selection, fate: Fate | None) -> Caption:
    tally = _tally(side, cuts)
    if not followed:
        return Caption("Nothing to recover", tally)
    if not fate:
        return Caption("No lightpath between these nodes", tally)
    if fate.outcome == "idle":
        return Caption("Not hit: its primary runs elsewhere", tally) if cuts else _reserved(side, fate)
    if fate.outcome == "recovered":
        return Caption(f"Back in about {rounded(fate.ms)} ms", f"{_how(side, fate)} {tally}", "good")
    headline, detail = _why_lost(side, fate)
    return Caption(f"Lost: {headline}", f"{detail} {tally}", "danger")


def absent_caption(absent: Absent) -> Caption:
    return Caption(absent.headline, absent.detail, "danger" if absent.failed else "accent", urgent=absent.failed)


def _scheme(side: Side) -> Caption:
    headline = counted(len(side.scheme.spare_channels), "spare channel")
    if side.unprotected and side.name != RESTORATION:
        headline += f"; none for {counted(side.unprotected, 'lightpath')}"
    scheme = SCHEMES[side.name]
    return Caption(headline, f"Reserves {scheme.reserves}. On a cut, {scheme.on_a_cut}.", "accent")


def _run(side: Side, solving: bool) -> Caption:
    design, use = side.solved.design, side.solved.use
    headline = f"{counted(use.spare_channels, 'spare channel')}, congestion {quantity(design.congestion)}"
    aim = "Congestion" if design.lightpath_bound is None else "Their number"
    details = [
        side.remark and f"{capitalized(side.remark)}.",
        f"It has {counted(len(design.lightpaths), 'lightpath')} on {counted(use.working_channels, 'working channel')}.",
        "The best so far; still solving…" if solving else f"{aim}: {gap_text(design)}.",
    ]
    return Caption(headline, " ".join(filter(None, details)), "accent")


def _tally(side: Side, cuts: Cuts) -> str:
    if not cuts:
        return ""
    recovery = side.recovery(cuts)
    back, lost = len(recovery.rerouted), len(recovery.lost)
    if back + lost < 2:
        return "" if back + lost else "No primary is hit." if side.own(cuts) else "This run has no such link."
    return f"Of {back + lost:,} lightpaths hit, {f'{lost:,} are' if lost > 1 else '1 is' if lost else 'none is'} lost."


def _reserved(side: Side, fate: Fate) -> Caption:
    lightpath, network = fate.lightpath, side.network
    primary = f"Primary: {via_text(network, lightpath.source, lightpath.primary.links)}."
    if not fate.detours:
        return Caption("Nothing is reserved for it", primary, "accent" if side.name == RESTORATION else "warning")
    ways = "; ".join(via_text(network, start, path.links) for start, path in fate.detours)
    name = detour_name(side)
    headline = "A loop round each link" if len(fate.detours) > 1 else f"One {name} is reserved"
    return Caption(headline, f"{primary} {name.capitalize()}{'s' * (len(fate.detours) > 1)}: {ways}.", "accent")


def _how(side: Side, fate: Fate) -> str:
    start, path = fate.detours[0]
    via = via_text(side.network, start, path.links)
    if side.name == SHARED_LINK and len(fate.detours) > 1:
        return f"The light loops round each of the {len(fate.detours)} links that are cut."
    if side.name == SHARED_LINK:
        return f"{start} and {nodes_along(side.network, start, path.links)[-1]} loop the light round the cut, {via}."
    if side.name == RESTORATION:
        return f"The ends search, and find channels that happen to be free, {via}."
    if side.name == DEDICATED_PATH:
        return f"The ends switch to a backup that is set up already, {via}."
    return f"The ends signal along the backup, {via}, and its nodes switch."


def _why_not_found(side: Side, fate: Fate) -> str:
    target, links = fate.lightpath.target, side.network.link_by_id
    if any(links[link].other_end(start) == target for wave in fate.explored for link, start in wave):
        return "Channels are free, but it finds none with a transceiver at each end and within reach."
    if not fate.explored:
        return f"No channel is free out of {fate.lightpath.source}."
    return f"The arrows show how far a free wavelength gets; none reaches {target}."


def _why_lost(side: Side, fate: Fate) -> tuple[str, str]:
    name, looped = detour_name(side), side.name == SHARED_LINK
    too_long = ", or it would exceed the reach" * (looped and side.network.settings.reach_km is not None)
    return {
        "separated": ("its ends are cut apart", "No scheme could help."),
        "not found": ("the search finds no path", _why_not_found(side, fate)),
        "unprotected": (f"it has no {name}", "" if side.is_run else "No room was found for one."),
        "broken": (f"its {name} is cut too", "What was reserved runs through the failure."),
        "blocked": (
            f"its {name} is blocked",
            f"A channel{' or a transceiver' * (not looped)} that it needs is taken{too_long}.",
        ),
    }[fate.outcome]
