"""Making the window's commands."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QPlainTextEdit, QTextEdit

from wdmgui.gui.widgets.icons import icon

Keys = Iterable[str | QKeySequence.StandardKey]


def action(parent: QObject, text: str, run: Callable[[], object], keys: Keys = (), picture: str = "") -> QAction:
    """A standard key stands for all that the system binds to it. The first key is the one that menus show."""
    made = QAction(text, parent)
    made.triggered.connect(lambda: run())
    sequences = (
        s for key in keys for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    )
    made.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
    if picture:
        made.setIcon(icon(picture))
    if shown := made.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        made.setToolTip(f"{made.toolTip().removesuffix('…')} ({shown})")
    return made


def finish_typing() -> None:
    """Accept a value that is still being typed. Toolbar buttons and shortcuts leave the focus where it is."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit | QAbstractSpinBox | QPlainTextEdit | QTextEdit):
        field.clearFocus()
        if field.isVisible():
            field.setFocus()
