import subprocess
import sys

import pytest

from tests.builders import solved
from wdmgui.cli.main import run
from wdmgui.formats import wdm
from wdmgui.formats.opening import load

LINKS = "from,to,km\nX,Y,5\nY,Z,6\nZ,Z,1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "links.csv").write_text(LINKS)
    (tmp_path / "traffic.csv").write_text("from,to,Gb/s\nx,z,30\n")


def test_converts_and_prints_its_notes(capsys):
    assert run(["convert", "links.csv", "-o", "out.wdm", "--traffic", "traffic.csv"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Wrote out.wdm: 3 nodes, 2 links, 1 demand, 30 Gb/s in all.")
    assert "- Dropped 1 link from a node to itself." in printed
    network = load("out.wdm").network
    assert (network.traffic, network.settings.lightpath_capacity) == ({("X", "Z"): 30}, 40)


@pytest.mark.parametrize("output", ["links.csv", "./traffic.csv"])
def test_never_overwrites_what_it_imports(tmp_path, capsys, output):
    before = (tmp_path / output).read_bytes()
    assert run(["convert", "links.csv", "-o", output, "--traffic", "traffic.csv"]) == 2
    assert "this is the file that was read" in capsys.readouterr().err and (tmp_path / output).read_bytes() == before


def test_bad_traffic_writes_nothing(tmp_path, capsys):
    (tmp_path / "traffic.csv").write_text("from,to,amount\nX,Q,1\n")
    assert run(["convert", "links.csv", "-o", "out.wdm", "--traffic", "traffic.csv"]) == 2
    assert capsys.readouterr().err == "wdmgui: traffic.csv: line 2, column 2: there is no node 'Q'\n"
    assert not (tmp_path / "out.wdm").exists()


def test_other_traffic_drops_the_design_and_keeps_the_settings(tmp_path, capsys):
    network, design = solved("four-low")
    wdm.save("in.wdm", network, design)
    (tmp_path / "traffic.csv").write_text("0 5 0 0\n" + "0 0 0 0\n" * 3)
    assert run(["convert", "in.wdm", "-o", "in.wdm", "--traffic", "traffic.csv"]) == 0
    after = load("in.wdm")
    assert (after.design, after.network.settings, after.network.traffic.total) == (None, network.settings, 5)
    assert "Dropped the design" in capsys.readouterr().out


def test_imports_no_qt():
    script = (
        "import sys; from wdmgui.cli.main import run; "
        "sys.exit(run(['convert', 'links.csv', '-o', 'out.wdm']) or 'PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
