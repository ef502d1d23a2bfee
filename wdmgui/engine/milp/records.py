"""A model's size, its rows filled in with a design, and how a solve stands. No solver is imported."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from wdmgui.design.channels import Channel
from wdmgui.design.model import Design
from wdmgui.engine.milp.families import Family
from wdmgui.network.failures import Failure
from wdmgui.network.traffic import Pair

CHECK_SECONDS = 2.0
"""How long CBC gets to check a bound."""
MAX_ROWS = 1_000_000
"""A larger model is never built."""
_TOLERANCE = 1e-5


class Size(NamedTuple):
    """How large a program is."""

    binaries: int
    continuous: int
    rows: int

    def __str__(self) -> str:
        return f"{self.binaries:,} binaries, {self.continuous:,} continuous variables and {self.rows:,} rows"


class Counts(NamedTuple):
    """The size of a program, and the rows of each family."""

    size: Size
    rows: dict[Family, int]


class Growth(NamedTuple):
    """The size of the model as one thing, "wavelengths" or "nodes", is varied."""

    varied: str
    amount: int
    size: Size


class Subject(NamedTuple):
    """Whose rows are wanted: the first of these that is given. With none, all rows are."""

    channel: Channel | None = None
    lightpaths: frozenset[int] = frozenset()
    node: str | None = None
    family: Family | None = None


class Term(NamedTuple):
    """A variable with its value in a design. `indexes` leaves out those that its row, or the subject, fixes."""

    letter: str
    indexes: str
    value: float
    coefficient: float = 1.0


class Place(NamedTuple):
    """What a row is about, in the user's names."""

    lightpaths: frozenset[int] = frozenset()
    channel: Channel | None = None
    wavelength: int | None = None
    failure: Failure | None = None
    nodes: frozenset[str] = frozenset()
    demand: Pair | None = None


class Side(NamedTuple):
    """One side of a row. Besides `terms` it has `zeros` more, whose variables are 0."""

    terms: tuple[Term, ...]
    zeros: int
    constant: float = 0.0
    implied: int = 0
    """How many of `terms` the model leaves out, as they can only be 0."""

    @property
    def value(self) -> float:
        return sum(term.coefficient * term.value for term in self.terms) + self.constant


class FilledRow(NamedTuple):
    """One row with a design's values."""

    family: Family
    about: str
    left: Side
    right: Side
    place: Place
    remark: str = ""
    """What its terms say, in words."""

    @property
    def tight(self) -> bool:
        return abs(self.left.value - self.right.value) <= _TOLERANCE * max(1.0, abs(self.right.value))

    @property
    def holds(self) -> bool:
        left = self.left.value
        right = self.right.value
        return self.tight or {"≤": left < right, "≥": left > right, "=": False}[self.family.relation]


class Listing(NamedTuple):
    """The variables and the rows of a subject."""

    variables: tuple[Term, ...]
    rows: dict[Family, list[FilledRow]]
    left_out: dict[Family, int]
    """How many more rows of each family there are than are worth reading."""
    routes: tuple[str, ...]
    """What the numbers of the subject's route pairs stand for."""
    only_on: tuple[int, ...]
    """The wavelengths that were gone through, if the subject has too many; else empty."""
    added_routes: int
    """How many of the design's routes, or route pairs, are not candidates, and were added in order to list it."""


@dataclass(frozen=True)
class Standing:
    """Where CBC stands by its own log, in terms of the design's objective. None of it is verified."""

    seconds: float = 0.0
    relaxation: float | None = None
    best: float | None = None
    bound: float | None = None
    nodes: int = 0


class LogLine(NamedTuple):
    """A line of CBC's log, and where CBC stands after it."""

    text: str
    standing: Standing


class Verdict(Enum):
    """What came of CBC's check of a bound."""

    CONFIRMED = auto()
    """CBC proved a bound that is at least as high."""
    REFUTED = auto()
    """CBC found a design that beats the bound, and the verifier accepted it."""
    WEAKER = auto()
    """CBC solved its models, but they leave out rules that the bound rests on."""
    OUT_OF_TIME = auto()


class BoundCheck(NamedTuple):
    """CBC's second opinion on a design's bound. The figures are values of the objective."""

    verdict: Verdict
    claimed: float
    proved: float
    """The highest bound that CBC proved, or 0."""
    scope: str
    """The routes that it holds for."""
    seconds: float
    log: str
    counterexample: Design | None = None
    """The design that refutes the claim. It has no bounds."""


class Timing(NamedTuple):
    """How a method did: its verified design, or why it has none."""

    method: str
    seconds: float
    design: Design | None
    problem: str = ""
    stopped: bool = False
