"""The lightpaths that a search starts with: the pins, and what still fits of an earlier design."""

import random
from collections.abc import Iterator
from itertools import islice

from wdmgui.design.model import Lightpath, Project
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.violations import path_violations
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.engine.rwa.completion import completions
from wdmgui.engine.rwa.occupancy import Occupancy

_ROUNDS_BEFORE_DOUBT = 30


def starting_rwa(routes: CandidateRoutes, earlier: Project | None, options: Options, deadline: Deadline) -> RwaSolution:
    """Raises NoDesignError if the pins cannot be placed."""
    instance, rng = routes.instance, random.Random(options.seed)
    salvaged = list(_salvaged(routes, earlier.design.lightpaths)) if earlier and earlier.design else []
    occupancy = Occupancy(instance)
    for assignment in [*_complete_pins(routes), *(each for each in salvaged if each.route_pair.pin is not None)]:
        if occupancy.fits(assignment):
            occupancy.add(assignment)
    if len(rwa := occupancy.rwa) < len(instance.pins):
        rwa = [rwa, *islice(completions(routes, instance.pinned, rwa, rng, deadline), _ROUNDS_BEFORE_DOUBT)][-1]
        if len(rwa) < len(instance.pins):
            rwa = _placed_with_effort(routes, rwa, options, deadline)
        occupancy = Occupancy(instance, rwa)
    misfits = []
    for assignment in (each for each in salvaged if each.route_pair.pin is None):
        if occupancy.fits(assignment):
            occupancy.add(assignment)
        else:
            misfits.append(assignment.pair)
    for pair in misfits:
        if not deadline.expired:
            occupancy.add_first_fit(routes, pair, rng)
    return occupancy.rwa


def _complete_pins(routes: CandidateRoutes) -> Iterator[Assignment]:
    for i, pin in enumerate(routes.instance.pins):
        for route_pair in routes.keeping(i, ()) if pin.routes[0] else ():
            if list(map(len, route_pair.routes)) == list(map(len, pin.wavelengths)):
                yield Assignment(route_pair, *pin.wavelengths)


def _salvaged(routes: CandidateRoutes, lightpaths: tuple[Lightpath, ...]) -> Iterator[Assignment]:
    """The lightpaths whose ends still exist. One whose paths no longer do has no routes, and so fits nowhere."""
    instance, network = routes.instance, routes.instance.network
    present = [p for p in lightpaths if p.source in instance.index and p.target in instance.index]
    pin_of = match_pins(network.pinned, present)
    for lightpath in present:
        pair, pin = instance.pair(lightpath.source, lightpath.target), pin_of.get(lightpath.id)
        paths = [] if any(path_violations(network, 0, lightpath, "")) else list(lightpath.paths.values())
        fibres = [instance.route(lightpath.source, path.links) for path in paths]
        ks = [*(tuple(k - 1 for k in path.link_wavelengths) for path in paths), ()]
        for each in routes.combined(pair, fibres) if pin is None else routes.keeping(pin, fibres) if paths else ():
            if each.primary == fibres[0] and each.backup in ((), *fibres[1:]):
                yield Assignment(each, ks[0], ks[1] if each.backup else ())
                break
        else:
            yield Assignment(RoutePair(pair, (), (), 0, 0), (), ())


def _placed_with_effort(routes: CandidateRoutes, rwa: RwaSolution, options: Options, deadline: Deadline) -> RwaSolution:
    """An exact model places the pins or names some that contradict; if it is too slow, the search goes on."""
    from wdmgui.engine.milp.pins import place_pins  # PuLP takes long to import, and is seldom needed

    instance = routes.instance
    if placed := place_pins(routes, options.solver, Deadline(deadline.remaining / 2)):
        return placed
    for fullest in completions(routes, instance.pinned, rwa, random.Random(options.seed), deadline):
        if len(fullest) == len(instance.pins):
            return fullest
        if deadline.expired:
            break
    raise diagnosis.out_of_time(instance, options.time_limit, options.method)
