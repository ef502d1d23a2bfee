"""The captions for cuts: what they do to the whole design, and to the selected lightpaths."""

from typing import Literal

from wdmgui.design.outage import Outage
from wdmgui.design.outage_text import contention_text, cut_names, loss_text, outage_text, tally_text
from wdmgui.design.wording import conversions_text, via_text
from wdmgui.gui.model.scope import affected_lightpaths, only, steppable_lightpaths, stepped
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.paths.focus import cut_example
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import capitalized, counted

REPAIR = ViewAction("Repair", Selection(), cuts=())
_WHOLE_CUT = ViewAction("Whole cut", Selection())


def steppers(state: RenderState, solved: Solved) -> tuple[ViewAction, ...]:
    ids = steppable_lightpaths(solved, state.outage, state.filters)
    return ViewAction("‹ Previous", stepped(ids, state.selection, -1)), ViewAction(
        "Next ›", stepped(ids, state.selection, 1)
    )


def cut_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    chosen = state.selection.lightpaths
    if len(chosen) == 1:
        return _one_lightpath(state, solved, outage, min(chosen))
    if chosen:
        return _several_lightpaths(state, solved, outage)
    return _whole_cut(state, solved, outage)


def _whole_cut(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    """The headline has the figures, so where nothing is lost the rest only says what the map shows."""
    sentences = []
    example = None if state.selection else cut_example(state, solved, outage)
    if example is not None and state.view in ("physical", "both"):
        sentences.append(f"The map follows one lightpath, {name_of(solved, example)}.")
    if outage.switched and not outage.lost:
        sentences.append("No traffic is lost: where a primary goes dark, its backup lights up.")
    else:
        sentences += [outage_text(outage), state.rerouting]
    if outage.contentions:
        sentences.append(contention_text(solved.design, outage.contentions[0]))
    if len(outage.contentions) > 1:
        sentences.append(f"{counted(len(outage.contentions) - 1, 'more is', 'more are')} lost in the same way.")
    headline = f"Cut {cut_names(state.cuts)}: {tally_text(outage)}"
    buttons = _whole_cut_buttons(state, solved, outage, shows_an_example=example is not None)
    return Caption(headline, " ".join(filter(None, sentences)), _tone(outage), buttons)


def _whole_cut_buttons(
    state: RenderState, solved: Solved, outage: Outage, *, shows_an_example: bool
) -> tuple[ViewAction, ...]:
    affected = affected_lightpaths(solved, outage, state.filters)
    buttons = []
    if node := state.selection.lone_node:
        buttons.append(ViewAction("Look inside", opened_node=node))
    if shows_an_example:
        buttons.append(ViewAction(f"Show all {len(affected.worst_hit):,}", only(*affected.worst_hit)))
    if affected.all:
        could_be_saved = [i for i in affected.all if i not in outage.ended]
        buttons.append(ViewAction("One at a time ›", stepped(could_be_saved or affected.all, Selection(), 1)))
    return (*buttons, REPAIR)


def _tone(outage: Outage) -> Literal["good", "warning", "danger"]:
    if outage.lost - outage.ended:
        return "danger"
    if outage.lost or (outage.exposed and not outage.switched):
        return "warning"
    return "good"


def _cut_sentence(state: RenderState) -> str:
    names = capitalized(cut_names(state.cuts))
    if len(state.cuts) == 1:
        return f"{names} is cut."
    return f"{names} are cut."


def _several_lightpaths(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    chosen = state.selection.lightpaths
    cut = _cut_sentence(state)
    for clash in state.contentions:
        if {clash.winner, clash.loser} <= chosen and (state.selection.channel or len(chosen) == 2):
            headline = f"The backups clash: {name_of(solved, clash.loser)} is lost"
            detail = f"{cut} {contention_text(solved.design, clash)} Sharing covers one failure at a time."
            return Caption(headline, detail, "danger", (_WHOLE_CUT, REPAIR))
    if chosen <= outage.exposed:
        detail = f"{cut} Their primaries still carry the traffic, unprotected until the repair. Dashed: their backups."
        each = ViewAction("One at a time ›", only(min(chosen)))
        return Caption(f"{len(chosen):,} lightpaths lose only their backup", detail, "warning", (each, _WHOLE_CUT))
    return _whole_cut(state, solved, outage)


def _one_lightpath(state: RenderState, solved: Solved, outage: Outage, i: int) -> Caption:
    cut = _cut_sentence(state)
    name = name_of(solved, i)
    buttons = (*steppers(state, solved), _WHOLE_CUT)
    ids = affected_lightpaths(solved, outage).all
    if i not in ids:
        return Caption(f"{name} is not affected", f"{cut} Neither of its paths runs there.", "good", buttons)
    name = f"{ids.index(i) + 1} of {len(ids)}: {name}"
    if i in outage.switched:
        detail = f"{cut} The primary goes dark, and the backup lights up: {path_text(solved, i, backup=True)}."
        return Caption(f"{name} switches to its backup", detail, "good", buttons)
    if i in outage.lost:
        clash = next((clash for clash in state.contentions if clash.loser == i), None)
        why = contention_text(solved.design, clash) if clash else loss_text(outage, i).detail
        return Caption(f"{name} is lost", f"{cut} {why}", "danger", buttons)
    detail = f"{cut} The primary still carries the traffic, but is unprotected until the repair."
    return Caption(f"{name} loses only its backup", detail, "warning", buttons)


def path_text(solved: Solved, i: int, *, backup: bool) -> str:
    """Such as "λ2, via B, C"."""
    lightpath = solved.design.lightpath_by_id[i]
    path = lightpath.paths["backup" if backup else "primary"]
    route = via_text(solved.network, lightpath.source, path.links)
    if change := conversions_text(solved.network, lightpath.source, path):
        return f"converted from {change}, {route}"
    return f"λ{path.wavelength}, {route}"
