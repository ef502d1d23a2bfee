from dataclasses import replace

from tests.ladder import ladder
from wdmgui.design.model import Project
from wdmgui.gui.model import document as module
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import Run
from wdmgui.network import edits


def test_fewer_wavelengths_keep_the_design_on_screen_and_not_a_newer_run_s(qapp):
    network, design = ladder()
    document = Document(Project(network.with_settings(wavelengths=32), design))
    document.adopt(Run(2, network, replace(design, lightpaths=design.lightpaths[::-1])))
    for count in (20, 1, 20):
        document.edit("Change", network.with_settings(wavelengths=count))
        assert document.design == (design if count == 20 else None)
    assert document.inherited and not document.needs_solving and not document.out_of_date


def test_an_inherited_design_follows_a_renaming_and_is_not_verified_again_for_a_drag(qapp, monkeypatch):
    document = Document(ladder())
    document.edit("Rename", edits.rename_node(document.network, "A", "Z"))
    document.edit("Link", edits.add_link(document.network, "Z", "F"))
    solved = document.solved
    assert solved.design.lightpaths[0].source == "Z" and document.needs_solving
    monkeypatch.delattr(module, "kept")
    document.edit("Move", edits.move_nodes(document.network, {"Z": (7, 7)}))
    assert document.solved is solved


def test_edits_by_hand_do_not_push_out_the_solvers_run(qapp):
    network, design = ladder()
    document = Document(Project(network, design))
    (solve,) = document.runs
    for count in range(3, 48):
        document.edit("Change", network.with_settings(wavelengths=count), design=design)
    assert (document.runs[0], len(document.runs)) == (solve, 41)
