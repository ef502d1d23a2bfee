"""How a request is given a route and a wavelength."""

from dataclasses import dataclass

from wdmgui.network import checks

ROUTINGS = ("fixed", "alternate", "adaptive")
ASSIGNMENTS = ("first-fit", "random", "most-used", "least-used")


@dataclass(frozen=True)
class Policy:
    """The choices of a simulation that are not settings of the network."""

    routing: str = "alternate"
    assignment: str = "first-fit"
    duplex: bool = False
    """A request takes its wavelength on both fibres of each link."""

    def __post_init__(self) -> None:
        checks.one_of(self.routing, "routing", ROUTINGS)
        checks.one_of(self.assignment, "assignment", ASSIGNMENTS)
        checks.flag(self.duplex, "duplex")
