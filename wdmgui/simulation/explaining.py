"""Why a request got the route that it did, or none. The record must be as the request found it."""

from collections.abc import Callable

from wdmgui.network.model import Fibre
from wdmgui.network.traffic import Pair
from wdmgui.simulation.outcome import (
    CONTINUITY,
    FULL_FIBRE,
    NO_BACKUP,
    NO_TRANSCEIVER,
    REASONS,
    Attempt,
    FibreState,
)
from wdmgui.simulation.placing import Connection, Path, Placer
from wdmgui.simulation.routes import Route


def why_blocked(placer: Placer, pair: Pair) -> str:
    """The reason of the route that got furthest."""
    reasons = (_primary_refusal(placer, route) or NO_BACKUP for route in placer.routes_to_try(pair))
    return max(reasons, key=REASONS.index)


def attempts_of(placer: Placer, pair: Pair, connection: Connection | None) -> tuple[Attempt, ...]:
    """The routes that were tried, up to the one that `connection` takes."""
    if connection is None:
        return tuple(_refused(placer, route) for route in placer.routes_to_try(pair))
    primary, backup = connection
    attempts = []
    for route in placer.routes_to_try(pair):
        if route.links == primary.route.links:
            break
        attempts.append(_refused(placer, route))
    backups = _backup_attempts(placer, primary, backup) if backup else ()
    wavelengths = primary.route.path(primary.wavelengths).link_wavelengths
    taken = Attempt(_fibre_states(placer, primary.route), *placer.idle_ends(primary.route), "", wavelengths, backups)
    return (*attempts, taken)


def converters_that_help(attempt: Attempt, converters: set[str]) -> list[str]:
    """The nodes on a route at which one more converter would be enough to find it wavelengths."""
    between = [state.fibre[1] for state in attempt.fibres[1:]]
    return [node for node in between if all(usable_in_stretches(attempt, converters | {node}))]


def usable_in_stretches(attempt: Attempt, converters: set[str]) -> list[int]:
    """For each fibre, the wavelengths that are open along its whole stretch, transceivers included."""
    stretch_of_fibre = []
    usable = [attempt.transmitters]
    for place, state in enumerate(attempt.fibres):
        if place and state.fibre[1] in converters:
            usable.append(state.open)
        usable[-1] &= state.open
        stretch_of_fibre.append(len(usable) - 1)
    usable[-1] &= attempt.receivers
    return [usable[stretch] for stretch in stretch_of_fibre]


def _primary_refusal(placer: Placer, route: Route) -> str:
    return _refusal(route, placer.record.free_on, *placer.idle_ends(route), placer.every_wavelength)


def _refusal(route: Route, open_on: Callable[[Fibre], int], first: int, last: int, every_wavelength: int) -> str:
    """Empty where the route has room. It is continuity only if converters everywhere would make room."""
    on_fibres = [open_on(fibre) & every_wavelength for fibre in route.fibres]
    if not all(on_fibres):
        return FULL_FIBRE
    if not on_fibres[0] & first or not on_fibres[-1] & last:
        return NO_TRANSCEIVER
    on_stretches = []
    remaining = iter(on_fibres)
    for stretch in route.stretches:
        common = every_wavelength
        for _ in stretch.links:
            common &= next(remaining)
        on_stretches.append(common)
    if not all(on_stretches):
        return CONTINUITY
    on_stretches[0] &= first
    on_stretches[-1] &= last
    return "" if all(on_stretches) else NO_TRANSCEIVER


def _refused(placer: Placer, route: Route) -> Attempt:
    reason = _primary_refusal(placer, route)
    backups: tuple[Attempt, ...] = ()
    if not reason:
        reason = NO_BACKUP
        backups = _backup_attempts(placer, Path(route, []), None)
    return Attempt(_fibre_states(placer, route), *placer.idle_ends(route), reason, backups=backups)


def _fibre_states(placer: Placer, route: Route) -> tuple[FibreState, ...]:
    record = placer.record
    return tuple(
        FibreState(fibre, record.free_on(fibre) & placer.every_wavelength, record.working_on(fibre))
        for fibre in route.fibres
    )


def _backup_attempts(placer: Placer, primary: Path, taken: Path | None) -> tuple[Attempt, ...]:
    channels = placer.open_to_backup(primary)
    attempts = []
    for route in placer.backups_to_try(primary.route, channels):
        states = []
        for fibre in route.fibres:
            usable = channels.on(fibre) & placer.every_wavelength
            states.append(FibreState(fibre, usable, placer.record.working_on(fibre), usable & channels.reserved(fibre)))
        reason = _refusal(route, channels.on, channels.first, channels.last, placer.every_wavelength)
        wavelengths: tuple[int, ...] = ()
        if taken and taken.route.links == route.links:
            wavelengths = route.path(taken.wavelengths).link_wavelengths
        attempts.append(Attempt(tuple(states), channels.first, channels.last, reason, wavelengths))
    return tuple(attempts)
