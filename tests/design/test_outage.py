from dataclasses import replace

import pytest

from tests.builders import solved
from tests.design.test_verifier import FIRST, FLOWS, MESH_IN_DUCT, SQUARE, VALID, design, lightpath, with_links
from wdmgui.design.carry_over import carry_over
from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.outage_text import outage_text
from wdmgui.design.text.summary import growth_text
from wdmgui.design.verifier import verify
from wdmgui.network import edits
from wdmgui.network.failures import link_failure, single_failures


def cuts(network, *links):
    return [link_failure(network.link_by_id[link]) for link in links]


def test_no_single_cut_loses_anything():
    network, plan = solved("eight-medium")
    player = OutagePlayer(ChannelUse(network, plan))
    for failure in single_failures(network):
        outage = player.play([failure])
        assert outage.switched == {p.id for p in plan.lightpaths if failure.name in p.primary.links}
        assert not outage.lost


def test_two_cuts_can_take_both_paths():
    outage = OutagePlayer(ChannelUse(SQUARE, VALID)).play(cuts(SQUARE, "A-B", "B-C"))
    assert (outage.lost, outage.lost_demands) == ({FIRST.id}, {("A", "B"): 0.5})


@pytest.mark.parametrize(("order", "winner"), [(("A-B", "C-D"), 1), (("C-D", "A-B"), 2)])
def test_the_earlier_cut_keeps_a_contended_channel(order, winner):
    network = with_links(MESH_IN_DUCT, AB={"risk_groups": ()})
    sharing = design([lightpath(1, "AB", "A-B 1", "A-C B-C 3"), lightpath(2, "CD", "C-D 2", "B-C B-D 3")], FLOWS)
    verify(network, sharing)
    outage = OutagePlayer(ChannelUse(network, sharing)).play(cuts(network, *order))
    assert (outage.switched, outage.lost) == ({winner}, {3 - winner})
    assert outage.contentions[0].channel == (("B-C", "C"), 3)


def test_a_lit_backup_leaves_those_that_shared_its_channel_without_one():
    network = with_links(MESH_IN_DUCT, AB={"risk_groups": ()})
    sharing = design([lightpath(1, "AB", "A-B 1", "A-C B-C 3"), lightpath(2, "CD", "C-D 2", "B-C B-D 3")], FLOWS)
    outage = OutagePlayer(ChannelUse(network, sharing)).play(cuts(network, "A-B"))
    assert (outage.exposed, outage.backup_cut) == ({2}, set())
    assert outage.backup_taken[2].winner == 1
    assert "1 shares a channel that a lit backup has taken" in outage_text(outage)


@pytest.mark.parametrize("sample", ["eight-medium", "nsfnet"])
def test_the_exposed_are_those_that_could_not_switch_if_their_primary_alone_failed_next(sample):
    network, plan = solved(sample)
    player = OutagePlayer(ChannelUse(network, plan))
    for failure in single_failures(network)[:4]:
        outage = player.play([failure])
        for i in plan.lightpath_by_id.keys() - outage.switched:
            if i not in player.reroute([i], []):
                continue  # it needs the transceiver of a primary that always fails with its own
            could_switch = i in player.reroute([*outage.switched, i], [failure])
            assert could_switch == (i not in outage.exposed)


def test_a_design_survives_moving_and_renaming_but_no_other_edit():
    network, plan = solved("four-medium")
    assert carry_over(plan, network, edits.move_nodes(network, {"1": (5, 5)})) is plan
    renamed = edits.rename_node(network, "4", "東京")
    verify(renamed, followed := carry_over(plan, network, renamed))
    assert "東京" in followed.bottleneck.sentence()
    for other in (
        edits.add_link(network, "1", "2"),
        network.with_settings(wavelengths=5),
        replace(network, traffic=network.traffic.updated({("1", "2"): 0.1})),
    ):
        assert carry_over(plan, network, other) is None


def test_overload_says_how_much_would_fit():
    assert growth_text(replace(VALID, congestion=1.4)) == "overloaded: fits at 71% of this traffic"
    assert growth_text(replace(VALID, congestion=0.5)) == "traffic can grow by 100%"
