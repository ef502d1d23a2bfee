"""The .wdm file: a network, its traffic, its settings and, once solved, its design."""

import base64
import binascii
import json
import os
from collections.abc import Collection
from dataclasses import MISSING, fields
from typing import Any

from wdmgui.design.bottleneck import KINDS, REMEDIES, Bottleneck
from wdmgui.design.keeping import with_objective_of
from wdmgui.design.model import ANY_ROUTES, CANDIDATE_ROUTES, Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.design.verifier import verify
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.formats.parsing import limits
from wdmgui.network import checks
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Backdrop, Exercise, Link, Network, Node, Note
from wdmgui.network.objectives import CHANNELS
from wdmgui.network.pins import ROLES, Pin, PinnedPath
from wdmgui.network.settings import Settings, objective_of
from wdmgui.network.traffic import Traffic

VERSION = 3
_SETTINGS_OF_VERSION_2 = ("objective", "max_load", "parallel", "multi_hop", "pinned_only")
_KEYS = (
    "format",
    "version",
    "name",
    "description",
    "unit",
    "settings",
    "nodes",
    "links",
    "traffic",
    "backdrop",
    "pinned",
    "forbidden",
    "exercise",
    "notes",
    "design",
)


def save(path: str | os.PathLike[str], network: Network, design: Design | None = None) -> None:
    """Write a .wdm file. The design is verified first, and a failed save leaves the old file whole."""
    if design is not None:
        verify(network, design)
    write_atomically(path, dumps(network, design).encode())


def dumps(network: Network, design: Design | None = None) -> str:
    """The file's text: one node, link, lightpath or flow to a line, so that it reads and diffs well."""
    rows: dict[str, dict[str, float]] = {node.id: {} for node in network.nodes}
    place = {node: index for index, node in enumerate(rows)}
    for (source, target), amount in sorted(network.traffic.items(), key=lambda item: place[item[0][1]]):
        rows[source][target] = _tidy(amount)
    version = _version_needed(network)
    document: dict[str, Any] = {"format": "wdmgui", "version": version}
    document |= {"name": network.name, "description": network.description}
    if network.unit:
        document["unit"] = network.unit
    settings = (field.name for field in fields(Settings) if version > 1 or field.name not in _SETTINGS_OF_VERSION_2)
    document["settings"] = {name: _tidy(getattr(network.settings, name)) for name in settings}
    document["nodes"] = [_stated(node, always=("x", "y")) for node in network.nodes]
    document["links"] = [_stated(link) for link in network.links]
    document["traffic"] = {source: row for source, row in rows.items() if row}
    optional = {
        "pinned": [_lightpath_record(pin) for pin in network.pinned],
        "forbidden": [{"from": source, "to": target} for source, target in network.forbidden],
        "exercise": network.exercise and _stated(network.exercise, always=("task", "target")),
        "notes": [_stated(note) for note in network.notes],
    }
    document |= {key: value for key, value in optional.items() if value}
    if network.backdrop:
        document["backdrop"] = _stated(network.backdrop) | {"image": base64.b64encode(network.backdrop.image).decode()}
    if design is not None:
        document["design"] = _design_record(design, network.unit)
    return _laid_out(document, levels=2) + "\n"


def _version_needed(network: Network) -> int:
    """The lowest version that holds the network, so that older installs open the file."""
    if objective_of(network.settings) == CHANNELS:
        return 3
    settings, defaults = network.settings, Settings()
    newer = (
        any(getattr(settings, name) != getattr(defaults, name) for name in _SETTINGS_OF_VERSION_2)
        or settings.failures == "node"
        or any(node.converter for node in network.nodes)
        or any((network.pinned, network.forbidden, network.exercise, network.notes))
    )
    return 2 if newer else 1


def from_json(document: object) -> Project:
    """The project in a parsed .wdm file. Its design has the right shape, but is not yet verified."""
    if not isinstance(document, dict) or document.get("format") != "wdmgui":
        raise InputError('this is not a wdmgui file: it lacks "format": "wdmgui"')
    version = checks.whole(_object(document, required=["version"])["version"], "version", 1)
    if version > VERSION:
        raise InputError(
            f"version: the file is in format {version}, and this wdmgui reads up to {VERSION}; update wdmgui"
        )
    _object(document, required=["nodes"], known=_KEYS)
    limits.check_node_count(len(_list(document, "nodes")))
    with located("settings"):
        settings = _built(Settings, document.get("settings", {}))
    with located("exercise"):
        exercise = None if document.get("exercise") is None else _built(Exercise, document["exercise"])
    network = Network(
        tuple(_each(document, "nodes", lambda record: _built(Node, record, required=("x", "y")))),
        tuple(_each(document, "links", lambda record: _built(Link, record))),
        _traffic(document.get("traffic", {})),
        settings,
        backdrop=_backdrop(document.get("backdrop")),
        pinned=tuple(_each(document, "pinned", _pin)),
        forbidden=tuple(_each(document, "forbidden", lambda record: _ends(_object(record, known=("from", "to"))))),
        exercise=exercise,
        notes=tuple(_each(document, "notes", lambda record: _built(Note, record))),
        **{key: document.get(key, "") for key in ("name", "description", "unit")},
    )
    with located("design"):
        return Project(network, None if document.get("design") is None else _design(document["design"], network))


def _tidy(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _stated(item: Any, always: Collection[str] = ()) -> dict[str, Any]:
    """A dataclass's fields, less those at their defaults."""
    values = ((field, getattr(item, field.name)) for field in fields(item))
    return {field.name: _tidy(value) for field, value in values if value != field.default or field.name in always}


def _design_record(design: Design, unit: str) -> dict[str, Any]:
    record: dict[str, Any] = {
        key: getattr(design, key) for key in ("status", "congestion", "lower_bound", "bound_scope")
    }
    record[design.objective.bound_field] = design.bound
    record |= {key: text for key in ("found_by", "proved_by") if (text := getattr(design, key))}
    if design.by_hand:
        record["by_hand"] = True
    if design.bottleneck:
        record["bottleneck"] = _stated(design.bottleneck) | {"sentence": design.bottleneck.sentence(unit)}
    record["lightpaths"] = [
        {"id": p.id} | _lightpath_record(p) | ({} if p.backup else {"backup": None}) for p in design.lightpaths
    ]
    record["flows"] = [
        {"from": flow.source, "to": flow.target, "amount": flow.amount, "lightpaths": flow.lightpaths}
        for flow in design.flows
    ]
    record["unserved"] = [{"from": source, "to": target} for source, target in design.unserved]
    return record


def _lightpath_record(lightpath: Lightpath | Pin) -> dict[str, Any]:
    paths = {role: _stated(path) for role, path in lightpath.paths.items()}
    return {"from": lightpath.source, "to": lightpath.target} | paths


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _laid_out(value: Any, levels: int, indent: str = "") -> str:
    if not levels or not value or not isinstance(value, dict | list):
        return _one_line(value)
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _one_line(item) for item in value) + f"\n{indent}]"
    lines = (
        f"{inner}{_one_line(key)}: {_laid_out(item, levels if key == 'design' and not indent else levels - 1, inner)}"
        for key, item in value.items()
    )
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _object(record: object, required: Collection[str] = (), known: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(record, dict):
        raise InputError(f"expected an object in braces, not {checks.shown(record)}")
    if known is not None:
        for key in record:
            if key not in known:
                raise InputError(f"unknown key {checks.shown(key)}{checks.did_you_mean(key, known)}")
    for key in required:
        if key not in record:
            raise InputError(f"{key!r} is missing")
    return record


def _list(record: dict[str, Any], key: str) -> list[Any]:
    return list(checks.sequence(record.get(key, []), key))


def _each(record: dict[str, Any], key: str, read: Any) -> list[Any]:
    results: list[Any] = []
    items = _list(record, key)
    try:
        for item in items:
            results.append(read(item))
    except InputError as error:
        raise InputError(f"{key}, entry {len(results) + 1}: {error}") from None
    return results


def _built(kind: Any, record: object, required: Collection[str] = ()) -> Any:
    """A self-checking dataclass from an object with the same keys."""
    needed = [field.name for field in fields(kind) if field.default is MISSING or field.name in required]
    return kind(**_object(record, needed, [field.name for field in fields(kind)]))


def _traffic(record: object) -> Traffic:
    with located("traffic"):
        rows = _object(record)
        for source, row in rows.items():
            with located(f"from {checks.shown(source)}"):
                _object(row)
    return Traffic(((source, target), amount) for source, row in rows.items() for target, amount in row.items())


def _backdrop(record: object) -> Backdrop | None:
    if record is None:
        return None
    with located("backdrop"):
        values = _object(record, required=["image"])
        try:
            return _built(Backdrop, values | {"image": base64.b64decode(values["image"], validate=True)})
        except InputError:
            raise
        except (binascii.Error, TypeError, ValueError):
            raise InputError("image is not base64 text") from None


def _pin(record: object) -> Pin:
    values, paths = _object(record, known=("from", "to", *ROLES)), {}
    for role in ROLES:
        with located(role):
            paths[role] = None if values.get(role) is None else _built(PinnedPath, values[role])
    return Pin(*_ends(values), paths["primary"], paths["backup"])


def _design(record: object, network: Network) -> Design:
    values = _object(record, required=["status", "congestion", "lower_bound", "lightpaths", "flows"])
    with located("bottleneck"):
        bottleneck = None if values.get("bottleneck") is None else _bottleneck(values["bottleneck"], network)
    scope = values.get("bound_scope", CANDIDATE_ROUTES)
    found_by = checks.prose(values.get("found_by", ""), "found_by")
    by_hand = values.get("by_hand", found_by.endswith("hand"))  # files of version 2 say it only in those words
    design = Design(
        status=checks.name(values["status"], "status"),
        congestion=checks.number(values["congestion"], "congestion"),
        lower_bound=checks.number(values["lower_bound"], "lower_bound"),
        lightpaths=tuple(_each(values, "lightpaths", _lightpath)),
        flows=tuple(_each(values, "flows", _flow)),
        unserved=tuple(_each(values, "unserved", _ends)),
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
    values = _object(record, required=("from", "to"))
    return checks.name(values["from"], "from"), checks.name(values["to"], "to")


def _lightpath(record: object) -> Lightpath:
    values = _object(record, required=("id", "primary"))
    backup = None if values.get("backup") is None else _path(values, "backup")
    return Lightpath(checks.whole(values["id"], "id"), *_ends(values), _path(values, "primary"), backup)


def _path(lightpath: dict[str, Any], role: str) -> OpticalPath:
    with located(role):
        values = _object(lightpath[role], required=("links", "wavelength"))
        links = tuple(checks.name(link, "a link") for link in _list(values, "links"))
        first = checks.whole(values["wavelength"], "wavelength")
        each = () if values.get("wavelengths") is None else _list(values, "wavelengths")
        wavelengths = tuple(checks.whole(k, "a wavelength") for k in each)
        return OpticalPath(links, first, () if wavelengths == (first,) * len(links) else wavelengths)


def _flow(record: object) -> Flow:
    values = _object(record, required=("amount", "lightpaths"))
    chain = tuple(i if type(i) is int else checks.whole(i, "a lightpath's id") for i in _list(values, "lightpaths"))
    return Flow(*_ends(values), checks.number(values["amount"], "amount"), chain)


def _bottleneck(record: object, network: Network) -> Bottleneck:
    values = _object(record, required=["kind"])

    def names(key: str, known: Collection[str]) -> tuple[str, ...]:
        for item in _list(values, key):
            if not isinstance(item, str) or item not in known:
                raise InputError(f"{key}: {checks.shown(item)} does not exist")
        return tuple(_list(values, key))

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
