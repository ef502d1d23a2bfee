"""Edits to pins. Each returns a new network, which may break rules, or raises InputError and changes nothing.

A pin is given by its number, counted from 1, as in a `Violation`. A role is "primary" or "backup".
"""

from collections.abc import Set
from dataclasses import replace

from wdmgui.by_hand.guide import PathGuide
from wdmgui.design.path_search import ALL_WAVELENGTHS, OpenChannels, PathSearch
from wdmgui.design.reservations import Reservations
from wdmgui.design.violations import sound_pins
from wdmgui.design.wording import ends_text, nodes_along
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.failures import Survival
from wdmgui.network.model import Fibre, Network, fibres_along
from wdmgui.network.pins import Pin, PinnedPath
from wdmgui.network.topology import Reach
from wdmgui.network.traffic import Pair


def add_pin(network: Network, pin: Pin) -> Network:
    """The new pin comes last."""
    return replace(network, pinned=(*network.pinned, pin))


def replaced_by(network: Network, pair: Pair) -> int | None:
    """The pin that gives way to a new lightpath between `pair`: the last one there, if no more may run in parallel."""
    numbers = [number for number, pin in enumerate(network.pinned, 1) if (pin.source, pin.target) == pair]
    most_parallel = network.settings.parallel
    if most_parallel and len(numbers) >= most_parallel:
        return numbers[-1]
    return None


def lay_pin(network: Network, pin: Pin) -> Network:
    """Add a pin as the Lightpath tool does: drawing a lightpath again replaces it."""
    old = replaced_by(network, (pin.source, pin.target))
    return add_pin(remove_pin(network, old) if old else network, pin)


def set_path(network: Network, number: int, role: str, path: PinnedPath | None) -> Network:
    """None leaves the path to the solver."""
    changed = _pin(network, number).with_path(role, path)
    return replace(network, pinned=(*network.pinned[: number - 1], changed, *network.pinned[number:]))


def remove_pin(network: Network, number: int) -> Network:
    _pin(network, number)
    return replace(network, pinned=network.pinned[: number - 1] + network.pinned[number:])


def forbid(network: Network, pair: Pair) -> Network:
    """The pair's pins go too."""
    pinned = tuple(pin for pin in network.pinned if (pin.source, pin.target) != pair)
    return replace(network, pinned=pinned, forbidden=(*network.forbidden, pair))


def allow(network: Network, pair: Pair) -> Network:
    return replace(network, forbidden=tuple(each for each in network.forbidden if each != pair))


def recolour(network: Network, number: int, role: str, wavelength: int, link: str | None = None) -> Network:
    """The whole path, or with a `link` the stretch between converters that holds it."""
    pin = _pin(network, number)
    checks.whole(wavelength, "the wavelength", 1, network.settings.wavelengths)
    path = pin.paths.get(role)
    if not path:
        raise InputError(f"{ends_text(pin)} has no {role} yet")
    stretches = [0]  # for each link, the number of the stretch that it lies in
    for node in nodes_along(network, pin.source, path.links)[1:-1]:
        starts_anew = network.node_by_id[node].converter
        stretches.append(stretches[-1] + 1 if starts_anew else stretches[-1])
    if link not in path.links or not path.wavelength:
        return set_path(network, number, role, PinnedPath(path.links, wavelength))
    chosen = stretches[path.links.index(link)]
    wavelengths = list(path.link_wavelengths)
    for hop, stretch in enumerate(stretches):
        if stretch == chosen:
            wavelengths[hop] = wavelength
    return set_path(network, number, role, PinnedPath.over(path.links, wavelengths))


def reroute(network: Network, number: int, role: str, via: str, *, move_backup: bool = True) -> Network:
    """Lead a path through the node `via` by few links, clear of the pin's other path if it can be.

    It keeps its wavelength where that is free. With `move_backup`, a backup that its new primary makes useless is
    moved too, if it can be.
    """
    pin = _pin(network, number)
    sound = sound_pins(network)[number]
    if via in (pin.source, pin.target):
        raise InputError(f"{via} is an end of {ends_text(pin)}; choose a node between the ends")
    other = sound.backup if role == "primary" else sound.primary
    other_route = fibres_along(network, pin.source, other.links) if other else ()
    at_risk = Survival(network).fibres_at_risk(pin.source, pin.target, other_route)
    links = _route_via(network, pin, via, at_risk) or _route_that_leaves_another(network, pin, via)
    if not links:
        raise InputError(f"no route was found from {pin.source} through {via} to {pin.target} without a loop")
    old = pin.paths.get(role)
    guide = PathGuide(network, pin.source, sound.primary if role == "backup" else None, editing=number)
    if not old:
        path = guide.coloured(links)
    elif old.wavelength:
        path = guide.coloured(links, old.wavelength)
    else:
        path = PinnedPath(links)  # the wavelength was left to the solver, and stays so
    network = set_path(network, number, role, path)
    if move_backup and role == "primary" and other and other.wavelength:
        others = (each for n, each in sound_pins(network).items() if n != number)
        moved = Pin(pin.source, pin.target, path)
        if not Reservations(network, others).for_backup(moved).admit(other_route, other.link_wavelengths):
            backup = PathGuide(network, pin.source, path, editing=number).suggested_backup()
            return set_path(network, number, "backup", backup or other)
    return network


def _pin(network: Network, number: int) -> Pin:
    if number not in range(1, len(network.pinned) + 1):
        raise InputError(f"there is no pin {number}")
    return network.pinned[number - 1]


def _route_that_leaves_another(network: Network, pin: Pin, via: str) -> tuple[str, ...]:
    """The shortest route may be a trap, with no room for the other path. Then each link is left out in turn."""
    survival = Survival(network)

    def leaves_another(links: tuple[str, ...]) -> bool:
        at_risk = survival.fibres_at_risk(pin.source, pin.target, fibres_along(network, pin.source, links))
        return pin.target in Reach(network, at_risk).of(pin.source)

    shortest = _route_via(network, pin, via, frozenset())
    if not shortest or leaves_another(shortest):
        return shortest
    for link in shortest:
        detour = _route_via(network, pin, via, frozenset(network.link_by_id[link].fibres))
        if detour and leaves_another(detour):
            return detour
    return shortest


def _route_via(network: Network, pin: Pin, via: str, avoided: Set[Fibre]) -> tuple[str, ...]:
    """Two shortest routes that meet only at `via`. Each half gets a turn to choose first."""
    search = PathSearch(network.with_settings(reach_km=None))

    def shortest(start: str, end: str, *taken: str) -> tuple[str, ...]:
        barred = {link.id for link in network.links if {link.a, link.b} & (set(taken) - {via})}
        allowed = OpenChannels(lambda fibre: 0 if fibre in avoided or fibre[0] in barred else ALL_WAVELENGTHS)
        path = search.cheapest(start, end, allowed)
        return path.links if path else ()

    head = shortest(pin.source, via, pin.target)
    tail = shortest(via, pin.target, pin.source)
    halves = [
        (head, shortest(via, pin.target, *nodes_along(network, pin.source, head))),
        (shortest(pin.source, via, *nodes_along(network, via, tail)), tail),
    ]
    routes = [first + second for first, second in halves if first and second]
    return min(routes, key=len, default=())
