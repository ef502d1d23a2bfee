"""Where one more lightpath adds the fewest channels, with the others left as they are."""

import math
import random
from collections.abc import Iterable
from typing import NamedTuple

from wdmgui.engine.instance import Wavelengths
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.rwa.assignment import Assignment
from wdmgui.engine.rwa.occupancy import Occupancy

_SECOND_WAVELENGTH_COST = 1.5
"""In channels, when packing: a backup on another wavelength than its primary takes transceivers of its own."""


class _Path(NamedTuple):
    new_channels: int
    wavelengths: Wavelengths


def add_lightpath(
    occupancy: Occupancy, routes: CandidateRoutes, pair: int, rng: random.Random, *, packing: bool = True
) -> bool:
    """Give the pair one more lightpath that is not pinned, if one fits on its candidate routes."""
    if not occupancy.has_room(pair):
        return False
    free = [each for each in routes.route_pairs(pair) if each.pin is None]
    choices = [(each, 0.1 * len(each.primary) + rng.random() / 6) for each in free]
    assignment = best_fit(occupancy, choices, packing=packing)
    if assignment:
        occupancy.add(assignment)
    return assignment is not None


def best_fit(
    occupancy: Occupancy, choices: Iterable[tuple[RoutePair, float]], *, packing: bool = False
) -> Assignment | None:
    """The cheapest assignment that fits. Each route pair comes with a surcharge in channels, which breaks ties.

    Primaries fill the wavelengths from the lowest, and backups from the highest, where they meet and share. For
    `packing` in many lightpaths, both paths prefer one wavelength.
    """
    best = None
    least = math.inf
    second_wavelength_cost = _SECOND_WAVELENGTH_COST if packing else 0.0
    for route_pair, surcharge in choices:
        primary_cost = surcharge + len(route_pair.primary)
        if primary_cost >= least:
            continue
        backup = _backup(occupancy, route_pair)
        if backup is None:
            continue
        cost = primary_cost + backup.new_channels + second_wavelength_cost
        primary_ks = _primary(occupancy, route_pair) if cost < least else None
        if primary_ks:
            best = Assignment(route_pair, primary_ks, backup.wavelengths)
            least = cost
        if packing or _crosses_a_bridge(occupancy, route_pair):
            backup = _backup_beside_primary(occupancy, route_pair)
            if backup and primary_cost + backup.new_channels < least:
                best = Assignment(route_pair, backup.wavelengths[:1] * len(route_pair.primary), backup.wavelengths)
                least = primary_cost + backup.new_channels
    return best


def _primary(occupancy: Occupancy, route_pair: RoutePair) -> Wavelengths | None:
    """The lowest free wavelength on each segment."""
    stated = occupancy.instance.stated_wavelengths(route_pair.pin)[0]
    ks: Wavelengths = ()
    for segment in occupancy.instance.split_at_converters(route_pair.primary):
        free = occupancy.free_for_primary(route_pair, segment)
        if stated:
            free &= 1 << stated[len(ks)]
        if not free:
            return None
        ks += (_lowest(free),) * len(segment)
    return ks


def _backup(occupancy: Occupancy, route_pair: RoutePair) -> _Path | None:
    """On each segment, the highest of the wavelengths that share the most."""
    stated = occupancy.instance.stated_wavelengths(route_pair.pin)[1]
    ks: Wavelengths = ()
    new_channels = len(route_pair.backup)
    for segment in occupancy.instance.split_at_converters(route_pair.backup):
        free = occupancy.free_for_backup(route_pair, segment)
        if stated:
            free &= 1 << stated[len(ks)]
        if not free:
            return None
        shared, best = occupancy.most_shared(segment, free)
        new_channels -= shared
        ks += (best.bit_length() - 1,) * len(segment)
    return _Path(new_channels, ks)


def _backup_beside_primary(occupancy: Occupancy, route_pair: RoutePair) -> _Path | None:
    """Both paths on one wavelength. They then need one pair of transceivers, and one channel on a bridge."""
    primary, backup = route_pair.routes
    if not backup or any(occupancy.instance.stated_wavelengths(route_pair.pin)):
        return None
    free = occupancy.free_for_primary(route_pair, primary)
    if free:
        free &= occupancy.free_for_backup(route_pair, backup)
    if not free:
        return None
    shared, best = occupancy.most_shared(backup, free)
    return _Path(len(set(backup).difference(primary)) - shared, (_lowest(best),) * len(backup))


def _crosses_a_bridge(occupancy: Occupancy, route_pair: RoutePair) -> bool:
    return bool(occupancy.instance.splitting) and not set(route_pair.primary).isdisjoint(route_pair.backup)


def _lowest(wavelengths: int) -> int:
    return (wavelengths & -wavelengths).bit_length() - 1
