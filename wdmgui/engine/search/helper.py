"""The second process of the method auto: the models that prove bounds, and a search with another seed."""

import math
from itertools import islice

from wdmgui.engine.bounds.channel_count import count_bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import full_mesh_bound
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Problem, Search
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.incumbent import News, Stage
from wdmgui.engine.search.parameters import parameters_for
from wdmgui.engine.search.race import Turn
from wdmgui.network.model import Network

_ROUNDS_BEFORE_LP = 40
_ROUNDS_BEFORE_MILP = 300
"""A good design in hand makes an integer program far quicker, as it need only rule out better ones."""
_TURNS_OF_FIRST_MODEL = 200
_LP_SECONDS = 3.0
"""Or a third of the time, if that is more. In a short solve, a bound narrows the gap more than a second search."""
_NEAR = 1.08
"""A ratio of design to bound that an integer program may well close."""
_MILP_SHARE = 0.3
_MILP_SHARE_IF_NEAR = 0.9
"""Of the time that is left. The search has the rest."""


def run_helper(
    send: Report, network: Network, start: RwaSolution, options: Options, floor: float, turn: int, deadline: Deadline
) -> None:
    """Sends each Turn, numbered from `turn`."""
    instance = Instance(network)
    problem = Problem(CandidateRoutes(instance), CountingBounds(instance, deadline), parameters_for(instance), start)
    search = search_for(problem, options.seed + 2**31, deadline)
    search.floor = floor
    _Helper(send, search, options.solver, turn).run()


class _Helper:
    def __init__(self, send: Report, search: Search, solver: str, turn: int) -> None:
        self._send = send
        self._search = search
        self._solver = solver
        self._turn = turn
        self._problem = search.problem
        self._deadline = search.deadline
        self._rounds = search.rounds()
        self._turns_of_model = _TURNS_OF_FIRST_MODEL
        self._is_count = search.instance.objective.is_count
        self._bound = count_bound(search.instance).value if self._is_count else search.floor

    def run(self) -> None:
        parameters = self._problem.parameters
        if parameters.integer_programs:
            self._search_for(_ROUNDS_BEFORE_LP)
        if parameters.full_mesh_lp and not parameters.lp_is_quick:  # a quick one is the main process's
            self._solve_full_mesh_lp()
        if parameters.pooled_lp:
            self._solve_pooled_lp()
        if parameters.integer_programs:
            if not parameters.tiny and self._search.best and not self._near:
                self._search_for(_ROUNDS_BEFORE_MILP)
            self._solve_integer_programs()
        self._search_for(None)

    @property
    def _near(self) -> bool:
        best = self._search.best
        return best is not None and best.value(self._search.instance) < _NEAR * self._bound

    def _search_for(self, most_rounds: int | None) -> None:
        if self._deadline.expired:
            return
        for _ in islice(self._rounds, most_rounds):
            self._end_turn(*self._search.findings())
            if self._deadline.expired:
                break
        self._search.catch_up(self._deadline.later_by(1))
        self._end_turn(*self._search.findings())

    def _solve_full_mesh_lp(self) -> None:
        if not self._is_count and self._problem.counting.full_mesh_may_bind:
            bound = full_mesh_bound(self._problem.counting, Deadline(self._deadline.remaining / 2))
            self._end_turn(bound)
            self._bound = max(self._bound, bound.value)

    def _solve_pooled_lp(self) -> None:
        problem, best = self._problem, self._search.best
        if not problem.routes.searched_route_pairs:
            return
        self._begin_model()
        deadline = Deadline(max(self._deadline.remaining / 3, min(self._deadline.remaining, _LP_SECONDS)))
        relaxation = PooledRelaxation(problem.routes, problem.counting)
        for bound in relaxation.bounds(self._bound, best.congestion if best else math.inf, deadline):
            self._send(Turn((bound,), self._turn))
            self._bound = max(self._bound, bound.value)

    def _solve_integer_programs(self) -> None:
        from wdmgui.engine.search.proofs import ExactProofs  # PuLP takes long to import

        search, deadline = self._search, self._deadline
        if deadline.expired:
            return
        if not self._problem.parameters.tiny and search.best:
            deadline = Deadline(deadline.remaining * (_MILP_SHARE_IF_NEAR if self._near else _MILP_SHARE))
        floor = search.floor if self._is_count or math.isinf(self._bound) else self._bound
        for news in ExactProofs(search.routes, self._problem.counting, self._solver, deadline).attempt(
            search.best, floor
        ):
            if isinstance(news, Stage):
                self._begin_model()
            else:
                self._end_turn(news)

    def _begin_model(self) -> None:
        """Each is far slower than the last, and the main search should not wait for it."""
        self._turn += self._turns_of_model
        self._turns_of_model *= 4
        self._end_turn()

    def _end_turn(self, *found: News) -> None:
        self._turn += 1
        self._send(Turn(found, self._turn))
