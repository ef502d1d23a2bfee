"""A design, as immutable values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.network.model import Network
from wdmgui.network.objectives import CHANNELS, CONGESTION, LIGHTPATHS, Objective
from wdmgui.network.phrases import counted, quantity
from wdmgui.network.traffic import Pair

OPTIMAL_GAP = 1e-4
"""A design is optimal when its lower bound is within this fraction of its congestion."""

ANY_ROUTES, CANDIDATE_ROUTES = "any", "candidates"


@dataclass(frozen=True)
class OpticalPath:
    """A route, as link ids in order, and the wavelength on its first link, counted from 1.

    `wavelengths` has one for each link where the path changes wavelength at a converter, and is empty otherwise.
    """

    links: tuple[str, ...]
    wavelength: int
    wavelengths: tuple[int, ...] = ()

    @classmethod
    def over(cls, links: Sequence[str], link_wavelengths: Sequence[int]) -> Self:
        """The path with these wavelengths, one for each link."""
        if len(set(link_wavelengths)) == 1:
            return cls(tuple(links), link_wavelengths[0])
        return cls(tuple(links), link_wavelengths[0], tuple(link_wavelengths))

    @property
    def link_wavelengths(self) -> tuple[int, ...]:
        """The wavelength on each link."""
        return self.wavelengths or (self.wavelength,) * len(self.links)


@dataclass(frozen=True)
class Lightpath:
    """A one-way optical connection. `backup` is None where it has none."""

    id: int
    source: str
    target: str
    primary: OpticalPath
    backup: OpticalPath | None = None

    @property
    def paths(self) -> dict[str, OpticalPath]:
        """Its paths by role: "primary", and "backup" if it has one."""
        return {"primary": self.primary, "backup": self.backup} if self.backup else {"primary": self.primary}


@dataclass(frozen=True)
class Flow:
    """Part of a demand, carried over a chain of lightpaths given by their ids."""

    source: str
    target: str
    amount: float
    lightpaths: tuple[int, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Design:
    """The lightpaths, their paths and the flows, with what is proved about them."""

    status: str
    """"optimal" where the bound on the objective proves it, else "feasible"."""
    congestion: float
    lower_bound: float
    lightpaths: tuple[Lightpath, ...]
    flows: tuple[Flow, ...]
    unserved: tuple[Pair, ...] = ()
    bound_scope: str = CANDIDATE_ROUTES
    """Whether the bounds hold for "any" routes, or only for the "candidates" that were searched."""
    bottleneck: Bottleneck | None = None
    """The reason for the bound on the objective."""
    lightpath_bound: int | None = None
    """With the objective "lightpaths", a count that no design can go below; otherwise None."""
    channel_bound: int | None = None
    """The same for the objective "channels"."""
    channels: int | None = None
    """With the objective "channels", the working and spare channels that the design takes; otherwise None."""
    found_by: str = ""
    """The method and solver that found the design, in words. Empty where that is not known."""
    proved_by: str = ""
    """The same for the bound."""
    by_hand: bool = False
    """Whether a person drew its lightpaths, or changed those that `found_by` found."""

    def __repr__(self) -> str:
        """One line, for a notebook."""
        parts = [counted(len(self.lightpaths), "lightpath"), f"congestion {quantity(self.congestion)}", self.status]
        return f"<Design: {', '.join(parts)}>"

    @property
    def objective(self) -> Objective:
        """What this design was made to minimise."""
        if self.lightpath_bound is not None:
            return LIGHTPATHS
        if self.channel_bound is not None:
            return CHANNELS
        return CONGESTION

    @property
    def value(self) -> float:
        """The value of the objective: the congestion, or the number of lightpaths or of channels."""
        if self.objective == LIGHTPATHS:
            return len(self.lightpaths)
        if self.objective == CHANNELS:
            return self.channels or 0
        return self.congestion

    @property
    def bound(self) -> float:
        """The lower bound on `value`."""
        return getattr(self, self.objective.bound_field)

    def with_bound(self, bound: float) -> Self:
        """This design with another lower bound on `value`."""
        if self.objective == LIGHTPATHS:
            return replace(self, lightpath_bound=round(bound))
        if self.objective == CHANNELS:
            return replace(self, channel_bound=round(bound))
        return replace(self, lower_bound=float(bound))

    @property
    def gap(self) -> float:
        """The fraction of the objective that a better design might still save."""
        return max(0.0, 1 - self.bound / self.value) if self.value else 0.0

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
