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


def test_a_bare_matrix_follows_the_nodes_numbers(tmp_path, capsys):
    (tmp_path / "links.csv").write_text("1 3 5\n3 2 6\n")
    (tmp_path / "traffic.csv").write_text("3\n0 5 0\n0 0 7\n0 0 0\n")
    assert run(["convert", "links.csv", "-o", "out.wdm", "--traffic", "traffic.csv"]) == 0
    assert load("out.wdm").network.traffic == {("1", "2"): 5, ("2", "3"): 7}
    assert "--separator space --shape list --header-row 0 --columns from,to,km" in capsys.readouterr().out


def test_flags_say_how_to_read_both_tables(tmp_path):
    (tmp_path / "links.csv").write_bytes("m:p:q\n1500:Уфа:Омск\n1500:Омск:Уфа\n".encode("koi8-r"))
    (tmp_path / "traffic.csv").write_text("Уфа;Омск;1.200\n", encoding="utf-8")
    flags = "--encoding koi8-r --separator : --header-row 1 --columns m,from,to --direction two-way"
    flags += " --traffic traffic.csv --traffic-columns to,from,amount --traffic-decimal comma"
    assert run(["convert", "links.csv", "-o", "out.wdm", *flags.split()]) == 0
    network = load("out.wdm").network
    assert [link.km for link in network.links] == [1.5, 1.5] and network.traffic == {("Омск", "Уфа"): 1200}


def test_no_notes_about_traffic_that_is_replaced(tmp_path, capsys):
    demands = '"demands": {"X": {"X": 1, "Z": 9000}}'
    (tmp_path / "in.json").write_text(f'{{"links": [["X", "Z"]], {demands}}}')
    assert run(["convert", "in.json", "-o", "out.wdm", "--traffic", "traffic.csv"]) == 0
    printed = capsys.readouterr().out
    assert "Replaced" in printed and "diagonal" not in printed and printed.count("Chose a lightpath capacity") == 1
