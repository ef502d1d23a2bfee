"""A valid design, broken in each way that the rules forbid."""

import re
from dataclasses import replace

import pytest

from tests.builders import mesh
from wdmgui import Design, Flow, InvalidDesignError, Lightpath, OpticalPath, verify

SQUARE = mesh("AB BC CD DA", {"AB": 0.5, "CD": 0.25}, wavelengths=2)


def path(text):
    """ "A-B B-C 2": links, then the wavelength."""
    *links, wavelength = text.split()
    return OpticalPath(tuple(links), int(wavelength))


def lightpath(number, ends, primary, backup=None):
    return Lightpath(number, *ends, path(primary), backup and path(backup))


def design(lightpaths, flows, congestion=0.5, **claims):
    flows = tuple(Flow(*ends, amount, over) for ends, amount, over in flows)
    claims = {"status": "feasible", "lower_bound": 0.1} | claims
    return Design(lightpaths=tuple(lightpaths), flows=flows, congestion=congestion, **claims)


FIRST = lightpath(1, "AB", "A-B 1", "D-A C-D B-C 1")
SECOND = lightpath(2, "CD", "C-D 1", "B-C A-B D-A 1")
FLOWS = [("AB", 0.5, (1,)), ("CD", 0.25, (2,))]
VALID = design([FIRST, SECOND], FLOWS)


def with_links(network, **changes):
    return replace(network, links=[replace(link, **changes.get(link.a + link.b, {})) for link in network.links])


def first(**changes):
    return design([replace(FIRST, **changes), SECOND], FLOWS)


def with_third(third, traffic=0.1, **settings):
    ends = third.source + third.target
    network = replace(SQUARE, traffic=SQUARE.traffic.updated({tuple(ends): traffic})).with_settings(**settings)
    return network, design([FIRST, SECOND, third], [*FLOWS, (ends, traffic, (3,))])


IN_ONE_DUCT = {"risk_groups": ("duct",)}
MESH_IN_DUCT = with_links(mesh("AB BC CD DA AC BD", {"AB": 0.5, "CD": 0.25}), AB=IN_ONE_DUCT, CD=IN_ONE_DUCT)
SPUR = mesh("AB BC CA CD", {"AB": 0.5})
BROKEN = {
    "at most one may": (SQUARE, design([FIRST, SECOND, lightpath(3, "AB", "A-B 2", "D-A C-D B-C 2")], FLOWS)),
    "id 1 is used 2 times": (SQUARE, design([FIRST, replace(SECOND, id=1)], FLOWS)),
    "takes both paths": (SQUARE, first(backup=path("A-B 2"))),
    "has no backup, so cutting A-B loses it": (SQUARE, first(backup=None)),
    "Cutting risk group duct takes both paths": (
        MESH_IN_DUCT,
        design([lightpath(1, "AB", "A-B 1", "D-A C-D B-C 1"), lightpath(2, "CD", "C-D 2", "B-C B-D 2")], FLOWS),
    ),
    "The primaries of A → B and D → B both use λ1 on A → B": with_third(
        lightpath(3, "DB", "D-A A-B 1", "C-D B-C 2"), transceivers=None
    ),
    "The backup of A → B needs λ1 on D → C, which the primary of D → C uses": with_third(
        lightpath(3, "DC", "C-D 1", "D-A A-B B-C 2"), transceivers=None
    ),
    "The backups of A → B and C → D share λ3 on C → B, but cutting risk group duct lights both": (
        MESH_IN_DUCT,
        design([lightpath(1, "AB", "A-B 1", "A-C B-C 3"), lightpath(2, "CD", "C-D 2", "B-C B-D 3")], FLOWS),
    ),
    "but protection is dedicated": (SQUARE.with_settings(protection="dedicated"), VALID),
    "but protection is none": (SQUARE.with_settings(protection="none"), VALID),
    "A → B starts at node A, which is a router": (SQUARE.with_settings(transceivers=0), VALID),
    "After cutting A-B, node B needs 1 receiver on λ2, for A → B, but has none": (
        replace(SQUARE, nodes=[replace(n, receivers=(1, 0)) for n in SQUARE.nodes]),
        first(backup=path("D-A C-D B-C 2")),
    ),
    "is 0.5, but 0.4 is carried": (SQUARE, design([FIRST, SECOND], [("AB", 0.4, (1,)), FLOWS[1]], 0.4)),
    "where there is no demand": (replace(SQUARE, traffic={("A", "B"): 0.5}), VALID),
    "is idle": (replace(SQUARE, traffic={("A", "B"): 0.5}), design([FIRST, SECOND], FLOWS[:1])),
    "less than min_load": (SQUARE.with_settings(min_load=0.3), VALID),
    "whose degree limit is 1": with_third(lightpath(3, "AD", "D-A 2", "A-B B-C C-D 2"), max_degree=1),
    "beyond the reach": (with_links(SQUARE, BC={"km": 120}).with_settings(reach_km=100), VALID),
    "the wavelengths are λ1 to λ2": (SQUARE, first(primary=path("A-B 3"))),
    "which does not exist": (SQUARE, first(primary=path("A-X 1"))),
    "breaks at link B-C": (SQUARE, first(primary=path("B-C 1"))),
    "ends at D": (SQUARE, first(primary=path("D-A 1"))),
    "primary of A → B has a loop": (SQUARE, first(primary=path("D-A D-A A-B 2"))),
    "breaks at lightpath 2": (SQUARE, design([FIRST, SECOND], [("AB", 0.5, (2,)), FLOWS[1]])),
    "not positive": (SQUARE, design([FIRST, SECOND], [*FLOWS, ("AB", 0.0, (1,))])),
    "from A to B has a loop": (
        SQUARE,
        design([FIRST, SECOND, lightpath(3, "BA", "A-B 2", "B-C C-D D-A 2")], [("AB", 0.5, (1, 3, 1)), FLOWS[1]]),
    ),
    "makes a detour across link C-D": (
        SPUR,
        design(
            [lightpath(1, "AD", "C-A C-D 1", "A-B B-C C-D 1"), lightpath(2, "DB", "C-D B-C 2", "C-D C-A A-B 2")],
            [("AB", 0.5, (1, 2))],
        ),
    ),
    "not listed as unserved": (mesh("AB BC CD DA E", {"AB": 0.5, "CD": 0.25, "AE": 1}), VALID),
    "is listed as unserved": (SQUARE, replace(VALID, unserved=(("A", "B"),))),
    "congestion is given as 0.4": (SQUARE, replace(VALID, congestion=0.4)),
    "is above the congestion": (SQUARE, replace(VALID, lower_bound=0.6)),
    "is called optimal": (SQUARE, replace(VALID, status="optimal")),
}


@pytest.mark.parametrize("words", BROKEN)
def test_a_broken_design_is_rejected_for_its_own_reason(words):
    verify(SQUARE, VALID)
    with pytest.raises(InvalidDesignError) as rejection:
        verify(*BROKEN[words])
    assert any(re.search(words, violation) for violation in rejection.value.violations)
