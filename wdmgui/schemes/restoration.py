"""Restoration: nothing is reserved, and a lightpath that is cut searches for a new path."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from wdmgui.design.channels import ChannelUse, channels_of
from wdmgui.design.outage import Loss, Outage, OutagePlayer, Reroute, dark_fibres
from wdmgui.design.path_search import OpenChannels, PathSearch
from wdmgui.design.reservations import Reservations, masks_of
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre


class Restoration(OutagePlayer):
    """In the order of their ids, lightpaths take the path of fewest links that is still free.

    A primary keeps its channels until it is repaired, so only its own lightpath may reuse them. It gives up its
    transceivers, as it does for a backup.
    """

    detour_name = "new path"
    has_one_fallback = False
    work_per_lightpath = 60

    def __init__(self, use: ChannelUse) -> None:
        super().__init__(use)
        self._search = PathSearch(use.network)
        self._at_rest = Reservations(use.network.with_settings(protection="none"), use.design.lightpaths)
        self._own_channels = {i: masks_of(channels) for i, channels in use.primary.items()}
        self._after_one_failure: dict[Failure, dict[int, Reroute]] = {}

    def reroute(self, hit: list[int], failures: Sequence[Failure]) -> dict[int, Reroute]:
        if not failures:
            return {}
        first = failures[0]
        if first not in self._after_one_failure:
            self._after_one_failure[first] = self._restored({}, first.fibres)
        rerouted = self._after_one_failure[first]
        for count in range(2, len(failures) + 1):
            rerouted = self._restored(rerouted, dark_fibres(failures[:count]))
        return rerouted

    def why_not_rerouted(self, i: int, dark: Set[Fibre]) -> Loss:
        return Loss.NO_PATH_FOUND

    def order_matters(self, outage: Outage) -> bool:
        return True

    def explored(self, i: int, outage: Outage) -> list[list[Fibre]]:
        """How far the light of a lost lightpath could get on free channels, whatever the transceivers and the reach.

        Each step lists the fibres that first reach a node, from its source outward.
        """
        network = self.use.network
        taken = self._at_rest.copy()
        for other, reroute in outage.rerouted.items():
            taken.add_primary(self.use.lightpaths[other], reroute.path)
        channels = self._open_to(i, taken, outage.dark)
        every = self._search.every_wavelength
        arrived = {self.use.lightpaths[i].source: every}
        steps: list[list[Fibre]] = []
        while True:
            before = dict(arrived)
            step = []
            for link in network.links:
                for fibre in link.fibres:
                    wavelengths = before.get(fibre[1], 0) & channels.on(fibre)
                    end = link.other_end(fibre[1])
                    if wavelengths and end not in arrived:
                        step.append(fibre)
                    if wavelengths:
                        arrived[end] = every if network.node_by_id[end].converter else arrived.get(end, 0) | wavelengths
            if arrived == before:
                return steps
            if step:
                steps.append(step)

    def _restored(self, earlier: Mapping[int, Reroute], dark: frozenset[Fibre]) -> dict[int, Reroute]:
        """The `earlier` paths stay where they are whole."""
        lightpaths = self.use.design.lightpath_by_id
        hit = self.use.primaries_hit(dark)
        taken = self._at_rest.copy()
        for i in hit:
            taken.release_transceivers(lightpaths[i], lightpaths[i].primary)
        rerouted = {}
        for i, reroute in earlier.items():
            channels = channels_of(self.use.network, lightpaths[i].source, reroute.path)
            if dark.isdisjoint(fibre for fibre, _ in channels):
                rerouted[i] = reroute
                taken.add_primary(lightpaths[i], reroute.path)
        for i in sorted(hit - rerouted.keys()):
            lightpath = lightpaths[i]
            path = self._search.cheapest(lightpath.source, lightpath.target, self._open_to(i, taken, dark))
            if path:
                rerouted[i] = Reroute.end_to_end(lightpath, path)
                taken.add_primary(lightpath, path)
        return rerouted

    def _open_to(self, i: int, taken: Reservations, dark: Set[Fibre]) -> OpenChannels:
        lightpath = self.use.lightpaths[i]
        own = self._own_channels[i]

        def open_on(fibre: Fibre) -> int:
            if fibre in dark:
                return 0
            return taken.free_on(fibre) | own.get(fibre, 0)

        return replace(taken.for_primary(lightpath.source, lightpath.target), on=open_on)
