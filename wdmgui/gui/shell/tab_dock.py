"""A dock of panels in groups: a tab for each group, and beside the tabs a switch between that group's panels."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDockWidget, QFrame, QStackedWidget, QTabBar, QToolButton, QWidget

from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import hbox, vbox

Groups = Mapping[str, Mapping[str, QWidget]]
_ANY_HEIGHT = 2**24 - 1  # Qt's QWIDGETSIZE_MAX


class TabDock(QDockWidget):
    """Its tabs are its only title, to leave the room to the canvas. A foldable one can shrink to just the tabs."""

    turned = Signal(QWidget)
    unfolded = Signal()

    def __init__(self, title: str, picture: str, keys: str, groups: Groups, *, foldable: bool = False) -> None:
        super().__init__(title)
        self.groups = groups
        self.pages = {name: page for group in groups.values() for name, page in group.items()}
        self.withheld: frozenset[QWidget] = frozenset()
        self._last_in_group, self._folded = [0] * len(groups), False
        self.setObjectName(picture)  # saved layouts know the dock by this
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget())
        self.tabs, self.switch = self._tab_bar("tabs", "Panel group"), self._tab_bar("switch", "Panel")
        for name in groups:
            self.tabs.addTab(name)
        self._stack = QStackedWidget()
        for page in self.pages.values():
            self._stack.addWidget(page)
        self.fold_button = QToolButton()
        self.fold_button.setIconSize(QSize(14, 14))
        self.fold_button.clicked.connect(lambda: self.set_folded(not self.folded))
        self._header = QFrame()
        self._header.setObjectName("tabRow")
        row = hbox(self._header, self.tabs, self.switch, margins=(0, 0, 4, 0), spacing=6)
        row.addStretch()
        row.addWidget(self.fold_button)
        self.fold_button.setVisible(foldable)
        vbox(whole := QWidget(), self._header, self._stack, stretch=self._stack, spacing=0)
        self.setWidget(whole)
        self.tabs.currentChanged.connect(self._show_group)
        self.switch.currentChanged.connect(self._show_page)
        self.tabs.tabBarClicked.connect(lambda: self.set_folded(False))
        self.toggle: QAction = self.toggleViewAction()
        self.toggle.setIcon(icon(picture))
        self.toggle.setIconVisibleInMenu(False)
        self.toggle.setShortcut(QKeySequence(keys))
        self.toggle.setToolTip(f"Show or hide the {title.replace('&', '').lower()} ({keys})")
        self._show_group()
        self._show_fold()

    @property
    def current_name(self) -> str:
        return list(self.pages)[self._stack.currentIndex()]

    @property
    def folded(self) -> bool:
        return self._folded

    def turn_to(self, page: QWidget) -> None:
        for index, group in enumerate(self.groups.values()):
            if page in group.values():
                self._last_in_group[index] = list(group.values()).index(page)
                with QSignalBlocker(self.tabs):
                    self.tabs.setCurrentIndex(index)
                self._show_group()

    def withhold(self, *pages: QWidget) -> None:
        """Put these pages out of sight, and no others. None may be the first of its group."""
        if self.withheld != (withheld := frozenset(pages)):
            self.withheld = withheld
            self._show_group()

    def set_folded(self, folded: bool) -> None:
        if folded != self.folded:
            self._folded = folded
            self.set_bare(False)
            self._show_fold()
            if not folded:
                self.unfolded.emit()

    def set_bare(self, bare: bool) -> None:
        """A bare dock shows its page without the tabs, even if it is folded."""
        folded = self._folded and not bare
        self._header.setHidden(bare)
        self._stack.setHidden(folded)
        self.setMaximumHeight(self._header.sizeHint().height() if folded else _ANY_HEIGHT)

    def _tab_bar(self, name: str, spoken: str) -> QTabBar:
        bar = QTabBar(expanding=False, usesScrollButtons=True, elideMode=Qt.TextElideMode.ElideNone)
        bar.setObjectName(name)
        bar.setAccessibleName(spoken)
        return bar

    def _show_group(self) -> None:
        with QSignalBlocker(self.switch):
            while self.switch.count():
                self.switch.removeTab(0)
            for name, page in self._group.items():
                self.switch.setTabVisible(self.switch.addTab(name), page not in self.withheld)
            last = self._last_in_group[self.tabs.currentIndex()]
            self.switch.setCurrentIndex(last if self.switch.isTabVisible(last) else 0)
        self._show_fold()
        self._show_page()

    def _show_page(self) -> None:
        self._last_in_group[self.tabs.currentIndex()] = self.switch.currentIndex()
        self._stack.setCurrentWidget(page := list(self._group.values())[self.switch.currentIndex()])
        self.turned.emit(page)

    def _show_fold(self) -> None:
        self.switch.setVisible(len(self._group) > 1 and not self.folded)
        self.fold_button.setIcon(icon("unfold" if self.folded else "fold"))
        self.fold_button.setToolTip(text := "Open the panel" if self.folded else "Leave the room to the map")
        self.fold_button.setAccessibleName(text)

    @property
    def _group(self) -> Mapping[str, QWidget]:
        return list(self.groups.values())[self.tabs.currentIndex()]
