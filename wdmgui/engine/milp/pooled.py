"""The pooled relaxation: routes are chosen but wavelengths are not, so a fibre is just a pool of K channels."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.milp.program import Variable, minus, plus
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.network.objectives import CHANNELS


class PooledModel(TopologyModel):
    """Per fibre and failure: working channels + backups that this failure lights ≤ K."""

    def __init__(
        self,
        counting: CountingBounds,
        route_pairs: Mapping[int, Sequence[RoutePair]],
        floor: float,
        *,
        trust_counting: bool = True,
    ) -> None:
        super().__init__("pooled", counting, route_pairs, floor, trust_counting=trust_counting)
        self._taken: dict[RoutePair, Variable] = {}
        """For each route pair, how many lightpaths take it."""
        for pair, choices in route_pairs.items():
            self._choose_route_pairs(pair, choices)
        self._pool_channels()
        self.aim_at_objective()

    def start_from_rwa(self, rwa: RwaSolution) -> None:
        self.start_from(self.instance.counts(assignment.pair for assignment in rwa))
        lightpaths = Counter(assignment.route_pair for assignment in rwa)
        for route_pair, taken in self._taken.items():
            taken.varValue = float(lightpaths[route_pair])

    def _choose_route_pairs(self, pair: int, choices: Sequence[RoutePair]) -> None:
        """Each of the pair's lightpaths takes one route pair, and one lightpath keeps each pin."""
        name = self.names.pair(pair)
        by_pin = defaultdict(list)
        for number, route_pair in enumerate(dict.fromkeys(choices), 1):
            self._taken[route_pair] = self.integer(f"x_{name}_o{number}", len(self.chosen[pair]))
            by_pin[route_pair.pin].append(self._taken[route_pair])
        everything = [taken for each in by_pin.values() for taken in each]
        self.equal(f"route_{name}", plus(everything) + minus(self.chosen[pair]), 0)
        for pin, keeping in by_pin.items():
            if pin is not None:
                self.equal(f"pin_{pin}", plus(keeping), 1)

    def _pool_channels(self) -> None:
        working = defaultdict(list)
        lit = defaultdict(list)
        for route_pair, taken in self._taken.items():
            for fibre in route_pair.primary:
                working[fibre].append(taken)
            for need in route_pair.spare_needs(self.instance):
                lit[need].append(taken)
        spare = [self.continuous(f"spare_{name}") for name in self.names.fibres]
        for fibre, name in enumerate(self.names.fibres):
            channels = plus([*working[fibre], spare[fibre]])
            self.at_most(f"channels_{name}", channels, self.instance.wavelengths)
            if self.instance.objective == CHANNELS:
                self.channels += channels
        for (fibre, failure), backups in lit.items():
            self.at_most(f"spare_{self.names.fibres[fibre]}_{failure}", plus(backups) + minus([spare[fibre]]), 0)
