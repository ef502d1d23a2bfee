"""A dock of panels, with a tab for each."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDockWidget, QFrame, QStackedWidget, QTabBar, QToolButton, QWidget

from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import hbox, vbox

_ANY_HEIGHT = 2**24 - 1  # Qt's QWIDGETSIZE_MAX


class TabDock(QDockWidget):
    """Its tabs are its only title, to leave the room to the canvas. A foldable one can shrink to just the tabs."""

    unfolded = Signal()

    def __init__(
        self, title: str, picture: str, keys: str, pages: Mapping[str, QWidget], *, foldable: bool = False
    ) -> None:
        super().__init__(title)
        self.pages = pages
        self.folded = False
        self.setObjectName(picture)  # saved layouts know the dock by this
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget())
        self.tabs = QTabBar(expanding=False, usesScrollButtons=True, elideMode=Qt.TextElideMode.ElideNone)
        self.tabs.setObjectName("tabs")
        self.tabs.setAccessibleName(title.replace("&", ""))
        self._stack = QStackedWidget()
        for name, page in pages.items():
            self.tabs.addTab(name)
            self._stack.addWidget(page)
        self.tabs.currentChanged.connect(self._stack.setCurrentIndex)
        self.tabs.tabBarClicked.connect(lambda: self.set_folded(False))
        self.fold_button = QToolButton()
        self.fold_button.setIconSize(QSize(14, 14))
        self.fold_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold_button.clicked.connect(lambda: self.set_folded(not self.folded))
        self._lay_out()
        self.fold_button.setVisible(foldable)
        self.toggle: QAction = self.toggleViewAction()
        self.toggle.setIcon(icon(picture))
        self.toggle.setIconVisibleInMenu(False)
        self.toggle.setShortcut(QKeySequence(keys))
        self.toggle.setToolTip(f"Show or hide the {title.replace('&', '').lower()} ({keys})")
        self._show_fold()

    @property
    def current_name(self) -> str:
        return list(self.pages)[self.tabs.currentIndex()]

    def turn_to(self, page: QWidget) -> None:
        index = list(self.pages.values()).index(page)
        if self.tabs.isTabVisible(index):
            self.tabs.setCurrentIndex(index)

    def show_only(self, names: Collection[str]) -> None:
        for index, name in enumerate(self.pages):
            if self.tabs.isTabVisible(index) != (name in names):
                self.tabs.setTabVisible(index, name in names)

    def set_folded(self, folded: bool) -> None:
        if folded != self.folded:
            self.folded = folded
            self._show_fold()
            if not folded:
                self.unfolded.emit()

    def _lay_out(self) -> None:
        self._header = QFrame()
        self._header.setObjectName("tabRow")
        row = hbox(self._header, self.tabs, margins=(0, 0, 4, 0), spacing=6)
        row.addStretch()
        row.addWidget(self.fold_button)
        whole = QWidget()
        vbox(whole, self._header, self._stack, stretch=self._stack, spacing=0)
        self.setWidget(whole)

    def _show_fold(self) -> None:
        self._stack.setHidden(self.folded)
        self.setMaximumHeight(self._header.sizeHint().height() if self.folded else _ANY_HEIGHT)
        self.fold_button.setIcon(icon("unfold" if self.folded else "fold"))
        self.fold_button.setText("Show Table" if self.folded else "Hide Table")
