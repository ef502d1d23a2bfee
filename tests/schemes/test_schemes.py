from dataclasses import replace

import pytest
from wdmgui.schemes.model import Recovery, end_to_end

from tests.builders import mesh
from tests.by_hand.drawn import pinned, random_project, with_converters
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.violations import lightpath_violations
from wdmgui.design.wording import nodes_along
from wdmgui.network.checks import InputError
from wdmgui.schemes.compare import compare_schemes
from wdmgui.schemes.figures import RecoveryConstants, scheme_figures
from wdmgui.schemes.verifier import recovery_faults

RING = mesh("AB BC CD DE EA", {}, wavelengths=1)
RING = replace(RING, links=[replace(link, km=100) for link in RING.links])


def primaries(network, *texts):
    pins = enumerate(pinned(network, *texts).pinned, 1)
    paths = (Lightpath(i, p.source, p.target, OpticalPath(p.primary.links, p.primary.wavelength)) for i, p in pins)
    return Design(status="feasible", congestion=0, lower_bound=0, lightpaths=tuple(paths), flows=())


def columns(network, *texts, **constants):
    design = primaries(network, *texts)
    rows = scheme_figures(network, design, compare_schemes(network, design), RecoveryConstants(**constants))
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
        RecoveryConstants(switch_ms=-1)


def test_link_protection_loops_round_the_cut():
    recoveries = compare_schemes(RING, primaries(RING, "ABC1"))["shared-link"].recoveries
    reroute = next(recovery for failure, recovery in recoveries.items() if failure.name == "B-C").rerouted[1]
    assert "".join(nodes_along(RING, "A", reroute.path.links)) == "ABAEDC"
    assert [(start, len(path.links)) for start, path in reroute.detours] == [("B", 4)]


def test_what_finds_no_room_is_unprotected():
    ladder = mesh("AB CD EF AC CE BD DF", {}, wavelengths=1)
    assert columns(ladder, "AB1", "EF1")["unprotected"] == [1, 0, 0, 0]
    assert columns(RING, "AB1", "ED1")["unprotected"] == [2, 2, 2, 1]
    assert columns(RING.with_settings(reach_km=400), "ABC1")["unprotected"] == [0, 0, 1, 0]
    assert columns(RING.with_settings(failures="node"), "ABC1")["unprotected"] == [0, 0, 1, 0]


def test_a_detour_leaves_its_wavelength_only_at_converters():
    network = RING.with_settings(wavelengths=2)
    assert columns(network, "AB1", "ED1")["unprotected"] == [0, 0, 2, 0]
    assert columns(with_converters(network, "D", "E"), "AB1", "ED1")["unprotected"] == [0, 0, 0, 0]


def test_a_bridge_needs_nothing_and_a_duct_is_avoided():
    assert columns(mesh("AB BC CA CD", {}), "ACD1")["spare_channels"] == [2, 2, 2, 0]
    network = mesh("AB AC CB AD DE EB", {})
    ducted = [replace(link, risk_groups=("duct",) * (link.id in ("A-B", "A-C"))) for link in network.links]
    assert columns(replace(network, links=ducted), "AB1")["spare_channels"] == [3, 3, 3, 0]


def test_random_designs_give_valid_backups_that_are_no_worse_than_their_own():
    rerouted = 0
    for seed in range(40):
        network, design = random_project(seed)
        results = compare_schemes(network, design)
        for mode in ("dedicated", "shared"):
            result = results[f"{mode}-path"]
            broken = lightpath_violations(ChannelUse(network.with_settings(protection=mode), result.scheme.design))
            assert {(each.rule, *each.lightpaths) for each in broken} == {(2, i) for i in result.unprotected}
            if network.settings.protection in (mode, "dedicated"):
                assert not result.unprotected
                assert len(result.scheme.spare_channels) <= ChannelUse(network, design).spare_channels
        rerouted += sum(len(recovery.rerouted) for recovery in results["shared-link"].recoveries.values())
    assert rerouted > 30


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
    recovery = Recovery({1: end_to_end(use.lightpaths[1], OpticalPath(tuple(links.split()), wavelength))}, frozenset())
    faults = recovery_faults("shared-path", use, set(network.links[0].fibres), recovery, frozenset())
    assert any(words in fault for fault in faults)
