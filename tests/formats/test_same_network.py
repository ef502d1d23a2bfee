"""One network with a bridge, in each shape that researchers keep: all must give the same links and lengths."""

import io
import json
import re
import zipfile

import networkx as nx
import openpyxl
import pytest
import xlwt

LINKS = [(1, 2, 120), (1, 4, 95), (2, 3, 80), (3, 4, 140), (2, 4, 60), (4, 5, 45)]
BOTH_WAYS = LINKS + [(b, a, km) for a, b, km in LINKS]
KM = {(a, b): km for a, b, km in BOTH_WAYS}
NODES = range(1, 6)
NAMES = dict(zip(NODES, ["Aa", "Bb", "Cc", "Dd", "Ee"], strict=True))


def lines(form, links=LINKS):
    return "".join(form.format(*link) + "\n" for link in links)


def matrix(form="{row}", none=0, diagonal=0, gap=" ", keep=lambda a, b: True, cut=lambda a: 5):
    def row(a):
        return gap.join(str(diagonal if a == b else KM.get((a, b), none) if keep(a, b) else 0) for b in NODES[: cut(a)])

    return "".join(form.format(row=row(a), number=a, name=NAMES[a]) + "\n" for a in NODES)


def graph(key="length"):
    made = nx.Graph()
    made.add_weighted_edges_from(LINKS, key)
    return made


def records(*keys, links=LINKS):
    return [dict(zip(keys, link, strict=True)) for link in links]


SAME = {
    "a reverse is missing": lines("{}\t{}\t{}", BOTH_WAYS[:-1]),
    "one reverse too many": lines("{} {} {}", BOTH_WAYS[:7]),
    "numpy.savetxt": lines("{:.18e} {:.18e} {:.18e}"),
    "counts on a line": "5 6\n" + lines("{} {} {}"),
    "counts on two lines": "# a ring\n5\n6\n" + lines("{} {} {}"),
    "counts in words": "5 nodes\n6 links\n" + lines("{} {} {}"),
    "counts under a heading": "nodes links\n5 6\n" + lines("{} {} {}"),
    "counts and wavelengths": "5 6 16\n" + lines("{} {} {}"),
    "counts and lines of nodes": "5 6\n" + "".join(f"{n} {n}0 7\n" for n in NODES) + lines("{} {} {}"),
    "weight": "source,target,weight\n" + lines("{},{},{}"),
    "a link commented out": "from,to,km\n# 1,5,9\n" + lines("{},{},{}"),
    "bare matrix": matrix(gap=","),
    "matrix after a count": "5\n" + matrix(),
    "matrix after two counts": "5 6\n" + matrix(),
    "matrix and then traffic": "5\n" + matrix() + "\n" + matrix(none=7),
    "matrix under a title": "Distances between sites\n" + matrix(),
    "NumPy's zeros": "".join(" ".join(f"{KM.get((a, b), 0):.18e}" for b in NODES) + "\n" for a in NODES),
    "inf": matrix(none="INF"),
    "minus one": matrix(none=-1),
    "nines": matrix(none=9999),
    "nines on the diagonal": matrix(none=9999, diagonal=9999),
    "blanks": matrix(none="", diagonal="", gap=";"),
    "upper triangle": matrix(keep=lambda a, b: a < b),
    "lower triangle": matrix(cut=lambda a: a),
    "numbered labels": ",1,2,3,4,5\n" + matrix("{number},{row}", gap=","),
    "numbered labels, no corner": "1 2 3 4 5\n" + matrix("{number} {row}"),
    "labels": "km,Aa,Bb,Cc,Dd,Ee\n" + matrix("{name},{row}", gap=","),
    "labels, totals and remarks": ",Aa,Bb,Cc,Dd,Ee,Total,Remark\n,km,km,km,km,km\n"
    + matrix("{name},{row},7,fine", gap=",")
    + "Total,1,2,3,4,5\n",
    "labels on top": "Aa,Bb,Cc,Dd,Ee\n" + matrix(gap=","),
    "labels at the side": matrix("{name} {row}"),
    "labels on the right": matrix("{row} {name}"),
    "labels on top and right": "Aa,Bb,Cc,Dd,Ee,\n" + matrix("{row},{name}", gap=","),
    "matrix in JSON": json.dumps([[KM.get((a, b), 0) for b in NODES] for a in NODES]),
    "node-link": json.dumps(nx.node_link_data(graph(), edges="links")),
    "node-link with weights": json.dumps(nx.node_link_data(graph("weight"), edges="edges")),
    "adjacency data": json.dumps(nx.adjacency_data(graph())),
    "cytoscape": json.dumps(nx.cytoscape_data(graph())),
    "src and dst": json.dumps({"net": {"links": records("src", "dst", "lengthKm", links=BOTH_WAYS)}}),
    "links as lists": json.dumps({"nodes": list(NODES), "edges": LINKS}),
    "D3": json.dumps(
        {
            "nodes": [{"name": name} for name in NAMES.values()],
            "links": records("source", "target", "km", links=[(a - 1, b - 1, km) for a, b, km in LINKS]),
        }
    ),
    "XML": "<sim><links>" + lines('<link source="{}" destination="{}" weight="{}"/>', BOTH_WAYS) + "</links></sim>",
    "XML with children": "<network>"
    + "".join(f'<node id="{n}"/>' for n in NODES)
    + lines('<link><from node="{}"/><to>{}</to><length>{}</length></link>')
    + "</network>",
    "GEXF": "\n".join(nx.generate_gexf(graph("weight"))),
    "GML with weights": "\n".join(nx.generate_gml(graph("weight"))),
    "GEXF with attributes by number": "\n".join(nx.generate_gexf(graph())),
    "length under size": json.dumps({"links": records("source", "destination", "size", links=BOTH_WAYS)}),
    "unit in a field": json.dumps(
        {"links": [{"from": a, "to": b, "length": 1000 * km, "length_units": "m"} for a, b, km in LINKS]}
    ),
    "unit in a column": "from,to,distance,unit\n1,2,120,km\n" + lines("{},{},{}000,metres", LINKS[1:]),
    "ends in brackets": "Link code,City (A),City (B),Latitude (A),km\n" + lines("L{0}{1},{0},{1},7,{2}"),
    "four columns, no id": "Od,Do,Délka,Kanály\n" + lines("{},{},{},40"),
    "neighbours with lengths": json.dumps(nx.to_dict_of_dicts(graph())),
    "nodes with neighbours": json.dumps(
        [{"id": n, "neighbors": [{"id": b, "km": km} for a, b, km in BOTH_WAYS if a == n]} for n in NODES]
    ),
    "Pajek after a partition": "*Partition p\n*Vertices 5\n1\n1\n2\n2\n2\n*Network n\n*Vertices 5\n*Arcs\n*Edges\n"
    + lines("{} {} {}"),
    "strict dot": 'strict /* c */ graph "a \\"b\\"" { 2 -- 1;' + lines("{} -- {} [km={}];") + "}",
    "edge list": "\n".join(nx.generate_edgelist(graph())),
    "Pajek": "\n".join(nx.generate_pajek(graph("weight"))),
    "Pajek matrix": "*Vertices 5\n*Matrix\n" + matrix(),
    "dot": "/* c */ graph { graph [x=1]; rankdir=LR\n" + lines('{} -- "{}":n [label="{} km"]') + "1--5 [style=invis]}",
    "dot with arcs": "digraph G { subgraph s {" + lines("{}->{} [weight={}];", BOTH_WAYS) + "}}",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_each_shape_gives_the_same_network(opened, content):
    network, _ = opened(content)
    number = {str(n): n for n in NODES} | {name: n for n, name in NAMES.items()}
    found = [(*sorted((number[link.a], number[link.b])), link.km) for link in network.links]
    assert sorted(found) == sorted(LINKS) and len(network.nodes) == 5


@pytest.mark.parametrize(
    "content",
    [
        "0 1 1\n1 0 1\n1 1 0\n",
        "3\n0 1 1\n1 0 1\n1 1 0\n",
        "A,B,C\n0,1,1\n1,0,1\n1,1,0\n",
        "3 3\n1 2\n2 3\n3 1\n",
        "graph { a -- {b c}; b -- c [weight=1] }",
    ],
)
def test_a_triangle_with_no_lengths(opened, content):
    network, _ = opened(content)
    assert len(network.nodes) == 3 and [link.km for link in network.links] == [None] * 3


def test_a_name_may_begin_with_a_hash(opened):
    network, _ = opened("from,to,km\nX,#Y,1\n#Y,Z,2\nZ,X,3\n#W,Z,4\n#X,Z,5\n")
    assert list(network.link_by_id) == ["X-#Y", "#Y-Z", "Z-X", "#W-Z"]


def test_near_twins_are_pointed_out(opened):
    _, notes = opened("from,to\nBrisk,Corvo\nBrisk.,Corvo\nCrovo,Brisk\nSite A,Site B\n")
    assert "'Brisk' beside 'Brisk.'" in notes and "'Corvo' beside 'Crovo'" in notes and "Site" not in notes


def test_merged_cells_count_in_every_row(opened):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (["from", "to", "srlg"], ["P", "Q", "duct"], ["Q", "R"], ["R", "P", "pass"], [None, None, "dam"]):
        book.active.append(row)
    for cells in ("C2:C3", "A4:A5", "B4:B5"):
        book.active.merge_cells(cells)
    book.save(buffer)
    assert [link.risk_groups for link in opened(buffer.getvalue())[0].links] == [("duct",), ("duct",), ("pass", "dam")]


def test_gnpy_s_workbook_as_xls(opened):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    nodes = [["City", "Type"], ["P", "ROADM"], ["Hut", "ILA"], ["Q", "ROADM"]]
    links = [["", "", "east", "west"], ["Node A", "Node Z", "Distance (km)", "Distance (km)"]]
    for title, rows in (("Nodes", nodes), ("Links", [*links, ["P", "Hut", 40], ["Hut", "Q", 50, 52.5]])):
        sheet = book.add_sheet(title)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(buffer)
    assert [(link.a, link.b, link.km) for link in opened(buffer.getvalue())[0].links] == [("P", "Q", 92.5)]


def test_hexadecimal_floats(opened):
    nodes = "".join(
        f'<node id="{n}"><data key="pos">{x.hex()}, {y.hex()}</data></node>'
        for n, (x, y) in enumerate([(200.5, 100.5), (300.5, 100.5), (300.5, 200.5)])
    )
    edge = '<edge source="0" target="1"><data key="length">0x1.9p+6</data></edge>'
    network, _ = opened(f"<graphml><graph>{nodes}{edge}</graph></graphml>")
    assert [(n.x, n.y) for n in network.nodes] == [(0, 1000), (1000, 1000), (1000, 0)] and network.links[0].km == 100


def test_net2plan_s_anycast_nodes_are_no_nodes(opened):
    nodes = "".join(f'<node id="{n}" name="{name}"/>' for n, name in enumerate(["ANYCASTORIGIN,", "P", "Q"]))
    links = lines('<link id="{}" originNodeId="{}" destinationNodeId="{}"/>', [(7, 0, 1), (8, 0, 2), (9, 1, 2)])
    network, _ = opened(f"<network>{nodes}<layer>{links}</layer></network>")
    assert (list(network.node_by_id), list(network.link_by_id)) == (["P", "Q"], ["P-Q"])


def test_a_ring_of_four_columns_has_no_id(opened):
    network, _ = opened("P,Q,10,40\nQ,R,20,40\nR,S,30,40\nS,P,40,40\n")
    assert {link.id: link.km for link in network.links} == {"P-Q": 10, "Q-R": 20, "R-S": 30, "S-P": 40}


def test_gnpy_s_lines_are_cables_and_its_blanks_have_defaults(opened, workbook):
    nodes = [["City", "Type"], ["P", "ROADM"], ["Q", "ROADM"], ["North", "ILA"], ["South", None]]
    lines = [["P", "North", 40], ["North", "Q", 40], ["Q", "South", None], ["South", "P", 10]]
    network, _ = opened(workbook(Nodes=nodes, Links=[["Node A", "Node Z", "Distance (km)"], *lines]))
    assert [link.km for link in network.links] == [80, 90] and len(network.nodes) == 2


def test_a_workbook_that_only_resembles_gnpy_s_gets_none_of_its_defaults(opened, workbook):
    nodes = [["City", "Type"], ["P", "ROADM"], ["Q", None], ["R", None]]
    network, _ = opened(workbook(Nodes=nodes, Links=[["From", "To"], ["P", "Q"], ["Q", "R"], ["R", "P"]]))
    assert len(network.nodes) == 3 and [link.km for link in network.links] == [None] * 3


def test_pajek_s_edges_are_never_the_reverse_of_another(opened):
    assert len(opened("*Vertices 3\n*Edges\n1 2\n2 1\n*Arcs\n2 3\n3 2\n")[0].links) == 3


def test_dot_s_names_may_be_in_any_script_or_hold_entities(opened):
    network, _ = opened('graph { "M&uuml;nster" -- काठमाडौं; Val’d -- Münster }')
    assert list(network.node_by_id) == ["Münster", "काठमाडौं", "Val’d"]


def test_a_number_that_might_be_the_length_is_pointed_out(opened):
    _, notes = opened(json.dumps({"links": records("source", "target", "metric")}))
    assert "Ignored the links' numbers under 'metric'" in notes


def test_sndlib_s_routing_unit_multiplies_the_demand(opened):
    network, _ = opened("NODES (\n P\n Q\n)\nDEMANDS (\n D ( P Q ) 10 3 UNLIMITED\n)\n")
    assert network.traffic == {("P", "Q"): 30}


@pytest.mark.parametrize(
    "document",
    [
        {"demands": [{"source": "P", "target": "Q", "gbps": 4}, {"source": "Q", "target": "P", "gbps": 1}]},
        [{"from": "P", "to": "Q", "amount": 4}, {"from": "Q", "to": "P", "amount": 1}],
        {"P": {"Q": 4}, "Q": {"P": 1}},
    ],
)
def test_json_with_demands_only(opened, document):
    assert opened(json.dumps(document))[0].traffic == {("P", "Q"): 4, ("Q", "P"): 1}


def test_a_strict_workbook(opened, workbook):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(S=[["from", "to"], ["P", "Q"]]))) as usual:
        parts = {name: usual.read(name) for name in usual.namelist()}
    with zipfile.ZipFile(buffer, "w") as strict:
        for name, xml in parts.items():
            usual_names = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
            strict.writestr(name, re.sub(usual_names, rb"purl.oclc.org/ooxml/\1", xml))
    assert list(opened(buffer.getvalue())[0].link_by_id) == ["P-Q"]


def test_populations_come_from_a_sheet_of_nodes_or_an_attribute(opened, workbook):
    sheets = workbook(Nodes=[["Name", "Population"], ["P", "1 200"], ["Q", None]], Links=[["from", "to"], ["P", "Q"]])
    gml = 'graph [ node [ id 1 Population 1200 ] node [ id 2 population "many" ] ]'
    document = json.dumps({"nodes": [{"id": 1, "population": 1200}, {"id": 2}], "links": [{"src": 1, "dst": 2}]})
    for content in (sheets, gml, document):
        assert [node.population for node in opened(content)[0].nodes] == [1200, None]


def test_demands_in_json(opened):
    document = nx.node_link_data(graph(), edges="edges") | {"graph": {"demands": {"1": {"5": 30}}}}
    assert opened(json.dumps(document))[0].traffic == {("1", "5"): 30}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 3 2\ne 1 2\ne 2 3\n", "seems to be a graph in the DIMACS format"),
        ("name,lat,lon\nOslo,59.9,10.7\nBern,46.9,7.4\n", "seems to be a list of nodes"),
        ('{"type": "FeatureCollection", "features": []}', "seems to be GeoJSON"),
        (b"\x80\x04\x95\0\0", "seems to be a Python pickle"),
        (",P,Q,R\nP,0,1,2\nQ,1,0,3\nS,2,3,0\n", "line 4, column 1: no column of the matrix is named 'S'"),
        ("graph {\n a -- b\n", "cut short"),
        ("graph " + "{" * 70, "nested more than 64"),
        ("*Vertices 999999999\n", "too many nodes"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the link ends at '3'"),
        ('{"nodes": [{"id": 1}], "links": [{"src": 1, "dst": 2}]}', "links, entry 1: the edge ends at '2'"),
        ('*Vertices 2\n1 "P"\n1 "Q"\n', "line 3: vertex 1 is listed twice"),
        ("o,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n", "line 1, column 1: 'o' is not a number"),
        ("from,to,length,length unit\nP,Q,3,furlongs\n", "line 2, column 4: the unit of a length must be"),
    ],
    ids=range(13),
)
def test_refusals_say_what_and_where(refusal, content, message):
    assert message in refusal(content)
