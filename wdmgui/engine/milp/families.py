"""The families of rows and variables of both formulations. It imports no solver, so the window may use it freely.

The models make each row from its family, which gives it its name and its relation. In a formula, `_{…}` is a subscript.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from wdmgui.design.model import Lightpath
from wdmgui.design.violations import Violation
from wdmgui.network.pins import Pin

SUBSCRIPT = re.compile(r"_\{([^}]*)\}")
_INDEXES = {
    "p": "pair of nodes",
    "r": "route",
    "o": "route pair",
    "k": "wavelength",
    "e": "fibre",
    "l": "failure",
    "u": "node",
    "s": "source",
    "d": "destination",
}


@dataclass(frozen=True)
class Family:
    """Rows of one form."""

    number: str
    name: str
    """How the names of its rows start in an LP file."""
    formula: str
    sentence: str
    occasional: bool = False
    """Only some networks have it, and it is not worth showing for the others."""

    @cached_property
    def relation(self) -> str:
        return next(sign for sign in SUBSCRIPT.sub("", self.formula) if sign in "≤≥=")

    @cached_property
    def sides(self) -> tuple[str, str]:
        """The formula's left and right side, without subscripts, and with X and Y as the x and y that they add up."""
        left, right = SUBSCRIPT.sub("", self.formula).replace("X", "x").replace("Y", "y").split(self.relation)
        return left, right


class Symbol(NamedTuple):
    """Variables of one kind."""

    letter: str
    indexes: str
    binary: bool
    meaning: str


class Formulation(NamedTuple):
    """An integer program, as it is written down."""

    name: str
    method: str
    """The method that solves it."""
    objective: str
    notation: str
    growth: str
    symbols: tuple[Symbol, ...]
    purposes: dict[str, tuple[Family, ...]]
    """The families, grouped under what they are for."""

    @property
    def families(self) -> tuple[Family, ...]:
        return tuple(family for group in self.purposes.values() for family in group)


def indexes_of(families: Iterable[Family]) -> dict[str, str]:
    """What each letter in these families' subscripts stands for."""
    used = set(re.findall(r"\w+", " ".join(part for each in families for part in SUBSCRIPT.findall(each.formula))))
    return {letter: meaning for letter, meaning in _INDEXES.items() if letter in used}


def _conjunction(row: int, name: str, both: str, one: str, other: str, *sentences: str) -> tuple[Family, ...]:
    """The three rows that make a continuous variable the AND of two others."""
    formulas = (f"{one} + {other} − {both} ≤ 1", f"{both} ≤ {one}", f"{both} ≤ {other}")
    return tuple(
        Family(str(number), f"r{number:02}_{name}", formula, sentence)
        for number, (formula, sentence) in enumerate(zip(formulas, sentences, strict=True), row)
    )


CHOICES = (
    Family("1", "r01_primary_route", "Σ_{r} x_{p,r} = b_{p}", "A lightpath's primary takes one route."),
    Family("2", "r02_backup_route", "Σ_{r} y_{p,r} = b_{p}", "A lightpath's backup takes one route."),
    Family("3", "r03_primary_colour", "Σ_{k} w_{k,p} = b_{p}", "A primary keeps one wavelength from end to end."),
    Family("4", "r04_backup_colour", "Σ_{k} z_{k,p} = b_{p}", "A backup keeps one wavelength from end to end."),
)
APART = Family("5", "r05_apart", "x_{p,r} + y_{p,r} ≤ b_{p}", "The primary and the backup take different routes.")
APART_IN_FAILURE = Family(
    "5′",
    "r05_apart",
    "X_{l,p} + Y_{l,p} ≤ b_{p}",
    "A failure that hits several routes may take only one of the two paths.",
    occasional=True,
)
DELTA = _conjunction(
    *(6, "delta", "δ_{e,k,p}", "X_{e,p}", "w_{k,p}"),
    "A primary that crosses a fibre, and is on a wavelength, uses that channel.",
    "A primary uses no channel off its route.",
    "A primary uses no channel off its wavelength.",
)
GAMMA = _conjunction(
    *(9, "gamma", "γ_{e,k,p}", "Y_{e,p}", "z_{k,p}"),
    "A backup that crosses a fibre, and is on a wavelength, reserves that channel.",
    "A backup reserves no channel off its route.",
    "A backup reserves no channel off its wavelength.",
)
SPARE_IF = Family("12", "r12_spare", "γ_{e,k,p} ≤ α_{e,k}", "A channel that any backup reserves is spare.")
SPARE_ONCE = Family("13", "r13_spare", "α_{e,k} ≤ 1", "A spare channel counts once, however many backups reserve it.")
SPARE_ONLY_IF = Family("14", "r14_spare", "α_{e,k} ≤ Σ_{p} γ_{e,k,p}", "A channel with no backup is not spare.")
ALONE = Family(
    "15", "r15_alone", "Σ_{p} δ_{e,k,p} + α_{e,k} ≤ 1", "A channel carries one primary or is spare, but never both."
)
ALONE_DEDICATED = Family(
    "15′",
    "r15_alone",
    "Σ_{p} δ_{e,k,p} + Σ_{p} γ_{e,k,p} ≤ 1",
    "With dedicated protection, a channel holds one path at most.",
    occasional=True,
)
THETA = _conjunction(
    *(16, "theta", "θ_{e,l,k,p}", "X_{l,p}", "γ_{e,k,p}"),
    "A failure that takes the primary lights each channel that the backup reserves.",
    "A failure that spares the primary lights nothing.",
    "A failure lights only channels that the backup reserves.",
)
SHARING = Family(
    "19", "r19_share", "Σ_{p} θ_{e,l,k,p} ≤ 1", "Backups may share a channel, but no failure may light two of them."
)
AT_REST = (
    Family("20", "r20_receivers", "Σ_{p to u} w_{k,p} ≤ R_{u,k}", "Each primary that ends at a node has a receiver."),
    Family(
        "21",
        "r21_transmitters",
        "Σ_{p from u} w_{k,p} ≤ T_{u,k}",
        "Each primary that starts at a node has a transmitter.",
    ),
)
ETA = _conjunction(
    *(22, "eta", "η_{l,k,p}", "X_{l,p}", "z_{k,p}"),
    "A failure that takes the primary moves the lightpath to its backup's wavelength.",
    "A failure that spares the primary moves nothing.",
    "A failure moves a lightpath to no other wavelength than its backup's.",
)
IN_FAILURE = (
    Family(
        "25",
        "r25_receivers",
        "Σ_{p to u} (w_{k,p} − δ_{l,k,p} + η_{l,k,p}) ≤ R_{u,k}",
        "In a failure, the receivers suffice for the primaries, less those cut, plus the backups that light.",
    ),
    Family(
        "26",
        "r26_transmitters",
        "Σ_{p from u} (w_{k,p} − δ_{l,k,p} + η_{l,k,p}) ≤ T_{u,k}",
        "In a failure, the transmitters suffice for the primaries, less those cut, plus the backups that light.",
    ),
)
CONFINE = Family("27", "r27_flow", "f_{p,s,d} ≤ t_{s,d} · b_{p}", "Traffic flows only over lightpaths that exist.")
LEAST_LOAD = Family(
    "28", "r28_min_load", "Σ_{s,d} f_{p,s,d} ≥ ε · b_{p}", "A lightpath carries at least the least load."
)
CONSERVE = Family(
    "29",
    "r29_conserve",
    "Σ_{p from u} f_{p,s,d} − Σ_{p to u} f_{p,s,d} = t_{s,d} · ([u is s] − [u is d])",
    "All of a demand leaves its source and reaches its destination, and none stays at a node between.",
)
CONGESTION = Family("30", "r30_congestion", "Σ_{s,d} f_{p,s,d} ≤ F", "No lightpath's load is above the congestion.")
CAPACITY = Family("31", "r31_capacity", "Σ_{s,d} f_{p,s,d} ≤ 1", "No lightpath's load is above its capacity.")
DEGREE = Family(
    "32",
    "degree",
    "Σ_{p at u} b_{p} ≤ D_{u}",
    "No more lightpaths start at a node, or end there, than its degree limit. This row is not in the thesis.",
    occasional=True,
)

TEXTBOOK = Formulation(
    "textbook",
    "textbook",
    "Minimise the congestion F: the load on the fullest lightpath, as a share of its capacity.",
    "X and Y add up the x and y of the routes that cross e, or that l hits. t is the demand from s to d, as a share of "
    "capacity.",
    "With N nodes, R routes and K wavelengths there are N(N − 1)(2R + 2K + 1) binaries. Rows 16 to 18 grow with "
    "N² K times the square of a route's length, and row 27 with N⁴.",
    (
        Symbol("b", "p", True, "the pair has a lightpath"),
        Symbol("x", "p,r", True, "its primary takes this route"),
        Symbol("y", "p,r", True, "its backup takes this route"),
        Symbol("w", "k,p", True, "its primary is on this wavelength"),
        Symbol("z", "k,p", True, "its backup is on this wavelength"),
        Symbol("δ", "e,k,p", False, "its primary uses this channel"),
        Symbol("γ", "e,k,p", False, "its backup reserves this channel"),
        Symbol("α", "e,k", False, "some backup reserves this channel"),
        Symbol("θ", "e,l,k,p", False, "this failure lights its backup on this channel"),
        Symbol("η", "l,k,p", False, "this failure lights its backup on this wavelength"),
        Symbol("f", "p,s,d", False, "the traffic of this demand on the lightpath"),
        Symbol("F", "", False, "the congestion"),
    ),
    {
        "Each lightpath has a primary and a backup": (*CHOICES, APART, APART_IN_FAILURE),
        "Which channels the paths take": (*DELTA, *GAMMA),
        "A primary has its channels to itself": (SPARE_IF, SPARE_ONCE, SPARE_ONLY_IF, ALONE, ALONE_DEDICATED),
        "Backups share a channel only where that is safe": (*THETA, SHARING),
        "The transceivers suffice, also in a failure": (*AT_REST, *ETA, *IN_FAILURE),
        "The lightpaths carry the traffic": (CONFINE, LEAST_LOAD, CONSERVE, CONGESTION, CAPACITY),
        "A node has a limited number of lightpaths": (DEGREE,),
    },
)

PRIMARY = Family(
    "C1", "primary", "Σ_{o,k} x_{p,o,k} = b_{p}", "A lightpath takes one route pair, and a wavelength for its primary."
)
WHOLE = Family(
    "C2",
    "whole",
    "Σ_{k} x_{p,o,k} = Σ_{k} y_{p,o,k}",
    "A route pair's backup takes a wavelength if its primary does, as does each further stretch between converters.",
)
CHANNEL = Family(
    "C3",
    "channel",
    "Σ_{o over e} x_{p,o,k} + Σ_{o over e, lit by l} y_{p,o,k} ≤ 1",
    "In each failure, a channel holds one primary or one lit backup. This is the textbook's rows 6 to 19 in one.",
)
TRANSCEIVERS = Family(
    "C4",
    "transceivers",
    "Σ_{o at u, spared by l} x_{p,o,k} + Σ_{o at u, lit by l} y_{p,o,k} ≤ T_{u,k}",
    "At rest and in each failure, a node's transmitters suffice for the paths that are lit, and so do its receivers.",
)
DELIVER = Family(
    "C5",
    "conserve_f",
    "Σ_{p to u} f_{p,s} − Σ_{p from u} f_{p,s} = t_{s,u} · σ",
    "The flow of each source leaves σ times its demand at each node.",
)
LOAD = Family("C6", "capacity", "Σ_{s} f_{p,s} ≤ b_{p}", "At the throughput σ, no lightpath is more than full.")
DIRECT = Family(
    "C7",
    "direct",
    "f_{s→u,s} − Σ_{p from u} f_{p,s} ≤ t_{s,u} · S · b_{s→u}",
    "Traffic with no lightpath of its own loads at least two. This only tightens the relaxation.",
)
AT_NODE = Family(
    "C8",
    "degree",
    "Σ_{p at u} b_{p} ≤ D_{u}",
    "No more lightpaths start or end at a node than its fibres, transceivers and degree limit allow.",
)
ACROSS = Family(
    "C9",
    "across",
    "Σ_{p out of U} b_{p} ≤ D_{U}",
    "No more lightpaths leave a set of nodes than its fibres can protect.",
)


def _occasional(number: int, name: str, formula: str, sentence: str) -> Family:
    return Family(f"C{number}", name, formula, sentence, occasional=True)


ENOUGH = _occasional(
    10, "enough", "Σ_{p out of U} b_{p} ≥ ⌈t_{U} · S⌉", "Enough lightpaths leave a set of nodes to carry its traffic."
)
BEYOND = _occasional(
    11, "beyond", "f_{p,s} ≤ t_{s,beyond p} · S · b_{p}", "A source sends no more than it has for the nodes beyond."
)
RIDE = _occasional(
    12,
    "apart",
    "y_{p,o,k} ≤ x_{p,o,k} + v_{p,o,e,k}",
    "On a bridge, a backup uses its own primary's channel or takes another, which v then stands for in C3.",
)
ONCE = _occasional(
    13, "once", "Σ_{k} x_{p,o,k} ≤ 1", "With converters, a route pair over a bridge serves one lightpath."
)
ORDER = _occasional(14, "order", "b_{p,j+1} ≤ b_{p,j}", "Parallel lightpaths are taken in order; b(p) is their sum.")
PINNED_COUNT = _occasional(15, "pinned", "Σ_{j} b_{p,j} ≥ P_{p}", "A pair has a lightpath for each of its pins.")
PIN = _occasional(16, "pin", "Σ_{o keeps the pin, k} x_{p,o,k} = 1", "One lightpath keeps each pin.")
PINNED_WAVELENGTH = _occasional(
    17, "pinned", "Σ_{k not pinned} (x_{p,o,k} + y_{p,o,k}) ≤ 0", "A pinned path takes no other wavelength."
)
LOAD_FLOOR = _occasional(
    18,
    "min_load",
    "Σ_{s} f_{p,s} ≥ j · ε · (σ + S · b_{p,j} − S)",
    "Where a pair has j lightpaths, they carry j times the least load.",
)
LOAD_FLOOR_FITS = _occasional(
    19, "min_load_fits", "ε · σ + (ε · S − 1) · b_{p} ≤ ε · S", "The least load itself fits on a lightpath."
)
CHAINS = _occasional(
    20,
    "deliver",
    "Σ_{j} f_{s,d,j} = t_{s,d} · σ",
    "With a least load, each demand is split over listed chains j of lightpaths, so that no flow runs in circles.",
)
REACHED = _occasional(21, "reached", "S · ρ ≥ σ", "While any traffic is carried, a token flow is too.")
TOKEN = _occasional(
    22,
    "conserve_g",
    "Σ_{p to u} g_{p,s} − Σ_{p from u} g_{p,s} = n_{s,u} · ρ",
    "Each demand gets an equal share n of the token flow, even one too faint for a solver to see.",
)
TOKEN_LOAD = _occasional(23, "reach", "Σ_{s} g_{p,s} ≤ b_{p}", "The token flow takes only lightpaths that exist.")
WORKING_OR_SPARE = _occasional(
    24,
    "channel",
    "Σ_{o over e} x_{p,o,k} + α_{e,k} ≤ 1",
    "A channel carries one primary or is spare. For the fewest channels, this and C25 take the place of C3.",
)
LIT_IF_SPARE = _occasional(
    25,
    "spare",
    "Σ_{o over e, lit by l} y_{p,o,k} ≤ α_{e,k}",
    "A failure lights at most one backup on a channel, and only on a spare one.",
)

COMPACT = Formulation(
    "compact",
    "milp",
    "For least congestion, maximise the throughput σ = 1 / congestion. For the fewest lightpaths, hold σ at the "
    "maximum load and minimise Σ b. For the fewest channels, minimise the primaries' channels plus Σ α.",
    "A route pair is a primary and a backup route. t is a demand, as a share of capacity, and S is the most that σ can "
    "be.",
    "With N nodes, R routes and K wavelengths there are about 2 N² R(R − 1) K binaries. The rows grow only with K "
    "times the square of the number of links, and the flows with N³.",
    (
        Symbol("b", "p", True, "the pair has a lightpath"),
        Symbol("x", "p,o,k", True, "it takes this route pair, with its primary on this wavelength"),
        Symbol("y", "p,o,k", True, "it takes this route pair, with its backup on this wavelength"),
        Symbol("α", "e,k", True, "this channel is spare"),
        Symbol("f", "p,s", False, "σ times the traffic of this source on the lightpath"),
        Symbol("σ", "", False, "the throughput: the factor by which all traffic can grow"),
        Symbol("v", "p,o,e,k", False, "on a bridge, its backup takes this channel"),
        Symbol("g", "p,s", False, "the token flow of this source on the lightpath"),
        Symbol("ρ", "", False, "the size of the token flow"),
    ),
    {
        "Each lightpath has a primary and a backup": (PRIMARY, WHOLE),
        "The channels and transceivers suffice, also in a failure": (CHANNEL, TRANSCEIVERS),
        "The lightpaths carry the traffic": (DELIVER, LOAD),
        "Implied limits, which speed up the solver": (DIRECT, AT_NODE, ACROSS, ENOUGH, BEYOND),
        "Links with no way round them": (RIDE, ONCE),
        "Parallel lightpaths": (ORDER,),
        "Lightpaths that were drawn or kept by hand (pins)": (PINNED_COUNT, PIN, PINNED_WAVELENGTH),
        "No lightpath is below the least load": (LOAD_FLOOR, LOAD_FLOOR_FITS, CHAINS),
        "Very small demands are carried too": (REACHED, TOKEN, TOKEN_LOAD),
        "Counting the spare channels": (WORKING_OR_SPARE, LIT_IF_SPARE),
    },
)
FORMULATIONS = {formulation.name: formulation for formulation in (TEXTBOOK, COMPACT)}


def textbook_row(violation: Violation, lightpaths: Mapping[int, Lightpath | Pin]) -> Family | None:
    """The row that a violation breaks, given the lightpaths or pins by the ids that it uses.

    None where the textbook has no row for it: a malformed path, the reach, pins and forbidden pairs.
    """
    rule = violation.rule
    concerned = [lightpaths[i] for i in violation.lightpaths if i in lightpaths]
    starts = any(each.source == violation.node for each in concerned)
    if rule == 2:
        return APART if all(each.backup for each in concerned) else CHOICES[1]
    if rule == 4:
        return SHARING if violation.failure else ALONE_DEDICATED
    if rule == 11 and violation.links:  # a change of wavelength, where the other case is a router
        primaries = (each.primary for each in concerned if each.primary and each.primary.wavelengths)
        return CHOICES[2] if any(path.links == violation.links for path in primaries) else CHOICES[3]
    side = 1 if starts else 0  # the receivers' rows come before the transmitters'
    rows = {
        1: CHOICES[0],
        3: ALONE,
        5: AT_REST[side],
        6: IN_FAILURE[side],
        7: CONSERVE,
        8: LEAST_LOAD,
        9: DEGREE,
        11: AT_REST[side],
    }
    return rows.get(rule or 0)
