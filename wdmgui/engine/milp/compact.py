"""The compact model: exact, with one binary per route pair, stretch between converters, and wavelength."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance, Ints
from wdmgui.engine.milp.program import minus, refuse_if_huge
from wdmgui.engine.milp.rwa import RwaModel
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.network.objectives import CHANNELS


def estimated_rows(instance: Instance) -> int:
    """Rows, or binaries where those are more."""
    pairs = int(instance.possible.sum())
    routes = instance.settings.routes
    resources = (len(instance.tail) + 2 * instance.n) * (len(instance.failures) + 1)
    choices = 2 * pairs * min(routes, 3) ** 2 * min(1 + len(instance.converters), 3)
    return max(resources, choices) * instance.wavelengths + pairs * instance.n + int(instance.most.sum())


def compact_model(routes: CandidateRoutes, counting: CountingBounds) -> "CompactModel":
    """On the candidate routes."""
    return CompactModel(counting, _candidates(routes))


def _candidates(routes: CandidateRoutes) -> dict[int, list[RoutePair]]:
    refuse_if_huge("compact", estimated_rows(routes.instance))
    diagnosis.rule_out_by_routes(routes, routes.route_pairs, Deadline())
    return routes.candidate_route_pairs


class CompactModel(TopologyModel, RwaModel):
    """The topology model plus RWA, with the SBPP and transceiver rows for every failure."""

    def __init__(
        self,
        counting: CountingBounds,
        route_pairs: Mapping[int, Sequence[RoutePair]],
        floor: float = 0.0,
        *,
        trust_counting: bool = True,
    ) -> None:
        super().__init__("compact", counting, route_pairs, floor, trust_counting=trust_counting)
        self.legend.append(
            "x_U_V_oO_kK, y_U_V_oO_kK: a lightpath takes route pair O, with its primary (x) or backup (y) on K"
        )
        if self.instance.converters:
            self.legend.append("x2, y2 and so on: the same, after the path's first converter")
        for pair, each in route_pairs.items():
            self.choose_route_pairs(pair, each, self.chosen[pair], len(self.chosen[pair]))
        if self.instance.objective == CHANNELS:
            self.legend.append("alpha_UtoV_kK: wavelength K on that fibre is a spare channel")
            self.channels = self.count_channels()
            self.aim_at_objective()
        else:
            self.share_channels()
        self.count_transceivers()

    def start_from_rwa(self, rwa: RwaSolution) -> None:
        """Hand the solver these lightpaths as its first solution."""
        self.start_from(self.instance.counts(assignment.pair for assignment in rwa))
        reserved = _spare_channels(rwa)
        for channel, spare in self.spare.items():
            spare.varValue = float(channel in reserved)
        choices_of = defaultdict(list)
        for choice in self.choices:
            choices_of[choice.route_pair].append(choice)
            for variable in (variable for on_fibre in choice.primary + choice.backup for variable in on_fibre):
                variable.varValue = 0.0
        for route_pair, primary_ks, backup_ks in rwa:
            if choices := choices_of[route_pair]:
                choice = choices.pop() if len(choices) > 1 else choices[0]
                for on_fibre, k in zip(choice.primary + choice.backup, primary_ks + backup_ks, strict=True):
                    on_fibre[k].varValue = 1.0


def _spare_channels(rwa: RwaSolution) -> set[tuple[int, int]]:
    """The fibre and wavelength of each channel that a backup holds, unless it rides its own primary there."""
    spare = set()
    for route_pair, primary_ks, backup_ks in rwa:
        working = set(zip(route_pair.primary, primary_ks, strict=True))
        spare |= set(zip(route_pair.backup, backup_ks, strict=True)) - working
    return spare


class FittingModel(RwaModel):
    """RWA alone on the candidate routes: as many as fit of the lightpaths that are wanted."""

    def __init__(self, routes: CandidateRoutes) -> None:
        super().__init__("fitting", routes.instance)
        self._counts = {pair: self.continuous(f"b_{self.names.pair(pair)}") for pair in _candidates(routes)}
        for pair, count in self._counts.items():
            self.choose_route_pairs(pair, routes.route_pairs(pair), [count], self.instance.most[pair])
        self.minimise(minus(self._counts.values()))
        self.share_channels()
        self.count_transceivers()

    def want(self, counts: Ints) -> None:
        for variable in self.problem.variables():
            variable.varValue = None
        for pair, variable in self._counts.items():
            variable.upBound = int(counts[pair])
