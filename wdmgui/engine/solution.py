"""From the engine's plan and flows to a verified design in the user's names."""

from dataclasses import dataclass, field

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design, Flow, Lightpath, OpticalPath
from wdmgui.design.verifier import verify
from wdmgui.engine.grooming.logical_topology import Routing
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import link_ids
from wdmgui.engine.rwa.occupancy import RwaSolution
from wdmgui.network.topology import demands_between_islands


@dataclass(frozen=True)
class Bound:
    """A congestion, in the engine's unit, that no design can beat."""

    value: float
    reason: Bottleneck | None = None
    scope: str = ANY_ROUTES

    def proves(self, congestion: float) -> bool:
        return self.value >= congestion * (1 - 0.99 * OPTIMAL_GAP)


@dataclass(frozen=True)
class Solution:
    """A design in the engine's terms. The plan may hold idle lightpaths."""

    plan: RwaSolution = field(repr=False)
    routing: Routing

    @property
    def congestion(self) -> float:
        return self.routing.congestion


def assemble(instance: Instance, draft: Solution | None, bound: Bound) -> Design:
    """None stands for no lightpaths at all. Raises InvalidDesignError rather than return a wrong design."""
    network, names = instance.network, instance.names
    lightpaths, flows = [], []
    if draft:
        routing = draft.routing
        ids = {pair: number for number, pair in enumerate(sorted(routing.used_pairs), 1)}
        for pair, number in ids.items():
            option, primary_k, backup_k = draft.plan[pair]
            u, v = divmod(pair, instance.n)
            primary = OpticalPath(link_ids(network, option.primary), primary_k + 1)
            backup = OpticalPath(link_ids(network, option.backup), backup_k + 1) if option.backup else None
            lightpaths.append(Lightpath(number, names[u], names[v], primary, backup))
        sources, targets, amounts = instance.sources.tolist(), instance.targets.tolist(), instance.amounts.tolist()
        rows = zip(routing.demands.tolist(), (-routing.shares).tolist(), routing.chains.tolist(), strict=True)
        for i, minus_share, chain in sorted(rows):
            amount = float(f"{-minus_share * amounts[i]:.12g}") or amounts[i]  # 0.3, not 0.30000000000000004
            over = tuple(ids[pair] for pair in reversed(chain) if pair >= 0)
            flows.append(Flow(names[sources[i]], names[targets[i]], amount, over))

    congestion = draft.congestion if draft else 0.0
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
