"""The state of a solve: its best design and bound, told to whoever listens."""

import logging
import math
from collections.abc import Callable
from typing import NamedTuple

from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.engine.solution import Solution, assemble, with_bounds

_TOLERANCE = 1e-6
_GRACE_SECONDS = 0.7
_SEARCH_PER_VERIFICATION = 6
"""In time. Verifying a large design for the listener takes about half a second."""
_VISIBLE_GAP = 0.001
_CLEAR_GAIN = 0.003
"""Smaller gains, as shares of the objective, do not keep a solve from settling."""
_PATIENCE_SECONDS = 2.2
_PATIENCE_AT_INVISIBLE_GAP_SECONDS = 0.5
"""A solve has settled after this long without a clear gain. The second leaves time for a proof that is near."""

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
        self.instance = instance
        self._deadline = deadline
        self._listener = listener
        self.best: Solution | None = None
        self._bounds = [Bound(0.0)]
        self._congestion_bound = 0.0
        self._gained_at = 0.0
        self._value_at_gain = math.inf
        self._stage = ""
        self._notes: tuple[str, ...] = ()
        self._verified: tuple[Solution, Design] | None = None
        self._verified_at = 0.0
        self._seconds_per_item = 3e-6
        self._told: object = None

    @property
    def value(self) -> float:
        """The best solution's value of the objective; infinite without one."""
        return self.best.value(self.instance) if self.best else math.inf

    @property
    def bound(self) -> Bound:
        """The strongest bound. Among equals, one for any routes, then the earliest, which is the best explained."""
        value = self.value
        # A design that beats a solver's bound refutes it.
        standing = [bound for bound in self._bounds if bound.value <= value * (1 + OPTIMAL_GAP)]
        strongest = max(bound.value for bound in standing)
        equals = [bound for bound in standing if bound.value >= strongest * (1 - _TOLERANCE) or bound.proves(value)]
        return min(equals, key=lambda bound: bound.scope != ANY_ROUTES)

    @property
    def proved(self) -> bool:
        return self.best is not None and self.bound.proves(self.value)

    def has_stood_for(self, seconds: float) -> bool:
        """Whether there was no clear gain for this long, nor for half as long as the last one took to find."""
        return self.best is not None and self._deadline.elapsed > self._gained_at + max(self._gained_at / 2, seconds)

    @property
    def has_settled(self) -> bool:
        """Whether a longer search is unlikely to show: the gap is too small to see, or the gains have stopped."""
        if self.bound.value > self.value * (1 - _VISIBLE_GAP):
            return self._deadline.elapsed > self._gained_at + _PATIENCE_AT_INVISIBLE_GAP_SECONDS
        return self.has_stood_for(_PATIENCE_SECONDS)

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
            self.best = news
            _log.debug("%.2f s: the value %.6g, by %s", self._deadline.elapsed, self.value, news.by)
            if self.value < self._value_at_gain * (1 - _CLEAR_GAIN):
                self._gained_at = self._deadline.elapsed
                self._value_at_gain = self.value

    def bound_congestion(self, bound: Bound) -> None:
        """Take a bound on the congestion, whatever the objective. Raises NoDesignError if it is above max_load."""
        if bound.value > self.instance.max_load:
            raise diagnosis.ruled_out(self.instance, bound)
        self._congestion_bound = max(self._congestion_bound, bound.value)
        if not self.instance.objective.is_count:
            self.offer(bound)

    def why_no_design(self, options: Options) -> NoDesignError:
        if math.isinf(self.bound.value):
            return diagnosis.ruled_out(self.instance, self.bound)
        if self._deadline.remaining > self._deadline.seconds / 2:
            return diagnosis.nothing_left_to_try(self.instance)
        return diagnosis.out_of_time(self.instance, options.time_limit, options.method)

    def tell(self, stage: str | None = None) -> None:
        """Inform the listener of any change. A design waits if verifying it would slow the search too much."""
        self._stage = stage or self._stage
        if not self._listener or math.isinf(self.bound.value):
            return
        cost = self.seconds_to_verify
        due = self._deadline.elapsed > self._verified_at + _SEARCH_PER_VERIFICATION * cost
        if self._verified is None or (due and self._deadline.remaining > 2.5 * cost):
            self._verify()
        state = (self._stage, self._notes, id(self._verified), self.bound)
        if state != self._told:
            self._told = state
            self._listener(self._progress())

    @property
    def seconds_to_verify(self) -> float:
        """An estimate for the best solution, or for one yet to be found."""
        items = self.best.items_to_verify if self.best else 10 * len(self.instance.demands)
        return self._seconds_per_item * items

    def design(self) -> Design:
        """The best design, verified. Once the time is up, one that is already verified stands in for a slow one."""
        if self._verified is None or self.seconds_to_verify < self._deadline.remaining + _GRACE_SECONDS:
            self._verify()
        else:
            self.best = self._verified[0]
        design = self._claimed()
        assert design
        return design

    def _progress(self) -> Progress:
        design = self._claimed()
        congestion = self._congestion_bound if self.instance.objective.is_count else self.bound.value
        lower_bound = design.lower_bound if design else congestion * self.instance.to_congestion
        seconds = self._deadline.elapsed
        return Progress(seconds=seconds, stage=self._stage, lower_bound=lower_bound, design=design, notes=self._notes)

    def _verify(self) -> None:
        if self.best and (self._verified is None or self._verified[0] is not self.best):
            began = self._deadline.elapsed
            self._verified = self.best, assemble(self.instance, self.best)
            self._verified_at = self._deadline.elapsed
            if self.best.items_to_verify > 10_000:
                self._seconds_per_item = (self._verified_at - began) / self.best.items_to_verify

    def _claimed(self) -> Design | None:
        return self._verified and with_bounds(self.instance, self._verified[1], self.bound, self._congestion_bound)
