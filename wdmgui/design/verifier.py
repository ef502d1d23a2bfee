"""The verifier: checks a design against every rule, by playing out each failure. It shares nothing with the engine."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from wdmgui.design.channels import ChannelUse, channels_taken
from wdmgui.design.model import OPTIMAL_GAP, Design, Flow
from wdmgui.design.pin_matching import keeps, match_pins
from wdmgui.design.violations import Violation, lightpath_violations, path_violations
from wdmgui.design.wording import ends_text, lightpath_names
from wdmgui.network.failures import failures_to_survive
from wdmgui.network.model import Network
from wdmgui.network.objectives import CHANNELS, OBJECTIVES
from wdmgui.network.phrases import counted
from wdmgui.network.settings import objective_of
from wdmgui.network.topology import Reach, demands_between_islands
from wdmgui.network.traffic import Pair

_TOLERANCE = 1e-5


class InvalidDesignError(ValueError):
    """A design breaks the rules. `violations` has one sentence for each breach."""

    def __init__(self, violations: Iterable[str]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        others = len(self.violations) - 1
        return self.violations[0].removesuffix(".") + (f" (and {counted(others, 'more problem')})" if others else "")


def verify(network: Network, design: Design) -> None:
    """Raise InvalidDesignError unless `design` obeys every rule, with no failure and in each single failure."""
    if found := design_violations(network, design):
        raise InvalidDesignError(violation.sentence for violation in found)


def verify_claims(network: Network, design: Design) -> None:
    """The same for its figures, bounds and status alone, where only those of a verified design have changed."""
    if found := list(_false_claims(network, design)):
        raise InvalidDesignError(found)


def design_violations(network: Network, design: Design) -> list[Violation]:
    """Every breach. The rules for lightpaths are in `violations`; those for flows and claims are here."""
    names = lightpath_names(design.lightpath_by_id)
    # The later checks follow routes and flows, so those must hold together first.
    malformed = list(_broken_lightpaths(network, design, names)) or list(_broken_flows(network, design))
    if malformed:
        return malformed
    use = ChannelUse(network, design)
    return [
        *lightpath_violations(use),
        *_pins(network, design, names),
        *_detours(use),
        *_demands(network, design),
        *_light_loads(network, design, names),
        *_miscounted_channels(network, design),
        *(Violation(None, claim) for claim in _false_claims(network, design)),
    ]


def _broken_lightpaths(network: Network, design: Design, names: dict[int, str]) -> Iterator[Violation]:
    for i, count in Counter(lightpath.id for lightpath in design.lightpaths).items():
        if count > 1:
            yield Violation(None, f"Lightpath id {i} is used {count} times.", (i,))
    for i, lightpath in design.lightpath_by_id.items():
        pinned_backup = (pin.backup and keeps(lightpath, pin) for pin in network.pinned)
        if lightpath.backup and network.settings.protection == "none" and not any(pinned_backup):
            yield Violation(4, f"{names[i]} has a backup, but protection is none.", (i,))
        yield from (violation for _, violation in path_violations(network, i, lightpath, names[i]))


def _broken_flows(network: Network, design: Design) -> Iterator[Violation]:
    for flow in design.flows:
        if fault := _flow_fault(design, flow):
            yield Violation(None, f"A flow from {flow.source} to {flow.target} {fault}.")
        elif len(flow.lightpaths) > 1 and not network.settings.multi_hop:
            text = f"A flow from {flow.source} to {flow.target} changes lightpaths, but multi_hop is false."
            yield Violation(7, text, flow.lightpaths)


def _flow_fault(design: Design, flow: Flow) -> str | None:
    if not 0 < flow.amount < math.inf:
        return f"has the amount {flow.amount:g}, which is not positive and finite"
    visited = [flow.source]
    for i in flow.lightpaths:
        lightpath = design.lightpath_by_id.get(i)
        if lightpath is None:
            return f"uses lightpath {i}, which does not exist"
        if lightpath.source != visited[-1]:
            return f"breaks at lightpath {i} ({ends_text(lightpath)})"
        visited.append(lightpath.target)
    if visited[-1] != flow.target:
        return f"ends at {visited[-1]}"
    return "has a loop" if len(set(visited)) < len(visited) else None


def _pins(network: Network, design: Design, names: dict[int, str]) -> Iterator[Violation]:
    pinned = match_pins(network.pinned, design.lightpaths)
    for index in sorted(set(range(len(network.pinned))) - set(pinned.values())):
        yield Violation(12, f"No lightpath keeps pin {index + 1} ({ends_text(network.pinned[index])}).")
    if network.settings.pinned_only:
        for i in sorted(names.keys() - pinned.keys()):
            yield Violation(12, f"{names[i]} is not pinned, but pinned_only is true.", (i,))


def _detours(use: ChannelUse) -> Iterator[Violation]:
    """Traffic may cross a bridge only away from its source. What is relayed at a failed node is not protected."""
    flows_over: dict[int, list[Flow]] = defaultdict(list)
    for flow in use.design.flows:
        for i in flow.lightpaths:
            flows_over[i].append(flow)
    for failure in failures_to_survive(use.network):
        lost = use.lost_to(failure.fibres)
        if failure.kind == "node" or not lost:
            continue
        reach = Reach(use.network, failure.fibres)
        for i in sorted(lost):
            lightpath = use.lightpaths[i]
            if lightpath.target in reach.of(lightpath.source):
                continue  # a breach of rule 2, reported there
            for flow in flows_over[i]:
                if not reach.of(flow.source).isdisjoint((flow.target, lightpath.target)):
                    text = f"Traffic from {flow.source} to {flow.target} makes a detour across {failure}."
                    yield Violation(7, text, flow.lightpaths, links=tuple(sorted(failure.links)), failure=failure)


def _demands(network: Network, design: Design) -> Iterator[Violation]:
    carried: dict[Pair, float] = defaultdict(float)
    for flow in design.flows:
        carried[flow.source, flow.target] += flow.amount
    apart = set(demands_between_islands(network))
    listed = set(design.unserved)
    for source, target in sorted(apart - listed):
        yield Violation(7, f"The demand from {source} to {target} joins two islands, but is not listed as unserved.")
    for source, target in sorted(listed - apart):
        yield Violation(7, f"{source} → {target} is listed as unserved, but is no demand between islands.")
    for (source, target), amount in network.traffic.items():
        got = carried.pop((source, target), 0.0)
        if (source, target) not in apart and abs(got - amount) > _TOLERANCE * amount:
            yield Violation(7, f"The demand from {source} to {target} is {amount:g}, but {got:g} is carried.")
    for source, target in carried:
        yield Violation(7, f"Traffic flows from {source} to {target}, where there is no demand.")


def _light_loads(network: Network, design: Design, names: dict[int, str]) -> Iterator[Violation]:
    settings = network.settings
    loads = {i: load / settings.lightpath_capacity for i, load in design.loads.items()}
    light = [p for p in design.lightpaths if not loads[p.id] or loads[p.id] < settings.min_load - _TOLERANCE]
    exempt = match_pins(network.pinned, light)
    for lightpath in light:
        i = lightpath.id
        if i in exempt:
            continue
        if loads[i]:
            yield Violation(8, f"{names[i]} carries {loads[i]:g}, less than min_load {settings.min_load:g}.", (i,))
        else:
            yield Violation(8, f"{names[i]} is idle.", (i,))


def _false_claims(network: Network, design: Design) -> Iterator[str]:
    settings = network.settings
    congestion = max(design.loads.values(), default=0.0) / settings.lightpath_capacity
    if not abs(design.congestion - congestion) <= _TOLERANCE * congestion:
        yield f"The congestion is given as {design.congestion:g}, but is {congestion:g}."
    if not design.lower_bound <= congestion * (1 + _TOLERANCE):
        yield f"The lower bound {design.lower_bound:g} is above the congestion {congestion:g}."
    if design.status not in ("optimal", "feasible"):
        yield f"The status is {design.status!r}, neither optimal nor feasible."
    objective = objective_of(settings)
    for count in OBJECTIVES.values():
        if count.is_count and (count == objective) != (getattr(design, count.bound_field) is not None):
            yield f"A design has a {count.bound_field} if, and only if, the objective is {count.name}."
            return
    if objective.is_count:
        if congestion > settings.max_load * (1 + _TOLERANCE):
            yield f"A lightpath carries {congestion:g}, more than max_load {settings.max_load:g}."
        yield from _false_counts(design)
    elif design.status == "optimal" and design.lower_bound < congestion * (1 - OPTIMAL_GAP - _TOLERANCE):
        yield f"The design is called optimal, but its bound {design.lower_bound:g} is below {congestion:g}."


def _false_counts(design: Design) -> Iterator[str]:
    name = design.objective.name
    if design.bound > design.value:
        yield f"The bound of {design.bound} {name} is above the {design.value} that the design has."
    if design.status == "optimal" and design.bound < design.value:
        yield f"The design is called optimal, but has more {name} than its bound of {design.bound}."


def _miscounted_channels(network: Network, design: Design) -> Iterator[Violation]:
    if design.objective == CHANNELS:
        taken = channels_taken(network, design)
        if design.channels != taken:
            yield Violation(None, f"The number of channels is given as {design.channels}, but is {taken}.")
