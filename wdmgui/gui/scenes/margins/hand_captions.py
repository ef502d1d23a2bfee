"""The caption while lightpaths are made by hand: what to click next, the rule that is broken, or how good they are."""

from wdmgui.by_hand.assessment import PASSED
from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.violations import Violation
from wdmgui.design.wording import ends_text, route_text, value_text, via_text, wavelengths_text
from wdmgui.gui.model.scope import moved_lightpaths, only, pinned_lightpaths, showing
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.gui.model.view_state import Command, Selection, ViewAction
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.phrases import arrowed, capitalized, counted, listed

_BACK = ViewAction("Back to all", Selection(), cuts=())
_DRAG = "Drag a path onto a node to lead it there"
_START = "Click the node where a lightpath starts, then each node along its route."


def _button(text: str, command: Command, *arguments: object) -> ViewAction:
    return ViewAction(text, command=command, arguments=arguments)


def drawing_caption(path_in_progress: PathInProgress) -> Caption:
    network = path_in_progress.network
    head = path_in_progress.head
    free = path_in_progress.free[path_in_progress.role]
    route = route_text(network, path_in_progress.source, path_in_progress.links)
    steps = (_button("Back", Command.STEP_BACK), _button("Cancel", Command.CANCEL_PATH))
    view_actions: tuple[ViewAction, ...]
    fault = ""
    if path_in_progress.links and not free:
        fault = "No wavelength is free all along this route."
    elif path_in_progress.wavelength and path_in_progress.wavelength not in free:
        fault = f"λ{path_in_progress.wavelength} is not free here; {wavelengths_text(free) or 'none'} is."
    status = fault or f"Free so far: {wavelengths_text(free)}." * bool(path_in_progress.links)
    if not path_in_progress.primary:
        if not path_in_progress.links:
            return Caption(f"A lightpath from {head}", "Click the next node on its route.", "accent", steps[1:])
        detail = f"Click the next node, or click {head} again to end there. {status}"
        detail += f" Ending there replaces the present {arrowed((path_in_progress.source, head))}." * bool(
            path_in_progress.replaces
        )
        view_actions = (_button("End here", Command.END_PRIMARY), *steps)
        view_actions = (
            *[_button("Select the present one", Command.SELECT_REPLACED)] * bool(path_in_progress.replaces),
            *view_actions,
        )
        return Caption(f"Primary: {route}", detail, "warning" if fault else "accent", view_actions)
    view_actions = (_button("No backup", Command.SKIP_BACKUP), *steps)
    if path_in_progress.violation:
        advice = (
            "Go back, and try another." if path_in_progress.trapped else "Go back to change it, or go on to its backup."
        )
        return Caption(
            "This primary breaks a rule", f"{path_in_progress.violation.sentence} {advice}", "danger", view_actions
        )
    if not path_in_progress.guide.usable_links().issuperset(path_in_progress.links):
        status = fault = "This route can fail together with the primary."
    detail = f"Click node after node, from {head} to {path_in_progress.target}. "
    detail += status or "The green links cannot fail together with the primary."
    view_actions = (*[_button("Choose for me", Command.SUGGEST_BACKUP)] * (not network.exercise), *view_actions)
    headline = (
        f"Backup: {route}"
        if path_in_progress.links
        else f"Now the backup of {arrowed((head, path_in_progress.target))}"
    )
    return Caption(headline, detail, "warning" if fault else "accent", view_actions)


def side_effects_caption(state: RenderState, side_effects: SideEffects) -> Caption:
    headline = side_effects.summary
    moved = moved_lightpaths(state.lightpaths, side_effects)
    if len(side_effects.edited) == 1:
        done = "changed" if state.network.exercise else "changed and pinned"
        headline = f"{ends_text(side_effects.edited[0])} is {done}; {headline}"
    else:
        headline = capitalized(headline)
    them = "it" if len(side_effects.moved) + len(side_effects.dropped) == 1 else "them"
    view_actions = [_button(f"Show {them}", Command.SHOW_MOVED)] if moved and moved != state.selection else []
    view_actions += [_button(f"Keep {them} in place", Command.KEEP_IN_PLACE), _button("Undo", Command.UNDO)]
    return Caption(headline, side_effects.details, "warning", tuple(view_actions))


def draft_caption(state: RenderState, unsolved_pins: UnsolvedPins) -> Caption:
    selection, exercise = state.selection, state.network.exercise
    if violation := selection.violation:
        cut = f"Cut {violation.failure}: " if violation.failure and state.cuts else ""
        headline = capitalized(cut + ("a rule is broken" if violation in unsolved_pins.broken else "not finished"))
        return Caption(headline, violation.sentence, "danger", (*_mending(unsolved_pins, violation), _BACK))
    if state.cuts:
        detail = "These lightpaths are no design yet. A primary that is cut goes dark, and its backup lights up."
        return Caption(f"Cut {listed([*map(str, state.cuts)], most=3)}", detail, "warning", (_BACK,))
    if len(selection.lightpaths) == 1:
        return _pin_caption(unsolved_pins, min(selection.lightpaths))
    if broken := unsolved_pins.broken:
        headline = "A rule is broken" if len(broken) == 1 else f"A rule is broken in {len(broken):,} places"
        view_actions = (
            showing(broken[0]),
            *_mending(unsolved_pins, broken[0]),
            *[_button("Undo", Command.UNDO)] * state.can_undo,
        )
        return Caption(headline, broken[0].sentence, "danger", view_actions)
    if state.outlook == "solving":
        return Caption("Solving…", "The pinned lightpaths stay as they are.", "accent")
    if state.failure:
        return Caption("No design", capitalized(state.failure), "danger", urgent=True)
    headline = f"{counted(len(unsolved_pins.pins), 'lightpath' if exercise else 'pinned lightpath')}, and no design yet"
    assessment = unsolved_pins.assessment
    rest = " Solve keeps the pins and does the rest." * (not exercise)
    if assessment.violations:
        first = assessment.violations[0]
        view_actions = (*[showing(first)] * bool(first.failure), *_mending(unsolved_pins, first))
        return Caption(headline, first.sentence + rest, "warning", view_actions)
    if state.on_paper:
        return Caption(headline, assessment.hint if assessment.stranded else "", "accent")
    if not assessment.stranded:
        hint = assessment.hint if unsolved_pins.assessed else ""
        return Caption(headline, hint + rest, "warning") if hint else Caption("Routing the traffic…", "", "accent")
    start = _START if state.lightpath_tool_on else "Choose the Lightpath tool to draw."
    if exercise and not unsolved_pins.pins:
        return Caption(start, exercise.task, "accent")
    return Caption(headline, f"{assessment.hint} {start}{rest}", "accent")


def with_hand_work(state: RenderState, solved: Solved, caption: Caption) -> Caption:
    """A design's caption, with what is pinned, what can be done by hand, and how a hand-made design stands."""
    selection = state.selection
    pinned = pinned_lightpaths(solved)
    exercise = state.network.exercise
    if state.cuts or selection.channel or state.lone_wavelength or state.view == "planes":
        return caption
    if len(selection.lightpaths) == 1:
        is_pinned = selection.lightpaths <= pinned
        pin = [_button("Unpin", Command.UNPIN) if is_pinned else _button("Pin", Command.PIN)] * (not exercise)
        view_actions = (
            (*pin, _button("Delete", Command.DELETE_LIGHTPATHS))
            if state.lightpath_tool_on
            else (_button("Recolour", Command.USE_LIGHTPATH_TOOL), *caption.view_actions)
        )
        if state.editable and state.view != "logical" and not state.on_paper:
            other = "click a wavelength" if state.lightpath_tool_on else "right-click it to pin or delete it"
            caption = caption._replace(detail=f"{caption.detail} {_DRAG}, or {other}.")
        return caption._replace(
            headline=caption.headline + " · pinned" * (is_pinned and not exercise), view_actions=view_actions
        )
    if selection:
        return caption
    if state.hand_made:
        return _standing(state, caption)
    if pinned:
        caption = caption._replace(
            view_actions=(ViewAction(f"{len(pinned):,} pinned", only(*pinned)), *caption.view_actions)
        )
    if state.lightpath_tool_on:
        return caption._replace(detail=f"{_START} To change one, click its path or its two ends. {_rival(state)}")
    if solved.design.by_hand:
        return caption._replace(detail=f"Changed by hand. {_rival(state)}")
    return caption


def first_lightpath_caption() -> Caption:
    return Caption(_START, "What you draw is pinned: Solve keeps it, and does the rest.", "accent")


def _rival(state: RenderState) -> str:
    if not (best := state.solvers_best):
        return ""
    return f"The solver's best has {value_text(best)}{', which is optimal' * (best.status == 'optimal')}."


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
    parts = [
        f"{role.capitalize()}: {wavelengths_text(path.link_wavelengths) or 'any wavelength'}, "
        f"{via_text(unsolved_pins.network, pin.source, path.links)}."
        for role, path in pin.paths.items()
    ]
    fault = next((each for each in unsolved_pins.broken if i in each.lightpaths), None)
    parts.append(fault.sentence if fault else f"{_DRAG}, or click a wavelength.")
    view_actions = [
        *([showing(fault)] if fault else ()),
        *_backup_button(unsolved_pins, i, "backup"),
        _button("Delete", Command.DELETE_LIGHTPATHS),
    ]
    return Caption(
        f"Lightpath {unsolved_pins.names[i]}", " ".join(parts), "danger" if fault else "accent", (*view_actions, _BACK)
    )


def _mending(unsolved_pins: UnsolvedPins, violation: Violation) -> list[ViewAction]:
    """Offer to draw the backup that is at fault, or else the whole lightpath. Of several, the one drawn last."""
    shares = (i for i in violation.lightpaths if set(unsolved_pins.use.backup.get(i, ())) & set(violation.channels))
    ids = list(violation.lightpaths if violation.rule == 2 and violation.failure else shares)
    if ids:
        return _backup_button(unsolved_pins, max(ids), f"backup of {unsolved_pins.names[max(ids)]}")
    i = max(violation.lightpaths)
    if violation.node and violation.rule in (9, 11) and not violation.links:  # no other route would help
        return [ViewAction(f"Delete {unsolved_pins.names[i]}", only(i), command=Command.DELETE_LIGHTPATHS)]
    return [
        _button(f"{'Redraw' if unsolved_pins.pins[i].paths else 'Draw'} {unsolved_pins.names[i]}", Command.REDRAW, i)
    ]


def _backup_button(unsolved_pins: UnsolvedPins, i: int, name: str) -> list[ViewAction]:
    pin = unsolved_pins.pins[i]
    if not pin.primary or unsolved_pins.network.settings.protection == "none":
        return []
    return [_button(f"{'Redraw' if pin.backup else 'Draw'} the {name}", Command.DRAW_BACKUP, i)]
