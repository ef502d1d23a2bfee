"""What the canvas can do to lightpaths: draw them, and change those of a design or of pins. Each is one undo step."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from wdmgui.by_hand import design_edits, pin_edits
from wdmgui.by_hand.path_in_progress import PathInProgress
from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.carry_over import same_question
from wdmgui.design.model import Project
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.wording import ends_text
from wdmgui.gui.model.scope import lightpaths_of, moved_lightpaths, only
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import arrowed, counted
from wdmgui.network.pins import Pin
from wdmgui.network.traffic import Pair

_Edit = Callable[[Network], Network]
_MOST_REFITTED_AT_ONCE = 60
"""Fitting a larger design round an edit would stall the window, so a job does it."""


class LightpathEditor(QObject):
    """Edits by hand. What cannot be done is reported by `refused`, and changes nothing."""

    refused = Signal(InputError)
    remarked = Signal(str)
    """For the status line."""

    def __init__(self, state: ViewState, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._document = state.document
        self._redrawn: Pin | None = None
        """The lightpath whose place the drawing takes, if it has the same ends."""

    def visit_node(self, node: str) -> None:
        if path_in_progress := self._state.path_in_progress:
            self._advance(partial(path_in_progress.to_node, node))
        else:
            unsolved_pins = lightpaths_of(self._document)
            network = unsolved_pins.network if unsolved_pins else self._document.network
            self._begin(PathInProgress(network, node), None)

    def visit_link(self, link: str) -> None:
        if path_in_progress := self._state.path_in_progress:
            self._advance(partial(path_in_progress.over_link, link))

    def redraw(self, i: int) -> None:
        if unsolved_pins := lightpaths_of(self._document):
            number = unsolved_pins.numbers[i]
            pin = unsolved_pins.network.pinned[number - 1]
            others = pin_edits.remove_pin(unsolved_pins.network, number)
            self._begin(PathInProgress(others, pin.source), pin)

    def draw_backup(self, i: int) -> None:
        unsolved_pins = lightpaths_of(self._document)
        if not unsolved_pins:
            return
        pin = unsolved_pins.pins[i]
        primary = pin.primary
        if not primary:
            return
        number = unsolved_pins.numbers[i]
        others = pin_edits.remove_pin(unsolved_pins.network, number)
        if not primary.wavelength:  # it gets a free one, if there is any
            primary = PathInProgress(others, pin.source, primary.links).path or primary
        redrawn = unsolved_pins.network.pinned[number - 1]
        self._begin(PathInProgress(others, pin.source, primary=primary), redrawn)

    def end_primary(self) -> None:
        if path_in_progress := self._state.path_in_progress:
            self.visit_node(path_in_progress.head)

    def select_replaced(self) -> None:
        """Give up the drawing for the lightpath that already joins its ends."""
        path_in_progress = self._state.path_in_progress
        unsolved_pins = lightpaths_of(self._document)
        if path_in_progress and unsolved_pins:
            self.cancel()
            replaced = [i for i, number in unsolved_pins.numbers.items() if number == path_in_progress.replaces]
            self._state.select(only(*replaced))

    def skip_backup(self) -> None:
        path_in_progress = self._state.path_in_progress
        if path_in_progress and path_in_progress.primary:
            self._lay(path_in_progress.unprotected)

    def suggest_backup(self) -> None:
        path_in_progress = self._state.path_in_progress
        if not (path_in_progress and path_in_progress.primary):
            return
        if backup := path_in_progress.guide.suggested_backup():
            self._lay(path_in_progress.unprotected.with_path("backup", backup))
        else:
            self.refused.emit(InputError("no route has a wavelength free for a backup of this primary"))

    def step_back(self) -> None:
        path_in_progress = self._state.path_in_progress
        self._state.set_path_in_progress(path_in_progress.before if path_in_progress else None)

    def cancel(self) -> None:
        self._state.set_path_in_progress(None)

    def recolour(self, role: str, wavelength: int, link: str | None = None) -> None:
        """A path that is being drawn, or else one of the current lightpath."""
        if path_in_progress := self._state.path_in_progress:
            self._state.set_path_in_progress(path_in_progress.on_wavelength(role, wavelength))
            return
        i = RenderState.of(self._state).current_lightpath
        if i is not None:
            edit = partial(pin_edits.recolour, role=role, wavelength=wavelength, link=link)
            self._apply(f"Put the {role} of {self._name(i)} on λ{wavelength}", self._on_each([i], edit))

    def reroute(self, i: int, role: str, via: str) -> None:
        edit = partial(pin_edits.reroute, role=role, via=via)
        name = f"Lead the {role} of {self._name(i)} through {via}"
        alone = partial(edit, move_backup=False)
        self._apply(name, self._on_each([i], edit), self._on_each([i], alone))

    def show_moved(self) -> None:
        if side_effects := self._state.side_effects:
            self._state.show_side_effects(side_effects, moved_lightpaths(lightpaths_of(self._document), side_effects))

    def keep_in_place(self) -> None:
        """Do the last edit again without its side effects, which leaves any clash on show."""
        if side_effects := self._state.side_effects:
            name = self._document.undo_stack.undoText()
            self._state.select(Selection())
            self._document.undo_stack.undo()
            self._document.edit(name, side_effects.asked)

    def delete(self) -> None:
        ids = self._state.selection.lightpaths
        self._apply(f"Delete {self._described(ids)}", self._on_each(ids, pin_edits.remove_pin))

    def forbid(self) -> None:
        """The pairs of the selected lightpaths, or of the selected demand."""
        unsolved_pins = lightpaths_of(self._document)
        selection = self._state.selection
        pairs = set()
        if unsolved_pins:
            for i in selection.lightpaths:
                pin = unsolved_pins.pins[i]
                pairs.add((pin.source, pin.target))
        if selection.demand:
            pairs.add(selection.demand)

        def edit(network: Network) -> Network:
            for pair in sorted(pairs):
                network = pin_edits.forbid(network, pair)
            return network

        what = arrowed(min(pairs)) if len(pairs) == 1 else counted(len(pairs), "pair")
        self._apply(f"Forbid {what}", edit)

    def allow(self, pair: Pair) -> None:
        self._document.edit(f"Allow {arrowed(pair)}", pin_edits.allow(self._document.network, pair))

    def pin(self, everything: bool = False) -> None:
        network, design = self._document.project
        ids = None if everything else self._state.selection.lightpaths
        if not design:
            return
        pinned = design_edits.pin_lightpaths(network, design, ids)
        if pinned.network != network:
            self._document.edit(f"Pin {self._described(ids)}", pinned.network, design=pinned.design)

    def unpin(self, everything: bool = False) -> None:
        """Unpin the selected lightpaths, or all.

        Without a design, or in an exercise, only "all" is offered. Nothing would hold them there, so they are deleted.
        """
        network, design = self._document.project
        if not design or network.exercise:
            self._document.edit("Delete all lightpaths", replace(network, pinned=()))
            return
        ids = None if everything else self._state.selection.lightpaths
        freed, kept = design_edits.unpin_lightpaths(network, design, ids)
        for run in self._document.runs:
            if same_question(run.network, freed) and run.design.lightpaths == design.lightpaths:
                kept = run.design  # the same lightpaths, with what that run proved of them
                break
        if freed != network:
            self._document.edit(f"Unpin {self._described(ids)}", freed, design=kept)

    def _begin(self, path_in_progress: PathInProgress, redrawn: Pin | None) -> None:
        self._redrawn = redrawn
        self._state.accept(ViewAction(selection=Selection(), cuts=()))
        self._state.set_path_in_progress(path_in_progress)

    def _advance(self, step: Callable[[], PathInProgress | Pin]) -> None:
        try:
            result = step()
        except InputError as error:
            self.refused.emit(error)
            return
        if isinstance(result, Pin):
            self._lay(result)
        else:
            self._state.set_path_in_progress(result)

    def _lay(self, pin: Pin) -> None:
        old = self._redrawn

        def edit(network: Network) -> Network:
            has_same_ends = old is not None and (old.source, old.target) == (pin.source, pin.target)
            if has_same_ends and old in network.pinned:
                network = pin_edits.remove_pin(network, network.pinned.index(old) + 1)
            return pin_edits.lay_pin(network, pin)

        path_in_progress = self._state.path_in_progress
        name = f"Draw {ends_text(pin)}"
        self._state.accept(ViewAction(selection=Selection()))
        self.cancel()
        backup_was_skipped = path_in_progress and path_in_progress.primary and not pin.backup
        if backup_was_skipped and not self._document.hand_made:
            self._document.edit(name, edit(self._document.network))  # its backup is left to the solver
        else:
            self._apply(name, edit)

    def _on_each(self, ids: Collection[int], change: Callable[[Network, int], Network]) -> _Edit:
        design = self._document.design

        def edit(network: Network) -> Network:
            if design:
                index_of_pin = match_pins(network.pinned, design.lightpaths)
                indices = [index_of_pin[i] for i in ids]
            else:
                indices = [i - 1 for i in ids]
            for index in sorted(indices, reverse=True):  # so that removing a pin moves none that is still to come
                network = change(network, index + 1)
            return network

        return edit

    def _apply(self, name: str, edit: _Edit, as_asked: _Edit | None = None) -> None:
        """`edit` is given a network in which every lightpath is a pin. If it does more than was asked, `as_asked`
        does only that."""
        document = self._document
        network, design = self._document.project
        try:
            everything = design_edits.pin_lightpaths(network, design).network if design else network
            effects = partial(SideEffects.of, everything, (as_asked or edit)(everything))
            adopt = partial(self._adopt, name, document.project, effects)
            if not design or document.hand_made:
                adopt(Project(edit(network)))
            elif len(design.lightpaths) <= _MOST_REFITTED_AT_ONCE:
                adopt(design_edits.edit_design(network, design, edit))
            elif broken := design_edits.broken_by(network, design, edit):
                adopt(Project(broken))
            else:
                self.remarked.emit("Fitting the design round the change…")
                document.jobs.start(lambda *_: design_edits.edit_design(network, design, edit), adopt, self._fail)
        except InputError as error:
            self.refused.emit(error)

    def _adopt(self, name: str, before: Project, effects: Callable[[Project], SideEffects], after: Project) -> None:
        document = self._document
        if before != document.project:
            self.remarked.emit(f"Not done, because the design changed meanwhile: {name}")
            return
        lost = before.design and not (document.hand_made or after.design)
        document.edit(name, after.network, design=after.design)
        self.remarked.emit("No design is left, so every lightpath is now a pin" if lost else "")
        if document.project == before:
            return
        if side_effects := effects(after):
            self._state.show_side_effects(side_effects)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.refused.emit(error)

    def _name(self, i: int) -> str:
        unsolved_pins = lightpaths_of(self._document)
        return unsolved_pins.names[i] if unsolved_pins else ""

    def _described(self, ids: Collection[int] | None) -> str:
        if ids is None:
            return "all lightpaths"
        return self._name(min(ids)) if len(ids) == 1 else counted(len(ids), "lightpath")
