"""The reason behind a lower bound, as data and in words."""

from dataclasses import dataclass

from wdmgui.network.phrases import counted, listed, measured

KINDS = ("nodes", "cut", "hops", "routing", "relaxation", "search", "min_load")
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
    "search": "An exact search shows that no choice of lightpaths gets below the bound.",
    "min_load": "Every lightpath must carry at least the minimum load.",
}


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """Why congestion cannot be below the bound.

    For the kinds "nodes" and "cut", `amount` of traffic must leave `sources` or enter `targets` over at most
    `lightpaths` lightpaths; a cut also names the `links` that it crosses. For "hops", `amount` is the least total
    load on all `lightpaths` together. For "routing", it is the least load on some `lightpaths`
    that leave `sources` or enter `targets`, where one number can say it. The other kinds have no such short witness.
    """

    kind: str
    amount: float = 0.0
    lightpaths: int = 0
    sources: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()
    """What would lower this bound, most promising first."""

    def sentence(self, unit: str = "") -> str:
        """The reason in words. `unit` is the network's, if its traffic has one."""
        if self.kind in _WITHOUT_WITNESS and not self.lightpaths:
            return _WITHOUT_WITNESS[self.kind]
        amount = measured(self.amount, unit)
        lightpaths = counted(self.lightpaths, "lightpath")
        if self.kind == "hops":
            return (
                f"There is room for {lightpaths}, so some traffic needs several hops and the loads add up to {amount}."
            )
        if self.kind == "cut":
            way = self._move("leave", self.sources) or self._move("enter", self.targets)
            links = "link there passes" if len(self.links) == 1 else f"{len(self.links)} links there pass"
            return f"{amount} must {way}, and the {links} at most {lightpaths}."
        ways = filter(None, (self._move("leave", self.sources), self._move("enter", self.targets)))
        if self.kind == "routing":
            return f"However it is routed, the traffic puts {amount} on {lightpaths} that {' or '.join(ways)}."
        return f"{amount} must {' or '.join(ways)}, over at most {lightpaths}."

    @property
    def advice(self) -> str:
        """Which resource would help."""
        if not self.remedies:
            return ""
        if self.remedies == ("capacity",):
            return "Only a higher lightpath capacity can ease this limit."
        options = listed([_ADVICE[remedy] for remedy in self.remedies], "or")
        return f"{options[0].upper()}{options[1:]} would help."

    @staticmethod
    def _move(verb: str, nodes: tuple[str, ...]) -> str:
        return f"{verb} {'node' if len(nodes) == 1 else 'nodes'} {listed(nodes)}" if nodes else ""
