"""Copies of unsaved work on disk. Each has a lock, so a recovery file whose lock is free was left by a crash."""

import contextlib
import json
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from wdmgui.design.model import Project
from wdmgui.formats import wdm
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.gui.shell.files.origin import Origin, stamp_of
from wdmgui.network.checks import InputError


class RecoveryFile:
    """An ordinary .wdm file, with a note beside it of its title and origin."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale when its process has gone, never through age

    def claim(self) -> bool:
        """Take the lock, unless a window that is still running has it."""
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt takes a lock that is empty or garbled, as after a power cut, to be held for ever. It can be removed all
        # the same, while the system keeps that of a running window from being removed.
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, title: str, origin: Origin) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.path.parent}: cannot be made: {error.strerror}") from None
        self.claim()  # if this fails, so do the writes, and they say why
        note = {"title": title, "kind": origin.kind, "path": origin.path and str(origin.path), "stamp": origin.stamp}
        write_atomically(self._note, json.dumps(note).encode())
        write_atomically(self.path, wdm.dumps(*project).encode())

    def about(self) -> tuple[str, Origin]:
        """Its title and origin. The work is still worth having when the note is lost."""
        try:
            note = json.loads(self._note.read_bytes())
            return str(note["title"]), Origin(note["kind"], note["path"] and Path(note["path"]), note["stamp"])
        except (OSError, ValueError, KeyError, TypeError):
            return "Untitled", Origin()

    def written(self) -> datetime:
        return datetime.fromtimestamp((stamp_of(self.path) or 0) / 1e9)

    def discard(self) -> None:
        for file in (self.path, self._note):
            with contextlib.suppress(OSError):
                file.unlink()
        self.release()


def abandoned(folder: Path) -> Iterator[RecoveryFile]:
    """The recovery files of windows that are no longer running, newest first. Each comes claimed."""
    for path in sorted(folder.glob("*.wdm"), key=lambda path: stamp_of(path) or 0, reverse=True):
        recovery_file = RecoveryFile(path)
        if recovery_file.claim():
            yield recovery_file
