from dataclasses import replace

import pytest

from tests.builders import solved
from tests.ladder import cuts, ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.cross_connects import (
    SwitchState,
    groomed_at,
    most_telling_node,
    node_kind_text,
    switch_states,
    transceivers_at,
)
from wdmgui.design.model import OpticalPath
from wdmgui.design.outage import OutagePlayer
from wdmgui.network.failures import node_failure, single_failures


def followed_light(use, outage):
    """(source, target, path) for the light of each transmitter, knowing only which ports the switches join."""
    network = use.network
    transmitters = []
    onward = {}
    for node in network.node_by_id:
        for connect, state in switch_states(use, node, outage).items():
            if state.has_light and connect.kind == "add":
                transmitters.append((node, connect.leaves))
            elif state.has_light:
                assert (node, connect.arrives) not in onward
                onward[node, connect.arrives] = connect.leaves
    found = set()
    for source, first in transmitters:
        here, channel = source, first
        links = []
        wavelengths = []
        while channel:
            (link, start), k = channel
            assert start == here
            links.append(link)
            wavelengths.append(k)
            here = network.link_by_id[link].other_end(here)
            channel = onward.pop((here, channel))
        found.add((source, here, OpticalPath.over(links, wavelengths)))
    assert not onward
    return found


@pytest.mark.parametrize(
    "sample", ["eight-medium", "ring", "lesson-bridge", "lesson-parallel", "lesson-continuity", "lesson-duct"]
)
def test_every_lit_path_is_rebuilt_from_the_cross_connects_with_and_without_a_cut(sample):
    network, design = solved(sample)
    use = ChannelUse(network, design)
    assert followed_light(use, None) == {(each.source, each.target, each.primary) for each in design.lightpaths}
    player = OutagePlayer(use)
    for failure in [*single_failures(network), node_failure(network, network.nodes[0].id)]:
        outage = player.play([failure])
        assert followed_light(use, outage) == {
            (each.source, each.target, each.backup if each.id in outage.switched else each.primary)
            for each in design.lightpaths
            if each.id not in outage.lost
        }


@pytest.mark.parametrize(
    ("protection", "before", "after"),
    [("shared", SwitchState.RESERVED, SwitchState.SET_NOW), ("dedicated", SwitchState.READY, SwitchState.LIT_AS_SET)],
)
def test_a_shared_backup_is_set_only_after_the_cut_and_a_dedicated_one_beforehand(protection, before, after):
    network, design = ladder()
    use = ChannelUse(network.with_settings(protection=protection), design)
    outage = OutagePlayer(use).play(cuts(network, "A-B"))
    (connect,) = (connect for connect in switch_states(use, "C") if connect.lightpath == 1)
    assert (switch_states(use, "C")[connect], switch_states(use, "C", outage)[connect]) == (before, after)
    assert most_telling_node(use, outage) in ("C", "D")


def test_fixed_transceivers_keep_their_wavelength_and_tunable_ones_have_none_while_idle():
    network, design = ladder()
    lit = [connect for connect, state in switch_states(ChannelUse(network, design), "B").items() if state.has_light]
    assert transceivers_at(network, "B", "transmitters", lit) == ("fixed", [2], [1, 3])
    tunable = network.with_settings(transceivers=None, max_degree=2)
    assert transceivers_at(tunable, "B", "receivers", lit) == ("tunable", [1], [None])
    assert transceivers_at(tunable.with_settings(max_degree=None), "B", "receivers", lit) == ("unlimited", [1], [])


def test_a_node_is_named_by_its_links_and_grooms_what_changes_lightpaths_there():
    network, design = ladder()
    assert [node_kind_text(network, node) for node in "AC"] == ["an add-drop multiplexer", "a wavelength router"]
    assert node_kind_text(replace(network, links=network.links[:1]), "A") == "a terminal multiplexer"
    assert [groomed_at(design, node) for node in "BE"] == [0.1, 0]
