from dataclasses import replace

from tests.builders import solved
from tests.ladder import ladder
from wdmgui.design.carry_over import carry_over
from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.summary import summary
from wdmgui.network.failures import node_failure


def test_what_cannot_be_protected_is_named_unless_the_names_are_long():
    network, design = solved("lesson-bridge")
    assert "no way round link " in summary(ChannelUse(network, design))["Protection"]

    links = tuple(replace(link, id=f"{link.id}, {'far away ' * 8}".strip()) for link in network.links)
    wordy = replace(network, links=links)
    text = summary(ChannelUse(wordy, carry_over(design, network, wordy)))["Protection"]
    assert "no way round 1 link, " in text and "far away" not in text


def test_the_kind_of_failure_that_loses_nothing_is_named():
    network, design = ladder()
    assert OutagePlayer(ChannelUse(network, design)).play([node_failure(network, "B")]).lost_traffic
    grouped = replace(network, links=(replace(network.links[0], risk_groups=("duct",)), *network.links[1:]))
    kinds = {"link": network, "fibre": network.with_settings(failures="fibre"), "link or risk group": grouped}
    for kind, variant in kinds.items():
        text = summary(ChannelUse(variant, design))["Protection"]
        assert text == f"shared; no single {kind} failure loses any traffic; node failures are not covered"


def test_the_saving_is_against_the_same_routes_unshared():
    use = ChannelUse(*ladder())
    assert sum(len(p.backup.links) for p in use.design.lightpaths) == 8 + 1
    assert summary(use)["Channels"] == "5 working, 8 spare; without sharing, the same routes would need 1 more channel"
