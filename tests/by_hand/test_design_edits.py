from dataclasses import replace
from functools import partial

from tests.builders import sample, solved
from tests.by_hand.drawn import path, pinned
from tests.ladder import ladder
from wdmgui.by_hand import pin_edits
from wdmgui.by_hand.assessment import Assessment
from wdmgui.by_hand.design_edits import edit_design, pin_lightpaths, unpin_lightpaths
from wdmgui.design.pin_matching import match_pins, pin_of
from wdmgui.design.verifier import verify

RECOLOUR = partial(pin_edits.recolour, role="primary", wavelength=2)


def edit_lightpath(network, design, i, edit):
    return edit_design(network, design, lambda pins: edit(pins, match_pins(pins.pinned, design.lightpaths)[i] + 1))


def pins_of(design):
    return {(p.source, p.target): pin_of(p) for p in design.lightpaths}


def test_pinning_keeps_the_proof_and_unpinning_voids_it():
    network, design = pin_lightpaths(*ladder(), [2])
    assert (network.pinned, design) == ((pin_of(design.lightpaths[1]),), ladder().design)
    everything = pin_lightpaths(network, design)
    assert [pin.source for pin in everything.network.pinned] == ["E", "A", "B"]
    freed = unpin_lightpaths(*everything)
    verify(*freed)
    assert (freed.network, freed.design.status) == (ladder().network, "feasible")


def test_what_is_not_in_the_way_stays():
    before = pins_of(ladder().design)
    network, design = edit_lightpath(*ladder(), 1, RECOLOUR)
    verify(network, design)
    after = pins_of(design)
    assert network.pinned == (after["A", "B"],) == (replace(before["A", "B"], primary=path(network, "AB2")),)
    assert after["E", "F"] == before["E", "F"]
    assert after["B", "E"] == before["B", "E"]


def test_where_no_design_results_every_lightpath_becomes_a_pin():
    network, design = edit_lightpath(*ladder(), 3, pin_edits.remove_pin)
    assert (design, len(network.pinned), Assessment(network).stranded) == (None, 2, [("A", "E")])


def test_what_is_in_the_way_takes_another_wavelength_unless_it_is_pinned():
    before, onto_the_third = pins_of(ladder().design), partial(RECOLOUR, role="backup")
    network, design = edit_lightpath(*ladder(), 2, onto_the_third)
    verify(network, design)
    after = pins_of(design)
    assert (after["A", "B"], after["E", "F"].backup.wavelength) == (before["A", "B"], 2)
    assert after["B", "E"] == replace(before["B", "E"], primary=path(network, "BDFE1"))  # which that backup gave up
    network, design = edit_lightpath(*pin_lightpaths(*ladder(), [3]), 2, onto_the_third)
    assert design is None
    assert Assessment(network).hint == "The backup of E → F needs λ2 on D → F, which the primary of B → E uses."


def test_deleting_a_lightpath_reroutes_its_traffic_over_the_rest():
    project = solved("four-medium")
    gone, *rest = project.design.lightpaths
    network, design = edit_lightpath(*project, gone.id, pin_edits.remove_pin)
    verify(network, design)
    assert (network, design.status) == (project.network, "feasible")
    assert set(pins_of(design).values()) <= set(map(pin_of, rest))


def test_a_rerouted_primary_does_not_fall_into_the_trap():
    network = pinned(sample("lesson-trap"), "SCBT1 SADT1")
    (moved,) = pin_edits.reroute(network, 1, "primary", "A").pinned
    assert (moved.primary.links, moved.backup.links) == (path(network, "SADT").links, path(network, "SCBT").links)
