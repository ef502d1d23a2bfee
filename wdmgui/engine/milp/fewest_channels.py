"""The pooled and the compact model with the objective `channels`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import bits
from wdmgui.engine.milp.compact import CompactModel
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.program import Variable, minus, plus
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import RoutePair


class _CountsChannels(TopologyModel):
    """Minimises the sum of `channels`, which the model sets once it has declared their variables."""

    channels: list[tuple[Variable, float]]

    def keep_only_better_than(self, value: float) -> None:
        self._in_hand = value
        self.at_most("fewer", self.channels, value - 1)


class PooledChannelModel(_CountsChannels, PooledModel):
    """The links of the chosen primaries, and the spare pool of each fibre."""

    def __init__(self, counting: CountingBounds, route_pairs: Mapping[int, Sequence[RoutePair]], floor: float) -> None:
        super().__init__(counting, route_pairs, floor)
        self.channels = plus(self.working) + plus(self.spare)
        self.minimise(self.channels)


class CompactChannelModel(_CountsChannels, CompactModel):
    """The channels of the primaries, and a variable s for each channel that says whether it is spare."""

    def share_channels(self) -> None:
        """Per fibre and wavelength: the primaries there + s ≤ 1; and per failure, the backups that it lights ≤ s."""
        working = defaultdict(list)
        lit: dict[int, dict[object, list[list[Variable]]]] = defaultdict(lambda: defaultdict(list))
        for choice in self.choices:
            for fibre, variables in zip(choice.route_pair.primary, choice.primary, strict=True):
                working[fibre].append(variables)
            # Backups with the same key cannot share. A pinned one that no failure lights has a key of its own.
            keys: list[object] = [*bits(choice.route_pair.lit)]
            if self.instance.dedicated:
                keys = ["any"]
            elif not keys:
                keys = [choice.label]
            for fibre, variables in self._backup_channels(choice):
                for key in keys:
                    lit[fibre][key].append(variables)
        self.channels = []
        for fibre, name in enumerate(self.names.fibres):
            for k in self.ks:
                spare = self.binary(f"s_{name}_k{k + 1}")
                taken = plus([spare, *(each[k] for each in working[fibre])])
                self.at_most(f"channel_{name}_k{k + 1}", taken, 1)
                self.channels += taken
                for number, backups in enumerate(lit[fibre].values()):
                    self.at_most(f"spare_{name}_k{k + 1}_{number}", plus(y[k] for y in backups) + minus([spare]), 0)
        self.minimise(self.channels)
