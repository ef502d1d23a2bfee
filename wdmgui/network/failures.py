"""Failures: sets of fibres that go dark together."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from wdmgui.network.model import Fibre, Link, Network
from wdmgui.network.topology import Reach


@dataclass(frozen=True)
class Failure:
    """The fibres that go dark together when one "link", "fibre", "risk group" or "node" fails."""

    kind: str
    name: str
    fibres: frozenset[Fibre]

    @property
    def links(self) -> frozenset[str]:
        return frozenset(link for link, _ in self.fibres)

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


def link_failure(link: Link) -> Failure:
    return Failure("link", link.id, frozenset(link.fibres))


def fibre_failure(link: Link, start: str) -> Failure:
    return Failure("fibre", f"{link.id} from {start}", frozenset({(link.id, start)}))


def node_failure(network: Network, node: str) -> Failure:
    """Every link at the node."""
    fibres = (fibre for link in network.links if node in (link.a, link.b) for fibre in link.fibres)
    return Failure("node", node, frozenset(fibres))


def risk_group_failures(network: Network) -> list[Failure]:
    groups: dict[str, set[Fibre]] = {}
    for link in network.links:
        for group in link.risk_groups:
            groups.setdefault(group, set()).update(link.fibres)
    return [Failure("risk group", name, frozenset(fibres)) for name, fibres in groups.items()]


def single_failures(network: Network) -> list[Failure]:
    """By the `failures` setting every link or every fibre; then every risk group; then, if asked for, every node."""
    mode = network.settings.failures
    if mode == "fibre":
        cuts = [fibre_failure(link, start) for link in network.links for start in (link.a, link.b)]
    else:
        cuts = [link_failure(link) for link in network.links]
    nodes = [node_failure(network, node.id) for node in network.nodes if mode == "node"]
    return cuts + risk_group_failures(network) + [failure for failure in nodes if failure.fibres]


def failures_to_survive(network: Network) -> list[Failure]:
    """The failures that a design must be protected against."""
    return [] if network.settings.protection == "none" else single_failures(network)


class Survival:
    """Which of the failures to survive a lightpath can be protected against: those that leave its ends connected."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.failures = failures_to_survive(network)
        self._numbers = {failure: number for number, failure in enumerate(self.failures)}
        self._reach: dict[Failure, Reach] = {}
        self._darkening: dict[Fibre, list[Failure]] = defaultdict(list)
        for failure in self.failures:
            for fibre in failure.fibres:
                self._darkening[fibre].append(failure)

    def numbers(self, failures: Iterable[Failure]) -> frozenset[int]:
        """Their places in `self.failures`, which are quicker to look up than they are."""
        return frozenset(self._numbers[failure] for failure in failures)

    def reach(self, failure: Failure) -> Reach:
        if failure not in self._reach:
            self._reach[failure] = Reach(self._network, failure.fibres)
        return self._reach[failure]

    def separates(self, failure: Failure, source: str, target: str) -> bool:
        return target not in self.reach(failure).of(source)

    def hitting(self, route: Iterable[Fibre]) -> list[Failure]:
        return list(dict.fromkeys(failure for fibre in route for failure in self._darkening.get(fibre, ())))

    def threats(self, source: str, target: str, route: Iterable[Fibre]) -> list[Failure]:
        """The failures that take this path of a lightpath, and that its other path must survive."""
        return [failure for failure in self.hitting(route) if not self.separates(failure, source, target)]

    def fibres_at_risk(self, source: str, target: str, route: Iterable[Fibre]) -> frozenset[Fibre]:
        """The fibres that the other path of a lightpath with this route must avoid."""
        return frozenset().union(*(failure.fibres for failure in self.threats(source, target, route)))
