"""Each exercise is solved by hand, and its most obvious answer fails for the reason that it teaches."""

import csv
from dataclasses import replace

import pytest

from tests.builders import sample
from tests.by_hand.drawn import pinned
from wdmgui.bundled import SAMPLES, sample_path
from wdmgui.by_hand.assessment import Assessment, as_exercise, proposed_target
from wdmgui.by_hand.guide import PathGuide
from wdmgui.cli.main import run
from wdmgui.design.verifier import verify
from wdmgui.formats.wdm import save
from wdmgui.network import edits

ANSWERS = {
    "1-continuity": (
        ["ABC1", "BCD2", "CDE1", "DEA2", "EDCB1"],
        ["ABC1", "BCD2", "CDE1", "DEA2", "EAB1"],
        "both use λ1 on A → B",
    ),
    "2-multi-hop": (["AD1", "DC1", "CB1"], ["AB1", "ABC2", "AD1", "CB1"], "whose degree limit is 1"),
    "3-backup": (["SAT1 SCDT1"], ["SAT1 SABT2"], "Cutting S-A takes both paths"),
    "4-trap": (["SADT1 SCBT1"], ["SABT1"], "leaves no route for a backup"),
    "5-sharing": (["AB1 ACEFDB1", "CD1 CEFD1"], ["AB1 ACDB1", "CD1 CEFD1"], "which the primary of C → D uses"),
    "6-duct": (["SBT1 SCDT1"], ["SBT1 SAT1"], "Cutting risk group duct takes both paths"),
    "7-node": (["SMT1 SACBT1"], ["SMT1 SAMBT1"], "Losing node M takes both paths"),
    "8-fewest": (["ABC1", "CB1", "BCD2", "DA1"], ["AB1", "BC1", "CD1", "DA1"], "has a load of 1.3, and the limit is 1"),
}


def assessed(name, *lightpaths):
    return Assessment(pinned(sample(f"exercise-{name}"), *lightpaths))


def ticks(assessment):
    return [check.done for check in assessment.checklist]


@pytest.mark.parametrize("name", sorted(path.stem.removeprefix("exercise-") for path in SAMPLES.glob("exercise-*")))
def test_the_answer_passes_and_the_obvious_one_does_not(name):
    right, obvious, words = ANSWERS[name]
    solved, failed = assessed(name, *right), assessed(name, *obvious)
    assert (solved.verdict, solved.hint, all(ticks(solved))) == ("passed", "", True)
    verify(solved.network, solved.design)
    assert [(p.id, p.source) for p in solved.design.lightpaths] == [(i, text[0]) for i, text in enumerate(right, 1)]
    assert (failed.verdict, failed.design, all(ticks(failed))) == ("invalid", None, False)
    assert words in failed.hint
    assert not any(ticks(assessed(name)))


def test_no_wavelength_is_left_for_the_last_short_route_of_the_ring():
    network = assessed("1-continuity", *ANSWERS["1-continuity"][0][:-1]).network
    assert PathGuide(network, "E").free_wavelengths(("E-A", "A-B")) == []


def test_the_hint_names_the_next_thing_to_do():
    steps = {
        (): "The demands A → B and C → D have no way over the lightpaths.",
        ("A>B",): "A → B has no primary yet.",
        ("AB1",): "A → B has no backup, so cutting A-B loses it.",
        ("AB1 ACEFDB",): "The backup of A → B has no wavelength yet.",
        ("AB1 ACEFDB1",): "The demand C → D has no way over the lightpaths.",
    }
    assert {pins: assessed("5-sharing", *pins).hint for pins in steps} == steps
    assert ticks(assessed("5-sharing", "AB1", "CD1")) == [True, False, True]


def test_a_valid_answer_above_the_target():
    above = assessed("2-multi-hop", "ABC1", "CB1", "BAD1")
    assert (above.verdict, ticks(above)) == ("valid", [True, True, False])
    assert above.hint == "The congestion is 0.7, and the target is a congestion of at most 0.6. Take traffic off C → B."
    third = replace(above.design, congestion=1 / 3)
    assert [proposed_target(above.design), proposed_target(third)] == [0.7, 0.3334]
    handed_out = as_exercise(above.network, "Do it.", 0.7)
    assert (handed_out.pinned, Assessment(replace(handed_out, pinned=above.network.pinned)).verdict) == ((), "passed")


def test_marking_a_class(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exercise, file = sample("exercise-2-multi-hop"), str(sample_path("exercise-2-multi-hop"))
    answers = {
        "=1+1.wdm": pinned(exercise, "AD1", "DC1", "CB1"),
        "above.wdm": pinned(exercise, "ABC1", "CB1", "BAD1"),
        "own-rules.wdm": pinned(exercise.with_settings(max_degree=None), "AB1", "ABC2", "AD1", "CB1"),
        "own-link.wdm": pinned(edits.add_link(exercise, "A", "C"), "AC1"),
        "open.wdm": pinned(exercise, "A>D", "DC1", "CB1"),
    }
    for name, network in answers.items():
        save(name, network)
    (tmp_path / "torn.wdm").write_text('{"format": ')
    assert run(["mark", file, "torn.wdm", *answers, "absent.wdm", "-o", "marks.csv"]) == 0
    rows = list(csv.DictReader((tmp_path / "marks.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["verdict"], row["value"]) for row in rows] == [
        ("unreadable", ""),
        ("passed", "0.6"),
        ("valid", "0.7"),
        *[("invalid", "")] * 3,
        ("unreadable", ""),
    ]
    assert rows[1]["file"] == "'=1+1.wdm"
    assert "7 answers: 2 unreadable, 1 passed, 1 valid, 3 invalid." in capsys.readouterr().out
    assert run(["mark", file, "above.wdm", "-o", "above.wdm"]) == 2
    assert run(["mark", str(sample_path("ring")), "above.wdm"]) == 2
