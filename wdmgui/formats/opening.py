"""Opening a file of any format that holds a network."""

import os
from dataclasses import dataclass
from pathlib import Path

from wdmgui.design.model import Project
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.formats.assembly import assemble
from wdmgui.formats.content import read_content
from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.tables.link_list import read_link_list
from wdmgui.network.checks import located

PATTERNS = ("*.wdm", "*.gml", "*.graphml", "*.xml", "*.n2p", "*.json", "*.csv", "*.tsv", "*.txt", "*.xlsx")
"""For a file dialog. A file's format is told by its content, whatever its ending."""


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
    notes: list[str] = []
    with located(os.fspath(path)):
        kind, value = read_content(limits.read_bytes(path), NodeNames(), notes)
        if not isinstance(value, Project):
            draft = read_link_list(value) if isinstance(value, list) else value
            draft.name = draft.name or Path(path).stem
            network = assemble(draft)
            return Opened(Project(network), kind, (*notes, *draft.notes))
    try:
        if value.design:
            verify(value.network, value.design)
    except InvalidDesignError as error:
        return Opened(Project(value.network), kind, tuple(notes), rejected_design=error)
    return Opened(value, kind, tuple(notes))


def load(path: str | os.PathLike[str]) -> Project:
    """Read a .wdm file, or import any other format that the window opens.

    Raises InputError for a file that cannot be read, and InvalidDesignError for a saved design that breaks a rule.
    """
    opened = open_file(path)
    if opened.rejected_design:
        raise opened.rejected_design
    return opened.project
