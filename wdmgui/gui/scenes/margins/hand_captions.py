"""The caption while lightpaths are made by hand: what to click next, the rule that is broken, or how good they are."""

from wdmgui.by_hand.assessment import PASSED
from wdmgui.by_hand.drawing import Drawing
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.violations import Violation
from wdmgui.design.wording import ends_text, route_text, value_text, via_text, wavelengths_text
from wdmgui.gui.model.draft import Draft
from wdmgui.gui.model.scope import moved_lightpaths, only, pinned_lightpaths, showing
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Offer, Selection
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import arrowed, capitalized, counted, listed

_BACK = Offer("Back to all", Selection(), cuts=())
_DRAG = "Drag a path onto a node to lead it there"
_START = "Click the node where a lightpath starts, then each node along its route."


def _button(text: str, *command: object) -> Offer:
    return Offer(text, command=command)


def drawing_caption(drawing: Drawing) -> Caption:
    network, head, free = drawing.network, drawing.head, drawing.free[drawing.role]
    route = route_text(network, drawing.source, drawing.links)
    steps = (_button("Back", "step back"), _button("Cancel", "cancel"))
    offers: tuple[Offer, ...]
    fault = ""
    if drawing.links and not free:
        fault = "No wavelength is free all along this route."
    elif drawing.wavelength and drawing.wavelength not in free:
        fault = f"λ{drawing.wavelength} is not free here; {wavelengths_text(free) or 'none'} is."
    status = fault or f"Free so far: {wavelengths_text(free)}." * bool(drawing.links)
    if not drawing.primary:
        if not drawing.links:
            return Caption(f"A lightpath from {head}", "Click the next node on its route.", "accent", steps[1:])
        detail = f"Click the next node, or click {head} again to end there. {status}"
        detail += f" Ending there replaces the present {arrowed((drawing.source, head))}." * bool(drawing.replaces)
        offers = (_button("End here", "end primary"), *steps)
        offers = (*[_button("Select the present one", "select present")] * bool(drawing.replaces), *offers)
        return Caption(f"Primary: {route}", detail, "warning" if fault else "accent", offers)
    offers = (_button("No backup", "skip backup"), *steps)
    if drawing.violation:
        advice = "Go back, and try another." if drawing.trapped else "Go back to change it, or go on to its backup."
        return Caption("This primary breaks a rule", f"{drawing.violation.sentence} {advice}", "danger", offers)
    if not drawing.guide.usable_links().issuperset(drawing.links):
        status = fault = "This route can fail together with the primary."
    detail = f"Click node after node, from {head} to {drawing.target}. "
    detail += status or "The green links cannot fail together with the primary."
    offers = (*[_button("Choose for me", "suggest backup")] * (not network.exercise), *offers)
    headline = f"Backup: {route}" if drawing.links else f"Now the backup of {arrowed((head, drawing.target))}"
    return Caption(headline, detail, "warning" if fault else "accent", offers)


def side_effects_caption(state: RenderState, side_effects: SideEffects) -> Caption:
    headline, moved = side_effects.summary, moved_lightpaths(state.lightpaths, side_effects)
    if len(side_effects.edited) == 1:
        done = "changed" if state.network.exercise else "changed and pinned"
        headline = f"{ends_text(side_effects.edited[0])} is {done}; {headline}"
    else:
        headline = capitalized(headline)
    them = "it" if len(side_effects.moved) + len(side_effects.dropped) == 1 else "them"
    offers = [_button(f"Show {them}", "show moved")] if moved and moved != state.selection else []
    offers += [_button(f"Keep {them} in place", "keep in place"), _button("Undo", "undo")]
    return Caption(headline, side_effects.details, "warning", tuple(offers))


def draft_caption(state: RenderState, draft: Draft) -> Caption:
    selection, exercise = state.selection, state.network.exercise
    if violation := selection.violation:
        cut = f"Cut {violation.failure}: " if violation.failure and state.cuts else ""
        headline = capitalized(cut + ("a rule is broken" if violation in draft.broken else "not finished"))
        return Caption(headline, violation.sentence, "danger", (*_mending(draft, violation), _BACK))
    if state.cuts:
        detail = "These lightpaths are no design yet. A primary that is cut goes dark, and its backup lights up."
        return Caption(f"Cut {listed([*map(str, state.cuts)], most=3)}", detail, "warning", (_BACK,))
    if len(selection.lightpaths) == 1:
        return _pin_caption(draft, min(selection.lightpaths))
    if broken := draft.broken:
        headline = "A rule is broken" if len(broken) == 1 else f"A rule is broken in {len(broken):,} places"
        offers = (showing(broken[0]), *_mending(draft, broken[0]), *[_button("Undo", "undo")] * state.can_undo)
        return Caption(headline, broken[0].sentence, "danger", offers)
    if state.outlook == "solving":
        return Caption("Solving…", "The pinned lightpaths stay as they are.", "accent")
    if state.failure:
        return Caption("No design", capitalized(state.failure), "danger", urgent=True)
    headline = f"{counted(len(draft.pins), 'lightpath' if exercise else 'pinned lightpath')}, and no design yet"
    assessment, rest = draft.assessment, " Solve keeps the pins and does the rest." * (not exercise)
    if assessment.violations:
        first = assessment.violations[0]
        offers = (*[showing(first)] * bool(first.failure), *_mending(draft, first))
        return Caption(headline, first.sentence + rest, "warning", offers)
    if state.on_paper:
        return Caption(headline, assessment.hint if assessment.stranded else "", "accent")
    if not assessment.stranded:
        hint = assessment.hint if draft.assessed else ""
        return Caption(headline, hint + rest, "warning") if hint else Caption("Routing the traffic…", "", "accent")
    start = _START if state.laying else "Choose the Lightpath tool to draw."
    if exercise and not draft.pins:
        return Caption(start, exercise.task, "accent")
    return Caption(headline, f"{assessment.hint} {start}{rest}", "accent")


def with_hand_work(state: RenderState, solved: Solved, caption: Caption) -> Caption:
    """A design's caption, with what is pinned, what can be done by hand, and how a hand-made design stands."""
    selection, pinned, exercise = state.selection, pinned_lightpaths(solved), state.network.exercise
    if state.cuts or selection.channel or state.lone_wavelength or state.view == "planes":
        return caption
    if len(selection.lightpaths) == 1:
        is_pinned = selection.lightpaths <= pinned
        pin = [_button("Unpin", "unpin") if is_pinned else _button("Pin", "pin")] * (not exercise)
        offers = (
            (*pin, _button("Delete", "delete"))
            if state.laying
            else (_button("Recolour", "lightpath tool"), *caption.offers)
        )
        if state.editable and state.view != "logical" and not state.on_paper:
            other = "click a wavelength" if state.laying else "right-click it to pin or delete it"
            caption = caption._replace(detail=f"{caption.detail} {_DRAG}, or {other}.")
        return caption._replace(headline=caption.headline + " · pinned" * (is_pinned and not exercise), offers=offers)
    if selection:
        return caption
    if state.hand_made:
        return _standing(state, caption)
    if pinned:
        caption = caption._replace(offers=(Offer(f"{len(pinned):,} pinned", only(*pinned)), *caption.offers))
    if state.laying:
        return caption._replace(detail=f"{_START} To change one, click its path or its two ends. {_rival(state)}")
    if solved.design.found_by.endswith("hand"):
        return caption._replace(detail=f"Changed by hand. {_rival(state)}")
    return caption


def first_lightpath_caption() -> Caption:
    return Caption(_START, "What you draw is pinned: Solve keeps it, and does the rest.", "accent")


def _rival(state: RenderState) -> str:
    if not (best := state.solvers_best):
        return ""
    return f"The solver's best has {value_text(best)}{', which is optimal' * (best.status == 'optimal')}."


def _standing(state: RenderState, caption: Caption) -> Caption:
    rival, pins = _rival(state), state.pins
    offers = tuple(offer for offer in caption.offers if offer.filters)
    if not state.network.exercise:
        offers += (_button("Compare with the solver", "solution"),)
        return Caption(f"Your design: {caption.headline}", f"It obeys every rule. {rival}", "good", offers)
    if not (pins and pins.assessed):
        return caption
    if state.exercise_altered:
        detail = "The network, traffic or settings have changed since it was set. Marking uses the teacher's."
        return Caption(f"Valid, but for a changed exercise: {caption.headline}", detail, "warning", offers)
    if pins.assessment.verdict == PASSED:
        detail = f"Your design obeys every rule. Cut a Fibre puts it to the test; save the file to hand it in. {rival}"
        return Caption(f"Passed: {caption.headline}", detail, "good", offers)
    return Caption(f"Valid, but short of the target: {caption.headline}", pins.assessment.hint, "warning", offers)


def _pin_caption(draft: Draft, i: int) -> Caption:
    pin = draft.pins[i]
    parts = [
        f"{role.capitalize()}: {wavelengths_text(path.link_wavelengths) or 'any wavelength'}, "
        f"{via_text(draft.network, pin.source, path.links)}."
        for role, path in pin.paths.items()
    ]
    fault = next((each for each in draft.broken if i in each.lightpaths), None)
    parts.append(fault.sentence if fault else f"{_DRAG}, or click a wavelength.")
    offers = [*([showing(fault)] if fault else ()), *_backup_button(draft, i, "backup"), _button("Delete", "delete")]
    return Caption(f"Lightpath {draft.names[i]}", " ".join(parts), "danger" if fault else "accent", (*offers, _BACK))


def _mending(draft: Draft, violation: Violation) -> list[Offer]:
    """Offer to draw the backup that is at fault, or else the whole lightpath. Of several, the one drawn last."""
    shares = (i for i in violation.lightpaths if set(draft.use.backup.get(i, ())) & set(violation.channels))
    ids = list(violation.lightpaths if violation.rule == 2 and violation.failure else shares)
    if ids:
        return _backup_button(draft, max(ids), f"backup of {draft.names[max(ids)]}")
    i = max(violation.lightpaths)
    if violation.node and violation.rule in (9, 11) and not violation.links:  # no other route would help
        return [Offer(f"Delete {draft.names[i]}", only(i), command=("delete",))]
    return [_button(f"{'Redraw' if draft.pins[i].paths else 'Draw'} {draft.names[i]}", "redraw", i)]


def _backup_button(draft: Draft, i: int, name: str) -> list[Offer]:
    pin = draft.pins[i]
    if not pin.primary or draft.network.settings.protection == "none":
        return []
    return [_button(f"{'Redraw' if pin.backup else 'Draw'} the {name}", "draw backup", i)]
