"""What the attributes of a graph's nodes and edges mean, whether it came from GML, GraphML or networkx."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from wdmgui.formats.importing.model import (
    LINK_DETAILS,
    NODE_DETAILS,
    Coordinates,
    Direction,
    ParsedLink,
    ParsedNetwork,
    ParsedNode,
    point_of,
)
from wdmgui.formats.importing.pairing import mostly_both_ways
from wdmgui.formats.parsing.field_text import parse_field, parse_flag, parse_names
from wdmgui.formats.parsing.json_text import parse_json
from wdmgui.formats.parsing.numbers import KM_PER_UNIT, read_number, stated_amount, stated_number
from wdmgui.formats.parsing.records import built
from wdmgui.formats.tables import headings
from wdmgui.network.checks import InputError, located, shown
from wdmgui.network.fields import OptionalField, ValueKind
from wdmgui.network.geometry.layouts import Point
from wdmgui.network.model import TRANSCEIVER_KINDS
from wdmgui.network.phrases import counted
from wdmgui.network.settings import Settings

CREATOR = "wdmgui"
_NUMBER = re.compile(r"(?<![\w.])[-+]?\.?\d(?:[\w.]|(?<=[eEpP])[-+])*")
_DIRECTIONS = {True: Direction.ONE_WAY, False: Direction.TWO_WAY, None: Direction.UNSTATED}
_WEIGHTS = ("weight", "size")
"""Attributes that stand in for the length where a file has no other."""
_NEVER_LENGTHS = {"key", "label", "name", "directed", *_WEIGHTS}
Attributes = Mapping[str, Any]
"""With keys in lower case."""


class GraphReader:
    """Fills a `ParsedNetwork` from a graph's attributes, node by node and then edge by edge."""

    def __init__(self, graph: Attributes, directed: bool | None, y_upward: bool = False, strict: bool = False) -> None:
        """`directed` is None where the file does not say.

        A `strict` reader takes the attributes for ours: it reads the nodes' limits too, and refuses a wrong value.
        """
        self._own = graph.get("creator") == CREATOR
        self._strict = strict or self._own
        self._parsed = ParsedNetwork(
            Coordinates.Y_UP if y_upward else Coordinates.Y_DOWN,
            _DIRECTIONS[directed],
            name=_first(graph, "name", "label", "network"),
            description=_first(graph, "description"),
        )
        if self._own:
            self._parsed.coordinates = Coordinates.CANVAS
            self._parsed.demands.unit = _first(graph, "unit")
        if self._strict and "settings" in graph:
            self._parsed.settings = _settings(graph["settings"])
        self._has_pos = False
        self._unreadable: Counter[str] = Counter()

    def add_node(self, key: str | None, values: Attributes) -> None:
        lon_lat = self._point(_first(values, "longitude", "lon", "lng", "long"), _first(values, "latitude", "lat"))
        point = self._point(_first(values, "x"), _first(values, "y")) or self._pos(values.get("pos"))
        details = self._details(NODE_DETAILS, values)
        if self._own and not self._parsed.settings and parse_flag(_first(values, "router")):
            details |= dict.fromkeys(TRANSCEIVER_KINDS, 0)  # older exports have neither settings nor limits
        self._parsed.add_node(key, ParsedNode(_first(values, "label", "name") or key or "", point, lon_lat, details))

    def mention(self, key: str) -> None:
        self._parsed.mention(key)

    def add_edge(self, a: str | None, b: str | None, values: Attributes, two_way: bool = False) -> None:
        groups = values.get("risk_groups") or values.get("srlg") or values.get("srg") or ()
        if isinstance(groups, list | tuple | set | frozenset):
            groups = tuple(map(str, groups))
        else:
            groups = tuple(groups.split("\n")) if self._own else parse_names(str(groups))
        link_id = _first(values, "label", "id") if self._own else ""
        link = ParsedLink(*self._parsed.ends(a, b, "edge"), self._length(values), link_id, groups, two_way=two_way)
        link.details = self._details(LINK_DETAILS, values) or None
        if link.km is None:
            link.weight = stated_number(_first(values, *_WEIGHTS))
            for key, value in values.items():
                if _might_be_length(key) and stated_number(value) is not None:
                    self._parsed.unused_link_numbers[key] = None
        self._parsed.links.append(link)

    def finished(self, graphs_in_file: int = 1) -> ParsedNetwork:
        parsed = self._parsed
        if not parsed.lists_nodes:
            parsed.sort_nodes()
        if self._has_pos and not self._own:  # only lengths can show that these are longitude and latitude
            parsed.coordinates = Coordinates.UNSTATED if any(link.km for link in parsed.links) else Coordinates.Y_UP
        undirected = parsed.direction is Direction.TWO_WAY and not self._own
        if undirected and len(parsed.links) > 4 and mostly_both_ways(parsed.links):
            parsed.direction = Direction.UNSTATED
        for what, count in self._unreadable.items():
            self._parsed.notes.append(f"Ignored {counted(count, 'value')} of {what} that could not be read.")
        if graphs_in_file > 1:
            self._parsed.notes.append(f"The file holds {graphs_in_file} graphs; only the first was read.")
        return self._parsed

    def _details(self, fields: tuple[OptionalField, ...], values: Attributes) -> dict[str, Any]:
        details = {}
        for field in fields:
            # In another program's file, "transmitters" is as likely to be a total as a number for each wavelength.
            if field.name not in values or (field.setting and not self._strict):
                continue
            try:
                details[field.name] = _value_of(field, values[field.name], self._own)
            except InputError:
                if self._strict:
                    raise
                self._unreadable[shown(field.name)] += 1
        return details

    def _point(self, x: str, y: str) -> Point | None:
        point = point_of(stated_number(x), stated_number(y))
        if point is None and not {x.lower(), y.lower()} <= {"", "nan", "none"}:
            self._unreadable["a coordinate"] += 1
        return point

    def _pos(self, pos: Any) -> Point | None:
        """The layouts of networkx and Graphviz, whose y is upward."""
        parts = _NUMBER.findall(pos) if isinstance(pos, str) else pos
        if isinstance(parts, Mapping) or not hasattr(parts, "__len__") or len(parts) < 2:
            return None
        point = self._point(str(parts[0]), str(parts[1]))
        if point is None:
            return None
        self._has_pos = True
        x, y = point
        return (x, -y) if self._own else (x, y)

    def _length(self, values: Attributes) -> float | None:
        for key, value in values.items():
            km_per_unit = _km_per_unit(key)
            if not km_per_unit or value is None or value == "":
                continue
            if stated_number(value) is not None:
                return stated_amount(value, key) * (_stated_km_per_unit(values) or km_per_unit)
            found = read_number(str(value))
            if found and found.point is not None and found.unit.lower() in KM_PER_UNIT:
                return stated_amount(found.point, key) * KM_PER_UNIT[found.unit.lower()]
            self._unreadable[shown(key)] += 1
        return None


_km_per_unit = lru_cache(maxsize=1024)(headings.km_per_unit)
_is_unit_heading = lru_cache(maxsize=1024)(headings.is_unit_heading)


def _stated_km_per_unit(values: Attributes) -> float | None:
    """The unit of a link's length, where that is an attribute of its own. A bare "unit" may be that of a capacity."""
    for key, value in values.items():
        if _is_unit_heading(key) and value:
            km_per_unit = headings.km_per_stated_unit(key, str(value))
            if km_per_unit:
                return km_per_unit
    return None


@lru_cache(maxsize=1024)
def _might_be_length(key: str) -> bool:
    if key in _NEVER_LENGTHS or any(key == field.name for field in LINK_DETAILS):
        return False
    return not any(pattern.fullmatch(headings.word(key)) for pattern in (headings.FROM, headings.TO, headings.ID))


def _value_of(field: OptionalField, value: Any, own: bool) -> Any:
    """A field's value, from a value of Python's or JSON's, or from text. Our `own` GraphML has a name on each line."""
    if own and field.kind is ValueKind.NAMES and isinstance(value, str):
        return field.checked(value.split("\n"))
    if field.kind is ValueKind.FLAG or (isinstance(value, str) and value != field.default):
        return parse_field(field, "" if value is None else str(value))
    return field.checked(value)


def _settings(stated: object) -> Settings:
    """GraphML has them as JSON text, and networkx as a dictionary."""
    with located("settings"):
        return built(Settings, parse_json(stated) if isinstance(stated, str) else stated)


def _first(values: Attributes, *keys: str) -> str:
    """The text of the first of these attributes that is not empty."""
    for key in keys:
        if values.get(key) is not None and str(values[key]).strip():
            return str(values[key])
    return ""
