"""The captions for cuts: what they do to the whole design, and to the selected lightpaths."""

from collections import Counter

from wdmgui.design.outage import Outage
from wdmgui.design.wording import contention_text, conversions_text, via_text
from wdmgui.gui.model.scope import affected_lightpaths, only, steppable_lightpaths, stepped
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.step import outage_text
from wdmgui.gui.model.view_state import Filters, Selection, ViewAction
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.paths.drawn_paths import name_of, shown_paths
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.failures import Failure
from wdmgui.network.phrases import capitalized, counted, listed

REPAIR = ViewAction("Repair", Selection(), cuts=())


def steppers(state: RenderState, solved: Solved) -> tuple[ViewAction, ...]:
    ids = steppable_lightpaths(solved, state.outage, state.filters)
    return tuple(ViewAction(text, stepped(ids, state.selection, by)) for text, by in ((" ‹ ", -1), ("Next ›", 1)))


def cut_names(cuts: tuple[Failure, ...]) -> str:
    kinds = Counter(cut.kind for cut in cuts)
    return listed([*map(str, cuts)]) if len(cuts) <= 2 else listed([counted(n, kind) for kind, n in kinds.items()])


def outage_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    affected = affected_lightpaths(solved, outage)
    details = [outage_text(solved, outage), state.rerouting]
    if outage.contentions:
        others = len(outage.contentions) - 1
        details.append(
            f"{contention_text(solved.design, outage.contentions[0])}{f' ({others} more like it)' * (others > 0)}."
        )
    failed = outage.lost - outage.ended
    counts = {"switched": len(affected.switched), "lost": len(failed)}
    result = ", ".join(f"{n:,} {what}" for what, n in counts.items() if n) or "no primary is hit"
    if outage.ended and not failed:
        result = f"{len(affected.switched):,} switched, and only its own lightpaths are down"
    ids = steppable_lightpaths(solved, outage, state.filters)
    first = stepped([i for i in ids if i not in outage.ended] or ids, Selection(), 1)
    view_actions = [ViewAction("One at a time ›", first)] * bool(affected.all)
    exposed = affected_lightpaths(solved, outage, state.filters).unprotected
    if exposed and (affected.lost or affected.switched):
        view_actions.insert(0, ViewAction(counted(len(exposed), "cut backup"), only(*exposed)))
    at_risk = outage.relayed or (affected.unprotected and not affected.switched)
    return Caption(
        f"Cut {cut_names(state.cuts)}: {result}",
        " ".join(filter(None, details)),
        "danger" if failed else "warning" if at_risk else "good",
        (*view_actions, REPAIR),
    )


def fate_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    """What the cuts do to the selected lightpaths."""
    chosen, affected = state.selection.lightpaths, affected_lightpaths(solved, outage)
    cut = f"{capitalized(cut_names(state.cuts))} {'is' if len(state.cuts) == 1 else 'are'} cut."
    whole = ViewAction("Whole cut", Selection())
    clash = next((clash for clash in state.contentions if clash.loser in chosen), None)
    if len(chosen) > 1 and clash and clash.winner in chosen:
        detail = f"{cut} {contention_text(solved.design, clash)}. Sharing covers one failure at a time."
        return Caption(f"The backups clash: {name_of(solved, clash.loser)} is lost", detail, "danger", (whole, REPAIR))
    if len(chosen) > 1 and chosen.issubset(affected.unprotected):
        detail = f"{cut} Their primaries still carry the traffic, unprotected until the repair. Dashed: their backups."
        each = ViewAction("One at a time ›", only(min(chosen)))
        return Caption(f"{len(chosen):,} lightpaths lose only their backup", detail, "warning", (each, whole))
    if len(chosen) > 1:
        return outage_caption(state, solved, outage)
    (i,) = chosen
    lightpath, name, ids = solved.design.lightpath_by_id[i], name_of(solved, i), affected.all
    place, view_actions = f"{ids.index(i) + 1} of {len(ids)}: " if i in ids else "", (*steppers(state, solved), whole)
    if i in outage.switched:
        detail = f"{cut} The primary goes dark, and the backup lights up: {path_text(solved, i, backup=True)}."
        return Caption(f"{place}{name} switches to its backup", detail, "good", view_actions)
    if i in outage.lost:
        why = "Both of its paths are cut" if lightpath.backup else "It has no backup"
        if i in outage.ended:
            why = "One of its own ends is down, which no backup can help"
        return Caption(
            f"{place}{name} is lost",
            f"{cut} {contention_text(solved.design, clash) if clash else why}.",
            "danger",
            view_actions,
        )
    if i in affected.unprotected:
        detail = f"{cut} The primary still carries the traffic, but is unprotected until the repair."
        return Caption(f"{place}{name} loses only its backup", detail, "warning", view_actions)
    return Caption(f"{name} is not affected", f"{cut} Neither of its paths runs there.", "good", view_actions)


def path_text(solved: Solved, i: int, *, backup: bool) -> str:
    path = next(shown_paths(solved, i, Filters(primaries=not backup)))
    source, links = path.channels[0][0][1], [link for (link, _), _ in path.channels]
    change = conversions_text(solved.network, source, solved.design.lightpath_by_id[i].paths[path.role])
    return (
        f"{f'converted from {change}' if change else path.wavelengths_text}, {via_text(solved.network, source, links)}"
    )
