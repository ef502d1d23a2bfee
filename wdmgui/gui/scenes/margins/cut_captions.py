"""The captions for cuts: what they do to the whole design, and to the selected lightpaths."""

from typing import Literal

from wdmgui.design.outage import Outage
from wdmgui.design.outage_text import contention_text, cut_names, loss_text, outage_text, tally_text
from wdmgui.design.wording import conversions_text, via_text
from wdmgui.gui.model.scope import affected_lightpaths, only, steppable_lightpaths, stepped
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Filters, Selection, ViewAction
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.paths.drawn_paths import name_of, shown_paths
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import capitalized, counted

REPAIR = ViewAction("Repair", Selection(), cuts=())


def steppers(state: RenderState, solved: Solved) -> tuple[ViewAction, ...]:
    ids = steppable_lightpaths(solved, state.outage, state.filters)
    return tuple(ViewAction(text, stepped(ids, state.selection, by)) for text, by in ((" ‹ ", -1), ("Next ›", 1)))


def outage_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    details = [outage_text(outage), state.rerouting]
    if outage.contentions:
        details.append(contention_text(solved.design, outage.contentions[0]))
    if len(outage.contentions) > 1:
        details.append(f"{counted(len(outage.contentions) - 1, 'more is', 'more are')} lost in the same way.")
    headline = f"Cut {cut_names(state.cuts)}: {tally_text(outage)}"
    return Caption(headline, " ".join(filter(None, details)), _tone(outage), _outage_actions(state, solved, outage))


def _outage_actions(state: RenderState, solved: Solved, outage: Outage) -> tuple[ViewAction, ...]:
    view_actions = []
    exposed = affected_lightpaths(solved, outage, state.filters).unprotected
    if exposed and (outage.lost or outage.switched):
        view_actions.append(ViewAction(f"{len(exposed):,} now without backup", only(*exposed)))
    if outage.lost or outage.switched or outage.exposed:
        ids = steppable_lightpaths(solved, outage, state.filters)
        telling = [i for i in ids if i not in outage.ended] or ids
        view_actions.append(ViewAction("One at a time ›", stepped(telling, Selection(), 1)))
    return (*view_actions, REPAIR)


def _tone(outage: Outage) -> Literal["good", "warning", "danger"]:
    if outage.lost - outage.ended:
        return "danger"
    if outage.lost or (outage.exposed and not outage.switched):
        return "warning"
    return "good"


def fate_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    """What the cuts do to the selected lightpaths."""
    chosen = state.selection.lightpaths
    affected = affected_lightpaths(solved, outage)
    cut = f"{capitalized(cut_names(state.cuts))} {'is' if len(state.cuts) == 1 else 'are'} cut."
    whole = ViewAction("Whole cut", Selection())
    clash = next((clash for clash in state.contentions if clash.loser in chosen), None)
    if len(chosen) > 1 and clash and clash.winner in chosen:
        detail = f"{cut} {contention_text(solved.design, clash)} Sharing covers one failure at a time."
        return Caption(f"The backups clash: {name_of(solved, clash.loser)} is lost", detail, "danger", (whole, REPAIR))
    if len(chosen) > 1 and chosen.issubset(affected.unprotected):
        detail = f"{cut} Their primaries still carry the traffic, unprotected until the repair. Dashed: their backups."
        each = ViewAction("One at a time ›", only(min(chosen)))
        return Caption(f"{len(chosen):,} lightpaths lose only their backup", detail, "warning", (each, whole))
    if len(chosen) > 1:
        return outage_caption(state, solved, outage)
    (i,) = chosen
    name = name_of(solved, i)
    ids = affected.all
    place = f"{ids.index(i) + 1} of {len(ids)}: " if i in ids else ""
    view_actions = (*steppers(state, solved), whole)
    if i in outage.switched:
        detail = f"{cut} The primary goes dark, and the backup lights up: {path_text(solved, i, backup=True)}."
        return Caption(f"{place}{name} switches to its backup", detail, "good", view_actions)
    if i in outage.lost:
        why = contention_text(solved.design, clash) if clash else loss_text(outage, i).detail
        return Caption(f"{place}{name} is lost", f"{cut} {why}", "danger", view_actions)
    if i in affected.unprotected:
        detail = f"{cut} The primary still carries the traffic, but is unprotected until the repair."
        return Caption(f"{place}{name} loses only its backup", detail, "warning", view_actions)
    return Caption(f"{name} is not affected", f"{cut} Neither of its paths runs there.", "good", view_actions)


def path_text(solved: Solved, i: int, *, backup: bool) -> str:
    path = next(shown_paths(solved, i, Filters(primaries=not backup)))
    source = path.channels[0][0][1]
    links = [link for (link, _), _ in path.channels]
    change = conversions_text(solved.network, source, solved.design.lightpath_by_id[i].paths[path.role])
    return (
        f"{f'converted from {change}' if change else path.wavelengths_text}, {via_text(solved.network, source, links)}"
    )
