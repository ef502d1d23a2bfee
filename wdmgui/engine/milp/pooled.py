"""The pooled relaxation: routes are chosen but wavelengths are not, so a fibre is just a pool of K channels."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.milp.program import Variable, minus, plus
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import RoutePair


class PooledModel(TopologyModel):
    """Per fibre and failure: working channels + backups that this failure lights ≤ K."""

    def __init__(self, counting: CountingBounds, route_pairs: Mapping[int, Sequence[RoutePair]], floor: float) -> None:
        super().__init__("pooled", counting, route_pairs, floor)
        working, lit = defaultdict(list), defaultdict(list)
        for pair, choices in route_pairs.items():
            name, taken = self.names.pair(pair), list[Variable]()
            for route_pair in choices:
                taken.append(self.integer(f"x_{name}_o{len(taken) + 1}", len(self.chosen[pair])))
                for fibre in route_pair.primary:
                    working[fibre].append(taken[-1])
                for need in route_pair.spare_needs(self.instance):
                    lit[need].append(taken[-1])
            self.equal(f"route_{name}", plus(taken) + minus(self.chosen[pair]), 0)
            for pin in {route_pair.pin for route_pair in choices} - {None}:
                self.equal(f"pin_{pin}", plus(x for x, each in zip(taken, choices, strict=True) if each.pin == pin), 1)
        self.working = [taken for users in working.values() for taken in users]
        """A variable for each link of each route pair's primary."""
        self.spare = spare = [self.continuous(f"spare_{name}") for name in self.names.fibres]
        for fibre, name in enumerate(self.names.fibres):
            self.at_most(f"channels_{name}", plus([*working[fibre], spare[fibre]]), self.instance.wavelengths)
        for (fibre, failure), backups in lit.items():
            self.at_most(f"spare_{self.names.fibres[fibre]}_{failure}", plus(backups) + minus([spare[fibre]]), 0)
