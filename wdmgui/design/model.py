"""A design, as immutable values."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair

OPTIMAL_GAP = 1e-4
"""A design is optimal when its lower bound is within this fraction of its congestion."""

ANY_ROUTES, CANDIDATE_ROUTES = "any", "candidates"


@dataclass(frozen=True)
class OpticalPath:
    """A route, as link ids in order, and one wavelength, counted from 1."""

    links: tuple[str, ...]
    wavelength: int


@dataclass(frozen=True)
class Lightpath:
    """A one-way optical connection. `backup` is None where it has none."""

    id: int
    source: str
    target: str
    primary: OpticalPath
    backup: OpticalPath | None = None


@dataclass(frozen=True)
class Flow:
    """Part of a demand, carried over a chain of lightpaths given by their ids."""

    source: str
    target: str
    amount: float
    lightpaths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Design:
    """The lightpaths, their paths and the flows, with what is proved about them."""

    status: str
    """"optimal" where `lower_bound` proves it, else "feasible"."""
    congestion: float
    lower_bound: float
    lightpaths: tuple[Lightpath, ...]
    flows: tuple[Flow, ...]
    unserved: tuple[Pair, ...] = ()
    bound_scope: str = CANDIDATE_ROUTES
    """Whether `lower_bound` holds for "any" routes, or only for the "candidates" that were searched."""
    bottleneck: Bottleneck | None = None

    @property
    def gap(self) -> float:
        """The fraction of the congestion that a better design might still save."""
        return max(0.0, 1 - self.lower_bound / self.congestion) if self.congestion else 0.0

    @cached_property
    def lightpath_by_id(self) -> dict[int, Lightpath]:
        return {lightpath.id: lightpath for lightpath in self.lightpaths}

    @cached_property
    def loads(self) -> dict[int, float]:
        """The traffic on each lightpath, by id, in the traffic's unit."""
        loads = dict.fromkeys(self.lightpath_by_id, 0.0)
        for flow in self.flows:
            for lightpath in flow.lightpaths:
                loads[lightpath] += flow.amount
        return loads


class Project(NamedTuple):
    """What a file holds: a network and, once it is solved, its design."""

    network: Network
    design: Design | None = None
