"""Drawing and changing lightpaths, and notes, with the mouse and the keys."""

from dataclasses import replace

from tests.builders import sample, solved
from tests.by_hand.drawn import pinned
from tests.canvas_driver import CTRL, Canvas, Key
from tests.ladder import ladder
from wdmgui.design.verifier import verify
from wdmgui.design.wording import nodes_along
from wdmgui.gui.canvas.editor import ToolKind
from wdmgui.gui.model.scope import only
from wdmgui.gui.scenes.pictures import render
from wdmgui.gui.widgets.error_bubble import ErrorBubble
from wdmgui.network import edits
from wdmgui.network.model import Note


def routes(canvas):
    """Each pin as "ABC1 ADC2"."""
    return [
        " ".join("".join(nodes_along(canvas.network, p.source, x.links)) + str(x.wavelength) for x in p.paths.values())
        for p in canvas.network.pinned
    ]


def chip(canvas, role, k):
    return next(s for s in canvas.area.legend.shapes() if s.kind == "chip" and s.about.arguments == (role, k))


def plain(name):
    return replace(sample(name), exercise=None)


def test_the_backup_is_guided_and_the_whole_lightpath_is_one_undo_step(qtbot):
    canvas = Canvas(qtbot, sample("exercise-6-duct"))
    canvas.lay("SATT")
    assert {line.about for line in canvas.drawn("usable")} == {"B-T", "S-C", "C-D", "D-T"}
    canvas.click("B")
    assert "can fail together" in canvas.area.banner.caption.detail
    canvas.press("z", CTRL)
    canvas.pick(chip(canvas, "backup", 2))
    canvas.lay("CDT")
    assert (routes(canvas), canvas.steps) == (["SAT1 SCDT2"], ["Draw S → T"])
    canvas.pick(chip(canvas, "primary", 2))
    assert routes(canvas) == ["SAT2 SCDT2"]


def test_a_free_wavelength_is_chosen_and_a_full_route_is_announced(qtbot):
    canvas = Canvas(qtbot, pinned(sample("exercise-1-continuity"), "ABC1", "DEA2"))
    canvas.lay("BCDD")
    assert routes(canvas)[-1] == "BCD2"
    canvas.lay("EAB")
    assert "No wavelength is free" in canvas.area.banner.caption.detail
    canvas.press(Key.Key_Escape)
    assert (canvas.state.path_in_progress, len(canvas.steps), canvas.area.editor.tool) == (None, 1, ToolKind.LIGHTPATH)


def test_the_keyboard_alone_draws_a_lightpath(qtbot):
    canvas = Canvas(qtbot, plain("exercise-5-sharing").with_settings(wavelengths=2))
    canvas.press("j")
    canvas.press("l", CTRL)
    for key in (None, Key.Key_Right, "2", Key.Key_Down, Key.Key_Right, Key.Key_Up):
        if key:
            canvas.press(key)
        canvas.press(Key.Key_Return)
    assert routes(canvas) == ["AB2 ACDB1"]


def test_a_drag_draws_and_a_click_on_a_link_tells_parallel_links_apart(qtbot):
    canvas = Canvas(qtbot, edits.add_link(sample("exercise-5-sharing"), "A", "B"))
    canvas.drag("A", "B")
    canvas.accept("End here")
    canvas.click(canvas.on_link("E-F"))
    assert "does not start at A" in canvas.window.findChild(ErrorBubble).text()
    (other,) = {"A-B", "A-B (2)"} - set(canvas.state.path_in_progress.primary.links)
    canvas.click(canvas.on_link(other))
    assert canvas.network.pinned[0].backup.links == (other,)


def test_show_me_plays_the_cut_without_a_design(qtbot):
    network = plain("exercise-5-sharing").with_settings(transceivers=None, wavelengths=2, parallel=2)
    canvas = Canvas(qtbot, pinned(network, "AB1 ACDB1", "AB2 ACDB1"))
    assert "cutting A-B lights both" in canvas.area.banner.caption.detail
    assert {ring.about.rule for ring in canvas.drawn("violation") if hasattr(ring, "radius")} == {4}
    canvas.accept("Show me")
    assert [mark.about.name for mark in canvas.drawn("cut")] == ["A-B"]
    assert (canvas.paths("lit").keys(), canvas.paths("dark").keys(), canvas.document.design) == ({1, 2}, {1, 2}, None)
    canvas.pick(chip(canvas, "backup", 2))
    assert not (canvas.drawn("violation") or canvas.state.cuts)


def node_off_the_trap(project):
    """The node of the backup that is not on the shortest route, which would leave no room for a backup."""
    (lightpath,) = project.design.lightpaths
    (node,) = {"C", "D"}.intersection(nodes_along(project.network, "S", lightpath.backup.links))
    return node


def test_a_solved_lightpath_is_dragged_through_a_node_and_undo_restores_the_proof(qtbot):
    project = solved("lesson-trap")
    canvas = Canvas(qtbot, project)
    (lightpath,) = project.design.lightpaths
    via = node_off_the_trap(project)
    canvas.state.select(only(lightpath.id))
    canvas.drag(next(line for line in canvas.drawn("lane") if line.about.role == "primary").at(0.3), via)
    assert via in routes(canvas)[0].split()[0] and "pinned" in canvas.area.banner.caption.headline
    verify(*canvas.document.project)
    canvas.document.undo_stack.undo()
    assert canvas.document.project == project


def test_what_makes_way_for_a_recolouring_is_named_and_can_be_kept_in_place(qtbot):
    canvas = Canvas(qtbot, ladder())
    canvas.state.select(only(2))
    canvas.accept("Edit")
    assert "Drag a path" in canvas.area.banner.caption.detail
    canvas.pick(chip(canvas, "backup", 2))
    assert canvas.area.banner.caption[:2] == (
        "E → F is changed and pinned; 1 other lightpath moved",
        "The primary of B → E went from λ2 via D, F to λ1 via D, F.",
    )
    assert canvas.document.solved.summary["Method"].endswith(", then changed by hand")
    canvas.accept("Show it")
    assert [canvas.document.design.lightpath_by_id[i].source for i in canvas.state.selection.lightpaths] == ["B"]
    canvas.accept("Keep it in place")
    assert "which the primary of B → E uses" in canvas.area.banner.caption.detail
    assert (canvas.document.design, len(canvas.steps)) == (None, 1)
    canvas.accept("Undo")
    assert canvas.document.project == ladder()


def test_a_backup_that_a_drag_displaces_is_named_and_can_be_kept_in_place(qtbot):
    canvas = Canvas(qtbot, project := solved("lesson-trap"))
    (lightpath,) = project.design.lightpaths
    canvas.area.editor.lightpaths.reroute(lightpath.id, "primary", node_off_the_trap(project))
    assert canvas.area.banner.caption.headline.endswith("its backup moved")
    canvas.accept("Keep it in place")
    assert canvas.network.pinned[0].backup.links == lightpath.backup.links and canvas.document.unsolved_pins.broken


def test_a_design_is_cleared_to_draw_from_nothing(qtbot):
    canvas = Canvas(qtbot, project := solved("lesson-sharing"))
    document = canvas.document
    canvas.area.lightpath_commands.clear.trigger()
    assert (document.design, document.out_of_date, canvas.area.editor.tool) == (None, False, ToolKind.LIGHTPATH)
    canvas.lay("ABB CDB")
    assert (routes(canvas), document.design, document.solvers_best) == (["AB1 ACDB1"], None, project.design)
    document.undo_stack.undo()
    assert document.design is None
    document.undo_stack.undo()
    assert document.project == project


def test_an_export_draws_pins_that_make_no_design(qapp):
    picture = render(pinned(plain("exercise-5-sharing"), "AB1 ACDB1", "CD1"), None).decode()
    assert "A rule is broken" in picture and "both need" in picture


def test_delete_pin_unpin_and_forbid_on_a_solved_design(qtbot):
    project = solved("four-medium")
    canvas = Canvas(qtbot, project)
    document, commands, first = canvas.document, canvas.area.lightpath_commands, project.design.lightpaths[0]
    canvas.state.select(only(first.id))
    canvas.press(Key.Key_Delete)
    assert (len(document.design.lightpaths), document.design.status) == (len(project.design.lightpaths) - 1, "feasible")
    document.undo_stack.undo()
    assert document.project == project

    commands.pin_all.trigger()
    assert document.hand_made and document.solvers_best == project.design
    commands.unpin_all.trigger()
    assert document.project == project

    canvas.state.select(only(first.id))
    canvas.choose(canvas.drawn("lane")[0].at(0.3), "Forbid")
    assert canvas.network.forbidden == ((first.source, first.target),)
    verify(*document.project)


def test_deleting_a_needed_lightpath_leaves_no_design(qtbot):
    canvas = Canvas(qtbot, solved("lesson-sharing"))
    canvas.press(".")
    canvas.press(Key.Key_Delete)
    assert (canvas.document.design, len(canvas.network.pinned), len(canvas.drawn("demand"))) == (None, 1, 1)
    assert "carries the demand A → B" in canvas.area.banner.caption.detail


def test_the_trap_is_named_and_mended_by_drawing_again(qtbot):
    canvas = Canvas(qtbot, sample("exercise-4-trap"))
    canvas.lay("SABTT")
    assert "leaves no route for a backup" in canvas.area.banner.caption.detail
    assert canvas.area.banner.caption.detail.endswith("Go back, and try another.")
    canvas.accept("No backup")
    canvas.accept("Redraw S → T")
    assert not canvas.paths("primary")
    canvas.lay("ADTT CBT")
    assert routes(canvas) == ["SADT1 SCBT1"]


def test_a_lightpath_too_many_at_a_node_is_offered_for_deletion(qtbot):
    canvas = Canvas(qtbot, pinned(sample("exercise-2-multi-hop"), "AB1", "AD2"))
    canvas.accept("Delete A → D")
    assert routes(canvas) == ["AB1"]


def test_a_job_fits_a_large_design_round_an_edit(qtbot, monkeypatch):
    monkeypatch.setattr("wdmgui.gui.canvas.lightpath_editor._MOST_REFITTED_AT_ONCE", 0)
    canvas = Canvas(qtbot, solved("four-medium"))
    canvas.press(".")
    canvas.press(Key.Key_Delete)
    qtbot.waitUntil(lambda: len(canvas.steps) == 1)
    assert len(canvas.document.design.lightpaths) == 11


def test_pins_follow_a_renamed_link(qtbot):
    canvas = Canvas(qtbot, pinned(plain("exercise-5-sharing"), "AB1"))
    canvas.area.editor.rename_link("A-B", "north")
    assert canvas.network.pinned[0].primary.links == ("north",)
    assert "cutting north" in canvas.area.banner.caption.detail


def test_a_note_is_added_moved_edited_exported_and_deleted(qtbot, dialogs):
    def write(text):
        dialogs.answer(lambda dialog: (dialog.field.setPlainText(text), dialog.accept()))

    canvas = Canvas(qtbot, plain("exercise-5-sharing"))
    write("<b>west</b>")
    canvas.choose(30 + 200j, "Add a Note")
    before = canvas.drawn("note")[0].centre
    canvas.drag(before, before + 60j)
    assert abs(canvas.drawn("note")[0].centre - before - 60j) < 3
    write("a & b")
    canvas.double_click(before + 60j)
    assert b"a &amp; b" in canvas.area.picture("svg")
    canvas.choose(canvas.drawn("note")[0].centre, "Delete")
    assert canvas.steps == ["Add a note", "Move the note", "Edit the note", "Delete the note"]
    assert b"far away" in render(replace(canvas.network, notes=(Note("far away", 5000, -900),)), None)
