"""A lower bound, with its reason and the routes that it holds for."""

from dataclasses import dataclass

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP


@dataclass(frozen=True)
class Bound:
    """A value of the objective that no design can beat: a congestion in the engine's unit, or a count."""

    value: float
    reason: Bottleneck | None = None
    scope: str = ANY_ROUTES
    by: str = "counting"
    """What proved it, in words."""

    def proves(self, value: float) -> bool:
        return self.value >= value * (1 - 0.99 * OPTIMAL_GAP)
