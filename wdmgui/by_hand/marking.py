"""Marking a class's files against one exercise."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from wdmgui.by_hand.assessment import INVALID, Assessment
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted

UNREADABLE = "unreadable"
_MOST_FAULTS_LISTED = 50
"""A spreadsheet's cell holds 32,767 characters."""


class Mark(NamedTuple):
    """One answer's row. The names are the CSV's columns."""

    file: str
    verdict: str
    """One of the verdicts in `assessment`, or UNREADABLE."""
    value: float | None
    """The objective that a valid answer reaches."""
    reason: str
    """Every rule that is broken, and whatever else keeps the answer from passing."""
    met: str = ""
    """How many lines of the exercise's checklist are ticked, such as "3 of 4"."""


def mark(exercise: Network, file: str | os.PathLike[str]) -> Mark:
    """Judge an answer by its pins alone, on the exercise's own network. A bad file gets a mark too."""
    name = os.fspath(file)
    try:
        opened = open_file(file)
    except InputError as error:
        return Mark(name, UNREADABLE, None, str(error).removeprefix(f"{name}: "))
    if opened.format != "wdm":
        return Mark(name, UNREADABLE, None, f"this is {opened.format}, not a wdmgui file")
    try:
        assessment = Assessment(replace(exercise, pinned=opened.project.network.pinned))
    except InputError as error:
        return Mark(name, INVALID, None, f"The pins do not fit the exercise's network: {error}.")
    value = assessment.design.value if assessment.design else None
    ticked = [check for check in assessment.checklist if check.done]
    met = f"{len(ticked)} of {len(assessment.checklist)}"
    return Mark(name, assessment.verdict, value, _reason(assessment.faults), met)


def _reason(faults: list[str]) -> str:
    listed = faults[:_MOST_FAULTS_LISTED]
    if len(faults) > len(listed):
        listed.append(f"And {len(faults) - len(listed):,} more.")
    return " ".join(listed)


def listing(marks: Iterable[Mark]) -> list[list[object]]:
    """A header and a row for each mark, for `write_csv`."""
    rows: list[list[object]] = [list(Mark._fields)]
    for each in marks:
        value = None if each.value is None else float(f"{each.value:.6g}")
        rows.append(list(each._replace(value=value)))
    return rows


def tally(marks: Sequence[Mark]) -> str:
    """Such as "30 answers: 21 passed, 9 invalid"."""
    counts = Counter(each.verdict for each in marks)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
    return f"{counted(len(marks), 'answer')}: {verdicts}"
