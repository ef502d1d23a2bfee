"""The availability of one design: ranges of minutes down, and the cuts behind them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wdmgui.downtime.causes import MINUTES_IN_A_YEAR
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.failures import Failure
from wdmgui.network.traffic import Pair


class Downtime(NamedTuple):
    """Minutes down in a year, as a range that is sure to hold the exact value."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def nines(self) -> float:
        """At least this many: 99.9% of the time up is 3 nines."""
        if self.high <= 0:
            return math.inf
        return max(0.0, -math.log10(self.high / MINUTES_IN_A_YEAR))


class Contribution(NamedTuple):
    """The minutes in a year that some cuts cost. The cuts are in the order that does the most harm."""

    cuts: tuple[Failure, ...]
    minutes: float


class NewLink(NamedTuple):
    """A link that the network lacks, with estimates of its length and of the minutes that it would save in a year."""

    a: str
    b: str
    km: float | None
    """None where no link has a length."""
    minutes_saved: float


@dataclass(frozen=True)
class Availability:
    """How long each part of a design is down in a year. A demand is down for the share of it that is not carried."""

    assumptions: Assumptions
    traffic: Downtime
    """The mean over the demands that the design serves, weighted by their amounts."""
    lightpaths: Mapping[int, Downtime] = field(repr=False)
    demands: Mapping[Pair, Downtime] = field(repr=False)
    causes: tuple[Contribution, ...] = field(repr=False)
    """For each link, risk group and node, how much of `traffic` would go if it never failed. The worst come first."""
    worst_cuts: Mapping[Pair, tuple[Contribution, ...]] = field(repr=False)
    """For each demand, the few single and double cuts that cost it the most minutes."""
