"""Each field of a network either changes the question, or is listed as one that does not."""

from dataclasses import fields, replace

import pytest

from tests.builders import mesh
from wdmgui.design.carry_over import NOT_IN_QUESTION, same_question
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.edits import add_link, add_node, rename_link, rename_node
from wdmgui.network.fields import ValueKind, optional_fields
from wdmgui.network.geography.world_map import WorldMap
from wdmgui.network.model import Backdrop, Exercise, Link, Network, Node, Note
from wdmgui.network.pins import Pin
from wdmgui.network.settings import CHOICES, Settings

BEFORE = mesh("AB BC CA", {"AB": 0.5}).with_settings(reach_km=5000)
VALUE_OF_KIND = {ValueKind.FLAG: True, ValueKind.NAMES: ("duct",)}
OTHER_VALUES = {
    Network: {
        "nodes": add_node(BEFORE, 0, 0).nodes,
        "links": add_link(BEFORE, "A", "B").links,
        "traffic": {("A", "B"): 0.25},
        "settings": Settings(),
        "name": "Other",
        "description": "Other",
        "unit": "Gb/s",
        "backdrop": Backdrop(b"image", 0, 0, 10),
        "pinned": (Pin("A", "B"),),
        "forbidden": (("A", "C"),),
        "exercise": Exercise("Try"),
        "notes": (Note("Look", 0, 0),),
        "assumptions": Assumptions(repair_hours=4),
        "map": WorldMap(0, 0, 10, 10),
    },
    Node: {"x": 7, "y": 7} | {field.name: VALUE_OF_KIND.get(field.kind, 7) for field in optional_fields(Node)},
    Link: {"a": "C", "b": "C"} | {field.name: VALUE_OF_KIND.get(field.kind, 7) for field in optional_fields(Link)},
}


def with_other_setting(name):
    value = getattr(BEFORE.settings, name)
    if name in CHOICES:
        other = next(choice for choice in CHOICES[name] if choice != value)
    elif isinstance(value, bool):
        other = not value
    else:
        other = (value or 0) + 1
    return BEFORE.with_settings(**{name: other})


def with_other_value(owner, name):
    if owner is Settings:
        return with_other_setting(name)
    if name == "id":
        return rename_node(BEFORE, "A", "Z") if owner is Node else rename_link(BEFORE, BEFORE.links[0].id, "Z")
    change = {name: OTHER_VALUES[owner][name]}
    if owner is Node:
        return replace(BEFORE, nodes=(replace(BEFORE.nodes[0], **change), *BEFORE.nodes[1:]))
    if owner is Link:
        return replace(BEFORE, links=(replace(BEFORE.links[0], **change), *BEFORE.links[1:]))
    return replace(BEFORE, **change)


@pytest.mark.parametrize(
    ("owner", "name"), [(owner, field.name) for owner in NOT_IN_QUESTION for field in fields(owner)]
)
def test_a_field_matters_unless_it_is_listed(owner, name):
    after = with_other_value(owner, name)
    assert after != BEFORE and same_question(BEFORE, after) == (name in NOT_IN_QUESTION[owner])


def test_only_real_fields_are_listed():
    for owner, names in NOT_IN_QUESTION.items():
        assert names <= {field.name for field in fields(owner)}
