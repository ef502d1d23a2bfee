"""The settings that a design must respect."""

from dataclasses import dataclass

from wdmgui.network import checks
from wdmgui.network.objectives import OBJECTIVES, Objective

CHOICES = {
    "protection": ("shared", "dedicated", "none"),
    "failures": ("link", "fibre", "node"),
    "route_method": ("disjoint", "successive"),
    "route_metric": ("hops", "km"),
    "objective": tuple(OBJECTIVES),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The rules of a design. A limit of None means no limit."""

    wavelengths: int = 8
    lightpath_capacity: float = 1.0
    protection: str = "shared"
    failures: str = "link"
    transceivers: int | None = 1
    max_degree: int | None = None
    reach_km: float | None = None
    min_load: float = 0.0
    routes: int = 3
    route_method: str = "disjoint"
    route_metric: str = "hops"
    objective: str = "congestion"
    max_load: float = 1.0
    parallel: int | None = 1
    multi_hop: bool = True
    pinned_only: bool = False

    def __post_init__(self) -> None:
        for field, choices in CHOICES.items():
            checks.one_of(getattr(self, field), field, choices)
        checks.settle(
            self,
            wavelengths=checks.whole(self.wavelengths, "wavelengths", 1, 100_000),
            lightpath_capacity=checks.number(
                checks.positive(self.lightpath_capacity, "lightpath_capacity"), "lightpath_capacity", 1e-100, 1e100
            ),
            transceivers=None if self.transceivers is None else checks.whole(self.transceivers, "transceivers"),
            max_degree=None if self.max_degree is None else checks.whole(self.max_degree, "max_degree"),
            reach_km=None if self.reach_km is None else checks.positive(self.reach_km, "reach_km"),
            min_load=checks.number(self.min_load, "min_load", 0, 1),
            routes=checks.whole(self.routes, "routes", 1, 100),
            max_load=checks.number(checks.positive(self.max_load, "max_load"), "max_load", 1e-100, 1e100),
            parallel=None if self.parallel is None else checks.whole(self.parallel, "parallel", 1),
            multi_hop=checks.flag(self.multi_hop, "multi_hop"),
            pinned_only=checks.flag(self.pinned_only, "pinned_only"),
        )


def objective_of(settings: Settings) -> Objective:
    return OBJECTIVES[settings.objective]
