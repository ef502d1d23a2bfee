"""Whatever the network and the settings, what the searches assign and route passes the verifier."""

import math
from itertools import islice

import pytest

from tests.builders import random_network, search_of
from wdmgui import verify
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.parameters import Grooming
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.solution import assemble, with_bounds


@pytest.mark.parametrize(
    ("parameters", "seeds"),
    [
        ({}, range(50)),
        ({"grooming": Grooming.ESTIMATE_THEN_LP}, range(50, 80)),
        ({"grooming": Grooming.ESTIMATE, "in_bands": True}, range(80, 110)),
    ],
)
def test_every_design_verifies(parameters, seeds):
    designs = 0
    for seed in seeds:
        network, deadline = random_network(seed), Deadline(60)
        instance = Instance(network)
        if not len(instance.demands) or math.isinf((counting := CountingBounds(instance, deadline)).best.value):
            continue
        search = search_of(network, seed, **parameters)
        routes = search.routes
        for _ in islice(search.rounds(), 5):
            pass
        if search.best:
            for solution in (search.best, with_few_channels(routes, search.polished(search.best, False), deadline)):
                verify(network, with_bounds(instance, assemble(instance, solution), counting.best, 0))
            designs += 1
    assert designs >= len(seeds) / 2
