"""What the Model panel shows is the model that is solved: its counts, its formulas, and its rows with numbers."""

import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from tests.builders import mesh, random_mix, random_network, sample, solved
from wdmgui import InputError, NoDesignError
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath
from wdmgui.design.verifier import verify
from wdmgui.design.violations import pin_violations
from wdmgui.engine.milp import families
from wdmgui.engine.milp.compact import compact_model
from wdmgui.engine.milp.counts import count, growth
from wdmgui.engine.milp.families import COMPACT, FORMULATIONS, TEXTBOOK, textbook_row
from wdmgui.engine.milp.listing import listing
from wdmgui.engine.milp.preparing import prepared
from wdmgui.engine.milp.program import Program
from wdmgui.engine.milp.records import Subject
from wdmgui.engine.milp.textbook import textbook_model
from wdmgui.network.pins import Pin, PinnedPath

NETWORKS = [
    sample("four-low", objective="channels"),
    sample("lesson-bridge", objective="channels"),
    *map(random_mix, range(25)),
    *(random_network(seed, 4) for seed in range(40)),
    sample("lesson-duct"),
    sample("lesson-sharing"),
    mesh("AB BC CA", {"AB": 1, "BC": 1e-6}, wavelengths=1),
    mesh("AB BC CA CD DE", {"AB": 1, "AD": 0.05, "AE": 0.05}, wavelengths=2),
    replace(mesh("AB BC CA", {"AB": 0.6}, wavelengths=2, min_load=0.5), pinned=[Pin("A", "B")]),
]
LESSONS = {
    "textbook": ["lesson-sharing", "lesson-continuity", "lesson-duct"],
    "compact": ["lesson-sharing", "lesson-bridge", "lesson-node", "lesson-fewest", "lesson-parallel"],
}


def built(network, formulation):
    routes, counting = prepared(network)
    return textbook_model(routes, may_scale=False) if formulation == "textbook" else compact_model(routes, counting)


def all_rows(network, design, formulation):
    return [row for rows in listing(network, design, formulation, Subject()).rows.values() for row in rows]


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_counts_are_those_of_the_built_model(formulation, monkeypatch):
    made, seen, row = Counter(), set(), Program.row

    def counting_row(self, family, *rest):
        before = len(self.rows)
        row(self, family, *rest)
        made[family] += len(self.rows) - before

    monkeypatch.setattr(Program, "row", counting_row)
    for network in NETWORKS:
        made.clear()
        try:
            size = built(network, formulation).size
        except (InputError, NoDesignError):
            continue
        assert count(network, formulation) == (size, +made)
        seen |= set(+made)
    assert seen == set(FORMULATIONS[formulation].families)


def test_a_model_too_large_to_build_is_counted():
    counts = count(sample("nsfnet", wavelengths=64), "textbook")
    assert counts.size.rows > 2_000_000
    assert counts.rows[families.CONFINE] == 182 * len(sample("nsfnet").traffic)


def test_the_model_grows_with_nodes_and_in_step_with_wavelengths(monkeypatch):
    monkeypatch.setattr("wdmgui.engine.milp.counts._NODE_COUNTS", (4, 6))
    rows = {(each.varied, each.amount): each.size.rows for each in growth(sample("four-low"), "textbook")}
    assert rows["wavelengths", 16] - rows["wavelengths", 8] == 2 * (rows["wavelengths", 8] - rows["wavelengths", 4]) > 0
    assert rows["nodes", 6] > 2 * rows["nodes", 4]


@pytest.mark.parametrize(("formulation", "name"), [(key, name) for key, names in LESSONS.items() for name in names])
def test_a_verified_design_satisfies_every_row_as_its_formula_has_it(formulation, name):
    rows = all_rows(*solved(name), formulation)
    assert rows
    assert [row for row in rows if not row.holds] == []
    for row in rows:
        for side, written in zip((row.left, row.right), row.family.sides, strict=True):
            assert {term.letter for term in side.terms} <= set(written + "v" * (row.family == families.CHANNEL)), row


def test_the_rows_that_are_listed_are_the_rows_that_are_solved():
    network, design = solved("lesson-sharing")
    listed = Counter(
        (
            row.family.relation,
            row.right.constant,
            sum(len(s.terms) + s.zeros - s.implied for s in (row.left, row.right)),
        )
        for row in all_rows(network, design, "textbook")
    )
    relations = {-1: "≤", 0: "=", 1: "≥"}
    assert listed == Counter((relations[row.sense], -row.constant, len(row)) for row in built(network, "textbook").rows)


def by_hand(network, *lightpaths):
    """Each is (primary, its wavelength, backup, its wavelength), with routes as "ABC", and carries its own demand."""

    def path(nodes, k):
        hops = ({a, b} for a, b in pairwise(nodes))
        return OpticalPath(tuple(next(e.id for e in network.links if {e.a, e.b} == hop) for hop in hops), k)

    made = [Lightpath(i, p[0], p[-1], path(p, k), path(b, j)) for i, (p, k, b, j) in enumerate(lightpaths, 1)]
    flows = tuple(Flow(p.source, p.target, network.traffic[p.source, p.target], (p.id,)) for p in made)
    congestion = max(flow.amount for flow in flows)
    return Design(status="feasible", congestion=congestion, lower_bound=0, lightpaths=tuple(made), flows=flows)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_route_that_is_no_candidate_is_added_and_marked(formulation):
    network = mesh("AB AC AD BC BD CD", {"AB": 0.5}, wavelengths=1)
    verify(network, design := by_hand(network, ("AB", 1, "ACDB", 1)))
    found = listing(network, design, formulation, Subject(lightpaths=frozenset({1})))
    assert found.added_routes == 1
    assert [term.value for term in found.variables if term.letter == "y" and "*" in term.indexes] == [1]
    assert all(row.holds for row in all_rows(network, design, formulation))


@pytest.mark.parametrize(("formulation", "number"), [("textbook", "19"), ("compact", "C3")])
def test_unsafe_sharing_breaks_its_row_and_no_other(formulation, number):
    network = mesh("AB BC CD DA", {"AB": 0.5, "AC": 0.5}, wavelengths=3, transceivers=None)
    design = by_hand(network, ("AB", 1, "ADCB", 3), ("ABC", 2, "ADC", 3))
    broken = [row for row in all_rows(network, design, formulation) if not row.holds]
    assert {(row.family.number, row.left.value, row.place.failure.name) for row in broken} == {(number, 2, "A-B")}
    assert {row.place.channel for row in broken} == {(("D-A", "A"), 3), (("C-D", "D"), 3)}


def test_a_channel_has_a_row_19_for_each_cut_that_lights_a_backup_on_it():
    network, design = solved("lesson-sharing")
    found = listing(network, design, "textbook", Subject(channel=(("C-D", "C"), 1)))
    lit = [row for row in found.rows[families.SHARING] if row.left.value]
    assert {row.about for row in lit} == {"λ1 on C → D, cutting A-B", "λ1 on C → D, cutting E-F"}
    assert all(row.tight and row.place.lightpaths == {1, 2} for row in lit)
    assert {term.indexes for term in found.variables if term.letter == "γ"} == {"A→B", "E→F"}


def test_a_lightpath_and_a_node_have_their_own_rows():
    network, design = solved("lesson-sharing")
    of_lightpath = listing(network, design, "textbook", Subject(lightpaths=frozenset({1})))
    assert {family.number for family in of_lightpath.rows} >= set(map(str, range(1, 32)))
    assert all(1 in row.place.lightpaths for rows in of_lightpath.rows.values() for row in rows)
    of_node = listing(network, design, "textbook", Subject(node="A"))
    assert {family.number for family in of_node.rows} == {"21", "26", "29", "32"}


def test_overload_breaks_row_31_alone():
    network = mesh("AB BC CA", {"AB": 1.5}, wavelengths=1)
    rows = all_rows(network, by_hand(network, ("AB", 1, "ACB", 1)), "textbook")
    assert [row.family.number for row in rows if not row.holds] == ["31"]


def test_what_the_textbook_cannot_express_is_refused_with_the_reason():
    with pytest.raises(InputError, match="no way round link C-D"):
        count(sample("lesson-bridge"), "textbook")
    with pytest.raises(InputError, match="has no rows for node failures"):
        listing(*solved("lesson-node"), "textbook", Subject())


def pin(primary, k, backup=None, j=None):
    def path(nodes, wavelength):
        return PinnedPath(tuple("-".join(sorted(hop)) for hop in pairwise(nodes)), wavelength)

    return Pin(primary[0], primary[-1], primary=path(primary, k), backup=backup and path(backup, j))


@pytest.mark.parametrize(
    ("pins", "settings", "numbers"),
    [
        ([pin("AB", 1)], {}, {"2"}),
        ([pin("AB", 1, "AB", 2)], {}, {"5"}),
        ([pin("AB", 1), pin("ABC", 1)], {"protection": "none"}, {"15"}),
        ([pin("AB", 1, "ADCB", 3), pin("ABC", 2, "ADC", 3)], {}, {"19"}),
        ([pin("AB", 1, "ADCB", 3), pin("ABC", 2, "ADC", 3)], {"protection": "dedicated"}, {"15′"}),
        ([pin("AB", 1), pin("CB", 1)], {"protection": "none", "transceivers": 1}, {"20"}),
        ([pin("BA", 1), pin("BC", 1)], {"protection": "none", "transceivers": 1}, {"21"}),
        ([pin("AB", 1, "ADCB", 3), pin("ABC", 2, "ADC", 3)], {"transceivers": 1}, {"19", "26"}),
    ],
)
def test_a_rule_broken_by_hand_names_its_row(pins, settings, numbers):
    network = mesh("AB BC CD AD", wavelengths=3, **{"transceivers": None} | settings)
    violations = pin_violations(replace(network, pinned=pins), finished=True)
    assert {textbook_row(each, dict(enumerate(pins, 1))).number for each in violations} == numbers


def test_the_formulas_use_only_the_variables_that_are_explained():
    for formulation, constants in ((TEXTBOOK, "RTDtεuisd"), (COMPACT, "TDtεSPjn")):
        letters = {c for family in formulation.families for c in re.findall(r"[^\W\dΣ]", "".join(family.sides))}
        assert letters - set(constants) == {symbol.letter for symbol in formulation.symbols}


def test_what_the_window_imports_loads_no_solver():
    script = "import sys, wdmgui.engine.model_worker; sys.exit(bool({'pulp', 'highspy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
