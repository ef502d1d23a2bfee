"""The properties of nodes and links as text, for the properties panel and the tables alike."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from wdmgui.formats.parsing.field_text import (
    field_text,
    parse_field,
    parse_flag,
    parse_number,
    parse_signed,
    written,
    written_flag,
    written_limit,
)
from wdmgui.network import checks, edits
from wdmgui.network.checks import InputError
from wdmgui.network.fields import OptionalField, ValueKind, optional_fields
from wdmgui.network.model import DEFAULT, TRANSCEIVER_KINDS, Link, Network, Node
from wdmgui.network.phrases import counted

Item = Node | Link


def parse_capacity(text: str) -> float:
    what = "the capacity of a lightpath"
    return checks.positive(parse_number(text, what), what)


def _required(parse: Callable[[str, Network], Any], what: str) -> Callable[[str, Network], Any]:
    def parse_required(text: str, network: Network) -> Any:
        if not text.strip():
            raise InputError(f"{what} cannot be empty")
        return parse(text.strip(), network)

    return parse_required


def _coordinate(text: str, network: Network) -> float:
    return parse_signed(text)


def _optional_value(declared: OptionalField, text: str, network: Network) -> Any:
    value = parse_field(declared, text)
    is_list = declared.kind is ValueKind.LIMIT_PER_WAVELENGTH and isinstance(value, tuple)
    if is_list and len(value) != network.settings.wavelengths:
        wavelengths = counted(network.settings.wavelengths, "wavelength")
        raise InputError(f"give one number, or one for each wavelength: {len(value)} numbers for {wavelengths}")
    return value


def _node_name(text: str, network: Network) -> str:
    if text not in network.node_by_id:
        raise InputError(f"there is no node {checks.shown(text)}{checks.did_you_mean(text, network.node_by_id)}")
    return text


@dataclass(frozen=True)
class Field:
    """One editable attribute of a node or a link."""

    attribute: str
    label: str
    tip: str
    parse: Callable[[str, Network], Any]
    write: Callable[[Any], str] = written
    numeric: bool = True
    setting: str = ""
    """The setting that holds while the field is empty."""
    is_flag: bool = False

    def text(self, item: Item) -> str:
        return self.write(getattr(item, self.attribute))

    def changes(self, text: str, network: Network) -> dict[str, Any]:
        """The attributes that entering `text` sets."""
        changes = {self.attribute: self.parse(text, network)}
        if self is LENGTH:
            changes["km_is_estimate"] = False
        return changes

    def fallback(self, network: Network) -> str:
        return f"{written_limit(getattr(network.settings, self.setting))} (default)" if self.setting else ""


class _RouterField(Field):
    """A router is a node without transceivers, so this field stands for two attributes."""

    def text(self, item: Item) -> str:
        return self.write(all(getattr(item, kind) == 0 for kind in TRANSCEIVER_KINDS))

    def changes(self, text: str, network: Network) -> dict[str, Any]:
        return dict.fromkeys(TRANSCEIVER_KINDS, 0 if self.parse(text, network) else DEFAULT)


NAME = Field("id", "Name", "Must differ from all the others.", _required(lambda text, _: text, "a name"), numeric=False)


def _editable(owner: type) -> dict[str, Field]:
    """The optional fields that `Node` or `Link` declares, by name."""
    return {
        declared.name: Field(
            declared.name,
            declared.label,
            declared.help,
            partial(_optional_value, declared),
            partial(field_text, declared),
            numeric=declared.kind not in (ValueKind.FLAG, ValueKind.NAMES),
            setting=declared.setting,
            is_flag=declared.kind is ValueKind.FLAG,
        )
        for declared in optional_fields(owner)
    }


_OF_NODES = _editable(Node)
_OF_LINKS = _editable(Link)
DEGREE = _OF_NODES["max_degree"]
TRANSCEIVERS = tuple(_OF_NODES[kind] for kind in TRANSCEIVER_KINDS)
CONVERTER = _OF_NODES["converter"]
LENGTH = _OF_LINKS["km"]
RISK_GROUPS = _OF_LINKS["risk_groups"]
ROUTER = _RouterField(
    "router",
    "Router",
    "It has no transceivers: light passes through, and no lightpath starts or ends here.",
    lambda text, _: parse_flag(text),
    written_flag,
    numeric=False,
    is_flag=True,
)
POSITION = (
    Field("x", "x", "The position on the canvas, rightward.", _required(_coordinate, "x"), "{:.6g}".format),
    Field("y", "y", "The position on the canvas, downward.", _required(_coordinate, "y"), "{:.6g}".format),
    _OF_NODES["lon"],
    _OF_NODES["lat"],
)
ENDS = tuple(
    Field(end, label, "A link carries light both ways.", _required(_node_name, "an end of a link"), numeric=False)
    for end, label in (("a", "From"), ("b", "To"))
)


@dataclass(frozen=True)
class Kind:
    """Nodes or links. `plural` is the attribute that holds them, in a network and in a selection."""

    noun: str
    plural: str
    fields: tuple[Field, ...]
    how_to_add: str

    def items(self, network: Network) -> Sequence[Any]:
        return getattr(network, self.plural)

    def step_name(self, field: Field) -> str:
        return f"Rename {self.noun}" if field is NAME else f"Change {field.label.lower().partition(' (')[0]}"

    def edited(self, network: Network, entries: Iterable[tuple[int, Field, str]]) -> Network:
        """`network` with each (place in the list, field, text) entered."""
        changes: dict[int, dict[str, Any]] = {}
        items = list(self.items(network))
        for place, field, text in entries:
            unset = field is ROUTER and not field.text(items[place]) and not field.parse(text, network)
            if text != field.text(items[place]) and not unset:  # "no" must leave a node's own counts alone
                changes.setdefault(place, {}).update(field.changes(text, network))
        names = {place: values.pop("id") for place, values in changes.items() if "id" in values}
        for place, values in changes.items():
            items[place] = replace(items[place], **values)
        whole: dict[str, Any] = {self.plural: tuple(items)}
        network = replace(network, **whole)
        for place, name in names.items():
            network = self._renamed(network, place, name)
        return network

    def _renamed(self, network: Network, place: int, name: str) -> Network:
        if self is NODES:
            return edits.rename_node(network, network.nodes[place].id, name)
        return edits.rename_link(network, network.links[place].id, name)


_FIRST_OF_NODES = (NAME, DEGREE, *TRANSCEIVERS, CONVERTER, ROUTER, *POSITION)
NODES = Kind(
    "node",
    "nodes",
    (*_FIRST_OF_NODES, *(field for field in _OF_NODES.values() if field not in _FIRST_OF_NODES)),
    "Double-click the canvas to add a node.",
)
LINKS = Kind("link", "links", (NAME, *ENDS, *_OF_LINKS.values()), "Drag from one node to another to lay a link.")
