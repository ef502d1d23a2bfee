"""GNPy topologies, where a link is a chain of fibres, amplifiers and splices from one ROADM to the next."""

import re
from collections import defaultdict
from typing import Any

from wdmgui.formats.importing.model import Coordinates, Direction, ParsedLink, ParsedNetwork, ParsedNode, point_of
from wdmgui.formats.parsing.numbers import KM_PER_UNIT, stated_amount, stated_number
from wdmgui.network.checks import InputError, located, one_of, shown
from wdmgui.network.geometry.layouts import Point
from wdmgui.network.phrases import counted

_PREFIX = re.compile(r"^(?:roadm|trx)[ _:-]+(?=\S)", re.IGNORECASE)
_Record = dict[str, Any]


def topology_in(document: object) -> _Record | None:
    """The object with the elements, which the YANG form of the file wraps in another."""
    if not isinstance(document, dict):
        return None
    for candidate in (document, *document.values()):
        if isinstance(candidate, dict) and isinstance(candidate.get("elements"), list):
            return candidate
    return None


def read_gnpy(topology: _Record) -> ParsedNetwork:
    elements = _elements(topology)
    onward = _connections(topology, elements)
    kinds = {uid: str(element.get("type", "")).lower() for uid, element in elements.items()}
    parsed = ParsedNetwork(Coordinates.UNSTATED, Direction.ONE_WAY, str(topology.get("network_name") or ""))
    node_kind = "roadm" if "roadm" in kinds.values() else "transceiver"
    for uid, kind in kinds.items():
        if kind == node_kind:
            parsed.add_node(uid, ParsedNode(_PREFIX.sub("", uid), _location(elements[uid])))
    if node_kind == "transceiver" and parsed.nodes:
        parsed.notes.append("There is no ROADM, so the transceivers were taken as the nodes.")

    passed: set[str] = set()
    unused = sum(kind.endswith("fiber") for kind in kinds.values())
    for start in parsed.nodes:
        for first in onward[start]:
            line, end = _follow_line(first, onward, kinds, passed)
            lengths = [_km(uid, elements[uid]) for uid in line if kinds[uid].endswith("fiber")]
            if end in parsed.nodes:
                unused -= len(lengths)
                parsed.links.append(ParsedLink(start, end, round(sum(lengths), 6) if lengths else None))
    if unused:
        parsed.notes.append(f"Dropped {counted(unused, 'fibre')} on no line from one node to another.")
    return parsed


def _follow_line(
    first: str, onward: dict[str, dict[str, None]], kinds: dict[str, str], passed: set[str]
) -> tuple[list[str], str]:
    """The elements of a line from `first` on, which are added to `passed`, and the element at which it ends."""
    line = []
    here = first
    while kinds[here] not in ("roadm", "transceiver"):
        if here in passed or len(onward[here]) > 1:
            raise InputError(f"element {shown(here)}: the line branches or loops here, which only a ROADM can do")
        passed.add(here)
        line.append(here)
        if not onward[here]:
            break
        here = next(iter(onward[here]))
    return line, here


def _records(topology: _Record, key: str) -> list[_Record]:
    records = topology.get(key, [])
    if not isinstance(records, list):
        raise InputError(f"{key} must be a list, not {shown(records)}")
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise InputError(f"{key}, entry {number}: expected an object in braces, not {shown(record)}")
    return records


def _elements(topology: _Record) -> dict[str, _Record]:
    elements: dict[str, _Record] = {}
    for number, element in enumerate(_records(topology, "elements"), 1):
        for key in ("uid", "type"):
            if element.get(key) in (None, ""):
                raise InputError(f"elements, entry {number}: {key!r} is missing")
        uid = str(element["uid"])
        if uid in elements:
            raise InputError(f"elements, entry {number}: uid {shown(uid)} is used twice")
        elements[uid] = element
    return elements


def _connections(topology: _Record, elements: dict[str, _Record]) -> dict[str, dict[str, None]]:
    """For each element, those that it feeds, in order and once each."""
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for number, connection in enumerate(_records(topology, "connections"), 1):
        for key in ("from_node", "to_node"):
            if str(connection.get(key)) not in elements:
                cause = f"there is no element {shown(connection[key])}" if key in connection else f"{key!r} is missing"
                raise InputError(f"connections, entry {number}: {cause}")
        onward[str(connection["from_node"])][str(connection["to_node"])] = None
    return onward


def _part(record: _Record, key: str) -> _Record:
    part = record.get(key)
    return part if isinstance(part, dict) else {}


def _location(element: _Record) -> Point | None:
    metadata = _part(element, "metadata")
    location = _part(metadata, "location") or metadata
    return point_of(stated_number(location.get("longitude")), stated_number(location.get("latitude")))


def _km(uid: str, fibre: _Record) -> float:
    params = _part(fibre, "params")
    with located(f"element {shown(uid)}"):
        unit = one_of(str(params.get("length_units", "km")).strip().lower(), "length_units", ("km", "m"))
        return stated_amount(params.get("length"), "params.length") * KM_PER_UNIT[unit]
