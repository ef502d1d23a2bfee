"""The methods milp, textbook and two-stage. Each runs in a process of its own, since building a model can take long."""

import math
import random
from collections.abc import Callable
from functools import partial
from itertools import count

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance, Ints
from wdmgui.engine.milp.compact import CompactModel, FittingModel, compact_model
from wdmgui.engine.milp.program import Program, plus
from wdmgui.engine.milp.solvers import SOLVER_NAMES, Outcome, fallback_notes, run_solver, usable_solver
from wdmgui.engine.milp.textbook import textbook_model
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.child import stop_requested
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report, run_in_child
from wdmgui.engine.runtime.request import NoDesignError, Options, SolverError, StoppedError
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit, short_and_busy_first
from wdmgui.engine.search.incumbent import Incumbent, News, Note, Stage
from wdmgui.engine.search.polish import filled, with_few_channels
from wdmgui.engine.search.start import starting_rwa
from wdmgui.engine.solution import Solution, groomed
from wdmgui.network.model import Network
from wdmgui.network.objectives import CHANNELS
from wdmgui.network.phrases import quantity

RoutePairs = dict[int, list[RoutePair]]

_MOST_NODES_FOR_EVERY_ROUTE = 6
_MOST_ROUTE_PAIRS = 200
"""With more, the solver seldom finishes."""
_GRACE_SECONDS = 0.4
_OVERLOAD = "The textbook model allows no overload: its row 31 holds every load to a lightpath's capacity."


def solve_by_model(
    routes: CandidateRoutes, counting: CountingBounds, options: Options, deadline: Deadline, incumbent: Incumbent
) -> None:
    instance = routes.instance
    least_congestion = counting.best.value * instance.to_congestion
    if options.method == "textbook" and least_congestion > 1 + 1e-9:
        raise NoDesignError(
            f"{_OVERLOAD} Here congestion is at least {quantity(least_congestion)}. Use the method auto."
        )
    solver_deadline = deadline.sooner_by(min(0.1 * deadline.seconds, 1))
    deadline = deadline.later_by(_GRACE_SECONDS)

    def hear(news: News) -> None:
        incumbent.offer(news)
        incumbent.tell()

    try:
        run_in_child(
            _run,
            instance.network,
            options,
            solver_deadline,
            on_report=hear,
            should_stop=lambda: deadline.expired or stop_requested(),
        )
    except StoppedError:
        if stop_requested():
            raise
    except SolverError as error:
        if incumbent.best is None:
            raise
        incumbent.offer(Note(f"The search ended early. {error}"))
    if incumbent.best is None:
        raise incumbent.why_no_design(options)
    incumbent.tell("Polishing")
    best = incumbent.best
    if not instance.objective.is_count:
        best = filled(routes, best, deadline)
    incumbent.best = with_few_channels(routes, best, deadline)


def _run(send: Report, network: Network, options: Options, deadline: Deadline) -> None:
    instance = Instance(network)
    ModelRun(send, CandidateRoutes(instance), CountingBounds(instance, deadline), options, deadline).solve()


class ModelRun:
    """One run of a method, in the process that may be killed."""

    def __init__(
        self,
        send: Callable[[News], None],
        routes: CandidateRoutes,
        counting: CountingBounds,
        options: Options,
        deadline: Deadline,
        on_log: Callable[[Program, str], None] | None = None,
    ) -> None:
        self._send = send
        self._instance = routes.instance
        self._deadline = deadline
        self._rng = random.Random(options.seed)
        self._routes = routes
        self._counting = counting
        self._on_log = on_log
        self._options = options
        self._value = math.inf
        self._solver = usable_solver(options.solver)
        self._by = f"the method {options.method}, with {SOLVER_NAMES[self._solver]}"
        for note in fallback_notes(options.solver):
            send(Note(note))
        send(Stage("Building the model"))

    def solve(self) -> None:
        methods = {"milp": self.compact, "textbook": self.textbook, "two-stage": self.two_stage}
        methods[self._options.method]()

    def compact(self) -> None:
        model = compact_model(self._routes, self._counting)
        route_pairs = self._routes.candidate_route_pairs
        if every := self._routes_for_fewest_channels():
            route_pairs = every
            model = CompactModel(self._counting, every)
        pins = starting_rwa(self._routes, None, self._options, self._deadline)
        start = first_fit(self._routes, pins, short_and_busy_first(self._instance), None, self._rng, self._deadline)
        if solution := self._offer(start, "first fit"):
            model.start_from_rwa(solution.needed())
        self._offer_bound(model.bound(self._solve(model, lambda: model.rwa)), route_pairs)

    def _routes_for_fewest_channels(self) -> RoutePairs | None:
        """Long backups share best, and the candidates lack them. So a tiny network gets every route."""
        if self._instance.objective != CHANNELS or not self._routes.may_enrich or self._instance.pins:
            return None
        every = self._routes.every_route_pair if self._instance.n <= _MOST_NODES_FOR_EVERY_ROUTE else None
        if every and sum(map(len, every.values())) <= _MOST_ROUTE_PAIRS:
            return every
        return None

    def textbook(self) -> None:
        model = textbook_model(self._routes)
        outcome = self._solve(model, lambda: model.rwa)
        if outcome.bound == math.inf:
            raise NoDesignError(
                f"The textbook model has no solution: no design on the candidate routes has a congestion of at most 1. "
                f"{_OVERLOAD} Use the method auto."
            )
        self._offer_bound(model.bound(outcome))

    def two_stage(self) -> None:
        """The first stage's optimum is a bound for as long as only topologies proved not to fit have been excluded."""
        second = FittingModel(self._routes)
        first = TopologyModel("topology", self._counting, self._routes.candidate_route_pairs)
        self._send(Note(f"The first stage has {first.size}; the second has {second.size}."))
        starting_rwa(self._routes, None, self._options, self._deadline)  # names any pins that contradict
        exclusions_proved = True
        for attempt in count(1):
            self._send(Stage(f"Choosing topology {attempt}"))
            bound = self._choose_topology(first)
            if exclusions_proved:
                self._offer_bound(bound)
            chosen = first.counts
            if math.isinf(bound) or Bound(bound).proves(self._value) or not chosen.any():
                return
            self._send(Stage(f"Routing and colouring topology {attempt}"))
            fitted = self._route_and_colour(second, chosen)
            size = int(chosen.sum())
            if Bound(bound).proves(self._value):
                return
            # Whatever holds all of these lightpaths fails too. Where only some of them fit, so does any more of them.
            most = math.floor(-fitted.bound + 1e-3) if math.isfinite(fitted.bound) else size
            exclusions_proved &= most < size
            these = (binary for pair, binaries in first.chosen.items() for binary in binaries[: chosen[pair]])
            first.at_most(f"exclude_{attempt}", plus(these), min(most, size - 1))

    def _choose_topology(self, first: TopologyModel) -> float:
        """The best by the objective, and then the fewest lightpaths that reach it, which are the easiest to fit."""
        first.start_from(None)
        first.aim_at_objective()
        outcome = run_solver(first, self._solver, Deadline(self._deadline.remaining / 2))
        bound = first.bound(outcome)
        chosen = first.counts
        if not outcome.found or math.isinf(bound):
            first.start_from(None)
        elif not self._instance.objective.is_count:
            first.throughput.lowBound = first.throughput.varValue * (1 - 1e-6)
            first.minimise(first.lightpaths(first.chosen))
            if not run_solver(first, self._solver, Deadline(self._deadline.remaining / 4), most_nodes=200).found:
                first.start_from(chosen)
        return bound

    def _route_and_colour(self, second: FittingModel, chosen: Ints) -> Outcome:
        """Fit as many of the chosen lightpaths as possible. Even some of them may make a design."""
        second.want(chosen)
        outcome = run_solver(second, self._solver, Deadline(self._deadline.remaining / 2))
        if outcome.found:
            self._offer(second.rwa)
        return outcome

    def _solve(self, model: Program, rwa: Callable[[], RwaSolution]) -> Outcome:
        name = SOLVER_NAMES[self._solver]
        self._send(Note(f"The {model.problem.name} model, solved with {name}, has {model.size}."))
        self._send(Stage(f"Solving with {name}"))
        on_log = None
        if self._on_log:
            on_log = partial(self._on_log, model)
            if model.scaling_note:
                self._send(Note(model.scaling_note))
        outcome = run_solver(model, self._solver, self._deadline, on_solution=lambda: self._offer(rwa()), on_log=on_log)
        if outcome.found:
            self._offer(rwa())
        unusable = outcome.found and outcome.closed and math.isinf(self._value)
        carries_traffic = abs(outcome.bound) > 1e-6  # a throughput of 0 stands for no design
        if unusable and carries_traffic and self._instance.min_load:
            raise diagnosis.min_load_unmet(self._instance)
        return outcome

    def _offer(self, rwa: RwaSolution, by: str = "") -> Solution | None:
        """Report the solver's lightpaths with flows worked out afresh, since its own may run in circles."""
        solution = groomed(
            self._instance, rwa, self._counting.best.value, self._deadline.later_by(_GRACE_SECONDS), by or self._by
        )
        if solution is None or math.isinf(solution.value(self._instance)):
            return None
        self._value = min(self._value, solution.value(self._instance))
        self._send(solution)
        return solution

    def _offer_bound(self, value: float, route_pairs: RoutePairs | None = None) -> None:
        """The bound of a model over these route pairs, which are usually the candidates'."""
        scope = self._routes.scope_of(route_pairs or self._routes.candidate_route_pairs)
        reason = Bottleneck(kind="search", remedies=self._counting.scarce)
        self._send(Bound(value, reason, scope, self._by))
