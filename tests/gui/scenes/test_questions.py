"""Each question about a design, asked with the mouse."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from tests.builders import solved
from tests.canvas_driver import Canvas, Key
from tests.ladder import cuts, ladder
from tests.viewing import settle
from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import Project
from wdmgui.downtime.wording import range_text
from wdmgui.gui.model.scope import affected_lightpaths, only
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Run
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.theme import DARK, LIGHT


@pytest.fixture
def nsfnet(qtbot):
    return Canvas(qtbot, solved("nsfnet"), (1060, 540))


def test_two_nodes_show_their_lightpath_or_else_the_chain_that_serves_them(qtbot):
    canvas = Canvas(qtbot, ladder())
    canvas.click("A")
    canvas.click("B")
    assert set(canvas.paths("primary")) == set(canvas.paths("backup")) == {1}
    canvas.click("A")
    canvas.click("E")
    assert canvas.state.selection == Selection(demand=("A", "E")) and len(canvas.paths("primary")) == 2
    assert "changes lightpath at B" in canvas.area.banner.caption.detail
    for button, i in (("Backups, one", 1), ("Next", 3), ("Next", 1)):
        canvas.accept(button)
        assert set(canvas.paths("primary")) == set(canvas.paths("backup")) == {i}
    canvas.accept("Whole demand")
    assert canvas.state.selection == Selection(demand=("A", "E"))


def test_a_shared_channel_is_marked_and_explained_and_its_backups_can_be_made_to_clash(nsfnet):
    use = nsfnet.document.solved.use
    for channel in sorted(use.backups_on, key=lambda channel: len(use.backups_on[channel]) != 2):
        nsfnet.state.reset()
        nsfnet.click(nsfnet.on_link(channel[0][0]))
        nsfnet.pick(next(chip for selection, chip in nsfnet.listed().items() if selection.channel == channel))
        if nsfnet.area.banner.caption.view_actions:
            break
    assert [mark.about for mark in nsfnet.drawn("shared")] == [channel]
    assert set(nsfnet.paths("primary")) == set(use.backups_on[channel])
    assert all(line.colour == LIGHT.wavelength(line.about.wavelength).name() for line in nsfnet.drawn("lane"))
    letters = {tag.about.lightpath: tag.text for tag in nsfnet.drawn("tag")}
    assert letters.keys() == set(use.backups_on[channel]) and sorted(letters.values()) == ["a", "b"]
    assert "no link in common" in nsfnet.area.banner.caption.detail
    nsfnet.accept("Cut both primaries")
    (ring,) = nsfnet.drawn("contention")
    assert (ring.about.channel, {ring.about.winner, ring.about.loser}) == (channel, set(use.backups_on[channel]))
    nsfnet.press(Key.Key_Escape)
    assert nsfnet.state.selection.channel == channel and not nsfnet.state.cuts
    nsfnet.press(Key.Key_Escape)
    assert nsfnet.state.selection.lone_link == channel[0][0]


def test_a_cut_lists_its_lightpaths_and_steps_through_them(nsfnet):
    nsfnet.push(nsfnet.area.commands.cut_tool)
    nsfnet.click(nsfnet.on_link("San Diego-Houston"))
    use, dark = nsfnet.document.solved.use, nsfnet.state.outage.dark
    _, switched, unprotected = affected_lightpaths(nsfnet.document.solved, nsfnet.state.outage)
    taken = nsfnet.state.outage.backup_taken.keys()
    assert set(switched) == use.primaries_hit(dark)
    assert taken and set(unprotected) == use.backups_hit(dark) | taken
    rows = nsfnet.listed()
    assert {only(switched[0]), only(unprotected[0])} <= rows.keys() and not nsfnet.drawn("ribbon")
    (example,) = nsfnet.paths("lit")
    assert example in switched and name_of(nsfnet.document.solved, example) in nsfnet.area.banner.caption.detail
    assert max(row.rect.bottom for row in rows.values()) <= nsfnet.view.height()
    for button, i in zip(("One at a time", "Next"), switched, strict=False):
        nsfnet.accept(button)
        assert (nsfnet.paths("dark"), nsfnet.paths("lit")) == ({i: set(use.primary[i])}, {i: set(use.backup[i])})
    nsfnet.pick(nsfnet.listed()[only(unprotected[0])])
    assert set(nsfnet.paths("primary")) == {unprotected[0]}
    for role, i in (("broken", min(use.backups_hit(dark))), ("blocked", min(taken))):
        nsfnet.state.select(only(i))
        assert set(nsfnet.paths(role)) == {i}
        assert nsfnet.area.banner.caption.headline.endswith("loses only its backup")


def test_one_click_draws_the_backups_that_a_cut_takes(nsfnet):
    nsfnet.state.set_cuts(cuts(nsfnet.network, "Houston-College Park"))
    ids = affected_lightpaths(nsfnet.document.solved, nsfnet.state.outage).unprotected
    nsfnet.pick(nsfnet.listed()[only(*ids)])
    ribbons = {line.about for line in nsfnet.drawn("ribbon")}
    assert ("Houston-College Park", "broken", len(nsfnet.state.outage.backup_cut)) in ribbons
    assert {ribbon.role for ribbon in ribbons} == {"broken", "blocked"}
    assert {only(i) for i in ids[:40]} <= nsfnet.listed().keys()


def test_every_lit_ribbon_has_its_count_in_a_presentation(nsfnet):
    nsfnet.state.set_appearance(DARK, presenting=True)
    nsfnet.state.set_cuts(cuts(nsfnet.network, "Houston-College Park"))
    nsfnet.accept("Show all")
    lit = {line.about for line in nsfnet.drawn("ribbon") if line.about[1] == "lit"}
    assert lit == {label.about for label in nsfnet.drawn("amount")} != set()


def test_a_reason_draws_only_what_it_names(qtbot):
    network, design = ladder()
    for reason, barred in (
        (Bottleneck(kind="relaxation", links=("C-D",), channels=3), {"C-D"}),
        (Bottleneck(kind="search"), set(network.link_by_id)),
    ):
        canvas = Canvas(qtbot, Project(network, replace(design, bottleneck=reason)))
        canvas.push(canvas.area.commands.forms["bands"])
        canvas.accept("Why no lower?")
        assert {band.about.link for band in canvas.drawn("band")} == barred
        assert not (canvas.drawn("arrow") or canvas.drawn("ribbon") or canvas.drawn("lane"))


def test_a_presentation_shows_the_first_paragraph_of_a_description(qtbot):
    canvas = Canvas(qtbot, replace(ladder().network, description="The MIT campus.\nA ring.\n\nDrawn by us."))
    canvas.state.set_appearance(DARK, presenting=True)
    assert canvas.area.banner.caption.detail == "The MIT campus.\nA ring."


def test_the_legend_does_not_push_the_drawing_to_the_edge(qtbot):
    network, design = ladder()
    canvas = Canvas(qtbot, network)
    width = canvas.view.camera.size.real
    canvas.view.set_camera(replace(canvas.view.camera, scale=1.5, centre=(width / 2 - 95) / 1.5 + 100j))
    canvas.document.adopt(Run(1, network, design))
    qtbot.waitUntil(lambda: canvas.view.camera.size.real < width)
    assert min(point.real for point in canvas.view.scene.geometry.points.values()) > 36


def test_a_backup_that_is_cut_is_not_drawn_intact(qtbot):
    canvas = Canvas(qtbot, ladder())
    canvas.state.set_cuts(cuts(canvas.network, "A-C"))
    assert 1 in canvas.paths("broken") and not canvas.paths("backup")
    assert "backup until the repair" in canvas.area.banner.caption.detail


def test_why_congestion_is_no_lower(nsfnet):
    nsfnet.accept("Why no lower?")
    caption = nsfnet.area.banner.caption
    assert "381 / (13 × 100) = 0.2931" in caption.headline and "each of the other 13 nodes" in caption.detail


def test_one_wavelength_names_its_primaries_and_tells_them_apart(nsfnet):
    nsfnet.pick(nsfnet.chips()[12])
    ids = {p.id for p in nsfnet.document.design.lightpaths if p.primary.wavelength == 12}
    tags = {(tag.about.lightpath, tag.text) for tag in nsfnet.drawn("tag") if tag.about.role == "primary"}
    assert set(nsfnet.paths("primary")) == {i for i, _ in tags} == ids and len({text for _, text in tags}) == len(ids)
    assert {line.colour for line in nsfnet.drawn("lane")} == {LIGHT.wavelengths[11]}
    assert {only(i) for i in ids} <= nsfnet.listed().keys()


def test_links_that_run_out_together_are_shaded_and_not_barred(qtbot):
    network, design = ladder()
    reason = Bottleneck(kind="relaxation", links=("A-B", "C-D", "E-F"), channels=9)
    canvas = Canvas(qtbot, Project(network, replace(design, bottleneck=reason)))
    canvas.accept("Why no lower?")
    assert canvas.area.banner.caption.detail.startswith("No single cut explains it: the 3 shaded links")
    assert {line.about: line.points for line in canvas.drawn("bottleneck")} == {
        line.about: line.points for line in canvas.view.scene.links if line.about in reason.links
    }


def test_the_banner_says_how_the_figure_stands(qtbot):
    network, design = ladder()
    assert Canvas(qtbot, ladder()).area.banner.caption.headline.endswith("congestion 0.6 (proved optimal)")
    canvas = Canvas(qtbot, Project(network, replace(design, status="feasible", lower_bound=0.3, bottleneck=None)))
    canvas.state.set_appearance(DARK, presenting=True)
    assert "at most 50% could be saved" in canvas.area.banner.caption.headline
    canvas.document.set_outlook("solving")
    assert "still improving" in canvas.area.banner.caption.headline


def test_two_nodes_tell_how_long_their_traffic_is_down(qtbot):
    canvas = Canvas(qtbot, ladder())
    canvas.click("A")
    canvas.click("E")
    qtbot.waitUntil(lambda: "minutes a year" in canvas.area.banner.caption.detail)
    minutes = range_text(canvas.state.availability.result.demands["A", "E"])
    assert f"down {minutes} minutes a year" in canvas.area.banner.caption.detail


def test_the_buttons_of_the_banner_and_the_legend_have_names_and_take_the_keys(qtbot):
    canvas = Canvas(qtbot, ladder())
    settle()
    reached = set()
    for _ in range(30):
        QApplication.focusWidget().focusNextChild()
        reached.add(QApplication.focusWidget().accessibleName())
    assert {"Why no lower?", "λ1"} <= reached
    canvas.area.legend.buttons.shown[0].setFocus()
    canvas.press(Key.Key_Right)
    assert QApplication.focusWidget().accessibleName() == "λ2"
    canvas.press(Key.Key_Return)
    assert canvas.state.filters.hidden_wavelengths == {1}
    settle()
    canvas.area.banner.buttons.shown[-1].setFocus()
    assert QApplication.focusWidget().accessibleName() == "All wavelengths"
    canvas.press(Key.Key_Space)
    settle()
    assert not canvas.state.filters.hidden_wavelengths
    assert QApplication.focusWidget().accessibleName() == "Why no lower?"


def test_the_planes_hold_each_channel_once_and_light_a_partner_and_enlarge(qtbot):
    canvas = Canvas(qtbot, solved("eight-medium", wavelengths=8))
    canvas.push(canvas.area.commands.views["planes"])
    canvas.view, use = canvas.area.planes, canvas.document.solved.use
    frames, lanes = {frame.about: frame.rect for frame in canvas.drawn("plane")}, canvas.drawn("lane")
    assert sorted(line.about.channel for line in lanes) == sorted((*use.primaries_on, *use.backups_on))
    assert all(frames[line.about.wavelength].holds(line.at(0.5)) for line in lanes)
    lane = next(line for line in lanes if line.about.role == "primary")
    (i,) = lane.about.lightpaths
    canvas.hover(lane.at(0.5))
    qtbot.waitUntil(lambda: canvas.paths("backup") == {i: set(use.backup[i])})
    canvas.click(lane.at(0.5))
    assert {line.about.wavelength for line in canvas.drawn("lane")} == {lane.about.wavelength}
    canvas.accept("All wavelengths")
    canvas.push(canvas.area.commands.cut_tool)
    canvas.click(canvas.view.scene.links[-1].at(0.5))
    assert canvas.state.view == "planes"
    assert canvas.paths("lit") == {i: set(use.backup[i]) for i in canvas.state.outage.switched} != {}


def test_planes_that_do_not_fit_are_on_further_pages(qtbot):
    canvas = Canvas(qtbot, solved("nsfnet"), (640, 420))
    canvas.push(canvas.area.commands.views["planes"])
    canvas.view, seen = canvas.area.planes, []
    for _ in range(canvas.view.scene.pages):
        seen += [frame.about for frame in canvas.drawn("plane")]
        canvas.wheel(50 + 50j, -1)
    assert canvas.view.scene.pages > 1 and seen == list(range(1, 25))


def test_a_tab_turns_to_its_planes_and_each_names_the_nodes(nsfnet):
    nsfnet.push(nsfnet.area.commands.views["planes"])
    nsfnet.view = nsfnet.area.planes
    nsfnet.click(nsfnet.drawn("button")[-1].centre)
    planes = nsfnet.drawn("plane")
    assert planes[-1].about == 24 and len(nsfnet.drawn("name")) == 14 * len(planes)


def test_many_lightpaths_are_a_matrix_and_arrows_keep_the_users_positions(nsfnet):
    nsfnet.push(nsfnet.area.commands.views["logical"])
    nsfnet.view, cells = nsfnet.area.logical, nsfnet.area.logical.scene.of("cell")
    assert sorted(i for cell in cells for i in cell.about) == sorted(nsfnet.document.design.loads)
    nsfnet.click(cells[20].centre)
    assert nsfnet.state.selection.lightpaths == cells[20].about
    for form, moved in (("arrows", False), ("circle", True)):
        nsfnet.push(nsfnet.area.commands.forms[form])
        assert (nsfnet.view.scene.geometry.network.nodes != nsfnet.network.nodes) == moved


def test_no_design_shows_its_whole_cause_in_large_type(qtbot):
    canvas, cause = Canvas(qtbot, ladder().network), "Node A has too few transmitters. " * 6
    canvas.document.set_outlook("failed", cause)
    _, headline, *lines = canvas.area.banner.shapes()
    assert headline.text == "No design" and " ".join(line.text for line in lines) == cause.strip()
    assert all(line.font_size >= 18 and line.rect.bottom <= canvas.area.banner.height() for line in lines)


def test_a_headline_that_does_not_fit_goes_on_in_the_detail(qtbot):
    canvas = Canvas(qtbot, solved("nsfnet"), (620, 420))
    canvas.state.set_cuts(cuts(canvas.network, "Houston-College Park"))
    words = " ".join(shape.text for shape in canvas.area.banner.shapes())
    assert "none is lost" in words and "…" not in words


def test_a_presentation_cannot_be_edited_by_a_slip(qtbot):
    canvas = Canvas(qtbot, ladder())
    canvas.state.set_appearance(DARK, presenting=True)
    canvas.double_click(20 + 20j)
    canvas.click("A")
    for key in (Key.Key_Delete, Key.Key_N, Key.Key_Left):
        canvas.press(key)
    canvas.drag("A", "F")
    canvas.drag(canvas.at("A") + canvas.view.scene.rim - 2, "F")
    assert not canvas.steps and canvas.document.design
