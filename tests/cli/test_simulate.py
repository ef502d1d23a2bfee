"""`wdmgui simulate` prints and saves blocking, and keeps the last moment."""

import csv

import pytest

import wdmgui
from wdmgui.cli.main import run

RING = str(wdmgui.sample_path("ring"))


def test_the_table_has_a_row_for_each_load_and_the_last_moment_opens(tmp_path, capsys):
    table = tmp_path / "blocking.csv"
    kept = tmp_path / "last.wdm"
    flags = ["--erlangs", "0.01,30", "--requests", "1000", "--duplex", "true", "--wavelengths", "4"]
    assert run(["simulate", RING, *flags, "-o", str(table), "--keep", str(kept)]) == 0
    assert "none seen  under " in capsys.readouterr().out
    light, heavy = csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())
    assert float(light["blocking"]) == 0 < float(light["blocking_high"])
    assert float(heavy["blocking_low"]) < float(heavy["blocking"]) < float(heavy["blocking_high"])
    network, design = wdmgui.load(kept)
    assert network.settings.wavelengths == 4
    assert design.lightpaths


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--erlangs", "0"], "--erlangs: the load in Erlangs must be above 0"),
        (["--erlangs", "many"], "--erlangs: 'many' is not a number"),
        (["--erlangs", ""], "--erlangs: give at least one load"),
        (["--erlangs", "5", "--requests", "1e15"], "--requests: the number of requests must be at most"),
        (["--erlangs", "5", "--seed", "-1"], "seed must not be negative"),
    ],
)
def test_a_wrong_flag_is_named(flags, message, capsys):
    assert run(["simulate", RING, *flags]) == 2
    assert message in capsys.readouterr().err
