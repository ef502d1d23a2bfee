"""Why a backup goes a long way round: what sharing gained by it, or what stands in the shorter way."""

from wdmgui.design.channels import ChannelUse, channels_of
from wdmgui.design.model import Lightpath
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels, PathSearch
from wdmgui.design.reservations import Reservations
from wdmgui.design.wording import via_text
from wdmgui.network.failures import Survival
from wdmgui.network.phrases import counted

_EXTRA_LINKS = 2
"""A backup with this many links more than it needs is worth explaining."""


def why_backup_is_long(use: ChannelUse, lightpath: Lightpath) -> str:
    """Empty unless the backup is much longer than the shortest route that could serve."""
    if not lightpath.backup or len(lightpath.backup.links) <= _EXTRA_LINKS:
        return ""
    network = use.network
    source, target = lightpath.source, lightpath.target
    search = PathSearch(network)
    at_risk = Survival(network).fibres_at_risk(source, target, use.primary_route[lightpath.id])
    shortest = search.cheapest(source, target, OpenChannels(lambda fibre: 0 if fibre in at_risk else ALL_WAVELENGTHS))
    if shortest is None or len(lightpath.backup.links) < len(shortest.links) + _EXTRA_LINKS:
        return ""

    shorter = f"A backup {via_text(network, source, shortest.links)} would have only {len(shortest.links)} links"
    others = Reservations(network, (other for other in use.design.lightpaths if other is not lightpath))
    instead = search.along(source, shortest.links, others.for_backup(lightpath))
    if instead is None:
        return f"{shorter}, but no wavelength is free for it."
    own = others.new_channels(use.backup[lightpath.id])
    needed = others.new_channels(channels_of(network, source, instead))
    if own < needed:
        return (
            f"{shorter}, but would take {counted(needed, 'more spare channel')}. "
            f"This one shares with other backups, and takes {own or 'none'}."
        )
    return f"{shorter}, and would take no more spare channels."
