"""The state of a solve: its best design and bound, told to whoever listens."""

import math
from collections.abc import Callable
from typing import NamedTuple

from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.instance import Instance
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.engine.solution import Solution, assemble

_TOLERANCE = 1e-6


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
        self._congestion_bound = self._found_at = 0.0
        self._stage = ""
        self._notes: tuple[str, ...] = ()
        self._design: Design | None = None
        self._assembled: tuple[Solution | None, Bound | None] = None, None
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
            self._bounds.append(news)
        elif isinstance(news, Stage):
            self._stage = news.name
        elif isinstance(news, Note):
            self._notes += (news.text,)
        elif news.value(self.instance) < self.value * (1 - _TOLERANCE):
            self.best, self._found_at = news, self._deadline.elapsed

    def bound_congestion(self, bound: Bound) -> None:
        """Take a bound on the congestion, whatever the objective. Raises NoDesignError if it is above max_load."""
        if bound.value > self.instance.max_load:
            raise diagnosis.ruled_out(self.instance, bound)
        self._congestion_bound = max(self._congestion_bound, bound.value)
        if not self.instance.fewest:
            self.offer(bound)

    def why_no_design(self, options: Options) -> NoDesignError:
        if self.bound.value == float("inf"):
            return diagnosis.ruled_out(self.instance, self.bound)
        return diagnosis.out_of_time(self.instance, options.time_limit, options.method)

    def tell(self, stage: str | None = None) -> None:
        """Inform the listener, if anything has changed."""
        self._stage, bound = stage or self._stage, self.bound
        told = (self._stage, self._notes, id(self.best), bound)
        if self._listener and told != self._told and bound.value < float("inf"):
            self._told = told
            design = self.design() if self.best else None
            congestion = self._congestion_bound if self.instance.fewest else bound.value
            lower_bound = design.lower_bound if design else congestion * self.instance.to_congestion
            seconds = self._deadline.elapsed
            self._listener(
                Progress(seconds=seconds, stage=self._stage, lower_bound=lower_bound, design=design, notes=self._notes)
            )

    def design(self) -> Design:
        assert self.best
        if self._design is None or self._assembled[0] is not self.best or self._assembled[1] != self.bound:
            self._design, self._assembled = (
                assemble(self.instance, self.best, self.bound, self._congestion_bound),
                (self.best, self.bound),
            )
        return self._design
