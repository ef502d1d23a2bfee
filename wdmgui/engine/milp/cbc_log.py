"""Reading CBC's log for where its search stands. The outcome that counts is read in `solvers`."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from wdmgui.engine.milp.program import Program
from wdmgui.engine.milp.records import Standing
from wdmgui.network.phrases import quantity

_NUMBER = r"(-?\d[\d.]*(?:e[-+]?\d+)?)"
_RELAXATION = re.compile(rf"^Continuous objective value is {_NUMBER}")
_BEST = re.compile(
    rf"(?:Integer solution of|Solution found of|Relaxing continuous gives|gives a solution of|best objective"
    rf"|improved solution from \S+ to|provided solution with cost) {_NUMBER}|on tree, {_NUMBER} best solution"
)
_BOUND = re.compile(rf"(?:best possible|At root node, .* to|Search completed - best objective) {_NUMBER}")
_RESULT = re.compile(rf"^Objective value: +{_NUMBER}")
_NODES = re.compile(
    r"^Cbc0010I After (\d+) nodes|iterations and (\d+) nodes|^(?:Enumerated nodes:|Cbc0015I Node) +(\d+)"
)
_NO_SOLUTION = 1e49


def main_search(lines: Iterable[str]) -> Iterator[str]:
    """A log of level 3 less its detail, and less its heuristics' own searches, whose bounds are not the model's."""
    depth = 0
    for line in lines:
        if line.startswith("Cbc0028I"):
            depth += 1
        elif line.startswith("Cbc0029I"):
            depth -= 1
        elif line.startswith("Result - "):
            depth = 0
            yield line
        elif not depth and not line.startswith(("Cbc0046I", "Node ")):
            yield line


def after_line(standing: Standing, line: str, model: Program) -> Standing:
    """Where CBC stands once it has written `line`, in the user's terms."""
    relaxation = _value(_RELAXATION, line, model)
    if relaxation is not None:
        standing = replace(standing, relaxation=relaxation, bound=relaxation)
    best = _value(_BEST, line, model)
    if best is not None:
        standing = replace(standing, best=min(best, standing.best or math.inf))
    bound = _value(_BOUND, line, model)
    if bound is not None:
        standing = replace(standing, bound=min(bound, standing.best or math.inf))
    nodes = int(_number(_NODES, line) or 0)
    return replace(standing, nodes=max(standing.nodes, nodes))


def explained(line: str, model: Program) -> str:
    """Where CBC's objective is not the congestion itself, a line that states it is followed by what it means."""
    if not model.scaling_note:
        return line
    meanings = []
    for name, pattern in (("relaxation", _RELAXATION), ("best", _BEST), ("bound", _BOUND), ("result", _RESULT)):
        value = _value(pattern, line, model)
        if value is not None:
            meanings.append(f"{name} {quantity(value)}")
    if not meanings:
        return line
    return f"{line}\n    ↳ as congestion: {', '.join(meanings)}"


def _number(pattern: re.Pattern[str], line: str) -> float | None:
    found = pattern.search(line)
    return float(found[found.lastindex or 0]) if found else None


def _value(pattern: re.Pattern[str], line: str, model: Program) -> float | None:
    objective = _number(pattern, line)
    if objective is None or abs(objective) > _NO_SOLUTION:
        return None
    value = model.value_of(objective)
    return value if math.isfinite(value) else None
