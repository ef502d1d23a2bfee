"""The lightpaths that a search starts with: the pins, and what still fits of an earlier design."""

import random
from collections.abc import Iterator

from wdmgui.design.model import Lightpath, Project
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.violations import path_violations
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.engine.rwa.best_fit import add_lightpath
from wdmgui.engine.rwa.completion import completed
from wdmgui.engine.rwa.occupancy import Occupancy

_ROUNDS_BEFORE_DOUBT = 30


def starting_rwa(routes: CandidateRoutes, earlier: Project | None, options: Options, deadline: Deadline) -> RwaSolution:
    """Raises NoDesignError if the pins cannot be placed."""
    rng = random.Random(options.seed)
    salvaged = _salvaged(routes, earlier.design.lightpaths if earlier and earlier.design else ())
    kept_pins = [each for _, each in salvaged if each and each.route_pair.pin is not None]
    occupancy = Occupancy(routes.instance, _placed_pins(routes, kept_pins, options, deadline))
    misfits = []
    for pair, each in salvaged:
        if each and each.route_pair.pin is not None:
            continue
        if each and occupancy.fits(each):
            occupancy.add(each)
        else:
            misfits.append(pair)
    for pair in misfits:
        if not deadline.expired:
            add_lightpath(occupancy, routes, pair, rng)
    return occupancy.rwa


def _placed_pins(routes: CandidateRoutes, earlier: RwaSolution, options: Options, deadline: Deadline) -> RwaSolution:
    """The search places them. Where it has trouble, an exact model does, or names some that contradict."""
    instance = routes.instance
    rng = random.Random(options.seed)
    occupancy = Occupancy(instance)
    for assignment in [*_complete_pins(routes), *earlier]:
        if occupancy.fits(assignment):
            occupancy.add(assignment)
    rwa = completed(routes, instance.pinned, occupancy.rwa, rng, deadline, _ROUNDS_BEFORE_DOUBT)
    if len(rwa) < len(instance.pins):
        from wdmgui.engine.milp.pins import place_pins  # PuLP takes long to import, and is seldom needed

        placed = place_pins(routes, options.solver, Deadline(deadline.remaining / 2))
        rwa = placed or completed(routes, instance.pinned, rwa, rng, deadline, None)
    if len(rwa) < len(instance.pins):
        raise diagnosis.out_of_time(instance, options.time_limit, options.method)
    return rwa


def _complete_pins(routes: CandidateRoutes) -> Iterator[Assignment]:
    for i, pin in enumerate(routes.instance.pins):
        for route_pair in routes.keeping(i, ()) if pin.routes[0] else ():
            if list(map(len, route_pair.routes)) == list(map(len, pin.wavelengths)):
                yield Assignment(route_pair, *pin.wavelengths)


def _salvaged(routes: CandidateRoutes, lightpaths: tuple[Lightpath, ...]) -> list[tuple[int, Assignment | None]]:
    """The pair of each lightpath whose ends still exist, with its assignment if its paths are still sound."""
    instance = routes.instance
    present = [p for p in lightpaths if p.source in instance.index and p.target in instance.index]
    pin_of = match_pins(instance.network.pinned, present)
    return [(instance.pair(p.source, p.target), _assignment_of(routes, p, pin_of.get(p.id))) for p in present]


def _assignment_of(routes: CandidateRoutes, lightpath: Lightpath, pin: int | None) -> Assignment | None:
    instance = routes.instance
    paths = list(lightpath.paths.values())
    if any(path_violations(instance.network, 0, lightpath, "")):
        return None
    pair = instance.pair(lightpath.source, lightpath.target)
    fibres = [instance.route(lightpath.source, path.links) for path in paths]
    ks = [tuple(k - 1 for k in path.link_wavelengths) for path in paths]
    for each in routes.combined(pair, fibres) if pin is None else routes.keeping(pin, fibres):
        if each.primary == fibres[0] and each.backup in ((), *fibres[1:]):
            return Assignment(each, ks[0], ks[1] if each.backup else ())
    return None
