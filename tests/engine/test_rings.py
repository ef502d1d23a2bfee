import json
import math
import random
from dataclasses import replace
from itertools import combinations, permutations

import pytest

from tests.builders import mesh, random_network, search_of
from tests.engine.exact_model import least_congestion
from wdmgui import NoDesignError, solve
from wdmgui.engine.bounds.rings import dedicated_rings
from wdmgui.engine.instance import Instance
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
        NoDesignError, match=r"A-B, B-C, C-D and D-A form a ring.* = 2 lightpaths.* it takes 3 to connect"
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


@pytest.mark.parametrize(("nodes", "wavelengths"), [(4, 2), (5, 3), (6, 3), (15, 8), (16, 8)])
def test_a_dedicated_ring_of_twice_as_many_nodes_as_wavelengths_or_one_fewer_is_impossible(nodes, wavelengths):
    network = patterns.ring(nodes).with_settings(wavelengths=wavelengths, protection="dedicated")
    with pytest.raises(NoDesignError, match="in small closed loops") as refusal:
        solve(replace(network, traffic=generate(network, "random", 0)))
    assert refusal.value.impossible


@pytest.mark.parametrize("seed", range(8))
def test_what_is_said_of_a_ring_agrees_with_an_exact_model(seed):
    rng = random.Random(seed)
    pairs = rng.sample([a + b for a, b in permutations("ABCD", 2)], rng.randint(3, 6))
    traffic = {pair: rng.randint(1, 9) / 10 for pair in pairs}
    network = mesh("AB BC CD DA", traffic, wavelengths=2, protection="dedicated", transceivers=None)
    instance = Instance(network)
    (ring,) = dedicated_rings(instance)
    truth = least_congestion(json.loads(dumps(network)))
    assert ring.bound().value * instance.to_congestion <= truth * (1 + 1e-6)
    assert ring.needed <= ring.most or math.isinf(truth)


def test_a_nearly_full_dedicated_ring_is_bounded_by_its_hops():
    network = patterns.ring(14).with_settings(wavelengths=8, protection="dedicated")
    counting = search_of(replace(network, traffic=generate(network, "uniform", 0))).problem.counting
    assert counting.best.value > 4 * counting.cuts.congestion(counting.tight_cuts[:1])[0]
    assert "has room for 15 lightpaths" in counting.best.reason.sentence()
