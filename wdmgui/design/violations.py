"""The rules for lightpaths, applied alike to those of a design and to what pins state. Flows are the verifier's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from wdmgui.design.channels import Channel, PathUse, Transceiver, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.wording import cut_text, fibre_text, lightpath_names
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import TRANSCEIVER_KINDS, Fibre, Network, degree_limit, is_router, route_km, transceiver_limit
from wdmgui.network.phrases import capitalized, counted, listed
from wdmgui.network.pins import Pin, PinnedPath
from wdmgui.network.topology import Reach

_KM_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Violation:
    """One breach of a rule, with what to mark on the canvas for it."""

    rule: int | None
    """The rule's number in docs/model.md. None where a path, a flow or a claim is malformed."""
    sentence: str
    lightpaths: tuple[int, ...] = ()
    """Their ids. A pin's id is its place in `network.pinned`, counted from 1."""
    channels: tuple[Channel, ...] = ()
    links: tuple[str, ...] = ()
    node: str | None = None
    failure: Failure | None = None
    """The failure to play in order to see the breach."""


def pin_violations(network: Network, *, finished: bool = False) -> list[Violation]:
    """The breaches that no choice of the parts that the pins leave open could mend.

    With `finished`, a backup that is needed and not stated is a breach too. A malformed path is reported, and
    otherwise treated as left open.
    """
    pins, malformed = _without_malformed_paths(network)
    unfinished = list(pins)
    if finished:
        unfinished = [i for i in pins if pins[i] != network.pinned[i - 1]]  # those that lost a malformed path
    return malformed + lightpath_violations(PathUse(network, pins), frozenset(unfinished))


def sound_pins(network: Network) -> dict[int, Pin]:
    """The pins by their ids, with each malformed path left open, so that the others can be followed."""
    return _without_malformed_paths(network)[0]


def _without_malformed_paths(network: Network) -> tuple[dict[int, Pin], list[Violation]]:
    pins = dict(enumerate(network.pinned, 1))
    found = []
    for i, name in lightpath_names(pins).items():
        for role, violation in path_violations(network, i, pins[i], name):
            found.append(violation)
            pins[i] = pins[i].with_path(role, None)
    return pins, found


def path_violations(network: Network, i: int, lightpath: Lightpath | Pin, name: str) -> Iterator[tuple[str, Violation]]:
    """What is wrong with each path taken alone, with the path's role."""
    for role, path in lightpath.paths.items():
        if fault := _wavelength_fault(network, path) or _route_fault(network, lightpath, path):
            cause, rule, node = fault
            links = tuple(link for link in path.links if link in network.link_by_id)
            yield role, Violation(rule, f"The {role} of {name} {cause}.", (i,), links=links, node=node)


def lightpath_violations(use: PathUse, unfinished: frozenset[int] = frozenset()) -> list[Violation]:
    """The breaches among sound paths. The lightpaths `unfinished` may yet get the paths that they lack."""
    rules = _Rules(use, unfinished)
    return [
        *rules.pairs(),
        *rules.ends(),
        *rules.reservations(),
        *rules.full_fibres(),
        *rules.protection(),
        *rules.shared_channels(),
        *rules.transceivers(),
    ]


class _Fault(NamedTuple):
    """What is wrong with a path. `cause` follows "The primary of A → B"."""

    cause: str
    rule: int | None = None
    node: str | None = None


def _wavelength_fault(network: Network, path: OpticalPath | PinnedPath) -> _Fault | None:
    most = network.settings.wavelengths
    if path.wavelengths and (len(path.wavelengths) != len(path.links) or path.wavelengths[0] != path.wavelength):
        return _Fault("does not list one wavelength for each link, starting with its first")
    for k in path.link_wavelengths:
        if k in range(1, most + 1):
            continue
        if most == 1:
            return _Fault(f"is on λ{k}, but there is only λ1")
        return _Fault(f"is on λ{k}, but the wavelengths are λ1 to λ{most}")
    return None


def _route_fault(network: Network, lightpath: Lightpath | Pin, path: OpticalPath | PinnedPath) -> _Fault | None:
    wavelengths = path.link_wavelengths
    visited = [lightpath.source]
    for hop, link_id in enumerate(path.links):
        link = network.link_by_id.get(link_id)
        here = visited[-1]
        if link is None:
            return _Fault(f"uses link {link_id!r}, which does not exist")
        if here not in (link.a, link.b):
            return _Fault(f"breaks at link {link_id}, which does not touch {here}")
        if hop and wavelengths and wavelengths[hop - 1] != wavelengths[hop] and not network.node_by_id[here].converter:
            change = f"changes from λ{wavelengths[hop - 1]} to λ{wavelengths[hop]}"
            return _Fault(f"{change} at {here}, which has no converter", 11, here)
        visited.append(link.other_end(here))
    if not path.links or visited[-1] != lightpath.target:
        return _Fault(f"ends at {visited[-1]}")
    if len(set(visited)) < len(visited):
        return _Fault("has a loop")
    km = route_km(network, path.links)
    reach = network.settings.reach_km
    if reach is not None and km > reach + _KM_TOLERANCE:
        return _Fault(f"is {km:g} km long, beyond the reach of {reach:g} km", 10)
    return None


def _clashes(
    owners: Mapping[Channel, Sequence[int]], users: Mapping[Channel, Sequence[int]]
) -> dict[tuple[int, int], list[Channel]]:
    """By a channel's first owner and another lightpath that uses it: the channels on which the two meet."""
    clashes = defaultdict(list)
    for channel, (owner, *_) in owners.items():
        for i in users.get(channel, ()):
            if i != owner:
                clashes[owner, i].append(channel)
    return clashes


class _Rules:
    """One method for each rule, or pair of rules. Each counts only what is stated, so it never accuses falsely."""

    def __init__(self, use: PathUse, unfinished: frozenset[int]) -> None:
        self._use = use
        self._network = use.network
        self._unfinished = unfinished
        self._names = lightpath_names(use.lightpaths)
        self._survival = Survival(use.network)
        self._hit = {failure: use.primaries_hit(failure.fibres) for failure in self._survival.failures}
        self._switched = {
            failure: sorted((hit & use.backup.keys()) - use.backups_hit(failure.fibres))
            for failure, hit in self._hit.items()
        }

    def pairs(self) -> Iterator[Violation]:
        """Rules 1 and 12: parallel lightpaths, and forbidden pairs."""
        most = self._network.settings.parallel
        forbidden = set(self._network.forbidden)
        joining = defaultdict(list)
        for i, lightpath in self._use.lightpaths.items():
            joining[lightpath.source, lightpath.target].append(i)
        for (source, target), ids in joining.items():
            if (source, target) in forbidden:
                yield Violation(12, f"A lightpath joins {source} to {target}, which is a forbidden pair.", tuple(ids))
            if most is not None and len(ids) > most:
                allowed = "one" if most == 1 else most
                text = f"{len(ids)} lightpaths join {source} to {target}, but at most {allowed} may."
                yield Violation(1, text, tuple(ids))

    def ends(self) -> Iterator[Violation]:
        """Rules 5, 9 and 11: routers, degrees, and a node's transceivers over all wavelengths."""
        network = self._network
        ending = defaultdict(list)
        for i, lightpath in self._use.lightpaths.items():
            for end in zip((lightpath.source, lightpath.target), TRANSCEIVER_KINDS, strict=True):
                ending[end].append(i)
        for (node, kind), ids in ending.items():
            verb = "start" if kind == "transmitters" else "end"
            subject = f"{len(ids)} lightpaths {verb}" if len(ids) > 1 else f"{self._names[ids[0]]} {verb}s"
            degree = degree_limit(network, node)
            total = transceiver_total(network, node, kind)
            coloured = all(self._use.primary.get(i) for i in ids)  # then `transceivers` names the wavelength
            if is_router(network, node):
                rule, cause = 11, "which is a router: it has no transceivers"
            elif degree is not None and len(ids) > degree:
                rule = 9
                cause = f"whose degree limit is {degree}"
            elif total is not None and len(ids) > total and not coloured:
                rule = 5
                cause = f"which has {counted(total, kind[:-1])}"
            else:
                continue
            yield Violation(rule, f"{subject} at node {node}, {cause}.", tuple(ids), node=node)

    def reservations(self) -> Iterator[Violation]:
        """Rule 3: a primary's channels are its own. Rule 4 with dedicated protection: so are a backup's."""
        names = self._names
        for (owner, i), channels in _clashes(self._use.primaries_on, self._use.primaries_on).items():
            text = f"The primaries of {names[owner]} and {names[i]} both use {self._channel_text(channels[0])}."
            yield self._on_channels(3, text, (owner, i), channels)
        for (owner, i), channels in _clashes(self._use.primaries_on, self._use.backups_on).items():
            where = self._channel_text(channels[0])
            text = f"The backup of {names[i]} needs {where}, which the primary of {names[owner]} uses."
            lighting = (cut for cut, ids in self._switched.items() if i in ids and owner not in self._hit[cut])
            yield self._on_channels(3, text, (owner, i), channels, next(lighting, None))
        if self._network.settings.protection == "dedicated":
            for (owner, i), channels in _clashes(self._use.backups_on, self._use.backups_on).items():
                where = self._channel_text(channels[0])
                text = f"The backups of {names[owner]} and {names[i]} share {where}, but protection is dedicated."
                yield self._on_channels(4, text, (owner, i), channels)

    def full_fibres(self) -> Iterator[Violation]:
        """Rule 3 for primaries whose wavelength is open: a fibre holds no more of them than it has wavelengths."""
        use, most = self._use, self._network.settings.wavelengths
        uncoloured = (route for i, route in use.primary_route.items() if not use.primary[i])
        for fibre in dict.fromkeys(chain.from_iterable(uncoloured)):
            ids = sorted(use.primaries_hit([fibre]))
            if len(ids) > most:
                where = f"{fibre_text(self._network, fibre)}, which has {counted(most, 'wavelength')}"
                text = f"The primaries of {self._listed(ids)} all use {where}."
                yield Violation(3, text, tuple(ids), links=fibre[:1])

    def protection(self) -> Iterator[Violation]:
        """Rule 2: a failure may take a lightpath only if it separates its ends."""
        use = self._use
        accused = set[int]()
        for failure, hit in self._hit.items():
            for i in sorted(hit.difference(self._switched[failure], accused)):
                lightpath = use.lightpaths[i]
                is_open = not lightpath.backup and i in self._unfinished
                if is_open or self._survival.separates(failure, lightpath.source, lightpath.target):
                    continue
                accused.add(i)
                trap = None if lightpath.backup else self._trap(i, "primary", use.primary_route[i])
                yield trap or self._loss(i, failure)
        for i in sorted(self._unfinished):
            for role, routes in (("primary", use.primary_route), ("backup", use.backup_route)):
                is_only_path = i in routes and len(use.lightpaths[i].paths) == 1
                trap = self._trap(i, role, routes[i]) if is_only_path else None
                if trap:
                    yield trap

    def _loss(self, i: int, failure: Failure) -> Violation:
        lightpath = self._use.lightpaths[i]
        if lightpath.backup:
            text = f"{capitalized(cut_text(failure))} takes both paths of {self._names[i]}."
        else:
            text = f"{self._names[i]} has no backup, so {cut_text(failure)} loses it."
        used = dict.fromkeys(link for path in lightpath.paths.values() for link in path.links)
        links = tuple(link for link in used if link in failure.links)
        node = failure.name if failure.kind == "node" else None
        on_both_paths = set(self._use.primary[i]).intersection(self._use.backup.get(i, ()))
        channels = tuple(sorted(channel for channel in on_both_paths if channel[0] in failure.fibres))
        return Violation(2, text, (i,), channels, links, node, failure)

    def _trap(self, i: int, role: str, route: Sequence[Fibre]) -> Violation | None:
        """The one path that is stated leaves no route for the other."""
        source = self._use.lightpaths[i].source
        target = self._use.lightpaths[i].target
        if target in Reach(self._network, self._survival.fibres_at_risk(source, target, route)).of(source):
            return None
        other = "backup" if role == "primary" else "primary"
        text = f"The {role} of {self._names[i]} leaves no route for a {other}: every other route can fail with it."
        return Violation(2, text, (i,), links=tuple(link for link, _ in route))

    def shared_channels(self) -> Iterator[Violation]:
        """Rule 4: no failure lights two backups on one channel."""
        if self._network.settings.protection == "dedicated":
            return  # any sharing is reported already
        reported: set[tuple[int, int]] = set()
        for failure, switched in self._switched.items():
            lit: dict[Channel, int] = {}
            clashes = defaultdict(list)
            for i in switched:
                for channel in self._use.backup[i]:
                    first = lit.setdefault(channel, i)
                    if first != i and (first, i) not in reported:
                        clashes[first, i].append(channel)
            reported.update(clashes)
            for ids, channels in clashes.items():
                shared = f"The backups of {self._listed(ids)} share {self._channel_text(channels[0])}"
                yield self._on_channels(4, f"{shared}, but {cut_text(failure)} lights both.", ids, channels, failure)

    def transceivers(self) -> Iterator[Violation]:
        """Rules 5 and 6: enough transceivers on each wavelength, at rest and in each failure."""
        use = self._use
        at_rest, standby = self._ends_of("primary"), self._ends_of("backup")
        users = defaultdict(list)
        for i, ends in at_rest.items():
            for end in ends:
                users[end].append(i)
        limits = {end: transceiver_limit(use.network, *end) for ends in standby.values() for end in ends}
        reported = set()
        for end, ids in users.items():
            limit = transceiver_limit(use.network, *end)
            if limit is not None and len(ids) > limit:
                reported.add(end)
                yield from self._shortage(end, ids, limit, None)
        for failure, switched in self._switched.items():
            joining = Counter(end for i in switched for end in standby.get(i, ()))
            for end, count in joining.items():
                staying = [i for i in users.get(end, ()) if i not in self._hit[failure]]
                limit = limits[end]
                if limit is not None and len(staying) + count > limit and end not in reported:
                    reported.add(end)
                    ids = staying + [i for i in switched if end in standby.get(i, ())]
                    yield from self._shortage(end, ids, limit, failure)

    def _ends_of(self, role: str) -> Mapping[int, tuple[Transceiver, Transceiver]]:
        ends = {}
        for i, lightpath in self._use.lightpaths.items():
            path = lightpath.paths.get(role)
            if path and path.wavelength:
                ends[i] = transceivers_of(lightpath, path)
        return ends

    def _shortage(self, end: Transceiver, ids: list[int], limit: int, failure: Failure | None) -> Iterator[Violation]:
        node, kind, k = end
        if not is_router(self._network, node):  # which `ends` reports
            need = f"node {node} needs {counted(len(ids), kind[:-1])} on λ{k}, for {self._listed(ids)}"
            text = f"{need}, but has {limit or 'none'}."
            if failure:
                text = f"after {cut_text(failure)}, {text}"
            yield Violation(6 if failure else 5, capitalized(text), tuple(ids), node=node, failure=failure)

    def _listed(self, ids: Sequence[int]) -> str:
        return listed([self._names[i] for i in ids])

    def _channel_text(self, channel: Channel) -> str:
        return f"λ{channel[1]} on {fibre_text(self._network, channel[0])}"

    @staticmethod
    def _on_channels(
        rule: int, text: str, ids: tuple[int, ...], channels: list[Channel], failure: Failure | None = None
    ) -> Violation:
        links = tuple(link for (link, _), _ in channels)
        return Violation(rule, text, ids, tuple(channels), links, failure=failure)
