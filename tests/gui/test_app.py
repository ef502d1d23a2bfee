"""Starting the program where it cannot, or can only just, run."""

import os
import subprocess
import sys

import pytest

from wdmgui.gui.shell import system
from wdmgui.gui.shell.files import samples

linux_only = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="other systems always have these")


def start(prelude):
    """The program with no display, after `prelude` has run."""
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "WAYLAND_DISPLAY")}
    program = f"import runpy, sys; {prelude}; runpy.run_module('wdmgui', run_name='__main__')"
    return subprocess.run(
        [sys.executable, "-c", program], env=bare | {"QT_QPA_PLATFORM": ""}, capture_output=True, text=True, timeout=60
    )


@linux_only
def test_no_display_gets_one_sentence():
    result = start("pass")
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1 and "no display" in result.stderr


@linux_only
def test_a_missing_library_gets_one_sentence_that_names_it():
    result = start(
        "sys.modules['PySide6.QtGui'] = None; from wdmgui.gui.shell import system; "
        "system._loads = lambda library: library != 'libEGL.so.1'"
    )
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1 and any(name in result.stderr for name in ("libegl1", "libEGL", "libglvnd"))


def test_without_a_console_it_opens_and_closes_cleanly(home):
    result = start(
        "import os; os.environ['QT_QPA_PLATFORM'] = 'offscreen'; sys.stdout = sys.stderr = None; "
        "from PySide6.QtCore import QSettings as S; "
        f"S.setPath(S.Format.IniFormat, S.Scope.UserScope, {str(home)!r}); "
        "from wdmgui.gui.shell.window import MainWindow as W; start = W.start; "
        "W.start = lambda w, file: (w.files.opened.connect(lambda: w.close()), start(w, file))"
    )
    assert result.returncode == 0
    assert samples.FIRST.name in (home / "wdmgui" / "wdmgui.ini").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("manager", "ending"),
    [
        ("apt-get", "install -y --no-install-recommends libxcb-cursor0 fonts-dejavu-core"),
        ("dnf", "dnf install -y 'libxcb-cursor.so.0()(64bit)' 'font(dejavusans)'"),
        ("pacman", "--noconfirm xcb-util-cursor ttf-dejavu"),
        ("unheard of", "install libxcb-cursor.so.0, a font with your package manager."),
    ],
)
def test_the_advice_suits_the_package_manager(monkeypatch, manager, ending):
    monkeypatch.setattr(system.shutil, "which", lambda name: name == manager)
    assert system.advice(["libxcb-cursor.so.0", "a font"]).endswith(ending)
