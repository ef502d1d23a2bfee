"""The rules, applied to pins that state all of a lightpath or part of it."""

import random
from dataclasses import replace

import pytest

from tests.builders import mesh
from tests.by_hand.drawn import pinned, random_project, with_converters
from wdmgui.design.pin_matching import match_pins, pin_of
from wdmgui.design.verifier import design_violations
from wdmgui.design.violations import pin_violations
from wdmgui.network.pins import Pin, PinnedPath

LADDER = mesh("AB CD EF AC CE BD DF", {}, wavelengths=2, transceivers=None)
BOWTIE = mesh("AB BC CA CD DE EC", {}, failures="node")
FAR = replace(LADDER, links=[replace(link, km=60) for link in LADDER.links]).with_settings(reach_km=100)
ONE_EACH = LADDER.with_settings(transceivers=1)
BROKEN = [
    (pinned(LADDER, "A>B", "A>B"), 1, "2 lightpaths join A to B, but at most one may."),
    (pinned(LADDER, "ABD ABD"), 2, "Cutting A-B takes both paths of A → D."),
    (
        pinned(mesh("AB BC CA CD DE EC BD", {}, failures="node"), "ACE ABCDE"),
        2,
        "Losing node C takes both paths of A → E.",
    ),
    (
        pinned(LADDER, "ACDF"),
        2,
        "The primary of A → F leaves no route for a backup: every other route can fail with it.",
    ),
    (pinned(LADDER, "AB1", "CAB1"), 3, "The primaries of A → B and C → B both use λ1 on A → B."),
    (pinned(LADDER, "AB1 ACDB2", "CD2"), 3, "The backup of A → B needs λ2 on C → D, which the primary of C → D uses."),
    (
        pinned(LADDER, "AB", "CAB1", "ABD"),
        3,
        "The primaries of A → B, C → B and A → D all use A → B, which has 2 wavelengths.",
    ),
    (
        pinned(LADDER, "AB ACDB1", "CAB CDB1"),
        4,
        "The backups of A → B and C → B share λ1 on C → D, but cutting A-B lights both.",
    ),
    (
        pinned(LADDER.with_settings(protection="dedicated"), "AB ACDB1", "EF ECDF1"),
        4,
        "The backups of A → B and E → F share λ1 on C → D, but protection is dedicated.",
    ),
    (pinned(ONE_EACH, "AB1", "AC1"), 5, "Node A needs 2 transmitters on λ1, for A → B and A → C, but has 1."),
    (pinned(ONE_EACH, "A>B", "A>C", "A>D"), 5, "3 lightpaths start at node A, which has 2 transmitters."),
    (
        pinned(with_converters(ONE_EACH, "F"), "CD2 CEFD221", "BD1"),
        6,
        "After cutting C-D, node D needs 2 receivers on λ1, for B → D and C → D, but has 1.",
    ),
    (
        pinned(LADDER.with_settings(max_degree=1), "A>B", "C>B"),
        9,
        "2 lightpaths end at node B, whose degree limit is 1.",
    ),
    (pinned(FAR, "ABD"), 10, "The primary of A → D is 120 km long, beyond the reach of 100 km."),
    (pinned(LADDER, "ABD12"), 11, "The primary of A → D changes from λ1 to λ2 at B, which has no converter."),
    (
        replace(pinned(LADDER, "A>B"), forbidden=[("A", "B")]),
        12,
        "A lightpath joins A to B, which is a forbidden pair.",
    ),
    (pinned(LADDER, "AB3"), None, "The primary of A → B is on λ3, but the wavelengths are λ1 to λ2."),
    (
        replace(LADDER, pinned=[Pin("A", "B", None, PinnedPath(("C-D",)))]),
        None,
        "The backup of A → B breaks at link C-D, which does not touch A.",
    ),
]


@pytest.mark.parametrize(("network", "rule", "sentence"), BROKEN, ids=range(len(BROKEN)))
def test_each_breach_is_told_once_with_its_rule(network, rule, sentence):
    assert [(each.rule, each.sentence) for each in pin_violations(network)] == [(rule, sentence)]


def test_a_clash_carries_what_shows_it():
    (clash,) = pin_violations(pinned(LADDER, "E>F", "AB ACDB1", "CAB CDB1"))
    assert (clash.lightpaths, clash.failure.name) == ((2, 3), "A-B")
    assert clash.channels == ((("C-D", "C"), 1), (("B-D", "D"), 1))


def test_a_missing_backup_is_a_breach_only_once_the_pins_are_finished():
    network = pinned(LADDER, "AB1")
    assert pin_violations(network) == []
    assert [each.sentence for each in pin_violations(network, finished=True)] == [
        "A → B has no backup, so cutting A-B loses it."
    ]


def test_both_paths_may_pass_a_node_that_separates_the_ends():
    assert pin_violations(pinned(BOWTIE, "ACE1 ABCDE1"), finished=True) == []


def test_no_part_of_a_valid_design_is_accused():
    stated = 0
    for seed in range(40):
        rng, (network, design) = random.Random(seed), random_project(seed)
        pins = []
        for pin in map(pin_of, design.lightpaths):
            paths = {role: rng.choice([path, path, PinnedPath(path.links), None]) for role, path in pin.paths.items()}
            pins.append(Pin(pin.source, pin.target, **paths))
        rng.shuffle(pins)
        network = replace(network, pinned=pins)
        assert (pin_violations(network), design_violations(network, design)) == ([], [])
        assert len(match_pins(pins, design.lightpaths)) == len(pins)
        stated += len(pins)
    assert stated > 100
