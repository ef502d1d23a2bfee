"""Reading CBC's log for where its search stands. The outcome that counts is read in `solvers`."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from wdmgui.engine.milp.records import Standing

_NUMBER = r"(-?\d[\d.]*(?:e[-+]?\d+)?)"
_RELAXATION = re.compile(rf"^Continuous objective value is {_NUMBER}")
_BEST = re.compile(
    rf"(?:Integer solution of|Solution found of|Relaxing continuous gives|gives a solution of|best objective"
    rf"|improved solution from \S+ to|provided solution with cost) {_NUMBER}|on tree, {_NUMBER} best solution"
)
_BOUND = re.compile(rf"(?:best possible|At root node, .* to|Search completed - best objective) {_NUMBER}")
_NODES = re.compile(
    r"^Cbc0010I After (\d+) nodes|iterations and (\d+) nodes|^(?:Enumerated nodes:|Cbc0015I Node) +(\d+)"
)
_NO_SOLUTION = 1e49


def main_search(lines: Iterable[str]) -> Iterator[str]:
    """A log of level 3 less its detail, and less its heuristics' own searches, whose bounds are not the model's."""
    depth = 0
    for line in lines:
        if line.startswith(("Cbc0028I", "Cbc0029I")):
            depth += 1 if line.startswith("Cbc0028I") else -1
        elif line.startswith("Result - "):
            depth = 0
            yield line
        elif not depth and not line.startswith(("Cbc0046I", "Node ")):
            yield line


def after_line(standing: Standing, line: str, meaning: Callable[[float], float]) -> Standing:
    """`meaning` turns CBC's objective into the design's: the congestion, or the number of lightpaths."""

    def stated(pattern: re.Pattern[str]) -> float | None:
        found = pattern.search(line)
        return float(found[found.lastindex or 0]) if found else None

    def value(pattern: re.Pattern[str]) -> float | None:
        objective = stated(pattern)
        meant = math.inf if objective is None or abs(objective) > _NO_SOLUTION else meaning(objective)
        return meant if math.isfinite(meant) else None

    if (relaxation := value(_RELAXATION)) is not None:
        standing = replace(standing, relaxation=relaxation, bound=relaxation)
    if (best := value(_BEST)) is not None:
        standing = replace(standing, best=min(best, standing.best or math.inf))
    if (bound := value(_BOUND)) is not None:
        standing = replace(standing, bound=min(bound, standing.best or math.inf))
    return replace(standing, nodes=max(standing.nodes, int(stated(_NODES) or 0)))
