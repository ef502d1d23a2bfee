"""The reason behind a lower bound, as data and in words."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from wdmgui.network.health import transceiver_total
from wdmgui.network.model import Network, degree_limit, is_router
from wdmgui.network.phrases import capitalized, counted, listed, measured, named, quantity

# Older installs refuse other kinds and remedies than the first seven, so those are only for settings that they lack.
KINDS = (
    *("nodes", "cut", "hops", "routing", "relaxation", "search", "min_load"),
    *("demand", "ends", "direct", "load", "pins", "fractional", "channels"),
)
REMEDIES = ("wavelengths", "transceivers", "degree", "link", "reach", "min_load", "capacity")

_ADVICE = {
    "wavelengths": "more wavelengths",
    "transceivers": "more transceivers",
    "degree": "a higher degree limit",
    "link": "another link",
    "reach": "a longer reach",
    "min_load": "a lower minimum load",
    "capacity": "a higher lightpath capacity",
}
_WITHOUT_WITNESS = {
    "routing": "Even with every possible lightpath, the traffic cannot be spread more evenly.",
    "relaxation": "The fibres and transceivers cannot hold enough lightpaths to spread the traffic more evenly.",
    "search": "No simple count explains this bound: a solver went through the choices of lightpaths, and ruled out "
    "all that would go below it.",
    "min_load": "Every lightpath must carry at least the minimum load.",
    "fractional": "Even if fractions of lightpaths could be built, the traffic could not be carried with fewer.",
}

_WITH_NUMBERS = {
    "hops": "There is room for {lightpaths}, so some traffic needs several hops and the loads add up to {amount}.",
    "demand": "{amount} must go from {sources} to {targets} in one hop, over at most {lightpaths}.",
    "ends": "Each node needs whole lightpaths for the traffic that it sends and receives, which makes {lightpaths}.",
    "direct": "In one hop, each demand needs whole lightpaths of its own, which makes {lightpaths}.",
    "load": "Traffic with no lightpath of its own loads at least two. With {lightpaths} the loads would add up to "
    "{amount}, which is more than they may carry.",
    "pins": "The pins, and what the traffic needs besides them, make {lightpaths}.",
}


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """Why the objective cannot be below its bound.

    For the kinds "nodes" and "cut", `amount` of traffic must leave `sources` or enter `targets` over at most
    `lightpaths` lightpaths; a cut also names the `links` that it crosses. For "hops", `amount` is the least total
    load on all `lightpaths` together. For "routing", it is the least load on some `lightpaths`
    that leave `sources` or enter `targets`, where one number can say it. For "demand", `amount` must go from one source
    to one target. A "relaxation" may name the `links` and the nodes whose `channels` and `transceivers` run out;
    where it has `lightpaths`, its nodes are instead those of a cut, as for "cut".

    With the fewest lightpaths, "ends", "direct" and "pins" count the `lightpaths` that are needed. For "load",
    `lightpaths` is one too few, as their loads would add up to `amount`. With the fewest channels, the kind "channels"
    has in `amount` the working channels that are needed, and in `channels` the working and spare ones together.
    The other kinds have no such short witness.
    """

    kind: str
    amount: float = 0.0
    lightpaths: int = 0
    sources: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()
    """What would lower this bound, most promising first."""
    channels: int = 0
    transceivers: int = 0

    def sentence(self, unit: str = "") -> str:
        """The reason in words. `unit` is the network's, if its traffic has one."""
        if self.kind == "channels":
            return self._channels_sentence()
        if (self.channels or self.transceivers) and not self.lightpaths:
            return f"Any design below the bound needs more lightpaths than fit {self._resources}."
        if self.kind in _WITHOUT_WITNESS and not self.lightpaths:
            return _WITHOUT_WITNESS[self.kind]
        amount = measured(self.amount, unit)
        lightpaths = counted(self.lightpaths, "lightpath")
        if self.kind == "hops" and self.links:
            return (
                f"With dedicated protection, the ring of links {listed(self.links)} has room for {lightpaths}. "
                f"So most traffic needs several hops, and their loads add up to at least {amount}."
            )
        if self.kind in _WITH_NUMBERS:
            ends = {"sources": listed(self.sources), "targets": listed(self.targets)}
            return _WITH_NUMBERS[self.kind].format(amount=amount, lightpaths=lightpaths, **ends)
        if self.kind == "cut":
            way = self._move("leave", self.sources) or self._move("enter", self.targets)
            links = "link there passes" if len(self.links) == 1 else f"{len(self.links)} links there pass"
            return f"{amount} must {way}, and the {links} at most {lightpaths}."
        ways = filter(None, (self._move("leave", self.sources), self._move("enter", self.targets)))
        if self.kind == "relaxation":
            return (
                f"To go below the bound, the {amount} that must {' or '.join(ways)} would need more than {lightpaths}. "
                f"With those that the other traffic needs, they do not fit {self._resources}."
            )
        if self.kind == "routing":
            return f"However it is routed, the traffic puts {amount} on {lightpaths} that {' or '.join(ways)}."
        return f"{amount} must {' or '.join(ways)}, over at most {lightpaths}."

    def equation(self, network: Network) -> str:
        """The sum behind the bound, such as "381 / (13 × 100) = 0.2931". Empty where the reason has no numbers."""
        settings, count = network.settings, self.lightpaths
        capacity = quantity(settings.lightpath_capacity)
        if self.kind == "min_load":
            return f"the minimum load is {quantity(settings.min_load)}"
        if self.kind == "load":
            most = settings.max_load * settings.lightpath_capacity
            return f"{quantity(self.amount)} > {count:,} × {quantity(most)} = {quantity(count * most)}"
        if self.kind == "channels":
            return f"{round(self.amount):,} + {self.channels - round(self.amount):,} = {self.channels:,}"
        if self.kind in ("ends", "direct"):
            return self._whole_lightpaths(network)
        if not (self.amount and count):
            return ""
        share = quantity(self.amount / count / settings.lightpath_capacity)
        return f"{quantity(self.amount)} / ({count:,} × {capacity}) = {share}"

    def why_so_many(self, network: Network) -> str:
        """Why there are no more than `lightpaths`. A cause is named only where counting it gives that very number."""
        if self.kind not in ("nodes", "cut", "hops", "routing", "demand") or not self.lightpaths:
            return ""
        causes = self._channel_limits(network) if self.kind == "cut" else self._node_limits(network)
        cause = next((cause for count, cause in causes if count == self.lightpaths), "")
        return f"Why {self.lightpaths:,}? {cause}." if cause else ""

    def _channels_sentence(self) -> str:
        working = counted(round(self.amount), "working channel")
        spare = self.channels - round(self.amount)
        if not spare:
            return f"Even on the shortest routes, the traffic needs {working}."
        return f"Even on the shortest routes, the traffic needs {working}, and the backups at least {spare:,} more."

    def _whole_lightpaths(self, network: Network) -> str:
        most = network.settings.max_load * network.settings.lightpath_capacity
        for ends in ((0, 1),) if self.kind == "direct" else ((0,), (1,)):
            amounts: dict[tuple[str, ...], float] = defaultdict(float)
            for pair, amount in network.traffic.items():
                amounts[tuple(pair[end] for end in ends)] += amount
            needs = Counter(math.ceil(amount / most - 1e-9) for amount in amounts.values())
            if sum(need * times for need, times in needs.items()) == self.lightpaths:
                noun = "demand" if self.kind == "direct" else "node"
                terms = [f"{counted(times, noun)} × {need}" for need, times in sorted(needs.items())]
                return f"{' + '.join(terms if len(terms) <= 4 else [*terms[:3], '…'])} = {self.lightpaths:,}"
        return ""

    def _channel_limits(self, network: Network) -> Iterator[tuple[int | None, str]]:
        links = len(self.links)
        wavelengths = network.settings.wavelengths
        channels = f"{counted(links, 'link')} × {counted(wavelengths, 'wavelength')} give"
        channels += f" {counted(links * wavelengths, 'channel')}"
        yield links * wavelengths, f"{channels}, and each lightpath needs one"
        if network.settings.protection == "dedicated":
            yield links * wavelengths // 2, f"{channels}, and each lightpath needs two: a primary and a backup"
        if network.settings.protection != "none":
            yield (links - 1) * wavelengths, f"{channels}, but all must still fit when one link is cut"

    def _node_limits(self, network: Network) -> Iterator[tuple[int | None, str]]:
        parallel = network.settings.parallel
        sources = set(self.sources)
        targets = set(self.targets)
        ends = [node for node in network.node_by_id if not is_router(network, node)]
        each = "one lightpath" if parallel == 1 else f"{parallel} lightpaths"
        if parallel and self.kind == "demand":
            yield parallel, f"A pair of nodes may have only {each}"
        elif parallel and len(self.sources + self.targets) == 1:
            way = "to" if sources else "from"
            yield (
                (len(ends) - 1) * parallel,
                f"The settings allow only {each} {way} each of the other {len(ends) - 1} nodes",
            )
        elif parallel:
            pairs = [(a, b) for a in ends for b in ends if a != b]
            touching = [(a, b) for a, b in pairs if a in sources or b in targets]
            crossing = [(a, b) for a, b in touching if b not in sources and a not in targets]
            for found in (touching, crossing) if touching else (pairs,):
                yield len(found) * parallel, f"There are {len(found):,} such pairs of nodes, with at most {each} each"
        nodes = self.sources or self.targets or ends
        kinds = []
        if sources or not targets:
            kinds.append("transmitters")
        if not sources:
            kinds.append("receivers")
        for kind in kinds:
            yield _total(transceiver_total(network, node, kind) for node in nodes), f"There are no more {kind}"
        yield _total(degree_limit(network, node) for node in nodes), "The limit on lightpaths per node allows no more"

    @property
    def advice(self) -> str:
        """Which resource would help."""
        if not self.remedies:
            return ""
        if self.remedies == ("capacity",):
            return "Parallel lightpaths, or a higher lightpath capacity, could ease this limit."
        options = listed([_ADVICE[remedy] for remedy in self.remedies], "or")
        if self.kind == "search":
            return f"{capitalized(options)} may ease this limit."
        return f"{capitalized(options)} would ease this limit."

    @property
    def _resources(self) -> str:
        places = []
        if self.channels:
            channels = counted(self.channels, "channel")
            places.append(f"on {named('link', self.links)} ({channels}, counting only full fibres)")
        transceivers = counted(self.transceivers, "transceiver")
        if self.transceivers and self.lightpaths:
            places.append(f"at the {transceivers} where they are scarcest")
        elif self.transceivers:
            nodes = list(dict.fromkeys(self.sources + self.targets))
            places.append(f"at the {transceivers} of {listed(nodes)}")
        return " and ".join(places)

    @staticmethod
    def _move(verb: str, nodes: tuple[str, ...]) -> str:
        return f"{verb} {named('node', nodes)}" if nodes else ""


def _total(limits: Iterable[int | None]) -> int | None:
    counts = list(limits)
    return None if None in counts else sum(filter(None, counts))
