import csv
import io
import random
from dataclasses import replace
from html.parser import HTMLParser

import networkx as nx
import openpyxl
import pytest

from tests.builders import mesh, random_network, solved
from tests.formats.exporting import exported
from wdmgui.design.carry_over import carry_over
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.formats.exports.report import report_html
from wdmgui.formats.traffic_file import read_traffic
from wdmgui.network.checks import InputError
from wdmgui.network.edits import rename_node
from wdmgui.network.model import Network, Node

AWKWARD = ["<b>A&B</b>", "=1+1", "東京", "'=x", "+44", "-", "@home", "a;b", "c,d", 'the "hub"', "Total", "From", "To"]
AWKWARD += ["# 1", "#2", "1", "2", "1.5", "1,5", "007", "e|f", "graph [", "TRUE", "x", "A", "a", "{", "km", "0"]


@pytest.fixture(scope="module")
def project():
    network, design = solved("four-medium")
    renamed = replace(network, name="<i>Ours</i>")
    for old, new in zip(network.node_by_id, AWKWARD[:3], strict=False):
        renamed = rename_node(renamed, old, new)
    return Project(renamed, carry_over(design, network, renamed))


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize(("ending", "cases"), [("csv", 300), ("xlsx", 30)])
def test_exported_traffic_imports_again_unchanged(written, ending, cases):
    for seed in range(cases):
        rng = random.Random(seed)
        names = rng.sample(AWKWARD, rng.randint(2, 6))
        amounts = [0, 1, 2, 1.125, 1234, 1e-7, 1.2e10, rng.random()]
        traffic = {(a, b): rng.choice(amounts) for a in names for b in names if a != b}
        network = Network([Node(name) for name in names], (), traffic, unit=rng.choice(["", "Gb/s"]))
        imported = read_traffic(written(exported(Project(network), ending)), network)
        assert (imported.traffic, imported.unit) == (network.traffic, network.unit), names


def test_lightpaths_and_flows_in_csv(project):
    design = project.design
    lightpaths, flows = rows_of(exported(project, "csv")), rows_of(exported(project, "csv", table="flows"))
    assert [(int(row["Backup wavelength"]), float(row["Load"])) for row in lightpaths] == [
        (p.backup.wavelength, design.loads[p.id]) for p in design.lightpaths
    ]
    assert sum(float(row["Amount"]) for row in flows) == pytest.approx(project.network.traffic.total)
    cells = [cell for row in lightpaths + flows for cell in row.values()]
    assert "'=1+1" in cells and not any(cell.startswith("=") for cell in cells)


def test_a_workbook_holds_every_table_and_no_formula(project):
    book = openpyxl.load_workbook(io.BytesIO(exported(project, "xlsx")))
    assert book.sheetnames == [
        "Lightpaths",
        "Flows",
        "Traffic",
        "Failures",
        "Cross-Connects",
        "Schemes",
        "Availability",
        "Nodes",
        "Links",
        "Summary",
        "Settings",
    ]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"} and "=1+1" in [cell.value for cell in cells]


def test_a_workbook_opens_again_as_the_network(project, opened):
    network, _ = opened(exported(project, "xlsx"))
    assert (network.links, network.traffic) == (project.network.links, project.network.traffic)


@pytest.mark.parametrize("seed", range(5))
def test_the_physical_topology_opens_again(opened, seed):
    original = rename_node(random_network(seed), "n0", "<b>A&B</b>")
    network, _ = opened(exported(Project(original), "graphml", view="physical"))

    def essence(n):
        return [(x.id, x.x, x.y) for x in n.nodes], {k.id: ({k.a, k.b}, k.km, k.risk_groups) for k in n.links}

    assert essence(network) == essence(original)


def test_the_logical_topology_has_an_edge_for_each_lightpath(project):
    graph = nx.parse_graphml(exported(project, "graphml", view="logical"))
    assert {(a, b): load for a, b, load in graph.edges(data="load")} == {
        (p.source, p.target): project.design.loads[p.id] for p in project.design.lightpaths
    }


def test_what_needs_a_design_says_to_solve_first(project):
    with pytest.raises(InputError, match="solve the network first"):
        exported(Project(project.network), "csv", table="flows")
    with pytest.raises(InputError, match="solve the network first"):
        exported(Project(project.network), "graphml", view="logical")


class Page(HTMLParser):
    def __init__(self, project):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(report_html(project, {"physical": b"<svg/>"}, ["#000000"], (), on_paper=False))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def cells(self, *kinds):
        return sum(tag == "td" and values.get("class", "").split(" ")[0] in kinds for tag, values in self.tags)


def test_the_report_shows_the_design_keeps_names_as_text_and_needs_nothing_else(project):
    page, use = Page(project), ChannelUse(*project)
    assert {"<i>Ours</i>", "<b>A&B</b>", "=1+1", "東京"} <= set(page.texts)
    assert (page.cells("primary"), page.cells("backup")) == (use.working_channels, use.spare_channels)
    assert page.texts.count("nothing lost") == len(project.network.links)
    addresses = [values[key] for _, values in page.tags for key in ("src", "href") if key in values]
    assert addresses and all(address.startswith(("#", "data:")) for address in addresses)


def test_the_report_tells_what_a_bridge_loses():
    network = mesh("AB BC CA CD")
    assert "6 demands hit" in Page(Project(network, solve(network, time_limit=2))).texts


@pytest.mark.parametrize("network", [Network(), mesh("AB", 0)])
def test_a_report_of_next_to_nothing(network):
    assert "There is no traffic." in Page(Project(network)).texts
    assert "There is no traffic." in Page(Project(network, solve(network, time_limit=1))).texts


def test_the_report_names_the_kind_of_failure():
    page = report_html(solved("four-medium"), {}, ["#000000"], (), on_paper=False)
    assert "What each single link failure does" in page and "Node failures are not covered" in page


def test_the_report_has_the_lengths_the_studies_the_runs_and_the_charts():
    network, design = solved("lesson-schemes")
    estimated = replace(network, links=[replace(link, km_is_estimate=True) for link in network.links])
    runs = [solved("lesson-schemes", protection="none"), solved("lesson-schemes")]
    page = report_html(Project(estimated, design), {"A sweep": b"<svg/>"}, ["#000000"], runs, on_paper=False)
    for words in ("≈ 100", "Switch ports", "0.24 minutes a year", ">Runs<", ">A sweep<"):
        assert words in page
