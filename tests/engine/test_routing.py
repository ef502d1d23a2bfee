import pytest

from tests.builders import sample
from wdmgui.engine.clock import Clock
from wdmgui.engine.exact_routing import route_exactly
from wdmgui.engine.instance import Instance
from wdmgui.engine.logical import Topology
from wdmgui.engine.smooth_routing import route_smoothly
from wdmgui.engine.spread import Spread
from wdmgui.engine.throughput import ThroughputLp, worth_of_pairs


@pytest.mark.parametrize("most_links", [1, 2])
def test_the_three_routers_and_the_dual_bound_agree(most_links):
    instance, clock = Instance(sample("nsfnet")), Clock(60)
    near = (instance.shortest_hops <= most_links) & instance.possible
    topology = Topology(instance, near.ravel().nonzero()[0])
    exact = route_exactly(topology, 0, clock).congestion
    worth = worth_of_pairs(topology, ThroughputLp(instance).prices(topology, clock))
    spread = Spread(topology, 100, clock)
    assert 1 / worth[topology.pairs].sum() == pytest.approx(exact, rel=1e-6)
    assert exact * (1 - 1e-9) <= spread.congestion <= exact * 1.05
    assert exact * (1 - 1e-9) <= route_smoothly(spread, 6, clock).congestion <= exact * 1.03
