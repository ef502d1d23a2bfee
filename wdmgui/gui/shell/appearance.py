"""How the window looks and is laid out: the theme, presentation mode, and what is remembered of both."""

from functools import partial

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QApplication, QMainWindow, QToolBar

from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.shell.style import apply_theme, system_theme
from wdmgui.gui.theme import DARK, THEMES
from wdmgui.gui.widgets.actions import action

_THEME_CHOICES = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}


def follow_theme(state: ViewState) -> None:
    """Keep the palette in step with the theme. Call it before making widgets, so that its slot runs first."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    _use_chosen_theme(state)
    apply_theme(app, state.theme)
    state.appearance_changed.connect(lambda: apply_theme(app, state.theme))


def _use_chosen_theme(state: ViewState) -> None:
    theme = THEMES.get(str(preferences.stored().value("window/theme"))) or system_theme()
    state.set_appearance(theme, state.presenting)


class Appearance(QObject):
    """Owns the theme's actions, presentation mode and the saved layout."""

    def __init__(
        self, window: QMainWindow, state: ViewState, toolbar: QToolBar, panels: Panels, notice_bar: NoticeBar
    ) -> None:
        super().__init__(window)
        self._window, self._state, self._panels, self._notice_bar = window, state, panels, notice_bar
        self._chrome = (*panels.docks, toolbar)
        self._normal_layout: tuple[QByteArray, QByteArray, Qt.WindowState] | None = None
        """While presenting: the geometry, docks and window state to go back to."""
        self.themes = QActionGroup(self)
        for name, text in _THEME_CHOICES.items():
            self.themes.addAction(action(self, text, partial(self._choose, name), checkable=True)).setData(name)
        self.switch_theme = action(self, "Switch Light and Dar&k", self._switch, ["Ctrl+Shift+D"], "theme")
        self._show_choice()
        QApplication.styleHints().colorSchemeChanged.connect(self._show_choice)
        state.appearance_changed.connect(self._follow_presenting)

    def restore_layout(self) -> None:
        stored, window = preferences.stored(), self._window
        geometry, docks = stored.value("window/geometry"), stored.value("window/docks")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            room = window.screen().availableSize()
            window.resize(room.boundedTo(window.sizeHint()))
            if room != room.expandedTo(window.sizeHint()):
                window.setWindowState(Qt.WindowState.WindowMaximized)
        if not (isinstance(docks, QByteArray) and window.restoreState(docks)):
            self._panels.reset_layout()
        self._panels.restore_page(str(stored.value("window/tab")))
        if str(stored.value("window/side_yielded")) == "true":
            self._panels.side.show()
        self._panels.bottom.set_folded(str(stored.value("window/folded")) == "true")

    def remember_layout(self) -> None:
        stored = preferences.stored()
        geometry, docks, _ = self._normal_layout or self._layout()
        stored.setValue("window/geometry", geometry)
        stored.setValue("window/docks", docks)
        stored.setValue("window/tab", self._panels.bottom.current_name)
        stored.setValue("window/folded", str(self._panels.bottom.folded).lower())
        stored.setValue("window/side_yielded", str(self._panels.side_yielded).lower())

    def _layout(self) -> tuple[QByteArray, QByteArray, Qt.WindowState]:
        return self._window.saveGeometry(), self._window.saveState(), self._window.windowState()

    def _choose(self, name: str) -> None:
        preferences.stored().setValue("window/theme", name)
        self._show_choice()

    def _switch(self) -> None:
        self._choose("light" if self._state.theme is DARK else "dark")

    def _show_choice(self) -> None:
        for choice in self.themes.actions():
            choice.setChecked(choice.data() == str(preferences.stored().value("window/theme", "system")))
        _use_chosen_theme(self._state)

    def _follow_presenting(self) -> None:
        window, presenting = self._window, self._state.presenting
        if presenting and not self._normal_layout:
            self._normal_layout = self._layout()
            for chrome in self._chrome:
                chrome.hide()
            window.setWindowState(window.windowState() | Qt.WindowState.WindowFullScreen)
        elif self._normal_layout and not presenting:
            (_, docks, window_state), self._normal_layout = self._normal_layout, None
            window.setWindowState(window_state)
            self._panels.bottom.set_bare(False)
            window.restoreState(docks)
        window.menuBar().setVisible(not presenting)
        self._notice_bar.show_urgent_only(presenting)
        for dock in self._panels.docks:
            dock.toggle.setEnabled(not presenting)
