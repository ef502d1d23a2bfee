"""The verifier: checks a design against every rule, by playing out each failure. It shares nothing with the engine."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.model import OPTIMAL_GAP, Design, Flow, Lightpath, OpticalPath
from wdmgui.design.pin_matching import keeps, match_pins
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
    violations = list(_broken_lightpaths(network, design)) or list(_broken_flows(network, design))
    if not violations:
        use = ChannelUse(network, design)
        violations = [
            *_degrees(network, design),
            *_pins(network, design),
            *_reservations(use),
            *_failures(use),
            *_demands(network, design),
            *_loads_and_claims(network, design),
        ]
    if violations:
        raise InvalidDesignError(violations)


def transceivers_of(lightpath: Lightpath, path: OpticalPath) -> tuple[Transceiver, Transceiver]:
    last = path.wavelengths[-1] if path.wavelengths else path.wavelength
    return (lightpath.source, "transmitters", path.wavelength), (lightpath.target, "receivers", last)


def _named(lightpath: Lightpath) -> str:
    return f"lightpath {lightpath.id} ({lightpath.source} → {lightpath.target})"


def _broken_lightpaths(network: Network, design: Design) -> Iterator[str]:
    for i, count in Counter(lightpath.id for lightpath in design.lightpaths).items():
        if count > 1:
            yield f"lightpath id {i} is used {count} times"
    for (source, target), count in Counter((p.source, p.target) for p in design.lightpaths).items():
        if (most := network.settings.parallel) is not None and count > most:
            yield f"{count} lightpaths join {source} to {target}; at most {'one' if most == 1 else most} may"
    for lightpath in design.lightpaths:
        pinned_backup = (pin.backup and keeps(lightpath, pin) for pin in network.pinned)
        if lightpath.backup and network.settings.protection == "none" and not any(pinned_backup):
            yield f"{_named(lightpath)} has a backup, but protection is none"
        for role, path in (("primary", lightpath.primary), ("backup", lightpath.backup)):
            if path and (fault := _path_fault(network, lightpath, path)):
                yield f"the {role} of {_named(lightpath)} {fault}"


def _path_fault(network: Network, lightpath: Lightpath, path: OpticalPath) -> str | None:
    settings = network.settings
    if path.wavelengths and (len(path.wavelengths) != len(path.links) or path.wavelengths[0] != path.wavelength):
        return "does not list one wavelength for each link, starting with its first"
    for k in path.wavelengths or (path.wavelength,):
        if k not in range(1, settings.wavelengths + 1):
            return f"is on λ{k}, but the wavelengths are λ1 to λ{settings.wavelengths}"
    visited, km, arriving = [lightpath.source], 0.0, path.wavelength
    for link_id, k in zip(path.links, path.link_wavelengths, strict=True):
        link = network.link_by_id.get(link_id)
        if link is None:
            return f"uses link {link_id!r}, which does not exist"
        if visited[-1] not in (link.a, link.b):
            return f"breaks at link {link_id}, which does not touch {visited[-1]}"
        if k != arriving and not network.node_by_id[visited[-1]].converter:
            return f"changes from λ{arriving} to λ{k} at {visited[-1]}, which has no converter"
        arriving = k
        visited.append(link.other_end(visited[-1]))
        km += link.km or 0
    if not path.links or visited[-1] != lightpath.target:
        return f"ends at {visited[-1]}"
    if len(set(visited)) < len(visited):
        return "has a loop"
    if settings.reach_km is not None and km > settings.reach_km + _TOLERANCE:
        return f"is {km:g} km long, beyond the reach of {settings.reach_km:g} km"
    return None


def _broken_flows(network: Network, design: Design) -> Iterator[str]:
    for flow in design.flows:
        if len(flow.lightpaths) > 1 and not network.settings.multi_hop:
            yield f"a flow from {flow.source} to {flow.target} changes lightpaths, but multi_hop is false"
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


def _pins(network: Network, design: Design) -> Iterator[str]:
    pinned, forbidden = match_pins(network.pinned, design.lightpaths), set(network.forbidden)
    for index in sorted(set(range(len(network.pinned))) - set(pinned.values())):
        yield f"no lightpath keeps pin {index + 1} ({network.pinned[index].source} → {network.pinned[index].target})"
    for lightpath in design.lightpaths:
        if (lightpath.source, lightpath.target) in forbidden:
            yield f"{_named(lightpath)} joins a forbidden pair"
        if network.settings.pinned_only and lightpath.id not in pinned:
            yield f"{_named(lightpath)} is not pinned, but pinned_only is true"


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
        if failure.kind == "node":  # traffic that changes lightpaths there is not protected optically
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
    loads = {i: load / settings.lightpath_capacity for i, load in design.loads.items()}
    light = [p for p in design.lightpaths if not loads[p.id] or loads[p.id] < settings.min_load - _TOLERANCE]
    exempt = match_pins(network.pinned, light)
    for lightpath in (lightpath for lightpath in light if lightpath.id not in exempt):
        if not (load := loads[lightpath.id]):
            yield f"{_named(lightpath)} is idle"
        else:
            yield f"{_named(lightpath)} carries {load:g}, less than min_load {settings.min_load:g}"
    congestion = max(design.loads.values(), default=0.0) / settings.lightpath_capacity
    if not abs(design.congestion - congestion) <= _TOLERANCE * congestion:
        yield f"congestion is given as {design.congestion:g}, but is {congestion:g}"
    if not design.lower_bound <= congestion * (1 + _TOLERANCE):
        yield f"the lower bound {design.lower_bound:g} is above the congestion {congestion:g}"
    if design.status not in ("optimal", "feasible"):
        yield f"the status is {design.status!r}, neither optimal nor feasible"
    if (settings.objective == "lightpaths") != (design.lightpath_bound is not None):
        yield "a design has a lightpath_bound if, and only if, the objective is lightpaths"
    elif design.lightpath_bound is not None:
        if congestion > settings.max_load * (1 + _TOLERANCE):
            yield f"a lightpath carries {congestion:g}, more than max_load {settings.max_load:g}"
        if design.lightpath_bound > len(design.lightpaths):
            yield f"the bound of {design.lightpath_bound} lightpaths is above the {len(design.lightpaths)} that it has"
        if design.status == "optimal" and design.lightpath_bound < len(design.lightpaths):
            yield f"the design is called optimal, but has more lightpaths than its bound of {design.lightpath_bound}"
    elif design.status == "optimal" and design.lower_bound < congestion * (1 - OPTIMAL_GAP - _TOLERANCE):
        yield f"the design is called optimal, but its bound {design.lower_bound:g} is below {congestion:g}"
