"""Solving a network."""

import random
from collections.abc import Callable

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import Design
from wdmgui.engine.assemble import Bound, Draft, assemble
from wdmgui.engine.clock import Clock
from wdmgui.engine.exact_routing import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.logical import Topology
from wdmgui.engine.occupancy import Occupancy
from wdmgui.engine.request import NoDesignError, Progress
from wdmgui.engine.routes import Routes
from wdmgui.engine.smooth_routing import route_smoothly
from wdmgui.network.model import Network


def solve(
    network: Network,
    *,
    method: str = "auto",
    solver: str = "cbc",
    time_limit: float = 30.0,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
) -> Design:
    clock, instance, rng = Clock(time_limit), Instance(network), random.Random(seed)
    draft, bound = None, Bound(0.0)
    if len(instance.demands):
        routes, occupancy = Routes(instance), Occupancy(instance)
        pairs = np.flatnonzero(instance.possible)
        for pair in pairs[np.argsort(instance.shortest_hops.ravel()[pairs], kind="stable")].tolist():
            if seat := occupancy.best_seat(routes.options(pair), rng, 1.0):
                occupancy.add(seat)
        topology = Topology(instance, occupancy.plan)
        if topology.stranded.any():
            raise NoDesignError("No design was found. More wavelengths may help.")
        routing = route_exactly(topology, 0.0, clock) if instance.n < 30 else None
        draft = Draft(occupancy.plan, routing or route_smoothly(topology, [5, 10, 20, 30, 40, 60, 80], clock)[0])
        u = int(instance.traffic.sum(1).argmax())
        leaving = float(instance.traffic[u].sum())
        reason = Bottleneck(
            kind="nodes", amount=leaving * instance.unit, lightpaths=instance.n - 1, sources=(instance.names[u],)
        )
        bound = Bound(leaving / (instance.n - 1), reason)
    design = assemble(instance, draft, bound)
    if on_progress:
        on_progress(Progress(seconds=clock.elapsed, stage="Done", lower_bound=design.lower_bound, design=design))
    return design
