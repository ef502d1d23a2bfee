"""Each exercise is solved by hand, and its most obvious answer fails for the reason that it teaches."""

import csv
from dataclasses import replace

import pytest

from tests.builders import sample, solved
from tests.by_hand.drawn import pinned
from wdmgui import Exercise
from wdmgui.bundled import SAMPLES, sample_path
from wdmgui.by_hand import marking
from wdmgui.by_hand.assessment import Assessment, as_exercise, proposed_target
from wdmgui.by_hand.guide import PathGuide
from wdmgui.cli.main import run
from wdmgui.design.pin_matching import pin_of
from wdmgui.design.verifier import verify
from wdmgui.engine import fixed_lightpaths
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
        (): "No lightpath, or chain of lightpaths, carries the demands A → B and C → D.",
        ("A>B",): "A → B has no primary yet.",
        ("AB1",): "A → B has no backup, so cutting A-B loses it.",
        ("AB1 ACEFDB",): "The backup of A → B has no wavelength yet.",
        ("AB1 ACEFDB1",): "No lightpath, or chain of lightpaths, carries the demand C → D.",
    }
    assert {pins: assessed("5-sharing", *pins).hint for pins in steps} == steps
    assert ticks(assessed("5-sharing", "AB1", "CD1")) == [True, False, True]


def test_a_valid_answer_above_the_target():
    above = assessed("2-multi-hop", "ABC1", "CB1", "BAD1")
    assert (above.verdict, ticks(above)) == ("valid", [True, True, False])
    assert above.hint == "The congestion is 0.7, and the target is a congestion of at most 0.6. Take traffic off C → B."
    third = replace(above.design, congestion=1 / 3)
    assert [proposed_target(above.design), proposed_target(third)] == [0.7, 0.3334]
    handed_out = as_exercise(above.network, Exercise("Do it.", 0.7))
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
    assert [row["met"] for row in rows[:4]] == ["", "3 of 3", "2 of 3", "1 of 3"]
    assert "7 answers: 2 unreadable, 1 passed, 1 valid, 3 invalid." in capsys.readouterr().out
    assert run(["mark", file, "above.wdm", "-o", "above.wdm"]) == 2
    assert run(["mark", str(sample_path("ring")), "above.wdm"]) == 2


def test_a_mark_lists_every_broken_rule(tmp_path):
    exercise = sample("exercise-5-sharing")
    save(tmp_path / "bare.wdm", pinned(exercise, "AB1", "CD1"))
    reason = marking.mark(exercise, tmp_path / "bare.wdm").reason
    assert "A → B has no backup" in reason
    assert "C → D has no backup" in reason


def test_a_backup_on_its_primarys_channel_is_a_clash():
    checklist = dict(assessed("3-backup", "SAT1 SABT1").checklist)
    assert not checklist["No clash"]
    assert dict(assessed("3-backup", "SAT1 SABT2").checklist)["No clash"]


def test_rows_are_printed_and_saved_as_they_come(tmp_path, monkeypatch, capsys):
    exercise = sample("exercise-2-multi-hop")
    save(tmp_path / "good.wdm", pinned(exercise, "AD1", "DC1", "CB1"))
    mark = marking.mark

    def interrupted_at_the_second(network, file):
        if file.endswith("second.wdm"):
            raise KeyboardInterrupt
        return mark(network, file)

    monkeypatch.setattr(marking, "mark", interrupted_at_the_second)
    files = [str(sample_path("exercise-2-multi-hop")), str(tmp_path / "good.wdm"), "second.wdm"]
    assert run(["mark", *files, "-o", str(tmp_path / "marks.csv")]) == 130
    assert "1/2" in capsys.readouterr().out
    assert '"passed"' in (tmp_path / "marks.csv").read_text(encoding="utf-8-sig")


def test_a_network_too_large_for_exact_routing_is_marked_by_a_proved_range(monkeypatch):
    network, design = solved("nsfnet", wavelengths=4)
    answer = replace(network, pinned=tuple(map(pin_of, design.lightpaths)))
    exact = Assessment(answer).design.congestion
    monkeypatch.setattr(fixed_lightpaths, "_EXACT_UP_TO_DEMANDS", 0)

    def verdict(target):
        return Assessment(replace(answer, exercise=Exercise("", target))).verdict

    assert (verdict(exact * 1.03), verdict(exact * 0.9)) == ("passed", "valid")
    monkeypatch.setattr(fixed_lightpaths, "_MOST_ROUNDS", 1)
    rough = fixed_lightpaths.route_pins(answer).congestion
    assert rough.lower_bound <= exact <= rough.reached * (1 + 1e-9)
    assert verdict((rough.lower_bound + rough.reached) / 2) == "undecided"
