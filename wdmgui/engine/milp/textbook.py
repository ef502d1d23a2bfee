"""The textbook formulation of Qi Shen (2004), rows 1 to 31: one method per family. `families` has the formulas."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.instance import Fibres, Instance, bits
from wdmgui.engine.milp import families
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.program import At, Program, Variable, is_set, minus, plus, refuse_if_huge
from wdmgui.engine.milp.solvers import Outcome
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import listed

_ByPair = dict[int, list[Variable]]
_SCALED_BELOW = 0.01
"""As published, traffic is a fraction of capacity. Far lighter traffic would drown in a solver's tolerances."""
_LEGEND = """\
A row's name starts with its number in the formulation. U_V is a pair, rR a candidate route, kK a wavelength,
UtoV a fibre and cutN a failure.
b: the pair has a lightpath; x, y: its primary and backup route; w, z: their wavelengths
delta, gamma: its primary, or backup, holds this channel; alpha: some backup holds this channel
theta: its backup holds this channel and this failure lights it; eta: this failure lights its backup on this wavelength
f_U_V_for_S_D: the traffic from S to D on the lightpath, as a fraction of its capacity; F: the congestion"""


def estimated_rows(routes: CandidateRoutes) -> int:
    """The model's rows, estimated from the candidates of a sample of pairs."""
    instance = routes.instance
    pairs = routes.pairs
    sample = pairs[:: max(1, len(pairs) // 60)]
    per_wavelength = 0
    for candidates in map(routes.candidates, sample):
        fibres = sum(map(len, candidates))
        hits = [routes.hit(route).bit_count() for route in candidates]
        crossings = sum(len(route) * (sum(hits) - own) for route, own in zip(candidates, hits, strict=True))
        per_wavelength += 7 * fibres + 3 * sum(hits)
        if instance.settings.protection == "shared":
            per_wavelength += 3 * crossings
    shared = (len(instance.tail) + 2 * instance.n) * (len(instance.failures) + 2)
    channel_rows = (per_wavelength * len(pairs) // max(1, len(sample)) + shared) * instance.wavelengths
    return channel_rows + (len(pairs) + instance.n) * len(instance.demands)


def beyond_the_textbook(network: Network) -> list[str]:
    """What the network asks for that the published formulation lacks."""
    settings = network.settings
    features = {
        f"the objective {settings.objective}": settings.objective != "congestion",
        "parallel lightpaths": settings.parallel != 1,
        "single-hop traffic": not settings.multi_hop,
        "node failures": settings.failures == "node" and settings.protection != "none",
        "converters": any(node.converter for node in network.nodes),
        "lightpaths that were drawn or kept by hand": bool(network.pinned) or settings.pinned_only,
        "forbidden pairs": bool(network.forbidden),
    }
    return [name for name, used in features.items() if used]


def why_inexpressible(instance: Instance) -> str:
    """Why the formulation cannot express the network; empty if it can."""
    if beyond := beyond_the_textbook(instance.network):
        return f"the textbook model has no rows for {listed(beyond, 'or', len(beyond))}"
    if instance.splitting:
        cuts = listed([str(instance.failures[f]) for f in instance.splitting])
        return f"the textbook model gives every lightpath a backup, and there is no way round {cuts}"
    return ""


def textbook_model(routes: CandidateRoutes, *, may_scale: bool = True) -> "TextbookModel":
    """Raises InputError where the formulation cannot express the network, or would be too large."""
    if reason := why_inexpressible(routes.instance):
        raise InputError(f"{reason}; use the method auto or milp")
    refuse_if_huge("textbook", estimated_rows(routes))
    diagnosis.rule_out_by_routes(routes, routes.route_pairs, Deadline())
    scaled = may_scale and routes.instance.to_congestion < _SCALED_BELOW
    return TextbookModel(routes, candidates_by_pair(routes), scaled)


def candidates_by_pair(routes: CandidateRoutes) -> dict[int, list[Fibres]]:
    """The candidate routes of each pair that can have a lightpath."""
    return {pair: list(routes.candidates(pair)) for pair in routes.candidate_route_pairs}


class TextbookModel(Program):
    """The published model. No failure may split the network, since rows 1 to 4 give every lightpath a backup."""

    def __init__(self, routes: CandidateRoutes, candidates: Mapping[int, Sequence[Fibres]], scaled: bool) -> None:
        instance = routes.instance
        self._capacity = 1 / instance.to_congestion if scaled else 1.0
        super().__init__("textbook", instance)
        self.legend[:0] = _LEGEND.splitlines()
        self._routes = routes
        self._candidates = candidates
        self._protected = bool(instance.failures)
        self.congestion = self.continuous("F", "F")
        self.minimise(plus([self.congestion]))
        self._declare_choices()
        self.choose_routes_and_wavelengths()
        self.delta = self.mark_channels("delta", "δ", families.DELTA, self.x, self.w)
        self.gamma = self.mark_channels("gamma", "γ", families.GAMMA, self.y, self.z)
        if instance.settings.protection == "shared":
            self.keep_primaries_alone(families.ALONE, self.mark_spare_channels())
            self.keep_sharing_safe()
        else:
            backups = {channel: list(users.values()) for channel, users in self.gamma.items()}
            self.keep_primaries_alone(families.ALONE_DEDICATED if self._protected else families.ALONE, backups)
        self.count_transceivers_at_rest()
        if self._protected:
            self.keep_paths_apart()
            self.count_transceivers_in_failures()
        self.limit_degrees()
        flows = self.confine_flows_to_lightpaths()
        self.conserve_flows(flows)
        self.bound_loads(flows)

    def value_of(self, objective: float) -> float:
        return objective / self._capacity

    @property
    def scaling_note(self) -> str:
        if self._capacity == 1:
            return ""
        return f"The traffic is very light and was scaled up: CBC's objective is {self._capacity:.4g} × congestion."

    def bound(self, outcome: Outcome) -> float:
        """The solver's bound as a congestion in the engine's unit."""
        return self.value_of(outcome.bound) / self.instance.to_congestion

    @property
    def rwa(self) -> RwaSolution:
        def which(variables: Sequence[Variable]) -> int:
            return next(i for i, variable in enumerate(variables) if is_set(variable))

        rwa = []
        for p in (p for p, chosen in self.b.items() if is_set(chosen)):
            primary = self._candidates[p][which(self.x[p])]
            k = which(self.w[p])
            backup = self._candidates[p][which(self.y[p])] if self._protected else ()
            hit = self._routes.hit(primary)
            route_pair = RoutePair(p, primary, backup, hit, hit)
            rwa.append(Assignment.continuous(route_pair, k, which(self.z[p]) if backup else k))
        return rwa

    def choose_routes_and_wavelengths(self) -> None:
        """Rows 1–4: Σr x = Σr y = Σk w = Σk z = b."""
        for family, variables in zip(families.CHOICES, (self.x, self.y, self.w, self.z), strict=True):
            for p, chosen in self.b.items():
                if variables[p]:
                    self.row(family, self.names.pair(p), At(p), plus(variables[p]) + minus([chosen]), 0)

    def keep_paths_apart(self) -> None:
        """Row 5: x + y ≤ b; and X(l) + Y(l) ≤ b where one failure hits several candidates."""
        for p, chosen in self.b.items():
            pair = self.names.pair(p)
            for r, both in enumerate(zip(self.x[p], self.y[p], strict=True)):
                self.row(families.APART, f"{pair}_r{r + 1}", At(p, r), plus(both) + minus([chosen]), 0)
            for failure, hit in self._hit[p].items():
                if len(hit) > 1:
                    terms = plus(path[p][r] for path in (self.x, self.y) for r in hit) + minus([chosen])
                    label = f"{pair}_{self.names.failures[failure]}"
                    self.row(families.APART_IN_FAILURE, label, At(p, failure=failure), terms, 0)

    def mark_channels(
        self, name: str, letter: str, rows: Sequence[Family], route: _ByPair, colour: _ByPair
    ) -> dict[tuple[int, int], dict[int, Variable]]:
        """Rows 6–8: δ = AND(X(e), w). Rows 9–11: γ = AND(Y(e), z). By (fibre, wavelength), then pair."""
        marks: dict[tuple[int, int], dict[int, Variable]] = defaultdict(dict)
        for p in (p for p in self.b if colour[p]):
            for e, over in self._over[p].items():
                for k in self.ks:
                    label = f"{self._channel(e, k)}_{self.names.pair(p)}"
                    at = At(p, fibre=e, k=k)
                    marks[e, k][p] = mark = self.continuous(f"{name}_{label}", letter, at)
                    self._conjoin(rows, label, at, mark, [route[p][r] for r in over], colour[p][k])
        return marks

    def mark_spare_channels(self) -> dict[tuple[int, int], list[Variable]]:
        """Rows 12–14: γ ≤ α; α ≤ 1; α ≤ Σp γ."""
        spare = {}
        for (e, k), backups in self.gamma.items():
            channel = self._channel(e, k)
            at = At(fibre=e, k=k)
            alpha = self.continuous(f"alpha_{channel}", "α", at)
            for p, gamma in backups.items():
                label = f"{channel}_{self.names.pair(p)}"
                self.row(families.SPARE_IF, label, At(p, fibre=e, k=k), plus([gamma]) + minus([alpha]), 0)
            self.row(families.SPARE_ONCE, channel, at, plus([alpha]), 1)
            self.row(families.SPARE_ONLY_IF, channel, at, plus([alpha]) + minus(backups.values()), 0)
            spare[e, k] = [alpha]
        return spare

    def keep_primaries_alone(self, family: Family, spare: dict[tuple[int, int], list[Variable]]) -> None:
        """Row 15: Σp δ + α ≤ 1. Dedicated protection has Σp γ in place of α."""
        for (e, k), primaries in self.delta.items():
            self.row(
                family, self._channel(e, k), At(fibre=e, k=k), plus([*primaries.values(), *spare.get((e, k), ())]), 1
            )

    def keep_sharing_safe(self) -> None:
        """Rows 16–18: θ = AND(γ, X(l)). Row 19: Σp θ ≤ 1."""
        for (e, k), backups in self.gamma.items():
            lit = defaultdict(list)
            channel = self._channel(e, k)
            for p, gamma in backups.items():
                over = set(self._over[p][e])
                pair = self.names.pair(p)
                for failure, hit in self._hit[p].items():
                    if not over.issubset(hit):  # by row 5, no failure hits both paths
                        label = f"{channel}_{self.names.failures[failure]}_{pair}"
                        at = At(p, None, e, k, failure)
                        theta = self.continuous(f"theta_{label}", "θ", at)
                        lit[failure].append(theta)
                        self._conjoin(families.THETA, label, at, theta, [self.x[p][r] for r in hit], gamma)
            for failure, thetas in lit.items():
                label = f"{channel}_{self.names.failures[failure]}"
                self.row(families.SHARING, label, At(fibre=e, k=k, failure=failure), plus(thetas), 1)

    def count_transceivers_at_rest(self) -> None:
        """Rows 20, 21: Σ w ≤ R over the pairs that end at a node, and ≤ T over those that start there."""
        for family, label, end, k, limit in self._transceivers(families.AT_REST):
            self.row(family, label, At(k=k, end=end), plus(self.w[p][k] for p in self._at_end[end]), limit)

    def count_transceivers_in_failures(self) -> None:
        """Rows 22–24: η = AND(X(l), z). Rows 25, 26: Σ [w − δ(l) + η] ≤ R, and ≤ T."""
        change = {}
        for p in self.b:
            for failure, hit in self._hit[p].items():
                primary_hit = [self.x[p][r] for r in hit]
                dark = [e for e in self._over[p] if self.instance.failures_of[e] >> failure & 1]
                once_each = sum(len(self._over[p][e]) for e in dark) == len(hit)
                for k in self.ks:
                    label = f"{self.names.failures[failure]}_k{k + 1}_{self.names.pair(p)}"
                    at = At(p, k=k, failure=failure)
                    eta = self.continuous(f"eta_{label}", "η", at)
                    self._conjoin(families.ETA, label, at, eta, primary_hit, self.z[p][k])
                    if once_each:
                        lost = [self.delta[e, k][p] for e in dark]
                    else:  # a risk group takes several fibres of one route, which must count once
                        lost = [self.continuous(f"delta_{label}", "δ", at)]
                        self._conjoin(families.DELTA, label, at, lost[0], primary_hit, self.w[p][k])
                    change[failure, k, p] = plus([eta]) + minus(lost)
        for family, label, end, k, limit in self._transceivers(families.IN_FAILURE):
            pairs = self._at_end[end]
            for failure, when in enumerate(self.names.failures):
                terms = plus(self.w[p][k] for p in pairs) + [t for p in pairs for t in change.get((failure, k, p), ())]
                self.row(family, f"{label}_{when}", At(k=k, failure=failure, end=end), terms, limit)

    def limit_degrees(self) -> None:
        """Not in the thesis: Σ b ≤ max_degree."""
        for end, pairs in self._at_end.items():
            most = self.instance.degree[end]
            if most < len(pairs):
                self.row(families.DEGREE, self.names.end(end), At(end=end), plus(self.b[p] for p in pairs), most)

    def confine_flows_to_lightpaths(self) -> dict[int, dict[int, Variable]]:
        """Row 27: f ≤ t·b. The flows by demand, then lightpath."""
        flows: dict[int, dict[int, Variable]] = defaultdict(dict)
        for demand, amount in self._demands.items():
            for p, chosen in self.b.items():
                label = f"{self.names.pair(p)}_for_{self.names.pair(demand)}"
                at = At(p, demand=demand)
                flows[demand][p] = self.continuous(f"f_{label}", "f", at)
                self.row(families.CONFINE, label, at, [(flows[demand][p], 1), (chosen, -amount)], 0)
        return flows

    def conserve_flows(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Row 29: out − in is t at the source, −t at the destination, and 0 elsewhere."""
        n = self.instance.n
        for demand, amount in self._demands.items():
            source, target = divmod(demand, n)
            net_outflow = {source: amount, target: -amount}
            for u, node in enumerate(self.names.nodes):
                leaving, entering = ([flows[demand][p] for p in self._at_end[end]] for end in (u, n + u))
                label = f"{self.names.pair(demand)}_at_{node}"
                net = net_outflow.get(u, 0.0)
                self.row(families.CONSERVE, label, At(node=u, demand=demand), plus(leaving) + minus(entering), net)

    def bound_loads(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Row 28: Σ f ≥ ε·b. Rows 30, 31: Σ f ≤ F, and ≤ 1."""
        min_load = self.instance.settings.min_load * self._capacity
        for p, chosen in self.b.items():
            load = plus(by_pair[p] for by_pair in flows.values())
            pair = self.names.pair(p)
            self.row(families.LEAST_LOAD, pair, At(p), [*load, (chosen, -min_load)], 0)
            self.row(families.CONGESTION, pair, At(p), load + minus([self.congestion]), 0)
            self.row(families.CAPACITY, pair, At(p), load, self._capacity)

    def _declare_choices(self) -> None:
        instance = self.instance
        backups = self._protected
        self.b = {p: self.binary(f"b_{self.names.pair(p)}", "b", At(p)) for p in self._candidates}

        def by_route(letter: str, p: int) -> list[Variable]:
            rs = range(len(self._candidates[p]))
            return [self.binary(f"{letter}_{self.names.pair(p)}_r{r + 1}", letter, At(p, r)) for r in rs]

        def by_wavelength(letter: str, p: int) -> list[Variable]:
            ks = range(instance.wavelengths)
            return [self.binary(f"{letter}_{self.names.pair(p)}_k{k + 1}", letter, At(p, k=k)) for k in ks]

        self.x = {p: by_route("x", p) for p in self.b}
        self.y = {p: by_route("y", p) if backups else [] for p in self.b}
        self.w = {p: by_wavelength("w", p) for p in self.b}
        self.z = {p: by_wavelength("z", p) if backups else [] for p in self.b}
        self._over = {p: routes_by(routes) for p, routes in self._candidates.items()}
        self._hit = {p: routes_by(bits(self._routes.hit(r)) for r in routes) for p, routes in self._candidates.items()}
        self._at_end: dict[int, list[int]] = {end: [] for end in range(2 * instance.n)}
        for p, routes in self._candidates.items():
            self.legend += [f"{self.names.pair(p)}_r{r}: {self.names.route(each)}" for r, each in enumerate(routes, 1)]
            for end in instance.ends(p):
                self._at_end[end].append(p)
        amounts = instance.amounts / instance.settings.lightpath_capacity * self._capacity
        pairs = instance.sources * instance.n + instance.targets
        self._demands = dict(zip(pairs.tolist(), amounts.tolist(), strict=True))

    def _conjoin(
        self, rows: Sequence[Family], label: str, at: At, both: Variable, any_of: list[Variable], other: Variable
    ) -> None:
        """v = AND(a, b), as a + b − v ≤ 1, v ≤ a and v ≤ b."""
        self.row(rows[0], label, at, plus([*any_of, other]) + minus([both]), 1)
        self.row(rows[1], label, at, plus([both]) + minus(any_of), 0)
        self.row(rows[2], label, at, plus([both]) + minus([other]), 0)

    def _transceivers(self, rows: Sequence[Family]) -> Iterator[tuple[Family, str, int, int, int]]:
        """A row's family, label, end, wavelength and limit."""
        n = self.instance.n
        for_receivers, for_transmitters = rows
        for end in self._at_end:
            family = for_transmitters if end < n else for_receivers
            for k in self.ks:
                limit = self.instance.transceivers[end][k]
                if limit < n:
                    yield family, f"{self.names.nodes[end % n]}_k{k + 1}", end, k, limit

    def _channel(self, fibre: int, k: int) -> str:
        return f"{self.names.fibres[fibre]}_k{k + 1}"


def routes_by(members: Iterable[Iterable[int]]) -> dict[int, list[int]]:
    """From each route's fibres, or failures, to the routes of each fibre, or failure."""
    routes = defaultdict(list)
    for r, items in enumerate(members):
        for item in items:
            routes[item].append(r)
    return dict(routes)
