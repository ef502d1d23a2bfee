"""The method auto: bounds first, then two searches on two cores, until a bound meets a design or the time is up."""

import math
from contextlib import ExitStack
from itertools import count, islice
from typing import NamedTuple

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES, full_mesh_bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess, Send
from wdmgui.engine.runtime.request import Options, SolverError
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.incumbent import Incumbent, Note
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.polish import polished
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution
from wdmgui.network.model import Network

_ROUNDS_ALONE = 6  # most small networks are proved before a second process could even start
_ROUNDS_BEFORE_PROOFS = 40
_TURNS_OF_FIRST_MODEL = 200
_SECONDS_TO_VERIFY_A_DEMAND = 8e-5
_MAIN, _HELPER = 0, 1


def solve_auto(
    routes: CandidateRoutes, counting: CountingBounds, options: Options, deadline: Deadline, incumbent: Incumbent
) -> None:
    instance = routes.instance
    deadline = deadline.less(min(_SECONDS_TO_VERIFY_A_DEMAND * len(instance.demands), deadline.remaining / 3))
    # What is left when the search stops is for routing its last design and for polish.
    reserve = min(0.1 * deadline.seconds, 0.3) if instance.small else min(0.15 * deadline.seconds, 5)
    search = _search(routes, counting, options.seed, deadline.less(reserve))
    race = _Race(incumbent)
    with ExitStack() as cleanup:
        helper: ChildProcess | None = None
        for turn, stage in enumerate(search.rounds()):
            race.record(_MAIN, _Turn(_if_any(search.best), turn + 1))
            if turn == 0 and instance.small and not incumbent.proved:
                incumbent.offer(search.sharpen(full_mesh_bound(counting, deadline)))
            if turn == 0 and not search.best:
                diagnosis.rule_out_by_routes(routes, routes.richer_route_pairs, search.deadline)
            if turn == (_ROUNDS_ALONE if instance.small else 0) and not incumbent.proved:
                # The helper's turns start ahead by about the time that it takes to start, so that this seldom waits.
                first_turn = 30 if instance.small else 3
                job = instance.network, options.seed, incumbent.bound, first_turn, search.deadline
                helper = cleanup.enter_context(ChildProcess(_helper_search, *job))
                race.record(_HELPER, _Turn((), first_turn))
            if helper:
                race.listen(helper)
            if race.winner or search.deadline.expired or math.isinf(incumbent.bound.value):
                break
            incumbent.tell(stage)
        if not race.winner and not math.isinf(incumbent.bound.value):
            search.catch_up(deadline)
            race.record(_MAIN, _Turn(_if_any(search.best), math.inf))
            last_call = Deadline(deadline.remaining / 2)
            while helper and not helper.finished and not last_call.expired and not race.winner:
                race.listen(helper, 0.01)

    incumbent.best = race.winner or incumbent.best
    if incumbent.best is None:
        raise incumbent.why_no_design(options)
    if instance.small or incumbent.proved:  # else there is time to verify only one more design
        incumbent.tell("Polishing")
    incumbent.best = polished(routes, counting, incumbent.best, incumbent.proved, options.seed, deadline)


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
        self._incumbent = incumbent
        self._now = {_MAIN: (0.0, _MAIN)}
        """For each search that has started, the stamp of the turn that it is working on."""
        self._designs: dict[tuple[float, int], Solution] = {}

    def record(self, search: int, turn: _Turn) -> None:
        for news in turn.found:
            self._incumbent.offer(news)
            if isinstance(news, Solution) and all(news is not known for known in self._designs.values()):
                # A design that is clearly beaten cannot be optimal.
                self._designs = {at: s for at, s in self._designs.items() if s.congestion < news.congestion * 1.001}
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
        first = min((at for at, design in self._designs.items() if bound.proves(design.congestion)), default=None)
        return self._designs[first] if first and first < min(self._now.values()) else None


def _search(routes: CandidateRoutes, counting: CountingBounds, seed: int, deadline: Deadline) -> Search:
    return (SmallSearch if routes.instance.small else LargeSearch)(routes, counting, seed, deadline)


def _if_any(solution: Solution | None) -> tuple[Solution, ...]:
    return (solution,) if solution else ()


def _helper_search(send: Send, network: Network, seed: int, known: Bound, turn: int, deadline: Deadline) -> None:
    """The second process: a search with another seed, and the models that prove bounds. It sends each _Turn."""
    from wdmgui.engine.search.proofs import MILP_UP_TO_NODES, stronger_bounds  # PuLP is needed in this process only

    instance = Instance(network)
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
    search = _search(routes, counting, seed + 2**31, deadline)
    search.sharpen(known)
    rounds, models = search.rounds(), count()

    def end_turn(*found: Bound | Solution, skip: int = 0) -> None:
        nonlocal turn
        turn += 1 + skip
        send(_Turn(found, turn))

    def search_for(most_rounds: int | None) -> None:
        sent = search.best
        for _ in islice(rounds, most_rounds):
            end_turn(*_if_any(None if search.best is sent else search.best))
            sent = search.best
            if deadline.expired:
                return

    if instance.n <= MILP_UP_TO_NODES:
        search_for(_ROUNDS_BEFORE_PROOFS)
    elif not instance.small and instance.n <= FULL_MESH_LP_UP_TO_NODES and counting.full_mesh_may_bind:
        end_turn(search.sharpen(full_mesh_bound(counting, Deadline(deadline.remaining / 2))))
    for news in stronger_bounds(routes, counting, search.best, deadline):
        if isinstance(news, Bound | Solution):
            end_turn(news)
        else:  # a model begins; each is far slower than the last, and the main search should not wait for it
            end_turn(skip=_TURNS_OF_FIRST_MODEL * 4 ** next(models))
    search_for(None)
    search.catch_up(deadline.less(-1))
    end_turn(*_if_any(search.best))
