"""A list of nodes and a list of links, in JSON or XML: networkx's node-link data, TopoHub, GEXF and simulators."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from wdmgui.formats.importing.model import ParsedNetwork
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import in_numeric_order
from wdmgui.formats.parsing.numbers import stated_amount
from wdmgui.formats.parsing.tree import Element
from wdmgui.formats.tables import headings
from wdmgui.formats.topologies.attributes import GraphReader
from wdmgui.network.checks import InputError, shown

_NODES = re.compile(r"(?:physical)?(?:nodes?|vertex|vertices|sites?|routers?|roadms?)(?:list)?", re.IGNORECASE)
_LINKS = re.compile(r"(?:physical)?(?:link|edge|arc|fiber|fibre|span|cable)s?(?:_?list)?", re.IGNORECASE)
_DEMANDS = re.compile(r"(?:demand|traffic|request)s?(?:_?(?:list|matrix))?", re.IGNORECASE)
_NEIGHBOURS = re.compile(r"(?:neighbou?rs?|adjacent|adj|adjacency|adjacencies|connected|connections)(?:nodes|to|list)?")
_GEXF_OWN = ("id", "label", "source", "target")
"""What a GEXF element says itself, whatever attributes are declared."""
_IDS = ("id", "nodeid", "node_id", "uid", "key", "index", "number")
_NAMES = ("name", "label")


class _Record(NamedTuple):
    """A node, a link or a demand: where it stands in the file, and its values by keys in lower case."""

    place: str
    values: dict[str, Any]


def read_json(document: object) -> ParsedNetwork | None:
    """None if nothing in the document is a list of links."""
    top = {_title_of_list(document): document} if isinstance(document, list) else document
    holders = list(_objects(top))
    for holder in holders:
        nodes = _json_records(holder, _NODES, ("id",))
        links = _json_records(holder, _LINKS, ("source", "target", "weight")) or _adjacent(holder, nodes)
        is_graph_without_links = nodes and not links and "directed" in holder
        if _have_ends(links) or is_graph_without_links:
            break
    else:
        return _from_neighbours(holders) or _from_demands(document, holders)
    graph = _flattened(holders[0]) | _flattened(holder)
    if graph.get("directed") is False and graph.get("multigraph") is False:  # networkx would keep one of each
        links = list({frozenset(_ends(link)): link for link in links}.values())
    parsed = _network(graph, nodes, links)
    _add_demands(parsed, _json_demands(_stated_demands(holders) or [], parsed))
    return parsed


def _have_ends(links: list[_Record]) -> bool:
    """Whether there are links, and the first has a source and a target."""
    return bool(links) and _end_keys(tuple(links[0].values)) is not None


def _title_of_list(entries: list[Any]) -> str:
    """What a bare list holds: links, unless its entries are nodes or state an amount of traffic."""
    keys = tuple(entries[0]) if entries and isinstance(entries[0], dict) else ()
    if keys and not _end_keys(keys):
        return "nodes"
    if any(re.match("amount|traffic|demand|offered", headings.word(key)) for key in keys):
        return "links" if any(map(headings.km_per_unit, keys)) else "demands"
    return "links"


def _from_neighbours(holders: list[dict[str, Any]]) -> ParsedNetwork | None:
    """From nodes that each list their neighbours: by name in an object, or as records in a list of nodes."""
    for holder in holders:
        by_name = [_Record(shown(name), _as_node(name, entry)) for name, entry in holder.items()]
        for nodes in (_json_records(holder, _NODES, ("id",)), by_name):
            lists = [_neighbours_of(node) for node in nodes]
            names = {_text(node.values.get(key)) for node in nodes for key in (*_IDS, *_NAMES)}
            links = [link for links in lists if links for link in links]
            ends = {_ends(link)[1] for link in links}
            if None not in lists and 2 * len(ends & names) > len(ends):
                # A link that only one of its nodes lists is the same as one that both list.
                return _network({"directed": True}, nodes, links)
    return None


def _as_node(name: str, entry: Any) -> dict[str, Any]:
    if isinstance(entry, dict) and any(_NEIGHBOURS.fullmatch(headings.word(key)) for key in entry):
        return _flattened(entry) | {"id": name}
    # Only attributes by neighbour are links, as in networkx. Bare numbers by name are as likely to be traffic.
    is_list = isinstance(entry, list) or (isinstance(entry, dict) and all(isinstance(v, dict) for v in entry.values()))
    return {"id": name, "neighbours": entry if is_list else None}


def _neighbours_of(node: _Record) -> list[_Record] | None:
    """A link to each neighbour that the node lists, or None if it has no such list."""
    stated = next((value for key, value in node.values.items() if _NEIGHBOURS.fullmatch(headings.word(key))), None)
    if isinstance(stated, dict):
        others = [_values(entry, ("weight",)) | {"id": name} for name, entry in stated.items()]
    elif isinstance(stated, list):
        others = [_values(entry, ("id", "weight")) for entry in stated]
    else:
        return None
    source = _text(_first(node.values, (*_IDS, *_NAMES)))
    links = []
    for other in others:
        target = _text(_first(other, (*_IDS, *_NAMES, "node", "to", "target")))
        attributes = {key: value for key, value in other.items() if not _is_end(key)}
        links.append(_Record(node.place, attributes | {"source": source, "target": target}))
    return links


def _from_demands(document: object, holders: list[dict[str, Any]]) -> ParsedNetwork | None:
    """From a file that has demands and no links. It may list its nodes, or only name them in the demands."""
    stated = _stated_demands(holders)
    if stated is None and _is_amounts_by_name(document):
        stated = document
    if stated is None:
        return None
    nodes = next(filter(None, (_json_records(holder, _NODES, ("id",)) for holder in holders)), [])
    parsed = _network({}, nodes, [])
    if not nodes and _is_amounts_by_name(stated):
        for name in stated:
            parsed.mention(name)
    _add_demands(parsed, _json_demands(stated, parsed), may_add_nodes=not nodes)
    return parsed if parsed.nodes else None


def _is_amounts_by_name(value: object) -> bool:
    """Whether it is like {source: {target: amount}}, with some name on both sides."""
    if not isinstance(value, dict) or not all(isinstance(row, dict) for row in value.values()):
        return False
    amounts = (amount for row in value.values() for amount in row.values())
    targets = {target for row in value.values() for target in row}
    return all(isinstance(amount, int | float) for amount in amounts) and not targets.isdisjoint(value)


def _attribute_titles(root: Element) -> dict[tuple[str, str], tuple[str, str]]:
    """GEXF declares its attributes apart, and gives them by id. This is the title and default of each class and id."""
    return {
        (group.get("class"), attribute.get("id")): (attribute.get("title"), attribute.text_of("default"))
        for group in root.each("graph", "attributes")
        for attribute in group.each("attribute")
    }


def _titled(records: list[_Record], kind: str, titles: dict[tuple[str, str], tuple[str, str]]) -> list[_Record]:
    declared = {key.lower(): value for (owner, key), value in titles.items() if owner == kind}
    for record in records:
        given = {key: record.values.pop(key, default) for key, (_, default) in declared.items() if key not in _GEXF_OWN}
        for key, value in given.items():
            if value:
                record.values.setdefault((declared[key][0] or key).lower(), value)
    return records


def read_xml(root: Element) -> ParsedNetwork | None:
    """None if no element is a link."""
    titles = _attribute_titles(root)
    nodes = _titled(list(_xml_records(root, _NODES)), "node", titles)
    links = _titled(list(_xml_records(root, _LINKS)), "edge", titles)
    demands = list(_xml_records(root, _DEMANDS))
    if not _have_ends(links):
        return None
    name = next((part.get("name") for part in (root, *root.children) if part.get("name") and part.children), "")
    parsed = _network({"name": name}, nodes, links)
    _add_demands(parsed, (demand for demand in demands if _end_keys(tuple(demand.values))))
    return parsed


def _network(graph: dict[str, Any], nodes: list[_Record], links: list[_Record]) -> ParsedNetwork:
    limits.check_node_count(len(nodes))
    reader = GraphReader(graph | {"creator": ""}, True if graph.get("directed") is True else None)
    ends = [_ends(link) for link in links]
    keys = _node_keys(nodes, {end for pair in ends for end in pair})
    place = ""
    try:
        for key, node in zip(keys, nodes, strict=True):
            place = node.place
            reader.add_node(key, {"name": _text(_first(node.values, _IDS))} | node.values)
        for pair, link in zip(ends, links, strict=True):
            place = link.place
            if not nodes:
                for end in pair:
                    reader.mention(end)
            reader.add_edge(*pair, link.values)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return reader.finished()


def _node_keys(nodes: list[_Record], ends: set[str]) -> list[str]:
    """Links call nodes by id or by name, or, as in D3, by their position in the list."""
    by_id = [_text(_first(node.values, _IDS)) for node in nodes]
    by_name = [_text(_first(node.values, _NAMES)) for node in nodes]
    choices = [keys for keys in (by_id, by_name) if all(keys)]
    if not any(key.isdecimal() for key in by_id):
        choices.append([str(index) for index in range(len(nodes))])
    return max(choices, key=lambda keys: len(ends.intersection(keys)), default=by_id)


def _add_demands(parsed: ParsedNetwork, demands: Iterator[_Record], may_add_nodes: bool = False) -> None:
    """Traffic that cannot be read is left out whole, since the network is of use without it."""
    keys = {node.name: key for key, node in parsed.nodes.items()} | {key: key for key in parsed.nodes}
    counted_once = False
    place = ""
    try:
        for demand in demands:
            place = ""  # `_ends` names the place itself
            a, b = _ends(demand)
            place = f"{demand.place}: "
            if may_add_nodes:
                parsed.mention(a)
                parsed.mention(b)
            amount = _amount_key(tuple(demand.values))
            counted_once |= amount is None
            parsed.demands.unit = parsed.demands.unit or headings.rate_in((amount or "").replace("_", " "))
            ends = parsed.ends(keys.get(a, a), keys.get(b, b), "demand")
            parsed.demands.add(*ends, 1.0 if amount is None else stated_amount(demand.values[amount], amount))
    except InputError as error:
        parsed.demands.amounts.clear()
        parsed.traffic_notes.append(f"Left out the traffic, which could not be read: {place}{error}.")
    else:
        if counted_once:
            parsed.traffic_notes.append("Counted each demand that states no amount as 1.")


@lru_cache(maxsize=256)
def _end_keys(keys: tuple[str, ...]) -> tuple[str, str] | None:
    words = {key: headings.word(key) for key in keys[:100]}
    sources = [key for key, word in words.items() if headings.FROM.fullmatch(word)]
    targets = [key for key, word in words.items() if headings.TO.fullmatch(word)]
    if not sources or not targets:
        return None
    return _plainest(sources), _plainest(targets)


@lru_cache(maxsize=256)
def _amount_key(keys: tuple[str, ...]) -> str | None:
    return next((key for key in keys[:100] if headings.AMOUNT.fullmatch(headings.word(key))), None)


def _plainest(keys: list[str]) -> str:
    """A word such as "source" is preferred to a letter such as "s"."""
    for key in keys:
        if len(key) > 1:
            return key
    return keys[0]


def _ends(record: _Record) -> tuple[str, str]:
    keys = _end_keys(tuple(record.values))
    if keys is None:
        raise InputError(f"{record.place}: one of the two ends is missing")
    source, target = keys
    return _text(record.values[source]), _text(record.values[target])


def _first(values: Mapping[str, Any], keys: tuple[str, ...]) -> Any:
    return next((values[key] for key in keys if values.get(key) is not None), None)


def _text(value: Any) -> str:
    """What a node is called. D3 puts the whole node in place of its id."""
    if isinstance(value, dict):
        value = _first(value, (*_IDS, *_NAMES, "node"))
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()


def _objects(document: object) -> Iterator[dict[str, Any]]:
    """The document and the objects near its top, outermost first."""
    level = [document]
    for _ in range(4):
        objects = [item for item in level if isinstance(item, dict)][:100]
        yield from objects
        level = [value for each in objects for value in each.values()]


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    """With the values of inner objects, such as Cytoscape's `data` or a `location`, beside its own."""
    inner = (part for key, part in record.items() if isinstance(part, dict) and not _is_end(key))
    return {key.lower(): value for part in (*inner, record) for key, value in part.items()}


@lru_cache(maxsize=256)
def _is_end(key: str) -> bool:
    return any(end.fullmatch(headings.word(key)) for end in (headings.FROM, headings.TO))


def _json_records(holder: dict[str, Any], title: re.Pattern[str], fields: tuple[str, ...]) -> list[_Record]:
    """The entries under a key like `title`, in a list or by id. `fields` names the parts of one that is no object."""
    key = next((key for key, value in holder.items() if title.fullmatch(key) and isinstance(value, list | dict)), None)
    if key is None:
        return []
    if isinstance(holder[key], dict):
        parts = ("name",) if title is _NODES else fields  # a node's id is its key, so a bare value is its name
        return [
            _Record(f"{key}, {shown(name)}", {"id": name} | _values(entry, parts))
            for name, entry in holder[key].items()
        ]
    return [_Record(f"{key}, entry {number}", _values(entry, fields)) for number, entry in enumerate(holder[key], 1)]


def _values(entry: Any, fields: tuple[str, ...]) -> dict[str, Any]:
    if isinstance(entry, dict):
        return _flattened(entry)
    if not isinstance(entry, list):
        return {fields[0]: entry}
    if fields == ("name",):
        return {"pos": entry}
    if entry and isinstance(entry[-1], dict):
        return _flattened(entry[-1]) | dict(zip(fields, entry[:-1], strict=False))
    return dict(zip(fields, entry, strict=False)) if len(entry) <= len(fields) else {}


def _adjacent(holder: dict[str, Any], nodes: list[_Record]) -> list[_Record]:
    """networkx's adjacency data, which has a list of neighbours for each node."""
    lists = holder.get("adjacency")
    if not isinstance(lists, list):
        return []
    links = []
    for number, (node, neighbours) in enumerate(zip(nodes, lists, strict=False), 1):
        if not isinstance(neighbours, list):
            continue
        for neighbour in neighbours:
            if isinstance(neighbour, dict):
                values = _flattened(neighbour) | {"source": node.values.get("id"), "target": neighbour}
                links.append(_Record(f"adjacency, entry {number}", values))
    return links


def _stated_demands(holders: list[dict[str, Any]]) -> Any:
    """The first value whose key names demands, or None."""
    for holder in holders:
        for key, value in holder.items():
            if _DEMANDS.fullmatch(key) and value:
                return value
    return None


def _is_square_with_zero_diagonal(rows: object, size: int) -> bool:
    if not isinstance(rows, list) or len(rows) != size:
        return False
    return all(isinstance(row, list) and len(row) == size and row[i] == 0 for i, row in enumerate(rows))


def _json_demands(stated: Any, parsed: ParsedNetwork) -> Iterator[_Record]:
    """From {source: {target: amount}}, a square matrix in the order of the nodes, or a list of demands."""
    fields = ("source", "target", "amount")
    nodes = in_numeric_order(parsed.nodes)
    names = {*nodes, *(node.name for node in parsed.nodes.values())}
    if _is_square_with_zero_diagonal(stated, len(nodes)):
        stated = {a: dict(zip(nodes, row, strict=True)) for a, row in zip(nodes, stated, strict=True)}
    if isinstance(stated, dict) and all(isinstance(row, dict) for row in stated.values()) and stated.keys() <= names:
        for source, row in stated.items():
            place = f"demands of {shown(source)}"
            yield from (_Record(place, dict(zip(fields, (source, *item), strict=True))) for item in row.items())
    else:
        yield from _json_records({"demands": stated}, _DEMANDS, fields)


def _xml_records(parent: Element, tag: re.Pattern[str]) -> Iterator[_Record]:
    """The elements with such a tag, other than those that only hold a list of more, or lie within another record."""
    for element in parent.children:
        if tag.fullmatch(element.tag) and not any(tag.fullmatch(child.tag) for child in element.children):
            if values := _xml_values(element):
                yield _Record(f"line {element.line}", values)
        elif element.children and not (tag is _NODES and element.tag.lower() in ("link", "edge", "demand")):
            yield from _xml_records(element, tag)


def _xml_values(element: Element) -> dict[str, Any]:
    values: dict[str, Any] = {"name": element.text} if element.text else {}
    for part in element.descendants():
        if _is_end(part.tag):
            values[part.tag.lower()] = part.text or part.attributes or next((c.text for c in part.children), "")
        elif part.text or "value" in part.attributes:
            values.setdefault((part.get("name") or part.get("for") or part.tag).lower(), part.text or part.get("value"))
        else:
            values = {key.lower(): value for key, value in part.attributes.items() if key != "id"} | values
    return values | {key.lower(): value for key, value in element.attributes.items()}
