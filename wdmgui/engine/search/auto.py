"""The method auto: bounds first, then two searches on two cores, until a bound meets a design or the time is up."""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import islice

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
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.polish import polished
from wdmgui.engine.search.small_search import SmallSearch
from wdmgui.engine.solution import Solution
from wdmgui.network.model import Network

_ROUNDS_ALONE = 6  # most small networks are proved before a second process could even start
_ROUNDS_BEFORE_PROOFS = 40
_TURNS_OF_FIRST_MODEL = 200
_SECONDS_TO_VERIFY_A_DEMAND = 8e-5


def solve_auto(
    routes: CandidateRoutes, counting: CountingBounds, options: Options, deadline: Deadline, incumbent: Incumbent
) -> None:
    instance = routes.instance
    deadline = deadline.less(min(_SECONDS_TO_VERIFY_A_DEMAND * len(instance.demands), deadline.remaining / 3))
    # What is left when the search stops is for routing its last design and for polish.
    search_deadline = deadline.less(
        min(0.1 * deadline.seconds, 0.3) if instance.small else min(0.15 * deadline.seconds, 5)
    )
    search = _search(routes, counting, options.seed, search_deadline)
    race = _Race(incumbent)
    with ExitStack() as cleanup:
        second: ChildProcess | None = None
        for turn, stage in enumerate(search.rounds()):
            race.hear(_FIRST, turn + 1, search.best)
            if turn == 0 and instance.small and not incumbent.proved:
                incumbent.offer(search.sharpen(full_mesh_bound(counting, deadline)))
            if turn == 0 and not search.best:
                diagnosis.rule_out_by_routes(routes, routes.richer_route_pairs, search_deadline)
            if turn == (_ROUNDS_ALONE if instance.small else 0) and not incumbent.proved:
                job = instance.network, options.seed, incumbent.bound, search_deadline
                second = cleanup.enter_context(ChildProcess(_helper_search, *job))
                race.hear(_SECOND, _helper_start(instance), None)
            race.listen(second)
            if race.winner or search_deadline.expired or math.isinf(incumbent.bound.value):
                break
            incumbent.tell(stage)
        if not race.winner and not math.isinf(incumbent.bound.value):
            search.catch_up(deadline)
            race.hear(_FIRST, math.inf, search.best)
            last_call = Deadline(deadline.remaining / 2)
            while second and not second.finished and not last_call.expired and not race.winner:
                race.listen(second, 0.01)

    incumbent.best = race.winner or incumbent.best
    if incumbent.best is None:
        raise incumbent.why_no_design(options)
    if instance.small or incumbent.proved:  # else there is time to verify only one more design
        incumbent.tell("Polishing")
    incumbent.best = polished(routes, counting, incumbent.best, incumbent.proved, options.seed, deadline)


_FIRST, _SECOND = 0, 1


class _Race:
    """Picks the same optimal design on every run, however the two processes happen to be scheduled.

    Each lane counts turns of work, not seconds. The optimal design of the lowest turn wins, once the other lane is
    past that turn and so can bring no earlier one.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._turns = [0.0, math.inf]
        self._entries: list[tuple[float, int, Solution]] = []

    def hear(self, lane: int, next_turn: float, news: Bound | Solution | None) -> None:
        self._incumbent.offer(news)
        if isinstance(news, Solution) and not any(news is solution for *_, solution in self._entries):
            contenders = [entry for entry in self._entries if entry[2].congestion < news.congestion * 1.001]
            self._entries = [*contenders, (self._turns[lane], lane, news)]
        self._turns[lane] = next_turn

    def listen(self, second: ChildProcess | None, wait_seconds: float = 0.0) -> None:
        if second is None or second.finished:
            return
        try:
            while message := second.receive(wait_seconds):
                self.hear(_SECOND, *message)
                wait_seconds = 0.0
        except SolverError as error:
            self._incumbent.note(f"The search went on with one core. {error}")
        if second.finished:
            self.hear(_SECOND, math.inf, None)

    @property
    def winner(self) -> Solution | None:
        bound = self._incumbent.bound
        optimal = [entry for entry in self._entries if bound.proves(entry[2].congestion)]
        if not optimal:
            return None
        turn, lane, solution = min(optimal, key=lambda entry: entry[:2])
        return solution if (self._turns[1 - lane], 1 - lane) > (turn, lane) else None


def _search(routes: CandidateRoutes, counting: CountingBounds, seed: int, deadline: Deadline) -> Search:
    return (SmallSearch if routes.instance.small else LargeSearch)(routes, counting, seed, deadline)


def _helper_start(instance: Instance) -> int:
    """Its turns start ahead by about the time that a process takes to start, so that the first lane seldom waits."""
    return 30 if instance.small else 3


def _helper_search(send: Send, network: Network, seed: int, known: Bound, deadline: Deadline) -> None:
    """Sends (the turn of its next piece of work, what the last one found)."""
    from wdmgui.engine.search.proofs import MILP_UP_TO_NODES, stronger_bounds  # PuLP is needed in this process only

    instance = Instance(network)
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
    search = _search(routes, counting, seed + 2**31, deadline)
    search.sharpen(known)
    turn, sent, rounds = _helper_start(instance), None, search.rounds()

    def searching(most: int | None) -> Iterator[Solution | None]:
        nonlocal sent
        for _ in islice(rounds, most):
            yield None if search.best is sent else (sent := search.best)
            if deadline.expired:
                return

    def work() -> Iterator[Bound | Solution | None]:
        nonlocal turn
        if instance.n <= MILP_UP_TO_NODES:
            yield from searching(_ROUNDS_BEFORE_PROOFS)
        elif not instance.small and instance.n <= FULL_MESH_LP_UP_TO_NODES and counting.full_mesh_may_bind:
            yield search.sharpen(full_mesh_bound(counting, Deadline(deadline.remaining / 2)))
        models = 0
        for news in stronger_bounds(routes, counting, search.best, deadline):
            if news is None:  # each model is far slower than the last, and the first lane should not wait for it
                turn += _TURNS_OF_FIRST_MODEL * 4**models
                models += 1
            yield news
        yield from searching(None)
        search.catch_up(deadline.less(-1))
        yield search.best

    for news in work():
        turn += 1
        send((turn, news))
