"""From an RWA and its flows to a verified design in the user's names."""

from dataclasses import dataclass, field

from wdmgui.design.model import OPTIMAL_GAP, Design, Flow, Lightpath, OpticalPath
from wdmgui.design.verifier import verify
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import link_ids
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import RwaSolution
from wdmgui.network.topology import demands_between_islands


@dataclass(frozen=True)
class Solution:
    """A design in the engine's terms. The RWA may hold idle lightpaths."""

    rwa: RwaSolution = field(repr=False)
    routing: Routing

    @property
    def congestion(self) -> float:
        return self.routing.congestion


def groomed(instance: Instance, rwa: RwaSolution, floor: float, deadline: Deadline) -> Solution | None:
    """An RWA with its best flows; None if it cannot carry the traffic, or the time is up."""
    topology = LogicalTopology(instance, rwa)
    routing = None if topology.stranded.any() else route_exactly(topology, floor, deadline)
    return Solution(dict(rwa), routing) if routing else None


def assemble(instance: Instance, solution: Solution | None, bound: Bound) -> Design:
    """None stands for no lightpaths at all. Raises InvalidDesignError rather than return a wrong design."""
    network, names = instance.network, instance.names
    lightpaths, flows = [], []
    if solution:
        routing = solution.routing
        ids = {pair: number for number, pair in enumerate(sorted(routing.used_pairs), 1)}
        for pair, number in ids.items():
            route_pair, primary_k, backup_k = solution.rwa[pair]
            u, v = divmod(pair, instance.n)
            primary = OpticalPath(link_ids(network, route_pair.primary), primary_k + 1)
            backup = OpticalPath(link_ids(network, route_pair.backup), backup_k + 1) if route_pair.backup else None
            lightpaths.append(Lightpath(number, names[u], names[v], primary, backup))
        sources, targets, amounts = instance.sources.tolist(), instance.targets.tolist(), instance.amounts.tolist()
        rows = zip(routing.demands.tolist(), (-routing.shares).tolist(), routing.chains.tolist(), strict=True)
        for i, minus_share, chain in sorted(rows):
            amount = float(f"{-minus_share * amounts[i]:.12g}") or amounts[i]  # 0.3, not 0.30000000000000004
            over = tuple(ids[pair] for pair in reversed(chain) if pair >= 0)
            flows.append(Flow(names[sources[i]], names[targets[i]], amount, over))

    congestion = solution.congestion if solution else 0.0
    design = Design(
        status="optimal" if bound.proves(congestion) else "feasible",
        congestion=float(f"{congestion * instance.to_congestion:.10g}"),
        # A bound may pass the congestion by a solver's tolerance. Beyond that it is wrong, and the verifier says so.
        lower_bound=float(f"{_trimmed(bound.value, congestion) * instance.to_congestion:.10g}"),
        lightpaths=tuple(lightpaths),
        flows=tuple(flows),
        unserved=tuple(demands_between_islands(network)),
        bound_scope=bound.scope,
        bottleneck=bound.reason,
    )
    verify(network, design)
    return design


def _trimmed(bound: float, congestion: float) -> float:
    return congestion if congestion * (1 - 1e-7) <= bound <= congestion * (1 + OPTIMAL_GAP) else bound
