"""Edits by hand to a solved design. Each returns the new network with a verified design for it, where there is one."""

from collections.abc import Callable, Collection
from dataclasses import replace

from wdmgui.by_hand.assessment import Assessment
from wdmgui.design.keeping import unproved, with_objective_of
from wdmgui.design.model import Design, OpticalPath, Project
from wdmgui.design.path_search import OpenChannels, PathSearch
from wdmgui.design.pin_matching import match_pins, pin_of
from wdmgui.design.reservations import Reservations
from wdmgui.design.verifier import design_violations
from wdmgui.design.violations import pin_violations, sound_pins
from wdmgui.network.model import Network, fibres_along
from wdmgui.network.pins import Pin, PinnedPath


def pin_lightpaths(network: Network, design: Design, ids: Collection[int] | None = None) -> Project:
    """Pin these lightpaths, or all, just as they are. Pins keep their numbers, and new ones come last."""
    pins = list(network.pinned)
    kept = match_pins(network.pinned, design.lightpaths)
    for lightpath in design.lightpaths:
        if ids is None or lightpath.id in ids:
            if lightpath.id in kept:
                pins[kept[lightpath.id]] = pin_of(lightpath)
            else:
                pins.append(pin_of(lightpath))
    # More pins leave fewer designs, so a bound still holds, unless it relied on the minimum load that pins escape.
    return Project(replace(network, pinned=tuple(pins)), unproved(design) if network.settings.min_load else design)


def unpin_lightpaths(network: Network, design: Design, ids: Collection[int] | None = None) -> Project:
    """Unpin these lightpaths, or all. They stay in the design unless they are idle, but its proof is void."""
    pin_index = match_pins(network.pinned, design.lightpaths)
    gone = {index for lightpath_id, index in pin_index.items() if ids is None or lightpath_id in ids}
    if not gone:
        return Project(network, design)
    freed = replace(network, pinned=tuple(pin for index, pin in enumerate(network.pinned) if index not in gone))
    return Project(freed, _fitted(freed, design))


def edit_design(network: Network, design: Design, edit: Callable[[Network], Network]) -> Project:
    """Apply `edit` to the network with every lightpath pinned. What it changes or adds stays pinned.

    The rest of the design stays as it is where it still can. A lightpath that is in the way and not pinned takes
    other wavelengths, or else other routes, or else is dropped. Where no design results, because a rule is broken or a
    demand has no chain of lightpaths, all the lightpaths become pins: none is lost, and an `Assessment` tells what
    is wrong.
    """
    everything, edited, fixed = _edited(network, design, edit)
    # An edit hands on the pins that it does not touch as the same objects.
    as_stated = {id(whole): pin for whole, pin in zip(everything.pinned, network.pinned, strict=False)}
    staying = set(map(id, fixed.pinned))
    rest = [pin for pin in edited.pinned if id(pin) not in staying]
    if pin_violations(fixed):
        return Project(edited)
    whole = replace(fixed, pinned=(*fixed.pinned, *_placed(fixed, rest)))
    asked = replace(fixed, pinned=tuple(as_stated.get(id(pin), pin) for pin in fixed.pinned))
    result = Assessment(whole).design
    if result and design.by_hand:
        result = replace(result, found_by=design.found_by)
    elif result:
        result = replace(result, found_by=f"{design.found_by or 'an earlier run'}, then changed by hand")
    kept = _fitted(asked, result) if result else None
    return Project(asked, kept) if kept else Project(whole, result)


def broken_by(network: Network, design: Design, edit: Callable[[Network], Network]) -> Network | None:
    """What `edit_design` returns where the edit breaks a rule among the pins, or else None. It routes nothing."""
    _, edited, fixed = _edited(network, design, edit)
    return edited if pin_violations(fixed) else None


def _edited(network: Network, design: Design, edit: Callable[[Network], Network]) -> tuple[Network, Network, Network]:
    """With every lightpath pinned; that after the edit; and that with only the pins which must stay."""
    everything = pin_lightpaths(network, design).network
    edited = edit(everything)
    unpinned = set(map(id, everything.pinned[len(network.pinned) :]))
    return everything, edited, replace(edited, pinned=tuple(pin for pin in edited.pinned if id(pin) not in unpinned))


def _placed(network: Network, wanted: list[Pin]) -> list[Pin]:
    """As many of `wanted` as fit beside the network's pins. Those that fit as they are go first."""
    taken = Reservations(network, sound_pins(network).values())
    search = PathSearch(network)

    def fitting(pin: Pin, path: PinnedPath, channels: OpenChannels, may_move: bool) -> PinnedPath | None:
        if channels.admit(fibres_along(network, pin.source, path.links), path.link_wavelengths):
            return path
        found: OpticalPath | None = None
        if may_move:
            found = search.along(pin.source, path.links, channels) or search.cheapest(pin.source, pin.target, channels)
        return PinnedPath.over(found.links, found.link_wavelengths) if found else None

    def place(pin: Pin, may_move: bool) -> Pin | None:
        assert pin.primary
        channels = taken.for_primary(pin.source, pin.target, pin.primary.links)
        primary = fitting(pin, pin.primary, channels, may_move)
        if primary and primary.links != pin.primary.links:  # the transceivers were judged for the old route's failures
            primary = fitting(pin, primary, taken.for_primary(pin.source, pin.target), may_move)
        if not primary:
            return None
        placed = Pin(pin.source, pin.target, primary)
        if taken.threats(placed):
            backup = fitting(pin, pin.backup or primary, taken.for_backup(placed), may_move)
            if not backup:
                return None
            placed = placed.with_path("backup", backup)
        taken.add(placed)
        return placed

    unmoved = [place(pin, False) for pin in wanted]
    placed = [same or place(pin, True) for pin, same in zip(wanted, unmoved, strict=True)]
    return [pin for pin in placed if pin]


def _fitted(network: Network, design: Design) -> Design | None:
    """`design`, made under more pins than `network` has, without the idle lightpaths that only a pin excused."""
    idle = [lightpath for lightpath in design.lightpaths if not design.loads[lightpath.id]]
    busy = [lightpath for lightpath in design.lightpaths if design.loads[lightpath.id]]
    pinned = match_pins(network.pinned, busy + idle)
    lightpaths = tuple(p for p in design.lightpaths if design.loads[p.id] or p.id in pinned)
    fitted = with_objective_of(network, unproved(replace(design, lightpaths=lightpaths)))
    return None if design_violations(network, fitted) else fitted
