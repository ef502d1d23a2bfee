"""The compact model: exact, with one binary per path, option and wavelength."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance, bits
from wdmgui.engine.milp.program import Variable, is_set, minus, plus, refuse_if_huge
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import RoutePair, Routes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import Assignment, RwaSolution


def estimated_rows(instance: Instance) -> int:
    """Rows, or binaries where those are more."""
    pairs, routes = int(instance.possible.sum()), instance.settings.routes
    resources = (len(instance.tail) + 2 * instance.n) * (len(instance.failures) + 1)
    return max(resources, 2 * pairs * min(routes, 3) ** 2) * instance.wavelengths + pairs * instance.n


def compact_model(routes: Routes, counting: CountingBounds) -> "CompactModel":
    """On the candidate routes."""
    refuse_if_huge("compact", estimated_rows(routes.instance))
    diagnosis.rule_out_by_routes(routes, routes.options, Deadline(math.inf))
    return CompactModel(counting, routes.candidate_options)


class CompactModel(TopologyModel):
    def __init__(self, counting: CountingBounds, options: Mapping[int, Sequence[RoutePair]]) -> None:
        super().__init__("compact", counting, options)
        self.legend.append(
            "x_U_V_oO_kK, y_U_V_oO_kK: the lightpath takes option O, with its primary (x) or backup (y) on K"
        )
        self._primary: dict[RoutePair, list[Variable]] = {}
        self._backup: dict[RoutePair, list[Variable]] = {}
        self._labels: dict[RoutePair, str] = {}
        for pair, choices in options.items():
            self._choose_option(pair, choices)
        self._share_channels()
        self._count_transceivers()

    @property
    def plan(self) -> RwaSolution:
        plan = {}
        for option, primaries in self._primary.items():
            for k in (k for k, variable in enumerate(primaries) if is_set(variable)):
                backup_k = next((j for j, variable in enumerate(self._backup[option]) if is_set(variable)), k)
                plan[option.pair] = Assignment(option, k, backup_k)
        return plan

    def start_from_plan(self, plan: RwaSolution | None) -> None:
        self.start_from(plan)
        if plan is None:
            return
        for option in self._primary:
            assignment = plan.get(option.pair)
            for variables, wanted in zip(
                (self._primary, self._backup), assignment[1:] if assignment else (-1, -1), strict=True
            ):
                for k, variable in enumerate(variables[option]):
                    variable.varValue = float(assignment is not None and assignment.option == option and k == wanted)

    def _choose_option(self, pair: int, choices: Sequence[RoutePair]) -> None:
        """Σk x(p,o,k) = Σk y(p,o,k), and Σo Σk x(p,o,k) = b(p)."""
        wavelengths = range(1, self.instance.wavelengths + 1)
        for number, option in enumerate(choices, 1):
            label = self._labels[option] = f"{self.names.pair(pair)}_o{number}"
            routes = f"primary {self.names.route(option.primary)}; backup {self.names.route(option.backup)}"
            self.legend.append(f"{label}: {routes}")
            self._primary[option] = [self.binary(f"x_{label}_k{k}") for k in wavelengths]
            self._backup[option] = [self.binary(f"y_{label}_k{k}") for k in wavelengths if option.backup]
            if option.backup:
                self.equal(f"backup_{label}", plus(self._primary[option]) + minus(self._backup[option]), 0)
        primaries = (variable for option in choices for variable in self._primary[option])
        self.equal(f"primary_{self.names.pair(pair)}", plus(primaries) + minus([self.chosen[pair]]), 0)

    def _share_channels(self) -> None:
        """Per fibre, wavelength and failure: the primaries there + the backups that this failure lights ≤ 1."""
        working: dict[int, list[RoutePair]] = defaultdict(list)
        lit: dict[int, dict[int, list[RoutePair]]] = defaultdict(lambda: defaultdict(list))
        astride = {}
        for option in self._primary:
            for fibre in option.primary:
                working[fibre].append(option)
            for fibre in option.backup:
                for failure in [-1] if self.instance.dedicated else bits(option.lit):
                    lit[fibre][failure].append(option)
            if set(option.primary) & set(option.backup):
                astride[option] = self._backup_apart(option)
        for fibre, name in enumerate(self.names.fibres):
            for failure, backups in (lit[fibre] or {-1: []}).items():
                when = f"_{self.names.failures[failure]}" if failure >= 0 else ""
                for k in range(self.instance.wavelengths):
                    users = [self._primary[option][k] for option in working[fibre]]
                    users += [(astride if fibre in option.primary else self._backup)[option][k] for option in backups]
                    self.at_most(f"channel_{name}_k{k + 1}{when}", plus(users), 1)

    def _backup_apart(self, option: RoutePair) -> list[Variable]:
        """On a bridge, a backup needs a channel of its own only on another wavelength than its primary: u ≥ y − x."""
        apart = []
        for k, (primary, backup) in enumerate(zip(self._primary[option], self._backup[option], strict=True), 1):
            apart.append(self.continuous(f"u_{self._labels[option]}_k{k}"))
            self.at_most(f"apart_{self._labels[option]}_k{k}", plus([backup]) + minus([primary, apart[-1]]), 0)
        return apart

    def _count_transceivers(self) -> None:
        """Per end, wavelength and failure: the surviving primaries + the backups that take over ≤ T."""
        at_end = defaultdict(list)
        for option in self._primary:
            for end in self.instance.ends(option.pair):
                at_end[end].append(option)
        for end, options in at_end.items():
            lighting = sorted({failure for option in options for failure in bits(option.lit)})
            for k, limit in enumerate(self.instance.transceivers[end]):
                if limit >= self.instance.n - 1 and limit:
                    continue
                name = f"transceivers_{self.names.end(end)}_k{k + 1}"
                self.at_most(name, plus(self._primary[option][k] for option in options), limit)
                for failure in lighting:
                    users = [self._primary[option][k] for option in options if not option.hit >> failure & 1]
                    users += [self._backup[option][k] for option in options if option.lit >> failure & 1]
                    self.at_most(f"{name}_{self.names.failures[failure]}", plus(users), limit)
