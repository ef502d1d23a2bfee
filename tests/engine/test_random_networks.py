"""Whatever the network and the settings, what the searches seat and route passes the verifier."""

import math
from itertools import islice

import pytest

from tests.builders import random_network
from wdmgui import verify
from wdmgui.engine.assemble import assemble
from wdmgui.engine.bounds import CountingBounds
from wdmgui.engine.clock import Clock
from wdmgui.engine.instance import Instance
from wdmgui.engine.large_search import LargeSearch
from wdmgui.engine.polish import polished
from wdmgui.engine.routes import Routes
from wdmgui.engine.search import SmallSearch


@pytest.mark.parametrize(
    ("kind", "seeds"), [(SmallSearch, range(40)), (SmallSearch, range(40, 80)), (LargeSearch, range(80, 110))]
)
def test_every_design_verifies(kind, seeds):
    designs = 0
    for seed in seeds:
        network, clock = random_network(seed), Clock(60)
        instance = Instance(network)
        if not len(instance.demands) or math.isinf((counting := CountingBounds(instance, clock)).best.value):
            continue
        routes = Routes(instance)
        search = kind(routes, counting, seed, clock)
        for _ in islice(search.rounds(), 5):
            pass
        if search.best:
            for draft in (search.best, polished(routes, counting, search.best, False, seed, clock)):
                verify(network, assemble(instance, draft, counting.best))
            designs += 1
    assert designs >= len(seeds) / 2
