"""Checks what a scheme lights in one failure. Loops and searched paths are no design, so `verify` cannot."""

from collections import Counter
from collections.abc import Iterator, Set

from wdmgui.design.channels import Channel, ChannelUse, transceivers_of
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.design.wording import ends_text
from wdmgui.network.model import Fibre, Network, route_km, transceiver_limit
from wdmgui.schemes.model import RESTORATION, SHARED_LINK, Recovery


def recovery_faults(
    scheme: str, use: ChannelUse, dark: Set[Fibre], recovery: Recovery, spare: Set[Channel]
) -> Iterator[str]:
    """Why this recovery could not happen. `spare` is what the scheme reserved."""
    network, hit = use.network, use.primaries_hit(dark)
    if recovery.lost != hit - recovery.rerouted.keys() or not recovery.rerouted.keys() <= hit:
        yield "the lightpaths that are rerouted or lost are not those that were cut"
    lit: set[Channel] = set()
    ends = Counter(end for p in use.design.lightpaths if p.id not in hit for end in transceivers_of(p, p.primary))
    for i, reroute in recovery.rerouted.items():
        lightpath, path = use.design.lightpath_by_id[i], reroute.path
        name = ends_text(lightpath)
        if (channels := _followed(network, lightpath, path)) is None:
            yield f"the light of {name} does not get from end to end"
            continue
        for channel in channels:
            if channel[0] in dark or channel in lit or use.primaries_on.get(channel, [i]) != [i]:
                yield f"{name} uses a channel that is dark or taken"
            if scheme != RESTORATION and channel not in spare and channel not in use.primary[i]:
                yield f"{name} uses a channel that was not reserved"
            lit.add(channel)
        if (reach := network.settings.reach_km) is not None and route_km(network, path.links) > reach + 1e-5:
            yield f"{name} goes beyond the reach"
        used = transceivers_of(lightpath, path)
        if scheme == SHARED_LINK:  # the lightpath stays on its transceivers, and only a converter can hide a change
            used, entered = transceivers_of(lightpath, lightpath.primary), used
            if any(a != b and not network.node_by_id[a[0]].converter for a, b in zip(used, entered, strict=True)):
                yield f"{name} leaves its wavelength"
        ends.update(used)
    for end, count in ends.items():
        if (limit := transceiver_limit(network, *end)) is not None and count > limit:
            yield f"node {end[0]} lacks {end[1]} on λ{end[2]}"


def _followed(network: Network, lightpath: Lightpath, path: OpticalPath) -> list[Channel] | None:
    here, arriving, channels = lightpath.source, path.wavelength, []
    for link_id, k in zip(path.links, path.link_wavelengths, strict=True):
        link = network.link_by_id[link_id]
        if here not in (link.a, link.b) or k > network.settings.wavelengths:
            return None
        if k != arriving and not network.node_by_id[here].converter:
            return None
        channels.append(((link_id, here), k))
        here, arriving = link.other_end(here), k
    return channels if here == lightpath.target else None
