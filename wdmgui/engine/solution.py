"""From an RWA and its flows to a verified design in the user's names."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from wdmgui.design.keeping import with_objective_of
from wdmgui.design.model import OPTIMAL_GAP, Design, Flow, Lightpath, OpticalPath
from wdmgui.design.verifier import verify, verify_claims
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Fibres, Instance, Wavelengths
from wdmgui.engine.paths.candidates import link_ids
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.network.objectives import CHANNELS
from wdmgui.network.topology import demands_between_islands


@dataclass(frozen=True)
class Solution:
    """A design in the engine's terms. The RWA may hold lightpaths that the routing does not need."""

    rwa: RwaSolution = field(repr=False)
    routing: Routing
    by: str = ""
    """What found it, in words."""

    @property
    def congestion(self) -> float:
        return self.routing.congestion

    def value(self, instance: Instance) -> float:
        """The value of the objective. Where that is a count, a load above max_load makes it infinite."""
        if not instance.objective.is_count:
            return self.congestion
        if self.congestion > instance.max_load:
            return math.inf
        if instance.objective == CHANNELS:
            return float(self.channels)
        return float(self.routing.counts.sum())

    @cached_property
    def channels(self) -> int:
        """The working and spare channels of the lightpaths that are needed."""
        taken: set[tuple[int, int]] = set()
        for route_pair, primary_ks, backup_ks in self.needed():
            taken.update(zip(route_pair.primary + route_pair.backup, primary_ks + backup_ks, strict=True))
        return len(taken)

    @cached_property
    def items_to_verify(self) -> int:
        """The work of verifying: the hops of all flows, each flow counting a few more, and the fibres of all paths."""
        chains = self.routing.chains
        fibres = sum(len(each.primary_ks) + len(each.backup_ks) for each in self.rwa)
        return int((chains >= 0).sum()) + 4 * len(chains) + 4 * fibres

    def needed(self) -> RwaSolution:
        """The lightpaths of the design, in order of their pairs: the pinned, and then the smallest that suffice."""
        left = self.routing.counts.tolist()
        kept = []
        for each in sorted(self.rwa, key=lambda a: (a.pair, a.route_pair.pin is None, a.route_pair.size)):
            left[each.pair] -= 1
            if left[each.pair] >= 0:
                kept.append(each)
        return kept


def topology_of(instance: Instance, rwa: RwaSolution) -> LogicalTopology:
    return LogicalTopology(instance, instance.counts(assignment.pair for assignment in rwa))


def groomed(instance: Instance, rwa: RwaSolution, floor: float, deadline: Deadline, by: str = "") -> Solution | None:
    """An RWA with its best flows; None if it lacks a pin or cannot carry the traffic, or the time is up."""
    topology = topology_of(instance, rwa)
    if topology.stranded.any() or sum(each.route_pair.pin is not None for each in rwa) < len(instance.pins):
        return None
    routing = route_exactly(topology, floor, deadline)
    return Solution(list(rwa), routing, by) if routing else None


def assemble(instance: Instance, solution: Solution) -> Design:
    """The design, with nothing proved about it yet. Raises InvalidDesignError rather than return a wrong design."""
    network, names = instance.network, instance.names

    def path(route: Fibres, ks: Wavelengths) -> OpticalPath:
        return OpticalPath.over(link_ids(network, route), [k + 1 for k in ks])

    lightpaths = []
    needed = solution.needed()
    for number, (route_pair, primary_ks, backup_ks) in enumerate(needed, 1):
        u, v = divmod(route_pair.pair, instance.n)
        backup = path(route_pair.backup, backup_ks) if route_pair.backup else None
        lightpaths.append(Lightpath(number, names[u], names[v], path(route_pair.primary, primary_ks), backup))

    design = Design(
        status="feasible",
        congestion=float(f"{solution.congestion * instance.to_congestion:.10g}"),
        lower_bound=0.0,
        lightpaths=tuple(lightpaths),
        flows=tuple(_flows(instance, solution.routing, needed)),
        unserved=tuple(demands_between_islands(network)),
        found_by=solution.by,
    )
    design = with_objective_of(network, design)
    verify(network, design)
    return design


def with_bounds(instance: Instance, design: Design, bound: Bound, congestion_bound: float) -> Design:
    """`design` with what is proved: `bound` on the objective and, if that is the count, `congestion_bound`."""
    congestion = design.congestion / instance.to_congestion
    optimal = bound.value >= design.value if instance.objective.is_count else bound.proves(congestion)
    # A bound may pass the congestion by a solver's tolerance. Beyond that it is wrong, and the verifier says so.
    lower_bound = _trimmed(congestion_bound if instance.objective.is_count else bound.value, congestion)
    design = replace(
        design,
        status="optimal" if optimal else "feasible",
        lower_bound=float(f"{lower_bound * instance.to_congestion:.10g}"),
        bound_scope=bound.scope,
        bottleneck=bound.reason,
        proved_by=bound.by,
    )
    if instance.objective.is_count:
        design = design.with_bound(math.floor(bound.value))
    verify_claims(instance.network, design)
    return design


def _flows(instance: Instance, routing: Routing, lightpaths: RwaSolution) -> Iterator[Flow]:
    """The routing's flows, split where one of several parallel lightpaths has got its share."""
    ids: dict[int, list[int]] = defaultdict(list)
    for number, assignment in enumerate(lightpaths, 1):
        ids[assignment.pair].append(number)
    shares = {pair: _shares(instance, routing, pair) for pair, numbers in ids.items() if len(numbers) > 1}
    sources = instance.sources.tolist()
    targets = instance.targets.tolist()
    amounts = instance.amounts.tolist()
    rows = zip(routing.demands.tolist(), routing.shares.tolist(), routing.chains.tolist(), strict=True)
    for i, share, backward in sorted(rows, key=lambda row: (row[0], -row[1], row[2])):
        chain = [pair for pair in reversed(backward) if pair >= 0]
        whole = share * amounts[i] or amounts[i]  # the product of two tiny numbers may be 0
        left = whole
        while left > 0:
            filling = [pair for pair in chain if len(ids[pair]) > 1] if shares else []
            amount = min([left, *(shares[pair][-1] for pair in filling)])
            amount = left if amount > left - 1e-9 * whole else amount
            over = tuple([ids[pair][-1] for pair in chain])
            rounded = float(f"{amount:.12g}")  # 0.3, not 0.30000000000000004
            yield Flow(instance.names[sources[i]], instance.names[targets[i]], rounded, over)
            left -= amount
            for pair in filling:
                shares[pair][-1] -= amount
                if shares[pair][-1] <= 1e-9 * amount:
                    del shares[pair][-1], ids[pair][-1]


def _shares(instance: Instance, routing: Routing, pair: int) -> list[float]:
    """A pair's load, spread evenly over its lightpaths. The pinned come first, and only they may be below min_load."""
    load = float(routing.loads[pair])
    pinned = int(instance.pinned[pair])
    free = int(routing.counts[pair]) - pinned
    each = max(load / (pinned + free), min(instance.min_load, load / free)) if free else 0.0
    rest = max((load - each * free) / max(pinned, 1), 1e-9 * load)
    return [(rest if place < pinned else each) * instance.unit for place in range(pinned + free)]


def _trimmed(bound: float, congestion: float) -> float:
    return congestion if congestion * (1 - 1e-7) <= bound <= congestion * (1 + OPTIMAL_GAP) else bound
