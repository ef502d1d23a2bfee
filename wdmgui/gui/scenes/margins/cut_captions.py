"""The captions for cuts: what they do to the whole design, and to the selected lightpaths."""

from typing import Literal

from wdmgui.design.outage import Outage
from wdmgui.design.text.outage_text import (
    clash_text,
    contention_text,
    cut_names,
    cuts_sentence,
    example_text,
    exposed_text,
    fate_of,
    outage_text,
    tally_text,
)
from wdmgui.gui.model.scope import affected_lightpaths, only, steppable_lightpaths, stepped
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.paths.focus import cut_example
from wdmgui.gui.scenes.render_state import RenderState

REPAIR = ViewAction("Repair", Selection(), cuts=())
_WHOLE_CUT = ViewAction("Whole cut", Selection())


def steppers(state: RenderState, solved: Solved) -> tuple[ViewAction, ...]:
    ids = steppable_lightpaths(solved, state.outage, state.filters)
    back = ViewAction("‹ Previous", stepped(ids, state.selection, -1))
    onward = ViewAction("Next ›", stepped(ids, state.selection, 1))
    return back, onward


def cut_caption(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    chosen = state.selection.lightpaths
    if len(chosen) == 1:
        return _one_lightpath(state, solved, outage, min(chosen))
    if chosen:
        return _several_lightpaths(state, solved, outage)
    return _whole_cut(state, solved, outage)


def _whole_cut(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    sentences = [outage_text(outage, after_tally=True), state.rerouting]
    example = None if state.selection else cut_example(state, solved, outage)
    if example is not None and state.view in ("physical", "both"):
        sentences.append(f"The map follows one lightpath, {name_of(solved, example)}.")
        sentences.append(example_text(outage, example))
    else:
        sentences.append(example_text(outage, None))
    headline = f"Cut {cut_names(state.cuts)}: {tally_text(outage)}"
    buttons = _whole_cut_buttons(state, solved, outage, shows_an_example=example is not None)
    detail = " ".join(text for text in sentences if text)
    return Caption(headline, detail, cut_tone(outage), buttons)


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


def cut_tone(outage: Outage) -> Literal["good", "warning", "danger"]:
    if outage.lost - outage.ended:
        return "danger"
    if outage.lost or (outage.exposed and not outage.switched):
        return "warning"
    return "good"


def _several_lightpaths(state: RenderState, solved: Solved, outage: Outage) -> Caption:
    chosen = state.selection.lightpaths
    cut = cuts_sentence(state.cuts)
    may_be_rivals = bool(state.selection.channel) or len(chosen) == 2
    for clash in state.contentions:
        if may_be_rivals and {clash.winner, clash.loser} <= chosen:
            headline = f"The backups clash: {name_of(solved, clash.loser)} is lost"
            return Caption(headline, f"{cut} {clash_text(solved.design, clash)}", "danger", (_WHOLE_CUT, REPAIR))
    if chosen <= outage.exposed:
        detail = f"{cut} {exposed_text(outage, chosen)} Their backups are dashed."
        each = ViewAction("One at a time ›", only(min(chosen)))
        return Caption(f"{len(chosen):,} lightpaths lose only their backup", detail, "warning", (each, _WHOLE_CUT))
    return _whole_cut(state, solved, outage)


def _one_lightpath(state: RenderState, solved: Solved, outage: Outage, i: int) -> Caption:
    verdict, why = fate_of(outage, i)
    for clash in state.contentions:
        if clash.loser == i:  # this one names the selected channel
            why = contention_text(solved.design, clash)
    headline = f"{name_of(solved, i)} {verdict}"
    ids = affected_lightpaths(solved, outage).all
    if i in ids:
        headline = f"{ids.index(i) + 1} of {len(ids)}: {headline}"
    buttons = (*steppers(state, solved), _WHOLE_CUT)
    return Caption(headline, f"{cuts_sentence(state.cuts)} {why}", _lightpath_tone(outage, i), buttons)


def _lightpath_tone(outage: Outage, i: int) -> Literal["good", "warning", "danger"]:
    if i in outage.lost:
        return "danger"
    if i in outage.exposed:
        return "warning"
    return "good"
