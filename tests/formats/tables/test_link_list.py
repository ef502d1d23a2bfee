import io
import zipfile

import pytest

ROWS = "Oslo,Köln,1200.5\nKöln,New York,80\nNew York,Oslo,7\n"
LIST = "from,to,km\n" + ROWS
LINKS = [("Oslo", "Köln", 1200.5), ("Köln", "New York", 80), ("New York", "Oslo", 7)]

SAME = {
    "clean": LIST,
    "no header": ROWS,
    "unknown header": "från,till,längd\n" + ROWS,
    "other headings": "Node A,Node B,Length (km)\n" + ROWS,
    "a and z": "A-End,Z-End,distance_km\n" + ROWS,
    "metres": "source,target,length [m]\nOslo,Köln,1200500\nKöln,New York,80000\nNew York,Oslo,7000\n",
    "units in cells": "from,to,length\n" + ROWS.replace("\n", " km\n"),
    "reversed columns": "".join(",".join(line.split(",")[::-1]) + "\n" for line in LIST.splitlines()),
    "title and total": "Our links\nDate,2031-05-01\n\n" + LIST + ",,\nTotal,,1287.5\n",
    "title and no header": "Our links\n" + ROWS,
    "semicolons": LIST.replace(",", ";").replace("1200.5", "1.200,5"),
    "aligned with spaces": LIST.replace(",", "    "),
    "case and spaces": LIST.replace("\nKöln", "\n KÖLN ").replace(",Oslo", ",oslo"),
    "both directions": LIST + "Köln,Oslo,1200.5\nNew York,Köln,80\nOslo,New York,7\n",
    "header repeated": LIST.replace("80\n", "80\nfrom,to,km\n"),
    "utf-16": LIST.replace(",", "\t").encode("utf-16"),
    "code page": LIST.encode("cp1252"),
}


def links(network):
    return [(link.a, link.b, link.km) for link in network.links]


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_lists_as_people_save_them(opened, content):
    network, _ = opened(content)
    assert links(network) == LINKS and len(network.nodes) == 3


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("A,B\nB,C\nC,A\n", 3),
        ("a,b\nX,Y\nY,Z\n", 2),
        ("Node 1,Node 2\nNode 2,Node 3\n", 2),
        ("X,Y\nY,A\nA,B\n", 3),
        ("A,B,5\nC,D,6\n", 2),
        ("1 2\n2 3\n3 1\n", 3),
        ("1,2,10\n2,3,20\n3,1,30\n", 3),
        ("1,2,3\n2,3,1\n3,1,2\n", 3),
        ("from,to\nTotal,Oslo\n", 1),
    ],
)
def test_a_first_link_is_not_taken_for_a_header(opened, text, count):
    assert len(opened(text)[0].links) == count


def test_ids_and_risk_groups(opened):
    network, notes = opened("id,from,to,risk groups,owner\nnorth,X,Y,duct; bridge,us\nsouth,X,Y,duct;tunnel,us\n")
    assert {k.id: k.risk_groups for k in network.links} == {"north": ("duct", "bridge"), "south": ("duct", "tunnel")}
    assert "Ignored the column 'owner'" in notes


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Zürich,Málaga\nMálaga,Århus", "cp1252"),
        ("Łódź,Gdańsk\nGdańsk,Kraków", "cp1250"),
        ("İzmir,Muğla\nMuğla,Eskişehir", "cp1254"),
        ("Москва,Тверь\nТверь,Омск", "cp1251"),
        ("Αθήνα,Πάτρα\nΠάτρα,Βόλος", "cp1253"),
        ("東京,大阪\n大阪,名古屋", "cp932"),
    ],
)
def test_code_pages_are_guessed_and_the_guess_is_shown(opened, names, page):
    network, notes = opened(f"from,to\n{names}\n".encode(page))
    assert set(network.node_by_id) == set(names.replace("\n", ",").split(",")) and page in notes


def test_a_workbook_with_nodes_and_traffic(opened, workbook):
    network, _ = opened(
        workbook(
            Readme=[["Made by hand"]],
            Cables=[["From", "To"], ["Bern", "Chur"]],
            Nodes=[["Name", "Lat", "Lon"], ["Chur", 46.85, 9.53], ["Bern", 46.95, 7.45], ["Sion", None, None]],
            Traffic=[["From", "To", "Gb/s"], ["bern", "Sion", 4]],
        )
    )
    assert links(network) == [("Bern", "Chur", pytest.approx(158, abs=2))]
    assert (network.traffic, network.unit) == ({("Bern", "Sion"): 4}, "Gb/s")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LIST + "Oslo,,3\n", "line 5, column 2: the name of a node is missing"),
        (LIST + "#REF!,Oslo,3\n", "line 5, column 1: the name of a node is missing"),
        (LIST.replace("80", "far"), "line 3, column 3: 'far' is not a number"),
        (LIST.replace("80", "80,5"), "line 3, column 4: '5' lies beyond the last column"),
        ("from to km\nOslo Köln 5\nKöln New York 80\n", "line 3, column 4: '80' lies beyond the last column"),
        ("from,to,km\n", "there are no links below the header"),
        ("from,to,amount\n" + ROWS, "this looks like traffic"),
        (",X,Y\nX,0,1\nY,2,0\n", "this looks like traffic"),
        ("From,A,B,C\nA,0,1,2\nB,2,0,3\nC,1,1,0\n", "this looks like traffic"),
        ("0 1 2\n4 0 3\n5 6 0\n", "this looks like traffic"),
        ("Dear all,\nthe network is attached.\nBest wishes\n", "this is no network"),
        ("hello world\n", "this is no network"),
        ("from,to\n" + "".join(f"n{i},n{i + 1}\n" for i in range(2000)), "line 2001, column 2: too many nodes"),
        (LIST.encode() + b"Z\xfcrich,Oslo,1\n", "line 5: the character after 'Z' is not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "save it as .xlsx"),
        (b"PK\x03\x04 and no more", "damaged or cut short"),
        (" \r\n", "the file is empty"),
    ],
    ids=range(18),
)
def test_refusals(refusal, content, message):
    assert message in refusal(content)


def test_a_long_list_with_too_many_nodes_is_refused_before_its_end_is_read(refusal):
    text = "from,to\n" + "".join(f"{'n' * 50}{i},n\n" for i in range(45_000)) + 'X,"never closed\n\n\n\n'
    assert "too many nodes" in refusal(text)


def repacked(content, change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 12_000_000, "the workbook unpacks to 11 MB"),
        (lambda xml: b'<!DOCTYPE w [<!ENTITY a "a">]>' + xml, "XML entities are not allowed"),
        (lambda xml: xml[:-40], "damaged or cut short"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="2000000000"'), "too many cells"),
    ],
)
def test_hostile_workbooks(refusal, workbook, change, message):
    assert message in refusal(repacked(workbook(S=[["from", "to"], ["X", "Y"]]), change))
