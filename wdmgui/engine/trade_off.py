"""Congestion against the number of lightpaths: the fewest lightpaths for each of a range of maximum loads."""

import math
from collections.abc import Callable, Iterable, Sequence

from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.engine.sweep import Answer, SweepProgress, solve_each
from wdmgui.network.model import Network
from wdmgui.network.settings import Settings

_LOADS = 7
TradeOffPoint = tuple[Settings, Design]
"""A design, and the settings that it answers."""


def trade_off(
    network: Network,
    options: Options,
    report: Callable[[SweepProgress[TradeOffPoint]], None],
    should_stop: Callable[[], bool],
) -> list[TradeOffPoint]:
    """Blocks while worker processes solve: first for least congestion, then for maximum loads from there up."""
    answers = solve_each([network.with_settings(objective="congestion")], options, None, should_stop)
    if not answers:
        return []
    _, least = answers[0]
    if isinstance(least, NoDesignError):
        raise least
    loads = maximum_loads(least.congestion, network.settings.max_load)

    def show(more: Sequence[Answer]) -> None:
        report(SweepProgress(frontier([*answers, *more]), 1 + len(more), 1 + len(loads)))

    show([])
    questions = [network.with_settings(objective="lightpaths", max_load=load) for load in loads]
    return frontier([*answers, *solve_each(questions, options, show, should_stop)])


def maximum_loads(congestion: float, max_load: float) -> list[float]:
    """Round numbers in even ratios, from the least congestion to a full lightpath, and at least to its double."""
    if not congestion:
        return []
    top = max(1.0, max_load)
    if top < 1.2 * congestion:
        top = 2 * congestion
    loads = (congestion * (top / congestion) ** (step / (_LOADS - 1)) for step in range(_LOADS))
    return sorted({_rounded_up(load) for load in loads}, reverse=True)


def frontier(answers: Iterable[Answer]) -> list[TradeOffPoint]:
    """The designs that no other beats in both lightpaths and congestion, fewest lightpaths first."""
    found = [(question.settings, design) for question, design in answers if isinstance(design, Design)]
    points: list[TradeOffPoint] = []
    for settings, design in sorted(found, key=lambda point: (len(point[1].lightpaths), point[1].congestion)):
        if not points or design.congestion < points[-1][1].congestion * (1 - OPTIMAL_GAP):
            points.append((settings, design))
    return points


def _rounded_up(load: float) -> float:
    step = 10.0 ** (math.floor(math.log10(load)) - 1)
    return float(f"{math.ceil(load / step - 1e-9) * step:.2g}")
