from dataclasses import replace

from tests.builders import sample, solved
from tests.ladder import ladder
from wdmgui.design.carry_over import carry_over
from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.summary import parallel_would_help, proof_text, summary
from wdmgui.network.failures import node_failure
from wdmgui.network.pins import Pin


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


def test_a_shared_channel_counts_once():
    use = ChannelUse(*ladder())
    assert sum(len(p.backup.links) for p in use.design.lightpaths) == 8 + 1
    assert summary(use)["Channels"] == "5 working, 8 spare"


def test_relayed_traffic_is_told_apart_from_a_nodes_own():
    network, design = ladder()
    outage = OutagePlayer(ChannelUse(network, design)).play([node_failure(network, "B")])
    assert (outage.lost_demands, outage.relayed) == ({("A", "B"): 0.5, ("A", "E"): 0.1}, {("A", "E"): 0.1})
    assert "if that node fails: 0.3 units, at node M" in summary(ChannelUse(*solved("lesson-node")))["Relayed"]


def test_what_is_proved_is_said_in_plain_words():
    network, design = ladder()
    assert (
        proof_text(design, network) == "proved optimal: no design on the routes that were tried has a lower congestion"
    )
    counting = replace(design, status="feasible", lightpath_bound=2, bound_scope="any")
    with_pin = replace(network, pinned=[Pin("A", "B")])
    assert proof_text(counting, with_pin) == "gap 33.4%: no design that keeps the pins can go below 2"
    assert proof_text(replace(counting, lightpath_bound=0), network) == "not known to be the best"
    named = replace(design, found_by="tabu search", proved_by="counting")
    assert summary(ChannelUse(network, named))["Method"] == "found by tabu search; proved by counting"


def test_parallel_lightpaths_are_offered_only_where_there_is_room_for_them():
    assert parallel_would_help(*solved("lesson-parallel"))
    assert parallel_would_help(sample("lesson-parallel", objective="lightpaths"))
    for settings in ({"max_degree": 1}, {"wavelengths": 1}, {"lightpath_capacity": 2}):
        assert not parallel_would_help(*solved("lesson-parallel", **settings))
