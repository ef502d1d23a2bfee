import pytest

from tests.builders import sample
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.grooming.smooth_flows import route_smoothly
from wdmgui.engine.grooming.throughput_lp import ThroughputLp, metric_inequality
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline


@pytest.mark.parametrize(("most_links", "parallel"), [(1, 1), (2, 1), (2, [1, 3] * 98)])
def test_the_three_routers_and_the_dual_bound_agree(most_links, parallel):
    instance, deadline = Instance(sample("nsfnet", parallel=3)), Deadline(60)
    near = (instance.shortest_hops <= most_links) & instance.possible
    topology = LogicalTopology(instance, near.ravel() * parallel)
    exact = route_exactly(topology, 0, deadline).congestion
    coefficients = metric_inequality(topology, ThroughputLp(instance).prices(topology, deadline))
    estimate = FlowEstimate(topology, 100, deadline)
    assert 1 / (coefficients.rate @ topology.counts) == pytest.approx(exact, rel=1e-6)
    assert exact * (1 - 1e-9) <= estimate.congestion <= exact * 1.05
    assert exact * (1 - 1e-9) <= route_smoothly(estimate, 6, deadline).congestion <= exact * 1.03
