"""The method auto: bounds first, then two searches on two cores, until a bound meets a design or the time is up."""

import math
from contextlib import ExitStack
from itertools import chain, count, islice, repeat
from typing import NamedTuple

from wdmgui.engine.bounds import diagnosis, relaxation
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES, full_mesh_bound
from wdmgui.engine.bounds.relaxation import PooledRelaxation
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess, Send
from wdmgui.engine.runtime.request import Options, SolverError
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.fewest_search import FewestSearch
from wdmgui.engine.search.incumbent import Incumbent, Note
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.search.rwa_search import RwaSearch
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution
from wdmgui.network.model import Network

_ROUNDS_ALONE = 4  # most small networks are proved before a second process could even start
_ROUNDS_BEFORE_PROOFS = 40
_TURNS_OF_FIRST_MODEL = 200
_MILP_UP_TO_NODES = 9
_SECONDS_TO_VERIFY_A_DEMAND = 8e-5
_MAIN, _HELPER = 0, 1


def solve_auto(
    routes: CandidateRoutes,
    counting: CountingBounds,
    start: RwaSolution,
    options: Options,
    deadline: Deadline,
    incumbent: Incumbent,
) -> None:
    instance = routes.instance
    deadline = deadline.less(min(_SECONDS_TO_VERIFY_A_DEMAND * len(instance.demands), deadline.remaining / 3))
    # What is left when the search stops is for routing its last design and for polish.
    reserve = min(0.1 * deadline.seconds, 0.3) if instance.small else min(0.15 * deadline.seconds, 5)
    search = _search(routes, counting, start, options.seed, deadline.less(reserve))
    race = _Race(incumbent)
    with ExitStack() as cleanup:
        helper: ChildProcess | None = None
        for turn, stage in enumerate(chain(search.rounds(), repeat(None))):
            race.record(_MAIN, _Turn(_findings(search), turn + 1 if stage else math.inf))
            if turn == 0:
                _check_the_start(search, incumbent)
            if not helper and not incumbent.proved and (turn >= _ROUNDS_ALONE * instance.small or not stage):
                # The helper's turns start ahead by about the time that it takes to start, so that this seldom waits.
                first_turn = 30 if instance.small else 3
                job = instance.network, start, options, search.floor, first_turn, search.deadline
                helper = cleanup.enter_context(ChildProcess(_helper_search, *job))
                race.record(_HELPER, _Turn((), first_turn))
            if helper:
                race.listen(helper, 0.0 if stage else 0.01)
            idle = not stage and (helper is None or helper.finished)
            if idle or race.winner or search.deadline.expired or math.isinf(incumbent.bound.value):
                break
            incumbent.tell("Proving" if incumbent.has_settled else stage)
        if not race.winner and not math.isinf(incumbent.bound.value):
            search.catch_up(deadline)
            race.record(_MAIN, _Turn(_findings(search), math.inf))
            last_call = Deadline(deadline.remaining / 2)
            while helper and not helper.finished and not last_call.expired and not race.winner:
                race.listen(helper, 0.01)

    if (best := race.winner or incumbent.best) is None:
        raise incumbent.why_no_design(options)
    if instance.small or incumbent.proved:  # else there is time to verify only one more design
        incumbent.tell("Polishing")
    # A new search, as the state of the first depends on how long it had to wait for the helper.
    polisher = _search(routes, counting, start, options.seed, Deadline(deadline.remaining * 0.7))
    incumbent.best = with_few_channels(routes, polisher.polished(best, incumbent.proved), deadline)


def _check_the_start(search: Search, incumbent: Incumbent) -> None:
    """The proofs that are quick, but not worth making if the first design is already optimal."""
    instance, routes = search.instance, search.routes
    if not search.best:
        diagnosis.rule_out_by_routes(routes, routes.searched, search.deadline)
    exact = instance.settings.pinned_only and instance.n <= FULL_MESH_LP_UP_TO_NODES
    if (instance.small or exact) and not incumbent.proved and not (instance.fewest and search.best):
        bound = full_mesh_bound(search.counting, search.deadline)
        incumbent.bound_congestion(bound)
        search.floor = max(search.floor, bound.value)


class _Turn(NamedTuple):
    """What a search found in one piece of work, and the number of its next; infinite if it has ended."""

    found: tuple[Bound | Solution, ...]
    next_number: float


class _Race:
    """Picks the same optimal design on every run, however the two processes happen to be scheduled.

    Each search counts turns of work, not seconds, and a design is stamped (turn, search). The optimal design with the
    lowest stamp wins, as soon as both searches are past that stamp and so can bring no lower one.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._instance = incumbent, incumbent.instance
        self._now = {_MAIN: (0.0, _MAIN)}
        """For each search that has started, the stamp of the turn that it is working on."""
        self._designs: dict[tuple[float, int], Solution] = {}

    def record(self, search: int, turn: _Turn) -> None:
        for news in turn.found:
            self._incumbent.offer(news)
            if isinstance(news, Solution) and all(news is not known for known in self._designs.values()):
                # A design that is clearly beaten cannot be optimal.
                self._designs = {
                    at: s
                    for at, s in self._designs.items()
                    if s.value(self._instance) < news.value(self._instance) * 1.001
                }
                self._designs[self._now[search]] = news
        self._now[search] = turn.next_number, search

    def listen(self, helper: ChildProcess, wait_seconds: float = 0.0) -> None:
        """Record the turns that the helper has sent."""
        try:
            while turn := helper.receive(wait_seconds):
                self.record(_HELPER, turn)
                wait_seconds = 0.0
        except SolverError as error:
            self._incumbent.offer(Note(f"The search went on with one core. {error}"))
        if helper.finished:
            self.record(_HELPER, _Turn((), math.inf))

    @property
    def winner(self) -> Solution | None:
        bound = self._incumbent.bound
        first = min(
            (at for at, design in self._designs.items() if bound.proves(design.value(self._instance))), default=None
        )
        return self._designs[first] if first and first < min(self._now.values()) else None


def _search(
    routes: CandidateRoutes, counting: CountingBounds, start: RwaSolution, seed: int, deadline: Deadline
) -> Search:
    instance = routes.instance
    if instance.settings.pinned_only or not instance.settings.multi_hop:
        return RwaSearch(routes, counting, start, seed, deadline)
    kind = FewestSearch if instance.fewest else SmallSearch if instance.small else LargeSearch
    return kind(routes, counting, start, seed, deadline)


def _findings(search: Search) -> tuple[Bound | Solution, ...]:
    bounds, search.bounds = search.bounds, []
    return (*bounds, search.best) if search.best else (*bounds,)


def _helper_search(
    send: Send, network: Network, start: RwaSolution, options: Options, floor: float, turn: int, deadline: Deadline
) -> None:
    """The second process: a search with another seed, and the models that prove bounds. It sends each _Turn."""
    instance = Instance(network)
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
    search = _search(routes, counting, start, options.seed + 2**31, deadline)
    search.floor = floor
    rounds, models = search.rounds(), count()

    def end_turn(*found: Bound | Solution, skip: int = 0) -> None:
        nonlocal turn
        turn += 1 + skip
        send(_Turn(found, turn))

    def begin_model() -> None:
        """Each is far slower than the last, and the main search should not wait for it."""
        end_turn(skip=_TURNS_OF_FIRST_MODEL * 4 ** next(models))

    def search_for(most_rounds: int | None) -> None:
        sent = search.best
        for _ in islice(rounds, most_rounds):
            end_turn(*(found for found in _findings(search) if found is not sent))
            sent = search.best
            if deadline.expired:
                return

    if instance.n <= _MILP_UP_TO_NODES:
        search_for(_ROUNDS_BEFORE_PROOFS)
    elif (
        not instance.small
        and instance.n <= FULL_MESH_LP_UP_TO_NODES
        and counting.full_mesh_may_bind
        and not instance.fewest
    ):
        end_turn(full_mesh_bound(counting, Deadline(deadline.remaining / 2)))
    if (
        instance.small
        and instance.n <= relaxation.UP_TO_NODES
        and (instance.settings.multi_hop or (instance.n <= 22 and not instance.fewest))
    ):
        begin_model()
        high = search.best.congestion if search.best else math.inf
        for bound in PooledRelaxation(routes, counting).bounds(floor, high, deadline):
            send(_Turn((bound,), turn))
            floor = floor if instance.fewest else bound.value
    if instance.n <= _MILP_UP_TO_NODES and not deadline.expired and floor < math.inf:
        from wdmgui.engine.search.proofs import ExactProofs  # PuLP takes long to import

        for news in ExactProofs(routes, counting, options.solver, deadline).attempt(search.best, floor):
            end_turn(news) if isinstance(news, Bound | Solution) else begin_model()
    search_for(None)
    search.catch_up(deadline.less(-1))
    end_turn(*_findings(search))
