from dataclasses import replace

import pytest

from tests.ladder import ladder
from wdmgui.design.keeping import kept, used_wavelengths
from wdmgui.design.model import ANY_ROUTES
from wdmgui.network import edits


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"wavelengths": 2}, "optimal"),
        ({"min_load": 0.1}, "optimal"),
        ({"reach_km": 150}, "optimal"),
        ({"routes": 5}, "optimal"),
        ({"wavelengths": 4}, "feasible"),
        ({"wavelengths": 2, "max_degree": 2}, "feasible"),
        ({"transceivers": None}, "feasible"),
        ({"parallel": 2}, "feasible"),
        ({"failures": "fibre"}, "feasible"),
        ({"objective": "lightpaths"}, "feasible"),
        ({"lightpath_capacity": 2}, "feasible"),
        ({"wavelengths": 1}, None),
        ({"protection": "dedicated"}, None),
        ({"multi_hop": False}, None),
        ({"objective": "lightpaths", "max_load": 0.5}, None),
    ],
)
def test_a_design_is_kept_while_it_verifies_and_its_bound_only_through_a_tightening(change, status):
    network, design = ladder()
    found = kept(replace(design, bound_scope=ANY_ROUTES), network, network.with_settings(**change))
    assert (found and found.status) == status
    if status == "feasible":
        assert (found.bound, found.lower_bound, found.bottleneck) == (0, 0, None)


def test_a_bound_over_the_candidate_routes_goes_when_they_may_change():
    network, design = ladder()
    assert kept(design, network, network.with_settings(reach_km=150)).bound == 0
    assert kept(design, network, network.with_settings(wavelengths=2)) == design


def test_new_links_and_converters_keep_the_design_but_not_its_bound():
    network, design = ladder()
    converting = replace(network, nodes=[replace(node, converter=True) for node in network.nodes])
    for edited in (edits.add_link(network, "A", "F"), converting):
        found = kept(design, network, edited)
        assert (found.lightpaths, found.bound) == (design.lightpaths, 0)
    assert kept(design, network, edits.remove(network, links=["C-D"])) is None


def test_scattered_wavelengths_are_renumbered_to_fit():
    network, design = ladder()
    last = design.lightpaths[2]
    last = replace(last, primary=replace(last.primary, wavelength=3), backup=replace(last.backup, wavelength=3))
    design = replace(design, lightpaths=(*design.lightpaths[:2], last))
    assert used_wavelengths(kept(design, network, network.with_settings(wavelengths=2))) == [1, 2]
