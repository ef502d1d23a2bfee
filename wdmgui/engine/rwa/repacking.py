"""Fewer channels for the same lightpaths, and then shorter paths: ruin and recreate, with simulated annealing.

A move takes out the lightpaths that share one spare channel, and puts each back where it adds the fewest channels.
"""

import random
from collections.abc import Iterator

from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair, RoutePairsOf
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution
from wdmgui.engine.rwa.best_fit import best_fit
from wdmgui.engine.rwa.occupancy import Occupancy

_LENGTH_COST = 0.005
"""In channels, for a link of mean length. It is small, so that length only decides between equals."""
_NOISE = 0.3
"""In channels: how much chance sways the choice of a route pair at the start of a run."""
_TEMPERATURE = 0.5
"""In channels: the mean loss that a move may bring at the start of a run."""


class Repacking:
    """Changes the routes and wavelengths in `occupancy`. `best` is the best RWA that it has held."""

    def __init__(
        self, routes: CandidateRoutes, occupancy: Occupancy, route_pairs: RoutePairsOf, rng: random.Random
    ) -> None:
        self._route_pairs = route_pairs
        self._routes = routes
        self._occupancy = occupancy
        self._rng = rng
        self._choices: dict[tuple[int, int | None], dict[RoutePair, float]] = {}
        self._rwa = occupancy.rwa
        self._place = {assignment: i for i, assignment in enumerate(self._rwa)}
        self._channels = occupancy.channels
        self._length = sum(self._length_of(each.route_pair) for each in self._rwa)
        self.best: RwaSolution = occupancy.rwa
        self._best_cost = (self._channels, self._length)

    def descend(self, deadline: Deadline) -> RwaSolution:
        """Move one lightpath at a time, the longest first, until none can do better alone. Returns `best`."""
        before = None
        while before != self._best_cost:
            before = self._best_cost
            for assignment in sorted(self._rwa, key=lambda each: -self._length_of(each.route_pair)):
                if deadline.expired:
                    break
                self._move([assignment], heat=0.0)
        return self.best

    def rebuild(self, times: int, deadline: Deadline) -> None:
        """Assign all lightpaths afresh, the short ones first. That undoes a packing which no small move can."""
        for _ in range(times):
            if not deadline.expired:
                self._move(sorted(self._rwa, key=lambda each: each.route_pair.size * self._rng.uniform(1, 2)), heat=0.0)

    def anneal(self, moves: int, deadline: Deadline) -> RwaSolution:
        """One run from hot to cold, which ends at `best` and returns it."""
        for _ in self.annealing(moves):
            if deadline.expired:
                break
        self._return_to_best()
        return self.best

    def annealing(self, moves: int) -> Iterator[int]:
        """The same run, a move at a time. Yields the number of each move."""
        for move in range(moves if self._rwa else 0):
            self._move(self._ruin(), heat=1 - move / moves)
            yield move

    def _return_to_best(self) -> None:
        self._occupancy.restore(self.best)
        self._rwa = list(self.best)
        self._place = {assignment: i for i, assignment in enumerate(self._rwa)}
        self._channels, self._length = self._best_cost

    def _move(self, group: list[Assignment], heat: float) -> None:
        """`heat` is from 1, where a move may well be for the worse, to 0, where it never is."""
        for assignment in group:
            self._occupancy.remove(assignment)
        added = self._recreate(group, heat)
        if len(added) == len(group) and self._accept(group, added, heat):
            return
        for assignment in added:
            self._occupancy.remove(assignment)
        for assignment in group:
            self._occupancy.add(assignment)

    def _ruin(self) -> list[Assignment]:
        """A lightpath, those that share one of its spare channels, and one more, in any order."""
        rng = self._rng
        first = rng.choice(self._rwa)
        group = [first, rng.choice(self._rwa)]
        if first.backup_ks:
            channels = list(zip(first.route_pair.backup, first.backup_ks, strict=True))
            # Of two channels, the one with fewer sharers is the likelier to be saved.
            fewer = min([self._occupancy.sharers[rng.choice(channels)] for _ in range(2)], key=len)
            group += fewer
        group = list(dict.fromkeys(group))
        rng.shuffle(group)
        return group

    def _recreate(self, group: list[Assignment], heat: float) -> list[Assignment]:
        """New assignments, up to the first lightpath that finds none."""
        added = []
        noise = _NOISE * heat
        chance = self._rng.random
        for old in group:
            choices = self._choices_for(old.route_pair).items()
            assignment = best_fit(self._occupancy, [(each, cost + noise * chance()) for each, cost in choices])
            if assignment is None:
                break
            self._occupancy.add(assignment)
            added.append(assignment)
        return added

    def _accept(self, group: list[Assignment], added: list[Assignment], heat: float) -> bool:
        channels = self._occupancy.channels
        longer = sum(self._length_of(each.route_pair) for each in added)
        longer -= sum(self._length_of(each.route_pair) for each in group)
        if channels - self._channels + _LENGTH_COST * longer > _TEMPERATURE * heat * self._rng.expovariate(1) + 1e-9:
            return False
        places = [self._place.pop(assignment) for assignment in group]
        for place, assignment in zip(places, added, strict=True):
            self._rwa[place] = assignment
            self._place[assignment] = place
        self._channels = channels
        self._length += longer
        if (channels, self._length + 1e-6) < self._best_cost:
            self._best_cost = (channels, self._length)
            self.best = list(self._rwa)
        return True

    def _choices_for(self, route_pair: RoutePair) -> dict[RoutePair, float]:
        """The route pairs that could stand in for this one, with what their length costs."""
        key = (route_pair.pair, route_pair.pin)
        if key not in self._choices:
            known = [each for each in self._route_pairs(route_pair.pair) if each.pin == route_pair.pin]
            self._choices[key] = {each: _LENGTH_COST * self._length_of(each) for each in [*known, route_pair]}
        return self._choices[key]

    def _length_of(self, route_pair: RoutePair) -> float:
        """The primary counts double, since it carries the traffic nearly all the time."""
        return 2 * self._routes.length(route_pair.primary) + self._routes.length(route_pair.backup)
