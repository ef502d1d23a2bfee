"""How far a network's pins are from a design, and from an exercise's target. The checklist and `mark` both use it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.violations import Violation, pin_violations
from wdmgui.design.wording import lightpath_names, sentence
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.network.checks import InputError
from wdmgui.network.model import Exercise, Network
from wdmgui.network.phrases import arrowed, counted, listed, quantity
from wdmgui.network.traffic import Pair

PASSED, VALID, INVALID = "passed", "valid", "invalid"


class Check(NamedTuple):
    """A line of the checklist."""

    label: str
    done: bool


class Assessment:
    """The network's pins, taken as a whole answer: nothing is left to the solver.

    `violations` and `stranded` are quick. The rest routes the traffic, once, which takes a linear program.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self._ends = [(pin.source, pin.target) for pin in network.pinned]

    @cached_property
    def violations(self) -> list[Violation]:
        """The broken rules, missing backups among them; then the routes and wavelengths that are left open."""
        return [*pin_violations(self.network, finished=True), *self._open_parts()]

    @cached_property
    def stranded(self) -> list[Pair]:
        """The demands that have no way over the pins."""
        from wdmgui.engine.fixed_lightpaths import demands_without_a_way  # the window starts without the solvers

        return list(demands_without_a_way(self.network, self._ends))

    @property
    def design(self) -> Design | None:
        """The verified design, once the pins break no rule and carry the traffic. Lightpath n is pin n."""
        return self._routed if isinstance(self._routed, Design) else None

    @cached_property
    def _routed(self) -> Design | NoDesignError | None:
        from wdmgui.engine.fixed_lightpaths import design_of_pins

        if self.violations or self.stranded or self._excess_load:
            return None
        try:
            design = design_of_pins(self.network)
        except NoDesignError as refusal:
            return refusal
        except InputError as too_large:
            return NoDesignError(sentence(str(too_large)))
        number = {i: index + 1 for i, index in match_pins(self.network.pinned, design.lightpaths).items()}
        lightpaths = sorted((replace(p, id=number[p.id]) for p in design.lightpaths), key=lambda p: p.id)
        flows = (replace(flow, lightpaths=tuple(number[i] for i in flow.lightpaths)) for flow in design.flows)
        return replace(design, lightpaths=tuple(lightpaths), flows=tuple(flows))

    @property
    def target(self) -> float | None:
        return self.network.exercise.target if self.network.exercise else None

    @property
    def verdict(self) -> str:
        """PASSED; VALID, if above the target; or INVALID."""
        if self.design is None:
            return INVALID
        return PASSED if self.target is None or self.design.value <= self.target * (1 + OPTIMAL_GAP) else VALID

    @property
    def checklist(self) -> list[Check]:
        """Protection and the target are listed only where they are asked for. Nothing is ticked before any drawing."""
        pins, protects = self.network.pinned, self.network.settings.protection != "none"
        begun = bool(pins) or not self.stranded
        unprotected = any(each.rule == 2 for each in self.violations) or not all(pin.primary for pin in pins)
        refused = isinstance(self._routed, NoDesignError)
        checks = [Check("All traffic carried", not (self.stranded or self._excess_load or refused))]
        checks += [Check("Every lightpath protected", begun and not unprotected)] * protects
        checks += [Check("No clash", begun and all(each.rule == 2 for each in self.violations))]
        if self.target is not None:
            checks.append(Check(f"Target reached: {self._target_text}", self.verdict == PASSED))
        return checks

    @property
    def hint(self) -> str:
        """The next thing to fix. It is about `violations[0]`, if there is one. Empty once the answer has passed."""
        if self.violations:
            return self.violations[0].sentence
        if self.stranded:
            names = listed([arrowed(pair) for pair in self.stranded], most=4)
            subject = f"The demand {names} has" if len(self.stranded) == 1 else f"The demands {names} have"
            return f"{subject} no way over the lightpaths."
        if self._excess_load:
            load, limit = quantity(self._excess_load), quantity(self.network.settings.max_load)
            return f"However the traffic is routed, some lightpath has a load of {load}, and the limit is {limit}."
        if self.design is None:
            return str(self._routed)
        if self.verdict == PASSED:
            return ""
        if self.design.lightpath_bound is not None:
            count = counted(len(self.design.lightpaths), "lightpath")
            return f"The design has {count}, and the target is {self._target_text}. Let demands share lightpaths."
        loads = self.design.loads
        fullest = lightpath_names(self.design.lightpath_by_id)[max(loads, key=loads.__getitem__)]
        reached = f"The congestion is {quantity(self.design.congestion)}, and the target is {self._target_text}."
        return f"{reached} Take traffic off {fullest}."

    @cached_property
    def _excess_load(self) -> float:
        """The congestion, where it is above the `max_load` of the objective "lightpaths"; otherwise 0."""
        from wdmgui.engine.fixed_lightpaths import least_congestion

        settings = self.network.settings
        if settings.objective != "lightpaths" or self.stranded:
            return 0.0
        congestion = least_congestion(self.network, self._ends)
        return congestion if congestion > settings.max_load * (1 + 1e-6) else 0.0

    @property
    def _target_text(self) -> str:
        assert self.target is not None
        if self.network.settings.objective == "lightpaths":
            return f"at most {counted(math.floor(self.target), 'lightpath')}"
        return f"a congestion of at most {quantity(self.target)}"

    def _open_parts(self) -> Iterator[Violation]:
        pins = dict(enumerate(self.network.pinned, 1))
        for number, name in lightpath_names(pins).items():
            if not pins[number].primary:
                yield Violation(None, f"{name} has no primary yet.", (number,))
            for role, path in pins[number].paths.items():
                if not path.wavelength:
                    yield Violation(None, f"The {role} of {name} has no wavelength yet.", (number,), links=path.links)


def proposed_target(design: Design) -> float:
    """The design's value, rounded up to the four digits that are shown."""
    if design.lightpath_bound is not None or not design.value:
        return design.value
    step = 10.0 ** (math.floor(math.log10(design.value)) - 3)
    return float(f"{math.ceil(design.value / step - 1e-4) * step:.4g}")


def without_pins(network: Network) -> Network:
    """The question that the solver answers when it has a free hand."""
    return replace(network, pinned=(), exercise=None).with_settings(pinned_only=False)


def as_exercise(network: Network, task: str, target: float | None) -> Network:
    """The file to hand out: without pins, which would give the answer away."""
    return replace(without_pins(network), exercise=Exercise(task, target))
