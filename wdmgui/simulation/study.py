"""One simulation at one load, from start to end."""

from collections.abc import Callable
from dataclasses import dataclass

from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.network import checks
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair
from wdmgui.simulation.estimate import Estimate, Measurement
from wdmgui.simulation.policy import Policy
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import Simulator

USUAL_REQUESTS = 100_000
_LEAST_REQUESTS = 100
_MOST_REQUESTS = 1_000_000_000
_REQUESTS_BETWEEN_REPORTS = 10_000


@dataclass(frozen=True, kw_only=True)
class Simulation(Estimate):
    """The result of `simulate`."""

    unserved: tuple[Pair, ...]
    """The demands between islands, or beyond the reach. They make no requests, so they are not counted as blocked."""
    last_moment: Project
    """What was up at the end, as a verified design with a full lightpath of traffic for each request."""


def checked_requests(requests: object) -> int:
    return checks.whole(requests, "the number of requests", _LEAST_REQUESTS, _MOST_REQUESTS)


def simulate(
    network: Network,
    erlangs: float,
    *,
    requests: int = USUAL_REQUESTS,
    routing: str = "alternate",
    assignment: str = "first-fit",
    duplex: bool = False,
    seed: int = 0,
    on_progress: Callable[[int], object] | None = None,
) -> Simulation:
    """Offer the network random requests for lightpaths, and count how many of `requests` are blocked.

    `on_progress` is called with the number that have been counted so far. A wrong argument raises InputError.
    """
    requests = checked_requests(requests)
    routes = Routes(network, Policy(routing, assignment, duplex))
    measurement = Measurement(Simulator(routes, erlangs, seed))
    while measurement.counted < requests:
        measurement.count(min(_REQUESTS_BETWEEN_REPORTS, requests - measurement.counted))
        if on_progress:
            on_progress(measurement.counted)
    moment = measurement.simulator.moment()
    assert moment.design
    verify(moment.network, moment.design)
    return Simulation(**vars(measurement.estimate), unserved=routes.unserved, last_moment=moment)
