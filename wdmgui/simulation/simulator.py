"""Requests that arrive at random and hold for a random time. Time is counted in mean holding times."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import replace
from heapq import heappop, heappush

import numpy as np

from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.network import checks
from wdmgui.network.traffic import Pair, Traffic
from wdmgui.simulation.explaining import attempts_of, why_blocked
from wdmgui.simulation.outcome import Outcome
from wdmgui.simulation.placing import Connection, Placer
from wdmgui.simulation.routes import Routes

LEAST_ERLANGS = 1e-6
MOST_ERLANGS = 100_000
_DRAWN_AT_ONCE = 2048


def checked_load(erlangs: object) -> float:
    what = "the load in Erlangs"
    return checks.number(checks.positive(erlangs, what), what, LEAST_ERLANGS, MOST_ERLANGS)


class Simulator:
    """Starts with an empty network. One seed gives the same requests to every policy, so they compare fairly."""

    def __init__(self, routes: Routes, erlangs: float, seed: int = 0) -> None:
        seed = checks.whole(seed, "seed", 0, 2**31 - 1)
        self.erlangs = checked_load(erlangs)
        """It may be changed between requests."""
        self.arrived = 0
        self.blocked: Counter[str] = Counter()
        """By reason."""
        self._placer = Placer(routes, seed)
        self._requests = _requests(routes.offered, seed)
        self._now = 0.0
        self._holding_time = 0.0
        """That of the latest request."""
        self._up: list[tuple[float, int, Connection]] = []
        """A heap of when each request ends, its number and its paths."""
        self._lightpaths: dict[int, list[Lightpath]] = {}
        """Those of the last moment, by request, so that the next need not make them again."""

    @property
    def routes(self) -> Routes:
        return self._placer.routes

    @property
    def requests_up(self) -> int:
        return len(self._up)

    def run(self, count: int, stop_at: Container[str] = ()) -> Outcome | None:
        """Play `count` requests; or stop at the first that is blocked for one of these reasons, and return it."""
        placer = self._placer
        for _ in range(count):
            pair = self._arrive()
            connection = placer.place(pair)
            if connection:
                self._set_up(connection)
                continue
            reason = why_blocked(placer, pair)
            self.blocked[reason] += 1
            if reason in stop_at:
                return Outcome(self.arrived, pair, attempts_of(placer, pair, None), reason=reason)
        return None

    def step(self) -> Outcome:
        """Play one request, and say what became of it."""
        outcome = self._offer(self._arrive())
        if outcome.reason:
            self.blocked[outcome.reason] += 1
        return outcome

    def would_carry(self, pair: Pair, routes: Routes) -> bool:
        """Whether a request would find room now, on routes whose network has more converters."""
        return self._placer.has_room(pair, routes)

    def offer_again(self, blocked: Outcome, routes: Routes) -> Outcome:
        """Offer the latest request again, on routes whose network has more converters. What is up stays up."""
        self._placer.use_routes(routes)
        return self._offer(blocked.pair)

    def moment(self) -> Project:
        """What is up, as a design with a full lightpath of traffic for each request. The caller verifies it."""
        self._lightpaths = {
            number: self._lightpaths.get(number) or self._lightpaths_of(number, connection)
            for _, number, connection in self._up
        }
        lightpaths = tuple(each for number in sorted(self._lightpaths) for each in self._lightpaths[number])
        network = self.routes.network
        capacity = network.settings.lightpath_capacity
        counts = Counter((lightpath.source, lightpath.target) for lightpath in lightpaths)
        design = Design(
            status="feasible",
            congestion=1.0 if lightpaths else 0.0,
            lower_bound=0.0,
            lightpaths=lightpaths,
            flows=tuple(Flow(each.source, each.target, capacity, (each.id,)) for each in lightpaths),
            found_by="dynamic traffic",
        )
        traffic = Traffic({pair: count * capacity for pair, count in counts.items()})
        description = f"The lightpaths that were up after request {self.arrived:,}, at {self.erlangs:g} Erlangs."
        return Project(replace(network, traffic=traffic, description=description), design)

    def _arrive(self) -> Pair:
        """Go on to the next request, and end those whose time is over by then."""
        gap, pair, self._holding_time = next(self._requests)
        self.arrived += 1
        self._now += gap / self.erlangs
        up = self._up
        while up and up[0][0] <= self._now:
            self._placer.release(heappop(up)[2])
        return pair

    def _set_up(self, connection: Connection) -> None:
        self._placer.take(connection)
        heappush(self._up, (self._now + self._holding_time, self.arrived, connection))

    def _offer(self, pair: Pair) -> Outcome:
        connection = self._placer.place(pair)
        attempts = attempts_of(self._placer, pair, connection)
        if connection is None:
            return Outcome(self.arrived, pair, attempts, reason=why_blocked(self._placer, pair))
        self._set_up(connection)
        return Outcome(self.arrived, pair, attempts, self._lightpaths_of(self.arrived, connection)[0])

    def _lightpaths_of(self, number: int, connection: Connection) -> list[Lightpath]:
        """A duplex request has one each way."""
        source, target = connection[0].route.pair
        paths = [path.route.path(path.wavelengths) for path in connection if path]
        if not self.routes.policy.duplex:
            return [Lightpath(number, source, target, *paths)]
        back = [OpticalPath.over(path.links[::-1], path.link_wavelengths[::-1]) for path in paths]
        return [Lightpath(2 * number - 1, source, target, *paths), Lightpath(2 * number, target, source, *back)]


def _requests(offered: dict[Pair, float], seed: int) -> Iterator[tuple[float, Pair, float]]:
    """For ever: the time since the request before at a load of 1 Erlang, the pair, and the holding time."""
    generator = np.random.default_rng(seed)
    pairs = list(offered)
    amounts = np.array(list(offered.values()))
    shares = amounts / amounts.sum()
    while True:
        gaps = generator.exponential(size=_DRAWN_AT_ONCE).tolist()
        chosen = generator.choice(len(pairs), _DRAWN_AT_ONCE, p=shares).tolist()
        holding_times = generator.exponential(size=_DRAWN_AT_ONCE).tolist()
        yield from zip(gaps, [pairs[index] for index in chosen], holding_times, strict=True)
