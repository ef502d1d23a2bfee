"""The simulator agrees with Erlang B, keeps every rule at every moment, and gives true reasons."""

import random
from dataclasses import replace

import pytest

import wdmgui
from tests.builders import mesh, random_network, sample
from wdmgui import InputError
from wdmgui.design.path_search import OpenChannels, PathSearch
from wdmgui.design.reservations import Reservations
from wdmgui.simulation.curves import ALL_CONVERTERS, NO_CONVERTERS, Variant, measure_curves
from wdmgui.simulation.estimate import blocking_of_one_link, erlang_b, obeys_erlang_b
from wdmgui.simulation.explaining import converters_that_help
from wdmgui.simulation.outcome import CONTINUITY, FULL_FIBRE, NO_BACKUP, NO_TRANSCEIVER, REASONS
from wdmgui.simulation.policy import ASSIGNMENTS, ROUTINGS, Policy
from wdmgui.simulation.rescue import ConverterTrials
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import Simulator


def drawn(links, demands, **settings):
    """`links` and `demands` are pairs of letters, such as "AB BC"."""
    network = mesh(links, dict.fromkeys(demands.split(), 1), **{"protection": "none", "transceivers": None} | settings)
    return replace(network, links=tuple(replace(link, km=100) for link in network.links))


def with_converters(network, names):
    return replace(network, nodes=tuple(replace(node, converter=node.id in names) for node in network.nodes))


def test_erlang_b_has_its_textbook_values():
    assert erlang_b(1, 1) == 0.5
    assert erlang_b(8, 5) == pytest.approx(0.070048, abs=1e-6)


@pytest.mark.parametrize(("links", "protection"), [("AB", "none"), ("AB", "shared"), ("AB AB", "dedicated")])
def test_one_link_blocks_as_erlang_b_says(links, protection):
    result = wdmgui.simulate(drawn(links, "AB", protection=protection), 5, requests=10_000)
    assert abs(result.blocking - erlang_b(8, 5)) < result.blocking_high - result.blocking_low < 0.03


@pytest.mark.parametrize(("duplex", "on_a_fibre"), [(False, 5), (True, 10)])
def test_the_two_fibres_of_a_link_share_the_load_unless_requests_are_duplex(duplex, on_a_fibre):
    network = drawn("AB", "AB BA")
    exact = blocking_of_one_link(network, 10, duplex=duplex)
    assert obeys_erlang_b(network)
    assert exact == erlang_b(8, on_a_fibre)
    assert wdmgui.simulate(network, 10, requests=10_000, duplex=duplex).blocking == pytest.approx(exact, rel=0.2)


def test_the_interval_holds_the_true_value_about_nineteen_times_in_twenty():
    results = [wdmgui.simulate(drawn("AB", "AB"), 5, requests=1500, seed=seed) for seed in range(60)]
    assert sum(each.blocking_low <= erlang_b(8, 5) <= each.blocking_high for each in results) >= 53


def test_none_seen_still_has_an_upper_limit():
    result = wdmgui.simulate(drawn("AB", "AB"), 0.5, requests=2000)
    assert result.blocking == result.blocking_low == 0
    assert 3 / 2000 < result.blocking_high < 0.01


@pytest.mark.parametrize("seed", range(60))
def test_every_moment_is_a_valid_design_and_every_outcome_is_explained(seed):
    rng = random.Random(seed)
    network = random_network(seed).with_settings(failures=rng.choice(["link", "fibre", "node"]))
    network = with_converters(network, [node.id for node in network.nodes if rng.random() < 0.25])
    policy = Policy(rng.choice(ROUTINGS), rng.choice(ASSIGNMENTS), duplex=rng.random() < 0.4)
    try:
        simulator = Simulator(Routes(network, policy), rng.uniform(3, 25), seed)
    except InputError:
        pytest.skip("no demand of this network has a route")
    for _ in range(8):
        simulator.run(15)
        outcome = simulator.step()
        wdmgui.verify(*simulator.moment())
        if outcome.lightpath:
            assert outcome.deciding is outcome.attempts[-1]
            assert outcome.deciding.links == outcome.lightpath.primary.links
        else:
            assert all(attempt.reason in REASONS for attempt in outcome.attempts)
            assert all(backup.reason for backup in outcome.deciding.backups)


def test_first_fit_takes_the_lowest_wavelength_that_is_free_on_the_whole_route():
    simulator = Simulator(Routes(drawn("AB BC CD", "AB BC CD AC BD AD"), Policy()), 8)
    for _ in range(200):
        outcome = simulator.step()
        free = [k for k in range(1, 9) if all(state.open >> k & 1 for state in outcome.attempts[0].fibres)]
        assert free[:1] == ([outcome.lightpath.primary.wavelength] if outcome.lightpath else [])


@pytest.mark.parametrize(("assignment", "reuses"), [("most-used", True), ("least-used", False)])
def test_most_used_packs_the_wavelengths_and_least_used_spreads_them(assignment, reuses):
    simulator = Simulator(Routes(drawn("AB CD", "AB CD", wavelengths=40), Policy(assignment=assignment)), 100_000)
    simulator.run(20)
    lightpaths = simulator.moment().design.lightpaths
    busier = max(sum(lightpath.source == node for lightpath in lightpaths) for node in "AC")
    assert len({lightpath.primary.wavelength for lightpath in lightpaths}) == (busier if reuses else 20)


def test_adaptive_routing_blocks_only_where_no_route_has_room():
    network = sample("nsfnet", wavelengths=3, protection="none", transceivers=None, routes=1)
    simulator = Simulator(Routes(network, Policy("adaptive")), 40)
    for _ in range(20):
        outcome = simulator.run(10_000, REASONS)
        record = Reservations(network, simulator.moment().design.lightpaths)
        assert PathSearch(network).cheapest(*outcome.pair, OpenChannels(record.free_on)) is None
        any_free = OpenChannels(lambda fibre, record=record: -1 if record.free_on(fibre) & 0b1110 else 0)
        assert bool(PathSearch(network).cheapest(*outcome.pair, any_free)) == (outcome.reason == CONTINUITY)


def test_more_routes_and_shared_backups_block_less():
    network = sample("nsfnet", wavelengths=8, transceivers=None)

    def blocking(protection, routing="alternate"):
        return wdmgui.simulate(
            network.with_settings(protection=protection), 45, requests=2000, routing=routing
        ).blocking

    assert blocking("none") < blocking("shared") < 0.6 * blocking("dedicated")
    assert blocking("shared") < blocking("shared", "fixed")


@pytest.mark.parametrize(
    ("network", "reason"),
    [
        (drawn("AB", "AB", wavelengths=2), FULL_FIBRE),
        (drawn("AB", "AB", max_degree=2), NO_TRANSCEIVER),
        (drawn("AB AC", "AB AC", wavelengths=8, transceivers=0), NO_TRANSCEIVER),
        (drawn("AB BC CA", "AB", protection="shared", reach_km=150, wavelengths=40), NO_BACKUP),
    ],
)
def test_each_reason_is_counted_where_it_is_the_only_one(network, reason):
    result = wdmgui.simulate(network, 3, requests=500)
    assert result.reasons[reason] == round(500 * result.blocking) > 0


def test_a_converter_that_is_said_to_help_carries_the_blocked_request():
    network = drawn("AB BC CD", "AB BC CD AC BD AD", wavelengths=4)
    simulator = Simulator(Routes(network, Policy()), 5)
    blocked = simulator.run(10_000, [CONTINUITY])
    assert not blocked.deciding.full_fibres
    node = converters_that_help(blocked.deciding, set())[0]
    carried = simulator.offer_again(blocked, Routes(with_converters(network, node), Policy()))
    assert len(set(carried.lightpath.primary.link_wavelengths)) == 2
    simulator.run(200)
    wdmgui.verify(*simulator.moment())


def test_a_converter_is_named_only_where_the_backup_finds_room_too_and_asking_changes_nothing():
    network = sample("lesson-blocking", protection="shared")
    policy = Policy(assignment="random")
    trials = ConverterTrials(network, policy)
    asked = Simulator(Routes(network, policy), 20)
    answers = set()
    for _ in range(25):
        blocked = asked.run(10_000, [CONTINUITY])
        node = trials.node_that_carries(asked, blocked)
        answers.add(bool(node))
        for candidate in [node] if node else converters_that_help(blocked.deciding, set()):
            unasked = Simulator(Routes(network, policy), 20)
            unasked.run(asked.arrived)
            assert unasked.moment().design.lightpaths == asked.moment().design.lightpaths
            again = unasked.offer_again(blocked, Routes(with_converters(network, candidate), policy))
            assert bool(again.lightpath) == bool(node)
    assert answers == {True, False}


def test_with_converters_everywhere_nothing_is_blocked_by_continuity():
    network = drawn("AB BC CD", "AB BC CD AC BD AD", wavelengths=4)
    assert wdmgui.simulate(network, 5, requests=2000).reasons[CONTINUITY] > 0
    assert wdmgui.simulate(with_converters(network, "ABCD"), 5, requests=2000).reasons[CONTINUITY] == 0


def test_pairs_on_different_islands_are_reported_and_not_blocked():
    result = wdmgui.simulate(drawn("AB CD", "AB AC"), 0.5, requests=1000)
    assert result.unserved == (("A", "C"),)
    assert result.blocking == 0


def test_a_seed_decides_the_result():
    network = drawn("AB BC", "AB BC AC")
    results = [wdmgui.simulate(network, 9, requests=1000, assignment="random", seed=seed) for seed in (1, 1, 2)]
    assert results[0] == results[1] != results[2]


@pytest.mark.parametrize(
    ("demands", "arguments", "message"),
    [
        ("", {"erlangs": 5}, "there is no traffic"),
        ("AC", {"erlangs": 5}, "no demand has a route"),
        ("AB", {"erlangs": 0}, "must be above 0"),
        ("AB", {"erlangs": 1e9}, "must be at most"),
        ("AB", {"erlangs": 5, "requests": 1e12}, "number of requests must be at most"),
        ("AB", {"erlangs": 5, "routing": "best"}, "routing must be one of"),
    ],
)
def test_bad_input_is_refused_with_its_cause(demands, arguments, message):
    with pytest.raises(InputError, match=message):
        wdmgui.simulate(drawn("AB CD", demands), **arguments)


def test_the_default_loads_run_from_rare_to_common_blocking():
    variants = [Variant(Policy(), converters, "none") for converters in (NO_CONVERTERS, ALL_CONVERTERS)]
    news = []
    measure_curves(news.append, drawn("AB BC CD", "AB BC CD AC BD AD"), variants, (), 3000)
    last = {(each.variant.converters, each.estimate.erlangs): each.estimate.blocking for each in news}
    loads = news[0].loads
    assert 5 <= len(loads) <= 10
    assert last[NO_CONVERTERS, loads[0]] < 0.02
    assert 0.1 < last[NO_CONVERTERS, loads[-1]] < 0.35
    assert news[-1].done == 1
