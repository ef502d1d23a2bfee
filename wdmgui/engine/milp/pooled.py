"""The pooled relaxation: routes are chosen but wavelengths are not, so a fibre is just a pool of K channels."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import bits
from wdmgui.engine.milp.program import minus, plus
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import RoutePair


class PooledModel(TopologyModel):
    """Per fibre and failure: working channels + backups that this failure lights ≤ K."""

    def __init__(self, counting: CountingBounds, route_pairs: Mapping[int, Sequence[RoutePair]]) -> None:
        super().__init__("pooled", counting, route_pairs)
        working, lit = defaultdict(list), defaultdict(list)
        for pair, choices in route_pairs.items():
            taken = [self.binary(f"x_{self.names.pair(pair)}_o{i + 1}") for i in range(len(choices))]
            self.equal(f"route_{self.names.pair(pair)}", plus(taken) + minus([self.chosen[pair]]), 0)
            for route_pair, variable in zip(choices, taken, strict=True):
                for fibre in route_pair.primary:
                    working[fibre].append(variable)
                for fibre in set(route_pair.backup) - set(
                    route_pair.primary
                ):  # on a bridge it may ride its own primary
                    for failure in [0] if self.instance.dedicated else bits(route_pair.lit):
                        lit[fibre, failure].append(variable)
        spare = [self.continuous(f"spare_{name}") for name in self.names.fibres]
        for fibre, name in enumerate(self.names.fibres):
            self.at_most(f"channels_{name}", plus([*working[fibre], spare[fibre]]), self.instance.wavelengths)
        for (fibre, failure), backups in lit.items():
            name = f"spare_{self.names.fibres[fibre]}_{self.names.failures[failure]}"
            self.at_most(name, plus(backups) + minus([spare[fibre]]), 0)
