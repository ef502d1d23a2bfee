"""One side of a comparison: a scheme or a run, and what cuts do to its lightpaths."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from wdmgui.design.model import Lightpath
from wdmgui.design.reservations import channels_of
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Selection
from wdmgui.network.failures import Failure, node_failure, risk_group_failures
from wdmgui.network.model import Fibre, Network
from wdmgui.network.topology import Reach
from wdmgui.schemes.figures import RecoveryConstants, RecoveryTime, recovery_time
from wdmgui.schemes.model import DEDICATED_PATH, SHARED_PATH, Detour, Recovery, Scheme, SchemeResult
from wdmgui.schemes.path_protection import DesignedBackups
from wdmgui.schemes.restoration import Restoration

Cuts = tuple[Failure, ...]
Outcome = Literal["idle", "recovered", "separated", "not found", "unprotected", "broken", "blocked"]
"""Not cut; back in service; or lost, because its ends are apart, the search fails, or what it would switch to was
never reserved, is cut too, or is taken."""


class Fate(NamedTuple):
    """What cuts do to one lightpath."""

    lightpath: Lightpath
    outcome: Outcome
    detours: tuple[Detour, ...] = ()
    """Those that are lit; or, where none are, those that were reserved."""
    time: RecoveryTime = RecoveryTime()
    explored: Sequence[Sequence[Fibre]] = ()
    """How far a search that failed has got, wave by wave."""

    @property
    def ms(self) -> float:
        return self.time.ms


class Side:
    """A scheme on a design. `name` says how it recovers, and `remark` what sets a run apart from the other."""

    def __init__(self, solved: Solved, name: str, scheme: Scheme, *, is_run: bool = False) -> None:
        self.solved, self.name, self.scheme, self.is_run = solved, name, scheme, is_run
        self.remark = ""
        self._played: dict[Cuts, Recovery] = {}

    @classmethod
    def of_scheme(cls, solved: Solved, result: SchemeResult) -> "Side":
        scheme, design = result.scheme, solved.design
        if isinstance(scheme, DesignedBackups):
            design = scheme.design
        else:
            design = replace(design, lightpaths=tuple(replace(p, backup=None) for p in design.lightpaths), flows=())
        return cls(Solved(solved.network, design), result.name, scheme)

    @classmethod
    def of_run(cls, solved: Solved) -> "Side":
        name = DEDICATED_PATH if solved.network.settings.protection == "dedicated" else SHARED_PATH
        return cls(solved, name, DesignedBackups(solved.use), is_run=True)

    @property
    def network(self) -> Network:
        return self.solved.network

    @cached_property
    def unprotected(self) -> int:
        """How many lightpaths have nothing reserved."""
        return sum(not self.scheme.reserved(p.id) for p in self.solved.design.lightpaths)

    def own(self, cuts: Cuts) -> Cuts:
        """The same cuts on this side's network, which may lack a link that the other run has."""
        network = self.network
        groups = {cut.name: cut for cut in risk_group_failures(network)} if cuts else {}

        def here(cut: Failure) -> Failure | None:
            if cut.kind == "node":
                return node_failure(network, cut.name) if cut.name in network.node_by_id else None
            if cut.kind == "risk group":
                return groups.get(cut.name)
            link = network.link_by_id.get(min(cut.links))
            return cut if link and cut.fibres <= set(link.fibres) else None

        return tuple(filter(None, map(here, cuts)))

    def dark(self, cuts: Cuts) -> frozenset[Fibre]:
        return frozenset(fibre for cut in self.own(cuts) for fibre in cut.fibres)

    def recovery(self, cuts: Cuts) -> Recovery:
        if cuts not in self._played:
            self._played = {cuts: self.scheme.play(self.own(cuts))}
        return self._played[cuts]

    def selection_of(self, i: int) -> Selection:
        """Schemes have the same lightpaths. Two runs have only the ends of theirs in common."""
        lightpath = self.solved.design.lightpath_by_id[i]
        return Selection(demand=(lightpath.source, lightpath.target)) if self.is_run else only(i)

    def fate(self, cuts: Cuts, followed: Selection, constants: RecoveryConstants) -> Fate | None:
        """None where this side has no such lightpath. Of parallel ones in a run, it is the worst off."""
        recovery = self.recovery(cuts)
        lightpaths = self.solved.design.lightpaths
        named = [p for p in lightpaths if p.id in followed.lightpaths or (p.source, p.target) == followed.demand]
        if not named:
            return None
        lightpath = max(named, key=lambda p: (p.id in recovery.lost, p.id in recovery.rerouted))
        if reroute := recovery.rerouted.get(lightpath.id):
            together = Failure("", "", self.dark(cuts))
            time = recovery_time(self.network, self.name, lightpath, together, reroute, constants)
            return Fate(lightpath, "recovered", reroute.detours, time)
        if lightpath.id in recovery.lost:
            return self._loss(lightpath, self.dark(cuts), recovery)
        return Fate(lightpath, "idle", self.scheme.reserved(lightpath.id))

    def _loss(self, lightpath: Lightpath, dark: frozenset[Fibre], recovery: Recovery) -> Fate:
        if lightpath.target not in Reach(self.network, dark).of(lightpath.source):
            return Fate(lightpath, "separated")
        if isinstance(self.scheme, Restoration):
            return Fate(lightpath, "not found", explored=self.scheme.explored(lightpath.id, dark, recovery))
        needed = self.scheme.reserved(lightpath.id)
        if not isinstance(self.scheme, DesignedBackups):  # only the loops round the links that are cut
            starts = {start for link, start in self.solved.use.primary_route[lightpath.id] if (link, start) in dark}
            needed = tuple(loop for loop in needed if loop.start in starts)
        fibres = {fibre for detour in needed for fibre, _ in channels_of(self.network, *detour)}
        return Fate(lightpath, "broken" if fibres & dark else "blocked" if needed else "unprotected", needed)


def lightpaths_to_follow(sides: list[Side], cuts: Cuts) -> list[Selection]:
    """Those that the cuts hit on either side, the most telling first; without cuts, all."""
    if not cuts:
        return list(dict.fromkeys(side.selection_of(p.id) for side in sides for p in side.solved.design.lightpaths))
    ways: dict[Selection, list[tuple[str, ...]]] = {}
    direct = set()
    for side in sides:
        recovery = side.recovery(cuts)
        for i in sorted({*recovery.rerouted, *recovery.lost}):
            found = ways.setdefault(side.selection_of(i), [])
            found += [recovery.rerouted[i].path.links] if i in recovery.rerouted else []
            if len(side.solved.use.primary[i]) == 1:
                direct.add(side.selection_of(i))

    def dullness(selection: Selection) -> tuple[int, ...]:
        """Best is one that both sides recover, by different ways that are short enough to follow by eye.

        Round a primary of one link, a loop looks just like a backup.
        """
        found = ways[selection]
        return -min(len(found), 2), len(set(found)) < 2, selection in direct, sum(map(len, found))

    return sorted(ways, key=dullness)


def lost_lightpaths(sides: list[Side], cuts: Cuts) -> set[Selection]:
    return {side.selection_of(i) for side in sides for i in side.recovery(cuts).lost}
