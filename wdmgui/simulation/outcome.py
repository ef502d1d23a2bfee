"""What became of one request, in enough detail to show why."""

from dataclasses import dataclass
from typing import NamedTuple

from wdmgui.design.model import Lightpath
from wdmgui.network.model import Fibre
from wdmgui.network.traffic import Pair

FULL_FIBRE = "full fibre"
CONTINUITY = "continuity"
NO_TRANSCEIVER = "no transceiver"
NO_BACKUP = "no backup"
REASONS = (FULL_FIBRE, CONTINUITY, NO_TRANSCEIVER, NO_BACKUP)
"""Why a route is refused, by how far it got. A blocked request has the reason of the route that got furthest."""


class FibreState(NamedTuple):
    """A fibre as a request found it. A set of wavelengths is an integer, with bit k for λk."""

    fibre: Fibre
    open: int
    """The wavelengths that the path could take."""
    working: int
    """Those that primaries use. The rest are reserved for backups."""
    shareable: int = 0
    """Of the open ones, those that a backup gets without reserving a new channel."""


@dataclass(frozen=True)
class Attempt:
    """One route that was tried, as a primary or as a backup."""

    fibres: tuple[FibreState, ...]
    transmitters: int
    receivers: int
    """The wavelengths with an idle transmitter at the source, and with an idle receiver at the target."""
    reason: str
    """Empty where it had room."""
    wavelengths: tuple[int, ...] = ()
    """One for each fibre, if the route was taken."""
    backups: "tuple[Attempt, ...]" = ()

    @property
    def links(self) -> tuple[str, ...]:
        return tuple(state.fibre[0] for state in self.fibres)

    @property
    def full_fibres(self) -> list[Fibre]:
        return [state.fibre for state in self.fibres if not state.open]


@dataclass(frozen=True)
class Outcome:
    """A request, the routes that it tried in order, and its lightpath or the reason that it has none."""

    number: int
    pair: Pair
    attempts: tuple[Attempt, ...]
    lightpath: Lightpath | None = None
    reason: str = ""

    @property
    def deciding(self) -> Attempt:
        """The route that was taken, or else the first of those that got furthest."""
        return next(attempt for attempt in self.attempts if attempt.reason == self.reason)
