"""IP restoration: lightpaths that are cut stay dark, and routers send their traffic over those that are left."""

import math
from collections import Counter, defaultdict
from collections.abc import Set
from dataclasses import replace

from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import Outage, OutagePlayer
from wdmgui.network.topology import Reach
from wdmgui.network.traffic import Traffic


class IpRestoration(OutagePlayer):
    """Traffic counts as lost only where no chain of lit lightpaths is left. Whether it fits is `congestion_after`."""

    reroutes_traffic = True
    work_per_lightpath = 4

    def __init__(self, use: ChannelUse) -> None:
        super().__init__(use)
        self._pair_counts = Counter((lightpath.source, lightpath.target) for lightpath in use.design.lightpaths)
        self._onward: dict[str, set[str]] = defaultdict(set)
        for source, target in self._pair_counts:
            self._onward[source].add(target)

    def lost_flows(self, lost: Set[int]) -> set[int]:
        dark = Counter((self.use.lightpaths[i].source, self.use.lightpaths[i].target) for i in lost)
        onward = {node: set(targets) for node, targets in self._onward.items()}
        for pair, count in dark.items():
            if count == self._pair_counts[pair]:
                onward[pair[0]].remove(pair[1])
        if all(_reaches(onward, source, target) for source, target in dark):
            return set()
        flows = self.use.design.flows
        return {n for n in super().lost_flows(lost) if not _reaches(onward, flows[n].source, flows[n].target)}


def _reaches(onward: dict[str, set[str]], source: str, target: str) -> bool:
    seen = {source}
    frontier = [source]
    for node in frontier:
        neighbours = onward.get(node, set())
        if target in neighbours:
            return True
        frontier += neighbours - seen
        seen |= neighbours
    return False


def congestion_after(outage: Outage) -> float:
    """The congestion once traffic is routed afresh over the lit lightpaths; infinite if they leave a demand no chain.

    Demands whose ends the failures have cut apart are left out, since nothing could carry them.
    """
    # Imported late, as the window starts without the engine.
    from wdmgui.engine.fixed_lightpaths import demands_without_a_way, least_congestion

    use = outage.player.use
    reach = Reach(use.network, outage.dark)
    connected = {pair: amount for pair, amount in use.network.traffic.items() if pair[1] in reach.of(pair[0])}
    network = replace(use.network, traffic=Traffic(connected)).with_settings(protection="none", multi_hop=True)
    lit = [(p.source, p.target) for p in use.design.lightpaths if p.id not in outage.lost]
    if demands_without_a_way(network, lit):
        return math.inf
    return least_congestion(network, lit).reached
