"""The base of the docked panels: they refresh only while visible, and say what to do while empty."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSize, QTimer, Signal, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.widgets.layouts import placeholder

_LARGE_DESIGN = 56  # lightpaths: all that eight nodes can have
_AFTER_CANVAS_MS = 20
"""A large design's panels wait until the canvas has painted, so that input gets a turn between the two."""


class _Relay(QObject):
    """A child of the panel, so that Qt disconnects it with the panel; a bare `partial` would stay connected."""

    fired = Signal()


class LazyPanel(QWidget):
    """A panel that puts off refreshing while it is hidden. Subclasses fill `body`, and call `refresh_on`."""

    immediate = False
    """Refresh within the signal, not from the event loop. Editors must, or the next key would meet a stale model."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self.document = document
        self.state = state
        self.body = QWidget()
        self.notice = placeholder()
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.body)
        self._pages.addWidget(self.notice)
        self._due: dict[Callable[[], None], bool] = {}
        # One edit sends several signals to several panels. Refreshing afterwards does the work only once.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.refresh_now)

    def refresh_on(self, refresh: Callable[[], None], *signals: SignalInstance) -> None:
        """Call `refresh` when first shown and after these signals. Refreshes run in the order of these calls."""
        self._due[refresh] = True
        relay = _Relay(self)
        relay.fired.connect(partial(self.invalidate, refresh))
        for signal in signals:
            signal.connect(relay.fired)

    def stop_refreshing(self) -> None:
        self._due.clear()

    def invalidate(self, refresh: Callable[[], None], *, after_canvas: bool = True) -> None:
        if refresh in self._due:
            self._due[refresh] = True
            if self.isVisible() and self.immediate:
                self.refresh_now()
            elif self.isVisible():
                large = self.document.design and len(self.document.design.lightpaths) > _LARGE_DESIGN
                self._soon.start(_AFTER_CANVAS_MS if large and after_canvas else 0)

    def refresh_now(self) -> None:
        for refresh in self._due:
            if self._due[refresh]:
                self._due[refresh] = False
                refresh()

    def show_notice(self, text: str) -> None:
        """Show `text` in place of the body; or, if it is empty, the body again."""
        self.notice.setText(text)
        self._pages.setCurrentWidget(self.notice if text else self.body)

    def why_empty(self, what: str) -> str:
        """What to do to see `what`; nothing where there is a design to show."""
        if self.document.design:
            return "" if self.document.design.lightpaths else "This design is empty: there is no traffic to carry."
        if self.document.outlook == "solving":
            return "Solving…"
        if self.document.network.exercise:
            return f"Draw lightpaths that obey the rules and carry the traffic, to see {what}."
        if self.document.out_of_date:
            return f"The design is out of date. Press Solve to see {what}, or undo the edit."
        return f"Press Solve to see {what}."

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh_now()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 80)
