"""Where one more converter would carry a request that continuity has blocked."""

from dataclasses import replace
from functools import lru_cache

from wdmgui.network.model import Network
from wdmgui.simulation.explaining import converters_that_help
from wdmgui.simulation.outcome import CONTINUITY, Outcome
from wdmgui.simulation.policy import Policy
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import Simulator

_MOST_NETWORKS_KEPT = 16


def with_converter(network: Network, name: str) -> Network:
    nodes = tuple(replace(node, converter=True) if node.id == name else node for node in network.nodes)
    return replace(network, nodes=nodes)


class ConverterTrials:
    """Tries the whole request, since wavelengths for its primary are of no use without a backup."""

    def __init__(self, network: Network, policy: Policy) -> None:
        self._network = network
        self._policy = policy
        self._converters = {node.id for node in network.nodes if node.converter}
        self._routes_with = lru_cache(_MOST_NETWORKS_KEPT)(self._new_routes_with)

    def node_that_carries(self, simulator: Simulator, latest: Outcome) -> str:
        """Empty where no single converter would carry the simulator's latest request."""
        if latest.reason != CONTINUITY:
            return ""
        for attempt in latest.attempts:
            for node in converters_that_help(attempt, self._converters):
                if simulator.would_carry(latest.pair, self._routes_with(node)):
                    return node
        return ""

    def _new_routes_with(self, converter: str) -> Routes:
        return Routes(with_converter(self._network, converter), self._policy)
