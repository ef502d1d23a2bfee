"""The textbook formulation of Qi Shen (2004), rows 1 to 31: one method per family. docs/model.md has the formulas."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.instance import Fibres, bits
from wdmgui.engine.milp.program import Program, Variable, is_set, minus, plus, refuse_if_huge
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import listed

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
    sample, per_wavelength = pairs[:: max(1, len(pairs) // 60)], 0
    for candidates in map(routes.candidates, sample):
        fibres, hits = sum(map(len, candidates)), [routes.hit(route).bit_count() for route in candidates]
        crossings = sum(len(route) * (sum(hits) - own) for route, own in zip(candidates, hits, strict=True))
        per_wavelength += 7 * fibres + 3 * sum(hits) + 3 * crossings * (instance.settings.protection == "shared")
    shared = (len(instance.tail) + 2 * instance.n) * (len(instance.failures) + 2)
    channel_rows = (per_wavelength * len(pairs) // max(1, len(sample)) + shared) * instance.wavelengths
    return channel_rows + (len(pairs) + instance.n) * len(instance.demands)


def beyond_the_textbook(network: Network) -> list[str]:
    """What the network asks for that the published formulation lacks."""
    settings = network.settings
    features = {
        "the objective lightpaths": settings.objective != "congestion",
        "parallel lightpaths": settings.parallel != 1,
        "single-hop traffic": not settings.multi_hop,
        "node failures": settings.failures == "node" and settings.protection != "none",
        "converters": any(node.converter for node in network.nodes),
        "pins": bool(network.pinned) or settings.pinned_only,
        "forbidden pairs": bool(network.forbidden),
    }
    return [name for name, used in features.items() if used]


def textbook_model(routes: CandidateRoutes, *, scaled: bool = True) -> "TextbookModel":
    """Raises InputError where the formulation cannot express the network, or would be too large."""
    instance = routes.instance
    if beyond := beyond_the_textbook(instance.network):
        raise InputError(
            f"the textbook model cannot express {listed(beyond, 'or', len(beyond))}; use the method auto or milp"
        )
    if instance.splitting:
        cuts = listed([str(instance.failures[f]) for f in instance.splitting])
        raise InputError(
            f"the textbook model gives every lightpath a backup, and there is no way round {cuts}; "
            "use the method auto, which allows bridges"
        )
    refuse_if_huge("textbook", estimated_rows(routes))
    diagnosis.rule_out_by_routes(routes, routes.route_pairs, Deadline(math.inf))
    return TextbookModel(routes, {pair: routes.candidates(pair) for pair in routes.candidate_route_pairs}, scaled)


class TextbookModel(Program):
    """The published model. No failure may split the network, since rows 1 to 4 give every lightpath a backup."""

    def __init__(self, routes: CandidateRoutes, candidates: Mapping[int, Sequence[Fibres]], scaled: bool) -> None:
        instance = routes.instance
        # As published, traffic is a fraction of capacity. A solver's tolerances are absolute, and need it `scaled`.
        self._capacity = 1 / instance.to_congestion if scaled else 1.0
        super().__init__("textbook", instance)
        self.legend[:0] = _LEGEND.splitlines()
        self._routes, self._candidates, self._ks = routes, candidates, range(instance.wavelengths)
        self._protected = bool(instance.failures)
        self.congestion = self.continuous("F")
        self.minimise(plus([self.congestion]))
        self._declare_choices()
        self.choose_routes_and_wavelengths()
        self.delta = self.mark_channels("delta", 6, self.x, self.w)
        self.gamma = self.mark_channels("gamma", 9, self.y, self.z)
        if instance.settings.protection == "shared":
            self.keep_primaries_alone(self.mark_spare_channels())
            self.keep_sharing_safe()
        else:
            self.keep_primaries_alone({channel: list(users.values()) for channel, users in self.gamma.items()})
        self.count_transceivers_at_rest()
        if self._protected:
            self.keep_paths_apart()
            self.count_transceivers_in_failures()
        self.limit_degrees()
        flows = self.confine_flows_to_lightpaths()
        self.conserve_flows(flows)
        self.bound_loads(flows)

    @property
    def rwa(self) -> RwaSolution:
        def which(variables: Sequence[Variable]) -> int:
            return next(i for i, variable in enumerate(variables) if is_set(variable))

        rwa = []
        for p in (p for p, chosen in self.b.items() if is_set(chosen)):
            primary, k = self._candidates[p][which(self.x[p])], which(self.w[p])
            backup = self._candidates[p][which(self.y[p])] if self._protected else ()
            hit = self._routes.hit(primary)
            route_pair = RoutePair(p, primary, backup, hit, hit)
            rwa.append(Assignment.continuous(route_pair, k, which(self.z[p]) if backup else k))
        return rwa

    def choose_routes_and_wavelengths(self) -> None:
        """Rows 1–4: Σr x = Σr y = Σk w = Σk z = b."""
        families = {"primary_route": self.x, "backup_route": self.y, "primary_colour": self.w, "backup_colour": self.z}
        for row, (name, variables) in enumerate(families.items(), 1):
            for p, chosen in self.b.items():
                if variables[p]:
                    self.equal(f"r{row:02}_{name}_{self.names.pair(p)}", plus(variables[p]) + minus([chosen]), 0)

    def keep_paths_apart(self) -> None:
        """Row 5: x + y ≤ b; and X(l) + Y(l) ≤ b where one failure hits several candidates."""
        for p, chosen in self.b.items():
            name = f"r05_apart_{self.names.pair(p)}"
            for r, both in enumerate(zip(self.x[p], self.y[p], strict=True), 1):
                self.at_most(f"{name}_r{r}", plus(both) + minus([chosen]), 0)
            for failure, hit in self._hit[p].items():
                if len(hit) > 1:
                    both_paths = [path[p][r] for path in (self.x, self.y) for r in hit]
                    self.at_most(f"{name}_{self.names.failures[failure]}", plus(both_paths) + minus([chosen]), 0)

    def mark_channels(
        self, name: str, row: int, route: dict[int, list[Variable]], colour: dict[int, list[Variable]]
    ) -> dict[tuple[int, int], dict[int, Variable]]:
        """Rows 6–8: δ = AND(X(e), w). Rows 9–11: γ = AND(Y(e), z). By (fibre, wavelength), then pair."""
        marks: dict[tuple[int, int], dict[int, Variable]] = defaultdict(dict)
        for p in self.b:
            for e, over in self._over[p].items():
                for k, on_k in enumerate(colour[p]):
                    label = f"{name}_{self._channel(e, k)}_{self.names.pair(p)}"
                    marks[e, k][p] = self._conjunction(row, label, [route[p][r] for r in over], on_k)
        return marks

    def mark_spare_channels(self) -> dict[tuple[int, int], list[Variable]]:
        """Rows 12–14: γ ≤ α; α ≤ 1; α ≤ Σp γ."""
        spare = {}
        for (e, k), backups in self.gamma.items():
            channel = self._channel(e, k)
            alpha = self.continuous(f"alpha_{channel}")
            for p, gamma in backups.items():
                self.at_most(f"r12_spare_{channel}_{self.names.pair(p)}", plus([gamma]) + minus([alpha]), 0)
            self.at_most(f"r13_spare_{channel}", plus([alpha]), 1)
            self.at_most(f"r14_spare_{channel}", plus([alpha]) + minus(backups.values()), 0)
            spare[e, k] = [alpha]
        return spare

    def keep_primaries_alone(self, spare: dict[tuple[int, int], list[Variable]]) -> None:
        """Row 15: Σp δ + α ≤ 1. Dedicated protection has Σp γ in place of α."""
        for (e, k), primaries in self.delta.items():
            self.at_most(f"r15_alone_{self._channel(e, k)}", plus([*primaries.values(), *spare.get((e, k), ())]), 1)

    def keep_sharing_safe(self) -> None:
        """Rows 16–18: θ = AND(γ, X(l)). Row 19: Σp θ ≤ 1."""
        for (e, k), backups in self.gamma.items():
            lit = defaultdict(list)
            for p, gamma in backups.items():
                for failure, hit in self._hit[p].items():
                    if set(hit).isdisjoint(self._over[p][e]):  # by row 5, no failure hits both paths
                        label = f"theta_{self._channel(e, k)}_{self.names.failures[failure]}_{self.names.pair(p)}"
                        lit[failure].append(self._conjunction(16, label, [self.x[p][r] for r in hit], gamma))
            for failure, thetas in lit.items():
                self.at_most(f"r19_share_{self._channel(e, k)}_{self.names.failures[failure]}", plus(thetas), 1)

    def count_transceivers_at_rest(self) -> None:
        """Rows 20, 21: Σ w ≤ R over the pairs that end at a node, and ≤ T over those that start there."""
        for name, pairs, k, limit in self._transceivers(20):
            self.at_most(name, plus(self.w[p][k] for p in pairs), limit)

    def count_transceivers_in_failures(self) -> None:
        """Rows 22–24: η = AND(X(l), z). Rows 25, 26: Σ [w − δ(l) + η] ≤ R, and ≤ T."""
        change = {}
        for p in self.b:
            for failure, hit in self._hit[p].items():
                primary_hit = [self.x[p][r] for r in hit]
                dark = [e for e in self._over[p] if self.instance.failures_of[e] >> failure & 1]
                for k in self._ks:
                    label = f"{self.names.failures[failure]}_k{k + 1}_{self.names.pair(p)}"
                    eta = self._conjunction(22, f"eta_{label}", primary_hit, self.z[p][k])
                    if len(dark) == len(hit):
                        lost = [self.delta[e, k][p] for e in dark]
                    else:  # a risk group takes several fibres of one route, which must count once
                        lost = [self._conjunction(6, f"delta_{label}", primary_hit, self.w[p][k])]
                    change[failure, k, p] = plus([eta]) + minus(lost)
        for name, pairs, k, limit in self._transceivers(25):
            for failure, when in enumerate(self.names.failures):
                changes = [term for p in pairs for term in change.get((failure, k, p), ())]
                self.at_most(f"{name}_{when}", plus(self.w[p][k] for p in pairs) + changes, limit)

    def limit_degrees(self) -> None:
        """Not in the thesis: Σ b ≤ max_degree."""
        for end, pairs in self._at_end.items():
            if self.instance.degree[end] < len(pairs):
                self.at_most(f"degree_{self.names.end(end)}", plus(self.b[p] for p in pairs), self.instance.degree[end])

    def confine_flows_to_lightpaths(self) -> dict[int, dict[int, Variable]]:
        """Row 27: f ≤ t·b. The flows by demand, then lightpath."""
        flows: dict[int, dict[int, Variable]] = defaultdict(dict)
        for demand, amount in self._demands.items():
            for p, chosen in self.b.items():
                label = f"{self.names.pair(p)}_for_{self.names.pair(demand)}"
                flows[demand][p] = self.continuous(f"f_{label}")
                self.at_most(f"r27_flow_{label}", [(flows[demand][p], 1), (chosen, -amount)], 0)
        return flows

    def conserve_flows(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Row 29: out − in is t at the source, −t at the destination, and 0 elsewhere."""
        n = self.instance.n
        for demand, amount in self._demands.items():
            for u, node in enumerate(self.names.nodes):
                leaving, entering = ([flows[demand][p] for p in self._at_end[end]] for end in (u, n + u))
                net = amount * ((u == demand // n) - (u == demand % n))
                self.equal(f"r29_conserve_{self.names.pair(demand)}_at_{node}", plus(leaving) + minus(entering), net)

    def bound_loads(self, flows: dict[int, dict[int, Variable]]) -> None:
        """Row 28: ε·b ≤ Σ f. Rows 30, 31: Σ f ≤ F, and ≤ 1."""
        min_load = self.instance.settings.min_load * self._capacity
        for p, chosen in self.b.items():
            load, pair = plus(by_pair[p] for by_pair in flows.values()), self.names.pair(p)
            self.at_least(f"r28_min_load_{pair}", [*load, (chosen, -min_load)], 0)
            self.at_most(f"r30_congestion_{pair}", load + minus([self.congestion]), 0)
            self.at_most(f"r31_capacity_{pair}", load, self._capacity)

    def _declare_choices(self) -> None:
        instance, backups = self.instance, self._protected
        self.b = {p: self.binary(f"b_{self.names.pair(p)}") for p in self._candidates}

        def family(letter: str, index: str, wanted: bool = True) -> dict[int, list[Variable]]:
            counts = {p: len(routes if index == "r" else self._ks) * wanted for p, routes in self._candidates.items()}
            return {
                p: [self.binary(f"{letter}_{self.names.pair(p)}_{index}{i + 1}") for i in range(count)]
                for p, count in counts.items()
            }

        self.x, self.y = family("x", "r"), family("y", "r", backups)
        self.w, self.z = family("w", "k"), family("z", "k", backups)
        self._over = {p: _routes_by(routes) for p, routes in self._candidates.items()}
        self._hit = {p: _routes_by(bits(self._routes.hit(r)) for r in routes) for p, routes in self._candidates.items()}
        self._at_end: dict[int, list[int]] = {end: [] for end in range(2 * instance.n)}
        for p, routes in self._candidates.items():
            self.legend += [f"{self.names.pair(p)}_r{r}: {self.names.route(each)}" for r, each in enumerate(routes, 1)]
            for end in instance.ends(p):
                self._at_end[end].append(p)
        amounts = instance.amounts / instance.settings.lightpath_capacity * self._capacity
        pairs = instance.sources * instance.n + instance.targets
        self._demands = dict(zip(pairs.tolist(), amounts.tolist(), strict=True))

    def _conjunction(self, row: int, name: str, any_of: list[Variable], other: Variable) -> Variable:
        """v = AND(a, b), as a + b − v ≤ 1, v ≤ a and v ≤ b."""
        both = self.continuous(name)
        self.at_most(f"r{row:02}_{name}", plus([*any_of, other]) + minus([both]), 1)
        self.at_most(f"r{row + 1:02}_{name}", plus([both]) + minus(any_of), 0)
        self.at_most(f"r{row + 2:02}_{name}", plus([both]) + minus([other]), 0)
        return both

    def _transceivers(self, row: int) -> Iterator[tuple[str, list[int], int, int]]:
        """A row's name, its pairs, the wavelength and the limit. Receivers come first in the numbering."""
        n = self.instance.n
        for end, pairs in self._at_end.items():
            kind = f"r{row + 1}_transmitters" if end < n else f"r{row}_receivers"
            for k, limit in enumerate(self.instance.transceivers[end]):
                if limit < n:
                    yield f"{kind}_{self.names.nodes[end % n]}_k{k + 1}", pairs, k, limit

    def _channel(self, fibre: int, k: int) -> str:
        return f"{self.names.fibres[fibre]}_k{k + 1}"


def _routes_by(members: Iterable[Iterable[int]]) -> dict[int, list[int]]:
    """From each route's fibres, or failures, to the routes of each fibre, or failure."""
    routes = defaultdict(list)
    for r, items in enumerate(members):
        for item in items:
            routes[item].append(r)
    return dict(routes)
