"""The compact model: exact, with one binary per path, route pair and wavelength."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance, bits
from wdmgui.engine.milp.program import Variable, is_set, minus, plus, refuse_if_huge
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import Assignment, RwaSolution


def estimated_rows(instance: Instance) -> int:
    """Rows, or binaries where those are more."""
    pairs, routes = int(instance.possible.sum()), instance.settings.routes
    resources = (len(instance.tail) + 2 * instance.n) * (len(instance.failures) + 1)
    return max(resources, 2 * pairs * min(routes, 3) ** 2) * instance.wavelengths + pairs * instance.n


def compact_model(routes: CandidateRoutes, counting: CountingBounds) -> "CompactModel":
    """On the candidate routes."""
    refuse_if_huge("compact", estimated_rows(routes.instance))
    diagnosis.rule_out_by_routes(routes, routes.route_pairs, Deadline(math.inf))
    return CompactModel(counting, routes.candidate_route_pairs)


class CompactModel(TopologyModel):
    """The topology model plus RWA, with the SBPP and transceiver rows for every failure."""

    def __init__(self, counting: CountingBounds, route_pairs: Mapping[int, Sequence[RoutePair]]) -> None:
        super().__init__("compact", counting, route_pairs)
        self.legend.append("x_U_V_oO_kK, y_U_V_oO_kK: U_V takes route pair O, with its primary (x) or backup (y) on K")
        self._primary: dict[RoutePair, list[Variable]] = {}
        self._backup: dict[RoutePair, list[Variable]] = {}
        self._labels: dict[RoutePair, str] = {}
        for pair, choices in route_pairs.items():
            self._choose_route_pair(pair, choices)
        self._share_channels()
        self._count_transceivers()

    @property
    def rwa(self) -> RwaSolution:
        rwa = {}
        for route_pair, primaries in self._primary.items():
            for k in (k for k, variable in enumerate(primaries) if is_set(variable)):
                backup_k = next((j for j, variable in enumerate(self._backup[route_pair]) if is_set(variable)), k)
                rwa[route_pair.pair] = Assignment(route_pair, k, backup_k)
        return rwa

    def start_from_rwa(self, rwa: RwaSolution | None) -> None:
        self.start_from(rwa)
        if rwa is None:
            return
        taken = {route_pair: wavelengths for route_pair, *wavelengths in rwa.values()}
        for route_pair in self._primary:
            for variables, wanted in zip((self._primary, self._backup), taken.get(route_pair, (-1, -1)), strict=True):
                for k, variable in enumerate(variables[route_pair]):
                    variable.varValue = float(k == wanted)

    def _choose_route_pair(self, pair: int, choices: Sequence[RoutePair]) -> None:
        """Σk x(p,o,k) = Σk y(p,o,k), and Σo Σk x(p,o,k) = b(p)."""
        wavelengths = range(1, self.instance.wavelengths + 1)
        for number, route_pair in enumerate(choices, 1):
            label = self._labels[route_pair] = f"{self.names.pair(pair)}_o{number}"
            routes = f"primary {self.names.route(route_pair.primary)}; backup {self.names.route(route_pair.backup)}"
            self.legend.append(f"{label}: {routes}")
            self._primary[route_pair] = [self.binary(f"x_{label}_k{k}") for k in wavelengths]
            self._backup[route_pair] = [self.binary(f"y_{label}_k{k}") for k in wavelengths if route_pair.backup]
            if route_pair.backup:
                self.equal(f"backup_{label}", plus(self._primary[route_pair]) + minus(self._backup[route_pair]), 0)
        primaries = (variable for route_pair in choices for variable in self._primary[route_pair])
        self.equal(f"primary_{self.names.pair(pair)}", plus(primaries) + minus([self.chosen[pair]]), 0)

    def _share_channels(self) -> None:
        """Per fibre, wavelength and failure: the primaries there + the backups that this failure lights ≤ 1."""
        working: dict[int, list[RoutePair]] = defaultdict(list)
        lit: dict[int, dict[int, list[RoutePair]]] = defaultdict(lambda: defaultdict(list))
        astride = {}
        for route_pair in self._primary:
            for fibre in route_pair.primary:
                working[fibre].append(route_pair)
            for fibre in route_pair.backup:
                for failure in [-1] if self.instance.dedicated else bits(route_pair.lit):
                    lit[fibre][failure].append(route_pair)
            if set(route_pair.primary) & set(route_pair.backup):
                astride[route_pair] = self._backup_apart(route_pair)
        for fibre, name in enumerate(self.names.fibres):
            for failure, backups in (lit[fibre] or {-1: []}).items():
                when = f"_{self.names.failures[failure]}" if failure >= 0 else ""
                for k in range(self.instance.wavelengths):
                    users = [self._primary[route_pair][k] for route_pair in working[fibre]]
                    users += [(astride if fibre in each.primary else self._backup)[each][k] for each in backups]
                    self.at_most(f"channel_{name}_k{k + 1}{when}", plus(users), 1)

    def _backup_apart(self, route_pair: RoutePair) -> list[Variable]:
        """On a bridge, a backup needs a channel of its own only on another wavelength than its primary: u ≥ y − x."""
        apart = []
        for k, (primary, backup) in enumerate(zip(self._primary[route_pair], self._backup[route_pair], strict=True), 1):
            apart.append(self.continuous(f"u_{self._labels[route_pair]}_k{k}"))
            self.at_most(f"apart_{self._labels[route_pair]}_k{k}", plus([backup]) + minus([primary, apart[-1]]), 0)
        return apart

    def _count_transceivers(self) -> None:
        """Per end, wavelength and failure: the surviving primaries + the backups that take over ≤ T."""
        at_end = defaultdict(list)
        for route_pair in self._primary:
            for end in self.instance.ends(route_pair.pair):
                at_end[end].append(route_pair)
        for end, route_pairs in at_end.items():
            lighting = sorted({failure for route_pair in route_pairs for failure in bits(route_pair.lit)})
            for k, limit in enumerate(self.instance.transceivers[end]):
                if limit >= self.instance.n - 1 and limit:
                    continue
                name = f"transceivers_{self.names.end(end)}_k{k + 1}"
                self.at_most(name, plus(self._primary[route_pair][k] for route_pair in route_pairs), limit)
                for failure in lighting:
                    users = [self._primary[each][k] for each in route_pairs if not each.hit >> failure & 1]
                    users += [self._backup[each][k] for each in route_pairs if each.lit >> failure & 1]
                    self.at_most(f"{name}_{self.names.failures[failure]}", plus(users), limit)
