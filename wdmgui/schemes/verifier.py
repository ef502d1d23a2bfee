"""Checks what a scheme lights in one failure. Loops and searched paths are no design, so `verify` cannot."""

from collections import Counter
from collections.abc import Iterator, Set

from wdmgui.design.channels import Channel, Transceiver, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.outage import Outage
from wdmgui.design.wording import ends_text
from wdmgui.network.model import Network, route_km, transceiver_limit
from wdmgui.schemes.catalogue import RESTORATION, SHARED_LINK


def outage_faults(scheme: str, outage: Outage) -> Iterator[str]:
    """Why this outage could not happen as it is told."""
    use = outage.player.use
    hit = use.primaries_hit(outage.dark)
    if outage.lost != hit - outage.switched or not outage.switched <= hit:
        yield "the lightpaths that are rerouted or lost are not those that were cut"
    if any(len(primaries) > 1 for primaries in use.primaries_on.values()):
        yield "two primaries use one channel"
    reserved = None if scheme == RESTORATION else outage.player.spare_channels
    lit: set[Channel] = set()
    for i in outage.rerouted:
        lightpath = use.design.lightpath_by_id[i]
        for fault in _path_faults(outage, lightpath, reserved, lit):
            yield f"{ends_text(lightpath)} {fault}"
    yield from _transceiver_faults(scheme, outage)


def _path_faults(
    outage: Outage, lightpath: Lightpath, reserved: Set[Channel] | None, lit: set[Channel]
) -> Iterator[str]:
    """`reserved` is None where any free channel will do. The path's channels are added to `lit`."""
    use = outage.player.use
    path = outage.rerouted[lightpath.id].path
    channels = _followed(use.network, lightpath, path)
    if channels is None:
        yield "does not get from end to end"
        return
    for channel in channels:
        is_own = channel in use.primary[lightpath.id]
        if channel[0] in outage.dark or channel in lit or (channel in use.primaries_on and not is_own):
            yield "uses a channel that is dark or taken"
        if reserved is not None and channel not in reserved and not is_own:
            yield "uses a channel that was not reserved"
        lit.add(channel)
    reach = use.network.settings.reach_km
    if reach is not None and route_km(use.network, path.links) > reach + 1e-5:
        yield "goes beyond the reach"


def _transceiver_faults(scheme: str, outage: Outage) -> Iterator[str]:
    network = outage.player.use.network
    in_use: Counter[Transceiver] = Counter()
    for lightpath in outage.player.use.design.lightpaths:
        if lightpath.id in outage.lost:
            continue
        ends = transceivers_of(lightpath, lightpath.primary)
        if lightpath.id in outage.rerouted:
            new_ends = transceivers_of(lightpath, outage.rerouted[lightpath.id].path)
            if scheme != SHARED_LINK:
                ends = new_ends
            # With a loop the lightpath stays on its transceivers, and only a converter can hide a change.
            for old, new in zip(ends, new_ends, strict=True):
                if old != new and not network.node_by_id[old[0]].converter:
                    yield f"{ends_text(lightpath)} leaves its wavelength"
        in_use.update(ends)
    for (node, kind, k), count in in_use.items():
        limit = transceiver_limit(network, node, kind, k)
        if limit is not None and count > limit:
            yield f"node {node} lacks {kind} on λ{k}"


def _followed(network: Network, lightpath: Lightpath, path: OpticalPath) -> list[Channel] | None:
    here = lightpath.source
    arriving = path.wavelength
    channels = []
    for link_id, k in zip(path.links, path.link_wavelengths, strict=True):
        link = network.link_by_id[link_id]
        if here not in (link.a, link.b) or k > network.settings.wavelengths:
            return None
        if k != arriving and not network.node_by_id[here].converter:
            return None
        channels.append(((link_id, here), k))
        here = link.other_end(here)
        arriving = k
    return channels if here == lightpath.target else None
