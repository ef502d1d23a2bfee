"""Importing traffic, and exporting pictures, tables, models and reports."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtGui import QAction, QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from wdmgui.design.model import Project
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.formats.exports.catalogue import EXPORTS, FILE_KINDS, PICTURE_ENDINGS, Export, Painter, Request, named_after
from wdmgui.formats.tables.reading import TableReading
from wdmgui.formats.traffic_file import ImportedTraffic, parse_traffic, read_traffic, with_traffic
from wdmgui.gui.model.inside_node import node_to_open
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.loads import LoadsPanel
from wdmgui.gui.scenes.pictures import PAINTER
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files.export_dialog import ExportDialog
from wdmgui.gui.shell.files.table_preview import Attempt, attempt, confirmed
from wdmgui.gui.widgets.actions import action, finish_typing
from wdmgui.gui.widgets.dialogs import chosen_file
from wdmgui.gui.widgets.plain import run_dialog, show_message
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, quantity

_TRAFFIC_FILES = "Traffic (*.csv *.tsv *.txt *.dat *.xlsx *.xls *.json *.xml *.n2p *.wdm);;All files (*)"
_FOLDER_KEY = "files/exchange"

Picture = Callable[[str], bytes]
"""Draws a widget, in the format with this file ending."""


def _on_screen(what: str, name: str, picture: Picture, needs_design: bool = False) -> Export:
    """An export of something in the window, just as it is shown."""

    def draw(request: Request, _painter: Painter) -> dict[str, bytes]:
        return {name: picture(request.ending)}

    return Export(what, "", name, PICTURE_ENDINGS, lambda request: request.pictures[name], draw, needs_design)


class ImportExport(QObject):
    """The import and export commands. `pictures` draw the view, the bare map, the channel grid and the loads."""

    noted = Signal(str)
    exported = Signal(Path)

    def __init__(self, window: QWidget, state: ViewState, pictures: Sequence[Picture]) -> None:
        super().__init__(window)
        self._window = window
        self._document = state.document
        self._state = state
        self._importing: Job | None = None
        self.charts: Callable[[str], Mapping[str, bytes]] = lambda ending: {}
        """Draws the sweeps that were made, for the report."""
        view, bare_map, channels, chart = pictures
        self._view = _on_screen("view on screen", "view", view)
        self._bare_map = _on_screen("map on screen, without banner and key", "map", bare_map)
        self._channels = _on_screen("channel grid", "channels", channels, needs_design=True)
        self._chart = _on_screen("chart of loads", "loads", chart, needs_design=True)
        self.traffic_actions: list[QAction | None] = [
            action(self, "&Import Traffic…", self.choose_traffic, ["Ctrl+I"]),
            action(self, "Import Traffic from the Clip&board", self.import_clipboard),
        ]
        export_tip = "Write a picture, a report, a table, a topology or a model"
        copy_tip = "Copy the view, or the chart that you are working in, to the clipboard"
        self.export_actions: list[QAction | None] = [
            action(self, "&Export…", self.choose_export, ["Ctrl+Shift+E"], tip=export_tip),
            action(self, "&Copy Picture", self.copy_picture, tip=copy_tip),
        ]
        state.document.replaced.connect(self._cancel_import)

    def choose_traffic(self) -> None:
        dialog = QFileDialog(self._window, "Import traffic", str(self._folder()), _TRAFFIC_FILES)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        if path := self._chosen(dialog):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        """Replace the traffic, as one undo step, once the file has been read in the background."""
        self._import(partial(read_traffic, path), path.name)

    def import_clipboard(self) -> None:
        text = QApplication.clipboard().text()
        mark = QLocale().decimalPoint()
        self._import(partial(parse_traffic, text, decimal_mark=mark), "the clipboard")

    def _import(self, read: Callable[[Network, TableReading], ImportedTraffic], source: str) -> None:
        finish_typing()
        before = self._document.network
        read_here = partial(read, before)

        def confirm(first: Attempt) -> None:
            if self._document.network is not before:  # edited meanwhile: the names may match differently now
                self._import(read, source)
            elif accepted := confirmed(self._window, self._document.jobs, source, read_here, first, traffic=True):
                start(partial(fit, accepted.outcome), done)
            else:
                self.noted.emit("Traffic not imported. Nothing was changed.")

        def fit(imported: ImportedTraffic) -> tuple[Network, list[str]]:
            notes: list[str] = []
            return with_traffic(before, imported, notes, keep_capacity=True), notes

        def done(result: tuple[Network, list[str]]) -> None:
            if self._document.network is not before:
                self._import(read, source)
                return
            network, notes = result
            self._document.edit("Import traffic", network)
            total = f"{quantity(network.traffic.total)} {network.unit}".strip()
            what = f"Imported {counted(len(network.traffic), 'demand')} from {source}, {total} in all."
            self.noted.emit(" ".join([what, *notes]))

        def start(work: Callable[[], object], then: Callable[[Any], None]) -> None:
            self._importing = self._start(work, then, "Traffic not imported", "Nothing was changed.")

        self._cancel_import()
        start(partial(attempt, read_here), confirm)
        self.noted.emit(f"Reading {source}…")

    def _cancel_import(self) -> None:
        if self._importing:
            self._importing.cancel()

    def choose_export(self) -> None:
        finish_typing()
        exports = (self._view, self._bare_map, self._chart, self._channels, *EXPORTS)
        unavailable = {}
        if self._document.design is None:
            unavailable = {export: "Solve the network first" for export in exports if export.needs_design}
        front = self._in_front()
        dialog = ExportDialog(self._window, exports, unavailable, self._view if front in unavailable else front)
        if run_dialog(dialog):
            self.export(dialog.chosen)

    def copy_picture(self) -> None:
        export = self._in_front()
        if write := self._prepared(export, "png"):
            QApplication.clipboard().setImage(QImage.fromData(write()))
            self.noted.emit(f"Copied the {export.what} to the clipboard, as a picture.")

    def _in_front(self) -> Export:
        """The chart that shows in the part of the window that has the focus, or else the view."""
        part: QWidget | None = self._window.focusWidget()
        while part is not None and part.parentWidget() is not self._window:
            part = part.parentWidget()
        for kind, export in ((ChannelsPanel, self._channels), (LoadsPanel, self._chart)):
            if part is not None and any(panel.isVisible() for panel in part.findChildren(kind)):
                return export
        return self._view

    def _prepared(self, export: Export, ending: str, path: Path | None = None) -> Callable[[], bytes] | None:
        """The work that makes the file's content, or None after saying why there is none."""
        document = self._document
        runs = [Project(run.network, run.design) for run in sorted(document.runs, key=lambda run: run.number)]
        project = document.project
        if export.name == "report":
            project = named_after(project, document.path or path)
        request = Request(
            project, ending, runs=runs if len(runs) > 1 else (), charts=self.charts, node=node_to_open(self._state)
        )
        try:
            return export.prepare(request, lambda: PAINTER)
        except InputError as error:
            show_message(self._window, "Nothing to export", str(error))
            return None

    def export(self, export: Export) -> None:
        """Ask where to, and write it in the background."""
        path = self._ask_where(self._state.view if export is self._view else export.name, export.endings)
        if path is None:
            return
        write = self._prepared(export, path.suffix[1:].lower(), path)
        if write is None:
            return
        done = partial(self.exported.emit, path)
        self._start(lambda: write_atomically(path, write()), lambda _: done(), "Not exported", "No file was changed.")
        self.noted.emit(f"Writing {path.name}…")

    def _ask_where(self, what: str, endings: Sequence[str]) -> Path | None:
        """A path with one of the endings: the one that was typed, else that of the chosen kind of file."""
        kinds = {f"{FILE_KINDS[ending]} (*.{ending})": ending for ending in endings}
        dialog = QFileDialog(self._window, "Export", str(self._folder()), ";;".join(kinds))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(endings[0])
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kinds.get(kind, endings[0])))
        name = self._document.path.stem if self._document.path else self._document.network.name
        name = "-".join(re.findall(r"\w+", name))[:60] or "network"
        dialog.selectFile(f"{name}-{what}.{endings[0]}")
        path = self._chosen(dialog)
        if path and path.suffix[1:].lower() not in endings:
            path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
            if os.path.exists(path):  # not the name that the dialog asked about
                show_message(self._window, "Not exported", f"“{path.name}” already exists. Choose it to replace it.")
                return None
        return path

    def _chosen(self, dialog: QFileDialog) -> Path | None:
        if path := chosen_file(dialog):
            preferences.stored().setValue(_FOLDER_KEY, str(path.parent))
        return path

    def _folder(self) -> Path:
        """Where the last import or export was, else beside the open file or a recent one."""
        last_folder = str(preferences.stored().value(_FOLDER_KEY) or "")
        if os.path.isdir(last_folder):
            return Path(last_folder)
        for file in (self._document.path, *preferences.recent_files()):
            if file and os.path.isdir(file.parent):
                return file.parent
        return Path.home()

    def _start(self, work: Callable[[], object], done: Callable[[Any], None], title: str, reassurance: str) -> Job:
        return self._document.jobs.start(lambda *_: work(), done, partial(self._failed, title, reassurance))

    def _failed(self, title: str, reassurance: str, error: Exception) -> None:
        self.noted.emit(f"{title}. {reassurance}")
        if not isinstance(error, InputError | NoDesignError):
            raise error
        show_message(self._window, title, f"{error}\n\n{reassurance}")
