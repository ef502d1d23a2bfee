"""The method auto: bounds first, then two searches on two cores, until a bound meets a design or the time is up."""

import math
from contextlib import ExitStack
from itertools import chain, repeat

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES, full_mesh_bound
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.choice import search_for
from wdmgui.engine.search.helper import run_helper
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.search.race import HELPER, MAIN, Race, Turn

_ROUNDS_ALONE = 4  # most small networks are proved before a second process could even start


def solve_auto(
    routes: CandidateRoutes,
    counting: CountingBounds,
    start: RwaSolution,
    options: Options,
    deadline: Deadline,
    incumbent: Incumbent,
) -> None:
    instance = routes.instance
    end, deadline = deadline, deadline.sooner_by(min(1.5 * incumbent.seconds_to_verify, deadline.remaining / 3))
    # What is left when the search stops is for routing its last design and for polish.
    reserve = min(0.1 * deadline.seconds, 0.3) if instance.small else min(0.15 * deadline.seconds, 5)
    search = search_for(routes, counting, start, options.seed, deadline.sooner_by(reserve))
    race = Race(incumbent)
    with ExitStack() as cleanup:
        helper: ChildProcess | None = None
        for turn, stage in enumerate(chain(search.rounds(), repeat(None))):
            race.record(MAIN, Turn(search.findings(), turn + 1 if stage else math.inf))
            if turn == 0:
                _check_the_start(search, incumbent)
            if not helper and not incumbent.proved and (turn >= _ROUNDS_ALONE * instance.small or not stage):
                # The helper's turns start ahead by about the time that it takes to start, so that this seldom waits.
                first_turn = 30 if instance.small else 3
                job = instance.network, start, options, search.floor, first_turn, search.deadline
                helper = cleanup.enter_context(ChildProcess(run_helper, *job))
                race.record(HELPER, Turn((), first_turn))
            if helper:
                race.listen(helper, 0.0 if stage else 0.01)
            idle = not stage and (helper is None or helper.finished)
            late = search.deadline.expired or end.remaining < 1.2 * incumbent.seconds_to_verify
            if idle or late or race.winner or math.isinf(incumbent.bound.value):
                break
            incumbent.tell("Proving" if incumbent.has_settled else stage)
        if not race.winner and not math.isinf(incumbent.bound.value):
            deadline = end.sooner_by(1.2 * incumbent.seconds_to_verify)
            search.catch_up(deadline)
            race.record(MAIN, Turn(search.findings(), math.inf))
            last_call = Deadline(deadline.remaining / 2)
            while helper and not helper.finished and not last_call.expired and not race.winner:
                race.listen(helper, 0.01)

    if (best := race.winner or incumbent.best) is None:
        raise incumbent.why_no_design(options)
    if instance.small or incumbent.proved:  # else there is time to verify only one more design
        incumbent.tell("Polishing")
    deadline = end.sooner_by(1.2 * incumbent.seconds_to_verify)
    if deadline.expired and not instance.small:
        return
    # A new search, as the state of the first depends on how long it had to wait for the helper.
    polisher = search_for(routes, counting, start, options.seed, Deadline(deadline.remaining * 0.7))
    incumbent.best = with_few_channels(routes, polisher.polished(best, incumbent.proved), deadline, routes.searched)


def _check_the_start(search: Search, incumbent: Incumbent) -> None:
    """The proofs that are quick, but not worth making if the first design is already optimal."""
    instance, routes = search.instance, search.routes
    if not search.best and not search.deadline.expired:
        diagnosis.rule_out_by_routes(routes, routes.searched, search.deadline)
    exact = instance.settings.pinned_only and instance.n <= FULL_MESH_LP_UP_TO_NODES
    if (instance.small or exact) and not incumbent.proved and not (instance.objective.is_count and search.best):
        bound = full_mesh_bound(search.counting, search.deadline)
        incumbent.bound_congestion(bound)
        search.floor = max(search.floor, bound.value)
