"""The parts of bundling that need none of its tools."""

import re

from bundling import pruning
from bundling.windows import removal_script
from run import ROOT


def test_the_bundle_keeps_every_qt_module_that_the_program_imports():
    imported = set()
    for source in (ROOT / "wdmgui").rglob("*.py"):
        text = source.read_text(encoding="utf-8")
        imported.update(re.findall(r"PySide6\.(Qt\w+)", text))
        for names in re.findall(r"from PySide6 import (.*)", text):
            imported.update(re.findall(r"Qt\w+", names))
    assert "QtWidgets" in imported
    assert imported <= set(pruning.QT_MODULES)


def test_libraries_are_followed_through_one_another_by_their_whole_names(tmp_path):
    contents = {"module.pyd": b"\0FIRST.dll\0", "first.dll": b"\0libz.so.1\0", "libz.so.1": b"", "libz.so": b""}
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    libraries = [tmp_path / name for name in ("first.dll", "libz.so.1", "libz.so")]
    assert pruning.libraries_used_by([tmp_path / "module.pyd"], libraries) == set(libraries[:2])


def test_the_uninstaller_names_each_file_and_then_its_folder(tmp_path):
    (tmp_path / "runtime").mkdir()
    (tmp_path / "runtime/python.exe").touch()
    assert removal_script(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\runtime\python.exe"',
        r'RMDir "$INSTDIR\runtime"',
    ]
