"""A lower bound, with its reason and the routes that it holds for."""

from dataclasses import dataclass

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP


@dataclass(frozen=True)
class Bound:
    """A congestion, in the engine's unit, that no design can beat."""

    value: float
    reason: Bottleneck | None = None
    scope: str = ANY_ROUTES

    def proves(self, congestion: float) -> bool:
        return self.value >= congestion * (1 - 0.99 * OPTIMAL_GAP)
