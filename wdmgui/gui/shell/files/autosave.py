"""Keeping a recovery file of unsaved work, and offering it back after a crash."""

import secrets
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from wdmgui.formats.opening import open_file
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files import recovery
from wdmgui.gui.shell.files.open_save import Files
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.widgets.plain import message_box, run_dialog, show_message
from wdmgui.network.checks import InputError

_DELAY_MS, _LONGEST_DELAY_MS = 1000, 20_000
_ENTRIES_PER_MS = 10
"""A large recovery file takes time from the window to write, so it is written less often."""


class Autosave(QObject):
    """Keeps a recovery file exactly while there is unsaved work, a second or so behind it."""

    def __init__(self, window: QWidget, files: Files, notice_bar: NoticeBar) -> None:
        super().__init__(window)
        self._window = window
        self._files = files
        self._document = files.document
        self._notice_bar = notice_bar
        self._folder = preferences.recovery_folder()
        self.recovery_file = recovery.RecoveryFile(self._folder / f"{secrets.token_hex(6)}.wdm")
        self._job: Job | None = None
        self._failing = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write_in_background)
        self._document.status_changed.connect(self._schedule)

    def write_now(self) -> None:
        self._settle()
        if self._files.unsaved:
            try:
                self._writing()()
            except InputError as error:
                self._warn(error)
            else:
                self._withdraw_warning()

    def discard(self) -> None:
        self._settle()
        self.recovery_file.discard()

    def shut_down(self, keep_work: bool) -> None:
        self._document.status_changed.disconnect(self._schedule)
        if keep_work:
            self.write_now()
            self.recovery_file.release()
        else:
            self.discard()

    def offer_recovery(self) -> bool:
        """Ask about each abandoned recovery file in turn, until one is recovered. Returns whether one was."""
        self._notice_bar.dismiss("recovery")
        recovered = False
        for recovery_file in recovery.abandoned(self._folder):
            answer = self._ask(recovery_file)
            if answer == QMessageBox.ButtonRole.DestructiveRole:
                recovery_file.discard()
                continue
            recovered = answer == QMessageBox.ButtonRole.AcceptRole and self._recover(recovery_file)
            if not recovered:
                recovery_file.release()
            break
        if waiting := next(recovery.abandoned(self._folder), None):
            waiting.release()
            text = f"Unsaved work on “{waiting.about()[0]}” is waiting from an earlier start."
            self._notice_bar.post("recovery", text, "warning", {"Recover…": self.offer_recovery})
        return recovered

    def _ask(self, recovery_file: recovery.RecoveryFile) -> QMessageBox.ButtonRole:
        when = f"{recovery_file.written():%H:%M} on {recovery_file.written():%Y-%m-%d}"
        text = f"wdmgui ended without saving “{recovery_file.about()[0]}”. Recover it as it was at {when}?"
        box = message_box(self._window, "Recover unsaved work", text)
        box.setIcon(QMessageBox.Icon.Question)
        box.setDefaultButton(box.addButton("&Recover", QMessageBox.ButtonRole.AcceptRole))
        box.addButton("&Discard", QMessageBox.ButtonRole.DestructiveRole)
        box.setEscapeButton(box.addButton("&Later", QMessageBox.ButtonRole.RejectRole))
        run_dialog(box)
        return box.buttonRole(box.clickedButton())

    def _recover(self, recovery_file: recovery.RecoveryFile) -> bool:
        try:
            opened = open_file(recovery_file.path)
        except InputError as error:
            show_message(self._window, "Cannot recover", str(error))
            return False
        if not self._files.may_replace():
            return False
        _, origin = recovery_file.about()
        self._files.show(opened.project, origin, unsaved=True)
        self.discard()
        self.recovery_file = recovery_file  # taken over as it is, so that the work is on disk at every moment
        return True

    def _schedule(self) -> None:
        if not self._files.unsaved:
            self.discard()
        elif not self._timer.isActive():  # not restarted, or steady work would never be written
            network, design = self._document.project
            entries = len(network.traffic) + (len(design.flows) if design else 0)
            self._timer.start(min(_DELAY_MS + entries // _ENTRIES_PER_MS, _LONGEST_DELAY_MS))

    def _writing(self) -> Callable[[], None]:
        return partial(self.recovery_file.write, self._document.project, self._files.title, self._files.origin)

    def _write_in_background(self) -> None:
        if self._job and self._job.is_alive():
            self._timer.start()
            return
        write = self._writing()
        self._job = self._document.jobs.start(lambda *_: write(), lambda _: self._withdraw_warning(), self._warn)

    def _settle(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.join()

    def _warn(self, error: Exception) -> None:
        """Once for each spell of failures, so that a warning that was dismissed does not come back at every edit."""
        if not self._failing:
            self._failing = True
            self._notice_bar.post("autosave", f"Autosave is not working, so save often. {error}", "warning")

    def _withdraw_warning(self) -> None:
        self._failing = False
        self._notice_bar.dismiss("autosave")
