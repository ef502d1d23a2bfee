"""Importing traffic, and exporting pictures, tables, models and reports."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtGui import QAction, QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.formats.exports import by_suffix
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.formats.exports.report import report_pictures, write_report
from wdmgui.formats.tables.reading import TableReading
from wdmgui.formats.traffic_file import ImportedTraffic, parse_traffic, read_traffic, with_traffic
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.pictures import render
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files.table_preview import Attempt, attempt, confirmed
from wdmgui.gui.theme import LIGHT
from wdmgui.gui.widgets.actions import action, finish_typing
from wdmgui.gui.widgets.dialogs import chosen_file
from wdmgui.gui.widgets.plain import show_message
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, quantity

_KINDS = {
    "png": "PNG picture",
    "svg": "SVG drawing",
    "pdf": "PDF document",
    "html": "Web page",
    "csv": "CSV table",
    "xlsx": "Excel workbook",
    "graphml": "GraphML",
    "lp": "LP model",
    "mps": "MPS model",
}
_PICTURES, _TABLES, _MODELS = ("png", "svg", "pdf"), ("csv", "xlsx"), ("lp", "mps")
_TRAFFIC_FILES = "Traffic (*.csv *.tsv *.txt *.dat *.xlsx *.xls *.json *.xml *.n2p *.wdm);;All files (*)"
_FOLDER_KEY = "files/exchange"

Work = Callable[[], bytes]
"""Makes a file's content in a thread, from values that were taken beforehand."""
Picture = Callable[[str], bytes]
"""Draws a widget, in the format with this file ending."""


class ImportExport(QObject):
    """The import and export commands. `pictures` draw the view, the channel grid and the chosen chart."""

    noted = Signal(str)
    exported = Signal(Path)

    def __init__(self, window: QWidget, state: ViewState, pictures: Sequence[Picture]) -> None:
        super().__init__(window)
        self._window, self._document, self._state = window, state.document, state
        self._importing: Job | None = None
        view, channels, chart = pictures
        self._need_design: list[QAction] = []
        self.traffic_actions: list[QAction | None] = [
            action(self, "&Import from a File…", self.choose_traffic, ["Ctrl+I"]),
            action(self, "Import from the Clip&board", self.import_clipboard),
        ]
        self.export_actions: list[QAction | None] = [
            action(self, "&View as a Picture…", partial(self._export_picture, view, ""), ["Ctrl+E"]),
            action(self, "C&hart as a Picture…", partial(self._export_picture, chart, "chart")),
            self._for_design("Channel &Grid as a Picture…", partial(self._export_picture, channels, "channels")),
            None,
            action(self, "&Copy the View", partial(self._copy, view, "view")),
            action(self, "Copy the Ch&art", partial(self._copy, chart, "chart")),
            self._for_design("Copy the Cha&nnel Grid", partial(self._copy, channels, "channel grid")),
            None,
            action(self, "&Report…", partial(self._export, "report", ("html",), self._report)),
            action(self, "All Tables as a &Workbook…", partial(self._export_table, None)),
            self._for_design("&Lightpaths…", partial(self._export_table, "lightpaths")),
            self._for_design("&Flows…", partial(self._export_table, "flows")),
            self._for_design("Fail&ures…", partial(self._export_table, "failures")),
            action(self, "&Traffic…", partial(self._export_table, "traffic")),
            None,
            action(self, "&Physical Topology as GraphML…", partial(self._export_topology, "physical")),
            self._for_design("L&ogical Topology as GraphML…", partial(self._export_topology, "logical")),
            action(self, "Compact &Model as LP or MPS…", partial(self._export_model, "compact")),
            action(self, "Te&xtbook Model as LP or MPS…", partial(self._export_model, "textbook")),
        ]
        state.document.design_changed.connect(self._enable)
        state.document.replaced.connect(self._cancel_import)
        self._enable()

    def choose_traffic(self) -> None:
        dialog = QFileDialog(self._window, "Import traffic", str(self._folder()), _TRAFFIC_FILES)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        if path := self._chosen(dialog):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        """Replace the traffic, as one undo step, once the file has been read in the background."""
        self._import(partial(read_traffic, path), path.name)

    def import_clipboard(self) -> None:
        text, mark = QApplication.clipboard().text(), QLocale().decimalPoint()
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

    def _for_design(self, text: str, run: Callable[[], None]) -> QAction:
        self._need_design.append(action(self, text, run))
        return self._need_design[-1]

    def _enable(self) -> None:
        for command in self._need_design:
            command.setEnabled(self._document.design is not None)
            command.setStatusTip("" if command.isEnabled() else "Solve the network first")

    def _export_picture(self, source: Picture, what: str) -> None:
        if self._picture(source, "svg") is not None:  # say that a chart is empty before asking where to put it
            self._export(what or self._state.view, _PICTURES, lambda ending: partial(bytes, source(ending)))

    def _copy(self, source: Picture, what: str) -> None:
        if png := self._picture(source, "png"):
            QApplication.clipboard().setImage(QImage.fromData(png))
            self.noted.emit(f"Copied the {what} to the clipboard, as a picture.")

    def _picture(self, source: Picture, ending: str) -> bytes | None:
        try:
            return source(ending)
        except InputError as error:
            show_message(self._window, "Nothing to export", str(error))
            return None

    def _report(self, _ending: str) -> Work:
        project = self._document.project
        constants = Comparison.of(self._state).schemes.constants
        return partial(write_report, project, report_pictures(project, render), LIGHT.wavelengths, constants)

    def _export_table(self, table: str | None) -> None:
        self._export_with(by_suffix.table_file, table or "tables", _TABLES if table else ("xlsx",), table=table)

    def _export_model(self, model: str) -> None:
        self._export_with(by_suffix.model_file, model, _MODELS, model=model)

    def _export_with(self, make: Callable[..., bytes], what: str, endings: Sequence[str], **choice: Any) -> None:
        self._export(what, endings, lambda ending: partial(make, self._document.project, ending, **choice))

    def _export_topology(self, view: str) -> None:
        self._export(view, ("graphml",), lambda _: partial(by_suffix.topology_file, self._document.project, view))

    def _export(self, what: str, endings: Sequence[str], prepare: Callable[[str], Work]) -> None:
        finish_typing()
        path = self._ask_where(what, endings)
        if path is None:
            return
        try:
            work = prepare(path.suffix[1:].lower())
        except InputError as error:
            show_message(self._window, "Not exported", str(error))
            return
        done = partial(self.exported.emit, path)
        self._start(lambda: write_atomically(path, work()), lambda _: done(), "Not exported", "No file was changed.")
        self.noted.emit(f"Writing {path.name}…")

    def _ask_where(self, what: str, endings: Sequence[str]) -> Path | None:
        """A path with one of the endings: the one that was typed, else that of the chosen kind of file."""
        kinds = {f"{_KINDS[ending]} (*.{ending})": ending for ending in endings}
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
        files = filter(None, [self._document.path, *preferences.recent_files()])
        folders = [str(preferences.stored().value(_FOLDER_KEY) or ""), *(str(file.parent) for file in files)]
        return next((Path(folder) for folder in folders if os.path.isdir(folder)), Path.home())

    def _start(self, work: Callable[[], object], done: Callable[[Any], None], title: str, reassurance: str) -> Job:
        return self._document.jobs.start(lambda *_: work(), done, partial(self._failed, title, reassurance))

    def _failed(self, title: str, reassurance: str, error: Exception) -> None:
        self.noted.emit(f"{title}. {reassurance}")
        if not isinstance(error, InputError | NoDesignError):
            raise error
        show_message(self._window, title, f"{error}\n\n{reassurance}")
