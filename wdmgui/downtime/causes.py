"""What can fail, and the chance that it is down at any moment."""

from typing import NamedTuple

from wdmgui.network.assumptions import Assumptions, assumed_km
from wdmgui.network.failures import Failure, link_failure, node_failure, risk_group_failures
from wdmgui.network.model import Network

HOURS_IN_A_YEAR = 8760
MINUTES_IN_A_YEAR = 60 * HOURS_IN_A_YEAR


class Cause(NamedTuple):
    """A link, a risk group or a node. Each fails and is repaired independently of the others."""

    failure: Failure
    chance: float


def causes_of(network: Network, assumptions: Assumptions) -> list[Cause]:
    """Those that ever fail, the likeliest first."""
    causes = [
        Cause(link_failure(link), cable_chance(assumed_km(link.km, assumptions), assumptions)) for link in network.links
    ]
    duct = cable_chance(assumptions.duct_km, assumptions)
    causes += [Cause(failure, duct) for failure in risk_group_failures(network)]
    node = _chance(assumptions.node_failures_per_year, assumptions)
    if node:
        causes += [Cause(node_failure(network, name), node) for name in network.node_by_id]
    return sorted((cause for cause in causes if cause.chance), key=lambda cause: -cause.chance)


def cable_chance(km: float, assumptions: Assumptions) -> float:
    """The chance that so much cable is cut at any moment."""
    return _chance(assumptions.cuts_per_1000_km * km / 1000, assumptions)


def _chance(failures_per_year: float, assumptions: Assumptions) -> float:
    hours_down = failures_per_year * assumptions.repair_hours
    return min(hours_down / (HOURS_IN_A_YEAR + hours_down), 1 - 1e-12)  # never quite certain, as its odds are needed
