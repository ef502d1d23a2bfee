"""Making QActions, and putting them in menus."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QMenu, QPlainTextEdit, QTextEdit, QWidget

from wdmgui.gui.widgets.icons import icon

Keys = Iterable[str | QKeySequence.StandardKey]


def action(
    parent: QObject,
    text: str,
    run: Callable[[], object] | None = None,
    keys: Keys = (),
    picture: str = "",
    *,
    tip: str = "",
    checkable: bool = False,
    within: Iterable[QWidget] = (),
) -> QAction:
    """Make a QAction. `picture` names its icon, and `tip` is its status tip.

    A standard key stands for all that the system binds to it, and menus show the first key.
    With `within`, the keys work only while one of those widgets has the focus.
    """
    made = QAction(text, parent, statusTip=tip, checkable=checkable)
    if run:
        made.triggered.connect(lambda: run())
    for widget in within:
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        widget.addAction(made)
    made.setShortcuts(_sequences(keys))
    if picture:
        made.setIcon(icon(picture))
    if shown := made.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        made.setToolTip(f"{made.toolTip().removesuffix('…')} ({shown})")
    return made


def fill_menu(menu: QMenu, items: Iterable[QAction | None]) -> QMenu:
    """Add `items` to `menu`. None stands for a separator."""
    for item in items:
        if item:
            menu.addAction(item)
        else:
            menu.addSeparator()
    return menu


def finish_typing() -> None:
    """Accept a value that is still being typed. Toolbar buttons and shortcuts leave the focus where it is."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit | QAbstractSpinBox | QPlainTextEdit | QTextEdit):
        field.clearFocus()
        if field.isVisible():
            field.setFocus()


def _sequences(keys: Keys) -> list[QKeySequence]:
    """Each only once, since Qt finds a key that is listed twice ambiguous."""
    by_text = {}
    for key in keys:
        bound = [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        for sequence in bound:
            by_text[sequence.toString()] = sequence
    return list(by_text.values())
