"""The caption while lightpaths are made by hand: what to click next, the rule that is broken, or how good they are."""

from wdmgui.by_hand.assessment import PASSED
from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.violations import Violation
from wdmgui.design.wording import ends_text, route_text, value_text, via_text, wavelengths_text
from wdmgui.gui.model.scope import moved_lightpaths, only, pinned_lightpaths, showing
from wdmgui.gui.model.selection import Command, Selection, ViewAction
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import arrowed, capitalized, counted, listed

_BACK = ViewAction("Back to all", Selection(), cuts=())
_NO_BACKUP = ViewAction("No backup", command=Command.SKIP_BACKUP)
_STEP_BACK = ViewAction("Back", command=Command.STEP_BACK)
_CANCEL = ViewAction("Cancel", command=Command.CANCEL_PATH)
_DRAG = "Drag a path onto a node to lead it there"
_START = "Click the node where a lightpath starts, then each node along its route."


def _button(text: str, command: Command, *arguments: object) -> ViewAction:
    return ViewAction(text, command=command, arguments=arguments)


def path_in_progress_caption(path: PathInProgress) -> Caption:
    if not path.primary:
        return _primary_in_progress(path)
    if not path.violation:
        return _backup_in_progress(path)
    advice = "Go back, and try another." if path.trapped else "Go back to change it, or go on to its backup."
    detail = f"{path.violation.sentence} {advice}"
    return Caption("This primary breaks a rule", detail, "danger", (_NO_BACKUP, _STEP_BACK, _CANCEL))


def _wavelength_fault(path: PathInProgress) -> str:
    """Empty while the path has a free wavelength."""
    free = path.free[path.role]
    if path.links and not free:
        return "No wavelength is free all along this route."
    if path.wavelength and path.wavelength not in free:
        return f"λ{path.wavelength} is not free here. Free: {wavelengths_text(free) or 'none'}."
    return ""


def _free_so_far(path: PathInProgress) -> str:
    return f"Free so far: {wavelengths_text(path.free[path.role])}."


def _primary_in_progress(path: PathInProgress) -> Caption:
    if not path.links:
        return Caption(f"A lightpath from {path.head}", "Click the next node on its route.", "accent", (_CANCEL,))
    fault = _wavelength_fault(path)
    sentences = [f"Click the next node, or click {path.head} again to end there.", fault or _free_so_far(path)]
    buttons = [_button("End here", Command.END_PRIMARY), _STEP_BACK, _CANCEL]
    if path.replaces:
        sentences.append(f"Ending there replaces the present {arrowed((path.source, path.head))}.")
        buttons.insert(0, _button("Select the present one", Command.SELECT_REPLACED))
    headline = f"Primary: {route_text(path.network, path.source, path.links)}"
    return Caption(headline, " ".join(sentences), "warning" if fault else "accent", tuple(buttons))


def _backup_in_progress(path: PathInProgress) -> Caption:
    fault = _wavelength_fault(path)
    if not path.guide.usable_links().issuperset(path.links):
        fault = "This route can fail together with the primary."
    if path.links:
        headline = f"Backup: {route_text(path.network, path.source, path.links)}"
        remark = _free_so_far(path)
    else:
        headline = f"Now the backup of {arrowed((path.head, path.target))}"
        remark = "The green links cannot fail together with the primary."
    buttons = [_NO_BACKUP, _STEP_BACK, _CANCEL]
    if not path.network.exercise:
        buttons.insert(0, _button("Choose for me", Command.SUGGEST_BACKUP))
    detail = f"Click node after node, from {path.head} to {path.target}. {fault or remark}"
    return Caption(headline, detail, "warning" if fault else "accent", tuple(buttons))


def side_effects_caption(state: RenderState, side_effects: SideEffects) -> Caption:
    headline = side_effects.summary
    moved = moved_lightpaths(state.lightpaths, side_effects)
    if len(side_effects.edited) == 1:
        done = "changed" if state.network.exercise else "changed and pinned"
        headline = f"{ends_text(side_effects.edited[0])} is {done}; {headline}"
    else:
        headline = capitalized(headline)
    them = "it" if len(side_effects.moved) + len(side_effects.dropped) == 1 else "them"
    view_actions = []
    if moved and moved != state.selection:
        view_actions.append(_button(f"Show {them}", Command.SHOW_MOVED))
    view_actions += [_button(f"Keep {them} in place", Command.KEEP_IN_PLACE), _button("Undo", Command.UNDO)]
    return Caption(headline, side_effects.details, "warning", tuple(view_actions))


def unsolved_pins_caption(state: RenderState, unsolved_pins: UnsolvedPins) -> Caption:
    selection = state.selection
    if selection.violation:
        return _violation_caption(state, unsolved_pins, selection.violation)
    if state.cuts:
        detail = "These lightpaths are no design yet. A primary that is cut goes dark, and its backup lights up."
        return Caption(f"Cut {listed([*map(str, state.cuts)], most=3)}", detail, "warning", (_BACK,))
    if len(selection.lightpaths) == 1:
        return _pin_caption(unsolved_pins, min(selection.lightpaths))
    if broken := unsolved_pins.broken:
        headline = "A rule is broken" if len(broken) == 1 else f"A rule is broken in {len(broken):,} places"
        buttons = [showing(broken[0]), *_mending(unsolved_pins, broken[0])]
        if state.can_undo:
            buttons.append(_button("Undo", Command.UNDO))
        return Caption(headline, broken[0].sentence, "danger", tuple(buttons))
    if state.outlook == "solving":
        return Caption("Solving…", "The pinned lightpaths stay as they are.", "accent")
    if state.failure:
        return Caption("No design", capitalized(state.failure), "danger", urgent=True)
    return _what_is_missing(state, unsolved_pins)


def _violation_caption(state: RenderState, unsolved_pins: UnsolvedPins, violation: Violation) -> Caption:
    headline = "a rule is broken" if violation in unsolved_pins.broken else "not finished"
    if violation.failure and state.cuts:
        headline = f"cut {violation.failure}: {headline}"
    return Caption(capitalized(headline), violation.sentence, "danger", (*_mending(unsolved_pins, violation), _BACK))


def _what_is_missing(state: RenderState, unsolved_pins: UnsolvedPins) -> Caption:
    """For pins that break no rule, but are not yet a design."""
    exercise = state.network.exercise
    assessment = unsolved_pins.assessment
    noun = "lightpath" if exercise else "pinned lightpath"
    headline = f"{counted(len(unsolved_pins.pins), noun)}, and no design yet"
    rest = "" if exercise else " Solve keeps the pins and does the rest."
    if assessment.violations:
        first = assessment.violations[0]
        buttons = _mending(unsolved_pins, first)
        if first.failure:
            buttons.insert(0, showing(first))
        return Caption(headline, first.sentence + rest, "warning", tuple(buttons))
    if state.on_paper:
        return Caption(headline, assessment.hint if assessment.stranded else "", "accent")
    if not assessment.stranded:
        if unsolved_pins.assessed and assessment.hint:
            return Caption(headline, assessment.hint + rest, "warning")
        return Caption("Routing the traffic…", "", "accent")
    start = _START if state.lightpath_tool_on else "Choose the Lightpath tool to draw."
    if exercise and not unsolved_pins.pins:
        return Caption(start, exercise.task, "accent")
    return Caption(headline, f"{assessment.hint} {start}{rest}", "accent")


def with_hand_work(state: RenderState, solved: Solved, caption: Caption) -> Caption:
    """A design's caption, with what is pinned, what can be done by hand, and how a hand-made design stands."""
    selection = state.selection
    if state.cuts or selection.channel or state.lone_wavelength or state.view == "planes":
        return caption
    if len(selection.lightpaths) == 1:
        return _with_edits_of_a_lightpath(state, solved, caption)
    if selection:
        return caption
    if state.hand_made:
        return _standing(state, caption)
    if pinned := pinned_lightpaths(solved):
        show_pinned = ViewAction(f"{len(pinned):,} pinned", only(*pinned))
        caption = caption._replace(view_actions=(show_pinned, *caption.view_actions))
    if state.lightpath_tool_on:
        return caption._replace(detail=f"{_START} To change one, click its path or its two ends. {_rival(state)}")
    if solved.design.by_hand:
        return caption._replace(detail=f"Changed by hand. {_rival(state)}")
    return caption


def _with_edits_of_a_lightpath(state: RenderState, solved: Solved, caption: Caption) -> Caption:
    may_pin = not state.network.exercise
    is_pinned = state.selection.lightpaths <= pinned_lightpaths(solved)
    if is_pinned and may_pin:
        caption = caption._replace(headline=f"{caption.headline} · pinned")
    if not state.lightpath_tool_on:
        return caption._replace(view_actions=(_button("Edit", Command.USE_LIGHTPATH_TOOL), *caption.view_actions))
    buttons = [_button("Delete", Command.DELETE_LIGHTPATHS)]
    if may_pin:
        buttons.insert(0, _button("Unpin", Command.UNPIN) if is_pinned else _button("Pin", Command.PIN))
    if not state.on_paper:
        caption = caption._replace(detail=f"{caption.detail} {_DRAG}, or click a wavelength.")
    return caption._replace(view_actions=tuple(buttons))


def first_lightpath_caption() -> Caption:
    return Caption(_START, "What you draw is pinned: Solve keeps it, and does the rest.", "accent")


def _rival(state: RenderState) -> str:
    best = state.solvers_best
    if not best:
        return ""
    if best.status == "optimal":
        return f"The solver's best has {value_text(best)}, which is optimal."
    return f"The solver's best has {value_text(best)}."


def _standing(state: RenderState, caption: Caption) -> Caption:
    rival = _rival(state)
    pins = state.pins
    view_actions = tuple(view_action for view_action in caption.view_actions if view_action.filters)
    if not state.network.exercise:
        view_actions += (_button("Compare with the solver", Command.SHOW_SOLUTION),)
        return Caption(f"Your design: {caption.headline}", f"It obeys every rule. {rival}", "good", view_actions)
    if not (pins and pins.assessed):
        return caption
    if state.exercise_altered:
        detail = "The network, traffic or settings have changed since it was set. Marking uses the teacher's."
        return Caption(f"Valid, but for a changed exercise: {caption.headline}", detail, "warning", view_actions)
    if pins.assessment.verdict == PASSED:
        detail = f"Your design obeys every rule. Cut a Fibre puts it to the test; save the file to hand it in. {rival}"
        return Caption(f"Passed: {caption.headline}", detail, "good", view_actions)
    return Caption(f"Valid, but short of the target: {caption.headline}", pins.assessment.hint, "warning", view_actions)


def _pin_caption(unsolved_pins: UnsolvedPins, i: int) -> Caption:
    pin = unsolved_pins.pins[i]
    parts = []
    for role, path in pin.paths.items():
        wavelengths = wavelengths_text(path.link_wavelengths) or "any wavelength"
        via = via_text(unsolved_pins.network, pin.source, path.links)
        parts.append(f"{role.capitalize()}: {wavelengths}, {via}.")
    fault = next((each for each in unsolved_pins.broken if i in each.lightpaths), None)
    parts.append(fault.sentence if fault else f"{_DRAG}, or click a wavelength.")
    view_actions = [*_backup_button(unsolved_pins, i, "backup"), _button("Delete", Command.DELETE_LIGHTPATHS)]
    if fault:
        view_actions.insert(0, showing(fault))
    return Caption(
        f"Lightpath {unsolved_pins.names[i]}", " ".join(parts), "danger" if fault else "accent", (*view_actions, _BACK)
    )


def _mending(unsolved_pins: UnsolvedPins, violation: Violation) -> list[ViewAction]:
    """Offer to draw the backup that is at fault, or else the whole lightpath. Of several, the one drawn last."""
    if violation.rule == 2 and violation.failure:  # a backup fails together with its primary
        ids = list(violation.lightpaths)
    else:
        channels = set(violation.channels)
        backups = unsolved_pins.use.backup
        ids = [i for i in violation.lightpaths if channels.intersection(backups.get(i, ()))]
    if ids:
        return _backup_button(unsolved_pins, max(ids), f"backup of {unsolved_pins.names[max(ids)]}")
    i = max(violation.lightpaths)
    if violation.node and violation.rule in (9, 11) and not violation.links:  # no other route would help
        return [ViewAction(f"Delete {unsolved_pins.names[i]}", only(i), command=Command.DELETE_LIGHTPATHS)]
    verb = "Redraw" if unsolved_pins.pins[i].paths else "Draw"
    return [_button(f"{verb} {unsolved_pins.names[i]}", Command.REDRAW, i)]


def _backup_button(unsolved_pins: UnsolvedPins, i: int, name: str) -> list[ViewAction]:
    pin = unsolved_pins.pins[i]
    if not pin.primary or unsolved_pins.network.settings.protection == "none":
        return []
    verb = "Redraw" if pin.backup else "Draw"
    return [_button(f"{verb} the {name}", Command.DRAW_BACKUP, i)]
