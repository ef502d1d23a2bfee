"""What format version 2 adds, in the file, the exports and the commands."""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

import wdmgui
from tests.builders import mesh, solved
from tests.by_hand.drawn import pinned, with_converters
from tests.formats.exporting import exported
from wdmgui.cli.main import run
from wdmgui.formats import wdm
from wdmgui.formats.exports.report import report_html
from wdmgui.network import edits
from wdmgui.network.model import Note

FILE = Path(__file__).parents[1] / "released" / "version-2.wdm"
PROJECT = wdmgui.load(FILE)
PLAIN = mesh("AB BC CA")


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_each_new_key_alone_makes_version_2_and_comes_back():
    settings = {"objective": "lightpaths", "max_load": 0.5, "parallel": None, "multi_hop": False, "failures": "node"}
    networks = [PLAIN.with_settings(**{name: value}) for name, value in (settings | {"pinned_only": True}).items()]
    parts = {"forbidden": [("A", "B")], "exercise": wdmgui.Exercise(), "notes": [Note("x", 1, 2)]}
    networks += [replace(PLAIN, **{name: value}) for name, value in parts.items()]
    networks += [with_converters(PLAIN, "A"), pinned(PLAIN, "ABC19 AC", "A>C")]
    for network in [PLAIN, *networks]:
        document = json.loads(wdm.dumps(network))
        assert (document["version"], wdm.from_json(document).network) == (1 if network is PLAIN else 2, network)


def test_a_value_of_any_wrong_type_is_an_input_error_or_an_invalid_design():
    def places(value):
        for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            yield value, key
            yield from places(value[key])

    document, refused = json.loads(FILE.read_bytes()), 0
    new = [document[key] for key in ("pinned", "forbidden", "exercise", "notes")] + document["design"]["lightpaths"][
        1:2
    ]
    for holder, key in [*((document, key) for key in document), *places(new)]:
        right = holder[key]
        for holder[key] in (None, True, -1, 1.5, "x", [], [[]], {}):
            try:
                network, design = wdm.from_json(document)
                if design:
                    wdmgui.verify(network, design)
            except (wdmgui.InputError, wdmgui.InvalidDesignError):
                refused += 1
        holder[key] = right
    assert refused > 400


def test_pins_follow_a_rename_and_lose_only_what_is_removed():
    renamed = edits.rename_node(PROJECT.network, "S", "Start")
    assert (renamed.pinned[1].primary.links, renamed.forbidden) == (("Start-M", "M-T"), (("T", "Start"),))
    cut = edits.remove(PROJECT.network, ["M"])
    assert [list(pin.paths) for pin in cut.pinned] == [["backup"], []]


def test_tables_tell_conversions_pins_roles_and_relayed_traffic():
    second = rows_of(exported(PROJECT, "csv"))[1]
    assert (second["Backup wavelength"], second["Backup converts"], second["Pinned"]) == ("2", "λ2 to λ3 at A", "yes")
    roles = {row["Node"]: (row["Converter"], row["Router"]) for row in rows_of(exported(PROJECT, "csv", table="nodes"))}
    assert (roles["A"], roles["B"], roles["S"]) == (("yes", "yes"), ("", "yes"), ("", ""))
    assert openpyxl.load_workbook(io.BytesIO(exported(PROJECT, "xlsx")))["Pins"].max_row == 1 + 3
    failures = rows_of(exported(solved("lesson-node"), "csv", table="failures"))
    relayed = {row["Failure"]: amount for row in failures if (amount := float(row["Of it relayed there"]))}
    assert relayed == {"node M": pytest.approx(0.3)}


def test_graphs_keep_parallel_lightpaths_and_everything_else():
    logical = nx.read_graphml(io.BytesIO(exported(PROJECT, "graphml", view="logical")))
    assert logical.number_of_edges("S", "T") == 2
    assert logical["S"]["T"][2]["backup_wavelengths"].split() == ["2", "3", "3", "3"]
    assert wdmgui.from_networkx(wdmgui.to_networkx(PROJECT.network)) == PROJECT.network


def test_the_report():
    page = report_html(PROJECT, {}, ["#ff0000"], (), on_paper=False)
    for words in ("λ2 to λ3 at A", "lightpaths, proved optimal", "Shared link", "Forbidden pairs", "8 of 8</span>"):
        assert words in page
    assert "not covered" not in page


def test_check_names_what_the_pins_break(tmp_path, capsys):
    wdmgui.save(tmp_path / "a.wdm", pinned(PLAIN, "AB1 AB2"))
    assert run(["check", str(tmp_path / "a.wdm")]) == 1
    assert "the pins allow none: Cutting A-B takes both paths of A → B" in capsys.readouterr().err


def test_compare_writes_a_row_for_each_scheme_and_refuses_bad_input(tmp_path, capsys):
    assert run(["compare", str(FILE), "-o", str(tmp_path / "out.csv")]) == 0
    rows = rows_of((tmp_path / "out.csv").read_bytes())
    assert {row["scheme"]: row["unprotected"] for row in rows[:4] if row["unprotected"] != "0"} == {"shared-link": "2"}
    assert run(["compare", str(FILE), "--switch-ms", "-1"]) == 2
    assert run(["compare", str(wdmgui.sample_path("ring"))]) == 2
    assert "solve it first" in capsys.readouterr().err
