from dataclasses import replace

from tests.ladder import ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import OpticalPath
from wdmgui.design.text import details
from wdmgui.design.wording import route_text, share_text, via_text
from wdmgui.network.edits import add_link


def texts(found):
    return {heading: [(line.wavelength, line.text) for line in lines] for heading, lines in found.sections.items()}


def test_a_lightpath_has_its_paths_its_load_and_its_sharers():
    found = texts(details.lightpath_details(ChannelUse(*ladder()), 1))
    assert found["Primary"] == [(1, "A → B (1 link, 50 km)")]
    assert found["Backup"] == [(1, "A → C → D → B (3 links, 150 km)")]
    assert found["Load"][0] == (None, "0.6 units from 2 demands: 60% of capacity.")
    assert "no link in common" in found["Sharing"][2][1]
    assert found["Sharing"][1] == (None, "E → F, on 1 channel")


def test_only_the_fullest_lightpath_is_said_to_set_the_congestion():
    use = ChannelUse(*ladder())
    assert ["congestion" in str(details.lightpath_details(use, i)) for i in (1, 2, 3)] == [True, False, False]


def test_primaries_on_one_link_in_opposite_directions_have_only_no_fibre_in_common():
    use = ChannelUse(*ladder())
    assert details.why_sharing_is_safe(use, 2, 3) == "the primaries have no fibre in common"


def test_a_link_lists_the_channels_of_each_fibre():
    assert texts(details.link_details(ChannelUse(*ladder()), "C-D")) == {
        "C → D: 1 of 3 channels": [(1, "Shared by 2 backups: A → B and E → F")],
        "D → C: 0 of 3 channels": [(None, "Every channel is free.")],
    }


def test_a_node_lists_its_destinations_its_sources_and_what_it_relays():
    found = texts(details.node_details(ChannelUse(*ladder()), "B"))
    assert found["Sends to"] == [
        (2, "E: 0.1 units"),
        (None, "That takes 1 of its 3 transmitters, over all wavelengths."),
    ]
    assert found["Receives from"][0] == (1, "A: 0.6 units")
    assert "relays 0.1 units" in found["Lightpaths"][1][1]


def test_a_conversion_shows_on_the_path_at_the_converter_and_at_the_receiver():
    network, design = ladder()
    network = replace(network, nodes=[replace(node, converter=node.id == "D") for node in network.nodes])
    last = design.lightpaths[2]
    last = replace(last, primary=OpticalPath.over(last.primary.links, (2, 3, 3)))
    use = ChannelUse(network, replace(design, lightpaths=(*design.lightpaths[:2], last)))
    assert texts(details.lightpath_details(use, 3))["Primary"][1] == (3, "from the converter at D on")
    assert "changes the wavelength of 1 path" in str(details.node_details(use, "D"))
    assert texts(details.node_details(use, "E"))["Receives from"][0] == (3, "B: 0.1 units")
    assert details.along_text(last.primary) == "λ2→λ3"


def test_parallel_lightpaths_are_told_apart():
    network, design = ladder()
    twin = replace(design.lightpaths[0], id=4, primary=OpticalPath(("A-B",), 3), backup=None)
    use = ChannelUse(network, replace(design, lightpaths=(*design.lightpaths, twin)))
    assert details.channel_line(use, ("A-B", "A"), 3).text == "Primary of A → B #4"
    assert "in parallel with lightpath 4" in str(details.lightpath_details(use, 1))


def test_a_demand_is_followed_hop_by_hop():
    use = ChannelUse(*ladder())
    hops = texts(details.demand_details(use, ("A", "E")))["Flow 1: 0.1 units"]
    assert hops == [(1, "Hop 1: A → B, lightpath 1"), (2, "Hop 2: B → E, lightpath 3")]
    assert texts(details.demand_details(use, ("F", "A"))) == {"Traffic": [(None, "None.")]}


def test_a_missing_backup_is_explained():
    network, design = ladder()
    bare = replace(design, lightpaths=tuple(replace(p, backup=None) for p in design.lightpaths))
    found = texts(details.lightpath_details(ChannelUse(network.with_settings(protection="none"), bare), 1))
    assert found["Backup"] == [(None, "None: protection is off.")]
    assert "Sharing" not in found


def test_parallel_links_are_told_apart():
    network = add_link(ladder().network, "A", "B")
    assert route_text(network, "C", ["A-C", "A-B (2)"]) == "C → A → B (by A-B (2))"
    assert via_text(network, "A", ["A-B (2)"]) == "by A-B (2)"


def test_a_share_is_not_rounded_to_nothing_or_to_all():
    assert [share_text(part, 1000) for part in (0, 1, 250, 999, 1000)] == ["0%", "under 1%", "25%", "over 99%", "100%"]
