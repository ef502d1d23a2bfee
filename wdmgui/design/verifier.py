"""The verifier: checks a design against every rule, by playing out each failure. It shares nothing with the engine."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.model import OPTIMAL_GAP, Design, Flow, Lightpath, OpticalPath
from wdmgui.network.failures import Failure, failures_to_survive
from wdmgui.network.model import Network, degree_limit, transceiver_limit
from wdmgui.network.phrases import counted
from wdmgui.network.topology import Reach, demands_between_islands
from wdmgui.network.traffic import Pair

_TOLERANCE = 1e-5
Transceiver = tuple[str, str, int]
"""A node, "transmitters" or "receivers", and a wavelength."""


class InvalidDesignError(ValueError):
    """A design breaks the rules. `violations` has one sentence for each breach."""

    def __init__(self, violations: Iterable[str]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        others = len(self.violations) - 1
        return self.violations[0] + (f" (and {counted(others, 'more problem')})" if others else "")


def verify(network: Network, design: Design) -> None:
    """Raise InvalidDesignError unless `design` obeys every rule, with no failure and in each single failure."""
    # The later checks follow routes and flows, so those must hold together first.
    violations = list(_broken_lightpaths(network, design)) or list(_broken_flows(design))
    if not violations:
        use = ChannelUse(network, design)
        violations = [
            *_degrees(network, design),
            *_reservations(use),
            *_failures(use),
            *_demands(network, design),
            *_loads_and_claims(network, design),
        ]
    if violations:
        raise InvalidDesignError(violations)


def transceivers_of(lightpath: Lightpath, path: OpticalPath) -> tuple[Transceiver, Transceiver]:
    return (lightpath.source, "transmitters", path.wavelength), (lightpath.target, "receivers", path.wavelength)


def _named(lightpath: Lightpath) -> str:
    return f"lightpath {lightpath.id} ({lightpath.source} → {lightpath.target})"


def _broken_lightpaths(network: Network, design: Design) -> Iterator[str]:
    for i, count in Counter(lightpath.id for lightpath in design.lightpaths).items():
        if count > 1:
            yield f"lightpath id {i} is used {count} times"
    for (source, target), count in Counter((p.source, p.target) for p in design.lightpaths).items():
        if count > 1:
            yield f"{count} lightpaths join {source} to {target}; at most one may"
    for lightpath in design.lightpaths:
        if lightpath.backup and network.settings.protection == "none":
            yield f"{_named(lightpath)} has a backup, but protection is none"
        for role, path in (("primary", lightpath.primary), ("backup", lightpath.backup)):
            if path and (fault := _path_fault(network, lightpath, path)):
                yield f"the {role} of {_named(lightpath)} {fault}"


def _path_fault(network: Network, lightpath: Lightpath, path: OpticalPath) -> str | None:
    settings = network.settings
    if path.wavelength not in range(1, settings.wavelengths + 1):
        return f"is on λ{path.wavelength}, but the wavelengths are λ1 to λ{settings.wavelengths}"
    visited, km = [lightpath.source], 0.0
    for link_id in path.links:
        link = network.link_by_id.get(link_id)
        if link is None:
            return f"uses link {link_id!r}, which does not exist"
        if visited[-1] not in (link.a, link.b):
            return f"breaks at link {link_id}, which does not touch {visited[-1]}"
        visited.append(link.other_end(visited[-1]))
        km += link.km or 0
    if not path.links or visited[-1] != lightpath.target:
        return f"ends at {visited[-1]}"
    if len(set(visited)) < len(visited):
        return "has a loop"
    if settings.reach_km is not None and km > settings.reach_km + _TOLERANCE:
        return f"is {km:g} km long, beyond the reach of {settings.reach_km:g} km"
    return None


def _broken_flows(design: Design) -> Iterator[str]:
    for flow in design.flows:
        if fault := _flow_fault(design, flow):
            yield f"a flow from {flow.source} to {flow.target} {fault}"


def _flow_fault(design: Design, flow: Flow) -> str | None:
    if not 0 < flow.amount < math.inf:
        return f"has the amount {flow.amount:g}, which is not positive and finite"
    visited = [flow.source]
    for i in flow.lightpaths:
        lightpath = design.lightpath_by_id.get(i)
        if lightpath is None:
            return f"uses lightpath {i}, which does not exist"
        if lightpath.source != visited[-1]:
            return f"breaks at {_named(lightpath)}"
        visited.append(lightpath.target)
    if visited[-1] != flow.target:
        return f"ends at {visited[-1]}"
    return "has a loop" if len(set(visited)) < len(visited) else None


def _degrees(network: Network, design: Design) -> Iterator[str]:
    ends = Counter(end for p in design.lightpaths for end in ((p.source, "start"), (p.target, "end")))
    for (node, verb), degree in ends.items():
        limit = degree_limit(network, node)
        if limit is not None and degree > limit:
            yield f"{degree} lightpaths {verb} at node {node}, whose degree limit is {limit}"


def _reservations(use: ChannelUse) -> Iterator[str]:
    for ((link, start), k), primaries in use.primaries_on.items():
        intruders = primaries[1:] + [i for i in use.backups_on.get(((link, start), k), ()) if i != primaries[0]]
        if intruders:
            yield (
                f"λ{k} on link {link} from {start} carries the primary of lightpath {primaries[0]}, "
                f"but lightpath {intruders[0]} uses it too"
            )
    if use.network.settings.protection == "dedicated":
        for ((link, start), k), backups in use.backups_on.items():
            if len(backups) > 1:
                yield (
                    f"the backups of lightpaths {backups[0]} and {backups[1]} share λ{k} on link {link} "
                    f"from {start}, but protection is dedicated"
                )


def _failures(use: ChannelUse) -> Iterator[str]:
    network, design = use.network, use.design
    at_rest = Counter(end for p in design.lightpaths for end in transceivers_of(p, p.primary))
    yield from _shortages(network, at_rest.items(), "with no failure")
    flows_over: dict[int, list[Flow]] = defaultdict(list)
    for flow in design.flows:
        for i in flow.lightpaths:
            flows_over[i].append(flow)

    for failure in failures_to_survive(network):
        dead_backups = use.backups_hit(failure.fibres)
        change: Counter[Transceiver] = Counter()
        lit: dict[Channel, int] = {}
        lost = []
        for i in sorted(use.primaries_hit(failure.fibres)):
            lightpath = design.lightpath_by_id[i]
            for end in transceivers_of(lightpath, lightpath.primary):
                change[end] -= 1
            if lightpath.backup is None or i in dead_backups:
                lost.append(lightpath)
                continue
            for end in transceivers_of(lightpath, lightpath.backup):
                change[end] += 1
            for channel in use.backup[i]:
                if channel in lit:
                    (link, start), k = channel
                    yield (
                        f"when {failure} fails, the backups of lightpaths {lit[channel]} and {i} "
                        f"both need λ{k} on link {link} from {start}"
                    )
                lit[channel] = i
        needs = ((end, at_rest[end] + more) for end, more in change.items() if more > 0)
        yield from _shortages(network, needs, f"when {failure} fails")
        if lost:
            yield from _avoidable_losses(Reach(network, failure.fibres), failure, lost, flows_over)


def _shortages(network: Network, needs: Iterable[tuple[Transceiver, int]], when: str) -> Iterator[str]:
    for (node, kind, k), count in needs:
        limit = transceiver_limit(network, node, kind, k)
        if limit is not None and count > limit:
            yield f"{when}, node {node} needs {counted(count, kind[:-1])} on λ{k} and has {limit}"


def _avoidable_losses(
    reach: Reach, failure: Failure, lost: list[Lightpath], flows_over: dict[int, list[Flow]]
) -> Iterator[str]:
    for lightpath in lost:
        if lightpath.target in reach.of(lightpath.source):
            cause = "takes both paths of" if lightpath.backup else "finds no backup for"
            yield f"the failure of {failure} {cause} {_named(lightpath)}"
            continue
        for flow in flows_over[lightpath.id]:
            if not reach.of(flow.source).isdisjoint((flow.target, lightpath.target)):
                yield f"traffic from {flow.source} to {flow.target} makes a detour across {failure}"


def _demands(network: Network, design: Design) -> Iterator[str]:
    carried: dict[Pair, float] = defaultdict(float)
    for flow in design.flows:
        carried[flow.source, flow.target] += flow.amount
    apart, listed = set(demands_between_islands(network)), set(design.unserved)
    for source, target in sorted(apart - listed):
        yield f"the demand from {source} to {target} joins two islands, but is not listed as unserved"
    for source, target in sorted(listed - apart):
        yield f"{source} → {target} is listed as unserved, but is no demand between islands"
    for (source, target), amount in network.traffic.items():
        got = carried.pop((source, target), 0.0)
        if (source, target) not in apart and abs(got - amount) > _TOLERANCE * amount:
            yield f"the demand from {source} to {target} is {amount:g}, but {got:g} is carried"
    for source, target in carried:
        yield f"traffic flows from {source} to {target}, where there is no demand"


def _loads_and_claims(network: Network, design: Design) -> Iterator[str]:
    settings = network.settings
    for lightpath in design.lightpaths:
        load = design.loads[lightpath.id] / settings.lightpath_capacity
        if not load:
            yield f"{_named(lightpath)} is idle"
        elif load < settings.min_load - _TOLERANCE:
            yield f"{_named(lightpath)} carries {load:g}, less than min_load {settings.min_load:g}"
    congestion = max(design.loads.values(), default=0.0) / settings.lightpath_capacity
    if not abs(design.congestion - congestion) <= _TOLERANCE * congestion:
        yield f"congestion is given as {design.congestion:g}, but is {congestion:g}"
    if not design.lower_bound <= congestion * (1 + _TOLERANCE):
        yield f"the lower bound {design.lower_bound:g} is above the congestion {congestion:g}"
    if design.status not in ("optimal", "feasible"):
        yield f"the status is {design.status!r}, neither optimal nor feasible"
    if design.status == "optimal" and design.lower_bound < congestion * (1 - OPTIMAL_GAP - _TOLERANCE):
        yield f"the design is called optimal, but its bound {design.lower_bound:g} is below {congestion:g}"
