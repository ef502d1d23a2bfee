"""The search where the lightpaths are given, by a single-hop matrix or by the pins: classic RWA."""

import heapq
import math
from collections.abc import Generator, Iterator
from itertools import islice

import numpy as np

from wdmgui.engine.bounds.channel_load import channel_load
from wdmgui.engine.bounds.lightpath_count import lightpaths_for
from wdmgui.engine.instance import Ints
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.best_fit import add_lightpath
from wdmgui.engine.rwa.completion import completions
from wdmgui.engine.rwa.occupancy import Occupancy
from wdmgui.engine.search.base import BETTER, Search
from wdmgui.network.objectives import CHANNELS

_ROUNDS_BEFORE_LP = 10
_LP_UP_TO_PAIRS = 3000
_FIRST_MOVES_PER_LIGHTPATH = 3


class RwaSearch(Search):
    """Fits the lightpaths that the traffic needs. For the least congestion it then asks for a lower one, and so on."""

    name = "tabu search"

    def rounds(self) -> Iterator[str]:
        instance = self.instance
        if instance.objective.is_count or instance.settings.pinned_only:
            if rwa := (yield from self._fit(self.problem.start, instance.max_load)):
                self._groom(rwa)
                yield "Searching"
            if instance.objective == CHANNELS:
                yield from self._save_channels()
            return
        rwa = self.problem.start
        target = math.inf
        while rwa := (yield from self._fit(rwa, target)):
            rwa = self._relieved(rwa)
            self._groom(rwa)
            yield "Searching"
            if self.best is None or self.best.congestion > target:
                return
            target = self.best.congestion / BETTER

    def _fit(self, rwa: RwaSolution, congestion: float) -> Generator[str, None, RwaSolution]:
        """Returns the lightpaths that this congestion calls for, or none if it gives up."""
        instance = self.instance
        wanted = instance.pinned
        if not instance.settings.pinned_only:
            wanted = np.maximum(lightpaths_for(instance.traffic.ravel(), congestion), wanted)
        if (wanted > instance.most).any():
            return []
        rwa = self._first_fit(rwa, wanted)
        yield "Placing lightpaths"
        rwa = yield from self._complete(rwa, wanted, _ROUNDS_BEFORE_LP)
        if len(rwa) < wanted.sum():
            self._spread_over_fibres(wanted)
            rwa = yield from self._complete(rwa, wanted, None)
        return rwa if len(rwa) == wanted.sum() else []

    def _first_fit(self, rwa: RwaSolution, wanted: Ints) -> RwaSolution:
        """Keep what is wanted of `rwa`, and add the rest where it fits, the longest first."""
        occupancy = Occupancy(self.instance)
        missing = wanted.tolist()
        for assignment in sorted(rwa, key=lambda each: each.route_pair.pin is None):
            if missing[assignment.pair]:
                missing[assignment.pair] -= 1
                occupancy.add(assignment)
        for pair in np.argsort(-self.instance.shortest_hops.ravel(), kind="stable").tolist():
            for _ in range(missing[pair]):
                if self.deadline.expired or not add_lightpath(occupancy, self.routes, pair, self._rng):
                    break
        return occupancy.rwa

    def _complete(self, rwa: RwaSolution, wanted: Ints, rounds: int | None) -> Generator[str, None, RwaSolution]:
        for fullest in islice(completions(self.routes, wanted, rwa, self._rng, self.deadline), rounds):
            rwa = fullest
            yield "Searching"
        return rwa

    def _spread_over_fibres(self, wanted: Ints) -> None:
        """Learn routes that keep off the fullest fibres. Before any design, the same LP may show that there is none."""
        if np.count_nonzero(wanted) <= _LP_UP_TO_PAIRS:
            routes, bound = channel_load(self.instance, wanted, Deadline(self.deadline.remaining / 2))
            self.routes.enrich(routes)
            if math.isinf(bound.value) and self.best is None:
                self._bounds.append(bound)

    def _relieved(self, rwa: RwaSolution) -> RwaSolution:
        """Give the fullest pair one more lightpath, for as long as one fits."""
        occupancy = Occupancy(self.instance, rwa)
        traffic = self.instance.traffic.ravel().tolist()
        counts = self.instance.counts(each.pair for each in rwa).tolist()
        queue = sorted((-traffic[pair] / count, pair) for pair, count in enumerate(counts) if count)
        while not self.deadline.expired and add_lightpath(occupancy, self.routes, queue[0][1], self._rng):
            pair = queue[0][1]
            counts[pair] += 1
            heapq.heapreplace(queue, (-traffic[pair] / counts[pair], pair))
        return occupancy.rwa

    def _save_channels(self) -> Iterator[str]:
        """Runs of annealing that grow longer, since the time that is left is not known."""
        moves = _FIRST_MOVES_PER_LIGHTPATH
        while self.best:
            yield from self._repack(self.best, moves * len(self.best.rwa))
            moves *= 3
