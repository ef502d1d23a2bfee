import json
import math
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import wdmgui
from tests.ladder import ladder
from wdmgui.cli.main import expand_wildcards, run

FOUR = str(wdmgui.sample_path("four-medium"))


def test_solve_saves_the_settings_used_and_check_accepts_it(tmp_path, capsys):
    out = str(tmp_path / "out.wdm")
    assert (
        run(["solve", FOUR, "-o", out, "--wavelengths", "6", "--transceivers", "none", "--protection", "dedicated"])
        == 0
    )
    assert "0.56, proved optimal: no design has a lower congestion" in capsys.readouterr().out
    settings = wdmgui.load(out).network.settings
    assert (settings.wavelengths, settings.transceivers, settings.protection) == (6, None, "dedicated")
    assert run(["check", out]) == 0
    assert "valid; 6 single link failures played out" in capsys.readouterr().out


def test_check_fails_on_a_broken_or_missing_design(tmp_path, capsys):
    out = tmp_path / "out.wdm"
    run(["solve", FOUR, "-o", str(out)])
    document = json.loads(out.read_text(encoding="utf-8"))
    document["design"]["lightpaths"][0]["backup"] = None
    out.write_text(json.dumps(document))
    assert run(["check", str(out)]) == 1
    assert "1 → 2 has no backup" in capsys.readouterr().err
    assert run(["check", FOUR]) == 1
    assert "no design to check" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["solve", FOUR, "--transceivers", "0"], 1, "four-medium.wdm: No design is possible"),
        (["solve", FOUR, "--wavelengths", "0"], 2, "--wavelengths: wavelengths must be at least 1"),
        (["solve", FOUR, "--wavelengths", "many"], 2, "--wavelengths: 'many' is not a number"),
        (["solve", FOUR, "--wavelengths", "401"], 2, "at most 400"),
        (["solve", FOUR, "--time-limit", "nan"], 2, "time limit must be a finite number"),
        (["solve", FOUR, "--protection", "some"], 2, "must be one of shared, dedicated, none"),
        (["solve", FOUR, "-o", "no/such/folder.wdm"], 2, "no such folder"),
        (["solve", "missing.wdm"], 2, "missing.wdm"),
        (["solve"], 2, "Missing argument"),
        (["slove", FOUR], 2, "did you mean 'solve'"),
        (["sweep", FOUR, "--wavelengths", "2,x"], 2, "'x' is not a number"),
    ],
)
def test_a_failure_is_one_line_and_an_exit_status(capsys, arguments, status, words):
    assert run(arguments) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


def test_solve_never_overwrites_an_imported_file(tmp_path, capsys):
    links = tmp_path / "links.csv"
    links.write_text("from,to\nA,B\n")
    assert run(["solve", str(links), "-o", str(links)]) == 2
    assert "this is the file that was read" in capsys.readouterr().err
    assert links.read_text() == "from,to\nA,B\n"


def test_sweep_prints_a_column_per_mode_and_the_least_k(capsys):
    assert run(["sweep", FOUR, "--wavelengths", "3-4", "--time-limit", "30"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert rows[0] == ["K", "shared", "dedicated", "none"]
    assert rows[2] == ["4", *["0.56", "(optimal)"] * 3]
    assert rows[3] == ["least", "K", *["at", "most", "3"] * 3]  # 2 was not tried


@pytest.mark.parametrize(
    ("results", "least"),
    [
        ({2: (0.9, 0.9), 3: (0.6, 0.6), 4: (0.6, 0.6)}, "3"),
        ({2: (None, math.inf), 3: (0.6, 0.6)}, "3"),
        ({1: (0.6, 0.6), 2: (0.6, 0.6)}, "1"),
        ({2: (0.9, 0.5), 3: (0.6, 0.6)}, "at most 3"),
        ({2: (None, 0.0), 3: (0.6, 0.6)}, "at most 3"),
        ({2: (0.9, 0.9), 4: (0.6, 0.6)}, "3 to 4"),
        ({2: (0.9, 0.9), 3: (0.6, 0.6), 4: (0.6, 0.4)}, "not proved"),
    ],
)
def test_sweep_calls_a_k_the_least_only_where_the_bounds_prove_it(monkeypatch, capsys, results, least):
    design = ladder().design
    points = [
        wdmgui.SweepPoint(
            "shared", k, congestion, bound, congestion and replace(design, congestion=congestion, bottleneck=None)
        )
        for k, (congestion, bound) in results.items()
    ]
    monkeypatch.setattr("wdmgui.cli.sweep.sweep", lambda *_, **__: points)
    assert run(["sweep", FOUR, "--protection", "shared", "--wavelengths", ",".join(map(str, results))]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == f"least K  {least}"


def test_sweep_fit_writes_the_fewest_wavelengths_that_carry_the_traffic(tmp_path, capsys):
    table = tmp_path / "fit.csv"
    assert run(["sweep", FOUR, "--fit", "--protection", "none", "--time-limit", "30", "-o", str(table)]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == "fewest K 2"
    assert table.read_text() == "protection,wavelengths,proved\nnone,2,true\n"


def test_solve_check_and_convert_do_not_import_qt(tmp_path):
    script = (
        "import sys; from wdmgui.cli.main import run; file, out = sys.argv[1:];"
        "assert not run(['convert', file, '-o', out]) + run(['solve', file, '-o', out]) + run(['check', out]);"
        "assert not [name for name in sys.modules if 'PySide' in name]"
    )
    assert (
        subprocess.run([sys.executable, "-c", script, FOUR, tmp_path / "out.wdm"], capture_output=True).returncode == 0
    )


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl+C there")
def test_ctrl_c_keeps_the_design_that_cbc_has_found(tmp_path):
    script = (
        "import sys; from wdmgui.cli.main import run; from wdmgui.engine.search import exact_methods;"
        "from tests.cli.watched_cbc import run_and_tell; exact_methods._run = run_and_tell; sys.exit(run(sys.argv[1:]))"
    )
    flags = ["--method", "textbook", "--wavelengths", "2", "--time-limit", "600", "-o", str(tmp_path / "out.wdm")]
    command = [sys.executable, "-c", script, "--verbose", "solve", str(wdmgui.sample_path("four-low")), *flags]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment) as solve:
        assert any("CBC has a solution" in line for line in solve.stderr)
        solve.send_signal(signal.SIGINT)
        printed = solve.communicate()[0]
    assert (solve.returncode, "Interrupted" in printed) == (0, True)
    assert "CBC" in wdmgui.load(tmp_path / "out.wdm").design.found_by


def test_wildcards_are_expanded_as_a_unix_shell_would(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class [b]").mkdir()
    for name in ("2.wdm", "1.wdm", "notes.txt"):
        (tmp_path / "class [b]" / name).touch()
    expanded = expand_wildcards(["mark", os.path.join("class [b]", "*.wdm"), "none*.wdm"])
    assert [os.path.basename(argument) for argument in expanded] == ["mark", "1.wdm", "2.wdm", "none*.wdm"]
