"""What must be bought for a design or a scheme, and what it costs."""

from collections.abc import Set
from typing import NamedTuple

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.network.assumptions import Assumptions, assumed_km


class Equipment(NamedTuple):
    """A lightpath has one transmitter and one receiver, which serve whichever of its paths is lit."""

    transmitters: int
    receivers: int
    wavelengths: int
    channels: int
    channel_km: float
    switch_ports: int
    """Two for each channel, where it leaves one node and enters the next, and one for each transmitter and receiver."""
    cost: float


def equipment(use: ChannelUse, standing_by: Set[Channel], assumptions: Assumptions) -> Equipment:
    """For the primaries, and the further channels that must be `standing_by` for cuts."""
    channels = use.primaries_on.keys() | standing_by
    lightpaths = len(use.lightpaths)
    wavelengths = len({k for _, k in channels})
    channel_km = sum(assumed_km(use.network.link_by_id[link].km, assumptions) for (link, _), _ in sorted(channels))
    ports = 2 * len(channels) + 2 * lightpaths
    cost = (
        2 * lightpaths * assumptions.transceiver_price
        + ports * assumptions.port_price
        + channel_km / 100 * assumptions.channel_price
        + wavelengths * assumptions.wavelength_price
    )
    return Equipment(lightpaths, lightpaths, wavelengths, len(channels), channel_km, ports, cost)
