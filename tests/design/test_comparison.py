from dataclasses import replace

from tests.ladder import ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.text.comparison import differences, run_figures
from wdmgui.network import edits


def test_only_settings_that_differ_are_listed():
    network = ladder().network
    other = edits.rename_node(network.with_settings(wavelengths=8, max_degree=None), "A", "Z")
    assert differences(network, other) == {"Wavelengths": ("3", "8"), "Tunable transceivers": ("1", "no limit")}


def test_links_traffic_and_limits_are_compared_too():
    network = ladder().network
    other = replace(
        edits.add_link(network, "A", "F"),
        traffic={("A", "B"): 1.0},
        nodes=(replace(network.nodes[0], transmitters=4), *network.nodes[1:]),
    )
    assert differences(network, other) == {
        "Links": ("7", "8, with A-F"),
        "Traffic": ("1 unit", "1 unit, spread differently"),
        "Node limits": ("", "differ at A"),
    }


def test_figures():
    found = run_figures(ChannelUse(*ladder()))
    names = ("Mean hops", "Working channels", "Spare channels")
    assert [found[name] for name in names] == ["1.10", "5", "8"]
