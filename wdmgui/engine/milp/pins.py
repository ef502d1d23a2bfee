"""Placing the pins alone by an exact model, or finding a few of them that cannot all be kept."""

import math

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.milp.compact import estimated_rows
from wdmgui.engine.milp.program import plus
from wdmgui.engine.milp.rwa import RwaModel
from wdmgui.engine.milp.solvers import Outcome, run_solver, usable_solver
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution

_MOST_ROWS = 100_000


class PinModel(RwaModel):
    """RWA for some of the pins, and nothing else."""

    def __init__(self, routes: CandidateRoutes, route_pairs: dict[int, list[RoutePair]]) -> None:
        super().__init__("pins", routes.instance)
        for pin, choices in route_pairs.items():
            primaries = [x for i, each in enumerate(choices) for x in self.declare(f"p{pin}_o{i}", each).primary[0]]
            self.equal(f"pin_{pin}", plus(primaries), 1)
        self.minimise(plus(x for choice in self.choices[:1] for x in choice.primary[0]))
        self.share_channels()
        self.count_transceivers()


def place_pins(routes: CandidateRoutes, solver: str, deadline: Deadline) -> RwaSolution | None:
    """None if it cannot tell in time. Raises NoDesignError, naming as few pins as time allows, if they do not fit."""
    instance = routes.instance
    by_pair = {pin.pair: routes.searched(pin.pair) for pin in instance.pins}
    choices = {i: [each for each in by_pair[pin.pair] if each.pin == i] for i, pin in enumerate(instance.pins)}

    def solved(pins: list[int]) -> tuple[Outcome, PinModel]:
        model = PinModel(routes, {pin: choices[pin] for pin in pins})
        return run_solver(model, usable_solver(solver), deadline), model

    culprits = [pin for pin in choices if not choices[pin]][:1]
    if not culprits:
        if estimated_rows(instance) > _MOST_ROWS:
            return None
        culprits = list(choices)
        outcome, model = solved(culprits)
        if outcome.bound < math.inf:
            return model.rwa if outcome.found else None
        for pin in choices:  # a deletion filter
            others = [other for other in culprits if other != pin]
            if others and not deadline.expired and solved(others)[0].bound == math.inf:
                culprits = others
    raise diagnosis.pins_do_not_fit(instance, culprits, routes.scope_of_pins(culprits))
