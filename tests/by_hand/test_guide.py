import random
from dataclasses import replace

import pytest

from tests.builders import mesh
from tests.by_hand.drawn import path, pinned, random_project, with_converters
from wdmgui.by_hand import pin_edits
from wdmgui.by_hand.guide import PathGuide
from wdmgui.design.pin_matching import pin_of
from wdmgui.design.violations import pin_violations
from wdmgui.network.checks import InputError
from wdmgui.network.pins import Pin, PinnedPath

LADDER = mesh("AB CD EF AC CE BD DF", {}, wavelengths=3, transceivers=None)


def test_clicks_lead_a_route_on_and_cut_it_back():
    guide = PathGuide(LADDER, "A")
    assert guide.extended((), "C") == ("A-C",)
    assert guide.extended(("A-C",), "B") == ("A-C", "C-D", "B-D")
    assert guide.extended(("A-C", "C-D"), "C") == ("A-C",)
    assert guide.extended(("A-C", "C-D", "D-F"), "B") is None


def test_a_backup_is_led_clear_of_its_primary():
    twins = mesh("AB AB", {})
    assert PathGuide(twins, "A", path(twins, "AB1")).extended((), "B") == ("A-B'",)
    guide = PathGuide(LADDER.with_settings(failures="node"), "A", path(LADDER, "ABD1"))
    assert guide.usable_links() == {"A-C", "C-D", "C-E", "E-F", "D-F"}
    spur = mesh("AB BC CA CD", {})
    assert [PathGuide(spur, "C", path(spur, route)).needs_backup for route in ("CD1", "CA1")] == [False, True]


def test_wavelengths_narrow_along_the_way_and_open_again_at_a_converter():
    network = pinned(LADDER.with_settings(wavelengths=2), "AB1", "BD2")
    routes = [(), ("A-B",), ("A-B", "B-D")]
    assert [PathGuide(network, "A").free_wavelengths(links) for links in routes] == [[1, 2], [2], []]
    converting = PathGuide(with_converters(network, "B"), "A")
    assert converting.free_wavelengths(routes[2]) == [1]
    assert converting.coloured(routes[2]) == path(network, "ABD21")


def test_a_backup_shares_where_it_may():
    network = pinned(LADDER, "AB1 ACDB3")
    links = path(network, "ECDF").links
    assert PathGuide(network, "E", path(network, "EF1")).coloured(links).wavelength == 3
    assert PathGuide(network, "E", path(network, "EF1")).coloured(links, preferred=2).wavelength == 2


def test_a_wavelength_is_called_free_exactly_where_it_breaks_no_rule():
    outcomes = []
    for seed in range(60):
        rng, (network, design) = random.Random(seed), random_project(seed, tries=8)
        if not design.lightpaths:
            continue
        pins = list(map(pin_of, design.lightpaths))
        network, number = replace(with_converters(network), pinned=pins), rng.randint(1, len(pins))
        pin = pins[number - 1]
        for role, stated in pin.paths.items() if not pin_violations(network) else ():
            rest = network if role == "backup" else pin_edits.set_path(network, number, "backup", None)
            guide = PathGuide(rest, pin.source, pin.primary if role == "backup" else None, editing=number)
            free = guide.free_wavelengths(stated.links, finished=True)
            for k in range(1, network.settings.wavelengths + 1):
                outcomes.append(k in free)
                assert (k in free) == (not pin_violations(pin_edits.recolour(rest, number, role, k))), seed
    assert min(outcomes.count(True), outcomes.count(False)) > 20


def test_recolouring_takes_a_whole_path_or_the_stretch_up_to_a_converter():
    network = pinned(with_converters(LADDER, "D"), "ABDF1")
    assert pin_edits.recolour(network, 1, "primary", 2) == pinned(network, "ABDF2")
    assert pin_edits.recolour(network, 1, "primary", 2, "A-B") == pinned(network, "ABDF221")


def test_rerouting_keeps_the_wavelength_and_moves_a_backup_that_is_in_the_way():
    network = pinned(LADDER, "AB2 ACDB1")
    assert pin_edits.reroute(network, 1, "backup", "E") == pinned(network, "AB2 ACEFDB1")
    assert pin_edits.reroute(network, 1, "primary", "C") == pinned(network, "ACDB2 AB1")
    assert pin_edits.reroute(pinned(LADDER, "AB"), 1, "primary", "F") == pinned(LADDER, "ACEFDB")


def test_forbidding_a_pair_removes_its_pins():
    network = pin_edits.forbid(pinned(LADDER, "A>B", "B>A"), ("A", "B"))
    assert (network.pinned, network.forbidden) == ((Pin("B", "A"),), (("A", "B"),))
    assert pin_edits.remove_pin(pin_edits.allow(network, ("A", "B")), 1) == LADDER


def test_an_edit_that_cannot_be_made_says_why():
    network = replace(mesh("AB BC CA CD", {}), pinned=[Pin("A", "B", PinnedPath(("A-B",), 1))])
    for edit, words in [
        (lambda: pin_edits.reroute(network, 1, "primary", "D"), "without a loop"),
        (lambda: pin_edits.reroute(network, 1, "primary", "A"), "is an end"),
        (lambda: pin_edits.recolour(network, 1, "backup", 1), "no backup yet"),
        (lambda: pin_edits.recolour(network, 1, "primary", 9), "wavelength"),
        (lambda: pin_edits.remove_pin(network, 0), "no pin 0"),
    ]:
        with pytest.raises(InputError, match=words):
            edit()
