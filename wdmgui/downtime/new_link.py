"""The new link that would lower downtime the most for its length: an estimate from routes alone.

Each lightpath keeps its primary and takes the safest backup, with and without the link; an unprotected one takes the
safest route. Wavelengths and contention between backups are left out, so only solving again tells the real gain.
"""

import heapq
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Lightpath
from wdmgui.downtime.causes import MINUTES_IN_A_YEAR, cable_chance, causes_of
from wdmgui.downtime.result import NewLink
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.model import Network
from wdmgui.network.remedies import estimated_km

Floats = NDArray[np.float64]
_LEAST_MINUTES = 1e-3


def best_new_link(use: ChannelUse, assumptions: Assumptions) -> NewLink | None:
    """None where no link between two nodes that have none would help."""
    network = use.network
    names = list(network.node_by_id)
    total = sum(flow.amount for flow in use.design.flows)
    if not total:
        return None
    km = _lengths(network, assumptions)
    chances = np.vectorize(lambda length: cable_chance(length, assumptions))(km)
    routes = _SafestRoutes(use, assumptions)
    saved = np.zeros_like(km)
    for lightpath in use.design.lightpaths:
        saved += routes.gains(lightpath, chances) * use.design.loads[lightpath.id]
    saved *= MINUTES_IN_A_YEAR / total
    for link in network.links:
        a, b = names.index(link.a), names.index(link.b)
        saved[a, b] = saved[b, a] = 0
    saved[saved < _LEAST_MINUTES] = 0
    if not saved.any():
        return None
    a, b = divmod(int(np.argmax(saved / np.maximum(km, 1))), len(names))
    has_lengths = any(link.km is not None for link in network.links)
    return NewLink(names[a], names[b], float(km[a, b]) if has_lengths else None, float(saved[a, b]))


def _lengths(network: Network, assumptions: Assumptions) -> Floats:
    """For every two nodes. Where no link has a length, a new one has none either."""
    names = list(network.node_by_id)
    if all(link.km is None for link in network.links):
        return np.full((len(names), len(names)), assumptions.unknown_link_km)
    estimate = estimated_km(network)
    return np.array([[estimate(a, b) for b in names] for a in names])


class _SafestRoutes:
    """Shortest routes, where a link's length is the chance that it adds to a lightpath's being down."""

    def __init__(self, use: ChannelUse, assumptions: Assumptions) -> None:
        self._use = use
        self._causes = [cause for cause in causes_of(use.network, assumptions) if cause.failure.kind != "node"]
        self._place = {name: place for place, name in enumerate(use.network.node_by_id)}
        self._links_at: dict[str, list[tuple[str, str]]] = {name: [] for name in self._place}
        for link in use.network.links:
            self._links_at[link.a].append((link.id, link.b))
            self._links_at[link.b].append((link.id, link.a))
        self._causes_of_link: dict[str, list[int]] = {link: [] for link in use.network.link_by_id}
        for place, cause in enumerate(self._causes):
            for link_id in cause.failure.links:
                self._causes_of_link[link_id].append(place)

    def gains(self, lightpath: Lightpath, new_link_chances: Floats) -> Floats:
        """For a new link between any two nodes, by how much it lowers the lightpath's chance of being down."""
        shared_causes: set[int] = set()
        primary_down = 1.0
        if self._use.network.settings.protection != "none":
            shared_causes = {c for link in lightpath.primary.links for c in self._causes_of_link[link]}
            primary_down = sum(self._causes[c].chance for c in shared_causes)
        # A cause that also takes the primary counts in full; any other only while the primary is down.
        risks = [cause.chance * (1 if c in shared_causes else primary_down) for c, cause in enumerate(self._causes)]
        lengths = {link: sum(risks[c] for c in causes) for link, causes in self._causes_of_link.items()}
        from_source = self._distances(lightpath.source, lengths)
        to_target = self._distances(lightpath.target, lengths)
        over_new_link = from_source[:, None] + primary_down * new_link_chances + to_target
        now = from_source[self._place[lightpath.target]]
        return np.maximum(now - np.minimum(over_new_link, over_new_link.T), 0)

    def _distances(self, start: str, lengths: Mapping[str, float]) -> Floats:
        distances = np.full(len(self._place), np.inf)
        settled = set()
        heap = [(0.0, start)]
        while heap:
            distance, node = heapq.heappop(heap)
            if node in settled:
                continue
            settled.add(node)
            distances[self._place[node]] = distance
            for link, neighbour in self._links_at[node]:
                if neighbour not in settled:
                    heapq.heappush(heap, (distance + lengths[link], neighbour))
        return distances
