import errno
import os
import shutil
import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMenu

from tests.builders import mesh, solved
from tests.gui.shell.driving import add_node, choosing, command, open_file, show
from wdmgui.bundled import SAMPLES
from wdmgui.formats import opening, wdm
from wdmgui.formats.opening import load
from wdmgui.gui.model.solved import Run
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files import samples

GML = 'graph [ node [ id 0 label "A" ] node [ id 1 label "A" ] edge [ source 0 target 1 ] ]'


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "R&D 東京.wdm"
    wdm.save(path, mesh("AB BC CA"))
    return path


def test_an_edit_is_marked_until_it_is_saved_or_undone(qtbot, window, file):
    open_file(qtbot, window, file)
    assert file.name in window.windowTitle() and not window.isWindowModified()
    add_node(window)
    assert window.isWindowModified()
    qtbot.keyClick(window, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert not window.isWindowModified()
    add_node(window)
    qtbot.keyClick(window, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert not window.isWindowModified()
    assert len(load(file).network.nodes) == 4


@pytest.mark.parametrize(("answer", "closes", "nodes"), [("Cancel", False, 3), ("Discard", True, 3), ("Save", True, 4)])
def test_closing_asks_about_unsaved_work(qtbot, window, file, dialogs, answer, closes, nodes):
    open_file(qtbot, window, file)
    add_node(window)
    dialogs.answer(answer)
    assert window.close() == closes
    assert len(load(file).network.nodes) == nodes


def test_nothing_is_replaced_when_the_save_dialog_is_cancelled(qtbot, window, file, dialogs):
    add_node(window)
    mine = window.document.network
    dialogs.answer("Save", lambda dialog: dialog.reject(), "Cancel")
    open_file(qtbot, window, file)
    command(window, "New").trigger()
    assert window.document.network is mine


def test_reopening_a_file_and_saving_at_the_question_keeps_what_was_saved(qtbot, window, file, dialogs):
    open_file(qtbot, window, file)
    add_node(window)
    dialogs.answer("Save")
    open_file(qtbot, window, file)
    assert len(window.document.network.nodes) == 4


def test_a_value_still_being_typed_is_saved(qtbot, window, file):
    open_file(qtbot, window, file)
    window.toolbar.wavelengths.setFocus()
    window.toolbar.wavelengths.selectAll()
    qtbot.keyClicks(window.toolbar.wavelengths, "12")
    command(window, "Save").trigger()
    assert load(file).network.settings.wavelengths == 12


def test_a_full_disk_leaves_the_old_file_whole_and_the_work_open(qtbot, window, file, dialogs, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = file.read_bytes()
    open_file(qtbot, window, file)
    add_node(window)
    monkeypatch.setattr(os, "fsync", full)
    dialogs.answer("Save", "Cancel")
    assert not window.close()
    assert "No space left" in dialogs.texts[-1]
    assert file.read_bytes() == before and list(file.parent.iterdir()) == [file]
    assert window.isWindowModified() and len(window.document.network.nodes) == 4


def test_saving_over_another_windows_changes_is_asked_about(qtbot, window, file, dialogs):
    open_file(qtbot, window, file)
    add_node(window)
    wdm.save(file, mesh("XY"))
    os.utime(file, (1, 1))
    dialogs.answer("Cancel")
    assert not window.files.save()
    assert load(file).network == mesh("XY")


def test_a_broken_file_is_explained_and_changes_nothing(qtbot, window, tmp_path, dialogs):
    (tmp_path / "bad.wdm").write_text('{"format": "wdmgui", "version": 1, "nodes": [{"id": "<b>A"}]}')
    add_node(window)
    dialogs.answer("OK")
    open_file(qtbot, window, tmp_path / "bad.wdm")
    assert "bad.wdm" in dialogs.texts[0] and "'x' is missing" in dialogs.texts[0]
    assert len(window.document.network.nodes) == 1


def test_a_design_that_breaks_a_rule_is_left_out_with_a_notice(qtbot, window, file):
    network, design = solved("four-low")
    file.write_text(wdm.dumps(network.with_settings(transceivers=0), design), encoding="utf-8")
    open_file(qtbot, window, file)
    assert window.document.design is None and len(window.document.network.nodes) == 4
    assert "left out" in window.notice_bar.notices["rejected"].text


def test_an_import_is_reported_and_never_overwritten(qtbot, window, tmp_path, dialogs):
    original = tmp_path / "really-gml.wdm"
    original.write_text(GML)
    open_file(qtbot, window, original)
    assert set(window.notice_bar.notices) == {"notes", "missing"}
    dialogs.answer(choosing(original), "Yes", choosing(tmp_path / "copy.gml"))
    assert window.files.save()
    assert original.read_text() == GML
    assert load(tmp_path / "copy.gml.wdm").network == window.document.network


def test_a_sample_is_never_overwritten(qtbot, window, tmp_path, dialogs, solver, monkeypatch):
    ring = shutil.copy(SAMPLES / "ring.wdm", tmp_path)
    monkeypatch.setattr(samples.bundled, "SAMPLES", tmp_path)
    open_file(qtbot, window, ring)
    add_node(window)
    dialogs.answer(choosing(ring), "Cancel")
    assert not window.files.save()
    assert load(ring) == load(SAMPLES / "ring.wdm")


def test_a_new_design_is_unsaved_work_except_in_a_sample(qtbot, window, solver, dialogs):
    network, design = solved("four-low")
    open_file(qtbot, window, SAMPLES / "four-low.wdm")
    solver.end(design)
    qtbot.waitUntil(lambda: window.document.design is design)
    assert not window.isWindowModified()
    show(window, network)
    window.document.adopt(Run(1, network, design))
    dialogs.answer("Cancel")
    assert not window.close()


def test_recent_files_open_again_and_are_forgotten_when_gone(qtbot, new_window, file, dialogs):
    open_file(qtbot, new_window(), file)
    window = new_window()
    menu = next(menu for menu in window.findChildren(QMenu) if menu.title() == "Open &Recent")
    menu.aboutToShow.emit()
    assert menu.actions()[0].text().startswith("R&&D 東京.wdm")
    with qtbot.waitSignal(window.files.opened):
        menu.actions()[0].trigger()
    assert window.document.path == file
    file.unlink()
    dialogs.answer("OK")
    open_file(qtbot, window, file)
    assert preferences.recent_files() == []


def drop(path, widget):
    """On the middle of `widget`, by a user who holds Shift to ask for a move. Returns what the window agreed to."""
    data, window = QMimeData(), widget.window()
    data.setUrls([QUrl.fromLocalFile(path)])
    place, actions = widget.mapTo(window, widget.rect().center()), Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(place), actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(window.windowHandle(), event)
    return event.dropAction()


def test_a_dropped_file_opens_and_a_table_dropped_on_the_matrix_is_its_traffic(qtbot, window, file, tmp_path):
    with qtbot.waitSignal(window.files.opened):
        assert drop(file, window.canvas) == Qt.DropAction.CopyAction
    (tmp_path / "demands.csv").write_text("from,to,amount\nA,B,0.7\n")
    drop(tmp_path / "demands.csv", window.panels.traffic)
    qtbot.waitUntil(lambda: window.document.network.traffic == {("A", "B"): 0.7})
    assert window.document.path == file


def test_the_window_lives_during_a_slow_read_and_the_later_choice_wins(qtbot, window, file, tmp_path, monkeypatch):
    slow, may_finish, read = tmp_path / "slow.wdm", threading.Event(), opening.open_file
    wdm.save(slow, mesh("XY"))
    monkeypatch.setattr(opening, "open_file", lambda path, _: (path != slow or may_finish.wait(10)) and read(path))
    window.files.open(slow)
    assert window.status.text == "Opening slow.wdm"
    open_file(qtbot, window, file)
    may_finish.set()
    qtbot.waitUntil(lambda: not window.document.jobs.running)
    assert window.document.path == file
