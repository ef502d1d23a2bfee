"""What the attributes of a graph's nodes and edges mean, whether it came from GML, GraphML or networkx."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from wdmgui.formats.importing.model import Coordinates, Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.importing.pairing import mostly_both_ways
from wdmgui.formats.parsing.names import risk_groups_in
from wdmgui.formats.parsing.numbers import KM_PER_UNIT, read_number, stated_amount, stated_number
from wdmgui.formats.tables import headings
from wdmgui.network.checks import shown
from wdmgui.network.layouts import Point
from wdmgui.network.phrases import counted

CREATOR = "wdmgui"
_NUMBER = re.compile(r"(?<![\w.])[-+]?\.?\d(?:[\w.]|(?<=[eEpP])[-+])*")
Attributes = Mapping[str, Any]
"""With keys in lower case."""


class GraphReader:
    """Fills a `ParsedNetwork` from a graph's attributes, node by node and then edge by edge."""

    def __init__(self, graph: Attributes, directed: bool | None, y_upward: bool = False) -> None:
        """`directed` is None where the file does not say."""
        self._own = graph.get("creator") == CREATOR
        self._parsed = ParsedNetwork(
            Coordinates.CANVAS if self._own else Coordinates.Y_UP if y_upward else Coordinates.Y_DOWN,
            {True: Direction.ONE_WAY, False: Direction.TWO_WAY, None: Direction.UNSTATED}[directed],
            name=_first(graph, "name", "label", "network"),
            description=_first(graph, "description"),
        )
        self._has_pos = False
        self._km_per_unit: dict[str, float] = {}
        self._unreadable: Counter[str] = Counter()

    def add_node(self, key: str | None, values: Attributes) -> None:
        lon_lat = self._point(_first(values, "longitude", "lon", "lng", "long"), _first(values, "latitude", "lat"))
        point = self._point(_first(values, "x"), _first(values, "y")) or self._pos(values.get("pos"))
        self._parsed.add_node(key, ParsedNode(_first(values, "label", "name") or key or "", point, lon_lat))

    def mention(self, key: str) -> None:
        """Add a node, unless it is there, for a format whose links may bring new ones."""
        if key not in self._parsed.nodes:
            self._parsed.lists_nodes = False
            self._parsed.add_node(key, ParsedNode(key))

    def add_edge(self, a: str | None, b: str | None, values: Attributes, two_way: bool = False) -> None:
        groups = values.get("risk_groups") or values.get("srlg") or values.get("srg") or ()
        if isinstance(groups, list | tuple | set | frozenset):
            groups = tuple(map(str, groups))
        else:
            groups = tuple(groups.split("\n")) if self._own else risk_groups_in(str(groups))
        link_id = _first(values, "label", "id") if self._own else ""
        link = ParsedLink(*self._parsed.ends(a, b, "edge"), self._length(values), link_id, groups, two_way=two_way)
        link.weight = stated_number(values["weight"]) if "weight" in values else None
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
            self._parsed.notes.append(
                f"Ignored {counted(count, 'value')} of {what} that could not be read as a number."
            )
        if graphs_in_file > 1:
            self._parsed.notes.append(f"The file holds {graphs_in_file} graphs; only the first was read.")
        return self._parsed

    def _point(self, x: str, y: str) -> Point | None:
        point = point_of(stated_number(x), stated_number(y))
        if point is None and not {x.lower(), y.lower()} <= {"", "nan", "none"}:
            self._unreadable["a coordinate"] += 1
        return point

    def _pos(self, pos: Any) -> Point | None:
        """The layouts of networkx and Graphviz, whose y is upward."""
        parts = [] if pos is None else _NUMBER.findall(pos) if isinstance(pos, str) else pos
        if isinstance(parts, Mapping) or not hasattr(parts, "__len__") or len(parts) < 2:
            return None
        point = self._point(str(parts[0]), str(parts[1]))
        self._has_pos |= point is not None
        return point and (point[0], -point[1] if self._own else point[1])

    def _length(self, values: Attributes) -> float | None:
        for key, value in values.items():
            if key not in self._km_per_unit:
                self._km_per_unit[key] = headings.km_per_unit(key)
            if not self._km_per_unit[key] or value is None or value == "":
                continue
            if stated_number(value) is not None:
                return stated_amount(value, key) * self._km_per_unit[key]
            found = read_number(str(value))
            if found and found.point is not None and found.unit.lower() in KM_PER_UNIT:
                return stated_amount(found.point, key) * KM_PER_UNIT[found.unit.lower()]
            self._unreadable[shown(key)] += 1
        return None


def _first(values: Attributes, *keys: str) -> str:
    return next((text for key in keys if values.get(key) is not None and (text := str(values[key])).strip()), "")
