"""The main window, which puts the parts together."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from wdmgui.formats.opening import Opened
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import RUNS_ARE_NOT_SAVED
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.classroom.bar import ClassroomBar
from wdmgui.gui.panels.editing.layout_actions import map_action
from wdmgui.gui.panels.editing.patterns import ask_for_pattern
from wdmgui.gui.panels.editing.region_dialog import ask_for_region
from wdmgui.gui.shell import menus, preferences
from wdmgui.gui.shell.appearance import Appearance, follow_theme
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.files import samples
from wdmgui.gui.shell.files.autosave import Autosave
from wdmgui.gui.shell.files.import_export import ImportExport, Picture
from wdmgui.gui.shell.files.open_save import Files
from wdmgui.gui.shell.help.dialogs import shortcut_groups
from wdmgui.gui.shell.help.manual import Manual
from wdmgui.gui.shell.messages.advice import Advice
from wdmgui.gui.shell.messages.errors import ErrorReporter
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.shell.messages.status import Status
from wdmgui.gui.shell.places import Places
from wdmgui.gui.shell.solve.commands import SolveCommands
from wdmgui.gui.shell.solve.exercises import ExerciseCommands
from wdmgui.gui.shell.toolbar import Toolbar
from wdmgui.gui.widgets.actions import fill_menu
from wdmgui.gui.widgets.layouts import vbox

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")


class MainWindow(QMainWindow):
    """The application's window. It starts empty; `start` gives it something to show."""

    def __init__(self) -> None:
        super().__init__()
        self.status = Status()
        self.document = document = Document(parent=self)
        self.state = state = ViewState(document, self)
        follow_theme(state)

        self.notice_bar = NoticeBar()
        self.canvas = CanvasArea(document, state)
        self.classroom = ClassroomBar(document, state)
        self.places = Places(state, self.canvas, self.classroom)
        self.panels = Panels(self, document, state)
        Comparison.of(state).protections.options = self.panels.settings.options
        self.toolbar = Toolbar(document)
        self.manual: Manual | None = None
        self._arrange()

        self.files = Files(self, document)
        self.autosave = Autosave(self, self.files, self.notice_bar)
        self.errors = ErrorReporter(self.notice_bar, self.autosave.write_now, self)
        bare_map = partial(self.canvas.picture, bare=True)
        pictures: list[Picture] = [
            self.places.picture,
            bare_map,
            self.panels.channels.picture,
            self.panels.loads.picture,
        ]
        self.import_export = ImportExport(self, state, pictures)
        self.map_action = map_action(document, self)
        self.map_action.triggered.connect(self.canvas.commands.zoom_to_fit.trigger)
        self.advice = Advice(document, self.notice_bar, self.panels.traffic.generate, self.map_action.trigger, self)
        progress_chart = self.places.compare.runs.progress
        self.solve_commands = SolveCommands(
            state, self.panels, progress_chart, self.notice_bar, self.advice, self.status, self
        )
        self.exercises = ExerciseCommands(self, state, self.panels, self.files.open)
        self.appearance = Appearance(self, state, self.toolbar, self.panels, self.notice_bar)
        self._add_menus_and_toolbar()
        self.appearance.restore_layout()

        self._running = True
        self._connect_parts()
        self._show_title()
        self.canvas.physical.setFocus()

    def start(self, file: Path | None = None) -> None:
        """Show work that a crash left behind; else `file`; else what was open last time; else a sample."""
        if self.autosave.offer_recovery() and not file:
            return
        last = preferences.last_opened()
        if file:
            self.files.open(file)
        elif last and os.path.isfile(last):
            self.files.open(last)
        else:
            self.files.open(samples.FIRST)

    def new_on_map(self) -> None:
        if network := ask_for_region(self, self.state.theme):
            self.files.new(network)

    def new_from_pattern(self) -> None:
        network = ask_for_pattern(self)
        if network and self.files.new(network):
            self.advice.explain_what_is_missing()

    def show_manual(self) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.showNormal()
        self.manual.activateWindow()

    def focus_next_area(self) -> None:
        """Each area is a part of the window, and the widget in it that takes the focus."""
        areas: list[tuple[QWidget, QWidget]] = [
            (self.canvas, self.canvas),
            (self.places.model, self.places.model),
            (self.places.compare, self.places.compare),
            (self.places.live, self.places.live),
            (self.classroom, self.classroom),
            *((dock, dock.tabs) for dock in self.panels.docks),
            (self.toolbar, self.toolbar.wavelengths),
        ]
        areas = [(area, target) for area, target in areas if area.isVisible() and target.isEnabled()]
        focus = QApplication.focusWidget() or self
        following = 0
        for index, (area, _) in enumerate(areas):
            if area.isAncestorOf(focus):
                following = (index + 1) % len(areas)
                break
        _, target = areas[following]
        target.setFocus(Qt.FocusReason.TabFocusReason)

    def shut_down(self, keep_work: bool = True) -> None:
        """End every thread and process. Unless told otherwise, leave unsaved work for the next start to recover."""
        if self._running:
            self._running = False
            self.appearance.remember_layout()
            self.hide()
            self.autosave.shut_down(keep_work)
            self.solve_commands.shut_down()
            self.exercises.close_solution()
            self.exercises.close_marks()
            self.panels.shut_down()
            self.places.shut_down()
            self.document.jobs.shut_down()

    def sizeHint(self) -> QSize:
        return QSize(1500, 920)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.panels.make_room_for_canvas()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc goes back one step from any panel that has no use for the key itself."""
        if event.key() == Qt.Key.Key_Escape:
            self.classroom.keys.go_back_one_step()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(not self._running or self.files.may_replace())
        if event.isAccepted():
            self.shut_down(keep_work=False)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)  # never a move, after which the source deletes its file
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            on_matrix = self.panels.traffic.isAncestorOf(self.childAt(event.position().toPoint()) or self)
            if on_matrix and path.suffix.lower() in _TABLE_ENDINGS and len(self.document.network.nodes) > 1:
                self.import_export.import_file(path)
            else:
                self.files.open(path)

    def _connect_parts(self) -> None:
        self.import_export.charts = self.places.charts
        self.import_export.noted.connect(lambda text: self.notice_bar.post("notes", text))
        self.import_export.exported.connect(self.advice.on_export)
        self.classroom.keys.solve_wanted.connect(self.solve_commands.solve_if_unsolved)
        self.classroom.keys.replay_wanted.connect(self.places.side_by_side.replay)
        self.classroom.keys.next_request_wanted.connect(self.places.live.step)
        self.classroom.keys.play_traffic_wanted.connect(self.places.live.play_or_pause)
        self.places.live.export_wanted.connect(self.import_export.export)
        self.canvas.editor.lightpaths.remarked.connect(self.status.say)
        self.files.opened.connect(self._opened)
        self.files.saved.connect(self._saved)
        self.files.reading_changed.connect(lambda name: self.status.set_busy("read", name and f"Opening {name}"))
        self.state.selection_changed.connect(self._work_out_downtime)
        self.document.replaced.connect(self.canvas.setFocus)
        self.document.status_changed.connect(self._show_title)

    def _work_out_downtime(self) -> None:
        """It is shown with a lightpath or a demand."""
        selection = self.state.selection
        if (selection.demand or selection.lightpaths) and not self.document.network.exercise:
            self.state.availability.request()

    def _arrange(self) -> None:
        centre = QWidget()
        vbox(centre, self.places, self.notice_bar, self.classroom, stretch=self.places, spacing=0)
        self.setCentralWidget(centre)
        self.addToolBar(self.toolbar)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addPermanentWidget(self.status, 1)
        self.statusBar().messageChanged.connect(self.status.show_tip)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        for widget in self.findChildren(QWidget):
            widget.setAcceptDrops(False)  # or a file dropped on the canvas or on a field would end there
        self.setAcceptDrops(True)

    def _add_menus_and_toolbar(self) -> None:
        add = self.menuBar().addMenu
        files = menus.file_menu(
            add("&File"), self, self.files, self.import_export, self.new_on_map, self.new_from_pattern
        )
        history = menus.edit_menu(add("&Edit"), self.document, self.canvas)
        menus.view_menu(add("&View"), self.places, self.panels, self.appearance, self.map_action, self.focus_next_area)
        menus.design_menu(add("&Design"), self.canvas, self.solve_commands, self.exercises)
        fill_menu(add("&Classroom"), [*self.classroom.menu_actions, None, *self.exercises.menu_actions])
        menus.samples_menu(add("&Samples"), self.files)
        menus.help_menu(add("&Help"), self, self.show_manual)

        toolbar = self.toolbar
        toolbar.add_places(self.places.place_actions.values())
        solving = self.solve_commands
        toolbar.add_solving(solving.solve_action, solving.milp_action, solving.stop_action)
        toolbar.add_space()
        toolbar.add_if_wide(*files, *history)
        toolbar.addActions([self.classroom.present_action, self.panels.side.toggle])

        # A shortcut works only through a visible widget, and presentation mode hides the menus.
        for items in shortcut_groups(self).values():
            self.addActions([item for item in items if item.shortcutContext() == Qt.ShortcutContext.WindowShortcut])

    def _opened(self, opened: Opened) -> None:
        if self.files.origin.kind == "sample":
            if not self.document.network.exercise:
                self.panels.make_room_for_a_design()
            self.solve_commands.solve_if_unsolved()
        else:
            self.advice.on_opening(opened)

    def _saved(self, path: Path) -> None:
        self.status.say(f"Saved {path}")
        if self.files.has_other_runs:
            self.notice_bar.post("notes", RUNS_ARE_NOT_SAVED, offers={"Export…": self.import_export.choose_export})

    def _show_title(self) -> None:
        origin = self.files.origin
        remark = {"sample": " (sample)", "import": " (imported)"}.get(origin.kind, "")
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}{remark}[*] – wdmgui")
        self.setWindowModified(self.files.unsaved)
        self.setWindowFilePath(str(origin.save_path or ""))


def _dropped_file(event: QDropEvent) -> Path | None:
    for url in event.mimeData().urls():
        if url.isLocalFile():
            return Path(url.toLocalFile())
    return None
