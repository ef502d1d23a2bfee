from dataclasses import replace
from itertools import combinations, permutations
from math import prod
from statistics import fmean

import pytest

from tests.builders import mesh
from tests.by_hand.drawn import random_project
from tests.ladder import ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath
from wdmgui.design.outage import OutagePlayer
from wdmgui.downtime import enumeration
from wdmgui.downtime.causes import MINUTES_IN_A_YEAR, causes_of
from wdmgui.downtime.enumeration import availability_of
from wdmgui.downtime.study import study
from wdmgui.network.assumptions import Assumptions

OFTEN = Assumptions(cuts_per_1000_km=300, repair_hours=24)
"""So often that triple cuts matter."""


def exact_minutes(player, assumptions):
    """For each lightpath, over every set of causes in every order."""
    causes = causes_of(player.use.network, assumptions)
    minutes = dict.fromkeys(player.use.lightpaths, 0.0)
    for count in range(1, len(causes) + 1):
        for down in combinations(causes, count):
            chance = prod(cause.chance if cause in down else 1 - cause.chance for cause in causes)
            losses = [player.play([cause.failure for cause in order]).lost for order in permutations(down)]
            for i in minutes:
                minutes[i] += chance * fmean(i in lost for lost in losses) * MINUTES_IN_A_YEAR
    return minutes


def one_lightpath(backup):
    network = mesh("AB BC CA", {"AB": 0.5}, protection="dedicated" if backup else "none")
    network = replace(network, links=[replace(link, km=500) for link in network.links])
    lightpath = Lightpath(1, "A", "B", OpticalPath(("A-B",), 1), backup)
    flows = (Flow("A", "B", 0.5, (1,)),)
    return network, Design(status="feasible", congestion=0.5, lower_bound=0, lightpaths=(lightpath,), flows=flows)


def test_a_lightpath_is_down_while_all_its_paths_are():
    cut = 12 / (8760 + 12)  # one cut a year, for 12 hours
    bare, _ = study(lambda share: None, *one_lightpath(None))
    assert bare.traffic == pytest.approx([cut * MINUTES_IN_A_YEAR] * 2, rel=1e-4)
    assert bare.causes[0].cuts[0].name == "A-B"
    assert 2.8 < bare.traffic.nines < 2.9

    protected, _ = study(lambda share: None, *one_lightpath(OpticalPath(("C-A", "B-C"), 1)))
    both = cut * (1 - (1 - cut) ** 2)
    assert protected.demands["A", "B"] == pytest.approx([both * MINUTES_IN_A_YEAR] * 2, rel=1e-4)
    worst = [{failure.name for failure in each.cuts} for each in protected.worst_cuts["A", "B"]]
    assert sorted(worst, key=sorted) == [{"A-B", "B-C"}, {"A-B", "C-A"}]


@pytest.mark.parametrize("stops_early", [False, True])
def test_the_ranges_hold_the_exact_values(monkeypatch, stops_early):
    if stops_early:
        monkeypatch.setattr(enumeration, "_LEAST_WORK", 1)
    projects = [random_project(seed) for seed in range(40)]
    small = [project for project in projects if project.design.lightpaths and len(causes_of(project[0], OFTEN)) <= 6]
    assert len(small) > 10
    for network, design in [*small, ladder()]:
        player = OutagePlayer(ChannelUse(network, design))
        found = availability_of(player, OFTEN, most_work=1 if stops_early else enumeration.MOST_WORK)
        for i, exact in exact_minutes(player, OFTEN).items():
            low, high = found.lightpaths[i]
            assert low - 1e-6 <= exact <= high + 1e-6
            assert stops_early or high - low <= 0.05 * exact + 1e-6


def test_the_suggested_link_goes_round_a_bridge():
    network = mesh("AB BC CA CD", {"AD": 0.5})
    lightpath = Lightpath(1, "A", "D", OpticalPath(("C-A", "C-D"), 1), OpticalPath(("A-B", "B-C", "C-D"), 1))
    flows = (Flow("A", "D", 0.5, (1,)),)
    design = Design(status="feasible", congestion=0.5, lower_bound=0, lightpaths=(lightpath,), flows=flows)
    found, new_link = study(lambda share: None, network, design)
    assert found.causes[0].cuts[0].name == "C-D"
    assert "D" in (new_link.a, new_link.b)
    assert new_link.minutes_saved == pytest.approx(found.traffic.middle, rel=0.02)


def test_where_nothing_fails_nothing_is_down():
    network, design = ladder()
    found, new_link = study(lambda share: None, replace(network, assumptions=Assumptions(cuts_per_1000_km=0)), design)
    assert found.traffic == (0, 0)
    assert new_link is None
