"""One side of a comparison: a scheme or a run, and the lightpath that is followed through a cut."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from wdmgui.design.model import Lightpath
from wdmgui.design.outage import Detour, Outage, OutagePlayer
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.failures import Failure, node_failure, risk_group_failures
from wdmgui.network.model import Fibre, Network
from wdmgui.schemes.catalogue import DEDICATED_PATH, NONE, SHARED_PATH
from wdmgui.schemes.compare import SchemeResult
from wdmgui.schemes.recovery_time import RecoveryTime, recovery_time
from wdmgui.schemes.restoration import Restoration

Cuts = tuple[Failure, ...]
_SCHEME_OF_PROTECTION = {"dedicated": DEDICATED_PATH, "shared": SHARED_PATH, "none": NONE}


class Followed(NamedTuple):
    """One lightpath in an outage, with what its map draws and animates."""

    lightpath: Lightpath
    outage: Outage
    detours: tuple[Detour, ...]
    """Those that are lit; or, where none are, those that were reserved."""
    time: RecoveryTime = RecoveryTime()
    explored: Sequence[Sequence[Fibre]] = ()
    """How far a search that failed has got, step by step."""

    @property
    def is_rerouted(self) -> bool:
        return self.lightpath.id in self.outage.rerouted

    @property
    def is_lost(self) -> bool:
        return self.lightpath.id in self.outage.lost


class Side:
    """A scheme on a design. `name` says how it recovers, and `remark` what sets a run apart from the other."""

    def __init__(self, solved: Solved, name: str, player: OutagePlayer, *, is_run: bool = False) -> None:
        self.solved = solved
        self.name = name
        self.player = player
        self.is_run = is_run
        self.remark = ""
        self._played: dict[Cuts, Outage] = {}

    @classmethod
    def of_scheme(cls, result: SchemeResult) -> "Side":
        use = result.player.use
        return cls(Solved(use.network, use.design), result.name, result.player)

    @classmethod
    def of_run(cls, solved: Solved) -> "Side":
        return cls(solved, _SCHEME_OF_PROTECTION[solved.network.settings.protection], solved.player, is_run=True)

    @property
    def network(self) -> Network:
        return self.solved.network

    @cached_property
    def spare_channels(self) -> int:
        return len(self.player.spare_channels)

    @cached_property
    def unprotected(self) -> int:
        """How many lightpaths have nothing reserved."""
        return len([i for i in self.solved.use.lightpaths if not self.player.reserved(i)])

    def own(self, cuts: Cuts) -> Cuts:
        """The same cuts on this side's network, which may lack a link that the other run has."""
        own_cuts = [self._own_cut(cut) for cut in cuts]
        return tuple(cut for cut in own_cuts if cut)

    def outage(self, cuts: Cuts) -> Outage:
        if cuts not in self._played:
            self._played = {cuts: self.player.play(self.own(cuts))}
        return self._played[cuts]

    def selection_of(self, i: int) -> Selection:
        """Schemes have the same lightpaths. Two runs have only the ends of theirs in common."""
        lightpath = self.solved.design.lightpath_by_id[i]
        return Selection(demand=(lightpath.source, lightpath.target)) if self.is_run else only(i)

    def follow(self, cuts: Cuts, selection: Selection, assumptions: Assumptions) -> Followed | None:
        """None where this side has no such lightpath. Of parallel ones in a run, it is the worst off."""
        outage = self.outage(cuts)
        lightpaths = self.solved.design.lightpaths
        named = [p for p in lightpaths if p.id in selection.lightpaths or (p.source, p.target) == selection.demand]
        if not named:
            return None
        lightpath = max(named, key=lambda p: (p.id in outage.lost, p.id in outage.rerouted))
        i = lightpath.id
        if i in outage.rerouted:
            time = recovery_time(self.name, outage, i, assumptions)
            return Followed(lightpath, outage, outage.rerouted[i].detours, time)
        if i not in outage.lost:
            return Followed(lightpath, outage, self.player.reserved(i))
        if isinstance(self.player, Restoration):
            return Followed(lightpath, outage, (), explored=self.player.explored(i, outage))
        return Followed(lightpath, outage, self.player.needed(i, outage.dark))

    def _own_cut(self, cut: Failure) -> Failure | None:
        network = self.network
        if cut.kind == "node":
            return node_failure(network, cut.name) if cut.name in network.node_by_id else None
        if cut.kind == "risk group":
            return next((group for group in risk_group_failures(network) if group.name == cut.name), None)
        link = network.link_by_id.get(min(cut.links))
        return cut if link and cut.fibres <= set(link.fibres) else None


def lightpaths_to_follow(sides: list[Side], cuts: Cuts) -> list[Selection]:
    """Those that the cuts hit on either side, the most telling first; without cuts, all."""
    if not cuts:
        selections = []
        for side in sides:
            selections += [side.selection_of(lightpath.id) for lightpath in side.solved.design.lightpaths]
        return list(dict.fromkeys(selections))
    ways: dict[Selection, list[tuple[str, ...]]] = {}
    direct = set()
    for side in sides:
        outage = side.outage(cuts)
        for i in sorted(outage.switched | outage.lost):
            found = ways.setdefault(side.selection_of(i), [])
            if i in outage.rerouted:
                found.append(outage.rerouted[i].path.links)
            if len(side.solved.use.primary[i]) == 1:
                direct.add(side.selection_of(i))

    def dullness(selection: Selection) -> tuple[int, ...]:
        """Best is one that both sides recover, by different ways that are short enough to follow by eye.

        Round a primary of one link, a loop looks just like a backup.
        """
        found = ways[selection]
        sides_recovering = min(len(found), 2)
        same_way = len(set(found)) < 2
        links_to_follow = sum(len(way) for way in found)
        return -sides_recovering, same_way, selection in direct, links_to_follow

    return sorted(ways, key=dullness)


def lost_lightpaths(sides: list[Side], cuts: Cuts) -> set[Selection]:
    return {side.selection_of(i) for side in sides for i in side.outage(cuts).lost}
