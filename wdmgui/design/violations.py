"""The rules for lightpaths, applied alike to those of a design and to what pins state. Flows are the verifier's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from wdmgui.design.channels import Channel, PathUse, Transceiver, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.wording import cut_text, fibre_text, lightpath_names
from wdmgui.network.failures import Failure, Survival
from wdmgui.network.health import transceiver_total
from wdmgui.network.model import TRANSCEIVER_KINDS, Fibre, Network, degree_limit, is_router, transceiver_limit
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
    unfinished = (i for i in pins if not finished or pins[i] != network.pinned[i - 1])
    return malformed + lightpath_violations(PathUse(network, pins), frozenset(unfinished))


def sound_pins(network: Network) -> dict[int, Pin]:
    """The pins by their ids, with each malformed path left open, so that the others can be followed."""
    return _without_malformed_paths(network)[0]


def _without_malformed_paths(network: Network) -> tuple[dict[int, Pin], list[Violation]]:
    pins, found = dict(enumerate(network.pinned, 1)), []
    for i, name in lightpath_names(pins).items():
        for role, violation in path_violations(network, i, pins[i], name):
            found.append(violation)
            pins[i] = pins[i].with_path(role, None)
    return pins, found


def path_violations(network: Network, i: int, lightpath: Lightpath | Pin, name: str) -> Iterator[tuple[str, Violation]]:
    """What is wrong with each path taken alone, with the path's role."""
    for role, path in lightpath.paths.items():
        if fault := _path_fault(network, lightpath, path):
            rule, cause, node = fault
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


def _path_fault(
    network: Network, lightpath: Lightpath | Pin, path: OpticalPath | PinnedPath
) -> tuple[int | None, str, str | None] | None:
    """The rule, the cause and the node."""
    settings, wavelengths = network.settings, path.link_wavelengths
    if path.wavelengths and (len(path.wavelengths) != len(path.links) or path.wavelengths[0] != path.wavelength):
        return None, "does not list one wavelength for each link, starting with its first", None
    for k in wavelengths:
        if k not in range(1, settings.wavelengths + 1):
            there = f"the wavelengths are λ1 to λ{settings.wavelengths}"
            return None, f"is on λ{k}, but {there if settings.wavelengths > 1 else 'there is only λ1'}", None
    visited, km = [lightpath.source], 0.0
    for hop, link_id in enumerate(path.links):
        link, here = network.link_by_id.get(link_id), visited[-1]
        if link is None:
            return None, f"uses link {link_id!r}, which does not exist", None
        if here not in (link.a, link.b):
            return None, f"breaks at link {link_id}, which does not touch {here}", None
        if hop and wavelengths and wavelengths[hop - 1] != wavelengths[hop] and not network.node_by_id[here].converter:
            change = f"changes from λ{wavelengths[hop - 1]} to λ{wavelengths[hop]}"
            return 11, f"{change} at {here}, which has no converter", here
        visited.append(link.other_end(here))
        km += link.km or 0
    if not path.links or visited[-1] != lightpath.target:
        return None, f"ends at {visited[-1]}", None
    if len(set(visited)) < len(visited):
        return None, "has a loop", None
    if settings.reach_km is not None and km > settings.reach_km + _KM_TOLERANCE:
        return 10, f"is {km:g} km long, beyond the reach of {settings.reach_km:g} km", None
    return None


class _Rules:
    """One method for each rule, or pair of rules. Each counts only what is stated, so it never accuses falsely."""

    def __init__(self, use: PathUse, unfinished: frozenset[int]) -> None:
        self._use, self._network, self._unfinished = use, use.network, unfinished
        self._names = lightpath_names(use.lightpaths)
        self._survival = Survival(use.network)
        self._hit = {failure: use.primaries_hit(failure.fibres) for failure in self._survival.failures}
        self._switched = {
            failure: sorted((hit & use.backup.keys()) - use.backups_hit(failure.fibres))
            for failure, hit in self._hit.items()
        }

    def pairs(self) -> Iterator[Violation]:
        """Rules 1 and 12: parallel lightpaths, and forbidden pairs."""
        most, forbidden = self._network.settings.parallel, set(self._network.forbidden)
        joining = defaultdict(list)
        for i, lightpath in self._use.lightpaths.items():
            joining[lightpath.source, lightpath.target].append(i)
        for (source, target), ids in joining.items():
            if (source, target) in forbidden:
                yield Violation(12, f"A lightpath joins {source} to {target}, which is a forbidden pair.", tuple(ids))
            if most is not None and len(ids) > most:
                allowed = f"at most {'one' if most == 1 else most} may"
                yield Violation(1, f"{len(ids)} lightpaths join {source} to {target}, but {allowed}.", tuple(ids))

    def ends(self) -> Iterator[Violation]:
        """Rules 5, 9 and 11: routers, degrees, and a node's transceivers over all wavelengths."""
        network, ending = self._network, defaultdict(list)
        for i, lightpath in self._use.lightpaths.items():
            for end in zip((lightpath.source, lightpath.target), TRANSCEIVER_KINDS, strict=True):
                ending[end].append(i)
        for (node, kind), ids in ending.items():
            verb = "start" if kind == "transmitters" else "end"
            subject = f"{len(ids)} lightpaths {verb}" if len(ids) > 1 else f"{self._names[ids[0]]} {verb}s"
            degree, total = degree_limit(network, node), transceiver_total(network, node, kind)
            coloured = all(self._use.primary.get(i) for i in ids)  # then `transceivers` names the wavelength
            if is_router(network, node):
                rule, cause = 11, "which is a router: it has no transceivers"
            elif degree is not None and len(ids) > degree:
                rule, cause = 9, f"whose degree limit is {degree}"
            elif total is not None and len(ids) > total and not coloured:
                rule, cause = 5, f"which has {counted(total, kind[:-1])}"
            else:
                continue
            yield Violation(rule, f"{subject} at node {node}, {cause}.", tuple(ids), node=node)

    def reservations(self) -> Iterator[Violation]:
        """Rule 3: a primary's channels are its own. Rule 4 with dedicated protection: so are a backup's."""
        use, names = self._use, self._names
        clashes: dict[tuple[str, int, str, int], list[Channel]] = defaultdict(list)
        for channel, (owner, *others) in use.primaries_on.items():
            for role, intruders in (("primary", others), ("backup", use.backups_on.get(channel, ()))):
                for i in intruders:
                    if i != owner:
                        clashes["primary", owner, role, i].append(channel)
        if self._network.settings.protection == "dedicated":
            for channel, (owner, *others) in use.backups_on.items():
                for i in others:
                    clashes["backup", owner, "backup", i].append(channel)
        for (owners_role, owner, role, i), channels in clashes.items():
            where, both = self._channel_text(channels[0]), f"{names[owner]} and {names[i]}"
            if owners_role == "backup":
                rule, text = 4, f"The backups of {both} share {where}, but protection is dedicated."
            elif role == "primary":
                rule, text = 3, f"The primaries of {both} both use {where}."
            else:
                rule, text = 3, f"The backup of {names[i]} needs {where}, which the primary of {names[owner]} uses."
            lighting = (cut for cut, ids in self._switched.items() if i in ids and owner not in self._hit[cut])
            failure = next(lighting, None) if (owners_role, role) == ("primary", "backup") else None
            yield self._on_channels(rule, text, (owner, i), channels, failure)

    def full_fibres(self) -> Iterator[Violation]:
        """Rule 3 for primaries whose wavelength is open: a fibre holds no more of them than it has wavelengths."""
        use, most = self._use, self._network.settings.wavelengths
        for fibre in dict.fromkeys(f for i, route in use.primary_route.items() if not use.primary[i] for f in route):
            if len(ids := sorted(use.primaries_hit([fibre]))) > most:
                where = f"{fibre_text(self._network, fibre)}, which has {counted(most, 'wavelength')}"
                yield Violation(
                    3, f"The primaries of {self._listed(ids)} all use {where}.", tuple(ids), links=fibre[:1]
                )

    def protection(self) -> Iterator[Violation]:
        """Rule 2: a failure may take a lightpath only if it separates its ends."""
        use, accused = self._use, set[int]()
        for failure, hit in self._hit.items():
            for i in sorted(hit.difference(self._switched[failure], accused)):
                lightpath = use.lightpaths[i]
                is_open = not lightpath.backup and i in self._unfinished
                if is_open or self._survival.separates(failure, lightpath.source, lightpath.target):
                    continue
                accused.add(i)
                if lightpath.backup:
                    text = f"{capitalized(cut_text(failure))} takes both paths of {self._names[i]}."
                elif trap := self._trap(i, "primary", use.primary_route[i]):
                    yield trap
                    continue
                else:
                    text = f"{self._names[i]} has no backup, so {cut_text(failure)} loses it."
                used = dict.fromkeys(link for path in lightpath.paths.values() for link in path.links)
                links = tuple(link for link in used if link in failure.links)
                node = failure.name if failure.kind == "node" else None
                on_both_paths = set(use.primary[i]).intersection(use.backup.get(i, ()))
                channels = tuple(sorted(channel for channel in on_both_paths if channel[0] in failure.fibres))
                yield Violation(2, text, (i,), channels, links, node, failure)
        for i in sorted(self._unfinished):
            for role, routes in (("primary", use.primary_route), ("backup", use.backup_route)):
                if i in routes and len(use.lightpaths[i].paths) == 1 and (trap := self._trap(i, role, routes[i])):
                    yield trap

    def _trap(self, i: int, role: str, route: Sequence[Fibre]) -> Violation | None:
        """The one path that is stated leaves no route for the other."""
        source, target = self._use.lightpaths[i].source, self._use.lightpaths[i].target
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
                    if (first := lit.setdefault(channel, i)) != i and (first, i) not in reported:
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
            if (limit := transceiver_limit(use.network, *end)) is not None and len(ids) > limit:
                reported.add(end)
                yield from self._shortage(end, ids, limit, None)
        for failure, switched in self._switched.items():
            joining = Counter(end for i in switched for end in standby.get(i, ()))
            for end, count in joining.items():
                staying = [i for i in users.get(end, ()) if i not in self._hit[failure]]
                if (limit := limits[end]) is not None and len(staying) + count > limit and end not in reported:
                    reported.add(end)
                    ids = staying + [i for i in switched if end in standby.get(i, ())]
                    yield from self._shortage(end, ids, limit, failure)

    def _ends_of(self, role: str) -> Mapping[int, tuple[Transceiver, Transceiver]]:
        paths: dict[int, Any] = {i: getattr(lightpath, role) for i, lightpath in self._use.lightpaths.items()}
        return {i: transceivers_of(self._use.lightpaths[i], p) for i, p in paths.items() if p and p.wavelength}

    def _shortage(self, end: Transceiver, ids: list[int], limit: int, failure: Failure | None) -> Iterator[Violation]:
        node, kind, k = end
        if not is_router(self._network, node):  # which `ends` reports
            need = f"node {node} needs {counted(len(ids), kind[:-1])} on λ{k}, for {self._listed(ids)}"
            text = f"{f'after {cut_text(failure)}, ' if failure else ''}{need}, but has {limit or 'none'}."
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
