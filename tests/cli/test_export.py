import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.builders import solved
from wdmgui.cli.main import run
from wdmgui.formats import wdm


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    wdm.save("solved.wdm", *solved("four-low"))
    wdm.save("unsolved.wdm", solved("four-low").network)


@pytest.mark.parametrize(
    ("arguments", "sign"),
    [
        ("a.svg --view both", b"<svg"),
        ("a.PNG --view logical", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.svg --view node --node 2", b"Node 2 is a"),
        ("a.csv --table cross-connects", b'"kind","in_link","in_wavelength"'),
        ("a.html", b"Logical topology"),
        ("a.csv", b"Primary route"),
        ("a.csv --table failures", b"Lightpaths switched"),
        ("a.xlsx", b"xl/worksheets/sheet7.xml"),
        ("a.graphml", b'edgedefault="undirected"'),
        ("a.graphml --view logical", b'edgedefault="directed"'),
        ("a.lp", b"Subject To"),
        ("a.mps --model textbook", b"ENDATA"),
    ],
)
def test_the_ending_chooses_the_kind(arguments, sign):
    assert run(["export", "solved.wdm", "-o", *arguments.split()]) == 0
    assert sign in Path(arguments.split()[0]).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"), [("--view node --node Oslo", "there is no node 'Oslo'"), ("--node 2", "only for the view")]
)
def test_a_node_must_exist_and_be_what_is_drawn(capsys, arguments, cause):
    assert run(["export", "solved.wdm", "-o", "a.svg", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err and not Path("a.svg").exists()


@pytest.mark.parametrize("output", ["a.svg", "a.html", "a.csv", "a.xlsx"])
def test_an_unsolved_file_exports_what_it_can(capsys, output):
    assert run(["export", "unsolved.wdm", "-o", output]) == 0
    assert "solve it first" in capsys.readouterr().out and Path(output).stat().st_size > 50


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("unsolved.wdm -o a.csv --table flows", "solve the network first"),
        ("unsolved.wdm -o a.png --view logical", "solve the network first"),
        ("solved.wdm -o a.docx", "must end in .svg, .png"),
        ("solved.wdm -o a.svg --table flows", "--table is for .csv and .xlsx"),
        ("solved.wdm -o a.graphml --view both", "--view must be physical or logical"),
        ("solved.wdm -o nowhere/a.csv", "cannot be written"),
    ],
)
def test_refusals_write_nothing(capsys, arguments, message):
    assert run(["export", *arguments.split()]) == 2
    assert message in capsys.readouterr().err and sorted(os.listdir()) == ["solved.wdm", "unsolved.wdm"]


def test_never_overwrites_its_input():
    Path("links.csv").write_text("from,to\nX,Y\n")
    assert run(["export", "links.csv", "-o", "./links.csv"]) == 2
    assert Path("links.csv").read_text() == "from,to\nX,Y\n"


def test_needs_no_display():
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "wdmgui", "export", "solved.wdm", "-o", "a.png"]
    assert subprocess.run(command, env=bare, capture_output=True).returncode == 0
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
