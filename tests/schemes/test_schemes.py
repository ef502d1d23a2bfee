from dataclasses import replace

import pytest

from tests.builders import mesh, solved
from tests.by_hand.drawn import pinned, random_project, with_converters
from tests.ladder import cuts, ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.outage import Outage, OutagePlayer, Reroute
from wdmgui.design.violations import lightpath_violations
from wdmgui.design.wording import nodes_along
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.checks import InputError
from wdmgui.schemes import findings
from wdmgui.schemes.catalogue import PROTECTING
from wdmgui.schemes.compare import compare_schemes, scheme_downtime
from wdmgui.schemes.figures import scheme_figures
from wdmgui.schemes.verifier import outage_faults

RING = mesh("AB BC CD DE EA", {}, wavelengths=1)
RING = replace(RING, links=[replace(link, km=100) for link in RING.links])


def primaries(network, *texts):
    pins = enumerate(pinned(network, *texts).pinned, 1)
    paths = (Lightpath(i, p.source, p.target, OpticalPath(p.primary.links, p.primary.wavelength)) for i, p in pins)
    return Design(status="feasible", congestion=0, lower_bound=0, lightpaths=tuple(paths), flows=())


def results_of(network, design, **how):
    return {result.name: result for result in compare_schemes(network, design, **how)}


def columns(network, *texts, within_wavelengths=False, **assumed):
    """Each figure for the four optical schemes."""
    results = compare_schemes(network, primaries(network, *texts), within_wavelengths=within_wavelengths)
    rows = [scheme_figures(result, Assumptions(**assumed)) for result in results][:4]
    return {name: [vars(row)[name] for row in rows] for name in vars(rows[0])}


def test_every_figure_of_the_ring():
    found = columns(RING, "ABC1")
    assert found["scheme"] == ["dedicated-path", "shared-path", "shared-link", "restoration"]
    assert (found["spare_channels"], found["unprotected"]) == ([3, 3, 5, 0], [0, 0, 0, 0])
    assert found["mean_km"] == found["worst_km"] == [300, 300, 500, 300]
    assert found["double_cuts_survived"] == [0.4, 0.4, 0.3, 0.4]
    # 1 ms to detect, 0.5 ms a link, 5 ms a switch, 50 ms to search; the worst cut is one link from the source.
    assert found["worst_recovery_ms"] == pytest.approx([1 + 0.5 + 5 + 1.5, 1 + 0.5 + 3 + 20, 1 + 4 + 25, 74.5])
    assert columns(RING, "ABC1", switch_ms=0, search_ms=0)["worst_recovery_ms"] == pytest.approx([3, 4.5, 5, 4.5])
    with pytest.raises(InputError, match="switch_ms"):
        Assumptions(switch_ms=-1)


def test_link_protection_loops_round_the_cut():
    player = results_of(RING, primaries(RING, "ABC1"))["shared-link"].player
    reroute = player.play(cuts(RING, "B-C")).rerouted[1]
    assert "".join(nodes_along(RING, "A", reroute.path.links)) == "ABAEDC"
    assert [(start, len(path.links)) for start, path in reroute.detours] == [("B", 4)]


def test_on_equal_terms_each_scheme_takes_the_wavelengths_that_it_needs():
    network = mesh("AB CD EF AC CE BD DF", {}, wavelengths=1)
    found = columns(network, "AB1", "EF1")
    assert found["unprotected"] == [0, 0, 0, 0]
    assert found["wavelengths_used"] == [2, 1, 1, 1]
    assert found["spare_channels"] == [6, 5, 5, 0]


def test_within_the_wavelengths_what_finds_no_room_is_unprotected():
    network = mesh("AB CD EF AC CE BD DF", {}, wavelengths=1)
    assert columns(network, "AB1", "EF1", within_wavelengths=True)["unprotected"] == [1, 0, 0, 0]
    assert columns(RING, "AB1", "ED1", within_wavelengths=True)["unprotected"] == [2, 2, 2, 1]


def test_a_loop_is_too_long_sooner_and_is_no_use_when_a_node_fails():
    assert columns(RING.with_settings(reach_km=400), "ABC1")["unprotected"] == [0, 0, 1, 0]
    assert columns(RING.with_settings(failures="node"), "ABC1")["unprotected"] == [0, 0, 1, 0]


def test_a_detour_leaves_its_wavelength_only_at_converters():
    network = RING.with_settings(wavelengths=2)
    assert columns(network, "AB1", "ED1", within_wavelengths=True)["unprotected"] == [0, 0, 2, 0]
    converting = with_converters(network, "D", "E")
    assert columns(converting, "AB1", "ED1", within_wavelengths=True)["unprotected"] == [0, 0, 0, 0]


def test_a_bridge_needs_nothing_and_a_duct_is_avoided():
    assert columns(mesh("AB BC CA CD", {}), "ACD1")["spare_channels"] == [2, 2, 2, 0]
    network = mesh("AB AC CB AD DE EB", {})
    ducted = [replace(link, risk_groups=("duct",) * (link.id in ("A-B", "A-C"))) for link in network.links]
    assert columns(replace(network, links=ducted), "AB1")["spare_channels"] == [3, 3, 3, 0]


@pytest.mark.parametrize("within_wavelengths", [False, True])
def test_random_designs_give_valid_backups_that_are_no_worse_than_their_own(within_wavelengths):
    rerouted = 0
    for seed in range(40):
        network, design = random_project(seed)
        results = results_of(network, design, within_wavelengths=within_wavelengths)
        for protection in ("dedicated", "shared"):
            result = results[f"{protection}-path"]
            use = result.player.use
            assert [p.primary.links for p in use.design.lightpaths] == [p.primary.links for p in design.lightpaths]
            broken = lightpath_violations(ChannelUse(use.network.with_settings(protection=protection), use.design))
            assert {(each.rule, *each.lightpaths) for each in broken} == {(2, i) for i in result.unprotected}
            if network.settings.protection in (protection, "dedicated"):
                assert not result.unprotected
                assert len(result.player.spare_channels) <= ChannelUse(network, design).spare_channels
        rerouted += sum(len(outage.rerouted) for outage in results["shared-link"].outages)
    assert rerouted > 30


def test_a_full_mesh_of_lightpaths_teaches_what_the_textbook_does():
    network = mesh("AB BC CD DE EF FA AD BE", wavelengths=6, transceivers=None)
    routes = [
        "AB",
        "BC",
        "CD",
        "DE",
        "EF",
        "FA",
        "AD",
        "BE",
        "ABC2",
        "BCD3",
        "CDE2",
        "DEF3",
        "EFA2",
        "FAB3",
        "CBAF4",
        "FEBC5",
        "DCB",
        "ED",
        "FE",
        "AF",
    ]
    design = primaries(network, *(route if route[-1].isdigit() else f"{route}1" for route in routes))
    rows = {result.name: scheme_figures(result, Assumptions()) for result in compare_schemes(network, design)}
    assert [rows[name].unprotected for name in PROTECTING] == [0, 0, 0]
    assert findings.cheapest(list(rows.values())).winners == ("shared-path",)
    assert findings.fastest(list(rows.values())).winners == ("dedicated-path",)
    assert rows["none"].unprotected == len(routes)
    assert rows["none"].cost < rows["shared-path"].cost < rows["dedicated-path"].cost


def test_protection_buys_minutes_and_sharing_gives_some_back():
    results = results_of(*ladder())
    minutes = {name: scheme_downtime(result, Assumptions()) for name, result in results.items()}
    assert minutes["dedicated-path"].high <= minutes["shared-path"].low
    assert 100 * minutes["shared-path"].high < minutes["none"].low


def test_equipment_is_counted_and_priced():
    free = {"transceiver_price": 0, "port_price": 0, "channel_price": 0, "wavelength_price": 0}
    found = columns(RING, "ABC1")
    assert found["transmitters"] == found["receivers"] == [1, 1, 1, 1]
    assert found["channel_km"] == [500, 500, 700, 500]
    assert columns(RING, "ABC1", **free | {"channel_price": 3})["cost"] == [15, 15, 21, 15]
    assert columns(RING, "ABC1", **free | {"transceiver_price": 7})["cost"] == [14] * 4


@pytest.mark.parametrize(
    ("links", "wavelength", "words"),
    [
        ("A-B B-C", 1, "dark or taken"),
        ("E-A D-E C-D", 1, "dark or taken"),
        ("E-A D-E C-D", 2, "not reserved"),
        ("E-A D-E", 2, "does not get from end to end"),
    ],
)
def test_an_impossible_recovery_is_caught(links, wavelength, words):
    network = RING.with_settings(wavelengths=2)
    use = ChannelUse(network, primaries(network, "ABC1", "ED1"))
    reroute = Reroute.end_to_end(use.lightpaths[1], OpticalPath(tuple(links.split()), wavelength))
    faults = outage_faults("shared-path", Outage(OutagePlayer(use), cuts(network, "A-B"), {1: reroute}, frozenset()))
    assert any(words in fault for fault in faults)


def test_every_comparison_has_its_three_findings():
    for seed in range(12):
        network, design = random_project(seed)
        results = compare_schemes(network, design)
        rows = [scheme_figures(result, Assumptions(), scheme_downtime(result, Assumptions())) for result in results]
        for finding in (findings.cheapest(rows), findings.fastest(rows), findings.least_down(rows)):
            assert finding.headline and finding.reason


def test_sharing_takes_no_more_wavelengths_where_they_would_gain_little():
    network, design = solved("six-medium")
    shared = scheme_figures(results_of(network, design)["shared-path"], Assumptions())
    assert shared.wavelengths_used <= network.settings.wavelengths
    assert shared.spare_channels <= ChannelUse(network, design).spare_channels
