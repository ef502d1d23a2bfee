"""What goes into a solve and what comes out, without the weight of the solvers."""

from dataclasses import dataclass

from wdmgui.design.model import Design
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network

METHODS = ("auto", "milp", "textbook", "two-stage")
SOLVERS = ("cbc", "highs")
MAX_NODES, MAX_WAVELENGTHS = 200, 400


def check_size(network: Network) -> None:
    if len(network.nodes) > MAX_NODES:
        raise InputError(f"the network has {len(network.nodes):,} nodes, and at most {MAX_NODES} can be solved")
    wavelengths = network.settings.wavelengths
    if wavelengths > MAX_WAVELENGTHS:
        raise InputError(f"wavelengths is {wavelengths:,}, and at most {MAX_WAVELENGTHS} can be solved")


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve, as opposed to the network's settings, which say what to solve."""

    method: str = "auto"
    solver: str = "cbc"
    time_limit: float = 30.0
    seed: int = 0
    end_when_settled: bool = False
    """The method auto may end before the time limit: once the gap is too small to show, or has stopped closing."""

    def __post_init__(self) -> None:
        checks.one_of(self.method, "method", METHODS)
        checks.one_of(self.solver, "solver", SOLVERS)
        checks.settle(
            self,
            time_limit=checks.positive(self.time_limit, "the time limit"),
            seed=checks.whole(self.seed, "seed", 0, 2**31 - 1),
        )


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Where a solve stands."""

    seconds: float
    stage: str
    lower_bound: float
    design: Design | None
    """The best design so far, verified."""
    notes: tuple[str, ...] = ()
    """Remarks for the user so far, such as the size of the model."""


class NoDesignError(Exception):
    """No design was found. The message says why, and what would help.

    `impossible` is true only where it is proved that none exists; not, say, where the time ran out.
    """

    def __init__(self, message: str, impossible: bool = False) -> None:
        super().__init__(message)
        self.impossible = impossible

    def __reduce__(self) -> tuple[type, tuple[str, bool]]:
        return type(self), (str(self), self.impossible)


class SolverError(RuntimeError):
    """A solver's process died or could not start. Designs that were reported before then are still valid."""


class StoppedError(Exception):
    """Work was asked to stop before it had its result."""

    def __str__(self) -> str:
        return "It was stopped before it was done."
