"""Tells two fingers on a touchpad from a mouse wheel, which each system reports in its own way."""

import time

from PySide6.QtCore import Qt
from PySide6.QtGui import QInputDevice, QWheelEvent

_PAUSE_SECONDS = 0.25


class Touchpad:
    """It must `note` every wheel event, since a scroll that has gone sideways counts as its own until it pauses."""

    def __init__(self) -> None:
        self._sideways_scroll_ends = 0.0

    def note(self, event: QWheelEvent) -> None:
        if event.angleDelta().x() != 0 or self._is_scrolling_sideways():
            self._sideways_scroll_ends = time.monotonic() + _PAUSE_SECONDS

    def has_sent(self, event: QWheelEvent) -> bool:
        if event.phase() != Qt.ScrollPhase.NoScrollPhase:  # macOS
            return True
        if event.deviceType() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull():  # X11
            return True
        # Windows sends plain wheel events, one axis at a time, so only a sideways move gives the touchpad away.
        return self._is_scrolling_sideways()

    def _is_scrolling_sideways(self) -> bool:
        return time.monotonic() < self._sideways_scroll_ends
