"""Each scheme's wavelengths and reservations for one design's lightpaths, on their primary routes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from wdmgui.design.channels import ChannelUse
from wdmgui.design.keeping import unproved, used_wavelengths
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.outage import OutagePlayer
from wdmgui.network.model import Network
from wdmgui.schemes.catalogue import DEDICATED_PATH, IP_RESTORATION, NONE, RESTORATION, SHARED_LINK, SHARED_PATH
from wdmgui.schemes.ip_restoration import IpRestoration
from wdmgui.schemes.link_protection import LinkProtection, LoopPlan, loops_on_new_wavelengths
from wdmgui.schemes.path_protection import BackupPlan, backups_first, first_fit, on_given_wavelengths
from wdmgui.schemes.restoration import Restoration

_SEARCHES = 1_400
"""For each scheme that shares channels. More find a few spare channels fewer, and keep the user waiting."""
_SEARCHES_PER_LIGHTPATH = 40
"""A small design has reached its best long before."""
_WORTH_MORE_WAVELENGTHS = 1.2
"""With more wavelengths, backups share a little better. Unless the design's own take this many times the spare
channels, that gain would cost more than it saves, and would suggest that sharing needs those wavelengths."""


def plans_on_equal_terms(network: Network, design: Design) -> Iterator[tuple[str, OutagePlayer]]:
    """Each scheme assigns wavelengths afresh, and takes as many as it needs to protect every lightpath."""
    lightpaths = design.lightpaths
    ample = network.with_settings(wavelengths=min(network.settings.wavelengths + 2 * len(lightpaths) + 1, 100_000))
    dedicated_network = ample.with_settings(protection="dedicated")
    shared_network = ample.with_settings(protection="shared")
    searches = min(_SEARCHES, _SEARCHES_PER_LIGHTPATH * len(lightpaths))

    # Afresh fails only where nodes have transceivers on few wavelengths. The design's own wavelengths always fit.
    dedicated = first_fit(dedicated_network, lightpaths)
    if dedicated is None or network.settings.protection == "dedicated":
        dedicated = _best(dedicated, on_given_wavelengths(dedicated_network, lightpaths, _backups_of(design)))
    yield DEDICATED_PATH, OutagePlayer(_use(dedicated_network, design, dedicated.lightpaths.values()))

    loops = loops_on_new_wavelengths(shared_network, lightpaths, searches) or LoopPlan(shared_network, lightpaths)
    loop_channels = {channel for loop in loops.loops.values() for channel in loop.channels}
    shared = _best(
        backups_first(shared_network, lightpaths, searches),
        BackupPlan(shared_network, lightpaths),
        BackupPlan(shared_network, dedicated.lightpaths.values()),
    )
    is_quick_to_improve = len(lightpaths) <= _SEARCHES // 2
    if is_quick_to_improve:
        shared.improve_backups()
    if network.settings.protection == "shared":
        own = BackupPlan(network, lightpaths)
        if is_quick_to_improve:
            own.improve_backups(most_rounds=2)
        if _does_nearly_as_well(own, shared, len(loop_channels)):
            shared = own
    shared_use = _use(shared_network, design, shared.lightpaths.values(), network.settings.wavelengths)
    yield SHARED_PATH, OutagePlayer(shared_use)

    highest = max((k for _, k in loop_channels), default=1)
    yield SHARED_LINK, LinkProtection(_use(shared_network, design, loops.lightpaths.values(), highest), loops.loops)

    # With shared protection's primaries and wavelengths, the channels that it reserves are there to be found.
    yield RESTORATION, Restoration(_primaries_alone(shared_use.network, shared_use.design))

    unprotected = first_fit(ample.with_settings(protection="none"), lightpaths)
    use = _primaries_alone(network, design)
    if unprotected:
        afresh = _use(ample, design, unprotected.lightpaths.values())
        use = min(afresh, use, key=lambda each: len(used_wavelengths(each.design)))
    yield IP_RESTORATION, IpRestoration(use)
    yield NONE, OutagePlayer(use)


def plans_within_wavelengths(network: Network, design: Design) -> Iterator[tuple[str, OutagePlayer]]:
    """The primaries keep their wavelengths and there are no more than the network has, so some may find no room."""
    lightpaths = design.lightpaths
    dedicated_network = network.with_settings(protection="dedicated")
    shared_network = network.with_settings(protection="shared")
    own = _backups_of(design)

    dedicated = on_given_wavelengths(dedicated_network, lightpaths, own)
    if own:
        dedicated = _best(dedicated, on_given_wavelengths(dedicated_network, lightpaths, {}))
    yield DEDICATED_PATH, OutagePlayer(_use(dedicated_network, design, dedicated.lightpaths.values()))

    shared = on_given_wavelengths(shared_network, lightpaths, own)
    if dedicated.shortcomings < shared.shortcomings:
        shared = on_given_wavelengths(shared_network, lightpaths, dedicated.backups)
    yield SHARED_PATH, OutagePlayer(_use(shared_network, design, shared.lightpaths.values()))

    use = _primaries_alone(shared_network, design)
    yield SHARED_LINK, LinkProtection(use, LoopPlan(shared_network, lightpaths).loops)
    yield RESTORATION, Restoration(use)
    yield IP_RESTORATION, IpRestoration(use)
    yield NONE, OutagePlayer(use)


def _does_nearly_as_well(own: BackupPlan, afresh: BackupPlan, rival_spare_channels: int) -> bool:
    """Whether a shared design's own backups can stand for the scheme, which then needs no more wavelengths.

    They must not lose a comparison that a fresh plan would win.
    """
    own_unprotected, own_spare = own.shortcomings
    unprotected, spare = afresh.shortcomings
    if own_unprotected > unprotected:
        return False
    if own_spare <= spare:
        return True
    return own_spare <= _WORTH_MORE_WAVELENGTHS * spare and own_spare < rival_spare_channels


def _backups_of(design: Design) -> dict[int, OpticalPath]:
    return {lightpath.id: lightpath.backup for lightpath in design.lightpaths if lightpath.backup}


def _best(*plans: BackupPlan | None) -> BackupPlan:
    return min((plan for plan in plans if plan), key=lambda plan: plan.shortcomings)


def _use(network: Network, design: Design, lightpaths: Iterable[Lightpath], least_wavelengths: int = 1) -> ChannelUse:
    """The design's flows over these lightpaths, in a network with just the wavelengths that they need."""
    by_id = {lightpath.id: lightpath for lightpath in lightpaths}
    replanned = replace(unproved(design), lightpaths=tuple(by_id[lightpath.id] for lightpath in design.lightpaths))
    wavelengths = max([least_wavelengths, *used_wavelengths(replanned)])
    return ChannelUse(network.with_settings(wavelengths=wavelengths), replanned)


def _primaries_alone(network: Network, design: Design) -> ChannelUse:
    primaries = [replace(lightpath, backup=None) for lightpath in design.lightpaths]
    return _use(network, design, primaries, network.settings.wavelengths)
