from collections import Counter
from itertools import combinations, pairwise

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.builders import solved
from tests.canvas_driver import CTRL, LEFT, PLAIN, Canvas, Key
from tests.viewing import raise_traffic, settle
from wdmgui.design.model import Project
from wdmgui.gui.drawing.shapes import Label, Line
from wdmgui.gui.model.selection import Selection, WalkthroughOverlay
from wdmgui.gui.theme import DARK, LIGHT
from wdmgui.network import edits


@pytest.fixture
def four(qtbot):
    return Canvas(qtbot, solved("four-medium"))


@pytest.fixture
def nsfnet(qtbot):
    return Canvas(qtbot, solved("nsfnet"))


def as_sets(paths, only=None):
    return {i: set(channels) for i, channels in paths.items() if only is None or i in only}


def test_every_channel_is_one_lane_in_its_wavelengths_colour(four):
    use, lanes = four.document.solved.use, four.drawn("lane")
    assert (four.paths("primary"), four.paths("backup")) == (as_sets(use.primary), as_sets(use.backup))
    assert len(lanes) == use.working_channels + use.spare_channels
    assert all(bool(line.dash) == (line.about.role == "backup") for line in lanes)
    four.state.set_appearance(DARK, False)
    assert all(line.colour == DARK.wavelength(line.about.wavelength).name() for line in four.drawn("lane"))


def test_a_shared_channel_shows_how_many_backups_share_it(four):
    shared = {channel: f"×{len(ids)}" for channel, ids in four.document.solved.use.backups_on.items() if len(ids) > 1}
    assert shared
    assert {label.about.channel: label.text for label in four.drawn("channel")} == shared


def test_lanes_lie_apart_run_the_right_way_and_join_up(four):
    lanes = {(line.about.channel, line.about.role): line for line in four.drawn("lane")}
    for one, other in combinations(lanes.values(), 2):
        apart = min(a.distance_to(end) for a, b in ((one, other), (other, one)) for end in b.points)
        assert apart >= (one.width + other.width) / 2
    for line in lanes.values():
        start = four.at(line.about.fibre[1])
        assert abs(line.points[0] - start) < abs(line.points[1] - start)
    joints = {(joint.points[0], joint.points[-1]) for joint in four.drawn("joint")}
    heads = {head.about.channel for head in four.drawn("end")}
    for channels in four.document.solved.use.backup.values():
        assert channels[-1] in heads
        for before, after in pairwise(channels):
            assert (lanes[before, "backup"].points[1], lanes[after, "backup"].points[0]) in joints


def test_a_click_on_a_lane_selects_its_lightpath_and_hides_the_rest(four):
    use = four.document.solved.use
    chosen = next(i for i in use.primary if use.sharers(i))
    lane = next(line for line in four.drawn("lane") if line.about.role == "primary" and chosen in line.about.lightpaths)
    four.click(lane.at(0.1))
    assert four.state.selection.lightpaths == {chosen}
    assert (four.paths("primary"), four.paths("backup")) == (
        as_sets(use.primary, {chosen}),
        as_sets(use.backup, {chosen}),
    )
    lightpath = four.document.design.lightpath_by_id[chosen]
    tags = {label.text for label in four.drawn("tag")}
    assert {f"primary λ{lightpath.primary.wavelength}", f"backup λ{lightpath.backup.wavelength}"} <= tags
    four.press(Key.Key_Escape)
    assert four.paths("primary") == as_sets(use.primary)


def test_resting_on_a_lane_shows_its_lightpath_without_selecting_it(four, qtbot):
    lane = next(line for line in four.drawn("lane") if line.about.role == "primary")
    four.hover(lane.at(0.1))
    qtbot.waitUntil(lambda: set(four.paths("backup")) == lane.about.lightpaths)
    assert not four.state.selection
    four.hover(5 + 5j)
    qtbot.waitUntil(lambda: len(four.paths("backup")) > 1)


def test_both_paths_of_every_lightpath_get_their_label_even_on_a_small_screen(qtbot):
    canvas = Canvas(qtbot, solved("nsfnet"), (1020, 500))
    for lightpath in canvas.document.design.lightpaths[::4]:
        canvas.state.select(Selection(lightpaths=frozenset({lightpath.id})))
        assert {"primary", "backup"} <= {label.about.role for label in canvas.drawn("tag")}


def test_dense_links_are_bands_that_count_their_channels(nsfnet):
    use = nsfnet.document.solved.use
    working, spare = (Counter(link for (link, _), _ in channels) for channels in (use.primaries_on, use.backups_on))
    counts = {band.about.link: (band.about.working, band.about.spare) for band in nsfnet.drawn("band")}
    assert counts == {link: (working[link], spare[link]) for link in working | spare}
    assert not nsfnet.drawn("lane")
    labels = nsfnet.drawn("count")
    assert len(labels) >= 0.8 * len(counts)
    for label in labels:
        under = {line.about for line in nsfnet.view.scene.links if label.rect.part_inside(*line.points)}
        assert under == {label.about.link} and label.text == "{}+{}".format(*counts[label.about.link])


def test_bands_without_room_for_stripes_take_no_wavelengths_colour_and_say_what_they_add(nsfnet):
    colours = {shape.colour for shape in nsfnet.view.scene.shapes if isinstance(shape, Line)}
    assert colours.isdisjoint(LIGHT.wavelengths)
    words = " ".join(shape.text for shape in nsfnet.area.legend.shapes() if isinstance(shape, Label))
    assert "add both directions, which have 48 channels" in words


def test_a_band_with_room_has_a_stripe_along_it_for_each_channel(qtbot):
    canvas = Canvas(qtbot, solved("eight-medium", wavelengths=8))
    canvas.push(canvas.area.commands.forms["bands"])
    use = canvas.document.solved.use
    stripes = canvas.drawn("stripe")
    assert sorted(line.about.channel for line in stripes) == sorted((*use.primaries_on, *use.backups_on))
    for line in stripes:
        assert line.colour == LIGHT.wavelength(line.about.wavelength).name()
        assert bool(line.dash) == (line.about.channel in use.backups_on)
        along = line.span / canvas.view.scene.geometry.axes[line.about.fibre[0]].direction
        assert along.imag == pytest.approx(0, abs=1e-6)


def test_the_switch_chooses_lanes_or_bands(nsfnet):
    forms, use = nsfnet.area.commands.forms, nsfnet.document.solved.use
    assert forms["bands"].isChecked() and not forms["matrix"].isVisible()
    nsfnet.push(forms["lanes"])
    assert len(nsfnet.drawn("lane")) == use.working_channels + use.spare_channels and not nsfnet.drawn("band")
    assert forms["lanes"].isChecked() and not forms["bands"].isChecked()


def test_zooming_in_opens_a_band(nsfnet):
    link, use = "San Diego-Houston", nsfnet.document.solved.use
    nsfnet.wheel(nsfnet.on_link(link), 9)
    channels = {channel for channel in (*use.primaries_on, *use.backups_on) if channel[0][0] == link}
    assert {line.about.channel for line in nsfnet.drawn("lane")} >= channels
    assert any(label.text.startswith("λ") and label.about.channel in channels for label in nsfnet.drawn("channel"))


def test_the_legend_yields_to_the_map_in_a_small_window_unless_it_answers(qtbot):
    canvas = Canvas(qtbot, solved("nsfnet"), (620, 420))
    assert not canvas.area.legend.isVisible()
    for is_wanted in (True, False):
        canvas.area.commands.legend.trigger()
        assert canvas.area.commands.legend.isVisible() and canvas.area.legend.isVisible() == is_wanted
    settle()
    canvas.click(canvas.on_link("San Diego-Houston"))
    assert canvas.area.legend.isVisible()


def test_the_legend_isolates_and_hides_wavelengths(four):
    def click_chip(k, modifiers=PLAIN):
        centre = four.chips()[k].centre
        QTest.mouseClick(four.area.legend, LEFT, modifiers, QPoint(round(centre.real), round(centre.imag)))
        return {line.about.wavelength for line in four.drawn("lane")}

    used = {line.about.wavelength for line in four.drawn("lane")}
    assert set(four.chips()) == used
    first = min(used)
    assert click_chip(first) == {first}
    assert click_chip(first) == used
    assert click_chip(first, CTRL) == used - {first}
    settle()
    four.area.legend.buttons.shown[0].setFocus()
    four.press(Key.Key_Space, CTRL)
    assert not four.state.filters.hidden_wavelengths


def test_the_menus_filter_by_role_and_by_node(four):
    four.push(four.area.commands.primaries)
    four.choose("1", "Show Only")
    assert not four.paths("primary")
    assert set(four.paths("backup")) == {p.id for p in four.document.design.lightpaths if "1" in (p.source, p.target)}


def test_a_node_shows_how_many_of_its_lightpaths_run_on_each_link(nsfnet):
    nsfnet.click("Houston")
    own = [p for p in nsfnet.document.design.lightpaths if "Houston" in (p.source, p.target)]
    crossings = Counter(link for p in own for link in p.primary.links)
    assert {line.about[0]: line.about[2] for line in nsfnet.drawn("ribbon")} == crossings
    assert f"starts {sum(p.source == 'Houston' for p in own)} lightpaths" in nsfnet.area.banner.caption.headline


def test_a_demand_shows_its_flows_hop_by_hop(four):
    design = four.document.design
    longest = max(design.flows, key=lambda flow: len(flow.lightpaths))
    flows = [flow for flow in design.flows if (flow.source, flow.target) == (longest.source, longest.target)]
    four.state.select(Selection(demand=(longest.source, longest.target)))
    assert set(four.paths("primary")) == {i for flow in flows for i in flow.lightpaths}
    assert design.lightpath_by_id[longest.lightpaths[0]].target in {halo.about for halo in four.drawn("relay")}
    assert {"hop 1", "hop 2"} <= {label.text[:5] for label in four.drawn("tag")}


def test_the_bottleneck_marks_its_nodes_and_the_lightpaths_that_it_counts(four):
    witness = four.document.design.bottleneck
    four.state.select(Selection(bottleneck=True))
    assert {halo.about for halo in four.drawn("bottleneck")} >= {*witness.sources, *witness.targets} != set()
    assert len(four.drawn("arrow")) == witness.lightpaths


def test_the_logical_view_draws_each_lightpath_by_its_load_and_shares_the_selection(four):
    four.push(four.area.commands.views["both"])
    physical, four.view = four.view, four.area.logical
    loads, arrows = four.document.design.loads, four.drawn("arrow")
    assert {arrow.about for arrow in arrows} == set(loads)
    widths = [arrow.width for arrow in sorted(arrows, key=lambda arrow: loads[arrow.about])]
    assert widths == sorted(widths) and widths[0] < widths[-1]
    four.click(arrows[0].at(0.3))
    assert [arrow.about for arrow in four.drawn("arrow")] == [arrows[0].about]
    four.view = physical
    assert set(four.paths("primary")) == {arrows[0].about}


def test_an_overlay_replaces_the_design(four):
    four.state.set_overlay(WalkthroughOverlay(source="1", routes=(("1-2",), ("1-3", "2-3"))))
    assert {line.about.channel for line in four.view.scene.of("lane")} == {
        (("1-2", "1"), 1),
        (("1-3", "1"), 2),
        (("2-3", "3"), 2),
    }
    assert {label.text for label in four.drawn("tag")} == {"route 1", "route 2"}
    four.state.set_overlay(WalkthroughOverlay(demands=tuple(four.network.traffic)))
    assert {arrow.about for arrow in four.drawn("demand")} == set(four.network.traffic)


def test_presenting_enlarges_type_and_lines(four):
    four.press(Key.Key_Period)
    sizes = []
    for presenting in (False, True):
        four.state.set_appearance(DARK, presenting)
        sizes.append((max(line.width for line in four.drawn("lane")), max(tag.font_size for tag in four.drawn("tag"))))
    assert all(large > 1.3 * small for small, large in zip(*sizes, strict=True))


def test_moving_keeps_the_design_and_new_traffic_marks_it_out_of_date(four):
    four.drag("1", four.at("1") + 30 + 20j)
    assert len(four.paths("primary")) == len(four.document.design.lightpaths)
    places = dict(four.view.scene.geometry.points)
    raise_traffic(four.document)
    assert "out of date" in four.area.banner.caption.headline and not four.drawn("lane")
    assert four.view.scene.geometry.points == places
    four.document.undo_stack.undo()
    assert four.drawn("lane") and "congestion" in four.area.banner.caption.headline


def test_a_design_can_be_drawn_with_all_its_nodes_on_one_spot(qtbot):
    network, design = solved("four-medium")
    canvas = Canvas(qtbot, Project(edits.move_nodes(network, dict.fromkeys("1234", (0, 0))), design))
    canvas.state.set_view("both")
    for selection in (Selection(), Selection(links=frozenset({"1-2"})), Selection(demand=("4", "2"))):
        canvas.state.select(selection)
        canvas.area.grab()
        assert len(canvas.drawn("node")) == 4


def test_a_few_lightpaths_have_both_their_paths_named_from_the_start(qtbot):
    canvas = Canvas(qtbot, solved("lesson-sharing"))
    assert {label.text for label in canvas.drawn("tag")} == {"A→B λ1", "A→B backup λ1", "E→F λ1", "E→F backup λ1"}


def test_a_bottleneck_of_links_bars_those_links(qtbot):
    canvas = Canvas(qtbot, solved("ring"))
    canvas.state.select(Selection(bottleneck=True))
    links = set(canvas.document.design.bottleneck.links)
    assert links and {mark.about for mark in canvas.drawn("bottleneck")} >= links
