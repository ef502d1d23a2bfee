"""All that is shown about one design's availability."""

from collections.abc import Callable

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.outage import OutagePlayer
from wdmgui.downtime.enumeration import availability_of
from wdmgui.downtime.new_link import best_new_link
from wdmgui.downtime.result import Availability, NewLink
from wdmgui.network.model import Network


def study(
    on_progress: Callable[[float], None], network: Network, design: Design
) -> tuple[Availability, NewLink | None]:
    """Under the network's assumptions: the availability, and the new link that would help most."""
    use = ChannelUse(network, design)
    return availability_of(OutagePlayer(use), network.assumptions, on_progress), best_new_link(use, network.assumptions)
