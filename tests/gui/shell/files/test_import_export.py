import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from tests.builders import mesh, solved
from wdmgui.design.model import Project
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.shell.files.import_export import ImportExport
from wdmgui.network.checks import InputError
from wdmgui.network.edits import rename_node


def empty_chart(ending):
    raise InputError("The chart is empty.")


class Harness:
    def __init__(self, qtbot):
        self.window, self.notes, self._qtbot = QWidget(), [], qtbot
        qtbot.addWidget(self.window)
        self.document = Document(Project(mesh("AB BC CA")), self.window)
        state = ViewState(self.document, self.window)
        self.canvas = CanvasArea(self.document, state, self.window)
        self.import_export = ImportExport(
            self.window, state, [self.canvas.picture, self.canvas.picture, empty_chart, empty_chart]
        )
        self.import_export.noted.connect(self.notes.append)
        self.import_export.exported.connect(self.notes.append)

    def action(self, start):
        actions = filter(None, self.import_export.traffic_actions + self.import_export.export_actions)
        return next(action for action in actions if action.text().replace("&", "").startswith(start))

    def run(self, start):
        self.action(start).trigger()
        self.settle()

    def export(self, dialogs, title, *then):
        def pick(dialog):
            dialog.choices.setCurrentItem(dialog.choices.findItems(title, Qt.MatchFlag.MatchStartsWith)[0])
            dialog.accept()

        dialogs.answer(pick, *then)
        self.run("Export")

    def settle(self):
        self._qtbot.waitUntil(lambda: not self.document.jobs.running, timeout=30_000)


@pytest.fixture
def harness(qtbot):
    return Harness(qtbot)


def choosing(path):
    def choose(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return choose


def test_traffic_from_a_file_is_one_undo_step_made_in_the_window_s_thread(harness, dialogs, tmp_path):
    before, threads = harness.document.network, []
    harness.document.network_changed.connect(lambda: threads.append(threading.current_thread()))
    (tmp_path / "t.csv").write_text("from;to;amount\na;b;0,5\nc;c;1\n")
    dialogs.answer(choosing(tmp_path / "t.csv"))
    harness.run("Import Traffic…")
    assert harness.document.network.traffic == {("A", "B"): 0.5} and threads == [threading.main_thread()]
    assert harness.notes[-1].startswith("Imported 1 demand from t.csv") and "diagonal" in harness.notes[-1]
    harness.document.undo_stack.undo()
    assert harness.document.network == before


def test_bad_traffic_names_the_cell_and_changes_nothing(harness, dialogs):
    QApplication.clipboard().setText("\tA\tB\nA\t0\t1\nQ\t2\t0\n")
    seen = []
    dialogs.answer(
        lambda dialog: (seen.extend([dialog.notes.toPlainText(), dialog.import_button.isEnabled()]), dialog.reject())
    )
    harness.run("Import Traffic from")
    assert seen == ["Row 3, column 1: there is no node 'Q'.", False] and not harness.document.undo_stack.count()


def choose(field, value):
    field.show_value(value)
    field.activated.emit(field.currentIndex())


def test_the_preview_turns_a_bare_matrix_round(harness, dialogs):
    def turn(dialog):
        choose(dialog.fields["direction"], "columns")
        harness.settle()
        dialog.import_button.click()

    QApplication.clipboard().setText("0 5 0\n0 0 0\n0 0 0\n")
    dialogs.answer(turn)
    harness.run("Import Traffic from")
    assert harness.document.network.traffic == {("B", "A"): 5}


def test_the_preview_gives_columns_their_roles(window, qtbot, dialogs, tmp_path):
    def correct(dialog):
        choose(dialog.roles[3], "km")
        qtbot.waitUntil(dialog.import_button.isEnabled)
        dialog.import_button.click()

    (tmp_path / "links.csv").write_text("from,to,weight,span\nX,Y,3,80\nY,Z,4,90\n")
    dialogs.answer(correct)
    with qtbot.waitSignal(window.files.opened):
        window.files.open(tmp_path / "links.csv")
    assert [link.km for link in window.document.network.links] == [80, 90]


def test_an_edit_made_during_an_import_is_kept(harness):
    QApplication.clipboard().setText("from\tto\tamount\nA\tB\t2\n")
    harness.import_export.import_clipboard()
    harness.document.edit("Rename", rename_node(harness.document.network, "C", "Z"))
    harness.settle()
    assert "Z" in harness.document.network.node_by_id and harness.document.network.traffic == {("A", "B"): 2}


def test_an_import_does_not_land_in_a_network_opened_meanwhile(harness):
    QApplication.clipboard().setText("from\tto\tamount\nA\tB\t2\n")
    harness.import_export.import_clipboard()
    harness.document.open(Project(mesh("AB")))
    harness.settle()
    assert harness.document.network == mesh("AB")


@pytest.mark.parametrize(
    ("command", "typed", "name", "sign"),
    [
        ("View on screen", "v.svg", "v.svg", b"<svg"),
        ("View on screen", "v", "v.png", b"\x89PNG"),
        ("Wavelength planes", "p.pdf", "p.pdf", b"%PDF"),
        ("Report", "r.1", "r.1.pdf", b"%PDF"),
        ("Report", "r.html", "r.html", b"Bottleneck"),
        ("Table of flows", "f", "f.csv", b"Hops"),
        ("Workbook", "t", "t.xlsx", b"PK"),
        ("Logical topology", "l", "l.graphml", b"primary_wavelength"),
    ],
)
def test_exports(harness, dialogs, tmp_path, command, typed, name, sign):
    harness.document.open(solved("four-low"))
    harness.export(dialogs, command, choosing(tmp_path / typed))
    assert sign in (tmp_path / name).read_bytes() and harness.notes[-1] == tmp_path / name


def test_what_needs_a_design_is_disabled_and_says_why(harness, dialogs):
    disabled = []

    def look(dialog):
        rows = map(dialog.choices.topLevelItem, range(dialog.choices.topLevelItemCount()))
        disabled.append({row.text(0): row.text(1) for row in rows if row.isDisabled()})
        dialog.reject()

    dialogs.answer(look, look)
    harness.run("Export")
    harness.document.open(solved("four-low"))
    harness.run("Export")
    assert disabled[0]["Table of lightpaths"] == "Solve the network first" and "Table of traffic" not in disabled[0]
    assert disabled[1] == {}


def test_the_view_goes_to_the_clipboard(harness):
    QApplication.clipboard().clear()
    harness.run("Copy Picture")
    assert QApplication.clipboard().image().width() > 100


def test_the_picture_that_is_copied_is_the_one_in_use(window):
    notes = []
    window.import_export.noted.connect(notes.append)
    window.document.open(solved("four-low"))
    window.panels.show(window.panels.channels)
    for widget in (window.panels.channels, window.canvas):
        widget.setFocus()
        window.import_export.copy_picture()
    assert "channel grid" in notes[0] and "view" in notes[1]


def test_the_model_of_an_impossible_network_is_refused_in_words(harness, dialogs, tmp_path):
    harness.document.edit("No transceivers", harness.document.network.with_settings(transceivers=0))
    harness.export(dialogs, "Compact model", choosing(tmp_path / "model.lp"), "OK")
    assert "transceivers" in dialogs.texts[-1] or "transmitters" in dialogs.texts[-1]
    assert not (tmp_path / "model.lp").exists()
