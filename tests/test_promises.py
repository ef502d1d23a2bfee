"""What every later release must keep: files that open whole, and the public API. Add to these; never change them."""

import dataclasses
import inspect
import json
from pathlib import Path

import pytest

import wdmgui

RELEASED = sorted(Path(__file__).with_name("released").glob("*.wdm"))
PARAMETERS = {
    "load": "path",
    "save": "path network design",
    "solve": "network method solver time_limit seed on_progress",
    "verify": "network design",
    "sweep": "network wavelengths protections time_limit seed executor on_points",
    "least_wavelengths": "points protection",
    "cut": "network design names",
    "compare": "network design within_wavelengths availability",
    "availability": "network design",
    "export": "path network design view table model",
    "draw": "network design view",
    "simulate": "network erlangs requests routing assignment duplex seed on_progress",
    "Simulation": "erlangs requests",
    "Cut": "switched lost lost_demands",
    "Picture": "svg",
    "Availability": "assumptions traffic lightpaths demands",
    "SchemeFigures": "scheme spare_channels wavelengths_used unprotected",
    "Assumptions": "cuts_per_1000_km repair_hours duct_km node_failures_per_year unknown_link_km",
    "to_networkx": "network",
    "from_networkx": "graph",
    "sample_path": "name",
    "Network": "nodes links traffic settings name description unit",
    "Node": "id x y lon lat max_degree transmitters receivers",
    "Link": "id a b km risk_groups",
    "Traffic": "amounts",
    "Settings": "wavelengths lightpath_capacity protection failures transceivers max_degree reach_km min_load routes "
    "route_method route_metric",
    "Project": "network design",
    "Design": "status congestion lower_bound lightpaths flows unserved bound_scope bottleneck",
    "Lightpath": "id source target primary backup",
    "OpticalPath": "links wavelength",
    "Flow": "source target amount lightpaths",
    "Bottleneck": "kind amount lightpaths sources targets links remedies",
    "Progress": "seconds stage lower_bound design notes",
    "Pin": "source target primary backup",
    "PinnedPath": "links wavelength wavelengths",
    "Exercise": "task target",
    "SweepPoint": "protection wavelengths congestion lower_bound design",
}
ERRORS = ("InputError", "InvalidDesignError", "NoDesignError", "SolverError")


def holds(new, old):
    """Whether `new` has all that `old` has. A later release may add keys, and reword the sentence."""
    if isinstance(old, dict):
        return all(
            key in new and holds(new[key], value) for key, value in old.items() if key not in ("version", "sentence")
        )
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_a_released_file_opens_whole(path, tmp_path):
    network, design = wdmgui.load(path)
    assert design is not None
    wdmgui.save(tmp_path / "again.wdm", network, design)
    assert holds(*(json.loads(file.read_text(encoding="utf-8")) for file in (tmp_path / "again.wdm", path)))


def test_version_1_means_what_it_meant():
    network, design = wdmgui.load(RELEASED[0])
    assert network.node_by_id["東京"].transmitters == (1, 0, 2, None, 1, 1)
    assert (network.node_by_id["Köln"].max_degree, network.node_by_id["Spur"].max_degree) == (None, "default")
    assert design.unserved == (("Köln", "Island"),)
    assert dataclasses.astuple(network.link_by_id["diagonal"])[3:5] == (90, ("duct", "river"))


def test_the_public_names_and_their_parameters():
    assert set(wdmgui.__all__) == {*PARAMETERS, *ERRORS}
    for name, promised in PARAMETERS.items():
        assert list(inspect.signature(getattr(wdmgui, name)).parameters)[: len(promised.split())] == promised.split()
    assert all(issubclass(getattr(wdmgui, name), Exception) for name in ERRORS)


def test_version_2_means_what_it_meant():
    network, design = wdmgui.load(RELEASED[1])
    settings = network.settings
    assert (settings.objective, settings.max_load, settings.parallel) == ("lightpaths", 0.9, 2)
    assert (settings.failures, settings.multi_hop, settings.pinned_only) == ("node", False, True)
    assert [node.id for node in network.nodes if node.converter] == ["A"]
    assert network.pinned[1:] == (wdmgui.Pin("S", "T", wdmgui.PinnedPath(("S-M", "M-T"))), wdmgui.Pin("S", "M"))
    assert (network.forbidden, network.exercise.target) == ((("T", "S"),), 3)
    backup = design.lightpath_by_id[2].backup
    assert (backup.wavelength, backup.link_wavelengths, design.lightpath_bound) == (2, (2, 3, 3, 3), 3)


def test_version_3_means_what_it_meant():
    network, design = wdmgui.load(RELEASED[2])
    assert (network.settings.objective, design.value, design.channel_bound) == ("channels", 3, 3)
    assert (network.nodes[0].population, network.assumptions.repair_hours) == (2_000_000, 6)
    assert [link.km_is_estimate for link in network.links] == [False, True, True]
    assert network.map.to_earth(network.nodes[0].x, network.nodes[0].y) == pytest.approx((2.35, 48.85), abs=0.01)
    assert not network.exercise.offers_solution
