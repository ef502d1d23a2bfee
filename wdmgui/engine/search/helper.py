"""The second process of the method auto: a search with another seed, and the models that prove bounds."""

import math
from itertools import count, islice

from wdmgui.engine.bounds import relaxation
from wdmgui.engine.bounds.channel_count import count_bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES, full_mesh_bound
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.incumbent import News, Stage
from wdmgui.engine.search.race import Turn
from wdmgui.network.model import Network

_ROUNDS_BEFORE_LP, _ROUNDS_BEFORE_MILP = 40, 200
_TURNS_OF_FIRST_MODEL = 200
_MILP_UP_TO_FLOWS = 1300
_MILP_SHARE, _MILP_SHARE_IF_NEAR = 0.3, 0.9  # of the time that is left; the search has the rest
_NEAR = 1.08  # a gap that an integer program may well close
_SINGLE_HOP_LP_UP_TO_NODES = 22


def run_helper(
    send: Report, network: Network, start: RwaSolution, options: Options, floor: float, turn: int, deadline: Deadline
) -> None:
    """Sends each Turn, numbered from `turn`."""
    instance = Instance(network)
    search = search_for(
        CandidateRoutes(instance), CountingBounds(instance, deadline), start, options.seed + 2**31, deadline
    )
    search.floor = floor
    _Helper(send, search, options.solver, turn).run()


class _Helper:
    def __init__(self, send: Report, search: Search, solver: str, turn: int) -> None:
        self._send, self._search, self._solver, self._turn = send, search, solver, turn
        self._instance, self._deadline = search.instance, search.deadline
        self._rounds, self._models = search.rounds(), count()
        self._bound = count_bound(self._instance).value if self._instance.objective.is_count else search.floor

    def run(self) -> None:
        instance, search = self._instance, self._search
        integer = instance.flows <= _MILP_UP_TO_FLOWS and instance.n <= _SINGLE_HOP_LP_UP_TO_NODES
        if integer:
            self._search_for(_ROUNDS_BEFORE_LP)
        self._solve_linear_programs()
        if integer and not instance.tiny and search.best and not self._near:
            self._search_for(_ROUNDS_BEFORE_MILP)
        if integer and not self._deadline.expired:
            self._solve_integer_programs()
        self._search_for(None)

    @property
    def _near(self) -> bool:
        best = self._search.best
        return best is not None and best.value(self._instance) < _NEAR * self._bound

    def _search_for(self, most_rounds: int | None) -> None:
        for _ in islice(self._rounds, 0 if self._deadline.expired else most_rounds):
            self._end_turn(*self._search.findings())
            if self._deadline.expired:
                break
        self._search.catch_up(self._deadline.later_by(1))
        self._end_turn(*self._search.findings())

    def _solve_linear_programs(self) -> None:
        instance, search, counting = self._instance, self._search, self._search.counting
        if (
            not instance.small
            and not instance.objective.is_count
            and instance.n <= FULL_MESH_LP_UP_TO_NODES
            and counting.full_mesh_may_bind
        ):
            self._end_turn(bound := full_mesh_bound(counting, Deadline(self._deadline.remaining / 2)))
            self._bound = max(self._bound, bound.value)
        most_nodes = relaxation.UP_TO_NODES if instance.settings.multi_hop else _SINGLE_HOP_LP_UP_TO_NODES
        if instance.large or instance.n > most_nodes or not search.routes.searched_route_pairs:
            return
        self._begin_model()
        incumbent = search.best.congestion if search.best else math.inf
        # In a short solve, a bound narrows the gap more than a second search would.
        deadline = Deadline(max(self._deadline.remaining / 3, min(self._deadline.remaining, 4.5)))
        for bound in PooledRelaxation(search.routes, counting).bounds(self._bound, incumbent, deadline):
            self._send(Turn((bound,), self._turn))
            self._bound = max(self._bound, bound.value)

    def _solve_integer_programs(self) -> None:
        from wdmgui.engine.search.proofs import ExactProofs  # PuLP takes long to import

        search, deadline = self._search, self._deadline
        if not self._instance.tiny and search.best:
            deadline = Deadline(deadline.remaining * (_MILP_SHARE_IF_NEAR if self._near else _MILP_SHARE))
        floor = search.floor if self._instance.objective.is_count or math.isinf(self._bound) else self._bound
        for news in ExactProofs(search.routes, search.counting, self._solver, deadline).attempt(search.best, floor):
            if isinstance(news, Stage):
                self._begin_model()
            else:
                self._end_turn(news)

    def _begin_model(self) -> None:
        """Each is far slower than the last, and the main search should not wait for it."""
        self._turn += _TURNS_OF_FIRST_MODEL * 4 ** next(self._models)
        self._end_turn()

    def _end_turn(self, *found: News) -> None:
        self._turn += 1
        self._send(Turn(found, self._turn))
