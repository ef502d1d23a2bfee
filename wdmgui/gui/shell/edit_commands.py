"""The Edit menu's Cut, Copy, Paste, Delete and Select All, which act on the widget that has the focus."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QWidget

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.widgets.actions import action


class EditCommands(QObject):
    """Proxies for the canvas's own actions. macOS fires a menu's shortcuts whichever widget has the focus."""

    def __init__(self, canvas: CanvasArea, parent: QObject) -> None:
        super().__init__(parent)
        self._views = canvas.views
        own = canvas.commands
        self._proxies: dict[QAction, QAction] = {}
        for original in (own.cut, own.copy, own.paste, own.delete, own.select_all):
            self._proxies[original] = item = action(self, original.text(), partial(self._run, original))
            item.setShortcuts(original.shortcuts())
            item.setShortcutContext(original.shortcutContext())  # other systems leave the key to the focused widget
            original.enabledChanged.connect(self._enable)
        self.menu_actions = [item and self._proxies.get(item, item) for item in canvas.edit_actions]
        application = QApplication.instance()
        if isinstance(application, QApplication):
            application.focusChanged.connect(self._enable)
            application.focusChanged.connect(self._guard_keys)
        self._enable()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A table claims plain keys, as a text field does. macOS asks that before it fires a menu's shortcut."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & ~(Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier)
            if plain and (event.key() < Qt.Key.Key_Escape or event.key() == Qt.Key.Key_F2):  # characters come first
                event.accept()
                return True
        return False

    def _guard_keys(self, old: QWidget | None, new: QWidget | None) -> None:
        if old is not None:
            old.removeEventFilter(self)
        if isinstance(new, QAbstractItemView):
            new.installEventFilter(self)

    def _enable(self) -> None:
        for original, item in self._proxies.items():
            item.setEnabled(original.isEnabled() or QApplication.focusWidget() not in self._views)

    def _run(self, original: QAction) -> None:
        focus = QApplication.focusWidget()
        keys = original.shortcut()[0]  # type: ignore[index]
        if focus is None or focus in self._views:
            original.trigger()
        else:
            QApplication.sendEvent(focus, QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers()))
