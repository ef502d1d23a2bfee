"""New, Open and Save, and the questions that keep work from being lost."""

import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from wdmgui.design.model import Project
from wdmgui.formats import opening, wdm
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.model.solved import RUNS_ARE_NOT_SAVED
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files import samples
from wdmgui.gui.shell.files.origin import Origin, stamp_of
from wdmgui.gui.shell.files.table_preview import Attempt, Read, attempt, confirmed
from wdmgui.gui.widgets.actions import finish_typing
from wdmgui.gui.widgets.dialogs import chosen_file
from wdmgui.gui.widgets.plain import message_box, run_dialog, show_message
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network

Button = QMessageBox.StandardButton


class Files(QObject):
    """Opens and saves the document, and knows its origin."""

    opened = Signal(opening.Opened)
    """A file has been read and is now the document."""
    reading_changed = Signal(str)
    """The name of the file that is being read, or "" when none is."""
    saved = Signal(Path)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window = window
        self.document = document
        self.origin = Origin()
        self._reading: Job | None = None

    @property
    def title(self) -> str:
        if self.origin.path and self.origin.kind != "sample":
            return self.origin.path.name
        return " ".join(self.document.network.name.split()) or "Untitled"

    @property
    def unsaved(self) -> bool:
        """Merely solving a sample is not work to be asked about."""
        return self.document.edited if self.origin.kind == "sample" else self.document.modified

    @property
    def has_other_runs(self) -> bool:
        return len([run for run in self.document.runs if not run.from_edit]) > 1

    def show(self, project: Project, origin: Origin, *, unsaved: bool = False) -> None:
        """Replace the document, with no question."""
        self._stop_reading()
        self.origin = origin
        self.document.open(project, origin.save_path, unsaved=unsaved)

    def may_replace(self) -> bool:
        """Offer to save unsaved work. False means that it must stay open."""
        finish_typing()
        if not self.unsaved:
            return True
        what = "the changes to" if self.document.edited else "the new design of"
        question = f"Save {what} “{self.title}”?"
        if self.has_other_runs:
            question += f"\n\n{RUNS_ARE_NOT_SAVED}"
        answer = self._ask("Unsaved work", question, Button.Save | Button.Discard, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self, network: Network | None = None) -> bool:
        if not self.may_replace():
            return False
        self.show(Project(network or Network()), Origin())
        return True

    def choose_and_open(self) -> None:
        kinds = [f"Networks ({' '.join(opening.PATTERNS)})", "wdmgui files (*.wdm)", "All files (*)"]
        dialog = QFileDialog(self._window, "Open a network", str(self._folder()), ";;".join(kinds))
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        if path := chosen_file(dialog):
            self.open(path)

    def open(self, path: Path) -> None:
        """Read in the background. The question about unsaved work waits until the file has proved good."""
        path = Path(os.path.abspath(path))
        self._stop_reading()
        read = partial(opening.open_file, path)
        self._reading = self.document.jobs.start(
            lambda *_: (stamp_of(path), attempt(read)), partial(self._read, path, read), partial(self._failed, path)
        )
        self.reading_changed.emit(path.name)

    def save(self) -> bool:
        finish_typing()
        path = self.origin.save_path
        if path is None:
            return self.save_as()
        if stamp_of(path) not in (self.origin.stamp, None):
            text = f"“{path.name}” has been changed by another window or program. Save over those changes?"
            answer = self._ask("File changed", text, Button.Yes | Button.No, Button.No)
            if answer != Button.Yes:
                return answer == Button.No and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        finish_typing()
        dialog = QFileDialog(self._window, "Save as", str(self._suggestion().parent), "wdmgui files (*.wdm)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("wdm")
        dialog.selectFile(self._suggestion().name)
        path = chosen_file(dialog)
        if path and path.suffix.lower() != ".wdm":
            path = path.with_name(path.name + ".wdm")  # not the name that the dialog checked
            text = f"“{path.name}” already exists. Replace it?"
            if os.path.exists(path) and self._ask("Save as", text, Button.Yes, Button.Cancel) != Button.Yes:
                return False
        return path is not None and self._write(path)

    def _stop_reading(self) -> None:
        """A read cannot be interrupted, so its result is ignored."""
        if self._reading:
            self._reading.cancel()
            self._reading = None
            self.reading_changed.emit("")

    def _read(self, path: Path, read: Read, result: tuple[int | None, Attempt]) -> None:
        self._stop_reading()
        stamp, first = result
        accepted = confirmed(self._window, self.document.jobs, path.name, read, first, traffic=False)
        if accepted is None:
            return
        opened = accepted.outcome
        before = self.origin
        if not self.may_replace():
            return
        if self.origin != before and self.origin.path == path:
            return  # the question has just saved the document to this very file
        origin = Origin("file" if opened.format == "wdm" else "import", path, stamp)
        self.show(opened.project, replace(origin, kind="sample") if samples.is_sample(path) else origin)
        self._remember()
        self.opened.emit(opened)

    def _failed(self, path: Path, error: Exception) -> None:
        self._stop_reading()
        if not os.path.exists(path):
            preferences.set_recent_files([recent for recent in preferences.recent_files() if recent != path])
        if preferences.last_opened() == path:
            preferences.set_last_opened(samples.FIRST)
        if not isinstance(error, InputError):
            raise error
        show_message(self._window, "Cannot open", str(error))

    def _write(self, path: Path) -> bool:
        try:
            self._protect_originals(path)
            wdm.save(path, *self.document.project)
        except InputError as error:
            text = f"{error}\n\nYour work is still open, and no file was changed. Save it somewhere else?"
            return self._ask("Not saved", text, Button.Yes, Button.Yes) == Button.Yes and self.save_as()
        self.origin = Origin("file", path, stamp_of(path))
        self.document.mark_saved(path)
        self._remember()
        self.saved.emit(path)
        return True

    def _protect_originals(self, path: Path) -> None:
        if samples.is_sample(path):
            raise InputError(f"{path}: this folder holds the samples that come with wdmgui")
        if self.origin.kind == "import" and self.origin.path and path.resolve() == self.origin.path.resolve():
            raise InputError(f"{path}: this is the file that was imported")

    def _remember(self) -> None:
        if self.origin.path and self.origin.kind != "import":
            preferences.set_last_opened(self.origin.path)
        if self.origin.path and self.origin.kind != "sample":
            preferences.set_recent_files([self.origin.path, *preferences.recent_files()])

    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = [*(path.parent for path in preferences.recent_files()), Path(documents)]
        return next(filter(os.path.isdir, folders), Path.home())

    def _suggestion(self) -> Path:
        if self.origin.path and self.origin.kind != "sample":
            return self.origin.path.with_suffix(".wdm")
        name = re.sub(r'[<>:"/\\|?*]+', " ", self.title)[:60].strip(" .")  # what Windows forbids in a name
        return self._folder() / f"{name or 'Untitled'}.wdm"

    def _ask(self, title: str, text: str, buttons: Button, default: Button) -> Button:
        """Cancel is always one of the answers."""
        box = message_box(self._window, title, text)
        box.setStandardButtons(buttons | Button.Cancel)
        for button in box.buttons():  # Qt's plain style gives them no keys
            button.setText("&" + button.text().replace("&", ""))
        box.setDefaultButton(default)
        run_dialog(box)
        return box.standardButton(box.clickedButton())
