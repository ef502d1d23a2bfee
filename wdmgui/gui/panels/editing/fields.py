"""The properties of nodes and links as text, for the properties panel and the tables alike."""

import csv
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wdmgui.formats.parsing.numbers import parse_amount, read_number
from wdmgui.network import checks, edits
from wdmgui.network.checks import InputError
from wdmgui.network.model import DEFAULT, TRANSCEIVER_KINDS, Limit, Link, Network, Node
from wdmgui.network.phrases import counted

Item = Node | Link
NO_LIMIT = "no limit"
_UNLIMITED = (NO_LIMIT, "unlimited", "∞", "inf")
_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")


def written(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def written_limit(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join("∞" if count is None else str(count) for count in value)
    return NO_LIMIT if value is None else "" if value == DEFAULT else str(value)


def written_names(names: Iterable[str]) -> str:
    return ", ".join('"' + name.replace('"', '""') + '"' if set(name) & set(',"') else name for name in names)


def parse_names(text: str) -> tuple[str, ...]:
    names = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(name.strip() for name in names if name.strip())


def parse_limit(text: str, what: str, least: int = 0) -> Limit:
    """A whole number, or None for an empty field or "no limit"."""
    text = text.strip().lower()
    if not text or text in _UNLIMITED:
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= least):
        raise InputError(f"{what} must be a whole number from {least} up, or “{NO_LIMIT}”; not {checks.shown(text)}")
    return int(text)


def parse_number(text: str, what: str, unit: str = "") -> float:
    """A number from 0 up, written as traffic may be, perhaps with `unit` after it."""
    text = text.strip().removesuffix(unit).strip()
    if found := read_number(text):
        checks.number(found.comma if found.point is None else found.point, what, 0, 1e100)
    return parse_amount(text)


def parse_capacity(text: str) -> float:
    what = "the capacity of a lightpath"
    return checks.positive(parse_number(text, what), what)


def _signed(text: str, network: Network) -> float | None:
    """A coordinate, in which a comma is always the decimal mark."""
    try:
        return float(text.replace(",", ".").replace("−", "-")) if text.strip() else None
    except ValueError:
        raise InputError(f"{checks.shown(text)} is not a number") from None


def _required(parse: Callable[[str, Network], Any], what: str) -> Callable[[str, Network], Any]:
    def parse_required(text: str, network: Network) -> Any:
        if not text.strip():
            raise InputError(f"{what} cannot be empty")
        return parse(text.strip(), network)

    return parse_required


def _degree(text: str, network: Network) -> object:
    return parse_limit(text, "the degree limit") if text.strip() else DEFAULT


def _transceivers(text: str, network: Network) -> object:
    words = text.lower().replace(NO_LIMIT, "∞").replace(",", " ").replace(";", " ").split()
    counts = tuple(parse_limit(word, "a count") for word in words)
    if len(counts) < 2:
        return counts[0] if counts else DEFAULT
    if len(counts) != network.settings.wavelengths:
        wavelengths = counted(network.settings.wavelengths, "wavelength")
        raise InputError(f"give one number, or one for each wavelength: {len(counts)} numbers for {wavelengths}")
    return counts


def _yes_or_no(text: str, network: Network) -> bool:
    word = text.strip().lower()
    if word not in (*_YES, *_NO):
        raise InputError(f"type yes or no, not {checks.shown(text)}")
    return word in _YES


def _written_flag(value: bool) -> str:
    return "yes" if value else ""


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

    def text(self, item: Item) -> str:
        return self.write(getattr(item, self.attribute))

    def changes(self, text: str, network: Network) -> dict[str, Any]:
        """The attributes that entering `text` sets."""
        return {self.attribute: self.parse(text, network)}

    def fallback(self, network: Network) -> str:
        return f"{written_limit(getattr(network.settings, self.setting))} (default)" if self.setting else ""


class _RouterField(Field):
    """A router is a node without transceivers, so this field stands for two attributes."""

    def text(self, item: Item) -> str:
        return self.write(all(getattr(item, kind) == 0 for kind in TRANSCEIVER_KINDS))

    def changes(self, text: str, network: Network) -> dict[str, Any]:
        return dict.fromkeys(TRANSCEIVER_KINDS, 0 if self.parse(text, network) else DEFAULT)


NAME = Field("id", "Name", "Must differ from all the others.", _required(lambda text, _: text, "a name"), numeric=False)
DEGREE = Field(
    "max_degree",
    "Degree limit",
    f"At most this many lightpaths start at the node, and as many end there. Type a number or “{NO_LIMIT}”, "
    "or leave it empty to follow Settings.",
    _degree,
    written_limit,
    setting="max_degree",
)
TRANSCEIVERS = tuple(
    Field(
        kind,
        f"{kind.capitalize()} per λ",
        f"The node's {kind} on each wavelength. Type one number for all wavelengths, a list with a number for each, "
        f"or “{NO_LIMIT}”; or leave it empty to follow Settings.",
        _transceivers,
        written_limit,
        setting="transceivers",
    )
    for kind in TRANSCEIVER_KINDS
)
CONVERTER = Field(
    "converter", "Converter", "Paths may change wavelength at this node.", _yes_or_no, _written_flag, numeric=False
)
ROUTER = _RouterField(
    "router",
    "Router",
    "It has no transceivers: light passes through, and no lightpath starts or ends here.",
    _yes_or_no,
    _written_flag,
    numeric=False,
)
POSITION = (
    Field("x", "x", "The position on the canvas, rightward.", _required(_signed, "x"), "{:.6g}".format),
    Field("y", "y", "The position on the canvas, downward.", _required(_signed, "y"), "{:.6g}".format),
    Field("lon", "Longitude", "Degrees east, for the geographic layout. West is negative.", _signed),
    Field("lat", "Latitude", "Degrees north, for the geographic layout. South is negative.", _signed),
)
ENDS = tuple(
    Field(end, label, "A link carries light both ways.", _required(_node_name, "an end of a link"), numeric=False)
    for end, label in (("a", "From"), ("b", "To"))
)
LENGTH = Field(
    "km",
    "Length (km)",
    "Matters only when a reach is set, or when routes are chosen by km.",
    lambda text, _: parse_number(text, "the length", "km") if text.strip() else None,
)
RISK_GROUPS = Field(
    "risk_groups",
    "Risk groups",
    "Links that share a group, such as one duct, fail together. Type any names, with commas between.",
    lambda text, _: parse_names(text),
    written_names,
    numeric=False,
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
        return f"Rename {self.noun}" if field is NAME else f"Change {field.label.lower().removesuffix(' (km)')}"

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


NODES = Kind(
    "node",
    "nodes",
    (NAME, DEGREE, *TRANSCEIVERS, CONVERTER, ROUTER, *POSITION),
    "Double-click the canvas to add a node.",
)
LINKS = Kind("link", "links", (NAME, *ENDS, LENGTH, RISK_GROUPS), "Drag from one node to another to lay a link.")
