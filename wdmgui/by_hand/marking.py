"""Marking a class's files against one exercise."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from wdmgui.by_hand.assessment import INVALID, Assessment
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network

UNREADABLE = "unreadable"


class Mark(NamedTuple):
    """One answer's row. The names are the CSV's columns."""

    file: str
    verdict: str
    """"passed", "valid", "invalid" or "unreadable"."""
    value: float | None
    """The objective that a valid answer reaches."""
    reason: str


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
    design = assessment.design
    return Mark(name, assessment.verdict, design.value if design else None, assessment.hint)


def listing(marks: Iterable[Mark]) -> list[list[object]]:
    """A header and a row for each mark, for `write_csv`."""
    rows: list[list[object]] = [[m.file, m.verdict, m.value and float(f"{m.value:.6g}"), m.reason] for m in marks]
    return [list(Mark._fields), *rows]
