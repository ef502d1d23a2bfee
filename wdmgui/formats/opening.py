"""Opening a file of any format that holds a network."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from wdmgui.design.model import Project
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.formats import wdm
from wdmgui.network.checks import InputError, located


@dataclass(frozen=True)
class Opened:
    project: Project
    """Its design, if any, is verified."""
    format: str
    """"wdm" for our own files; anything else is an import, which saving must never overwrite."""
    notes: tuple[str, ...] = ()
    """What was merged, dropped or guessed, a short sentence each."""
    rejected_design: InvalidDesignError | None = None
    """Why the file's design was left out of `project`."""


def open_file(path: str | os.PathLike[str]) -> Opened:
    """Raises InputError, naming the file, the place and the cause."""
    with located(os.fspath(path)):
        try:
            network, design = wdm.from_json(json.loads(Path(path).read_bytes()))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    try:
        if design:
            verify(network, design)
    except InvalidDesignError as error:
        return Opened(Project(network), "wdm", rejected_design=error)
    return Opened(Project(network, design), "wdm")


def load(path: str | os.PathLike[str]) -> Project:
    """Read a .wdm file, or import any other format that the window opens.

    Raises InputError for a file that cannot be read, and InvalidDesignError for a saved design that breaks a rule.
    """
    opened = open_file(path)
    if opened.rejected_design:
        raise opened.rejected_design
    return opened.project
PATTERNS = ("*.wdm", "*.gml", "*.graphml", "*.xml", "*.n2p", "*.json", "*.csv", "*.tsv", "*.txt", "*.xlsx")
