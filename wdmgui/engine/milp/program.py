"""An integer program whose rows and variables have names that a reader can follow."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pulp

from wdmgui.engine.instance import Instance
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.records import MAX_ROWS, Size
from wdmgui.network.checks import InputError

Variable = Any
Terms = Iterable[tuple[Variable, float]]
_SENSES = {"≤": pulp.LpConstraintLE, "≥": pulp.LpConstraintGE, "=": pulp.LpConstraintEQ}


class At(NamedTuple):
    """The indexes of a row or a variable, in the engine's terms."""

    pair: int | None = None
    route: int | None = None
    """One of the pair's routes; in the compact model, one of its route pairs."""
    fibre: int | None = None
    k: int | None = None
    failure: int | None = None
    node: int | None = None
    end: int | None = None
    demand: int | None = None
    source: int | None = None
    place: int | None = None
    """Which of a pair's parallel lightpaths, or of a path's segments, if not the first."""
    pin: int | None = None
    inside: tuple[int, ...] | None = None
    """A set of nodes."""
    chain: tuple[int, ...] | None = None
    """The pairs of a chain of lightpaths."""


NOWHERE = At()


def refuse_if_huge(model: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"the {model} model of this network would have about {rows:,} rows, and the limit is {MAX_ROWS:,}; "
            "the method auto has no such limit"
        )


def plus(variables: Iterable[Variable], coefficient: float = 1.0) -> list[tuple[Variable, float]]:
    return [(variable, coefficient) for variable in variables]


def minus(variables: Iterable[Variable]) -> list[tuple[Variable, float]]:
    return plus(variables, -1.0)


def is_set(variable: Variable) -> bool:
    return bool((variable.varValue or 0) > 0.5)


class Names:
    """Labels made of letters and digits only, since users' text must not reach a solver's file as syntax."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.nodes = _labels(instance.names, "n")
        ends = [f"{self.nodes[u]}to{self.nodes[v]}" for u, v in zip(instance.tail, instance.head, strict=True)]
        repeated = Counter(ends)
        self.fibres = [name if repeated[name] == 1 else f"{name}.{e // 2 + 1}" for e, name in enumerate(ends)]
        self.failures = [f"cut{f + 1}" for f in range(len(instance.failures))]

    def pair(self, pair: int) -> str:
        u, v = divmod(pair, self._instance.n)
        return f"{self.nodes[u]}_{self.nodes[v]}"

    def end(self, end: int) -> str:
        n = self._instance.n
        if end < n:
            return f"from_{self.nodes[end]}"
        return f"to_{self.nodes[end - n]}"

    def route(self, fibres: Sequence[int]) -> str:
        return " ".join(self.fibres[fibre] for fibre in fibres) or "none"

    def legend(self) -> list[str]:
        renamed = zip(self.nodes, self._instance.names, strict=True)
        failures = zip(self.failures, self._instance.failures, strict=True)
        return [f"{label}: node {json.dumps(name[:40])}" for label, name in renamed if label != name] + [
            f"{label}: failure of {failure.kind} {json.dumps(failure.name[:60])}" for label, failure in failures
        ]


def _labels(names: Sequence[str], prefix: str) -> list[str]:
    labels = [re.sub("[^A-Za-z0-9]", "", name)[:8] for name in names]
    if all(labels) and len(set(labels)) == len(labels):
        return labels
    return [f"{prefix}{i + 1}" for i in range(len(names))]


class Program:
    """An integer program to minimise, with a legend of its names.

    A variable's `letter`, and the indexes `at` of a variable or a row, are for `unbuilt`, which lists the program.
    """

    def __init__(self, title: str, instance: Instance) -> None:
        self.problem = pulp.LpProblem(title, pulp.LpMinimize)
        self.instance = instance
        self.names = Names(instance)
        self.legend = self.names.legend()
        """Lines of plain ASCII that explain the names."""
        self.rows: list[Any] = []
        self.ks: Sequence[int] = range(instance.wavelengths)
        """The wavelengths whose rows are made."""

    def binary(self, name: str, letter: str = "", at: At = NOWHERE) -> Variable:
        return self.problem.add_variable(name, cat=pulp.LpBinary)

    def integer(self, name: str, most: int) -> Variable:
        return self.problem.add_variable(name, 0, most, pulp.LpInteger)

    def continuous(self, name: str, letter: str = "", at: At = NOWHERE, most: float | None = None) -> Variable:
        return self.problem.add_variable(name, 0, most)

    def row(self, family: Family, label: str, at: At, terms: Terms, limit: float) -> None:
        """One of a family's rows. `at_most` and `equal` make those of the models that are never shown."""
        self._row(f"{family.name}_{label}", terms, _SENSES[family.relation], limit)

    def at_most(self, name: str, terms: Terms, limit: float) -> None:
        self._row(name, terms, pulp.LpConstraintLE, limit)

    def equal(self, name: str, terms: Terms, value: float) -> None:
        self._row(name, terms, pulp.LpConstraintEQ, value)

    def minimise(self, terms: Terms) -> None:
        self.problem.setObjective(_expression(terms))

    def value_of(self, objective: float) -> float:
        """What a value of the solver's objective means to the user: a congestion, or a count."""
        return objective

    @property
    def scaling_note(self) -> str:
        """How to read the objective in the solver's log. Empty where it is the user's own figure."""
        return ""

    @property
    def size(self) -> Size:
        binary = [variable.cat == pulp.LpInteger for variable in self.problem.variables()]
        return Size(binary.count(True), binary.count(False), len(self.rows))

    def _row(self, name: str, terms: Terms, sense: int, limit: float) -> None:
        expression = _expression(terms)
        if len(expression) or (limit and sense != pulp.LpConstraintLE):
            self.rows.append(pulp.LpConstraint(expression, sense, name, limit))
            self.problem.addConstraint(self.rows[-1])


def _expression(terms: Terms) -> Any:
    expression = pulp.LpAffineExpression()
    for variable, coefficient in terms:
        expression.addterm(variable, coefficient)
    return expression
