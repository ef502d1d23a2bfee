import re
import subprocess
import sys
from dataclasses import replace

import highspy
import pytest

from tests.builders import mesh, sample
from tests.engine.relaxing import solve_relaxation
from wdmgui import InputError, NoDesignError, solve
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.milp import solvers
from wdmgui.engine.milp.export import model_text
from wdmgui.engine.milp.textbook import estimated_rows, textbook_model
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search import exact_methods
from wdmgui.engine.search.incumbent import Note
from wdmgui.engine.search.proofs import ExactProofs
from wdmgui.network.edits import rename_node

TRIANGLE = mesh("AB BC CA", {"AB": 0.6, "BC": 0.1}, wavelengths=2)


def test_the_textbook_model_has_the_published_size():
    routes = CandidateRoutes(Instance(sample("four-medium", failures="fibre")))
    size = textbook_model(routes).size
    assert (size.binaries, size.rows) == (12 * (2 * 3 + 2 * 4 + 1), 5864)
    assert estimated_rows(routes) == pytest.approx(size.rows, rel=0.05)


def test_the_exported_textbook_model_has_rows_1_to_31():
    text = model_text(sample("four-low"), "textbook", "lp")
    assert {int(row) for row in re.findall(r"^r(\d\d)_", text, re.MULTILINE)} == set(range(1, 32))


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("model", ["textbook", "compact"])
def test_an_exported_model_solves_elsewhere_whatever_the_names(tmp_path, model, ending):
    network = rename_node(rename_node(TRIANGLE, "A", "<b>A&B</b> End \\ + 1"), "B", "東京")
    path = tmp_path / f"model.{ending}"
    path.write_text(text := model_text(network, model, ending), encoding="ascii")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    congestion = highs.getObjectiveValue()
    if model == "compact":
        congestion = float(re.search(r"congestion = (\S+) / throughput", text)[1]) / -congestion
    assert congestion == pytest.approx(0.3, rel=1e-4)


def test_the_textbook_model_keeps_both_paths_out_of_one_duct():
    network = mesh("AB AC CB AD DB", {"AB": 0.5}, wavelengths=1)
    links = [replace(link, risk_groups=("duct",) * (link.id in ("A-B", "A-C", "C-B"))) for link in network.links]
    network = replace(network, links=[*links, replace(links[1], id="spare", risk_groups=())])
    (lightpath,) = solve(network, method="textbook", solver="highs").lightpaths[:1]
    exposed = [
        any(network.link_by_id[link].risk_groups for link in p.links) for p in (lightpath.primary, lightpath.backup)
    ]
    assert not all(exposed)


def test_what_the_textbook_model_cannot_express_points_to_auto():
    with pytest.raises(InputError, match=r"no way round link C-D; use the method auto"):
        solve(mesh("AB BC CA CD"), method="textbook")
    with pytest.raises(NoDesignError, match=r"allows no overload.*at least 1.5.*auto"):
        solve(mesh("AB BC CA", {"AB": 3}), method="textbook")
    with pytest.raises(InputError, match=r"about [\d,]+ rows, and the limit is 1,000,000"):
        solve(sample("nsfnet", wavelengths=64), method="textbook")


def test_solving_works_after_the_caller_has_used_highs_with_other_threads():
    script = (
        "import highspy, wdmgui; own = highspy.Highs(); own.setOptionValue('threads', 3); own.addVariable(); own.run();"
        "assert wdmgui.solve(wdmgui.load(wdmgui.sample_path('four-low')).network).status == 'optimal'"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_the_size_of_the_model_is_reported():
    heard = []
    solve(TRIANGLE, method="milp", solver="highs", on_progress=heard.append)
    assert re.search(r"HiGHS, has \d+ binaries, \d+ continuous variables and \d+ rows", heard[-1].notes[0])


def test_highs_stands_in_where_cbc_cannot_start(monkeypatch):
    monkeypatch.setattr(solvers, "cbc_starts", lambda: False)
    sent = []
    exact_methods._run(sent.append, TRIANGLE, Options(method="milp"), Deadline(30))
    assert sent[0] == Note("CBC cannot start on this computer, so HiGHS was used.")
    assert any("solved with HiGHS" in note.text for note in sent if isinstance(note, Note))


def test_a_fractional_answer_is_no_solution_whatever_its_status(monkeypatch):
    model = textbook_model(CandidateRoutes(Instance(TRIANGLE)))
    relaxation = solve_relaxation(model, "highs")
    for chosen in model.b.values():
        chosen.varValue = 0.5
    monkeypatch.setattr(solvers, "_run_cbc", lambda *_: relaxation)
    assert relaxation.found
    assert not solvers.run_solver(model, "cbc", Deadline(30)).found


def test_auto_says_so_too_when_highs_stands_in(monkeypatch):
    monkeypatch.setattr(solvers, "cbc_starts", lambda: False)
    instance = Instance(TRIANGLE)
    proofs = ExactProofs(CandidateRoutes(instance), CountingBounds(instance, Deadline()), "cbc", Deadline(30))
    assert next(proofs.attempt(None, 0.0)) == Note("CBC cannot start on this computer, so HiGHS was used.")
