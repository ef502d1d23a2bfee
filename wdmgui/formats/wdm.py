"""The .wdm file: a network, its traffic, its settings and, once solved, its design."""

import base64
import binascii
import json
import os
from collections.abc import Callable, Collection
from dataclasses import fields
from functools import partial
from typing import Any, NamedTuple

from wdmgui.design.bottleneck import KINDS, REMEDIES, Bottleneck
from wdmgui.design.keeping import with_objective_of
from wdmgui.design.model import ANY_ROUTES, CANDIDATE_ROUTES, Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.design.verifier import verify
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.records import Record, as_record, built, list_at, read_entries
from wdmgui.network import checks
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.checks import InputError, located
from wdmgui.network.fields import stated_fields
from wdmgui.network.geography.world_map import WorldMap
from wdmgui.network.model import Backdrop, Exercise, Link, Network, Node, Note
from wdmgui.network.pins import ROLES, Pin, PinnedPath
from wdmgui.network.settings import Settings, objective_of
from wdmgui.network.traffic import Traffic

VERSION = 3
_NEWER_SETTINGS = {"objective": 2, "max_load": 2, "parallel": 2, "multi_hop": 2, "pinned_only": 2}
"""The first version that has each setting, where that is not 1."""
_NEWER_CHOICES = {("failures", "node"): 2, ("objective", "channels"): 3}
"""The first version in which a setting can have this value."""


class _Key(NamedTuple):
    """A key at the top of the file. It holds the attribute of `Network` that has the same name."""

    name: str
    version: int
    """The first version that has the key."""
    read: Callable[[Record, str], Any]
    """Makes the attribute from the document and the key's name. It is called only if the document has the key."""
    write: Callable[[Network], Any]
    written_if_empty: bool = False


def _keys() -> tuple[_Key, ...]:
    """The keys between `version` and `design`, in the order in which they are written."""
    return (
        _Key("name", 1, dict.get, lambda network: network.name, written_if_empty=True),
        _Key("description", 1, dict.get, lambda network: network.description, written_if_empty=True),
        _Key("unit", 1, dict.get, lambda network: network.unit),
        _Key("settings", 1, _one(partial(built, Settings)), _settings_record, written_if_empty=True),
        _Key("nodes", 1, _each(partial(built, Node, required=("x", "y"))), _node_records, written_if_empty=True),
        _Key("links", 1, _each(partial(built, Link)), _link_records, written_if_empty=True),
        _Key("traffic", 1, _traffic, _traffic_record, written_if_empty=True),
        _Key("pinned", 2, _each(_pin), lambda network: [_lightpath_record(pin) for pin in network.pinned]),
        _Key("forbidden", 2, _each(_forbidden_pair), lambda network: _pair_records(network.forbidden)),
        _Key("exercise", 2, _one_or_null(partial(built, Exercise)), _exercise_record),
        _Key("notes", 2, _each(partial(built, Note)), lambda network: [_stated(note) for note in network.notes]),
        _Key("assumptions", 3, _one(partial(built, Assumptions)), lambda network: _stated(network.assumptions)),
        _Key("map", 3, _one_or_null(partial(built, WorldMap)), lambda network: _stated(network.map)),
        _Key("backdrop", 1, _one_or_null(_backdrop), _backdrop_record),
    )


def save(path: str | os.PathLike[str], network: Network, design: Design | None = None) -> None:
    """Write a .wdm file. The design is verified first, and a failed save leaves the old file whole."""
    if design is not None:
        verify(network, design)
    with located(f"{os.fspath(path)}: cannot be written"):
        content = dumps(network, design).encode()
    write_atomically(path, content)


def dumps(network: Network, design: Design | None = None) -> str:
    """The file's text: one node, link, lightpath or flow to a line, so that it reads and diffs well.

    Raises InputError for a network so large that its file could not be opened again.
    """
    limits.check_node_count(len(network.nodes), limits.MOST_WDM_NODES)
    document: Record = {"format": "wdmgui", "version": _version_needed(network)}
    for key in _keys():
        if key.written_if_empty or _is_stated(network, key):
            document[key.name] = key.write(network)
    if design is not None:
        document["design"] = _design_record(design, network.unit)
    text = _laid_out(document, levels=2) + "\n"
    limits.check_size(len(text.encode()), limits.MOST_WDM_BYTES)
    return text


def _is_stated(network: Network, key: _Key) -> bool:
    return bool(getattr(network, key.name) != getattr(Network(), key.name))


def _version_needed(network: Network) -> int:
    """The lowest version that holds the network, so that older installs open the file."""
    versions = [1]
    versions += [key.version for key in _keys() if _is_stated(network, key)]
    if network.exercise and not network.exercise.offers_solution:
        versions.append(3)
    versions += [field.version for item in (*network.nodes, *network.links) for field in stated_fields(item)]
    for name, value in _stated(network.settings).items():
        versions.append(_NEWER_SETTINGS.get(name, 1))
        versions.append(_NEWER_CHOICES.get((name, value), 1))
    assert max(versions) <= VERSION, "a new field needs a new VERSION, or its files could not be opened again"
    return max(versions)


def from_json(document: object) -> Project:
    """The project in a parsed .wdm file. Its design has the right shape, but is not yet verified."""
    if not isinstance(document, dict) or document.get("format") != "wdmgui":
        raise InputError('this is not a wdmgui file: it lacks "format": "wdmgui"')
    version = checks.whole(as_record(document, required=["version"])["version"], "version", 1)
    if version > VERSION:
        raise InputError(
            f"version: the file is in format {version}, and this wdmgui reads up to {VERSION}; update wdmgui"
        )
    as_record(document, required=["nodes"], known=["format", "version", *(key.name for key in _keys()), "design"])
    limits.check_node_count(len(list_at(document, "nodes")), limits.MOST_WDM_NODES)
    network = Network(**{key.name: key.read(document, key.name) for key in _keys() if key.name in document})
    with located("design"):
        return Project(network, None if document.get("design") is None else _design(document["design"], network))


def _one(read: Callable[[Any], Any]) -> Callable[[Record, str], Any]:
    """The reader of a key that holds one object."""

    def read_key(document: Record, key: str) -> Any:
        with located(key):
            return read(document[key])

    return read_key


def _one_or_null(read: Callable[[Any], Any]) -> Callable[[Record, str], Any]:
    return _one(lambda record: None if record is None else read(record))


def _each(read: Callable[[Any], Any]) -> Callable[[Record, str], Any]:
    """The reader of a key that holds a list."""
    return partial(read_entries, read=read)


def _settings_record(network: Network) -> Record:
    """Every setting that the file's version knows, whether or not it is at its default."""
    version = _version_needed(network)
    names = (field.name for field in fields(Settings) if _NEWER_SETTINGS.get(field.name, 1) <= version)
    return {name: _tidy(getattr(network.settings, name)) for name in names}


def _node_records(network: Network) -> list[Record]:
    return [_stated(node, always=("x", "y")) for node in network.nodes]


def _link_records(network: Network) -> list[Record]:
    return [_stated(link) for link in network.links]


def _traffic_record(network: Network) -> Record:
    """Rows and columns are both in the order of the nodes."""
    rows: dict[str, dict[str, float]] = {node.id: {} for node in network.nodes}
    place = {node: index for index, node in enumerate(rows)}

    def place_of_target(pair: tuple[str, str]) -> int:
        _, target = pair
        return place[target]

    for source, target in sorted(network.traffic, key=place_of_target):
        rows[source][target] = _tidy(network.traffic[source, target])
    return {source: row for source, row in rows.items() if row}


def _pair_records(pairs: Collection[tuple[str, str]]) -> list[Record]:
    return [{"from": source, "to": target} for source, target in pairs]


def _exercise_record(network: Network) -> Record:
    return _stated(network.exercise, always=("task", "target"))


def _backdrop_record(network: Network) -> Record:
    record = _stated(network.backdrop)
    return record | {"image": base64.b64encode(record["image"]).decode()}


def _tidy(value: Any) -> Any:
    """A whole number is written as 3, not 3.0."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def _stated(item: Any, always: Collection[str] = ()) -> dict[str, Any]:
    """A dataclass's fields, less those at their defaults."""
    values = ((field, getattr(item, field.name)) for field in fields(item))
    return {field.name: _tidy(value) for field, value in values if value != field.default or field.name in always}


def _design_record(design: Design, unit: str) -> dict[str, Any]:
    record: dict[str, Any] = {
        key: getattr(design, key) for key in ("status", "congestion", "lower_bound", "bound_scope")
    }
    record[design.objective.bound_field] = design.bound
    record |= {key: getattr(design, key) for key in ("found_by", "proved_by") if getattr(design, key)}
    if design.by_hand:
        record["by_hand"] = True
    if design.bottleneck:
        record["bottleneck"] = _stated(design.bottleneck) | {"sentence": design.bottleneck.sentence(unit)}
    record["lightpaths"] = [_solved_lightpath_record(lightpath) for lightpath in design.lightpaths]
    record["flows"] = [
        {"from": flow.source, "to": flow.target, "amount": flow.amount, "lightpaths": flow.lightpaths}
        for flow in design.flows
    ]
    record["unserved"] = _pair_records(design.unserved)
    return record


def _solved_lightpath_record(lightpath: Lightpath) -> dict[str, Any]:
    record = {"id": lightpath.id} | _lightpath_record(lightpath)
    if not lightpath.backup:
        record["backup"] = None
    return record


def _lightpath_record(lightpath: Lightpath | Pin) -> dict[str, Any]:
    paths = {role: _stated(path) for role, path in lightpath.paths.items()}
    return {"from": lightpath.source, "to": lightpath.target} | paths


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _laid_out(value: Any, levels: int, indent: str = "") -> str:
    """JSON in which the outer `levels` of objects and lists have an entry to a line."""
    if not levels or not value or not isinstance(value, dict | list):
        return _one_line(value)
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _one_line(item) for item in value) + f"\n{indent}]"
    lines = []
    for key, item in value.items():
        is_the_design = key == "design" and not indent  # its lists lie one level deeper than the network's
        inner_levels = levels if is_the_design else levels - 1
        lines.append(f"{inner}{_one_line(key)}: {_laid_out(item, inner_levels, inner)}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _traffic(document: Record, key: str) -> Traffic:
    with located(key):
        rows = as_record(document[key])
        for source, row in rows.items():
            with located(f"from {checks.shown(source)}"):
                as_record(row)
    return Traffic(((source, target), amount) for source, row in rows.items() for target, amount in row.items())


def _backdrop(record: object) -> Backdrop:
    values = as_record(record, required=["image"])
    try:
        image = base64.b64decode(values["image"], validate=True)
    except (binascii.Error, TypeError, ValueError):
        raise InputError("image is not base64 text") from None
    return built(Backdrop, values | {"image": image})


def _pin(record: object) -> Pin:
    values = as_record(record, known=("from", "to", *ROLES))
    paths = {}
    for role in ROLES:
        with located(role):
            paths[role] = None if values.get(role) is None else built(PinnedPath, values[role])
    return Pin(*_ends(values), paths["primary"], paths["backup"])


def _forbidden_pair(record: object) -> tuple[str, str]:
    return _ends(as_record(record, known=("from", "to")))


def _design(record: object, network: Network) -> Design:
    values = as_record(record, required=["status", "congestion", "lower_bound", "lightpaths", "flows"])
    with located("bottleneck"):
        bottleneck = None if values.get("bottleneck") is None else _bottleneck(values["bottleneck"], network)
    scope = values.get("bound_scope", CANDIDATE_ROUTES)
    found_by = checks.prose(values.get("found_by", ""), "found_by")
    by_hand = values.get("by_hand", found_by.endswith("hand"))  # files of version 2 say it only in those words
    design = Design(
        status=checks.name(values["status"], "status"),
        congestion=checks.number(values["congestion"], "congestion"),
        lower_bound=checks.number(values["lower_bound"], "lower_bound"),
        lightpaths=read_entries(values, "lightpaths", _lightpath),
        flows=read_entries(values, "flows", _flow),
        unserved=read_entries(values, "unserved", _ends),
        bound_scope=checks.one_of(scope, "bound_scope", (ANY_ROUTES, CANDIDATE_ROUTES)),
        bottleneck=bottleneck,
        found_by=found_by,
        by_hand=checks.flag(by_hand, "by_hand"),
        proved_by=checks.prose(values.get("proved_by", ""), "proved_by"),
    )
    objective = objective_of(network.settings)
    if not objective.is_count or values.get(objective.bound_field) is None:
        return design  # the verifier names a bound that is missing
    bound = checks.whole(values[objective.bound_field], objective.bound_field)
    return with_objective_of(network, design).with_bound(bound)


def _ends(record: object) -> tuple[str, str]:
    values = as_record(record, required=("from", "to"))
    return checks.name(values["from"], "from"), checks.name(values["to"], "to")


def _lightpath(record: object) -> Lightpath:
    values = as_record(record, required=("id", "primary"))
    backup = None if values.get("backup") is None else _path(values, "backup")
    return Lightpath(checks.whole(values["id"], "id"), *_ends(values), _path(values, "primary"), backup)


def _path(lightpath: dict[str, Any], role: str) -> OpticalPath:
    with located(role):
        values = as_record(lightpath[role], required=("links", "wavelength"))
        links = tuple(checks.name(link, "a link") for link in list_at(values, "links"))
        first = checks.whole(values["wavelength"], "wavelength")
        each = () if values.get("wavelengths") is None else list_at(values, "wavelengths")
        wavelengths = tuple(checks.whole(k, "a wavelength") for k in each)
        if wavelengths == (first,) * len(links):
            return OpticalPath(links, first, ())  # only a path that changes its wavelength lists them
        return OpticalPath(links, first, wavelengths)


def _flow(record: object) -> Flow:
    values = as_record(record, required=("amount", "lightpaths"))
    chain = tuple(i if type(i) is int else checks.whole(i, "a lightpath's id") for i in list_at(values, "lightpaths"))
    return Flow(*_ends(values), checks.number(values["amount"], "amount"), chain)


def _bottleneck(record: object, network: Network) -> Bottleneck:
    values = as_record(record, required=["kind"])

    def names(key: str, known: Collection[str]) -> tuple[str, ...]:
        for item in list_at(values, key):
            if not isinstance(item, str) or item not in known:
                raise InputError(f"{key}: {checks.shown(item)} does not exist")
        return tuple(list_at(values, key))

    return Bottleneck(
        kind=checks.one_of(values["kind"], "kind", KINDS),
        amount=checks.number(values.get("amount", 0), "amount", 0),
        lightpaths=checks.whole(values.get("lightpaths", 0), "lightpaths"),
        channels=checks.whole(values.get("channels", 0), "channels"),
        transceivers=checks.whole(values.get("transceivers", 0), "transceivers"),
        sources=names("sources", network.node_by_id),
        targets=names("targets", network.node_by_id),
        links=names("links", network.link_by_id),
        remedies=names("remedies", REMEDIES),
    )
