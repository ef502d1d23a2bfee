"""The Edit menu's Cut, Copy, Paste, Delete and Select All, which act on the widget that has the focus."""

from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QApplication

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.widgets.actions import action


class EditCommands(QObject):
    """Proxies for the canvas's own actions. macOS fires a menu's shortcuts whichever widget has the focus."""

    def __init__(self, canvas: CanvasArea, parent: QObject) -> None:
        super().__init__(parent)
        self._views, own = (canvas.physical, canvas.logical), canvas.commands
        self._proxies: dict[QAction, QAction] = {}
        for original in (own.cut, own.copy, own.paste, own.delete, own.select_all):
            self._proxies[original] = item = action(self, original.text(), partial(self._run, original))
            item.setShortcuts(original.shortcuts())
            item.setShortcutContext(original.shortcutContext())  # other systems leave the key to the focused widget
            original.enabledChanged.connect(self._enable)
        self.menu_actions = [item and self._proxies.get(item, item) for item in canvas.edit_actions]
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        for original, item in self._proxies.items():
            item.setEnabled(original.isEnabled() or QApplication.focusWidget() not in self._views)

    def _run(self, original: QAction) -> None:
        focus, keys = QApplication.focusWidget(), original.shortcut()[0]  # type: ignore[index]
        if focus is None or focus in self._views:
            original.trigger()
        else:
            QApplication.sendEvent(focus, QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers()))
