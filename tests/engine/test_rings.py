import json
import math
from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import mesh, random_network, search_of
from tests.engine.exact_model import least_congestion
from wdmgui import NoDesignError, solve
from wdmgui.formats.wdm import dumps
from wdmgui.network import patterns
from wdmgui.network.generators import generate
from wdmgui.network.topology import bridges, islands, rings


def test_two_links_share_a_ring_just_where_together_they_split_the_network():
    found = 0
    for seed in range(60):
        network = random_network(seed, 9)
        together = {pair for ring in rings(network) for pair in combinations(ring, 2)}
        for pair in combinations([link for link in network.link_by_id if link not in bridges(network)], 2):
            cut = replace(network, links=[link for link in network.links if link.id not in pair])
            assert (pair in together) == (len(islands(cut)) > len(islands(network)))
        assert not set(bridges(network)) & {link for pair in together for link in pair}
        found += len(together)
    assert found > 50


@pytest.mark.parametrize("failures", ["link", "fibre"])
def test_a_dedicated_ring_with_more_senders_than_channels_is_impossible(failures):
    traffic = {"EB": 0.1, "BC": 0.1, "CD": 0.1}
    network = mesh("AB BC CD DA AE", traffic, wavelengths=1, protection="dedicated", failures=failures)
    with pytest.raises(
        NoDesignError, match=r"A-B, B-C, C-D and D-A form a ring.* = 2 lightpaths.* 3 places"
    ) as refusal:
        solve(network)
    assert refusal.value.impossible
    assert math.isinf(least_congestion(json.loads(dumps(network))))


def test_traffic_inside_one_part_of_a_ring_takes_none_of_its_channels():
    traffic = {"AE": 0.1, "DF": 0.1, "BC": 0.1, "CB": 0.1}
    assert solve(mesh("AB BC CD DA AE DF", traffic, wavelengths=1, protection="dedicated")).status == "optimal"


@pytest.mark.parametrize(("nodes", "wavelengths"), [(14, 8), (19, 11), (30, 16)])
def test_a_dedicated_ring_of_nearly_twice_as_many_nodes_as_wavelengths_has_a_first_design(nodes, wavelengths):
    network = patterns.ring(nodes).with_settings(wavelengths=wavelengths, protection="dedicated")
    search = search_of(replace(network, traffic=generate(network, "random", 0)))
    next(search.rounds())
    assert search.best
