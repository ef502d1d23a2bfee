"""How the window looks and is laid out: the theme, presentation mode, and what is remembered of both."""

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtWidgets import QApplication, QMainWindow, QToolBar

from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.shell import preferences
from wdmgui.gui.shell.docks import Panels
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.gui.shell.style import apply_theme, system_theme
from wdmgui.gui.theme import DARK, LIGHT, THEMES
from wdmgui.gui.widgets.actions import action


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
    """Owns the theme's action, presentation mode and the saved layout."""

    def __init__(
        self, window: QMainWindow, state: ViewState, toolbar: QToolBar, panels: Panels, notice_bar: NoticeBar
    ) -> None:
        super().__init__(window)
        self._window = window
        self._state = state
        self._toolbar = toolbar
        self._panels = panels
        self._notice_bar = notice_bar
        self._before_presenting: tuple[QByteArray, Qt.WindowState] | None = None
        """While presenting: the geometry and the window state to go back to."""
        self.dark_theme = action(self, "Dar&k Theme", self._switch_theme, ["Ctrl+Shift+D"], "theme", checkable=True)
        self.dark_theme.setIconVisibleInMenu(False)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        state.appearance_changed.connect(self._follow_state)
        self.dark_theme.setChecked(state.theme is DARK)

    def restore_layout(self) -> None:
        stored = preferences.stored()
        window = self._window
        geometry = stored.value("window/geometry")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            room = window.screen().availableSize()
            window.resize(room.boundedTo(window.sizeHint()))
            if room != room.expandedTo(window.sizeHint()):
                window.setWindowState(Qt.WindowState.WindowMaximized)
        docks = stored.value("window/docks")
        if not (isinstance(docks, QByteArray) and window.restoreState(docks)):
            self._panels.reset_layout()
        self._toolbar.show()
        self._panels.restore_page(str(stored.value("window/tab")))
        if str(stored.value("window/side_yielded")) == "true":
            self._panels.side.show()
        self._panels.bottom.set_folded(str(stored.value("window/folded")) == "true")

    def remember_layout(self) -> None:
        stored = preferences.stored()
        geometry = self._before_presenting[0] if self._before_presenting else self._window.saveGeometry()
        stored.setValue("window/geometry", geometry)
        stored.setValue("window/docks", self._panels.layout)
        stored.setValue("window/tab", self._panels.bottom.current_name)
        stored.setValue("window/folded", str(self._panels.bottom.folded).lower())
        stored.setValue("window/side_yielded", str(self._panels.side_yielded).lower())

    def _switch_theme(self) -> None:
        """Choosing the system's own theme goes back to following the system."""
        wanted = LIGHT if self._state.theme is DARK else DARK
        preferences.stored().setValue("window/theme", "system" if wanted is system_theme() else wanted.name)
        _use_chosen_theme(self._state)

    def _follow_system(self) -> None:
        _use_chosen_theme(self._state)

    def _follow_state(self) -> None:
        window = self._window
        presenting = self._state.presenting
        self.dark_theme.setChecked(self._state.theme is DARK)
        if presenting and not self._before_presenting:
            self._before_presenting = window.saveGeometry(), window.windowState()
            window.setWindowState(window.windowState() | Qt.WindowState.WindowFullScreen)
        elif self._before_presenting and not presenting:
            _, window_state = self._before_presenting
            window.setWindowState(window_state)
            self._before_presenting = None
        for bar in (window.menuBar(), self._toolbar, window.statusBar()):
            bar.setVisible(not presenting)
        self._notice_bar.show_urgent_only(presenting)
