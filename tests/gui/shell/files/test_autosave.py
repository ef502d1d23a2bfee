import subprocess
import sys

import pytest

from tests.builders import mesh, solved
from tests.gui.shell.driving import add_node, choosing, open_file
from wdmgui import InputError
from wdmgui.formats import wdm
from wdmgui.formats.opening import load
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.files import recovery
from wdmgui.network import edits

# The real program, which opens a file, adds a node to it, and is then left alone.
EDITING_PROGRAM = """
import sys
from PySide6.QtCore import QSettings
from wdmgui.cli.main import main
from wdmgui.gui.shell.window import MainWindow
from wdmgui.network import edits

def start_and_edit(window, file, start=MainWindow.start):
    window.files.opened.connect(lambda: window.document.edit("Add", edits.add_node(window.document.network, 7, 7)))
    start(window, file)

MainWindow.start = start_and_edit
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv.pop())
main()
"""


def recovery_files():
    return sorted(preferences.recovery_folder().glob("*.wdm"))


def left_unsaved(window, network):
    window.document.edit("Draw", network)
    window.shut_down()


@pytest.fixture
def program(qtbot, home, tmp_path):
    wdm.save(tmp_path / "mine.wdm", mesh("AB BC CA"))
    command = [sys.executable, "-c", EDITING_PROGRAM, tmp_path / "mine.wdm", home / "config"]
    with subprocess.Popen(command) as process:
        try:
            qtbot.waitUntil(lambda: bool(recovery_files()), timeout=60_000)
            yield process
        finally:
            process.kill()


def test_work_is_recovered_after_a_kill_but_not_taken_from_a_live_window(program, window, dialogs, tmp_path):
    assert not window.autosave.offer_recovery()
    program.kill()
    program.wait()
    dialogs.answer("Recover")
    window.start()
    assert "mine.wdm" in dialogs.texts[0]
    assert [node.id for node in window.document.network.nodes] == ["A", "B", "C", "1"]
    assert window.isWindowModified() and len(recovery_files()) == 1
    assert window.files.save()
    assert load(tmp_path / "mine.wdm").network == window.document.network
    assert list(preferences.recovery_folder().iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal that a program can catch")
def test_a_request_to_terminate_ends_cleanly_and_keeps_the_work(program):
    program.terminate()
    assert program.wait(30) == 143
    assert len(load(recovery_files()[0]).network.nodes) == 4


def test_the_work_of_two_windows_is_recovered_in_turn(new_window, dialogs, tmp_path):
    one, other = new_window(), new_window()
    left_unsaved(one, mesh("AB"))
    left_unsaved(other, mesh("XY"))
    window = new_window()
    dialogs.answer("Recover")
    window.start()
    recovered = {window.document.network}
    dialogs.answer("Recover", "Save", choosing(tmp_path / "first.wdm"))
    window.notice_bar.notices["recovery"].buttons["Recover…"].click()
    assert recovered == {load(tmp_path / "first.wdm").network}
    assert recovered | {window.document.network} == {mesh("AB"), mesh("XY")}
    assert "recovery" not in window.notice_bar.notices and len(recovery_files()) == 1


def test_recovered_work_stays_on_disk_when_it_replaces_other_work(new_window, dialogs):
    left_unsaved(new_window(), mesh("AB"))
    window = new_window()
    add_node(window)
    dialogs.answer("Recover", "Discard")
    assert window.autosave.offer_recovery()
    assert [load(recovery_file).network for recovery_file in recovery_files()] == [mesh("AB")]


def test_a_draft_waits_until_it_is_discarded(new_window, dialogs):
    left_unsaved(new_window(), mesh("AB"))
    window = new_window()
    dialogs.answer("Later", "Discard")
    assert not window.autosave.offer_recovery()
    assert len(recovery_files()) == 1
    window.notice_bar.notices["recovery"].buttons["Recover…"].click()
    assert recovery_files() == []


def test_the_draft_holds_the_design_and_goes_with_a_deliberate_close(qtbot, window, dialogs, tmp_path):
    wdm.save(tmp_path / "solved.wdm", *solved("four-low"))
    open_file(qtbot, window, tmp_path / "solved.wdm")
    window.document.edit("Rename", edits.rename_node(window.document.network, "1", "=1+1"))
    window.autosave.write_now()
    assert load(recovery_files()[0]) == window.document.project and window.document.design
    dialogs.answer("Discard")
    assert window.close()
    assert recovery_files() == []


def test_autosave_that_cannot_write_says_so(window):
    preferences.recovery_folder().parent.mkdir(parents=True, exist_ok=True)
    preferences.recovery_folder().write_text("in the way")
    add_node(window)
    window.autosave.write_now()
    assert "save often" in window.notice_bar.notices["autosave"].text


def test_an_unexpected_error_is_shown_and_the_work_is_put_on_disk(qtbot, window):
    add_node(window)
    window.errors.report(KeyError("<b>oops"))
    qtbot.waitUntil(lambda: "error" in window.notice_bar.notices)
    assert "KeyError: '<b>oops'" in window.notice_bar.notices["error"].text
    assert load(recovery_files()[0]).network == window.document.network


@pytest.mark.parametrize("lock", [b"", b"\0\0\0\0", b"4711\npython\n\xff\xfe\n"])
def test_a_garbled_lock_does_not_hide_a_draft(new_window, dialogs, lock):
    left_unsaved(new_window(), mesh("AB BC CA"))
    recovery_files()[0].with_suffix(".lock").write_bytes(lock)
    window = new_window()
    dialogs.answer("Recover")
    assert window.autosave.offer_recovery()
    assert list(window.document.network.node_by_id) == ["A", "B", "C"]


def test_the_warning_of_a_full_disk_comes_and_goes_with_the_fault(window, monkeypatch):
    def full(path, content):
        raise InputError("No space left on device")

    add_node(window)
    for _ in range(2):
        with monkeypatch.context() as disk:
            disk.setattr(recovery, "write_atomically", full)
            window.autosave.write_now()
        assert "No space left" in window.notice_bar.notices["autosave"].text
        window.autosave.write_now()
        assert "autosave" not in window.notice_bar.notices
