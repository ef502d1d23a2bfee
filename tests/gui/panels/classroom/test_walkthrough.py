import pytest

from tests.builders import solved
from tests.ladder import cuts, ladder
from wdmgui.design.model import Project
from wdmgui.engine.solve import solve
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.walkthrough import walk_through
from wdmgui.network.model import Link, Network, Node


def steps_of(project):
    return {step.title: step for step in walk_through(Solved(*project))}


def two_nodes(links, traffic):
    network = Network([Node("A"), Node("B", 100)], [Link(name, "A", "B") for name in links], traffic)
    return Project(network, solve(network, time_limit=2))


def test_the_captions_come_from_the_design():
    steps = steps_of(ladder())
    expected = {
        "The traffic": "3 demands ask for 1 unit in all; the largest is 0.5 units from A to B.",
        "The chosen lightpaths": "lights 3 lightpaths, between 3 of the 30 pairs",
        "Candidate routes": "from A to B. It has 2 candidate routes, of 1 and 3 links.",
        "Primary and wavelength": "route 1, A → B, on λ1",
        "Inside a node": "A is an add-drop multiplexer",
        "The backup": "route 2, A → C → D → B, on λ1",
        "Sharing": "The backup of E → F reserves λ1 too, on C → D.",
        "The flows": "takes 2 lightpaths in turn: A → B → E",
        "A cut": "1 lightpath switches to its backup. No traffic is lost.",
        "A second cut": "E→F needs λ1 on link C-D, but A→B has it",
        "Other ways to survive": "Cut link A-B alone. Path protection, on the left, moves A → B to a backup",
    }
    assert list(steps) == list(expected)
    for title, words in expected.items():
        assert words in steps[title].caption
    assert steps["Sharing"].selection.lightpaths == {1, 2}
    assert steps["A cut"].cuts == cuts(ladder().network, "A-B")


@pytest.mark.parametrize(
    ("name", "settings", "title", "words", "absent"),
    [
        ("four-low", {"protection": "dedicated", "wavelengths": 8}, "No sharing", "dedicated", "Sharing"),
        ("four-low", {"protection": "none"}, "A cut", "It has no backup", "The backup"),
        ("lesson-bridge", {}, "What cannot be protected", "link C-D", "No backup"),
        (
            "lesson-duct",
            {},
            "The backup",
            "link or risk group failure takes both",
            "What cannot be protected",
        ),
        ("nsfnet", {"wavelengths": 32}, "The traffic", "show 12 of them", "No sharing"),
    ],
)
def test_each_kind_of_design_gets_its_own_story(name, settings, title, words, absent):
    steps = steps_of(solved(name, **settings))
    assert words in steps[title].caption
    assert absent not in steps


@pytest.mark.parametrize("settings", [{}, {"failures": "fibre"}])
def test_the_first_cut_switches_the_example_and_the_second_makes_two_backups_contend(settings):
    project = solved("eight-high", **settings)
    steps, player = steps_of(project), Solved(*project).player
    (example,) = steps["The backup"].selection.lightpaths
    assert example in player.play(steps["A cut"].cuts).switched
    (other,) = steps["Sharing"].selection.lightpaths - {example}
    assert (example, other) in {(c.winner, c.loser) for c in player.play(steps["A second cut"].cuts).contentions}


def test_tiny_networks():
    assert "is a bridge" in steps_of(two_nodes(["only"], {("A", "B"): 0.5}))["No backup"].caption
    twin = steps_of(two_nodes(["north", "south"], {("A", "B"): 0.5}))
    assert {"by north" in twin[title].caption for title in ("Primary and wavelength", "The backup")} == {True, False}
    assert steps_of(two_nodes(["only"], {})) == {}
