"""The method auto: two searches on two cores, until a bound meets a design or the time is up. Then the polish."""

import math
from contextlib import ExitStack

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.full_mesh import full_mesh_bound
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search.base import Problem
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.helper import run_helper
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.search.race import HELPER, MAIN, Race, Turn
from wdmgui.engine.solution import Solution

_ROUNDS_ALONE = 4
"""Most small networks are proved before a second process could even start."""
_WAIT_SECONDS = 0.01


def solve_auto(problem: Problem, options: Options, deadline: Deadline, incumbent: Incumbent) -> None:
    """Leaves the best design and the bounds in `incumbent`. Raises NoDesignError if it finds no design."""
    run = _Run(problem, options, deadline, incumbent)
    with ExitStack() as cleanup:
        run.search(cleanup)
    best = run.race.winner or incumbent.best
    if best is None:
        raise incumbent.why_no_design(options)
    run.polish(best)


class _Run:
    def __init__(self, problem: Problem, options: Options, deadline: Deadline, incumbent: Incumbent) -> None:
        self._problem = problem
        self._options = options
        self._end = deadline
        self._incumbent = incumbent
        self._quick = problem.parameters.lp_is_quick
        # What is left when the search stops is for routing its last design, for the polish, and for verifying.
        deadline = deadline.sooner_by(min(1.5 * incumbent.seconds_to_verify, deadline.remaining / 3))
        reserve = min(0.1 * deadline.seconds, 0.3) if self._quick else min(0.1 * deadline.seconds, 5)
        self._search = search_for(problem, options.seed, deadline.sooner_by(reserve))
        self._helper: ChildProcess | None = None
        self.race = Race(incumbent)

    def search(self, cleanup: ExitStack) -> None:
        turn = 0
        for turn, stage in enumerate(self._search.rounds(), 1):
            self.race.record(MAIN, Turn(self._search.findings(), turn))
            if turn == 1:
                self._check_the_start()
            if turn > _ROUNDS_ALONE or not self._quick:
                self._listen_to_helper(cleanup, 0.0)
            if self._is_over():
                break
            self._incumbent.tell("Proving" if self._incumbent.has_stood_for(1.0) else stage)
        else:  # the search has nothing more to try, but a proof may still come
            self.race.record(MAIN, Turn(self._search.findings(), math.inf))
            if turn == 0:
                self._check_the_start()
            while not self._is_over() and self._listen_to_helper(cleanup, _WAIT_SECONDS):
                self._incumbent.tell("Proving")
        if not self._is_decided():
            self._gather_last_designs()

    def polish(self, best: Solution) -> None:
        problem, incumbent = self._problem, self._incumbent
        if self._quick or incumbent.proved:  # else there is time to verify only one more design
            incumbent.tell("Polishing")
        deadline = self._time_to_verify()
        if deadline.expired and not self._quick:
            return
        # A new search, as the state of the first depends on how long it had to wait for the helper.
        polisher = search_for(problem, self._options.seed, Deadline(deadline.remaining * 0.7))
        polished = polisher.polished(best, incumbent.proved)
        incumbent.best = with_few_channels(problem.routes, polished, deadline, problem.routes.searched)

    def _check_the_start(self) -> None:
        """The proofs that are quick, but not worth making if the first design is already optimal."""
        search, routes = self._search, self._problem.routes
        if not search.best and not search.deadline.expired:
            diagnosis.rule_out_by_routes(routes, routes.searched, search.deadline)
        settles_it = search.instance.settings.pinned_only and self._problem.parameters.full_mesh_lp
        needed = not self._incumbent.proved and not (search.instance.objective.is_count and search.best)
        if needed and (self._quick or settles_it):
            bound = full_mesh_bound(self._problem.counting, search.deadline)
            self._incumbent.bound_congestion(bound)
            search.floor = max(search.floor, bound.value)

    def _listen_to_helper(self, cleanup: ExitStack, wait_seconds: float) -> bool:
        """Start the second process if it is needed. Returns whether it is at work."""
        if self._helper is None:
            if self._incumbent.proved:
                return False
            # Its turns start ahead by about the time that it takes to start, so that the race seldom waits.
            first_turn = 60 if self._quick else 3
            search = self._search
            job = (
                search.instance.network,
                self._problem.start,
                self._options,
                search.floor,
                first_turn,
                search.deadline,
            )
            self._helper = cleanup.enter_context(ChildProcess(run_helper, *job))
            self.race.record(HELPER, Turn((), first_turn))
        self.race.listen(self._helper, wait_seconds)
        return not self._helper.finished

    def _is_decided(self) -> bool:
        return self.race.winner is not None or math.isinf(self._incumbent.bound.value)

    def _has_settled(self) -> bool:
        return self._options.end_when_settled and self._incumbent.has_settled

    def _is_over(self) -> bool:
        return (
            self._is_decided() or self._has_settled() or self._search.deadline.expired or self._time_to_verify().expired
        )

    def _time_to_verify(self) -> Deadline:
        """When all other work must end, so that the last design can be verified in time."""
        return self._end.sooner_by(1.2 * self._incumbent.seconds_to_verify)

    def _gather_last_designs(self) -> None:
        """Each search may have a record that it has not routed yet."""
        settled = self._has_settled()
        if settled:  # the rest should not take longer than it would under a time limit
            seconds = 0.5 + 0.15 * self._end.elapsed + 1.2 * self._incumbent.seconds_to_verify
            self._end = Deadline(min(seconds, self._end.remaining))
        deadline = self._time_to_verify()
        self._search.catch_up(deadline)
        self.race.record(MAIN, Turn(self._search.findings(), math.inf))
        last_call = Deadline(0 if settled else deadline.remaining / 2)
        while self._helper and not self._helper.finished and not last_call.expired and not self.race.winner:
            self.race.listen(self._helper, _WAIT_SECONDS)
