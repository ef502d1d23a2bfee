"""How far a network's pins are from a design, and from an exercise's target. The checklist and `mark` both use it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.violations import Violation, pin_violations
from wdmgui.design.wording import lightpath_names, sentence
from wdmgui.engine.runtime.request import SolverError
from wdmgui.network.checks import InputError
from wdmgui.network.model import Exercise, Network
from wdmgui.network.objectives import LIGHTPATHS
from wdmgui.network.phrases import arrowed, listed, quantity
from wdmgui.network.settings import objective_of
from wdmgui.network.traffic import Pair

if TYPE_CHECKING:
    from wdmgui.engine.fixed_lightpaths import CongestionRange

PASSED = "passed"
VALID = "valid"
"""No rule is broken, and the target is proved to be out of these lightpaths' reach."""
INVALID = "invalid"
UNDECIDED = "undecided"
"""The network is too large to tell whether some routing of the traffic meets the target."""

_PROTECTION_RULE = 2


class Check(NamedTuple):
    """A line of the checklist."""

    label: str
    done: bool


class _Routed(NamedTuple):
    """What came of routing the traffic. `trouble` says why that could not be done at all."""

    congestion: "CongestionRange | None" = None
    design: Design | None = None
    trouble: str = ""


class Assessment:
    """The network's pins, taken as a whole answer: nothing is left to the solver.

    `violations` and `stranded` are quick. The rest routes the traffic, once, which takes a linear program.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self._objective = objective_of(network.settings)
        self._ends = [(pin.source, pin.target) for pin in network.pinned]

    @cached_property
    def violations(self) -> list[Violation]:
        """The broken rules, missing backups among them; then the routes and wavelengths that are left open."""
        return [*pin_violations(self.network, finished=True), *self._open_parts()]

    @cached_property
    def stranded(self) -> list[Pair]:
        """The demands that have no way over the pins."""
        from wdmgui.engine.fixed_lightpaths import demands_without_a_way  # the window starts without the solvers

        return demands_without_a_way(self.network, self._ends)

    @property
    def design(self) -> Design | None:
        """The verified design, once the pins break no rule and carry the traffic. Lightpath n is pin n."""
        return self._routed.design

    @property
    def target(self) -> float | None:
        return self.network.exercise.target if self.network.exercise else None

    @property
    def verdict(self) -> str:
        if self.violations or self.stranded:
            return INVALID
        if self._routed.trouble or self._limit_undecided:
            return UNDECIDED
        if self.design is None:
            return INVALID
        if self.target is None or self.design.value <= self.target * (1 + OPTIMAL_GAP):
            return PASSED
        return VALID

    @property
    def checklist(self) -> list[Check]:
        """Protection and the target are listed only where they are asked for. Nothing is ticked before any drawing."""
        pins = self.network.pinned
        begun = bool(pins) or not self.stranded
        checks = [Check("All traffic carried", not self.stranded and not self._overloaded)]
        if self.network.settings.protection != "none":
            exposed = any(violation.rule == _PROTECTION_RULE for violation in self.violations)
            all_routed = all(pin.primary for pin in pins)
            checks.append(Check("Every lightpath protected", begun and all_routed and not exposed))
        checks.append(Check("No clash", begun and not any(map(_is_clash, self.violations))))
        if self.target is not None:
            checks.append(Check(f"Target reached: {self._target_text}", self.verdict == PASSED))
        return checks

    @property
    def faults(self) -> list[str]:
        """All that keeps the answer from passing, a sentence for each, beginning with `violations`."""
        faults = [violation.sentence for violation in self.violations]
        if self.stranded:
            faults.append(self._stranded_text)
        elif self._routed.trouble:
            faults.append(self._routed.trouble)
        elif self._limit_undecided:
            faults.append(self._undecided_text)
        elif self._overloaded:
            faults.append(self._overload_text)
        elif self.verdict == VALID:  # valid but not PASSED: it breaks no rule, and only misses the target
            faults.append(self._missed_target_text)
        return faults

    @property
    def hint(self) -> str:
        """The next thing to fix. Empty once the answer has passed."""
        if self.violations:
            return self.violations[0].sentence
        return "".join(self.faults)  # without violations, there is at most one fault

    @cached_property
    def _routed(self) -> _Routed:
        from wdmgui.engine.fixed_lightpaths import least_congestion, route_pins

        if self.stranded:
            return _Routed()
        try:
            if not self.violations:
                congestion, design = route_pins(self.network, self._congestion_limit)
                return _Routed(congestion, design and self._numbered_like_the_pins(design))
            if self._objective.is_count:  # the checklist still tells whether the traffic fits
                return _Routed(least_congestion(self.network, self._ends, self._congestion_limit))
        except (InputError, SolverError) as error:
            return _Routed(trouble=sentence(str(error)))
        return _Routed()

    @property
    def _congestion_limit(self) -> float | None:
        """The congestion above which the answer fails."""
        if self._objective.is_count:
            return self.network.settings.max_load * (1 + 1e-7)
        if self.target is None:
            return None
        return self.target * (1 + OPTIMAL_GAP)

    @property
    def _limit_undecided(self) -> bool:
        congestion = self._routed.congestion
        limit = self._congestion_limit
        if congestion is None or limit is None:
            return False
        return congestion.lower_bound <= limit < congestion.reached

    @property
    def _overloaded(self) -> bool:
        """Whether the objective limits the loads, and no routing was found that keeps to that."""
        if not self._objective.is_count:
            return False
        congestion = self._routed.congestion
        limit = self._congestion_limit
        return congestion is not None and limit is not None and congestion.reached > limit

    @property
    def _stranded_text(self) -> str:
        names = listed([arrowed(pair) for pair in self.stranded], most=4)
        if len(self.stranded) == 1:
            return f"No lightpath, or chain of lightpaths, carries the demand {names}."
        return f"No lightpath, or chain of lightpaths, carries the demands {names}."

    @property
    def _undecided_text(self) -> str:
        congestion = self._routed.congestion
        assert congestion and self._congestion_limit is not None
        return (
            f"The least congestion of these lightpaths lies between {congestion.lower_bound:.5g} and "
            f"{congestion.reached:.5g}. The network is too large to tell whether it is above "
            f"{quantity(self._congestion_limit)}."
        )

    @property
    def _overload_text(self) -> str:
        congestion = self._routed.congestion
        assert congestion
        load = quantity(congestion.lower_bound)
        if not congestion.is_exact:
            load = f"at least {load}"
        limit = quantity(self.network.settings.max_load)
        return f"However the traffic is routed, some lightpath has a load of {load}, and the limit is {limit}."

    @property
    def _missed_target_text(self) -> str:
        design = self.design
        assert design
        if self._objective.is_count:
            missed = f"The design has {self._objective.phrase(design.value)}, and the target is {self._target_text}."
            if self._objective == LIGHTPATHS:
                return f"{missed} Let demands share lightpaths."
            return f"{missed} Shorten routes, or let more backups share channels."
        fullest = max(design.loads, key=design.loads.__getitem__)
        name = lightpath_names(design.lightpath_by_id)[fullest]
        return (
            f"The congestion is {quantity(design.congestion)}, and the target is {self._target_text}. "
            f"Take traffic off {name}."
        )

    @property
    def _target_text(self) -> str:
        assert self.target is not None
        if self._objective.is_count:
            return f"at most {self._objective.phrase(math.floor(self.target))}"
        return f"a congestion of at most {quantity(self.target)}"

    def _numbered_like_the_pins(self, design: Design) -> Design:
        pin_index = match_pins(self.network.pinned, design.lightpaths)
        lightpaths = [replace(lightpath, id=pin_index[lightpath.id] + 1) for lightpath in design.lightpaths]
        lightpaths.sort(key=lambda lightpath: lightpath.id)
        flows = [replace(flow, lightpaths=tuple(pin_index[i] + 1 for i in flow.lightpaths)) for flow in design.flows]
        return replace(design, lightpaths=tuple(lightpaths), flows=tuple(flows))

    def _open_parts(self) -> Iterator[Violation]:
        pins = dict(enumerate(self.network.pinned, 1))
        for number, name in lightpath_names(pins).items():
            if not pins[number].primary:
                yield Violation(None, f"{name} has no primary yet.", (number,))
            for role, path in pins[number].paths.items():
                if not path.wavelength:
                    yield Violation(None, f"The {role} of {name} has no wavelength yet.", (number,), links=path.links)


def _is_clash(violation: Violation) -> bool:
    """A lack of protection is no clash, unless the backup lies on the very channels of its primary."""
    return violation.rule != _PROTECTION_RULE or bool(violation.channels)


def proposed_target(design: Design) -> float:
    """The design's value, rounded up to the four digits that are shown."""
    if design.objective.is_count or not design.value:
        return design.value
    step = 10.0 ** (math.floor(math.log10(design.value)) - 3)
    return float(f"{math.ceil(design.value / step - 1e-4) * step:.4g}")


def without_pins(network: Network) -> Network:
    """The question that the solver answers when it has a free hand."""
    return replace(network, pinned=(), exercise=None).with_settings(pinned_only=False)


def as_exercise(network: Network, exercise: Exercise) -> Network:
    """The file to hand out: without pins, which would give the answer away."""
    return replace(without_pins(network), exercise=exercise)
