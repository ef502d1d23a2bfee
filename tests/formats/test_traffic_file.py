import datetime
from dataclasses import replace

import pytest

from wdmgui.formats.traffic_file import parse_traffic, read_traffic, with_traffic
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network, Node

CITIES = ("Oslo", "Köln", "New York")
AMOUNTS = {(0, 1): 1.5, (0, 2): 1200, (1, 0): 3, (2, 1): 0.25}
MATRIX = ",Oslo,Köln,New York\nOslo,0,1.5,1200\nKöln,3,0,0\nNew York,0,0.25,0\n"
ROWS = "Oslo,Köln,1.5\nOslo,New York,1200\nKöln,Oslo,3\nNew York,Köln,0.25\n"
LIST = "from,to,amount\n" + ROWS
BARE = "0,1.5,1200\n3,0,0\n0,0.25,0\n"


def network_of(names):
    return Network([Node(name) for name in names])


def expected(names):
    return {(names[a], names[b]): amount for (a, b), amount in AMOUNTS.items()}


def european(text):
    return text.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(written):
    return lambda content, names=CITIES: read_traffic(written(content), network_of(names))


SAME = {
    "matrix": MATRIX,
    "list": LIST,
    "bare": BARE,
    "corner cell": "from/to" + MATRIX,
    "corner says from": "From" + MATRIX,
    "no corner cell": MATRIX[1:],
    "zero in the corner": "0" + MATRIX,
    "any order, case and spaces": ", new  york ,OSLO,köln\nKÖLN,0,3,0\n oslo,1200,0,1.5\nNew York,0,0,0.25\n",
    "decomposed accents": MATRIX.replace("ö", "o\u0308"),
    "columns send": "to\\from,Oslo,Köln,New York\nOslo,0,3,0\nKöln,1.5,0,0.25\nNew York,1200,0,0\n",
    "labels on top only": "Oslo,Köln,New York\n" + BARE,
    "labels at the side only": MATRIX.split("\n", 1)[1],
    "labels on the right": "Oslo,Köln,New York\n3,0,0,Köln\n0,1.5,1200,Oslo\n0,0.25,0,New York\n",
    "blanks and dashes": ",Oslo,Köln,New York\nOslo,-,1.5,1200\nKöln,3,–,\nNew York,,0.25,x\n",
    "blank diagonal left off": ",Oslo,Köln,New York\nOslo,,1.5,1200\nKöln,3,,\nNew York,,0.25\n",
    "bare with blanks": ",1.5,1200\n3,,\n,0.25,\n",
    "totals": ",Oslo,Köln,New York,Total\nOslo,0,1.5,1200,1201.5\nKöln,3,0,0,3\nNew York,0,0.25,0,0.25\n"
    "Total,3,1.75,1200,1204.75\n",
    "unlabelled totals": ",Oslo,Köln,New York,\nOslo,0,1.5,1200,1201.5\nKöln,3,0,0,3\nNew York,0,0.25,0,0.25\n"
    ",3,1.75,1200,1204.75\n",
    "bare with totals": "0,1.5,1200,1201.5\n3,0,0,3\n0,0.25,0,0.25\n3,1.75,1200,1204.75\n",
    "bare with a labelled total": BARE + "Total,1.75,1200\n",
    "list with a total": LIST + "Total,,1204.75\n",
    "title": "Traffic, 2031\n\n" + MATRIX,
    "title that names a node": "Oslo\n" + MATRIX,
    "padded title": "Busy hour,,,\nYear,2031,,\n,,,\n" + MATRIX,
    "title over bare": "Traffic for 2031\n" + BARE,
    "title with a comma over bare semicolons": "Traffic, busy hour\n" + european(BARE),
    "title with a semicolon": "Traffic; busy hour\n" + LIST,
    "two header rows": ",To,,\nFrom" + MATRIX,
    "from and to above the labels": "From,To,,\n" + MATRIX,
    "footnote": MATRIX + "\nMeasured in May\n",
    "comments": "# made by a script\n" + LIST + "#Oslo,Köln,9\n",
    "empty rows and columns": "\n,,,,\n" + "".join(f",{line},\n,,,,\n" for line in MATRIX.splitlines()),
    "semicolons": european(MATRIX),
    "bare semicolons": european(BARE),
    "stated separator": "sep=;\n" + european(LIST),
    "tabs": MATRIX.replace(",", "\t"),
    "tabs and decimal commas": european(BARE).replace(";", "\t"),
    "spaces": MATRIX.replace(",", "   "),
    "single spaces and a corner": "from/to" + MATRIX.replace(",", " "),
    "spaces and decimal commas": european(BARE).replace(";", " "),
    "list with spaces": LIST.replace(",", " "),
    "quoted with spaces": ROWS.replace(",", " ").replace("New York", '"New York"'),
    "labels in a comment": "# New York Köln Oslo\n0 0.25 0\n0 0 3\n1200 1.5 0\n",
    "markdown": "| from | to | amount |\n|---|---|--:|\n".replace("--:", "---:")
    + "".join(f"| {line.replace(',', ' | ')} |\n" for line in ROWS.splitlines()),
    "thousands comma": MATRIX.replace("1200", '"1,200"'),
    "thousands point": european(MATRIX).replace("1200", "1.200"),
    "thousands space": european(MATRIX).replace("1200", "1\u202f200,0"),
    "thousands apostrophe": MATRIX.replace("1200", "1'200"),
    "exponents": MATRIX.replace("1200", "1.2E+03"),
    "no header": ROWS,
    "unknown header": "från,till,mängd\n" + ROWS,
    "ids first": "".join(f"D{i},{line}\n" for i, line in enumerate(ROWS.splitlines())),
    "numbered demands": "Demand,Source,Target,Value\n"
    + "".join(f"{i},{line}\n" for i, line in enumerate(ROWS.splitlines(), 1)),
    "columns reversed": "".join(",".join(line.split(",")[::-1]) + "\n" for line in LIST.splitlines()),
    "other columns": "from,to,amount,km,remark\n" + ROWS.replace("\n", ",80,fine\n"),
    "row of units": "from,to,amount\n,,Gb/s\n" + ROWS,
    "units in cells": "from,to,amount\n" + ROWS.replace("\n", " Gb/s\n"),
    "repeats add up": LIST.replace("1200", "1000") + "Oslo,New York,200\n",
    "diagonal": MATRIX.replace("Oslo,0", "Oslo,7"),
    "utf-8 mark": MATRIX.encode("utf-8-sig"),
    "utf-16": MATRIX.encode("utf-16"),
    "utf-16 with no mark": MATRIX.encode("utf-16-be"),
    "code page": MATRIX.encode("cp1252"),
    "windows line ends": MATRIX.replace("\n", "\r\n"),
    "old mac line ends": MATRIX.replace("\n", "\r"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_files_as_people_save_them_give_the_same_traffic(read, content):
    assert read(content).traffic == expected(CITIES)


@pytest.mark.parametrize("names", [("1", "2", "3"), ("0", "1", "2"), ("A", "B", "C"), ("Node 1", "Node 2", "Total")])
@pytest.mark.parametrize(
    "form",
    ["matrix", "list", "bare", "corner cell", "no corner cell", "no header", "ids first", "spaces", "tabs", "title"],
)
def test_names_that_look_like_numbers_or_headings(read, names, form):
    content = SAME[form]
    for city, name in zip(CITIES, names, strict=True):
        content = content.replace(city, name)
    assert read(content, names).traffic == expected(names)


@pytest.mark.parametrize("content", ["0 1 2\n1 0 3\n2 3 0\n", "0,1,2\n1,0,3\n2,3,0\n"])
@pytest.mark.parametrize("names", ["123", "012", "ABC"])
def test_a_bare_matrix_of_small_whole_numbers_is_not_taken_for_labels(read, names, content):
    traffic = read(content, names).traffic
    assert (traffic.total, traffic[names[1], names[2]]) == (12, 3)


REFUSED = [
    (MATRIX.replace("\nKöln", "\nKoln"), "line 3, column 1: there is no node 'Koln' (did you mean 'Köln'?)"),
    (MATRIX.replace(",Köln", ",Bern"), "line 1, column 3: there is no node 'Bern'"),
    (",X,Y,Z\nX,0,1,2\nY,3,0,4\nZ,5,6,0\n", "line 1, column 2: there is no node 'X'"),
    ("X,Y,Z\n" + BARE, "line 1, column 1: there is no node 'X'"),
    (",1,2\n1,0,5\n2,7,0\n", "line 1, column 2: there is no node '1'"),
    (LIST + "Oslo,Rome,2\n", "line 6, column 2: there is no node 'Rome'"),
    ("Rome,Bern,2\n" + ROWS, "line 1, column 1: there is no node 'Rome'"),
    ("Rome,Oslo,lots\n" + ROWS, "line 1, column 3: 'lots' is not a number"),
    (LIST + ",Oslo,2\n", "line 6, column 1: the name of a node is missing"),
    (MATRIX.replace("\nKöln", "\noslo"), "line 3, column 1: node 'Oslo' is listed twice"),
    (MATRIX.replace("1.5", "-1.5"), "line 2, column 3: '-1.5' is negative"),
    (MATRIX.replace("1.5", "NaN"), "line 2, column 3: 'NaN' is not a number"),
    (MATRIX.replace("1.5", "1e999"), "line 2, column 3: '1e999' is too large"),
    (MATRIX.replace("1.5", "#DIV/0!"), "line 2, column 3: '#DIV/0!' is not a number"),
    (BARE.replace("1.5", "oops"), "line 1, column 2: 'oops' is not a number"),
    (LIST.replace("1.5", "1,5"), "line 2, column 4: '5' lies beyond the last column"),
    (MATRIX.replace("1200", "1,200"), "line 2, column 5: '200' lies beyond the last column"),
    (ROWS.replace(".", ",").replace("3", "3,0").replace("1200", "1,200"), "line 1, column 4: there are two numbers"),
    (MATRIX.replace("Köln,3,0,0", "Köln,3,0"), "line 3: has 3 cells where 4 are expected"),
    (LIST + "Oslo,Köln", "line 6: has 2 cells where 3 are expected"),
    (LIST + "Os", "line 6: has 1 cell where 3 are expected"),
    ("0,1\n2,0\n", "the matrix has 2 rows and no labels, but the network has 3 nodes"),
    ("0,1,2,3\n" * 4, "the matrix has 4 rows and no labels, but the network has 3 nodes"),
    ("from;to;amount\nOslo;Köln;1.200\nKöln;Oslo;950\n", "line 2, column 3: '1.200' could be 1.2 or 1200"),
    ("from\tto\tamount\nOslo\tKöln\t1,200\n", "line 2, column 3: '1,200' could be 1.2 or 1200"),
    ("Oslo;Köln;0.5\nKöln;Oslo;0,5\nOslo;New York;1,250\n", "line 3, column 3: '1,250' could be 1.25 or 1250"),
    ("from,to,amount\nOslo,Köln,1 Gb/s\nKöln,Oslo,5 Mb/s\n", "line 3, column 3: '5 Mb/s' is in another unit"),
    ("from,to,2030,2031\nOslo,Köln,1,2\n", "line 1: the amount could be in column '2030' or '2031'"),
    ("from,to,km\nOslo,Köln,100\n", "line 1: there is no column for the amount"),
    ("from,to,amount\n", "line 1: there are no demands below the header"),
    (LIST.replace("Oslo,New", '"Oslo,New'), "line 3: a quotation mark is opened and not closed"),
    ("Dear all,\nplease find the traffic attached.\n", "there is no traffic here"),
    ("", "the file is empty"),
    ('graph [ node [ id 1 label "Oslo" ] ]', "this GML file holds no traffic"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=range(len(REFUSED)))
def test_a_doubtful_file_is_refused_with_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError) as error:
        read(content)
    assert "input.dat: " in str(error.value) and message in str(error.value)


def test_rows_of_a_bare_matrix_may_be_equal_or_all_dashes(read):
    assert read("1,1,1\n1,1,1\n1,1,1\n").traffic.total == 6
    assert read("- - -\n- - -\n2 3 -\n").traffic == {("New York", "Oslo"): 2, ("New York", "Köln"): 3}


def test_what_is_both_a_list_and_a_matrix_is_refused(read):
    with pytest.raises(InputError, match="could be a matrix or a list"):
        read("1,2,5\n2,3,6\n3,1,7\n", "123")


def test_a_name_that_fits_two_nodes_is_refused_unless_it_is_exact(read):
    assert read("from,to,amount\nab,AB,1\n", ("ab", "AB")).traffic == {("ab", "AB"): 1}
    with pytest.raises(InputError, match="'Ab' could be node 'ab' or 'AB'"):
        read("from,to,amount\nAb,AB,1\n", ("ab", "AB"))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (SAME["diagonal"], "Dropped 1 demand from a node to itself (the diagonal), 7 in all."),
        (SAME["repeats add up"], "Added 1 repeated demand"),
        (SAME["totals"], "Skipped the column of totals."),
        (SAME["title"], "Skipped 1 line above the table"),
        (BARE, "in the order of the nodes: Oslo, Köln and New York"),
        (MATRIX.rsplit("New York", 1)[0], "The matrix has no row for New York"),
        ("Oslo;Köln;1,250\n", "taken to be a comma: 1,250 is 1.25"),
        ('Oslo,Köln,"1,250"\n', "taken to be a point: 1,250 is 1250"),
        ("Oslo,Köln,1\nOslo,New York,2\n", "one direction only"),
    ],
)
def test_guesses_are_reported(read, content, note):
    assert note in " ".join(read(content).notes)


def test_a_clean_file_needs_no_notes(read):
    assert read(MATRIX).notes == read(LIST).notes == ()


@pytest.mark.parametrize(("names", "page"), [(("Łódź", "Poznań"), "cp1250"), (("Омск", "Тверь"), "cp1251")])
def test_the_names_of_the_nodes_settle_the_code_page(read, names, page):
    assert read(f"{names[0]};{names[1]};2\n".encode(page), names).traffic == {names: 2}


def test_workbook(read, workbook):
    rows = [["Forecast"], [], [None, None, *CITIES, "Sum"]]
    rows += [[None, a, *(AMOUNTS.get((i, j)) for j in range(3)), "=SUM(C4:E4)"] for i, a in enumerate(CITIES)]
    result = read(workbook(About=[["Made by hand"]], Forecast=rows))
    assert result.traffic == expected(CITIES)
    assert "Read the sheet 'Forecast', and not 'About'." in result.notes


def test_a_workbook_s_numbers_are_never_ambiguous_and_may_be_names(read, workbook):
    assert read(workbook(S=[["from", "to", "amount"], [7, 2.0, 1.234]]), ("07", "2")).traffic == {("07", "2"): 1.234}


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("=1+1", "the formula '=1+1' has no saved value"), (datetime.date(2031, 5, 1), "not a number"), (True, "not a")],
)
def test_a_workbook_s_cell_that_holds_no_number_is_named(read, workbook, cell, cause):
    good = [["from", "to", "amount"], ["Oslo", "Köln", 1]]
    with pytest.raises(InputError) as error:
        read(workbook(First=[*good, ["Köln", "Oslo", cell]], Second=good))
    assert "sheet 'First', cell C3: " in str(error.value) and cause in str(error.value)


def test_a_matrix_of_formulas_that_were_never_calculated(read, workbook):
    with pytest.raises(InputError, match="cell B2: the formula '=0' has no saved value"):
        read(workbook(S=[[None, "Oslo", "Köln"], ["Oslo", "=0", "=1"], ["Köln", "=2", "=0"]]))


def test_sndlib_demands(read):
    demand = "<demand id='d'><source>{}</source><target>{}</target><demandValue> {} </demandValue></demand>"
    demands = demand.format("oslo", "Köln", 2) + demand.format("oslo", "Köln", 3)
    text = f"<network><meta><unit>MBITPERSEC</unit></meta><demands>{demands}</demands></network>"
    assert read(text)[:2] == ({("Oslo", "Köln"): 5}, "Mb/s")
    with pytest.raises(InputError, match="there is no node 'Rome'"):
        read(text.replace("oslo", "Rome"))


def test_net2plan_demands_go_by_position_where_nodes_have_no_names(read):
    entry = '<demandEntry ingressNodeId="2" egressNodeId="0" offeredTrafficInErlangs="4"/>'
    assert read(f"<network><demandSet>{entry}</demandSet></network>").traffic == {("New York", "Oslo"): 4}


def test_clipboard():
    assert parse_traffic(MATRIX.replace(",", "\t").replace("\n", "\r\n"), network_of(CITIES)).traffic == expected(
        CITIES
    )
    with pytest.raises(InputError, match="holds no text"):
        parse_traffic(" \n", network_of(CITIES))


def test_a_capacity_is_chosen_only_where_nobody_has_chosen_one(read):
    imported, fresh = read(MATRIX), network_of(CITIES)
    assert with_traffic(fresh, imported, [], keep_capacity=True).settings.lightpath_capacity == 2000
    notes, own = [], replace(fresh, unit="Gb/s").with_settings(lightpath_capacity=100)
    kept = with_traffic(own, read("from,to,Mb/s\n" + ROWS), notes, keep_capacity=True)
    assert (kept.settings.lightpath_capacity, kept.unit) == (100, "Gb/s")
    assert "not converted" in notes[0] and "far more than" in notes[1]
