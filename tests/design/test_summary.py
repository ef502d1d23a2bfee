from dataclasses import replace

from tests.builders import solved
from wdmgui.design.carry_over import carry_over
from wdmgui.design.channels import ChannelUse
from wdmgui.design.summary import summary


def test_what_cannot_be_protected_is_named_unless_the_names_are_long():
    network, design = solved("lesson-bridge")
    assert "no way round link " in summary(ChannelUse(network, design))["Protection"]

    links = tuple(replace(link, id=f"{link.id}, {'far away ' * 8}".strip()) for link in network.links)
    wordy = replace(network, links=links)
    text = summary(ChannelUse(wordy, carry_over(design, network, wordy)))["Protection"]
    assert "no way round 1 link, " in text and "far away" not in text
