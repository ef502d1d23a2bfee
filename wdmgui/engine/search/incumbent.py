"""The state of a solve: its best design and bound, told to whoever listens."""

import logging
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.engine.solution import Solution, assemble, with_bounds

_TOLERANCE = 1e-6
_GRACE_SECONDS = 0.7
_SEARCH_PER_VERIFICATION = 6  # in time; verifying a large design for the listener takes about half a second

_log = logging.getLogger(__name__)


class Stage(NamedTuple):
    """A search has begun a new kind of work."""

    name: str


class Note(NamedTuple):
    """A remark for the user."""

    text: str


News = Bound | Solution | Stage | Note
"""What a search can tell the incumbent, from this process or another."""


class Incumbent:
    """The best solution and the bounds so far, and the progress reports that are made from them."""

    def __init__(self, instance: Instance, deadline: Deadline, listener: Callable[[Progress], None] | None) -> None:
        self.instance, self._deadline, self._listener = instance, deadline, listener
        self.best: Solution | None = None
        self._bounds = [Bound(0.0)]
        self._congestion_bound = self._found_at = self._verified_at = 0.0
        self._stage = ""
        self._notes: tuple[str, ...] = ()
        self._verified: tuple[Solution, Design] | None = None
        self._seconds_per_hop = 3e-6
        self._counted: tuple[Solution | None, int] = None, 10 * len(instance.demands)
        self._told: object = None

    @property
    def value(self) -> float:
        """The best solution's value of the objective; infinite without one."""
        return self.best.value(self.instance) if self.best else math.inf

    @property
    def bound(self) -> Bound:
        """The strongest bound. Among equals, one for any routes, then the earliest, which is the best explained."""
        # A design that beats a solver's bound refutes it.
        standing = [bound for bound in self._bounds if bound.value <= self.value * (1 + OPTIMAL_GAP)]
        strongest = max(bound.value for bound in standing)
        equals = [b for b in standing if b.value >= strongest * (1 - _TOLERANCE) or b.proves(self.value)]
        return min(equals, key=lambda bound: bound.scope != ANY_ROUTES)

    @property
    def proved(self) -> bool:
        return self.best is not None and self.bound.proves(self.value)

    @property
    def has_settled(self) -> bool:
        """Whether the best design has stood for a second, and for as long as it took to find."""
        return self.best is not None and self._deadline.elapsed > self._found_at + max(self._found_at, 1)

    def offer(self, news: News) -> None:
        if isinstance(news, Bound):
            _log.debug("%.2f s: the bound %.6g, by %s", self._deadline.elapsed, news.value, news.by)
            self._bounds.append(news)
        elif isinstance(news, Stage):
            self._stage = news.name
        elif isinstance(news, Note):
            _log.info("%s", news.text)
            if news.text not in self._notes:
                self._notes += (news.text,)
        elif news.value(self.instance) < self.value * (1 - _TOLERANCE):
            _log.debug("%.2f s: the value %.6g, by %s", self._deadline.elapsed, news.value(self.instance), news.by)
            self.best, self._found_at = news, self._deadline.elapsed

    def bound_congestion(self, bound: Bound) -> None:
        """Take a bound on the congestion, whatever the objective. Raises NoDesignError if it is above max_load."""
        if bound.value > self.instance.max_load:
            raise diagnosis.ruled_out(self.instance, bound)
        self._congestion_bound = max(self._congestion_bound, bound.value)
        if not self.instance.objective.is_count:
            self.offer(bound)

    def why_no_design(self, options: Options) -> NoDesignError:
        if self.bound.value == float("inf"):
            return diagnosis.ruled_out(self.instance, self.bound)
        if self._deadline.remaining > self._deadline.seconds / 2:
            return diagnosis.nothing_left_to_try(self.instance)
        return diagnosis.out_of_time(self.instance, options.time_limit, options.method)

    def tell(self, stage: str | None = None) -> None:
        """Inform the listener of any change. A design waits if verifying it would slow the search too much."""
        self._stage, bound = stage or self._stage, self.bound
        if not self._listener or math.isinf(bound.value):
            return
        cost, deadline = self.seconds_to_verify, self._deadline
        due = deadline.elapsed > self._verified_at + _SEARCH_PER_VERIFICATION * cost and deadline.remaining > 2.5 * cost
        if self._verified is None or due:
            self._verify()
        if (told := (self._stage, self._notes, id(self._verified), bound)) != self._told:
            self._told, design = told, self._claimed()
            congestion = self._congestion_bound if self.instance.objective.is_count else bound.value
            lower_bound = design.lower_bound if design else congestion * self.instance.to_congestion
            seconds = self._deadline.elapsed
            self._listener(
                Progress(seconds=seconds, stage=self._stage, lower_bound=lower_bound, design=design, notes=self._notes)
            )

    @property
    def seconds_to_verify(self) -> float:
        """An estimate for the best solution, or for one yet to be found."""
        if self.best and self._counted[0] is not self.best:
            self._counted = self.best, _hops(self.best)
        return self._seconds_per_hop * self._counted[1]

    def design(self) -> Design:
        """The best design, verified. Once the time is up, one that is already verified stands in for a slow one."""
        if self._verified is None or self.seconds_to_verify < self._deadline.remaining + _GRACE_SECONDS:
            self._verify()
        elif self._verified:
            self.best = self._verified[0]
        design = self._claimed()
        assert design
        return design

    def _verify(self) -> None:
        if self.best and (self._verified is None or self._verified[0] is not self.best):
            began = self._deadline.elapsed
            self._verified = self.best, assemble(self.instance, self.best)
            self._verified_at = self._deadline.elapsed
            if (hops := _hops(self.best)) > 10_000:
                self._seconds_per_hop = (self._verified_at - began) / hops

    def _claimed(self) -> Design | None:
        return self._verified and with_bounds(self.instance, self._verified[1], self.bound, self._congestion_bound)


def _hops(solution: Solution) -> int:
    """The work of verifying: the hops of all flows, each flow counting a few more, and the fibres of all paths."""
    chains = solution.routing.chains
    fibres = sum([len(each.primary_ks) + len(each.backup_ks) for each in solution.rwa])
    return int(np.count_nonzero(chains >= 0)) + 4 * len(chains) + 4 * fibres
