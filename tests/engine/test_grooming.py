from dataclasses import replace

import numpy as np
import pytest

from tests.builders import mesh, sample
from wdmgui.engine.grooming.benders_cuts import BendersCuts
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.network.generators import generate


@pytest.mark.parametrize(("most_links", "parallel"), [(1, 1), (2, 1), (2, [1, 3] * 98)])
def test_the_three_routers_and_the_dual_bound_agree(most_links, parallel):
    instance, deadline = Instance(sample("nsfnet", parallel=3)), Deadline(60)
    near = (instance.shortest_hops <= most_links) & instance.possible
    topology = LogicalTopology(instance, near.ravel() * parallel)
    exact = route_exactly(topology, 0, deadline).congestion
    coefficients = metric_inequality(topology, ThroughputLp(instance).prices(topology, deadline))
    estimate = FlowEstimate(topology, deadline, 100)
    assert 1 / (coefficients.rate @ topology.counts) == pytest.approx(exact, rel=1e-6)
    assert exact * (1 - 1e-9) <= estimate.congestion <= exact * 1.05
    assert exact * (1 - 1e-9) <= route_smoothly(estimate, deadline).congestion <= exact * 1.03


@pytest.mark.parametrize("links", ["AB BC CD DE EF FA AD", "AB BC CA AD AE BF FG"])
def test_a_benders_cut_rules_out_its_own_topology_and_no_other_that_is_good_enough(links):
    network, rng, deadline = mesh(links, parallel=2), np.random.default_rng(0), Deadline(60)
    instance = Instance(replace(network, traffic=generate(network, "random", 0)))
    lp, benders, judged = ThroughputLp(instance), BendersCuts(instance), []
    while len(judged) < 25:
        topology = LogicalTopology(instance, rng.choice([0, 0, 1, 1, 1, 2], instance.n**2) * instance.possible.ravel())
        if not topology.stranded.any():
            congestion = route_exactly(topology, 0, deadline).congestion
            cut = benders.cut(topology, lp.prices(topology, deadline), 0.99 * congestion)
            judged.append((topology, congestion, cut))
    for own, congestion, cut in judged:
        assert (0.99 * congestion * cut.rate + cut.base) @ own.counts < 1
        assert min((other_f * cut.rate + cut.base) @ other.counts for other, other_f, _ in judged) > 1 - 1e-6
